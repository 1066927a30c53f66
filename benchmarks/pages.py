"""Timing a page in Chromium, and serving the plain Dash pages that ours are set against."""

import statistics
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import waitress
from dash import Dash, Input, Output, dcc, html

from tests.browser.driving import Dashboard

WINDOW = (1920, 1080)
# From the last click or release of the mouse button until every plot that the page redraws has
# been drawn, its pictures decoded and a frame shown. The same script times both sides.
_WATCH = """(answer) => {
    const plots = [...document.querySelectorAll(".js-plotly-plot")];
    let start;
    const began = () => (start = performance.now());
    addEventListener("pointerup", began, true);
    const frame = () => new Promise(done => requestAnimationFrame(() => setTimeout(done)));
    window.painted = (async () => {
        const drawn = plots.map(plot => new Promise(done => plot.painted
            ? plot.addEventListener("drawn", done, {once: true})
            : plot.once("plotly_react", done)));
        const text = answer && document.querySelector(answer);
        const written = (done) => new MutationObserver(() => start && done())
            .observe(text, {subtree: true, childList: true, characterData: true});
        await (text ? new Promise(written) : Promise.any(drawn));
        await Promise.all([...document.querySelectorAll("image")].map(image => image.decode()));
        await frame();
        // WebGL draws in another process: reading a pixel back waits for it.
        for (const canvas of document.querySelectorAll(".gl-canvas-context")) {
            const gl = canvas.getContext("webgl");
            gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
        }
        await frame();
        removeEventListener("pointerup", began, true);
        return (performance.now() - start) / 1000;
    })();
}"""

Step = tuple[Dashboard, Callable[[int], object]]


def click_to_paint(*steps: Step, rounds: int = 9, answer: str = "") -> list[float]:
    """The median seconds of each window's step, which gets the round's number. They take turns,
    and a first round warms them up. A page with the element ``answer`` is done when that changes.
    """
    seconds: list[list[float]] = [[] for _ in steps]
    for number in range(rounds + 1):
        for (window, step), times in zip(steps, seconds, strict=True):
            window.page.bring_to_front()
            window.page.evaluate(_WATCH, answer)
            step(number)
            times.append(window.page.evaluate("window.painted"))
            window.settle().page.wait_for_timeout(250)
    return [statistics.median(times[1:]) for times in seconds]


def next_well(window: Dashboard, wells: int) -> Step:
    return window, lambda number: window.page.locator(".well").nth((number + 1) % wells).click()


def next_plain(window: Dashboard) -> Step:
    return window, lambda number: window.page.click("#next")


def plain_app(figure: Callable[[int], Any]) -> Dash:
    """A button and a graph, as the Dash tutorial would have it."""
    app = Dash(__name__, include_assets_files=False)
    graph = dcc.Graph(id="graph", style={"height": "90vh"}, config={"showSendToCloud": False})
    app.layout = html.Div([html.Button("Next", id="next", n_clicks=0), graph])
    app.callback(Output("graph", "figure"), Input("next", "n_clicks"))(figure)
    return app


@contextmanager
def plain_window(browser: Any, app: Dash) -> Iterator[Dashboard]:
    server = waitress.create_server(app.server, host="127.0.0.1", port=0)
    threading.Thread(target=server.run, daemon=True).start()
    window = Dashboard(browser, f"http://127.0.0.1:{server.effective_port}/", WINDOW)
    try:
        window.page.goto(window.address)
        window.page.wait_for_function("document.querySelector('.js-plotly-plot')?.data?.length")
        yield window
    finally:
        window.context.close()
        server.close()
