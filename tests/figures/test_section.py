import base64
import io
from dataclasses import replace

import numpy as np
import orjson
import pytest
from PIL import Image

from components.figures.base import Axis, encode
from components.figures.base_map import Surface, map_figure, map_positions, trace_near
from components.figures.colour_scales import Colours, class_colours, colours_for, volume_colours
from components.figures.raster import Layer
from components.figures.section import inserted_log, section_figure, section_table
from components.figures.survey_line import SurveyLine
from components.figures.wiggles import wiggles
from tests.builders import make_volume

GREY = Colours(("#000000", "#ffffff"), -1, 1)
DOWN = Axis("Time", reverse=True)


def layer(values, colours=GREY):
    return Layer(values, *(np.arange(float(n)) for n in values.shape), colours)


def pixels(image):
    content = base64.b64decode(image["source"].partition(",")[2])
    return np.asarray(Image.open(io.BytesIO(content)).convert("RGBA"))


def colour_at(image, x, y, upward=False):
    picture = pixels(image)
    down = (image["y"] - y if upward else y - image["y"]) / image["sizey"]
    across = (x - image["x"]) / image["sizex"]
    return picture[int(down * picture.shape[0]), int(across * picture.shape[1])].tolist()


@pytest.fixture(scope="module")
def noise():
    return np.random.default_rng(0).uniform(-1, 1, (2000, 1500)).astype(np.float32)


@pytest.mark.parametrize(("count", "rgb", "wiggled"), [(1, 0, 0), (2, 0, 0), (3, 1, 0), (1, 0, 1)])
def test_even_pure_noise_stays_well_under_a_megabyte(noise, count, rgb, wiggled):
    one = layer(noise)
    overlays = wiggles(noise, one.x, one.y) if wiggled else []
    figure = section_figure([one] * count, Axis(), DOWN, overlays, rgb=rgb)
    assert len(orjson.dumps(encode(figure, False))) < 880_000
    assert figure["layout"]["meta"]["thinned"]


def test_a_spike_survives_thinning_and_zooming_brings_back_its_neighbours():
    values = np.zeros((100, 6000), np.float32)
    values[40, 3001], values[40, 3002] = -1, 0.5
    (image,) = section_figure([layer(values)], Axis(), DOWN)["layout"]["images"]
    assert colour_at(image, 40, 3001)[0] < 30
    zoomed = section_figure([layer(values)], Axis("", (30, 50)), replace(DOWN, limits=(2990, 3010)))
    (image,) = zoomed["layout"]["images"]
    assert not zoomed["layout"]["meta"]["thinned"]
    shades = [colour_at(image, 40, y)[0] for y in (3000, 3001, 3002)]
    np.testing.assert_allclose(shades, [127, 0, 191], atol=14)


def test_classes_are_never_blended_and_gaps_are_see_through():
    codes = np.array([[0, 2, 2], [2, np.nan, 0]], np.float32)
    colours = class_colours(["a", "b", "c"], ["#ff0000", "#00ff00", "#0000ff"])
    figure = section_figure([layer(codes, colours)], Axis(), DOWN)
    (image,) = figure["layout"]["images"]
    found = {tuple(colour) for colour in pixels(image)[::7, ::7].reshape(-1, 4).tolist()}
    assert found == {(255, 0, 0, 255), (0, 0, 255, 255), (0, 0, 0, 0)}
    assert colour_at(image, 1, 1)[3] == 0
    assert [trace["name"] for trace in figure["data"]] == ["a", "b", "c"]


def test_traces_after_a_gap_in_the_numbers_stay_at_their_own():
    values = np.array([[-1], [-1], [1], [-1], [-1]], np.float32)
    gapped = Layer(values, np.array([1.0, 2, 3, 4, 20]), np.zeros(1), GREY)
    (image,) = section_figure([gapped], Axis(), DOWN)["layout"]["images"]
    assert [colour_at(image, x, 0)[0] > 200 for x in (2, 3, 4, 10)] == [False, True, False, False]


def test_colours_suit_the_quantity():
    swinging = np.random.default_rng(0).normal(0.1, 1, 10_000)
    amplitude = colours_for(np.append(swinging, 1e6), "amplitude")
    assert amplitude.high == -amplitude.low == pytest.approx(2.6, abs=0.1)
    phase = colours_for(swinging, "phase")
    assert (phase.low, phase.high, phase.smooth) == (-180, 180, False)
    np.testing.assert_allclose(*phase.table(2), atol=2)
    assert colours_for(np.abs(swinging), "envelope").low == 0
    assert colours_for(2000 + swinging, "amplitude").low > 1990
    assert volume_colours(make_volume(np.zeros((2, 3, 4)))).signed


@pytest.mark.parametrize(
    ("direction", "x", "y"), [("inline", 203, 104), ("crossline", 102, 104), ("slice", 203, 102)]
)
def test_each_cut_puts_a_sample_at_its_own_numbers(direction, x, y):
    data = np.zeros((4, 6, 5))
    data[2, 3, 1] = 1
    volume = make_volume(data, start=0.1)
    volume.survey.live[2, 0] = volume.survey.live[0, 3] = False
    line = SurveyLine(
        volume.survey, direction, {"inline": 2, "crossline": 3, "slice": 1}[direction]
    )
    cut = line.layer(volume, GREY)
    figure = section_figure([cut], Axis(), Axis(reverse=not line.is_slice))
    assert colour_at(figure["layout"]["images"][0], x, y, line.is_slice)[0] > 240
    assert (cut.at(x, y), line.trace_at(x, y)) == (1, (2, 3))
    assert np.isnan(cut.at(line.x[0], y))
    table = section_table([cut], Axis("x"), Axis("y"))
    assert table[table["Amplitude"] == 1][["x", "y"]].to_numpy().tolist() == [[x, y]]


def test_a_turned_survey_is_mapped_north_up():
    survey = make_volume(np.zeros((8, 12, 2))).survey
    rows, columns = np.indices((8, 12))
    survey = replace(survey, x_m=5e5 + 20 * columns - 15 * rows, y_m=6e6 + 15 * columns + 20 * rows)
    values = np.where((rows == 1) & (columns == 9), 1.0, -1.0)
    (image,) = map_figure(survey, surface=Surface(values, GREY))["layout"]["images"]
    east, north = 500_165, 6_000_155
    np.testing.assert_allclose(map_positions(survey, 1, 9), [east, north], rtol=0, atol=1e-4)
    assert trace_near(survey, east + 5, north - 5) == (1, 9)
    assert colour_at(image, east, north, upward=True) == [255, 255, 255, 255]
    assert colour_at(image, east - 40, north, upward=True) == [0, 0, 0, 255]
    assert pixels(image)[0, 0, 3] == 0


def test_wiggles_fill_peaks_from_their_zero_crossings():
    filled, curve = wiggles(np.array([[-1.0, 1, 1, -3]]), np.array([10.0]), np.arange(4.0), scale=2)
    np.testing.assert_array_equal(curve["x"], [9.5, 10.5, 10.5, 8.5, np.nan])
    np.testing.assert_array_equal(filled["y"][1:-2], [0.5, 1, 2, 2.25])
    assert np.nanmin(filled["x"]) == 10


def test_an_inserted_log_keeps_its_gaps_and_the_sections_colours():
    values = np.array([np.nan, 0.5, 0.5, np.nan, np.nan, -0.5])
    _, strip = inserted_log(7.0, np.arange(6.0), values, GREY)
    assert (strip["marker"]["cmin"], set(strip["marker"]["color"])) == (-1, {0.5, -0.5})
    assert not ((strip["y"] < 1) | ((strip["y"] > 2.6) & (strip["y"] < 4.4))).any()
