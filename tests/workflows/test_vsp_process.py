from dataclasses import replace

import numpy as np
import pytest

from analysis.model.errors import UserError
from analysis.workflows.common.time_depth import well_time
from analysis.workflows.engine.runner import run
from analysis.workflows.engine.saving import save
from analysis.workflows.vsp_process.edits import Edits
from tests.attenuation.models import add_vsp, model_vsp, travel_time
from tests.builders import add_table

DEPTH_M = np.arange(400.0, 1601, 30)


def planted_vsp(**options):
    return model_vsp(depth_m=DEPTH_M, dispersion=False, **options)


def test_offset_is_corrected_and_saved_picks_put_the_well_in_time(project):
    add_vsp(project, planted_vsp(offset_m=200).gather, offsets_m=[200] * DEPTH_M.size)
    result = run(project, "vsp-process")
    levels = result.tables["levels"]
    np.testing.assert_allclose(levels["vertical_ms"], 1000 * travel_time(DEPTH_M), atol=0.05)
    assert levels["pick_ms"][0] - levels["vertical_ms"][0] > 20
    assert levels["v_interval_m_s"][25] == pytest.approx(3100, rel=0.005)
    save(project, result)
    relation = well_time(project.well("W"), []).relation
    assert relation.time(np.array([1000.0]))[0] == pytest.approx(2 * travel_time(1000), abs=1e-4)


def test_source_elevation_and_delay_move_times_to_the_datum(project):
    add_vsp(project, planted_vsp().gather)
    options = {"source_elevation_m": 40, "replacement_velocity": 2000, "source_delay_ms": 5}
    levels = run(project, "vsp-process", **options).tables["levels"]
    np.testing.assert_allclose(levels["twt_ms"], 2 * (levels["pick_ms"] - 5 - 20))


def test_a_fixed_source_over_a_deviated_well(project):
    add_vsp(project, planted_vsp().gather)
    add_table(project, "W", "path", md_m=[0, 2000.0], inclination_deg=30.0, azimuth_deg=90.0)
    assert "follow the receivers" in run(project, "vsp-process").warnings[0]
    result = run(project, "vsp-process", source_offset_m=100, source_azimuth_deg=90)
    np.testing.assert_allclose(result.tables["levels"]["offset_m"], DEPTH_M / 2 - 100, atol=1e-6)


def test_edits_are_kept_and_undone(project):
    planted = planted_vsp()
    well = add_vsp(project, planted.gather)
    moved_s = planted.time_s[5] + 0.002
    Edits().changed(DEPTH_M[5], moved_s).changed(DEPTH_M[9], None).save(well, "vsp")
    result = run(project, "vsp-process")
    levels = result.tables["levels"]
    assert levels["pick_ms"][5] == pytest.approx(1000 * moved_s)
    assert levels.index[~levels["used"]].tolist() == [9]
    assert DEPTH_M[9] not in result.drafts[0].data["md_m"].to_numpy()
    Edits.load(well, "vsp").without(DEPTH_M[5]).save(well, "vsp")
    levels = run(project, "vsp-process").tables["levels"]
    assert levels["pick_ms"][5] == pytest.approx(1000 * planted.time_s[5], abs=0.05)
    assert levels.index[levels["edited"]].tolist() == [9]


def test_noise_and_upside_down_depths_are_refused_with_the_cause(project):
    gather = planted_vsp().gather
    noise = np.random.default_rng(0).normal(size=gather.traces.shape)
    add_vsp(project, replace(gather, traces=noise), "NOISE")
    add_vsp(project, replace(gather, traces=gather.traces[::-1]), "UPSIDE")
    with pytest.raises(UserError, match="No direct arrival"):
        run(project, "vsp-process", well="NOISE")
    with pytest.raises(UserError, match="do not get later with depth"):
        run(project, "vsp-process", well="UPSIDE")
    with pytest.raises(UserError, match="Set well to one of: NOISE, UPSIDE"):
        run(project, "vsp-process")
