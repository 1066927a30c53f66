import numpy as np
import pytest

from analysis.model.errors import UserError
from analysis.workflows.engine.runner import run
from tests.builders import add_curves, add_tops

DEPTH = np.arange(1000.0, 1300.0, 0.5)
RICH = (DEPTH >= 1200) & (DEPTH < 1250)
SAND = DEPTH < 1050
PLANTED_TOC = np.where(RICH, 2 + (DEPTH - 1200) / 10, 0)
LAB = np.flatnonzero(RICH)[::8]


@pytest.fixture
def well(project):
    """Lean shale at 2 ohm.m and 90 us/ft, an oil sand, and a source rock of LOM 9."""
    separation = PLANTED_TOC / 10 ** (2.297 - 0.1688 * 9)
    resistivity = np.where(SAND, 50, 2 * 10 ** (separation / 2))
    gamma = np.where(SAND, 25, 110)
    add_curves(project, "A", DEPTH, RT=resistivity, DT=90 + 25 * separation, GR=gamma)
    add_tops(project, "A", Sand=1000, Shale=1050, Source=1200, Under=1250)
    return project.well("A")


def passey(project, **parameters):
    return run(project, "passey", **parameters)


@pytest.mark.parametrize(("lom", "toc"), [(8, 4.431), (10.25, 1.848), (10.5, 1.677)])
def test_worked_values(project, lom, toc):
    add_curves(project, "A", [1000], RT=[10], DT=[64.5])
    row = passey(project, r_base=5, dt_base=54.5, lom=lom).tables["curves"].iloc[0]
    assert row["DLOGR"] == pytest.approx(0.50103, abs=1e-5)
    assert row["TOC"] == pytest.approx(toc, abs=5e-4)


def test_density_and_neutron_forms(project):
    add_curves(project, "A", [1000], RT=[5], RHOB=[2.4], NPHI=[0.35])
    bases = {"r_base": 5, "rhob_base": 2.6, "nphi_base": 0.25, "lom": 9}
    assert passey(project, **bases).tables["curves"]["DLOGR"][0] == pytest.approx(0.5)
    neutron = passey(project, form="neutron", **bases)
    assert neutron.tables["curves"]["DLOGR"][0] == pytest.approx(0.4)


def test_the_proposal_finds_lean_shale_outside_a_rich_zone(project, well):
    summary = passey(project, zone="Source").summary
    assert (summary["r_base"], summary["dt_base"]) == pytest.approx((2, 90))


def test_fitting_recovers_the_planted_lom_and_scores_held_out_samples(project, well):
    add_curves(project, "A", DEPTH[LAB], kind="samples", TOC=PLANTED_TOC[LAB])
    summary = passey(project, lom_from="fit").summary
    assert summary["lom"] == pytest.approx(9)
    assert summary["held_out"]["rmse"] == pytest.approx(0, abs=1e-9)
    assert summary["lab"]["slope"] == pytest.approx(1)


def test_lom_from_maturity_data_stops_at_the_end_of_the_calibration(project, well):
    add_curves(project, "A", [1210], kind="samples", RO=[1.6])
    assert passey(project).summary["lom"] == 10.5


def test_leaner_kerogen_reads_as_more_mature_on_the_chart(project, well):
    toc, loms = PLANTED_TOC[LAB], []
    for hi in (500, 300):
        add_curves(project, "A", DEPTH[LAB], kind="samples", TOC=toc, S2=toc * hi / 100)
        loms.append(passey(project, lom_from="s2-toc").summary["lom"])
    assert 6 < loms[0] < loms[1] < 10.5


def test_an_assumed_lom_is_said_aloud(project, well):
    assert any("LOM 10 is assumed" in text for text in passey(project).warnings)


def test_reservoir_is_flagged_and_masked_only_on_request(project, well):
    plain = passey(project).tables["curves"]
    assert (plain["FLAG"][SAND] == 1).all()
    assert plain["TOC"].notna().all()
    masked = passey(project, masks="reservoir").tables["curves"]
    np.testing.assert_array_equal(masked["TOC"].isna(), SAND)


def test_a_saved_baseline_holds_in_its_zone_and_typed_values_win(project, well):
    well.save_setting("passey", {"r_base": 2, "dt_base": 90, "lom": 9})
    well.save_setting("passey", {"r_base": 50}, "Sand")
    toc = passey(project).tables["curves"]["TOC"]
    np.testing.assert_allclose(toc, PLANTED_TOC, atol=1e-9)
    assert passey(project, r_base=2).tables["curves"]["TOC"][SAND].min() > 5


def test_fitting_without_lab_data_is_refused(project, well):
    with pytest.raises(UserError, match="needs 3 samples"):
        passey(project, lom_from="fit")
