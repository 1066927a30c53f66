import json

import numpy as np
import pandas as pd
import pytest

from analysis.exchange.importing import import_files
from analysis.model.errors import UserError
from analysis.workflows.common.drawn import Polygon, save_drawn
from analysis.workflows.common.labels import label_sets, labels_at
from analysis.workflows.engine.runner import run
from analysis.workflows.engine.saving import save
from tests.builders import add_curves, add_table
from tests.facies.wells import DEPTH_M, ROCKS, add_rocks, with_gap

MODELS = ["auto", "parzen", "neighbours", "forest"]


@pytest.mark.parametrize("model", MODELS)
def test_every_model_predicts_a_new_well_through_gaps_and_missing_logs(project, model):
    add_rocks(project, "A", 0, GR=with_gap)
    add_rocks(project, "B", 1)
    add_rocks(project, "C", 2, lacks=["NPHI"])
    truth = add_rocks(project, "D", 3, labelled=False, RHOB=with_gap)
    result = run(project, "classify", model=model, band="raw", apply_to="D", inputs="GR,RHOB,NPHI")
    curves = result.tables["curves"]
    assert set(curves["well"]) == {"D"}
    assert (curves["CLASS_NAME"] == ROCKS[truth]).mean() > 0.97
    assert curves["PROBABILITY"].between(1 / 3, 1).all()
    assert result.summary["scheme"] == "wells"
    assert result.summary["blind"]["count"] == 1800
    assert result.summary["blind"]["balanced_accuracy"] > 0.95
    assert result.summary["baseline"]["balanced_accuracy"] == pytest.approx(1 / 3)
    assert "C has no NPHI" in result.warnings[0]
    assert "650 labelled samples" in result.warnings[1]
    assert result.tables["transfer"].shape == (3, 4)


@pytest.mark.parametrize("model", ["auto", "parzen"])
def test_labels_unrelated_to_the_logs_fool_only_the_random_split(project, model):
    rng = np.random.default_rng(5)
    depth = 0.15 * np.arange(1200)
    window = np.hanning(60)
    logs = {n: np.convolve(rng.standard_normal(1200), window, "same") for n in ("X", "Y", "Z")}
    add_curves(project, "A", depth, **logs, LITH=np.repeat(rng.permutation(60) % 2, 20))
    summary = run(project, "classify", inputs="X,Y,Z", model=model).summary
    assert summary["scheme"] == "blocks"
    assert summary["random"]["balanced_accuracy"] > 0.8
    assert summary["blind"]["balanced_accuracy"] < 0.6


def test_a_class_found_in_one_well_counts_as_wrong_and_is_reported(project):
    add_rocks(project, "A", 0, rocks=2)
    add_rocks(project, "B", 1)
    result = run(project, "classify", model="neighbours")
    recall = result.tables["classes"].set_index("name")["recall"]
    assert recall.to_dict() == {"lime": 1, "sand": 1, "shale": 0}
    assert any("counted wrong: shale (B)" in warning for warning in result.warnings)
    shale = result.tables["curves"].query("LABEL == 2")
    assert (shale["CLASS"] == 2).all()
    assert (shale["CLASS_BLIND"] != 2).all()


def test_the_ranking_puts_a_log_of_noise_last(project):
    add_rocks(project, "A", 0)
    add_curves(project, "A", DEPTH_M, name="more", HISS=np.random.default_rng(8).random(600))
    ranking = run(project, "classify", inputs="HISS,RHOB", model="parzen").tables["ranking"]
    assert ranking["log"].tolist() == ["RHOB", "HISS"]
    assert ranking["alone"][0] > 0.85 > 0.5 > ranking["alone"][1]


def test_an_empty_cube_is_undecided_and_wrong(project):
    add_rocks(project, "A", 0)
    add_rocks(project, "B", 1, GR=lambda gamma: gamma + 500)
    result = run(project, "classify", model="parzen", kernel="cube", width=0.05)
    assert result.tables["confusion"]["undecided"].sum() == 1200
    assert result.summary["blind"]["accuracy"] == 0
    assert result.warnings[0].startswith("No skill")


def test_a_curve_of_codes_keeps_its_codes_and_can_be_saved(project):
    truth = add_rocks(project, "A", 0, labelled=False)
    codes = np.array([30000, 70000, 65000])[truth]
    add_curves(project, "A", DEPTH_M, name="interpreted", LITH=with_gap(codes))
    save(project, run(project, "classify", target="LITH", model="neighbours"))
    assert project.well("A").curve("CLASS").values.tolist() == codes.tolist()
    assert label_sets(project) == ["LITH", "CLASS@classify"]


def test_polygons_are_labels_and_the_score_is_qualified(project):
    truth = add_rocks(project, "A", 0, labelled=False)
    corners = ((0.1, 2.1), (0.3, 2.1), (0.3, 2.34), (0.1, 2.34))
    save_drawn(project, "mine", [Polygon(name="sand", x="NPHI", y="RHOB", corners=corners)])
    result = run(project, "classify", target="mine", model="neighbours")
    expected = np.where(truth == 0, "sand", "other")
    assert result.tables["curves"]["CLASS_NAME"].tolist() == expected.tolist()
    assert "drawn on the logs" in result.warnings[0]


def test_a_polygon_on_a_logarithmic_axis_has_the_edges_that_were_drawn():
    triangle = Polygon(name="a", x="RT", y="GR", corners=((1, 0), (100, 0), (1, 100)), log_x=True)
    assert triangle.covers(np.array([9.0, 11, -1]), np.full(3, 50.0)).tolist() == [1, 0, 0]


def test_the_thinner_of_two_nested_intervals_wins(project):
    well = add_curves(project, "A", np.arange(6.0), GR=np.ones(6))
    add_table(project, "A", "labels", "core", label=["b", "a"], top_m=[2.0, 1], base_m=[3.0, 5])
    assert labels_at(well, "core", np.arange(6.0)).index.tolist() == [-1, 0, 1, 0, 0, -1]


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"target": "vugs"}, "No chosen well has labels called vugs. The project has: core"),
        ({"target": "GR", "inputs": "RHOB"}, "600 different values.*not a set of classes"),
        ({"target": "GR", "inputs": "GR"}, "GR is the target"),
        ({"wavelet": "morlet"}, "no wavelet called morlet"),
        ({"base_m": 1004.5}, "has only one class"),
        ({"top_m": 3000}, "No label of core falls on the logs"),
        ({"apply_to": "Z"}, "no well called Z"),
    ],
)
def test_bad_requests_name_their_cause(project, settings, message):
    add_rocks(project, "A", 0)
    with pytest.raises(UserError, match=message):
        run(project, "classify", **settings)


def test_the_command_line_writes_the_named_outputs(project, cli, tmp_path):
    add_rocks(project, "A", 0)
    settings = ["--set", "target=core", "--set", "model=parzen", "--set", "band=a1"]
    assert cli("run", "classify", project.path, *settings, "--out", tmp_path).code == 0
    curves = pd.read_csv(tmp_path / "curves.csv")
    assert list(curves)[:4] == ["well", "depth_m", "CLASS", "PROBABILITY"]
    summary = json.loads((tmp_path / "summary.json").read_text())
    for score in ("blind", "random", "baseline"):
        assert {"accuracy", "balanced_accuracy"} <= set(summary[score])
    assert summary["blind"]["accuracy"] == (curves["CLASS_BLIND"] == curves["LABEL"]).mean()
    assert set(curves["CLASS"]) == set(project.well("A").table("labels")["label"])


@pytest.mark.parametrize(("band", "random", "blind"), [("raw", 0.66, 0.55), ("A2", 0.75, 0.56)])
def test_wellingtons_vugs_look_better_at_random_than_they_are(
    project, real_data, band, random, blind
):
    folder = real_data / "wells" / "kgs_wellington_1-32"
    import_files(project, [next(folder.glob("*.las"))])
    well = project.wells()[0].name
    import_files(project, [folder / "arbuckle_vug_intervals.csv"], well=well)
    settings = {"target": "Vugs", "inputs": "GR,RHOB,NPHI,PEF", "model": "parzen", "band": band}
    result = run(project, "classify", **settings)
    summary = result.summary
    assert summary["random"]["balanced_accuracy"] == pytest.approx(random, abs=0.04)
    # The reference figure is at the best width in hindsight. The headline may not look ahead.
    assert result.tables["widths"]["blind"].max() == pytest.approx(blind, abs=0.03)
    assert summary["scheme"] == "blocks"
    assert not summary["has_skill"]


def test_force_lithology_in_blind_wells(project, real_data):
    import_files(project, sorted((real_data / "wells" / "force2020").glob("*.las")))
    summary = run(project, "classify", target="LITH", inputs="GR,RHOB,NPHI,DT,RT").summary
    labelled = sum(np.isfinite(well.curve("LITH").values).sum() for well in project.wells())
    assert summary["blind"]["count"] == labelled
    assert summary["baseline"]["accuracy"] == pytest.approx(0.57, abs=0.005)
    assert summary["blind"]["accuracy"] >= 0.76
    assert summary["blind"]["balanced_accuracy"] >= 0.35
