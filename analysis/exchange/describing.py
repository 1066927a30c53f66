"""What the importer makes of a file, without storing anything."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from analysis.exchange import formats
from analysis.exchange.importing import about
from analysis.io.wells.hints import Hints
from analysis.io.wells.kinds import HEADS
from analysis.model.dataset import Draft
from analysis.model.seismic import Volume

SAMPLES_AT_ONCE = 16_000_000
_DEPTHS = {
    **{kind: ["depth_m"] for kind in ("logs", "samples")},
    **{kind: ["md_m"] for kind in ("checkshots", "path")},
    "tops": ["top_m"],
    "labels": ["top_m", "base_m"],
}


def inspect_file(
    path: Path,
    *,
    kind: str | None = None,
    well: str | None = None,
    settings: Mapping[str, str] | None = None,
) -> dict[str, Any]:
    """The file's main data in internal units, over all its wells; ``also`` holds the rest."""
    formats.check_request(kind, settings or {})
    with about(path):
        contents = formats.read(
            path, Hints(path.stem, kind, well, settings=settings or {}, storing=False)
        )
        groups: dict[tuple[str, str], list[Draft]] = {}
        for draft in contents.drafts:
            groups.setdefault((draft.kind, draft.name), []).append(draft)
        parts = [_describe(drafts) for drafts in groups.values()]
    if contents.heads:
        heads = [head.model_dump(exclude={"aliases"}) for head in contents.heads]
        parts.append({"kind": HEADS, "rows": len(heads), "heads": heads})
    return {**parts[0], **({"also": parts[1:]} if parts[1:] else {}), "warnings": contents.warnings}


def _describe(drafts: list[Draft]) -> dict[str, Any]:
    first = drafts[0]
    facts: dict[str, Any] = {"kind": first.kind, "name": first.name}
    if wells := [draft.well for draft in drafts if draft.well]:
        facts["well"] = wells[0].name if len(wells) == 1 else None
        facts["wells"] = [well.name for well in wells]
        if len(wells) == 1:
            facts |= wells[0].model_dump(exclude={"name", "aliases"})
    if isinstance(first.data, Volume):
        return facts | _volume_facts(first.data, first.meta)
    table = pd.concat([draft.data for draft in drafts], ignore_index=True)
    facts["rows"] = len(table)
    if first.kind in _DEPTHS:
        depths = table[_DEPTHS[first.kind]]
        facts |= {"top_m": depths.min(axis=None), "base_m": depths.max(axis=None)}
    if first.kind in ("logs", "samples"):
        facts["curves"] = [
            {
                **column.model_dump(include={"name", "family", "unit"}),
                "valid": int(table[column.name].count()),
                "mean": table[column.name].mean(),
                **column.model_dump(include={"file_unit", "read_as"}),
                **({"classes": column.categories} if column.categories else {}),
            }
            for column in first.columns
        ]
    elif first.kind in ("tops", "labels"):
        facts["names"] = list(dict.fromkeys(table.iloc[:, 0]))
    else:
        filled = table.select_dtypes("number").dropna(axis=1, how="all")
        facts["ranges"] = {name: [values.min(), values.max()] for name, values in filled.items()}
    return facts


def _volume_facts(volume: Volume, meta: Mapping[str, Any]) -> dict[str, Any]:
    survey = volume.survey
    in_time = survey.domain == "time"
    fold = len(volume.gather.values) if volume.gather else 1
    low, high = _extremes(volume)
    facts = {
        "traces": meta.get("traces", int(survey.live.sum()) * fold),
        "samples": survey.samples,
        "domain": survey.domain,
        "interval_ms": round(survey.interval * 1000, 9) if in_time else None,
        "first_sample_ms": round(survey.start * 1000, 9) if in_time else None,
        "min": low,
        "max": high,
        "inlines": None if survey.is_2d else len(survey.inlines),
        "crosslines": None if survey.is_2d else len(survey.crosslines),
    }
    if not in_time:
        facts |= {"interval_m": survey.interval, "first_sample_m": survey.start}
    if volume.gather:
        facts[volume.gather.kind] = volume.gather.values
    return facts


def _extremes(volume: Volume) -> tuple[float, float]:
    """Over live traces, a few inlines at a time."""
    shape = volume.data.shape
    step = max(1, SAMPLES_AT_ONCE // int(np.prod(shape[1:])))
    low = high = np.nan
    for first in range(0, shape[0], step):
        lines = slice(first, first + step)
        samples = volume.read(lines)[volume.survey.live[lines]].ravel()
        low, high = np.fmin.reduce(samples, initial=low), np.fmax.reduce(samples, initial=high)
    return float(low), float(high)
