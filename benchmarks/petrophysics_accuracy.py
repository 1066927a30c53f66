"""Accuracy on demo fields that had no part in tuning: the median over seeds, and the range.

``python -m benchmarks.petrophysics_accuracy``
"""

import os
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from analysis import demo
from analysis.demo.truth import Field
from analysis.store.project import Project
from analysis.workflows.engine.runner import run

SEEDS = range(11, 16)
MINERALS = ["quartz", "calcite", "dolomite", "anhydrite", "clay", "kerogen"]


def _rms(errors: pd.DataFrame | pd.Series) -> float:
    return float(np.sqrt(np.nanmean(errors.to_numpy() ** 2)))


def figures(seed: int, folder: Path) -> dict[str, float]:
    project = Project(demo.build(folder / str(seed), seed, seismic=False))
    truth = pd.concat([well.truth for well in Field(seed).wells], ignore_index=True)
    good, found = truth["good_hole"], {}
    curves = run(project, "petrophysics").tables["curves"]
    for name in ("VSH", "PHIT", "PHIE", "SW"):
        found[name] = _rms((curves[name] - truth[name])[good])
    found["PHIT where TOC > 2"] = _rms((curves["PHIT"] - truth["PHIT"])[good & (truth["TOC"] > 2)])
    columns = [f"V_{name.upper()}" for name in MINERALS]
    for label, smoothing_m in (("minerals, not smoothed", 0), ("minerals", None)):
        values = {} if smoothing_m is None else {"smoothing_m": smoothing_m}
        volumes = run(project, "minerals", **values).tables["curves"]
        errors = (volumes.reindex(columns=columns, fill_value=0) - truth[MINERALS].to_numpy())[good]
        found[label] = _rms(errors)
    found |= {column: _rms(errors[column]) for column in columns}
    found["minerals, no PEF"] = _rms(
        errors[volumes["U"].groupby(volumes["well"]).transform("count")[good] == 0]
    )
    predicted = run(project, "predict-log", apply_to="DEMO-1")
    for row in predicted.tables["models"].itertuples():
        found |= {f"{row.model} blind r": row.blind_r, f"{row.model} blind RMSE": row.blind_rmse}
    summary = predicted.summary
    return found | {"baseline RMSE": summary["baseline"]["rmse"], "coverage": summary["coverage"]}


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        os.environ["LITHOSCOPE_CACHE"] = str(Path(folder) / "cache")
        table = pd.DataFrame([figures(seed, Path(folder)) for seed in SEEDS])
    print(table.agg(["median", "min", "max"]).T.round(3).to_string())


if __name__ == "__main__":
    main()
