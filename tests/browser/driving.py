"""Starting a server and Chromium, and using the dashboard as a person does."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import parse_qsl, urlencode, urlsplit

from playwright.sync_api import expect, sync_playwright

ROOT = Path(__file__).parents[2]
CHROMIUM_FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
    "--enable-unsafe-swiftshader",
]
PATIENCE_MS = 120_000
WAIT_UNTIL_GONE = """async ([selector, patience]) => {
    const start = performance.now();
    while (document.querySelector(selector)) {
        if (performance.now() - start > patience) throw new Error(`Still ${selector}`);
        await new Promise((wake) => setTimeout(wake, 15));
    }
}"""


def find_chromium():
    """The browser named by LITHOSCOPE_CHROMIUM, one on PATH, or the one Playwright installed."""
    names = ("chromium", "chromium-browser", "google-chrome", "chrome")
    for found in (os.environ.get("LITHOSCOPE_CHROMIUM"), *map(shutil.which, names)):
        if found:
            return found
    with sync_playwright() as playwright:
        return shutil.which(playwright.chromium.executable_path)


@contextmanager
def chromium():
    path = find_chromium()
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=CHROMIUM_FLAGS)
        try:
            yield browser
        finally:
            browser.close()


@contextmanager
def serving(project, *arguments, **environment):
    """Serve a project on a free loopback port and yield its address. A traceback is a failure."""
    command = [sys.executable, ROOT / "app.py", "serve", project, "--port", "0", *arguments]
    with tempfile.TemporaryFile("w+") as log:
        server = subprocess.Popen(
            command, stdout=subprocess.PIPE, stderr=log, text=True, env=os.environ | environment
        )
        try:
            address = re.search(r"http://\S+", server.stdout.readline())
            if address:
                yield address[0]
        finally:
            server.terminate()
            server.wait(30)
            server.stdout.close()
            log.seek(0)
            text = log.read()
            if "Traceback" in text:
                print(text, file=sys.stderr)
        assert address, text
        assert "Traceback" not in text, text


class Dashboard:
    """One person's browser window. ``page`` is the Playwright page, for anything not here."""

    def __init__(self, browser, address, size=(1366, 768)):
        self.address, self.errors, self.largest_reply = address, [], 0
        self.context = browser.new_context(viewport={"width": size[0], "height": size[1]})
        self.context.set_default_timeout(PATIENCE_MS / 2)
        expect.set_options(timeout=PATIENCE_MS / 4)
        self.page = self.context.new_page()
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))
        self.page.on("console", lambda m: m.type == "error" and self.errors.append(m.text))
        self.page.on("dialog", lambda dialog: dialog.accept())
        self.page.on("request", self._requested)
        self.page.on("response", self._answered)

    def _requested(self, request):
        if not request.url.startswith((self.address, "data:", "blob:")):
            self.errors.append(f"A request left the server: {request.url}")

    def _answered(self, response):
        if "_dash-update-component" in response.url:
            size = int(response.headers.get("content-length", 0))
            self.largest_reply = max(self.largest_reply, size)

    def open(self, view=None, **shared):
        """Follow a link, such as ``open({"logs.zones": "false"}, tab="logs")``."""
        self.page.goto(f"{self.address}?{urlencode({**(view or {}), **shared})}")
        self.page.wait_for_selector("#header nav")
        return self.settle()

    def settle(self, jobs=True):
        """Wait until nothing is loading or drawing, and no job is running."""
        self.page.wait_for_timeout(30)
        busy = "body[data-busy], body[data-job]" if jobs else "body[data-busy]"
        self.page.evaluate(WAIT_UNTIL_GONE, [busy, PATIENCE_MS])
        return self

    @property
    def view(self):
        return dict(parse_qsl(urlsplit(self.page.evaluate("location.href")).query))

    def tab(self, label):
        self.page.locator("#header nav").get_by_role("button", name=label, exact=True).click()
        return self.settle()

    def well(self, name):
        self.page.locator(".well").get_by_text(name, exact=True).click()
        return self.settle()

    def click(self, label, jobs=True):
        """Press a button, pick a segment, or fold or unfold a section."""
        inside = self.page.locator("main, #settings")
        inside.get_by_role("button", name=label, exact=True).first.click()
        return self.settle(jobs)

    def press(self, key):
        self.page.keyboard.press(key)
        return self.settle()

    def field(self, label):
        return self.page.locator(".field").get_by_label(label, exact=True).first

    def fill(self, label, value):
        self.field(label).fill(str(value))
        self.field(label).press("Enter")
        return self.settle()

    def choose(self, label, option):
        self.field(label).click(force=True)
        dropdown = self.page.locator(".mantine-Popover-dropdown")
        dropdown.get_by_role("option", name=option, exact=True).click()
        self.page.evaluate("document.activeElement.blur()")
        return self.settle()

    def toggle(self, label):
        self.field(label).click()
        return self.settle()

    def panel(self, area):
        return self.page.locator(f".panel[data-area='{area}']")

    def text(self, area=None):
        """What a panel says, or the whole window and its messages."""
        return (self.panel(area) if area else self.page.locator("body")).inner_text()

    def _plot(self, area):
        return self.panel(area).locator(".js-plotly-plot")

    def traces(self, area):
        """What is drawn: type, name, x, y, text and customdata of each trace."""
        return self._plot(area).evaluate(
            """plot => [...plot._fullData.filter(t => t.meta !== "paint"), ...plot.painted]
            .map(t => Object.fromEntries(
                ["type", "name", "x", "y", "text", "customdata"].map(key =>
                    [key, ArrayBuffer.isView(t[key]) ? Array.from(t[key]) : t[key]])))"""
        )

    def axis_range(self, area, axis="yaxis"):
        return self._plot(area).evaluate("(plot, axis) => plot._fullLayout[axis].range", axis)

    def pixel(self, area, x, y):
        """Where a data position is on screen."""
        return self._plot(area).evaluate(
            """(plot, [x, y]) => {
                const {left, top} = plot.getBoundingClientRect(), {xaxis, yaxis} = plot._fullLayout;
                return [left + xaxis._offset + xaxis.d2p(x), top + yaxis._offset + yaxis.d2p(y)];
            }""",
            [x, y],
        )

    def click_at(self, area, x, y):
        self.page.mouse.move(*self.pixel(area, x, y))
        self.page.wait_for_timeout(120)
        self.page.mouse.click(*self.pixel(area, x, y))
        return self.settle()

    def drag(self, area, *points):
        """Drag through data positions: a zoom box, a lasso, or a handle at the first."""
        first, *rest = [self.pixel(area, *point) for point in points]
        self.page.mouse.move(*first)
        self.page.mouse.down()
        for pixel in rest:
            self.page.mouse.move(*pixel, steps=4)
        self.page.mouse.up()
        self.page.wait_for_timeout(200)
        return self.settle()

    def download(self, area, label):
        self.panel(area).hover()
        with self.page.expect_download() as arriving:
            self.panel(area).locator(".panel-tools").get_by_text(label).click()
        return Path(arriving.value.path())

    def upload(self, *paths, picker="Files…"):
        """Choose files in the Data tab's Import view, and wait for them to be read."""
        with self.page.expect_response(lambda response: "/upload/" in response.url):
            self.page.get_by_label(picker).set_input_files(list(paths))
        return self.settle()

    def screenshot(self, path):
        self.page.mouse.move(0, 0)
        self.page.screenshot(path=path)
        return self
