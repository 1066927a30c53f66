"""Accuracy of the pre-stack and shale workflows on demo fields.

``python -m benchmarks.rock_scores [SEED]...`` prints each score's median and range.
"""

import os
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from analysis import demo
from analysis.demo.truth import Field
from analysis.rockphysics.template import RockClass
from analysis.store.project import Project
from analysis.workflows.engine.runner import run

SEEDS = (11, 12, 13, 14, 15)
ZONE = "Shaly Sand"
GASSY = 0.3


def types_right_at_wells(project: Project, field: Field) -> float:
    """The share of the planted shaly samples whose type is found from the logs."""
    curves = run(project, "shale-distribution").tables["curves"]
    right = []
    for well in field.wells:
        own, shaly = curves[curves["well"] == well.name], well.truth[well.truth["SHALE_TYPE"] > 0]
        found = pd.merge_asof(shaly[["depth_m"]], own, on="depth_m", direction="nearest")
        right += (found["SHALE_TYPE"].to_numpy() == shaly["SHALE_TYPE"].to_numpy()).tolist()
    return float(np.mean(right))


def scores(project: Project, field: Field) -> dict[str, float]:
    inverted = run(project, "invert-prestack", gathers="gathers").summary
    rock, typed = (
        run(project, name, gathers="gathers", zone=ZONE)
        for name in ("rock-properties", "shale-distribution")
    )
    found = {f"{name}: blind error removed": skill for name, skill in inverted["skill"].items()}
    for name, blind in inverted["blind_unfiltered"].items():
        start = inverted["starting_model_unfiltered"][name]
        found[f"{name}: the same, unfiltered logs"] = 1 - blind["rmse"] / start["rmse"]
    for row in rock.tables["scores"].itertuples():
        found[f"{row.property}, {row.method}: blind RMSE"] = row.rmse
        found[f"{row.property}: baseline RMSE"] = row.baseline_rmse
    planted, gas = field.volume("SHALE_TYPE"), field.volume("SG") > GASSY
    shaly, called = planted > 0, rock.volumes["ROCK_CLASS"].read() == RockClass.HYDROCARBON_SAND
    return found | {
        "type at wells": types_right_at_wells(project, field),
        "type from seismic": (typed.volumes["SHALE_TYPE"].read() == planted)[shaly].mean(),
        "type: commonest planted": np.bincount(planted[shaly].astype(int)).max() / shaly.sum(),
        "type from seismic at blind wells": typed.summary["blind"]["accuracy"],
        "type: commonest at those wells": typed.summary["baseline"]["accuracy"],
        "gas found": called[gas].mean(),
        "gas calls right": gas[called].mean(),
    }


def main() -> None:
    rows = []
    for seed in [int(word) for word in sys.argv[1:]] or SEEDS:
        with tempfile.TemporaryDirectory() as folder:
            os.environ["LITHOSCOPE_CACHE"] = str(Path(folder) / "cache")
            rows.append(scores(Project(demo.build(Path(folder) / "field", seed)), Field(seed)))
    print(pd.DataFrame(rows).agg(["median", "min", "max"]).T.round(3).to_string())


if __name__ == "__main__":
    main()
