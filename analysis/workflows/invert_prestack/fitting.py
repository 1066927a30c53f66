"""All that a simultaneous inversion takes from wells, so that it can be taken without some."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from analysis.model.arrays import BoolArray, FloatArray
from analysis.model.curve import Curve
from analysis.model.errors import UserError
from analysis.model.seismic import Survey
from analysis.rockphysics.angles import stack_ranges, unmuted
from analysis.rockphysics.background import Background
from analysis.rockphysics.simultaneous import AngleOperator, SimultaneousSolver, noise_covariance
from analysis.seismic import grid, wavelets
from analysis.seismic.resampling import filled
from analysis.seismic.starting_model import ControlLog, StartingModel
from analysis.seismic.synthetic import convolve
from analysis.seismic.tie import scale_to
from analysis.seismic.timedepth import TimeDepth
from analysis.seismic.wavelets import Wavelet
from analysis.store.project import Project
from analysis.workflows.common.horizons import guiding_horizons
from analysis.workflows.common.rock_logs import RockLogs
from analysis.workflows.common.rock_parameters import FluidParameters, ReservoirParameters
from analysis.workflows.common.tied_wells import TiedWell, tied_wells
from analysis.workflows.common.time_depth import despiked
from analysis.workflows.common.time_logs import elastic_logs, log_in_time, logarithm_in_time
from analysis.workflows.invert.fitting import FEWEST_SAMPLES, Control, controls_in, samples_between
from analysis.workflows.invert_prestack.gathers import Prestack, open_prestack
from analysis.workflows.invert_prestack.inverter import Inverter
from analysis.workflows.invert_prestack.parameters import PrestackParameters

# A fitted wavelet needs this many times its own length of tied trace, or it fits the noise.
_SAMPLES_PER_UNKNOWN = 4


@dataclass(frozen=True, eq=False)
class AngleControl(Control):
    """``logs`` is ln Zp, ln Zs and ln density. ``measured`` marks where each was not predicted.

    ``gather`` and ``stacks`` are the seismic along the well, NaN where it is muted.
    """

    relation: TimeDepth
    logs: FloatArray
    measured: BoolArray
    gather: FloatArray
    stacks: FloatArray

    @property
    def has_shear(self) -> bool:
        return bool((self.measured[1] & self.tied).sum() >= FEWEST_SAMPLES)

    def without(self, hidden: BoolArray) -> Self:
        return replace(super().without(hidden), logs=np.where(hidden, np.nan, self.logs))

    def reflectivity(self, angles_deg: Sequence[FloatArray], interval_s: float) -> FloatArray:
        """(angles, samples), zero where there are no logs."""
        spikes = [Wavelet(np.ones(1), interval_s)] * len(angles_deg)
        model = np.array([filled(log) for log in self.logs])
        series = AngleOperator(angles_deg, spikes, model.shape[1]).forward(model)
        return np.where(np.isfinite(self.logs).all(axis=0), series, 0.0)


@dataclass(frozen=True, eq=False)
class Setup:
    """The data of one inversion. ``spectra`` are statistical wavelets, which need no log."""

    params: PrestackParameters
    data: Prestack
    window: slice
    controls: Sequence[AngleControl]
    horizons_s: FloatArray
    horizon_names: Sequence[str]
    spectra: Sequence[Wavelet]

    @property
    def survey(self) -> Survey:
        return self.data.survey.window(self.window)

    def fit(self, controls: Sequence[AngleControl]) -> Inverter:
        """The starting model, trends, wavelets and noise, from these wells alone.

        Predicted shear would only echo its own trend, so it is used where no well has any other.
        """
        params, survey = self.params, self.survey
        sheared = [control for control in controls if control.has_shear] or controls
        series = np.array([c.reflectivity(self.data.members, survey.interval) for c in sheared])
        stacks = np.array([np.where(c.tied, c.stacks, np.nan) for c in sheared])
        pulses = self._wavelets(series, stacks)
        synthetic = [[convolve(r, w) for r, w in zip(well, pulses, strict=True)] for well in series]
        fold = (1 + params.smoothing) ** (sum(count > 1 for count in survey.shape[:2]) / 2)
        noise = noise_covariance(
            np.hstack(stacks - synthetic), np.hstack(list(stacks)), pulses, fold
        )
        logs = [np.where(control.tied, control.logs, np.nan) for control in sheared]
        background = Background.fit(
            logs, survey.interval, params.cut_hz, params.zs_slope, params.density_slope
        )
        operator = AngleOperator(self.data.members, pulses, survey.samples)
        solver = SimultaneousSolver(operator, background, params.damping * noise, params.smoothing)
        starts = [
            self._starting_model(controls, [1, 0, 0]),
            self._starting_model(sheared, [-1, 1, 0]),
            self._starting_model(controls, [0, 0, 1]),
        ]
        return Inverter(self.window, starts, pulses, background, solver)

    def _starting_model(self, controls: Sequence[AngleControl], mix: list[int]) -> StartingModel:
        logs = [ControlLog(mix @ c.logs, c.placement.rows, c.placement.columns) for c in controls]
        spacing = grid.spacing_m(self.survey)
        return StartingModel.build(
            logs, self.survey.z, self.horizons_s, spacing, self.params.cut_hz
        )

    def _wavelets(self, series: FloatArray, stacks: FloatArray) -> list[Wavelet]:
        """From reflectivity and seismic, each (wells, ranges, samples)."""
        interval, length = self.survey.interval, self.params.wavelet_ms / 1e3
        pairs = [list(zip(series[:, i], stacks[:, i], strict=True)) for i in range(series.shape[1])]
        recorded = np.isfinite(stacks).sum(axis=(0, 2))
        if recorded.min() < FEWEST_SAMPLES // 2:
            raise UserError(
                f"The range {self.data.ranges[recorded.argmin()].label} is muted where the wells "
                "have logs, so it has no wavelet. Leave it out with angles or max_angle."
            )
        if self.fits_wavelets(int(recorded.min())):
            return [wavelets.least_squares(each, interval, length) for each in pairs]
        # One phase serves all ranges: a short log cannot be trusted to tell them apart.
        phase = scale_to(pairs[0] + pairs[1], self.spectra[0], rotate=True).phase_deg
        return [scale_to(p, w.rotated(phase)) for p, w in zip(pairs, self.spectra, strict=True)]

    def fits_wavelets(self, tied_samples: int) -> bool:
        needed_s = _SAMPLES_PER_UNKNOWN * self.params.wavelet_ms / 1e3
        return (
            self.params.wavelet == "least-squares"
            and tied_samples * self.survey.interval >= needed_s
        )


def gather(project: Project, params: PrestackParameters, warnings: list[str]) -> Setup:
    data = open_prestack(project, params, warnings)
    window = samples_between(data.survey, params.start_ms, params.end_ms)
    tied = tied_wells(project, data.dataset, params, warnings, stack=data.near_stack)
    wells = {well.at.name: well for well in tied}
    controls = [
        _with_angles(control, wells[control.name], data, window, warnings)
        for control in controls_in(tied, window, warnings)
    ]
    lacking = [control.name for control in controls if not control.has_shear]
    if len(lacking) == len(controls):
        warnings.append(
            "No well has a shear log here: Zs rests on predicted shear and is unchecked."
        )
    elif lacking:
        warnings.append(f"With no shear log, {', '.join(lacking)} guide only Zp and density.")
    horizons, names = guiding_horizons(project, params.horizons, data.survey, warnings)
    near = np.nan_to_num([np.where(c.tied, c.stacks, 0.0) for c in controls])
    for each, traces in zip(data.ranges, near.swapaxes(0, 1), strict=True):
        if not traces.any():
            raise UserError(
                f"The range {each.label} is dead at the wells. Leave it out with angles."
            )
    interval, length = data.survey.interval, params.wavelet_ms / 1e3
    spectra = [wavelets.statistical(traces, interval, length) for traces in near.swapaxes(0, 1)]
    return Setup(params, data, window, controls, horizons, names, spectra)


def _with_angles(
    control: Control, tied: TiedWell, data: Prestack, window: slice, warnings: list[str]
) -> AngleControl:
    well, relation, times = tied.at.well, tied.at.time.relation, data.survey.z[window]
    sonic, density = elastic_logs(well, [])
    notes: list[str] = []
    rock = RockLogs(well, ReservoirParameters(), FluidParameters(), notes)

    def on_sonic(values: FloatArray) -> FloatArray:
        return Curve("", rock.depth_m, values).at(sonic.depth_m)

    def covered(values: FloatArray) -> BoolArray:
        share = Curve("", rock.depth_m, np.isfinite(values) * 1.0)
        return log_in_time(share, relation, times, anti_alias=False) > 0.5

    ratio = despiked(on_sonic(rock.vs / rock.vp), sonic.step_m)
    log_ratio, log_density = (
        logarithm_in_time(Curve("", sonic.depth_m, values), relation, times)
        for values in (ratio, density)
    )
    logs = np.array([control.log, control.log + filled(log_ratio), filled(log_density)])
    logs[:, np.isnan(control.log)] = np.nan
    measured = np.array([covered(v) for v in (rock.vp, rock.measured_vs, rock.density)])
    traces = tied.at.placement.trace(data.gathers)
    stacks = stack_ranges(traces, data.angles_deg, data.ranges)
    traces, stacks = (np.where(unmuted(each), each, np.nan)[:, window] for each in (traces, stacks))
    result = AngleControl(
        **vars(control),
        relation=relation,
        logs=logs,
        measured=measured,
        gather=traces,
        stacks=stacks,
    )
    if result.has_shear:
        warnings += notes
    return result
