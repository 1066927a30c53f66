"""The colours of sections and maps, and the values that they span."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from plotly import colors

from analysis.model.arrays import FloatArray
from analysis.model.families import FAMILIES
from analysis.model.seismic import Volume
from analysis.seismic.attributes import ATTRIBUTES
from components.figures.base import Trace, safe
from components.figures.theme import MUTED, class_colour

USUAL_CLIP = 99.0
SAMPLED_TRACES = 96

PALETTES: dict[str, Sequence[str]] = {
    "Red-white-blue": ("#7a0a14", "#d6402f", "#f4b08f", "#fbfaf7", "#9cc3e4", "#2f6db5", "#0b2359"),
    "Grey": ("#ffffff", "#000000"),
    "Viridis": colors.sequential.Viridis,
    "Inferno": colors.sequential.Inferno,
    "Cividis": colors.sequential.Cividis,
    "Plasma": colors.sequential.Plasma,
    "Cyclic": colors.cyclical.Twilight,
}
_BY_SCALE = {
    "signed": "Red-white-blue",
    "magnitude": "Inferno",
    "frequency": "Viridis",
    "cyclic": "Cyclic",
    "likeness": "Grey",
}


@dataclass(frozen=True)
class Colours:
    """``stops`` are evenly spaced from ``low`` to ``high``; for ``classes``, one a class.

    Values that are not ``smooth``, such as phase and classes, are never interpolated.
    """

    stops: tuple[str, ...]
    low: float
    high: float
    classes: tuple[str, ...] = ()
    smooth: bool = True

    @property
    def signed(self) -> bool:
        return self.smooth and self.low == -self.high

    def table(self, levels: int) -> np.ndarray[Any, np.dtype[np.uint8]]:
        """Red, green and blue at each level."""
        stops = np.array([colors.hex_to_rgb(stop) for stop in self.stops], float)
        places, known = np.linspace(0, 1, levels), np.linspace(0, 1, len(stops))
        channels = [np.interp(places, known, channel) for channel in stops.T]
        return np.rint(np.column_stack(channels)).astype(np.uint8)

    def marker(self) -> dict[str, Any]:
        """The same colours for the markers of a scatter trace."""
        stops = self.stops * 2 if len(self.stops) == 1 else self.stops
        scale = [[n / (len(stops) - 1), stop] for n, stop in enumerate(stops)]
        return {"colorscale": scale, "cmin": self.low, "cmax": self.high}

    def key(self, title: str, part: tuple[float, float] = (0, 1)) -> list[Trace]:
        """Empty traces that draw a colour bar over a part of the height, or a legend of classes."""
        if self.classes:
            return [
                swatch(name, stop) for name, stop in zip(self.classes, self.stops, strict=False)
            ]
        bar = {
            "title": {"text": title, "side": "right", "font": {"size": 10}},
            "thickness": 10,
            "outlinewidth": 0.5,
            "outlinecolor": MUTED,
            "xpad": 4,
            "ypad": 4 * (part != (0, 1)),
            "y": sum(part) / 2,
            "len": part[1] - part[0],
            "tickfont": {"size": 9, "color": MUTED},
            "exponentformat": "SI" if max(abs(self.low), abs(self.high)) >= 1e5 else "e",
            "minexponent": 5,
        }
        if (self.low, self.high) == (-180, 180):
            bar["dtick"] = 90
        marker = self.marker() | {"color": [self.low], "showscale": True, "colorbar": bar}
        return [_EMPTY | {"marker": marker, "showlegend": False}]


_EMPTY: Trace = {
    "type": "scatter",
    "x": [None],
    "y": [None],
    "mode": "markers",
    "hoverinfo": "skip",
}


def swatch(name: str, colour: str) -> Trace:
    """An entry in the legend for something that is not a trace."""
    marker = {"color": colour, "symbol": "square", "size": 10}
    return _EMPTY | {"name": safe(name), "showlegend": True, "marker": marker}


def class_colours(names: Sequence[str], stops: Sequence[str] = ()) -> Colours:
    """For the codes 0, 1, ..."""
    stops = stops or [class_colour(number) for number in range(len(names))]
    return Colours(tuple(stops), 0, max(len(names) - 1, 1), tuple(names), smooth=False)


def colours_for(
    values: FloatArray,
    quantity: str = "",
    *,
    clip: float = USUAL_CLIP,
    palette: str = "",
    limits: tuple[float, float] | None = None,
) -> Colours:
    """Colours that suit a quantity, spanning ``clip`` percent of the values, or ``limits``.

    Zeros are left out, as they are mutes and dead traces. What swings about zero is centred on it.

    >>> found = colours_for(np.arange(-100.0, 91), clip=100)
    >>> found.low, found.high
    (-100.0, 100.0)
    """
    values = np.ravel(values)[:: max(1, np.size(values) // 200_000)]
    values = values[np.isfinite(values) & (values != 0)]
    if values.size == 0:
        values = np.array([-1.0, 1.0])
    low, middle, high = np.percentile(values, [100 - clip, 50, clip]).tolist()
    centred = low < 0 < high and abs(middle) < 0.25 * (high - low) and quantity not in FAMILIES
    scale = ATTRIBUTES[quantity].scale if quantity in ATTRIBUTES else ""
    if quantity == "amplitude" or not scale:  # Any imported volume is called amplitude.
        scale = "signed" if centred else ""
    if scale == "signed":
        high = float(np.percentile(np.abs(values), clip))
        low = -high
    low, high = limits or {
        "cyclic": (-180.0, 180.0),
        "magnitude": (0.0, high),
        "frequency": (0.0, high),
        "likeness": (low, 1.0),
    }.get(scale, (low, high))
    if high <= low:
        low, high = low - (abs(low) or 1) / 2, low + (abs(low) or 1) / 2
    name = palette if palette in PALETTES else _BY_SCALE.get(scale, "Viridis")
    stops = tuple(PALETTES[name])
    if name == "Grey" and scale != "signed":
        stops = stops[::-1]
    return Colours(stops, low, high, smooth=scale != "cyclic")


@lru_cache(16)
def volume_colours(volume: Volume, **choices: Any) -> Colours:
    """From a sample of the whole volume, so that they hold still from line to line."""
    if volume.classes:
        return class_colours(volume.classes)
    return colours_for(_sample(volume), volume.quantity, **choices)


@lru_cache(16)
def _sample(volume: Volume) -> FloatArray:
    live = volume.survey.live
    along = int(live.shape[1] >= live.shape[0])
    filled = np.flatnonzero(live.any(axis=along))
    lines = np.unique(filled[len(filled) * np.array([1, 3, 5]) // 6])
    every = slice(None, None, math.ceil(live.shape[along] * len(lines) / SAMPLED_TRACES))
    cuts = [(int(line), every) if along else (every, int(line)) for line in lines]
    return np.concatenate([volume.read(*cut).ravel() for cut in cuts])
