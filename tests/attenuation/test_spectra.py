import numpy as np
import pytest

from analysis.attenuation import spectra
from analysis.attenuation.gather import Gather
from tests.attenuation.models import model_vsp


def flattened(planted):
    flat = planted.gather.cut(planted.time_s, -0.1, 0.15)
    height = np.abs(flat.traces).max(axis=1, keepdims=True)
    return Gather(flat.depth_m, flat.traces / height, flat.start_s, flat.interval_s)


@pytest.mark.parametrize("scale", [1.0, 1e-6, 350.0])
def test_worked_value_q_50_over_half_a_second(scale):
    frequency_hz = np.fft.rfftfreq(4000, 0.001)
    pulse = np.exp(-((frequency_hz / 70) ** 2) - 2j * np.pi * frequency_hz * 2)
    traces = np.fft.irfft([pulse, scale * pulse * np.exp(-np.pi * frequency_hz * 0.5 / 50)])
    flat = Gather(np.array([0.0, 1000]), traces, -2.0, 0.001)
    arrival = spectra.arrival_spectra(flat, -2.1, 2.1, 0.0)
    band = arrival.band(10, 80)
    ratio = np.log(arrival.amplitude[1] / arrival.amplitude[0])[band]
    line = spectra.fit_ratio(arrival.frequency_hz[band], ratio, np.ones(band.sum()))
    assert line.slope_per_hz == pytest.approx(-0.031416, abs=1e-6)
    assert line.intercept == pytest.approx(np.log(scale), abs=1e-4)


@pytest.mark.parametrize("wavelet", ["ricker", "vibrator", "gun"])
def test_ratio_and_centroid_both_recover_t_star(wavelet):
    planted = model_vsp([80, 20, 150, 50], wavelet=wavelet)
    arrival = spectra.arrival_spectra(flattened(planted), -0.09, 0.14, 0.3)
    expected_s = planted.t_star_s - planted.t_star_s[0]
    centroid_hz, shifted_s = spectra.centroid_decay(arrival, 10, 80)
    for found_s in (spectra.fit_decay(arrival, 10, 80).t_star_s, shifted_s):
        np.testing.assert_allclose(found_s - found_s[0], expected_s, atol=1e-4)
    assert (np.diff(centroid_hz) < 0).all()


def test_a_band_that_runs_into_the_noise_does_not_raise_q():
    planted = model_vsp(q=20, noise=0.02, peak_hz=25)
    decay = spectra.fit_decay(spectra.arrival_spectra(flattened(planted), -0.07, 0.1, 0.3), 5, 180)
    assert 1 / np.polyfit(planted.time_s, decay.t_star_s, 1)[0] == pytest.approx(20, rel=0.04)
