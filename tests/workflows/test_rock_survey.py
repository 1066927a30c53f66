"""Rock properties and shale distribution across a survey."""

import numpy as np
import pytest

from analysis.model.errors import UserError
from analysis.rockphysics.template import RockClass
from analysis.workflows.engine.runner import run
from analysis.workflows.engine.saving import is_stale, save
from tests.builders import add_volume
from tests.rockphysics import field
from tests.seismic.planted import add_horizon

PLANTED = field.planted(*field.TRUTH[:2])


@pytest.fixture
def surveyed(project):
    field.add_gathers(project, field.gathers())
    add_horizon(project, "Top", np.full(field.SHAPE, 0.2))
    add_horizon(project, "Base", np.full(field.SHAPE, 0.4) + 0.02 * np.arange(7))
    return field.add_wells(project)


def test_planted_porosity_and_shale_are_read_between_two_horizons(surveyed):
    result = run(surveyed, "rock-properties", top_horizon="Top", base_horizon="Base")
    for name, tolerance in (("PHIT", 0.012), ("VSH", 0.05)):
        trace = result.volumes[name].read(2, 0)
        assert np.isnan(trace[:50]).all()
        assert np.isnan(trace[101:]).all()
        assert np.abs(trace - PLANTED[name])[51:100].mean() < tolerance
        assert result.summary[name]["skill"] > 0.4
    assert len(result.tables["scores"]) == 4
    mapped = result.tables["map"].set_index(["inline", "crossline"])["value"]
    expected = PLANTED["VSH"][50:101].mean(), PLANTED["VSH"][50:131].mean()
    assert (mapped[102, 200], mapped[102, 206]) == pytest.approx(expected, abs=0.015)
    with pytest.raises(UserError, match="Swap"):
        run(surveyed, "rock-properties", top_horizon="Base", base_horizon="Top")


def test_a_saved_inversion_is_used_and_still_checked_blind(surveyed):
    save(surveyed, run(surveyed, "invert-prestack", start_ms=100, end_ms=640), "late")
    result = run(surveyed, "rock-properties", zone="Sand")
    assert result.summary["impedances"] == "late.zp"
    inside = np.isfinite(result.volumes["PHIT"].read(2, 3))
    top, base = np.interp([200, 900], field.DEPTH_M, field.TIME_S)
    assert result.volumes["PHIT"].survey.z[inside][[0, -1]] == pytest.approx([top, base], abs=0.006)
    assert not any("optimistic" in warning for warning in result.warnings)
    saved = save(surveyed, run(surveyed, "rock-properties", zp="late.zp", zone="Sand"))
    assert [dataset.name for dataset in saved] == ["PHIT", "VSH", "ROCK_CLASS", "Mean shale, Sand"]
    assert not any(is_stale(surveyed, dataset) for dataset in saved)


def test_impedances_from_elsewhere_are_checked_and_their_score_is_qualified(surveyed):
    for name, trace in zip(("P", "S"), field.TRUTH, strict=False):
        add_volume(surveyed, np.tile(trace, (*field.SHAPE, 1)), name)
    result = run(surveyed, "rock-properties", zp="P", zs="S", zone="Sand")
    assert result.summary["PHIT"]["blind"]["r"] > 0.95
    assert any("optimistic" in warning for warning in result.warnings)
    with pytest.raises(UserError, match="not P and S impedance"):
        run(surveyed, "rock-properties", zp="S", zs="P")


def test_the_worked_values_in_volumes(project, cli, tmp_path):
    add_volume(project, np.tile([0.17, 0.27], (2, 3, 4)), "phi")
    add_volume(project, np.full((2, 3, 8), 0.3), "vsh")
    add_volume(project, np.full((2, 3, 8), 30.0), "percent")
    values = {"porosity_volume": "phi", "shale_volume": "vsh"}
    ends = {"sand_porosity": 0.3, "shale_porosity": 0.1}
    volumes = run(project, "shale-distribution", **values, **ends).volumes
    found = [volume.read(1, 2)[:2] for volume in volumes.values()]
    np.testing.assert_allclose(found, [[0.2, 0.2], [0.1, 0], [0, 0.1], [1, 1]], atol=1e-6)
    settings = [f"--set={name}={value}" for name, value in (values | ends).items()]
    assert cli("run", "shale-distribution", project.path, *settings, "--out", tmp_path).code == 0
    assert (tmp_path / "V_STRUCTURAL.sgy").exists()
    with pytest.raises(UserError, match="set sand_porosity"):
        run(project, "shale-distribution", **values)
    with pytest.raises(UserError, match="not a fraction"):
        run(project, "shale-distribution", **values | {"shale_volume": "percent"}, **ends)


def test_the_demo_survey_shows_its_shale_types_and_its_gas(demo_project, demo_field):
    where = {"gathers": "gathers", "zone": "Shaly Sand"}
    result, planted = (
        run(demo_project, "shale-distribution", **where),
        demo_field.volume("SHALE_TYPE"),
    )
    shaly = planted > 0
    commonest = np.bincount(planted[shaly].astype(int)).max() / shaly.sum()
    assert (result.volumes["SHALE_TYPE"].read() == planted)[shaly].mean() > commonest + 0.15
    assert result.summary["has_skill"]
    classes = run(demo_project, "rock-properties", **where).volumes["ROCK_CLASS"].read()
    called_gas = classes == RockClass.HYDROCARBON_SAND
    assert called_gas.sum() > 100
    assert (demo_field.volume("SG")[called_gas] > 0.1).mean() > 0.8


def test_volumes_without_wells_are_asked_for_by_name(project):
    add_volume(project, np.full((2, 3, 10), 0.2))
    with pytest.raises(UserError, match="set porosity_volume, shale_volume"):
        run(project, "shale-distribution")
