"""The mineral solver against SciPy's constrained solver called at each depth."""

import numpy as np
from scipy.optimize import minimize

from analysis.model.arrays import FloatArray
from analysis.petrophysics import mineral_solver
from analysis.petrophysics.assemblages import responses_of
from analysis.petrophysics.endpoints import FLUIDS, MINERALS
from benchmarks.harness import Row, race

DEPTHS = 2000
COMPONENTS = ("quartz", "calcite", "dolomite", "clay", "fresh")
RESPONSES = responses_of(COMPONENTS, {**MINERALS, "fresh": FLUIDS["fresh"]})[:5]
SIGMAS = np.array([0.025, 0.02, 6.0, 0.6, 10.0])


def planted_logs(depths: int, noise: float) -> tuple[FloatArray, FloatArray]:
    """Volumes, many of them near zero, and their logs with noise in units of ``SIGMAS``."""
    random = np.random.default_rng(0)
    volumes = random.dirichlet(np.full(len(COMPONENTS), 0.5), depths)
    return volumes, volumes @ RESPONSES.T + noise * SIGMAS * random.normal(size=(depths, 5))


def scipy_volumes(logs: FloatArray) -> FloatArray:
    """SLSQP with exact gradients, on a cost scaled to suit it."""
    count, scale = len(COMPONENTS), 30 * SIGMAS
    matrix, ones = RESPONSES / scale[:, None], np.ones(count)
    total = {"type": "eq", "fun": lambda volumes: volumes.sum() - 1, "jac": lambda volumes: ones}

    def cost(volumes: FloatArray, readings: FloatArray) -> tuple[float, FloatArray]:
        residual = matrix @ volumes - readings
        return float(residual @ residual), 2 * matrix.T @ residual

    settings = {"jac": True, "bounds": [(0, 1)] * count, "constraints": total, "tol": 1e-12}
    return np.array([minimize(cost, ones / count, (row,), **settings).x for row in logs / scale])


def measure() -> list[Row]:
    _, logs = planted_logs(DEPTHS, 1.0)
    ours, theirs = race(
        lambda: mineral_solver.solve(logs, RESPONSES, SIGMAS), lambda: scipy_volumes(logs), rounds=3
    )
    apart = np.abs(mineral_solver.solve(logs, RESPONSES, SIGMAS).volumes - scipy_volumes(logs))
    work = f"Mineral solver with uncertainty, {DEPTHS} depths, against SLSQP in a loop"
    return [Row(work, ours, theirs, 1 / 20, note=f"volumes differ by at most {apart.max():.0e}")]
