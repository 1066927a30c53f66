"""Computing attributes on arrays of any size, with dead traces and missing samples kept."""

from collections.abc import Sequence

import numpy as np

from analysis.model.arrays import FloatArray
from analysis.model.errors import UserError
from analysis.seismic.attributes.catalogue import Attribute, find
from analysis.seismic.attributes.traces import Traces, Tuning

# A batch this small stays in the processor's cache through all the steps of an attribute.
BATCH_SAMPLES = 64_000
# Outside this range the squares of float32 amplitudes overflow or vanish.
SAFE_AMPLITUDES = (1e-12, 1e12)


def compute(
    name: str,
    traces: FloatArray,
    interval: float,
    tuning: Tuning | None = None,
    domain: str = "time",
) -> FloatArray:
    """One attribute as float32, shaped as ``traces``, whose last axis is the vertical one.

    ``interval`` is in seconds, or metres in depth. A trace of zeros gives zeros and NaN gives NaN.

    >>> time = np.arange(500) * 0.002
    >>> compute("envelope", 3 * np.sin(2 * np.pi * 25 * time), 0.002)[250].round(1)
    np.float32(3.0)
    """
    return compute_many([name], traces, interval, tuning, domain)[name]


def compute_many(
    names: Sequence[str],
    traces: FloatArray,
    interval: float,
    tuning: Tuning | None = None,
    domain: str = "time",
) -> dict[str, FloatArray]:
    """Several attributes, sharing their transforms."""
    attributes = {name: find(name) for name in names}
    for attribute in attributes.values():
        require_domain(attribute, domain)
    traces = np.asarray(traces, np.float32)
    results: dict[str, FloatArray] = {name: np.empty(traces.shape, np.float32) for name in names}
    if traces.size == 0:
        return results

    def fill(values: FloatArray, targets: dict[str, FloatArray]) -> None:
        peaks = np.abs(values).max(axis=-1)
        missing = None if np.isfinite(peaks).all() else ~np.isfinite(values)
        if missing is not None:
            values = np.where(missing, 0, values)
            peaks = np.abs(values).max(axis=-1)
        if np.any((peaks > SAFE_AMPLITUDES[1]) | ((peaks > 0) & (peaks < SAFE_AMPLITUDES[0]))):
            values = values.astype(float)
        batch = Traces(values, interval, domain == "time", tuning or Tuning())
        for name, target in targets.items():
            target[...] = attributes[name].function(batch)
            target[peaks == 0] = 0
            if missing is not None:
                target[missing] = np.nan

    if lateral := {name: results[name] for name in names if attributes[name].reach}:
        fill(traces, lateral)
    rows = traces.reshape(-1, traces.shape[-1])
    alone = {name: results[name].reshape(rows.shape) for name in names if name not in lateral}
    step = max(1, BATCH_SAMPLES // rows.shape[1])
    for start in range(0, len(rows) if alone else 0, step):
        part = slice(start, start + step)
        fill(rows[part], {name: target[part] for name, target in alone.items()})
    return results


def require_domain(attribute: Attribute, domain: str) -> None:
    if attribute.needs_time and domain != "time":
        raise UserError(
            f"{attribute.label} is measured in Hz and needs a time axis, but this volume is in "
            "depth. Envelope, phase, RMS and semblance work in depth."
        )
