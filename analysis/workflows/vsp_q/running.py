"""Q in every chosen well, as tables, logs and a summary."""

from typing import Any

import pandas as pd

from analysis.attenuation import quality
from analysis.attenuation.quality import Estimate
from analysis.store.project import Project
from analysis.workflows.common import q_layers
from analysis.workflows.common.selection import choose_wells
from analysis.workflows.engine.workflow import Progress, Result
from analysis.workflows.vsp_process.running import wells_with_vsp
from analysis.workflows.vsp_q.measuring import Measured, measure
from analysis.workflows.vsp_q.parameters import VspQParameters

_FIRST_COLUMNS = ["well", "depth_m", "pick_ms", "t_star_s", "q_cumulative"]
# The two methods share their data, so they should agree better than their error bars suggest.
_DISAGREEMENT = 0.25


def run(project: Project, params: VspQParameters, progress: Progress) -> Result:
    warnings: list[str] = []
    if not (params.well or params.wells):
        params = params.model_copy(update={"wells": [w.name for w in wells_with_vsp(project)]})
    wells = choose_wells(project, params, (), warnings)
    measured = q_layers.for_each_well(
        wells, lambda well: measure(well, params, warnings), warnings, progress
    )
    layerings = {well: own.layering for well, own in measured.items()}
    levels = pd.concat([own.levels for own in measured.values()], ignore_index=True)
    layers = q_layers.layer_table(layerings)
    centroids = [
        _centroid(own, slice(number, number + 1), params.q_max).q
        for own in measured.values()
        for number in range(len(own.layering.layers))
    ]
    layers["q_centroid"] = pd.Series(centroids).where(layers["q"].notna())
    facts = {well: _facts(own, params) for well, own in measured.items()}
    for well, own in measured.items():
        overall, centroid_q = own.layering.overall, facts[well]["q_centroid"]
        if abs(1 / centroid_q - 1 / overall.q) > max(_DISAGREEMENT / overall.q, overall.margin):
            warnings.append(
                f"In {well} the centroid shift gives Q {centroid_q:.0f} and the spectral ratio "
                f"{overall.q:.0f}. Look for a curved log ratio, and narrow the band."
            )
    return Result(
        tables={
            "levels": levels[[*_FIRST_COLUMNS, *levels.columns.drop(_FIRST_COLUMNS)]],
            "layers": layers,
            "curves": q_layers.q_logs(layerings),
        },
        summary=q_layers.summarised(layerings, facts, params.q_max),
        warnings=warnings + q_layers.unresolved_warnings(layerings),
        columns=q_layers.Q_COLUMNS,
        details=measured,
    )


def _centroid(measured: Measured, layers: slice, q_max: float) -> Estimate:
    return quality.judge(*measured.centroid.mean(layers), q_max, measured.centroid.coverage_factor)


def _facts(measured: Measured, params: VspQParameters) -> dict[str, Any]:
    centroid = _centroid(measured, slice(None), params.q_max)
    return {
        "q_centroid": centroid.q if measured.layering.overall.resolved else float("nan"),
        "levels": len(measured.levels),
        "levels_used": int(measured.levels["used"].sum()),
        "reference_m": measured.reference_m,
        "event": measured.event,
        "f_min": measured.band_hz[0],
        "f_max": measured.band_hz[1],
        "before_ms": -1000 * measured.window_s[0],
        "after_ms": 1000 * measured.window_s[1],
    }
