"""Switching wells: against a plain Dash page, with longer logs, and in a large project."""

import tempfile
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import plotly.graph_objects as go
from plotly.subplots import make_subplots

from benchmarks import pages, synthetic
from benchmarks.harness import Row
from tests.browser.driving import Dashboard, chromium, serving

WELLS, ROWS = 12, 15_000
TRACKS = {"GR": 1, "CALI": 1, "RT": 2, "RMED": 2, "RHOB": 3, "NPHI": 3, "DT": 4, "PEF": 5}
OTHER_TABS = {"crossplots": "Crossplots, all four", "dlogr": "ΔlogR"}


def measure() -> list[Row]:
    """Every click goes to a well that the server has not read yet."""
    tables = [synthetic.logs(ROWS, seed) for seed in range(WELLS)]

    def whole_curves(clicks: int) -> Any:
        table = tables[clicks % WELLS]
        figure = make_subplots(cols=5, shared_yaxes=True)
        for name, track in TRACKS.items():
            figure.add_trace(go.Scatter(x=table[name], y=table["depth_m"], name=name), 1, track)
        return figure.update_yaxes(autorange="reversed").update_xaxes(type="log", col=2)

    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        browser = stack.enter_context(chromium())
        windows = []
        for wells, rows in ((WELLS, ROWS), (WELLS, 10 * ROWS), (500, ROWS)):
            project = synthetic.wells_project(folder / f"{wells}-{rows}", wells, rows)
            address = stack.enter_context(serving(project.path))
            windows.append(Dashboard(browser, address, pages.WINDOW).open(tab="logs"))
        plain = stack.enter_context(pages.plain_window(browser, pages.plain_app(whole_curves)))
        small, long, many, theirs = pages.click_to_paint(
            *(pages.next_well(window, WELLS) for window in windows), pages.next_plain(plain)
        )
        results = [
            Row("Well switch, 15,000 rows, against a plain Dash page", small, theirs, 0.7),
            Row("Well switch, 150,000 rows, against 15,000", long, small, 1.3),
            Row("Well switch, 500 wells, against 12", many, small, 1.3),
        ]
        for tab, title in OTHER_TABS.items():
            (seconds,) = pages.click_to_paint(pages.next_well(windows[0].open(tab=tab), WELLS))
            results.append(Row(f"Well switch in {title}, against 0.25 s", seconds, 0.25, 1.2))
            windows[1].open(tab=tab)
        largest = max(window.largest_reply for window in windows) / 1e6
        return [*results, Row("Largest of those replies, against 1 MB", largest, 1, 1, "MB")]
