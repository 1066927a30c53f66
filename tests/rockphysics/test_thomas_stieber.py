import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analysis.model.errors import UserError
from analysis.rockphysics.thomas_stieber import EndPoints, ShaleType, distribute, shale_type

ENDS = EndPoints(sand=0.30, shale=0.10)


def volumes(found):
    return np.array([found.laminar, found.dispersed, found.structural]).T


def test_worked_values():
    found = distribute(np.array([0.17, 0.27]), np.array([0.3, 0.3]), ENDS)
    np.testing.assert_allclose(volumes(found), [[0.2, 0.1, 0], [0.2, 0, 0.1]], atol=1e-12)
    assert not found.outside.any()


@given(st.floats(0, 0.9), st.floats(0, 1), st.booleans())
def test_a_rock_built_from_its_parts_is_taken_apart(laminar, fill, in_pores):
    inside = fill * (0.30 if in_pores else 0.70)
    sand_porosity = 0.30 - inside * 0.9 if in_pores else 0.30 + inside * 0.1
    other = (1 - laminar) * inside
    porosity = (1 - laminar) * sand_porosity + laminar * 0.1
    found = distribute(np.array([porosity]), np.array([laminar + other]), ENDS)
    expected = [laminar, other * in_pores, other * (not in_pores)]
    np.testing.assert_allclose(volumes(found)[0], expected, atol=1e-9)
    assert found.sand_porosity[0] == pytest.approx(sand_porosity)
    assert not found.outside[0]


def test_points_outside_are_flagged_and_still_sum_to_the_shale_volume():
    shale = np.array([0.1, 0.1, 0.9, 0.9, np.nan])
    found = distribute(np.array([0.05, 0.40, 0.01, 0.35, 0.2]), shale, ENDS)
    assert found.outside.tolist() == [True, True, True, True, False]
    np.testing.assert_allclose(volumes(found).sum(axis=1), shale)
    assert (volumes(found)[:4] >= 0).all()


def test_types():
    porosity, shale = np.array(
        [[0.3, 0.24, 0.12, 0.33, 0.1, 0.2], [0.02, 0.3, 0.2, 0.3, 1, np.nan]]
    )
    types = shale_type(distribute(porosity, shale, ENDS), 0.1, 0.7)
    np.testing.assert_array_equal(types, [*ShaleType, np.nan])


def test_impossible_end_points_are_refused():
    with pytest.raises(UserError, match="between 0 and 1"):
        EndPoints(30, 10)
