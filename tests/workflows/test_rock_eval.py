import numpy as np
import pytest

from analysis.model.errors import UserError
from analysis.workflows.engine.runner import run
from tests.builders import add_curves, add_tops

NAN = np.nan


def screen(project, **columns):
    depth = 1000.0 + np.arange(len(next(iter(columns.values()))))
    add_curves(project, "A", depth, kind="samples", **columns)
    return run(project, "rock-eval").tables


def test_indices_and_headline_classes(project):
    row = screen(project, TOC=[4], S1=[1], S2=[19], S3=[2], TMAX=[440])["samples"].iloc[0]
    assert row[["HI", "OI", "PI", "POTENTIAL"]].tolist() == pytest.approx([475, 50, 0.05, 20])
    assert row[["richness", "kerogen", "maturity"]].tolist() == ["excellent", "II", "early"]
    assert row[["richness_by_s2", "kerogen_by_s2_s3"]].tolist() == ["very good", "II/III"]


def test_a_boundary_belongs_to_the_higher_class_despite_rounding(project):
    samples = screen(project, TOC=[0.19, 0.5], S2=[0.57, 0.25], TMAX=[435, 470])["samples"]
    assert samples["kerogen"].tolist() == ["II", "III"]
    assert samples["richness"].tolist() == ["poor", "fair"]
    assert samples["maturity"].tolist() == ["early", "post-mature"]


def test_measured_ro_outranks_tmax_and_sparse_rows_stay(project):
    samples = screen(project, RO=[1.0, NAN, NAN], TMAX=[430, 430, NAN], TOC=[NAN, NAN, 1])[
        "samples"
    ]
    assert samples["maturity"].tolist() == ["late", "immature", ""]


def test_doubtful_samples_are_flagged_kept_and_left_out_of_medians(project):
    tables = screen(
        project,
        TOC=[2, 0.3, 2, 2, 2],
        S1=[0, 0, 0, 0, 4],
        S2=[0.1, 1, 4, 4, 4],
        TMAX=[500, 440, 304, 440, 440],
        HI=[NAN, NAN, 201, 300, NAN],
    )
    starts = [flags[:8] for flags in tables["samples"]["flags"]]
    assert starts == ["low S2: ", "low TOC:", "implausi", "lab HI d", "high S1:"]
    assert tables["zones"][["TMAX", "flagged"]].iloc[0].tolist() == [440, 5]


def test_the_summary_is_by_zone(project):
    add_tops(project, "A", Upper=1000, Lower=1002)
    zones = screen(project, TOC=[1, 2, 6])["zones"]
    assert zones[["zone", "TOC"]].to_numpy().tolist() == [["Upper", 1.5], ["Lower", 6]]


def test_a_well_without_samples_says_what_to_import(project):
    add_curves(project, "A", [1000], GR=[50])
    with pytest.raises(UserError, match="Import a Rock-Eval table"):
        run(project, "rock-eval")


def test_a_class_that_no_sample_can_be_given_is_explained(project):
    add_curves(project, "A", [1000], kind="samples", TOC=[2], TMAX=[440])
    (warning,) = run(project, "rock-eval").warnings
    assert "S2 and TOC, so kerogen is empty" in warning
