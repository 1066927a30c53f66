"""A small earth with known impedance, its seismic and wells, made without the code under test."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy.ndimage import convolve1d, gaussian_filter1d
from scipy.signal import hilbert

from analysis.model.dataset import Draft
from analysis.model.well import WellHeader
from analysis.store.adding import add
from tests.builders import add_curves, add_table, make_volume

INTERVAL_S = 0.004
SAMPLES = 180
FINE = 8
VELOCITY = 2500.0
KB_M = 20.0
PLACES = {"A": (2, 3), "B": (9, 13), "C": (3, 12), "D": (8, 4)}


def pulse(interval_s, phase_deg=0.0):
    a = (np.pi * 30 * np.arange(-0.1, 0.1001, interval_s)) ** 2
    return (hilbert((1 - 2 * a) * np.exp(-a)) * np.exp(1j * np.radians(phase_deg))).real


@dataclass
class Earth:
    """Velocity is constant, so that depth is time; density carries the layers."""

    density: np.ndarray
    horizon_s: np.ndarray
    seismic: np.ndarray

    @property
    def impedance(self):
        return gaussian_filter1d(self.density, 4)[..., ::FINE] * VELOCITY


def make_earth(seed=0, shape=(12, 16), noise=0.1, phase_deg=0.0, delay_s=0.0):
    rng = np.random.default_rng(seed)
    fine_s = np.arange(SAMPLES * FINE) * INTERVAL_S / FINE
    edges = np.cumsum(rng.uniform(0.006, 0.024, 120)) - 0.2
    beds = rng.uniform(2.15, 2.45, 121)
    marker = np.searchsorted(edges, 0.35)
    beds[marker - 1 : marker + 3] = 2.0, 2.0, 2.65, 2.65
    rows, columns = np.indices(shape)
    dip = 0.001 * rows + 0.0015 * columns
    layer = np.searchsorted(edges, fine_s - dip[..., None])
    density = beds[layer] + 0.002 * (columns - rows)[..., None] * rng.normal(size=121)[layer]
    contrast = np.tanh(np.gradient(np.log(density), axis=-1) / 2)
    contrast = np.roll(contrast, round(delay_s / fine_s[1]), axis=-1)
    clean = 1e4 * convolve1d(contrast, pulse(fine_s[1], phase_deg))[..., ::FINE]
    hiss = convolve1d(rng.standard_normal(clean.shape), pulse(INTERVAL_S))
    return Earth(density, edges[marker] + dip, clean + hiss * noise * clean.std() / hiss.std())


def well_logs(earth, row, column):
    md = np.arange(100.0, 820.0, 0.5)
    twt = 2 * (md - KB_M) / VELOCITY
    return md, twt, earth.density[row, column, np.rint(twt / INTERVAL_S * FINE).astype(int)]


def add_well(project, earth, name, place=None, located=True, checkshots=True, **more):
    """``more`` maps a curve's name to a function of its density log."""
    row, column = place or PLACES[name]
    md, twt, density = well_logs(earth, row, column)
    curves = {"DT": np.full(md.size, 304800 / VELOCITY), "RHOB": density}
    curves |= {key: make(density) for key, make in more.items()}
    where = {"x_m": 500_000 + 25.0 * column, "y_m": 6_000_000 + 25.0 * row} if located else {}
    header = WellHeader(name=name, kb_m=KB_M, ground_m=0.0, **where)
    add(
        project,
        [Draft("tops", "tops", pd.DataFrame({"name": ["Top"], "top_m": [400.0]}), header)],
        "",
    )
    if checkshots:
        add_table(project, name, "checkshots", md_m=md[::200], twt_s=twt[::200])
    return add_curves(project, name, md, **{k: v for k, v in curves.items() if v is not None})


def add_field(project, earth, wells="ABCD", live=None, **curves):
    volume = make_volume(earth.seismic)
    if live is not None:
        volume = replace(
            volume, survey=replace(volume.survey, live=live), data=volume.data * live[..., None]
        )
    add(project, [Draft("seismic", "stack", volume)], "Test data")
    add_horizon(project, "Marker", earth.horizon_s)
    for name in wells:
        add_well(project, earth, name, **curves)
    return project


def add_horizon(project, name, surface_s):
    rows, columns = np.indices(surface_s.shape).reshape(2, -1)
    add_table(
        project,
        None,
        "horizon",
        name,
        inline=100 + rows,
        crossline=200 + columns,
        z=surface_s.ravel(),
    )
