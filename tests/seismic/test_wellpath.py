import numpy as np
import pytest
import wellpathpy

from analysis.seismic.wellpath import minimum_curvature
from analysis.workflows.common.well_path import well_path
from tests.builders import add_curves, add_table


def test_stations_agree_with_wellpathpy():
    rng = np.random.default_rng(1)
    md = np.r_[0, np.cumsum(rng.uniform(10, 60, 40))]
    inclination, azimuth = np.linspace(0, 95, 41), (340 + np.cumsum(rng.uniform(0, 4, 41))) % 360
    theirs = wellpathpy.deviation(md, inclination, azimuth).minimum_curvature()
    ours = minimum_curvature(md, inclination, azimuth).positions_m
    np.testing.assert_allclose(ours.T, [theirs.easting, theirs.northing, theirs.depth], atol=1e-6)


def test_between_stations_the_hole_is_an_arc_and_beyond_them_a_line():
    path = minimum_curvature(np.array([0, 100 * np.pi / 3]), np.array([0, 60]), np.array([90, 90]))
    east, north, tvd = path.position(np.array([100 * np.pi / 6, 100 * np.pi / 3 + 10])).T
    assert tvd == pytest.approx([50, 100 * np.sin(np.pi / 3) + 5])
    assert east == pytest.approx([100 - 100 * np.cos(np.pi / 6), 50 + 10 * np.sin(np.pi / 3)])
    assert north == pytest.approx([0, 0], abs=1e-9)
    assert path.md(tvd) == pytest.approx([100 * np.pi / 6, 100 * np.pi / 3 + 10], abs=0.02)


def test_logs_below_the_path_are_extrapolated_with_a_warning(project):
    well = add_curves(project, "A", [0.0, 1500.0], GR=[50.0, 60.0])
    add_table(project, "A", "path", md_m=[0, 1000.0], inclination_deg=[60, 60], azimuth_deg=[0, 0])
    warnings = []
    assert well_path(well, warnings).tvd(np.array([1500.0])) == pytest.approx(750)
    assert "ends at 1000 m" in warnings[0]
    assert "extrapolated" in warnings[0]


def test_a_path_of_positions_alone_is_followed_in_straight_legs(project):
    well = add_curves(project, "A", [0.0, 500.0], GR=[50.0, 60.0])
    add_table(project, "A", "path", md_m=[100, 600.0], tvd_m=[100, 500.0], east_m=[0, 300.0])
    assert well_path(well, []).position(np.array([350.0]))[0] == pytest.approx([150, 0, 300])
