"""One well set against one stack: what a tie needs, gathered once."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from analysis.model.arrays import FloatArray
from analysis.model.curve import Curve
from analysis.model.errors import UserError
from analysis.model.seismic import Volume
from analysis.seismic import synthetic
from analysis.seismic.timedepth import TimeDepth
from analysis.store.well import Well
from analysis.workflows.common.placement import Placement
from analysis.workflows.common.time_depth import WellTime
from analysis.workflows.common.time_logs import logarithm_in_time

SHORTEST_WINDOW_S = 0.08
# How far a tie may move a well whose times come from checkshots, or from the sonic alone.
MAX_SHIFT_S = {"tie": 0.04, "checkshots": 0.04, "sonic": 0.10}
_NEIGHBOURS = 5
# A shorter run of measured density than this does not set the default window.
_USEFUL_DENSITY_S = 0.2


@dataclass(frozen=True, eq=False)
class WellOnSeismic:
    """A well in time and in place. ``impedance`` is None in a well with no sonic."""

    well: Well
    volume: Volume
    time: WellTime
    placement: Placement
    impedance: Curve | None

    @property
    def name(self) -> str:
        return self.well.name

    @cached_property
    def trace(self) -> FloatArray:
        return np.nan_to_num(self.placement.trace(self.volume)).astype(float)

    @cached_property
    def log_impedance(self) -> FloatArray:
        """ln Z at each sample of the seismic; NaN where the logs do not reach."""
        times = self.volume.survey.z
        if self.impedance is None:
            return np.full(len(times), np.nan)
        return logarithm_in_time(self.impedance, self.time.relation, times)

    @cached_property
    def reflectivity(self) -> FloatArray:
        return synthetic.reflectivity(self.log_impedance)

    def moved(self, relation: TimeDepth) -> "WellOnSeismic":
        return replace(self, time=replace(self.time, relation=relation))

    def windowed(self, window: slice) -> FloatArray:
        """The trace, NaN outside a window."""
        trace = np.full(len(self.trace), np.nan)
        trace[window] = self.trace[window]
        return trace

    def neighbours(self, window: slice) -> FloatArray:
        """The live traces around the well within a window: (traces, samples)."""
        middle = (window.start + window.stop) // 2
        rows, columns = (
            slice(max(int(index[middle]) - _NEIGHBOURS, 0), int(index[middle]) + _NEIGHBOURS + 1)
            for index in (self.placement.rows, self.placement.columns)
        )
        return self.volume.read(rows, columns, window)[self.volume.survey.live[rows, columns]]

    def window(self, start_ms: float | None, end_ms: float | None, warnings: list[str]) -> slice:
        """The samples to tie over. By default, where both sonic and density were measured."""
        survey = self.volume.survey
        times_ms = survey.z * 1e3
        alive = np.flatnonzero(self.trace)
        if not alive.size:
            raise UserError(f"The seismic trace at {self.name} is dead. Place it on a live one.")
        logged = self._span_ms(self.impedance)
        first, last = max(logged[0], times_ms[alive[0]]), min(logged[1], times_ms[alive[-1]])
        usual = self._span_ms(self.well.find("RHOB"))
        usual = max(usual[0], first), min(usual[1], last)
        if not usual[1] - usual[0] > _USEFUL_DENSITY_S * 1e3 or (start_ms, end_ms) != (None, None):
            usual = first, last
        start = usual[0] if start_ms is None else start_ms
        end = usual[1] if end_ms is None else end_ms
        if not min(end, last) - max(start, first) >= SHORTEST_WINDOW_S * 1e3:
            asked = (
                ""
                if start_ms is None and end_ms is None
                else f", the window {start:.0f}-{end:.0f} ms"
            )
            raise UserError(
                f"There is no overlap in time to tie {self.name}: its logs span "
                f"{logged[0]:.0f}-{logged[1]:.0f} ms, the seismic {times_ms[alive[0]]:.0f}-"
                f"{times_ms[alive[-1]]:.0f} ms{asked}; {SHORTEST_WINDOW_S * 1e3:.0f} ms are "
                "needed. Check the window, the checkshots and the datum."
            )
        slack = MAX_SHIFT_S["checkshots"] * 1e3
        if start < first - slack or end > last + slack:
            start, end = max(start, first), min(end, last)
            warnings.append(
                f"The window is cut to {start:.0f}-{end:.0f} ms, where {self.name} has both logs "
                "and seismic."
            )
        inside = np.flatnonzero((times_ms >= start - 1e-6) & (times_ms <= end + 1e-6))
        return slice(int(inside[0]), int(inside[-1]) + 1)

    def _span_ms(self, curve: Curve | None) -> tuple[float, float]:
        times = (
            self.time.relation.time(curve.depth_m[np.isfinite(curve.values)])
            if curve
            else np.empty(0)
        )
        times = times[np.isfinite(times)] * 1e3
        return (float(times[0]), float(times[-1])) if times.size else (0.0, 0.0)
