"""What can be put in a log track."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from analysis.model.arrays import FloatArray
from analysis.model.curve import Curve
from analysis.model.families import FAMILIES
from analysis.model.well import Interval
from components.figures.rock_colours import rock_colours
from components.figures.scales import usual_scale
from components.figures.theme import ACCENT


@dataclass(frozen=True, eq=False)
class Line:
    """A curve on a scale: joined up, or as dots if it holds points. ``of`` fills in the usual."""

    curve: Curve
    label: str
    scale: tuple[float, float]
    log: bool
    colour: str
    dash: str = "solid"
    width: float = 1.0
    header: bool = True
    # Whether values past the right end come in again from the left, instead of being pinned.
    wrap: bool = False

    @classmethod
    def of(
        cls,
        curve: Curve,
        label: str | None = None,
        scale: tuple[float, float] | None = None,
        colour: str | None = None,
        *,
        log: bool | None = None,
        dash: str = "solid",
        width: float = 1.0,
        header: bool = True,
    ) -> "Line":
        family = FAMILIES.get(curve.family or "")
        log = bool(family and family.logarithmic) if log is None else log
        return cls(
            curve,
            label or curve.name,
            scale or usual_scale(curve)[0],
            log,
            colour or (family.colour if family else ACCENT),
            dash,
            width,
            header,
            wrap=curve.family in ("GR", "CGR") and not log,
        )

    def across(self, values: FloatArray) -> FloatArray:
        """Positions in the track, from 0 at its left edge to 1 at its right."""
        left, right = self.scale
        if self.log:
            values = np.log10(np.where(values > 0, values, np.nan))
            left, right = np.log10(self.scale)
        return (values - left) / (right - left)


@dataclass(frozen=True)
class Shade:
    """Fill wherever ``left`` lies left of ``right``. A number is a place in the track, 0 to 1."""

    left: Line | float
    right: Line | float
    colour: str


@dataclass(frozen=True)
class Stack:
    """Fractions side by side, as in a mineral column: (name, values, colour) for each."""

    depth_m: FloatArray
    parts: Sequence[tuple[str, FloatArray, str]]


@dataclass(frozen=True)
class Classes:
    """Coloured intervals. ``labelled`` writes names in them instead of in the legend."""

    intervals: Sequence[Interval]
    colours: Mapping[str, str] = field(default_factory=dict)
    labelled: bool = False

    @classmethod
    def of(cls, curve: Curve, colours: Mapping[str, str] | None = None) -> "Classes":
        """The runs of a curve of class codes."""
        depth, half = curve.depth_m, curve.step_m / 2
        codes = curve.values
        breaks = (codes[1:] != codes[:-1]) & ~(np.isnan(codes[1:]) & np.isnan(codes[:-1]))
        starts = np.flatnonzero(np.r_[True, breaks | (np.diff(depth) > 10 * half)][: codes.size])
        ends = np.r_[starts[1:], codes.size][: starts.size] - 1
        known = sorted({*curve.categories, *np.unique(codes[np.isfinite(codes)]).tolist()})
        names = {code: curve.categories.get(code, f"{code:g}") for code in known}
        intervals = [
            Interval(names[codes[start]], depth[start] - half, depth[end] + half)
            for start, end in zip(starts, ends, strict=True)
            if np.isfinite(codes[start])
        ]
        chosen = {names[code]: colour for code, colour in curve.colours.items() if code in names}
        usual = rock_colours(list(names.values())) | chosen
        return cls(intervals, usual | dict(colours or {}))


@dataclass(frozen=True)
class Handle:
    """An upright line to drag along a curve's scale. ``on_drag`` gets ``key`` and ``value``."""

    key: str
    line: Line
    value: float
    colour: str
    label: str = ""


@dataclass(frozen=True)
class Track:
    lines: Sequence[Line] = ()
    shades: Sequence[Shade] = ()
    stack: Stack | None = None
    classes: Classes | None = None
    handles: Sequence[Handle] = ()
    title: str = ""
    width: float = 1.0
    # The space to its right.
    gap: float = 0.03

    @property
    def empty(self) -> bool:
        return not (self.lines or self.stack or self.classes)


@dataclass(frozen=True)
class TrackSet:
    """Tracks with the depths in view and what is drawn across them."""

    tracks: Sequence[Track]
    depths_m: tuple[float, float]
    tops: Sequence[Interval]
    bands: Sequence[tuple[Interval, str]]
