"""A small project with every kind of record, kept under ``formats/`` for later versions to open.

When the format changes, ``python -m tests.store.specimen`` adds a folder for the new one.
The folders of earlier formats are never written again.
"""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from analysis.model.dataset import Column, Draft
from analysis.model.seismic import GatherAxis
from analysis.model.well import WellHeader
from analysis.store import editing
from analysis.store.accounts import Accounts, Role
from analysis.store.adding import add
from analysis.store.journal import FORMAT_VERSION
from analysis.store.project import Project
from analysis.workflows.engine import runner, saving
from tests.builders import add_curves, add_table, add_tops, add_volume, make_volume

FORMATS = Path(__file__).with_name("formats")
PASSWORD = "only for this specimen"
WELL = "Å-1"
DEPTH_M = np.array([1000.0, 1000.5, 1001.0])
LOGS = {"GR": [30, np.nan, 90], "RHOB": [2.71, 2.5, 2.4], "NPHI": [0, 0.1, 0.2], "PEF": [5, 3, 2]}
TABLES = {
    "labels": {"label": ["vuggy"], "top_m": [1000.0], "base_m": [1000.5]},
    "checkshots": {"md_m": [500.0, 1000.0], "twt_s": [0.5, 0.9]},
    "path": {"md_m": [0.0, 1100.0], "inclination_deg": [0.0, 5.0], "azimuth_deg": [0.0, 90.0]},
    "horizon": {"inline": [100.0, 101.0], "crossline": [200.0, 200.0], "z": [0.004, 0.008]},
    "map": {"x_m": [500_000.0], "y_m": [6_000_000.0], "value": [0.25]},
}
STACK = np.arange(24, dtype=np.float32).reshape(2, 3, 4)
GATHERS = np.stack([STACK, -STACK], axis=2)


def write(path):
    path.mkdir(parents=True)
    project = Project(path, create=True, author="specimen")
    project.save_setting("project", {"name": "Specimen", "synthetic": True})
    well = add_curves(project, WELL, DEPTH_M, **LOGS)
    editing.edit_well(project, well.id, kb_m=25.0)
    add_tops(project, WELL, Cap=990, Reservoir=1000.5)
    core = pd.DataFrame({"depth_m": [1000.2], "TOC": [3.5], "remark": ["oil stain"]})
    columns = (Column(name="TOC", family="TOC", unit="wt%"),)
    add(project, [Draft("samples", "core", core, WellHeader(name=WELL), columns)], "Core")
    for kind, table in TABLES.items():
        add_table(project, None if kind in ("horizon", "map") else WELL, kind, **table)
    add_volume(project, STACK)
    for kind, axis, owner in (("gathers", "angle_deg", None), ("vsp", "depth_m", well.header)):
        volume = replace(
            make_volume(STACK), data=GATHERS, gather=GatherAxis(axis, np.array([5.0, 25]))
        )
        add(project, [Draft(kind, kind, volume, owner)], kind)
    saving.save(project, runner.run(project, "crossplots", well=WELL))
    for value in (9, 10.5):
        project.well(WELL).save_setting("maturity", {"lom": value}, "Reservoir")
    editing.remove_well(project, add_curves(project, "GONE-1", DEPTH_M, GR=[1, 2, 3]).id)
    Accounts(path).add("reader", Role.VIEWER, PASSWORD)


if __name__ == "__main__":
    write(FORMATS / str(FORMAT_VERSION))
