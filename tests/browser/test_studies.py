from pathlib import Path


def test_the_demo_opens_on_its_tour_and_a_study_runs_from_its_tab(dashboard, demo_copy):
    window = dashboard(demo_copy).open()
    assert "Welcome to Lithoscope" in window.page.inner_text("#banner")
    assert "selected" not in window.click("›").text("n-d")

    window.tab("Studies").choose("Study", "rock-types").fill("Types", 5)
    with window.page.expect_download(timeout=180_000) as arriving:
        window.click("Run and write the report")
    assert "5 types; the data suggests" in Path(arriving.value.path()).read_text("utf-8")
    assert "5 types" in window.settle().text("steps")
    window.click("Open its tab")
    assert (window.view["tab"], window.view["rock-types.types"]) == ("facies", "5")
    assert "From cache" in window.text()
