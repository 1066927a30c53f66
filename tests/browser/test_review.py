"""Two people reviewing one project, each in a browser of their own."""

import pytest
from playwright.sync_api import expect

from analysis.store.tops import set_top
from tests.browser.driving import serving

LASSO = [(0.0, 2.88), (0.07, 2.88), (0.07, 3.04), (-0.04, 3.04)]


@pytest.fixture
def pair(servers, window, demo_copy):
    address = servers.enter_context(serving(demo_copy.path))
    return window(address), window(address)


def open_sidebar(user):
    user.page.get_by_role("button", name="Save this view, and comments").click()
    return user.settle()


def test_a_link_and_its_comments_reach_a_colleague(pair, demo_copy):
    first, second = pair
    first.open({"crossplots.mode": "n-d"}, tab="crossplots", well="DEMO-2", zone="Anhydrite Cap")
    first.drag("plot", *LASSO)
    open_sidebar(first).fill("Name", "Cap <b>rock</b>")
    counts = first.panel("plot").locator("footer").inner_text()
    assert "selected" in counts

    open_sidebar(second.open(saved=first.view["saved"]))
    assert second.panel("plot").locator("footer").inner_text() == counts
    assert "Cap <b>rock</b>" in second.page.inner_text("#banner")

    first.click("Selection").field("Comment").fill("Is this <i>all</i> anhydrite?")
    first.click("Post")
    expect(second.page.locator(".thread")).to_contain_text("Is this <i>all</i> anhydrite?")
    second.settle().fill("Reply", "Yes.")
    expect(first.page.locator(".thread")).to_contain_text("Yes.")
    first.settle().click("Resolve")
    expect(second.page.locator(".thread")).to_contain_text("Resolved by")

    well = demo_copy.well("DEMO-2")
    set_top(well, "Anhydrite Cap", well.zone("Anhydrite Cap")[0].top_m + 20)
    second.open(saved=first.view["saved"])
    assert "You see it as it was" in second.text()
    assert second.panel("plot").locator("footer").inner_text() == counts
    second.click("Use today's data")
    assert second.panel("plot").locator("footer").inner_text() != counts


def test_a_follower_can_break_away_and_come_back(pair):
    leader, follower = pair
    follower.open(tab="logs")
    leader.open(tab="review").click("Lead").tab("Logs").well("DEMO-3")
    assert follower.text("logs").startswith("DEMO-1")
    follower.page.get_by_role("button", name="Follow").click()
    expect(follower.panel("logs")).to_contain_text("DEMO-3")
    follower.settle().well("DEMO-7")
    leader.well("DEMO-4")
    expect(follower.page.locator("#live")).to_contain_text("is presenting")
    assert follower.text("logs").startswith("DEMO-7")
    follower.page.get_by_role("button", name="Follow").click()
    expect(follower.panel("logs")).to_contain_text("DEMO-4")
    assert leader.text("logs").startswith("DEMO-4")


def test_the_second_editor_is_told_and_the_first_ones_work_stands(pair, demo_copy):
    for user, lom in zip(pair, (9, 10), strict=True):
        user.open(tab="dlogr", well="DEMO-1").fill("LOM", lom)
    first, second = pair
    first.click("Save baseline")
    second.click("Save baseline")
    assert "yours was not saved" in second.text()
    assert second.field("LOM").input_value() == "10"
    demo_copy.refresh()
    assert demo_copy.well("DEMO-1").settings("passey")[""]["lom"] == 9

    second.click("Save baseline").tab("Review").click("History")
    assert "9 → 10" in second.text("change")
    second.click("Undo this change")
    demo_copy.refresh()
    assert demo_copy.well("DEMO-1").settings("passey")[""]["lom"] == 9


def test_tops_are_moved_on_the_panel_and_the_review_is_presented_and_exported(
    dashboard, demo_copy, window, tmp_path
):
    before = demo_copy.well("DEMO-1").zone("Limestone")[0].top_m
    user = dashboard(demo_copy).open({"review.mode": "panel"}, tab="review")
    user.choose("Flatten on", "Shaly Sand").choose("Top to edit", "Limestone")
    below = before - demo_copy.well("DEMO-1").zone("Shaly Sand")[0].top_m
    user.drag("panel", (1, below), (1, below + 100))
    demo_copy.refresh()
    assert demo_copy.well("DEMO-1").zone("Limestone")[0].top_m == pytest.approx(before + 100, abs=5)

    open_sidebar(user).fill("Name", "Panel").tab("Rock-Eval").fill("Name", "Kerogen")
    user.click("Present")
    assert not user.page.locator("#wells").is_visible()
    assert "Panel" in user.press("ArrowLeft").page.inner_text("#banner")
    user.press("Escape").click("‹ Back to settings").click("Saved views")
    # With an empty cache, the export first computes everything that the demo's tour shows.
    with user.page.expect_download(timeout=600_000) as arriving:
        user.click("Export as HTML", jobs=False)
    arriving.value.save_as(tmp_path / "review.html")

    reader = window((tmp_path / "review.html").as_uri())
    reader.context.set_offline(True)
    reader.page.goto(reader.address)
    last = reader.page.locator(".chapter", has_text="Kerogen").last
    expect(last.locator(".js-plotly-plot")).to_have_count(4)
    assert "Parameters of rock-eval" in last.inner_text()
