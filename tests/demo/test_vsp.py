import numpy as np
import pytest

from analysis.model.errors import UserError


def t_star(recording, upper, lower):
    """From the slope of the log spectral ratio of two direct arrivals."""
    frequency, spectra = np.fft.rfftfreq(1024, recording.interval_s), []
    for level in (upper, lower):
        time_s = recording.interval_s * np.arange(recording.traces.shape[1])
        window = np.exp(-(((time_s - recording.first_break_s[level]) / 0.15) ** 8))
        spectra.append(np.abs(np.fft.rfft((recording.traces[level] * window)[:1024])))
    band = (frequency >= 15) & (frequency <= 80)
    return -np.polyfit(frequency[band], np.log(spectra[1] / spectra[0])[band], 1)[0] / np.pi


@pytest.fixture(scope="module")
def well(demo_field):
    return demo_field.well("DEMO-1")


def test_spectra_lose_what_q_says_and_nothing_without_it(well):
    lossy, lossless = well.vsp(noise=0), well.vsp(noise=0, attenuation=False)
    upper, lower = np.searchsorted(lossy.depth_m, [300, 2000])
    planted = lossy.t_star_s[lower] - lossy.t_star_s[upper]
    assert planted > 0.01
    assert t_star(lossy, upper, lower) == pytest.approx(planted, rel=0.15)
    assert abs(t_star(lossless, upper, lower)) < 0.15 * planted
    assert not lossless.t_star_s.any()


def test_dispersion_moves_the_peak_off_the_travel_time(well):
    lossy, lossless = well.vsp(), well.vsp(attenuation=False)
    np.testing.assert_allclose(lossless.first_break_s, lossless.travel_time_s, atol=5e-5)
    assert 5e-4 < np.abs(lossy.first_break_s - lossy.travel_time_s).max() < 5e-3


def test_noise_is_two_percent_of_the_direct_arrival(well):
    clean, noisy = well.vsp(noise=0), well.vsp()
    assert set(np.diff(noisy.depth_m)) == {15}
    share = (noisy.traces - clean.traces).std(axis=1) / clean.traces.max(axis=1)
    assert np.median(share) == pytest.approx(0.02, rel=0.1)
    assert np.array_equal(noisy.traces, well.vsp().traces)
    assert not np.allclose(noisy.traces, well.vsp(noise_seed=99).traces)


def test_the_base_of_the_dolomite_reflects_upward(well):
    recording = well.vsp(noise=0, attenuation=False)
    reflector_m = well.zones["Seal Shale"].top_m
    twt_s = np.interp(reflector_m, well.truth["depth_m"], well.truth["twt_s"])
    above = np.flatnonzero((recording.depth_m > 500) & (recording.depth_m < 1000))
    samples = np.rint((twt_s - recording.travel_time_s[above]) / recording.interval_s).astype(int)
    share = recording.traces[above, samples] / recording.traces[above].max(axis=1)
    # Impedance falls there, which a geophone records with the direct arrival's sign.
    assert share.min() > 0.01
    assert share.max() < 0.3


def test_a_deviated_well_has_no_zero_offset_vsp(demo_field):
    with pytest.raises(UserError, match="deviated"):
        demo_field.well("DEMO-7").vsp()
