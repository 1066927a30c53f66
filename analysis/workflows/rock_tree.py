"""Clustering logs into a tree of rock types. ``rock-types`` cuts it."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from analysis.facies import distance
from analysis.facies.clustering import MOST_LEAVES, Clustering, Method, cluster
from analysis.facies.describing import guide
from analysis.model.arrays import BoolArray, FloatArray
from analysis.model.errors import UserError
from analysis.store.project import Project
from analysis.store.well import Well
from analysis.workflows.common.facies_logs import (
    CLUSTERING_INPUTS,
    Input,
    default_inputs,
    describe_inputs,
    read_inputs,
)
from analysis.workflows.common.selection import WellParameters, choose_wells, in_range
from analysis.workflows.engine.parameters import parameter
from analysis.workflows.engine.workflow import Progress, Result, Workflow

FEWEST_SAMPLES = 10
# Two types nearly always score best, and say only "shale" and "the rest".
FEWEST_SUGGESTED = 3


class TreeParameters(WellParameters):
    inputs: tuple[str, ...] = parameter(
        (),
        "The logs to cluster. Core values such as CPOR are interpolated to log depths. "
        f"Default: those of {', '.join(CLUSTERING_INPUTS)} that the wells mostly share.",
    )
    method: Method = parameter(
        "average",
        "Average linkage, Ward, k-means or a Gaussian mixture, each with outliers set aside; "
        "or exact: plain average linkage of every sample, standardised over the wells.",
    )
    scaling: Literal["beds", "wells"] = parameter(
        "beds",
        "Standardise the logs by their scatter within beds, and leave bed boundaries out of the "
        "fit; or by their standard deviation over the wells.",
        label="Standardise over",
    )
    smallest_share: float = parameter(
        0.01,
        "A cluster with less than this share of the samples is outliers, not a type.",
        label="Smallest type",
        ge=0,
        le=0.25,
    )
    most_types: int = parameter(20, "The tree divides into up to this many types.", ge=2, le=100)


@dataclass(frozen=True, eq=False)
class Rows:
    """Wells end to end. ``logs`` are as modelled; the ``complete`` rows have every input."""

    wells: NDArray[Any]
    depth_m: FloatArray
    logs: FloatArray

    @property
    def complete(self) -> BoolArray:
        return np.asarray(np.isfinite(self.logs).all(axis=1))


@dataclass(frozen=True, eq=False)
class RockTree:
    """``clustering`` is of the complete ``rows``, placed in ``space``."""

    inputs: list[Input]
    rows: Rows
    space: distance.Space
    clustering: Clustering


def read_rows(wells: list[Well], inputs: list[Input], params: WellParameters) -> Rows:
    parts = []
    for well in wells:
        depth_m, logs = read_inputs(well, inputs)
        keep = in_range(well, params, depth_m)
        parts.append((np.full(keep.sum(), well.name, dtype=object), depth_m[keep], logs[keep]))
    return Rows(*map(np.concatenate, zip(*parts, strict=True)))


def run(project: Project, params: TreeParameters, progress: Progress) -> Result:
    progress(0.0, "Reading logs")
    warnings: list[str] = []
    candidates = choose_wells(project, params, (), warnings)
    inputs = describe_inputs(
        candidates, params.inputs or default_inputs(candidates, CLUSTERING_INPUTS)
    )
    names = [item.name for item in inputs]
    rows = read_rows(choose_wells(project, params, names, warnings), inputs, params)
    complete = rows.complete
    logs = rows.logs[complete]
    _check(rows, names, warnings)

    progress(0.1, "Clustering")
    steps = np.diff(rows.depth_m[complete])
    step_m = float(np.median(steps[steps > 0])) if (steps > 0).any() else 1.0
    exact = params.method == "exact"
    beds = distance.within_beds(logs, step_m) if params.scaling == "beds" and not exact else None
    if beds is None and params.scaling == "beds" and not exact:
        warnings.append(
            "The samples are too few or too far apart to show beds, "
            "so the logs were standardised over the wells."
        )
    space = beds or distance.standardised(logs, despiked=not exact)
    points = space(logs)
    clustering = cluster(
        points,
        params.method,
        params.most_types,
        params.smallest_share,
        distance.steady(points, step_m) if beds else None,
        lambda done: progress(0.1 + 0.7 * done, "Clustering"),
    )
    if not clustering.counts:
        raise UserError(
            "The samples form a single cluster. Choose other inputs, or lower smallest_share."
        )

    progress(0.8, "Scoring each number of types")
    table = guide(points, clustering)
    offered = table[table["types"] >= min(FEWEST_SUGGESTED, table["types"].max())]
    leaves = len(getattr(clustering, "centres", points))
    summary = {
        "wells": list(dict.fromkeys(rows.wells[complete])),
        "inputs": names,
        "samples": len(points),
        "method": params.method,
        "scaling": "beds" if beds else "wells",
        "micro_clusters": leaves if leaves <= MOST_LEAVES < len(points) else None,
        "suggested_types": int(offered["types"][offered["silhouette"].fillna(-1).idxmax()]),
    }
    details = RockTree(inputs, rows, space, clustering)
    return Result({"guide": table}, summary=summary, warnings=warnings, details=details)


def _check(rows: Rows, names: list[str], warnings: list[str]) -> None:
    complete, missing = rows.complete, np.isnan(rows.logs)
    worst = names[int(missing.sum(axis=0).argmax())]
    if complete.sum() < FEWEST_SAMPLES:
        raise UserError(
            f"Only {complete.sum()} samples have all of {', '.join(names)}. Widen the depth range"
            + (f", or drop {worst}, which is missing most often." if missing.any() else ".")
        )
    if partial := int(np.sum(~complete & ~missing.all(axis=1))):
        warnings.append(f"{partial:,} samples lack an input, most often {worst}, and have no type.")
    constant = np.ptp(rows.logs[complete], axis=0) == 0
    warnings += [f"{names[i]} is constant here and has no say." for i in np.flatnonzero(constant)]


WORKFLOW = Workflow(
    "rock-tree",
    "Cluster logs once for every number of rock types, with a guide to that number.",
    TreeParameters,
    run,
    long=True,
)
