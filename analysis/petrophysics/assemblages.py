"""Which minerals to solve for: the usual assemblages, and the one that the logs favour."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from analysis.model.arrays import BoolArray, FloatArray
from analysis.petrophysics import mineral_solver
from analysis.petrophysics.endpoints import EndPoint
from analysis.petrophysics.interpretation import Logs
from analysis.petrophysics.neutron import matrix_porosity
from analysis.petrophysics.porosity import density_porosity

# The order of the solver's columns. UGR is the gamma ray from uranium: total minus uranium-free.
POROSITY_LOGS = ("RHOB", "NPHI", "DT")
LOGS = (*POROSITY_LOGS, "U", "GR", "UGR")
WATER, GAS, KEROGEN = "water", "gas", "kerogen"
# Methane near 25 MPa. Its slowness is an apparent one, as the time average needs.
GAS_END_POINT = EndPoint(density_g_cm3=0.17, slowness_us_ft=240, u=0.02, neutron=0.35)
# What each rock must take off the squared misfit to be chosen. One more mineral always takes off
# some noise, and quartz with dolomite can pass for calcite, so these pay more. Water is in all.
ROCK_COSTS = {
    ("quartz", "clay"): 0.0,
    ("calcite", "clay"): 0.0,
    ("dolomite", "clay"): 0.5,
    ("quartz", "calcite", "clay"): 1.0,
    ("calcite", "dolomite", "clay"): 1.5,
    ("quartz", "dolomite", "clay"): 3.0,
    ("quartz", "calcite", "dolomite", "clay"): 3.5,
}
# Carbonate with more gas can pass for sand with less.
GAS_CARBONATE_COST = 1.5
# A special component joins a zone's model if this share of its depths plainly show it.
EVIDENT_SHARE = 0.04
TRIAL_DEPTHS = 200
LOOSE_US_FT = 115.0
# Organic shale: total gamma ray, or its excess over the uranium-free curve.
ORGANIC_API, URANIUM_API = 170.0, 45.0


def responses_of(
    components: Sequence[str], end_points: Mapping[str, EndPoint], uranium_free: bool = False
) -> FloatArray:
    """Shape (logs, components). Kerogen's gamma ray is all from uranium, and no other's is."""
    columns = []
    for name in components:
        point = end_points[name]
        uranium = point.gamma_api if name == KEROGEN else 0.0
        gamma = point.gamma_api - uranium * uranium_free
        columns.append(
            (point.density_g_cm3, point.neutron, point.slowness_us_ft, point.u, gamma, uranium)
        )
    return np.transpose(columns)


def has_porosity_log(logs: FloatArray) -> BoolArray:
    return np.asarray(np.isfinite(logs[:, : len(POROSITY_LOGS)]).any(axis=1))


def loose(logs: FloatArray) -> bool:
    """Whether the rock is too slow for the time average, with a density log to use instead."""
    slow = (logs[:, LOGS.index("DT")] > LOOSE_US_FT) & np.isfinite(logs[:, LOGS.index("RHOB")])
    return bool(slow.mean() > 0.5)


def evident(logs: Logs) -> tuple[str, ...]:
    """The special components that some beds show beyond doubt, commonest first.

    Misfit alone cannot call for these: halite with anhydrite, for one, reads like limestone.
    """
    density, neutron, gamma = logs["RHOB"], logs["NPHI"], logs["GR"]
    salt = (np.abs(density - 2.06) < 0.1) & (neutron < 0.06) & ~(logs["DT"] > 76)
    crossover = density_porosity(density, 2.65, 1.0) - matrix_porosity(
        neutron, "sandstone", "modern"
    )
    uranium = np.where(
        np.isnan(logs["CGR"]), gamma > ORGANIC_API, gamma - logs["CGR"] > URANIUM_API
    )
    signs = {
        "halite": salt,
        "anhydrite": (density > 2.89) & (neutron < 0.05),
        GAS: crossover > 0.05,
        KEROGEN: uranium & (density < 2.5) & (neutron > 0.15),
    }
    least = max(EVIDENT_SHARE * np.isfinite(density).sum(), 3)
    shown = [name for name, rows in signs.items() if rows.sum() >= least]
    if "halite" in shown:
        # Salt crosses the curves as gas does.
        shown = [name for name in shown if name != GAS]
    return tuple(sorted(shown, key=lambda name: -signs[name].sum()))


def propose(
    logs: FloatArray,
    special: Sequence[str],
    responses: Callable[[Sequence[str]], FloatArray],
    sigmas: FloatArray,
) -> tuple[str, ...]:
    """The common rock that, with the ``special`` components, best rebuilds ``logs`` (depths, logs)
    for its number of minerals. It is judged on the commonest set of logs. Evaporites are
    taken to lie with dolomite."""
    present = np.isfinite(logs)
    patterns = present @ (1 << np.arange(logs.shape[1]))
    rows = np.flatnonzero(patterns == np.bincount(patterns[has_porosity_log(logs)]).argmax())
    trial, count = logs[rows[:: -(-rows.size // TRIAL_DEPTHS)]], int(present[rows[0]].sum())
    costs = {}
    evaporite = not {"anhydrite", "halite"}.isdisjoint(special)
    for rock in (rock for rock in ROCK_COSTS if "dolomite" in rock or not evaporite):
        minerals = (*rock, *special[: max(count - 2, 0)])
        misfit = mineral_solver.solve(
            trial, responses([*minerals, WATER]), sigmas, spread=False
        ).misfit
        if np.isfinite(misfit).all():
            # Growing only linearly far out, so that a few wild depths do not decide.
            squares = np.where(misfit < 2, misfit**2, 4 * misfit - 4)
            costs[minerals] = count * squares.mean() + ROCK_COSTS[rock]
            costs[minerals] += GAS_CARBONATE_COST * (GAS in minerals and rock != ("quartz", "clay"))
    return min(costs, key=costs.__getitem__, default=("quartz",))
