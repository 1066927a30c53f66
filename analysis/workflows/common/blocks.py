"""Lazy volumes that are computed a block of whole traces at a time."""

from collections.abc import Callable
from functools import partial

from analysis.model.arrays import FloatArray
from analysis.model.seismic import Sliceable, Survey
from analysis.store.compute import JointFunction, Output

# Given rows and columns of the survey, gives (rows, columns, samples). It must be picklable.
BlockFunction = Callable[[slice, slice], FloatArray]


def lazy_blocks(survey: Survey, compute: BlockFunction) -> Sliceable:
    """Each block reads what it needs for itself, so that no block waits in memory for another."""
    return lazy_outputs(survey, partial(_alone, compute), 1)[0]


def lazy_outputs(survey: Survey, compute: JointFunction, count: int) -> list[Sliceable]:
    """Several volumes from one function, which runs once a block for all of them."""
    return [Output(survey.shape, compute, number) for number in range(count)]


def _alone(compute: BlockFunction, rows: slice, columns: slice) -> list[FloatArray]:
    return [compute(rows, columns)]


def with_halo(
    survey: Survey, rows: slice, columns: slice, halo: int
) -> tuple[tuple[slice, slice], tuple[slice, slice]]:
    """A block widened by a halo within the survey, and where the block lies in the wider one."""
    wide, inner = [], []
    for part, count in zip((rows, columns), survey.shape[:2], strict=True):
        start, stop, _ = part.indices(count)
        first = max(start - halo, 0)
        wide.append(slice(first, min(stop + halo, count)))
        inner.append(slice(start - first, stop - first))
    return (wide[0], wide[1]), (inner[0], inner[1])
