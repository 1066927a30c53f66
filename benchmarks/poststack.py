"""Model-based inversion against PyLops' regularised post-stack inversion, each tuned."""

from collections.abc import Callable
from itertools import product

import numpy as np
from scipy.ndimage import convolve1d, gaussian_filter, gaussian_filter1d

from analysis.model.arrays import FloatArray
from analysis.seismic.direct_solver import DirectSolver
from analysis.seismic.inversion import ModelBased
from analysis.seismic.synthetic import forward_operator
from analysis.seismic.wavelets import ricker
from benchmarks.harness import Row, race

TRACES, SAMPLES, INTERVAL_S = 2000, 750, 0.002
TUNING_TRACES = 100
PYLOPS_ITERATIONS = 50
WAVELET = ricker(30, INTERVAL_S)

Solver = Callable[[FloatArray, FloatArray, float, float], FloatArray]


def _section() -> tuple[FloatArray, FloatArray, FloatArray]:
    """ln Z of folded, laterally varying layers; its noisy seismic; and a smooth start.

    The seismic comes from exact coefficients at a quarter of the interval: neither side's operator.
    """
    rng = np.random.default_rng(0)
    fine = 4 * SAMPLES
    beds = np.repeat(rng.normal(0, 0.1, fine), rng.integers(8, 60, fine))[: fine + 400]
    fold = 200 + 120 * np.sin(np.arange(TRACES) / 170) + 40 * np.sin(np.arange(TRACES) / 47)
    model = np.array([np.interp(np.arange(fine) + f, np.arange(len(beds)), beds) for f in fold])
    drift = gaussian_filter(rng.standard_normal(model.shape), (30, 15))
    model += 8.8 + 0.03 * drift / drift.std()
    reflectivity = np.tanh(np.gradient(model, axis=1) / 2)
    clean = convolve1d(reflectivity, ricker(30, INTERVAL_S / 4).values, mode="constant")[:, ::4]
    noise = convolve1d(rng.standard_normal(clean.shape), WAVELET.values)
    truth = gaussian_filter1d(model, 1.5)[:, ::4]
    return truth, clean + noise * 0.25 * clean.std() / noise.std(), gaussian_filter1d(truth, 10)


def _ours(data: FloatArray, start: FloatArray, damping: float, smoothing: float) -> FloatArray:
    method = ModelBased(DirectSolver(forward_operator(WAVELET, SAMPLES), damping, smoothing))
    everything = slice(None), slice(None)
    live = np.ones((1, len(data)), bool)
    return np.asarray(method.invert(data[None], start[None], live, everything)[0])


def _pylops(data: FloatArray, start: FloatArray, damping: float, smoothing: float) -> FloatArray:
    from pylops.avo.poststack import PoststackInversion

    model, _ = PoststackInversion(
        data.T,
        WAVELET.values / 2,
        m0=start.T,
        epsR=smoothing,
        damp=damping,
        iter_lim=PYLOPS_ITERATIONS,
    )
    return np.asarray(model.T)


def measure() -> list[Row]:
    truth, data, start = _section()

    def error(model: FloatArray) -> float:
        return float(np.sqrt(np.mean((model - truth[: len(model)]) ** 2)))

    def tuned(solve: Solver, *grid: tuple[float, ...]) -> Callable[[], None]:
        few = data[:TUNING_TRACES], start[:TUNING_TRACES]
        best = min(product(*grid), key=lambda weights: error(solve(*few, *weights)))
        chosen[solve] = best
        return lambda: results.update({solve: solve(data, start, *best)})

    chosen: dict[Solver, tuple[float, ...]] = {}
    results: dict[Solver, FloatArray] = {}
    ours, theirs = race(
        tuned(_ours, (1e-4, 3e-4, 1e-3, 3e-3), (1.0, 2.0, 4.0, 8.0)),
        tuned(_pylops, (0.0, 0.05, 0.15), (0.1, 0.2, 0.35, 0.6, 1.0)),
        rounds=3,
    )
    work = f"Post-stack inversion, {TRACES} x {SAMPLES}, against PyLops"
    weights = f"weights {chosen[_ours]} and {chosen[_pylops]}; the start has {error(start):.4f}"
    return [
        Row(work, ours, theirs, 1 / 20, note=f"{PYLOPS_ITERATIONS} iterations in PyLops"),
        Row(f"{work}: error", error(results[_ours]), error(results[_pylops]), 1.0, "ln Z", weights),
    ]
