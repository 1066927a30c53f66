"""Envelope against SciPy, and a time slice from a stored cube against segyio."""

import itertools
import tempfile
from pathlib import Path

import numpy as np
import segyio
from scipy.signal import hilbert

from analysis.io import segy
from analysis.model.seismic import Survey, Volume
from analysis.seismic.attributes import compute
from analysis.store.adding import add
from analysis.store.project import Project
from benchmarks.harness import Row, race

CUBE = (350, 350, 1000)  # 519 MB as SEG-Y


def envelope() -> Row:
    section = np.random.default_rng(0).standard_normal((2000, 1501), np.float32)
    ours, baseline = race(
        lambda: compute("envelope", section, 0.004), lambda: np.abs(hilbert(section)), rounds=11
    )
    return Row("Envelope, 2000 x 1501", ours, baseline, 0.5, note="Both float32, on one thread")


def time_slice() -> Row:
    inlines, crosslines, samples = CUBE
    line = np.random.default_rng(0).standard_normal((crosslines, samples), np.float32)
    live = np.ones((inlines, crosslines), bool)
    survey = Survey(1 + np.arange(inlines), 1 + np.arange(crosslines), samples, 0.0, 0.004, live)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "cube.sgy"
        segy.write(Volume(survey, np.broadcast_to(line, CUBE)), path)
        project = Project(Path(folder) / "project", create=True)
        stored = project.volume(add(project, segy.read(path), "Benchmark")[0])
        mine, theirs = itertools.count(5, 97), itertools.count(5, 97)
        with segyio.open(path) as file:
            np.testing.assert_array_equal(
                stored.read(slice(None), slice(None), 1), file.depth_slice[1]
            )
            ours, baseline = race(
                lambda: stored.read(slice(None), slice(None), next(mine)),
                lambda: file.depth_slice[next(theirs)],
                rounds=9,
            )
    note = "Another slice each time; both from the page cache"
    return Row("Time slice from a 500 MB cube", ours, baseline, 0.25, note=note)


def measure() -> list[Row]:
    return [envelope(), time_slice()]
