import pandas as pd
import pytest

from analysis.exchange.importing import import_files
from analysis.workflows.engine.runner import run


@pytest.mark.parametrize(
    ("top_ft", "base_ft", "umaa", "rhomaa"), [(4166, 5128, 7.9, 2.78), (3041, 3284, 12.4, 2.70)]
)
@pytest.mark.parametrize("file", ["logs.csv", "Wellington_KGS-1-32-wDST2_LASv3.las"])
def test_wellington_carbonates_plot_where_they_should(
    project, real_data, file, top_ft, base_ft, umaa, rhomaa
):
    path = real_data / "wells/kgs_wellington_1-32" / file
    import_files(project, [path], well="Wellington", settings={"depth_unit": "ft"})
    result = run(project, "crossplots", top_m=top_ft * 0.3048, base_m=base_ft * 0.3048)
    curves = result.tables["curves"]
    clean = curves[project.well("Wellington").curve("GR").at(curves["depth_m"].to_numpy()) < 40]
    assert clean["UMAA"].median() == pytest.approx(umaa, abs=0.1)
    assert clean["RHOMAA"].median() == pytest.approx(rhomaa, abs=0.01)


def test_every_australian_sample_with_a_result_is_kept(project, real_data):
    path = real_data / "wells/rockeval_geoscience_australia/ga_organic_geochem_35_wells.csv"
    import_files(project, [path])
    samples, raw = run(project, "rock-eval").tables["samples"], pd.read_csv(path)
    assert samples["TOC"].count() == raw["TOC(wt %)"].count()
    assert samples["RO"].count() == raw["VR(%)"].count()
    assert (samples["richness"] == "excellent").sum() == (raw["TOC(wt %)"] >= 4).sum()
    assert "implausible Tmax" in samples.loc[samples["TMAX"] == 304, "flags"].iloc[0]
