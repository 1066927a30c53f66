import json

import numpy as np
import pytest

from analysis.model.dataset import Draft
from analysis.model.errors import UserError
from analysis.model.well import WellHeader
from analysis.store.adding import add
from analysis.workflows.common.placement import place, save_place
from analysis.workflows.common.time_depth import well_time
from analysis.workflows.engine import saving
from analysis.workflows.engine.runner import run
from tests.builders import add_table, add_volume, make_volume
from tests.rockphysics.field import add_gathers
from tests.seismic.planted import KB_M, VELOCITY, add_field, add_well, make_earth

EARTH = make_earth()


def true_ms(md):
    return 2e3 * (np.asarray(md) - KB_M) / VELOCITY


@pytest.mark.parametrize("wavelet", ["statistical", "ricker", "ormsby"])
def test_a_planted_shift_and_phase_come_back(project, wavelet):
    add_field(project, make_earth(phase_deg=40, delay_s=0.014), "A")
    summary = run(project, "tie", wavelet=wavelet).summary
    assert summary["shift_ms"] == pytest.approx(14, abs=1)
    assert summary["phase_deg"] == pytest.approx(40, abs=10)
    assert summary["r"] > max(0.88, summary["r_bulk_shift"], summary["r_chance"] + 0.2)


@pytest.mark.parametrize("shift_ms", [44, -70])
def test_a_shift_beyond_the_usual_search_is_found_unless_a_limit_is_set(project, shift_ms):
    add_field(project, make_earth(delay_s=shift_ms / 1e3), "A")
    result = run(project, "tie")
    assert result.summary["shift_ms"] == pytest.approx(shift_ms, abs=1)
    assert any("went to 120 ms" in warning for warning in result.warnings)
    assert abs(run(project, "tie", max_shift_ms=40).summary["shift_ms"]) < 40.1


def test_a_sonic_six_percent_slow_is_stretched_back_within_the_limit(project):
    add_field(
        project,
        EARTH,
        "A",
        checkshots=False,
        DT=lambda d: np.full(d.size, 1.06 * 304800 / VELOCITY),
    )
    result = run(project, "tie", replacement_velocity=VELOCITY)
    relation = result.tables["time_depth"].query("200 < md_m < 750")
    assert np.abs(relation["twt_ms"] - true_ms(relation["md_m"])).max() < 3
    assert result.summary["r"] > result.summary["r_bulk_shift"] + 0.15
    assert result.tables["curves"]["DT_CALIBRATED"].median() == pytest.approx(
        304800 / VELOCITY, rel=0.015
    )
    tight = run(project, "tie", replacement_velocity=VELOCITY, max_velocity_change=0.02).summary
    assert 0.015 < tight["max_velocity_change"] <= 0.02


def test_the_wrong_seismic_is_no_better_than_chance_and_a_fitted_wavelet_raises_the_bar(project):
    add_volume(project, make_earth(seed=5, noise=20).seismic)
    add_well(project, EARTH, "A")
    plain, fitted = (
        run(project, "tie", wavelet=w, wavelet_ms=200) for w in ("ricker", "least-squares")
    )
    for result in (plain, fitted):
        assert result.summary["r"] < result.summary["r_chance"] + 0.05
        assert any("than chance" in warning for warning in result.warnings)
    assert fitted.summary["r_chance"] > plain.summary["r_chance"] + 0.05


def test_the_wavelet_from_all_wells_has_the_planted_phase(project):
    add_field(project, make_earth(phase_deg=-60), "ABC")
    summary = run(project, "tie", well="A", wavelet="all-wells").summary
    assert summary["phase_deg"] == pytest.approx(-60, abs=10)


def test_pins_are_honoured_and_may_not_cross(project):
    add_field(project, EARTH, "A")
    result = run(project, "tie", pins="200:144,400:340")
    assert result.tables["tops"]["twt_ms"][0] == pytest.approx(340)
    assert any("pins change velocity" in warning for warning in result.warnings)
    with pytest.raises(UserError, match="cross"):
        run(project, "tie", pins="200:300,400:250")
    with pytest.raises(UserError, match="MD:TIME"):
        run(project, "tie", pins="200")


def test_a_saved_tie_and_its_place_serve_other_workflows(project, cli, tmp_path):
    add_field(project, make_earth(delay_s=0.012), "A", located=False)
    asked = cli("run", "tie", project.path)
    assert asked.code == 2
    assert "inline and crossline" in asked.err
    lines = "--set", "inline=102", "--set", "crossline=203"
    assert cli("run", "tie", project.path, *lines, "--save", "--out", tmp_path / "out").code == 0
    assert json.loads((tmp_path / "out" / "summary.json").read_text())["r"] > 0.9
    project.refresh()
    time = well_time(project.well("A"), [])
    assert time.source == "tie"
    assert time.relation.time(np.array([400.0])) * 1e3 == pytest.approx(true_ms(400) + 12, abs=1)
    assert not saving.is_stale(project, project.well("A").datasets("checkshots", True)[0])
    assert run(project, "invert", volume=False).tables["wells"]["time_from"][0] == "saved tie"


@pytest.mark.parametrize("checkshots", [True, False])
def test_a_tie_is_stale_only_once_its_logs_change(project, checkshots):
    add_field(project, EARTH, "A", checkshots=checkshots)
    tie = saving.save(project, run(project, "tie", replacement_velocity=VELOCITY))[-1]
    assert not saving.is_stale(project, tie)
    warnings = []
    well_time(add_well(project, make_earth(seed=1), "A", checkshots=checkshots), warnings)
    assert "changed since the tie" in warnings[0]


def test_a_deviated_well_is_followed_across_traces(project):
    add_field(project, EARTH, "A")
    add_table(project, "A", "path", md_m=[0, 900.0], inclination_deg=[15, 15], azimuth_deg=[90, 90])
    well, stack = project.well("A"), project.dataset("seismic")
    time = well_time(well, [])
    placement = place(well, stack, time, [])
    sample = round(float(time.relation.time(np.array([700.0]))[0]) / 0.004)
    assert (placement.rows[sample], placement.columns[sample]) == (2, 3 + 7)
    assert placement.trace(project.volume(stack))[sample] == pytest.approx(
        EARTH.seismic[2, 10, sample]
    )
    save_place(well, "stack", (105, 201))
    assert place(well, stack, time, []).columns[sample] == 1 + 7


def test_a_well_ties_to_its_own_trace(project):
    add_well(project, EARTH, "A", located=False)
    add(
        project,
        [Draft("seismic", "along", make_volume(EARTH.seismic[2:3, 3:4]), WellHeader(name="A"))],
        "",
    )
    assert run(project, "tie").summary["r"] > 0.9


def test_missing_density_falls_back_on_gardner(project):
    add_field(
        project, EARTH, "A", RHOB=lambda d: None, DT=lambda d: 304800 / VELOCITY * (d.mean() / d)
    )
    result = run(project, "tie")
    assert any("Gardner" in warning for warning in result.warnings)
    assert result.summary["r"] > 0.85


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"inline": 500, "crossline": 203}, "off the survey"),
        ({"start_ms": 2000, "end_ms": 2500}, "no overlap in time"),
        ({"start_ms": 400, "end_ms": 300}, "start before"),
        ({"wavelet": "ricker", "frequency_hz": 100}, "nothing above 125 Hz"),
    ],
)
def test_bad_input_names_its_cause(project, values, message):
    add_field(project, EARTH, "A")
    with pytest.raises(UserError, match=message):
        run(project, "tie", **values)


def test_a_well_far_from_the_survey_is_refused(project):
    add_volume(project, EARTH.seismic)
    add_well(project, make_earth(shape=(1, 60)), "A", place=(0, 55))
    with pytest.raises(UserError, match="off the survey: 1,000 m"):
        run(project, "tie")


def test_gathers_are_tied_on_their_near_angles_where_there_is_no_stack(project):
    near, far = make_earth(delay_s=0.012).seismic, make_earth(seed=5).seismic
    add_gathers(project, np.stack([near, far], axis=2), values=[5, 30])
    add_well(project, EARTH, "A")
    for named in ({}, {"seismic": "gathers"}):
        result = run(project, "tie", **named)
        assert result.summary["shift_ms"] == pytest.approx(12, abs=1)
        assert "nearest angles" in result.warnings[0]
    add_volume(project, EARTH.seismic)
    assert run(project, "tie").summary["shift_ms"] == pytest.approx(0, abs=1)
