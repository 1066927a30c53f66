"""A crossplot of a million samples, painted and lassoed, against a plain Scattergl of them all."""

import json
import re
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from dash import Input, Output, html

from benchmarks import pages, synthetic
from benchmarks.harness import Row
from tests.browser.driving import Dashboard, chromium, serving

WELLS, ROWS, ROUNDS = 20, 50_000, 1
# Each is new to the server, which would not draw a picture twice.
COLOURS = ("GR", "DT", "PEF")
VIEW = {"crossplots.mode": "n-d", "crossplots.scope": "all", "crossplots.colour": "GR"}
_PIXELS = """(points) => {
    const plot = document.querySelector(".js-plotly-plot"), {xaxis, yaxis} = plot._fullLayout;
    const {left, top} = plot.getBoundingClientRect();
    return points.map(([x, y]) =>
        [left + xaxis._offset + xaxis.d2p(x), top + yaxis._offset + yaxis.d2p(y)]);
}"""


def _lasso(window: Dashboard, number: int) -> None:
    """Only the time after the button is released is counted, which favours the plain page."""
    left = 0.1 + 0.01 * number
    corners = [(left, 2.45), (left + 0.06, 2.45), (left + 0.06, 2.6), (left, 2.6)]
    first, *rest = window.page.evaluate(_PIXELS, corners)
    window.page.mouse.move(*first)
    window.page.mouse.down()
    for pixel in rest:
        window.page.mouse.move(*pixel)
    window.page.mouse.up()


def _exact(window: Dashboard, samples: pd.DataFrame) -> bool:
    """Whether the page's count is that of a separate test, by half-planes, on every sample."""
    polygon = json.loads(window.view["crossplots.lasso"])
    x, y = np.array(polygon["x"]), np.array(polygon["y"])
    sides = np.array(
        [
            (x1 - x0) * (samples["RHOB"] - y0) - (y1 - y0) * (samples["NPHI"] - x0)
            for x0, y0, x1, y1 in zip(x, y, np.roll(x, -1), np.roll(y, -1), strict=True)
            if (x0, y0) != (x1, y1)
        ]
    )
    within, touching = (
        (np.abs(np.sign(sides).sum(axis=0)) == len(sides)).sum(),
        (np.abs(sides) < 1e-12).any(axis=0).sum(),
    )
    found = re.search(r"([\d,]+) selected", window.text("plot"))
    return bool(found and abs(int(found[1].replace(",", "")) - within) <= touching)


def measure() -> list[Row]:
    samples = pd.concat([synthetic.logs(ROWS, seed) for seed in range(WELLS)], ignore_index=True)

    def every_sample(clicks: int) -> Any:
        marker = {"color": samples[COLOURS[clicks]], "size": 3}
        points = go.Scattergl(x=samples["NPHI"], y=samples["RHOB"], mode="markers", marker=marker)
        return go.Figure(points, {"dragmode": "lasso"})

    app = pages.plain_app(every_sample)
    app.layout.children.append(html.Output(id="count"))
    count = app.callback(Output("count", "children"), Input("graph", "selectedData"))
    count(lambda selected: len(selected["points"]) if selected else 0)

    def recolour(number: int) -> None:
        ours.field("Colour by").click()
        ours.page.get_by_role("option", name=re.compile(f"^{COLOURS[number + 1]} ")).click()

    with tempfile.TemporaryDirectory() as folder:
        project = synthetic.wells_project(Path(folder), WELLS, ROWS)
        with (
            serving(project.path) as address,
            chromium() as browser,
            pages.plain_window(browser, app) as plain,
        ):
            ours = Dashboard(browser, address, pages.WINDOW).open(VIEW, tab="crossplots")
            paint = pages.click_to_paint((ours, recolour), pages.next_plain(plain), rounds=ROUNDS)
            lasso = pages.click_to_paint(
                (ours, lambda number: _lasso(ours, number)),
                (plain, lambda number: _lasso(plain, number)),
                rounds=ROUNDS,
                answer="#count",
            )
            note = "exact on all samples" if _exact(ours, samples) else "NOT EXACT"
    return [
        Row("Crossplot of 1,000,000 samples, paint", paint[0], paint[1], 0.2),
        Row("Crossplot of 1,000,000 samples, lasso", lasso[0], lasso[1], 0.2, note=note),
    ]
