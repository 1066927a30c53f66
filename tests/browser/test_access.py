"""Signing in behind a TLS proxy, a demo's sandboxes, and hostile names staying text."""

from functools import partial
from types import SimpleNamespace
from urllib.parse import urlsplit

import numpy as np
from playwright.sync_api import expect

from analysis.store.accounts import Accounts, Role
from tests.browser.driving import Dashboard
from tests.builders import add_curves, add_tops
from tests.server.people import PASSWORD
from tests.server.running import running
from tests.server.tls import tls_proxy

MARKUP = "<img src=x onerror=alert(1)><b>B</b>"
LAS = (
    b"~V\nVERS. 2.0 :\nWRAP. NO :\n~W\nNULL. -999.25 :\nWELL. VISITING-1 :\n"
    b"~C\nDEPT.M :\nGR.GAPI :\n~A\n100 50\n101 60\n102 70\n"
)


def account_menu(window):
    window.page.get_by_role("button", name="Account").click()
    return window.page.locator("#account-menu")


def sign_in(window, name, password):
    window.page.get_by_label("Name").fill(name)
    window.page.get_by_label("Password").fill(password)
    window.page.get_by_role("button", name="Sign in").click()


def test_signing_in_and_out_under_a_prefix_behind_a_tls_proxy(
    browser, servers, demo_copy, tmp_path
):
    accounts = Accounts(demo_copy.path)
    accounts.add("partner", Role.VIEWER, PASSWORD)
    proxy = servers.enter_context(tls_proxy(tmp_path))
    address = f"https://127.0.0.1:{proxy.server_address[1]}/tools/lithoscope/"
    server = servers.enter_context(running(demo_copy.path, "--public-url", address))
    proxy.upstream_port = urlsplit(server.address).port
    trusting = SimpleNamespace(new_context=partial(browser.new_context, ignore_https_errors=True))
    window = Dashboard(trusting, address)
    servers.callback(window.context.close)

    window.page.goto(f"{address}?tab=crossplots&well=DEMO-2")
    assert "DEMO" not in window.text()
    sign_in(window, "partner", "not the password")
    expect(window.page.get_by_role("alert")).to_contain_text("do not match")
    sign_in(window, "partner", PASSWORD)
    window.page.wait_for_selector(".js-plotly-plot")
    assert window.settle().view["well"] == "DEMO-2"
    window.tab("Logs")
    assert "GR" in window.download("logs", "CSV").read_text()
    assert window.download("logs", "PNG").read_bytes().startswith(b"\x89PNG")
    assert "<svg" in window.download("logs", "SVG").read_text()

    menu = account_menu(window)
    expect(menu).to_contain_text("Viewer")
    menu.get_by_role("button", name="Sign out").click()
    sign_in(window, "partner", PASSWORD)
    window.page.wait_for_selector(".js-plotly-plot")
    assert [error for error in window.settle().errors if "status of 401" not in error] == []

    accounts.remove("partner")
    window.page.keyboard.press("ArrowDown")
    expect(window.page.get_by_label("Password")).to_be_visible()
    events = [entry["event"] for entry in server.entries() if "sign" in entry["event"]]
    assert events == ["sign-in failed", "signed in", "signed out", "signed in"]
    assert PASSWORD not in server.log.read_text()


def test_a_visitors_import_is_theirs_alone_and_names_stay_text(servers, window, project):
    add_curves(project, MARKUP, np.arange(50.0), GR=np.arange(50.0))
    add_tops(project, MARKUP, **{MARKUP: 10})
    address = servers.enter_context(running(project.path, "--demo")).address
    visitor = window(address).open(tab="logs")
    menu = account_menu(visitor)
    menu.get_by_label("Your name").fill(MARKUP)
    menu.get_by_role("button", name="Use name").click()
    expect(menu.locator("b")).to_have_text(MARKUP)
    assert visitor.settle().text("logs").startswith(MARKUP)
    assert visitor.page.locator("img").count() == 0

    file = {"name": "visiting.las", "mimeType": "text/plain", "buffer": LAS}
    visitor.tab("Data").page.locator("input[type=file][multiple]").first.set_input_files(file)
    expect(visitor.page.locator("#wells")).to_contain_text("VISITING-1", timeout=120_000)
    assert "VISITING" not in window(address).open(tab="logs").text()
    project.refresh()
    assert len(project.wells()) == 1

    with visitor.settle().page.expect_navigation():
        account_menu(visitor).get_by_role("button", name="Start again").click()
    visitor.page.wait_for_selector(".well")
    assert "VISITING" not in visitor.settle().text()
