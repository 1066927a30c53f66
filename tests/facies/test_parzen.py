import numpy as np
import pytest
from sklearn.metrics import balanced_accuracy_score
from sklearn.model_selection import KFold
from sklearn.neighbors import KernelDensity
from sklearn.utils.estimator_checks import check_estimator

from analysis.facies.parzen import ParzenClassifier, log_density, width_scores

X = np.array([[0.1], [0.2], [0.3], [0.25], [0.7], [0.8], [0.9]])
Y = ["vuggy"] * 3 + ["other"] * 4


def test_the_worked_cube():
    model = ParzenClassifier(0.25, "cube").fit(X, Y)
    assert model.classes_.tolist() == ["other", "vuggy"]
    np.testing.assert_allclose(np.exp(model.log_densities([[0.2]]))[0, 0], [1, 4])
    np.testing.assert_allclose(model.predict_proba([[0.2]]), [[0.2, 0.8]])
    observed = ParzenClassifier(0.25, "cube", "observed").fit(X, Y)
    np.testing.assert_allclose(observed.predict_proba([[0.2]]), [[0.25, 0.75]])


def test_an_empty_cube_is_undecided_but_a_gaussian_never_is():
    assert ParzenClassifier(0.25, "cube").fit(X, Y).decided([[0.5], [0.2]]).tolist() == [0, 1]
    narrow = ParzenClassifier(0.003).fit(X, Y)
    assert narrow.predict([[-50.0], [50.0]]).tolist() == ["vuggy", "other"]


@pytest.mark.parametrize("width", [0.03, 0.1, 0.3])
def test_densities_agree_with_kernel_density(width):
    rng = np.random.default_rng(0)
    train, test = rng.random((700, 3)), rng.random((450, 3))
    theirs = KernelDensity(bandwidth=width, leaf_size=700).fit(train).score_samples(test)
    np.testing.assert_allclose(log_density(train, test, [width])[0], theirs, atol=1e-5)


def test_the_cube_agrees_with_a_top_hat_in_one_dimension():
    train, test = np.random.default_rng(1).random((2, 200, 1))
    theirs = KernelDensity(bandwidth=0.1, kernel="tophat").fit(train).score_samples(test)
    np.testing.assert_allclose(log_density(train, test, [0.2], "cube")[0], theirs, atol=1e-12)


def test_a_missing_input_gives_the_posterior_of_the_others():
    rng = np.random.default_rng(2)
    train, test, labels = rng.random((90, 3)), rng.random((20, 3)), np.arange(90) % 3
    without = ParzenClassifier().fit(train[:, :2], labels).predict_proba(test[:, :2])
    gappy = test * [1, 1, np.nan]
    np.testing.assert_allclose(ParzenClassifier().fit(train, labels).predict_proba(gappy), without)
    never_logged = ParzenClassifier().fit(train * [1, 1, np.nan], labels)
    np.testing.assert_allclose(never_logged.predict_proba(test), without)
    assert not never_logged.decided([[np.nan, np.nan, 0.5]])[0]


def test_the_width_search_scores_as_one_fit_a_width_would():
    rng = np.random.default_rng(3)
    classes = (rng.random(240) < 0.3).astype(int)
    inputs = 0.2 * rng.standard_normal((240, 2)) + 0.3 * classes[:, None]
    folds, widths = list(KFold(4).split(inputs)), [0.02, 0.2]
    expected = []
    for width in widths:
        guesses = [
            np.argmax(
                [
                    KernelDensity(bandwidth=width, leaf_size=240)
                    .fit(inputs[train][classes[train] == code])
                    .score_samples(inputs[test])
                    for code in (0, 1)
                ],
                axis=0,
            )
            for train, test in folds
        ]
        expected.append(balanced_accuracy_score(classes, np.concatenate(guesses)))
    np.testing.assert_allclose(width_scores(inputs, classes, folds, widths), expected)


@pytest.mark.filterwarnings("ignore")
def test_it_is_a_scikit_learn_estimator():
    outcomes = check_estimator(ParzenClassifier(0.5), on_fail=None)
    assert len(outcomes) > 40
    assert [o["check_name"] for o in outcomes if o["status"] == "failed"] == []


@pytest.mark.parametrize("settings", [{"width": 0}, {"kernel": "ball"}, {"priors": [1, 2, 3]}])
def test_bad_settings_are_refused(settings):
    with pytest.raises(ValueError, match=next(iter(settings))):
        ParzenClassifier(**settings).fit(X, Y)
