import numpy as np
from PIL import Image, ImageDraw

from analysis.model.polygons import inside
from components.figures.base import Axis
from components.figures.crossplot import MOST_POINTS, by_depth, crossplot
from components.figures.depth import METRES

UNIT = Axis(limits=(0, 1))


def test_the_lasso_agrees_with_an_independent_polygon_fill():
    corners = [(20, 10), (180, 30), (90, 60), (170, 140), (15, 110)]
    inner, edge = Image.new("1", (200, 150)), Image.new("1", (200, 150))
    ImageDraw.Draw(inner).polygon(corners, fill=1)
    ImageDraw.Draw(edge).line([*corners, corners[0]], fill=1, width=3)
    y, x = np.indices((150, 200), dtype=float).reshape(2, -1)
    clear = ~np.array(edge).ravel()
    found = inside(*np.transpose(corners), x, y)
    np.testing.assert_array_equal(found[clear], np.array(inner).ravel()[clear])


def test_every_sample_is_counted_once():
    x = np.array([0.5, 0.5, 0.5, 2.0, np.nan])
    kept = np.array([True, True, False, True, True])
    plot = crossplot(x, np.full(5, 0.5), UNIT, UNIT, kept=kept, selected=np.arange(5) > 0)
    assert plot.counts == "2 shown · 1 selected · 1 filtered · 1 off scale · 1 missing"


def test_a_crowd_is_thinned_but_keeps_its_outlier():
    x, y = np.random.default_rng(0).normal(0.3, 0.02, (2, 200_000))
    x[1234] = y[1234] = 0.95
    (trace,) = crossplot(x, y, UNIT, UNIT).figure["data"]
    assert len(trace["x"]) <= MOST_POINTS
    assert 0.95 in trace["x"]


def test_the_density_view_counts_every_sample():
    x, y = np.random.default_rng(0).random((2, 50_000))
    (trace,) = crossplot(x, y, UNIT, UNIT, density=True).figure["data"]
    assert round(np.nansum(10 ** trace["z"])) == 50_000


def test_depth_runs_down_its_colour_bar():
    place, depth_m = np.array([0.2, 0.5, 0.8]), np.array([1000.0, 1250.0, 1500.0])
    marker = crossplot(place, place, UNIT, UNIT, by_depth(depth_m, METRES)).figure["data"][0][
        "marker"
    ]
    heights = dict(zip(marker["colorbar"]["ticktext"], marker["colorbar"]["tickvals"], strict=True))
    assert heights["1000"] == marker["color"][0] == marker["cmax"]
    assert heights["1500"] == marker["color"][2] == marker["cmin"]
