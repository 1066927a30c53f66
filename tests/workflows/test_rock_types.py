import json

import numpy as np
import pandas as pd
import pytest
from scipy.cluster import hierarchy
from sklearn.metrics import adjusted_rand_score

from analysis.exchange.importing import import_files
from analysis.model.errors import UserError
from analysis.workflows import rock_tree
from analysis.workflows.engine.runner import run
from analysis.workflows.engine.saving import is_stale, save
from tests.builders import add_curves
from tests.facies.wells import DEPTH_M, add_rocks, with_gap


@pytest.mark.parametrize("method", ["average", "ward", "kmeans", "mixture", "exact"])
def test_planted_rocks_come_back_numbered_by_gamma_ray(project, method):
    truth = np.concatenate([add_rocks(project, name, seed) for seed, name in enumerate("AB")])
    result = run(project, "rock-types", types=3, method=method, most_types=4)
    assert result.tables["curves"]["ROCKTYPE"].tolist() == (truth + 1).tolist()
    assert result.summary["suggested_types"] == 3
    assert result.summary["agreement"]["adjusted_rand"] == 1
    assert result.tables["agreement"]["shale"].tolist() == [0, 0, 400]
    gamma = result.tables["statistics"].query("log == 'GR'")
    np.testing.assert_allclose(gamma["mean"], [20, 45, 110], atol=1)
    assert set(result.details.tip_type) == {1, 2, 3}


def test_a_new_cut_clusters_nothing(project, monkeypatch):
    add_rocks(project, "A", 0)
    run(project, "rock-types", types=3)
    monkeypatch.setattr(rock_tree, "cluster", None)
    assert run(project, "rock-types", types=5).tables["curves"]["ROCKTYPE"].nunique() == 5


def test_types_are_named_merged_carried_and_saved(project):
    add_rocks(project, "A", 0)
    truth = add_rocks(project, "B", 1, labelled=False)
    add_rocks(project, "C", 2, lacks=["NPHI"])
    add_rocks(project, "D", 3, RHOB=lambda density: density - 0.9)
    settings = {"merge": "1+2", "names": "1:Reservoir,3:Seal", "colours": "3:#334455"}
    result = run(project, "rock-types", well="A", types=3, apply_to="all", **settings)
    assert "Left out: C has no NPHI" in result.warnings[0]
    assert "of D is unlike any type" in result.warnings[1]
    assert result.tables["types"]["colour"].tolist()[1] == "#334455"
    save(project, result)
    saved = project.well("B").curve("ROCKTYPE")
    assert saved.categories == {1: "Reservoir", 3: "Seal"}
    assert saved.values.tolist() == np.where(truth == 2, 3, 1).tolist()


def test_a_gap_has_no_type_and_is_reported(project):
    add_rocks(project, "A", 0, RHOB=with_gap)
    result = run(project, "rock-types", types=3, top_m=1010)
    curves = result.tables["curves"]
    assert curves["depth_m"].min() == 1010
    assert curves["ROCKTYPE"].isna().tolist() == np.isnan(with_gap(DEPTH_M))[50:].tolist()
    assert result.warnings == ["50 samples lack an input, most often RHOB, and have no type."]


def test_core_porosity_is_interpolated_between_close_plugs_only(project):
    add_rocks(project, "A", 0)
    plugs = np.concatenate([np.arange(1000.1, 1030), np.arange(1060.1, 1090)])
    add_curves(project, "A", plugs, "samples", CPOR=(plugs - 1000) / 400)
    result = run(project, "rock-types", types=3, inputs="GR,RHOB,CPOR")
    typed = result.tables["curves"].dropna()["depth_m"]
    assert len(typed) == 290
    assert not typed.between(1029.2, 1060).any()
    assert result.tables["statistics"].query("log == 'CPOR'")["max"].max() == pytest.approx(
        89 / 400
    )


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"inputs": "GR,XYZ"}, "No chosen well has a curve called XYZ. A has: GR, RHOB, NPHI"),
        ({"top_m": 1119}, "Only 5 samples"),
        ({"top_m": 5000}, "Only 0 samples"),
        ({"types": 40, "smallest_share": 0.1}, "divide into at most"),
        ({"merge": "3+13"}, "the types are 1 to 12"),
        ({"colours": "1:red"}, "write it like 1:#f2c94c"),
        ({"core": "thin sections"}, "The project has: core"),
    ],
)
def test_bad_requests_name_their_cause(project, settings, message):
    add_rocks(project, "A", 0)
    with pytest.raises(UserError, match=message):
        run(project, "rock-types", **settings)


def test_the_command_line_gives_scipys_partition(project, cli, tmp_path):
    add_rocks(project, "A", 0)
    settings = ["--set", "inputs=GR,NPHI", "--set", "types=7", "--set", "method=exact"]
    assert cli("run", "rock-types", project.path, *settings, "--out", tmp_path).code == 0
    curves = pd.read_csv(tmp_path / "curves.csv")
    assert list(curves)[:3] == ["well", "depth_m", "ROCKTYPE"]
    logs = project.well("A").logs(["GR", "NPHI"])[["GR", "NPHI"]]
    theirs = hierarchy.fcluster(hierarchy.linkage(logs, "average", "seuclidean"), 7, "maxclust")
    assert adjusted_rand_score(theirs, curves["ROCKTYPE"]) == 1
    assert json.loads((tmp_path / "summary.json").read_text())["types"] == 7
    assert {"mode", "variance"} <= set(pd.read_csv(tmp_path / "statistics.csv"))


def test_the_demo_fields_rock_types_come_back(demo_project, demo_field):
    curves = run(demo_project, "rock-types", types=10).tables["curves"]
    truth = np.concatenate([demo_field.well(w).truth["ROCKTYPE"] for w in curves["well"].unique()])
    typed = curves["ROCKTYPE"].notna()
    assert adjusted_rand_score(truth[typed], curves["ROCKTYPE"][typed]) >= 0.8


@pytest.mark.parametrize("name", ["16_2-16", "31_2-1", "34_10-19"])
def test_twelve_types_in_a_real_well_are_all_real(project, real_data, name):
    import_files(project, [real_data / "wells" / "force2020" / f"{name}.las"])
    result = run(project, "rock-types", inputs="GR,RHOB,NPHI,DT", types=12)
    shares = result.tables["curves"]["ROCKTYPE"].value_counts(normalize=True)
    assert len(shares) == 12
    assert shares.min() >= 0.005


@pytest.mark.parametrize(
    ("workflow", "settings"), [("rock-types", {"types": 3}), ("classify", {"model": "neighbours"})]
)
def test_saving_a_result_does_not_make_it_stale(project, workflow, settings):
    add_rocks(project, "A", 0)
    (saved,) = save(project, run(project, workflow, **settings))
    assert not is_stale(project, saved)
