import numpy as np
import pytest
from bruges.filters import wavelets as reference

from analysis.model.errors import UserError
from analysis.seismic import synthetic, wavelets
from tests.seismic.planted import pulse

RNG = np.random.default_rng(3)


def test_ricker_agrees_with_bruges():
    ours = wavelets.ricker(25, 0.002)
    assert ours.values == pytest.approx(reference.ricker(0.128, 0.002, 25)[0])
    assert ours.peak_hz == pytest.approx(25, abs=0.5)


def test_ormsby_has_a_trapezoid_spectrum():
    frequency, amplitude = wavelets.ormsby((10, 20, 50, 70), 0.002, 0.5).spectrum()
    wanted = np.interp(frequency, (10, 20, 50, 70), (0, 1, 1, 0))
    assert amplitude / amplitude.max() == pytest.approx(wanted, abs=0.05)
    with pytest.raises(UserError, match="increasing"):
        wavelets.ormsby((10, 5, 50, 70), 0.002)


def test_the_statistical_wavelet_of_white_reflectivity_is_the_zero_phase_source():
    traces = np.array([np.convolve(r, pulse(0.004, 70)) for r in RNG.normal(size=(60, 400))])
    found = wavelets.statistical(traces, 0.004, 0.2)
    assert found.values == pytest.approx(pulse(0.004), abs=0.04)
    assert wavelets.best_ricker_hz(found) == pytest.approx(30, abs=1)
    assert found.rotated(70).values == pytest.approx(pulse(0.004, 70), abs=0.04)


def test_minimum_phase_recovers_a_dipole_from_its_reverse():
    found = wavelets.minimum_phase(wavelets.Wavelet(np.array([0, 0, 0.5, 1, 0, 0, 0.0]), 0.004))
    middle = len(found.values) // 2
    assert found.values[middle - 1 : middle + 3] == pytest.approx([0, 1, 0.5, 0], abs=0.01)


def test_least_squares_recovers_phase_and_scale_from_several_wells():
    source = 7 * pulse(0.004, -40)
    pairs = [(r, np.convolve(r, source, "same")) for r in RNG.normal(size=(3, 150))]
    found = wavelets.least_squares(pairs, 0.004, 0.2)
    assert found.values == pytest.approx(source, abs=0.15)
    assert found.phase_deg == pytest.approx(-40, abs=1)


def test_a_step_in_impedance_reflects_with_its_coefficient():
    log = np.log(np.r_[np.full(40, 5000.0), np.sqrt(5000 * 6000), np.full(50, 6000.0)])
    wavelet = wavelets.ricker(15, 0.002)
    trace = synthetic.forward_operator(wavelet, len(log)) @ log
    assert trace.argmax() == 40
    assert trace.max() == pytest.approx(1000 / 11000, rel=0.01)
    assert synthetic.convolve(synthetic.reflectivity(log), wavelet) == pytest.approx(trace)
