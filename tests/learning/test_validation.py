import numpy as np
import pytest
from sklearn import metrics
from sklearn.linear_model import LinearRegression
from sklearn.model_selection import LeaveOneGroupOut, cross_val_predict
from sklearn.neighbors import KNeighborsClassifier, KNeighborsRegressor

from analysis.learning.scores import classification_scores, confusion, regression_scores
from analysis.learning.splits import blind_split, block_split, random_split, well_split
from analysis.learning.validation import predictor, validate
from analysis.model.errors import UserError

WELLS = np.tile(["A", "B", "C"], 50)
DEPTH = np.arange(150.0)


@pytest.mark.parametrize(
    "split", [well_split(WELLS), well_split(WELLS, 2), block_split(DEPTH[::-1]), random_split(150)]
)
def test_every_row_is_hidden_once_and_never_trains_its_own_fold(split):
    assert sorted(np.concatenate([fold.test for fold in split.folds])) == list(range(150))
    assert not any(np.intersect1d(fold.train, fold.test).size for fold in split.folds)


def test_one_well_falls_back_to_blocks_with_a_gap():
    split = blind_split(["A"] * 150, DEPTH, gap=4)
    assert split.scheme == "blocks"
    assert split.folds[1].test.tolist() == list(range(30, 60))
    assert split.folds[1].train.tolist() == [*range(26), *range(64, 150)]


def test_blind_predictions_and_scores_match_scikit_learn():
    random = np.random.default_rng(0)
    x = random.normal(size=(150, 3))
    y = x @ [1, 2, 0] + random.normal(size=150)
    checked = validate(predictor(LinearRegression, x, y), y, blind_split(WELLS, DEPTH))
    expected = cross_val_predict(LinearRegression(), x, y, groups=WELLS, cv=LeaveOneGroupOut())
    np.testing.assert_allclose(checked.predicted, expected)
    assert checked.blind["rmse"] == pytest.approx(metrics.root_mean_squared_error(y, expected))
    assert checked.blind["r2"] == pytest.approx(metrics.r2_score(y, expected))
    others = np.array([y[well != WELLS].mean() for well in WELLS])
    assert checked.baseline["rmse"] == pytest.approx(metrics.root_mean_squared_error(y, others))
    assert checked.verdict.startswith("Skill shown: on blind wells")


def test_unrelated_smooth_curves_score_well_at_random_and_show_no_skill_blind():
    walks = np.random.default_rng(1).normal(size=(600, 5)).cumsum(axis=0)
    x, y = walks[:, :4], np.sin(np.arange(600) / 15)
    checked = validate(predictor(KNeighborsRegressor, x, y), y, block_split(np.arange(600)))
    assert checked.random["r"] > 0.8
    assert not checked.has_skill
    assert checked.summary()["verdict"].startswith("No skill")


def test_class_scores_match_scikit_learn():
    truth, guess = np.random.default_rng(2).choice(3, (2, 200), p=[0.6, 0.3, 0.1])
    scores = classification_scores(truth, guess)
    assert scores["accuracy"] == pytest.approx(metrics.accuracy_score(truth, guess))
    assert scores["balanced_accuracy"] == pytest.approx(
        metrics.balanced_accuracy_score(truth, guess)
    )
    np.testing.assert_array_equal(
        confusion(truth, guess)[1], metrics.confusion_matrix(truth, guess)
    )


def test_named_classes_are_scored_against_the_commonest():
    x = np.random.default_rng(3).normal(size=(150, 2))
    y = np.where(x[:, 0] > 0.6, "vuggy", "tight")
    split = well_split(WELLS)
    checked = validate(predictor(KNeighborsClassifier, x, y), y, split, "classification")
    assert checked.baseline["accuracy"] == pytest.approx(np.mean(y == "tight"))
    assert checked.baseline["balanced_accuracy"] == 0.5
    assert checked.has_skill


def test_scores_skip_missing_pairs():
    assert regression_scores([1, 2, np.nan, 4], [1, 4, 9, np.nan])["bias"] == 1


@pytest.mark.parametrize(
    ("target", "message"), [(np.arange(12.0), "12 usable samples"), (np.ones(40), "is constant")]
)
def test_a_target_that_cannot_be_scored_is_refused(target, message):
    with pytest.raises(UserError, match=message):
        validate(lambda train, test: target[test], target, random_split(target.size))
