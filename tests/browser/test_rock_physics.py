import re

from tests.rockphysics import field

DIAGRAM = "diagram"


def test_the_template_follows_pressure_and_the_logs_follow_the_fluid(demo):
    demo.open(tab="rock-physics", well="DEMO-4")
    plot = demo.panel("template").locator(".js-plotly-plot")

    def lines():
        return plot.evaluate("plot => plot.layout.shapes.map(shape => shape.path)")

    before = lines()
    demo.page.get_by_role("slider").first.press("End")
    demo.page.wait_for_function("location.search.includes('pressure_mpa=80')")
    demo.settle()
    assert lines() != before
    demo.click("Reset")
    assert lines() == before

    demo.click("Fluids")

    def drop():
        curves = {trace["name"]: trace["y"][0] for trace in demo.traces("avo")}
        return curves["In place"] - curves.get("Gas", curves.get("Oil"))

    with_gas = drop()
    demo.choose("New fluid", "Oil")
    assert with_gas > drop() > 0


def test_dragging_clean_sand_down_turns_shale_structural(demo):
    ends = {"sand_porosity": "0.3", "shale_porosity": "0.15", "sand_vsh": "0.1"}
    view = {f"shale-distribution._{name}": value for name, value in ends.items()}
    demo.open(view | {"rock-physics.mode": "shale"}, tab="rock-physics", well="DEMO-1")

    def structural():
        return int(re.search(r"structural (\d+)%", demo.text("tracks"))[1])

    before = structural()
    demo.drag(DIAGRAM, (0.1, 0.3), (0.08, 0.25), (0.05, 0.2))
    assert abs(float(demo.view["shale-distribution._sand_porosity"]) - 0.2) < 0.01
    assert structural() > before + 10
    demo.drag(DIAGRAM, (0.2, 0.3), (0.6, 0.3), (0.6, 0.42), (0.2, 0.42))
    assert re.search(r"[1-9][\d,]* selected", demo.text(DIAGRAM))


def test_from_gathers_to_a_lasso_on_the_section(dashboard, project):
    field.add_gathers(project, field.gathers())
    window = dashboard(field.add_wells(project))
    window.open({"inversion.mode": "pre-stack"}, tab="inversion")
    assert "below the starting model's" in window.text("section")
    window.click_at("section", 205, 300)
    assert "Crossline 205" in window.text("gather")
    window.click("Gathers").click_at("gathers", 15, 400)
    assert re.search(r"Amplitude at (396|400|404) ms", window.text("amplitudes"))
    window.click("Run the volume and save")
    project.refresh()
    assert {"zp", "zs", "density"} <= {dataset.name for dataset in project.datasets("seismic")}

    window.tab("Rock physics").click("Survey")
    window.drag("survey-template", (4000, 1.5), (7000, 1.5), (7000, 2.35), (4000, 2.35))
    lit = re.search(r"([\d,]+) samples lit", window.text("section"))[1]
    assert lit != "0"
    assert f"{lit} selected" in window.text("survey-template")
