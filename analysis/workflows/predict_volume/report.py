"""A prediction's summary and tables."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from analysis.learning.scores import regression_scores
from analysis.learning.validation import Validation
from analysis.model.arrays import FloatArray
from analysis.workflows.predict_volume.models import MODEL_TITLES, Fitted
from analysis.workflows.predict_volume.training import Trained, Trainer

RIVAL_TITLES = {"impedance_only": "Impedance alone", "wells_only": "Wells alone, along horizons"}
_RANKED = 60


def describe(
    trainer: Trainer, trained: Trained, checked: Validation, blind: Mapping[str, FloatArray]
) -> tuple[dict[str, Any], dict[str, pd.DataFrame]]:
    target, last = trainer.target, trained.passes[-1]
    every = np.arange(len(target))
    fits = {model: trained.predict(every, model=model) for model in MODEL_TITLES}
    if trained.impedance_only:
        fits["impedance_only"] = trained.predict(every, trained.impedance_only)
    scores = {key: regression_scores(target, values) for key, values in blind.items()}
    summary = checked.summary() | {
        "training": regression_scores(target, fits[last.model]),
        "attributes": last.regression.labels,
        "operator_length": last.regression.weights.shape[1],
        "target_transform": last.regression.target.transform,
        "model": last.model,
        "models": {model: scores[model] for model in MODEL_TITLES},
        **{rival: scores.get(rival) for rival in RIVAL_TITLES},
        "passes": len(trained.passes),
        "wells": [well.name for well in trainer.wells],
    }
    automatic = {"chosen": "Best by validation"} if trainer.params.model == "auto" else {}
    fits["chosen"] = fits[last.model]
    compared = [
        {"model": title}
        | {f"blind_{measure}": scores[key][measure] for measure in ("r", "rmse")}
        | {
            f"training_{measure}": regression_scores(target, fits[key])[measure]
            if key in fits
            else np.nan
            for measure in ("r", "rmse")
        }
        for key, title in (automatic | MODEL_TITLES | RIVAL_TITLES).items()
        if key in blind
    ]
    comparison = {
        "well": np.array(summary["wells"])[trainer.well_numbers],
        "twt_ms": trainer.sources.survey.z[trainer.samples] * 1e3,
        "target": target,
        "blind": blind["chosen"],
        "fit": fits[last.model],
        **{f"blind_{key}": values for key, values in blind.items() if key != "chosen"},
    }
    return summary, {
        "ranking": _ranking(last, trainer.params.target),
        "steps": _steps(last),
        "models": pd.DataFrame(compared),
        "wells": pd.DataFrame(list(checked.folds)),
        "comparison": pd.DataFrame(comparison),
    }


def cautions(summary: Mapping[str, Any]) -> list[str]:
    found = []
    if summary["scheme"] == "blocks":
        found.append(
            "With one well, depth blocks were hidden in place of wells. That does not show that "
            "the prediction carries to another well."
        )
    if not summary["has_skill"]:
        found.append(summary["verdict"])
    error = summary["blind"]["rmse"]
    for rival, title in RIVAL_TITLES.items():
        if summary["has_skill"] and summary[rival] and summary[rival]["rmse"] < error:
            found.append(
                f"{title}: a lower blind error, {summary[rival]['rmse']:.3g} against {error:.3g}."
            )
    return found


def _ranking(fitted: Fitted, target: str) -> pd.DataFrame:
    """Each attribute once, under its best pair of transforms."""
    best = {single.attribute: single for single in reversed(fitted.ranking)}
    rows = [
        {
            "target": s.target.label(target),
            "attribute": s.scaling.label(s.attribute),
            "rmse": s.rmse,
            "r": s.r,
        }
        for s in sorted(best.values(), key=lambda single: single.rmse)[:_RANKED]
    ]
    return pd.DataFrame(rows)


def _steps(fitted: Fitted) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "operator_length": length,
            "count": len(regression.terms),
            "added": regression.labels[-1],
            "training_rmse": training,
            "validation_rmse": validation,
            "chosen": regression is fitted.regression,
        }
        for length, steps in fitted.steps.items()
        for regression, training, validation in zip(
            steps.regressions, steps.training, steps.validation, strict=True
        )
    )
