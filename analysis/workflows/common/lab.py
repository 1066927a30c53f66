"""Lab results of a well, one row a sample, and logs read at those samples."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from analysis.model.arrays import FloatArray
from analysis.model.curve import Curve
from analysis.model.families import FAMILIES
from analysis.store.well import Well


def lab_table(well: Well, families: Sequence[str]) -> pd.DataFrame:
    """``depth_m``, ``top_m``, ``base_m`` and a column a family, for rows that hold any of them.

    Values stay with their own sample even where several samples share a depth.
    """
    columns = ["depth_m", "top_m", "base_m", *families]
    tables = []
    for dataset in well.datasets("samples", computed=False):
        names = {}
        for family in families:
            own = [c.name for c in dataset.columns if c.family == family and c.valid]
            if own:
                names[min(own, key=FAMILIES[family].rank)] = family
        if names:
            table = well.project.table(dataset)[[*columns[:3], *names]].rename(columns=names)
            tables.append(table.dropna(subset=list(names.values()), how="all"))
    if not tables:
        return pd.DataFrame(columns=columns, dtype=float)
    joined = pd.concat(tables).reindex(columns=columns)
    return joined.sort_values("depth_m", kind="stable", ignore_index=True)


def at_samples(log: Curve, samples: pd.DataFrame) -> FloatArray:
    """A log at each sample's depth, or its mean over the interval of a cuttings sample."""
    values = np.array(log.at(samples["depth_m"].to_numpy()))
    known = np.isfinite(log.values)
    sums = np.concatenate([[0], np.cumsum(np.where(known, log.values, 0))])
    counts = np.concatenate([[0], np.cumsum(known)])
    top, base = samples["top_m"].to_numpy(), samples["base_m"].to_numpy()
    first, last = np.searchsorted(log.depth_m, top), np.searchsorted(log.depth_m, base, "right")
    covered = (base > top) & (counts[last] - counts[first] > 1)
    values[covered] = (sums[last] - sums[first])[covered] / (counts[last] - counts[first])[covered]
    return values
