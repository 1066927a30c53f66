import json

import pytest

from analysis.model.errors import UserError
from analysis.workflows.common.drawn import drawn_set
from components.figures.base import encode
from components.page.drawing import draw, open_view
from components.page.page import Page
from components.tabs.facies import polygons
from tests.builders import add_curves
from tests.facies.wells import DEPTH_M, add_rocks

TYPES = {"tab": "facies", "rock-types.types": "3"}
CLASSIFY = {"tab": "facies", "facies.mode": "classify", "classify.model": "parzen"}


@pytest.fixture
def field(project):
    add_rocks(project, "A", 0)
    add_rocks(project, "B", 1)
    add_rocks(project, "C", 2, labelled=False, lacks=["NPHI"])
    return project


def panels(project, state):
    """A view's panels by area, once its job has run."""
    for request, _ in draw(project, state, strict=True).runs:
        request.run()
    page: Page = draw(project, state, strict=True)
    for panel in page.panels:
        if panel.figure:
            json.dumps(encode(panel.figure, dark=False), allow_nan=False)
            assert panel.help
            assert len(panel.data())
    return {panel.area: panel for panel in page.panels}


def perform(project, state, action, **event):
    view = open_view(project, state)[1]
    action.function(view, action.arguments | event)
    return view.state


def words(panel):
    return str(panel.children)


@pytest.mark.parametrize("method", ["average", "kmeans"])
def test_the_dendrogram_colours_its_tips_by_the_cut(field, method):
    tree = panels(field, TYPES | {"rock-types.method": method, "rock-types.most_types": "6"})[
        "tree"
    ]
    assert set(tree.figure["layout"]["xaxis"]["ticktext"]) == {"1", "2", "3"}
    assert ("meta" in tree.figure["layout"]) == (method == "average")


def test_statistics_and_core_views(field):
    shown = panels(field, TYPES | {"facies.types-view": "statistics"})
    assert [box["median"][0] for box in shown["boxes"].figure["data"][:3]] == pytest.approx(
        [20, 45, 110], abs=1
    )
    shown = panels(field, TYPES | {"facies.types-view": "core"})
    assert "Adjusted Rand index 1.00" in shown["agreement"].caption


def test_types_are_carried_to_the_well_on_screen_or_it_says_why_not(field):
    some = TYPES | {"facies.scope": "some", "facies.wells": '["A"]'}
    assert "carried" in panels(field, some | {"well": "B"})["log"].title
    assert "C has no NPHI" in words(panels(field, some | {"well": "C"})["log"])


def test_a_name_belongs_to_its_cut_and_is_not_given_twice(field):
    def names(state):
        return panels(field, state)["types"].table.rows["name"].tolist()

    def rename(state, number, name):
        edit = panels(field, state)["types"].table.on_edit
        return perform(field, state, edit, row={"type": number}, value=name)

    state = rename(TYPES, 1, "Sand, clean")
    assert names(state) == ["Sand, clean", "Type 2", "Type 3"]
    assert names(state | {"rock-types.types": "2"}) == ["Type 1", "Type 2"]
    with pytest.raises(UserError, match="Type 1 is already called"):
        rename(state, 2, "Sand, clean")


@pytest.mark.parametrize(
    ("step", "areas"),
    [
        ("prediction", {"scores", "confusion", "log"}),
        ("classes", {"histograms", "cloud", "space"}),
        ("logs", {"ranking", "wavelets", "bands"}),
        ("scores", {"scores", "transfer", "width", "classes"}),
    ],
)
@pytest.mark.parametrize("more", [{}, {"well": "C", "units": "ft", "classify.band": "D1"}])
def test_each_step_has_its_pictures(field, step, areas, more):
    assert set(panels(field, CLASSIFY | {"facies.step": step} | more)) == areas


def test_what_is_missing_is_said(project):
    for mode in ("types", "classify", "polygons"):
        shown = panels(project, {"tab": "facies", "facies.mode": mode})
        assert "no wells yet" in words(shown["message"])
    add_curves(project, "A", DEPTH_M, GR=DEPTH_M % 7)
    assert "no labels to learn from" in words(panels(project, CLASSIFY)["message"])
    shown = panels(project, {"tab": "facies", "facies.mode": "polygons"})
    assert "needs two logs" in words(shown["message"])


def test_a_polygon_needs_a_name_and_can_be_renamed_and_removed(field):
    outline = json.dumps({"plot": "NPHI RHOB", "x": [0, 0.3, 0.3], "y": [2, 2, 2.4]})
    state = {"tab": "facies", "facies.mode": "polygons", "facies.outline": outline}
    add = polygons.add.using(set="drawn", axes={"x": "NPHI", "y": "RHOB"})
    with pytest.raises(UserError, match="class name"):
        perform(field, state, add)
    state = perform(field, state, add, **{"class": "sand"})
    table = panels(field, state)["polygons"].table
    perform(field, state, table.on_edit, row={"place": 0}, column="class", value="pay")
    assert drawn_set(field, "drawn")[0].name == "pay"
    perform(field, state, table.on_click, row={"place": 0}, column="remove")
    assert drawn_set(field, "drawn") == []
    with pytest.raises(UserError, match="have changed"):
        perform(field, state, table.on_click, row={"place": 0}, column="remove")
