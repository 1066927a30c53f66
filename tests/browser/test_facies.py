import numpy as np

from analysis.workflows.common.drawn import drawn_set
from components.figures.theme import class_colour
from tests.facies.wells import ROCKS, add_rocks


def drawn_classes(window, area):
    return {trace["name"] for trace in window.traces(area)}


def test_cut_name_merge_save_and_carry_rock_types(project, dashboard):
    add_rocks(project, "A", 0)
    truth = add_rocks(project, "B", 1, labelled=False)
    window = dashboard(project).open({"facies.scope": "one"}, tab="facies", well="A")
    assert "Type 12" in drawn_classes(window, "log")

    *_, third, second, _ = sorted(max(trace["y"]) for trace in window.traces("tree"))
    handle = window.panel("tree").locator("[data-handle='cut']").bounding_box()
    window.page.mouse.move(handle["x"] + 50, handle["y"] + handle["height"] / 2)
    window.page.mouse.down()
    window.page.mouse.move(*window.pixel("tree", 5, (second + third) / 2), steps=4)
    window.page.mouse.up()
    window.settle(jobs=False)
    assert window.view["rock-types.types"] == "3"
    assert {"Type 3", "Type 4"} & drawn_classes(window, "log") == {"Type 3"}

    window.fill("Name", "Reservoir").choose("Merge with", "2 · Type 2").fill("Colour", "#112233")
    assert {"Reservoir", "Type 2"} & drawn_classes(window, "log") == {"Reservoir"}
    window.click("Statistics")
    assert [box["name"] for box in window.traces("boxes")[:2]] == ["Reservoir", "Type 3"]
    window.click("Core")
    assert "purity 67%" in window.text("agreement")

    window.click("Save rock types")
    project.refresh()
    carried = project.well("B").curve("ROCKTYPE")
    assert carried.categories == {1: "Reservoir", 3: "Type 3"}
    assert carried.colours == {1: "#112233", 3: class_colour(2)}
    assert carried.values.tolist() == np.where(truth == 2, 3, 1).tolist()


def test_classify_step_by_step_then_from_a_drawn_polygon(project, dashboard):
    truth = add_rocks(project, "A", 0)
    add_rocks(project, "B", 1)
    window = dashboard(project).open(
        {"facies.mode": "classify", "classify.model": "parzen"}, tab="facies"
    )
    window.click("Run")
    assert "Blind wells" in window.text("scores")
    assert "Believe" in window.text("scores")
    assert set(ROCKS) <= drawn_classes(window, "log")
    window.click("Classes")
    assert [trace["type"] for trace in window.traces("space")] == ["scatter3d"] * 3
    window.page.locator("main").get_by_role("button", name="Logs", exact=True).click()
    window.settle()
    assert sorted(window.traces("ranking")[0]["x"]) == ["GR", "NPHI", "RHOB"]
    window.click("Scores")
    assert window.traces("transfer")[0]["x"] == ["A", "B"]

    window.click("Draw labels")
    window.drag("cloud", (0.15, 2.33), (0.29, 2.33), (0.29, 2.205), (0.15, 2.205))
    window.field("Class").fill("pay")
    window.click("Add polygon")
    project.refresh()
    assert [polygon.name for polygon in drawn_set(project, "drawn")] == ["pay"]
    window.click("Classify with these labels").click("Prediction").click("Run")
    assert "drawn on the logs" in window.text()
    window.click("Save classes")
    project.refresh()
    saved = project.well("A").curve("CLASS")
    assert saved.categories == {0: "pay", 1: "other"}
    assert np.mean((saved.values == 0) == (truth == 0)) > 0.95
