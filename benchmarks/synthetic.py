"""Projects of a chosen size, for timing only."""

from pathlib import Path

import numpy as np
import pandas as pd
from scipy.ndimage import uniform_filter1d

from analysis.model.dataset import Column, Draft
from analysis.model.families import FAMILIES
from analysis.model.well import WellHeader
from analysis.store.adding import add
from analysis.store.project import Project

# Each curve in clean rock and in shale, and its noise.
CURVES = {
    "GR": (25, 120, 5),
    "CALI": (8.5, 9.5, 0.1),
    "RT": (30, 3, 0.3),
    "RMED": (20, 3, 0.3),
    "RHOB": (2.6, 2.35, 0.02),
    "NPHI": (0.08, 0.32, 0.015),
    "DT": (58, 100, 2),
    "PEF": (4.5, 3, 0.15),
}


def logs(rows: int, seed: int) -> pd.DataFrame:
    random = np.random.default_rng(seed)
    beds = uniform_filter1d(random.standard_normal(rows), 200)
    shale = np.clip(0.5 + 0.3 * beds / beds.std(), 0, 1)
    curves = {
        name: clean + (shaly - clean) * shale + noise * random.standard_normal(rows)
        for name, (clean, shaly, noise) in CURVES.items()
    }
    return pd.DataFrame({"depth_m": np.linspace(500, 2786, rows), **curves}).round(4)


def wells_project(path: Path, wells: int, rows: int) -> Project:
    project = Project(path, create=True)
    columns = tuple(Column(name=name, family=name, unit=FAMILIES[name].unit) for name in CURVES)
    tops = pd.DataFrame({"name": list("ABCDEF"), "top_m": np.linspace(600, 2500, 6)})
    drafts = []
    for number in range(wells):
        header = WellHeader(name=f"W-{number + 1}")
        drafts += [
            Draft("logs", "logs", logs(rows, number), header, columns),
            Draft("tops", "tops", tops, header),
        ]
    add(project, drafts, "Benchmark")
    return project
