"""What the two Q workflows share: choosing layers, and the tables and logs of their Q."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from analysis.attenuation import layers, quality
from analysis.attenuation.layers import LayerFit, Profile
from analysis.attenuation.quality import Estimate
from analysis.model.arrays import FloatArray
from analysis.model.dataset import Column
from analysis.model.errors import UserError
from analysis.store.well import Well
from analysis.workflows.common.selection import WellParameters, zone_names
from analysis.workflows.engine.parameters import parameter
from analysis.workflows.engine.workflow import Progress

T = TypeVar("T")

LOG_STEP_M = 2.0
THIN_M = 100.0
Q_COLUMNS = (
    Column(name="Q", description="Quality factor of the layer"),
    Column(name="INVQ", unit="1000/Q", description="Attenuation, 1000 / Q"),
)


class LayerParameters(WellParameters):
    boundaries_m: tuple[float, ...] = parameter(
        (),
        "Depths that part the layers. Default: the well's tops, or with none, the depths at "
        "which the data changes slope.",
        label="Layer boundaries",
        unit="m",
    )
    min_thickness_m: float | None = parameter(
        None,
        "Thinner layers are joined to a neighbour; 0 keeps them all. Default: join only an "
        f"unresolved zone under {THIN_M:g} m, to a neighbour that the data cannot tell it from.",
        label="Thinnest layer",
        unit="m",
        ge=0,
    )
    q_max: float = parameter(
        quality.DEFAULT_MOST_Q, "A higher Q is called unresolved.", label="Highest Q", ge=10
    )


@dataclass(frozen=True)
class Layer:
    name: str
    top_m: float
    base_m: float
    levels: int
    time_s: float
    estimate: Estimate


@dataclass(frozen=True, eq=False)
class Layering:
    """One well's layers, their source, the fit behind them, and Q from first level to last.

    ``joined`` names the thin zones that were unresolved alone and are now part of a neighbour.
    """

    layers: list[Layer]
    source: str
    edges_m: FloatArray
    fit: LayerFit
    overall: Estimate
    joined: list[str]


def for_each_well(
    wells: Sequence[Well], work: Callable[[Well], T], warnings: list[str], progress: Progress
) -> dict[str, T]:
    """A well that fails is left out with a warning, unless that leaves none."""
    done, reasons = {}, []
    for number, well in enumerate(wells):
        progress(number / len(wells), well.name)
        try:
            done[well.name] = work(well)
        except UserError as error:
            if len(wells) == 1:
                raise
            reasons.append(str(error))
    if not done:
        raise UserError(" ".join(reasons[:3]))
    warnings += [f"Left out: {reason.partition('. ')[0].rstrip('.')}." for reason in reasons]
    return done


def fit_layering(
    well: Well,
    params: LayerParameters,
    profile: Profile,
    fewest_levels: int,
    negative: str,
    systematic: float = 0.0,
    smeared_levels: int = 1,
) -> Layering:
    """``systematic`` is an error of 1/Q that no amount of data reduces."""
    edges_m, source = _edges(well, params, profile)
    fit = layers.fit_layers(profile, edges_m, smeared_levels)
    joined = []
    if source == "tops" and params.min_thickness_m is None:
        while found_thin := layers.indistinct_layer(fit, edges_m, THIN_M):
            thin, edge = found_thin
            joined.append(_name(well, *edges_m[thin : thin + 2]))
            edges_m = np.delete(edges_m, edge)
            fit = layers.fit_layers(profile, edges_m, smeared_levels)

    def judged(which: slice) -> Estimate:
        inverse_q, error = fit.mean(which)
        total = float(np.hypot(error, systematic))
        factor = float(np.hypot(fit.coverage_factor * error, 1.96 * systematic)) / (total or 1.0)
        return quality.judge(inverse_q, total, params.q_max, factor, negative)

    found = []
    for number, (top_m, base_m) in enumerate(pairwise(edges_m.tolist())):
        inside = profile.depth_m[(profile.depth_m >= top_m) & (profile.depth_m <= base_m)]
        estimate = judged(slice(number, number + 1))
        if inside.size < max(fewest_levels, smeared_levels // 2):
            count = "1 level" if inside.size == 1 else f"{inside.size} levels"
            estimate = replace(estimate, reason=f"thin layer: {count}")
        name = _name(well, top_m, base_m) or f"Layer {number + 1}"
        time_s = float(fit.duration_s[number])
        found.append(Layer(name, top_m, base_m, inside.size, time_s, estimate))
    return Layering(found, source, edges_m, fit, judged(slice(None)), joined)


def _name(well: Well, top_m: float, base_m: float) -> str:
    zones = zone_names(well, np.linspace(top_m, base_m, 202)[1:-1])
    names = [str(name) for name in zones.unique() if name]
    return " + ".join(names) if len(names) < 3 else f"{names[0]} to {names[-1]}"


def _edges(well: Well, params: LayerParameters, profile: Profile) -> tuple[FloatArray, str]:
    first, last = profile.depth_m[[0, -1]]
    least_m = params.min_thickness_m or 0.0
    tops = [depth for zone in well.zones for depth in (zone.top_m, zone.base_m)]
    inner = sorted({depth for depth in params.boundaries_m or tops if first < depth < last})
    source = "given" if params.boundaries_m else "tops"
    if not (inner or params.boundaries_m or params.zone):
        thinnest_m = max(least_m, THIN_M)
        inner, source = layers.find_breaks(profile, thinnest_m).tolist(), "changes of slope"
    edges = [first, *inner, last]
    while len(edges) > 2 and (thickness := np.diff(edges)).min() < least_m:
        thinnest = int(thickness.argmin())
        above, below = np.pad(thickness, 1, constant_values=np.inf)[[thinnest, thinnest + 2]]
        del edges[thinnest if above <= below else thinnest + 1]
    return np.array(edges), source


def described(estimate: Estimate) -> dict[str, Any]:
    """``q`` is missing where it is unresolved; ``q_low`` to ``q_high`` is its 95 % interval."""
    return {
        "q": estimate.q,
        "q_low": estimate.q_low,
        "q_high": estimate.q_high,
        "inverse_q": estimate.inverse_q,
        "inverse_q_error": estimate.error,
        "inverse_q_margin": estimate.margin,
        "status": estimate.status,
        "reason": estimate.reason,
    }


def layer_table(layerings: dict[str, Layering]) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "well": well,
            "layer": layer.name,
            "top_m": layer.top_m,
            "base_m": layer.base_m,
            **described(layer.estimate),
            "levels": layer.levels,
            "time_ms": 1000 * layer.time_s,
        }
        for well, layering in layerings.items()
        for layer in layering.layers
    )


def q_logs(layerings: dict[str, Layering]) -> pd.DataFrame:
    """Blocky logs of layer Q, with gaps where it is unresolved."""
    logs = []
    for well, layering in layerings.items():
        edges_m = layering.edges_m
        depth_m = LOG_STEP_M * np.arange(edges_m[0] // LOG_STEP_M + 1, edges_m[-1] / LOG_STEP_M)
        by_layer = np.array([layer.estimate.q for layer in layering.layers])
        q = by_layer[np.searchsorted(edges_m[1:-1], depth_m, "right")]
        logs.append(pd.DataFrame({"well": well, "depth_m": depth_m, "Q": q, "INVQ": 1000 / q}))
    return pd.concat(logs, ignore_index=True)


def summarised(
    layerings: dict[str, Layering], facts: dict[str, dict[str, Any]], q_max: float
) -> dict[str, Any]:
    """One well's summary; for several, Q over all their travel time, and each well's own."""
    wells = {
        well: {
            **described(layering.overall),
            "top_m": layering.edges_m[0],
            "base_m": layering.edges_m[-1],
            "layers": len(layering.layers),
            "layers_resolved": sum(layer.estimate.resolved for layer in layering.layers),
            "layers_from": layering.source,
            **facts[well],
        }
        for well, layering in layerings.items()
    }
    if len(wells) == 1:
        return {"well": next(iter(wells)), **next(iter(wells.values()))}
    share = np.array([layering.fit.duration_s.sum() for layering in layerings.values()])
    share /= share.sum()
    overall = [layering.overall for layering in layerings.values()]
    inverse_q = float(share @ [estimate.inverse_q for estimate in overall])
    error = float(np.linalg.norm(share * [estimate.error for estimate in overall]))
    return {**described(quality.judge(inverse_q, error, q_max)), "wells": wells}


def unresolved_warnings(layerings: dict[str, Layering]) -> list[str]:
    warnings = [
        f"Q is unresolved in {well} ({layering.overall.reason})."
        for well, layering in layerings.items()
        if not layering.overall.resolved
    ]
    if thin := dict.fromkeys(n for layering in layerings.values() for n in layering.joined if n):
        warnings.append(
            f"Too thin, so unresolved alone and joined to a neighbour: {', '.join(thin)}."
        )
    return warnings
