"""Which minerals to solve for: the usual assemblages, and the one that the logs favour."""

from collections.abc import Mapping, Sequence

import numpy as np

from analysis.model.arrays import FloatArray
from analysis.petrophysics import mineral_solver
from analysis.petrophysics.endpoints import EndPoint

# The end point that each log reads, in the order of the solver's columns.
LOG_RESPONSES = {
    "RHOB": "density_g_cm3",
    "NPHI": "neutron",
    "DT": "slowness_us_ft",
    "U": "u",
    "GR": "gamma_api",
}
WATER, GAS = "water", "gas"
# Methane near 25 MPa. Its slowness is an apparent one, as the time average needs.
GAS_END_POINT = EndPoint(density_g_cm3=0.17, slowness_us_ft=240, u=0.02, neutron=0.35)
# Simplest first. Water is part of each.
ASSEMBLAGES = (
    ("quartz",),
    ("calcite",),
    ("quartz", "clay"),
    ("calcite", "clay"),
    ("quartz", "calcite", "clay"),
    ("calcite", "dolomite", "clay"),
    ("dolomite", "anhydrite", "clay"),
    ("quartz", "clay", GAS),
    ("halite", "anhydrite", "clay"),
    ("quartz", "calcite", "dolomite", "clay"),
    ("quartz", "calcite", "clay", "kerogen"),
    ("quartz", "calcite", "clay", GAS),
    ("calcite", "dolomite", "anhydrite", "clay"),
    ("quartz", "dolomite", "anhydrite", "clay"),
    ("dolomite", "anhydrite", "halite", "clay"),
)
# What one more mineral must take off the mean squared misfit, summed over logs, to earn its place.
MINERAL_COST = 0.5
TRIAL_DEPTHS = 300


def responses_of(components: Sequence[str], end_points: Mapping[str, EndPoint]) -> FloatArray:
    """Shape (logs, components)."""
    return np.array(
        [[getattr(end_points[c], field) for c in components] for field in LOG_RESPONSES.values()]
    )


def propose(
    logs: FloatArray, end_points: Mapping[str, EndPoint], sigmas: FloatArray
) -> tuple[str, ...] | None:
    """The assemblage that best rebuilds ``logs`` (depths, logs) for its size, judged on the
    commonest set of logs. None where they support none."""
    present = np.isfinite(logs)
    patterns = present @ (1 << np.arange(logs.shape[1]))
    # The gamma ray alone says nothing of porosity.
    patterns[~present[:, :-1].any(axis=1)] = 0
    if not patterns.any():
        return None
    rows = np.flatnonzero(patterns == np.bincount(patterns[patterns > 0]).argmax())
    trial, count = logs[rows[:: -(-rows.size // TRIAL_DEPTHS)]], present[rows[0]].sum()
    costs = {}
    for minerals in ASSEMBLAGES:
        responses = responses_of([*minerals, WATER], end_points)
        misfit = mineral_solver.solve(trial, responses, sigmas, spread=False).misfit
        if np.isfinite(misfit).all():
            # Growing only linearly far out, so that a few wild depths do not decide.
            squares = np.where(misfit < 2, misfit**2, 4 * misfit - 4)
            costs[minerals] = count * squares.mean() + MINERAL_COST * len(minerals)
    return min(costs, key=costs.__getitem__, default=None)
