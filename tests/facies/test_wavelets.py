import numpy as np
import pytest
import pywt

from analysis.facies import wavelets

WORKED = np.array([4.0, 6, 10, 12, 8, 6, 5, 5])


@pytest.mark.parametrize(
    ("band", "expected"),
    [
        ("A1", [5, 5, 11, 11, 7, 7, 5, 5]),
        ("A2", [8, 8, 8, 8, 6, 6, 6, 6]),
        ("D1", [-1, 1, -1, 1, 1, -1, 0, 0]),
        ("raw", WORKED),
    ],
)
def test_the_worked_haar_bands(band, expected):
    np.testing.assert_allclose(wavelets.rebuild(WORKED, "haar", band), expected, atol=1e-12)


@pytest.mark.parametrize("name", ["db4", "sym5", "coif2", "bior2.4", "rbio3.5"])
def test_bands_are_pywavelets_multiresolution_and_sum_to_the_log(name):
    log = np.random.default_rng(0).standard_normal(301).cumsum()
    bands = [wavelets.rebuild(log, name, band) for band in ("A2", "D2", "D1")]
    np.testing.assert_allclose(sum(bands), log, atol=1e-8)
    theirs = pywt.mra(log, name, 2, transform="dwt", mode="symmetric")
    np.testing.assert_allclose(bands, theirs, atol=1e-8)


def test_nothing_crosses_a_gap_or_a_jump_in_depth():
    depth = np.concatenate([np.arange(41.0), 500 + np.arange(3.0)])
    log = np.array([10.0] * 19 + [np.nan] + [50.0] * 21 + [90.0] * 3)
    np.testing.assert_allclose(wavelets.band_of_log(depth, log, "db4", "A2"), log)


def test_a_sine_puts_its_energy_in_its_own_octave():
    sine = np.sin(2 * np.pi * 0.09 * np.arange(1000))  # Between 1/16 and 1/8 of a cycle: D3.
    energy = wavelets.fourier_energy(sine)
    assert energy.sum() == pytest.approx(np.sum((sine - sine.mean()) ** 2))
    assert energy[2] / energy.sum() > 0.99
    scores = wavelets.match_scores([sine])
    assert scores["dmey"] > 0.98 > 0.8 > scores["haar"]


def test_every_family_is_tried_and_a_flat_log_has_no_best():
    assert {name.rstrip("0123456789.") for name in wavelets.CANDIDATES} == set(wavelets.FAMILIES)
    assert wavelets.match_scores([np.ones(500), np.arange(5.0)]) == {}
