"""Impedance against the logs: at wells that the inversion saw, and at wells hidden from it."""

from collections.abc import Iterator, Sequence
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from analysis.learning.scores import Scores, regression_scores
from analysis.learning.splits import SCHEME_TITLES, Scheme, blind_split
from analysis.learning.validation import SOME_SKILL
from analysis.model.arrays import BoolArray
from analysis.seismic.inversion import band_top_hz
from analysis.seismic.resampling import low_pass
from analysis.workflows.engine.workflow import Progress
from analysis.workflows.invert.fitting import Control, Setup
from analysis.workflows.invert.inverter import Inverter

C = TypeVar("C", bound=Control)

_BLOCKS = 4
_BLOCK_GAP_SAMPLES = 5


def compare(setup: Setup, inverter: Inverter, progress: Progress) -> pd.DataFrame:
    """A row for each tied sample of each well, with the log and four estimates of it.

    ``log`` is cut to the top of the seismic band; ``log_unfiltered`` keeps all that the sampling
    can hold.
    """
    survey = setup.survey
    blind = {c.name: np.full((2, survey.samples), np.nan) for c in setup.controls}
    folds = list(blind_folds(setup.controls))
    for number, (seen, hidden) in enumerate(folds):
        progress(0.1 + 0.8 * number / len(folds), "Inverting with each well hidden")
        without = setup.fit(seen)
        for control, samples in hidden:
            blind[control.name][:, samples] = _estimates(without, control)[:, samples]
    top_hz = band_top_hz(setup.spectrum)
    tables = []
    for control in setup.controls:
        fit = _estimates(inverter, control)
        table = pd.DataFrame(
            {
                "well": control.name,
                "twt_ms": survey.z * 1e3,
                "log": np.exp(low_pass(control.log, survey.interval, top_hz)),
                "log_unfiltered": np.exp(control.log),
                "blind": blind[control.name][0],
                "blind_start": blind[control.name][1],
                "fit": fit[0],
                "fit_start": fit[1],
            }
        )
        tables.append(table[control.tied])
    return pd.concat(tables, ignore_index=True)


def _estimates(inverter: Inverter, control: Control) -> np.ndarray:
    start = inverter.start.along(control.placement.rows, control.placement.columns)
    return np.array([inverter.along(control.placement), np.exp(start)])


def blind_folds(controls: Sequence[C]) -> Iterator[tuple[list[C], list[tuple[C, BoolArray]]]]:
    """The wells to fit on, and the samples to score: whole wells, or blocks of the only one."""
    if len(controls) > 1:
        numbers = np.arange(len(controls))
        for fold in blind_split(numbers, numbers).folds:
            yield (
                [controls[n] for n in fold.train],
                [(controls[n], controls[n].tied) for n in fold.test],
            )
        return
    (only,) = controls
    index = np.arange(len(only.tied))
    for block in np.array_split(np.flatnonzero(only.tied), _BLOCKS):
        gap = min(_BLOCK_GAP_SAMPLES, len(block) // 4)
        hidden = (index >= block[0] - gap) & (index <= block[-1] + gap)
        yield [only.without(hidden)], [(only, np.isin(index, block))]


def _scores(table: pd.DataFrame, column: str, against: str = "log") -> Scores:
    scores = regression_scores(table[against], table[column])
    return scores | {"relative_rmse": scores["rmse"] / float(table[against].mean())}


def summarise(table: pd.DataFrame) -> dict[str, Any]:
    """Blind scores first, in the form that the score card shows."""
    scheme: Scheme = "wells" if table["well"].nunique() > 1 else "blocks"
    blind, start = _scores(table, "blind"), _scores(table, "blind_start")
    skill = 1 - blind["rmse"] / start["rmse"] if start["rmse"] else 0.0
    fit, fit_start = _scores(table, "fit"), _scores(table, "fit_start")
    if skill >= SOME_SKILL:
        verdict = f"On {SCHEME_TITLES[scheme]} the error is {skill:.0%} below the starting model's."
    else:
        verdict = (
            f"No skill shown: on {SCHEME_TITLES[scheme]} the inversion is not clearly better than "
            "its starting model."
        )
        verdict += " Check the ties and the wavelet." * (scheme == "wells")
    if scheme == "blocks":
        verdict += (
            " With one well, the match at the well is a fit, not a blind score: RMSE "
            f"{fit['rmse']:.0f} against the starting model's {fit_start['rmse']:.0f}."
        )
    return {
        "blind": blind,
        "starting_model": start,
        "fit": fit,
        "fit_starting_model": fit_start,
        "blind_unfiltered": _scores(table, "blind", "log_unfiltered"),
        "starting_model_unfiltered": _scores(table, "blind_start", "log_unfiltered"),
        "scheme": scheme,
        "skill": skill,
        "has_skill": bool(skill >= SOME_SKILL),
        "verdict": verdict,
    }


def by_well(setup: Setup, table: pd.DataFrame) -> pd.DataFrame:
    names = {"blind": "blind", "blind_start": "starting_model", "fit": "fit"}
    rows = [
        {"well": control.name, "time_from": control.how}
        | {
            f"{label}_{measure}": _scores(table[table["well"] == control.name], column)[measure]
            for column, label in names.items()
            for measure in ("r", "rmse")
        }
        for control in setup.controls
    ]
    return pd.DataFrame(rows)
