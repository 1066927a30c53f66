"""Class labels at log depths: from an interval table, a discrete curve or drawn polygons."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
import pandas as pd

from analysis.model.arrays import FloatArray, IntArray
from analysis.model.curve import SAME_DEPTH_M, Curve
from analysis.model.errors import UserError
from analysis.model.families import FAMILIES
from analysis.store.project import Project
from analysis.store.records import Dataset
from analysis.store.well import Well
from analysis.workflows.common.drawn import drawn_at, drawn_classes, drawn_set, drawn_sets

Origin = Literal["intervals", "curve", "computed", "polygons"]
# A curve with more values than this is a measurement, not a set of classes.
MOST_CLASSES = 60


@dataclass(frozen=True, eq=False)
class Labels:
    """``index`` is each depth's place in ``names``, or -1. ``codes`` are the classes' numbers."""

    index: IntArray
    names: tuple[str, ...]
    codes: tuple[int, ...]
    origin: Origin


def label_sets(project: Project, computed: bool = True) -> list[str]:
    """What can be a target. Imported labels come first, those that most wells have in front."""
    tables = project.datasets("labels")
    found = Counter(dataset.name for dataset in tables)
    # Tables imported from one file a well differ in name, but share their column.
    for column in {str(d.meta["column"]) for d in tables if "column" in d.meta}:
        named = [d for d in tables if d.meta.get("column") == column]
        if len({d.name for d in named}) > 1 and len({d.well_id for d in named}) == len(named):
            found[column] = len(named)
    saved = []
    # Asking about saved results needlessly would make a result stale as soon as it is saved.
    among = None if computed else False
    for dataset in (*project.datasets("logs", among), *project.datasets("samples", among)):
        for c in dataset.columns:
            family = c.family if c.family in FAMILIES and FAMILIES[c.family].discrete else None
            if c.valid and dataset.computed and (family or c.categories):
                saved.append(f"{c.name}@{dataset.name}")
            elif c.valid and (family or c.categories):
                found[family or c.name] += 1
    rows: Counter[str] = Counter()
    for dataset in tables:
        rows[dataset.name] += dataset.shape[0]
    imported = sorted(found, key=lambda name: (-found[name], -rows[name]))
    return list(dict.fromkeys([*imported, *([*drawn_sets(project), *saved] if computed else [])]))


def has_labels(well: Well, target: str) -> bool:
    return bool(_tables(well, target) or well.has(target) or drawn_set(well.project, target))


def no_such_labels(project: Project, target: str) -> UserError:
    offer = ", ".join(label_sets(project))
    remedy = (
        f"The project has: {offer}."
        if offer
        else "Import a table of labelled intervals, or draw polygons in the Facies tab."
    )
    return UserError(f"No chosen well has labels called {target}. {remedy}")


def labels_at(well: Well, target: str, depth_m: FloatArray) -> Labels | None:
    """None if the well has no such labels."""
    if tables := _tables(well, target):
        return _from_intervals(pd.concat(map(well.project.table, tables)), depth_m)
    if polygons := drawn_set(well.project, target):
        names = tuple(drawn_classes(polygons))
        codes = tuple(range(len(names)))
        return Labels(drawn_at(well, polygons, depth_m), names, codes, "polygons")
    curve = well.find(target)
    return _from_curve(well, curve, depth_m) if curve else None


def pooled(parts: Sequence[Labels | None], sizes: Sequence[int]) -> Labels | None:
    """Several wells' labels end to end, with classes matched by name and only those that occur.

    Classes keep their own codes where the wells agree on them, and are numbered from 0 otherwise.
    """
    spelling: dict[str, str] = {}
    codes: dict[str, set[int]] = {}
    found = [part for part in parts if part]
    for part in found:
        for place in np.unique(part.index[part.index >= 0]):
            key = part.names[place].casefold()
            spelling.setdefault(key, part.names[place])
            codes.setdefault(key, set()).update(part.codes[place : place + 1])
    if not codes:
        return None
    every = [code for own in codes.values() for code in own]
    agreed = all(len(own) == 1 for own in codes.values()) and len(set(every)) == len(every)
    keys = sorted(codes, key=lambda key: min(codes[key])) if agreed else sorted(codes)
    place_of = {key: place for place, key in enumerate(keys)}
    index = [
        np.array([*(place_of.get(name.casefold(), -1) for name in part.names), -1])[part.index]
        if part
        else np.full(size, -1)
        for part, size in zip(parts, sizes, strict=True)
    ]
    return Labels(
        np.concatenate(index),
        tuple(spelling[key] for key in keys),
        tuple(sorted(every) if agreed else range(len(keys))),
        found[0].origin,
    )


def _tables(well: Well, target: str) -> list[Dataset]:
    tables, wanted = well.datasets("labels"), target.casefold()
    return (
        [d for d in tables if d.name.casefold() == wanted]
        or [d for d in tables if str(d.meta.get("column", "")).casefold() == wanted]
        or (tables if wanted == "labels" and len(tables) == 1 else [])
    )


def _from_intervals(table: pd.DataFrame, depth_m: FloatArray) -> Labels:
    """A top belongs to its interval and a base does not. Where intervals nest, the thinner wins."""
    labels, names = pd.factorize(table["label"].astype(str), sort=True)
    top, base = table["top_m"].to_numpy(float), table["base_m"].to_numpy(float)
    starts, ends = (np.searchsorted(depth_m, edge - SAME_DEPTH_M) for edge in (top, base))
    index = np.full(depth_m.size, -1)
    for row in np.argsort(top - base, kind="stable"):
        if base[row] > top[row]:
            index[starts[row] : ends[row]] = labels[row]
    numbered = all(name.lstrip("-").isdecimal() for name in names)
    return Labels(index, tuple(names), tuple(map(int, names)) if numbered else (), "intervals")


def _from_curve(well: Well, curve: Curve, depth_m: FloatArray) -> Labels:
    codes = np.unique(curve.values[np.isfinite(curve.values)])
    if (codes % 1).any() or (codes.size > MOST_CLASSES and not curve.categories):
        fractions = f", such as {codes[codes % 1 != 0][0]:.4g}" if (codes % 1).any() else ""
        raise UserError(
            f"{curve.name} in {well.name} has {codes.size:,} different values{fractions}, so it is "
            "not a set of classes. Choose a curve of whole-number codes, or use predict-log."
        )
    names = {int(code): curve.categories.get(int(code), str(int(code))) for code in codes}
    if curve.points:
        values = _points_at(curve, depth_m)
    else:
        values = replace(curve, categories=names).at(depth_m)
    index = np.where(np.isfinite(values), np.searchsorted(codes, values), -1)
    origin: Origin = "computed" if curve.computed else "curve"
    return Labels(index, tuple(names.values()), tuple(names), origin)


def _points_at(curve: Curve, depth_m: FloatArray) -> FloatArray:
    """A sample labels the log depths that it spans, or the nearest within half a step."""
    values = np.full(depth_m.size, np.nan)
    step = np.median(np.diff(depth_m)) if depth_m.size > 1 else 0.0
    same_base = np.isin(depth_m, curve.depth_m).all()
    reach = np.maximum(0 if curve.thickness_m is None else curve.thickness_m, step * ~same_base) / 2
    starts = np.searchsorted(depth_m, curve.depth_m - reach - SAME_DEPTH_M)
    ends = np.searchsorted(depth_m, curve.depth_m + reach + SAME_DEPTH_M)
    for row in np.flatnonzero(np.isfinite(curve.values)):
        values[starts[row] : ends[row]] = curve.values[row]
    return values
