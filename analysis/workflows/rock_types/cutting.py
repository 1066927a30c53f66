"""From the tree to numbered types in each well."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.cluster import hierarchy

from analysis.facies.clustering import Tree
from analysis.facies.describing import adjusted_rand, far_from_type, statistics, type_means
from analysis.facies.trees import divide
from analysis.model.arrays import BoolArray, FloatArray, IntArray
from analysis.model.dataset import Column
from analysis.model.errors import UserError
from analysis.store.project import Project
from analysis.workflows.common.facies_logs import Input, in_own_units, only_in
from analysis.workflows.common.labels import label_sets, labels_at, no_such_labels, pooled
from analysis.workflows.common.selection import choose_wells
from analysis.workflows.engine import runner
from analysis.workflows.engine.workflow import Progress, Result
from analysis.workflows.rock_tree import RockTree, Rows, read_rows
from analysis.workflows.rock_types.parameters import RockTypeParameters, by_type

# More outliers than this in a well that types are carried to suggests other rocks or calibration.
STRANGE_SHARE = 0.1
PLOTTED_SAMPLES = 5000


@dataclass(frozen=True, eq=False)
class Cut:
    """What the figures need. Each tip of the dendrogram belongs to a ``tip_type``,
    and tip ``i + 1`` leaves tip ``parents[i]`` at ``heights[i]``."""

    inputs: list[Input]
    core: str | None
    heights: FloatArray
    parents: IntArray
    tip_type: IntArray
    plotted: pd.DataFrame
    plotted_types: IntArray


def run(project: Project, params: RockTypeParameters, progress: Progress) -> Result:
    grown = runner.run(project, "rock-tree", progress, **params.tree_values())
    tree: RockTree = grown.details
    warnings = list(grown.warnings)
    if params.types not in tree.clustering.counts:
        raise UserError(
            f"These samples divide into at most {tree.clustering.counts[-1]} types. "
            "Ask for fewer, or lower smallest_share."
        )
    logs = tree.rows.logs[tree.rows.complete]
    points = tree.space(logs)
    raw, aside = tree.clustering.types(params.types)
    number = np.array(params.merged_into())[_order(tree.inputs, logs, raw, params.types)]
    outlier = aside | far_from_type(points, raw, points, raw)
    parts = [_curves(tree.rows, number[raw], outlier)]

    if others := _other_wells(project, params, tree, warnings):
        carried = tree.space(others.logs[others.complete])
        theirs, aside = tree.clustering.types(params.types, carried)
        strange = aside | far_from_type(carried, theirs, points, raw)
        parts.append(_curves(others, number[theirs], strange))
        warnings += [
            f"{share:.0%} of {well} is unlike any type: it may hold other rocks, or need its logs "
            "normalised."
            for well, share in parts[-1].groupby("well", sort=False)["OUTLIER"].mean().items()
            if share > STRANGE_SHARE
        ]
    curves = pd.concat(parts, ignore_index=True)

    types = _type_table(params, number[raw])
    names = dict(zip(types["type"].tolist(), types["name"], strict=True))
    own_units = in_own_units(tree.inputs, logs)
    described = statistics(
        {name: own_units[name].to_numpy() for name in own_units},
        number[raw],
        {item.name: item.logarithmic for item in tree.inputs},
    )
    described.insert(1, "name", described["type"].map(names))
    described.insert(3, "unit", described["log"].map({i.name: i.unit for i in tree.inputs}))
    tables = {"curves": curves, "statistics": described, "types": types, **grown.tables}
    summary = grown.summary | {
        "types": len(types),
        "smallest_share": float(types["share"].min()),
        "outlier_share": float(outlier.mean()),
    }
    core = params.core or next(iter(label_sets(project, computed=False)), None)
    if core and (counts := _against_core(project, core, curves, names)) is not None:
        tables["agreement"] = counts.reset_index()
        summary["agreement"] = {
            "labels": core,
            "samples": int(counts.to_numpy().sum()),
            "adjusted_rand": adjusted_rand(counts.to_numpy()),
            "purity": float(counts.max(axis=1).sum() / counts.to_numpy().sum()),
        }
    elif params.core:
        raise no_such_labels(project, params.core)
    colours = {key: colour for key, colour in by_type(params.colours).items() if key in names}
    columns = (
        Column(name="ROCKTYPE", description="Rock type", categories=names, colours=colours),
        Column(name="OUTLIER", description="1 where a sample is unlike the type it was given"),
    )
    some = slice(None, None, len(raw) // PLOTTED_SAMPLES + 1)
    branches = _dendrogram(tree, points, raw, number)
    details = Cut(tree.inputs, core, *branches, own_units[some].copy(), number[raw[some]])
    return Result(tables, summary=summary, warnings=warnings, columns=columns, details=details)


def _order(inputs: list[Input], logs: FloatArray, raw: IntArray, count: int) -> IntArray:
    """Numbers from 1 by rising mean gamma ray, or else by the first input."""
    gamma = [column for column, item in enumerate(inputs) if item.family in ("GR", "CGR")]
    means = type_means(logs, raw, count)[:, gamma[0] if gamma else 0]
    return np.argsort(np.argsort(means, kind="stable")) + 1


def _curves(rows: Rows, types: IntArray, outlier: BoolArray) -> pd.DataFrame:
    values = np.full((len(rows.depth_m), 2), np.nan)
    values[rows.complete] = np.column_stack([types, outlier])
    place = {"well": rows.wells, "depth_m": rows.depth_m}
    return pd.DataFrame(place | {"ROCKTYPE": values[:, 0], "OUTLIER": values[:, 1]})


def _other_wells(
    project: Project, params: RockTypeParameters, tree: RockTree, warnings: list[str]
) -> Rows | None:
    if not params.apply_to:
        return None
    needs = [item.name for item in tree.inputs]
    chosen = choose_wells(project, only_in(params, params.apply_to), needs, warnings)
    clustered = set(tree.rows.wells)
    if not (wells := [well for well in chosen if well.name not in clustered]):
        return None
    rows = read_rows(wells, tree.inputs, params)
    typed = set(rows.wells[rows.complete])
    warnings += [f"{w.name} has no sample with every input." for w in wells if w.name not in typed]
    return rows if typed else None


def _type_table(params: RockTypeParameters, types: IntArray) -> pd.DataFrame:
    numbers, counts = np.unique(types, return_counts=True)
    names, colours = by_type(params.names), by_type(params.colours)
    return pd.DataFrame(
        {
            "type": numbers,
            "name": [names.get(number, f"Type {number}") for number in numbers.tolist()],
            "colour": [colours.get(number, "") for number in numbers.tolist()],
            "count": counts,
            "share": counts / counts.sum(),
        }
    )


def _against_core(
    project: Project, core: str, curves: pd.DataFrame, names: dict[int, str]
) -> pd.DataFrame | None:
    """Samples of each type (row) under each label (column)."""
    depths = {well: rows.to_numpy() for well, rows in curves.groupby("well", sort=False)["depth_m"]}
    labels = pooled(
        [labels_at(project.well(well), core, depth_m) for well, depth_m in depths.items()],
        [depth_m.size for depth_m in depths.values()],
    )
    types = curves["ROCKTYPE"].to_numpy()
    if labels is None or not (both := (labels.index >= 0) & np.isfinite(types)).any():
        return None
    counts = np.zeros((len(names), len(labels.names)), dtype=int)
    np.add.at(counts, (np.searchsorted(list(names), types[both]), labels.index[both]), 1)
    index = pd.MultiIndex.from_tuples(list(names.items()), names=["type", "type_name"])
    return pd.DataFrame(counts, index, list(labels.names))


def _dendrogram(
    tree: RockTree, points: FloatArray, raw: IntArray, number: IntArray
) -> tuple[FloatArray, IntArray, IntArray]:
    if isinstance(tree.clustering, Tree):
        branching = tree.clustering.branching
        tips = np.arange(branching.parents.size + 1)
        for tip in range(number.size, tips.size):
            tips[tip] = tips[branching.parents[tip - 1]]
        return branching.heights, branching.parents, number[tips]
    # k-means and mixtures have no tree of their own: show how alike their types are.
    linkage = hierarchy.linkage(type_means(points, raw, number.size), "average")
    branching = divide(linkage, np.ones(number.size), number.size)
    return branching.heights, branching.parents, number[np.argsort(branching.cuts[-1])]
