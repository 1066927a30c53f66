"""Shear velocity where it was not logged."""

from typing import Any

import numpy as np
import pandas as pd

from analysis.learning.splits import SCHEME_TITLES
from analysis.learning.validation import blind_split, validate
from analysis.model.arrays import FloatArray, IntArray
from analysis.model.dataset import Column
from analysis.model.errors import UserError
from analysis.rockphysics.lithology import LITHOLOGIES
from analysis.rockphysics.shear import Calibration, mudrock_line
from analysis.store.project import Project
from analysis.store.well import Well
from analysis.workflows.common.rock_logs import RockLogs, velocity
from analysis.workflows.common.rock_parameters import FluidParameters, ReservoirParameters
from analysis.workflows.common.selection import WellParameters, choose_wells, each_well, in_range
from analysis.workflows.engine.parameters import parameter
from analysis.workflows.engine.workflow import Progress, Result, Workflow

FRACTIONS = [f"F_{name.upper()}" for name in LITHOLOGIES]
COLUMNS = (
    Column(name="VS_PREDICTED", family="VS", unit="m/s", description="Predicted shear velocity"),
    Column(name="VS_FILLED", unit="m/s", description="Measured shear velocity, else predicted"),
    *(
        Column(name=column, unit="v/v", description=f"Share of {name} in the solid")
        for column, name in zip(FRACTIONS, LITHOLOGIES, strict=True)
    ),
)


class ShearParameters(FluidParameters, ReservoirParameters, WellParameters):
    calibrate: bool = parameter(False, "Adjust the trends to the wells that have a shear log.")
    calibrate_on: tuple[str, ...] = parameter((), "Calibrate on just these wells.")
    shale: str | None = parameter(
        None, "Default: from the gamma ray, else the well's own VSH.", label="Shale curve"
    )
    recompute: bool = parameter(
        True, "Pass over imported PHIT, VSH and SW curves.", label="Raw logs only"
    )


def _one_well(well: Well, params: ShearParameters, warnings: list[str]) -> pd.DataFrame:
    logs = RockLogs(well, params, params, warnings)
    columns = {"VS_PREDICTED": logs.predicted_vs, "VS_MEASURED": logs.measured_vs, "VP": logs.vp}
    fractions = np.where(np.isnan(logs.vp), np.nan, logs.fractions)
    table = pd.DataFrame(
        {"well": well.name, "depth_m": logs.depth_m}
        | columns
        | dict(zip(FRACTIONS, fractions, strict=True))
    )
    table = table[in_range(well, params, logs.depth_m)]
    if table["VS_PREDICTED"].isna().all():
        raise UserError(f"{well.name} has no sonic log in this range. Choose other depths.")
    return table


def _inputs(table: pd.DataFrame) -> tuple[FloatArray, FloatArray, FloatArray]:
    return table["VP"].to_numpy(), table[FRACTIONS].to_numpy().T, table["VS_PREDICTED"].to_numpy()


def _fit(table: pd.DataFrame) -> Calibration:
    return Calibration.fit(*_inputs(table), table["VS_MEASURED"].to_numpy())


def _percent_error(measured: Any, predicted: Any) -> float:
    return float(100 * np.nanmean(np.abs(np.asarray(predicted) / np.asarray(measured) - 1)))


def _comparable(table: pd.DataFrame) -> pd.DataFrame:
    return table.dropna(subset=["VS_MEASURED", "VS_PREDICTED"])


def _teachers(
    project: Project, params: ShearParameters, done: dict[str, pd.DataFrame], warnings: list[str]
) -> pd.DataFrame:
    """The depths with a shear log in the calibration wells."""
    named = [project.well(name) for name in dict.fromkeys(params.calibrate_on)]
    wells = [well for well in named or project.wells() if velocity(well, "VS")]
    if len(wells) < len(named) or not wells:
        lacking = ", ".join(well.name for well in named if well not in wells)
        raise UserError(
            f"There is no shear log (DTS or VS) to calibrate on in {lacking or 'the project'}."
        )

    def read(well: Well) -> pd.DataFrame:
        return done[well.name] if well.name in done else _one_well(well, params, warnings)

    return _comparable(pd.concat(each_well(wells, read, warnings), ignore_index=True))


def _calibrate(
    tables: dict[str, pd.DataFrame], known: pd.DataFrame, warnings: list[str]
) -> tuple[dict[str, FloatArray], dict[str, Any]]:
    """Each well's prediction, by a calibration that leaves it out if it can, and the scores."""
    measured, plain = known["VS_MEASURED"].to_numpy(), known["VS_PREDICTED"].to_numpy()

    def predict(train: IntArray, test: IntArray) -> FloatArray:
        return _fit(known.iloc[train]).apply(*_inputs(known.iloc[test]))

    checked = validate(
        predict,
        measured,
        blind_split(known["well"].to_numpy(), known["depth_m"]),
        random_folds=0,
        baseline=lambda train, test: plain[test],
        baseline_name="the published trends",
    )
    summary = checked.summary()
    summary["blind"] = checked.blind | {"mae_percent": _percent_error(measured, checked.predicted)}
    summary["baseline"] = checked.baseline | {"mae_percent": _percent_error(measured, plain)}
    summary["calibrated_on"] = known["well"].unique().tolist()
    predictions = {}
    for name, table in tables.items():
        others = known[known["well"] != name]
        predictions[name] = _fit(others if len(others) else known).apply(*_inputs(table))
        if others.empty:
            warnings.append(f"{name} is calibrated on itself, so its own error is optimistic.")
    if not checked.has_skill:
        summary["verdict"] = (
            f"On {SCHEME_TITLES[checked.scheme]} calibration is not clearly better than the "
            "published trends."
        )
        warnings.append(summary["verdict"])
    return predictions, summary


def _errors(table: pd.DataFrame) -> dict[str, float]:
    """Mean absolute errors over the depths with a shear log."""
    known = _comparable(table)
    if known.empty:
        return {"count": 0}
    measured = known["VS_MEASURED"]
    return {
        "count": len(known),
        "mae_percent": _percent_error(measured, known["VS_PREDICTED"]),
        "uncalibrated_mae_percent": _percent_error(measured, known["VS_UNCALIBRATED"]),
        "mudrock_mae_percent": _percent_error(measured, mudrock_line(known["VP"].to_numpy())),
    }


def run(project: Project, params: ShearParameters, progress: Progress) -> Result:
    warnings: list[str] = []
    wells = choose_wells(project, params, [], warnings)
    parts = each_well(wells, lambda well: _one_well(well, params, warnings), warnings)
    tables = {str(part["well"].iloc[0]): part for part in parts}
    predictions = {name: table["VS_PREDICTED"].to_numpy() for name, table in tables.items()}
    summary: dict[str, Any] = {}
    if params.calibrate or params.calibrate_on:
        progress(0.5, "Calibrating")
        known = _teachers(project, params, tables, warnings)
        predictions, summary = _calibrate(tables, known, warnings)
    curves = pd.concat(tables.values(), ignore_index=True)
    curves["VS_UNCALIBRATED"] = curves["VS_PREDICTED"]
    curves["VS_PREDICTED"] = np.concatenate(list(predictions.values()))
    curves["VS_FILLED"] = curves["VS_MEASURED"].fillna(curves["VS_PREDICTED"])
    errors = [{"well": name, **_errors(rows)} for name, rows in curves.groupby("well", sort=False)]
    return Result(
        {"curves": curves, "errors": pd.DataFrame(errors)},
        summary={"wells": list(tables), **_errors(curves), **summary},
        warnings=warnings,
        columns=COLUMNS,
    )


WORKFLOW = Workflow(
    "shear", "Shear velocity from the sonic log, by Greenberg-Castagna.", ShearParameters, run
)
