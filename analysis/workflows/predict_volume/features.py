"""The attributes that a prediction can draw on, by name."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from analysis.learning.stepwise import LAGS
from analysis.model.arrays import FloatArray
from analysis.model.errors import UserError
from analysis.seismic import attributes
from analysis.seismic.attributes import ATTRIBUTES

STACK = "stack"
FIRST_PASS = "first pass"
TIME = "Time"
# The first repeats the amplitude, and the band-passes stand in for the second.
_REDUNDANT = ("weighted-cosine-phase", "spectral")
# A measure of absorption is tried unasked only where absorption is the target.
_ABSORPTION, _ABSORPTION_TARGETS = "frequency-drop", ("Q", "INVQ")
_OF_EXTERNAL = ("derivative", "second-derivative", "integrated", "bandpass-5-10-15-20", "rms")


@dataclass(frozen=True)
class Feature:
    """An attribute of a source. With no attribute, the source's own values."""

    source: str
    attribute: str | None = None


def stack_features(names: Sequence[str], interval_s: float, target: str = "") -> dict[str, Feature]:
    """The stack's attributes that need one trace only and lie below the Nyquist frequency."""
    chosen = [attributes.find(name) for name in names if name.lower() != "time"]
    if lateral := [attribute.name for attribute in chosen if attribute.reach]:
        raise UserError(
            f"{lateral[0]} needs neighbouring traces. Save it as a volume with the attribute "
            "workflow, and name that in external."
        )
    if not names:
        chosen = [a for a in ATTRIBUTES.values() if not a.reach and a.name not in _REDUNDANT]
        chosen = [a for a in chosen if _top_hz(a.name) < 0.5 / interval_s]
        if target.partition("@")[0].upper() not in _ABSORPTION_TARGETS:
            chosen = [a for a in chosen if a.name != _ABSORPTION]
    features = {attribute.label: Feature(STACK, attribute.name) for attribute in chosen}
    timed = not names or "time" in map(str.lower, names)
    return features | ({TIME: Feature(TIME)} if timed else {})


def _top_hz(name: str) -> float:
    return float(name.rpartition("-")[2]) if name.startswith("bandpass") else 0.0


def external_features(source: str) -> dict[str, Feature]:
    derived = {
        f"{ATTRIBUTES[name].label} of {source}": Feature(source, name) for name in _OF_EXTERNAL
    }
    return {source: Feature(source), **derived}


def evaluate(
    features: Mapping[str, Feature],
    names: Iterable[str],
    traces: Mapping[str, FloatArray],
    times_s: FloatArray,
) -> dict[str, FloatArray]:
    """Named features of each source's traces (traces, samples)."""
    wanted = {name: features[name] for name in names}
    shape = traces[STACK].shape
    sources = {**traces, TIME: np.broadcast_to((times_s * 1e3).astype(np.float32), shape)}
    values = {name: sources[f.source] for name, f in wanted.items() if f.attribute is None}
    for source, data in traces.items():
        own = {
            name: f.attribute for name, f in wanted.items() if f.source == source and f.attribute
        }
        if own and source != STACK:
            # A property is far from zero, and a step to zero beyond its ends would ring.
            data = data - np.nan_to_num(data).mean(axis=-1, keepdims=True)
        found = (
            attributes.compute_many(list(own.values()), data, times_s[1] - times_s[0])
            if own
            else {}
        )
        values |= {name: found[attribute] for name, attribute in own.items()}
    return values


def lagged(values: FloatArray, samples: np.ndarray, length: int) -> FloatArray:
    """Values (..., samples) at some samples and their neighbours: (..., some, length).

    A missing neighbour takes the value of the sample itself.
    """
    near = values[..., (samples[:, None] + LAGS[:length]).clip(0, values.shape[-1] - 1)]
    return near if np.isfinite(values).all() else np.where(np.isnan(near), near[..., :1], near)
