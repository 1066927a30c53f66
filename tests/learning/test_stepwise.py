import numpy as np
import pytest

from analysis.learning.kernel_regression import ProbabilisticNetwork, RadialBasisNetwork
from analysis.learning.splits import well_split
from analysis.learning.stepwise import LAGS, Scaling, rank, stepwise, stop_count

RNG = np.random.default_rng(0)
SERIES = {name: RNG.uniform(0.2, 5, 300) for name in "abcde"}


def test_the_worked_stop():
    assert stop_count([5.921, 4.369, 3.580, 5.282, 5.936, 6.489, 3.520]) == 3
    assert stop_count([3, 2, 1]) == 3


def test_ranking_finds_the_transforms_of_a_planted_law():
    best = rank(SERIES, np.exp(0.5 + 0.3 / SERIES["c"]))[0]
    assert (best.attribute, best.scaling.transform, best.target.transform) == (
        "c",
        "reciprocal",
        "log",
    )
    assert best.rmse < 1e-9


def test_stepwise_finds_planted_attributes_and_their_operator():
    lagged = {
        name: np.column_stack([np.roll(v, -lag) for lag in LAGS]) for name, v in SERIES.items()
    }
    target = 3 * SERIES["b"] - np.roll(SERIES["d"], -1) - 7 + RNG.normal(0, 0.05, 300)
    steps = stepwise(
        lagged, target, rank(SERIES, target), well_split(np.arange(300) // 75), (1, 3), 4
    )
    second = steps[3].regressions[1]
    assert [name for name, _ in second.terms] == ["b", "d"]
    assert second.weights[0] == pytest.approx([3, 0, 0], abs=0.05)
    assert np.abs(second.weights[1]).argmax() == list(LAGS).index(1)
    assert steps[3].validation[1] < 0.4 * min(steps[1].validation)


def test_the_back_transform_stays_in_the_training_range():
    assert Scaling("reciprocal", 0.5, 8).back(np.array([-1, 0, 0.25, 9])).tolist() == [8, 8, 4, 0.5]


@pytest.mark.parametrize("network", [ProbabilisticNetwork(0.12), RadialBasisNetwork(0.7, 1e-5)])
def test_kernel_networks_learn_a_curved_surface(network):
    x = RNG.uniform(-1.5, 1.5, (1200, 2))
    y = np.sin(2 * x[:, 0]) * x[:, 1]
    error = network.fit(x[:1000], y[:1000]).predict(x[1000:]) - y[1000:]
    assert error.std() < 0.2 * y.std()
    assert np.isfinite(network.predict(np.array([[1e3, -1e3]]))).all()
