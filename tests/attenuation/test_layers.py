import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.signal import lfilter

from analysis.attenuation import layers
from analysis.attenuation.quality import judge
from tests.attenuation.models import EDGES_M, travel_time

DEPTH_M = np.arange(400.0, 1601, 15)
INVERSE_Q = 1 / np.array([80, 20, 150, 50])


def profile(noise_s=0.0, inverse_q=INVERSE_Q):
    t_star_s = travel_time(DEPTH_M, inverse_q) + noise_s
    return layers.Profile(DEPTH_M, travel_time(DEPTH_M), t_star_s, np.full(DEPTH_M.size, 2e-4))


def test_exact_data_gives_exact_layers_and_their_time_weighted_mean():
    fit = layers.fit_layers(profile(), EDGES_M)
    np.testing.assert_allclose(fit.inverse_q, INVERSE_Q)
    ends_m = EDGES_M[[0, -1]]
    expected = np.ptp(travel_time(ends_m, INVERSE_Q)) / np.ptp(travel_time(ends_m))
    assert fit.mean()[0] == pytest.approx(expected)


@pytest.mark.parametrize("correlation", [0.0, 0.5])
def test_95_percent_intervals_hold_the_truth_that_often(correlation):
    """The true scatter is twice the stated error, so it must be learnt from the residuals."""
    random, held = np.random.default_rng(0), []
    for _ in range(300):
        noise_s = lfilter([4e-4], [1, -correlation], random.normal(size=DEPTH_M.size))
        fit = layers.fit_layers(profile(noise_s), EDGES_M)
        margin = fit.coverage_factor * np.sqrt(np.diag(fit.covariance))
        held.append(np.abs(fit.inverse_q - INVERSE_Q) < margin)
    assert 0.92 < np.mean(held) < 0.98


def test_breaks_are_found_where_q_changes_and_nowhere_else():
    noise_s = np.random.default_rng(1).normal(0, 5e-5, DEPTH_M.size)
    np.testing.assert_allclose(layers.find_breaks(profile(noise_s), 100), EDGES_M[1:-1], atol=31)
    assert layers.find_breaks(profile(4 * noise_s, 0.02), 100).size == 0


def test_a_bad_level_is_an_outlier_and_a_change_of_slope_is_not():
    spike_s = np.where(np.arange(DEPTH_M.size) == 33, 0.003, 0.0)
    assert np.flatnonzero(layers.outliers(profile(spike_s))).tolist() == [33]


@given(st.floats(-2, 2), st.floats(0, 1), st.floats(1.96, 12.8))
def test_no_huge_or_negative_q_is_ever_shown(inverse_q, error, factor):
    estimate = judge(inverse_q, error, coverage_factor=factor)
    if estimate.resolved:
        assert 3 <= estimate.q <= 500
        assert 0 < estimate.q_low <= estimate.q <= estimate.q_high <= 5.01 * estimate.q
    else:
        assert np.isnan([estimate.q, estimate.q_low, estimate.q_high]).all()


@pytest.mark.parametrize(
    ("inverse_q", "error", "words"),
    [(-0.02, 0.001, "negative slope"), (1e-5, 1e-7, "over 500"), (0.05, 0.2, "too noisy")],
)
def test_unresolved_says_why(inverse_q, error, words):
    assert words in judge(inverse_q, error).reason
