"""Stepping to the next 2000 x 1500 section, click to paint, against a plain Dash heatmap."""

import itertools
import statistics
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import plotly.graph_objects as go
import waitress
from dash import Dash, Input, Output, dcc, html

from analysis.model.arrays import FloatArray
from analysis.model.dataset import Draft
from analysis.model.seismic import Survey, Volume
from analysis.seismic.attributes import compute
from analysis.store.adding import add
from analysis.store.project import Project
from benchmarks.harness import Row
from tests.browser.driving import Dashboard, chromium, serving

SHAPE = (16, 2000, 1500)
STEPS = 5
WINDOW = (1920, 1080)
# Seconds from a click until the plot is redrawn, its pictures decoded and a frame shown.
CLICK_TO_PAINT = """async ([button, selector]) => {
    const plot = document.querySelector(selector), start = performance.now();
    const drawn = new Promise(done => plot.once("plotly_afterplot", done));
    document.querySelector(button).click();
    await drawn;
    await Promise.all([...plot.querySelectorAll("image")].map(image => image.decode()));
    await new Promise(done => requestAnimationFrame(() => setTimeout(done)));
    return (performance.now() - start) / 1000;
}"""


def _cube() -> FloatArray:
    """Band-limited noise with no likeness from trace to trace: harder to compress than seismic."""
    noise = np.random.default_rng(0).standard_normal(SHAPE[1:], np.float32)
    section = compute("bandpass-25-30-35-40", noise, 0.004) + 0.1 * noise
    return np.stack([np.roll(section, 7 * line, axis=1) for line in range(SHAPE[0])])


@contextmanager
def _plain_page(cube: FloatArray) -> Iterator[str]:
    app = Dash(__name__, include_assets_files=False)
    graph = dcc.Graph(id="graph", style={"height": "90vh"}, config={"showSendToCloud": False})
    app.layout = html.Div([html.Button("Next", id="next", n_clicks=0), graph])

    @app.callback(Output("graph", "figure"), Input("next", "n_clicks"))
    def show(line: int) -> Any:
        heatmap = go.Heatmap(z=cube[line].T, colorscale="RdBu", zmin=-1, zmax=1)
        return go.Figure(heatmap, {"yaxis": {"autorange": "reversed"}})

    server = waitress.create_server(app.server, host="127.0.0.1", port=0)
    threading.Thread(target=server.run, daemon=True).start()
    try:
        yield f"http://127.0.0.1:{server.effective_port}/"
    finally:
        server.close()


def measure() -> list[Row]:
    cube = _cube()
    live = np.ones(SHAPE[:2], bool)
    y_m, x_m = 25.0 * np.indices(SHAPE[:2])
    lines = [1 + np.arange(count) for count in SHAPE[:2]]
    survey = Survey(lines[0], lines[1], SHAPE[2], 0.0, 0.004, live, x_m, y_m)
    with tempfile.TemporaryDirectory() as folder:
        project = Project(Path(folder), create=True)
        add(project, [Draft("seismic", "stack", Volume(survey, cube))], "Benchmark")
        with serving(folder) as address, _plain_page(cube) as plain_address, chromium() as browser:
            ours = Dashboard(browser, address, WINDOW).open({"line.inline": "1"}, tab="sections")
            plain = Dashboard(browser, plain_address, WINDOW)
            plain.page.goto(plain_address)
            plain.page.wait_for_selector("#graph image")
            steps = (
                (ours, ["[data-key=ArrowRight]", "[data-area=section] .js-plotly-plot"]),
                (plain, ["#next", "#graph .js-plotly-plot"]),
            )
            seconds = []
            for _, (window, targets) in itertools.product(range(STEPS), steps):
                seconds.append(window.page.evaluate(CLICK_TO_PAINT, targets))
                window.page.wait_for_timeout(300)
    mine, theirs = (statistics.median(seconds[first::2]) for first in (0, 1))
    note = f"The plain heatmap sends {plain.largest_reply / 1e6:.1f} MB"
    return [
        Row("Next section, 2000 x 1500, click to paint", mine, theirs, 0.2),
        Row("Next section, largest reply against 1 MB", ours.largest_reply / 1e6, 1, 1, "MB", note),
    ]
