"""The earth model on the survey's grid, in two-way time."""

from collections.abc import Callable, Iterator

import numpy as np

from analysis.demo import layout, rocks
from analysis.demo.earth import Columns, Earth
from analysis.model.arrays import FloatArray

_PROPERTIES: dict[str, Callable[[Columns], FloatArray]] = {
    "ZP": lambda columns: columns.elastic.vp * columns.elastic.density,
    "ZS": lambda columns: columns.elastic.vs * columns.elastic.density,
    "VP": lambda columns: columns.elastic.vp,
    "VS": lambda columns: columns.elastic.vs,
    "RHOB": lambda columns: columns.elastic.density,
    "PHIT": lambda columns: columns.rock.porosity,
    "SG": lambda columns: columns.rock.gas,
    "TOC": lambda columns: columns.rock.toc,
    "Q": lambda columns: columns.q,
}
_SHALE_VOLUMES = ("VSH", "V_LAMINAR", "V_DISPERSED", "V_STRUCTURAL")
_CLASSES = ("SHALE_TYPE", "ROCKTYPE", "FORMATION")
VOLUME_NAMES = (*_PROPERTIES, *_SHALE_VOLUMES, *_CLASSES)


def inlines(earth: Earth) -> Iterator[Columns]:
    """The beds below each inline in turn, shape (crosslines, beds)."""
    for u_km, v_km in zip(*layout.trace_positions(), strict=True):
        yield earth.columns(u_km, v_km)


def average_in_time(
    columns: Columns, values: FloatArray, interval_s: float, samples: int
) -> FloatArray:
    """The mean of a bed property over each sample, shape (crosslines, samples)."""
    edges_s = interval_s * (np.arange(samples + 1) - 0.5)
    base_s = columns.base_twt_s
    totals = np.cumsum(values * np.diff(base_s, prepend=0.0), axis=-1)
    # The first and last beds carry on for a second beyond the model.
    times = np.column_stack([np.full(len(base_s), -1.0), base_s, base_s[:, -1] + 1])
    totals = np.column_stack([-values[:, 0], totals, totals[:, -1] + values[:, -1]])
    at_edges = [np.interp(edges_s, *trace) for trace in zip(times, totals, strict=True)]
    return (np.diff(at_edges) / interval_s).astype(np.float32)


def true_volume(earth: Earth, name: str) -> FloatArray:
    """Properties are averaged over each sample; classes are those at its middle."""
    formation, time_s = earth.structure.formation, layout.survey().z
    sections = []
    for columns in inlines(earth):
        if name in _PROPERTIES:
            values = _PROPERTIES[name](columns)
        elif name == "ROCKTYPE":
            values = rocks.rock_type(columns.rock).astype(float)
        elif name == "FORMATION":
            values = np.broadcast_to(formation, columns.q.shape).astype(float)
        else:
            values = rocks.shale_volumes(columns.rock, formation)[name]
        if name in _CLASSES:
            beds = [np.searchsorted(base_s[:-1], time_s) for base_s in columns.base_twt_s]
            sections.append(np.take_along_axis(values, np.array(beds), axis=-1))
        else:
            sections.append(average_in_time(columns, values, layout.INTERVAL_S, layout.SAMPLES))
    return np.array(sections, dtype=np.float32)


def true_horizons(earth: Earth) -> dict[str, FloatArray]:
    """Two-way seconds to the top of each formation but the first, shape (inlines, crosslines)."""
    above = earth.structure.top_bed[1:] - 1
    times = np.array([columns.base_twt_s[:, above] for columns in inlines(earth)])
    return {f.name: times[..., index] for index, f in enumerate(layout.FORMATIONS[1:])}
