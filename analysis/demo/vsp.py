"""Zero-offset VSPs and checkshots, from a source at sea level."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analysis.demo.boreholes import Borehole
from analysis.demo.chance import stream
from analysis.demo.elastic import SEISMIC_HZ, dispersion_exponent
from analysis.model.arrays import FloatArray
from analysis.model.seismic import GatherAxis, Survey, Volume

LEVEL_SPACING_M = 15.0
FIRST_LEVEL_M = 90.0
INTERVAL_S = 0.001
SAMPLES = 1600
NOISE = 0.02
COUPLING_GAIN = 0.15
COUPLING_T_STAR_S = 5e-5
CHECKSHOT_SPACING_M = 30.0
_FFT_SAMPLES = 2048
_HIGHEST_HZ = 180.0
# Log samples in each reflecting layer: about 1.5 m.
_LAYER_SAMPLES = 10


@dataclass(frozen=True, eq=False)
class Vsp:
    """Traces of shape (levels, samples), and the truth at each level. Times are one-way.

    ``first_break_s`` is the peak of the direct arrival alone. ``travel_time_s`` is the phase time
    at the seismic frequency, as in the checkshots; dispersion sets the two slightly apart.
    """

    depth_m: FloatArray
    traces: FloatArray
    first_break_s: FloatArray
    travel_time_s: FloatArray
    t_star_s: FloatArray
    interval_s: float = INTERVAL_S

    @property
    def volume(self) -> Volume:
        """As the importer would store it."""
        one = np.array([1])
        survey = Survey(one, one, SAMPLES, 0.0, INTERVAL_S, np.ones((1, 1), bool), numbered=False)
        return Volume(survey, self.traces[None, None], gather=GatherAxis("depth_m", self.depth_m))


def source_spectrum(frequency_hz: FloatArray) -> FloatArray:
    """A correlated vibrator sweep: zero phase, from about 7 to 110 Hz."""
    return np.asarray(
        (1 - np.exp(-((frequency_hz / 7) ** 3))) * np.exp(-((frequency_hz / 110) ** 4))
    )


def record(hole: Borehole, noise_seed: int, attenuation: bool = True, noise: float = NOISE) -> Vsp:
    """The direct wave and every primary reflection from below, as a geophone records them.

    ``noise`` is the noise's RMS over the peak of the direct arrival, at each level.
    """
    frequency = np.fft.rfftfreq(_FFT_SAMPLES, INTERVAL_S)
    frequency = frequency[frequency <= _HIGHEST_HZ]
    depth_m = np.arange(FIRST_LEVEL_M, hole.depth_m[-1] - 5, LEVEL_SPACING_M)
    step_s = np.diff(hole.twt_s, prepend=0.0) / 2
    q = hole.q if attenuation else np.full_like(hole.q, np.inf)

    layers = hole.depth_m.size // _LAYER_SAMPLES

    def by_layer(values: FloatArray) -> FloatArray:
        return np.asarray(values[: layers * _LAYER_SAMPLES].reshape(layers, -1).mean(axis=1))

    impedance = np.exp(by_layer(np.log(hole.seismic.vp * hole.seismic.density)))
    reflection = np.diff(impedance) / (impedance[1:] + impedance[:-1])
    boundary_m = hole.depth_m[_LAYER_SAMPLES - 1 :: _LAYER_SAMPLES][: layers - 1]
    # Particle velocity passes a boundary as 1 - r going down and 1 + r coming up.
    down = np.cumprod(np.r_[1, 1 - reflection])
    up = np.cumprod(np.r_[1, 1 + reflection])
    layer = np.searchsorted(boundary_m, depth_m)

    def down_to(steps: FloatArray, to_m: FloatArray) -> FloatArray:
        return np.asarray(np.interp(to_m, hole.depth_m, np.cumsum(steps)))

    def exponent(to_m: FloatArray) -> FloatArray:
        """-i 2 pi f times the complex travel time to each depth, shape (depths, frequencies)."""
        rounded = q.round(3)
        values = np.unique(rounded)
        power = dispersion_exponent(values)[:, None]
        slowing = (np.maximum(frequency, 0.1) / SEISMIC_HZ) ** -power
        per_second = -2 * np.pi * frequency * slowing * (1j + np.tan(np.pi * power / 2))
        seconds = np.stack([down_to(step_s * (rounded == value), to_m) for value in values], 1)
        return np.asarray(seconds @ per_second)

    # A wavefront's radius grows as the integral of velocity over depth.
    radius = step_s * hole.seismic.vp**2 / hole.seismic.vp[0] / 1000
    level_km, boundary_km = down_to(radius, depth_m)[:, None], down_to(radius, boundary_m)
    below = np.arange(layers - 1) >= layer[:, None]
    strength = below * -reflection * down[:-1] * up[:-1] / up[layer, None]
    strength /= np.where(below, 2 * boundary_km - level_km, 1)
    to_level = exponent(depth_m)
    direct = source_spectrum(frequency) * np.exp(to_level) * down[layer, None] / level_km
    reflected = strength @ np.exp(2 * exponent(boundary_m))
    reflected *= source_spectrum(frequency) * np.exp(-to_level)

    rng = stream(noise_seed, "vsp", hole.plan.name)
    gain, tilt = rng.standard_normal((2, depth_m.size, 1))
    coupling = np.exp(COUPLING_GAIN * gain - np.pi * frequency * COUPLING_T_STAR_S * tilt)
    arrival = np.fft.irfft(direct * coupling, _FFT_SAMPLES)
    white = rng.standard_normal((2, *direct.shape))
    hiss = np.fft.irfft((white[0] + 1j * white[1]) * source_spectrum(frequency), _FFT_SAMPLES)
    hiss *= noise * arrival.max(axis=1, keepdims=True) / hiss.std()
    traces = arrival + np.fft.irfft(reflected * coupling, _FFT_SAMPLES) + hiss
    return Vsp(
        depth_m,
        (1000 * traces[:, :SAMPLES]).astype(np.float32),
        _peak_time(arrival),
        down_to(step_s, depth_m),
        down_to(step_s / q, depth_m),
    )


def _peak_time(traces: FloatArray) -> FloatArray:
    peak = traces.argmax(axis=1)
    before, at, after = (traces[np.arange(len(traces)), peak + shift] for shift in (-1, 0, 1))
    return np.asarray(INTERVAL_S * (peak + (before - after) / (2 * (before - 2 * at + after))))


def checkshots(hole: Borehole) -> pd.DataFrame:
    """Vertical times from sea level, rounded to 0.1 ms one-way."""
    md_m = np.arange(FIRST_LEVEL_M, hole.depth_m[-1], CHECKSHOT_SPACING_M)
    return pd.DataFrame(
        {
            "md_m": md_m,
            "tvdss_m": np.interp(md_m, hole.depth_m, hole.tvdss_m).round(2),
            "twt_s": 2 * (np.interp(md_m, hole.depth_m, hole.twt_s) / 2).round(4),
        }
    )
