import os
from contextlib import ExitStack

import pytest

from tests.browser.driving import Dashboard, chromium, find_chromium, serving

MOST_REPLY_BYTES = 1_000_000


@pytest.fixture(scope="session")
def browser():
    if not find_chromium():
        reason = "Chromium is not on PATH; install it or set LITHOSCOPE_CHROMIUM."
        pytest.fail(reason) if os.environ.get("CI") else pytest.skip(reason)
    with chromium() as running:
        yield running


@pytest.fixture
def window(browser):
    """Open a window on an address. A console error or a reply over 1 MB fails the test."""
    opened = []

    def open_window(address, **options):
        opened.append(Dashboard(browser, address, **options))
        return opened[-1]

    yield open_window
    for dashboard in opened:
        dashboard.context.close()
    assert [error for dashboard in opened for error in dashboard.errors] == []
    assert all(dashboard.largest_reply <= MOST_REPLY_BYTES for dashboard in opened)


@pytest.fixture
def servers():
    with ExitStack() as stack:
        yield stack


@pytest.fixture
def dashboard(servers, window):
    """Serve a project for this test and open a window on it: ``dashboard(project).open()``."""
    return lambda project, *arguments, **environment: window(
        servers.enter_context(serving(project.path, *arguments, **environment))
    )


@pytest.fixture(scope="session")
def demo_address(demo_project):
    with serving(demo_project.path) as address:
        yield address


@pytest.fixture
def demo(window, demo_address):
    """A window on the shared demo server, for tests that save nothing."""
    return window(demo_address)


def pytest_collection_modifyitems(items):
    for item in items:
        if "browser" in getattr(item, "fixturenames", ()):
            item.add_marker(pytest.mark.browser)
