import numpy as np
import pytest

from analysis.model.errors import UserError
from analysis.rockphysics import angles
from analysis.rockphysics.angles import AngleRange

TIME = 0.004 * np.arange(1, 501)


@pytest.mark.parametrize("text", ["near", "20-10", "0-95", "1-2-3"])
def test_bad_ranges_are_refused(text):
    with pytest.raises(UserError, match="no range of angles"):
        AngleRange.parse(text)


def test_default_ranges_cover_every_angle_once():
    degrees = np.arange(41.0)
    ranges = angles.even_ranges(degrees)
    assert len(ranges) == 4
    assert (sum(each.holds(degrees).astype(int) for each in ranges) == 1).all()
    assert [each.label for each in angles.even_ranges(np.array([10.0, 30]))] == ["10°", "30°"]


def test_stacks_leave_muted_samples_out_of_the_fold():
    gather = np.array([[1.0, 1, 0, 1], [0, 3, 2, 3], [0, 0, 5, 5]])
    stacks = angles.stack_ranges(
        gather, np.array([5.0, 10, 20]), (AngleRange(0, 15), AngleRange(16, 27))
    )
    np.testing.assert_allclose(stacks, [[1, 2, 1, 2], [0, 0, 5, 5]])


def test_dix_undoes_the_rms_velocity():
    interval = 1800 + 700 * TIME
    back = angles.interval_velocity(angles.rms_velocity(interval, TIME), TIME)
    np.testing.assert_allclose(back, interval, rtol=2e-3)


@pytest.mark.parametrize("degrees", [10, 20, 30])
def test_offsets_agree_with_a_traced_ray(degrees):
    interval = 1800 + 700 * TIME
    sines = np.sin(np.radians(degrees)) * interval / interval[-1]
    traced = np.sum(interval * 0.004 * sines / np.sqrt(1 - sines**2))
    found = angles.offsets_of(degrees, TIME, interval, angles.rms_velocity(interval, TIME))
    assert found[-1] == pytest.approx(traced, rel=0.02)


def test_each_angle_gets_the_amplitude_planted_at_it():
    offsets, speed = np.arange(50.0, 2001, 50), np.full(TIME.size, 2000.0)
    planted = np.degrees(np.arctan(offsets[:, None] / (2000 * TIME)))
    found = angles.to_angle_gathers(
        np.tile(planted, (2, 3, 1, 1)), offsets, np.array([10.0, 40]), TIME, speed, speed
    )
    reached = 1 / np.tan(np.radians(40)) > TIME
    np.testing.assert_allclose(found[1, 2, 0, 100:], 10, atol=0.03)
    np.testing.assert_allclose(found[1, 2, 1, reached][100:], 40, atol=0.03)
    assert not found[:, :, 1, ~reached].any()
