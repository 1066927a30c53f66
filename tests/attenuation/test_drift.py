import numpy as np
import pytest

from analysis.attenuation import drift


def test_worked_value_q_50_over_100_ms():
    assert 100 / 50 * drift.drift_per_t_star(43, 12_000) == pytest.approx(3.585, abs=5e-4)


def test_worked_value_the_anchor_is_interpolated_to_the_top_of_the_log():
    shot_m, shot_s = np.array([2812.3, 2827.9]), np.array([0.76070, 0.7638])
    log_m = np.arange(2819.0, 2840, 0.1)
    matching_us_ft = np.full(log_m.size, 304_800 * 0.0031 / 15.6)
    found = drift.measure_drift(log_m, matching_us_ft, shot_m, shot_s)
    assert 1000 * found.anchor_s == pytest.approx(762.03, abs=0.005)
    # Anchoring on the checkshot above would have invented 1.3 ms.
    assert found.drift_s == pytest.approx([0], abs=1e-9)


def test_a_gap_in_the_sonic_adds_no_drift_whatever_lies_in_it():
    log_m, shot_m = np.arange(1000.0, 2000.1, 0.5), np.arange(1000.0, 2001, 50)
    slowness = np.where((log_m > 1410) & (log_m < 1490), np.nan, 100.0)
    shot_s = 1.02 * shot_m * 100 / 304_800 + 0.01 * (shot_m > 1450)
    found = drift.measure_drift(log_m, slowness, shot_m, shot_s)
    assert found.skipped_m == 100
    np.testing.assert_allclose(found.drift_s, 0.02 * found.sonic_s, atol=1e-12)


def test_the_corner_of_a_trapezoid_spectrum():
    frequency_hz = np.fft.rfftfreq(125, 0.004)
    white = np.fft.rfft(np.random.default_rng(0).normal(size=(200, 125)))
    traces = np.fft.irfft(white * np.interp(frequency_hz, [4, 10, 38, 48], [0, 1, 1, 0]), 125)
    corner_hz = drift.corner_frequency_hz(*drift.seismic_spectrum(traces, 0.004))
    assert corner_hz == pytest.approx(43, abs=1.5)
