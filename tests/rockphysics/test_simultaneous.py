import numpy as np
import pytest

from analysis.rockphysics.background import Background
from analysis.rockphysics.simultaneous import AngleOperator, SimultaneousSolver, noise_covariance
from tests.rockphysics import layered

ANGLES = [4.0, 14.0, 24.0, 34.0]
ROCK = layered.earth()
TRUTH = layered.logarithms(ROCK)
START = layered.smoothed(TRUTH)
CLEAN = layered.gather(ROCK, ANGLES)


def solver_for(angles=ANGLES, noise=0.1, smoothing=0.0):
    wavelets = layered.wavelets(angles)
    operator = AngleOperator([np.array([a]) for a in angles], wavelets, TRUTH.shape[1])
    other_well = layered.logarithms(layered.earth(seed=1))
    background = Background.fit([other_well], layered.INTERVAL_S, 10)
    data = layered.gather(ROCK, angles)
    misfit = noise * data.std() * np.random.default_rng(0).normal(size=data.shape)
    covariance = noise_covariance(misfit, data, wavelets)
    return SimultaneousSolver(operator, background, covariance, smoothing)


def block(trace, rows=1, columns=1):
    return np.tile(trace, (rows, columns, 1, 1)).astype(np.float32)


def error(model, samples=slice(None)):
    """Of Zp, Zs and density, as a share of the starting model's."""
    misses = [np.mean((m - TRUTH)[..., samples] ** 2, axis=-1) for m in (model, START)]
    return np.sqrt(misses[0] / misses[1]).reshape(-1, 3).mean(axis=0)


def test_the_operator_gives_nearly_what_zoeppritz_does():
    modelled = solver_for().operator.forward(TRUTH)
    assert (modelled - CLEAN)[:, 10:-10].std() < 0.05 * CLEAN.std()


def test_both_impedances_are_recovered_from_exact_reflections():
    zp, zs, _ = error(solver_for(noise=0.03).solve(block(CLEAN), block(START)))
    assert zp < 0.25
    assert zs < 0.35


def test_a_trace_cut_short_is_still_right_at_its_ends():
    solver = solver_for(noise=0.03)
    inside = np.s_[:, 40:140]
    short = AngleOperator(solver.operator.angles_deg, layered.wavelets(ANGLES), 100)
    background = Background.fit([TRUTH], layered.INTERVAL_S, 10)
    noise = np.eye(4) * (0.1 * CLEAN.std()) ** 2
    found = SimultaneousSolver(short, background, noise).solve(
        block(CLEAN[inside]), block(START[inside])
    )
    ends = np.r_[:12, -12:0]
    left = (found[0, 0] - TRUTH[inside])[:2, ends].std()
    assert left < 0.5 * (START - TRUTH)[inside][:2, ends].std()


def test_a_mute_is_not_taken_for_a_change_with_angle():
    muted = CLEAN.copy()
    muted[3, :90] = 0
    faint = np.where(muted == 0, 1e-9, muted)
    solver, top = solver_for(noise=0.03), slice(0, 90)
    known, unknown = (error(solver.solve(block(d), block(START)), top)[1] for d in (muted, faint))
    assert known < min(0.45, 0.6 * unknown)


def test_smoothing_averages_noise_away():
    noisy = block(CLEAN, 7, 9)
    noisy += 0.6 * CLEAN.std() * np.random.default_rng(3).normal(size=noisy.shape)
    alone, together = (
        error(solver_for(noise=0.25, smoothing=length).solve(noisy, block(START, 7, 9)))
        for length in (0, 3)
    )
    assert (together[:2] < 0.9 * alone[:2]).all()


def test_missing_traces_do_not_dim_their_neighbours():
    holed, solver = block(CLEAN, 5, 6), solver_for(smoothing=2)
    whole = solver.solve(holed, block(START, 5, 6))
    holed[1:3, 2:5] = 0
    np.testing.assert_allclose(solver.solve(holed, block(START, 5, 6))[3], whole[3], atol=1e-4)


def test_only_wide_angles_resolve_density():
    narrow, wide = (solver_for(a, noise=0.01).resolution for a in ([3, 12, 22], [5, 20, 35, 50]))
    assert narrow["zp"] > 0.9
    assert narrow["density"] < 0.1 < 0.4 < wide["density"]


def test_planted_trends_are_found_or_can_be_given():
    zp = TRUTH[0]
    logs = [np.array([zp, 1.3 * zp - 3.4, 0.2 * zp - 0.9])]
    found = Background.fit(logs, 0.004, 10)
    lines = found.zs_slope, found.zs_intercept, found.density_slope, found.density_intercept
    assert lines == pytest.approx((1.3, -3.4, 0.2, -0.9))
    assert Background.fit(logs, 0.004, 10, zs_slope=1.0).zs_slope == 1.0
