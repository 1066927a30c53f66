import numpy as np
import pandas as pd
import pytest

from analysis.model.errors import UserError
from analysis.workflows.common.endpoints import save_end_point
from analysis.workflows.engine.runner import run
from tests.builders import add_curves, add_tops

MINERALS = ["quartz", "calcite", "dolomite", "anhydrite", "clay", "kerogen"]
# Quartz, calcite, dolomite and water.
READINGS = {
    "RHOB": [2.65, 2.71, 2.87, 1.0],
    "NPHI": [-0.03, 0.0, 0.02, 1.0],
    "DT": [55.5, 47.6, 43.5, 189],
    "U": [4.8, 13.8, 9.0, 0.398],
}


def planted(project, volumes, without=()):
    logs = {name: volumes @ readings for name, readings in READINGS.items()}
    logs["PEF"] = logs.pop("U") * 1.0704 / (logs["RHOB"] + 0.1883)
    logs = {name: values for name, values in logs.items() if name not in without}
    return add_curves(project, "A", 1000 + 0.15 * np.arange(len(volumes)), **logs)


def mixtures():
    return np.random.default_rng(0).dirichlet([2, 2, 2, 1], 80)


def test_planted_volumes_come_back_on_the_command_line(project, cli, tmp_path):
    planted(project, mixtures())
    chosen = "minerals=Quartz,calcite,dolomite"
    assert cli("run", "minerals", project.path, "--set", chosen, "--out", tmp_path).code == 0
    curves = pd.read_csv(tmp_path / "curves.csv")
    volumes = curves[["V_QUARTZ", "V_CALCITE", "V_DOLOMITE", "V_WATER"]]
    np.testing.assert_allclose(volumes, mixtures(), atol=1e-6)
    np.testing.assert_allclose(curves["RHOB_REBUILT"], curves["RHOB"])
    assert (curves["SD_DOLOMITE"] > 3 * curves["SD_WATER"]).all()


def test_zones_get_their_saved_or_proposed_minerals(project):
    well = planted(project, np.repeat([[0.8, 0, 0, 0.2], [0, 0.75, 0, 0.25]], 40, axis=0))
    add_tops(project, "A", Sand=1000, Chalk=1005.9)
    models = run(project, "minerals").tables["models"]
    assert models["minerals"].tolist() == ["quartz, clay", "calcite, clay"]
    well.save_setting("minerals", {"minerals": ["calcite", "dolomite"]}, "Chalk")
    result = run(project, "minerals")
    assert result.tables["models"]["origin"].tolist() == ["proposed", "zone"]
    assert (result.tables["curves"]["V_QUARTZ"][40:] == 0).all()


def test_an_edited_end_point_changes_the_answer(project):
    add_curves(project, "A", np.arange(5.0), RHOB=np.full(5, 2.32))
    save_end_point(project, "quartz", density_g_cm3=2.76)
    assert run(project, "minerals", minerals="quartz").summary["mean_volumes"] == pytest.approx(
        {"quartz": 0.75, "water": 0.25}
    )


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"minerals": "quartz,calcite,dolomite,clay"}, "With RHOB, NPHI, DT, at most 3"),
        ({"minerals": "quartz,chert"}, "cannot tell quartz, chert and water apart"),
        ({"minerals": "quartz,pyrite"}, "no end points for pyrite"),
        ({"minerals": "water"}, "at least one mineral"),
        ({"logs": "RHOB,U"}, "has no PEF"),
        ({"base_m": 10}, "none in this range"),
    ],
)
def test_what_the_logs_cannot_support_is_refused(project, parameters, message):
    planted(project, mixtures(), without=("PEF",))
    save_end_point(project, "chert", density_g_cm3=2.65, slowness_us_ft=55.5, u=4, neutron=-0.03)
    with pytest.raises(UserError, match=message):
        run(project, "minerals", **parameters)


def test_wrong_minerals_show_as_misfit(project):
    planted(project, np.tile([0, 0.9, 0, 0.1], (30, 1)))
    assert "poorly rebuilt at 100%" in run(project, "minerals", minerals="quartz").warnings[0]


def test_demo_volumes_come_back_in_good_hole(demo_project, demo_field):
    curves = run(demo_project, "minerals").tables["curves"]
    truth = pd.concat([well.truth for well in demo_field.wells], ignore_index=True)
    found = curves.reindex(columns=[f"V_{name.upper()}" for name in MINERALS], fill_value=0)
    error = (found.to_numpy() - truth[MINERALS].to_numpy())[truth["good_hole"]]
    assert np.isfinite(error).mean() > 0.98
    assert np.sqrt(np.nanmean(error**2)) < 0.05


def test_barite_mud_does_not_turn_sand_into_limestone(project):
    logs = {
        name: np.full(60, 0.8 * values[0] + 0.2 * values[3]) for name, values in READINGS.items()
    }
    del logs["U"]
    add_curves(project, "A", np.arange(60) * 0.15, PEF=np.linspace(4.5, 6.5, 60), **logs)
    result = run(project, "minerals")
    assert result.summary["mean_volumes"]["quartz"] == pytest.approx(0.8)
    assert "barite mud" in result.warnings[0]
    assert set(run(project, "petrophysics").tables["parameters"]["matrix"]) == {"sandstone"}


def test_salt_is_found_by_its_own_readings(project):
    salt = {"RHOB": 2.04, "NPHI": -0.03, "DT": 67, "GR": 5}
    add_curves(project, "A", np.arange(60) * 0.15, **{k: np.full(60, v) for k, v in salt.items()})
    assert run(project, "minerals").summary["mean_volumes"]["halite"] == pytest.approx(1)
