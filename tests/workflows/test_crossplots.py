import numpy as np
import pytest

from analysis.model.errors import UserError
from analysis.petrophysics.neutron import limestone_reading, matrix_porosity
from analysis.workflows.common.endpoints import save_end_point
from analysis.workflows.engine.runner import run
from tests.builders import add_curves

WORKED = {"RHOB": [2.45], "NPHI": [0.18], "DT": [70], "PEF": [3.5]}


def curves(project, **parameters):
    return run(project, "crossplots", **parameters).tables["curves"]


def test_worked_values(project):
    add_curves(project, "A", [1000], **WORKED)
    row = curves(project).iloc[0]
    assert row[["PHIA", "M", "N"]].tolist() == pytest.approx([0.1660, 0.8207, 0.5655], abs=5e-5)
    assert row["RHOMAA"] == pytest.approx(2.739, abs=5e-4)
    assert row["DTMAA"] == pytest.approx(46.3, abs=0.05)
    assert row["UMAA"] == pytest.approx(10.26, abs=0.005)


def test_salt_mud_changes_the_fluid(project):
    add_curves(project, "A", [1000], **WORKED)
    assert curves(project, mud="salt")["M"][0] == pytest.approx(1.15 / 1.35)


@pytest.mark.parametrize(
    ("neutron", "density", "porosity"),
    [(0.15, 2.65 - 1.65 * 0.195, 0.195), (0.2, 2.368, 0.2), (0.1, 2.87 - 1.87 * 0.086, 0.086)],
)
def test_crossplot_porosity_reads_each_matrix_line(project, neutron, density, porosity):
    add_curves(project, "A", [1000], RHOB=[density], NPHI=[neutron])
    assert curves(project, porosity="crossplot")["PHIA"][0] == pytest.approx(porosity, abs=1e-4)


def test_the_compensated_tool_follows_its_fit_both_ways():
    porosity = matrix_porosity(np.array([0.2]), "dolomite", "compensated")
    assert porosity == pytest.approx(0.1212, abs=1e-4)
    assert limestone_reading(porosity, "dolomite", "compensated") == pytest.approx(0.2)


def test_an_edited_end_point_reaches_the_curves(project):
    add_curves(project, "A", [1000], **WORKED)
    curves(project)
    save_end_point(project, "calcite", density_g_cm3=2.45)
    assert curves(project)["PHIA"][0] == pytest.approx(0.09)


def test_washouts_and_barite_are_flagged_not_dropped(project):
    logs = {"RHOB": [2.4] * 3, "NPHI": [0.2] * 3, "PEF": [3, 3, 9], "BS": [8.5] * 3}
    add_curves(project, "A", [1, 2, 3], CALI=[8.6, 12, 8.6], **logs)
    table = curves(project)
    assert (table["BAD_HOLE"].tolist(), table["BARITE"].tolist()) == ([0, 1, 0], [0, 0, 1])
    assert table["UMAA"].notna().all()


def test_missing_curves_are_named(project):
    add_curves(project, "A", [1000], RHOB=[2.45], NPHI=[0.18], DT=[70])
    add_curves(project, "B", [1000], GR=[50])
    warnings = " ".join(run(project, "crossplots").warnings)
    assert "A has no PEF" in warnings
    assert "B has no RHOB" in warnings
    with pytest.raises(UserError, match="B has no RHOB"):
        curves(project, well="B")


def test_a_parameter_file_may_name_a_well_by_its_number(project, cli, tmp_path):
    add_curves(project, "7", [1000], RHOB=[2.45], NPHI=[0.18])
    (tmp_path / "run.toml").write_text("well = 7")
    assert cli("run", "crossplots", project.path, "--params", tmp_path / "run.toml").code == 0
