import numpy as np
import pytest

from analysis.seismic.direct_solver import DirectSolver
from analysis.seismic.inversion import ModelBased, SparseSpike
from analysis.seismic.starting_model import ControlLog, StartingModel, stack_horizons
from analysis.seismic.synthetic import forward_operator
from analysis.seismic.wavelets import ricker

ALL = slice(None), slice(None)


def test_the_direct_solver_equals_dense_least_squares():
    rng = np.random.default_rng(0)
    operator, residual = rng.normal(size=(9, 6)), rng.normal(size=(3, 4, 9))
    a = 0.05 * np.linalg.norm(operator, 2) ** 2
    down, across = np.diff(np.eye(3), axis=0), np.diff(np.eye(4), axis=0)
    gradient = np.vstack([np.kron(down, np.eye(4)), np.kron(np.eye(3), across)])
    system = np.vstack(
        [
            np.kron(np.eye(12), operator),
            a**0.5 * np.eye(72),
            a**0.5 * 1.5 * np.kron(gradient, np.eye(6)),
        ]
    )
    wanted = np.linalg.lstsq(system, np.r_[residual.ravel(), np.zeros(len(system) - 108)])[0]
    assert DirectSolver(operator, 0.05, 1.5).solve(residual).ravel() == pytest.approx(
        wanted, abs=1e-5
    )


def test_missing_traces_do_not_dim_their_neighbours():
    solver = DirectSolver(forward_operator(ricker(30, 0.004), 60), 0.05, 3.0)
    residual = np.tile(np.random.default_rng(1).normal(size=60), (7, 9, 1))
    live = np.ones((7, 9), bool)
    live[2:5, 3:] = False
    holed = solver.solve(residual * live[..., None], live)
    assert holed[live] == pytest.approx(solver.solve(residual)[live], abs=1e-3)


def test_sparse_spike_recovers_blocks_better_than_the_smooth_solution():
    truth = np.repeat([8.5, 8.8, 8.6, 8.9, 8.7], 30)
    start = np.convolve(np.pad(truth, 15, mode="edge"), np.hanning(31) / 15, "valid")[None, None]
    solver = DirectSolver(forward_operator(ricker(25, 0.004), 150), 0.002)
    problem = solver.forward(truth[None, None]), start, np.ones((1, 1), bool), ALL
    blocky, smooth = (
        SparseSpike(solver, 0.05, 2.0).invert(*problem),
        ModelBased(solver).invert(*problem),
    )
    assert np.abs(blocky - truth).mean() < 0.6 * np.abs(smooth - truth).mean()


def test_the_starting_model_follows_horizons_and_weighs_near_wells_more():
    times = np.arange(250) * 0.004
    top = np.linspace(0.3, 0.4, 11)[None]
    base = top + np.linspace(0.2, 0.4, 11)

    def layer(column, height):
        share = ((times - top[0, column]) / (base - top)[0, column]).clip(0, 1)
        return height * np.sin(np.pi * share) ** 2

    zeros = np.zeros(250, int)
    logs = [ControlLog(layer(0, 1.0), zeros, zeros), ControlLog(layer(10, 2.0), zeros, zeros + 10)]
    model = StartingModel.build(logs, times, stack_horizons([base, top], (1, 11))).block(*ALL)[0]
    assert model[5] == pytest.approx(layer(5, 1.5), abs=0.03)
    assert model[2] == pytest.approx(layer(2, (1 / 4 + 2 / 64) / (1 / 4 + 1 / 64)), abs=0.03)
