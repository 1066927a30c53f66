"""A tie's summary, tables and saved relation."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from analysis.model.arrays import FloatArray
from analysis.model.dataset import Column, Draft
from analysis.model.units import SLOWNESS_TO_VELOCITY
from analysis.seismic.synthetic import convolve, correlation
from analysis.seismic.tie import CLEAR_MARGIN, cross_correlation, velocity_change
from analysis.seismic.wavelets import Wavelet
from analysis.workflows.common.time_depth import slowness
from analysis.workflows.common.time_logs import IMPEDANCE_UNIT
from analysis.workflows.common.well_path import reference_elevation
from analysis.workflows.common.well_tie import WellOnSeismic
from analysis.workflows.engine.workflow import Result
from analysis.workflows.tie.parameters import TieParameters

COLUMNS = (
    Column(name="TWT_TIED", unit="ms", description="Two-way time after the tie"),
    Column(name="DT_CALIBRATED", unit="us/ft", description="Sonic after drift and stretch"),
    Column(name="AI_TIE", unit=IMPEDANCE_UNIT, description="Impedance behind the synthetic"),
)


@dataclass(frozen=True, eq=False)
class TieDetails:
    """``bulk`` is the cross-correlation before the tie: lags in seconds, and r."""

    seismic: str
    before: WellOnSeismic
    after: WellOnSeismic
    window: slice
    wavelet: Wavelet
    phase_deg: float
    r_chance: float
    max_shift_s: float
    bulk: tuple[FloatArray, FloatArray]

    @cached_property
    def synthetic(self) -> FloatArray:
        return convolve(self.after.reflectivity, self.wavelet)


def report(tie: TieDetails, params: TieParameters, warnings: list[str]) -> Result:
    summary = _summary(tie, params)
    if summary["r"] < tie.r_chance + CLEAR_MARGIN:
        warnings.append(summary["verdict"])
    if summary["max_velocity_change"] > params.max_velocity_change + 1e-6:
        warnings.append(
            f"The pins change velocity by up to {summary['max_velocity_change']:.0%}, beyond the "
            f"limit of {params.max_velocity_change:.0%}."
        )
    if params.pins:
        warnings.append("r_chance allows for the automatic search only, not for hand edits.")
    elif params.fit != "none" and abs(summary["shift_ms"]) > 900 * tie.max_shift_s:
        warnings.append("The shift is at the limit of the search. Raise max_shift_ms.")
    if abs(tie.phase_deg) > 135:
        warnings.append("The wavelet is near 180°: the seismic seems to have reversed polarity.")
    relation = _relation(tie, params)
    lines = tie.before.placement.lines
    meta = {
        "seismic": tie.seismic,
        "place": lines and {"seismic": tie.seismic, "inline": lines[0], "crossline": lines[1]},
        "window_ms": [summary["start_ms"], summary["end_ms"]],
        "wavelet": tie.wavelet.values.tolist(),
        "interval_s": tie.wavelet.interval_s,
        "phase_deg": tie.phase_deg,
        "r": summary["r"],
    }
    saved = relation[["md_m", "tvdss_m"]].assign(twt_s=relation["twt_ms"] / 1e3)
    draft = Draft("checkshots", "tie", saved, tie.before.well.header, meta=meta)
    tables = {"time_depth": relation, "tops": _tops(tie), **_logs(tie), **_traces(tie)}
    return Result(tables, {}, summary, warnings, COLUMNS, (draft,), tie)


def _summary(tie: TieDetails, params: TieParameters) -> dict[str, Any]:
    before, after = tie.before.time.relation, tie.after.time.relation
    survey, placement = tie.before.volume.survey, tie.before.placement
    times = survey.z[tie.window]
    delay = np.interp(times, after.twt_s, after.twt_s - before.time(after.md_m))
    r = correlation(tie.synthetic, tie.after.windowed(tie.window))
    lags, bulk = tie.bulk
    middle = (tie.window.start + tie.window.stop) // 2
    margin = r - tie.r_chance
    if margin >= CLEAR_MARGIN:
        verdict = f"A real tie: r is {margin:.2f} above what the same search reaches on noise."
    else:
        how = "barely better" if margin > 0 else "no better"
        verdict = (
            f"The tie is {how} than chance: r {r:.2f}, where the same search reaches "
            f"{tie.r_chance:.2f} on noise. Lengthen the window, or allow less freedom."
        )
    return {
        "well": tie.before.name,
        "seismic": tie.seismic,
        "r": r,
        "r_bulk_shift": float(bulk.max()),
        "r_chance": tie.r_chance,
        "r_unshifted": float(bulk[len(bulk) // 2]),
        "shift_ms": float(delay.mean() * 1e3),
        "bulk_shift_ms": float(lags[bulk.argmax()] * 1e3),
        "phase_deg": tie.phase_deg,
        "max_velocity_change": round(float(np.abs(velocity_change(before, after)).max()), 6),
        "start_ms": round(float(times[0] * 1e3), 6),
        "end_ms": round(float(times[-1] * 1e3), 6),
        "wavelet": params.wavelet,
        "peak_hz": tie.wavelet.peak_hz,
        "time_from": tie.before.time.source,
        "inline": int(survey.inlines[placement.rows[middle]]),
        "crossline": int(survey.crosslines[placement.columns[middle]]),
        "distance_m": float(placement.distance_m[middle]),
        "verdict": verdict,
    }


def _relation(tie: TieDetails, params: TieParameters) -> pd.DataFrame:
    path, after = tie.before.time.path, tie.after.time.relation
    kb = reference_elevation(tie.before.well, path) if params.kb_m is None else params.kb_m
    return pd.DataFrame(
        {
            "md_m": after.md_m,
            "tvd_m": path.tvd(after.md_m),
            "tvdss_m": path.tvd(after.md_m) - (np.nan if kb is None else kb),
            "twt_before_ms": tie.before.time.relation.time(after.md_m) * 1e3,
            "twt_ms": after.twt_s * 1e3,
        }
    )


def _tops(tie: TieDetails) -> pd.DataFrame:
    zones = tie.before.well.zones
    md = np.array([zone.top_m for zone in zones], dtype=float)
    return pd.DataFrame(
        {
            "name": [zone.name for zone in zones],
            "md_m": md,
            "twt_before_ms": tie.before.time.relation.time(md) * 1e3,
            "twt_ms": tie.after.time.relation.time(md) * 1e3,
        }
    )


def _logs(tie: TieDetails) -> dict[str, pd.DataFrame]:
    tables = {}
    if drift := tie.before.time.drift:
        applied = np.interp(drift.level_md_m, drift.md_m, drift.applied_s)
        tables["drift"] = pd.DataFrame(
            {"md_m": drift.level_md_m, "drift_ms": drift.level_s * 1e3, "applied_ms": applied * 1e3}
        )
    if impedance := tie.before.impedance:
        md = impedance.depth_m
        twt = tie.after.time.relation.time(md)
        sonic = slowness(tie.before.well)
        calibrated = np.full(len(md), np.nan)
        if sonic:
            # The sonic gains the slope of all the time that drift and stretch have added.
            added = twt - tie.before.time.relation.time(md)
            added += np.interp(md, drift.md_m, drift.applied_s) if drift else 0.0
            descent = np.gradient(tie.before.time.path.tvd(md))
            slope = np.gradient(added) / np.where(descent > 1e-6, descent, np.nan)
            calibrated = sonic.values + slope / 2 * SLOWNESS_TO_VELOCITY
        curves = {"TWT_TIED": twt * 1e3, "DT_CALIBRATED": calibrated, "AI_TIE": impedance.values}
        table = pd.DataFrame({"well": tie.before.name, "depth_m": md, **curves})
        tables["curves"] = table[np.isfinite(twt)].reset_index(drop=True)
    return tables


def _traces(tie: TieDetails) -> dict[str, pd.DataFrame]:
    at, wavelet = tie.after, tie.wavelet
    times = at.volume.survey.z
    lags, r = cross_correlation(
        tie.synthetic, at.trace, tie.window, wavelet.interval_s, tie.max_shift_s
    )
    frequency, amplitude = wavelet.spectrum()
    seismic = np.abs(
        np.fft.rfft(at.trace[tie.window] * np.hanning(tie.window.stop - tie.window.start))
    )
    seismic = np.interp(
        frequency, np.fft.rfftfreq(tie.window.stop - tie.window.start, wavelet.interval_s), seismic
    )
    return {
        "synthetic": pd.DataFrame(
            {
                "twt_ms": times * 1e3,
                "md_m": at.time.relation.depth(times),
                "impedance": np.exp(at.log_impedance),
                "reflectivity": at.reflectivity,
                "synthetic": tie.synthetic,
                "seismic": at.trace,
            }
        ),
        "wavelet": pd.DataFrame({"time_ms": wavelet.times_s * 1e3, "amplitude": wavelet.values}),
        "spectrum": pd.DataFrame(
            {
                "frequency_hz": frequency,
                "wavelet": amplitude / (amplitude.max() or 1.0),
                "phase_deg": np.degrees(np.angle(wavelet.transform())),
                "seismic": seismic / (seismic.max() or 1.0),
            }
        ),
        "correlation": pd.DataFrame({"lag_ms": lags * 1e3, "before": tie.bulk[1], "after": r}),
    }
