"""Reading rock properties off the impedance volumes."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd

from analysis.model.arrays import FloatArray
from analysis.model.dataset import Draft
from analysis.model.errors import UserError
from analysis.model.seismic import Survey, Volume
from analysis.rockphysics.model import RockModel
from analysis.rockphysics.simultaneous import strips
from analysis.rockphysics.template import RockClass
from analysis.seismic import extraction
from analysis.store.project import Project
from analysis.store.well import Well
from analysis.workflows.common.blocks import lazy_outputs
from analysis.workflows.common.horizons import surface_table
from analysis.workflows.common.rock_logs import RockLogs, field_hydrocarbon
from analysis.workflows.common.selection import each_well
from analysis.workflows.engine.workflow import Progress, Result
from analysis.workflows.rock_properties import impedances, interval, learning
from analysis.workflows.rock_properties.impedances import Impedances
from analysis.workflows.rock_properties.interval import Interval
from analysis.workflows.rock_properties.learning import INVERTED, LOGGED, TARGETS, Reader
from analysis.workflows.rock_properties.parameters import PropertyParameters

_MAP_TILE = 64
_TITLES = {"PHIT": "Porosity", "VSH": "Shale volume", "ROCK_CLASS": "Lithology and fluid"}


@dataclass(frozen=True, eq=False)
class Interpreted:
    """The ``details`` of a result."""

    model: RockModel
    mean_shale: FloatArray | None = None


@dataclass(frozen=True, eq=False)
class _Painter:
    source: Impedances
    reader: Reader
    method: str
    interval: Interval

    @property
    def survey(self) -> Survey:
        return self.source.volumes[0].survey

    def block(self, names: Sequence[str], rows: slice, columns: slice) -> list[FloatArray]:
        """NaN outside the interval, where what the wells taught does not apply."""
        elastic = self.source.read(rows, columns)
        inside = self.interval.holds(self.survey.z, rows, columns)
        outputs = [np.full(inside.shape, np.nan, np.float32) for _ in names]
        for strip in strips(*inside.shape[:2]):
            here = inside[strip]
            samples = elastic[:, *strip][:, here]
            for name, values in zip(names, outputs, strict=True):
                values[strip][here] = self.reader.read(name, self.method, samples)
        return outputs

    def volumes(self) -> dict[str, Volume]:
        survey, labels = self.survey, tuple(kind.label for kind in RockClass)
        porosity, shale, rock = lazy_outputs(survey, partial(self.block, list(_TITLES)), 3)
        return {
            "PHIT": Volume(survey, porosity, "PHIT", "v/v"),
            "VSH": Volume(survey, shale, "VSH", "v/v"),
            "ROCK_CLASS": Volume(survey, rock, "ROCK_CLASS", classes=labels),
        }

    def mean_shale(self) -> FloatArray:
        survey = self.survey
        top, base = [
            (s - survey.start) / survey.interval
            for s in (self.interval.top_s, self.interval.base_s)
        ]
        values = np.full(survey.shape[:2], np.nan)
        for row in range(0, values.shape[0], _MAP_TILE):
            for column in range(0, values.shape[1], _MAP_TILE):
                tile = slice(row, row + _MAP_TILE), slice(column, column + _MAP_TILE)
                (shale,) = self.block(["VSH"], *tile)
                values[tile] = extraction.between(shale, top[tile], base[tile])
        return values


def run(project: Project, params: PropertyParameters, progress: Progress) -> Result:
    warnings: list[str] = []
    source = impedances.find(
        project, params, lambda done, step: progress(0.7 * done, step), warnings
    )
    survey = source.volumes[0].survey
    crossings = {crossing.name: crossing for crossing in source.crossings}
    if not crossings:
        raise UserError("The project has no wells to learn from. Import some first.")
    span = interval.find(project, params, survey, source.crossings, warnings)

    def read(well: Well) -> tuple[RockLogs, pd.DataFrame]:
        if well.name not in crossings:
            raise UserError(f"{well.name} had no part in the {source.name}, so it has no tie.")
        logs, crossing = RockLogs(well, params, params, []), crossings[well.name]
        table = learning.well_samples(logs, crossing, survey.z, source.top_hz)
        table = table[span.along(survey.z, crossing)]
        return logs, table.dropna(subset=[*LOGGED, *TARGETS, *INVERTED[:2]])

    progress(0.7, "Reading the wells")
    parts = each_well([project.well(name) for name in params.wells or crossings], read, warnings)
    samples = pd.concat([table for _, table in parts], ignore_index=True)
    hydrocarbon = field_hydrocarbon([logs for logs, _ in parts])
    start = params.rock_model(hydrocarbon, warnings), params.free, len(source.volumes) > 2
    progress(0.8, "Checking at hidden wells")
    checks = learning.blind_checks(samples, *start)
    reader = Reader.learn(samples, *start)
    chosen = {
        name: check
        for (name, by), check in checks.items()
        if by == params.method or name not in TARGETS
    }
    for name, check in chosen.items():
        samples[f"{name}_BLIND"] = check.predicted
        if not check.has_skill:
            warnings.append(f"{_TITLES[name]}. {check.verdict}")
    scores = pd.DataFrame(
        {"property": name, "method": method, "r": check.blind["r"], "rmse": check.blind["rmse"]}
        | {"baseline_rmse": check.baseline["rmse"], "skill": check.skill}
        for (name, method), check in checks.items()
        if name in TARGETS
    )
    summary = {name: check.summary() for name, check in chosen.items()} | {
        "impedances": source.name,
        "interval": span.name,
        "method": params.method,
        "wells": samples["well"].unique().tolist(),
        "attributes": {name: list(plane.pair) for name, plane in reader.planes.items()},
        "hydrocarbon": hydrocarbon,
        "model": reader.model.adjustable,
    }
    painter = _Painter(source, reader, params.method, span)
    tables = {"scores": scores, "comparison": samples.drop(columns=["clastic", "sheared"])}
    result = Result(tables, painter.volumes(), summary, warnings, details=Interpreted(reader.model))
    if not span.name:
        warnings.append("One relation spans the whole log. A zone or two horizons will fit better.")
        return result
    progress(0.9, "Mapping mean shale")
    details = Interpreted(reader.model, painter.mean_shale())
    table = surface_table(survey, value=np.asarray(details.mean_shale))
    draft = Draft("map", f"Mean shale, {span.name}", table, meta={"unit": "v/v", "quantity": "VSH"})
    return replace(result, tables=tables | {"map": table}, drafts=(draft,), details=details)
