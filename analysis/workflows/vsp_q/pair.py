"""The spectral ratio between two chosen levels."""

from dataclasses import dataclass

import numpy as np

from analysis.attenuation import quality
from analysis.attenuation.quality import Estimate
from analysis.attenuation.spectra import Line, fit_ratio
from analysis.model.arrays import BoolArray, FloatArray
from analysis.workflows.vsp_q.measuring import NEGATIVE_SLOPE, Measured

_FEWEST_FREQUENCIES = 8


@dataclass(frozen=True, eq=False)
class Pair:
    """``rows`` index the measured levels, upper first. ``fitted`` marks the frequencies used."""

    rows: tuple[int, int]
    time_s: float
    log_ratio: FloatArray
    fitted: BoolArray
    line: Line | None
    estimate: Estimate


def compare(measured: Measured, first_m: float, second_m: float, q_max: float) -> Pair:
    """The levels nearest to two depths."""
    depth_m, spectra = measured.depth_m, measured.spectra
    upper, lower = sorted(int(np.abs(depth_m - depth).argmin()) for depth in (first_m, second_m))
    time_s = float(np.diff(measured.time_s[[upper, lower]])[0])
    log_ratio = np.log(spectra.amplitude[lower] / spectra.amplitude[upper])
    weights = measured.decay.weight[[upper, lower]]
    fitted = (weights[0] > 0) & (weights[1] > 0)
    line = None
    if upper == lower or time_s <= 0:
        estimate = quality.unresolved("no travel time between the two levels")
    elif fitted.sum() < _FEWEST_FREQUENCIES:
        estimate = quality.unresolved("the two levels share too little band above the noise")
    else:
        weight = 1 / (1 / weights[:, fitted]).sum(axis=0)
        line = fit_ratio(spectra.frequency_hz[fitted], log_ratio[fitted], weight)
        error = line.slope_error_per_hz / np.pi / time_s
        estimate = quality.judge(line.t_star_s / time_s, error, q_max, negative=NEGATIVE_SLOPE)
    return Pair((upper, lower), time_s, log_ratio, fitted, line, estimate)
