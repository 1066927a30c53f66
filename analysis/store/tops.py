"""Picking, moving and removing tops."""

import numpy as np
import pandas as pd

from analysis.model.dataset import Draft
from analysis.model.errors import UserError
from analysis.store.adding import add
from analysis.store.well import Well

PICKS = "picks"


def set_top(well: Well, name: str, depth_m: float | None, was_m: float | None = None) -> None:
    """Put a top at a depth, or remove it with None. ``was_m`` says which of a repeated top."""
    name = name.strip()
    if not name:
        raise UserError("Give the top a name first.")
    project, drafts, found = well.project, [], False
    tables = [(dataset, project.table(dataset)) for dataset in well.datasets("tops", False)]
    depths = [d for _, t in tables for d in t["top_m"][t["name"].str.lower() == name.lower()]]
    near = depth_m if was_m is None else was_m
    old = min(depths, key=lambda depth: abs(depth - (near or 0.0)), default=None)
    for dataset, table in tables:
        rows = (table["name"].str.lower() == name.lower()) & (table["top_m"] == old)
        if not rows.any():
            continue
        found = True
        # The zone above ended at this top, and still does.
        table.loc[table["base_m"] == old, "base_m"] = np.nan if depth_m is None else depth_m
        table.loc[rows, "top_m"] = depth_m
        table = table.dropna(subset="top_m")
        drafts.append(Draft("tops", dataset.name, table, well.header, source=dataset.source))
    if not found and depth_m is None:
        raise UserError(f"{well.name} has no top called {name}.")
    if not found:
        picks = [table for dataset, table in tables if dataset.name == PICKS]
        table = pd.concat([*picks, pd.DataFrame({"name": [name], "top_m": [depth_m]})])
        drafts.append(Draft("tops", PICKS, table, well.header))
    what = "Removed" if depth_m is None else "Moved" if found else "Picked"
    add(project, drafts, f"{what} the top {name} in {well.name}")
