"""Wells, tops, inserted logs and horizons over sections and base maps."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from analysis.model.arrays import FloatArray
from analysis.model.errors import UserError
from analysis.model.seismic import Survey
from analysis.seismic.timedepth import TimeDepth
from analysis.seismic.wellpath import descending
from analysis.store.project import Project
from analysis.store.records import Dataset
from analysis.store.well import Well
from analysis.workflows.common.horizons import on_grid
from analysis.workflows.common.placement import Placement, place
from analysis.workflows.common.time_depth import WellTime, well_time
from analysis.workflows.common.well_path import reference_elevation, well_path
from components.figures.base import Trace
from components.figures.base_map import MapWell, map_positions
from components.figures.colour_scales import Colours
from components.figures.section import inserted_log, labels, outlined
from components.figures.survey_line import SurveyLine
from components.figures.theme import INK
from components.page.view import View

HORIZON_COLOURS = ("#2fb344", "#f59f00", "#cc5de8", "#15aabf", "#ff6b9d", "#94d82d")
NEAR_TRACES = 2.5
_PATH_POINTS = 80
_MOST_WELLS_ON_A_LINE = 12
# A top is named only if it is this share of the section below the last one that was.
_NAMED_SHARE = 0.022


@dataclass(frozen=True, eq=False)
class SurveyWell:
    """``outline`` follows the hole from top to base without its times, which cost more to find."""

    well: Well
    dataset: Dataset
    survey: Survey
    outline: Placement

    @cached_property
    def located(self) -> tuple[TimeDepth, Placement] | None:
        """The survey's vertical axis against MD, and the traces crossed; None if unknown."""
        with suppress(UserError):
            time = (
                well_time(self.well, []) if self.survey.domain == "time" else _in_depth(self.well)
            )
            return time.relation, place(self.well, self.dataset, time, [])
        return None

    @property
    def trace(self) -> tuple[int, int]:
        """The row and column two thirds of the way down."""
        sample = 2 * self.survey.samples // 3
        return int(self.outline.rows[sample]), int(self.outline.columns[sample])


def _deepest_m(well: Well) -> float:
    bases = [c.base_m or 0.0 for d in well.datasets(computed=False) for c in d.columns]
    return max([*bases, well_path(well, []).md_m[-1]])


def _in_depth(well: Well) -> WellTime:
    path = well_path(well, [])
    md = np.linspace(0, _deepest_m(well), 500)
    below_datum = path.tvd(md) - (reference_elevation(well, path) or 0.0)
    down = descending(below_datum)
    return WellTime(TimeDepth(md[down], below_datum[down]), path, "sonic")


def wells_on(project: Project, dataset: Dataset) -> list[SurveyWell]:
    """The wells that can be placed on a data set."""
    key = f"wells on {dataset.id}"
    if key not in project.catalogue.memo:
        survey, found = project.volume(dataset).survey, []
        for well in project.wells():
            with suppress(UserError):
                evenly = TimeDepth(np.array([0.0, _deepest_m(well)]), survey.z[[0, -1]])
                outline = place(well, dataset, WellTime(evenly, well_path(well, []), "sonic"), [])
                found.append(SurveyWell(well, dataset, survey, outline))
        project.catalogue.memo[key] = found
    wells: list[SurveyWell] = project.catalogue.memo[key]
    return wells


def chosen_well(view: View, wells: Sequence[SurveyWell]) -> SurveyWell | None:
    """The well chosen in the list if it is among these, else the first of them."""
    well = view.find_well()
    return next((w for w in wells if well and w.well.id == well.id), wells[0] if wells else None)


def map_wells(view: View, wells: Sequence[SurveyWell]) -> list[MapWell]:
    chosen, marks = view.find_well(), []
    for each in wells:
        rows, columns = (_smoothed(part) for part in (each.outline.rows, each.outline.columns))
        kept = np.linspace(0, len(rows) - 1, 12 if np.ptp(rows) + np.ptp(columns) else 1).astype(
            int
        )
        x, y = map_positions(each.survey, rows[kept], columns[kept]).T
        marks.append(MapWell(each.well.name, x, y, bool(chosen and chosen.id == each.well.id)))
    return marks


def _smoothed(steps: np.ndarray) -> FloatArray:
    """A hole moves smoothly, though the nearest trace changes in steps."""
    changes = np.flatnonzero(np.diff(steps))
    if changes.size < 2:
        return steps.astype(float)
    middles = (steps[changes] + steps[changes + 1]) / 2
    return np.asarray(np.interp(np.arange(len(steps)), changes + 0.5, middles))


def _projected(line: SurveyLine, placement: Placement) -> tuple[FloatArray, FloatArray]:
    """At each sample: where a well falls along the line, and how many traces away it is."""
    rows, columns = line.traces
    places, which = placement.crossed()
    distance = np.hypot(places[:, :1] - rows, places[:, 1:] - columns)
    return _smoothed(line.x[distance.argmin(axis=1)][which]), distance.min(axis=1)[which]


def well_traces(
    line: SurveyLine,
    wells: Sequence[SurveyWell],
    *,
    tops: bool = False,
    log: Callable[[SurveyWell, TimeDepth], tuple[FloatArray, Colours] | None] | None = None,
    near: float = NEAR_TRACES,
) -> list[Trace]:
    """The wells within ``near`` traces of a line, dotted where they stray further.

    ``log`` gives values at the survey's samples, to insert along a well.
    """
    if line.is_slice:
        return _on_slice(line, wells)
    distances = {well: _projected(line, well.outline)[1].min() for well in wells}
    close = sorted((w for w in wells if distances[w] <= near), key=distances.__getitem__)
    traces: list[Trace] = []
    for each in close[:_MOST_WELLS_ON_A_LINE]:
        relation, placement = each.located or (None, each.outline)
        x, away = _projected(line, placement)
        y = line.show(each.survey.z)
        drilled = np.ones(len(y), bool) if relation is None else each.survey.z <= relation.twt_s[-1]
        on = drilled & (away <= near) & (relation is not None)
        name = each.well.name if relation else f"{each.well.name} (no time-depth)"
        kept = np.linspace(0, max(drilled.sum() - 1, 0), _PATH_POINTS).astype(int)
        traces += outlined(x[kept], y[kept], name, INK, 1, "dot")
        traces += outlined(x[kept], np.where(on, y, np.nan)[kept], name, INK, 1.4)
        if relation and log and (found := log(each, relation)):
            traces += inserted_log(x, y, np.where(on, found[0], np.nan), found[1], name)
        # Names go towards the middle of the line, where the plot's edge cannot cut them.
        side = "left" if x[0] > line.x.min() + 0.85 * np.ptp(line.x) else "right"
        if relation and tops:
            traces += _tops(
                each.well,
                line.show(relation.time(np.array([z.top_m for z in each.well.zones]))),
                x,
                y,
                side,
            )
        traces.append(
            labels([x[0]], y[:1], [name], position=f"bottom {side}", symbol="triangle-down")
        )
    return traces


def _tops(well: Well, levels: FloatArray, x: FloatArray, y: FloatArray, side: str) -> list[Trace]:
    names, last = [], -np.inf
    for zone, level in zip(well.zones, levels, strict=True):
        clear = level - last > _NAMED_SHARE * np.ptp(y) and level > y[0] + 0.03 * np.ptp(y)
        spaced = f" {zone.name}" if side == "right" else f"{zone.name} "
        names.append(spaced if clear else "")
        last = level if clear else last
    marks = labels(np.interp(levels, y, x), levels, names, position=f"middle {side}")
    return [marks | {"marker": marks["marker"] | {"size": 13}}] if names else []


def _on_slice(line: SurveyLine, wells: Sequence[SurveyWell]) -> list[Trace]:
    places = [
        (w.located[1] if np.ptp(w.outline.rows + w.outline.columns) and w.located else w.outline)
        for w in wells
    ]
    x = [float(line.survey.crosslines[p.columns[line.number]]) for p in places]
    y = [float(line.survey.inlines[p.rows[line.number]]) for p in places]
    return [labels(x, y, [w.well.name for w in wells], position="top center", symbol="circle")]


def horizons_on(project: Project, survey: Survey) -> dict[str, FloatArray]:
    """Every horizon that touches a survey, on its grid."""
    found = {}
    for dataset in project.datasets("horizon"):
        if dataset.meta.get("domain", "time") == survey.domain:
            surface = _surface(_Stored(project, dataset), survey)
            if surface is not None:
                found[dataset.name] = surface
    return found


class _Stored:
    """A data set that compares by content, so that its surface outlives changes to the project."""

    def __init__(self, project: Project, dataset: Dataset) -> None:
        self.project, self.dataset = project, dataset

    def __hash__(self) -> int:
        return hash(self.dataset.blob)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Stored) and other.dataset.blob == self.dataset.blob


@lru_cache(48)
def _surface(stored: _Stored, survey: Survey) -> FloatArray | None:
    surface = on_grid(stored.project, stored.dataset, survey).astype(np.float32)
    return surface if np.isfinite(surface).any() else None


def horizon_traces(
    line: SurveyLine, surfaces: Mapping[str, FloatArray], named: bool = True
) -> list[Trace]:
    traces: list[Trace] = []
    for number, (name, surface) in enumerate({} if line.is_slice else surfaces.items()):
        y = line.show(surface[line.traces])
        if (picked := np.flatnonzero(np.isfinite(y))).size:
            traces += outlined(line.x, y, name, HORIZON_COLOURS[number % len(HORIZON_COLOURS)], 1.3)
            if named:
                mark = labels(line.x[picked[-1:]], y[picked[-1:]], [name], position="top left")
                traces.append(mark | {"marker": {"size": 3, "opacity": 0}})
    return traces
