import numpy as np
import pytest

from analysis.learning.intervals import ErrorBands, blind_intervals
from analysis.learning.novelty import outside_training
from analysis.learning.regressors import Linear, regressors
from analysis.learning.selection import Choice, Contest
from analysis.learning.splits import well_split

WELLS = np.repeat(np.arange(4), 60)
ROWS = np.arange(240)


def contest(x, y, makers=None):
    return Contest(makers or regressors(hidden=6), x, y, WELLS, ROWS.astype(float))


def test_a_curved_relation_beats_the_line_and_keeps_its_full_weight():
    random = np.random.default_rng(0)
    x = random.uniform(-1, 1, (240, 2))
    choice = contest(x, x[:, 0] ** 2 + random.normal(0, 0.02, 240)).choose(ROWS)
    assert choice.model in ("network", "forest")
    assert choice.weight > 0.95


def test_a_relation_that_changes_from_well_to_well_leaves_the_mean():
    x = np.random.default_rng(1).normal(size=(240, 2))
    y = x[:, 0] * np.array([1, -1, 1, -1])[WELLS]
    models = contest(x, y)
    assert models.choose(ROWS) == Choice("mean", 0.0)
    np.testing.assert_allclose(models.fit(models.choose(ROWS), ROWS)(x[:3]), y.mean())


def test_hidden_targets_have_no_say_in_their_own_prediction():
    x = np.random.default_rng(2).normal(size=(240, 2))
    y = x[:, 0] + np.sin(3 * x[:, 1])
    train, test = ROWS[60:], ROWS[:60]
    spoilt = np.where(WELLS == 0, -50 * y, y)
    np.testing.assert_array_equal(
        contest(x, y).auto(train, test), contest(x, spoilt).auto(train, test)
    )


def test_a_constant_input_gets_no_slope():
    x = np.column_stack([np.arange(30.0), np.full(30, 0.1)])
    np.testing.assert_allclose(Linear().fit(x, 3 * x[:, 0] + 1).slopes, [3, 0])


def test_intervals_widen_with_the_error_and_hold_their_share():
    random = np.random.default_rng(3)
    predicted = random.uniform(1, 10, 4000)
    measured = predicted * (1 + 0.1 * random.normal(size=4000))
    widths = np.diff(ErrorBands.fit(measured, predicted, 0.8, True).around(np.array([2.0, 9.0])))
    np.testing.assert_allclose(widths.ravel(), 2 * 1.2816 * np.array([0.2, 0.9]), rtol=0.12)
    low, high = blind_intervals(measured, predicted, well_split(np.arange(4000) % 5), 0.8, True).T
    assert np.mean((measured >= low) & (measured <= high)) == pytest.approx(0.8, abs=0.02)


def test_a_new_combination_of_ordinary_values_is_outside_the_training_range():
    random = np.random.default_rng(4)
    known = random.uniform(0, 1, (300, 1)) * [100, 2] + random.normal(0, [3, 0.06], (300, 2))
    rows = np.array([[50, 1.0], [90, 0.2], [130, 2.6]])
    assert outside_training(known, rows).tolist() == [False, True, True]
