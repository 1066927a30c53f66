"""A survey of any size with missing traces, and its wells and horizon, for timing only."""

import math
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.ndimage import convolve1d

from analysis.io import segy
from analysis.model.arrays import FloatArray, IntArray
from analysis.model.dataset import Column, Draft
from analysis.model.families import FAMILIES
from analysis.model.seismic import Survey, Volume
from analysis.model.well import WellHeader
from analysis.store.adding import add
from analysis.store.compute import Output
from analysis.store.project import Project

SAMPLES = 1000
INTERVAL_S = 0.002
# Layers are laid out this many times finer than the seismic.
FINE = 4
RELIEF_SAMPLES = 40
VELOCITY_M_S = 2500.0
BIN_M = 25.0
LIVE_SHARE = 0.94
# Each well's place, as shares of the survey's sides.
PLACES = ((0.3, 0.3), (0.25, 0.8), (0.5, 0.55), (0.8, 0.2), (0.85, 0.75))


def _ricker(interval_s: float) -> FloatArray:
    squared = (np.pi * 30 * np.arange(-0.06, 0.0601, interval_s)) ** 2
    return np.asarray((1 - 2 * squared) * np.exp(-squared))


class LargeSurvey:
    """Folded layers of constant velocity. A corner, a lake and one trace in 50 are missing."""

    def __init__(self, gigabytes: float) -> None:
        random = np.random.default_rng(0)
        self.side = round(math.sqrt(gigabytes * 1e9 / (240 + 4 * SAMPLES) / LIVE_SHARE))
        rows, columns = np.indices((self.side, self.side))
        down, across = rows / self.side, columns / self.side
        live = (down + across > 0.2) & (np.hypot(down - 0.6, across - 0.85) > 0.08)
        live &= random.random(live.shape) > 0.02
        self.places = [(int(a * self.side), int(b * self.side)) for a, b in PLACES]
        live[tuple(np.transpose(self.places))] = True
        lines = 1 + np.arange(self.side)
        x_m, y_m = 500_000 + BIN_M * columns, 6_000_000 + BIN_M * rows
        self.survey = Survey(lines, lines, SAMPLES, 0.0, INTERVAL_S, live, x_m, y_m)
        fold = (1 + np.sin(rows / 70) * np.cos(columns / 90)) / 2
        self.lifts: IntArray = np.rint(FINE * RELIEF_SAMPLES * fold).astype(int)

        fine = np.arange(FINE * (SAMPLES + RELIEF_SAMPLES + 1))
        edges = np.cumsum(random.integers(3 * FINE, 12 * FINE, SAMPLES))
        self.density = random.uniform(2.1, 2.6, SAMPLES)[np.searchsorted(edges, fine)]
        clean = convolve1d(np.gradient(np.log(self.density)) / 2, _ricker(INTERVAL_S / FINE))
        lifted = np.arange(FINE * RELIEF_SAMPLES + 1)[:, None] + FINE * np.arange(SAMPLES)
        self.traces = (clean / clean.std())[lifted].astype(np.float32)
        noise = convolve1d(random.standard_normal((4096, SAMPLES)), _ricker(INTERVAL_S))
        self.noise = (0.25 * noise / noise.std()).astype(np.float32)
        self.noise_of = random.integers(len(noise), size=live.shape)

    def write(self, path: Path) -> None:
        def block(rows: slice, columns: slice) -> list[FloatArray]:
            at = rows, columns
            return [self.traces[self.lifts[at]] + self.noise[self.noise_of[at]]]

        segy.write(Volume(self.survey, Output(self.survey.shape, block, 0)), path)

    def add_wells_and_horizon(self, project: Project) -> None:
        rows, columns = np.indices(self.lifts.shape).reshape(2, -1)
        times_s = INTERVAL_S * (SAMPLES / 2 - self.lifts.ravel() / FINE)
        picks = pd.DataFrame({"inline": 1 + rows, "crossline": 1 + columns, "z": times_s})
        drafts = [Draft("horizon", "Marker", picks)]
        curves = tuple(
            Column(name=n, family=n, unit=FAMILIES[n].unit) for n in ("DT", "RHOB", "TOC")
        )
        fine = np.arange(FINE * 50, FINE * (SAMPLES - 50))
        twt_s = fine * INTERVAL_S / FINE
        depth_m = twt_s * VELOCITY_M_S / 2
        for number, (row, column) in enumerate(self.places):
            where = {"x_m": 500_000 + BIN_M * column, "y_m": 6_000_000 + BIN_M * row}
            header = WellHeader.model_validate({"name": f"W-{number + 1}", "kb_m": 0.0, **where})
            density = self.density[fine + self.lifts[row, column]]
            logs = {"DT": 304800 / VELOCITY_M_S, "RHOB": density, "TOC": 12 * (2.75 - density)}
            shots = pd.DataFrame({"md_m": depth_m[::200], "twt_s": twt_s[::200]})
            drafts += [
                Draft("logs", "logs", pd.DataFrame({"depth_m": depth_m, **logs}), header, curves),
                Draft("checkshots", "checkshots", shots, header),
            ]
        add(project, drafts, "Benchmark")
