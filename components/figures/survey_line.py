"""One cut through a survey, and what lies along it."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from analysis.model.arrays import FloatArray, IntArray
from analysis.model.errors import UserError
from analysis.model.families import FAMILIES
from analysis.model.seismic import Survey, Volume
from analysis.seismic.attributes import ATTRIBUTES
from components.figures.colour_scales import Colours, colours_for, volume_colours
from components.figures.depth import METRES, DepthUnit
from components.figures.raster import Layer, nearest

Direction = Literal["inline", "crossline", "slice"]
AXES: dict[Direction, int] = {"inline": 0, "crossline": 1, "slice": 2}


@dataclass(frozen=True, eq=False)
class SurveyLine:
    """An inline, a crossline or a level slice; ``number`` is its index along that axis.

    Plots show line numbers across, and milliseconds or the depth unit down. A slice has crosslines
    across and inlines up. A 2D line is the survey's only inline or only crossline.
    """

    survey: Survey
    direction: Direction
    number: int
    depth: DepthUnit = METRES

    @property
    def is_slice(self) -> bool:
        return self.direction == "slice"

    @property
    def index(self) -> tuple[int | slice, ...]:
        """For ``volume.read(*line.index)``, or ``surface[line.index]`` on a section."""
        return (*[slice(None)] * AXES[self.direction], self.number)

    @property
    def traces(self) -> tuple[IntArray, IntArray]:
        """The row and column of each trace of a section."""
        along = np.arange(len(self.x))
        fixed = np.full_like(along, self.number)
        return (along, fixed) if self.direction == "crossline" else (fixed, along)

    @property
    def x(self) -> FloatArray:
        survey = self.survey
        return (survey.inlines if self.direction == "crossline" else survey.crosslines).astype(
            float
        )

    @property
    def y(self) -> FloatArray:
        return self.survey.inlines.astype(float) if self.is_slice else self.show(self.survey.z)

    @property
    def z_unit(self) -> str:
        return "ms" if self.survey.domain == "time" else self.depth.symbol

    @property
    def x_title(self) -> str:
        if not self.survey.numbered:
            return "CDP"
        return "Inline" if self.direction == "crossline" else "Crossline"

    @property
    def y_title(self) -> str:
        name = "Two-way time" if self.survey.domain == "time" else "Depth"
        return "Inline" if self.is_slice else f"{name} ({self.z_unit})"

    @property
    def position(self) -> float:
        """The line's number, or the slice's level in ``z_unit``."""
        return float(self.positions[self.number])

    @property
    def positions(self) -> FloatArray:
        """Those of all the parallel lines."""
        if self.is_slice:
            return self.show(self.survey.z).round(4)
        survey = self.survey
        return (survey.inlines if self.direction == "inline" else survey.crosslines).astype(float)

    @property
    def title(self) -> str:
        if self.is_slice:
            return f"{self.survey.domain.capitalize()} slice {self.position:g} {self.z_unit}"
        if not self.survey.numbered:
            return "2D line" if len(self.x) > 1 else "Trace"
        return f"{self.direction.capitalize()} {self.position:.0f}"

    def show(self, z: Any) -> FloatArray:
        """Seconds or metres, as the vertical axis shows them."""
        return np.asarray(np.asarray(z, float) * self._scale)

    def to_z(self, shown: float) -> float:
        return shown / self._scale

    @property
    def _scale(self) -> float:
        return 1000.0 if self.survey.domain == "time" else 1 / self.depth.metres

    def trace_at(self, x: float, y: float) -> tuple[int, int]:
        """The row and column under a point of the plot."""
        along = nearest(self.x, x)
        if self.is_slice:
            return nearest(self.y, y), along
        return (along, self.number) if self.direction == "crossline" else (self.number, along)

    def on(self, survey: Survey) -> "SurveyLine":
        """The same line through another survey, such as a window of this one."""
        if survey is self.survey:
            return self
        other = SurveyLine(survey, self.direction, 0, self.depth)
        found = np.flatnonzero(np.isclose(other.positions, self.position, rtol=0, atol=1e-3))
        if survey.domain != self.survey.domain or not found.size:
            raise UserError(f"{self.title} is outside that volume. Step to one inside it.")
        return SurveyLine(survey, self.direction, int(found[0]), self.depth)

    def layer(
        self,
        source: Volume | FloatArray,
        colours: Colours | None = None,
        *,
        label: str = "",
        unit: str = "",
        z: FloatArray | None = None,
        opacity: float = 1.0,
    ) -> Layer:
        """This line through a volume, or an array already cut from one.

        An array is (traces, samples) at ``z``, by default the survey's; for a slice it is
        (inlines, crosslines).
        """
        if isinstance(source, Volume):
            line = self.on(source.survey)
            return Layer(
                _Cut(source, line),
                line.x,
                line.y,
                colours or volume_colours(source),
                label or quantity_label(source.quantity),
                unit or source.unit,
                opacity,
            )
        y = self.y if z is None or self.is_slice else self.show(z)
        values = source.T if self.is_slice else source
        return Layer(values, self.x, y, colours or colours_for(source), label, unit, opacity)


def quantity_label(quantity: str) -> str:
    if quantity in ATTRIBUTES:
        return ATTRIBUTES[quantity].label
    return quantity if quantity in FAMILIES else quantity[:1].upper() + quantity[1:]


class _Cut:
    """A line through a volume, read when sliced. Positions without a trace are NaN."""

    def __init__(self, volume: Volume, line: SurveyLine) -> None:
        self.volume, self.line = volume, line
        self.shape: tuple[int, ...] = (len(line.x), len(line.y))

    def __getitem__(self, index: Any, /) -> FloatArray:
        x, y = index
        number, live = self.line.number, self.volume.survey.live
        if self.line.is_slice:
            return np.where(live[y, x], self.volume.read(y, x, number), np.nan).T
        place = (number, x) if self.line.direction == "inline" else (x, number)
        values = self.volume.read(*place, y)
        if live[place].all():
            return values
        return np.where(
            live[place][..., None] if isinstance(y, slice) else live[place], values, np.nan
        )
