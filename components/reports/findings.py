"""What a step found, in a sentence."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from analysis.studies.running import Outcome
from components.figures.scales import number


def _counts(counts: Mapping[str, int]) -> str:
    return ", ".join(f"{count} {name}" for name, count in counts.items())


def _sentence(workflow: str, summary: Mapping[str, Any]) -> str:
    if "verdict" in summary:
        return str(summary["verdict"])
    if workflow == "rock-eval":
        where = ", ".join(filter(None, map(summary.get, ("richest_zone", "richest_well"))))
        richest = f" Richest: {where}." if where else ""
        return f"{summary['samples']} samples; by TOC, {_counts(summary['richness'])}.{richest}"
    if workflow == "passey" and "lab" in summary:
        lab = summary.get("held_out", summary["lab"])
        return (
            f"Against {lab['samples']} lab samples the RMSE is {number(lab['rmse'], 2)} wt% and "
            f"the bias {lab['bias']:+.2f}; their mean gives {number(lab['rmse_of_mean'], 2)}."
        )
    return ""


def finding(outcome: Outcome) -> str:
    if not outcome.results:
        return f"Skipped. {outcome.reason}"
    summaries = [result.summary for result in outcome.results.values()]
    if outcome.step.workflow == "tie":
        r, chance = np.array([(s["r"], s["r_chance"]) for s in summaries], dtype=float).T
        return (
            f"Wells tied: {len(r)}, with r from {r.min():.2f} to {r.max():.2f}. "
            f"Above their chance level: {(r > chance).sum()}."
        )
    wells = summaries[0].get("wells")
    count = len(wells) if isinstance(wells, list | dict) else 0
    usual = f"Computed in {count} well{'s' * (count != 1)}." if count else "Computed."
    return _sentence(outcome.step.workflow, summaries[0]) or usual
