"""Horizons and a map that arrive with the field, with the errors that such things have."""

import numpy as np
from scipy.ndimage import gaussian_filter, median_filter

from analysis.demo import layout
from analysis.demo.chance import stream
from analysis.demo.truth import Field
from analysis.model.arrays import FloatArray

# Each horizon follows the nearest peak (1) or trough (-1) on the noisy stack.
POLARITY = {layout.ANHYDRITE: 1, layout.LIMESTONE: 1, layout.ORGANIC_SHALE: -1}
SEARCH_SAMPLES = 3


def picked_horizons(field: Field, stack: FloatArray) -> dict[str, FloatArray]:
    """Two-way seconds by formation, NaN in the gap where the fault cuts the horizon out."""
    structure, picks = field.earth.structure, {}
    u_km, v_km = layout.trace_positions()
    fault_m = structure.fault_depth_m(u_km, v_km)
    base_m = structure.bases(u_km[..., None], v_km[..., None])
    for formation, polarity in POLARITY.items():
        near = np.rint(field.horizons[formation.name] / layout.INTERVAL_S).astype(int)[..., None]
        window = near + np.arange(-SEARCH_SAMPLES, SEARCH_SAMPLES + 1)
        best = (polarity * np.take_along_axis(stack, window, -1)).argmax(axis=-1, keepdims=True)
        sample = np.take_along_axis(window, best, -1)
        before, at, after = (np.take_along_axis(stack, sample + n, -1) for n in (-1, 0, 1))
        refined = sample + np.clip((before - after) / (2 * (before - 2 * at + after)), -0.5, 0.5)
        twt_s = median_filter(layout.INTERVAL_S * refined[..., 0], 3, mode="nearest")
        top_m = base_m[..., structure.top_bed[layout.FORMATIONS.index(formation)] - 1]
        picks[formation.name] = np.where(top_m == fault_m, np.nan, twt_s)
    return picks


def fracture_map(field: Field) -> FloatArray:
    """Fractures per metre, with a patchy error of a quarter."""
    true = field.earth.structure.fracture_density(*layout.trace_positions())
    patches = gaussian_filter(stream(field.seed, "fractures").standard_normal(true.shape), 2.0)
    return np.asarray(true * np.exp(0.25 * patches / patches.std()))
