"""A trained prediction, ready to be applied to any part of the survey."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from analysis.model.arrays import BoolArray, FloatArray, IntArray
from analysis.model.seismic import Survey
from analysis.seismic.starting_model import flatten
from analysis.workflows.predict_volume.features import FIRST_PASS, STACK, Feature, evaluate, lagged
from analysis.workflows.predict_volume.models import Fitted
from analysis.workflows.predict_volume.sources import Sources

# Attributes and their lags multiply the memory of the traces they come from.
_SAMPLES_AT_ONCE = 200_000
# The mask leaves a margin around the training samples, and closes shorter gaps between them.
_LAYER_MARGIN_S = 0.012
_LAYER_GAP_S = 0.06


@dataclass(frozen=True, eq=False)
class Layers:
    """The intervals that the wells sampled, carried along horizons (rows, columns, horizons).

    ``edges_s`` holds each interval's top and base, in time with the horizons made flat.
    """

    horizons_s: FloatArray
    levels_s: FloatArray
    edges_s: FloatArray

    @classmethod
    def around(
        cls, horizons_s: FloatArray, rows: IntArray, columns: IntArray, times_s: FloatArray
    ) -> "Layers":
        """From the trace and time of each training sample."""
        levels = horizons_s.mean(axis=(0, 1), dtype=float)
        flat = np.sort(flatten(times_s[:, None], horizons_s[rows, columns], levels)[:, 0])
        runs = np.split(flat, np.flatnonzero(np.diff(flat) > _LAYER_GAP_S) + 1)
        edges = [(run[0] - _LAYER_MARGIN_S, run[-1] + _LAYER_MARGIN_S) for run in runs]
        return cls(horizons_s, levels, np.ravel(edges))

    def hold(self, horizons_s: FloatArray, times_s: FloatArray) -> BoolArray:
        return np.asarray(
            np.searchsorted(self.edges_s, flatten(times_s, horizons_s, self.levels_s)) % 2 == 1
        )


def apply(
    passes: Sequence[Fitted],
    features: Mapping[str, Feature],
    traces: Mapping[str, FloatArray],
    times_s: FloatArray,
    samples: IntArray | None = None,
) -> tuple[FloatArray, BoolArray]:
    """The prediction on traces (traces, samples), and where an attribute is out of its range."""
    *earlier, last = passes
    if any(features[name].source == FIRST_PASS for name in last.attributes):
        traces = {**traces, FIRST_PASS: apply(earlier, features, traces, times_s)[0]}
    at = np.arange(len(times_s)) if samples is None else samples
    values = evaluate(features, last.attributes, traces, times_s)
    beyond = np.any(
        [scaling.beyond(values[name][:, at]) for name, scaling in last.regression.terms], axis=0
    )
    return last.predict(lambda name, length: lagged(values[name], at, length)), beyond


@dataclass(frozen=True, eq=False)
class VolumePredictor:
    """``output`` is the run of the sources' samples to predict."""

    sources: Sources
    features: Mapping[str, Feature]
    passes: Sequence[Fitted]
    output: slice
    layers: Layers | None
    mask: bool

    @property
    def survey(self) -> Survey:
        return self.sources.survey.window(self.output)

    def using(self, model: str) -> "VolumePredictor":
        """The same attributes through another of the four models."""
        return replace(self, passes=[*self.passes[:-1], replace(self.passes[-1], model=model)])

    def block(self, rows: slice, columns: slice) -> FloatArray:
        """(rows, columns, samples): NaN where masked, zero on missing traces."""
        times = self.sources.survey.z
        needed = {self.features[name].source for each in self.passes for name in each.attributes}
        data = {
            name: self.sources.read(name, rows, columns)
            for name in self.sources.volumes
            if name in needed | {STACK}
        }
        live = np.argwhere(data[STACK].any(axis=-1))
        result = np.zeros((*data[STACK].shape[:2], self.survey.samples), np.float32)
        result[self.survey.live[rows, columns]] = np.nan
        step = max(1, _SAMPLES_AT_ONCE // len(times))
        for first in range(0, len(live), step):
            some = tuple(live[first : first + step].T)
            values = np.full((len(some[0]), self.survey.samples), np.nan, np.float32)
            wanted = np.ones(values.shape, dtype=bool)
            if self.mask and self.layers:
                wanted = self.layers.hold(
                    self.layers.horizons_s[rows, columns][some], self.survey.z
                )
            if (samples := np.flatnonzero(wanted.any(axis=0))).size:
                traces = {name: volume[some] for name, volume in data.items()}
                at = samples + self.output.start
                predicted, beyond = apply(self.passes, self.features, traces, times, at)
                values[:, samples] = np.where(beyond & self.mask, np.nan, predicted)
            result[some] = np.where(wanted, values, np.nan)
        return result
