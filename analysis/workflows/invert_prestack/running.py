"""Running a simultaneous inversion."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from analysis.model.arrays import FloatArray
from analysis.model.seismic import Volume
from analysis.seismic.inversion import band_top_hz
from analysis.store.project import Project
from analysis.store.records import Dataset
from analysis.workflows.common.blocks import lazy_outputs
from analysis.workflows.common.time_logs import IMPEDANCE_UNIT
from analysis.workflows.engine.workflow import Progress, Result
from analysis.workflows.invert_prestack import scoring
from analysis.workflows.invert_prestack.fitting import Setup, gather
from analysis.workflows.invert_prestack.inverter import PROPERTIES, Inverter
from analysis.workflows.invert_prestack.parameters import PrestackParameters

# The quantity and unit of each output.
OUTPUTS = {
    "zp": ("AI", IMPEDANCE_UNIT),
    "zs": ("SI", IMPEDANCE_UNIT),
    "density": ("RHOB", "g/cm3"),
    "vp_vs": ("VPVS", ""),
}
# A property is resolved where the seismic decides at least this share of its own variation.
RESOLVED = 0.25
_WORTH_A_WARNING_MS = 200.0


@dataclass(frozen=True, eq=False)
class Inversion:
    """The ``details`` of a result."""

    inverter: Inverter
    wells: Sequence[scoring.WellReport]
    times_s: FloatArray
    angles_deg: FloatArray
    dataset: Dataset


def run(project: Project, params: PrestackParameters, progress: Progress) -> Result:
    warnings: list[str] = []
    progress(0.0, "Placing and tying wells")
    setup = gather(project, params, warnings)
    inverter = setup.fit(setup.controls)
    reports = scoring.report(setup, inverter, progress)
    comparison = scoring.comparison(reports, setup.survey.z)
    ties, trends = scoring.ties(setup, inverter, reports), inverter.background
    labels = [each.label for each in setup.data.ranges]
    summary: dict[str, Any] = scoring.overall(comparison) | {
        "gathers": setup.data.name,
        "wells": [control.name for control in setup.controls],
        "horizons": list(setup.horizon_names),
        "angles": labels,
        "tie_r": ties.groupby("angles", sort=False)["r"].mean().to_dict(),
        "wavelet_phase_deg": [wavelet.phase_deg for wavelet in inverter.wavelets],
        "band_top_hz": band_top_hz(setup.spectra[0]),
        "residual_share": float(ties["residual_share"].mean()),
        "trends": {k: v for k, v in vars(trends).items() if k.endswith(("slope", "intercept"))},
        "resolution": inverter.solver.resolution,
        "density_resolved": inverter.solver.resolution["density"] >= RESOLVED,
    }
    warnings += _cautions(setup, inverter)
    if summary["scheme"] == "blocks" or not summary["has_skill"]["zp"]:
        warnings.append(summary["verdict"])
    pulses = {label: w.values for label, w in zip(labels, inverter.wavelets, strict=True)}
    tables = {
        "wells": scoring.by_well(comparison),
        "comparison": comparison,
        "ties": ties,
        "wavelets": pd.DataFrame({"time_ms": inverter.wavelets[0].times_s * 1e3} | pulses),
    }
    outputs = _volumes(setup, inverter) if params.volume else {}
    details = Inversion(
        inverter, reports, setup.survey.z, setup.data.angles_deg, setup.data.dataset
    )
    return Result(tables, outputs, summary, warnings, details=details)


def _cautions(setup: Setup, inverter: Inverter) -> list[str]:
    texts = []
    widest, resolution = setup.data.members[-1].max(), inverter.solver.resolution
    for name, title in (("zs", "Zs"), ("density", "density")):
        if resolution[name] < RESOLVED:
            texts.append(
                f"Angles up to {widest:.0f}° at this noise cannot resolve {title}: the seismic "
                f"decides {resolution[name]:.0%} of its own variation, and the rest follows the "
                "background trends."
            )
    tied = sum(int(control.tied.sum()) for control in setup.controls)
    if setup.params.wavelet == "least-squares" and not setup.fits_wavelets(tied):
        texts.append("The logs are too short to fit wavelets, so the wavelets are statistical.")
    times_ms = setup.survey.z * 1e3
    logged_ms = times_ms[np.any([np.isfinite(c.log) for c in setup.controls], axis=0)][[0, -1]]
    if np.abs(logged_ms - times_ms[[0, -1]]).max() > _WORTH_A_WARNING_MS:
        texts.append(
            f"The logs span {logged_ms[0]:.0f}-{logged_ms[1]:.0f} ms. Above and below them the "
            "starting model is held level, so only relative values mean anything there."
        )
    return texts


def _volumes(setup: Setup, inverter: Inverter) -> dict[str, Volume]:
    survey, extras = setup.survey, setup.params.extras
    outputs = dict(OUTPUTS)
    if "starting-model" in extras:
        outputs |= {f"starting_{name}": OUTPUTS[name] for name in PROPERTIES[:3]}
    if "residual" in extras:
        outputs["residual"] = ("rms", "")
    arrays = lazy_outputs(survey, partial(inverter.block, setup.data, extras), len(outputs))
    return {n: Volume(survey, data, *outputs[n]) for n, data in zip(outputs, arrays, strict=True)}
