"""What the tabs that fit a model at wells and preview it on a line have in common."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from analysis.model.arrays import FloatArray
from analysis.model.errors import UserError
from analysis.seismic.timedepth import TimeDepth
from analysis.store.project import Project
from analysis.store.records import Dataset
from components.controls import survey_overlays
from components.controls.line_picker import pick_line
from components.controls.survey_overlays import SurveyWell
from components.figures.base import Trace
from components.figures.colour_scales import Colours
from components.figures.survey_line import SurveyLine
from components.page.page import Page

Compute = Callable[[slice, slice], FloatArray]


def stacks(project: Project) -> list[Dataset]:
    """The data sets of amplitudes in time."""
    every = project.datasets("seismic")
    volumes = [(dataset, project.volume(dataset)) for dataset in every]
    found = [d for d, v in volumes if v.quantity == "amplitude" and v.survey.domain == "time"]
    if every and not found:
        raise UserError("This needs a stack in two-way time. Import one in the Data tab.")
    return found


@dataclass(frozen=True)
class Preview:
    """A line of the survey, by default through the chosen well."""

    project: Project
    line: SurveyLine
    wells: list[SurveyWell]

    @classmethod
    def pick(cls, page: Page, dataset: Dataset) -> "Preview":
        project = page.view.project
        wells = survey_overlays.wells_on(project, dataset)
        well = survey_overlays.chosen_well(page.view, wells)
        line = pick_line(
            page.toolbar, project.volume(dataset).survey, through=well.trace if well else None
        )
        return cls(project, line, wells)

    def section(self, compute: Compute) -> FloatArray:
        """(traces, samples) from a function of rows and columns; NaN on traces of zeros."""
        return _section(compute, self.line.direction, self.line.number)

    def overlays(
        self, table: pd.DataFrame | None = None, column: str = "", colours: Colours | None = None
    ) -> list[Trace]:
        """Horizons and wells, with a column of a table of ``well`` and ``twt_ms`` inserted."""

        def log(well: SurveyWell, relation: TimeDepth) -> tuple[FloatArray, Colours] | None:
            if table is None or colours is None:
                return None
            rows, survey = table[table["well"] == well.well.name], well.survey
            values = np.full(survey.samples, np.nan)
            samples = (rows["twt_ms"].to_numpy() / 1e3 - survey.start) / survey.interval
            values[np.rint(samples).astype(int)] = rows[column]
            return values, colours

        surfaces = survey_overlays.horizons_on(self.project, self.line.survey)
        return [
            *survey_overlays.horizon_traces(self.line, surfaces, named=False),
            *survey_overlays.well_traces(self.line, self.wells, log=log),
        ]


@lru_cache(12)
def _section(compute: Compute, direction: str, number: int) -> FloatArray:
    one, every = slice(number, number + 1), slice(None)
    values = compute(one, every)[0] if direction == "inline" else compute(every, one)[:, 0]
    return np.where(values.any(axis=-1, keepdims=True), values, np.nan)


def well_options(page: Page, dataset: Dataset) -> dict[str, Any]:
    """The ``options`` of a form's ``wells`` and ``horizons``."""
    project = page.view.project
    horizons = survey_overlays.horizons_on(project, project.volume(dataset).survey)
    return {
        "wells": [well.well.name for well in survey_overlays.wells_on(project, dataset)],
        "horizons": {**{name: name for name in horizons}, "none": "None"},
    }
