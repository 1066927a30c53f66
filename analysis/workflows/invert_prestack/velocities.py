"""The velocity model that turns offsets into angles."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.model.arrays import FloatArray, IntArray
from analysis.model.errors import UserError
from analysis.model.families import FAMILIES
from analysis.model.seismic import Survey, Volume
from analysis.rockphysics import angles
from analysis.seismic import grid
from analysis.seismic.resampling import filled
from analysis.store.project import Project
from analysis.store.well import Well
from analysis.workflows.common.selection import each_well
from analysis.workflows.common.time_depth import well_time

# Angles follow the trend of velocity. Its detail would print itself onto the gathers.
SMOOTHING_S = 0.04


@dataclass(frozen=True, eq=False)
class Velocities:
    """``rows`` and ``columns`` give the trace of ``model`` nearest each gather."""

    model: Volume
    rms: bool
    rows: IntArray
    columns: IntArray

    def at(self, rows: slice, columns: slice, times_s: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Interval and RMS velocity, each (rows, columns, times)."""
        from scipy.ndimage import gaussian_filter1d

        wanted = np.stack([self.rows[rows, columns], self.columns[rows, columns]], axis=-1)
        places, which = np.unique(wanted.reshape(-1, 2), axis=0, return_inverse=True)
        first, stop = places.min(axis=0), places.max(axis=0) + 1
        block = self.model.read(slice(first[0], stop[0]), slice(first[1], stop[1]))
        step = float(times_s[1] - times_s[0])
        # RMS velocity needs the overburden, even where the gathers start below it.
        above = int(max(times_s[0], 0) / step)
        times = np.r_[times_s[0] - step * np.arange(above, 0, -1), times_s]
        given = np.array(
            [self._in_time(trace, times) for trace in block[tuple((places - first).T)]]
        )
        if self.rms:
            interval = np.array([filled(v) for v in angles.interval_velocity(given, times)])
        else:
            interval, given = given, angles.rms_velocity(given, times)
        interval = gaussian_filter1d(interval, SMOOTHING_S / step, mode="nearest")
        spread = which.reshape(wanted.shape[:2])
        return interval[spread, above:], given[spread, above:]

    def _in_time(self, trace: FloatArray, times_s: FloatArray) -> FloatArray:
        speed, z = filled(np.where(trace > 0, trace, np.nan)), self.model.survey.z
        if self.model.survey.domain == "depth":
            z = np.cumsum(2 * np.diff(z, prepend=0.0) / speed)
        return np.interp(times_s, z, speed)


def from_volume(project: Project, name: str, rms: bool, survey: Survey) -> Velocities:
    dataset = project.dataset("seismic", name)
    model = project.volume(dataset)
    if rms and model.survey.domain == "depth":
        raise UserError(f"{dataset.name} is in depth, so it must hold interval velocity, not RMS.")
    rows, columns = _nearest(model.survey, survey, dataset.name)
    middle = np.flatnonzero(survey.live)[int(survey.live.sum()) // 2]
    trace = model.read(int(rows.flat[middle]), int(columns.flat[middle]))
    trace = trace[np.isfinite(trace) & (trace != 0)]
    slowest, fastest = FAMILIES["VS"].plausible[0], FAMILIES["VP"].plausible[1]
    if not trace.size or trace.min() < slowest or trace.max() > fastest:
        span = f"runs from {trace.min():g} to {trace.max():g}" if trace.size else "is empty"
        raise UserError(f"{dataset.name} {span}, so it is no velocity model in m/s.")
    return Velocities(model, rms, rows, columns)


def _nearest(model: Survey, survey: Survey, name: str) -> tuple[IntArray, IntArray]:
    """By coordinates where both have them, else by line numbers; always a live trace."""
    from scipy.ndimage import distance_transform_edt

    rows, columns = np.indices(survey.shape[:2])
    if model.live.size == 1:
        return 0 * rows, 0 * columns
    if grid.has_coordinates(model) and grid.has_coordinates(survey) and survey.live.size > 1:
        x, y = grid.coordinates(survey, rows.ravel() * 1.0, columns.ravel() * 1.0).T
        rows, columns, distance = grid.nearest_traces(model, x, y)
        touches = distance.min() <= 2 * max(grid.spacing_m(model))
    else:
        rows, on_row = grid.nearest_lines(model.inlines, survey.inlines[rows.ravel()] * 1.0)
        columns, on = grid.nearest_lines(model.crosslines, survey.crosslines[columns.ravel()] * 1.0)
        touches = (on_row & on).any()
    if not touches:
        raise UserError(f"The velocity model {name} does not overlap the gathers.")
    living = distance_transform_edt(~model.live, return_distances=False, return_indices=True)
    rows, columns = living[:, rows, columns].reshape(2, *survey.shape[:2])
    return rows, columns


def from_wells(wells: Sequence[Well], survey: Survey, warnings: list[str]) -> Velocities:
    """The mean of the wells' interval velocities, for the whole survey."""
    times = survey.interval * np.arange(int(survey.z[-1] / survey.interval) + 2)

    def speed(well: Well) -> FloatArray:
        time = well_time(well, [])
        return np.asarray(2 * np.gradient(time.path.tvd(time.relation.depth(times)), times))

    speeds = np.array(each_well(wells, speed, []))
    known = (speeds > 0).sum(axis=0)
    if not known.any():
        raise UserError("Offset gathers need a velocity model: import one and set velocity=NAME.")
    mean = np.where(speeds > 0, speeds, 0).sum(axis=0) / np.where(known, known, np.nan)
    warnings.append(
        "Offsets became angles through one velocity function, the mean of the wells'. "
        "Set velocity=NAME to use a velocity volume."
    )
    one = Survey(
        np.ones(1, int), np.ones(1, int), times.size, 0, survey.interval, np.ones((1, 1), bool)
    )
    nowhere = np.zeros(survey.shape[:2], int)
    return Velocities(Volume(one, mean[None, None]), False, nowhere, nowhere)
