import numpy as np
import pytest
from scipy.signal import hilbert

from analysis.model.errors import UserError
from analysis.seismic.attributes import (
    ATTRIBUTES,
    Tuning,
    characteristic_frequencies,
    compute,
    compute_many,
)

DT = 0.004
TIME = np.arange(501) * DT
MIDDLE = slice(100, 400)


def tone(hertz, amplitude=1.0):
    return amplitude * np.cos(2 * np.pi * hertz * TIME)


def ricker(centre_s, hertz=25):
    squared = (np.pi * hertz * (TIME - centre_s)) ** 2
    return (1 - 2 * squared) * np.exp(-squared)


@pytest.fixture(scope="module")
def section():
    random = np.random.default_rng(1)
    return random.normal(size=(37, 60)) @ np.array(
        [ricker(t) for t in random.uniform(0.2, 1.8, 60)]
    )


def test_envelope_quadrature_and_phase_agree_with_scipy(section):
    found = compute_many(["envelope", "quadrature", "phase", "cosine-phase"], section, DT)
    analytic = hilbert(section)
    np.testing.assert_allclose(found["envelope"], np.abs(analytic), atol=1e-3)
    np.testing.assert_allclose(found["quadrature"], analytic.imag, atol=1e-3)
    strong = np.abs(analytic) > 0.05
    error = np.angle(np.exp(1j * np.radians(found["phase"])) / analytic, deg=True)
    assert np.abs(error[strong]).max() < 0.1
    np.testing.assert_allclose(
        found["cosine-phase"][strong], np.cos(np.angle(analytic))[strong], atol=1e-3
    )


def test_the_end_of_a_trace_does_not_wrap_onto_its_start():
    trace = ricker(TIME[-1])
    assert np.abs(hilbert(trace))[:5].max() > 0.3
    for name in ("envelope", "bandpass-15-20-25-30", "spectral"):
        assert np.abs(compute(name, trace, DT)[:50]).max() < 0.005


@pytest.mark.parametrize("hertz", [12, 33, 60])
@pytest.mark.parametrize("name", ["frequency", "average-frequency", "dominant-frequency"])
def test_frequencies_recover_a_tone(name, hertz):
    np.testing.assert_allclose(compute(name, tone(hertz), DT)[MIDDLE], hertz, rtol=0.02)


def test_instantaneous_frequency_follows_a_sweep():
    sweep = np.cos(2 * np.pi * (10 * TIME + 10 * TIME**2))
    np.testing.assert_allclose(
        compute("frequency", sweep, DT)[MIDDLE], 10 + 20 * TIME[MIDDLE], atol=0.3
    )


def test_dominant_is_the_stronger_tone_and_average_lies_between():
    trace = tone(20, 2) + tone(60)
    np.testing.assert_allclose(compute("dominant-frequency", trace, DT)[MIDDLE], 20, atol=0.3)
    np.testing.assert_allclose(compute("average-frequency", trace, DT)[MIDDLE], 28, atol=0.3)


W = 2 * np.pi * 25


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("amplitude", tone(25, 3)),
        ("weighted-cosine-phase", tone(25, 3)),
        ("weighted-frequency", 75 + 0 * TIME),
        ("sweetness", 0.6 + 0 * TIME),
        ("derivative", -3 * W * np.sin(W * TIME)),
        ("second-derivative", -(W**2) * tone(25, 3)),
    ],
)
def test_closed_forms_on_a_tone(name, expected):
    found = compute(name, tone(25, 3), DT)
    np.testing.assert_allclose(found[MIDDLE], expected[MIDDLE], atol=0.01 * np.abs(expected).max())


def test_weighted_phase_rms_and_integrals():
    assert compute("weighted-phase", tone(25, 3), DT)[252] == pytest.approx(3 * 72, rel=0.01)
    long = Tuning(window_ms=400)
    np.testing.assert_allclose(compute("rms", tone(25, 3), DT, long)[MIDDLE], 3 / 2**0.5, rtol=0.01)
    integral = compute("integrated", tone(10), DT)[MIDDLE] * 2 * np.pi * 10
    np.testing.assert_allclose(integral, np.sin(2 * np.pi * 10 * TIME[MIDDLE]), atol=0.03)
    spike = -1.0 * (np.arange(501) == 250)
    step = compute("integrated-absolute", spike, DT)
    assert step[251] - step[249] == pytest.approx(DT * 49 / 51, rel=0.01)


def test_envelope_derivatives():
    bell, offset = np.exp(-(((TIME - 1) / 0.2) ** 2)), (TIME - 1) / 0.2
    first = compute("envelope-derivative", bell * tone(30), DT)
    second = compute("envelope-second-derivative", bell * tone(30), DT)
    np.testing.assert_allclose(first, -10 * offset * bell, atol=0.02)
    np.testing.assert_allclose(second, 25 * (4 * offset**2 - 2) * bell, atol=0.2)


def test_apparent_polarity_holds_each_reflections_sign_and_strength():
    found = compute("apparent-polarity", 2 * ricker(0.6) - 3 * ricker(1.2), DT)
    np.testing.assert_allclose(found[143:158], 2, atol=0.01)
    np.testing.assert_allclose(found[293:308], -3, atol=0.01)


@pytest.mark.parametrize("low", [5, 15, 25, 35, 45, 55])
def test_band_passes_are_trapezoids(low):
    name = f"bandpass-{low}-{low + 5}-{low + 10}-{low + 15}"
    for offset, gain in [(-2.5, 0), (2.5, 0.5), (7.5, 1), (12.5, 0.5), (20, 0)]:
        found = compute(name, tone(low + offset), DT)
        np.testing.assert_allclose(found[MIDDLE], tone(low + offset, gain)[MIDDLE], atol=0.02)


def test_spectral_amplitude_separates_tones():
    trace = tone(15, 2) + tone(50, 5)
    for hertz, amplitude in [(15, 2), (50, 5)]:
        found = compute("spectral", trace, DT, Tuning(frequency_hz=hertz))
        np.testing.assert_allclose(found[MIDDLE], amplitude, rtol=0.01)
    assert characteristic_frequencies(tone(15) + tone(30) + tone(50), DT) == (15, 30, 50)
    with pytest.raises(UserError, match="125 Hz"):
        compute("spectral", trace, DT, Tuning(frequency_hz=130))


def test_semblance_marks_a_fault_and_passes_over_dead_neighbours():
    cube = np.tile(tone(25), (4, 8, 1))
    cube[:, 5:] *= -1
    cube[1, 1] = 0
    expected = np.tile([1, 1, 1, 1, 1 / 9, 1 / 9, 1, 1], (4, 1))
    expected[1, 1] = 0
    np.testing.assert_allclose(compute("semblance", cube, DT)[..., 250], expected, atol=1e-5)


@pytest.mark.parametrize("name", ATTRIBUTES)
def test_dead_traces_stay_dead_and_missing_samples_missing(name, section):
    traces = section[:5].copy()
    traces[1], traces[3, 40:45] = 0, np.nan
    found = compute(name, traces, DT)
    assert found.dtype == np.float32
    assert not found[1].any()
    np.testing.assert_array_equal(np.isfinite(found), np.isfinite(traces))
    assert np.isfinite(compute(name, np.array([[1.0], [2e19]]), DT)).all()


def test_hertz_need_a_time_axis(section):
    with pytest.raises(UserError, match="needs a time axis"):
        compute("frequency", section, 5.0, domain="depth")
    in_depth = compute("rms", section, 5.0, Tuning(window_ms=50), "depth")
    np.testing.assert_array_equal(in_depth, compute("rms", section, DT, Tuning(window_ms=40)))


def test_frequency_drop_marks_where_the_frequency_falls():
    time_s = DT * np.arange(600)
    trace = np.sin(2 * np.pi * np.where(np.arange(600) < 300, 40, 25) * time_s)
    drop = compute("frequency-drop", trace, DT)
    assert drop[300] == pytest.approx(15, abs=0.5)
    np.testing.assert_allclose(drop[[140, 460]], 0, atol=0.5)
