"""Seismic geometry and the volumes that live on it."""

from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple, Protocol

import numpy as np

from analysis.model.arrays import BoolArray, FloatArray, IntArray


class Sliceable(Protocol):
    """A NumPy array, a lazy Dask array, or anything else that is read a piece at a time."""

    @property
    def shape(self) -> tuple[int, ...]: ...

    def __getitem__(self, index: Any, /) -> Any: ...


class TraceOrder(NamedTuple):
    """How a survey's file was sorted, so that an export lines up with it trace for trace."""

    by_crossline: bool = False
    inlines_fall: bool = False
    crosslines_fall: bool = False


@dataclass(frozen=True, eq=False)
class Survey:
    """A grid of traces, with line numbers increasing along both axes.

    A 2D line is a grid one trace wide. Where its file has no line numbers, ``numbered`` is False,
    ``inlines`` is ``[1]`` and ``crosslines`` holds the CDP or trace numbers. ``start`` and
    ``interval`` are two-way seconds, or metres in depth. ``live``, ``x_m`` and ``y_m`` have
    shape (inlines, crosslines).
    """

    inlines: IntArray
    crosslines: IntArray
    samples: int
    start: float
    interval: float
    live: BoolArray
    x_m: FloatArray | None = None
    y_m: FloatArray | None = None
    domain: Literal["time", "depth"] = "time"
    numbered: bool = True
    order: TraceOrder = field(default_factory=TraceOrder)

    @property
    def shape(self) -> tuple[int, int, int]:
        return len(self.inlines), len(self.crosslines), self.samples

    @property
    def is_2d(self) -> bool:
        return 1 in self.shape[:2]

    @property
    def z(self) -> FloatArray:
        """The time or depth of each sample."""
        return self.start + self.interval * np.arange(self.samples, dtype=float)

    def window(self, samples: slice) -> "Survey":
        """The same traces, cut to a run of samples."""
        z = self.z[samples]
        return replace(self, start=float(z[0]), samples=len(z))


@dataclass(frozen=True, eq=False)
class GatherAxis:
    """What varies across the traces at one location, increasing."""

    kind: Literal["angle_deg", "offset_m", "depth_m"]
    values: FloatArray


@dataclass(frozen=True, eq=False)
class Volume:
    """Float32 samples with the vertical axis last: (inlines, crosslines, samples).

    Gathers add an axis before the last: (inlines, crosslines, angles, samples). A VSP is one
    gather along ``depth_m``. Missing traces hold zeros and are False in ``survey.live``.
    ``quantity`` is ``amplitude``, an attribute's name or a curve family; ``classes`` names the
    codes 0, 1, ... of a volume of classes.
    """

    survey: Survey
    data: Sliceable
    quantity: str = "amplitude"
    unit: str = ""
    gather: GatherAxis | None = None
    classes: tuple[str, ...] = ()

    def read(self, *index: int | slice) -> FloatArray:
        """Bring part of the volume into memory: ``read(3)`` is its fourth inline."""
        return np.asarray(self.data[index or slice(None)], dtype=np.float32)
