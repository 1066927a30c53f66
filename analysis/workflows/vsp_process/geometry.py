"""Where a VSP's receivers are, seen from its source."""

from dataclasses import dataclass

import numpy as np

from analysis.model.arrays import FloatArray
from analysis.seismic.timedepth import WATER_M_S
from analysis.store.records import Dataset
from analysis.store.well import Well
from analysis.workflows.common.well_path import reference_elevation, well_path
from analysis.workflows.vsp_process.parameters import PickParameters

# Straight rays and a shared source spectrum both fail beyond about this angle from the vertical.
STEEPEST_DEG = 30.0
_DEVIATED_M = 30.0


@dataclass(frozen=True, eq=False)
class Geometry:
    """``static_s`` takes times from the source to the datum. ``tvdss_m`` is NaN with no datum."""

    below_source_m: FloatArray
    offset_m: FloatArray
    tvdss_m: FloatArray
    static_s: float


def locate_levels(
    well: Well, dataset: Dataset, depth_m: FloatArray, params: PickParameters, warnings: list[str]
) -> Geometry:
    path = well_path(well, warnings, float(depth_m[-1]))
    east_m, north_m, tvd_m = path.position(depth_m).T
    deviated = np.hypot(east_m, north_m).max() > _DEVIATED_M
    if params.source_offset_m is not None:
        if deviated and params.source_offset_m and params.source_azimuth_deg is None:
            warnings.append(
                f"{well.name} is deviated and the source has no azimuth: it is taken to be north "
                "of the wellhead. Set source_azimuth_deg."
            )
        azimuth = np.radians(params.source_azimuth_deg or 0.0)
        east, north = params.source_offset_m * np.array([np.sin(azimuth), np.cos(azimuth)])
        offset_m = np.hypot(east_m - east, north_m - north)
    else:
        offset_m = np.array(dataset.meta.get("offsets_m", np.zeros(len(depth_m))), dtype=float)
        if deviated and np.ptp(offset_m) == 0:
            warnings.append(
                f"{well.name} is deviated, and the source is taken to follow the receivers, "
                f"{offset_m[0]:.0f} m to one side. For a fixed source, set source_offset_m."
            )

    kb_m = reference_elevation(well, path)
    source_m = params.source_elevation_m
    if source_m is None:
        source_m = dataset.meta.get("source_elevation_m", 0.0)
    if kb_m is None:
        warnings.append(
            f"{well.name} has no reference elevation, so its depths are taken from the source's "
            "level. That affects vertical times and average velocities, not Q."
        )
        geometry = Geometry(tvd_m, offset_m, np.full(len(tvd_m), np.nan), 0.0)
    else:
        in_water = source_m < 0 and (well.header.ground_m or 0.0) <= 0
        static_s = -source_m / (WATER_M_S if in_water else params.replacement_velocity)
        geometry = Geometry(tvd_m - kb_m + source_m, offset_m, tvd_m - kb_m, static_s)
    oblique = np.degrees(np.arctan2(offset_m, geometry.below_source_m)) > STEEPEST_DEG
    if oblique.any():
        warnings.append(
            f"In {well.name}, rays reach {oblique.sum()} levels more than {STEEPEST_DEG:.0f}° "
            f"from the vertical (the deepest at {depth_m[oblique][-1]:.0f} m). Times and Q are "
            "less sure there."
        )
    return geometry
