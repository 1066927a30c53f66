"""A fitted inversion, ready to be applied to any part of the survey."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from analysis.model.arrays import BoolArray, FloatArray, IntArray
from analysis.model.seismic import Survey, Volume
from analysis.seismic.inversion import Method
from analysis.seismic.starting_model import StartingModel
from analysis.seismic.synthetic import forward_operator
from analysis.seismic.wavelets import Wavelet
from analysis.workflows.common.blocks import with_halo
from analysis.workflows.common.placement import Placement

# Impedance stays within this factor of the starting model, whatever a noise burst asks for.
_LARGEST_CHANGE = np.log(5.0)
_PATCH_TRACES = 32


@dataclass(frozen=True, eq=False)
class Inverter:
    """Each method gives (rows, columns, samples) for slices of the survey; zero on dead traces.

    ``window`` is the run of the stack's samples that is inverted.
    """

    stack: Volume
    window: slice
    start: StartingModel
    method: Method
    wavelet: Wavelet
    damping: float

    @property
    def survey(self) -> Survey:
        return self.stack.survey.window(self.window)

    def impedance(self, rows: slice, columns: slice) -> FloatArray:
        return self.outputs(["impedance"], rows, columns)[0]

    def starting_model(self, rows: slice, columns: slice) -> FloatArray:
        live = self.stack.survey.live[rows, columns, None]
        return np.asarray(np.exp(self.start.block(rows, columns)) * live)

    def residual(self, rows: slice, columns: slice) -> FloatArray:
        """The seismic minus the synthetic of the result."""
        return self.outputs(["residual"], rows, columns)[0]

    def outputs(self, names: Sequence[str], rows: slice, columns: slice) -> list[FloatArray]:
        """Any of ``impedance``, ``starting-model`` and ``residual``, from one solve."""
        model, live = self._model(rows, columns)
        make: dict[str, Callable[[], FloatArray]] = {
            "impedance": lambda: np.exp(model) * live[..., None],
            "starting-model": lambda: self.starting_model(rows, columns),
            "residual": lambda: (
                (self._data(rows, columns) - model @ self._forward) * live[..., None]
            ),
        }
        return [make[name]() for name in names]

    def traces(self, places: IntArray) -> FloatArray:
        """Impedance (places, samples) at rows and columns, inverting a small patch at a time."""
        result = np.empty((len(places), self.survey.samples), np.float32)
        patches = (places - places.min(axis=0)) // _PATCH_TRACES
        for patch in np.unique(patches, axis=0):
            here = (patches == patch).all(axis=1)
            first, last = places[here].min(axis=0), places[here].max(axis=0) + 1
            model, _ = self._model(slice(first[0], last[0]), slice(first[1], last[1]))
            result[here] = np.exp(model[tuple((places[here] - first).T)])
        return result

    def along(self, placement: Placement) -> FloatArray:
        """Impedance along a well whose placement is cut to the window."""
        places, which = placement.crossed()
        return self.traces(places)[which, np.arange(len(which))]

    def starting_from(self, start: StartingModel) -> "Inverter":
        return replace(self, start=start)

    @cached_property
    def _forward(self) -> FloatArray:
        return forward_operator(self.wavelet, self.survey.samples).T.astype(np.float32)

    def _data(self, rows: slice, columns: slice) -> FloatArray:
        data = self.stack.read(rows, columns, self.window)
        return data if np.isfinite(data).all() else np.nan_to_num(data, posinf=0, neginf=0)

    def _model(self, rows: slice, columns: slice) -> tuple[FloatArray, BoolArray]:
        wide, inner = with_halo(self.stack.survey, rows, columns, self.method.halo)
        data, start = self._data(*wide), self.start.block(*wide)
        live = self.stack.survey.live[wide] & data.any(axis=-1)
        model = self.method.invert(data, start, live, inner)
        model -= start[inner]
        model.clip(-_LARGEST_CHANGE, _LARGEST_CHANGE, out=model)
        model += start[inner]
        return model, live[inner]
