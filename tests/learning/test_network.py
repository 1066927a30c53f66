import numpy as np
import pytest

from analysis.learning.network import Network


def planted(count, noise, seed):
    random = np.random.default_rng(seed)
    x = random.uniform(-1, 1, (count, 4))
    y = np.sin(3 * x[:, 0]) + x[:, 1] * x[:, 2]
    return x * [50, 20, 0.1, 1] + [80, 90, 0.2, 1], y + random.normal(0, noise, count)


def test_learns_a_curved_relation_from_inputs_of_unlike_scales():
    network = Network().fit(*planted(600, 0.05, 0))
    x, y = planted(300, 0, 1)
    assert np.sqrt(np.mean((network.predict(x) - y) ** 2)) < 0.05
    assert np.all(np.diff(network.history["training"]) <= 0)


def test_stops_early_and_keeps_the_best_weights():
    x, y = planted(120, 0.6, 2)
    watched = np.arange(30)
    network = Network().fit(x, y, watched=watched)
    errors = network.history["validation"]
    assert len(errors) == network.best_epoch + 7
    assert np.sqrt(np.mean((network.predict(x[:30]) - y[:30]) ** 2)) == pytest.approx(min(errors))


def test_test_rows_have_no_say_in_the_fit():
    x, y = planted(150, 0.1, 3)
    test = np.arange(20)
    spoilt = np.where(np.arange(150) < 20, 1e3, y)
    first, second = (Network().fit(x, target, test=test).predict(x) for target in (y, spoilt))
    np.testing.assert_array_equal(first, second)
