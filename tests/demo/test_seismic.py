import numpy as np
import pytest
from bruges.reflection import zoeppritz_rpp

from analysis.demo import interpretation, layout, reflection
from analysis.demo.elastic import Elastic


def trace_at(survey, x_m, y_m):
    distance = np.hypot(survey.x_m - x_m, survey.y_m - y_m)
    return np.unravel_index(distance.argmin(), distance.shape)


@pytest.fixture(scope="module")
def recorded(demo_field):
    return reflection.with_noise(demo_field.noiseless_seismic, demo_field.seed)


@pytest.mark.parametrize("angle", [0, 12, 33, 45])
def test_zoeppritz_agrees_with_bruges_before_and_past_the_critical_angle(angle):
    upper = np.array([[3000, 3200, 5900], [1500, 1650, 3200], [2.4, 2.45, 2.95]])
    lower = np.array([[5900, 2800, 3100], [3200, 1800, 1600], [2.95, 2.05, 2.45]])
    expected = [zoeppritz_rpp(*a, *b, angle).real for a, b in zip(upper.T, lower.T, strict=True)]
    found = reflection.zoeppritz(Elastic(*upper), Elastic(*lower), angle)
    np.testing.assert_allclose(found, np.ravel(expected), atol=1e-9)


def test_noise_is_a_quarter_of_the_signal_and_in_its_band(demo_field, recorded):
    clean = demo_field.noiseless_seismic
    far = recorded.gathers[:, :, -1], clean.gathers[:, :, -1]
    for noisy, signal in ((recorded.stack, clean.stack), far):
        assert (noisy - signal).std() / signal.std() == pytest.approx(0.25, rel=0.01)
        power = np.abs(np.fft.rfft((noisy - signal)[::10])) ** 2
        frequency = np.fft.rfftfreq(layout.SAMPLES, layout.INTERVAL_S)
        assert power[..., (frequency > 5) & (frequency < 70)].sum() > 0.98 * power.sum()


def test_wells_and_horizons_agree_on_the_time_of_every_top(demo_field):
    # Not exactly: the wells also meet the fine layering within each bed.
    half_sample = layout.INTERVAL_S / 2
    for well in demo_field.wells:
        for name, zone in list(well.zones.items())[1:]:
            top = well.truth.iloc[np.searchsorted(well.truth["depth_m"], zone.top_m)]
            trace = trace_at(demo_field.survey, top["x_m"], top["y_m"])
            assert top["twt_s"] == pytest.approx(demo_field.horizons[name][trace], abs=half_sample)


def test_a_synthetic_from_the_well_matches_the_stack_in_time_and_size(demo_field):
    well, time_s = demo_field.well("DEMO-4"), demo_field.survey.z
    impedance = np.log(well.hole.seismic.vp * well.hole.seismic.density)
    lags_s = layout.INTERVAL_S * (np.arange(demo_field.wavelet.size) - demo_field.wavelet.size // 2)
    synthetic = [
        np.interp(t - well.hole.twt_s[1:], lags_s, demo_field.wavelet, 0, 0)
        @ np.diff(impedance)
        / 2
        for t in time_s[50:350]
    ]
    trace = demo_field.noiseless_seismic.stack[
        trace_at(demo_field.survey, well.header.x_m, well.header.y_m)
    ][50:350]
    assert np.corrcoef(synthetic, trace)[0, 1] > 0.97
    assert np.std(synthetic) == pytest.approx(trace.std(), rel=0.15)


def test_true_volumes_hold_what_the_wells_met(demo_field):
    well = demo_field.well("DEMO-2")
    trace = trace_at(demo_field.survey, well.header.x_m, well.header.y_m)
    sample = np.rint(well.truth["twt_s"] / layout.INTERVAL_S).astype(int)
    for name in ("ZP", "TOC"):
        logged = well.truth[name].groupby(sample).mean()
        assert np.corrcoef(logged, demo_field.volume(name)[trace][logged.index])[0, 1] > 0.98
    types = well.truth["SHALE_TYPE"].groupby(sample).median()
    assert np.mean(types == demo_field.volume("SHALE_TYPE")[trace][types.index]) > 0.95


def test_reflections_below_the_gas_lose_their_high_frequencies(demo_field, recorded):
    def mean_frequency(traces):
        amplitude = np.abs(np.fft.rfft(traces[:, 200:400] * np.hanning(200))).mean(axis=0)
        return np.average(np.fft.rfftfreq(200, layout.INTERVAL_S), weights=amplitude**2)

    cloud = demo_field.gas_cloud
    below, beside = recorded.stack[cloud > 0.9], recorded.stack[cloud < 0.1]
    assert mean_frequency(below) < mean_frequency(beside) - 5


def test_picks_follow_the_tops_and_leave_a_gap_at_the_fault(demo_field, recorded):
    for name, picked in interpretation.picked_horizons(demo_field, recorded.stack).items():
        true = demo_field.horizons[name]
        assert 0.0003 < np.nanmedian(np.abs(picked - true)) < 0.008
        assert 0 < np.isnan(picked).mean() < 0.02
        assert np.abs(true[:, 2:] - true[:, :-2]).max() > 0.02
