"""Everything that an inversion takes from wells, so that it can be taken again without some."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from analysis.model.arrays import BoolArray, FloatArray
from analysis.model.errors import UserError
from analysis.model.seismic import Survey, Volume
from analysis.seismic import grid, inversion, wavelets
from analysis.seismic.direct_solver import DirectSolver
from analysis.seismic.starting_model import ControlLog, StartingModel
from analysis.seismic.synthetic import forward_operator, reflectivity
from analysis.seismic.tie import scale_to
from analysis.seismic.wavelets import Wavelet
from analysis.store.project import Project
from analysis.workflows.common.horizons import guiding_horizons
from analysis.workflows.common.placement import Placement
from analysis.workflows.common.tied_wells import TiedWell, stack_for, tied_wells
from analysis.workflows.common.time_depth import saved_tie
from analysis.workflows.invert.inverter import Inverter
from analysis.workflows.invert.parameters import InvertParameters

FEWEST_SAMPLES = 20
# A fitted wavelet needs this many times its own length of tied trace, or it fits the noise.
_SAMPLES_PER_UNKNOWN = 4


@dataclass(frozen=True, eq=False)
class Control:
    """One well on the inverted time axis. ``tied`` marks the samples where its tie holds."""

    name: str
    how: str
    placement: Placement
    log: FloatArray
    trace: FloatArray
    tied: BoolArray
    tie_wavelet: Wavelet | None

    def without(self, hidden: BoolArray) -> Self:
        return replace(self, log=np.where(hidden, np.nan, self.log), tied=self.tied & ~hidden)


@dataclass(frozen=True, eq=False)
class Setup:
    """The data of one inversion. ``spectrum`` is the statistical wavelet, which needs no log."""

    params: InvertParameters
    seismic: str
    stack: Volume
    window: slice
    controls: Sequence[Control]
    horizons_s: FloatArray
    horizon_names: Sequence[str]
    spectrum: Wavelet

    @property
    def survey(self) -> Survey:
        return self.stack.survey.window(self.window)

    def starting_model(self, controls: Sequence[Control]) -> StartingModel:
        logs = [ControlLog(c.log, c.placement.rows, c.placement.columns) for c in controls]
        spacing = grid.spacing_m(self.survey)
        return StartingModel.build(
            logs, self.survey.z, self.horizons_s, spacing, self.params.cut_hz
        )

    def fit(self, controls: Sequence[Control]) -> Inverter:
        """The starting model, wavelet, scale and damping, from these wells alone."""
        params = self.params
        start, wavelet = self.starting_model(controls), self._wavelet(controls)
        if not wavelet.values.any():
            raise UserError("The wells' logs have no reflections to scale the wavelet by.")
        models = np.array([start.along(c.placement.rows, c.placement.columns) for c in controls])
        traces = np.array([control.trace for control in controls])
        wanted = np.array([np.where(c.tied, c.log, np.nan) for c in controls]) - models
        method: inversion.Method
        if params.method == "coloured":
            logs = [control.log for control in controls]
            method = inversion.Coloured.fit(
                logs, list(traces), list(wanted), self.spectrum, params.cut_hz
            )
            return Inverter(self.stack, self.window, start, method, wavelet, np.nan)
        solver = DirectSolver(forward_operator(wavelet, self.survey.samples), 1.0)
        damping = params.damping or inversion.best_damping(
            solver, traces - solver.forward(models), wanted
        )
        solver = solver.damped(damping, params.smoothing)
        if params.method == "sparse-spike":
            method = inversion.SparseSpike(solver, float(np.nanstd(wanted)), params.sparsity)
        else:
            method = inversion.ModelBased(solver)
        return Inverter(self.stack, self.window, start, method, wavelet, damping)

    def _wavelet(self, controls: Sequence[Control]) -> Wavelet:
        pairs = [(reflectivity(c.log), np.where(c.tied, c.trace, np.nan)) for c in controls]
        interval, length = self.survey.interval, self.params.wavelet_ms / 1e3
        saved = [c.tie_wavelet.resampled(interval).values for c in controls if c.tie_wavelet]
        if self.params.wavelet == "tie" and saved:
            size = max(map(len, saved))
            mean = np.mean(
                [np.pad(w, (size - len(w)) // 2) / np.abs(w).max() for w in saved], axis=0
            )
            return scale_to(pairs, Wavelet(mean, interval))
        enough = sum(c.tied.sum() for c in controls) * interval >= _SAMPLES_PER_UNKNOWN * length
        if self.params.wavelet == "least-squares" and enough:
            return wavelets.least_squares(pairs, interval, length)
        return scale_to(pairs, self.spectrum, rotate=True)


def gather(project: Project, params: InvertParameters, warnings: list[str]) -> Setup:
    dataset = stack_for(project, params.seismic, params)
    stack = project.volume(dataset)
    if stack.quantity != "amplitude":
        raise UserError(f"{dataset.name} holds {stack.quantity}, not amplitudes. Choose a stack.")
    window = samples_between(stack.survey, params.start_ms, params.end_ms)
    wells = tied_wells(project, dataset, params, warnings)
    controls = controls_in(wells, window, warnings)
    interval, length = stack.survey.interval, params.wavelet_ms / 1e3
    if params.wavelet == "tie" and not any(control.tie_wavelet for control in controls):
        raise UserError("No well has a saved tie to take a wavelet from. Run tie with --save.")
    tied_s = sum(control.tied.sum() for control in controls) * interval
    if params.wavelet == "least-squares" and tied_s < _SAMPLES_PER_UNKNOWN * length:
        warnings.append(
            f"{tied_s * 1e3:.0f} ms of log cannot give a fitted wavelet: it is statistical."
        )
    near = np.array([np.where(c.tied, c.trace, 0.0) for c in controls])
    horizons, names = guiding_horizons(project, params.horizons, stack.survey, warnings)
    spectrum = wavelets.statistical(near, interval, length)
    return Setup(params, dataset.name, stack, window, controls, horizons, names, spectrum)


def controls_in(wells: Sequence[TiedWell], window: slice, warnings: list[str]) -> list[Control]:
    """The wells whose ties reach into a window."""
    controls = [_control(well, window) for well in wells]
    if short := [c.name for c in controls if c.tied.sum() < FEWEST_SAMPLES]:
        problem = f"The logs of {', '.join(short)} have no overlap in time with the window"
        if len(short) == len(controls):
            raise UserError(f"{problem}. Widen it, or check the tie.")
        warnings.append(f"{problem}, and are left out.")
    return [control for control in controls if control.name not in short]


def samples_between(survey: Survey, start_ms: float | None, end_ms: float | None) -> slice:
    times = survey.z * 1e3
    first = 0 if start_ms is None else int(np.searchsorted(times, start_ms - 1e-6))
    stop = len(times) if end_ms is None else int(np.searchsorted(times, end_ms + 1e-6))
    if stop - first < FEWEST_SAMPLES:
        raise UserError(
            f"The window holds {max(stop - first, 0)} samples of the seismic, which spans "
            f"{times[0]:.0f}-{times[-1]:.0f} ms. It needs {FEWEST_SAMPLES}."
        )
    return slice(first, stop)


def _control(well: TiedWell, window: slice) -> Control:
    at, tie = well.at, saved_tie(well.at.well)
    tied = np.zeros(len(at.trace), dtype=bool)
    tied[well.window or slice(0)] = True
    return Control(
        at.name,
        well.how,
        at.placement.window(window),
        at.log_impedance[window],
        at.trace[window],
        (tied & np.isfinite(at.log_impedance))[window],
        Wavelet(np.array(tie.meta["wavelet"]), tie.meta["interval_s"]) if tie else None,
    )
