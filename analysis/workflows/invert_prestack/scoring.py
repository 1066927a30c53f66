"""The inverted properties against the logs: at wells that the inversion saw, and at hidden ones."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from analysis.learning.splits import SCHEME_TITLES
from analysis.model.arrays import FloatArray
from analysis.seismic.inversion import band_top_hz
from analysis.seismic.resampling import low_pass
from analysis.seismic.synthetic import convolve, correlation
from analysis.workflows.engine.workflow import Progress
from analysis.workflows.invert.fitting import FEWEST_SAMPLES
from analysis.workflows.invert.scoring import blind_folds, summarise
from analysis.workflows.invert_prestack.fitting import AngleControl, Setup
from analysis.workflows.invert_prestack.inverter import PROPERTIES, Inverter, properties

TITLES = {"zp": "Zp", "zs": "Zs", "density": "Density", "vp_vs": "Vp/Vs"}
# Which of sonic, shear and density must have been measured for a property to be checked.
LOG_OF = {"zp": 0, "zs": 1, "density": 2, "vp_vs": 1}
_SCORES = (
    "blind", "starting_model", "fit", "fit_starting_model",
    "blind_unfiltered", "starting_model_unfiltered", "skill", "has_skill",
)  # fmt: skip


@dataclass(frozen=True, eq=False)
class WellReport:
    """One well on the inverted time axis.

    ``estimates`` holds ``log``, ``log_unfiltered``, ``blind``, ``blind_start``, ``fit`` and
    ``fit_start``, each (properties, samples). ``synthetic`` is the gather that the logs predict,
    and ``residual`` is what the inversion leaves of the stacks.
    """

    control: AngleControl
    estimates: dict[str, FloatArray]
    synthetic: FloatArray
    residual: FloatArray


def report(setup: Setup, inverter: Inverter, progress: Progress) -> list[WellReport]:
    data, survey = setup.data, setup.survey
    blind = {c.name: np.full((2, 3, survey.samples), np.nan) for c in setup.controls}
    folds = list(blind_folds(setup.controls))
    for number, (seen, hidden) in enumerate(folds):
        progress(0.1 + 0.4 * number / len(folds), "Inverting with each well hidden")
        without = setup.fit(seen)
        for control, samples in hidden:
            both = without.along(data, control.placement)[0], without.start_along(control.placement)
            blind[control.name][..., samples] = np.array(both)[..., samples]
    top_hz = band_top_hz(setup.spectra[0])
    centres = np.array([each.centre_deg for each in data.ranges])
    nearest = np.abs(data.angles_deg[:, None] - centres).argmin(axis=1)
    reports = []
    for control in setup.controls:
        fit, residual = inverter.along(data, control.placement)
        models = {
            "log": np.array([low_pass(log, survey.interval, top_hz) for log in control.logs]),
            "log_unfiltered": control.logs,
            "blind": blind[control.name][0],
            "blind_start": blind[control.name][1],
            "fit": fit,
            "fit_start": inverter.start_along(control.placement),
        }
        series = control.reflectivity(list(data.angles_deg[:, None]), survey.interval)
        synthetic = [
            convolve(r, inverter.wavelets[i]) for r, i in zip(series, nearest, strict=True)
        ]
        estimates = {name: properties(model) for name, model in models.items()}
        reports.append(WellReport(control, estimates, np.array(synthetic), residual))
    return reports


def comparison(reports: Sequence[WellReport], times_s: FloatArray) -> pd.DataFrame:
    """A row for each property at each tied sample where its log was measured, not predicted."""
    tables = []
    for well in reports:
        for index, name in enumerate(PROPERTIES):
            rows = well.control.tied & well.control.measured[LOG_OF[name]]
            values = {column: estimate[index] for column, estimate in well.estimates.items()}
            keys = {"well": well.control.name, "property": name, "twt_ms": times_s * 1e3}
            if index == 0 or rows.sum() >= FEWEST_SAMPLES:
                tables.append(pd.DataFrame(keys | values)[rows if index else well.control.tied])
    return pd.concat(tables, ignore_index=True)


def overall(table: pd.DataFrame) -> dict[str, Any]:
    """Each kind of score, by property, and the result in words."""
    each = {str(name): summarise(rows) for name, rows in table.groupby("property", sort=False)}
    scheme = each["zp"]["scheme"]
    gains = [f"{TITLES[name]} {s['skill']:.0%}" for name, s in each.items() if s["has_skill"]]
    none = [TITLES[name] for name, scores in each.items() if not scores["has_skill"]]
    sentences = []
    if gains:
        sentences.append(
            f"On {SCHEME_TITLES[scheme]} the error is below the starting model's by: "
            f"{', '.join(gains)}."
        )
    if none:
        sentences.append(f"Not clearly better than the starting model: {', '.join(none)}.")
    if scheme == "blocks":
        sentences.append("With one well, nothing shows that this carries to another.")
    scores = {key: {name: found[key] for name, found in each.items()} for key in _SCORES}
    return scores | {"scheme": scheme, "verdict": " ".join(sentences)}


def by_well(table: pd.DataFrame) -> pd.DataFrame:
    rows = []
    for (well, name), samples in table.groupby(["well", "property"], sort=False):
        scores = summarise(samples)
        rows.append(
            {"well": well, "property": name}
            | {
                f"{kind}_{measure}": scores[kind][measure]
                for kind in ("blind", "starting_model", "fit")
                for measure in ("r", "rmse")
            }
        )
    return pd.DataFrame(rows)


def ties(setup: Setup, inverter: Inverter, reports: Sequence[WellReport]) -> pd.DataFrame:
    """For each well and range: how the logs' synthetic fits, and what the inversion leaves."""
    rows = []
    for well in reports:
        control = well.control
        series = control.reflectivity(setup.data.members, setup.survey.interval)
        for index, angles in enumerate(setup.data.ranges):
            seen = np.where(control.tied, control.stacks[index], np.nan)
            left = np.sum(well.residual[index, control.tied] ** 2.0) / (
                np.nansum(seen**2) or np.nan
            )
            rows.append(
                {
                    "well": control.name,
                    "angles": angles.label,
                    "time_from": control.how,
                    "r": correlation(convolve(series[index], inverter.wavelets[index]), seen),
                    "residual_share": np.sqrt(left),
                }
            )
    return pd.DataFrame(rows)
