"""Partial angle stacks, one a file, joined into angle gathers."""

import re
from dataclasses import replace
from typing import Any

import numpy as np

from analysis.io.segy.gathers import LARGEST_ANGLE_DEG
from analysis.io.segy.lazy import complete
from analysis.io.segy.options import Options
from analysis.model.arrays import FloatArray
from analysis.model.dataset import Draft
from analysis.model.errors import Question, UserError
from analysis.model.seismic import GatherAxis, Sliceable, Survey, Volume

_RANGE = r"(?<![\d.])(\d{1,2}(?:\.\d)?)(?:\s*(?:-|to|_)\s*(\d{1,2}(?:\.\d)?))?"
_IN_TEXT = re.compile(rf"angles?(?: range| stack)?\W{{1,4}}{_RANGE}\s*deg", re.I)
_IN_NAME = re.compile(rf"{_RANGE}[ _]?deg", re.I)


class StackedArray:
    """Several volumes as one, with a new axis before the samples."""

    dtype = np.dtype(np.float32)
    ndim = 4

    def __init__(self, parts: list[Sliceable]) -> None:
        self.parts = parts
        self.shape: tuple[int, ...] = (*parts[0].shape[:2], len(parts), parts[0].shape[2])

    def __getitem__(self, index: Any, /) -> FloatArray:
        rows, columns, angles, samples = complete(index, self.ndim)
        if not isinstance(angles, slice):
            return np.asarray(self.parts[angles][rows, columns, samples])
        axis = isinstance(rows, slice) + isinstance(columns, slice)
        stacked = np.stack([part[rows, columns, samples] for part in self.parts], axis)
        return stacked[(*[slice(None)] * axis, angles)]


def join_stacks(drafts: list[Draft], options: Options, name: str | None) -> Draft:
    warnings = [warning for draft in drafts for warning in draft.warnings]
    angles = _angles(drafts, options, warnings)
    volumes = [draft.data for draft in drafts if isinstance(draft.data, Volume)]
    for draft, volume in zip(drafts, volumes, strict=True):
        if not _same_grid(volume.survey, volumes[0].survey):
            raise UserError(
                f"{draft.source} and {drafts[0].source} differ in their lines or samples. "
                "Export the partial stacks on one grid."
            )
    order = np.argsort(angles)
    live = np.logical_or.reduce([volume.survey.live for volume in volumes])
    joined = Volume(
        replace(volumes[0].survey, live=live),
        StackedArray([volumes[n].data for n in order]),
        gather=GatherAxis("angle_deg", angles[order]),
    )
    shared = _shared_words([draft.name for draft in drafts])
    return replace(
        drafts[0],
        kind="gathers",
        name=name or shared or "angle stacks",
        data=joined,
        meta={**drafts[0].meta, "traces": sum(draft.meta["traces"] for draft in drafts)},
        warnings=tuple(dict.fromkeys(warnings)),
        source=", ".join(draft.source for draft in drafts),
    )


def _shared_words(names: list[str]) -> str:
    """
    >>> _shared_words(["north_near_pstm", "north_far_pstm"])
    'north_pstm'
    """
    words = [re.split(r"[ _]+", name) for name in names]
    return "_".join(word for word in words[0] if all(word in other for other in words))


def _same_grid(one: Survey, other: Survey) -> bool:
    return (
        np.array_equal(one.inlines, other.inlines)
        and np.array_equal(one.crosslines, other.crosslines)
        and one.samples == other.samples
        and np.allclose(one.z, other.z)
    )


def _angles(drafts: list[Draft], options: Options, warnings: list[str]) -> FloatArray:
    angles = np.array(options.angles_deg or [_stated_angle(draft) for draft in drafts])
    usable = (angles >= 0) & (angles <= LARGEST_ANGLE_DEG)
    if not usable.all() or not len(drafts) == len(angles) == len(set(angles)):
        files = ", ".join(draft.source for draft in drafts)
        example = ",".join(str(8 + 10 * n) for n in range(len(drafts)))
        raise UserError(
            f"Each partial stack needs its own central angle, from 0 to {LARGEST_ANGLE_DEG} "
            f"degrees. Give them in the order {files}, such as --set angles_deg={example}.",
            Question("angles_deg", f"What are the central angles of {files}, in degrees?"),
        )
    if not options.angles_deg:
        found = ", ".join(f"{d.source} {a:g}°" for d, a in zip(drafts, angles, strict=True))
        warnings.append(f"Angles were taken from the files: {found}. To change, set angles_deg.")
    return angles


def _stated_angle(draft: Draft) -> float:
    found = _IN_TEXT.search(draft.meta["text_header"]) or _IN_NAME.search(draft.source)
    if found:
        return (float(found[1]) + float(found[2] or found[1])) / 2
    # Stacks often carry a nominal offset of 0 or 1, which says nothing about the angle.
    offset = draft.meta["offset"]
    return float(offset) if offset is not None and offset > 1 else np.nan
