"""A well's time-depth relation: its saved tie, else checkshots, else the integrated sonic."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from analysis.model.arrays import FloatArray
from analysis.model.curve import Curve
from analysis.model.errors import UserError
from analysis.model.units import SLOWNESS_TO_VELOCITY, find_unit
from analysis.seismic import timedepth
from analysis.seismic.resampling import despike
from analysis.seismic.timedepth import TimeDepth
from analysis.seismic.wellpath import WellPath, descending
from analysis.store import lookups
from analysis.store.records import Dataset
from analysis.store.well import Well
from analysis.workflows.common.well_path import assumed_elevation, reference_elevation, well_path
from analysis.workflows.engine import saving

DESPIKE_M = 3.0
DESPIKE_TOLERANCE = 0.15
_STEP_M = 5.0
_THICK_REPLACEMENT_M = 600.0
_LOG_MISSING_S = 0.02
# Average velocities outside this range point to one-way times or the wrong unit.
_PLAUSIBLE_M_S = (1200.0, 6500.0)


@dataclass(frozen=True)
class Overburden:
    """What lies above the sonic log. ``None`` takes the value from the well's header."""

    water_m_s: float = timedepth.WATER_M_S
    replacement_m_s: float = timedepth.REPLACEMENT_M_S
    kb_m: float | None = None
    ground_m: float | None = None


@dataclass(frozen=True, eq=False)
class Drift:
    """Checkshot time minus sonic time, two-way: at the levels, and as it is applied."""

    level_md_m: FloatArray
    level_s: FloatArray
    md_m: FloatArray
    applied_s: FloatArray


@dataclass(frozen=True, eq=False)
class WellTime:
    relation: TimeDepth
    path: WellPath
    source: Literal["tie", "checkshots", "sonic"]
    drift: Drift | None = None


def saved_tie(well: Well) -> Dataset | None:
    """The tie saved last. Its ``meta`` has the seismic, the place, the window and the wavelet."""
    ties = [d for d in well.datasets("checkshots", computed=True) if "wavelet" in d.meta]
    results = well.project.catalogue.results
    return max(reversed(ties), key=lambda d: results[d.result or ""].provenance.time, default=None)


def well_time(well: Well, warnings: list[str]) -> WellTime:
    """The best relation that the well has."""
    if tie := saved_tie(well):
        if saving.is_stale(well.project, tie):
            warnings.append(f"{well.name}: the data has changed since the tie was saved.")
        table = well.project.table(tie)
        relation = TimeDepth(table["md_m"].to_numpy(), table["twt_s"].to_numpy())
        return WellTime(relation, well_path(well, warnings), "tie")
    return untied_time(well, warnings)


def untied_time(
    well: Well,
    warnings: list[str],
    overburden: Overburden | None = None,
    drift_smoothing_m: float = timedepth.DRIFT_SMOOTHING_M,
) -> WellTime:
    """The relation before any tie: the sonic calibrated to checkshots, or either one alone."""
    overburden = overburden or Overburden()
    path = well_path(well, warnings)
    kb = reference_elevation(well, path) if overburden.kb_m is None else overburden.kb_m
    levels, sonic = checkshots(well, path, kb, warnings), slowness(well)
    if sonic is None:
        if levels is None:
            raise UserError(
                f"{well.name} has no checkshots and no sonic log, so it cannot be put in time. "
                "Import one of them."
            )
        tvd, twt = _from_datum(path.tvd(levels.md_m), levels.twt_s, kb)
        return WellTime(_along(path, levels.md_m, tvd, twt), path, "checkshots")
    valid = np.flatnonzero(np.isfinite(sonic.values))
    logged = slice(valid[0], valid[-1] + 1)
    down = descending(path.tvd(sonic.depth_m[logged]))
    md, values = sonic.depth_m[logged][down], sonic.values[logged][down]
    tvd = path.tvd(md)
    twt = timedepth.integrate_sonic(tvd, values)
    gap_s = np.diff(twt)[np.isnan(values[1:])].sum()
    if gap_s > _LOG_MISSING_S:
        warnings.append(f"Gaps in the sonic of {well.name} are bridged over {gap_s * 1e3:.0f} ms.")
    if levels is not None:
        return _calibrated(well, path, kb, levels, TimeDepth(md, twt), drift_smoothing_m, warnings)
    kb = assumed_elevation(well, warnings) if kb is None else kb
    above, above_twt = _overburden(well, tvd[0] - kb, overburden, warnings)
    knots = np.r_[above[:-1] + kb, tvd], np.r_[above_twt[:-1], twt + above_twt[-1]]
    return WellTime(_along(path, md, *knots), path, "sonic")


def slowness(well: Well) -> Curve | None:
    """The despiked sonic in us/ft, from a slowness log or else a velocity log."""
    for family in ("DT", "VP"):
        curve = well.find(family)
        if curve and not curve.points and (curve.values > 0).sum() > 1:
            values = np.where(curve.values > 0, curve.values, np.nan)
            values = values if family == "DT" else SLOWNESS_TO_VELOCITY / values
            return Curve(curve.name, curve.depth_m, despiked(values, curve.step_m), "us/ft", "DT")
    return None


def despiked(values: FloatArray, step_m: float) -> FloatArray:
    return despike(values, max(3, round(DESPIKE_M / max(step_m, 0.01))), DESPIKE_TOLERANCE)


def checkshots(
    well: Well, path: WellPath, kb_m: float | None, warnings: list[str]
) -> TimeDepth | None:
    """The levels of the newest imported checkshots, else saved VSP picks, else a log of time.

    Levels that would make time run backwards are left out with a warning.
    """
    datasets = well.datasets("checkshots", computed=False)
    datasets = datasets or well.project.ask(lookups.unmarked, "checkshots", well.id, "wavelet")
    if datasets:
        table = well.project.table(datasets[-1])
        md, twt = table["md_m"].to_numpy(dtype=float), table["twt_s"].to_numpy(dtype=float)
        if "tvd_m" in table:
            md = path.md(table["tvd_m"].to_numpy())
        elif np.isnan(md).any() and table["tvdss_m"].notna().any():
            kb_m = assumed_elevation(well, warnings) if kb_m is None else kb_m
            md = np.where(np.isnan(md), path.md(table["tvdss_m"].to_numpy() + kb_m), md)
    elif log := _time_log(well):
        md, twt = log
    else:
        return None
    pairs = np.unique(np.column_stack([md, twt])[np.isfinite(md + twt)], axis=0)
    if not len(pairs):
        raise UserError(f"No checkshot of {well.name} lies on its path. Check depths and datum.")
    md, level = np.unique(pairs[:, 0], return_inverse=True)
    twt = np.bincount(level, pairs[:, 1]) / np.bincount(level)
    down = descending(path.tvd(md))
    md, twt = md[down], twt[down]
    keep = timedepth.consistent(twt)
    if keep.sum() <= len(keep) / 2:
        raise UserError(
            f"The checkshot times of {well.name} do not increase with depth. "
            "Check the depth and time columns and their signs, then import them again."
        )
    if not keep.all():
        where = ", ".join(f"{depth:.0f}" for depth in md[~keep][:5])
        warnings.append(
            f"Left out {(~keep).sum()} checkshot levels of {well.name} where time does not "
            f"increase with depth (at {where} m MD)."
        )
    md, twt = md[keep], twt[keep]
    velocity = 2 * (path.tvd(md[-1:])[0] - (kb_m or 0.0)) / max(twt[-1], 1e-9)
    if not _PLAUSIBLE_M_S[0] < velocity < _PLAUSIBLE_M_S[1]:
        warnings.append(
            f"The checkshots of {well.name} give an average velocity of {velocity:.0f} m/s. "
            "Check their units, and whether they are one-way times."
        )
    return TimeDepth(md, twt)


def _time_log(well: Well) -> tuple[FloatArray, FloatArray] | None:
    """A curve whose name says that it is two-way time, in a stated unit."""
    curve = well.find("TWT", measured=True)
    unit = find_unit("time", curve.unit) if curve else None
    return (curve.depth_m, unit.to_internal(curve.values)) if curve and unit else None


def _from_datum(
    tvd_m: FloatArray, twt_s: FloatArray, kb_m: float | None
) -> tuple[FloatArray, FloatArray]:
    if kb_m is None or twt_s[0] <= 0 or tvd_m[0] <= kb_m:
        return tvd_m, twt_s
    return np.r_[kb_m, tvd_m], np.r_[0.0, twt_s]


def _calibrated(
    well: Well,
    path: WellPath,
    kb_m: float | None,
    levels: TimeDepth,
    sonic: TimeDepth,
    smoothing_m: float,
    warnings: list[str],
) -> WellTime:
    tvd = path.tvd(sonic.md_m)
    level_tvd, level_twt = _from_datum(path.tvd(levels.md_m), levels.twt_s, kb_m)
    inside = (level_tvd >= tvd[0]) & (level_tvd <= tvd[-1])
    if inside.any():
        at = level_tvd[inside]
        drift = level_twt[inside] - np.interp(at, tvd, sonic.twt_s)
    else:
        at = tvd[-1:] if level_tvd[0] > tvd[-1] else tvd[:1]
        drift = _continued(at, level_tvd, level_twt) - np.interp(at, tvd, sonic.twt_s)
        warnings.append(
            f"No checkshot of {well.name} lies within its sonic log: drift is not corrected."
        )
    applied = timedepth.smooth_drift(tvd, at, drift, smoothing_m)
    twt = sonic.twt_s + applied
    ratio = np.ptp(twt) / np.ptp(sonic.twt_s)
    if not 0.7 < ratio < 1.4:
        warnings.append(
            f"The checkshots of {well.name} take {ratio:.2f} times as long as its sonic. "
            "Check whether they are one-way times, and the sonic's unit."
        )
    above = (level_tvd < tvd[0]) & (level_twt < twt[0])
    below = (level_tvd > tvd[-1]) & (level_twt > twt[-1])
    relation = _along(
        path,
        np.union1d(sonic.md_m, levels.md_m),
        np.r_[level_tvd[above], tvd, level_tvd[below]],
        np.r_[level_twt[above], twt, level_twt[below]],
    )
    shown = Drift(
        np.interp(at, tvd, sonic.md_m), drift - applied[0], sonic.md_m, applied - applied[0]
    )
    return WellTime(relation, path, "checkshots", shown)


def _continued(tvd_m: FloatArray, known_tvd_m: FloatArray, known_s: FloatArray) -> FloatArray:
    """Times at depths, carried below the last level at the velocity of the 200 m above it."""
    span = min(200.0, float(np.ptp(known_tvd_m)))
    above = np.interp(known_tvd_m[-1] - span, known_tvd_m, known_s)
    slope = (known_s[-1] - above) / span if span else 0.0
    return np.asarray(
        np.interp(tvd_m, known_tvd_m, known_s) + (tvd_m - known_tvd_m[-1]).clip(0) * slope
    )


def _overburden(
    well: Well, top_tvdss_m: float, overburden: Overburden, warnings: list[str]
) -> tuple[FloatArray, FloatArray]:
    """Depths below the datum down to the top of the sonic, and their times."""
    ground = well.header.ground_m if overburden.ground_m is None else overburden.ground_m
    water = max(-(ground or 0.0), 0.0)
    tvdss = np.unique(np.minimum([0.0, water, top_tvdss_m], top_tvdss_m))
    crossed = f"{water:.0f} m of water at {overburden.water_m_s:.0f} m/s and " if water else ""
    unknown = " Its water depth is unknown and taken as zero." if ground is None else ""
    thick = top_tvdss_m - water > _THICK_REPLACEMENT_M
    warnings.append(
        f"{well.name} has no checkshots. Time to the top of its sonic assumes {crossed}"
        f"{max(top_tvdss_m - water, 0):.0f} m of rock at {overburden.replacement_m_s:.0f} m/s."
        + unknown
        + (" Over so thick a layer it may be far out: set replacement_velocity." if thick else "")
    )
    return tvdss, timedepth.overburden_time(
        tvdss, water, overburden.water_m_s, overburden.replacement_m_s
    )


def _along(path: WellPath, md_m: FloatArray, tvd_m: FloatArray, twt_s: FloatArray) -> TimeDepth:
    """Times against TVD laid along the path, at the given depths and every few metres."""
    ends = np.nan_to_num(path.md(tvd_m[:1]), nan=md_m[0])
    md = np.union1d(md_m, np.arange(ends[0], md_m[-1], _STEP_M))
    twt = np.interp(path.tvd(md), tvd_m, twt_s)
    keep = descending(twt)
    return TimeDepth(md[keep], twt[keep])
