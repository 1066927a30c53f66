import numpy as np
import pytest

from analysis.model.curve import Curve
from analysis.model.well import Interval
from components.figures.base import encode, safe
from components.figures.depth import FEET
from components.figures.track_parts import Classes, Line, Track
from components.figures.tracks import tracks_figure

DEPTH = np.arange(150_000) * 0.01


def drawn(curve, **options):
    figure = tracks_figure([Track([Line.of(curve)])], **options)
    return next(trace for trace in figure["data"] if trace.get("name") == curve.name)


def test_a_one_sample_spike_survives_thinning():
    values = np.full(DEPTH.size, 50.0)
    values[77_777] = 140
    trace = drawn(Curve("GR", DEPTH, values, family="GR"))
    assert len(trace["y"]) <= 1000
    assert trace["y"][np.argmax(trace["customdata"])] == pytest.approx(777.77)


def test_zooming_brings_back_every_sample():
    trace = drawn(Curve("GR", DEPTH, np.sin(DEPTH)), depths_m=(100, 105))
    assert np.diff(trace["y"]) == pytest.approx(0.01)


@pytest.mark.parametrize("rows_missing", [False, True])
def test_gaps_stay_gaps(rows_missing):
    gap = (DEPTH > 500) & (DEPTH < 600)
    values = np.where(gap, np.nan, 50.0)
    keep = ~gap if rows_missing else np.ones(DEPTH.size, bool)
    trace = drawn(Curve("GR", DEPTH[keep], values[keep]))
    assert np.nanmax(np.diff(np.where(np.isnan(trace["x"]), np.nan, trace["y"]))) < 10


def test_depth_runs_down_in_the_chosen_unit():
    figure = tracks_figure([Track([Line.of(Curve("GR", DEPTH, DEPTH))])], (304.8, 609.6), FEET)
    assert figure["layout"]["yaxis"]["range"] == pytest.approx([2000, 1000])


def test_resistivity_is_logarithmic():
    curve = Curve("RT", np.arange(3.0), np.array([0.2, 20, 2000]), family="RT")
    assert drawn(curve)["x"] == pytest.approx([0, 0.5, 1])


def test_class_runs_become_intervals():
    curve = Curve("L", np.arange(5.0), np.array([1, 1, np.nan, 2, 2]), categories={1: "a", 2: "b"})
    assert Classes.of(curve).intervals == [Interval("a", -0.5, 1.5), Interval("b", 2.5, 4.5)]


def test_names_from_files_stay_text():
    name = "<a href='x'>GR</a>%{x}"
    tracks = [Track([Line.of(Curve(name, DEPTH, DEPTH))])]
    sent = str(encode(tracks_figure(tracks, tops=[Interval(name, 0, 900)]), dark=False))
    assert "<a href" not in sent
    assert safe(name) in sent
