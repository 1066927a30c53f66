import numpy as np
import pytest

from analysis.model.errors import UserError
from analysis.review import comments
from analysis.store import editing, history
from analysis.store.tops import set_top
from components.page.drawing import draw
from components.reports.review import write_review
from components.review.actions import keep_view
from tests.builders import add_curves, add_tops

DEPTH = np.arange(1000.0, 1100.0)
LOGS = {"tab": "logs", "well": "A"}


@pytest.fixture
def wells(project):
    for name, shift in (("A", 0), ("B", 30)):
        add_curves(project, name, DEPTH, GR=DEPTH - 950 + shift, DT=DEPTH / 10 - shift)
        add_tops(project, name, Upper=1010 + shift, Lower=1050 + shift)
    return project


def gamma(page):
    return next(t for t in page.panels[0].figure["data"] if t.get("name") == "GR")["customdata"]


def test_a_saved_view_notices_its_own_data_only(wells):
    kept = keep_view(wells, "Logs of A", LOGS)
    add_curves(wells, "B", DEPTH, GR=DEPTH * 0)
    comments.post(wells, "Fine.", comments.Pin(kind="view", state=LOGS))
    assert not kept.outdated(wells)
    add_curves(wells, "A", DEPTH, GR=DEPTH * 0)
    assert kept.outdated(wells)
    assert gamma(draw(wells, {"saved": kept.id}, strict=True)).max() == 149
    assert gamma(draw(wells, LOGS, strict=True)).max() == 0


def test_a_link_to_a_removed_view_says_so(wells):
    assert "has been removed" in draw(wells, {"saved": "gone"}, strict=True).notes[0]


def test_a_depth_comment_shows_on_the_tracks_until_resolved(wells):
    pin = comments.Pin(
        kind="depth", state=LOGS, well_id=wells.well("A").id, top_m=1020, base_m=1030
    )
    comments.post(wells, "Washout", pin)
    ((band, _),) = draw(wells, LOGS, strict=True).panels[0].tracks.bands
    assert (band.name, band.top_m) == ("tester: Washout", 1020)
    comments.resolve(wells, comments.threads(wells)[0].first, True)
    assert draw(wells, LOGS, strict=True).panels[0].tracks.bands == []


def test_compared_wells_share_their_axes(wells):
    state = {"tab": "review", "review.mode": "compare", "crossplots.mode": "any"}
    state |= {"crossplots.x": "GR", "crossplots.y": "DT"}
    left, right = draw(wells, state, strict=True).panels
    assert (left.title, right.title) == ("A", "B")
    for axis, (least, most) in {"xaxis": (50, 179), "yaxis": (70, 109)}.items():
        ends = left.figure["layout"][axis]["range"]
        assert ends == right.figure["layout"][axis]["range"]
        assert ends[0] <= least + 1
        assert ends[1] >= most - 1


def test_compared_zones_share_their_depth_scale(wells):
    state = {"tab": "review", "review.mode": "compare", "review.left-source": "logs"}
    state |= {"review.left-zone": "Upper", "review.right-zone": "Lower"}
    left, right = (p.figure["layout"]["yaxis"]["range"] for p in draw(wells, state, True).panels)
    assert left[0] - left[1] == pytest.approx(right[0] - right[1])
    assert left != right


def test_flattening_puts_the_top_at_zero_in_every_well(wells):
    state = {"tab": "review", "review.mode": "panel", "review.flatten": "Upper"}
    figure = draw(wells, state | {"review.top": "Upper"}, strict=True).panels[0].figure
    assert [handle["y"] for handle in figure["layout"]["meta"]["handles"]] == [0, 0]


def test_tops_are_picked_moved_and_removed(wells):
    for name, depth in (("New", 1005), ("Lower", 1060), ("Upper", None)):
        set_top(wells.well("A"), name, depth)
    assert [(z.name, z.top_m) for z in wells.well("A").zones] == [("New", 1005), ("Lower", 1060)]


def test_a_removed_well_comes_back_whole(wells, cli):
    wells.well("A").save_setting("passey", {"lom": 9})
    editing.remove_well(wells, wells.well("A").id)
    number = history.edits(wells)[0].first.revision
    assert "Undid: Removed A" in cli("history", wells.path, "--undo", number).out
    wells.refresh()
    well = wells.well("A")
    assert (well.curve("GR").values[0], len(well.zones)) == (50, 2)
    assert well.settings("passey") == {"": {"lom": 9}}


def test_undo_refuses_to_discard_later_work_but_restore_keeps_it_in_the_history(wells):
    for lom in (8, 9):
        wells.save_setting("lom", {"value": lom})
    earlier = history.edits(wells)[1]
    with pytest.raises(UserError, match="has changed this since"):
        history.undo(wells, earlier)
    history.restore(wells, earlier)
    assert [record.body["value"] for record in wells.history("setting", "lom")] == [8, 9, 8]


def test_names_and_comments_stay_text_in_the_report(project, tmp_path):
    name = "</script><img src=x onerror=alert(1)>"
    add_curves(project, name, DEPTH, **{"GR": DEPTH, name: DEPTH})
    kept = keep_view(project, name, {"tab": "logs"}, note=name)
    comments.post(project, name, comments.Pin(kind="view", state=kept.state, saved_view=kept.id))
    write_review(project, tmp_path / "review.html")
    report = (tmp_path / "review.html").read_text("utf-8")
    assert "<img src=x" not in report
    assert report.count("&lt;img src=x") >= 4


def test_compare_opens_on_a_well_and_a_panel_that_can_be_drawn(project):
    logs = {"RHOB": 2.2 + DEPTH / 5000, "NPHI": DEPTH / 5000}
    add_curves(project, "A", DEPTH, GR=DEPTH / 10, PEF=DEPTH / 400, **logs)
    add_curves(project, "B", [1000, 1010], "samples", TOC=[1, 2])
    add_curves(project, "C", DEPTH, GR=DEPTH / 10, **logs)
    page = draw(project, {"tab": "review", "review.mode": "compare", "well": "A"}, strict=True)
    assert [(panel.title, bool(panel.figure)) for panel in page.panels] == [
        ("A", True),
        ("C", True),
    ]
    for panel in page.panels:
        assert any(trace["marker"].get("showscale") for trace in panel.figure["data"])
