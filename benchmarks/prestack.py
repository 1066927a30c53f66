"""Simultaneous inversion against PyLops' regularised pre-stack inversion, each tuned."""

from collections.abc import Callable
from itertools import product

import numpy as np
from scipy.ndimage import convolve1d, gaussian_filter, gaussian_filter1d

from analysis.model.arrays import FloatArray
from analysis.rockphysics.avo import zoeppritz
from analysis.rockphysics.background import Background
from analysis.rockphysics.elastic import Elastic
from analysis.rockphysics.simultaneous import AngleOperator, SimultaneousSolver
from analysis.seismic.wavelets import ricker
from benchmarks.harness import Row, race

TRACES, SAMPLES, INTERVAL_S = 400, 500, 0.004
ANGLES_DEG = np.array([5.0, 12.0, 19.0, 26.0, 33.0])
TUNING_TRACES = 24
PYLOPS_ITERATIONS = 50
WAVELET = ricker(28, INTERVAL_S)
_FINE = 4

# From stacks (traces, angles, samples), a start (traces, 3, samples) and two weights to a model.
Solver = Callable[[FloatArray, FloatArray, float, float], FloatArray]


def _section(seed: int, traces: int) -> tuple[FloatArray, FloatArray]:
    """ln Zp, ln Zs and ln density of folded layers, and their noisy angle stacks.

    The stacks come from Zoeppritz's coefficients at a quarter of the interval: neither's operator.
    """
    rng, fine = np.random.default_rng(seed), _FINE * SAMPLES
    beds = np.repeat(rng.normal(size=(3, fine)), rng.integers(6, 40, fine), axis=1)
    fold = 120 + 70 * np.sin(np.arange(traces) / 170) + 20 * np.sin(np.arange(traces) / 47)
    along = np.arange(fine) + fold[:, None]
    layers = np.array([np.interp(along, np.arange(bed.size), bed) for bed in beds])
    drift = gaussian_filter(rng.standard_normal(layers.shape), (0, 30, 15))
    layers += 0.3 * drift / drift.std()
    vp = np.linspace(2700, 3600, fine) * np.exp(0.07 * layers[0])
    vs = (0.8 * vp - 850) * np.exp(0.05 * layers[1])
    rock = Elastic(vp, vs, 0.31 * vp**0.25 * np.exp(0.02 * layers[2]))
    steps = zoeppritz(rock[:, :-1], rock[:, 1:], ANGLES_DEG).swapaxes(0, 1)
    centred = (
        np.pad(steps, ((0, 0), (0, 0), (1, 0))) + np.pad(steps, ((0, 0), (0, 0), (0, 1)))
    ) / 2
    clean = convolve1d(centred, ricker(28, INTERVAL_S / _FINE).values, mode="constant")[
        ..., ::_FINE
    ]
    noise = convolve1d(rng.standard_normal(clean.shape), WAVELET.values)
    truth = gaussian_filter1d(np.log([rock.zp, rock.zs, rock.density]), 1.5)[..., ::_FINE]
    return truth.swapaxes(0, 1), clean + noise * 0.25 * clean.std() / noise.std()


def _ours(well: FloatArray) -> Solver:
    def solve(data: FloatArray, start: FloatArray, damping: float, smoothing: float) -> FloatArray:
        operator = AngleOperator(list(ANGLES_DEG[:, None]), [WAVELET] * ANGLES_DEG.size, SAMPLES)
        noise = damping * data.var() * np.eye(ANGLES_DEG.size)
        solver = SimultaneousSolver(
            operator, Background.fit([well], INTERVAL_S, 10), noise, smoothing
        )
        return np.asarray(
            solver.solve(data[None].astype(np.float32), start[None].astype(np.float32))[0]
        )

    return solve


def _pylops(data: FloatArray, start: FloatArray, damping: float, smoothing: float) -> FloatArray:
    from pylops.avo.prestack import PrestackInversion

    model = PrestackInversion(
        np.ascontiguousarray(data.T),
        ANGLES_DEG,
        WAVELET.values,
        m0=np.ascontiguousarray(start.T),
        linearization="fatti",
        vsvp=np.exp((start[:, 1] - start[:, 0]).mean(axis=0)),
        epsR=smoothing,
        damp=damping,
        iter_lim=PYLOPS_ITERATIONS,
    )
    return np.asarray(model.T)


def measure() -> list[Row]:
    truth, data = _section(0, TRACES)
    start = gaussian_filter1d(truth, 5)
    results: list[FloatArray] = [start, start]
    weights = []

    def error(model: FloatArray) -> FloatArray:
        return np.asarray(np.sqrt(np.mean((model - truth[: len(model)]) ** 2, axis=(0, 2))))

    def tuned(side: int, solve: Solver, *grid: tuple[float, ...]) -> Callable[[], None]:
        few = data[:TUNING_TRACES], start[:TUNING_TRACES]
        best = min(product(*grid), key=lambda pair: error(solve(*few, *pair))[:2].sum())
        weights.append(best)
        return lambda: results.__setitem__(side, solve(data, start, *best))

    # The trends come from a well in another earth of the same kind, not from this section.
    other_well = _section(1, 2)[0][0]
    ours, theirs = race(
        tuned(0, _ours(other_well), (0.01, 0.03, 0.1, 0.3), (1.0, 2.0, 4.0, 8.0)),
        tuned(1, _pylops, (0.0, 0.1, 0.3, 0.6), (0.03, 0.1, 0.3, 1.0)),
        rounds=3,
    )
    work = f"Pre-stack inversion, {TRACES} x {ANGLES_DEG.size} x {SAMPLES}, against PyLops"
    note = f"{PYLOPS_ITERATIONS} iterations in PyLops; weights {weights[0]} and {weights[1]}"
    errors = zip(("Zp", "Zs"), error(results[0]), error(results[1]), error(start), strict=False)
    return [
        Row(work, ours, theirs, 1 / 10, note=note),
        *(
            Row(f"{work}: error", float(a), float(b), 1.0, f"ln {name}", f"the start has {c:.4f}")
            for name, a, b, c in errors
        ),
    ]
