import numpy as np
import pytest
from scipy.cluster import hierarchy
from scipy.spatial.distance import pdist, squareform
from sklearn.metrics import adjusted_rand_score, silhouette_score

from analysis.facies import describing, distance
from analysis.facies.clustering import cluster
from analysis.facies.linkage import Leaves, micro_clusters, weighted_linkage
from analysis.model.errors import UserError


def blobs(count, size, seed=0, spread=0.4):
    rng = np.random.default_rng(seed)
    centres = 4.0 * np.array([(i % 3, i // 3, i % 2) for i in range(count)])
    truth = rng.integers(count, size=size)
    return centres[truth] + spread * rng.standard_normal((size, 3)), truth


@pytest.mark.parametrize("count", [2, 5, 12])
def test_the_exact_method_gives_scipys_partition(count):
    logs = np.random.default_rng(1).lognormal(size=(400, 3)) * [100, 1, 0.1]
    tree = hierarchy.linkage(pdist(logs, "seuclidean"), "average")
    points = distance.standardised(logs, despiked=False)(logs)
    ours, aside = cluster(points, "exact").types(count)
    assert adjusted_rand_score(hierarchy.fcluster(tree, count, "maxclust"), ours) == 1
    assert not aside.any()


def test_the_exact_method_refuses_what_it_cannot_hold():
    with pytest.raises(UserError, match=r"80 GB for 100,000 samples.*one well or a zone"):
        cluster(np.zeros((100_000, 2)), "exact")


@pytest.mark.parametrize("joining", ["average", "ward"])
def test_weighted_leaves_give_scipys_tree_of_repeated_samples(joining):
    rng = np.random.default_rng(2)
    centres, weights = rng.standard_normal((60, 3)), rng.integers(1, 6, 60)
    leaf = np.repeat(np.arange(60), weights)
    ours = weighted_linkage(Leaves(centres, weights * 1.0, np.zeros(60), leaf), joining)
    theirs = hierarchy.linkage(centres[leaf], joining)
    np.testing.assert_allclose(ours[:, 2:], theirs[-59:, 2:])
    ours[:, 3] = 2  # SciPy checks that this column counts leaves.
    cuts = [hierarchy.fcluster(tree, 7, "maxclust") for tree in (ours, theirs)]
    assert adjusted_rand_score(cuts[0][leaf], cuts[1]) == 1


def test_micro_clusters_keep_the_mean_and_the_variance():
    points, _ = blobs(4, 3000)
    leaves = micro_clusters(points, 100)
    centred = leaves.centres - points.mean(axis=0)
    np.testing.assert_allclose(leaves.weights @ centred, 0, atol=1e-8)
    total = leaves.weights @ ((centred**2).sum(axis=1) + leaves.scatter)
    assert total == pytest.approx(len(points) * points.var(axis=0).sum())


@pytest.mark.parametrize("method", ["average", "ward", "kmeans", "mixture"])
def test_outliers_do_not_take_the_place_of_types(method):
    points, truth = blobs(6, 2500)
    spikes = 25 * np.random.default_rng(3).standard_normal((12, 3))
    types, _ = cluster(np.vstack([points, spikes]), method, most=6).types(6)
    assert adjusted_rand_score(truth, types[:2500]) > 0.99


def test_the_exact_method_spends_types_on_those_outliers():
    points, _ = blobs(6, 600)
    spikes = 25 * np.random.default_rng(3).standard_normal((12, 3))
    types, _ = cluster(np.vstack([points, spikes]), "exact").types(6)
    assert np.bincount(types).max() >= 600


def test_each_cut_divides_one_type_of_the_cut_before():
    tree = cluster(blobs(6, 900, spread=1.2)[0], "average", most=10)
    for count in range(3, 11):
        (coarse, _), (fine, aside) = tree.types(count - 1), tree.types(count)
        assert len(set(zip(coarse[~aside], fine[~aside], strict=True))) == count
        assert np.bincount(fine).min() >= 9


def test_new_samples_join_the_type_they_lie_in():
    (points, truth), (others, their_truth) = blobs(5, 800), blobs(5, 300, seed=9)
    tree = cluster(points, "average")
    types = np.concatenate([tree.types(5)[0], tree.types(5, others)[0]])
    assert adjusted_rand_score(np.concatenate([truth, their_truth]), types) == 1


def test_scaling_by_beds_finds_minerals_under_a_larger_porosity_swing():
    rng = np.random.default_rng(4)
    mineral = np.repeat(np.arange(12) % 2, 400)
    porosity = np.repeat(rng.uniform(0, 0.3, 240), 20)
    density = 2.65 + 0.12 * mineral - 1.65 * porosity
    logs = np.column_stack([density, porosity]) + [0.008, 0.004] * rng.standard_normal((4800, 2))

    def agreement(space):
        return adjusted_rand_score(mineral, cluster(space(logs), "average", 2).types(2)[0])

    assert agreement(distance.within_beds(logs, 0.15)) > 0.95
    assert agreement(distance.standardised(logs)) < 0.3
    assert distance.within_beds(rng.permutation(logs), 0.15) is None


def test_the_guide_peaks_at_the_planted_number():
    points, _ = blobs(5, 700)
    guide = describing.guide(points, cluster(points, "average", most=9)).set_index("types")
    assert guide["silhouette"].idxmax() == 5
    assert guide["explained"][5] == pytest.approx(1 - 0.48 / points.var(axis=0).sum(), abs=0.005)


def test_silhouette_and_rand_index_agree_with_scikit_learn():
    points, truth = blobs(4, 200, spread=1.5)
    other = (points[:, 0] > 3) + 2 * (points[:, 1] > 2)
    ours = describing.silhouette(squareform(pdist(points)), truth)
    assert ours == pytest.approx(silhouette_score(points, truth))
    counts = np.histogram2d(truth, other, 4)[0]
    assert describing.adjusted_rand(counts) == pytest.approx(adjusted_rand_score(truth, other))


def test_statistics_of_a_worked_type():
    values, types = np.array([2.0, 4, 4, 4, 5, 5, 7, 9, 100]), np.array([1] * 8 + [2])
    row = describing.statistics({"GR": values}, types, {"GR": False}).iloc[0]
    expected = {"mean": 5, "median": 4.5, "mode": 4, "variance": 32 / 7, "min": 2, "max": 9}
    assert row[list(expected)].to_dict() == pytest.approx(expected)
