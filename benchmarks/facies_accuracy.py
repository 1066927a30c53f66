"""The accuracy figures of rock types and classification.

``python -m benchmarks.facies_accuracy`` scores demo fields against their truth. Given a LAS file,
it compares the tree over micro-clusters with the tree over every sample of that well.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from sklearn.metrics import adjusted_rand_score

from analysis import demo
from analysis.demo.truth import Field
from analysis.exchange.importing import import_files
from analysis.facies.clustering import grow_tree
from analysis.facies.distance import standardised
from analysis.store.project import Project
from analysis.workflows.engine.runner import run

SEEDS = range(11, 16)
CLASSIC = ["GR", "RHOB", "NPHI", "DT"]
PLANTED_TYPES = 10
SETTINGS: dict[str, dict[str, object]] = {
    "defaults": {},
    "12 types": {"types": 12},
    "scaling=wells": {"scaling": "wells"},
    "four logs": {"inputs": CLASSIC},
}


def demo_field(seed: int, folder: Path) -> dict[str, float]:
    demo.build(folder, seed, seismic=False)
    project, field, scores = Project(folder), Field(seed), {}
    for name, settings in SETTINGS.items():
        values = {"types": PLANTED_TYPES, **settings}
        curves = run(project, "rock-types", **values).tables["curves"]
        truth = np.concatenate([field.well(w).truth["ROCKTYPE"] for w in curves["well"].unique()])
        typed = curves["ROCKTYPE"].notna()
        scores[name] = adjusted_rand_score(truth[typed], curves["ROCKTYPE"][typed])
    return scores


def against_exact(las: Path, folder: Path) -> None:
    project = Project(folder, create=True)
    import_files(project, [las])
    logs = project.wells()[0].logs(CLASSIC)[CLASSIC].dropna().to_numpy()
    points = standardised(logs, despiked=False)(logs)
    for name, share in (("plain cut", 0.0), ("outliers set aside", 0.01)):
        exact, grouped = (
            grow_tree(points, points, "average", 12, share * len(points), leaves).types(12)[0]
            for leaves in (len(points), 2000)
        )
        shares = np.bincount(grouped) / len(points)
        print(
            f"{len(points):,} samples, 12 types, {name}: adjusted Rand index "
            f"{adjusted_rand_score(exact, grouped):.2f}; smallest type {shares.min():.2%}"
        )


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        if sys.argv[1:]:
            against_exact(Path(sys.argv[1]), Path(folder))
            return
        table = pd.DataFrame([demo_field(s, Path(folder) / str(s)) for s in SEEDS], SEEDS)
        print(pd.concat([table, table.median().to_frame("median").T]).round(3))


if __name__ == "__main__":
    main()
