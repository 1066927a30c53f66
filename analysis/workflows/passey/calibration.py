"""Settling the baseline and the LOM for one stretch of a well."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analysis.geochemistry import maturity, passey, rock_eval
from analysis.model.arrays import BoolArray
from analysis.model.errors import UserError
from analysis.workflows.passey.parameters import BASE_OF, PasseyParameters

ASSUMED_LOM = 10.0
FEWEST_SAMPLES = 3
# A rich zone may hold no lean rock, so a proposal also looks this far above and below it.
SEARCH_MARGIN_M = 150.0


@dataclass(frozen=True)
class Calibration:
    """The values used in one zone (``""`` for the rest of the well), and where each came from."""

    well: str
    zone: str
    form: passey.Form
    r_base: float
    porosity_log_base: float
    baseline_top_m: float | None
    baseline_base_m: float | None
    baseline_from: str
    lom: float
    lom_from: str
    background_toc: float


def settle_baseline(
    logs: pd.DataFrame, rows: BoolArray, form: passey.Form, params: PasseyParameters
) -> tuple[passey.Baseline, tuple[float, float] | None, str]:
    """Typed values, else medians over the picked interval, else over a proposed one."""
    name = passey.POROSITY_LOGS[form]
    resistivity, porosity_log = params.r_base, getattr(params, BASE_OF[form])
    top, base = params.baseline_top_m, params.baseline_base_m
    if (top is None) != (base is None):
        raise UserError("A baseline interval needs both baseline_top_m and baseline_base_m.")
    if resistivity is not None and porosity_log is not None:
        interval = None if top is None or base is None else (top, base)
        return passey.Baseline(resistivity, porosity_log), interval, "given"
    source = "picked"
    if top is None or base is None:
        (top, base), source = _propose(logs, rows, form), "proposed"
    inside = logs[logs["depth_m"].between(top, base) & (logs["RT"] > 0)].dropna(subset=name)
    if inside.empty:
        raise UserError(
            f"The baseline interval {top:.1f}-{base:.1f} m has no depth with both RT and {name}. "
            "Pick another."
        )
    baseline = passey.Baseline(
        resistivity or float(inside["RT"].median()),
        float(inside[name].median()) if porosity_log is None else porosity_log,
    )
    return baseline, (top, base), source


def _propose(logs: pd.DataFrame, rows: BoolArray, form: passey.Form) -> tuple[float, float]:
    depth = logs["depth_m"].to_numpy()
    separation = passey.delta_log_r(
        logs["RT"].to_numpy(),
        logs[passey.POROSITY_LOGS[form]].to_numpy(),
        passey.Baseline(1.0, 0.0),
        form,
    )
    near = (depth >= depth[rows][0] - SEARCH_MARGIN_M) & (
        depth <= depth[rows][-1] + SEARCH_MARGIN_M
    )
    near &= np.isfinite(separation)
    fine, good = logs["fine"].to_numpy(), ~logs["bad-hole"].to_numpy()
    usable = next(mask for mask in (near & fine & good, near & fine, near) if mask.any())
    return passey.propose_interval(depth, separation, usable)


def settle_lom(lab: pd.DataFrame, params: PasseyParameters) -> tuple[float, str]:
    """``lab`` holds the samples of this stretch, with ``DLOGR`` at each."""
    if params.lom is not None:
        return params.lom, "given"
    if params.lom_from == "fit":
        return fitted_lom(lab, params), "fitted to lab TOC"
    if params.lom_from == "s2-toc":
        kerogen = params.kerogen or "II"
        rich = lab[lab["TOC"] >= rock_eval.LOW_TOC_WT].dropna(subset="S2")
        _require(rich, "S2 and a TOC of 0.5 wt% or more", "Reading the S2-TOC chart")
        s2, toc = rich["S2"].to_numpy(), rich["TOC"].to_numpy()
        lom = maturity.lom_from_s2_toc(s2, toc, kerogen, params.immature_hi)
        return _calibrated(lom, f"S2-TOC chart, type {kerogen}")
    if lab["RO"].notna().any():
        return _calibrated(maturity.lom_from_ro(lab["RO"].median()), "median Ro")
    tmax = lab["TMAX"].to_numpy()
    tmax = tmax[rock_eval.reliable_tmax(tmax, lab["S2"].to_numpy())]
    if tmax.size:
        ro = float(np.median(maturity.ro_from_tmax(tmax)))
        return _calibrated(maturity.lom_from_ro(ro), "median Tmax")
    if params.lom_from:
        raise UserError("There is no Ro or reliable Tmax in this range. Type the LOM.")
    return ASSUMED_LOM, "assumed"


def _calibrated(lom: float, source: str) -> tuple[float, str]:
    if lom > passey.CALIBRATION_END_LOM:
        return passey.CALIBRATION_END_LOM, f"{source} ({lom:.1f}), held at the calibration's end"
    return lom, source


def fitted_lom(lab: pd.DataFrame, params: PasseyParameters) -> float:
    pairs = lab.dropna(subset=["TOC", "DLOGR"])
    _require(pairs, "lab TOC and both logs", "Fitting LOM")
    lom = passey.fit_lom(
        pairs["DLOGR"].to_numpy(), pairs["TOC"].to_numpy(), params.background_toc or 0.0
    )
    if np.isnan(lom):
        raise UserError("Lab TOC does not rise with ΔlogR, so no LOM fits. Check the baseline.")
    return lom


def _require(samples: pd.DataFrame, what: str, purpose: str) -> None:
    if len(samples) < FEWEST_SAMPLES:
        raise UserError(
            f"{purpose} needs {FEWEST_SAMPLES} samples with {what}; "
            f"this range has {len(samples)}. Type the LOM, or widen the range."
        )
