"""A fitted simultaneous inversion, ready to be applied to any part of the survey."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.model.arrays import BoolArray, FloatArray
from analysis.rockphysics.angles import unmuted
from analysis.rockphysics.background import Background
from analysis.rockphysics.simultaneous import SimultaneousSolver, strips
from analysis.seismic.starting_model import StartingModel
from analysis.seismic.wavelets import Wavelet
from analysis.workflows.common.blocks import with_halo
from analysis.workflows.common.placement import Placement
from analysis.workflows.invert_prestack.gathers import Computed, Prestack

PROPERTIES = ("zp", "zs", "density", "vp_vs")
# A property stays within this factor of the starting model, whatever a noise burst asks for.
_LARGEST_CHANGE = np.log([[4.0], [5.0], [1.6]]).astype(np.float32)
# No solid has a Vp/Vs below the square root of 4/3.
_LEAST_LOG_VP_VS = float(np.log(4 / 3) / 2)


def properties(model: FloatArray) -> FloatArray:
    """From (..., 3, samples) of logarithms to (..., 4, samples), in the order of ``PROPERTIES``."""
    return np.asarray(
        np.exp(np.concatenate([model, model[..., :1, :] - model[..., 1:2, :]], axis=-2))
    )


@dataclass(frozen=True, eq=False)
class Inverter:
    """It holds no seismic, so it can be cached. ``window`` is the run of samples inverted.

    ``starts`` give ln Zp, ln(Zs / Zp) and ln density, so that the ratio can come from only those
    wells that have a shear log.
    """

    window: slice
    starts: Sequence[StartingModel]
    wavelets: Sequence[Wavelet]
    background: Background
    solver: SimultaneousSolver

    def start(self, rows: slice, columns: slice) -> FloatArray:
        """(rows, columns, 3, samples)."""
        first = self.starts[0]
        model = np.empty(
            (*first.horizons_s[rows, columns].shape[:2], 3, len(first.times_s)), np.float32
        )
        for index, start in enumerate(self.starts):
            model[..., index, :] = start.block(rows, columns)
        model[..., 1, :] += model[..., 0, :]
        return model

    def model(self, data: Prestack, rows: slice, columns: slice) -> tuple[FloatArray, BoolArray]:
        """The logarithms (rows, columns, 3, samples), and which traces are live."""
        wide, inner = with_halo(data.survey, rows, columns, self.solver.halo)
        start = self.start(*wide)
        live = np.zeros(start.shape[:2], bool)

        def read(*strip: slice) -> FloatArray:
            stacks = self.stacks(data, *within(wide, strip))
            live[strip] = stacks.any(axis=(-2, -1))
            return stacks

        model = self.solver.solve(Computed(start.shape, read), start, inner)
        for row, base in zip(model, start[inner], strict=True):
            row.clip(base - _LARGEST_CHANGE, base + _LARGEST_CHANGE, out=row)
            np.minimum(row[:, 1], row[:, 0] - _LEAST_LOG_VP_VS, out=row[:, 1])
        return model, live[inner]

    def stacks(self, data: Prestack, rows: slice, columns: slice) -> FloatArray:
        return data.stacks(rows, columns)[..., self.window]

    def residual(
        self, data: Prestack, model: FloatArray, rows: slice, columns: slice
    ) -> FloatArray:
        """The stacks minus the synthetic of a model of the same traces; zero where muted."""
        stacks = self.stacks(data, rows, columns)
        synthetic = self.solver.operator.forward(model, self.start(rows, columns))
        return np.where(unmuted(stacks), stacks - synthetic, 0)

    def block(
        self, data: Prestack, extras: Sequence[str], rows: slice, columns: slice
    ) -> list[FloatArray]:
        """Every output of a block, each (rows, columns, samples); zero on dead traces."""
        model, live = self.model(data, rows, columns)
        count = len(PROPERTIES) + 3 * ("starting-model" in extras) + ("residual" in extras)
        outputs = np.empty((*live.shape, count, model.shape[-1]), np.float32)
        for strip in strips(*model.shape[:2]):
            place, parts = within((rows, columns), strip), [properties(model[strip])]
            if "starting-model" in extras:
                parts.append(np.exp(self.start(*place)))
            if "residual" in extras:
                left = self.residual(data, model[strip], *place)
                parts.append(np.sqrt(np.mean(left**2, axis=-2, keepdims=True)))
            outputs[strip] = np.concatenate(parts, axis=-2)
        outputs[~live] = 0
        return list(np.moveaxis(outputs, 2, 0))

    def along(self, data: Prestack, placement: Placement) -> tuple[FloatArray, FloatArray]:
        """The model and its residual along a well whose placement is cut to the window."""
        rows, columns = (
            slice(int(i.min()), int(i.max()) + 1) for i in (placement.rows, placement.columns)
        )
        model, _ = self.model(data, rows, columns)
        path = placement.rows - rows.start, placement.columns - columns.start
        at = *path, slice(None), np.arange(model.shape[-1])
        return model[at].T, self.residual(data, model, rows, columns)[at].T

    def start_along(self, placement: Placement) -> FloatArray:
        model = np.array([start.along(placement.rows, placement.columns) for start in self.starts])
        model[1] += model[0]
        return model


def within(block: Sequence[slice], part: Sequence[slice]) -> list[slice]:
    """Where part of a block lies in the survey."""
    firsts = [side.start or 0 for side in block]
    return [slice(first + p.start, first + p.stop) for first, p in zip(firsts, part, strict=True)]
