"""Clustering against SciPy, and the Parzen width search against scikit-learn."""

import multiprocessing
import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor

import numpy as np
from scipy.cluster import hierarchy
from sklearn.model_selection import GridSearchCV, KFold
from sklearn.neighbors import KernelDensity

from analysis.demo.truth import Field
from analysis.facies import distance
from analysis.facies.clustering import cluster
from analysis.facies.describing import guide
from analysis.facies.parzen import WIDTHS, width_scores
from analysis.facies.samples import UnitScale
from analysis.model.arrays import FloatArray
from benchmarks.harness import Row, race

LOGS = ["GR", "CGR", "DT", "NPHI", "RHOB"]
STEP_M = 0.1524
TYPES = 12


def _ours(logs: FloatArray) -> None:
    points = (distance.within_beds(logs, STEP_M) or distance.standardised(logs))(logs)
    tree = cluster(points, "average", steady=distance.steady(points, STEP_M))
    guide(points, tree)
    tree.types(TYPES)


def _scipy(logs: FloatArray) -> None:
    hierarchy.fcluster(hierarchy.linkage(logs, "average", "seuclidean"), TYPES, "maxclust")


def _timed(ours: bool, logs: FloatArray) -> tuple[float, float]:
    """Seconds, and the process's peak memory in GB."""
    start = time.perf_counter()
    (_ours if ours else _scipy)(logs)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return time.perf_counter() - start, peak / (1e9 if sys.platform == "darwin" else 1e6)


def _alone(ours: bool, logs: FloatArray) -> tuple[float, float]:
    with ProcessPoolExecutor(1, multiprocessing.get_context("forkserver")) as pool:
        return pool.submit(_timed, ours, logs).result()


def _clustering() -> list[Row]:
    wells = [well.logs[LOGS].dropna() for seed in (1, 2) for well in Field(seed).wells]
    logs = np.vstack(wells)[:200_000]
    (ours, our_gb), (theirs, their_gb) = _alone(True, logs), _alone(False, logs[::10])
    return [
        Row("Cluster 200,000 samples", ours, theirs, 1, note="SciPy on 20,000"),
        Row("Peak memory of that", our_gb, 1, 1, "GB", f"SciPy takes {their_gb:.1f} GB"),
    ]


def _width_search() -> Row:
    well = Field().well("DEMO-1")
    table = well.logs[["GR", "RHOB", "NPHI", "DT"]].assign(shale=well.truth["VSH"] > 0.3)
    table = table.dropna().sample(2500, random_state=0)
    classes, logs = table.pop("shale").to_numpy(int), table.to_numpy()
    inputs = UnitScale.of(logs)(logs)
    folds = list(KFold(5).split(inputs))

    def grid_search() -> None:
        # Each class alone: half the kernel sums of a search that scores the classifier.
        for code in (0, 1):
            search = GridSearchCV(KernelDensity(), {"bandwidth": WIDTHS}, cv=5, refit=False)
            search.fit(inputs[classes == code])

    ours, theirs = race(lambda: width_scores(inputs, classes, folds), grid_search, rounds=3)
    note = "KernelDensity grid search; 2,500 samples, 13 widths, 5 folds"
    return Row("Parzen width search", ours, theirs, 0.2, note=note)


def measure() -> list[Row]:
    return [*_clustering(), _width_search()]
