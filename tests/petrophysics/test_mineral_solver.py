import numpy as np
import pytest

from analysis.petrophysics import mineral_solver
from analysis.petrophysics.denoising import within_beds
from benchmarks.minerals import RESPONSES, SIGMAS, planted_logs, scipy_volumes


@pytest.mark.parametrize("noise", [1, 8])
def test_agrees_with_scipy_at_every_sample(noise):
    _, logs = planted_logs(120, noise)
    volumes = mineral_solver.solve(logs, RESPONSES, SIGMAS).volumes
    assert (volumes == 0).any(axis=1).mean() > 0.3
    np.testing.assert_allclose(volumes, scipy_volumes(logs), atol=1e-4)
    np.testing.assert_allclose(volumes.sum(axis=1), 1)


def test_trying_every_set_gives_what_swapping_does(monkeypatch):
    _, logs = planted_logs(200, 3)
    swapped = mineral_solver.solve(logs, RESPONSES, SIGMAS).volumes
    monkeypatch.setattr(mineral_solver, "_SWAP_ROUNDS", 0)
    np.testing.assert_allclose(mineral_solver.solve(logs, RESPONSES, SIGMAS).volumes, swapped)


def test_a_depth_is_solved_with_the_logs_it_has_or_left_empty():
    truth, logs = planted_logs(3, 0)
    logs[1, 2], logs[2, :2] = np.nan, np.nan
    solution = mineral_solver.solve(logs, RESPONSES, SIGMAS)
    np.testing.assert_allclose(solution.volumes[:2], truth[:2], atol=1e-7)
    assert solution.rebuilt[1, 2] == pytest.approx(truth[1] @ RESPONSES[2])
    assert np.isnan(solution.volumes[2]).all()


def test_uncertainty_is_the_scatter_that_noise_causes():
    responses, truth = RESPONSES[:, [0, 1, 3, 4]], np.array([0.3, 0.3, 0.2, 0.2])
    noisy = responses @ truth + SIGMAS * np.random.default_rng(0).normal(size=(4000, 5))
    scatter = mineral_solver.solve(noisy, responses, SIGMAS).volumes.std(axis=0)
    stated = mineral_solver.solve((responses @ truth)[None], responses, SIGMAS).uncertainty[0]
    np.testing.assert_allclose(stated, scatter, rtol=0.05)


def test_averaging_lowers_noise_and_keeps_a_boundary_and_a_gap():
    depth = np.arange(400) * 0.15
    clean = np.where(depth[:, None] < 30, [2.3, 30.0], [2.7, 130.0])
    sigmas = np.array([0.025, 10])
    logs = clean + 0.7 * sigmas * np.random.default_rng(1).normal(size=clean.shape)
    logs[50, 0] = np.nan
    error = (within_beds(depth, logs, sigmas, 1.0) - clean) / sigmas
    assert np.nanstd(error) < 0.35
    assert np.abs(error[197:203]).max() < 2
    assert np.argwhere(np.isnan(error)).tolist() == [[50, 0]]
