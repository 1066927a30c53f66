"""Q from the drift between checkshots and the integrated sonic."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd
from pydantic import model_validator

from analysis.attenuation import drift
from analysis.attenuation.layers import Profile
from analysis.model.arrays import FloatArray
from analysis.model.errors import UserError
from analysis.seismic.wellpath import descending
from analysis.store.project import Project
from analysis.store.well import Well
from analysis.workflows.common import placement, q_layers, time_depth
from analysis.workflows.common.q_layers import Layering, LayerParameters
from analysis.workflows.common.selection import choose_wells, in_range
from analysis.workflows.common.well_path import reference_elevation, well_path
from analysis.workflows.engine.parameters import parameter
from analysis.workflows.engine.workflow import Progress, Result, Workflow

ASSUMED_SEISMIC_HZ = 40.0
NEGATIVE_DRIFT = "negative drift: the sonic is slower than the checkshots, which loss cannot cause"
# Beyond this inclination the sonic and the checkshots no longer sample the same rock the same way.
STEEP_DEG = 15.0
_FEWEST_CHECKSHOTS = 2
_NEARBY_TRACES = 2


class DriftParameters(LayerParameters):
    f_seismic: float | None = parameter(
        None,
        "Frequency of the checkshots. Default: the corner of the seismic spectrum at the well.",
        label="Corner",
        unit="Hz",
        gt=0,
    )
    f_sonic: float = parameter(
        12_000.0, "Frequency of the sonic tool.", label="Sonic", unit="Hz", gt=0
    )
    seismic: str | None = parameter(None, "The stack whose spectrum gives the corner frequency.")
    window_ms: float = parameter(
        500.0, "Length of the spectrum's window.", label="Window", unit="ms", ge=100
    )
    min_thickness_m: float | None = parameter(
        250.0, "Thinner layers are joined to a neighbour.", label="Thinnest layer", unit="m", ge=0
    )
    checkshot_error_ms: float = parameter(
        0.3,
        "One-way error of a checkshot. With many levels, their own scatter takes over.",
        label="Checkshot error",
        unit="ms",
        gt=0,
    )
    sonic_error: float = parameter(
        0.25, "Possible bias of the sonic, which is part of every error bar.", unit="%", ge=0
    )

    @model_validator(mode="after")
    def _sonic_is_higher(self) -> Self:
        if self.f_sonic < 2 * (self.f_seismic or 250.0):
            raise ValueError("f_sonic must be far above f_seismic; both are in Hz")
        return self


@dataclass(frozen=True, eq=False)
class Spectrum:
    """Of the seismic around a well, between two two-way times."""

    frequency_hz: FloatArray
    amplitude: FloatArray
    corner_hz: float
    window_s: tuple[float, float]


@dataclass(frozen=True, eq=False)
class Measured:
    layering: Layering
    levels: pd.DataFrame
    spectrum: Spectrum | None
    f_seismic_hz: float
    f_seismic_from: str
    anchor_s: float


def run(project: Project, params: DriftParameters, progress: Progress) -> Result:
    warnings: list[str] = []
    wells = choose_wells(project, params, (), warnings)
    measured = q_layers.for_each_well(
        wells, lambda well: _measure(well, params, warnings), warnings, progress
    )
    layerings = {well: own.layering for well, own in measured.items()}
    facts = {
        well: {
            "checkshots": len(own.levels),
            "drift_ms": float(np.diff(own.levels["drift_fit_ms"].to_numpy()[[0, -1]])[0]),
            "anchor_ms": 1000 * own.anchor_s,
            "f_seismic": own.f_seismic_hz,
            "f_seismic_from": own.f_seismic_from,
            "f_sonic": params.f_sonic,
        }
        for well, own in measured.items()
    }
    return Result(
        tables={
            "layers": q_layers.layer_table(layerings),
            "levels": pd.concat([own.levels for own in measured.values()], ignore_index=True),
            "curves": q_layers.q_logs(layerings),
        },
        summary=q_layers.summarised(layerings, facts, params.q_max),
        warnings=warnings + q_layers.unresolved_warnings(layerings),
        columns=q_layers.Q_COLUMNS,
        details=measured,
    )


def _measure(well: Well, params: DriftParameters, warnings: list[str]) -> Measured:
    sonic = time_depth.slowness(well)
    if sonic is None:
        raise UserError(f"{well.name} has no sonic log (DT or VP). Drift Q needs one.")
    path = well_path(well, warnings)
    shots = time_depth.checkshots(well, path, reference_elevation(well, path), warnings)
    if shots is None:
        raise UserError(
            f"{well.name} has no checkshots. Import them, or save the picks of its VSP as "
            "checkshots."
        )
    log_tvd_m, shot_tvd_m = path.tvd(sonic.depth_m), path.tvd(shots.md_m)
    down = descending(log_tvd_m)
    found = drift.measure_drift(log_tvd_m[down], sonic.values[down], shot_tvd_m, shots.twt_s / 2)
    depth_m = np.interp(found.depth_m, shot_tvd_m, shots.md_m)
    rows = in_range(well, params, depth_m)
    if rows.sum() < _FEWEST_CHECKSHOTS or np.ptp(found.sonic_s[rows]) == 0:
        logged_m = sonic.depth_m[np.isfinite(sonic.values)]
        raise UserError(
            f"{well.name} has too few checkshots beside unbroken sonic in this range. Its sonic "
            f"covers {logged_m[0]:.0f}-{logged_m[-1]:.0f} m and its checkshots "
            f"{shots.md_m[0]:.0f}-{shots.md_m[-1]:.0f} m; drift needs two levels inside the log."
        )
    depth_m, tvd_m = depth_m[rows], found.depth_m[rows]
    sonic_s, drift_s = found.sonic_s[rows], found.drift_s[rows]
    _caution(well, found, depth_m, tvd_m, warnings)

    twt_s = np.interp(depth_m, shots.md_m, shots.twt_s)
    spectrum, f_seismic_hz, source = _frequency(
        well, params, float(twt_s[[0, -1]].mean()), warnings
    )
    factor = drift.drift_per_t_star(f_seismic_hz, params.f_sonic)
    error_s = np.full(len(depth_m), params.checkshot_error_ms / 1000 / factor)
    layering = q_layers.fit_layering(
        well,
        params,
        Profile(depth_m, sonic_s, drift_s / factor, error_s),
        _FEWEST_CHECKSHOTS,
        NEGATIVE_DRIFT,
        systematic=params.sonic_error / 100 / factor,
    )
    levels = pd.DataFrame(
        {
            "well": well.name,
            "depth_m": depth_m,
            "tvd_m": tvd_m,
            "checkshot_ms": 500 * twt_s,
            "sonic_ms": 1000 * sonic_s,
            "drift_ms": 1000 * drift_s,
            "drift_fit_ms": 1000 * factor * layering.fit.fitted_s,
        }
    )
    return Measured(layering, levels, spectrum, f_seismic_hz, source, found.anchor_s)


def _caution(
    well: Well, found: drift.Drift, depth_m: FloatArray, tvd_m: FloatArray, warnings: list[str]
) -> None:
    if found.skipped_m:
        warnings.append(
            f"Drift in {well.name} is not measured across {found.skipped_m:.0f} m where the "
            "sonic has gaps."
        )
    if abs(found.drift_s[-1]) > 0.3 * found.sonic_s[-1]:
        raise UserError(
            f"The checkshots of {well.name} take {1 + found.drift_s[-1] / found.sonic_s[-1]:.2f} "
            "times as long as its sonic, which attenuation cannot explain. Check whether they are "
            "one-way or two-way times, the sonic's unit and the well path."
        )
    inclination_deg = np.degrees(np.arccos(min(float(np.ptp(tvd_m) / np.ptp(depth_m)), 1.0)))
    if inclination_deg > STEEP_DEG:
        warnings.append(
            f"{well.name} is inclined about {inclination_deg:.0f}° here. Anisotropy and changes of "
            "velocity across the field then add drift of their own, which the error bars omit."
        )


def _frequency(
    well: Well, params: DriftParameters, middle_s: float, warnings: list[str]
) -> tuple[Spectrum | None, float, str]:
    try:
        spectrum = _spectrum(well, params, middle_s)
    except UserError as error:
        if params.seismic:
            raise
        if params.f_seismic:
            return None, params.f_seismic, "given"
        warnings.append(
            f"f_seismic is taken as {ASSUMED_SEISMIC_HZ:g} Hz in {well.name}; half or twice that "
            f"would change Q by about 12 %. {str(error).partition('. ')[0].rstrip('.')}."
        )
        return None, ASSUMED_SEISMIC_HZ, "assumed"
    if params.f_seismic:
        return spectrum, params.f_seismic, "given"
    return spectrum, spectrum.corner_hz, "seismic spectrum"


def _spectrum(well: Well, params: DriftParameters, middle_s: float) -> Spectrum:
    dataset = placement.seismic_for(well.project, params.seismic, well)
    volume = well.project.volume(dataset)
    survey = volume.survey
    placement.require_time(dataset, survey)
    place = placement.place(well, dataset, time_depth.well_time(well, []), [])
    samples = min(round(params.window_ms / 1000 / survey.interval), survey.samples)
    middle = int(np.abs(survey.z - middle_s).argmin())
    first = min(max(middle - samples // 2, 0), survey.samples - samples)
    around = [
        slice(max(int(index[middle]) - _NEARBY_TRACES, 0), int(index[middle]) + _NEARBY_TRACES + 1)
        for index in (place.rows, place.columns)
    ]
    traces = np.nan_to_num(volume.read(*around, slice(first, first + samples))).reshape(-1, samples)
    if not np.ptp(traces, axis=1).any():
        raise UserError(f"{dataset.name} is dead at {well.name}. Set f_seismic.")
    frequency_hz, amplitude = drift.seismic_spectrum(traces, survey.interval)
    window_s = float(survey.z[first]), float(survey.z[first + samples - 1])
    corner_hz = drift.corner_frequency_hz(frequency_hz, amplitude)
    return Spectrum(frequency_hz, amplitude, corner_hz, window_s)


WORKFLOW = Workflow(
    "drift-q", "Layer Q from checkshot drift of the sonic.", DriftParameters, run, long=True
)
