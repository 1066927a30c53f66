from dataclasses import replace

import numpy as np
import pytest

from analysis.model.dataset import Draft
from analysis.seismic.attributes import ATTRIBUTES
from analysis.store.adding import add
from analysis.workflows.engine.runner import run
from analysis.workflows.engine.saving import save
from components.page.drawing import draw
from components.tabs.sections import attribute
from tests.builders import add_volume, make_volume

CUBE = np.random.default_rng(0).normal(size=(5, 8, 90)).astype(np.float32)


def page_of(project, **state):
    view = {key.replace("__", "."): str(value) for key, value in state.items()}
    return draw(project, {"tab": "sections", **view}, strict=True)


def section(project, **state):
    return next(panel for panel in page_of(project, **state).panels if panel.area == "section")


def test_without_seismic_it_says_what_to_do(project):
    assert "Drop a SEG-Y file" in str(page_of(project).panels[0].children)


def test_every_attribute_previews_on_sections_and_slices(project):
    add_volume(project, CUBE)
    for name in [*ATTRIBUTES, "rgb"]:
        for direction, rows in (("crossline", 5 * 90), ("slice", 5 * 8)):
            table = section(project, attribute__attribute=name, line__direction=direction).data()
            assert len(table) == rows
            assert table.iloc[:, 2].std() > 0


def test_the_line_in_the_link_is_shown_and_nonsense_falls_back(project):
    add_volume(project, CUBE)
    shown = section(project, line__inline=103)
    assert "Inline 103" in shown.title
    np.testing.assert_array_equal(shown.data()["Amplitude"], CUBE[3].ravel())
    assert "Inline 102" in section(project, line__inline=9000, line__direction="sideways").title


def test_wiggles_swing_with_the_traces(project):
    add_volume(project, CUBE)
    _, curves, *_ = section(project, sections__wiggles="true").figure["data"]
    swings = curves["x"].reshape(8, -1)[:, :-1] - np.arange(200, 208)[:, None]
    assert np.corrcoef(swings.ravel(), CUBE[2].ravel())[0, 1] > 0.999


def test_a_frequency_beyond_the_data_shows_amplitude_and_says_why(project):
    add_volume(project, CUBE)
    page = page_of(project, attribute__attribute="spectral", attribute__frequency_hz=400)
    assert "125 Hz" in page.notes[0]
    assert page.panels[0].title.endswith("Amplitude")


def test_a_slice_of_a_large_cube_previews_coarsely_until_it_is_computed(project, monkeypatch):
    monkeypatch.setattr(attribute, "PREVIEW_SAMPLES", 900)
    add_volume(project, CUBE + 1)
    state = {"attribute__attribute": "rms", "line__direction": "slice"}
    assert "Thinned" in section(project, **state).caption
    run(project, "attribute", seismic="stack", attribute="rms")
    assert not section(project, **state).caption


def test_a_saved_volume_shows_as_itself_blends_and_goes_stale(project):
    add_volume(project, CUBE)
    save(project, run(project, "attribute"), "strength")
    state = {"sections__seismic": "strength", "attribute__attribute": "phase"}
    table = section(project, **state, sections__blend="true").data()
    assert list(table.columns[2:]) == ["Amplitude", "Envelope"]
    add_volume(project, 2 * CUBE)
    page = page_of(project, **state)
    assert "stale" in page.notes[0]
    assert "Run again" in str(page.panels[-1].children)


def test_a_depth_volume_follows_the_unit_and_offers_nothing_in_hertz(project):
    volume = make_volume(CUBE, interval=3.048)
    volume = replace(volume, survey=replace(volume.survey, domain="depth"))
    add(project, [Draft("seismic", "deep", volume)], "")
    shown = section(project, units="ft", attribute__attribute="frequency")
    assert shown.data()["Depth (ft)"][1] == 10
    assert shown.title.endswith("Amplitude")


@pytest.mark.parametrize("shape", [(1, 1, 1), (1, 1, 30), (1, 7, 30), (7, 1, 2), (2, 2, 1)])
@pytest.mark.parametrize("name", ["amplitude", "semblance", "rgb"])
def test_the_smallest_surveys_draw(project, shape, name):
    add_volume(project, np.random.default_rng(0).normal(size=shape))
    for direction in ("inline", "slice"):
        assert section(project, attribute__attribute=name, line__direction=direction).figure
