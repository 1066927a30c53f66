"""The training samples: each well's target in time, with the traces that the well crosses."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from analysis.learning.stepwise import LAGS
from analysis.model.arrays import FloatArray, IntArray
from analysis.model.errors import UserError
from analysis.seismic import wavelets
from analysis.seismic.inversion import band_top_hz
from analysis.seismic.resampling import blurred
from analysis.workflows.common.placement import Placement
from analysis.workflows.common.tied_wells import TiedWell
from analysis.workflows.common.time_logs import log_in_time
from analysis.workflows.invert.inverter import Inverter
from analysis.workflows.predict_volume.features import Feature, evaluate, lagged
from analysis.workflows.predict_volume.parameters import PredictVolumeParameters
from analysis.workflows.predict_volume.sources import Sources


@dataclass(frozen=True, eq=False)
class WellSamples:
    """``traces`` holds each stored volume's traces (crossed, samples) that the well crosses, and
    ``which`` the one that each sample lies on. ``samples`` are those that have a target."""

    name: str
    placement: Placement
    places: IntArray
    which: IntArray
    traces: Mapping[str, FloatArray]
    target: FloatArray
    samples: IntArray

    def attributes(
        self, features: Mapping[str, Feature], traces: Mapping[str, FloatArray], times_s: FloatArray
    ) -> dict[str, FloatArray]:
        """Each feature at the target's samples and their neighbours: (samples, lags)."""
        values = evaluate(features, features, traces, times_s)
        on = self.which[self.samples], np.arange(len(self.samples))
        return {name: lagged(v, self.samples, len(LAGS))[on] for name, v in values.items()}


def resolution_hz(wells: Sequence[TiedWell], params: PredictVolumeParameters) -> float:
    if params.resolution_hz:
        return params.resolution_hz
    traces = [w.at.windowed(w.window or slice(None)) for w in wells]
    return band_top_hz(wavelets.statistical(np.array(traces), wells[0].at.volume.survey.interval))


def gather_samples(
    wells: Sequence[TiedWell],
    sources: Sources,
    params: PredictVolumeParameters,
    cut_hz: float,
    warnings: list[str],
) -> list[WellSamples]:
    found, reasons = [], []
    for well in wells:
        try:
            found.append(_samples(well, sources, params, cut_hz))
        except UserError as error:
            reasons.append(str(error))
    if not found:
        raise UserError(" ".join(reasons[:3]))
    warnings += [f"Left out: {reason.partition('. ')[0]}." for reason in reasons]
    return found


def _samples(
    well: TiedWell, sources: Sources, params: PredictVolumeParameters, cut_hz: float
) -> WellSamples:
    at, survey = well.at, sources.survey
    curve = at.well.curve(params.target)
    if curve.discrete:
        raise UserError(
            f"{params.target} holds classes. This predicts numbers: choose another curve."
        )
    target = log_in_time(curve, at.time.relation, survey.z, anti_alias=False)
    if params.zone:
        depth = at.time.relation.depth(survey.z)
        inside = [
            (depth >= zone.top_m) & (depth < zone.base_m) for zone in at.well.zone(params.zone)
        ]
        target = np.where(np.any(inside, axis=0), target, np.nan)
    target = blurred(target, survey.interval, cut_hz)
    placement = at.placement.window(sources.window_in(at.volume.survey))
    places, which = placement.crossed()
    traces = {
        name: np.array(
            [sources.read(name, slice(r, r + 1), slice(c, c + 1))[0, 0] for r, c in places]
        )
        for name, volume in sources.volumes.items()
        if not isinstance(volume, Inverter)
    }
    times_ms = survey.z * 1e3
    use = np.isfinite(target) & survey.live[placement.rows, placement.columns]
    use &= times_ms >= (-np.inf if params.start_ms is None else params.start_ms - 1e-6)
    use &= times_ms <= (np.inf if params.end_ms is None else params.end_ms + 1e-6)
    for values in traces.values():
        use &= np.isfinite(values[which, np.arange(len(which))])
    if not use.any():
        raise UserError(
            f"{params.target} in {at.name} has no overlap in time with live seismic in the window. "
            "Check the window, the zone and the tie."
        )
    return WellSamples(at.name, placement, places, which, traces, target, np.flatnonzero(use))
