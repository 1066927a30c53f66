"""A survey from above, north up and to scale: its outline, a surface, the line in view, wells."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from analysis.model.arrays import FloatArray
from analysis.model.seismic import Survey
from analysis.seismic import grid
from components.figures import raster
from components.figures.base import Axis, Figure, Trace, chart, line, safe, titled
from components.figures.colour_scales import Colours
from components.figures.section import labels, outlined
from components.figures.survey_line import SurveyLine
from components.figures.theme import ACCENT, HIGHLIGHT, INK, MUTED

MAP_PIXELS = 640
MOST_LINE_POINTS = 200
MARGIN = 0.07
# With more wells than this on a full or a compact map, only the chosen one is named.
MOST_NAMES = (30, 4)
_FOOTPRINT = Colours(("#8793a5", "#8793a5"), 0, 1, smooth=False)


@dataclass(frozen=True, eq=False)
class Surface:
    """Values at each trace, shape (inlines, crosslines); NaN where there are none."""

    values: FloatArray
    colours: Colours
    label: str = ""
    unit: str = ""
    opacity: float = 1.0


@dataclass(frozen=True, eq=False)
class MapWell:
    """``x`` and ``y`` are as ``map_positions`` gives them: one point, or a path from the top."""

    name: str
    x: FloatArray
    y: FloatArray
    chosen: bool = False


def map_positions(survey: Survey, rows: FloatArray, columns: FloatArray) -> FloatArray:
    """Easting and northing, shape (..., 2); crossline and inline if there are no coordinates."""
    rows, columns = np.asarray(rows, float), np.asarray(columns, float)
    if grid.has_coordinates(survey):
        if survey.is_2d:
            return grid.coordinates(survey, rows, columns)
        origin, steps = _frame(survey)
        return np.asarray(origin + np.stack([rows, columns], axis=-1) @ steps)
    numbers = [
        lines[0] + places * (np.ptp(lines) / (len(lines) - 1) if len(lines) > 1 else 1)
        for lines, places in ((survey.crosslines, columns), (survey.inlines, rows))
    ]
    return np.stack(numbers, axis=-1)


@lru_cache(16)
def _frame(survey: Survey) -> tuple[FloatArray, FloatArray]:
    """The position of the first trace, and the map vectors of one row and one column."""
    place = grid.coordinates if grid.has_coordinates(survey) else map_positions
    corners = place(survey, np.array([0.0, 1, 0]), np.array([0.0, 0, 1]))
    return corners[0], corners[1:] - corners[0]


def cells_at(survey: Survey, x: FloatArray, y: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The inverse of ``map_positions`` for a 3D survey: rows and columns, maybe outside it."""
    origin, steps = _frame(survey)
    inverse, east, north = np.linalg.pinv(steps), x - origin[0], y - origin[1]
    return east * inverse[0, 0] + north * inverse[1, 0], east * inverse[0, 1] + north * inverse[
        1, 1
    ]


def trace_near(survey: Survey, x: float, y: float) -> tuple[int, int]:
    if survey.is_2d:
        rows, columns = np.indices(survey.shape[:2]).reshape(2, -1)
        best = np.linalg.norm(map_positions(survey, rows, columns) - [x, y], axis=1).argmin()
        return int(rows[best]), int(columns[best])
    place = np.rint(cells_at(survey, np.array(x), np.array(y)))
    row, column = place.clip(0, np.array(survey.shape[:2]) - 1).astype(int).tolist()
    return row, column


def map_figure(
    survey: Survey,
    *,
    surface: Surface | None = None,
    shown: SurveyLine | None = None,
    wells: Sequence[MapWell] = (),
    overlays: Sequence[Trace] = (),
    compact: bool = False,
    share: float = 0.4,
) -> Figure:
    """``compact`` is for a small map beside a section: it trades the axes for a scale bar."""
    edge = _outline(survey)
    low, high = edge.min(axis=0), edge.max(axis=0)
    located = grid.has_coordinates(survey)
    traces = [line(edge[:, 0], edge[:, 1], "", MUTED, 1, hoverinfo="skip", hovertemplate=None)]
    images = []
    if not survey.is_2d:
        drawn = surface or Surface(np.where(survey.live, 1.0, np.nan), _FOOTPRINT, opacity=0.18)
        pixels = MAP_PIXELS // (2 if compact or not surface else 1)
        source = raster.png(
            _from_above(survey, drawn.values, low, high, pixels), drawn.colours, share, True
        )
        spans = (low[0], high[0]), (low[1], high[1])
        images = [raster.placed(source, *spans, True, drawn.opacity)]
    if shown and not shown.is_slice:
        path = _path(survey, *shown.traces)
        traces += outlined(path[:, 0], path[:, 1], shown.title, HIGHLIGHT, 2)
        ends = [f"{shown.x[0]:.0f}", f"{shown.x[-1]:.0f}"]
        marks = labels(
            path[[0, -1], 0], path[[0, -1], 1], ends, HIGHLIGHT, "bottom center", "circle"
        )
        traces.append(marks | {"marker": {"size": 4, "color": HIGHLIGHT}, "cliponaxis": False})
    if surface and survey.is_2d:
        traces.append(_along_line(survey, surface))
    traces += [*overlays, *_wells(wells, MOST_NAMES[compact])]
    if surface and not compact:
        traces += surface.colours.key(titled(surface.label, surface.unit))
    pad = MARGIN * (float((high - low).max()) or 1.0)
    titles = ("Easting (m)", "Northing (m)") if located else ("Crossline", "Inline")
    x, y = (Axis(titles[n], (low[n] - pad, high[n] + pad)) for n in (0, 1))
    figure = chart(traces, x, y, images=images, meta={})
    layout = figure["layout"]
    layout["xaxis"] |= {"tickformat": "d", "showgrid": False, "nticks": 6}
    layout["yaxis"] |= {"tickformat": "d", "showgrid": False, "nticks": 6, "scaleanchor": "x"}
    if compact and located:
        layout["xaxis"]["visible"] = layout["yaxis"]["visible"] = False
        layout["margin"] = {"l": 4, "r": 4, "t": 4, "b": 4}
        layout["yaxis"]["range"][0] -= 1.5 * pad
        _add_scale_bar(figure, low[0], low[1] - 2 * pad, pad / MARGIN)
    return figure


def _path(survey: Survey, *cells: np.ndarray[tuple[int, ...], np.dtype[np.generic]]) -> FloatArray:
    count = len(cells[0])
    kept = np.linspace(0, count - 1, min(count, MOST_LINE_POINTS if survey.is_2d else 2)).astype(
        int
    )
    return map_positions(survey, *(part[kept].astype(float) for part in cells))


def _outline(survey: Survey) -> FloatArray:
    if survey.is_2d:
        return _path(survey, *np.indices(survey.shape[:2]).reshape(2, -1))
    rows, columns = survey.shape[:2]
    return map_positions(
        survey, rows * np.array([0, 0, 1, 1, 0]) - 0.5, columns * np.array([0, 1, 1, 0, 0]) - 0.5
    )


def _from_above(
    survey: Survey, values: FloatArray, low: FloatArray, high: FloatArray, pixels: int
) -> FloatArray:
    """A picture cannot be turned, so a survey at an angle to north is sampled onto one."""
    counts = np.maximum(pixels * (high - low) / ((high - low).max() or 1), 2).astype(int)
    x, y = (low[n] + (np.arange(counts[n]) + 0.5) * (high - low)[n] / counts[n] for n in (0, 1))
    rows, columns = (np.rint(part).astype(int) for part in cells_at(survey, x[:, None], y))
    edged = np.pad(values.astype(np.float32), 1, constant_values=np.nan)
    rows, columns = rows.clip(-1, values.shape[0]), columns.clip(-1, values.shape[1])
    return np.asarray(edged[rows + 1, columns + 1])


def _along_line(survey: Survey, surface: Surface) -> Trace:
    rows, columns = (p[:: 1 + len(p) // 2000] for p in np.nonzero(np.isfinite(surface.values)))
    places = map_positions(survey, rows.astype(float), columns.astype(float))
    marker = surface.colours.marker() | {"color": surface.values[rows, columns], "size": 9}
    points = {"x": places[:, 0], "y": places[:, 1], "marker": marker, "showlegend": False}
    return {"type": "scatter", "mode": "markers", "hoverinfo": "skip", **points}


def _wells(wells: Sequence[MapWell], most_names: int) -> list[Trace]:
    traces = [
        line(well.x, well.y, "", INK, 1, hoverinfo="skip", hovertemplate=None)
        for well in wells
        if len(well.x) > 1
    ]
    for chosen, colour in ((False, INK), (True, ACCENT)):
        if group := [well for well in wells if well.chosen == chosen]:
            names = [well.name if chosen or len(wells) <= most_names else "" for well in group]
            x, y = [float(w.x[0]) for w in group], [float(w.y[0]) for w in group]
            hover = {"hoverinfo": "text", "hovertext": [safe(well.name) for well in group]}
            traces.append(labels(x, y, names, colour, "top center", "circle") | hover)
    return traces


def _add_scale_bar(figure: Figure, x: float, y: float, across_m: float) -> None:
    power = 10.0 ** np.floor(np.log10(across_m / 3))
    length = float(max(power * n for n in (1, 2, 5) if power * n <= across_m / 3))
    text = f"{length / 1000:g} km" if length >= 1000 else f"{length:g} m"
    bar = line([x, x + length], [y, y], "", INK, 2, hoverinfo="skip", hovertemplate=None)
    figure["data"].append(bar)
    figure["layout"]["annotations"] = [
        {"x": x + length, "y": y, "xanchor": "left", "text": text},
        {"x": 1, "y": 1, "xref": "paper", "yref": "paper", "text": "N ↑"},
    ]
