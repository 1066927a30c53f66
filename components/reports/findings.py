"""What a step found, in a sentence."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from analysis.studies.running import Outcome
from components.figures.scales import number

Summary = Mapping[str, Any]


def _scored(summary: Summary) -> str:
    blind = summary.get("blind", {})
    baseline = summary.get("baseline") or summary.get("starting_model")
    scores = ""
    if baseline and "balanced_accuracy" in blind:
        own, plain = blind["balanced_accuracy"], baseline["balanced_accuracy"]
        scores = f" Balanced accuracy {own:.2f}, against {plain:.2f}."
    elif baseline and "rmse" in blind:
        own, plain = number(blind["rmse"]), number(baseline["rmse"])
        scores = f" r {number(blind['r'], 2)}; RMSE {own}, against {plain}."
    return f"{summary['verdict']}{scores}"


def _screening(summary: Summary) -> str:
    counts = ", ".join(f"{count} {name}" for name, count in summary["richness"].items())
    where = ", ".join(filter(None, map(summary.get, ("richest_zone", "richest_well"))))
    return f"{summary['samples']} samples; by TOC, {counts}." + f" Richest: {where}." * bool(where)


def _passey(summary: Summary) -> str:
    lab = summary.get("held_out") or summary.get("lab")
    if not lab:
        return "There is no lab TOC to check it against."
    return (
        f"Against {lab['samples']} lab samples the RMSE is {number(lab['rmse'], 2)} wt% and the "
        f"bias {lab['bias']:+.2f}; their mean gives {number(lab['rmse_of_mean'], 2)}."
    )


def _quality(summary: Summary) -> str:
    wells = list(summary["wells"].values())
    values = [well["q"] for well in wells if well["status"] == "resolved"]
    if not values:
        return "Q is unresolved in every well."
    return (
        f"Over the whole well Q is {min(values):.0f} to {max(values):.0f}, "
        f"resolved in {len(values)} of {len(wells)}."
    )


def _shear(summary: Summary) -> str:
    if not summary.get("count"):
        return "There is no measured shear log to check it against."
    return (
        f"Mean error against measured shear: {summary['mae_percent']:.1f} %. "
        f"The mudrock line gives {summary['mudrock_mae_percent']:.1f} %."
    )


def _template(summary: Summary) -> str:
    misfit = summary.get("median_misfit_percent") or {}
    if not all(misfit.get(name) for name in ("vp", "vs")):
        return ""
    return f"The model misses Vp by {misfit['vp']:.1f} % and Vs by {misfit['vs']:.1f} % (medians)."


def _shale_types(summary: Summary) -> str:
    shares = summary.get("types", {}).items()
    return ", ".join(f"{n} {share:.0%}" for n, share in shares if share >= 0.005).capitalize() + "."


def _properties(summary: Summary) -> str:
    named = {"PHIT": "Porosity", "VSH": "Shale volume"}.items()
    return " ".join(f"{label}. {summary[key]['verdict']}" for key, label in named if key in summary)


def _rock_types(summary: Summary) -> str:
    text = f"{summary['types']} types; the data suggests {summary['suggested_types']}."
    if core := summary.get("agreement"):
        text += f" Adjusted Rand index with {core['labels']}: {core['adjusted_rand']:.2f}."
    return text


_SENTENCES: dict[str, Callable[[Summary], str]] = {
    "rock-eval": _screening,
    "passey": _passey,
    "vsp-q": _quality,
    "drift-q": _quality,
    "shear": _shear,
    "rock-template": _template,
    "shale-distribution": _shale_types,
    "rock-properties": _properties,
    "rock-types": _rock_types,
}


def finding(outcome: Outcome) -> str:
    if not outcome.results:
        return f"Skipped. {outcome.reason}"
    first, *_ = summaries = [result.summary for result in outcome.results.values()]
    if outcome.step.workflow == "tie":
        r, chance = np.array([(s["r"], s["r_chance"]) for s in summaries], dtype=float).T
        return (
            f"Wells tied: {len(r)}, with r from {r.min():.2f} to {r.max():.2f}. "
            f"Above their chance level: {(r > chance).sum()}."
        )
    sentence = _scored if "verdict" in first else _SENTENCES.get(outcome.step.workflow)
    count = len(first["wells"]) if isinstance(first.get("wells"), list | dict) else 0
    usual = f"Computed in {count} well{'s' * (count != 1)}." if count else "Computed."
    return (sentence and sentence(first)) or usual
