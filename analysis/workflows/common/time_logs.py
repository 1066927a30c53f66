"""Well logs on a seismic time axis."""

import numpy as np

from analysis.model.arrays import FloatArray
from analysis.model.curve import GAP_STEPS, Curve
from analysis.model.errors import UserError
from analysis.model.families import FAMILIES
from analysis.model.units import SLOWNESS_TO_VELOCITY
from analysis.seismic import resampling
from analysis.seismic.synthetic import gardner_density
from analysis.seismic.timedepth import TimeDepth
from analysis.store.well import Well
from analysis.workflows.common.time_depth import despiked, slowness

IMPEDANCE_UNIT = FAMILIES["AI"].unit
# Where density is missing, its departure from Gardner's relation dies away over this distance.
_BLEND_M = 50.0


def log_in_time(
    curve: Curve, relation: TimeDepth, times_s: FloatArray, anti_alias: bool = True
) -> FloatArray:
    """A curve at each time; NaN where it is missing.

    Logs are low-passed, or without ``anti_alias`` averaged in each sample, which cannot overshoot.
    Lab values are averaged where they fall, and classes are picked.
    """
    twt = relation.time(curve.depth_m)
    if curve.points:
        return resampling.binned(twt, curve.values, times_s)
    if curve.discrete:
        depth = relation.depth(times_s)
        return np.where(np.isfinite(depth), curve.at(np.nan_to_num(depth)), np.nan)
    gap = np.r_[np.diff(curve.depth_m) > GAP_STEPS * curve.step_m, False]
    values = np.where(gap, np.nan, curve.values)
    return (resampling.to_time if anti_alias else resampling.averaged)(twt, values, times_s)


def elastic_logs(well: Well, warnings: list[str]) -> tuple[Curve, FloatArray]:
    """The despiked sonic, and density on its depths. Gardner's relation fills missing density."""
    sonic = slowness(well)
    if sonic is None:
        raise UserError(f"{well.name} has no sonic log (DT or VP), which a synthetic needs.")
    estimate = gardner_density(SLOWNESS_TO_VELOCITY / sonic.values)
    curve = well.find("RHOB")
    density = curve.at(sonic.depth_m) if curve else np.full(len(estimate), np.nan)
    low, high = FAMILIES["RHOB"].plausible
    density = despiked(
        np.where((density >= low) & (density <= high), density, np.nan), sonic.step_m
    )
    known, wanted = np.isfinite(density + estimate), np.isfinite(estimate)
    if not known.any():
        warnings.append(f"{well.name} has no density log: Gardner's relation stands in for it.")
        return sonic, estimate
    if known.sum() < 0.98 * wanted.sum():
        warnings.append(
            f"{well.name} has no density over {1 - known.sum() / wanted.sum():.0%} of its sonic "
            f"log (it has {sonic.depth_m[known][0]:.0f}-{sonic.depth_m[known][-1]:.0f} m): "
            "Gardner's relation fills the rest."
        )
    # Scaling the estimate to the nearest measured density leaves no false reflector at the join.
    ratio = resampling.blurred(density / estimate, sonic.step_m, 1 / _BLEND_M)
    return sonic, np.where(known, density, estimate * resampling.filled(ratio))


def impedance_log(well: Well, warnings: list[str]) -> Curve:
    """Velocity times density; in a well with no sonic, an impedance curve."""
    if slowness(well) is None and (curve := well.find("AI")):
        return curve
    sonic, density = elastic_logs(well, warnings)
    values = SLOWNESS_TO_VELOCITY / sonic.values * density
    return Curve("AI", sonic.depth_m, values, IMPEDANCE_UNIT, "AI")


def logarithm_in_time(curve: Curve, relation: TimeDepth, times_s: FloatArray) -> FloatArray:
    """The natural logarithm of a positive curve, such as impedance, at each time."""
    values = np.log(np.where(curve.values > 0, curve.values, np.nan))
    return log_in_time(Curve(curve.name, curve.depth_m, values), relation, times_s)
