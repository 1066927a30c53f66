from dataclasses import replace

import numpy as np
import pytest

from analysis.attenuation.picking import pick, snap
from tests.attenuation.models import model_vsp


def error_ms(picks, planted):
    return 1000 * np.abs(picks.time_s - planted.time_s).max()


@pytest.mark.parametrize("interval_s", [0.0005, 0.002, 0.004])
@pytest.mark.parametrize("wavelet", ["ricker", "vibrator"])
def test_picks_are_finer_than_a_sample(interval_s, wavelet):
    planted = model_vsp(dispersion=False, interval_s=interval_s, wavelet=wavelet)
    assert error_ms(pick(planted.gather), planted) < 0.05


@pytest.mark.parametrize(("sign", "event"), [(1, "peak"), (-1, "trough")])
def test_polarity_is_detected_in_noise(sign, event):
    planted = model_vsp(noise=0.08, dispersion=False)
    picks = pick(replace(planted.gather, traces=sign * planted.gather.traces))
    assert picks.event == event
    assert (picks.sign == sign).all()
    assert error_ms(picks, planted) < 1


@pytest.mark.parametrize("rows", [[0, 17, 40], slice(50, None)])
def test_reversed_traces_are_recognised(rows):
    planted = model_vsp(noise=0.02, dispersion=False)
    wiring = np.ones(len(planted.time_s))
    wiring[rows] = -1
    picks = pick(replace(planted.gather, traces=planted.gather.traces * wiring[:, None]))
    np.testing.assert_array_equal(picks.sign, wiring)
    assert error_ms(picks, planted) < 0.3


def test_a_stronger_tube_wave_and_noise_bursts_are_passed_over():
    planted = model_vsp(noise=0.01, dispersion=False)
    gather = planted.gather
    delay_s = gather.depth_m / 1450 + 0.02 - planted.time_s
    tube = model_vsp(dispersion=False).gather.cut(-delay_s, 0, gather.time_s[-1]).traces
    traces = gather.traces + np.linspace(1, 10, len(tube))[:, None] * tube
    traces[[9, 44]] += 3 * np.roll(gather.traces[[9, 44]], -60, axis=1)
    assert error_ms(pick(replace(gather, traces=traces)), planted) < 0.3


def test_one_lobe_of_a_ringing_pulse_is_followed_down():
    planted = model_vsp(q=25, wavelet="gun", noise=0.02)
    for event in ("peak", "trough"):
        picks = pick(planted.gather, event)
        assert picks.event == event
        assert np.abs(np.diff(picks.time_s - planted.time_s)).max() < 0.0015


def test_a_level_of_noise_matches_its_neighbours_poorly():
    gather = model_vsp(noise=0.02).gather
    gather.traces[30] = np.random.default_rng(0).normal(size=gather.traces.shape[1])
    match = pick(gather).match
    assert match[30] < 0.8 < np.delete(match, 30).min()


def test_a_click_snaps_to_the_nearest_lobe():
    planted = model_vsp(q=np.inf)
    arrival_s = planted.time_s[10]
    assert snap(planted.gather, 10, arrival_s + 0.005, 1) == pytest.approx(arrival_s, abs=1e-4)
    # The side lobes of a Ricker wavelet lie sqrt(1.5) / (pi f) from its peak.
    trough_s = arrival_s + 1.5**0.5 / (np.pi * 40)
    assert snap(planted.gather, 10, arrival_s + 0.005, -1) == pytest.approx(trough_s, abs=3e-4)
