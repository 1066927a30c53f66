"""Stepping to the next 2000 x 1500 section, click to paint, against a plain Dash heatmap."""

import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import plotly.graph_objects as go

from analysis.model.arrays import FloatArray
from analysis.model.dataset import Draft
from analysis.model.seismic import Survey, Volume
from analysis.seismic.attributes import compute
from analysis.store.adding import add
from analysis.store.project import Project
from benchmarks.harness import Row
from benchmarks.pages import WINDOW, click_to_paint, next_plain, plain_app, plain_window
from tests.browser.driving import Dashboard, chromium, serving

SHAPE = (16, 2000, 1500)


def _cube() -> FloatArray:
    """Band-limited noise with no likeness from trace to trace: harder to compress than seismic."""
    noise = np.random.default_rng(0).standard_normal(SHAPE[1:], np.float32)
    section = compute("bandpass-25-30-35-40", noise, 0.004) + 0.1 * noise
    return np.stack([np.roll(section, 7 * line, axis=1) for line in range(SHAPE[0])])


def measure() -> list[Row]:
    cube = _cube()
    live = np.ones(SHAPE[:2], bool)
    y_m, x_m = 25.0 * np.indices(SHAPE[:2])
    lines = [1 + np.arange(count) for count in SHAPE[:2]]
    survey = Survey(lines[0], lines[1], SHAPE[2], 0.0, 0.004, live, x_m, y_m)

    def heatmap(line: int) -> Any:
        picture = go.Heatmap(z=cube[line].T, colorscale="RdBu", zmin=-1, zmax=1)
        return go.Figure(picture, {"yaxis": {"autorange": "reversed"}})

    with tempfile.TemporaryDirectory() as folder:
        project = Project(Path(folder), create=True)
        add(project, [Draft("seismic", "stack", Volume(survey, cube))], "Benchmark")
        with (
            serving(folder) as address,
            chromium() as browser,
            plain_window(browser, plain_app(heatmap)) as plain,
        ):
            ours = Dashboard(browser, address, WINDOW).open({"line.inline": "1"}, tab="sections")
            step = ours, lambda number: ours.page.click("[data-key=ArrowRight]")
            mine, theirs = click_to_paint(step, next_plain(plain), rounds=5)
    note = f"The plain heatmap sends {plain.largest_reply / 1e6:.1f} MB"
    return [
        Row("Next section, 2000 x 1500, click to paint", mine, theirs, 0.2),
        Row("Next section, largest reply against 1 MB", ours.largest_reply / 1e6, 1, 1, "MB", note),
    ]
