"""t* at every level of one VSP, and the Q of its layers."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from analysis.attenuation import layers, quality, spectra
from analysis.attenuation.layers import LayerFit, Profile
from analysis.attenuation.picking import Event
from analysis.attenuation.spectra import Decay, Spectra
from analysis.model.arrays import BoolArray, FloatArray, IntArray
from analysis.model.errors import UserError
from analysis.store.well import Well
from analysis.workflows.common.q_layers import Layering, fit_layering
from analysis.workflows.common.selection import in_range
from analysis.workflows.engine import runner
from analysis.workflows.vsp_process.first_breaks import FEWEST_LEVELS
from analysis.workflows.vsp_process.parameters import PickParameters
from analysis.workflows.vsp_process.running import Processed
from analysis.workflows.vsp_q.parameters import VspQParameters

NEGATIVE_SLOPE = "negative slope: high frequencies gain with depth"
# Spectra are kept to this multiple of the band's top, to show what lies beyond it.
SHOWN_BAND = 1.75
_FEWEST_IN_LAYER = 3
_FEWEST_WINDOW_SAMPLES = 8


@dataclass(frozen=True, eq=False)
class Measured:
    """Arrays, ``spectra`` and ``decay`` have a row a picked level. ``centroid`` cross-checks."""

    depth_m: FloatArray
    time_s: FloatArray
    event: Event
    window_s: tuple[float, float]
    band_hz: tuple[float, float]
    spectra: Spectra
    decay: Decay
    layering: Layering
    centroid: LayerFit
    reference_m: float
    levels: pd.DataFrame


def measure(well: Well, params: VspQParameters, warnings: list[str]) -> Measured:
    picking = params.model_dump(include=set(PickParameters.model_fields))
    picked = runner.run(well.project, "vsp-process", well=well.name, **picking)
    warnings += picked.warnings
    processed: Processed = picked.details
    flat, time_s = processed.wavefield(params.wavefield), processed.picks.time_s
    window_s = _window(well, processed, params, warnings)
    arrival = spectra.arrival_spectra(flat, *window_s, params.taper)
    band_hz = _band(well, arrival, params, warnings)
    arrival = arrival.below(SHOWN_BAND * max(band_hz[1], 2 / processed.picks.period_s))
    decay = spectra.fit_decay(arrival, *band_hz)

    everything = Profile(flat.depth_m, time_s, decay.t_star_s, decay.error_s)
    clipped = _clipped(processed)
    note = np.where(np.isfinite(decay.t_star_s), "", "no band above the noise").astype(object)
    note[clipped] = "clipped"
    note[np.flatnonzero(note == "")[layers.outliers(everything.select(note == ""))]] = "outlier"
    inside = in_range(well, params, flat.depth_m)
    good = inside & (note == "")
    _check(well, inside, note, band_hz, warnings)

    profile = everything.select(good)
    smeared = processed.median_levels if params.wavefield == "downgoing" else 1
    layering = fit_layering(
        well, params, profile, _FEWEST_IN_LAYER, NEGATIVE_SLOPE, smeared_levels=smeared
    )
    centroid_hz, shifted_s = np.full((2, len(good)), np.nan)
    only_good = replace(arrival, amplitude=arrival.amplitude[good], noise=arrival.noise[good])
    centroid_hz[good], shifted_s[good] = spectra.centroid_decay(only_good, *band_hz)
    centroid = layers.fit_layers(
        replace(profile, t_star_s=shifted_s[good]), layering.edges_m, smeared
    )

    reference = int(np.abs(profile.depth_m - (params.reference_m or 0.0)).argmin())
    zero_s = profile.t_star_s[reference]
    measured = pd.DataFrame(
        {"t_star_s": decay.t_star_s - zero_s, "centroid_hz": centroid_hz},
        index=np.flatnonzero(processed.used),
    ).join(
        pd.DataFrame(
            {
                "t_star_error_s": profile.error_s * layering.fit.scatter,
                "t_star_fit_s": layering.fit.fitted_s - zero_s,
                **_q_columns("cumulative", profile, layering.fit, np.array([reference]), params),
                **_q_columns("interval", profile, layering.fit, np.arange(good.sum()) - 1, params),
            },
            index=np.flatnonzero(processed.used)[good],
        )
    )
    levels = picked.tables["levels"].join(measured)
    flagged = measured.index[note != ""]
    levels.loc[flagged, "note"], levels.loc[flagged, "used"] = note[note != ""], False
    levels = levels[in_range(well, params, levels["depth_m"].to_numpy())]
    reference_m = float(profile.depth_m[reference])
    return Measured(
        flat.depth_m,
        time_s,
        processed.picks.event,
        window_s,
        band_hz,
        arrival,
        decay,
        layering,
        centroid,
        reference_m,
        levels,
    )


def _q_columns(
    name: str, profile: Profile, fit: LayerFit, start: IntArray, params: VspQParameters
) -> dict[str, FloatArray]:
    """Q between each level and the level ``start``; missing where it is unresolved."""
    start, error_s = start.clip(0), profile.error_s * fit.scatter
    time_s = profile.time_s - profile.time_s[start]
    time_s = np.where(time_s * (profile.depth_m - profile.depth_m[start]) > 0, time_s, np.nan)
    inverse_q = (profile.t_star_s - profile.t_star_s[start]) / time_s
    error = np.hypot(error_s, error_s[start]) / np.abs(time_s)
    q = [quality.judge(*pair, params.q_max).q for pair in zip(inverse_q, error, strict=True)]
    # Among hundreds of levels a few stand out by chance; the layers must show some loss too.
    lossy = (fit.fitted_s - fit.fitted_s[start]) / time_s > 1 / params.q_max
    return {
        f"q_{name}": np.where(lossy, q, np.nan),
        f"inverse_q_{name}": inverse_q,
        f"inverse_q_{name}_error": error,
    }


def _window(
    well: Well, processed: Processed, params: VspQParameters, warnings: list[str]
) -> tuple[float, float]:
    flat, period_s = processed.wavefield(params.wavefield), processed.picks.period_s
    # A short pulse still needs a window that resolves a few frequencies in the band.
    usual_s = spectra.usual_window_s(max(period_s, 1 / max(params.f_max - params.f_min, 40)))
    if params.f_max < 1 / period_s:
        warnings.append(
            f"Most of the energy in {well.name} lies above the band, near {1 / period_s:.0f} Hz. "
            "Raise f_max."
        )
    before_s = params.before_ms / 1000 if params.before_ms else -usual_s[0]
    after_s = params.after_ms / 1000 if params.after_ms else usual_s[1]
    before_s, after_s = min(before_s, -flat.start_s), min(after_s, float(flat.time_s[-1]))
    if before_s + after_s < _FEWEST_WINDOW_SAMPLES * flat.interval_s:
        raise UserError(
            f"The window holds fewer than {_FEWEST_WINDOW_SAMPLES} samples. "
            "Raise before_ms or after_ms."
        )
    if before_s + after_s < 2 * period_s:
        warnings.append(
            f"The window is under two periods of the pulse in {well.name} ({2000 * period_s:.0f} "
            "ms). It cuts the broader, deeper pulses most, which makes Q too high."
        )
    return -before_s, after_s


def _band(
    well: Well, arrival: Spectra, params: VspQParameters, warnings: list[str]
) -> tuple[float, float]:
    # Sub-sample shifts are exact only below this.
    highest_hz = 0.75 * float(arrival.frequency_hz[-1])
    if params.f_max > highest_hz:
        warnings.append(
            f"The sampling of the VSP of {well.name} ends the band at {highest_hz:.0f} Hz."
        )
    f_max = min(params.f_max, highest_hz)
    if f_max - params.f_min < 2 * arrival.resolution_hz:
        raise UserError(
            f"The band {params.f_min:g}-{f_max:g} Hz is too narrow for a slope: this window needs "
            f"{2 * arrival.resolution_hz:.0f} Hz or more. Widen the band or the window."
        )
    return params.f_min, f_max


def _clipped(processed: Processed) -> BoolArray:
    """Levels whose largest amplitude is a run of equal samples."""
    size = np.abs(processed.raw.traces[processed.used])
    at_limit = size == size.max(axis=1, keepdims=True)
    clipped: BoolArray = (at_limit[:, 2:] & at_limit[:, 1:-1] & at_limit[:, :-2]).any(axis=1)
    return clipped


def _check(
    well: Well,
    inside: BoolArray,
    note: np.ndarray,
    band_hz: tuple[float, float],
    warnings: list[str],
) -> None:
    if inside.sum() < FEWEST_LEVELS:
        raise UserError(
            f"The VSP of {well.name} has {inside.sum()} picked levels in this range. "
            f"Q needs {FEWEST_LEVELS} or more: widen it."
        )
    reasons = pd.Series(note[inside & (note != "")]).value_counts()
    counted = ", ".join(f"{reason}: {count}" for reason, count in reasons.items())
    if (inside & (note == "")).sum() < FEWEST_LEVELS:
        raise UserError(
            f"Too few levels of {well.name} have a usable spectrum between {band_hz[0]:g} and "
            f"{band_hz[1]:g} Hz ({counted}). Move the band to where the signal is."
        )
    if counted:
        warnings.append(f"Levels of {well.name} that are left out of the Q fit: {counted}.")
