"""A small layered earth with exact angle stacks, for the tests of the inversion."""

import numpy as np
from scipy.ndimage import gaussian_filter1d

from analysis.rockphysics.avo import zoeppritz
from analysis.rockphysics.elastic import Elastic
from analysis.seismic.resampling import low_pass
from analysis.seismic.wavelets import ricker

INTERVAL_S = 0.004
FINE = 4


def earth(samples=180, seed=0):
    """Vp, Vs and density at four times the seismic sampling."""
    beds = gaussian_filter1d(np.random.default_rng(seed).normal(size=(3, samples * FINE)), 5)
    beds /= beds.std(axis=1, keepdims=True)
    vp = np.linspace(2600, 3600, samples * FINE) * np.exp(0.06 * beds[0])
    vs = (0.8 * vp - 850) * np.exp(0.06 * beds[1])
    return Elastic(vp, vs, 0.31 * vp**0.25 * np.exp(0.015 * beds[2]))


def logarithms(rock):
    return np.log([rock.zp, rock.zs, rock.density])[:, ::FINE]


def smoothed(model):
    return np.array([low_pass(row, INTERVAL_S, 10) for row in model])


def peak_hz(angle):
    return 32 - angle / 5


def gather(rock, angles):
    """Zoeppritz's coefficients under a Ricker wavelet that loses frequency with angle."""
    series = zoeppritz(rock[:-1], rock[1:], np.asarray(angles, float))
    fine = INTERVAL_S / FINE
    lag = fine * (np.arange(0, rock.vp.size, FINE)[:, None] - np.arange(rock.vp.size - 1) - 0.5)
    phases = [(np.pi * peak_hz(angle) * lag) ** 2 for angle in angles]
    return np.array([((1 - 2 * a) * np.exp(-a)) @ r for a, r in zip(phases, series, strict=True)])


def wavelets(angles):
    return [ricker(peak_hz(angle), INTERVAL_S) for angle in angles]
