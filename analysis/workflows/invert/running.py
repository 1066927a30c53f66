"""Running a post-stack inversion."""

from functools import partial

import numpy as np
import pandas as pd

from analysis.model.seismic import Volume
from analysis.seismic.inversion import band_top_hz
from analysis.store.project import Project
from analysis.workflows.common.blocks import lazy_outputs
from analysis.workflows.common.time_logs import IMPEDANCE_UNIT
from analysis.workflows.engine.workflow import Progress, Result
from analysis.workflows.invert import scoring
from analysis.workflows.invert.fitting import Setup, gather
from analysis.workflows.invert.inverter import Inverter
from analysis.workflows.invert.parameters import InvertParameters

# The quantity and unit of each output.
_OUTPUTS = {
    "impedance": ("AI", IMPEDANCE_UNIT),
    "starting-model": ("AI", IMPEDANCE_UNIT),
    "residual": ("amplitude", ""),
}
_WORTH_A_WARNING_MS = 200.0


def run(project: Project, params: InvertParameters, progress: Progress) -> Result:
    warnings: list[str] = []
    progress(0.0, "Placing and tying wells")
    setup = gather(project, params, warnings)
    inverter = setup.fit(setup.controls)
    comparison = scoring.compare(setup, inverter, progress)
    times_ms = setup.survey.z * 1e3
    logged_ms = times_ms[np.any([np.isfinite(c.log) for c in setup.controls], axis=0)][[0, -1]]
    summary = scoring.summarise(comparison) | {
        "seismic": setup.seismic,
        "method": params.method,
        "unit": IMPEDANCE_UNIT,
        "wells": [control.name for control in setup.controls],
        "horizons": list(setup.horizon_names),
        "damping": inverter.damping,
        "wavelet_phase_deg": inverter.wavelet.phase_deg,
        "band_top_hz": band_top_hz(setup.spectrum),
        "residual_share": _residual_share(setup, inverter),
        "logged_ms": logged_ms.round(6).tolist(),
    }
    if summary["scheme"] == "blocks" or not summary["has_skill"]:
        warnings.append(str(summary["verdict"]))
    if np.abs(logged_ms - times_ms[[0, -1]]).max() > _WORTH_A_WARNING_MS:
        warnings.append(
            f"The logs span {logged_ms[0]:.0f}-{logged_ms[1]:.0f} ms. Above and below them the "
            "starting model is held level, so only relative impedance means anything there."
        )
    wavelet = inverter.wavelet
    tables = {
        "wells": scoring.by_well(setup, comparison),
        "comparison": comparison,
        "wavelet": pd.DataFrame({"time_ms": wavelet.times_s * 1e3, "amplitude": wavelet.values}),
    }
    volumes = _volumes(inverter, params) if params.volume else {}
    return Result(tables, volumes, summary, warnings, details=inverter)


def _residual_share(setup: Setup, inverter: Inverter) -> float:
    """RMS of the residual over RMS of the seismic, on the traces at the wells."""
    left = whole = 0.0
    for control in setup.controls:
        middle = int(np.median(np.flatnonzero(control.tied)))
        row, column = control.placement.rows[middle], control.placement.columns[middle]
        residual = inverter.residual(slice(row, row + 1), slice(column, column + 1))[0, 0]
        left += float((residual[control.tied].astype(float) ** 2).sum())
        whole += float((control.trace[control.tied] ** 2).sum())
    return float(np.sqrt(left / whole))


def _volumes(inverter: Inverter, params: InvertParameters) -> dict[str, Volume]:
    survey = inverter.survey
    names = [name for name in _OUTPUTS if name == "impedance" or name in params.extras]
    arrays = lazy_outputs(survey, partial(inverter.outputs, names), len(names))
    return {n: Volume(survey, data, *_OUTPUTS[n]) for n, data in zip(names, arrays, strict=True)}
