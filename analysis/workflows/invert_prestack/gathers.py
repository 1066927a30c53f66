"""Angle gathers and angle stacks, read a piece at a time from whichever form was imported."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from analysis.model.arrays import FloatArray
from analysis.model.errors import UserError
from analysis.model.seismic import GatherAxis, Survey, Volume
from analysis.rockphysics import angles
from analysis.rockphysics.angles import AngleRange
from analysis.store.project import Project
from analysis.store.records import Dataset
from analysis.workflows.common.placement import require_time, same_lines
from analysis.workflows.invert_prestack import velocities
from analysis.workflows.invert_prestack.parameters import PrestackParameters

ANGLE_STEP_DEG = 2.0
NARROWEST_SPAN_DEG = 5.0


@dataclass(frozen=True, eq=False)
class Computed:
    """Stands in for an array of traces. Rows and columns are computed when they are indexed."""

    shape: tuple[int, ...]
    compute: Callable[[slice, slice], FloatArray]

    def __getitem__(self, index: Any, /) -> FloatArray:
        index = (*(index if isinstance(index, tuple) else (index,)), slice(None))
        lateral = [i if isinstance(i, slice) else slice(i, i + 1) for i in index[:2]]
        picks = [slice(None) if isinstance(i, slice) else 0 for i in index[:2]]
        return self.compute(lateral[0], lateral[1])[*picks, *index[2:-1]]


@dataclass(frozen=True, eq=False)
class Prestack:
    """``dataset`` places the wells. ``members`` holds the angles that each range averages."""

    dataset: Dataset
    name: str
    gathers: Volume
    angles_deg: FloatArray
    ranges: tuple[AngleRange, ...]
    members: tuple[FloatArray, ...]

    @property
    def survey(self) -> Survey:
        return self.gathers.survey

    def stacks(self, rows: slice, columns: slice) -> FloatArray:
        """(rows, columns, ranges, samples)."""
        return angles.stack_ranges(self.gathers.read(rows, columns), self.angles_deg, self.ranges)

    def near(self, rows: slice, columns: slice) -> FloatArray:
        """The nearest range that is not muted."""
        stacks = self.stacks(rows, columns)
        return np.take_along_axis(stacks, (stacks != 0).argmax(axis=2)[:, :, None], 2)[:, :, 0]

    @property
    def near_stack(self) -> Volume:
        return Volume(self.survey, Computed(self.survey.shape, self.near))


def open_prestack(project: Project, params: PrestackParameters, warnings: list[str]) -> Prestack:
    ranges = tuple(AngleRange.parse(text) for text in params.angles)
    if params.stacks:
        if params.gathers:
            raise UserError("Give gathers or stacks, not both.")
        return _from_stacks(project, params.stacks, ranges)
    dataset = _gathers_for(project, params)
    volume = project.volume(dataset)
    require_time(dataset, volume.survey)
    if volume.gather is None or volume.gather.values.size < 2:
        raise _one_angle(f"{dataset.name} has")
    degrees = volume.gather.values
    if volume.gather.kind == "offset_m":
        top = max((each.high_deg for each in ranges), default=params.max_angle)
        degrees = np.arange(ANGLE_STEP_DEG / 2, top + 1e-6, ANGLE_STEP_DEG)
        volume, degrees = _from_offsets(project, params, volume, degrees, warnings)
    if not ranges:
        usable = degrees[(degrees >= 0) & (degrees <= params.max_angle)]
        if usable.size < 2:
            raise _one_angle(f"Up to {params.max_angle:g}°, {dataset.name} has")
        if usable.size < degrees.size:
            warnings.append(f"Angles outside 0-{params.max_angle:g}° are left out.")
        ranges = tuple(angles.even_ranges(usable))
    members = tuple(degrees[each.holds(degrees)] for each in ranges)
    for each, held in zip(ranges, members, strict=True):
        if not held.size:
            raise UserError(
                f"{dataset.name} has no angle in {each.label}: its {degrees.size} angles run from "
                f"{degrees[0]:g} to {degrees[-1]:g}°."
            )
    return _checked(Prestack(dataset, dataset.name, volume, degrees, ranges, members))


def _gathers_for(project: Project, params: PrestackParameters) -> Dataset:
    """By name, else the one named well's own gather, else the only ones."""
    named = params.named_wells
    own = project.well(named[0]).datasets("gathers") if len(named) == 1 else []
    own = [d for d in own if not params.gathers or d.name.lower() == params.gathers.lower()]
    if params.gathers and not project.datasets("gathers"):
        stacks = [d.name.lower() for d in project.datasets("seismic", computed=False)]
        if params.gathers.lower() in stacks:
            raise _one_angle(f"{params.gathers} is a stack, which has")
    return own[-1] if own else project.dataset("gathers", params.gathers)


def _one_angle(subject: str) -> UserError:
    return UserError(
        f"{subject} one angle only, which cannot tell P from S impedance. "
        "Give two or more angles, or use post-stack inversion."
    )


def _checked(data: Prestack) -> Prestack:
    order = np.argsort([held.mean() for held in data.members])
    ranges, members = tuple(data.ranges[i] for i in order), tuple(data.members[i] for i in order)
    data = replace(data, ranges=ranges, members=members)
    if len(order) < 2:
        raise _one_angle("One range stacks to")
    if (span := data.members[-1].mean() - data.members[0].mean()) < NARROWEST_SPAN_DEG:
        raise UserError(
            f"The angle ranges lie within {span:g}° of each other, which cannot tell P from S "
            "impedance. Give ranges farther apart."
        )
    return data


def _from_stacks(project: Project, names: Sequence[str], ranges: Sequence[AngleRange]) -> Prestack:
    if len(names) == 1:
        raise _one_angle(f"{names[0]} has")
    if len(ranges) != len(names):
        raise UserError(
            f"Give the angles of each of the {len(names)} stacks, as in angles=0-15,16-27."
        )
    datasets = [project.dataset("seismic", name) for name in names]
    volumes = [project.volume(dataset) for dataset in datasets]
    first = volumes[0].survey
    for dataset, volume in zip(datasets, volumes, strict=True):
        other = volume.survey
        require_time(dataset, other)
        if not (same_lines(first, other) and first.shape == other.shape) or not np.allclose(
            first.z, other.z
        ):
            raise UserError(f"{dataset.name} and {names[0]} differ in their lines or their times.")
    centres = np.array([each.centre_deg for each in ranges])
    survey = replace(first, live=np.any([volume.survey.live for volume in volumes], axis=0))
    data = Computed((*first.shape[:2], len(names), first.samples), partial(_joined, volumes))
    # Ranges may overlap, so each stack is found by its centre and modelled over its whole range.
    return _checked(
        Prestack(
            datasets[0],
            ", ".join(dataset.name for dataset in datasets),
            Volume(survey, data, gather=GatherAxis("angle_deg", centres)),
            centres,
            tuple(AngleRange(centre, centre) for centre in centres.tolist()),
            tuple(np.linspace(each.low_deg, each.high_deg, 15)[1::2] for each in ranges),
        )
    )


def _joined(volumes: Sequence[Volume], rows: slice, columns: slice) -> FloatArray:
    return np.stack([volume.read(rows, columns) for volume in volumes], axis=2)


def _from_offsets(
    project: Project,
    params: PrestackParameters,
    volume: Volume,
    degrees: FloatArray,
    warnings: list[str],
) -> tuple[Volume, FloatArray]:
    """Angle gathers, without the angles that the spread reaches in under a fifth of the trace."""
    survey = volume.survey
    if params.velocity:
        rms = params.velocity_kind == "rms"
        model = velocities.from_volume(project, params.velocity, rms, survey)
    else:
        model = velocities.from_wells(project.wells(), survey, warnings)
    warnings.append("The offset gathers are taken to be corrected for moveout and spreading.")
    row, column = np.argwhere(survey.live)[int(survey.live.sum()) // 2]
    probe = _converted(volume, model, degrees, slice(row, row + 1), slice(column, column + 1))
    reached = (probe[0, 0] != 0).sum(axis=-1)
    degrees = degrees[reached > reached.max() / 5] if reached.any() else degrees
    shape = (*survey.shape[:2], degrees.size, survey.samples)
    data = Computed(shape, partial(_converted, volume, model, degrees))
    return replace(volume, data=data, gather=GatherAxis("angle_deg", degrees)), degrees


def _converted(
    volume: Volume, model: velocities.Velocities, degrees: FloatArray, rows: slice, columns: slice
) -> FloatArray:
    assert volume.gather is not None
    traces, times = volume.read(rows, columns), volume.survey.z
    offsets, which = np.unique(np.abs(volume.gather.values), return_inverse=True)
    if (volume.gather.values < 0).any():
        # The two sides of a split spread see the same angles.
        sides = tuple(AngleRange(number, number) for number in range(offsets.size))
        traces = angles.stack_ranges(traces, which * 1.0, sides)
    if offsets.size < 2:
        raise _one_angle("The gathers have")
    return angles.to_angle_gathers(traces, offsets, degrees, times, *model.at(rows, columns, times))
