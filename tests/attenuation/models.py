"""Small VSPs with a planted answer, written straight from the constant-Q transfer function."""

from dataclasses import dataclass

import numpy as np
import segyio

from analysis.attenuation.gather import Gather
from analysis.model.dataset import Draft
from analysis.model.seismic import GatherAxis, Survey, Volume
from analysis.model.well import WellHeader
from analysis.store.adding import add

EDGES_M = np.array([400.0, 700, 1000, 1300, 1600])
VELOCITY_M_S = np.array([2200.0, 2600, 3100, 2800])


@dataclass
class Planted:
    gather: Gather
    time_s: np.ndarray
    t_star_s: np.ndarray


def travel_time(depth_m, per_layer=1.0):
    """The integral of ``per_layer / velocity`` from the surface; the outer layers carry on."""
    knots_m = np.array([0.0, *EDGES_M[1:-1], 9000])
    total = np.append(0, np.cumsum(np.diff(knots_m) / VELOCITY_M_S * per_layer))
    return np.interp(depth_m, knots_m, total)


def source_spectrum(frequency_hz, wavelet, peak_hz):
    ricker = (frequency_hz / peak_hz) ** 2 * np.exp(-((frequency_hz / peak_hz) ** 2))
    if wavelet == "ricker":
        return ricker
    if wavelet == "vibrator":
        return np.interp(frequency_hz, [6, 12, 85, 100], [0, 1, 1, 0])
    # A causal, ringing pulse like an air gun's.
    s = 1j * frequency_hz / peak_hz
    return s / (s**2 + 0.9 * s + 1) / (1 + s / 3) ** 3


def model_vsp(
    q=50.0,
    noise=0.0,
    reflectivity=0.0,
    dispersion=True,
    wavelet="ricker",
    peak_hz=40.0,
    interval_s=0.002,
    depth_m=None,
    offset_m=0.0,
    seed=0,
):
    """``q`` is one value or one a layer. ``noise`` is a share of each direct arrival's height."""
    random = np.random.default_rng(seed)
    depth_m = np.arange(400.0, 1601, 15) if depth_m is None else depth_m
    inverse_q = 1 / np.broadcast_to(q, 4)
    samples = round(1.2 / interval_s)
    f = np.fft.rfftfreq(4 * samples, interval_s)
    loss = np.pi * f - 2j * f * np.log(f.clip(1e-3) / peak_hz) * dispersion

    def wave(time_s, t_star_s):
        return np.exp(-2j * np.pi * f * time_s[:, None] - loss * t_star_s[:, None])

    slant = np.hypot(depth_m, offset_m) / depth_m
    time_s, t_star_s = travel_time(depth_m) * slant, travel_time(depth_m, inverse_q) * slant
    spectra = wave(time_s, t_star_s)
    if reflectivity:
        beds_m = random.uniform(400, 2000, 30)
        echoes = wave(2 * travel_time(beds_m), 2 * travel_time(beds_m, inverse_q))
        below = (beds_m > depth_m[:, None]) * random.normal(0, reflectivity, 30)
        spectra += below @ echoes * wave(-time_s, -t_star_s)
    spectra *= source_spectrum(f, wavelet, peak_hz)
    traces = np.fft.irfft(spectra)[:, :samples] / depth_m[:, None]
    height = np.abs(traces).max(axis=1, keepdims=True)
    traces += noise * height * random.normal(size=traces.shape)
    return Planted(Gather(depth_m, traces, 0.0, interval_s), time_s, t_star_s)


def write_segy(path, traces, headers, interval_s=0.002, system=1, text=""):
    """``headers`` gives one value, or one a trace, by first byte."""
    spec = segyio.spec()
    spec.format, spec.tracecount = 5, len(traces)
    spec.samples = 1000 * interval_s * np.arange(traces.shape[1])
    with segyio.create(path, spec) as file:
        file.text[0] = segyio.tools.create_text_header({1: text})
        file.bin[segyio.BinField.MeasurementSystem] = system
        for number, trace in enumerate(traces):
            file.trace[number] = trace.astype(np.float32)
            file.header[number] = {
                byte: round(float(np.broadcast_to(values, len(traces))[number]))
                for byte, values in headers.items()
            }
    return path


def add_vsp(project, gather, well="W", **meta):
    one, samples = np.ones(1, int), gather.traces.shape[1]
    survey = Survey(one, one, samples, gather.start_s, gather.interval_s, np.ones((1, 1), bool))
    traces = gather.traces.astype(np.float32)[None, None]
    volume = Volume(survey, traces, gather=GatherAxis("depth_m", gather.depth_m))
    add(project, [Draft("vsp", "vsp", volume, WellHeader(name=well, kb_m=0), meta=meta)], "Test")
    return project.well(well)
